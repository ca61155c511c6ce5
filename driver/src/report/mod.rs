//! Reports. One [`Report`] holds all that a reader is told, and each format renders it.
//!
//! Serialised, it is the JSON format, which `driver/report.schema.json` describes. Its strings may come
//! from a jar; each format escapes them in its own way.

mod causes;
mod gitlab;
mod history;
mod html;
mod markdown;
mod sarif;
mod sources;
#[cfg(test)]
mod tests;
mod text;
mod wording;

use std::rc::Rc;

pub(crate) use history::History;
use jarward_analysis::description::Threat;
use jarward_analysis::guideline::{Guideline, Severity};
use jarward_analysis::outcome::{self, AssumptionKind, Location, Outcome, Sinks, Verdict};
use serde::{Serialize, Serializer};
pub(crate) use sources::{SourceFile, Sources, is_project};
pub(crate) use wording::{NO_SOURCE, severity, short_name, undescribed};

use crate::options::Format;
use crate::triage::{Standing, Triaged};

/// Goes up when a key of the JSON report is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;
const TOOL: Tool = Tool { name: "jarward", version: env!("CARGO_PKG_VERSION") };

/// What a report is made of.
pub(crate) struct Run<'a> {
    pub(crate) guidelines: &'a [Guideline],
    pub(crate) outcome: &'a Outcome,
    pub(crate) findings: &'a [Triaged<'a>],
    pub(crate) classes: usize,
    pub(crate) threats: &'a [Threat],
    /// The assumptions that the loader made.
    pub(crate) unreadable: &'a [outcome::Assumption],
    pub(crate) warnings: &'a [String],
}

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    format_version: u32,
    tool: Tool,
    summary: Summary,
    guidelines: Vec<Checked<'a>>,
    causes: Vec<Cause<'a>>,
    findings: Vec<Finding<'a>>,
    unproven: Vec<Unproven<'a>>,
    assumptions: Vec<Assumption<'a>>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Tool {
    name: &'static str,
    version: &'static str,
}

#[derive(Serialize)]
struct Summary {
    classes: usize,
    entry_points: usize,
    unreached_roots: usize,
    #[serde(flatten)]
    counts: Counts,
}

#[derive(Default, Serialize)]
struct Counts {
    reported: usize,
    unproven: usize,
    suppressed: usize,
    baselined: usize,
}

/// A guideline and its verdict.
#[derive(Serialize)]
struct Checked<'a> {
    name: &'a str,
    description: &'a str,
    #[serde(serialize_with = "severity_name")]
    severity: Severity,
    cwe: Option<u32>,
    help: Option<&'a str>,
    #[serde(serialize_with = "verdict_name")]
    verdict: Verdict,
    #[serde(flatten)]
    counts: Counts,
    sinks: Sinks,
    lacks_source: bool,
    /// What it takes as input; nothing if it is not about input.
    threats: Vec<&'static str>,
    #[serde(skip)]
    guideline: &'a Guideline,
}

/// A place that all paths of some findings pass.
#[derive(Serialize)]
struct Cause<'a> {
    id: usize,
    message: String,
    location: Place<'a>,
    /// Positions among the report's findings, the most urgent first.
    findings: Vec<usize>,
}

#[derive(Serialize)]
struct Finding<'a> {
    #[serde(skip)]
    guideline_index: usize,
    guideline: &'a str,
    #[serde(serialize_with = "severity_name")]
    severity: Severity,
    fingerprint: &'a str,
    cause: usize,
    message: String,
    location: Place<'a>,
    sink: Option<&'a str>,
    failure: Failure<'a>,
    entry: Place<'a>,
    entry_is_unreached: bool,
    sources: Vec<Source<'a>>,
    traces: Vec<Vec<Step<'a>>>,
    outlines: Vec<Vec<Stretch<'a>>>,
    /// For an unproven call that is reported like a finding.
    #[serde(skip_serializing_if = "Option::is_none")]
    widened: Option<Step<'a>>,
    baseline_note: Option<&'a str>,
}

/// A call that is not cleared, and that only paths through a widened step lead to.
#[derive(Serialize)]
struct Unproven<'a> {
    guideline: &'a str,
    #[serde(serialize_with = "severity_name")]
    severity: Severity,
    location: Place<'a>,
    sink: Option<&'a str>,
    widened: Option<Step<'a>>,
}

#[derive(Serialize)]
struct Failure<'a> {
    word: &'a [String],
    state: &'a str,
    letter: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ending: Option<outcome::Ending>,
    reason: String,
}

