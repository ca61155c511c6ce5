//! A summary in Markdown, for a job's page or a comment on a pull request.
//!
//! Text from a jar stands only in code spans, and never in a table, where `|` would end even those.

pub(super) mod inline;

use std::cmp::Reverse;

use jarward_analysis::outcome::{AssumptionKind, Verdict};

use self::inline::{code, prose};
use super::{Checked, Finding, Place, Report, wording};
use crate::console::counted;

/// In bytes. GitHub refuses a comment of more than 65,536 characters.
const LONGEST_REPORT: usize = 65_000;
const LONGEST_LIST: usize = 4000;

pub(super) fn render(report: &Report<'_>) -> String {
    let mut text = format!("### jarward: {}\n\n", report.headline().trim_end_matches('.'));
    let rest = [unproven(report), problems(report), verdicts(report)].concat();

    let mut findings: Vec<_> = report.findings.iter().collect();
    findings.sort_by_key(|finding| Reverse(finding.severity));
    for (index, finding) in findings.iter().enumerate() {
        let section = section(finding, &report.guidelines[finding.guideline_index]);
        if text.len() + section.len() + rest.len() > LONGEST_REPORT {
            let left_out = counted(findings.len() - index, "more finding");
            text += &format!("**{left_out}** did not fit here. The other formats list all.\n\n");
            break;
        }
        text += &section;
    }
    text + &rest
}

fn section(finding: &Finding<'_>, guideline: &Checked<'_>) -> String {
    let severity = wording::severity(finding.severity);
    let (name, at) = (code(finding.guideline), place(&finding.location));
    let help = guideline.help.map_or_else(String::new, |help| format!("**Help:** {}\n\n", prose(help)));
    format!(
        "**{severity}** {name} at {at}: {}\n\n<details><summary>Steps and help</summary>\n\n{}{help}</details>\n\n",
        code(&finding.message),
        explanation(finding, guideline),
    )
}

/// Paragraphs that say how a run gets to a finding, and which rule that breaks.
pub(super) fn explanation(finding: &Finding<'_>, guideline: &Checked<'_>) -> String {
    let (method, entry) = (finding.location.qualified_method(), finding.entry.qualified_method());
    let mut text = format!("In {}", code(&method));
    if entry != method {
        text += &format!(", reached from {}", code(&entry));
    }
    if let Some(line) = finding.location.source_line().map(str::trim).filter(|line| !line.is_empty()) {
        text += &format!(": {}", code(line));
    }
    text += "\n\n";
    let steps = finding.outlines.iter().take(1).flatten().map(|stretch| &stretch.step);
    text += &list(steps.map(|step| format!("{}: {}", short_place(&step.location), code(step.message))));
    if let Some(note) = finding.baseline_note {
        text += &format!("**Baseline:** {}\n\n", code(note));
    }
    text + &format!("**Rule:** {}\n\n", prose(guideline.description))
}

fn unproven(report: &Report<'_>) -> String {
    if report.unproven.is_empty() {
        return String::new();
    }
    let calls =
        report.unproven.iter().map(|call| format!("{} at {}", code(call.guideline), place(&call.location)));
    format!(
        "**{}.** {}\n\n{}",
        counted(report.unproven.len(), "unproven call"),
        wording::UNPROVEN,
        list(calls)
    )
}

fn problems(report: &Report<'_>) -> String {
    match list(warnings(report).map(|warning| code(&warning))) {
        none if none.is_empty() => none,
        warnings => format!("**Warnings**\n\n{warnings}"),
    }
}

/// The classes that were not analysed, then the warnings of the run.
pub(super) fn warnings(report: &Report<'_>) -> impl Iterator<Item = String> {
    let unreadable = report.assumptions.iter().filter(|it| it.kind == AssumptionKind::UnreadableClass);
    unreadable.map(|it| format!("not analysed: {}", it.subject)).chain(report.warnings.iter().cloned())
}

fn verdicts(report: &Report<'_>) -> String {
    let verdicts = [Verdict::Violated, Verdict::Unproven, Verdict::Holds, Verdict::NotExercised];
    let rows = verdicts.into_iter().flat_map(|verdict| {
        report.guidelines.iter().filter(move |guideline| guideline.verdict == verdict).map(move |guideline| {
            let detail = match wording::sinks(guideline.sinks) {
                _ if verdict == Verdict::Holds && guideline.lacks_source => {
                    format!(" ({})", wording::NO_SOURCE)
                }
                none if none.is_empty() => none,
                sinks => format!(" (sinks: {sinks})"),
            };
            format!("{}: {}{detail}", code(guideline.name), wording::verdict(verdict))
        })
    });
    let assumptions = counted(report.assumptions.len(), "assumption");
    format!("<details><summary>Verdicts, under {assumptions}</summary>\n\n{}</details>\n", list(rows))
}

/// As many items as fit, the number of the others, and an empty line. Nothing if there is no item.
fn list(mut items: impl Iterator<Item = String>) -> String {
    let mut text = String::new();
    while let Some(item) = items.next() {
        if text.len() + item.len() > LONGEST_LIST {
            text += &format!("- and {} more\n", items.count() + 1);
            break;
        }
        text += &format!("- {item}\n");
    }
    if text.is_empty() { text } else { text + "\n" }
}

fn place(place: &Place<'_>) -> String {
    with_line(&place.file, place.line)
}

fn short_place(place: &Place<'_>) -> String {
    with_line(place.file.rsplit('/').next().unwrap_or_default(), place.line)
}

fn with_line(file: &str, line: Option<u32>) -> String {
    code(&line.map_or_else(|| file.to_owned(), |line| format!("{file}:{line}")))
}
