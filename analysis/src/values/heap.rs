//! The inputs of the vertices that stand for fields.

use rustc_hash::FxHashMap;

use super::bases::{Base, Bases, actual};
use super::point::{Feed, Point, Port, Widening};
use super::writes::{Writes, may_be_port, owners};
use crate::budget::Bound;
use crate::flow::Op;
use crate::program::{FieldId, Program};
use crate::regions::{
    CellId, EdgeId, InstanceId, Kind, Owner, Place, Region, RegionId, Regions, Traits, VarId,
};

pub(super) struct Heap<'a> {
    program: &'a Program,
    regions: &'a Regions,
    bases: Bases<'a>,
    writes: Writes,
    /// How many calls lie between a read of an application field and the load that it is for, if any do.
    depths: FxHashMap<Point, usize>,
}

impl<'a> Heap<'a> {
    pub(super) fn new(program: &'a Program, regions: &'a Regions) -> Self {
        let bases = Bases::new(program, regions);
        Self {
            program,
            regions,
            writes: Writes::new(program, regions, &bases),
            bases,
            depths: FxHashMap::default(),
        }
    }

    pub(super) fn feed(&mut self, point: Point, feeds: &mut Vec<Feed>) {
        let regions = self.regions;
        feeds.extend(self.writes.feeding(point));
        match point {
            Point::Field(object, field) => self.read_at_depth(object, field, self.depth(point), feeds),
            Point::Own(created, field) => self.feed_own(created, field, feeds),
            Point::In(instance, Port::Field(position, field)) => {
                self.feed_port(instance, position, field, feeds);
            }
            Point::Out(instance, Port::ResultField(field)) => {
                feeds.extend(
                    self.bases.returned(instance).map(|created| Feed::from(Point::Own(created, field))),
                );
            }
            Point::Passed(edge, Port::Field(position, field)) => {
                let instance = regions.edge(edge).callee;
                let parameter = regions.summary(instance).parameter(position.into());
                let objects = parameter.map(|node| regions.var(Place { instance, node }));
                objects.into_iter().for_each(|objects| self.read_cells(objects, field, Base::Regions, feeds));
            }
            Point::Returned(edge, port) => {
                feeds.push(Feed::across(regions, edge, Point::Out(regions.edge(edge).callee, port)));
            }
            Point::Written(cell) => {
                feeds.extend(regions.outer_cells(cell).iter().filter_map(|&it| self.written(it)));
            }
            Point::Read(cell) => {
                let inner = regions.inner_cells(cell).iter().filter_map(|&inner| self.readable(inner));
                feeds.extend(inner.chain(self.written(cell)));
            }
            Point::HeldWritten(owner) => self.feed_held_written(owner, feeds),
            Point::Held(owner) => {
                feeds.push(Point::HeldWritten(owner).into());
                feeds.extend(self.library_cells(owner).filter_map(|cell| self.readable(cell)));
                if let Owner::Region(union) = owner {
                    let members = regions.regions.members(union).iter();
                    feeds.extend(members.map(|&member| Feed::from(Point::Held(Owner::Region(member)))));
                }
            }
            Point::Above(union) => {
                for cell in self.library_cells(Owner::Region(union)) {
                    feeds.extend(self.written(cell));
                    self.read_held(regions.written(cell), feeds);
                }
                self.feed_outers(union, Point::Above, feeds);
            }
            Point::DeepAbove(union) => {
                self.library_cells(Owner::Region(union))
                    .for_each(|cell| self.read_deep(regions.written(cell), None, feeds));
                self.feed_outers(union, Point::DeepAbove, feeds);
            }
            Point::Deep(region) => self.feed_deep(region, feeds),
            _ => {}
        }
    }

    fn feed_outers(&self, member: RegionId, point: fn(RegionId) -> Point, feeds: &mut Vec<Feed>) {
        let table = &self.regions.regions;
        let widening = |union| table.get(union).is_widened().then_some(Widening::Classes);
        feeds.extend(
            table.outers(member).iter().map(|&union| Feed::from(point(union)).widened(widening(union))),
        );
    }

    fn depth(&self, point: Point) -> usize {
        self.depths.get(&point).copied().unwrap_or(0)
    }

    fn set_depth(&mut self, point: Point, field: FieldId, depth: usize) {
        if self.program.classes.is_application_field(field) {
            self.depths.entry(point).or_insert(depth);
        }
    }

    /// What was stored in a field of the objects at a node.
    pub(super) fn read(&mut self, object: Place, field: FieldId, feeds: &mut Vec<Feed>) {
        self.read_at_depth(object, field, 0, feeds);
    }

