//! Compiles programs and records their runs on a JVM. The records do not depend on any guideline.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::compile::QUICK_JVM;
use crate::{Compiler, cached, files_below, fixture, run, succeed};

/// Goes before the first line, so that line numbers stay those of the source.
const IMPORTS: &str =
    "import api.Api; import java.util.*; import java.util.function.*; import java.util.stream.*;";

/// Stands between a program's `Main` and its class in another package.
const FAR: &str = "// far\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EventKind {
    Check,
    Write,
    Step,
    /// A letter, and after a space the number of the one object that it moves.
    Own,
    /// Likewise, for an object that the call makes.
    Open,
    /// The entry point returned, or a `throw` of the program left it.
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Event {
    pub(super) kind: EventKind,
    pub(super) line: usize,
    pub(super) text: String,
}

/// A program that has been compiled and run.
#[derive(Clone)]
pub struct Program {
    /// Its package.
    pub name: String,
    pub source: String,
    /// The Java release that it was compiled for.
    pub release: u32,
    classes: PathBuf,
    pub(super) runs: Vec<Vec<Event>>,
}

impl Program {
    /// The folder with its classes.
    pub fn classes(&self) -> PathBuf {
        self.classes.clone()
    }
}

/// The classes of `Api` and `Runner`.
pub(super) fn api() -> PathBuf {
    let compiler = Compiler { release: 8, javac_flags: Vec::new(), libraries: Vec::new() };
    compiler.classes(&files_below(&fixture("oracle/api")))
}

/// Runs each of the named sources `runs` times, leaving out those that do not compile. Gives javac's errors too.
pub(super) fn execute(sources: &BTreeMap<String, String>, release: u32, runs: u32) -> (Vec<Program>, String) {
    let api = api();
    let folder = cached("oracle", (sources, release, runs, &api), |folder| {
        let names = compile(sources, release, &api, folder);
        let mut java = Command::new("java");
        java.args(QUICK_JVM).args(["-Xmx128m", "-cp"]);
        java.arg(env::join_paths([&api, &folder.join("classes")]).unwrap());
        let recorded = succeed(java.args(["api.Runner", &runs.to_string()]).args(names));
        fs::write(folder.join("runs"), recorded.stdout).unwrap();
    });
    let mut programs = BTreeMap::new();
    for line in fs::read_to_string(folder.join("runs")).unwrap().lines() {
        let (name, events) = line.split_once('\t').expect("a program and its events");
        let program = programs.entry(name.to_owned()).or_insert_with(|| Program {
            name: name.to_owned(),
            source: sources[name].clone(),
            release,
            classes: folder.join("classes").join(name),
            runs: Vec::new(),
        });
        program.runs.push(events.split('\t').map_while(event).collect());
    }
    (programs.into_values().collect(), fs::read_to_string(folder.join("errors")).unwrap())
}

/// `None` where the record of a run breaks off.
fn event(record: &str) -> Option<Event> {
    let mut fields = record.splitn(3, ' ');
    let kind = match fields.next()? {
        "check" => EventKind::Check,
        "write" => EventKind::Write,
        "step" => EventKind::Step,
        "own" => EventKind::Own,
        "open" => EventKind::Open,
        "end" => EventKind::End,
        _ => return None,
    };
    Some(Event { kind, line: fields.next()?.parse().expect("a line"), text: fields.next()?.to_owned() })
}

/// Gives the names of the sources that compile. What javac says of the others is left in `errors`.
fn compile<'a>(
    sources: &'a BTreeMap<String, String>,
    release: u32,
    api: &Path,
    folder: &Path,
) -> Vec<&'a str> {
    let file = |name: &str| format!("{name}/Main.java");
    let far_file = |name: &str| format!("{name}/far/Far.java");
    for (name, source) in sources {
        fs::create_dir_all(folder.join(name).join("far")).unwrap();
        let (main, far) = source.split_once(FAR).unwrap_or((source, ""));
        let import = if far.is_empty() { String::new() } else { format!("import {name}.far.Far;") };
        fs::write(folder.join(file(name)), format!("package {name}; {IMPORTS} {import} {main}")).unwrap();
        let far = format!("package {name}.far; import {name}.Main; {IMPORTS} {far}");
        fs::write(folder.join(far_file(name)), far).unwrap();
    }
    let (mut names, mut errors): (Vec<_>, _) = (sources.keys().map(String::as_str).collect(), String::new());
    while !names.is_empty() {
        let mut javac = Command::new("javac");
        javac.current_dir(folder).args(QUICK_JVM.map(|flag| format!("-J{flag}")));
        javac.args(["-nowarn", "-proc:none", "-Xmaxerrs", "100000", "-XDshould-stop.ifError=FLOW"]);
        javac.args(["--release", &release.to_string(), "-d", "classes", "-cp"]).arg(api);
        let compiled = run(javac.args(names.iter().flat_map(|name| [file(name), far_file(name)])));
        if compiled.status == Some(0) {
            break;
        }
        let before = names.len();
        let blamed: BTreeSet<_> =
            compiled.stderr.lines().filter_map(|line| line.split(['/', '\\']).next()).collect();
        names.retain(|name| !blamed.contains(name));
        assert!(names.len() < before, "{compiled}");
        errors += &compiled.stderr;
    }
    fs::write(folder.join("errors"), errors).unwrap();
    names
}
