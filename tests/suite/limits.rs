//! What coarse types report, and what they leave unproven.

use jarward_tests::{Labels, Project, Run, Suite, jarward, run};

use crate::servlet;

/// Two lists that coarse types mix. Only the clean one is printed.
fn mixed_lists() -> Project {
    let body = r#"given.add(in.getParameter("name")); fixed.add("title"); out.println(fixed.get(0));"#;
    servlet(
        body,
        "java.util.List<String> given = new java.util.ArrayList<>(), fixed = new java.util.ArrayList<>();",
    )
}

#[track_caller]
fn expect_no_miss(suite: &Suite, checked: &Run) {
    let (labels, found) = (Labels::read(&suite.sources()), checked.findings());
    let missing: Vec<_> = labels.missing(&found).iter().map(ToString::to_string).collect();
    assert!(missing.is_empty(), "{}", missing.join("\n"));
}

#[test]
fn coarse_types_hide_no_violation_and_their_certificates_hold() {
    let scratch = Project::empty();
    let file = scratch.path("certificate.json");
    for suite in
        Suite::all().into_iter().filter(|suite| suite.release == 17 && !suite.folder.ends_with("traced"))
    {
        let options = ["--limits", "coarse", "--unproven", "--format", "json", "--certificate"];
        expect_no_miss(&suite, &run(suite.command("check").args(options).arg(&file)));
        run(jarward(&suite.folder).arg("verify").arg(&file).arg(suite.classes())).expect_status(0);
    }
}

#[test]
fn an_unproven_call_is_listed_and_keeps_the_guideline_from_holding() {
    let project = mixed_lists();
    let check = |options: &str| project.jarward(&format!("check classes --guideline xss {options}"));
    check("").expect_status(0).expect_stdout("holds: xss");

    check("--limits coarse").expect_status(3).expect_stdout("unproven: xss (1 unproven)");
    check("--limits coarse --fail-on never").expect_status(0);
    check("--limits coarse --format sarif").expect_stdout("1 unproven call");
    check("--limits coarse --unproven").expect_status(1).expect_stdout("was not proved safe");
    let report = check("--limits coarse --format json").json();
    assert_eq!(report["findings"].as_array().unwrap().len(), 0);
    assert_eq!(report["guidelines"][0]["verdict"], "unproven");
    assert_eq!(report["unproven"][0]["sink"], "java.io.PrintWriter.println");
}

#[test]
fn a_baseline_accepts_an_unproven_call_until_input_is_traced_to_it() {
    let project = mixed_lists();
    let check =
        |options: &str| project.jarward(&format!("check classes --guideline xss --limits coarse {options}"));
    check("--write-baseline known.json").expect_status(0);
    check("--baseline known.json").expect_status(0);
    project.edit("src/demo/Page.java", "given.add", "fixed.add").compile();
    check("--baseline known.json").expect_status(1).expect_stdout("new since the baseline");
}

/// A class that makes a run start at the middle level, and whose methods then run out of keys.
fn tangle() -> String {
    let helper = |n| match n {
        ..700 => format!(
            "static Object m{n}(String s, int n) {{ return n > 0 ? m{n}(s, n - 1) : new String[] {{s}}; }}\n"
        ),
        _ => format!("void m{n}() {{}}\n"),
    };
    let calls: String = (0..700).map(|n| format!(r#"m{n}("a", 1); m{n}("b", 1); m{n}("c", 1);"#)).collect();
    format!("class Tangle {{ {} void all() {{ {calls} }} }}", (0..5_001).map(helper).collect::<String>())
}

#[test]
fn limits_tighten_when_many_methods_run_out_of_keys() {
    let project = mixed_lists();
    project.write("src/Tangle.java", tangle());
    project.compile().jarward("check classes --guideline xss").expect_status(3).expect_stdout("1 unproven");
}

#[test]
fn a_run_that_starts_again_misses_nothing_and_has_a_valid_certificate() {
    let (extra, suite) = (Project::with_source("Tangle.java", &tangle()), Suite::named("language"));
    let (file, inputs) = (extra.path("certificate.json"), [extra.path("classes"), suite.classes()]);
    let options = ["--unproven", "--format", "json", "--certificate"];
    expect_no_miss(&suite, &run(jarward(&suite.folder).arg("check").args(&inputs).args(options).arg(&file)));
    run(jarward(&suite.folder).arg("verify").arg(&file).args(&inputs)).expect_status(0);
}
