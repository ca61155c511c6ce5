//! `--since`: checks an older build of the application just as the present one will be checked.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use jarward_analysis::outcome::Progress;
use jarward_analysis::{AnalysisError, Inputs};

use crate::options::{CheckOptions, ProjectFile};
use crate::progress::Meter;
use crate::report::is_project;
use crate::triage::{self, OlderBuild, Program, Suppressions};
use crate::{console, pipeline};

/// What the build that `--since` names had. Its tables are freed before the present build needs the memory.
pub(super) fn check(
    options: &CheckOptions,
    project: Option<&ProjectFile>,
    meter: &Meter,
) -> Result<OlderBuild> {
    if options.since.is_empty() {
        return Ok(OlderBuild::default());
    }
    for older in &options.since {
        if let Some(problem) = options.paths.iter().find_map(|input| overlap(older, input)) {
            meter.suspend(|| console::warning(&format!("--since {} {problem}", older.display())));
        }
    }
    meter.start("older build", None);
    let options = CheckOptions { paths: options.since.clone(), quiet: true, ..options.clone() };
    pipeline::on_threads(options.threads, || {
        let inputs = pipeline::load(&options, project, &Meter::new(true));
        findings(inputs.context("cannot check the build that --since names")?, project)
    })
}

/// What goes wrong if the check of `input` reads the older build too.
fn overlap(older: &Path, input: &Path) -> Option<String> {
    let (older, whole) = (fs::canonicalize(older).ok()?, fs::canonicalize(input).ok()?);
    if older == whole {
        return Some("is the input itself, so nothing in it is new".to_owned());
    }
    // Of a project, only the classes of its modules are read.
    let is_read = older.starts_with(&whole) && (is_project(&older) || !is_project(&whole));
    is_read.then(|| {
        format!("is inside the input {}, and may be read as a part of it; move it out", input.display())
    })
}

fn findings(mut inputs: Inputs, project: Option<&ProjectFile>) -> Result<OlderBuild> {
    let analysis = loop {
        match jarward_analysis::analyse(inputs.clone(), &()) {
            Ok(analysis) => break analysis,
            // The change may have added it. If not, the check of the present build says so.
            Err(AnalysisError::BadEntry { entry, .. }) => inputs.options.entries.retain(|it| *it != entry),
        }
        if inputs.options.entries.is_empty() {
            return Ok(OlderBuild::default());
        }
    };
    let program = Program(inputs.classes.application());
    let mut findings = triage::identify(&analysis.outcome().findings, &inputs.guidelines, &program);
    Suppressions::collect(project, &program, &inputs.guidelines).apply(&mut findings);
    Ok(OlderBuild::with(&findings))
}
