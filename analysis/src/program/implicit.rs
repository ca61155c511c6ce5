//! The methods that collections call on their elements unasked: `equals`, `hashCode` and `compareTo`.
//!
//! Mockups leave those calls out, since nearly all such methods only compare. The others are roots.

use jarward_ir::{Call, Expr, Method, Type};

use super::MethodId;
use super::resolve::{Resolver, Target};

fn is_implicit(name: &str, parameters: usize) -> bool {
    matches!((name, parameters), ("equals" | "compareTo", 1) | ("hashCode", 0))
}

/// Those of the application that do more than read fields and compare.
pub(super) fn implicit_methods(resolver: &Resolver) -> impl Iterator<Item = MethodId> {
    resolver.classes.application_methods().filter(|&id| {
        let method = resolver.classes.method(id);
        is_implicit(&method.name, method.descriptor.parameters().len())
            && !method.is_static()
            && !only_reads(method, |call| only_compares(resolver, call))
    })
}

fn only_reads(method: &Method, is_harmless: impl Fn(&Call) -> bool) -> bool {
    let mut statements = method.body.iter().flat_map(|body| &body.blocks).flat_map(|block| &block.stmts);
    statements.all(|statement| match &statement.expr {
        Expr::StoreField { field, .. } => !matches!(field.ty, Type::Ref(_) | Type::Char),
        Expr::Call(call) => is_harmless(call),
        _ => true,
    })
}

fn only_compares(resolver: &Resolver, &Call { method, .. }: &Call) -> bool {
    let is_getter = |target| match target {
        Target::Code(code) => only_reads(resolver.classes.method(code), |_| false),
        Target::Library(_) => false,
    };
    match resolver.classes.is_application(method.class) {
        _ if resolver
            .builtins
            .rules(method)
            .is_some_and(|rules| rules.iter().any(|&it| resolver.builtins.builtin(it).has_events())) =>
        {
            false
        }
        _ if is_implicit(&method.name, method.descriptor.parameters().len()) => true,
        true => {
            let overriding = resolver.resolve_below(method.class, method);
            !overriding.is_empty() && overriding.iter().all(|&(target, _)| is_getter(target))
        }
        false => {
            resolver.hierarchy.is_text_class(method.class)
                || matches!(
                    method.class.as_str(),
                    "java/lang/Object" | "java/util/Objects" | "java/util/Arrays"
                )
        }
    }
}
