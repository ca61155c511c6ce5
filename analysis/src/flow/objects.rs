//! Scalar replacement: fields and slots of an object are plain values until the object escapes.

use std::rc::Rc;

use jarward_ir::{Flags, Symbol, Type};
use smallvec::SmallVec;

use super::builder::{Builder, Kind, Values};
use super::graph::{NodeId, Op, SiteId, TextOp};
use super::homes::Home;
use crate::program::{FieldId, is_tracked};

/// With more constant slots than this, an object forgets their keys.
const MAX_SLOTS: usize = 24;
const MAX_READS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Field(FieldId),
    Position(i32),
    Key(Symbol),
    /// Any slot that has no place of its own.
    Loose,
}

impl Place {
    pub(super) fn is_slot(self) -> bool {
        !matches!(self, Self::Field(_))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Object {
    /// Where it was created; see [`Builder::position`].
    pub(super) origin: u64,
    pub(super) places: SmallVec<[(Place, NodeId); 3]>,
    /// The number of positions, if it is known.
    pub(super) length: Option<i32>,
    pub(super) home: Option<Home>,
}

impl Object {
    pub(super) fn get(&self, place: Place) -> Option<NodeId> {
        self.places.iter().find(|(other, _)| *other == place).map(|&(_, value)| value)
    }

    pub(super) fn set(&mut self, place: Place, value: NodeId) {
        match self.places.iter_mut().find(|(other, _)| *other == place) {
            Some((_, held)) => *held = value,
            None => self.places.push((place, value)),
        }
    }

    pub(super) fn values(&self) -> impl Iterator<Item = NodeId> {
        self.places.iter().map(|&(_, value)| value)
    }

    pub(super) fn values_mut(&mut self) -> impl Iterator<Item = &mut NodeId> {
        self.places.iter_mut().map(|(_, value)| value)
    }

    pub(super) fn slots(&self) -> impl Iterator<Item = (Place, NodeId)> {
        self.places.iter().copied().filter(|(place, _)| place.is_slot())
    }
}

/// What a final field of an object is known to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Read {
    pub(super) object: NodeId,
    field: FieldId,
    pub(super) value: NodeId,
}

pub(super) struct Assignment {
    place: Place,
    value: NodeId,
    site: Option<SiteId>,
}

impl Builder<'_> {
    /// TA-New.
    pub(super) fn allocate(&mut self, class: Symbol, length: Option<i32>) -> NodeId {
        let node = self.emit(Op::New(class), &[], Kind::Object);
        let object = Object { origin: self.position, places: SmallVec::new(), length, home: None };
        self.state.heap.push((node, Rc::new(object)));
        node
    }

    /// The object, if it has not escaped.
    pub(super) fn object(&self, node: NodeId) -> Option<&Rc<Object>> {
        self.state.heap.iter().find(|(other, _)| *other == node).map(|(_, object)| object)
    }

    pub(super) fn object_mut(&mut self, node: NodeId) -> Option<&mut Object> {
        self.state.heap.iter_mut().find(|(other, _)| *other == node).map(|(_, object)| Rc::make_mut(object))
    }

    /// Writes the object, and all that it holds, to the field table.
    pub(super) fn escape(&mut self, node: NodeId) {
        let mut pending: Values = [node].into_iter().collect();
        while let Some(node) = pending.pop() {
            let Some(index) = self.state.heap.iter().position(|(other, _)| *other == node) else {
                self.before_sharing(node);
                continue;
            };
            let (_, object) = self.state.heap.remove(index);
            let here = self.site;
            for &(place, value) in &object.places {
                pending.push(value);
                self.site = self.site_of_assignment(node, place, value).or(here);
                self.write(Some(node), place, value);
            }
            self.site = here;
            if let Some((owner, field)) = object.home {
                self.write(owner, Place::Field(field), node);
            }
        }
    }

    fn note_assignment(&mut self, object: NodeId, place: Place, value: NodeId) {
        if !matches!(self.op(value), Op::Null | Op::Number | Op::Int(_)) && self.object(object).is_some() {
            self.assignments.entry(object).or_default().push(Assignment { place, value, site: self.site });
        }
    }

    /// Where a value was put into an object. One that was merged since goes by the last of its place.
    fn site_of_assignment(&self, object: NodeId, place: Place, value: NodeId) -> Option<SiteId> {
        let mut alike = (self.assignments.get(&object)?.iter().rev())
            .filter(|other| other.place == place || other.place.is_slot() && place.is_slot());
        alike.clone().find(|other| other.value == value).or_else(|| alike.next())?.site
    }

