//! `jarward guideline test` compares findings with the labels in the sources.

use jarward_tests::{Project, Suite, run};

use crate::{echo, servlet};

const ECHO: &str = r#"out.println(in.getParameter("a"));"#;

#[test]
fn the_suites_with_a_guideline_of_their_own_pass() {
    for name in ["authorization", "protocol"] {
        let suite = Suite::named(name);
        let mut test = jarward_tests::jarward(&suite.folder);
        test.args(["guideline", "test", "@args"]).arg(suite.classes());
        let tested = run(&mut test).expect_status(0).expect_stdout("No differences between");
        assert!(!tested.stdout.contains(" 0 labels"), "{tested}");
    }
}

#[test]
fn each_difference_is_named_with_its_line() {
    let project =
        servlet(&format!("{ECHO} // BAD xss\n{ECHO}\nout.println(1); // BAD xss\n{ECHO} // BAD ssrf"), "");
    let tested = project.jarward("guideline test classes --source-root src").expect_status(1);
    let expected = "\
src/demo/Page.java:8: xss: reported, but not labelled BAD
src/demo/Page.java:9: xss: labelled BAD, but not reported
src/demo/Page.java:10: ssrf: labelled BAD, but not reported
src/demo/Page.java:10: xss: reported, but not labelled BAD
4 differences between 3 findings and 3 labels in 1 source file.
";
    assert_eq!((&*tested.stdout, &*tested.stderr), (expected, ""));
    // The labels of guidelines that do not run are left alone.
    project.jarward("guideline test classes --guideline ssrf --output found.txt").expect_status(1);
    assert!(project.read("found.txt").contains("1 difference between 0 findings and 1 label"));
}

#[test]
fn an_unproven_call_is_a_finding_only_on_request() {
    let body = "last = actions.get(in.getParameter(\"name\"));\nout.println(actions.getParent()); // BAD xss";
    let project = servlet(body, "Object last; javax.swing.ActionMap actions = new javax.swing.ActionMap();");
    project.jarward("guideline test classes").expect_status(1).expect_stdout("but only unproven");
    project.jarward("guideline test classes --unproven").expect_status(0);
}

#[test]
fn neither_a_baseline_nor_a_suppression_hides_a_finding() {
    let project = echo();
    project.jarward("check classes --write-baseline known.json").expect_status(0);
    let settings =
        "baseline = 'known.json'\n[[suppress]]\nguideline = 'xss'\nclass = 'demo.*'\nreason = 'Known.'";
    project.write("jarward.toml", settings).jarward("guideline test classes").expect_status(0);
    let refused = project.jarward("guideline test classes --baseline known.json").expect_status(2);
    refused.expect_stderr("--baseline is for `check`");
}

#[test]
fn labels_that_cannot_count_get_a_warning() {
    let project = servlet("// BAD xs\n// BAD", "");
    project.write("src/demo/Later.java", "class Later {} // BAD xss");
    project
        .jarward("guideline test classes")
        .expect_status(0)
        .expect_stderr("Page.java:7: this run has no guideline `xs`; did you mean `xss`?")
        .expect_stderr("Page.java:8: this label names no guideline")
        .expect_stderr("Later.java has labels, but no class of the input comes from it")
        .expect_stderr("no source has a `// BAD name` label");
}

#[test]
fn without_the_sources_there_is_no_test() {
    let (project, elsewhere) = (echo(), Project::empty());
    let mut test = jarward_tests::jarward(elsewhere.root());
    run(test.args(["guideline", "test"]).arg(project.path("classes")))
        .expect_status(2)
        .expect_stderr("--source-root");
    project
        .jarward("guideline test classes --source-root absent")
        .expect_status(2)
        .expect_stderr("not a folder");
}

#[test]
fn a_wrong_severity_lists_the_valid_ones_and_suggests_only_a_close_one() {
    let project = Project::empty();
    for (severity, suggestion) in
        [("'hihg'", "did you mean `high`? "), ("'error'", ""), ("'none'", ""), ("'trivial'", ""), ("3", "")]
    {
        project.write("own.toml", format!("extends = 'xss'\nseverity = {severity}"));
        let help = format!("help: {suggestion}expected one of `low`, `medium`, `high`, `critical`\n");
        project
            .jarward("guideline show own.toml")
            .expect_status(2)
            .expect_stderr("own.toml:2:12")
            .expect_stderr(&help);
    }
}
