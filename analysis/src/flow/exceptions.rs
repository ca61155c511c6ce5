//! Which handlers an exception enters. Every stage asks here.

use jarward_ir::Symbol;
use smallvec::SmallVec;

use super::graph::{Graph, NodeId, Op};
use crate::program::{Program, throwable};

/// What is known of the class of an exception.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Exception {
    Exactly(Symbol),
    AtOrBelow(Symbol),
}

/// Where an exception goes.
pub(crate) struct Route<H> {
    /// The handlers that may catch it, innermost first.
    pub(crate) handlers: SmallVec<[H; 4]>,
    /// Whether it may pass them all.
    pub(crate) escapes: bool,
}

impl Exception {
    pub(crate) fn any() -> Self {
        Self::AtOrBelow(throwable())
    }

    /// Offers the exception to handlers, each with the class that it catches, in the JVM's order.
    pub(crate) fn route<H>(self, program: &Program, handlers: impl Iterator<Item = (H, Symbol)>) -> Route<H> {
        let (Self::Exactly(class) | Self::AtOrBelow(class)) = self;
        let mut route = Route { handlers: SmallVec::new(), escapes: true };
        for (handler, caught) in handlers {
            route.escapes = caught != throwable() && !program.hierarchy.is_subtype(class, caught);
            let may_catch = || match self {
                Self::Exactly(_) => program.hierarchy.may_be(class, caught),
                Self::AtOrBelow(_) => class == throwable() || program.hierarchy.may_overlap(class, caught),
            };
            if !route.escapes || may_catch() {
                route.handlers.push(handler);
            }
            if !route.escapes {
                break;
            }
        }
        route
    }
}

impl Graph {
    /// The catch nodes that an exception enters if it is raised at a call or a throw.
    pub(crate) fn route(&self, program: &Program, node: NodeId, exception: Exception) -> Route<NodeId> {
        exception.route(program, self.caught_classes(node))
    }

    /// The catch nodes that cover a call or a throw, each with its class.
    pub(crate) fn caught_classes(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Symbol)> {
        self.node(node).op.handlers().iter().filter_map(|&handler| match self.node(handler).op {
            Op::Catch(class) => Some((handler, class)),
            _ => None,
        })
    }
}
