//! Checks what the later stages take for granted of flow facts. Debug builds do so for every graph.

use std::ops::RangeInclusive;

use super::graph::{Graph, Narrowing, NodeId, Op, StepId, TextOp};

impl Graph {
    /// The first invariant that the graph breaks, if it breaks any.
    pub(crate) fn fault(&self) -> Option<String> {
        let is_step = |step: StepId| step.index() < self.steps.len();
        let stepping = self.node_ids().filter(|&node| is_a_step(&self.node(node).op));
        let mut stepped: Vec<_> = self.steps.iter().flatten().copied().collect();
        stepped.sort_unstable();
        let is_catch_step =
            |&(node, step): &(NodeId, StepId)| self.steps.get(step.index()) == Some(&Some(node));
        let invariants = [
            (
                self.nodes.iter().take(2).map(|node| &node.op).eq(&[Op::Null, Op::Number]),
                "null and the number come first",
            ),
            (self.steps.first() == Some(&None), "the first step is the entry"),
            (
                stepping.eq(stepped),
                "each call, event, throw, catch and return is one step, and nothing else is",
            ),
            (self.edges.is_sorted(), "the edges are sorted"),
            (self.edges.iter().all(|&(from, to)| is_step(from) && is_step(to)), "each edge joins two steps"),
            (
                self.catches.is_sorted() && self.catches.iter().all(is_catch_step),
                "the catches are sorted, with their steps",
            ),
            (
                self.sites.iter().enumerate().all(|(at, site)| site.caller.is_none_or(|it| it.index() < at)),
                "a caller's site comes first",
            ),
        ];
        let broken =
            invariants.into_iter().find(|&(holds, _)| !holds).map(|(_, invariant)| invariant.to_owned());
        broken.or_else(|| {
            self.node_ids().find_map(|node| Some(format!("at n{}: {}", node.0, self.fault_at(node)?)))
        })
    }

    fn fault_at(&self, id: NodeId) -> Option<&'static str> {
        let (node, operands) = (self.node(id), self.operands(id));
        let end = if node.op == Op::Phi { self.nodes.len() } else { id.index() };
        let is_used = |operand: &NodeId| self.nodes.get(operand.index()).is_some_and(|node| node.is_used);
        let is_catch = |handler: &NodeId| self.catches.iter().any(|(catch, _)| catch == handler);
        let invariants = [
            (arity(&node.op).contains(&operands.len()), "the number of operands fits the operation"),
            (operands.iter().all(|operand| operand.index() < end), "only a phi has operands that come later"),
            (operands.iter().all(is_used), "an operand is marked as used"),
            (node.op.handlers().iter().all(is_catch), "a handler is a catch"),
            (node.site().is_none_or(|site| site.index() < self.sites.len()), "a site is listed"),
        ];
        invariants.into_iter().find(|&(holds, _)| !holds).map(|(_, invariant)| invariant)
    }
}

fn is_a_step(op: &Op) -> bool {
    matches!(op, Op::Call(_) | Op::Event(_) | Op::Throw(_) | Op::Catch(_) | Op::Return)
}

fn arity(op: &Op) -> RangeInclusive<usize> {
    match op {
        Op::Param(_) | Op::Null | Op::Int(_) | Op::Long(_) | Op::Number | Op::Literal(_) => 0..=0,
        Op::New(_) | Op::Catch(_) => 0..=0,
        Op::Load(_) | Op::Return => 0..=1,
        Op::Cast(_) | Op::Throw(_) => 1..=1,
        Op::Store(_) | Op::Get => 1..=2,
        Op::Text(TextOp::Stringify | TextOp::Format(_) | TextOp::Property) => 2..=2,
        Op::Put | Op::Narrow(Narrowing::Member) | Op::Text(TextOp::Replace | TextOp::ReplacePattern) => 3..=3,
        Op::Call(call) => call.first_argument()..=usize::MAX,
        Op::Phi | Op::Narrow(_) | Op::Retag(_) | Op::Confirm(_) => 1..=usize::MAX,
        Op::Concat | Op::Unknown(_) | Op::Text(_) | Op::Test(_) | Op::Event(_) | Op::Track(_) => {
            0..=usize::MAX
        }
    }
}
