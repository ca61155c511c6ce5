//! Settings that cannot do what their author meant.

use std::collections::BTreeSet;

use jarward_ir::{Symbol, Type};
use rustc_hash::FxHashSet;

use crate::guideline::MethodPattern;
use crate::program::Program;

pub(crate) fn warnings(program: &Program) -> Vec<String> {
    let mut warnings = BTreeSet::new();
    if program.builtins.all_rules().any(|(_, builtin)| builtin.user_origin.is_some()) {
        warnings.extend(of_builtins(program));
    }
    if let Some(first) = program.classes.replaced_classes().min() {
        let (count, first) = (program.classes.replaced_classes().count(), Type::Ref(first));
        warnings.insert(format!("mockups stand in for {count} classes of the input, such as {first}"));
    }
    warnings.into_iter().collect()
}

/// A user's entries that match nothing, and the misspelt names in those that match something.
fn of_builtins(program: &Program) -> Vec<String> {
    let declared = program.classes.application_methods().map(|method| program.classes.method_ref(method));
    let matched: FxHashSet<_> = program
        .uses
        .named_methods()
        .chain(declared)
        .filter_map(|method| program.builtins.rules(method))
        .collect();
    let own = || {
        let rules = program.builtins.all_rules();
        rules.filter_map(|(rule, builtin)| Some((rule, builtin, builtin.user_origin.as_ref()?)))
    };
    // One entry may stand in several guidelines, or for several cases.
    let used = own().filter(|(rule, ..)| matched.iter().any(|rules| rules.contains(rule)));
    let used: FxHashSet<_> = used.map(|(.., origin)| origin).collect();
    let mut warnings = Vec::new();
    for (_, builtin, origin) in own() {
        if !used.contains(origin) {
            warnings.push(format!(
                "{origin}: this builtin matches no method that the application declares or calls, \
                 or none that has its arguments"
            ));
            continue;
        }
        for pattern in &builtin.methods {
            if let MethodPattern::Named { class, name: Some(name), .. } = *pattern
                && surely_lacks(program, class, name)
            {
                warnings.push(format!("{origin}: {} has no method `{name}`", Type::Ref(class)));
            }
        }
    }
    warnings
}

fn surely_lacks(program: &Program, class: Symbol, name: Symbol) -> bool {
    let ancestry = program.hierarchy.ancestry(class);
    let mut owners = ancestry.order.iter().filter_map(|&owner| program.classes.declaration(owner));
    program.classes.is_application(class)
        && !ancestry.is_partial
        && !owners.any(|owner| owner.methods.iter().any(|method| method.name == name))
}
