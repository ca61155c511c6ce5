//! Java's regular expressions, as automata. One that cannot be read proves nothing.

mod automaton;
mod syntax;
#[cfg(test)]
mod tests;

use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use self::automaton::Automaton;
use self::syntax::{Reading, parse};

/// What code has learnt of a text by way of a regular expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Outcome {
    /// It matches as a whole, or does not.
    Matches(bool),
    /// A match is found in it, or none is.
    Found(bool),
    /// It is what a group of a match has captured.
    Captured,
}

/// The strings that cannot occur in a text with some [`Outcome`].
pub(crate) struct Exclusion(Option<Rule>);

enum Rule {
    /// Those that are part of no match. A line end may still follow if the match is only anchored.
    Outside { automaton: Automaton, is_anchored: bool },
    /// Those that have a match in them.
    Matching(Automaton),
}

impl Exclusion {
    /// `group` is the number or the name of the group that has captured the text.
    pub(crate) fn new(regex: &str, outcome: Outcome, group: &str) -> Self {
        let outside =
            |hir: &Hir, is_anchored| Some(Rule::Outside { automaton: Automaton::new(hir)?, is_anchored });
        let matching = |hir: &Hir| {
            Automaton::new(hir).filter(|_| hir.properties().minimum_len() != Some(0)).map(Rule::Matching)
        };
        let reading = match outcome {
            Outcome::Matches(false) | Outcome::Found(false) => Reading::Least,
            _ => Reading::Most,
        };
        Self(parse(regex, reading).and_then(|hir| match outcome {
            Outcome::Matches(true) => outside(&hir, false),
            Outcome::Matches(false) => matching(&between_any_text(&hir)?),
            Outcome::Found(true) => {
                let is_whole = is_at_start(&hir) && hir.properties().look_set_suffix().contains(Look::End);
                outside(&hir, true).filter(|_| is_whole)
            }
            Outcome::Found(false) => matching(&hir),
            Outcome::Captured => outside(captured(&hir, group)?, false),
        }))
    }

    /// Letters stand for both of their cases.
    pub(crate) fn covers(&self, part: &str) -> bool {
        match &self.0 {
            Some(Rule::Outside { automaton, is_anchored }) => {
                !(automaton.may_contain(part) || *is_anchored && part.contains(['\n', '\r']))
            }
            Some(Rule::Matching(automaton)) => {
                !part.contains(char::is_alphabetic) && automaton.is_found_in(part)
            }
            None => false,
        }
    }
}

/// The texts with one of which a text starts that has this outcome.
pub(crate) fn prefixes(regex: &str, outcome: Outcome) -> Option<Vec<String>> {
    let hir = parse(regex, Reading::Most).filter(|hir| {
        outcome == Outcome::Matches(true) || outcome == Outcome::Found(true) && is_at_start(hir)
    })?;
    let found = Extractor::new().extract(&hir);
    found.literals()?.iter().map(|it| String::from_utf8(it.as_bytes().into()).ok()).collect()
}

/// The text that an expression matches, if there is just one.
pub(crate) fn regex_as_literal(regex: &str) -> Option<String> {
    match parse(regex, Reading::Most)?.into_kind() {
        HirKind::Literal(literal) => String::from_utf8(literal.0.into()).ok(),
        _ => None,
    }
}

/// Says of a character whether replacing every match leaves none of it.
pub(crate) fn consumer(regex: &str) -> impl Fn(char) -> bool {
    let hir = parse(regex, Reading::Least);
    move |c| hir.as_ref().is_some_and(|hir| always_matches(hir, c))
}

fn is_at_start(hir: &Hir) -> bool {
    hir.properties().look_set_prefix().contains(Look::Start)
}

/// The `x` of `(?s).*x.*`.
fn between_any_text(hir: &Hir) -> Option<Hir> {
    let is_any_text = |hir: &Hir| {
        matches!(hir.kind(), HirKind::Repetition(repeat)
            if (repeat.min, repeat.max) == (0, None) && *repeat.sub == Hir::dot(regex_syntax::hir::Dot::AnyChar))
    };
    let HirKind::Concat(parts) = hir.kind() else { return None };
    let [first, middle @ .., last] = &parts[..] else { return None };
    (is_any_text(first) && is_any_text(last)).then(|| Hir::concat(middle.into()))
}

fn captured<'a>(hir: &'a Hir, group: &str) -> Option<&'a Hir> {
    match hir.kind() {
        _ if group == "0" => Some(hir),
        HirKind::Capture(it) if it.name.as_deref() == Some(group) || group.parse() == Ok(it.index) => {
            Some(&it.sub)
        }
        kind => kind.subs().iter().find_map(|sub| captured(sub, group)),
    }
}

/// Whether a search that arrives at `c` surely consumes it.
fn always_matches(hir: &Hir, c: char) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => *literal.0 == *c.to_string().as_bytes(),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&c))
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
