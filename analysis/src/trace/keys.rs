//! The keys of slots, which a method such as `getProperty(key)` leaves to its callers.

use std::iter::successors;

use super::doubt::{self, Doubt};
use super::frames::{Spot, spot};
use super::search::{Hop, Search};
use crate::flow::{NodeId, Op};
use crate::program::FieldId;

/// Through how many casts, guards and merges a key is followed back to a parameter.
const MAX_VIEWS: usize = 8;

pub(super) type Awaited = Option<(u16, FieldId)>;

#[derive(Clone, Copy)]
pub(super) enum Key {
    Constant(FieldId),
    /// Text that the method is given. For a leaf, it is the method that calls the leaf.
    Parameter(u16),
    Unknown,
}

impl Search<'_> {
    pub(super) fn key(&self, (frame, node): Spot) -> Key {
        let (ty, graph) =
            (self.db.world.types.get(self.frames.value((frame, node))), self.frames.graph(frame));
        if let Some(constant) = ty.constant.filter(|_| ty.regions.is_empty()) {
            return Key::Constant(self.db.world.program.slot(constant));
        }
        let is_view = |node: NodeId| matches!(graph.node(node).op, Op::Narrow(_) | Op::Cast(_) | Op::Phi);
        let viewed = |&node: &NodeId| graph.operands(node).first().copied().filter(|_| is_view(node));
        match successors(Some(node), viewed).take(MAX_VIEWS).last().map(|node| &graph.node(node).op) {
            _ if ty.text.is_none() => Key::Unknown,
            Some(&Op::Param(index)) if self.frames.is_leaf(frame) => {
                let operand = self.operand(spot(self.frames.place((frame, node))), frame, index);
                operand.map_or(Key::Unknown, |operand| self.key(operand))
            }
            Some(&Op::Param(index)) => Key::Parameter(index),
            _ => Key::Unknown,
        }
    }

    /// The hop of a read under `key`, if that may name the slot which held the text.
    pub(super) fn under_key(&self, read: Hop, key: Key, slot: FieldId) -> Option<Hop> {
        match key {
            Key::Constant(named) => (named == slot).then_some(read),
            Key::Parameter(index) => Some(Hop { awaits: Some((index, slot)), ..read }),
            Key::Unknown => Some(read),
        }
    }

    /// The slot that a write goes to, which is any unless its key is a constant, and the price of that.
    pub(super) fn slot(&self, access: Spot, key: Option<NodeId>) -> (FieldId, Doubt) {
        match key.map_or(Key::Unknown, |key| self.key((access.0, key))) {
            Key::Constant(slot) => (slot, 0),
            Key::Parameter(_) => (FieldId::ELEMENT, doubt::KEY_OF_A_CALLER),
            Key::Unknown => (FieldId::ELEMENT, 0),
        }
    }
}