    /// Emits a store, unless the value cannot matter.
    fn write(&mut self, object: Option<NodeId>, place: Place, value: NodeId) {
        let (field, declared) = match place {
            Place::Field(field) => (field, self.program.field(field).map(|(_, declared)| declared)),
            _ => (FieldId::ELEMENT, None),
        };
        let ty =
            declared.map(|declared| declared.ty).or_else(|| Type::element_of(self.exact_class(object?)?));
        let is_implied = match self.op(value) {
            Op::Null => !declared.is_some_and(|declared| declared.flags.contains(Flags::FINAL)),
            Op::Int(_) => ty.is_some_and(|ty| ty != Type::Char),
            _ => self.kind(value) == Kind::Scalar && ty != Some(Type::Char),
        };
        if is_implied || ty.is_some_and(|ty| !is_tracked(ty)) {
            return;
        }
        match (place, object) {
            (Place::Key(key), Some(object)) => {
                let key = self.literal(key);
                self.emit(Op::Put, &[value, object, key], Kind::Scalar)
            }
            (_, Some(object)) => self.emit(Op::Store(field), &[value, object], Kind::Scalar),
            (_, None) => self.emit(Op::Store(field), &[value], Kind::Scalar),
        };
    }

    /// Any one of the values. They escape if there are several.
    pub(super) fn any_of(&mut self, values: &[NodeId]) -> NodeId {
        let mut distinct = Values::from_slice(values);
        distinct.sort_unstable();
        distinct.dedup();
        match distinct[..] {
            [only] => only,
            _ => {
                distinct.iter().for_each(|&value| self.escape(value));
                self.emit(Op::Phi, &distinct, self.common_kind(&distinct))
            }
        }
    }

    pub(super) fn common_kind(&self, values: &[NodeId]) -> Kind {
        let kinds = values.iter().map(|&value| match self.op(value) {
            // A choice between characters is a unit.
            Op::Int(9..=126) => Kind::Unit,
            _ => self.kind(value),
        });
        let join = |left, right| match (left, right) {
            _ if left == right => left,
            (Kind::Scalar | Kind::Unit, Kind::Scalar | Kind::Unit) => Kind::Unit,
            _ => Kind::Object,
        };
        kinds.reduce(join).unwrap_or(Kind::Object)
    }

    /// What a place of an object holds, or holds by default.
    pub(super) fn held(&mut self, object: &Object, place: Place) -> NodeId {
        if let Some(value) = object.get(place) {
            return value;
        }
        match place {
            Place::Field(field) => match self.program.field(field).map(|(_, declared)| declared.ty) {
                Some(Type::Boolean | Type::Byte | Type::Char | Type::Short | Type::Int) => self.int(0),
                Some(Type::Long | Type::Float | Type::Double) => self.number(),
                _ => NodeId::NULL,
            },
            _ => object.get(Place::Loose).map_or(NodeId::NULL, |loose| self.perhaps(&[loose])),
        }
    }

    /// TA-GetF.
    pub(super) fn load(&mut self, object: Option<NodeId>, field: FieldId, ty: Type) -> NodeId {
        if let Some(held) = object.and_then(|object| self.object(object)).cloned() {
            return self.held(&held, Place::Field(field));
        }
        if !is_tracked(ty) {
            return self.number();
        }
        if let Some(waiting) = self.waiting_for((object, field)) {
            return waiting;
        }
        self.make_stores(Some(field));
        let kind = self.kind_of(ty);
        let is_final = self.program.field(field).is_some_and(|(_, field)| field.flags.contains(Flags::FINAL));
        match object.filter(|_| kind == Kind::Text && is_final && self.program.is_application_field(field)) {
            Some(object) => self.load_once(object, field),
            None => self.emit(Op::Load(field), object.as_slice(), kind),
        }
    }

    fn load_once(&mut self, object: NodeId, field: FieldId) -> NodeId {
        if let Some(read) = self.state.reads.iter().find(|read| (read.object, read.field) == (object, field))
        {
            return read.value;
        }
        if self.state.reads.len() == MAX_READS {
            self.state.reads.remove(0);
        }
        let value = self.emit(Op::Load(field), &[object], Kind::Text);
        self.state.reads.push(Read { object, field, value });
        value
    }

    /// TA-SetF.
    pub(super) fn store(&mut self, object: Option<NodeId>, field: FieldId, value: NodeId) {
        object.into_iter().for_each(|object| self.note_assignment(object, Place::Field(field), value));
        match object.and_then(|object| self.object_mut(object)) {
            Some(held) => held.set(Place::Field(field), value),
            None => {
                self.state.reads.retain(|read| read.field != field);
                self.make_stores(Some(field));
                if !self.defer_store((object, field), value) {
                    self.escape(value);
                    self.write(object, Place::Field(field), value);
                }
            }
        }
    }

    /// The slot that a key means, if the key is a constant.
    pub(super) fn slot_for(&self, key: NodeId) -> Option<Place> {
        match *self.op(key) {
            Op::Int(position) => Some(Place::Position(position)),
            Op::Literal(key) => Some(Place::Key(key)),
            _ => None,
        }
    }

    /// Reads a slot of an object that has not escaped; any slot if `slot` is `None`.
    pub(super) fn read_slot(
        &mut self,
        container: NodeId,
        slot: Option<Place>,
        is_keyed: bool,
    ) -> Option<NodeId> {
        let object = self.object(container)?.clone();
        if let Some(value) = slot.and_then(|slot| object.get(slot)) {
            return Some(value);
        }
        let candidates = object.slots().filter(|&(place, _)| slot.is_none() || place == Place::Loose);
        let mut values: Values = candidates.map(|(_, value)| value).collect();
        let is_full = object.length.is_some_and(|length| length as usize == values.len())
            && object.slots().all(|(place, _)| matches!(place, Place::Position(_)));
        if is_full && slot.is_none() && !values.is_empty() {
            return Some(self.any_of(&values));
        }
        let element = self.exact_class(container).and_then(Type::element_of);
        if values.is_empty() || is_keyed || matches!(element, Some(Type::Ref(_))) {
            values.push(NodeId::NULL);
        }
        Some(self.perhaps(&values))
    }

