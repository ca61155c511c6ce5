//! The terminal report: a compiler-style diagnostic for each cause, then a summary.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstyle::Style;
use jarward_analysis::guideline::Severity;
use jarward_analysis::outcome::{AssumptionKind, Verdict};

use super::{Cause, Checked, Counts, Finding, Place, Report, Stretch, wording};
use crate::console::{BOLD, GREEN, RED, YELLOW, counted, printable, printable_lines};

/// Fixed, so that the report does not depend on the window.
const WIDTH: usize = 100;
const SNIPPET_WIDTH: usize = 160;
/// Room for the gutter and the `= help: ` before a note.
const NOTE_INDENT: usize = 14;
/// How many places are named at which a size limit cost precision.
const LIMITS_SHOWN: usize = 3;
/// How many of the steps are named that leave calls unproven.
const WIDENED_SHOWN: usize = 5;

pub(super) fn render(report: &Report<'_>, styled: bool) -> String {
    let (renderer, mut text) = (renderer(styled), String::new());
    for notice in report.assumptions.iter().filter_map(|it| wording::undescribed(it.kind, it.subject)) {
        text +=
            &renderer.render(&[Group::with_title(Level::WARNING.secondary_title(wrap(&printable(&notice))))]);
        text += "\n\n";
    }
    for cause in &report.causes {
        text += &renderer.render(&of_cause(report, cause));
        text += "\n\n";
    }
    let paint = |style: Style, words: &str| {
        if styled { format!("{style}{words}{style:#}") } else { words.to_owned() }
    };
    for (style, label, items) in summary(report).into_iter().filter(|(.., items)| !items.is_empty()) {
        let label = format!("{label:>13}:");
        let items = items.iter().enumerate().map(|(index, item)| {
            format!("{}{}", printable(item), if index + 1 < items.len() { "," } else { "" })
        });
        let lines = fill(items, WIDTH - label.len() - 1).join(&format!("\n{:1$} ", "", label.len()));
        text += &format!("{} {lines}\n", paint(style, &label));
    }
    if !report.unproven.is_empty() {
        let words = format!("{} Add --unproven to see them.", wording::UNPROVEN);
        text += &format!("\n{}\n", fill(words.split(' ').map(str::to_owned), WIDTH).join("\n"));
        text.extend(widened_steps(report).lines().map(|line| format!("  {line}\n")));
    }
    text + "\n" + &paint(BOLD, &headline(report)) + "\n"
}

pub(super) fn in_full(report: &Report<'_>, styled: bool) -> String {
    let one = |finding: &Finding<'_>| {
        let traces =
            finding.traces.iter().map(|trace| table(trace.iter().map(|step| (&step.location, step.message))));
        let group = diagnostic(finding, &report.guidelines[finding.guideline_index], traces.collect());
        renderer(styled).render(&[group]) + "\n\n"
    };
    report.findings.iter().map(one).collect()
}

fn renderer(styled: bool) -> Renderer {
    if styled { Renderer::styled() } else { Renderer::plain() }.term_width(SNIPPET_WIDTH)
}

/// The first finding of a cause in full. If there are more, the cause comes before it and they come after it.
fn of_cause<'a>(report: &'a Report<'_>, cause: &'a Cause<'_>) -> Vec<Group<'a>> {
    let (first, others) = (&report.findings[cause.findings[0]], &cause.findings[1..]);
    let outlines = first.outlines.iter().map(|outline| steps(outline)).collect();
    let whole = diagnostic(first, &report.guidelines[first.guideline_index], outlines);
    if others.is_empty() {
        return vec![whole];
    }
    let row = |&other: &usize| {
        let Finding { guideline, location, sink, entry_is_unreached, baseline_note, .. } =
            &report.findings[other];
        let unreached = if *entry_is_unreached { ", with no known caller" } else { "" };
        let note = baseline_note.map_or_else(String::new, |note| format!("; {note}"));
        (
            location,
            format!("{guideline}: {}{unreached}{note}", sink.map_or("the run ends", wording::short_name)),
        )
    };
    let rows: Vec<_> = others.iter().map(row).collect();
    let rows = table(rows.iter().map(|(place, what)| (*place, what.as_str())));
    let title = Level::NOTE.with_name("cause").primary_title(printable(&cause.message));
    vec![Group::with_title(title), whole.element(Level::NOTE.with_name("also at").message(rows))]
}

