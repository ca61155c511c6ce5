//! The strings that a guideline wants kept out of input, and what guards prove about them.

use jarward_ir::Comparison;
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::guideline::Guideline;
use crate::regex::parse;

/// One bit for each hazard.
pub(crate) type HazardSet = u128;

pub(crate) struct Hazards {
    /// The strings of all filters, and the punctuation that the longer ones consist of.
    strings: Vec<String>,
}

impl Hazards {
    pub(crate) fn new(guideline: &Guideline) -> Self {
        let filters = guideline.input.iter().flat_map(|input| &input.filters);
        let listed: Vec<_> = filters.flat_map(|filter| &filter.without).cloned().collect();
        let parts =
            listed.iter().flat_map(|text| text.chars()).filter(|c| !c.is_alphanumeric()).map(String::from);
        let mut strings = Vec::new();
        for text in listed.iter().cloned().chain(parts) {
            if !strings.contains(&text) && strings.len() < HazardSet::BITS as usize {
                strings.push(text);
            }
        }
        Self { strings }
    }

    pub(crate) fn select(&self, wanted: impl Fn(&str) -> bool) -> HazardSet {
        self.strings
            .iter()
            .enumerate()
            .filter(|(_, text)| wanted(text))
            .fold(0, |set, (bit, _)| set | 1 << bit)
    }

    pub(crate) fn all(&self) -> HazardSet {
        self.select(|_| true)
    }

    /// The hazards that `text` cannot occur without.
    pub(crate) fn parts_of(&self, text: &str) -> HazardSet {
        self.select(|hazard| text.contains(hazard))
    }

    pub(crate) fn longer_than_a_character(&self) -> HazardSet {
        self.select(|hazard| hazard.chars().count() > 1)
    }

    /// The single characters that `excluded` picks.
    pub(crate) fn characters(&self, excluded: impl Fn(char) -> bool) -> HazardSet {
        self.select(|hazard| hazard.chars().count() == 1 && hazard.chars().all(&excluded))
    }

    /// The characters that a unit cannot be if it compares with `constant` in that way.
    pub(crate) fn excluded_by(&self, comparison: Comparison, constant: i32) -> HazardSet {
        self.characters(|c| c.is_ascii() && !comparison.holds(c as i32, constant))
    }

    /// The hazards that occur in no text that the Java regular expression matches as a whole.
    pub(crate) fn excluded_by_regex(&self, regex: &str) -> HazardSet {
        let config = NFA::config().nfa_size_limit(Some(1 << 22));
        let nfa = parse(regex).and_then(|hir| NFA::compiler().configure(config).build_from_hir(&hir).ok());
        let Some(nfa) = nfa else { return 0 };
        let inner = closure(&nfa, vec![nfa.start_anchored()], true);
        self.select(|hazard| {
            let mut states = inner.clone();
            for byte in hazard.bytes() {
                let cases = [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()];
                let moved = states.iter().flat_map(|&state| cases.map(|byte| step(nfa.state(state), byte)));
                states = closure(&nfa, moved.flatten().collect(), false);
            }
            states.is_empty()
        })
    }

    /// The characters of which replacing every match of the Java regular expression leaves none.
    pub(crate) fn removed_by_regex(&self, regex: &str) -> HazardSet {
        parse(regex).map_or(0, |hir| self.characters(|c| always_matches(&hir, c)))
    }
}

/// Whether a search that arrives at `c` surely consumes it.
fn always_matches(hir: &Hir, c: char) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => *literal.0 == *c.to_string().as_bytes(),
        HirKind::Class(Class::Unicode(class)) => {
            // A class of everything may be a dot, which spares line ends.
            let has = |c| class.iter().any(|range| (range.start()..=range.end()).contains(&c));
            has(c) && !(matches!(c, '\n' | '\r') && class.ranges().len() == 1 && has('\0') && has(char::MAX))
        }
        HirKind::Capture(capture) => always_matches(&capture.sub, c),
        HirKind::Repetition(repeat) => {
            repeat.min <= 1 && repeat.max != Some(0) && repeat.greedy && always_matches(&repeat.sub, c)
        }
        HirKind::Alternation(choices) => {
            choices.iter().all(|choice| choice.properties().minimum_len() != Some(0))
                && choices.iter().any(|choice| always_matches(choice, c))
        }
        _ => false,
    }
}

fn step(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(transitions) => transitions.matches_byte(byte),
        State::Dense(transitions) => transitions.matches_byte(byte),
        _ => None,
    }
}

/// The states that can be reached without reading, or with `reading`, at all.
fn closure(nfa: &NFA, mut pending: Vec<StateID>, reading: bool) -> Vec<StateID> {
    let mut seen = vec![false; nfa.states().len()];
    let mut found = Vec::new();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut seen[id.as_usize()], true) {
            continue;
        }
        found.push(id);
        match nfa.state(id) {
            State::Look { next, .. } | State::Capture { next, .. } => pending.push(*next),
            State::Union { alternates } => pending.extend(alternates),
            State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
            State::ByteRange { trans } if reading => pending.push(trans.next),
            State::Sparse(sparse) if reading => {
                pending.extend(sparse.transitions.iter().map(|range| range.next));
            }
            State::Dense(dense) if reading => pending.extend(&dense.transitions),
            _ => {}
        }
    }
    found
}
