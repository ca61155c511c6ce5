//! Tests that need more than Rust, a JDK and Maven. Where a tool is missing they are left out, and named.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fmt, fs};

use libtest_mimic::{Arguments, Trial};

use crate::javac_for;

/// If this variable is set, a missing tool fails the tests that need it.
const LEAVE_NOTHING_OUT: &str = "JARWARD_TEST_ALL";
const OLDEST_NODE: u32 = 20;
const OLDEST_GRADLE: u32 = 9;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tool {
    Node,
    Chromium,
    Gradle,
    Jdk(u32),
}

impl Tool {
    fn is_installed(self) -> bool {
        match self {
            Self::Node => on_path("npm").is_some() && node_version().is_some_and(|it| it >= OLDEST_NODE),
            Self::Chromium => chromium().is_some(),
            Self::Gradle => gradle_home().is_some(),
            Self::Jdk(release) => javac_for(release).is_some(),
        }
    }
}

impl fmt::Display for Tool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node => write!(f, "Node.js {OLDEST_NODE} or newer and npm on the PATH"),
            Self::Chromium => write!(f, "Chromium on the PATH or in $CHROMIUM"),
            Self::Gradle => write!(f, "Gradle {OLDEST_GRADLE} or newer on the PATH or in $GRADLE_HOME"),
            Self::Jdk(release) => write!(f, "a JDK {release} beside the default one or in $NEWER_JAVA_HOME"),
        }
    }
}

/// Runs the tests whose tools are there, says which it left out, and ends the process.
pub fn run_with_tools(tests: impl IntoIterator<Item = (Trial, Vec<Tool>)>) -> ! {
    let arguments = Arguments::from_args();
    let mut left_out: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut trials = Vec::new();
    for (trial, mut missing) in tests {
        missing.retain(|tool| !tool.is_installed());
        trials.push(match missing.first().copied() {
            None => trial,
            Some(tool) if env::var_os(LEAVE_NOTHING_OUT).is_some() => {
                Trial::test(trial.name(), move || Err(format!("this test needs {tool}").into()))
            }
            Some(_) => {
                for tool in missing.into_iter().filter(|_| !arguments.is_filtered_out(&trial)) {
                    left_out.entry(tool).or_default().push(trial.name().to_owned());
                }
                trial.with_ignored_flag(true)
            }
        });
    }
    let conclusion = libtest_mimic::run(&arguments, trials);
    for (tool, names) in left_out {
        eprintln!("LEFT OUT, for want of {tool}:\n    {}\n", names.join("\n    "));
    }
    conclusion.exit()
}

pub fn chromium() -> Option<PathBuf> {
    let installed = || ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(on_path);
    env::var_os("CHROMIUM").map(PathBuf::from).or_else(installed)
}

/// The folder of a Gradle distribution that is new enough.
pub fn gradle_home() -> Option<PathBuf> {
    let of_command = on_path("gradle").and_then(|script| Some(script.ancestors().nth(2)?.to_owned()));
    let is_new_enough = |jar: fs::DirEntry| {
        let version = jar.file_name().to_str().and_then(|name| major(name.strip_prefix("gradle-launcher-")?));
        version.is_some_and(|version| version >= OLDEST_GRADLE)
    };
    let mut homes = env::var_os("GRADLE_HOME").map(PathBuf::from).into_iter().chain(of_command);
    homes.find(|home| fs::read_dir(home.join("lib")).is_ok_and(|jars| jars.flatten().any(is_new_enough)))
}

fn node_version() -> Option<u32> {
    let output = Command::new("node").arg("--version").output().ok()?;
    major(String::from_utf8(output.stdout).ok()?.strip_prefix('v')?)
}

fn major(version: &str) -> Option<u32> {
    version.split('.').next()?.parse().ok()
}

/// A program on the `PATH`, with links resolved.
pub(crate) fn on_path(program: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).find_map(|folder| fs::canonicalize(folder.join(program)).ok())
}
