//! Flow facts: all that can be known of a method without a context.
//!
//! A partial evaluator walks the body once in reverse postorder. It propagates constants, drops dead
//! branches, inlines mockups and small methods, keeps objects as plain values until they escape (partial
//! escape analysis, Stadler et al., CGO 2014) and turns branch conditions into narrowings. What is left
//! is a sparse [`Graph`]. Loops are walked on the guess that they change no object; a wrong guess is
//! noted and the walk starts again.

mod branches;
mod builder;
mod builtins;
mod calls;
mod control;
mod deciding;
mod drafts;
mod each;
mod enums;
mod exceptions;
mod fold;
mod format;
mod frame;
mod graph;
mod homes;
mod intrinsics;
mod loops;
mod merge;
mod narrowing;
mod objects;
mod operators;
mod print;
mod prune;
mod recall;
mod shape;
mod slots;
mod state;
mod statements;
mod tails;
#[cfg(test)]
mod tests;
mod verify;

use std::sync::Arc;

use self::builder::{Builder, Guesses};
pub(crate) use self::builtins::{position, tracked_position};
pub(crate) use self::deciding::deciding_parameters;
pub(crate) use self::exceptions::Exception;
pub(crate) use self::format::{Piece, Syntax};
pub(crate) use self::graph::*;
pub(crate) use self::shape::Shape;
use crate::budget::Bound;
use crate::db::{Db, Routine};
use crate::unit::Unit;

/// A query, so that every instance of a method has the same graph until a class that it read changes.
#[salsa::tracked]
pub(crate) fn flow_facts(db: &dyn Db, routine: Routine) -> Arc<Graph> {
    db.count_query();
    let unit = routine.unit(db);
    let shape = match *unit {
        Unit::Method(method) | Unit::Specialised(method, _) => db.body(method).cloned().map(Shape::new),
        Unit::Harness(_, index) => Some(Shape::new(db.harness(index).clone())),
        Unit::Dispatch(_) | Unit::Callbacks { .. } | Unit::Stub(..) => None,
    };
    let mut guesses = Guesses::default();
    for walk in 1.. {
        let mut builder = Builder::new(db, guesses);
        builder.build(unit, shape.as_ref());
        if !builder.guessed_wrong {
            let graph = builder.drafts.finish();
            if cfg!(any(test, feature = "verify-graphs")) {
                let (fault, program) = (graph.fault(), db.program());
                assert_eq!(fault, None, "in {}:\n{}", unit.name(program), graph.display(program));
            }
            return Arc::new(graph);
        }
        guesses = builder.guesses;
        guesses.all_escape = !Bound::Walks.allows(walk + 1);
    }
    unreachable!("a walk on which everything escapes makes no guess")
}
