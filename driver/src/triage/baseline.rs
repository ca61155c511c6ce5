//! Baselines: the findings that a project has accepted for now.
//!
//! An entry hides at most one finding, and only one all of whose sources it lists. Where more findings fit
//! than there are entries, all are reported, since any of them may be the new one.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use jarward_analysis::guideline::Guideline;
use serde::{Deserialize, Serialize};

use super::{Identity, Program, Standing, Triaged};
use crate::text_file;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Baseline {
    baseline_version: u32,
    findings: Vec<Identity>,
}

impl Baseline {
    /// The baseline that accepts all findings that are not suppressed.
    pub(crate) fn accepting(findings: &[Triaged<'_>]) -> Self {
        let open = findings.iter().filter(|triaged| triaged.standing != Standing::Suppressed);
        let mut findings: Vec<_> = open.map(|triaged| triaged.identity.clone()).collect();
        findings.sort();
        Self { baseline_version: VERSION, findings }
    }

    pub(crate) fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            baseline_version: u32,
        }

        let name = path.display();
        ensure!(path.exists(), "there is no baseline {name}; create it with --write-baseline {name}");
        let text = text_file::read(path)?;
        let invalid = || format!("{name} is not a baseline as --write-baseline writes it");
        let version = serde_json::from_str::<Header>(&text).with_context(invalid)?.baseline_version;
        ensure!(
            version == VERSION,
            "{name} is a baseline of version {version}; this jarward reads {VERSION}"
        );
        serde_json::from_str(&text).with_context(invalid)
    }

    pub(crate) fn to_json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
    }

    pub(crate) fn len(&self) -> usize {
        self.findings.len()
    }

    /// Hides the findings that the baseline covers, and returns a warning for each stale entry.
    ///
    /// An entry is stale only if the run could have found it: its guideline was checked, and so was its
    /// code if the run saw only a `part` of the project.
    pub(crate) fn apply(
        &self,
        findings: &mut [Triaged<'_>],
        guidelines: &[Guideline],
        part: Option<&Program<'_>>,
    ) -> Vec<String> {
        let open = findings.iter_mut().filter(|triaged| triaged.standing != Standing::Suppressed);
        let stale = compare(&self.findings, open.map(|triaged| (&triaged.identity, &mut triaged.standing)));
        let was_checked = |entry: &&Identity| {
            guidelines.iter().any(|known| known.name == entry.guideline)
                && part.is_none_or(|part| entry.is_within(part))
        };
        let warning = |entry: &Identity| {
            let sink = entry.sink.as_ref().map_or_else(String::new, |sink| format!(" at {sink}"));
            format!("stale baseline entry: {}{sink} in {}", entry.guideline, entry.method)
        };
        stale.into_iter().filter(was_checked).map(warning).collect()
    }
}

/// The entries and findings of one key that are not paired yet.
#[derive(Default)]
struct Group<'a, 'f> {
    entries: Vec<&'a Identity>,
    findings: Vec<(&'f Identity, &'f mut Standing)>,
}

/// Sets the standing of the findings and returns the entries that stand for none.
pub(super) fn compare<'a, 'f>(
    entries: &'a [Identity],
    findings: impl Iterator<Item = (&'f Identity, &'f mut Standing)>,
) -> Vec<&'a Identity> {
    let mut groups: BTreeMap<_, Group<'a, 'f>> = BTreeMap::new();
    for entry in entries {
        groups.entry(entry.key()).or_default().entries.push(entry);
    }
    for (identity, standing) in findings {
        groups.entry(identity.key()).or_default().findings.push((identity, standing));
    }
    for group in groups.values_mut() {
        // Unchanged lines claim their entries first, even with a new source, so that no new line can.
        group.pair(|entry, found| entry.code == found.code && entry.sources == found.sources);
        group.pair(|entry, found| entry.code == found.code && new_sources(entry, found).is_empty());
        group.pair(|entry, found| entry.code == found.code);
        group.pair(|entry, found| entry.sources == found.sources);
        group.pair(|entry, found| new_sources(entry, found).is_empty());
    }
    groups.into_values().flat_map(|group| group.entries).collect()
}

