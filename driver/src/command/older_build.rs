//! `--since`: checks an older build of the application just as the present one will be checked.

use std::fs;
use std::sync::Arc;

use anyhow::{Context, Result};
use jarward_analysis::outcome::Progress;
use jarward_analysis::{AnalysisError, Inputs};

use crate::options::{CheckOptions, ProjectFile};
use crate::progress::Meter;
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
    let checked: Vec<_> = options.paths.iter().filter_map(|path| fs::canonicalize(path).ok()).collect();
    for path in &options.since {
        if fs::canonicalize(path).is_ok_and(|path| checked.contains(&path)) {
            let warning = format!("--since {} is the input itself, so nothing in it is new", path.display());
            meter.suspend(|| console::warning(&warning));
        }
    }
    meter.start("older build", None);
    let options = CheckOptions { paths: options.since.clone(), quiet: true, ..options.clone() };
    pipeline::on_threads(options.threads, || {
        let inputs = pipeline::load(&options, project, &Meter::new(true));
        findings(inputs.context("cannot check the build that --since names")?, project)
    })
}

fn findings(mut inputs: Inputs, project: Option<&ProjectFile>) -> Result<OlderBuild> {
    let analysis = loop {
        let attempt = Inputs {
            classes: Arc::clone(&inputs.classes),
            mockups: inputs.mockups.clone(),
            guidelines: Arc::clone(&inputs.guidelines),
            options: inputs.options.clone(),
        };
        match jarward_analysis::analyse(attempt, &()) {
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
