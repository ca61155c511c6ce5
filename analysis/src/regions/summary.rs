//! What the whole-program stages need to know of one method, whatever its context.

use std::sync::Arc;

use jarward_ir::{Type, sym};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::heritage::Heritage;
use crate::budget::Bound;
use crate::db::{Db, Routine};
use crate::flow::{Dispatch, Graph, Narrowing, NodeId, Op, TextOp, flow_facts};
use crate::intern::id;
use crate::lists::Lists;
use crate::program::{MethodId, Program, constructor, throwable};

id!(UnitId);
id!(
    /// A unit in a context.
    InstanceId
);

/// A node of an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Place {
    pub(crate) instance: InstanceId,
    pub(crate) node: NodeId,
}

impl Place {
    /// Another node of the same instance.
    pub(crate) fn with(self, node: NodeId) -> Self {
        Self { node, ..self }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Summary {
    pub(crate) graph: Arc<Graph>,
    /// The node of each parameter that is used.
    parameters: Box<[Option<NodeId>]>,
    /// For each node, the rules that look at its regions: their nodes, and which operand of them it is.
    pub(super) watchers: Lists<(NodeId, u32)>,
    /// For each node, the nodes that its objects come from by way of phis, casts and guards.
    origins: Lists<NodeId>,
    /// The values that it returns.
    pub(crate) returned: Box<[NodeId]>,
    pub(crate) calls: Box<[NodeId]>,
    pub(crate) events: Box<[NodeId]>,
    pub(crate) tracks: Box<[NodeId]>,
    pub(crate) stores: Box<[NodeId]>,
    pub(crate) throws: Box<[NodeId]>,
    /// Whether it does nothing, and gives at most unknown text.
    pub(super) is_inert: bool,
    pub(super) wants_context: bool,
    /// Whether it is a `toString` that calls those of its object's parts, whichever classes they have.
    pub(super) spells_parts: bool,
    /// Whether it makes a virtual call on its first parameter, and is small enough to analyse for each class.
    pub(super) dispatches_on_receiver: bool,
    pub(super) heritage: Option<Heritage>,
}

/// A query, because all instances of a method and all later stages share it.
#[salsa::tracked]
pub(crate) fn summarise(db: &dyn Db, routine: Routine) -> Arc<Summary> {
    let graph = flow_facts(db, routine);
    let with = |wanted: fn(&Op) -> bool| graph.node_ids().filter(move |&node| wanted(&graph.node(node).op));
    let mut parameters = Vec::new();
    let mut origins = Lists::default();
    for node in graph.node_ids() {
        if let Op::Param(index) = graph.node(node).op {
            parameters.resize(parameters.len().max(usize::from(index) + 1), None);
            parameters[usize::from(index)] = Some(node);
        }
        origins.push(origins_of(graph, node));
    }
    let watched = (0..graph.nodes.len()).map(NodeId::new).flat_map(|node| {
        let operands = (0..).zip(graph.operands(node));
        let operands = operands.filter(move |&(position, _)| watches(&graph.node(node).op, position));
        operands.map(move |(position, operand)| (operand.index(), (node, position)))
    });
    let is_receiver =
        |node: NodeId| origins.get(node.index()).iter().any(|&o| graph.node(o).op == Op::Param(0));
    let is_loaded =
        |node: NodeId| origins.get(node.index()).iter().any(|&o| matches!(graph.node(o).op, Op::Load(_)));
    let is_virtual = |op: &Op| matches!(op, Op::Call(call) if call.dispatch == Dispatch::Virtual);
    let is_inert =
        |op: &Op| matches!(op, Op::Null | Op::Return | Op::Phi | Op::Int(_)) || op.is_unknown_text();
    let returned: Box<[_]> =
        with(|op| *op == Op::Return).flat_map(|node| graph.operands(node)).copied().collect();
    let method = routine.unit(db).method();
    Arc::new(Summary {
        watchers: Lists::grouped(graph.nodes.len(), watched),
        calls: with(|op| matches!(op, Op::Call(_))).collect(),
        events: with(|op| matches!(op, Op::Event(_))).collect(),
        tracks: with(|op| matches!(op, Op::Track(_))).collect(),
        stores: with(|op| matches!(op, Op::Store(_) | Op::Put)).collect(),
        throws: with(|op| matches!(op, Op::Throw(_))).collect(),
        is_inert: graph.nodes.iter().all(|node| is_inert(&node.op)),
        wants_context: method.is_some_and(|method| wants_context(db.program(), method, graph, &origins)),
        spells_parts: method
            .is_some_and(|method| db.program().classes.method(method).name == sym!("toString"))
            && with(|op| *op == Op::Text(TextOp::Stringify)).any(|node| is_loaded(graph.operands(node)[0])),
        heritage: method.and_then(|method| Heritage::of(db.program(), method, graph)),
        returned,
        dispatches_on_receiver: Bound::SplitNodes.allows(graph.nodes.len())
            && with(is_virtual).any(|call| is_receiver(graph.operands(call)[0])),
        parameters: parameters.into(),
        origins,
        graph: graph.clone(),
    })
}

/// Whether calls of a method would mix their objects or their constants if they shared an instance. Text alone
/// is no reason, since the later stages tell that apart by themselves.
fn wants_context(program: &Program, method: MethodId, graph: &Graph, origins: &Lists<NodeId>) -> bool {
    let is_object = |ty: Type| {
        ty.class().is_some_and(|it| {
            !program.hierarchy.is_text_class(it) && !program.hierarchy.is_subtype(it, throwable())
        })
    };
    let (declared, types) =
        (program.classes.method(method), Vec::from_iter(program.classes.parameter_types(method)));
    let first = usize::from(!declared.is_static());
    let parameters = |node: &NodeId| {
        origins.get(node.index()).iter().filter_map(|&origin| match graph.node(origin).op {
            Op::Param(position) if usize::from(position) >= first => {
                types.get(usize::from(position)).copied()
            }
            _ => None,
        })
    };
    let is_constructor = declared.name == constructor();
    let mixes = |node: NodeId| {
        let passed = || graph.operands(node).iter().flat_map(parameters);
        match &graph.node(node).op {
            Op::New(class) => is_constructor && is_object(Type::Ref(*class)),
            Op::Store(_) => graph.operands(node).iter().take(1).flat_map(parameters).any(is_object),
            Op::Call(call) if program.classes.is_application(call.method.class) => {
                call.method.name == constructor() || passed().any(is_object) && types.len() > 1
            }
            // A parameter may be a key, a name or a pattern.
            Op::Call(call) => {
                passed().next().is_some()
                    && !call.method.descriptor.parameters().is_empty()
                    && call.dispatches()
                    || matches!(call.dispatch, Dispatch::Reflect(_))
            }
            Op::Get | Op::Put | Op::Retag(_) | Op::Text(TextOp::Format(_) | TextOp::Property) => {
                passed().next().is_some()
            }
            Op::Narrow(_) | Op::Text(TextOp::Replace | TextOp::ReplacePattern) => {
                graph.operands(node).iter().skip(1).flat_map(parameters).next().is_some()
            }
            _ => false,
        }
    };
    is_object(declared.descriptor.result()) && graph.returned_parameter.is_none()
        || graph.node_ids().any(mixes)
}

/// Whether the rule of a node depends on which regions an operand has, beyond handing them on.
pub(super) fn watches(op: &Op, position: u32) -> bool {
    match op {
        Op::Store(_) | Op::Put => position > 0,
        Op::Load(_) | Op::Get | Op::Concat | Op::Call(_) | Op::Throw(_) => true,
        Op::Narrow(narrowing) => *narrowing == Narrowing::Identical,
        Op::Retag(_) => position == 0,
        Op::Text(op) => matches!(
            op,
            TextOp::Contents
                | TextOp::Replace
                | TextOp::ReplacePattern
                | TextOp::Property
                | TextOp::ClassOf
                | TextOp::Stringify
        ),
        _ => false,
    }
}

fn origins_of(graph: &Graph, node: NodeId) -> SmallVec<[NodeId; 4]> {
    let (mut origins, mut seen) = (SmallVec::new(), SmallVec::<[NodeId; 8]>::from_slice(&[node]));
    let mut next = 0;
    while let Some(&value) = seen.get(next) {
        next += 1;
        let passed = match graph.node(value).op {
            _ if !Bound::SearchedNodes.allows(next) => return SmallVec::from_slice(&[node]),
            Op::Null | Op::Narrow(Narrowing::IsNull) => &[],
            Op::Phi => graph.operands(value),
            Op::Cast(_) | Op::Narrow(_) | Op::Confirm(_) | Op::Retag(_) => &graph.operands(value)[..1],
            _ => {
                origins.push(value);
                &[]
            }
        };
        for operand in passed {
            if !seen.contains(operand) {
                seen.push(*operand);
            }
        }
    }
    origins
}

impl Summary {
    /// Whether its context depends on the region of its receiver.
    pub(super) fn minds_receiver(&self) -> bool {
        self.dispatches_on_receiver || self.heritage.is_some()
    }

    pub(crate) fn parameter(&self, index: usize) -> Option<NodeId> {
        *self.parameters.get(index)?
    }

    pub(super) fn parameters(&self) -> impl Iterator<Item = (usize, NodeId)> {
        self.parameters.iter().enumerate().filter_map(|(index, node)| Some((index, (*node)?)))
    }

    pub(crate) fn origins(&self, node: NodeId) -> &[NodeId] {
        self.origins.get(node.index())
    }
}
