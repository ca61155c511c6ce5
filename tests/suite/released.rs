//! What an earlier release read and wrote keeps working.
//!
//! `fixtures/released` has a small application with its settings, guideline and mockups, and the report, baseline
//! and certificate that that release wrote for it. Of each later version of the format there is one more
//! certificate. Never write those again, and never change an expectation here.

use std::collections::BTreeSet;
use std::fs;

use jarward_tests::{Compiler, Project, files_below};
use serde_json::Value;
use sha2::{Digest, Sha256};

/// Each jar, its one class, and the SHA-256 that the class had. The repository holds only the sources.
const JARS: [(&str, &str, &str); 2] = [
    ("notes.jar", "notes/Notes.class", "a3d59d450720e353e86f932060685de1b1182185f932b3ce139d494c986494ee"),
    ("mockups.jar", "ShelfMockup.class", "3faef861b8061f397cf9661ecaaf3a7fa1fa45741f0965716a17f16eed04a7af"),
];

/// With the exit status that each had.
const COMMANDS: [(&str, i32); 16] = [
    ("check --baseline baseline.json", 0),
    ("verify notes.cert notes.jar", 0),
    ("verify notes-2.cert notes.jar", 0),
    ("check --limits loose --context object:2 --threads 1 --stats", 1),
    ("check --limits middle --context call:0 --quiet --partial", 1),
    ("check --limits coarse --unproven --library", 1),
    ("check --fail-on never --format sarif --output out.sarif --report out.html --source-root src", 0),
    ("check notes.jar --config jarward.toml --entry notes.Notes#doHead --guideline login.toml", 0),
    ("check --classpath mockups.jar --analyze notes --write-baseline new.json", 0),
    ("check missing.jar", 2),
    ("types notes.jar", 0),
    ("ir notes.jar --verify", 0),
    ("guideline list", 0),
    ("guideline show login.toml --dot", 0),
    ("mockup-api", 0),
    ("completions bash", 0),
];

fn released() -> Project {
    let (project, scratch) = (Project::copy_of("released"), Project::empty());
    scratch.jarward("mockup-api api.jar").expect_status(0);
    let mut compiler = Compiler::default();
    compiler.libraries.push(scratch.path("api.jar"));
    compiler.compile(&files_below(&project.path("src")), &scratch.path("classes"));
    for (jar, class, expected) in JARS {
        let bytes = fs::read(scratch.path("classes").join(class)).unwrap();
        let digest: String = Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(
            digest, expected,
            "{class} is not the released class: the mockup API or javac has changed"
        );
        scratch.write(&format!("{jar}.classes/{class}"), bytes).archive(&format!("{jar}.classes"), jar);
        fs::copy(scratch.path(jar), project.path(jar)).unwrap();
    }
    project
}

#[test]
fn every_command_has_the_exit_status_that_it_had() {
    let project = released();
    for (command, status) in COMMANDS {
        let done = project.jarward(command);
        assert_eq!(done.status, Some(status), "{command}: {done}");
    }
}

#[test]
fn the_json_report_keeps_its_keys_its_findings_and_their_fingerprints() {
    let project = released();
    let old: Value = serde_json::from_str(&project.read("report.json")).unwrap();
    let new = project.jarward("check --format json").expect_status(1).json();
    assert_eq!(&keys(&old) - &keys(&new), BTreeSet::new(), "these keys are gone");
    assert_eq!(findings(&new), findings(&old));
}

/// The path of every key, such as `.findings.location.line`.
fn keys(report: &Value) -> BTreeSet<String> {
    let mut keys = BTreeSet::new();
    let mut pending = vec![(String::new(), report)];
    while let Some((path, value)) = pending.pop() {
        pending.extend(value.as_array().into_iter().flatten().map(|item| (path.clone(), item)));
        pending
            .extend(value.as_object().into_iter().flatten().map(|(key, it)| (format!("{path}.{key}"), it)));
        keys.insert(path);
    }
    keys
}

fn findings(report: &Value) -> BTreeSet<String> {
    let finding =
        |it: &Value| format!("{} {} {}", it["guideline"], it["location"]["line"], it["fingerprint"]);
    report["findings"].as_array().unwrap().iter().map(finding).collect()
}
