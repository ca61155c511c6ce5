//! Templates: the real engines confirm the labels of `fixtures/cases/templates`, and what is not read is named.

use std::collections::BTreeSet;
use std::process::Command;
use std::{env, fs};

use jarward_tests::{Compiler, Project, Suite, files_below, fixture, succeed};

use crate::servlet;

#[test]
fn the_real_engines_confirm_each_label() {
    let (suite, project) = (Suite::named("templates"), Project::empty());
    let (resources, mut expected) = (suite.folder.join("resources"), BTreeSet::new());
    // Each label gives way to a comment with its place, which comes out after what its line writes.
    for file in files_below(&resources) {
        let mut text = String::new();
        for (number, line) in (1..).zip(fs::read_to_string(&file).unwrap().lines()) {
            let place = format!("{}:{number}", file.file_name().unwrap().display());
            text += &match line.strip_suffix(" -->").and_then(|line| line.rsplit_once(" <!-- ")) {
                Some((code, label)) => {
                    expected.insert((place.clone(), label.strip_prefix("BAD ").map(str::to_owned)));
                    format!("{code}<!--@{place}-->\n")
                }
                None => format!("{line}\n"),
            };
        }
        project.write(&format!("web/{}", file.strip_prefix(&resources).unwrap().display()), text);
    }
    let mut libraries = Compiler::against(&suite.folder.join("pom.xml")).libraries;
    libraries.push(suite.classes());
    let mut java = Command::new("java");
    java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp"])
        .arg(env::join_paths(libraries).unwrap());
    let rendered = succeed(java.arg(fixture("rendering/Render.java")).arg(project.path("web"))).stdout;

    let broken = |place: &str| {
        ["xss", "xss-context"].into_iter().find(|it| rendered.contains(&format!("{place} {it}\n")))
    };
    let lines: BTreeSet<_> = rendered.lines().filter_map(|line| line.split(' ').next()).collect();
    let mut differences = Vec::new();
    for (place, label) in &expected {
        if !lines.contains(place.as_str()) || broken(place) != label.as_deref() {
            differences.push(format!("{place} is labelled {label:?}, and rendered as {:?}", broken(place)));
        }
    }
    assert!(expected.len() > 80 && differences.is_empty(), "{differences:#?}\n{rendered}");
    assert!(rendered.contains("view names: evaluated\n"), "{rendered}");
}

#[test]
fn what_cannot_be_read_is_an_assumption_and_a_warning() {
    let project = servlet("", "");
    project.write("classes/broken.jsp", "<p>${a +}</p>\n<% Runnable task = () -> {}; %>\n${param.name}");
    project.write("classes/deep.ftl", "<#if a></p>".repeat(10_000));
    project.write("classes/loop.jsp", r#"<%@ include file="loop.jsp" %><jsp:include page="${next}"/>"#);
    let checked = project.jarward("check classes --format json").expect_status(1);
    assert_eq!(Vec::from_iter(checked.findings().iter().map(ToString::to_string)), ["broken.jsp:3: xss"]);
    let report = checked.json();
    let unread =
        report["assumptions"].as_array().unwrap().iter().filter(|it| it["kind"] == "unread-template");
    assert_eq!(Vec::from_iter(unread.map(|it| &it["subject"])), ["broken.jsp", "deep.ftl", "loop.jsp"]);
    let warnings = report["warnings"].to_string();
    for part in
        ["broken.jsp:1: `}</p>` is not understood", "nested more deeply", "included template is computed"]
    {
        assert!(warnings.contains(part), "{warnings}");
    }
}

#[test]
fn a_certificate_covers_the_templates() {
    let project = servlet("", "");
    project.write(
        "classes/page.jsp",
        "<%@ taglib prefix='c' uri='jakarta.tags.core' %><c:out value='${param.name}'/>",
    );
    project.jarward("check classes --certificate page.cert").expect_status(0);
    project.jarward("verify page.cert classes").expect_status(0).expect_stdout("xss: holds\n");
    project.write("classes/page.jsp", "${param.name}");
    project.jarward("verify page.cert classes").expect_status(1).expect_stderr("page.jsp has changed");
}
