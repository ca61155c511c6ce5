//! Turns the drafts of a walk into a compact graph, without the nodes that nothing needs.

use super::drafts::{Drafts, Kind};
use super::graph::{Graph, Narrowing, Node, NodeId, Op, StepId, TextOp};
use super::state::Fact;
use crate::budget::Bound;

impl Drafts<'_> {
    pub(super) fn finish(mut self) -> Graph {
        self.bypass_needless_nodes();
        let returned_parameter = self.take_returned_parameter();
        let is_needed = self.needed_nodes();
        let mut renumbered = Vec::with_capacity(self.nodes.len());
        let mut count = 0;
        for &is_needed in &is_needed {
            renumbered.push(NodeId(count));
            count += u32::from(is_needed);
        }

        let compared = self.assumed.iter().flat_map(|&Fact(_, left, right)| [left, right]);
        let tested = compared.flat_map(|value| self.lineage(value)).filter(|value| is_needed[value.index()]);
        let tested: Vec<_> = tested.map(|value| renumbered[value.index()]).collect();
        let (mut nodes, mut operands) = (Vec::with_capacity(count as usize), Vec::new());
        for (mut draft, _) in self.nodes.into_iter().zip(is_needed).filter(|(_, is_needed)| *is_needed) {
            let handlers = match &mut draft.op {
                Op::Call(call) => &mut call.handlers[..],
                Op::Throw(throw) => &mut throw.handlers[..],
                _ => &mut [],
            };
            handlers.iter_mut().for_each(|handler| *handler = renumbered[handler.index()]);
            nodes.push(Node::new(draft.op, operands.len() as u32, draft.site));
            operands.extend(draft.operands.iter().map(|operand| renumbered[operand.index()]));
        }
        operands.iter().for_each(|operand: &NodeId| nodes[operand.index()].is_used = true);
        tested.iter().for_each(|value| nodes[value.index()].is_tested = true);
        self.edges.sort_unstable();
        self.edges.dedup();
        self.initialises.sort_unstable();
        self.initialises.dedup();
        self.remarks.sort_unstable();
        self.remarks.dedup();
        self.inlined.sort_unstable();
        self.inlined.dedup();
        let steps: Box<[_]> =
            self.steps.iter().map(|node| node.map(|node| renumbered[node.index()])).collect();
        let as_catch = |(step, node): (usize, &Option<NodeId>)| {
            node.filter(|node| matches!(nodes[node.index()].op, Op::Catch(_)))
                .map(|node| (node, StepId::new(step)))
        };
        Graph {
            catches: steps.iter().enumerate().filter_map(as_catch).collect(),
            nodes: nodes.into(),
            operands: operands.into(),
            sites: self.sites.into(),
            steps,
            edges: self.edges.into(),
            initialises: self.initialises.into(),
            inlined: self.inlined.into(),
            remarks: self.remarks.into(),
            deferred: self.deferred.into(),
            returned_parameter,
        }
    }

    /// Reroutes the uses of numbers that never meet a unit, and of phis that only undo a narrowing.
    fn bypass_needless_nodes(&mut self) {
        let only_passes_on =
            |op: &Op| matches!(op, Op::Phi | Op::Text(TextOp::Arithmetic) | Op::Narrow(Narrowing::Unit(..)));
        let mut is_tagged: Vec<_> = self
            .nodes
            .iter()
            .map(|node| node.kind != Kind::Scalar && !(node.kind == Kind::Unit && only_passes_on(&node.op)))
            .collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, node) in self.nodes.iter().enumerate() {
                let is_character =
                    |operand: NodeId| node.op == Op::Phi && matches!(self.op(operand), Op::Int(9..=126));
                if node.kind == Kind::Unit
                    && !is_tagged[index]
                    && node.operands.iter().any(|&o| is_tagged[o.index()] || is_character(o))
                {
                    (is_tagged[index], changed) = (true, true);
                }
            }
        }
        let mut stand_ins: Vec<NodeId> = Vec::with_capacity(self.nodes.len());
        for (index, node) in self.nodes.iter().enumerate() {
            let undone = node.parent.filter(|parent| node.op == Op::Phi && node.operands.contains(parent));
            stand_ins.push(match undone {
                _ if !is_tagged[index] && !matches!(node.op, Op::Int(9..=126)) => NodeId::NUMBER,
                Some(parent) => stand_ins[parent.index()],
                None => NodeId::new(index),
            });
        }
        let operands = self.nodes.iter_mut().flat_map(|node| &mut node.operands);
        operands.for_each(|operand| *operand = stand_ins[operand.index()]);
    }

    fn take_returned_parameter(&mut self) -> Option<u16> {
        let mut pending: Vec<_> =
            self.nodes.iter().filter(|node| node.op == Op::Return).map(|node| node.operands[0]).collect();
        let (mut seen, mut parameter) = (Vec::new(), None);
        while let Some(value) = pending.pop() {
            match *self.op(value) {
                _ if seen.contains(&value) => {}
                Op::Phi if Bound::SearchedNodes.allows(seen.len() + 1) => {
                    pending.extend(&self.nodes[value.index()].operands);
                }
                Op::Param(index) if self.kind(value) == Kind::Object && parameter.is_none() => {
                    parameter = Some(index);
                }
                _ => return None,
            }
            seen.push(value);
        }
        for node in self.nodes.iter_mut().filter(|node| node.op == Op::Return && parameter.is_some()) {
            node.operands.clear();
        }
        parameter
    }

    /// The steps, the stores into objects that something can read, and what those use.
    fn needed_nodes(&self) -> Vec<bool> {
        let mut is_needed = vec![false; self.nodes.len()];
        let mut pending: Vec<_> =
            [NodeId::NULL, NodeId::NUMBER].into_iter().chain(self.steps.iter().flatten().copied()).collect();
        pending
            .extend((0..self.nodes.len()).map(NodeId::new).filter(|&it| matches!(self.op(it), Op::Track(_))));
        let mut initialising = Vec::new();
        for (index, node) in
            self.nodes.iter().enumerate().filter(|(_, node)| matches!(node.op, Op::Store(_) | Op::Put))
        {
            match node.operands.get(1) {
                Some(&object)
                    if self
                        .exact_class(object)
                        .is_some_and(|class| !self.program.uses.has_implicit_calls(class)) =>
                {
                    initialising.push((object, NodeId::new(index)));
                }
                _ => pending.push(NodeId::new(index)),
            }
        }
        initialising.sort_unstable();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_needed[node.index()], true) {
                pending.extend(&self.nodes[node.index()].operands);
                let stores = &initialising[initialising.partition_point(|&(object, _)| object < node)..];
                pending.extend(
                    stores.iter().take_while(|&&(object, _)| object == node).map(|&(_, store)| store),
                );
            }
        }
        is_needed
    }
}
