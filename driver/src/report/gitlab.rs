//! GitLab's SAST report. GitLab reads a description and a solution as Markdown, and the rest as plain text.

use std::iter;

use jarward_analysis::guideline::Severity;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::markdown::inline::{clipped, code, prose};
use super::{Checked, Finding, Report, markdown, wording};
use crate::console::{counted, printable};

/// Of the schema. GitLab refuses a version that is newer than those it knows.
const VERSION: &str = "15.0.7";
/// The schema demands the time of the scan, but the same input must give the same report.
const NO_TIME: &str = "1970-01-01T00:00:00";
const LONGEST_NAME: usize = 255;

pub(super) fn report(report: &Report<'_>) -> Value {
    let (name, version) = (report.tool.name, report.tool.version);
    let tool = json!({ "id": name, "name": name, "version": version, "vendor": { "name": name } });
    let unproven = (!report.unproven.is_empty())
        .then(|| format!("{}. {}", counted(report.unproven.len(), "unproven call"), wording::UNPROVEN));
    let messages = markdown::warnings(report).chain(unproven);
    let messages = messages.map(|message| json!({ "level": "warn", "value": printable(&message) }));
    let findings = report.findings.iter();
    let findings =
        findings.map(|finding| vulnerability(finding, &report.guidelines[finding.guideline_index]));
    json!({
        "version": VERSION,
        "scan": {
            "type": "sast",
            "status": "success",
            "analyzer": tool,
            "scanner": tool,
            "start_time": NO_TIME,
            "end_time": NO_TIME,
            "messages": messages.collect::<Value>(),
        },
        "vulnerabilities": findings.collect::<Value>(),
    })
}

fn vulnerability(finding: &Finding<'_>, guideline: &Checked<'_>) -> Value {
    let name = printable(guideline.name);
    let name = clipped(&name, LONGEST_NAME);
    let cwe = guideline.cwe.map(|cwe| {
        let url = format!("https://cwe.mitre.org/data/definitions/{cwe}.html");
        json!({ "type": "cwe", "name": format!("CWE-{cwe}"), "value": cwe.to_string(), "url": url })
    });
    let own = json!({ "type": "jarward_guideline", "name": name, "value": name });
    let place = &finding.location;
    let mut vulnerability = json!({
        "id": uuid(finding.fingerprint),
        "category": "sast",
        "name": name,
        "description": format!("Found: {}\n\n{}", code(&finding.message), markdown::explanation(finding, guideline)),
        "severity": match finding.severity {
            Severity::Low => "Low",
            Severity::Medium => "Medium",
            Severity::High => "High",
            Severity::Critical => "Critical",
        },
        "identifiers": iter::once(own).chain(cwe).collect::<Value>(),
        "location": {
            "file": printable(&path_in_repository(&place.file)),
            "class": printable(place.class),
            "method": printable(place.method),
        },
    });
    if let Some(line) = place.line {
        vulnerability["location"]["start_line"] = line.into();
    }
    if let Some(help) = guideline.help {
        vulnerability["solution"] = prose(help).into();
    }
    vulnerability
}

/// GitLab makes a link of the path, which must not leave the repository whatever a class calls its source.
fn path_in_repository(path: &str) -> String {
    let names = path.split(['/', '\\']).filter(|name| !matches!(*name, "" | "." | ".."));
    names.collect::<Vec<_>>().join("/")
}

/// A UUID of version 8, the one for digests.
fn uuid(fingerprint: &str) -> String {
    let hex: String = Sha256::digest(fingerprint).iter().map(|byte| format!("{byte:02x}")).collect();
    format!("{}-{}-8{}-8{}-{}", &hex[..8], &hex[8..12], &hex[12..15], &hex[15..18], &hex[18..30])
}