    fn read_at_depth(&mut self, object: Place, field: FieldId, depth: usize, feeds: &mut Vec<Feed>) {
        for base in self.bases.of(object, field, may_be_port(self.program, field, depth)) {
            match base {
                Base::Parameter(position) => {
                    let port = Point::In(object.instance, Port::Field(position, field));
                    self.set_depth(port, field, depth + 1);
                    feeds.push(port.into());
                }
                Base::Fresh(created) => feeds.push(Point::Own(created, field).into()),
                Base::Regions | Base::Classes => {
                    self.read_cells(self.regions.var(object), field, base, feeds);
                }
            }
        }
    }

    pub(super) fn read_static(&self, field: FieldId, feeds: &mut Vec<Feed>) {
        feeds.extend(self.regions.cells.find(Owner::Static, field).and_then(|cell| self.readable(cell)));
    }

    /// All text that the library objects in a variable hold.
    pub(super) fn read_held(&self, objects: VarId, feeds: &mut Vec<Feed>) {
        if self.regions.traits_of(objects).contains(Traits::HOLDER) {
            self.read_cells(objects, FieldId::HELD, Base::Regions, feeds);
        }
    }

    fn read_cells(&self, objects: VarId, field: FieldId, base: Base, feeds: &mut Vec<Feed>) {
        for (owner, widening) in owners(self.program, self.regions, objects, field, base) {
            let feed = match field {
                FieldId::HELD => self.can_hold(owner).then(|| Point::Held(owner).into()),
                _ => self.regions.cells.find(owner, field).and_then(|cell| self.readable(cell)),
            };
            feeds.extend(feed.map(|feed: Feed| feed.widened(widening)));
        }
    }

    /// Most objects from outside are only read, and hold nothing but what they carry.
    fn can_hold(&self, owner: Owner) -> bool {
        let is_union = matches!(owner, Owner::Region(id) if self.regions.regions.get(id).is_union() || !self.regions.regions.outers(id).is_empty());
        is_union || self.library_cells(owner).chain(self.outer_library_cells(owner)).next().is_some()
    }

    fn side(&self, var: VarId, point: Point) -> Option<Feed> {
        let traits = self.regions.traits_of(var);
        let point = if traits.is_tagged() {
            Some(point)
        } else {
            traits.contains(Traits::CLEAN).then_some(Point::Unknown)
        };
        point.map(Feed::from)
    }

    fn readable(&self, cell: CellId) -> Option<Feed> {
        self.side(self.regions.read(cell), Point::Read(cell))
    }

    fn written(&self, cell: CellId) -> Option<Feed> {
        self.side(self.regions.written(cell), Point::Written(cell))
    }

    fn feed_port(&mut self, instance: InstanceId, position: u16, field: FieldId, feeds: &mut Vec<Feed>) {
        let (regions, port) = (self.regions, Port::Field(position, field));
        let depth = self.depth(Point::In(instance, port));
        let passed = |edge: EdgeId| match actual(regions, regions.edge(edge), position) {
            Some(object) => regions
                .traits(object)
                .intersects(Traits::EXACT | Traits::ANY)
                .then_some(Point::Field(object, field)),
            None => Some(Point::Passed(edge, port)),
        };
        for (edge, point) in regions.callers(instance).iter().filter_map(|&edge| Some((edge, passed(edge)?)))
        {
            self.set_depth(point, field, depth);
            feeds.push(Feed::across(regions, edge, point));
        }
    }

    /// Beside what its creator stores, a new object gets what a callee left in it, or what others store.
    fn feed_own(&self, created: Place, field: FieldId, feeds: &mut Vec<Feed>) {
        let regions = self.regions;
        if field == FieldId::HELD {
            let fields = self.writes.own_fields(created).iter().filter(|&&field| self.is_held(field));
            feeds.extend(fields.map(|&field| Feed::from(Point::Own(created, field))));
        }
        if matches!(regions.op(created), Op::Call(call) if call.dispatch != crate::flow::Dispatch::Construct)
        {
            let left = |(id, edge): (_, &crate::regions::Edge)| {
                Feed::across(regions, id, Point::Out(edge.callee, Port::ResultField(field)))
            };
            return feeds.extend(regions.calls_at(created).map(left));
        }
        for (owner, _) in owners(self.program, regions, regions.var(created), field, Base::Regions) {
            feeds.extend(match field {
                FieldId::HELD => self.can_hold(owner).then(|| Point::HeldWritten(owner).into()),
                _ => regions.cells.find(owner, field).and_then(|cell| self.written(cell)),
            });
        }
    }

    /// The slot of one key is left out, since that of any key has it too.
    fn is_held(&self, field: FieldId) -> bool {
        !self.program.classes.is_application_field(field) && !field.is_one_key()
    }

