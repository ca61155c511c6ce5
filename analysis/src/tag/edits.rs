//! How guards, filters and decoding move input between its raw and its encoded letters.

use jarward_ir::Symbol;

use super::{HazardSet, Operation, Tag, Tags, WordsId};
use crate::guideline::{BitSet, Letter};

impl Tags {
    pub(crate) fn hazards_of(&self, tag: Tag) -> HazardSet {
        self.data(tag).hazards
    }

    pub(crate) fn excluded_by_regex(&self, regex: Symbol) -> HazardSet {
        self.of_regexes.get((regex, false), || self.hazards.excluded_by_regex(&regex))
    }

    pub(crate) fn removed_by_regex(&self, regex: Symbol) -> HazardSet {
        self.of_regexes.get((regex, true), || self.hazards.removed_by_regex(&regex))
    }

    /// The tag of text that is known to lack the hazards `absent`.
    pub(crate) fn without(&self, tag: Tag, absent: HazardSet) -> Tag {
        self.edit(tag, absent, 0)
    }

    /// The tag after the hazards `removed` were taken out of the input and then `added` put in. That
    /// undoes the encoding of each guideline that cares about one of the added.
    pub(crate) fn edit(&self, tag: Tag, removed: HazardSet, added: HazardSet) -> Tag {
        if !self.is_marked(tag) || removed | added == 0 {
            return tag;
        }
        self.edited.get((tag, removed, added), || {
            let data = self.data(tag);
            let hazards = data.hazards & !removed | added;
            self.build(hazards, |index| {
                let mut words = data.components[index];
                let Some(input) = &self.guidelines[index].input else { return words };
                let filters = &self.filters[index];
                let passes = |filter: &Vec<HazardSet>, hazards: HazardSet| {
                    filter.iter().all(|parts| parts & !hazards != 0)
                };
                if added != 0 && filters.iter().any(|filter| !passes(filter, added)) {
                    words = self.rename(index, words, input.encoded, input.raw);
                }
                if let Some(first) = filters.iter().position(|filter| passes(filter, hazards)) {
                    let weaker =
                        input.filters[first + 1..].iter().fold(1 << input.raw, |all, f| all | 1 << f.letter);
                    words = self.rename(index, words, weaker, input.filters[first].letter);
                }
                words
            })
        })
    }

    /// The tag after characters were deleted, which may bring the parts of a longer hazard together.
    pub(crate) fn closed_up(&self, tag: Tag) -> Tag {
        if !self.is_marked(tag) {
            return tag;
        }
        let data = self.data(tag);
        let hazards = data.hazards | self.hazards.longer_than_a_character();
        self.build(hazards, |index| {
            let words = data.components[index];
            let Some(input) = &self.guidelines[index].input else { return words };
            let holds = |filter: &Vec<HazardSet>, hazards: HazardSet| {
                filter.iter().all(|parts| parts & !hazards != 0)
            };
            let broken = (input.filters.iter().zip(&self.filters[index]))
                .filter(|(_, filter)| holds(filter, data.hazards) && !holds(filter, hazards))
                .fold(0, |all, (filter, _)| all | 1 << filter.letter);
            self.rename(index, words, broken, input.raw)
        })
    }

    /// Any word over the tag's letters, with all input raw again.
    pub(crate) fn decoded(&self, tag: Tag) -> Tag {
        if !self.is_marked(tag) {
            return self.any_word(tag);
        }
        self.of_tags.get((Operation::Decoded, tag, Tag::NONE), || {
            let raw = self.build(self.hazards.all(), |index| {
                let words = self.component(tag, index);
                let input = self.guidelines[index].input.as_ref();
                input.map_or(words, |input| self.rename(index, words, input.encoded, input.raw))
            });
            self.any_word(raw)
        })
    }

    /// The tag of text that turned out to equal text with the tag `other`.
    pub(crate) fn equal_to(&self, tag: Tag, other: Tag) -> Tag {
        if tag.is_none() || other.is_none() {
            return Tag::NONE;
        }
        self.of_tags.get((Operation::EqualTo, tag, other), || {
            self.build(self.data(tag).hazards, |index| {
                let is_input = |tag| self.letters(tag, index) & self.marks[index] != 0;
                let trusts = self.guidelines[index].input.is_some() && is_input(tag) && !is_input(other);
                self.component(if trusts { other } else { tag }, index)
            })
        })
    }

    /// The tag of text that turned out to start with text with the tag `prefix`.
    pub(crate) fn starting_with(&self, tag: Tag, prefix: Tag) -> Tag {
        if !self.is_marked(tag) || prefix.is_none() || self.is_marked(prefix) {
            return if prefix.is_none() { prefix } else { tag };
        }
        let rest = self.any_word(tag);
        self.build(self.data(tag).hazards, |index| match self.guidelines[index].input {
            Some(_) => {
                let own = self.component(tag, index);
                let spelled = self.concat_words(self.component(prefix, index), self.component(rest, index));
                // Both describe the text. The new one is taken where it is no worse from the start state.
                let automaton = &self.guidelines[index].automaton;
                let is_rejected = |words| {
                    let (words, start) = (self.words(words), 1 << automaton.start);
                    words.fails & start != 0 || words.after(start) & !automaton.accepting != 0
                };
                if is_rejected(own) && !is_rejected(spelled) { spelled } else { own }
            }
            None => self.component(tag, index),
        })
    }

    /// The words with `to` in place of each letter of `from`. Their order is lost unless they are one letter.
    fn rename(&self, guideline: usize, words: WordsId, from: BitSet, to: Letter) -> WordsId {
        let letters = self.words(words).letters;
        if letters & from & !(1 << to) == 0 {
            words
        } else if words == self.word(guideline, &[letters.trailing_zeros() as Letter]) {
            self.word(guideline, &[to])
        } else {
            self.over_letters(guideline, letters & !from | 1 << to)
        }
    }
}
