//! SARIF 2.1.0, within what GitHub code scanning accepts.

mod location;

use jarward_analysis::guideline::Severity;
use jarward_analysis::outcome::AssumptionKind;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Value, json};

use self::location::{Location, Message, UNNAMED, location, message, plain};
use super::{Checked, Finding, Report, Step, wording};
use crate::console::counted;

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";
const FINGERPRINT_KEY: &str = "jarward/v1";
/// GitHub refuses a result with more.
const MAX_RELATED_LOCATIONS: usize = 1000;

#[derive(Serialize)]
pub(super) struct Log {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run; 1],
}

/// Results can have many thousand steps. Each is written on one line, without a [`Value`] in between.
#[derive(Serialize)]
struct Run {
    #[serde(flatten)]
    head: Value,
    results: Vec<Box<RawValue>>,
}

pub(super) fn log(report: &Report<'_>) -> Log {
    let unreadable =
        report.assumptions.iter().filter(|assumed| assumed.kind == AssumptionKind::UnreadableClass);
    let unreadable =
        unreadable.map(|assumed| notification("error", &format!("not analysed: {}", assumed.subject)));
    let warnings = report.warnings.iter().map(|warning| notification("warning", warning));
    let unproven = (!report.unproven.is_empty()).then(|| {
        let count = counted(report.unproven.len(), "unproven call");
        notification("warning", &format!("{count}; --unproven lists them. {}", wording::UNPROVEN))
    });
    let mut head = json!({
        "tool": { "driver": {
            "name": report.tool.name,
            "semanticVersion": report.tool.version,
            "rules": report.guidelines.iter().map(rule).collect::<Value>(),
        }},
        "invocations": [{
            "executionSuccessful": true,
            "toolExecutionNotifications": unreadable.chain(unproven).chain(warnings).collect::<Value>(),
        }],
    });
    tidy(&mut head);
    let line = |finding| to_raw_value(&result(finding)).expect("a result has only strings as keys");
    let results = report.findings.iter().map(line).collect();
    Log { schema: SCHEMA, version: "2.1.0", runs: [Run { head, results }] }
}

fn rule(guideline: &Checked<'_>) -> Value {
    let cwe = guideline.cwe.map(|cwe| format!("external/cwe/cwe-{cwe:03}"));
    let tags: Value = ["security".to_owned()].into_iter().chain(cwe).collect();
    let score = match guideline.severity {
        Severity::Low => "3.0",
        Severity::Medium => "5.5",
        Severity::High => "8.0",
        Severity::Critical => "9.5",
    };
    json!({
        "id": guideline.name,
        "shortDescription": plain(guideline.description.lines().next().unwrap_or(guideline.name)),
        "fullDescription": plain(guideline.description),
        "help": plain(guideline.help.unwrap_or(guideline.description)),
        "helpUri": guideline.cwe.map(|cwe| format!("https://cwe.mitre.org/data/definitions/{cwe}.html")),
        "defaultConfiguration": { "level": level(guideline.severity) },
        "properties": {
            "tags": tags,
            "security-severity": score,
            "verdict": wording::verdict(guideline.verdict).replace(' ', "-"),
            "sinks": guideline.sinks,
            "lacks-source": guideline.lacks_source,
        },
    })
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Outcome<'a> {
    rule_id: &'a str,
    rule_index: usize,
    level: &'static str,
    message: Message,
    locations: [Location; 1],
    partial_fingerprints: Value,
    related_locations: Vec<Location>,
    code_flows: Vec<CodeFlow>,
    properties: Value,
}

fn result<'a>(finding: &'a Finding<'_>) -> Outcome<'a> {
    let note = finding.baseline_note.map_or_else(String::new, |note| format!(" Baseline: {note}."));
    let method = finding.location.qualified_method();
    let text = format!("In {method}, {}. Why: {}.{note}", finding.message, finding.failure.reason);
    let sources = (1..=MAX_RELATED_LOCATIONS)
        .zip(&finding.sources)
        .map(|(id, source)| Location { id: Some(id), ..location(&source.location, Some(source.name)) });
    Outcome {
        rule_id: finding.guideline,
        rule_index: finding.guideline_index,
        level: level(finding.severity),
        message: message(&text),
        locations: [location(&finding.location, None)],
        partial_fingerprints: json!({ FINGERPRINT_KEY: finding.fingerprint }),
        related_locations: sources.collect(),
        properties: json!({ "cause": finding.cause }),
        code_flows: finding.traces.iter().filter(|trace| !trace.is_empty()).map(|t| code_flow(t)).collect(),
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct CodeFlow {
    thread_flows: [ThreadFlow; 1],
}

#[derive(Serialize)]
struct ThreadFlow {
    locations: Vec<FlowLocation>,
}

#[derive(Serialize)]
struct FlowLocation {
    location: Location,
}

fn code_flow(trace: &[Step<'_>]) -> CodeFlow {
    let step = |step: &Step<'_>| FlowLocation { location: location(&step.location, Some(step.message)) };
    CodeFlow { thread_flows: [ThreadFlow { locations: trace.iter().map(step).collect() }] }
}

fn notification(level: &str, text: &str) -> Value {
    json!({ "level": level, "message": message(text) })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Low => "note",
        Severity::Medium => "warning",
        Severity::High | Severity::Critical => "error",
    }
}

/// Drops absent members, and leaves no string empty.
fn tidy(value: &mut Value) {
    match value {
        Value::String(text) if text.is_empty() => text.push_str(UNNAMED),
        Value::Array(items) => items.iter_mut().for_each(tidy),
        Value::Object(members) => {
            members.retain(|_, member| !member.is_null());
            members.values_mut().for_each(tidy);
        }
        _ => {}
    }
}