#[derive(Serialize)]
struct Source<'a> {
    name: &'a str,
    location: Place<'a>,
}

#[derive(Serialize)]
struct Step<'a> {
    message: &'a str,
    location: Place<'a>,
}

/// A step of an outline, which stands for the next `count` steps of the trace.
#[derive(Serialize)]
struct Stretch<'a> {
    #[serde(flatten)]
    step: Step<'a>,
    count: usize,
}

#[derive(Serialize)]
struct Assumption<'a> {
    #[serde(serialize_with = "assumption_name")]
    kind: AssumptionKind,
    subject: &'a str,
    count: usize,
    location: Option<Place<'a>>,
}

/// A location, with its source file if that was found.
#[derive(Serialize)]
struct Place<'a> {
    class: &'a str,
    method: &'a str,
    descriptor: &'a str,
    /// Relative to the repository if the source was found, and else the path by package.
    file: String,
    line: Option<u32>,
    #[serde(skip)]
    source: Option<Rc<SourceFile>>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(run: &Run<'a>, sources: &mut Sources) -> Self {
        let guidelines = run.guidelines.iter().zip(&run.outcome.verdicts).enumerate();
        let guidelines = guidelines.map(|(index, (guideline, &verdict))| Checked {
            name: &guideline.name,
            description: guideline.description.trim(),
            severity: guideline.severity,
            cwe: guideline.cwe,
            help: guideline.help.as_deref().map(str::trim).filter(|help| !help.is_empty()),
            verdict,
            sinks: run.outcome.sinks[index],
            lacks_source: run.outcome.lack_sources[index],
            threats: match guideline.input {
                Some(_) => ["requests"].into_iter().chain(run.threats.iter().map(|it| it.name())).collect(),
                None => Vec::new(),
            },
            counts: Counts::of(run.findings.iter().filter(|triaged| triaged.finding.guideline == index)),
            guideline,
        });
        let mut assumptions: Vec<_> = run.outcome.assumptions.iter().chain(run.unreadable).collect();
        assumptions.sort();
        let assumptions = assumptions.into_iter().map(|assumption| Assumption {
            kind: assumption.kind,
            subject: &assumption.subject,
            count: assumption.count,
            location: assumption.location.as_ref().map(|location| Place::new(location, sources)),
        });
        let assumptions = assumptions.collect();
        let reported =
            run.findings.iter().filter(|triaged| matches!(triaged.standing, Standing::Reported(_)));
        let reported: Vec<_> = reported.map(|triaged| triaged.finding).collect();
        let mut findings: Vec<_> =
            run.findings.iter().filter_map(|found| Finding::new(found, run, sources)).collect();
        let causes = Cause::all(&reported, &mut findings, sources);
        let unproven = run.findings.iter().filter(|triaged| triaged.standing == Standing::Unproven);
        let unproven = unproven.map(|&Triaged { finding, .. }| Unproven {
            guideline: &run.guidelines[finding.guideline].name,
            severity: run.guidelines[finding.guideline].severity,
            location: Place::new(&finding.location, sources),
            sink: finding.sink.as_deref(),
            widened: finding.widened.as_ref().map(|step| Step::new(step, sources)),
        });
        Self {
            format_version: FORMAT_VERSION,
            tool: TOOL,
            summary: Summary {
                classes: run.classes,
                entry_points: run.outcome.entry_points,
                unreached_roots: run.outcome.unreached_roots,
                counts: Counts::of(run.findings.iter()),
            },
            guidelines: guidelines.collect(),
            assumptions,
            unproven: unproven.collect(),
            causes,
            findings,
            warnings: run.warnings,
        }
    }

    /// Only text can be `styled`, with terminal escapes.
    pub(crate) fn render(&self, format: Format, styled: bool) -> String {
        match format {
            Format::Text => text::render(self, styled),
            Format::Json => pretty_json(self),
            Format::Sarif => pretty_json(&sarif::log(self)),
            Format::Html => html::render(self),
            Format::Markdown => markdown::render(self),
            Format::Gitlab => pretty_json(&gitlab::report(self)),
        }
    }

    /// The text of the findings alone, each by itself and with every step.
    pub(crate) fn render_in_full(&self, styled: bool) -> String {
        text::in_full(self, styled)
    }

    /// The last line of the text report.
    pub(crate) fn headline(&self) -> String {
        text::headline(self)
    }

    pub(crate) fn highest_severity(&self) -> Option<Severity> {
        self.findings.iter().map(|finding| finding.severity).max()
    }

    pub(crate) fn highest_unproven_severity(&self) -> Option<Severity> {
        self.unproven.iter().map(|call| call.severity).max()
    }
}

