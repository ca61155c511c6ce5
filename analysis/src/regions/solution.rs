//! The finished result of the regions stage: the tables, and the call graph that follows from them.

use std::collections::VecDeque;
use std::ops::Deref;

use super::cells::CellId;
use super::context::Context;
use super::demands::{Edge, Note};
use super::region::Kind;
use super::summary::{InstanceId, Place};
use super::tables::{Tables, VarId};
use crate::flow::Op;
use crate::intern::id;
use crate::lists::Lists;
use crate::program::Program;
use crate::unit::RootKind;

id!(EdgeId);

bitflags::bitflags! {
    /// What kinds of value a variable can hold.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(crate) struct Traits: u16 {
        const NULL = 1;
        /// Text that is not [`Self::CLEAN`].
        const TEXT = 1 << 1;
        const CLEAN = 1 << 2;
        /// An object that carries the text which it was built from.
        const CARRYING = 1 << 3;
        /// An object that has slots or fields of a library.
        const HOLDER = 1 << 4;
        /// An object in a region of its own, which no other stands for.
        const EXACT = 1 << 5;
        const ANY = 1 << 6;
        const WIDENED = 1 << 7;
        const UNION = 1 << 8;
        /// A region that has taken the place of others, which lack its cells.
        const MERGED = 1 << 9;
    }
}

impl Traits {
    /// Whether the value can have a tag that depends on where it comes from.
    pub(crate) fn is_tagged(self) -> bool {
        self.intersects(Self::TEXT | Self::CARRYING)
    }
}

pub(crate) struct Regions {
    tables: Tables,
    traits: Vec<Traits>,
    /// The calls of the instances that a root reaches, sorted.
    pub(crate) edges: Vec<Edge>,
    /// Where the calls of each instance start.
    first_edges: Vec<u32>,
    callers: Lists<EdgeId>,
    /// The calls of application methods for which some guideline has a builtin.
    pub(crate) calls_with_builtins: Vec<EdgeId>,
    notes: Lists<(Place, Note)>,
    inner_cells: Lists<CellId>,
    outer_cells: Lists<CellId>,
    /// For each instance, the root that is nearest to it. Entry points go before other roots.
    roots: Vec<Option<InstanceId>>,
    hosts: Vec<InstanceId>,
}

impl Deref for Regions {
    type Target = Tables;

    fn deref(&self) -> &Tables {
        &self.tables
    }
}

impl Regions {
    pub(super) fn new(
        program: &Program,
        tables: Tables,
        edges: Vec<Edge>,
        notes: &[(Place, Note)],
        overlaps: &[(CellId, CellId)],
    ) -> Self {
        let (instances, cells) = (tables.instances.len(), tables.cells.len());
        let mut regions = Self {
            traits: traits(program, &tables),
            first_edges: first_edges(&edges, instances),
            edges,
            callers: Lists::default(),
            calls_with_builtins: Vec::new(),
            notes: Lists::grouped(instances, notes.iter().map(|&noted| (noted.0.instance.index(), noted))),
            inner_cells: Lists::grouped(cells, overlaps.iter().map(|&(outer, inner)| (outer.index(), inner))),
            outer_cells: Lists::grouped(cells, overlaps.iter().map(|&(outer, inner)| (inner.index(), outer))),
            roots: Vec::new(),
            hosts: hosts(&tables),
            tables,
        };
        regions.roots = regions.nearest_roots();
        regions.edges.retain(|edge| regions.roots[edge.call.instance.index()].is_some());
        regions.first_edges = first_edges(&regions.edges, instances);
        let callees =
            regions.edges.iter().enumerate().map(|(id, edge)| (edge.callee.index(), EdgeId::new(id)));
        regions.callers = Lists::grouped(instances, callees);
        let has_builtin = |&id: &EdgeId| {
            let edge = regions.edge(id);
            matches!(regions.op(edge.call), Op::Call(call) if call.rules.is_some()
                && (regions.unit(edge.callee).unit.application_method(program))
                    .is_some_and(|method| program.classes.method(method).name == call.method.name))
        };
        regions.calls_with_builtins = (0..regions.edges.len()).map(EdgeId::new).filter(has_builtin).collect();
        regions
    }

    pub(super) fn into_tables(self) -> Tables {
        self.tables
    }

    fn nearest_roots(&self) -> Vec<Option<InstanceId>> {
        let mut nearest = vec![None; self.instances.len()];
        for kind in [RootKind::Entry, RootKind::Unreached, RootKind::Support] {
            let roots = self.tables.roots.iter().filter(|(root, _)| root.kind == kind);
            let mut pending: VecDeque<_> = roots.map(|&(_, root)| (root, root)).collect();
            while let Some((instance, root)) = pending.pop_front() {
                if nearest[instance.index()].is_none() {
                    nearest[instance.index()] = Some(root);
                    pending.extend(self.calls_in(instance).map(|(_, edge)| (edge.callee, root)));
                }
            }
        }
        nearest
    }

    pub(crate) fn roots(&self) -> &[(crate::unit::Root, InstanceId)] {
        &self.tables.roots
    }

