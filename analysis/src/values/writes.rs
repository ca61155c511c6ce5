//! Finds what each store of the program feeds: a cell, a field of a new object, or a port.
//!
//! A store to a parameter's field becomes a store in each caller, to the object that was passed there.

use std::collections::VecDeque;

use jarward_ir::Flags;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::bases::{Base, Bases, actual};
use super::library::LibraryCall;
use super::point::{Feed, Point, Port, Widening};
use crate::budget::Bound;
use crate::flow::{Dispatch, Op, Reflection};
use crate::program::{FieldId, Program};
use crate::regions::{
    CellId, Note, Owner, Place, RECEIVER, Regions, VALUE, VarId, absorbing_fields, is_buffer, slots_written,
};

#[derive(Default)]
pub(super) struct Writes {
    feeds: FxHashMap<Point, SmallVec<[Feed; 1]>>,
    /// The fields of each new object that its creator writes.
    own_fields: FxHashMap<Place, SmallVec<[FieldId; 2]>>,
}

struct Write {
    object: Place,
    field: FieldId,
    value: Feed,
    /// How many calls lie between here and the store itself.
    depth: usize,
}

struct Finder<'a> {
    program: &'a Program,
    regions: &'a Regions,
    bases: &'a Bases<'a>,
    writes: Writes,
    pending: VecDeque<Write>,
}

impl Writes {
    pub(super) fn new(program: &Program, regions: &Regions, bases: &Bases) -> Self {
        let mut finder =
            Finder { program, regions, bases, writes: Self::default(), pending: VecDeque::new() };
        for instance in regions.reached() {
            let summary = regions.summary(instance);
            summary
                .stores
                .iter()
                .chain(&summary.calls)
                .for_each(|&node| finder.find_at(Place { instance, node }));
        }
        while let Some(write) = finder.pending.pop_front() {
            finder.place(&write);
        }
        finder.writes
    }

    pub(super) fn feeding(&self, point: Point) -> &[Feed] {
        self.feeds.get(&point).map_or(&[], SmallVec::as_slice)
    }

    pub(super) fn own_fields(&self, object: Place) -> &[FieldId] {
        self.own_fields.get(&object).map_or(&[], SmallVec::as_slice)
    }

    /// Returns whether it is the point's first.
    fn add(&mut self, point: Point, feed: Feed) -> bool {
        let feeds = self.feeds.entry(point).or_default();
        feeds.push(feed);
        feeds.len() == 1
    }
}

/// Whether an access to a field may be followed through one more call.
pub(super) fn may_be_port(program: &Program, field: FieldId, depth: usize) -> bool {
    Bound::PortDepth.allows(depth + 1) || !program.classes.is_application_field(field)
}

/// The owners that have a field for the objects in a variable, as far as a base covers them.
pub(super) fn owners(
    program: &Program,
    regions: &Regions,
    objects: VarId,
    field: FieldId,
    base: Base,
) -> impl Iterator<Item = (Owner, Option<Widening>)> {
    let covered = regions
        .set(objects)
        .iter()
        .filter(move |&&id| base != Base::Classes || regions.regions.get(id).is_any());
    covered.flat_map(move |&id| {
        let widening = regions.regions.get(id).is_widened().then_some(Widening::Classes);
        Owner::of(program, &regions.regions, id, field).into_iter().map(move |owner| (owner, widening))
    })
}

