//! Scalar replacement: fields and slots of an object are plain values until the object escapes.

use std::rc::Rc;

use jarward_ir::{Flags, Symbol, Type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::drafts::{Drafts, Kind};
use super::frame::Frame;
use super::graph::{NodeId, Op, SiteId, TextOp};
use super::state::{Object, Place, State, Values};
use crate::program::{FieldId, is_tracked};

struct Assignment {
    place: Place,
    value: NodeId,
    site: Option<SiteId>,
}

/// What has happened to objects on any path so far.
#[derive(Default)]
pub(super) struct History {
    /// What was put into each object before it escaped, so that its stores can name those lines.
    assignments: FxHashMap<NodeId, SmallVec<[Assignment; 2]>>,
    /// Whether other code may have got hold of the first parameter.
    pub(super) has_shared_receiver: bool,
    /// Whether a constant key was no string.
    pub(super) has_disguised_key: bool,
}

/// The objects of a state, and what it takes to change them.
pub(super) struct Heap<'a, 'db> {
    pub(super) drafts: &'a mut Drafts<'db>,
    pub(super) state: &'a mut State,
    pub(super) history: &'a mut History,
    pub(super) frames: &'a [Frame<'db>],
    /// Identifies the current statement.
    pub(super) position: u64,
}

impl Heap<'_, '_> {
    /// TA-New.
    pub(super) fn allocate(&mut self, class: Symbol, length: Option<i32>) -> NodeId {
        let node = self.drafts.emit(Op::New(class), &[], Kind::Object);
        let object = Object { origin: self.position, places: SmallVec::new(), length, home: None };
        self.state.heap.push((node, Rc::new(object)));
        node
    }

