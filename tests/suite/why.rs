//! `jarward why`, for each thing that can become of a sink.

use jarward_tests::Project;

use crate::servlet;

const BODY: &str = r#"String name = in.getParameter("a");
    out.println(name);
    out.print(org.owasp.encoder.Encode.forHtml(name));
    if (name.matches("\\w+")) new File("/srv", name).delete();
    new File("/srv/index").exists();
    response.sendRedirect("/find?q=" + name);
    javax.swing.ActionMap actions = new javax.swing.ActionMap(); actions.get(name).toString(); new File("" + actions.allKeys()[0]).isFile();
    response.setContentType("application/json"); out.write(name);
    name.length();"#;

/// The answer for the line that has some text.
fn why(project: &Project, code: &str) -> String {
    let line = 1 + project.read("src/demo/Page.java").lines().position(|line| line.contains(code)).unwrap();
    project.jarward(&format!("why src/demo/Page.java:{line} classes")).expect_status(0).stdout
}

#[test]
fn each_outcome_has_its_reason() {
    let project = servlet(BODY, "");
    let expected = [
        (
            "println(name)",
            &["error[xss]", "comes from javax.servlet.http.HttpServletRequest.getParameter"][..],
        ),
        (
            "forHtml",
            &["proved[xss]: PrintWriter.print in demo.Page.doGet", "input is made safe by Encode.forHtml"],
        ),
        ("matches", &["proved[path-traversal]", r#"input is checked against "\\w+""#]),
        ("exists", &["no input gets here", r#"the constant "/srv/index""#]),
        ("sendRedirect", &["proved[open-redirect]", "input is joined to text that makes it harmless"]),
        ("allKeys", &["was not proved safe", "ActionMap.get has no model"]),
        ("application/json", &["proved[xss]", "in state `data`", "lands only where it is allowed"]),
        ("length", &["No call that can run at src/demo/Page.java:"]),
    ];
    for (code, parts) in expected {
        let answer = why(&project, code);
        assert!(parts.iter().all(|part| answer.contains(part)), "for {code}:\n{answer}");
    }
    assert!(!why(&project, "println(name)").contains("proved[xss]"));
}

#[test]
fn a_place_that_cannot_be_meant_is_refused() {
    let project = servlet("", "");
    project
        .jarward("why Pgae.java:3 classes")
        .expect_status(2)
        .expect_stderr("no class was compiled from a file named Pgae.java");
    project.jarward("why Page.java classes").expect_status(2).expect_stderr("as in Cart.java:12");
}
