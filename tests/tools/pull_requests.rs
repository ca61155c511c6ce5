//! The Markdown summary and GitLab's report, read by a Markdown parser and held against a schema.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use jarward_tests::hostile::{placeholder, rename};
use jarward_tests::{Project, Suite, run, servlet_source};
use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Value, json};

use crate::node::schema_errors;

/// Each of these holds `EVIL`, which must never be seen outside a code span.
const CLASS: &str = "EVIL` | @team #1 :x: $a$ **b** ``\\";
const METHOD: &str = "m\n\n# EVIL\n\u{1b}`";
const FILE: &str = "` [EVIL](mailto:a@example.com) <details><img src=x>\n> quote";
const LITERAL: &str = r#"``` <script>EVIL</script>\n\n![x](y) www.example.com\u202e"#;

const GUIDELINE: &str = r#"
name = "EVIL`|<b>"
description = "No <img src=x> and no [link](y).\n\n# Heading"
help = "Use `a<b>`, not *stars* or ![x](y).\n/close\n</details>"
automaton = { start = "start", states = { start = { plain = "start" } } }
literals = { "<script>" = "script" }
builtin = [{ method = "java.io.PrintStream.print", checks = "$1" }]
"#;

/// Both reports on a class with markup in all its names, beside one that cannot be read.
fn hostile_reports() -> Project {
    let names = [('C', CLASS), ('M', METHOD), ('F', FILE)];
    let [class, method, file] = names.map(|(letter, name)| placeholder(letter, name));
    let source = format!(r#"class {class} {{ void {method}() {{ System.out.print("{LITERAL}"); }} }}"#);
    let project = Project::with_source(&format!("{file}.java"), &source);
    let class_file = format!("classes/{class}.class");
    rename(&project, &class_file, &names);
    project.write("classes/`<i>EVIL.class", &fs::read(project.path(&class_file)).unwrap()[..40]);
    let arguments = "check classes --guideline own.toml --report r.md --report gl-sast-report.json";
    project.write("own.toml", GUIDELINE).jarward(arguments).expect_status(1);
    project
}

/// The prose and the code spans of a text, which must have no markup but jarward's own.
#[track_caller]
fn read(markdown: &str) -> (String, Vec<String>) {
    assert!(!markdown.contains(|c: char| c != '\n' && (c.is_control() || c == '\u{202e}')), "{markdown}");
    assert!(!markdown.lines().any(|line| line.starts_with('/')), "a quick action of GitLab in\n{markdown}");
    let (mut prose, mut spans, mut headings) = (String::new(), Vec::new(), 0);
    for event in Parser::new_ext(markdown, Options::all() - Options::ENABLE_SMART_PUNCTUATION) {
        match event {
            Event::Text(text) => prose += &text,
            Event::Code(text) => spans.push(text.into_string()),
            Event::Html(html) => {
                let summary = html.trim().strip_prefix("<details><summary>");
                let summary = summary.and_then(|rest| rest.strip_suffix("</summary>"));
                let is_plain = |text: &str| text.chars().all(|c| c.is_alphanumeric() || ", ".contains(c));
                assert!(html.trim() == "</details>" || summary.is_some_and(is_plain), "{html}");
            }
            Event::Start(Tag::Heading { .. }) => headings += 1,
            Event::Start(Tag::Paragraph | Tag::Strong | Tag::List(None) | Tag::Item | Tag::HtmlBlock) => {}
            Event::End(_) => {}
            other => panic!("{other:?} in\n{markdown}"),
        }
    }
    assert!(headings <= 1 && !prose.contains("EVIL"), "{markdown}");
    (prose, spans)
}

#[track_caller]
fn expect_spans(spans: &[String], parts: &[&str]) {
    for part in parts {
        assert!(spans.iter().any(|span| span.contains(part)), "no code span has {part}: {spans:#?}");
    }
}

const SHOWN: [&str; 4] =
    [CLASS, r"m\n\n# EVIL\n\u{1b}`", "[EVIL](mailto:a@example.com)", "<script>EVIL</script>"];

pub(crate) fn text_from_a_jar_stays_text_in_markdown() {
    let (prose, spans) = read(&hostile_reports().read("r.md"));
    expect_spans(&spans, &SHOWN);
    expect_spans(&spans, &["EVIL`|<b>", "not analysed: classes/`<i>EVIL.class", "a<b>"]);
    assert!(prose.contains("No <img src=x> and no [link](y). # Heading"), "{prose}");
}

pub(crate) fn text_from_a_jar_stays_text_for_gitlab() {
    let report: Value = serde_json::from_str(&hostile_reports().read("gl-sast-report.json")).unwrap();
    let found = &report["vulnerabilities"][0];
    expect_spans(&read(found["description"].as_str().unwrap()).1, &SHOWN);
    assert_eq!(read(found["solution"].as_str().unwrap()).1, ["a<b>"]);
    let file = FILE.replace('\n', r"\n") + ".java";
    assert_eq!(
        found["location"],
        json!({ "file": file, "start_line": 1, "class": CLASS, "method": SHOWN[1] })
    );
    assert!(report["scan"]["messages"][0]["value"].as_str().unwrap().starts_with("not analysed"));
}

pub(crate) fn markdown_fits_a_comment_and_starts_with_the_most_severe() {
    let body = "out.println(in.getParameter(\"a\"));\n".repeat(300)
        + r#"try { Runtime.getRuntime().exec(in.getParameter("a")); } finally { out.close(); }"#;
    let project = Project::with_source("demo/Page.java", &servlet_source(&body, ""));
    let markdown =
        project.jarward("check classes --source-root src --format markdown").expect_status(1).stdout;
    assert!(markdown.len() < 65_536, "{} bytes", markdown.len());
    let (prose, spans) = read(&markdown);
    assert!(prose.starts_with("jarward: 301 findings in 1 class"), "{prose}");
    assert_eq!(spans[..2], ["command-injection", "src/demo/Page.java:307"]);
    let left_out = 301 - markdown.matches("Steps and help").count();
    assert!(prose.contains(&format!("{left_out} more findings did not fit")), "{prose}");
    assert!(markdown.contains("- `xss`: violated (sinks: 300 violated)"), "{markdown}");
}

pub(crate) fn gitlab_reports_follow_the_schema() {
    let hostile = hostile_reports();
    let mut reports = BTreeMap::new();
    let long = GUIDELINE.replace("EVIL", &"n".repeat(300)).replace("Use ", &"\\u202e<".repeat(4000));
    for (name, arguments) in [("hostile", "own.toml"), ("long", "long.toml"), ("empty", "ssrf")] {
        let arguments = format!("check classes --format gitlab --guideline {arguments}");
        reports.insert(name.to_owned(), hostile.write("long.toml", &long).jarward(&arguments).json());
    }
    for name in ["sinks", "protocol"] {
        let check = |format| run(Suite::named(name).command("check").args(["--format", format])).json();
        let (report, json) = (check("gitlab"), check("json"));
        let found = report["vulnerabilities"].as_array().unwrap();
        let ids: BTreeSet<_> = found.iter().map(|it| it["id"].as_str().unwrap()).collect();
        assert_eq!(json["summary"]["reported"], ids.len());
        reports.insert(name.to_owned(), report);
    }
    let mut broken = reports["hostile"].clone();
    broken["vulnerabilities"][0]["severity"] = "medium".into();
    reports.insert("broken".to_owned(), broken);

    let errors = schema_errors("tests/web/gitlab-sast.schema.json", &reports);
    assert_eq!(Vec::from_iter(errors.keys()), ["broken"], "{errors:#?}");
}
