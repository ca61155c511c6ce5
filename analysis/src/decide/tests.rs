//! The three outcomes of a sink, and the paths behind them.

use crate::Level;
use crate::testing::{analyse, analyse_within, sinks};

#[test]
fn a_path_returns_to_the_call_by_which_it_entered() {
    let analysis = analyse(
        "static String same(String s) { return Api.maybe() ? s : same(s); }
        static void run() {
            same(Api.in());
            String far = Api.in().trim().toLowerCase();
            Api.sink(same(far));
        }",
    );
    let [finding] = &analysis.outcome().findings[..] else { panic!("{:?}", analysis.outcome().findings) };
    assert_eq!(Vec::from_iter(finding.sources.iter().map(|source| source.location.line)), [Some(4)]);
    let steps = finding.traces[0].iter().map(|step| (step.location.line.unwrap(), step.message.as_str()));
    let calls: Vec<_> = steps.filter(|(_, message)| message.contains("T.same")).collect();
    assert_eq!(calls, [(5, "passed to T.same"), (5, "returned from T.same")]);
}

#[test]
fn a_constant_argument_rules_out_a_branch() {
    let analysis = analyse(
        r#"static String pick(String s, boolean raw) { try { return raw ? s : "fixed"; } finally { while (Api.maybe()) run(); } }
        static void run() {
            Api.sink(pick(Api.in(), false));
            Api.sink(pick(Api.in(), true));
        }"#,
    );
    assert_eq!(sinks(&analysis), [1, 1, 0]);
}

#[test]
fn a_path_that_needs_a_widened_step_leaves_its_sink_unproven_and_names_the_step() {
    let analysis = analyse(
        "static void run(javax.swing.ActionMap actions) {
            Api.sink(actions.get(Api.in()));
            Api.sink(actions.allKeys());
        }",
    );
    let unproven = analysis.outcome().findings.iter().find_map(|finding| finding.widened.as_ref()).unwrap();
    assert_eq!(unproven.message, "javax.swing.ActionMap.get has no model, and is taken to keep its argument");
    assert_eq!((unproven.location.line, sinks(&analysis)), (Some(2), [0, 1, 1]));
}

#[test]
fn a_larger_budget_decides_what_a_smaller_leaves_open() {
    let fields: String = (0..=100).map(|n| format!("static String f{n};")).collect();
    let copies: String = (0..100).map(|n| format!("f{} = f{n};", n + 1)).collect();
    let members = format!("{fields} static void run() {{ f0 = Api.in(); {copies} Api.sink(f100); }}");
    assert_eq!(
        [Level::Coarse, Level::Middle].map(|budget| sinks(&analyse_within(budget, &members))),
        [[0, 0, 1], [0, 1, 0]]
    );
}
