//! Calls that stay unproven, the budget for deciding, and programs that reach the engine's bounds.

use jarward_tests::{Compiler, Labels, Project, Suite, jarward, run, servlet_source};
use serde_json::json;

use crate::servlet;

/// Input gets to the page only if a method with no model keeps the key that it is asked for.
fn lookup() -> Project {
    let body = r#"last = actions.get(in.getParameter("name"));
        out.println(actions.allKeys()[0]);
        out.println("done");"#;
    servlet(body, "Object last; javax.swing.ActionMap actions = new javax.swing.ActionMap();")
}

#[test]
fn the_least_budget_hides_no_violation_and_its_certificates_hold() {
    let scratch = Project::empty();
    let file = scratch.path("certificate.json");
    for suite in ["flows", "language", "traced"].map(Suite::named) {
        let options = ["--limits", "coarse", "--unproven", "--format", "json", "--certificate"];
        Labels::read(&suite.sources())
            .expect(&run(suite.command("check").args(options).arg(&file)).findings());
        run(jarward(&suite.folder).arg("verify").arg(&file).arg(suite.classes())).expect_status(0);
    }
}

#[test]
fn an_unproven_call_names_its_widened_step_and_keeps_the_guideline_from_holding() {
    let project = lookup();
    let check = |options: &str| project.jarward(&format!("check classes --guideline xss {options}"));
    let step = "javax.swing.ActionMap.get has no model, and is taken to keep its argument";
    let text = check("").expect_status(3).expect_stdout("unproven: xss (1 unproven)");
    text.expect_stdout("sinks: xss (1 proved, 1 unproven)")
        .expect_stdout(&format!("Page.java:7  {step} (1 call)"));
    check("--fail-on never").expect_status(0);
    check("--format sarif").expect_stdout("1 unproven call");
    check("--unproven").expect_status(1).expect_stdout("was not proved safe").expect_stdout(step);
    let report = check("--format json").json();
    assert_eq!(report["findings"], json!([]));
    assert_eq!(report["guidelines"][0]["verdict"], "unproven");
    assert_eq!(report["guidelines"][0]["sinks"], json!({ "proved": 1, "violated": 0, "unproven": 1 }));
    assert_eq!(report["unproven"][0]["sink"], "java.io.PrintWriter.println");
    assert_eq!(report["unproven"][0]["widened"]["message"], step);
}

#[test]
fn a_baseline_accepts_an_unproven_call_until_input_is_traced_to_it() {
    let project = lookup();
    let check = |options: &str| project.jarward(&format!("check classes --guideline xss {options}"));
    check("--write-baseline known.json").expect_status(0);
    check("--baseline known.json").expect_status(0);
    project
        .edit(
            "src/demo/Page.java",
            r#"last = actions.get(in.getParameter("name"))"#,
            r#"actions.put(in.getParameter("name"), null)"#,
        )
        .compile();
    check("--baseline known.json").expect_status(1).expect_stdout("new since the baseline");
}

#[test]
fn the_limits_set_how_long_a_path_is_followed() {
    let fields: String = (0..=100).map(|n| format!("static String f{n};")).collect();
    let copies: String = (0..100).map(|n| format!("f{} = f{n};", n + 1)).collect();
    let project = servlet(&format!(r#"f0 = in.getParameter("a"); {copies} out.println(f100);"#), &fields);
    let check = |options: &str| project.jarward(&format!("check classes --guideline xss {options}"));
    check("--limits coarse").expect_status(3).expect_stdout("looser limits let it go on");
    check("--limits middle").expect_status(1);
    check("").expect_status(1);
}

/// Objects of so many classes in one list that its variables are saturated.
fn tangle() -> String {
    let classes: String = (0..40)
        .map(|n| format!("static class C{n} {{ public String toString() {{ return \"{n}\"; }} }}"))
        .collect();
    let added: String =
        (0..40).map(|n| format!("ALL.add(new C{n}()); ALL.add(new StringBuilder(\"{n}\"));")).collect();
    format!(
        "import java.util.*;
        class Tangle {{ {classes}
            static final List<Object> ALL = new ArrayList<>();
            static String all() {{ {added} ALL.add(new HashMap<>(Map.of(1, ALL))); return ALL.get(0).toString(); }}
        }}"
    )
}

#[test]
fn a_saturated_part_changes_no_finding_in_the_rest_and_has_a_valid_certificate() {
    let (extra, suite) = (Project::with_source("Tangle.java", &tangle()), Suite::named("flows"));
    let (file, inputs) = (extra.path("certificate.json"), [extra.path("classes"), suite.classes()]);
    let checked = run(jarward(&suite.folder)
        .arg("check")
        .args(&inputs)
        .args(["--format", "json", "--certificate"])
        .arg(&file));
    Labels::read(&suite.sources()).expect(&checked.expect_stdout("classes of objects in Tangle").findings());
    run(jarward(&suite.folder).arg("verify").arg(&file).args(&inputs)).expect_status(0);
}

#[test]
fn a_builder_of_addresses_with_no_model_leaves_its_path_unproven_and_its_host_violated() {
    let builder = r"package lib;
        public interface UrlBuilder { UrlBuilder addPath(String text); UrlBuilder host(String text); String text(); }";
    let (library, project) = (Project::with_source("lib/UrlBuilder.java", builder), Project::empty());
    let body = r#"response.sendRedirect(one.addPath(in.getParameter("a")).text()); // UNPROVEN open-redirect
        response.sendRedirect(other.host(in.getParameter("a")).text()); // BAD open-redirect"#;
    let mut compiler = Compiler::default();
    compiler.libraries.push(library.path("classes"));
    project
        .write("src/demo/Page.java", servlet_source(body, "lib.UrlBuilder one, other;"))
        .compile_with(&compiler);
    project
        .expect_labels("")
        .expect_stdout("addPath has no model, and is taken to put its argument anywhere");
}
