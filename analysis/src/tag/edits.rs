//! How guards, filters and decoding move input between its raw and its encoded letters.

use jarward_ir::Symbol;

use super::algebra::{Operation, Tag, Tags};
use super::hazards::HazardSet;
use super::words::Words;
use crate::guideline::{BitSet, Input, Letter};
use crate::intern::bits;
use crate::regex::{Exclusion, Outcome, consumer, prefixes};

/// Whether text with these hazards holds none of a filter's strings.
fn passes(filter: &[HazardSet], hazards: HazardSet) -> bool {
    filter.iter().all(|parts| parts & !hazards != 0)
}

impl Tags {
    /// The hazards that text with this outcome lacks. `group` names the group that has captured it.
    pub(crate) fn excluded_by_regex(&self, regex: Symbol, outcome: Outcome, group: Symbol) -> HazardSet {
        self.of_regexes.get((regex, Some((outcome, group))), || {
            let exclusion = Exclusion::new(&regex, outcome, &group);
            self.hazards.select(|hazard| exclusion.covers(hazard))
        })
    }

    /// The characters of which replacing every match leaves none.
    pub(super) fn removed_by_regex(&self, regex: Symbol) -> HazardSet {
        self.of_regexes.get((regex, None), || self.hazards.characters(consumer(&regex)))
    }

    /// The tag of text that has had an outcome with a regular expression.
    pub(crate) fn judged(&self, tag: Tag, regex: Symbol, outcome: Outcome, group: Symbol) -> Tag {
        let tag = self.without(tag, self.excluded_by_regex(regex, outcome, group));
        let start = self.results.get(Operation::Prefixes(regex, outcome), || {
            let starts = prefixes(&regex, outcome).into_iter().flatten();
            self.join_all(starts.map(|start| self.literal(Symbol::new(&start))))
        });
        if start.is_none() { tag } else { self.starting_with(tag, start) }
    }

    /// The tag of text that is known to lack the hazards `absent`.
    pub(crate) fn without(&self, tag: Tag, absent: HazardSet) -> Tag {
        self.edit(tag, absent, 0)
    }

    /// The tag after the hazards `removed` were taken out of the input and then `added` put in. That undoes
    /// the encoding if a filter cares about one of the added.
    pub(super) fn edit(&self, tag: Tag, removed: HazardSet, added: HazardSet) -> Tag {
        let changes = self.is_marked(tag) && removed | added != 0;
        let Some(input) = self.guideline().input.as_ref().filter(|_| changes) else { return tag };
        self.edited.get((tag, removed, added), || {
            let (mut words, hazards) = (self.words(tag).clone(), self.hazards_of(tag) & !removed | added);
            if added != 0 && self.filters.iter().any(|filter| !passes(filter, added)) {
                words = self.rename(words, input.encoded, input.raw);
            }
            let possible = hazards & (self.allowed_by(input, words.letters) | added);
            if let Some(first) = self.filters.iter().position(|filter| passes(filter, possible)) {
                let weaker =
                    input.filters[first + 1..].iter().fold(1 << input.raw, |all, f| all | 1 << f.letter);
                words = self.rename(words, weaker, input.filters[first].letter);
            }
            self.led_like(tag, self.build(words, hazards))
        })
    }

    /// The tag after characters were deleted, which may bring the parts of a longer hazard together.
    pub(super) fn closed_up(&self, tag: Tag) -> Tag {
        let Some(input) = self.guideline().input.as_ref().filter(|_| self.is_marked(tag)) else { return tag };
        self.results.get(Operation::ClosedUp(tag), || {
            let before = self.hazards_of(tag);
            let hazards = before | self.hazards.longer_than_a_character();
            let broken = (input.filters.iter().zip(&self.filters))
                .filter(|(_, filter)| passes(filter, before) && !passes(filter, hazards))
                .fold(0, |all, (filter, _)| all | 1 << filter.letter);
            self.led_like(tag, self.build(self.rename(self.words(tag).clone(), broken, input.raw), hazards))
        })
    }

    /// Any word over the tag's letters, with all input raw again.
    pub(crate) fn decoded(&self, tag: Tag) -> Tag {
        let Some(input) = self.guideline().input.as_ref().filter(|_| self.is_marked(tag)) else {
            return self.any_word(tag);
        };
        self.results.get(Operation::Decoded(tag), || {
            let raw = self.rename(self.words(tag).clone(), input.encoded, input.raw);
            self.any_word(self.build(raw, self.hazards.all()))
        })
    }

    /// The tag of marked text that turned out to equal text with the tag `other`.
    pub(crate) fn equal_to(&self, tag: Tag, other: Tag) -> Tag {
        if self.guideline().input.is_some() && !self.has_input(other) { other } else { tag }
    }

    /// The tag of marked text that turned out to start with text with the tag `prefix`.
    pub(crate) fn starting_with(&self, tag: Tag, prefix: Tag) -> Tag {
        if self.has_input(prefix) || self.guideline().input.is_none() {
            return tag;
        }
        // Both describe the text. The new one is taken where it is no worse from the start state.
        let spelled = self.concat(prefix, self.any_word(tag));
        let is_rejected = |tag| self.words(tag).is_rejected(self.automaton());
        if is_rejected(tag) && !is_rejected(spelled) { spelled } else { tag }
    }

    /// The words with `to` in place of each letter of `from`. Their order is lost unless they are one letter.
    fn rename(&self, words: Words, from: BitSet, to: Letter) -> Words {
        let (letters, automaton) = (words.letters, self.automaton());
        if letters & from & !(1 << to) == 0 {
            words
        } else if words == Words::word(automaton, &[letters.trailing_zeros() as Letter]) {
            Words::word(automaton, &[to])
        } else {
            Words::any_word_apart(automaton, letters & !from | 1 << to, self.roles.whole & 1 << to)
        }
    }

    /// The hazards that the letters of input among these leave possible.
    fn allowed_by(&self, input: &Input, letters: BitSet) -> HazardSet {
        let of_letter = |letter| match input.filters.iter().find(|it| usize::from(it.letter) == letter) {
            Some(filter) => self.hazards.select(|hazard| !filter.without.iter().any(|text| text == hazard)),
            None => self.hazards.all(),
        };
        bits(letters & self.roles.traced).map(of_letter).fold(0, |all, some| all | some)
    }
}
