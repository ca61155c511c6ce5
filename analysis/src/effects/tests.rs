//! The effects of methods on the guideline that wants `login` before `use`.

use crate::explain::GuidelineTables;
use crate::testing::{analyse, instances};

/// The states in which `helper` can return if it is entered before a login, and the lines of the findings.
fn effect_of(helper: &str, run: &str) -> (Vec<String>, Vec<u32>) {
    let analysis = analyse(&format!("static void helper() {{ {helper} }} static void run() {{\n{run} }}"));
    let shared = analysis.shared();
    let GuidelineTables { tags, table, runs } = shared.tables(1);
    let effect = &runs.of(table.only_typing(instances(shared, "helper")[0])).unwrap().effect;
    let ends = crate::intern::bits(tags.words(effect.normal).after(1 << tags.automaton().start));
    let mut states: Vec<_> = ends.map(|state| tags.automaton().states[state].clone()).collect();
    states.sort();
    (states, analysis.outcome().findings.iter().filter_map(|finding| finding.location.line).collect())
}

#[test]
fn a_recursive_helper_that_always_logs_in_cannot_return_without() {
    let found = effect_of("if (Api.maybe()) helper(); else Api.login();", "helper();\nApi.use();");
    assert_eq!(found, (vec!["in".into()], vec![]));
}

#[test]
fn one_that_may_not_leaves_both_states() {
    let found = effect_of("if (Api.maybe()) { Api.login(); helper(); }", "helper();\nApi.use();");
    assert_eq!(found, (vec!["in".into(), "out".into()], vec![3]));
}

#[test]
fn a_handler_is_entered_after_any_prefix_of_a_callee() {
    let run = "try { helper();\nApi.use(); }\ncatch (RuntimeException e) { Api.use(); }";
    assert_eq!(effect_of("if (Api.maybe()) helper(); else Api.login();", run).1, [4]);
}
