//! What is new and what is fixed from one run of `--watch` to the next.

use std::collections::BTreeMap;

use jarward_analysis::guideline::Guideline;
use jarward_analysis::outcome::{Finding, Location};

use crate::console::{BOLD, printable};
use crate::triage::{Standing, Triaged};

/// The findings that the user has been told of, each by its fingerprint and with its heading.
#[derive(Default)]
pub(crate) struct History(Option<BTreeMap<String, String>>);

impl History {
    /// Words the changes since the last run, if there was one. Unless the run `is_complete`, a finding may only be
    /// out of sight, and is not called fixed.
    pub(crate) fn advance(
        &mut self,
        findings: &[Triaged],
        guidelines: &[Guideline],
        is_complete: bool,
    ) -> Option<String> {
        let reported = || findings.iter().filter(|it| matches!(it.standing, Standing::Reported(_)));
        let entry = |it: &Triaged| (it.fingerprint.clone(), heading(it.finding, guidelines));
        let mut now: BTreeMap<_, _> = reported().map(entry).collect();
        let Some(before) = self.0.take() else {
            self.0 = Some(now);
            return None;
        };
        let mut lines = Vec::new();
        for new in reported().filter(|it| !before.contains_key(&it.fingerprint)) {
            lines.push(format!("{BOLD}new{BOLD:#}    {}", now[&new.fingerprint]));
            let steps = new.finding.outlines.iter().take(1).flatten().map(|stretch| &stretch.step);
            lines.extend(
                steps.map(|it| format!("         {}  {}", place(&it.location), printable(&it.message))),
            );
        }
        for (fingerprint, heading) in before {
            match findings.iter().find(|it| it.fingerprint == fingerprint).map(|it| &it.standing) {
                Some(Standing::Reported(_)) => {}
                Some(Standing::Unproven) => lines.push(format!("{BOLD}now unproven{BOLD:#}  {heading}")),
                Some(_) => lines.push(format!("{BOLD}accepted{BOLD:#}  {heading}")),
                None if is_complete => lines.push(format!("{BOLD}fixed{BOLD:#}  {heading}")),
                None => _ = now.insert(fingerprint, heading),
            }
        }
        self.0 = Some(now);
        lines.extend(lines.is_empty().then(|| "Nothing is new, and nothing is fixed.".to_owned()));
        Some(lines.join("\n") + "\n")
    }
}

fn heading(finding: &Finding, guidelines: &[Guideline]) -> String {
    format!("{} at {}", printable(&guidelines[finding.guideline].name), place(&finding.location))
}

fn place(location: &Location) -> String {
    let line = location.line.map(|line| format!(":{line}")).unwrap_or_default();
    format!("{}{line}", printable(&location.file))
}