    /// One of the values, or the null or zero of a slot that was never written. No branch can fold on it.
    fn perhaps(&mut self, values: &[NodeId]) -> NodeId {
        values.iter().for_each(|&value| self.escape(value));
        self.emit(Op::Phi, values, self.common_kind(values))
    }

    /// Writes one slot; with `None`, any of them may or may not be the one.
    pub(super) fn write_slot(&mut self, container: NodeId, slot: Option<Place>, value: NodeId) {
        self.note_assignment(container, slot.unwrap_or(Place::Loose), value);
        if self.object(container).is_some_and(|object| object.slots().count() >= MAX_SLOTS) {
            self.forget_slots(container);
        }
        if let Some(slot) = slot
            && let Some(object) = self.object_mut(container)
        {
            return object.set(slot, value);
        }
        let old: SmallVec<[_; 4]> =
            self.object(container).into_iter().flat_map(|object| object.slots()).collect();
        old.iter().map(|&(_, old)| old).chain([value]).for_each(|value| self.escape(value));
        if self.object(container).is_none() {
            return self.write(Some(container), slot.unwrap_or(Place::Loose), value);
        }
        let mut new: SmallVec<[_; 4]> = [(Place::Loose, value)].into_iter().collect();
        new.extend(old.into_iter().map(|(place, old)| (place, self.any_of(&[old, value]))));
        if let Some(object) = self.object_mut(container) {
            new.into_iter().for_each(|(place, value)| object.set(place, value));
        }
    }

    /// Forgets which value is in which slot.
    pub(super) fn forget_slots(&mut self, container: NodeId) {
        let values: Values =
            self.object(container).into_iter().flat_map(|o| o.slots()).map(|(_, value)| value).collect();
        values.iter().for_each(|&value| self.escape(value));
        let loose = (!values.is_empty()).then(|| self.any_of(&values));
        if let Some(object) = self.object_mut(container) {
            object.places.retain(|(place, _)| !place.is_slot());
            object.places.extend(loose.map(|loose| (Place::Loose, loose)));
        }
    }

    /// Forgets the positions and the length, as after an insertion or a removal at an unknown position.
    pub(super) fn shuffle(&mut self, container: NodeId) {
        self.forget_slots(container);
        if let Some(object) = self.object_mut(container).filter(|object| object.length.is_some()) {
            object.length = None;
        }
    }

    pub(super) fn append(&mut self, container: NodeId, value: NodeId) {
        let position = self.object(container).and_then(|object| object.length);
        self.write_slot(container, position.map(Place::Position), value);
        if let Some(object) = self.object_mut(container) {
            object.length = position.and_then(|position| position.checked_add(1));
        }
    }

    pub(super) fn remove_at(&mut self, container: NodeId, position: Option<i32>) {
        let known = position.zip(self.object(container).and_then(|object| object.length));
        match (
            known.filter(|&(position, length)| (0..length).contains(&position)),
            self.object_mut(container),
        ) {
            (Some((removed, length)), Some(object)) => {
                object.places.retain(|(place, _)| *place != Place::Position(removed));
                for (place, _) in &mut object.places {
                    if let Place::Position(later) = place {
                        *later -= i32::from(*later > removed);
                    }
                }
                object.length = Some(length - 1);
            }
            _ => self.shuffle(container),
        }
    }

    /// The text in a value as it is now. An object that has not escaped stays so.
    pub(super) fn snapshot(&mut self, value: NodeId, deep: bool) -> NodeId {
        if self.object(value).is_none() {
            return value;
        }
        let (mut seen, mut leaves) = (Values::new(), Values::new());
        let mut pending: Values = [value].into_iter().collect();
        while let Some(value) = pending.pop() {
            match self.object(value) {
                _ if seen.contains(&value) => {}
                Some(object) => {
                    seen.push(value);
                    let is_hidden =
                        |place| matches!(place, Place::Field(f) if self.program.is_application_field(f));
                    let is_number =
                        |place: Place, value| !place.is_slot() && self.kind(value) == Kind::Scalar;
                    let visible =
                        object.places.iter().filter(|&&(p, v)| (deep || !is_hidden(p)) && !is_number(p, v));
                    pending.extend(visible.map(|&(_, value)| value));
                }
                None => leaves.extend((value != NodeId::NULL).then_some(value)),
            }
        }
        match leaves[..] {
            [] => self.unknown_text(),
            [only] if self.kind(only) == Kind::Text => only,
            _ => self.emit(
                Op::Text(if deep { TextOp::DeepContents } else { TextOp::Contents }),
                &leaves,
                Kind::Text,
            ),
        }
    }
}