impl Group<'_, '_> {
    /// Settles the findings that fit an entry.
    fn pair(&mut self, fits: impl Fn(&Identity, &Identity) -> bool) {
        let mut index = 0;
        while let Some(&entry) = self.entries.get(index) {
            let fitting: Vec<_> = self.findings.extract_if(.., |(found, _)| fits(entry, found)).collect();
            if fitting.is_empty() {
                index += 1;
                continue;
            }
            let count = fitting.len();
            let fits_all = |other: &mut &Identity| fitting.iter().all(|(found, _)| fits(other, found));
            let claimed: Vec<_> = self.entries.extract_if(index.., fits_all).take(count).collect();
            for (position, (found, standing)) in fitting.into_iter().enumerate() {
                *standing = if claimed.len() < count {
                    Standing::Reported(Some(format!(
                        "this method has {count} findings that look alike, and the baseline only {}",
                        claimed.len()
                    )))
                } else {
                    match new_sources(claimed[position], found).join(", ") {
                        new if new.is_empty() => Standing::Baselined,
                        new => Standing::Reported(Some(format!("new since the baseline: {new}"))),
                    }
                };
            }
        }
    }
}

/// The sources of a finding beyond those of an entry, repeats counted.
fn new_sources<'f>(entry: &Identity, found: &'f Identity) -> Vec<&'f str> {
    let mut known: Vec<_> = entry.sources.iter().collect();
    let mut take = |source| known.iter().position(|&old| old == source).map(|index| known.swap_remove(index));
    found.sources.iter().filter(|&source| take(source).is_none()).map(String::as_str).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each of `old` and `new` is a line's code and its sources, one letter each.
    fn check(old: &[&str], new: &[&str], reported: &[&str], stale: usize) {
        let identity = |text: &&str| {
            let (code, sources) = text.split_once(' ').unwrap();
            let sources = sources.chars().map(String::from).collect();
            Identity {
                method: "A.m()".into(),
                guideline: "xss".into(),
                sink: None,
                code: code.into(),
                sources,
            }
        };
        let entries: Vec<_> = old.iter().map(identity).collect();
        let findings: Vec<_> = new.iter().map(identity).collect();
        let mut standings = vec![Standing::Reported(None); new.len()];
        assert_eq!(compare(&entries, findings.iter().zip(&mut standings)).len(), stale);
        let open = new.iter().zip(standings).filter(|(_, standing)| *standing != Standing::Baselined);
        assert_eq!(open.map(|(text, _)| *text).collect::<Vec<_>>(), reported);
    }

    #[test]
    fn hides_findings_that_were_reordered_edited_or_lost_a_source() {
        check(&["one a", "two b", "two b"], &["two b", "one a", "two b"], &[], 0);
        check(&["one a"], &["edited a"], &[], 0);
        check(&["one ab"], &["one b"], &[], 0);
    }

    #[test]
    fn reports_a_second_finding_in_the_method() {
        check(&["old a"], &["new a", "old a"], &["new a"], 0);
        check(&["old a"], &["old a", "new a"], &["new a"], 0);
    }

    #[test]
    fn reports_all_findings_that_it_cannot_tell_apart() {
        check(&["one a"], &["one a", "one a"], &["one a", "one a"], 0);
        check(&["one a"], &["edited a", "new a"], &["edited a", "new a"], 0);
    }

    #[test]
    fn reports_a_new_source_at_an_old_sink() {
        check(&["one a"], &["one ab"], &["one ab"], 0);
        check(&["one a"], &["one aa"], &["one aa"], 0);
        check(&["one a"], &["one ab", "new a"], &["one ab", "new a"], 0);
        check(&["one a"], &["edited ab"], &["edited ab"], 1);
    }

    #[test]
    fn entries_with_no_finding_are_stale() {
        check(&["one a", "one a", "two a"], &["one a"], &[], 2);
    }
}
