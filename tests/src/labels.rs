//! Expectations that are written on the lines of a source file.
//!
//! | Comment | The line is | jarward |
//! |---|---|---|
//! | `// BAD xss` | a violation | reports it |
//! | `// FALSE-ALARM xss` | correct | reports it, a known mistake |
//! | `// MISSED xss` | a violation | does not report it, a known mistake |
//! | `// UNPROVEN xss` | either | lists it as unproven |
//!
//! A line may have several such comments. No other line may be reported. In a template they start with `<!--`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::{fmt, fs};

/// A finding or a label: a file's bare name, a line (0 if unknown) and a guideline.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Found {
    pub file: String,
    pub line: usize,
    pub guideline: String,
}

impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.file, self.line, self.guideline)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    Bad,
    FalseAlarm,
    Missed,
    Unproven,
}

#[derive(Default)]
pub struct Labels(BTreeMap<Found, Label>);

impl Labels {
    pub fn read(sources: &[PathBuf]) -> Self {
        let mut labels = Self::default();
        for source in sources {
            let text = fs::read(source).unwrap();
            labels.add(&source.file_name().unwrap().to_string_lossy(), &String::from_utf8_lossy(&text));
        }
        labels
    }

    fn add(&mut self, file: &str, text: &str) {
        for (line, code) in (1..).zip(text.lines()) {
            for comment in ["// ", "<!-- "].iter().flat_map(|mark| code.split(mark).skip(1)) {
                let mut words = comment.split_whitespace();
                let label = match words.next() {
                    Some("BAD") => Label::Bad,
                    Some("FALSE-ALARM") => Label::FalseAlarm,
                    Some("MISSED") => Label::Missed,
                    Some("UNPROVEN") => Label::Unproven,
                    _ => continue,
                };
                let guideline =
                    words.next().unwrap_or_else(|| panic!("{file}:{line}: no guideline is named"));
                let guideline = guideline.trim_end_matches([':', ',']).to_owned();
                self.0.insert(Found { file: file.to_owned(), line, guideline }, label);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A line for each finding or label that disagrees with the other side.
    pub fn differences(&self, found: &BTreeSet<Found>) -> Vec<String> {
        let places: BTreeSet<_> = self.0.keys().chain(found).collect();
        let differences = places.into_iter().filter_map(|place| {
            let difference = match (self.0.get(place), found.contains(place)) {
                (None, _) => "false alarm",
                (Some(Label::Bad), false) => "missed",
                (Some(Label::FalseAlarm), false) => "no longer a false alarm; remove the label",
                (Some(Label::Missed), true) => "no longer missed; label it BAD",
                (Some(Label::Unproven), true) => "no longer unproven, but a finding",
                _ => return None,
            };
            Some(format!("{place}: {difference}"))
        });
        differences.collect()
    }

    /// A line for each unproven call that has no such label, and the other way round.
    pub fn differences_in_unproven(&self, unproven: &BTreeSet<Found>) -> Vec<String> {
        let labelled = self.0.iter().filter(|(_, label)| **label == Label::Unproven);
        let labelled: BTreeSet<_> = labelled.map(|(place, _)| place.clone()).collect();
        let difference = |place| if unproven.contains(place) { "unproven" } else { "no longer unproven" };
        labelled
            .symmetric_difference(unproven)
            .map(|place| format!("{place}: {}", difference(place)))
            .collect()
    }

    /// The real violations that are not among the findings.
    pub fn missing(&self, found: &BTreeSet<Found>) -> Vec<&Found> {
        let bad = self.0.iter().filter(|(_, label)| matches!(label, Label::Bad));
        bad.map(|(place, _)| place).filter(|place| !found.contains(place)).collect()
    }

    #[track_caller]
    pub fn expect(&self, found: &BTreeSet<Found>) {
        let differences = self.differences(found);
        assert!(differences.is_empty(), "the findings differ from the labels:\n{}", differences.join("\n"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_disagreement_is_named() {
        let mut labels = Labels::default();
        labels.add("A.java", "a(); // BAD xss\nb(); // FALSE-ALARM xss: why\nc(); // MISSED xss\nd(); // OK");
        let at = |line| Found { file: "A.java".to_owned(), line, guideline: "xss".to_owned() };
        assert_eq!(labels.differences(&[1, 2].map(at).into()), [""; 0]);
        assert_eq!(
            labels.differences(&[3, 4].map(at).into()),
            [
                "A.java:1: xss: missed",
                "A.java:2: xss: no longer a false alarm; remove the label",
                "A.java:3: xss: no longer missed; label it BAD",
                "A.java:4: xss: false alarm",
            ]
        );
    }
}