    /// A root that reaches the instance.
    pub(crate) fn root_of(&self, instance: InstanceId) -> Option<InstanceId> {
        self.roots[instance.index()]
    }

    /// The instance itself, or for that of a mockup, the one whose call it is part of.
    pub(crate) fn host(&self, instance: InstanceId) -> InstanceId {
        self.hosts[instance.index()]
    }

    /// The instances that some root reaches.
    pub(crate) fn reached(&self) -> impl Iterator<Item = InstanceId> + Clone {
        self.instance_ids().filter(|&instance| self.root_of(instance).is_some())
    }

    /// For each method, whether it has an instance that is reached, or is inlined into one.
    pub(crate) fn reached_methods(&self, program: &Program) -> Vec<bool> {
        let mut is_reached = vec![false; program.classes.method_count()];
        for unit in self.reached().map(|instance| self.unit(instance)) {
            unit.unit
                .method()
                .iter()
                .chain(&unit.summary.graph.inlined)
                .for_each(|it| is_reached[it.index()] = true);
        }
        is_reached
    }

    pub(crate) fn traits_of(&self, var: VarId) -> Traits {
        self.traits[var.index()]
    }

    pub(crate) fn traits(&self, place: Place) -> Traits {
        self.traits_of(self.var(place))
    }

    pub(crate) fn edge(&self, id: EdgeId) -> &Edge {
        &self.edges[id.index()]
    }

    pub(crate) fn calls_in(&self, instance: InstanceId) -> impl Iterator<Item = (EdgeId, &Edge)> + Clone {
        let ids = self.first_edges[instance.index()]..self.first_edges[instance.index() + 1];
        ids.map(|id| (EdgeId(id), &self.edges[id as usize]))
    }

    pub(crate) fn calls_at(&self, call: Place) -> impl Iterator<Item = (EdgeId, &Edge)> + Clone {
        let [start, end] = [0, 1].map(|next| self.first_edges[call.instance.index() + next] as usize);
        let first = start + self.edges[start..end].partition_point(|edge| edge.call.node < call.node);
        let edges = (first..end).map(|id| (EdgeId::new(id), &self.edges[id]));
        edges.take_while(move |(_, edge)| edge.call == call)
    }

    pub(crate) fn callers(&self, instance: InstanceId) -> &[EdgeId] {
        self.callers.get(instance.index())
    }

    pub(crate) fn notes_in(&self, instance: InstanceId) -> &[(Place, Note)] {
        self.notes.get(instance.index())
    }

    pub(crate) fn notes(&self, call: Place) -> impl Iterator<Item = Note> + Clone {
        let notes = self.notes_in(call.instance);
        let rest = &notes[notes.partition_point(|(place, _)| place.node < call.node)..];
        rest.iter().take_while(move |(place, _)| *place == call).map(|&(_, note)| note)
    }

    /// The cells that this one stands for.
    pub(crate) fn inner_cells(&self, cell: CellId) -> &[CellId] {
        self.inner_cells.get(cell.index())
    }

    /// The cells that stand for this one.
    pub(crate) fn outer_cells(&self, cell: CellId) -> &[CellId] {
        self.outer_cells.get(cell.index())
    }
}

/// A call comes before the instances in its context.
fn hosts(tables: &Tables) -> Vec<InstanceId> {
    let mut hosts = Vec::with_capacity(tables.instances.len());
    for instance in tables.instance_ids() {
        hosts.push(if let Context::Within(call) = tables.context(instance) {
            hosts[call.instance.index()]
        } else {
            instance
        });
    }
    hosts
}

fn first_edges(edges: &[Edge], instances: usize) -> Vec<u32> {
    let mut first = 0;
    let advance = |instance| {
        first += edges[first..].iter().take_while(|edge| edge.call.instance.index() < instance).count();
        first as u32
    };
    (0..=instances).map(advance).collect()
}

fn traits(program: &Program, tables: &Tables) -> Vec<Traits> {
    let of_region = |id| {
        let region = tables.regions.get(super::region::RegionId::new(id));
        let holder = |is_holder| if is_holder { Traits::HOLDER } else { Traits::empty() };
        let any = || Traits::ANY | holder(!program.hierarchy.library_families(region.class).is_empty());
        let union = if region.is_union() { Traits::UNION } else { Traits::empty() };
        let union = union | if region.is_top() { Traits::MERGED } else { Traits::empty() };
        union
            | match region.kind {
                Kind::Null => Traits::NULL,
                Kind::Text | Kind::Literal => Traits::TEXT,
                Kind::Clean => Traits::CLEAN,
                Kind::Carrier => Traits::CARRYING,
                Kind::Site => Traits::EXACT | holder(!program.hierarchy.is_plain(region.class)),
                Kind::Opaque => Traits::EXACT | Traits::HOLDER | Traits::CARRYING,
                Kind::Any => any(),
                Kind::Merged => any() | Traits::MERGED,
                Kind::Widened => any() | Traits::MERGED | Traits::WIDENED,
            }
    };
    let of_regions: Vec<_> = (0..tables.regions.len()).map(of_region).collect();
    tables.sets.iter().map(|set| set.iter().map(|id| of_regions[id.index()]).collect()).collect()
}