    fn library_cells(&self, owner: Owner) -> impl Iterator<Item = CellId> {
        self.regions
            .cells
            .of(owner)
            .iter()
            .copied()
            .filter(|&cell| self.is_held(self.regions.cells.get(cell).1))
    }

    fn outer_library_cells(&self, owner: Owner) -> impl Iterator<Item = CellId> {
        let outer = |owner: &Owner| owner.outer(self.program, &self.regions.regions, FieldId::HELD);
        std::iter::successors(outer(&owner), outer).flat_map(|outer| self.library_cells(outer))
    }

    /// The variables of all that is in an owner's slots and library fields.
    fn library_contents(&self, owner: Owner) -> impl Iterator<Item = VarId> {
        let outer = self.outer_library_cells(owner).map(|cell| self.regions.written(cell));
        self.library_cells(owner).map(|cell| self.regions.read(cell)).chain(outer)
    }

    fn feed_held_written(&self, owner: Owner, feeds: &mut Vec<Feed>) {
        feeds.extend(
            self.library_cells(owner)
                .chain(self.outer_library_cells(owner))
                .filter_map(|cell| self.written(cell)),
        );
        let first = feeds.len();
        self.library_contents(owner).for_each(|nested| self.read_held(nested, feeds));
        if let Owner::Region(member) = owner {
            let widening = self.is_filled_by_others(member).then_some(Widening::Classes);
            feeds[first..].iter_mut().for_each(|feed| *feed = feed.widened(widening));
            self.feed_outers(member, Point::Above, feeds);
        }
    }

    /// Whether a region from outside has objects in it that were stored through a widened union, and so in any member.
    fn is_filled_by_others(&self, member: RegionId) -> bool {
        let (regions, table) = (self.regions, &self.regions.regions);
        let has_objects = |cell| regions.traits_of(regions.written(cell)).contains(Traits::HOLDER);
        let fills = |&union: &RegionId| {
            table.get(union).is_widened() && self.library_cells(Owner::Region(union)).any(has_objects)
        };
        table.get(member).kind == Kind::Opaque && table.outers(member).iter().any(fills)
    }

    /// All text in the objects of a variable. Where they are known by their class alone, and are reached from
    /// an `outer` region that is too, nothing links the two.
    pub(super) fn read_deep(&self, objects: VarId, outer: Option<Region>, feeds: &mut Vec<Feed>) {
        let table = &self.regions.regions;
        for (id, region) in
            self.regions.set(objects).iter().map(|&id| (id, table.get(id))).filter(|(_, it)| it.is_object())
        {
            let is_widened =
                region.kind == Kind::Widened || region.is_any() && outer.is_some_and(Region::is_any);
            feeds.push(Feed::from(Point::Deep(id)).widened(is_widened.then_some(Widening::Depth)));
        }
    }

    fn feed_deep(&self, id: RegionId, feeds: &mut Vec<Feed>) {
        let (program, regions, region) = (self.program, self.regions, self.regions.regions.get(id));
        feeds.extend(regions.regions.members(id).iter().map(|&member| Feed::from(Point::Deep(member))));
        self.feed_outers(id, Point::DeepAbove, feeds);
        for owner in Owner::of(program, &regions.regions, id, FieldId::HELD) {
            feeds.extend(self.can_hold(owner).then(|| Feed::from(Point::Held(owner))));
            self.library_contents(owner).for_each(|nested| self.read_deep(nested, Some(region), feeds));
        }
        let below = if region.is_any() { program.hierarchy.below(region.class) } else { &[] };
        let widening = (!Bound::Subclasses.allows(below.len())).then_some(Widening::Depth);
        let below = below
            .iter()
            .filter_map(|&it| regions.regions.any_like(region.kind, program.classes.class(it).name));
        feeds.extend(below.filter(|&it| it != id).map(|it| Feed::from(Point::Deep(it)).widened(widening)));
        let fields = program.resolver.instance_fields(region.class);
        for &field in fields
            .iter()
            .filter(|&&it| region.kind != Kind::Opaque && program.classes.is_application_field(it))
        {
            for owner in Owner::of(program, &regions.regions, id, field) {
                // With no cell of its own, an object has what was written through a class above it.
                let above =
                    std::iter::successors(Some(owner), |owner| owner.outer(program, &regions.regions, field));
                let Some(cell) = above.into_iter().find_map(|owner| regions.cells.find(owner, field)) else {
                    continue;
                };
                let is_own = regions.cells.get(cell).0 == owner;
                feeds.extend(if is_own { self.readable(cell) } else { self.written(cell) });
                self.read_deep(
                    if is_own { regions.read(cell) } else { regions.written(cell) },
                    Some(region),
                    feeds,
                );
            }
        }
    }
}