    /// A shallow copy. An object that has escaped stands for its own.
    pub(super) fn copy(&mut self, original: NodeId) -> NodeId {
        let Some((class, object)) =
            self.drafts.exact_class(original).zip(self.state.object(original).cloned())
        else {
            return self.any_of(&[original, NodeId::NULL]);
        };
        let copy = self.allocate(class, object.length);
        self.state.object_mut(copy).into_iter().for_each(|it| it.places = object.places.clone());
        copy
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
            let here = self.drafts.site;
            for &(place, value) in &object.places {
                pending.push(value);
                self.drafts.site = self.site_of_assignment(node, place, value).or(here);
                self.write(Some(node), place, value);
            }
            self.drafts.site = here;
            if let Some((owner, field)) = object.home {
                self.write(owner, Place::Field(field), node);
            }
        }
    }

    /// Lets all escape that the object holds, as a lambda that is run at some later time needs.
    pub(super) fn escape_parts(&mut self, node: NodeId) {
        let parts: Values = self.state.object(node).into_iter().flat_map(|object| object.values()).collect();
        parts.into_iter().for_each(|part| self.escape(part));
    }

    /// Lets the objects in a value escape whose methods a library may call unasked.
    pub(super) fn expose(&mut self, value: NodeId) {
        let (mut seen, mut pending) = (Values::new(), Values::from_slice(&[value]));
        while let Some(node) = pending.pop() {
            let Some(object) = self.state.object(node).filter(|_| !seen.contains(&node)) else { continue };
            seen.push(node);
            match self
                .drafts
                .exact_class(node)
                .is_some_and(|it| self.drafts.program.uses.has_implicit_calls(it))
            {
                true => self.escape(node),
                false => pending.extend(object.values()),
            }
        }
    }

    pub(super) fn note_assignment(&mut self, object: NodeId, place: Place, value: NodeId) {
        if !matches!(self.drafts.op(value), Op::Null | Op::Number | Op::Int(_))
            && self.state.object(object).is_some()
        {
            self.history.assignments.entry(object).or_default().push(Assignment {
                place,
                value,
                site: self.drafts.site,
            });
        }
    }

    /// Where a value was put into an object. One that was merged since goes by the last of its place.
    fn site_of_assignment(&self, object: NodeId, place: Place, value: NodeId) -> Option<SiteId> {
        let mut alike = (self.history.assignments.get(&object)?.iter().rev())
            .filter(|other| other.place == place || other.place.is_slot() && place.is_slot());
        alike.clone().find(|other| other.value == value).or_else(|| alike.next())?.site
    }

    /// Emits a store, unless the value cannot matter.
    pub(super) fn write(&mut self, object: Option<NodeId>, place: Place, value: NodeId) {
        let (field, declared) = match place {
            Place::Field(field) => {
                (field, self.drafts.program.classes.field(field).map(|(_, declared)| declared))
            }
            _ => (FieldId::ELEMENT, None),
        };
        let ty = declared
            .map(|declared| declared.ty)
            .or_else(|| Type::element_of(self.drafts.exact_class(object?)?));
        let is_implied = match self.drafts.op(value) {
            Op::Null => !declared.is_some_and(|declared| declared.flags.contains(Flags::FINAL)),
            Op::Int(_) => ty.is_some_and(|ty| ty != Type::Char),
            _ => self.drafts.kind(value) == Kind::Scalar && ty != Some(Type::Char),
        };
        if is_implied || ty.is_some_and(|ty| !is_tracked(ty)) {
            return;
        }
        match (place, object) {
            (Place::Key(key), Some(object)) => {
                let key = self.drafts.literal(key);
                self.drafts.emit(Op::Put, &[value, object, key], Kind::Scalar)
            }
            (_, Some(object)) => self.drafts.emit(Op::Store(field), &[value, object], Kind::Scalar),
            (_, None) => self.drafts.emit(Op::Store(field), &[value], Kind::Scalar),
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
                self.drafts.emit(Op::Phi, &distinct, self.drafts.common_kind(&distinct))
            }
        }
    }

    /// What a place of an object holds, or holds by default.
    pub(super) fn held(&mut self, object: &Object, place: Place) -> NodeId {
        if let Some(value) = object.get(place) {
            return value;
        }
        match place {
            Place::Field(field) => {
                match self.drafts.program.classes.field(field).map(|(_, declared)| declared.ty) {
                    Some(Type::Boolean | Type::Byte | Type::Char | Type::Short | Type::Int) => {
                        self.drafts.int(0)
                    }
                    Some(Type::Long | Type::Float | Type::Double) => self.drafts.number(),
                    _ => NodeId::NULL,
                }
            }
            _ => object.get(Place::Loose).map_or(NodeId::NULL, |loose| self.perhaps(&[loose])),
        }
    }

    /// TA-GetF.
    pub(super) fn load(&mut self, object: Option<NodeId>, field: FieldId, ty: Type) -> NodeId {
        if let Some(held) = object.and_then(|object| self.state.object(object)).cloned() {
            return self.held(&held, Place::Field(field));
        }
        if !is_tracked(ty) {
            return self.drafts.number();
        }
        if let Some(waiting) = self.waiting_for((object, field)) {
            return waiting;
        }
        self.make_stores(Some(field));
        let kind = self.drafts.kind_of(ty);
        match object.filter(|_| kind == Kind::Text) {
            Some(object) => self.load_text(object, field),
            None => self.drafts.emit(Op::Load(field), object.as_slice(), kind),
        }
    }

    /// TA-SetF.
    pub(super) fn store(&mut self, object: Option<NodeId>, field: FieldId, value: NodeId) {
        object.into_iter().for_each(|object| self.note_assignment(object, Place::Field(field), value));
        match object.and_then(|object| self.state.object_mut(object)) {
            Some(held) => held.set(Place::Field(field), value),
            None => {
                self.forget_field(object, field);
                self.make_stores(Some(field));
                if !self.defer_store((object, field), value) {
                    self.escape(value);
                    self.write(object, Place::Field(field), value);
                }
            }
        }
    }

    /// The text in a value as it is now. An object that has not escaped stays so.
    pub(super) fn snapshot(&mut self, value: NodeId, deep: bool) -> NodeId {
        if let Some(element) = self.recall_element(value) {
            return element;
        }
        if self.state.object(value).is_none() {
            return value;
        }
        let (mut seen, mut leaves) = (Values::new(), Values::new());
        let mut pending: Values = [value].into_iter().collect();
        while let Some(value) = pending.pop() {
            match self.state.object(value) {
                _ if seen.contains(&value) => {}
                Some(object) => {
                    seen.push(value);
                    let is_hidden = |place| matches!(place, Place::Field(f) if self.drafts.program.classes.is_application_field(f));
                    let is_number =
                        |place: Place, value| !place.is_slot() && self.drafts.kind(value) == Kind::Scalar;
                    let visible =
                        object.places.iter().filter(|&&(p, v)| (deep || !is_hidden(p)) && !is_number(p, v));
                    pending.extend(visible.map(|&(_, value)| value));
                }
                None => leaves.extend((value != NodeId::NULL).then_some(value)),
            }
        }
        match leaves[..] {
            [] => self.drafts.unknown_text(),
            [only] if self.drafts.kind(only) == Kind::Text => only,
            _ => self.drafts.emit(
                Op::Text(if deep { TextOp::DeepContents } else { TextOp::Contents }),
                &leaves,
                Kind::Text,
            ),
        }
    }
}
