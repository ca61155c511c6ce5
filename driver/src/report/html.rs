//! The HTML report: one file that holds the report as JSON, and a script that shows it.
//!
//! Text from a jar occurs only inside that JSON, and the script puts it in text nodes only.

use std::collections::BTreeMap;

use jarward_analysis::guideline::Automaton;
use serde::Serialize;

use super::{Place, Report, escape_in_json, wording};

const PAGE: &str = include_str!("html/page.html");
const STYLE: &str = include_str!("html/style.css");
const SCRIPTS: [&str; 2] = [include_str!("html/automaton.js"), include_str!("html/page.js")];

/// The lines shown above and below a finding.
const CONTEXT_LINES: u32 = 2;
const MAX_LINE_LENGTH: usize = 400;

/// `html/data.d.ts` describes this to the scripts.
#[derive(Serialize)]
struct Data<'a> {
    report: &'a Report<'a>,
    /// One for each guideline that has findings.
    automata: BTreeMap<&'a str, Drawing<'a>>,
    /// The lines that are shown, by file and number.
    excerpts: BTreeMap<&'a str, BTreeMap<u32, String>>,
    /// What each kind of assumption means.
    meanings: BTreeMap<&'static str, &'static str>,
}

#[derive(Serialize)]
struct Drawing<'a> {
    states: &'a [String],
    letters: &'a [String],
    start: u8,
    accepting: Vec<bool>,
    recurring: Vec<bool>,
    moves: &'a [Vec<Option<u8>>],
}

impl<'a> Drawing<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let Automaton { states, letters, start, accepting, recurring, moves, .. } = automaton;
        let members = |set: u64| (0..states.len()).map(|state| set >> state & 1 == 1).collect();
        let (accepting, recurring) = (members(*accepting), members(recurring.unwrap_or(0)));
        Self { states, letters, start: *start, accepting, recurring, moves }
    }
}

pub(super) fn render(report: &Report<'_>) -> String {
    let violated = report.guidelines.iter().filter(|checked| checked.counts.reported > 0);
    let meanings = report.assumptions.iter().map(|assumption| wording::assumption(assumption.kind));
    let mut data = Data {
        report,
        automata: violated
            .map(|checked| (checked.name, Drawing::new(&checked.guideline.automaton)))
            .collect(),
        excerpts: BTreeMap::new(),
        meanings: meanings.map(|words| (words.id, words.meaning)).collect(),
    };
    report.causes.iter().for_each(|cause| data.quote(&cause.location, CONTEXT_LINES));
    for finding in &report.findings {
        data.quote(&finding.location, CONTEXT_LINES);
        finding.traces.iter().flatten().for_each(|step| data.quote(&step.location, 0));
        finding.untraced_sources().iter().for_each(|source| data.quote(&source.location, 0));
    }
    let json = serde_json::to_string(&data).expect("the keys are strings and numbers");
    // The data goes in last, so that nothing in it is taken for a placeholder.
    PAGE.replace("/*style*/", STYLE)
        .replace("/*script*/", &SCRIPTS.concat())
        .replace("/*data*/", &escape_in_json(&json, |character| character == '<' || character.is_control()))
}

impl<'a> Data<'a> {
    fn quote(&mut self, place: &'a Place<'_>, context: u32) {
        let (Some(source), Some(line)) = (&place.source, place.line) else { return };
        let excerpt = self.excerpts.entry(&place.file).or_default();
        for number in line.saturating_sub(context)..=line.saturating_add(context) {
            if let Some(code) = source.line(number) {
                excerpt.entry(number).or_insert_with(|| code.chars().take(MAX_LINE_LENGTH).collect());
            }
        }
    }
}
