//! Repositories as Spring Data implements them. Derived queries and `@Query` bind their arguments, so they are no sinks.

use jarward_ir::{Flags, MethodRef, Operand, Symbol, Type};

use super::code::Code;
use super::{Generated, Mechanism, Survey, proxy};
use crate::program::{MethodId, Target};

pub(super) struct Repositories;

impl Mechanism for Repositories {
    fn generate(&self, survey: &Survey, generated: &mut Generated) {
        let program = survey.program;
        let mut repositories: Vec<_> =
            survey.roles().repository.iter().flat_map(|ty| program.hierarchy.below(ty)).collect();
        repositories.sort_unstable();
        repositories.dedup();
        for class in repositories.into_iter().map(|&class| program.classes.class(class)) {
            if class.flags.contains(Flags::INTERFACE) {
                proxy::generate(survey, class.name, generated, |code, method, arguments| {
                    call_fragment(code, class.name, method, arguments)
                        .or_else(|| save(code, method, arguments))
                });
            }
        }
    }
}

/// Calls the method on a class that is named after the repository or one of its interfaces.
fn call_fragment(
    code: &mut Code,
    repository: Symbol,
    method: MethodId,
    arguments: &[Operand],
) -> Option<Operand> {
    let program = code.program;
    let (class, target) = program.hierarchy.ancestry(repository).order.iter().find_map(|interface| {
        let class = Some(Symbol::new(&format!("{interface}Impl")))
            .filter(|&class| program.classes.is_application(class))?;
        match program.resolver.resolve(MethodRef { class, ..program.classes.method_ref(method) }, false) {
            Target::Code(target) if !program.classes.is_mockup_method(target) => Some((class, target)),
            _ => None,
        }
    })?;
    let fragment = code.unknown(Type::Ref(class));
    Some(code.invoke(target, fragment, arguments))
}

/// A repository may declare again the methods that hand back what they are given.
fn save(code: &mut Code, method: MethodId, arguments: &[Operand]) -> Option<Operand> {
    let method = code.program.classes.method(method);
    let is_save =
        method.name.starts_with("save") && method.descriptor.parameters() == [method.descriptor.result()];
    is_save.then(|| arguments[0])
}
