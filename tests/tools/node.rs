//! Runs the scripts of `tests/web`.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use jarward_tests::{Project, cached, copy_files, files_below, repository, succeed};
use serde_json::Value;

pub(crate) fn node(script: &str) -> Command {
    let web = repository("tests/web");
    let contents: Vec<_> = files_below(&web).iter().map(|file| fs::read(file).unwrap()).collect();
    let installed = cached("web", contents, |folder| {
        copy_files(&web, folder);
        succeed(Command::new("npm").current_dir(folder).args(["ci", "--omit=dev", "--ignore-scripts"]));
    });
    let mut node = Command::new("node");
    node.arg(installed.join(script));
    node
}

/// Why each of the named documents breaks a JSON Schema of the repository, if it does.
pub(crate) fn schema_errors(schema: &str, documents: &BTreeMap<String, Value>) -> BTreeMap<String, String> {
    let scratch = Project::empty();
    scratch.write("documents.json", serde_json::to_string(documents).unwrap());
    let checked = succeed(node("conform.mjs").arg(repository(schema)).arg(scratch.path("documents.json")));
    serde_json::from_value(checked.json()).unwrap()
}