impl Finder<'_> {
    fn find_at(&mut self, place: Place) {
        let regions = self.regions;
        let stored =
            |position| Point::value(regions, regions.operand(place, position)).map(|_| Point::Node(place));
        match regions.op(place) {
            &Op::Store(field) => self.store(regions.operands(place).nth(1), field, stored(0)),
            Op::Put => {
                for slot in slots_written(self.program, &regions.keys(regions.operand(place, 2))) {
                    self.store(Some(regions.operand(place, 1)), slot, stored(0));
                }
            }
            Op::Call(call)
                if matches!(call.dispatch, Dispatch::Reflect(Reflection::Write | Reflection::Copy)) =>
            {
                let target = regions.operand(place, RECEIVER);
                for note in regions.notes(place) {
                    match note {
                        Note::Access(field) => {
                            let is_static = self
                                .program
                                .classes
                                .field(field)
                                .is_some_and(|(_, it)| it.flags.contains(Flags::STATIC));
                            let value = Point::value(regions, regions.operand(place, VALUE));
                            self.store(
                                (!is_static).then_some(target),
                                field,
                                value.map(|_| Point::Copied(place, field)),
                            );
                        }
                        Note::Copy(_, field) | Note::Fill(field) => {
                            self.store(Some(target), field, Some(Point::Copied(place, field)));
                        }
                        _ => {}
                    }
                }
            }
            _ => LibraryCall::at(regions, place).into_iter().for_each(|call| self.absorb(place, call)),
        }
    }

    fn absorb(&mut self, place: Place, call: LibraryCall) {
        if !call.absorbs {
            return;
        }
        for (buffer, _) in call.arguments().filter(|&(_, declared)| is_buffer(declared)) {
            self.store(Some(buffer), FieldId::ELEMENT, Some(Point::Buffered(place)));
        }
        if call.site.first_argument() == 1 && call.given().any(|point| point != Point::Unknown) {
            let object = self.regions.operand(place, 0);
            let regions = self.regions.regions_at(object);
            let mut fields: SmallVec<[_; 4]> =
                regions.flat_map(|(_, it)| absorbing_fields(self.program, call.site, it)).collect();
            fields.sort_unstable();
            fields.dedup();
            let value = Point::Absorbed(place).into();
            self.pending.extend(fields.into_iter().map(|field| Write { object, field, value, depth: 0 }));
        }
    }

    /// `object` is `None` for a static field.
    fn store(&mut self, object: Option<Place>, field: FieldId, value: Option<Point>) {
        let Some(value) = value.map(Feed::from) else { return };
        match object {
            Some(object) => self.pending.push_back(Write { object, field, value, depth: 0 }),
            None => {
                let cell = self.regions.cells.find(Owner::Static, field);
                cell.into_iter().for_each(|cell| _ = self.writes.add(Point::Written(cell), value));
            }
        }
    }

    fn place(&mut self, &Write { object, field, value, depth }: &Write) {
        let regions = self.regions;
        for base in self.bases.of(object, field, may_be_port(self.program, field, depth)) {
            match base {
                Base::Parameter(position) => {
                    let port = Port::Field(position, field);
                    if self.writes.add(Point::Out(object.instance, port), value) {
                        self.lift(object, (position, field), depth + 1);
                    }
                }
                Base::Fresh(created) => {
                    let own = Point::Own(created, field);
                    if self.writes.add(own, value) {
                        self.writes.own_fields.entry(created).or_default().push(field);
                        self.feed_cells(regions.var(created), field, Base::Regions, Point::Read, own.into());
                    }
                }
                Base::Regions | Base::Classes => {
                    self.feed_cells(regions.var(object), field, base, Point::Written, value);
                }
            }
        }
    }

    /// Repeats in each caller the stores to a field of a parameter.
    fn lift(&mut self, Place { instance, .. }: Place, (position, field): (u16, FieldId), depth: usize) {
        let (regions, port) = (self.regions, Port::Field(position, field));
        for &edge in regions.callers(instance) {
            let value = Point::Returned(edge, port).into();
            match (
                actual(regions, regions.edge(edge), position),
                regions.summary(instance).parameter(position.into()),
            ) {
                (Some(object), _) => self.pending.push_back(Write { object, field, value, depth }),
                (None, Some(node)) => {
                    self.feed_cells(
                        regions.var(Place { instance, node }),
                        field,
                        Base::Regions,
                        Point::Written,
                        value,
                    );
                }
                (None, None) => {}
            }
        }
    }

    fn feed_cells(
        &mut self,
        objects: VarId,
        field: FieldId,
        base: Base,
        side: fn(CellId) -> Point,
        value: Feed,
    ) {
        for (owner, widening) in owners(self.program, self.regions, objects, field, base) {
            if let Some(cell) = self.regions.cells.find(owner, field) {
                self.writes.add(side(cell), value.widened(widening));
            }
        }
    }
}