/// The steps that leave the most calls unproven, so that a user knows which models to add.
fn widened_steps(report: &Report<'_>) -> String {
    let mut counts = BTreeMap::new();
    for step in report.unproven.iter().filter_map(|call| call.widened.as_ref()) {
        counts.entry((step.location.short(), step.message)).or_insert((0, &step.location)).0 += 1;
    }
    let mut steps: Vec<_> =
        counts.into_iter().map(|((_, message), (count, place))| (count, place, message)).collect();
    steps.sort_by_key(|&(count, ..)| Reverse(count));
    let shown = steps.into_iter().take(WIDENED_SHOWN);
    let shown: Vec<_> = shown
        .map(|(count, place, message)| (place, format!("{message} ({})", counted(count, "call"))))
        .collect();
    table(shown.iter().map(|(place, message)| (*place, message.as_str())))
}

fn diagnostic<'a>(finding: &'a Finding<'_>, guideline: &'a Checked<'_>, traces: Vec<String>) -> Group<'a> {
    let level = if finding.severity >= Severity::High { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(printable(&finding.message)).id(printable(finding.guideline));
    let mut group = Group::with_title(title);

    let place = &finding.location;
    group = match snippet(finding) {
        Some(snippet) => group.element(snippet),
        None => {
            let origin = Origin::path(printable(shown_path(place)));
            group.element(if let Some(line) = place.line { origin.line(line as usize) } else { origin })
        }
    };

    let mut notes = vec![("in", context(finding))];
    let label = if finding.sources.is_empty() { "path" } else { "flow" };
    notes.extend(traces.into_iter().map(|trace| (label, trace)));
    let others = finding.untraced_sources().iter().map(|source| (&source.location, source.name));
    notes.push(("also from", table(others)));
    notes.push(("baseline", printable(finding.baseline_note.unwrap_or_default()).into_owned()));
    notes.push(("why", wrap(&finding.failure.reason)));
    let cwe = guideline.cwe.map_or_else(String::new, |cwe| format!(", CWE-{cwe}"));
    let rating = format!("{} ({} severity{cwe})", guideline.description, wording::severity(finding.severity));
    notes.push(("rule", wrap(&rating)));
    notes.push(("help", wrap(guideline.help.unwrap_or_default())));

    let notes = notes.into_iter().filter(|(_, note)| !note.is_empty());
    group.elements(notes.map(|(name, note)| Level::NOTE.with_name(name).message(note)))
}

/// The line of the finding, and that of its nearest source if it is in the same file.
fn snippet<'a>(finding: &'a Finding<'_>) -> Option<Snippet<'a, Annotation<'a>>> {
    let place = &finding.location;
    place.source_line()?;
    let (source, line) = (place.source.as_ref()?, place.line?);
    let origin = finding.sources.first().map(|source| &source.location);
    let origin = origin.filter(|origin| origin.file == place.file && origin.source_line().is_some());
    let origin = origin.and_then(|origin| origin.line).filter(|&origin| origin != line);

    let (first, last) = (line.min(origin.unwrap_or(line)), line.max(origin.unwrap_or(line)));
    let mut text = String::new();
    let mut annotations = Vec::new();
    for number in first..=last {
        let code = printable_lines(source.line(number)?);
        let start = text.len() + code.len() - code.trim_start().len();
        let span = start..start + code.trim().len();
        if number == line {
            annotations.push(AnnotationKind::Primary.span(span));
        } else if Some(number) == origin {
            annotations.push(AnnotationKind::Context.span(span).label("comes from here"));
        }
        text.extend([&code, "\n"]);
    }
    let snippet = Snippet::source(text).line_start(first as usize).path(printable(&source.shown_path));
    Some(snippet.annotations(annotations))
}

fn context(finding: &Finding<'_>) -> String {
    let (method, entry) = (finding.location.qualified_method(), finding.entry.qualified_method());
    let context = match (method == entry, finding.entry_is_unreached) {
        (true, false) => format!("{method}, an entry point"),
        (true, true) => format!("{method}, which has no known caller"),
        (false, false) => format!("{method}, reached from {entry}"),
        (false, true) => format!("{method}, reached from {entry}, which has no known caller"),
    };
    wrap(&printable(&context))
}

fn steps(outline: &[Stretch<'_>]) -> String {
    let message = |Stretch { step, count }: &Stretch<'_>| match count {
        1 => step.message.to_owned(),
        _ => format!("{} ({count} steps)", step.message),
    };
    let messages: Vec<_> = outline.iter().map(message).collect();
    table(outline.iter().zip(&messages).map(|(it, message)| (&it.step.location, message.as_str())))
}

/// A line for each place and what happens there.
fn table<'a>(rows: impl Iterator<Item = (&'a Place<'a>, &'a str)>) -> String {
    let rows: Vec<_> = rows.map(|(place, what)| (printable(&place.short()).into_owned(), what)).collect();
    let width = rows.iter().map(|(place, _)| place.chars().count()).max().unwrap_or(0).min(WIDTH);
    let rows: Vec<_> =
        rows.iter().map(|(place, what)| format!("{place:width$}  {}", printable(what))).collect();
    rows.join("\n")
}

