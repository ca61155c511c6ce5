//! Which exceptions can leave a method that does not declare them, and which come back from a callback.

use jarward_ir::{Expr, MethodRef, Symbol, Terminator, sym};

use super::code::thrown_class;
use crate::flow::{Exception, Op};
use crate::program::{MethodId, Program, Rest, constructor, throwable};
use crate::regions::{Edge, EdgeKind, Note, Regions};
use crate::unit::Unit;

/// Whether the exception that ends a method comes out of a call that runs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Echo {
    Never,
    /// Only if a library with no model calls it then and there, and lets the exception pass.
    Guessed,
    Sure,
}

/// No exception comes back from another thread, and `toString` is not meant to throw.
pub(super) fn echo_along(regions: &Regions, edge: &Edge) -> Echo {
    match (regions.op(edge.call), &regions.unit(edge.callee).unit) {
        _ if edge.kind == EdgeKind::Spawn => Echo::Never,
        (Op::Call(call), _) if call.method.name == sym!("toString") => Echo::Never,
        (_, Unit::Callbacks { are_guessed: true, .. }) => Echo::Guessed,
        _ if edge.kind == EdgeKind::Callback
            && regions.notes(edge.call).any(|it| it == Note::Library(Rest::Unmodelled)) =>
        {
            Echo::Guessed
        }
        _ => Echo::Sure,
    }
}

/// Whether a library's constructor can only keep a callback for later, since it cannot throw what that declares.
pub(super) fn is_kept_for_later(program: &Program, call: MethodRef, callback: MethodId) -> bool {
    call.name == constructor()
        && !program.classes.is_application(call.class)
        && program.classes.owner(callback).lambda_host.is_none()
        && !program.classes.method(callback).throws.is_empty()
        && program.resolver.find_declaration(call, |it| it.throws.is_empty()) == Some(true)
}

/// Whether a method throws a new exception that it neither catches nor declares.
pub(super) fn throws_unasked(program: &Program, method: MethodId) -> bool {
    let declared = program.classes.method(method);
    declared.body.iter().flat_map(|body| &body.blocks).any(|block| {
        let is_unasked = |class: Symbol| {
            let handlers =
                block.handlers.iter().filter_map(|it| Some(((), it.class.filter(|&it| it != throwable())?)));
            Exception::Exactly(class).route(program, handlers).escapes
                && !declared.throws.iter().any(|&it| program.hierarchy.is_subtype(class, it))
                && !program.hierarchy.is_subtype(class, sym!("java/lang/AssertionError"))
        };
        matches!(block.terminator, Terminator::Throw(_)) && thrown_class(block).is_some_and(is_unasked)
    })
}

/// Whether a method throws nothing itself, and catches the unchecked exceptions of all its calls.
pub(super) fn swallows(program: &Program, method: MethodId) -> bool {
    program.classes.method(method).body.iter().flat_map(|body| &body.blocks).all(|block| {
        let handlers = block.handlers.iter().map(|it| ((), it.class.unwrap_or_else(throwable)));
        let unchecked = Exception::AtOrBelow(sym!("java/lang/RuntimeException"));
        let has_call = block.stmts.iter().any(|stmt| matches!(stmt.expr, Expr::Call(_)));
        !(matches!(block.terminator, Terminator::Throw(_))
            || has_call && unchecked.route(program, handlers).escapes)
    })
}

/// What the JVM calls unasked is not meant to throw.
pub(super) fn is_meant_to_throw(program: &Program, method: MethodId) -> bool {
    !matches!(program.classes.method(method).name.as_str(), "<clinit>" | "toString")
}
