//! The slots of arrays and containers: by position or key while an object has not escaped, and else as cells.

use jarward_ir::Type;
use smallvec::SmallVec;

use super::drafts::Kind;
use super::graph::{NodeId, Op};
use super::objects::Heap;
use super::state::{Place, Values};
use crate::budget::Bound;
use crate::program::FieldId;

impl Heap<'_, '_> {
    /// The slot that a key means, if the key is a constant.
    pub(super) fn slot_for(&self, key: NodeId) -> Option<Place> {
        match *self.drafts.op(key) {
            Op::Int(position) => Some(Place::Position(position)),
            Op::Literal(key) => Some(Place::Key(key)),
            _ => None,
        }
    }

    /// Keys that print alike share a slot. They need not be equal once any constant key is no string.
    fn may_mistake_keys(&mut self, key: NodeId) -> bool {
        self.history.has_disguised_key |= self.drafts.nodes[key.index()].is_disguised;
        self.history.has_disguised_key
    }

    /// Reads a slot of an object that has not escaped; any slot if `slot` is `None`.
    pub(super) fn read_slot(
        &mut self,
        container: NodeId,
        slot: Option<Place>,
        is_keyed: bool,
    ) -> Option<NodeId> {
        let object = self.state.object(container)?.clone();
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
        let element = self.drafts.exact_class(container).and_then(Type::element_of);
        if values.is_empty() || is_keyed || matches!(element, Some(Type::Ref(_))) {
            values.push(NodeId::NULL);
        }
        Some(self.perhaps(&values))
    }

    /// The value at a position of an array or another container.
    pub(super) fn element(&mut self, container: NodeId, position: Option<NodeId>, kind: Kind) -> NodeId {
        let slot = position.and_then(|position| self.drafts.as_int(position)).map(Place::Position);
        if let Some(checked) = (kind == Kind::Object).then(|| self.recall_element(container)).flatten() {
            return checked;
        }
        match self.read_slot(container, slot, false) {
            Some(value)
                if kind == Kind::Unit && matches!(self.drafts.kind(value), Kind::Text | Kind::Object) =>
            {
                self.drafts.emit(Op::Phi, &[value], kind)
            }
            Some(value) => value,
            None => self.drafts.emit(Op::Load(FieldId::ELEMENT), &[container], kind),
        }
    }

    /// One of the values, or the null or zero of a slot that was never written. No branch can fold on it.
    pub(super) fn perhaps(&mut self, values: &[NodeId]) -> NodeId {
        values.iter().for_each(|&value| self.escape(value));
        self.drafts.emit(Op::Phi, values, self.drafts.common_kind(values))
    }

    /// Writes one slot; with `None`, any of them may or may not be the one.
    pub(super) fn write_slot(&mut self, container: NodeId, slot: Option<Place>, value: NodeId) {
        self.forget_elements(container);
        self.note_assignment(container, slot.unwrap_or(Place::Loose), value);
        if self.state.object(container).is_some_and(|object| !Bound::Slots.allows(object.slots().count() + 1))
        {
            self.forget_slots(container);
        }
        if let Some(slot) = slot
            && let Some(object) = self.state.object_mut(container)
        {
            return object.set(slot, value);
        }
        let old: SmallVec<[_; 4]> =
            self.state.object(container).into_iter().flat_map(|object| object.slots()).collect();
        old.iter().map(|&(_, old)| old).chain([value]).for_each(|value| self.escape(value));
        if self.state.object(container).is_none() {
            return self.write(Some(container), slot.unwrap_or(Place::Loose), value);
        }
        let mut new: SmallVec<[_; 4]> = [(Place::Loose, value)].into_iter().collect();
        new.extend(old.into_iter().map(|(place, old)| (place, self.any_of(&[old, value]))));
        if let Some(object) = self.state.object_mut(container) {
            new.into_iter().for_each(|(place, value)| object.set(place, value));
        }
    }

    /// Forgets which value is in which slot.
    pub(super) fn forget_slots(&mut self, container: NodeId) {
        let values: Values = self
            .state
            .object(container)
            .into_iter()
            .flat_map(|o| o.slots())
            .map(|(_, value)| value)
            .collect();
        values.iter().for_each(|&value| self.escape(value));
        let loose = (!values.is_empty()).then(|| self.any_of(&values));
        if let Some(object) = self.state.object_mut(container) {
            object.places.retain(|(place, _)| !place.is_slot());
            object.places.extend(loose.map(|loose| (Place::Loose, loose)));
        }
    }