fn shown_path<'a>(place: &'a Place<'_>) -> &'a str {
    place.source.as_ref().map_or(&place.file, |source| &source.shown_path)
}

/// Fills the paragraphs of a note. Indented lines are code and stay as they are.
fn wrap(note: &str) -> String {
    let note = printable_lines(note);
    let paragraphs = note.split("\n\n").map(|paragraph| {
        if paragraph.lines().any(|line| line.starts_with([' ', '\t'])) {
            return paragraph.to_owned();
        }
        fill(paragraph.split_whitespace().map(str::to_owned), WIDTH - NOTE_INDENT).join("\n")
    });
    paragraphs.collect::<Vec<_>>().join("\n")
}

fn fill(words: impl Iterator<Item = String>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.chars().count() + 1 + word.chars().count() <= width => {
                line.extend([" ", &word]);
            }
            _ => lines.push(word),
        }
    }
    lines
}

/// The rows of the summary: a style, a label and a list.
fn summary(report: &Report<'_>) -> Vec<(Style, &'static str, Vec<String>)> {
    let with_verdict = |style, verdict| {
        let guidelines = report.guidelines.iter().filter(|guideline| guideline.verdict == verdict);
        let name = |guideline: &Checked<'_>| match tally(&guideline.counts, |count| count.to_string()) {
            _ if verdict == Verdict::Holds && guideline.lacks_source => {
                format!("{} ({})", guideline.name, wording::NO_SOURCE)
            }
            tally if tally.is_empty() => guideline.name.to_owned(),
            tally => format!("{} ({})", guideline.name, tally.join(", ")),
        };
        (style, wording::verdict(verdict), guidelines.map(name).collect())
    };
    let (limits, assumed): (Vec<_>, Vec<_>) =
        report.assumptions.iter().partition(|assumption| assumption.kind == AssumptionKind::LimitReached);
    let assumed = assumed.chunk_by(|left, right| left.kind == right.kind);
    let assumed = assumed.map(|kind| counted(kind.len(), wording::assumption(kind[0].kind).noun));
    let mut merged: Vec<_> = limits.iter().take(LIMITS_SHOWN).map(|limit| limit.subject.to_owned()).collect();
    if limits.len() > LIMITS_SHOWN {
        merged.push(format!("and {} more", limits.len() - LIMITS_SHOWN));
    }
    let sinks = report.guidelines.iter().map(|guideline| (guideline.name, wording::sinks(guideline.sinks)));
    let sinks =
        sinks.filter(|(_, counts)| !counts.is_empty()).map(|(name, counts)| format!("{name} ({counts})"));
    let threats = report.guidelines.iter().map(|guideline| &guideline.threats).find(|all| all.len() > 1);
    let grouped = (report.causes.len() < report.findings.len())
        .then(|| format!("{}; `jarward why FILE:LINE` shows every step to a finding", report.causes.len()));
    vec![
        with_verdict(RED, Verdict::Violated),
        with_verdict(YELLOW, Verdict::Unproven),
        with_verdict(GREEN, Verdict::Holds),
        with_verdict(BOLD, Verdict::NotExercised),
        (BOLD, "input", threats.into_iter().flatten().map(|&name| name.to_owned()).collect()),
        (BOLD, "sinks", sinks.collect()),
        (BOLD, "causes", Vec::from_iter(grouped)),
        (YELLOW, "assumptions", assumed.collect()),
        (YELLOW, "less precise", merged),
    ]
}

/// The counts that are not zero, in words.
fn tally(counts: &Counts, reported: impl Fn(usize) -> String) -> Vec<String> {
    let parts = [
        (counts.reported, reported(counts.reported)),
        (counts.unproven, format!("{} unproven", counts.unproven)),
        (counts.baselined, format!("{} in the baseline", counts.baselined)),
        (counts.suppressed, format!("{} suppressed", counts.suppressed)),
    ];
    parts.into_iter().filter(|(count, _)| *count > 0).map(|(_, words)| words).collect()
}

pub(super) fn headline(report: &Report<'_>) -> String {
    let summary = &report.summary;
    let found = match summary.counts.reported {
        0 if summary.counts.baselined > 0 => "No new findings".to_owned(),
        0 => "No findings".to_owned(),
        count => counted(count, "finding"),
    };
    let hidden = match tally(&Counts { reported: 0, ..summary.counts }, |_| String::new()).join(", ") {
        hidden if hidden.is_empty() => hidden,
        hidden => format!("; {hidden}"),
    };
    let (classes, entries) =
        (counted(summary.classes, "class"), counted(summary.entry_points, "entry point"));
    format!("{found} in {classes} with {entries}{hidden}.")
}
