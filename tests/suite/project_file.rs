//! `jarward.toml`: settings, and a project's own sources, sinks and sanitizers.

use jarward_tests::Project;

use crate::{echo, servlet};

#[test]
fn settings_apply_unless_the_command_line_has_its_own() {
    let project = echo();
    project
        .write("jarward.toml", "path = 'classes'\nformat = 'json'\nfail-on = 'never'\nguideline = ['xss']");
    assert_eq!(project.jarward("check").expect_status(0).findings().len(), 1);
    project.jarward("check --fail-on low --format text").expect_status(1).expect_stdout("[xss]");
    assert!(project.jarward("check --guideline ssrf").findings().is_empty());
}

#[test]
fn paths_start_at_the_file_that_holds_them() {
    let project = echo();
    project.write("ci/strict.toml", "path = '../classes'\nsource-root = '../src'\nreport = 'found.txt'");
    project.jarward("check --config ci/strict.toml").expect_status(1);
    assert!(project.read("ci/found.txt").contains("out.println(\"<p>\""));
}

#[test]
fn any_way_to_save_the_file_reads_alike() {
    let project = echo();
    let text = "\u{feff}# café\r\nfail-on = 'never'\r\n";
    project.write("jarward.toml", text).jarward("check classes").expect_status(0);
    project.write("jarward.toml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    project.jarward("check classes").expect_status(0);
    project.write("jarward.toml", b"\n# caf\xe9\n");
    project.jarward("check classes").expect_status(2).expect_stderr("jarward.toml:2: the text is not UTF-8");
}

#[test]
fn mistakes_are_placed_and_stop_the_run() {
    let project = echo();
    for (text, message) in [
        ("basline = 'b.json'", "jarward.toml:1:1: unknown field `basline`; did you mean `baseline`?"),
        (
            "[[sink]]\nguideline = 'xs'\nmethod = 'a.B.c'\nargument = 1",
            "jarward.toml:2:13: unknown guideline `xs`",
        ),
        ("guideline = 'xs'", "jarward.toml: `xs` is neither a bundled guideline nor a file"),
        ("[[suppress]]\nguideline = ['xss', 'srf']\nclass = 'a.B'\nreason = 'r'", "did you mean `ssrf`?"),
        ("[[suppress]]\nguideline = 'xs'\nclass = 'a.B'\nreason = 'r'", "did you mean `xss`?"),
        ("[[suppress]]\nguideline = 'xss'\nclass = 'a.B'\nreason = ' '", "a suppression needs a reason"),
    ] {
        project.write("jarward.toml", text).jarward("check classes").expect_status(2).expect_stderr(message);
    }
}

#[test]
fn a_project_adds_its_own_source_sink_and_sanitizer() {
    let project = servlet(
        r#"out.println(receive()); // BAD xss
        out.println(scrub(in.getParameter("a")));
        query(in.getParameter("b")); // BAD sql-injection"#,
        r#"static String receive() { return ""; }
        static String scrub(String text) { return text; }
        static void query(String sql) {}"#,
    );
    let models = r#"
        [[source]]
        method = "demo.Page.receive"

        [[sanitizer]]
        guideline = "xss"
        method = "demo.Page.scrub"

        [[sink]]
        guideline = "sql-injection"
        method = "demo.Page.query"
        argument = 1"#;
    project.write("jarward.toml", models).expect_labels("");
}

#[test]
fn a_misspelt_name_beside_a_right_one_gets_a_warning() {
    let project = Project::with_source("Db.java", "class Db { void run(String sql) {} }");
    project.write("jarward.toml", "[[source]]\nmethod = 'Db.{run, rn, toString}'");
    let warnings = project.jarward("check classes --format json").json()["warnings"].to_string();
    assert_eq!(warnings, r#"["jarward.toml:2: Db has no method `rn`"]"#);
}
