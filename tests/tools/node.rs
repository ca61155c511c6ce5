//! Runs the scripts of `tests/web`.

use std::fs;
use std::process::Command;

use jarward_tests::{cached, copy_files, files_below, repository, succeed};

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