    /// Forgets the positions and the length, as after an insertion or a removal at an unknown position.
    pub(super) fn shuffle(&mut self, container: NodeId) {
        self.forget_slots(container);
        if let Some(object) = self.state.object_mut(container).filter(|object| object.length.is_some()) {
            object.length = None;
        }
    }

    pub(super) fn append(&mut self, container: NodeId, value: NodeId) {
        let position = self.state.object(container).and_then(|object| object.length);
        self.write_slot(container, position.map(Place::Position), value);
        if let Some(object) = self.state.object_mut(container) {
            object.length = position.and_then(|position| position.checked_add(1));
        }
    }

    pub(super) fn remove_at(&mut self, container: NodeId, position: Option<i32>) {
        let known = position.zip(self.state.object(container).and_then(|object| object.length));
        match (
            known.filter(|&(position, length)| (0..length).contains(&position)),
            self.state.object_mut(container),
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

    pub(super) fn slots_intrinsic(&mut self, name: &str, arguments: &[NodeId]) -> Option<NodeId> {
        match (name, arguments) {
            ("any", &[container]) => {
                return Some(
                    (self.recall_element(container).or_else(|| self.read_slot(container, None, false)))
                        .unwrap_or_else(|| self.drafts.emit(Op::Get, arguments, Kind::Object)),
                );
            }
            ("copy", &[original]) => return Some(self.copy(original)),
            ("surelyHas", &[container, key]) => {
                let held =
                    self.state.object(container).zip(self.slot_for(key)).and_then(|(it, slot)| it.get(slot));
                let may_be_absent = |value| {
                    self.drafts.lineage(value).any(|it| matches!(self.drafts.op(it), Op::Null | Op::Phi))
                };
                let is_there = held.is_some_and(|value| !may_be_absent(value)) && !self.may_mistake_keys(key);
                return Some(self.drafts.int(is_there.into()));
            }
            ("at", &[container, position]) => {
                return Some(self.element(container, Some(position), Kind::Object));
            }
            ("get", &[container, key]) => {
                let mut held = self.read_slot(container, self.slot_for(key), true);
                if let Some(value) = held.filter(|_| self.may_mistake_keys(key)) {
                    held = Some(self.perhaps(&[value, NodeId::NULL]));
                }
                return Some(held.unwrap_or_else(|| {
                    let key = if self.state.object(key).is_some() { NodeId::NUMBER } else { key };
                    self.drafts.emit(Op::Get, &[container, key], Kind::Object)
                }));
            }
            ("put", &[container, key, value])
                if self.state.object(container).is_none() && self.state.object(key).is_none() =>
            {
                self.escape(value);
                self.forget_elements(container);
                self.drafts.emit(Op::Put, &[value, container, key], Kind::Scalar);
            }
            ("put", &[container, key, mut value]) => {
                let slot = self.slot_for(key);
                let is_unsure = self.may_mistake_keys(key);
                let old = self.state.object(container).zip(slot).and_then(|(object, slot)| object.get(slot));
                if let Some(old) = old.filter(|_| is_unsure) {
                    value = self.any_of(&[old, value]);
                }
                self.write_slot(container, slot, value);
            }
            ("setAt", &[container, position, value]) => {
                self.write_slot(container, self.drafts.as_int(position).map(Place::Position), value);
            }
            ("append", &[container, value]) => self.append(container, value),
            ("mix", &[container, value]) => {
                self.shuffle(container);
                self.write_slot(container, None, value);
            }
            ("removeAt", &[container, position]) => self.remove_at(container, self.drafts.as_int(position)),
            ("shuffle", &[container]) => self.shuffle(container),
            ("clear", &[container]) => {
                let is_array = self.drafts.exact_class(container).is_some_and(|class| class.starts_with('['));
                if let Some(object) = self.state.object_mut(container).filter(|_| !is_array) {
                    object.places.retain(|(place, _)| !place.is_slot());
                    object.length = Some(0);
                }
            }
            _ => return None,
        }
        Some(NodeId::NULL)
    }
}
