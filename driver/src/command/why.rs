//! `jarward why`: what became of the sinks on one line, and for which reason.

use std::path::Path;

use anyhow::{Result, ensure};
use jarward_analysis::outcome::{Location, Proof};

use super::check::{Session, completeness, refuse_report_options};
use crate::console::printable;
use crate::options::{CheckOptions, SourceLine};
use crate::pipeline::Analysed;
use crate::report::{Report, Run, Sources, short_name};
use crate::triage::{self, Program};
use crate::{Status, output};

pub(super) fn run(line: &SourceLine, options: CheckOptions) -> Result<Status> {
    refuse_report_options(&options, "`why` prints its answer")?;
    // The `output` of a project file is for its report.
    let file = options.output.clone();
    let session = Session::new(options)?;
    session.expect_source_roots()?;
    output::prepare_all(&file, session.inputs())?;
    session.run(|analysed| {
        let text = answer(line, analysed, &session.options, file.is_none() && output::stdout_has_colour())?;
        match &file {
            Some(file) => output::write(file, text.as_bytes())?,
            None => output::print(&text)?,
        }
        Ok(completeness(analysed))
    })
}

fn answer(line: &SourceLine, analysed: &Analysed, options: &CheckOptions, styled: bool) -> Result<String> {
    let (outcome, guidelines, classes) =
        (analysed.analysis.outcome(), &analysed.guidelines, analysed.classes.application());
    let name = line.file.file_name().unwrap_or_default();
    ensure!(
        classes.iter().any(|class| class.source_file.is_some_and(|file| name == file.as_str())),
        "no class was compiled from a file named {}",
        name.display()
    );
    let is_there = |place: &Location| {
        place.line == Some(line.number.get())
            && (Path::new(&place.file).ends_with(&line.file) || line.file.ends_with(&place.file))
    };
    let mut findings = triage::identify(&outcome.findings, guidelines, &Program(classes));
    findings.retain(|triaged| is_there(&triaged.finding.location));
    let run = Run {
        guidelines,
        outcome,
        findings: &findings,
        classes: 0,
        threats: &[],
        unreadable: &[],
        warnings: &[],
    };
    let mut text =
        Report::new(&run, &mut Sources::new(&options.source_roots, &options.paths)).render_in_full(styled);
    text.extend(
        analysed
            .analysis
            .proofs(is_there)
            .iter()
            .map(|proof| proved(proof, &guidelines[proof.guideline].name)),
    );
    Ok(match text.trim_end() {
        "" => format!(
            "No call that can run at {}:{} is a sink of the guidelines.\n",
            line.file.display(),
            line.number
        ),
        text => format!("{text}\n"),
    })
}

fn proved(proof: &Proof, guideline: &str) -> String {
    let title = format!(
        "proved[{guideline}]: {} in {}.{}",
        short_name(&proof.sink),
        proof.location.class,
        proof.location.method
    );
    let reasons = proof.reasons.iter().map(|reason| {
        let file = reason.location.file.rsplit('/').next().unwrap_or_default();
        format!("  {file}:{}  {}", reason.location.line.unwrap_or(0), reason.message)
    });
    [title].into_iter().chain(reasons).map(|row| printable(&row).into_owned() + "\n").collect::<String>()
        + "\n"
}
