//! Implements an interface as a framework's proxy for a database does.

use jarward_ir::{Class, Constant, Expr, Flags, Method, Operand, Symbol, Type};
use rustc_hash::FxHashSet;

use super::binding::holds_text;
use super::code::{self, Code};
use super::signature::Generic;
use super::{Generated, Survey};
use crate::description::Threat;
use crate::program::MethodId;

/// Gives the interface a class, in which each abstract method that the application declares returns what
/// the database holds. `delegate` may write a method's code instead.
pub(super) fn generate(
    survey: &Survey,
    interface: Symbol,
    generated: &mut Generated,
    delegate: impl Fn(&mut Code, MethodId, &[Operand]) -> Option<Operand>,
) {
    let program = survey.program;
    let owners: Vec<_> = program
        .hierarchy
        .ancestry(interface)
        .order
        .iter()
        .filter_map(|&name| program.classes.application_class(name))
        .collect();
    let mut seen = FxHashSet::default();
    let mut methods = Vec::new();
    for (id, Method { name, descriptor, flags, .. }) in
        owners.into_iter().flat_map(|owner| program.classes.methods_of(owner))
    {
        let signature = (*name, *descriptor);
        if seen.insert(signature) && flags.contains(Flags::ABSTRACT) {
            methods.push(code::method(program, signature, |code, values| {
                delegate(code, id, &values[1..])
                    .unwrap_or_else(|| answer(code, &Generic::of_method(program.classes.method(id)).1))
            }));
        }
    }
    let source_file = program.classes.declaration(interface).and_then(|declared| declared.source_file);
    let class = code::class(Symbol::new(&format!("{interface}$$Proxy")), source_file, methods);
    generated.add(Class { interfaces: [interface].into(), ..class });
}

/// What the database answers.
fn answer(code: &mut Code, ty: &Generic) -> Operand {
    let is_input = code.program.frameworks.threats.contains(&Threat::Stored) && holds_text(code.program, ty);
    match (ty.erased, is_input) {
        (Type::Void, _) => Operand::Null,
        (Type::Ref(class), true) => {
            let name = code.emit(Expr::Constant(Constant::Class(class)));
            let rows = code.model("Database.read", &[name]);
            code.cast(rows, ty.erased)
        }
        (result, _) => code.unknown(result),
    }
}
