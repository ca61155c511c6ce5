//! The application's own constraints for Bean Validation.

use jarward_ir::{Annotation, Symbol, Type, sym};

use super::Survey;
use crate::program::{MethodId, string};

/// The `isValid` that each of some constraints runs on a string, with the class of its validator.
pub(super) fn of_text(survey: &Survey, constraints: &[Annotation]) -> Vec<(Symbol, MethodId)> {
    let takes_text = |method: &jarward_ir::Method| match method.descriptor.parameters() {
        &[Type::Ref(value), _] => {
            method.name == sym!("isValid") && [string(), sym!("java/lang/CharSequence")].contains(&value)
        }
        _ => false,
    };
    let only = |constraint: &Annotation| {
        let methods =
            |class| survey.methods(class, takes_text).into_iter().map(move |method| (class, method));
        let found: Vec<_> = constraint.names("validatedBy").flat_map(methods).collect();
        (found.len() == 1).then(|| found[0])
    };
    constraints.iter().filter(|it| survey.roles().constraint.contains(it.class)).filter_map(only).collect()
}
