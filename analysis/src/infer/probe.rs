//! Asks the rules of a solved key what the tables do not record, for explanations.

use std::sync::Arc;

use smallvec::SmallVec;

use super::builtins::Verdicts;
use super::summary::Evaluation;
use super::types::Ty;
use crate::flow::{BuiltinSite, Graph, NodeId, Op};
use crate::program::{MethodId, Rest};

/// A callee that has no entry in the method table.
pub(crate) enum InPlace {
    /// A method that only moves values, with the types of its nodes at this call.
    Leaf(MethodId, Arc<Graph>, Arc<[Ty]>),
    Library(Rest),
}

impl Evaluation<'_> {
    /// Evaluates one node again, for the sake of what it reads.
    pub(crate) fn replay(&mut self, node: NodeId) {
        (self.node, self.skips_plain_objects) = (node, true);
        let operands = self.operand_types(node);
        match &self.graph().node(node).op {
            Op::Event(site) => drop(self.event(site, &operands)),
            Op::Throw(_) => drop(self.notable_exceptions(operands[0])),
            op => drop(self.transfer(op, &operands, &self.tables.methods.key(self.id).arguments)),
        }
    }

    pub(crate) fn callees_in_place(mut self, call: NodeId) -> Vec<InPlace> {
        (self.trace, self.in_place) = (None, Some(Vec::new()));
        self.replay(call);
        self.in_place.unwrap_or_default()
    }

    /// The type of an operation on text, if its operands had these types.
    pub(crate) fn suppose(mut self, op: &Op, operands: &[Ty]) -> Ty {
        self.trace = None;
        self.transfer(op, operands, &[])
    }

    /// What an event would check and emit, if its operands had these types.
    pub(crate) fn suppose_event(mut self, site: &BuiltinSite, operands: &[Ty]) -> SmallVec<[Verdicts; 2]> {
        self.trace = None;
        self.event(site, operands)
    }
}
