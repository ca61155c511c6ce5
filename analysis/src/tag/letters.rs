//! The roles of a guideline's letters.

use super::words::Words;
use crate::guideline::{BitSet, Guideline, WordPart};

#[derive(Clone, Copy)]
pub(crate) struct Letters {
    /// Those that only builtins give to text.
    pub(crate) marks: BitSet,
    /// Input in any form, or for a guideline that only judges literals, the letters of those.
    pub(crate) traced: BitSet,
    /// Those of text that has no mark and no traced letter.
    pub(crate) plain: BitSet,
    /// Those of filters that keep out a string which two texts can spell where they meet. A stretch of one text
    /// has such a letter only once.
    pub(crate) whole: BitSet,
    /// Whether a literal can have a letter that is not plain.
    pub(crate) are_literals_sourced: bool,
    /// Whether no word over the plain letters is rejected on the way.
    pub(crate) is_plain_harmless: bool,
}

impl Letters {
    pub(crate) fn of(guideline: &Guideline) -> Self {
        let builtins = || guideline.builtins.iter();
        let confirmed = builtins().flat_map(|builtin| &builtin.confirms).flat_map(|(_, words)| words);
        let parts = builtins().flat_map(|builtin| &builtin.returns).chain(confirmed).flatten();
        let given = parts.fold(0, |all, part| match part {
            WordPart::Letter(letter) => all | 1 << letter,
            WordPart::Value(_) => all,
        });
        let unknown = guideline.unknown_text.iter().fold(0, |all, letter| all | 1 << letter);
        let literal = guideline.literals.letters() | unknown;
        let (marks, traced) = match &guideline.input {
            // A builtin may also return the letters of literals, such as the quotes around a value.
            Some(input) => {
                (given & !literal | 1 << input.raw | input.encoded, 1 << input.raw | input.encoded)
            }
            None if given == 0 && !guideline.has_trace() && !guideline.follows_objects() => {
                (0, literal & !unknown)
            }
            None => (given, 0),
        };
        let plain = literal & !(marks | traced) | unknown;
        let automaton = &guideline.automaton;
        let is_plain_harmless =
            Words::any_word(automaton, plain).failing(automaton, 1 << automaton.start) == 0;
        let filters = guideline.input.iter().flat_map(|input| &input.filters);
        let whole = filters
            .filter(|filter| filter.without.iter().any(|text| text.chars().count() > 1))
            .fold(0, |all, filter| all | 1 << filter.letter);
        Self { marks, traced, plain, whole, are_literals_sourced: literal & !plain != 0, is_plain_harmless }
    }

    /// The letters that have a source.
    pub(crate) fn sourced(self) -> BitSet {
        self.marks | self.traced
    }
}
