//! Implements an interface as a framework's proxy for a database does.

use jarward_ir::{Class, Flags, Method, Operand, Symbol, Type};
use rustc_hash::FxHashSet;

use super::code::{self, Code};
use super::{Generated, Survey};
use crate::program::{MethodId, object};

/// Gives the interface a class, in which each abstract method that the application declares returns what
/// the database holds, which is no input. `delegate` may write a method's code instead.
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
                delegate(code, id, &values[1..]).unwrap_or_else(|| match descriptor.result() {
                    Type::Void => Operand::Null,
                    result => code.unknown(result),
                })
            }));
        }
    }
    generated.add(Class {
        name: Symbol::new(&format!("{interface}$$Proxy")),
        flags: Flags::FINAL | Flags::SYNTHETIC,
        superclass: Some(object()),
        interfaces: [interface].into(),
        generic_signature: None,
        source_file: program.classes.declaration(interface).and_then(|declared| declared.source_file),
        lambda_host: None,
        annotations: [].into(),
        fields: [].into(),
        methods: methods.into(),
    });
}
