//! Which findings share a cause, and how the text report shows them.

use serde_json::Value;

use crate::servlet;

const TIDY: &str = r#"static String tidy(String text) { return text.isEmpty() ? tidy("-") : text.trim(); }"#;

/// Each cause as its line and the lines of its findings, counted from the first of the body.
fn causes(body: &str, members: &str) -> Vec<(u64, Vec<u64>)> {
    let project = servlet(body, members);
    let first = 1 + project
        .read("src/demo/Page.java")
        .lines()
        .position(|line| line.contains(body.lines().next().unwrap()))
        .unwrap();
    let report = project.jarward("check classes --format json").expect_status(1).json();
    let line = |item: &Value| item["location"]["line"].as_u64().unwrap() - first as u64;
    let of_cause = |cause: &Value| {
        let findings = report["findings"].as_array().unwrap().iter().filter(|it| it["cause"] == cause["id"]);
        (line(cause), findings.map(line).collect())
    };
    report["causes"].as_array().unwrap().iter().map(of_cause).collect()
}

#[test]
fn a_cause_is_the_last_place_that_all_paths_pass() {
    let body = r#"String name = in.getParameter("a") + in.getHeader("b");
        String trimmed = name.trim();
        String either = in.isSecure()
            ? trimmed.toLowerCase()
            : trimmed.toUpperCase();
        out.println(either);
        new File(either).delete();"#;
    assert_eq!(causes(body, ""), [(1, vec![5, 6])]);
}

#[test]
fn a_shared_helper_or_line_does_not_join_unrelated_flows() {
    let body = r#"String first = in.getParameter("a"), second = in.getParameter("b");
        out.println(tidy(first));
        out.println(tidy(second));
        out.println(ask(in, "c"));
        out.println(ask(in, "d"));"#;
    let ask = r#"static String ask(HttpServletRequest in, String name) { return name.isEmpty() ? ask(in, "-") : in.getParameter(name); }"#;
    assert_eq!(causes(body, &format!("{TIDY} {ask}")), [1, 2, 3, 4].map(|line| (line, vec![line])));
}

#[test]
fn a_helper_is_the_cause_of_flows_that_have_a_source_in_common() {
    let body = r#"String name = in.getParameter("a");
        new File(folder(name)).delete();
        new File(folder(name + in.getHeader("b"))).exists();"#;
    let folder =
        r#"static String folder(String name) { return name.isEmpty() ? folder("-") : "/srv/" + name; }"#;
    assert!(matches!(&causes(body, folder)[..], [(3.., lines)] if *lines == [1, 2]));
}

#[test]
fn a_finding_with_a_further_source_is_not_said_to_go_away() {
    let body = r#"String name = in.getParameter("a");
        out.println(name);
        out.print(name);
        out.println(name + in.getHeader("b"));"#;
    assert_eq!(causes(body, ""), [(0, vec![1, 2]), (3, vec![3])]);
}

#[test]
fn text_shows_a_cause_once_with_a_short_trace() {
    let body = r#"save(tidy(in.getParameter("a")), out);
        save(in.getHeader("b"), out);"#;
    let save = "static void save(String title, PrintWriter out) {\n if (title.isEmpty()) save(\"-\", out);\n out.println(title);\n new File(title).delete(); }";
    let text = servlet(body, &format!("{TIDY}\n{save}")).jarward("check classes").expect_status(1).stdout;
    assert!(text.starts_with("cause: one check of `title` at Page.java:"), "{text}");
    let parts = [
        "removes 2 findings",
        "comes from HttpServletRequest.getParameter(\"a\")",
        "passes through Page.tidy (2 steps)",
        "passed to Page.save as `title`",
        "path-traversal: File.delete",
    ];
    assert!(parts.iter().all(|part| text.contains(part)) && text.matches("error[").count() == 1, "{text}");
}

#[test]
fn one_write_is_reported_under_one_of_the_page_guidelines() {
    let body = r#"String name = in.getParameter("a");
        out.println("<script>" + org.owasp.encoder.Encode.forHtml(name) + name + "</script>");"#;
    let project = servlet(body, "");
    let names = |options: &str| {
        let found = project.jarward(&format!("check classes --format json {options}")).findings();
        Vec::from_iter(found.into_iter().map(|it| it.guideline))
    };
    assert_eq!([names(""), names("--guideline xss-context")], [["xss"], ["xss-context"]]);
}
