//! Lets an entry point be a builtin by its annotation, as a handler with `@RolesAllowed` is.
//!
//! Builtins act on calls, and no instruction calls an entry point. So its class gets an empty *herald*,
//! with the same name, parameters and annotations, which the harness calls first.

use jarward_ir::{CallKind, Descriptor, Flags, Method, MethodRef, Operand};

use super::code::{self, Editor};
use super::member::Member;
use super::{EntryPoint, Generated, Survey};
use crate::guideline::{Builtin, MethodPattern};
use crate::program::Program;
use crate::unit::RootKind;

fn is_by_annotation(builtin: &Builtin) -> bool {
    !builtin.emits.is_empty()
        && builtin.methods.iter().any(|name| matches!(name, MethodPattern::Annotated(_)))
}

pub(super) fn is_wanted(program: &Program) -> bool {
    program.builtins.all_rules().any(|(_, builtin)| is_by_annotation(builtin))
}

/// The herald differs from the method by a result type that no real one has.
fn herald(program: &Program, entry: &EntryPoint) -> Option<MethodRef> {
    let method = program.classes.method_ref(entry.method);
    let (parameters, _) = method.descriptor.text().as_str().rsplit_once(')')?;
    let descriptor = Descriptor::parse(&format!("{parameters})[Ljava/lang/Void;"))?;
    Some(MethodRef { class: entry.class, descriptor, ..method })
}

pub(super) fn generate(survey: &Survey, entry_points: &[EntryPoint], generated: &mut Generated) {
    let program = survey.program;
    for entry in entry_points.iter().filter(|entry| !program.classes.method(entry.method).is_static()) {
        let rules = program
            .builtins
            .rules(MethodRef { class: entry.class, ..program.classes.method_ref(entry.method) });
        if rules
            .is_some_and(|rules| rules.iter().any(|&rule| is_by_annotation(program.builtins.builtin(rule))))
            && let Some(MethodRef { name, descriptor, .. }) = herald(program, entry)
            && let Some(class) = program.classes.application_class(entry.class)
            && let class = generated.edit(program.classes.class(class))
            && class.method(name, descriptor).is_none()
        {
            let own = Member::new(survey, entry.class, entry.method).annotations;
            let annotations =
                [own, survey.class_annotations(program.classes.owner(entry.method).name)].concat().into();
            let empty = code::method(program, (name, descriptor), |_, _| Operand::Null);
            let flags = Flags::PRIVATE | Flags::SYNTHETIC;
            code::append(&mut class.methods, Method { annotations, flags, ..empty });
        }
    }
}

/// Starts the entry point with a call of its herald, if it has one.
pub(super) fn announce(program: &Program, entry: &mut EntryPoint) {
    let is_declared = |herald: &MethodRef| program.resolver.find_declaration(*herald, |_| ()).is_some();
    if entry.kind == RootKind::Entry
        && is_wanted(program)
        && let Some(herald) = herald(program, entry).filter(is_declared)
    {
        let body = entry.harness.get_or_insert_with(|| code::harness(program, entry.method, |_| ()));
        let arguments: Vec<_> = body.parameters.iter().copied().map(Operand::Reg).collect();
        Editor::new(program, body).at_start(|code| _ = code.call(CallKind::Special, herald, &arguments));
    }
}
