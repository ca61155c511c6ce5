//! SARIF 2.1.0, within what GitHub code scanning accepts.

use jarward_analysis::guideline::Severity;
use jarward_analysis::outcome::AssumptionKind;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Checked, Finding, Place, Report, Step, wording};
use crate::console::counted;

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";
const FINGERPRINT_KEY: &str = "jarward/v1";
/// All but the unreserved characters of RFC 3986.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// Stands in for an empty name, which a class file can have and a SARIF consumer refuses.
const UNNAMED: &str = "unnamed";
/// GitHub refuses a result with more.
const MAX_RELATED_LOCATIONS: usize = 1000;

pub(super) fn log(report: &Report<'_>) -> Value {
    let unreadable =
        report.assumptions.iter().filter(|assumed| assumed.kind == AssumptionKind::UnreadableClass);
    let unreadable =
        unreadable.map(|assumed| notification("error", &format!("not analysed: {}", assumed.subject)));
    let warnings = report.warnings.iter().map(|warning| notification("warning", warning));
    let unproven = (!report.unproven.is_empty()).then(|| {
        let count = counted(report.unproven.len(), "unproven call");
        notification("warning", &format!("{count}; --unproven lists them. {}", wording::UNPROVEN))
    });
    let mut log = json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": report.tool.name,
                "semanticVersion": report.tool.version,
                "rules": report.guidelines.iter().map(rule).collect::<Value>(),
            }},
            "invocations": [{
                "executionSuccessful": true,
                "toolExecutionNotifications": unreadable.chain(unproven).chain(warnings).collect::<Value>(),
            }],
        }],
    });
    log["runs"][0]["results"] = report.findings.iter().map(result).collect();
    tidy(&mut log);
    log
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
        "shortDescription": { "text": guideline.description.lines().next().unwrap_or(guideline.name) },
        "fullDescription": { "text": guideline.description },
        "help": { "text": guideline.help.unwrap_or(guideline.description) },
        "helpUri": guideline.cwe.map(|cwe| format!("https://cwe.mitre.org/data/definitions/{cwe}.html")),
        "defaultConfiguration": { "level": level(guideline.severity) },
        "properties": {
            "tags": tags,
            "security-severity": score,
            "verdict": wording::verdict(guideline.verdict).replace(' ', "-"),
        },
    })
}

fn result(finding: &Finding<'_>) -> Value {
    let note = finding.baseline_note.map_or_else(String::new, |note| format!(" Baseline: {note}."));
    let method = finding.location.qualified_method();
    let text = format!("In {method}, {}. Why: {}.{note}", finding.message, finding.failure.reason);
    let sources = finding.sources.iter().take(MAX_RELATED_LOCATIONS).enumerate().map(|(index, source)| {
        let mut related = location(&source.location, Some(source.name));
        related["id"] = (index + 1).into();
        related
    });
    let mut result = json!({
        "ruleId": finding.guideline,
        "ruleIndex": finding.guideline_index,
        "level": level(finding.severity),
        "message": message(&text),
        "locations": [location(&finding.location, None)],
        "partialFingerprints": { FINGERPRINT_KEY: finding.fingerprint },
    });
    result["relatedLocations"] = sources.collect();
    result["codeFlows"] =
        finding.traces.iter().filter(|trace| !trace.is_empty()).map(|t| code_flow(t)).collect();
    result
}

fn code_flow(trace: &[Step<'_>]) -> Value {
    let steps = trace.iter().map(|step| json!({ "location": location(&step.location, Some(step.message)) }));
    json!({ "threadFlows": [{ "locations": steps.collect::<Value>() }] })
}

fn location(place: &Place<'_>, text: Option<&str>) -> Value {
    json!({
        "physicalLocation": {
            "artifactLocation": { "uri": uri(&place.file), "uriBaseId": "%SRCROOT%" },
            "region": place.line.map(|line| json!({ "startLine": line })),
        },
        "logicalLocations": [{ "fullyQualifiedName": place.qualified_method(), "kind": "member" }],
        "message": text.map(message),
    })
}

/// A relative URI that cannot leave the repository, whatever a class file calls its source.
fn uri(path: &str) -> String {
    let names = path.split('/').filter(|name| !matches!(*name, "" | "." | ".."));
    names.map(|name| utf8_percent_encode(name, ESCAPED).to_string()).collect::<Vec<_>>().join("/")
}

fn notification(level: &str, text: &str) -> Value {
    json!({ "level": level, "message": message(text) })
}

/// Square brackets would start a link.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]") })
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
