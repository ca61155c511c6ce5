//! Which way text takes through the value-flow graph.

use crate::testing::analyse;

fn graph(members: &str) -> String {
    let analysis = analyse(members);
    let shared = analysis.shared();
    shared.values.display(shared.program, shared.regions).to_string()
}

#[track_caller]
fn expect_lines(graph: &str, lines: &[&str]) {
    lines.iter().for_each(|line| assert!(graph.lines().any(|own| own == *line), "no `{line}` in\n{graph}"));
}

#[test]
fn only_what_can_reach_an_event_is_in_the_graph() {
    let graph = graph(
        "static String kept, lost; static void run() { kept = Api.in(); lost = Api.in(); Api.sink(kept); }",
    );
    expect_lines(&graph, &["written(T.kept) <- run:store", "run:load <- written(T.kept)"]);
    assert!(!graph.contains("T.lost"), "{graph}");
}

#[test]
fn a_field_of_a_parameter_is_a_port_and_no_cell() {
    let graph = graph(
        "String text;
        void set(String text) { this.text = text; if (Api.maybe()) set(text); }
        static void run() { T box = new T(); box.set(Api.in()); Api.sink(box.text); }",
    );
    expect_lines(&graph, &["run:returned(T.text) <- set:out(T.text)/", "run:load <- run:own(T.text)"]);
    assert!(!graph.contains("read(T.text)"), "{graph}");
}

#[test]
fn a_handler_gets_only_the_exceptions_that_it_can_catch() {
    let graph = graph(
        "static void state(String s) { if (Api.maybe()) throw new IllegalStateException(s); state(s); }
        static void argument(String s) { if (Api.maybe()) throw new IllegalArgumentException(s); argument(s); }
        static void run() {
            try { if (Api.maybe()) state(Api.in()); else argument(Api.in()); }
            catch (IllegalStateException e) { Api.sink(e.getMessage()); }
        }",
    );
    assert!(graph.contains("state:thrown/") && !graph.contains("argument:thrown"), "{graph}");
}
