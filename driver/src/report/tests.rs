//! Each format, on an outcome that is built by hand and full of hostile names.

use std::fs;

use jarward_analysis::guideline::SourceText;
use serde_json::{Value, json};

use super::*;
use crate::triage::{self, Program};

const GUIDELINE: &str = r#"
name = "echo"
description = "Input stays off the page."
severity = "high"
cwe = 79
help = "Encode it."
automaton = { start = "text", states = { text = { safe = "text" } } }
"#;

const PAGE: &str =
    "\u{feff}package shop;\r\nclass Page {\r\n\tString name = in();\r\n\tout(name); // \x1b[2J\r\n}";

fn at(class: &str, file: &str, line: Option<u32>) -> Location {
    Location { class: class.into(), method: "show".into(), descriptor: "()V".into(), file: file.into(), line }
}

fn flow(from: Location, to: Location, source: &str) -> outcome::Finding {
    let step = |location: &Location, message: &str| outcome::Step {
        location: location.clone(),
        message: message.into(),
    };
    let trace = vec![step(&from, "read here"), step(&to, "written here")];
    outcome::Finding {
        guideline: 0,
        sink: Some("java.io.Writer.write".into()),
        failure: outcome::Failure {
            ending: None,
            word: vec!["safe".into(), "raw".into()],
            state: "text".into(),
            letter: Some("raw".into()),
        },
        entry: to.clone(),
        entry_is_unreached: false,
        is_unproven: false,
        widened: None,
        outlines: vec![trace.iter().map(|step| outcome::Stretch { step: step.clone(), count: 1 }).collect()],
        traces: vec![trace],
        chokes: Vec::new(),
        has_all_paths: true,
        sources: vec![outcome::Source { location: from, name: source.into() }],
        further_sources: Vec::new(),
        location: to,
    }
}

/// Renders a finding with a source file, one without that has hostile names, and a suppressed one.
fn render(format: Format) -> String {
    let repository = tempfile::tempdir().unwrap();
    let root = fs::canonicalize(repository.path()).unwrap();
    fs::create_dir(root.join(".git")).unwrap();
    fs::create_dir_all(root.join("web app/src/shop")).unwrap();
    fs::write(root.join("web app/src/shop/Page.java"), PAGE).unwrap();

    let page = |line| at("shop.Page", "shop/Page.java", Some(line));
    let hostile = at("</script>\x1b]0;x\x07\u{9b}", "/../a#b?[c].java", None);
    let findings = vec![
        flow(page(3), page(4), "shop.Request.in"),
        flow(at("", "", Some(0)), hostile, "\"[x](1){0}\n<!--\""),
        flow(page(1), page(2), "hidden"),
    ];
    let sinks = vec![outcome::Sinks { proved: 1, violated: 3, unproven: 0 }];
    let outcome = Outcome {
        verdicts: vec![Verdict::Violated],
        sinks,
        lack_sources: vec![false],
        findings,
        entry_points: 1,
        ..Outcome::default()
    };
    let source = SourceText { name: "echo.toml".into(), text: GUIDELINE.into(), bundled: false };
    let guidelines = [Guideline::parse(&source, &[], &|_, _| Err(String::new())).unwrap()];
    let mut findings = triage::identify(&outcome.findings, &guidelines, &Program(&[]));
    findings[2].standing = Standing::Suppressed;
    let run = Run {
        guidelines: &guidelines,
        outcome: &outcome,
        findings: &findings,
        classes: 2,
        threats: &[],
        unreadable: &[],
        warnings: &[],
    };
    let report = Report::new(&run, &mut Sources::new(&[root.join("web app")], &[]));
    report.render(format, false).replace(&format!("{}/", root.display()), "")
}

#[test]
fn text_quotes_the_source_and_escapes_what_came_from_the_jar() {
    assert_eq!(render(Format::Text), include_str!("expected.txt"));
}

#[test]
fn no_format_has_a_raw_control_character() {
    for format in [Format::Text, Format::Json, Format::Sarif, Format::Html] {
        assert!(!render(format).contains(|c: char| c.is_control() && c != '\n'), "{format:?}");
    }
}

#[test]
fn sarif_has_relative_escaped_paths_and_nothing_that_github_refuses() {
    let text = render(Format::Sarif);
    assert!(
        !text.contains(": \"\"") && !text.contains("null") && !text.contains("\"startLine\": 0"),
        "{text}"
    );
    let run = &serde_json::from_str::<Value>(&text).unwrap()["runs"][0];
    let results = run["results"].as_array().unwrap();
    let places: Vec<_> = results.iter().map(|result| &result["locations"][0]["physicalLocation"]).collect();
    assert_eq!(places.len(), 2, "the suppressed result is left out");
    assert_eq!(places[0]["artifactLocation"]["uri"], "web%20app/src/shop/Page.java");
    assert_eq!(places[0]["region"], json!({ "startLine": 4 }));
    assert_eq!(places[1]["artifactLocation"]["uri"], "a%23b%3F%5Bc%5D.java");
    assert_eq!(results[1]["relatedLocations"][0]["message"]["text"], "\"\\[x\\](1){{0}}\n<!--\"");
    let rule = &run["tool"]["driver"]["rules"][0]["properties"];
    assert_eq!(rule["tags"], json!(["security", "external/cwe/cwe-079"]));
    assert_eq!(rule["security-severity"], "8.0");
}

#[test]
fn html_data_cannot_end_its_script_element() {
    let page = render(Format::Html);
    let data = page.split("application/json\">").nth(1).unwrap().split('<').next().unwrap();
    let data: Value = serde_json::from_str(data).unwrap();
    assert_eq!(data["report"], serde_json::from_str::<Value>(&render(Format::Json)).unwrap());
    assert_eq!(data["excerpts"]["web app/src/shop/Page.java"]["2"], "class Page {");
}
