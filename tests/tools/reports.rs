//! Real reports against their schemas and in a browser. The checks themselves are in `tests/web`.

use std::fs;

use jarward_tests::hostile::{placeholder, rename};
use jarward_tests::{Project, Suite, chromium, repository, run, servlet_source, succeed};

use crate::node::node;

/// Names that run as markup if a page takes them for it. A class with `<` in its name is not read.
const CLASS: &str = r#"x" onload="alert(0)" '&lt"#;
const FILE: &str = "<img src=x onerror=alert(1)><!--<script>";

const GUIDELINE: &str = r#"
name = "<b>literal"
description = "</script><img src=x onerror=alert(2)>"
help = "`<i>`<svg onload=alert(3)>"
automaton = { start = "<u>", states = { "<u>" = { plain = "<u>" } } }
literals = { "<script>" = "<s>" }
builtin = [{ method = "java.io.PrintStream.print", checks = "$1" }]
"#;

/// Reports in every format on a servlet, and on a class with markup in its names and in a literal.
fn hostile_reports() -> Project {
    let (class, file) = (placeholder('C', CLASS), placeholder('F', FILE));
    let project = Project::empty();
    let echo = r#"out.println("</script><img src=x onerror=alert(4)>" + in.getParameter("name"));"#;
    let literal = r#"System.out.print("</script><script>alert(5)</script>");"#;
    let source = format!("class {class} {{ public static void main(String[] a) {{ {literal} }} }}");
    project.write("src/demo/Page.java", servlet_source(echo, ""));
    project.write(&format!("src/{file}.java"), source).compile();

    let class_file = format!("classes/{class}.class");
    rename(&project, &class_file, &[('C', CLASS), ('F', FILE)]);
    let bytes = fs::read(project.path(&class_file)).unwrap();
    project.write("classes/Cut.class", &bytes[..40]).write("literal.toml", GUIDELINE);
    let reports = "--report r.html --report r.sarif --report r.json";
    let arguments =
        format!("check classes --source-root src --guideline default --guideline literal.toml {reports}");
    project.jarward(&arguments).expect_status(1);
    project
}

pub(crate) fn json_and_sarif_reports_follow_their_schemas() {
    let project = hostile_reports();
    let mut validate = node("validate.mjs");
    validate
        .current_dir(project.root())
        .arg(repository("driver/report.schema.json"))
        .args(["r.json", "r.sarif"]);
    for name in ["sinks", "protocol", "escaping"] {
        let mut check = Suite::named(name).command("check");
        for file in ["json", "sarif"].map(|format| project.path(&format!("{name}.{format}"))) {
            check.arg("--report").arg(&file);
            validate.arg(file);
        }
        run(&mut check).expect_status(1);
    }
    succeed(&mut validate).expect_stdout("8 valid");

    project.edit("r.sarif", "\"startLine\":", "\"startLine\":-");
    run(&mut validate).expect_status(1).expect_stderr("startLine");
}

pub(crate) fn the_html_report_works_in_a_browser_with_markup_and_with_thousands_of_findings() {
    let hostile = hostile_reports();
    let large = Project::empty();
    let body =
        "out.println(in.getParameter(\"a\"));\n".repeat(99) + "new File(in.getParameter(\"a\")).delete();";
    for page in 0..50 {
        let source = servlet_source(&body, "").replace("class Page", &format!("class Page{page}"));
        large.write(&format!("src/demo/Page{page}.java"), source);
    }
    large.compile().jarward("check classes --source-root src --output r.html").expect_status(1);

    let body = r#"String name = tidy(in.getParameter("a"));
        out.println(name);
        out.print(name);
        new File(name).delete();
        out.println(in.getHeader("b"));"#;
    let tidy = "static String tidy(String text) { return text.isEmpty() ? tidy(\"-\") : text.trim(); }";
    let grouped = Project::empty();
    grouped.write("src/demo/Page.java", servlet_source(body, tidy));
    grouped.compile().jarward("check classes --source-root src --output r.html").expect_status(1);

    let mut browser = node("browser.mjs");
    browser.env("GROUPED_REPORT", grouped.path("r.html"));
    browser.env("HOSTILE_REPORT", hostile.path("r.html")).env("LARGE_REPORT", large.path("r.html"));
    succeed(browser.env("CHROMIUM", chromium().unwrap()).env("CLASS", CLASS).env("FILE", FILE));
}
