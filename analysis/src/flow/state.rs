//! What holds at one point of the walk: the registers, the objects that have not escaped, and known facts.

use std::rc::Rc;

use jarward_ir::{Comparison, Symbol};
use smallvec::SmallVec;

use super::graph::{NodeId, StepId};
use crate::program::FieldId;

pub(super) type Values = SmallVec<[NodeId; 4]>;

/// The field that an object is to be stored in once it escapes, and the object that has the field.
pub(super) type Home = (Option<NodeId>, FieldId);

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
    /// Where it was created; see `Builder::position`.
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

/// Something of an object that code may read twice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aspect {
    FinalField(FieldId),
    Field(FieldId),
    /// A source with this name, and this constant argument.
    Getter(Symbol, Option<Symbol>),
    /// Each of its elements.
    Elements,
    /// The element that a loop over all of them is at.
    Current,
}

/// What an aspect of an object is known to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Read {
    pub(super) object: NodeId,
    pub(super) aspect: Aspect,
    pub(super) value: NodeId,
}

/// A comparison that is known to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Fact(pub(super) Comparison, pub(super) NodeId, pub(super) NodeId);

pub(super) type Facts = SmallVec<[Fact; 2]>;

/// What holds at one point of the walk.
#[derive(Clone)]
pub(super) struct State {
    /// The registers of all frames, outermost first. A dead one is null.
    pub(super) registers: Vec<NodeId>,
    /// The objects that have not escaped, by their [`Op::New`] nodes in ascending order.
    pub(super) heap: SmallVec<[(NodeId, Rc<Object>); 2]>,
    pub(super) facts: Facts,
    /// The last few reads of text, so that a guard on one read holds of the next.
    pub(super) reads: SmallVec<[Read; 2]>,
    pub(super) step: StepId,
}

impl Default for State {
    fn default() -> Self {
        let (heap, facts, reads) = Default::default();
        Self { registers: Vec::new(), heap, facts, reads, step: StepId::ENTRY }
    }
}

impl State {
    /// The object, if it has not escaped.
    pub(super) fn object(&self, node: NodeId) -> Option<&Rc<Object>> {
        self.heap.iter().find(|(other, _)| *other == node).map(|(_, object)| object)
    }

    pub(super) fn object_mut(&mut self, node: NodeId) -> Option<&mut Object> {
        self.heap.iter_mut().find(|(other, _)| *other == node).map(|(_, object)| Rc::make_mut(object))
    }

    pub(super) fn read(&self, object: NodeId, aspect: Aspect) -> Option<NodeId> {
        self.reads.iter().find(|read| (read.object, read.aspect) == (object, aspect)).map(|read| read.value)
    }

    /// Puts `new` wherever the state holds `old`.
    pub(super) fn replace(&mut self, old: NodeId, new: NodeId) {
        let read = self.reads.iter_mut().map(|read| &mut read.value);
        self.registers.iter_mut().chain(read).filter(|value| **value == old).for_each(|value| *value = new);
        for (_, object) in &mut self.heap {
            if object.values().any(|value| value == old) {
                Rc::make_mut(object)
                    .values_mut()
                    .filter(|value| **value == old)
                    .for_each(|value| *value = new);
            }
        }
    }

    /// The distinct values in the state that `wanted` picks.
    pub(super) fn held_values(&self, wanted: impl Fn(NodeId) -> bool) -> Values {
        let in_objects = self.heap.iter().flat_map(|(_, object)| object.values());
        let elsewhere = in_objects.chain(self.reads.iter().map(|read| read.value));
        let mut held: Values =
            self.registers.iter().copied().chain(elsewhere).filter(|&v| wanted(v)).collect();
        held.sort_unstable();
        held.dedup();
        held
    }

    /// Forgets the objects that no register and no waiting store leads to.
    pub(super) fn collect_garbage(&mut self) {
        if self.heap.is_empty() {
            return;
        }
        let mut is_live: SmallVec<[bool; 16]> = self.heap.iter().map(|_| false).collect();
        let index_of = |value: NodeId| self.heap.binary_search_by_key(&value, |&(node, _)| node).ok();
        let mut pending: SmallVec<[usize; 8]> = self.registers.iter().copied().filter_map(index_of).collect();
        pending.extend((0..self.heap.len()).filter(|&index| self.heap[index].1.home.is_some()));
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_live[index], true) {
                pending.extend(self.heap[index].1.values().filter_map(index_of));
            }
        }
        let mut is_live = is_live.into_iter();
        self.heap.retain(|_| is_live.next() == Some(true));
    }
}
