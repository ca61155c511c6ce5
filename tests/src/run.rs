//! Runs jarward and other tools, and reads what they print.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fmt};

use serde_json::Value;

use crate::Found;
use crate::cache::profile_folder;
use crate::compile::QUICK_JVM;

/// The binary under test: `$JARWARD`, or the one that cargo built with the tests.
pub fn binary() -> PathBuf {
    let built = || profile_folder().join(format!("jarward-under-test{}", env::consts::EXE_SUFFIX));
    env::var_os("JARWARD").map_or_else(built, PathBuf::from)
}

/// jarward in a working folder, unaffected by the colour and CI settings of whoever runs the tests.
pub fn jarward(folder: &Path) -> Command {
    let mut command = Command::new(binary());
    for variable in ["CI", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    command.current_dir(folder);
    command
}

/// Runs Maven in a working folder.
#[track_caller]
pub fn maven(folder: &Path, arguments: &[&str]) -> Run {
    run_maven(maven_command(folder).args(arguments))
}

pub fn maven_command(folder: &Path) -> Command {
    let mut command = Command::new(if cfg!(windows) { "mvn.cmd" } else { "mvn" });
    command
        .current_dir(folder)
        .env("MAVEN_OPTS", maven_options())
        .args(["--batch-mode", "--no-transfer-progress"]);
    command
}

/// Runs what uses the local Maven repository, one at a time: two can damage a download that both start.
#[track_caller]
pub fn run_maven(command: &mut Command) -> Run {
    let lock = File::create(profile_folder().join("maven.lock")).unwrap();
    lock.lock().unwrap();
    run(command.env("MAVEN_OPTS", maven_options()))
}

fn maven_options() -> String {
    format!("{} {}", env::var("MAVEN_OPTS").unwrap_or_default(), QUICK_JVM.join(" "))
}

/// Runs a command to its end.
#[track_caller]
pub fn run(command: &mut Command) -> Run {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.stdin(Stdio::null()).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {program}, which the tests need: {error}"));
    Run {
        program,
        status: output.status.code(),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// Runs a command that must end with status 0.
#[track_caller]
pub fn succeed(command: &mut Command) -> Run {
    run(command).expect_status(0)
}

/// A finished process. Prints as all that it said.
pub struct Run {
    program: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn expect_status(self, status: i32) -> Self {
        assert!(self.status == Some(status), "expected exit status {status}, but {self}");
        self
    }

    #[track_caller]
    pub fn expect_stdout(self, part: &str) -> Self {
        assert!(self.stdout.contains(part), "expected `{part}` on standard output, but {self}");
        self
    }

    #[track_caller]
    pub fn expect_stderr(self, part: &str) -> Self {
        assert!(self.stderr.contains(part), "expected `{part}` on standard error, but {self}");
        self
    }

    /// Standard output as JSON.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("no JSON ({error}): {self}"))
    }

    /// The findings of a run with `--format json`.
    #[track_caller]
    pub fn findings(&self) -> BTreeSet<Found> {
        self.calls("findings")
    }

    pub fn unproven(&self) -> BTreeSet<Found> {
        self.calls("unproven")
    }

    fn calls(&self, key: &str) -> BTreeSet<Found> {
        let found = |finding: &Value| Found {
            file: finding["location"]["file"].as_str().unwrap().rsplit('/').next().unwrap().to_owned(),
            line: finding["location"]["line"].as_u64().unwrap_or(0) as usize,
            guideline: finding["guideline"].as_str().unwrap().to_owned(),
        };
        self.json()[key].as_array().expect("a JSON report").iter().map(found).collect()
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { program, status, stdout, stderr } = self;
        write!(f, "{program} ended with {status:?}\n--- stdout\n{stdout}\n--- stderr\n{stderr}")
    }
}
