//! What the regions say of which references may lead to the same object.

use std::cell::OnceCell;

use jarward_ir::Symbol;
use rustc_hash::FxHashSet;

use crate::flow::Op;
use crate::intern::id;
use crate::program::Program;
use crate::regions::{Actual, EdgeKind, Kind, Owner, Place, RegionId, Regions};
use crate::unit::RootKind;

id!(
    /// The regions of one value of one call, in all instances of its method.
    SetId
);

pub(super) struct Aliases<'a> {
    program: &'a Program,
    regions: &'a Regions,
    sets: Vec<Vec<RegionId>>,
    /// For each set, the regions by which code may know its objects or their owners.
    names: Vec<OnceCell<FxHashSet<RegionId>>>,
    lasting: OnceCell<FxHashSet<RegionId>>,
    /// Sets of parts, each with that of their owners.
    pub(super) owners: Vec<(SetId, SetId)>,
}

impl<'a> Aliases<'a> {
    pub(super) fn new(program: &'a Program, regions: &'a Regions) -> Self {
        Self {
            program,
            regions,
            sets: Vec::new(),
            names: Vec::new(),
            lasting: OnceCell::new(),
            owners: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.sets.len()
    }

    /// All texts are one region here, since any two may be equal.
    pub(super) fn add(&mut self, regions: impl IntoIterator<Item = RegionId>) -> SetId {
        let listed = regions.into_iter().filter_map(|id| match self.regions.regions.get(id) {
            region if region.is_text() => Some(RegionId::TEXT),
            region => region.is_object().then_some(id),
        });
        let mut listed: Vec<_> = listed.collect();
        listed.sort_unstable();
        listed.dedup();
        self.sets.push(listed);
        self.names.push(OnceCell::new());
        SetId::new(self.sets.len() - 1)
    }

    pub(super) fn of(&self, set: SetId) -> &[RegionId] {
        &self.sets[set.index()]
    }

    fn closure(&self, regions: &[RegionId], next: impl Fn(RegionId) -> &'a [RegionId]) -> Vec<RegionId> {
        let (mut seen, mut pending) = (FxHashSet::default(), regions.to_vec());
        while let Some(region) = pending.pop() {
            pending.extend(seen.insert(region).then(|| next(region)).into_iter().flatten());
        }
        let mut all = Vec::from_iter(seen);
        all.sort_unstable();
        all
    }

    /// The regions that a set stands for, without the unions.
    pub(super) fn members(&self, set: SetId) -> Vec<RegionId> {
        let table = &self.regions.regions;
        let mut members = self.closure(self.of(set), |union| table.members(union));
        members.retain(|&member| !table.get(member).is_union());
        members
    }

    /// The regions that overlap those of a set.
    fn overlapping(&self, set: SetId) -> Vec<RegionId> {
        let (table, members) = (&self.regions.regions, self.members(set));
        let mut all = self.closure(&members, |member| table.outers(member));
        for region in members.into_iter().map(|it| table.get(it)).filter(|it| it.is_object()) {
            let below = if region.is_any() { self.program.hierarchy.below(region.class) } else { &[] };
            let classes = below.iter().map(|&it| self.program.classes.class(it).name).chain([region.class]);
            for ancestry in classes.map(|class| self.program.hierarchy.ancestry(class)) {
                let wide =
                    |&class| [Kind::Any, Kind::Merged, Kind::Widened].map(|kind| table.any_like(kind, class));
                let is_own = region.is_any() || self.program.classes.is_application(region.class);
                all.extend(ancestry.order.iter().filter(|_| is_own).flat_map(wide).flatten());
            }
        }
        all
    }

    fn names(&self, set: SetId) -> &FxHashSet<RegionId> {
        self.names[set.index()].get_or_init(|| {
            let (mut names, mut others) = (FxHashSet::from_iter(self.overlapping(set)), self.owners.clone());
            let owns = |names: &FxHashSet<_>, part| self.of(part).iter().any(|it| names.contains(it));
            while let Some(found) = others.iter().position(|&(part, _)| owns(&names, part)) {
                names.extend(self.overlapping(others.swap_remove(found).1));
            }
            names
        })
    }

    /// Whether a value may be one of some objects, or own one.
    pub(super) fn may_be(&self, value: SetId, objects: SetId) -> bool {
        let (table, names) = (&self.regions.regions, self.names(objects));
        let is_below_any = |&id: &RegionId| {
            let covers = |&wide: &RegionId| {
                table.get(wide).is_any()
                    && self.program.hierarchy.is_subtype(table.get(id).class, table.get(wide).class)
            };
            table.get(id).kind == Kind::Site && self.of(objects).iter().any(covers)
        };
        self.of(value).iter().any(|id| names.contains(id) || is_below_any(id))
    }

    /// Whether objects may outlive a run: a static field leads to them, or something that a run is given.
    pub(super) fn may_last(&self, objects: SetId) -> bool {
        let lasting = self.lasting.get_or_init(|| self.lasting_regions());
        self.names(objects).iter().any(|id| lasting.contains(id))
    }

    fn lasting_regions(&self) -> FxHashSet<RegionId> {
        let (program, regions) = (self.program, self.regions);
        let held = |owner| regions.cells.of(owner).iter().flat_map(|&cell| regions.set(regions.read(cell)));
        let given = regions.roots().iter().filter(|(root, _)| root.kind == RootKind::Entry).flat_map(
            |&(_, instance)| {
                let graph = regions.graph(instance);
                let parameters =
                    graph.node_ids().filter(move |&node| matches!(graph.node(node).op, Op::Param(_)));
                parameters.flat_map(move |node| regions.set(regions.var(Place { instance, node })))
            },
        );
        let (mut lasting, mut pending) =
            (FxHashSet::default(), Vec::from_iter(held(Owner::Static).chain(given)));
        while let Some(&id) = pending.pop() {
            let region = regions.regions.get(id);
            if region.is_object() && lasting.insert(id) {
                let below = if region.is_any() { program.hierarchy.below(region.class) } else { &[] };
                let classes = below.iter().map(|&it| program.classes.class(it).name).chain([region.class]);
                let ancestries: Vec<_> = classes.map(|class| program.hierarchy.ancestry(class)).collect();
                let shared = ancestries
                    .iter()
                    .flat_map(|it| &it.order)
                    .filter(|_| region.is_any())
                    .map(|&it| Owner::Class(it));
                let unions = regions.regions.outers(id).iter().chain([&id]).map(|&it| Owner::Region(it));
                pending.extend(unions.chain(shared).flat_map(held).chain(regions.regions.members(id)));
            }
        }
        lasting
    }

    /// Whether all objects of a set have a type.
    pub(super) fn are_all(&self, set: SetId, class: Symbol) -> bool {
        let has_type =
            |&id: &RegionId| self.program.hierarchy.is_subtype(self.regions.regions.get(id).class, class);
        !self.of(set).is_empty() && self.of(set).iter().all(has_type)
    }

    /// The objects that get to some values out of a field or a container. Of some values it is known that all do.
    pub(super) fn add_loaded(&mut self, values: &[(Place, bool)]) -> SetId {
        let (regions, mut seen) = (self.regions, FxHashSet::default());
        let mut pending = Vec::from_iter(values.iter().map(|&(value, _)| value));
        let known = values.iter().filter(|&&(_, is_loaded)| is_loaded);
        let mut loaded: Vec<RegionId> =
            known.flat_map(|&(value, _)| regions.set(regions.var(value))).copied().collect();
        while let Some(place) = pending.pop() {
            let origins = regions.summary(place.instance).origins(place.node).iter();
            for origin in origins.map(|&node| place.with(node)).filter(|&it| seen.insert(it)) {
                match *regions.op(origin) {
                    Op::Param(position) => {
                        for edge in regions.callers(origin.instance).iter().map(|&it| regions.edge(it)) {
                            if let Actual::Operands(positions) = edge.actual(position.into()) {
                                pending.extend(
                                    regions.operands(edge.call).take(positions.end).skip(positions.start),
                                );
                            }
                        }
                    }
                    Op::Call(_) => {
                        for (_, edge) in regions.calls_at(origin).filter(|(_, it)| it.kind == EdgeKind::Call)
                        {
                            let returned = regions.summary(edge.callee).returned.iter();
                            pending.extend(returned.map(|&node| Place { instance: edge.callee, node }));
                        }
                    }
                    Op::Load(_) | Op::Get | Op::Phi => loaded.extend(regions.set(regions.var(origin))),
                    _ => {}
                }
            }
        }
        self.add(loaded)
    }
}