impl Counts {
    fn of<'a>(findings: impl Iterator<Item = &'a Triaged<'a>>) -> Self {
        let mut counts = Self::default();
        for triaged in findings {
            match triaged.standing {
                Standing::Reported(_) => counts.reported += 1,
                Standing::Unproven => counts.unproven += 1,
                Standing::Suppressed => counts.suppressed += 1,
                Standing::Baselined => counts.baselined += 1,
            }
        }
        counts
    }
}

impl<'a> Finding<'a> {
    fn new(triaged: &'a Triaged<'a>, run: &Run<'a>, sources: &mut Sources) -> Option<Self> {
        let Standing::Reported(baseline_note) = &triaged.standing else { return None };
        let outcome::Finding { failure, .. } = triaged.finding;
        let (finding, guideline) = (triaged.finding, &run.guidelines[triaged.finding.guideline]);
        let mut step = |step| Step::new(step, sources);
        let traces = finding.traces.iter().map(|trace| trace.iter().map(&mut step).collect()).collect();
        let mut stretch = |it: &'a outcome::Stretch| Stretch { step: step(&it.step), count: it.count };
        let outlines =
            finding.outlines.iter().map(|outline| outline.iter().map(&mut stretch).collect()).collect();
        let widened = finding.widened.as_ref().map(step);
        let mut place = |location| Place::new(location, sources);
        Some(Self {
            guideline_index: finding.guideline,
            guideline: &guideline.name,
            severity: guideline.severity,
            fingerprint: &triaged.fingerprint,
            cause: 0,
            message: wording::message(finding),
            location: place(&finding.location),
            sink: finding.sink.as_deref(),
            failure: Failure {
                word: &failure.word,
                state: &failure.state,
                letter: failure.letter.as_deref(),
                ending: failure.ending,
                reason: wording::reason(failure, &guideline.automaton),
            },
            entry: place(&finding.entry),
            entry_is_unreached: finding.entry_is_unreached,
            sources: (finding.sources.iter())
                .map(|source| Source { name: &source.name, location: place(&source.location) })
                .collect(),
            traces,
            outlines,
            widened,
            baseline_note: baseline_note.as_deref(),
        })
    }

    /// The sources at which no trace starts.
    fn untraced_sources(&self) -> &[Source<'a>] {
        self.sources.get(self.traces.len()..).unwrap_or_default()
    }
}

impl<'a> Step<'a> {
    fn new(step: &'a outcome::Step, sources: &mut Sources) -> Self {
        Self { message: &step.message, location: Place::new(&step.location, sources) }
    }
}

impl<'a> Place<'a> {
    fn new(location: &'a Location, sources: &mut Sources) -> Self {
        let source = sources.find(&location.file);
        Self {
            class: &location.class,
            method: &location.method,
            descriptor: &location.descriptor,
            file: source.as_ref().map_or(&location.file, |source| &source.repository_path).clone(),
            line: location.line.filter(|&line| line > 0),
            source,
        }
    }

    /// `Cart.java:12`, or `Cart.add` where there are no line numbers.
    fn short(&self) -> String {
        match self.line {
            Some(line) => format!("{}:{line}", self.file.rsplit('/').next().unwrap_or_default()),
            None => format!("{}.{}", self.class.rsplit('.').next().unwrap_or_default(), self.method),
        }
    }

    fn qualified_method(&self) -> String {
        format!("{}.{}", self.class, self.method)
    }

    fn source_line(&self) -> Option<&str> {
        self.source.as_ref()?.line(self.line?)
    }
}

fn pretty_json(value: &impl Serialize) -> String {
    let json = serde_json::to_string_pretty(value).expect("a report has only strings as keys");
    // JSON leaves these raw, and a terminal obeys some of them.
    let is_raw_control = |character: char| matches!(character, '\u{7f}'..='\u{9f}');
    escape_in_json(&json, is_raw_control) + "\n"
}

/// Writes characters that JSON has only inside strings as `\uXXXX`.
fn escape_in_json(json: &str, needs_escape: impl Fn(char) -> bool) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if needs_escape(character) {
            escaped.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

fn severity_name<S: Serializer>(severity: &Severity, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(wording::severity(*severity))
}

fn verdict_name<S: Serializer>(verdict: &Verdict, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&wording::verdict(*verdict).replace(' ', "-"))
}

fn assumption_name<S: Serializer>(kind: &AssumptionKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(wording::assumption(*kind).id)
}
