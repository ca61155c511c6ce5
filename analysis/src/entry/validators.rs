//! The application's own constraints for Bean Validation.

use jarward_ir::{Annotation, Symbol, Type, sym};

use super::binding::{Binder, Validation};
use super::member::Member;
use super::names::Names;
use super::survey::Callbacks;
use super::{EntryPoint, Framework, Survey, code};
use crate::program::{MethodId, string};

static CONSTRAINT: Names = Names::new(&["{javax,jakarta}.validation.Constraint"]);
static VALIDATORS: Callbacks = Callbacks {
    types: Names::new(&["{javax,jakarta}.validation.ConstraintValidator"]),
    methods: &["isValid"],
};

pub(super) struct Validators;

impl Framework for Validators {
    /// A validator sees input before any check.
    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        let binder = Binder { survey, source: "Binding.validatedValue" };
        let bound = |entry: EntryPoint| {
            let member = Member::new(survey, entry.class, entry.method);
            entry.with(code::harness(survey.program, member.id, |editor| {
                editor.at_start(|code| {
                    for parameter in member.parameters.iter().take(1) {
                        let value = binder.bind(code, &parameter.ty, Validation::default());
                        value.into_iter().for_each(|value| code.assign(parameter.value, value));
                    }
                });
            }))
        };
        survey.callbacks(&VALIDATORS).into_iter().map(|entry| bound(entry).supporting()).collect()
    }
}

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
    constraints.iter().filter(|it| CONSTRAINT.contains(it.class)).filter_map(only).collect()
}
