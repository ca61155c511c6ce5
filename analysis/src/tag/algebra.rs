//! The interned tags of a guideline, with their join and their concatenation.

use std::sync::Arc;

use jarward_ir::Symbol;

use super::hazards::{HazardSet, Hazards};
use super::letters::Letters;
use super::words::Words;
use crate::guideline::{Automaton, BitSet, Guideline, Letter};
use crate::intern::{Interner, Memo};
use crate::regex::Outcome;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tag(u32);

impl Tag {
    pub(crate) const NONE: Self = Self(0);
    /// The empty word.
    pub(crate) const EMPTY: Self = Self(1);

    pub(crate) fn is_none(self) -> bool {
        self == Self::NONE
    }
}

#[derive(PartialEq, Eq, Hash)]
struct TagData {
    words: Words,
    hazards: HazardSet,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Join(Tag, Tag),
    Concat(Tag, Tag),
    Star(Tag),
    AnyWord(Tag),
    Letter(Letter),
    Literal(Symbol),
    Decoded(Tag),
    ClosedUp(Tag),
    Led(Tag, Tag),
    Given(Tag, Tag, bool),
    Prefixes(Symbol, Outcome),
}

pub(crate) struct Tags {
    guidelines: Arc<[Guideline]>,
    /// Which of the run's guidelines they are for.
    pub(crate) index: usize,
    pub(crate) roles: Letters,
    pub(crate) hazards: Hazards,
    /// For each filter, what each of its strings cannot occur without.
    pub(super) filters: Vec<Vec<HazardSet>>,
    tags: Interner<TagData>,
    pub(super) results: Memo<Operation, Tag>,
    pub(super) of_regexes: Memo<(Symbol, Option<(Outcome, Symbol)>), HazardSet>,
    pub(super) edited: Memo<(Tag, HazardSet, HazardSet), Tag>,
    /// Text that is no literal and comes from no builtin.
    pub(crate) unknown: Tag,
}

impl Tags {
    pub(crate) fn new(guidelines: Arc<[Guideline]>, index: usize) -> Self {
        let guideline = &guidelines[index];
        let hazards = Hazards::new(guideline);
        let filters = guideline.input.iter().flat_map(|input| &input.filters);
        let filters =
            filters.map(|filter| filter.without.iter().map(|text| hazards.parts_of(text)).collect());
        let mut tags = Self {
            roles: Letters::of(guideline),
            filters: filters.collect(),
            hazards,
            guidelines,
            index,
            tags: Interner::default(),
            results: Memo::default(),
            of_regexes: Memo::default(),
            edited: Memo::default(),
            unknown: Tag::NONE,
        };
        tags.build(Words::none(tags.automaton()), 0);
        tags.build(Words::empty_word(tags.automaton()), 0);
        tags.unknown = tags.build(Words::word(tags.automaton(), &tags.guideline().unknown_text), 0);
        tags
    }

    pub(crate) fn guideline(&self) -> &Guideline {
        &self.guidelines[self.index]
    }

    pub(crate) fn automaton(&self) -> &Automaton {
        &self.guideline().automaton
    }

    /// Only text with a mark has hazards.
    pub(crate) fn build(&self, words: Words, hazards: HazardSet) -> Tag {
        let hazards = if words.letters & self.roles.marks == 0 { 0 } else { hazards };
        Tag(self.tags.intern(TagData { words, hazards }))
    }

    pub(crate) fn words(&self, tag: Tag) -> &Words {
        &self.tags.get(tag.0).words
    }

    pub(crate) fn hazards_of(&self, tag: Tag) -> HazardSet {
        self.tags.get(tag.0).hazards
    }

    pub(crate) fn letters(&self, tag: Tag) -> BitSet {
        self.words(tag).letters
    }

    /// Whether some letter comes from a builtin.
    pub(crate) fn is_marked(&self, tag: Tag) -> bool {
        self.letters(tag) & self.roles.marks != 0
    }

    /// Whether it may hold input in any form.
    pub(crate) fn has_input(&self, tag: Tag) -> bool {
        self.letters(tag) & self.roles.traced != 0
    }

    /// Whether it may hold raw input where that is rejected from the start state.
    pub(crate) fn is_spoilt(&self, tag: Tag) -> bool {
        let words = self.words(tag);
        let is_raw = self.guideline().input.as_ref().is_some_and(|input| words.letters >> input.raw & 1 == 1);
        is_raw && words.fails >> self.automaton().start & 1 == 1
    }

    /// Whether an object from outside keeps the tag of the text that it was built from. To a guideline about
    /// input, what a library makes of harmless literals is just unknown text.
    pub(crate) fn is_worth_carrying(&self, tag: Tag) -> bool {
        let (words, automaton) = (self.words(tag), self.automaton());
        words.letters & self.roles.sourced() != 0
            || words.letters != 0 && self.guideline().input.is_none()
            || !self.roles.is_plain_harmless && words.failing(automaton, 1 << automaton.start) != 0
    }

    pub(crate) fn letter(&self, letter: Letter) -> Tag {
        self.results
            .get(Operation::Letter(letter), || self.build(Words::word(self.automaton(), &[letter]), 0))
    }

    /// TA-Lit.
    pub(crate) fn literal(&self, text: Symbol) -> Tag {
        if self.guideline().literals.letters() == 0 {
            return Tag::EMPTY;
        }
        self.results.get(Operation::Literal(text), || {
            self.build(Words::word(self.automaton(), &self.guideline().literals.word(&text)), 0)
        })
    }

    /// Raw input, if the guideline says what that is.
    pub(crate) fn input(&self) -> Tag {
        let raw = |input: &crate::guideline::Input| self.given(Tag::NONE, self.letter(input.raw), false);
        self.guideline().input.as_ref().map_or(self.unknown, raw)
    }

    /// That of a public method's argument, where it counts as input.
    pub(crate) fn argument(&self) -> Tag {
        let mark = self.guideline().input.as_ref().and_then(|input| input.argument);
        mark.map_or(self.input(), |mark| self.concat(self.letter(mark), self.input()))
    }

    /// Every text that has no source.
    pub(crate) fn any_plain(&self) -> Tag {
        self.build(Words::any_word(self.automaton(), self.roles.plain), 0)
    }

    pub(crate) fn join(&self, left: Tag, right: Tag) -> Tag {
        match (left, right) {
            (Tag::NONE, tag) | (tag, Tag::NONE) => tag,
            _ if left == right => left,
            _ => self.results.get(Operation::Join(left, right), || {
                let hazards = self.hazards_of(left) | self.hazards_of(right);
                self.build(self.words(left).join(self.words(right)), hazards)
            }),
        }
    }

    pub(crate) fn join_all(&self, tags: impl IntoIterator<Item = Tag>) -> Tag {
        tags.into_iter().fold(Tag::NONE, |all, tag| self.join(all, tag))
    }

    pub(crate) fn includes(&self, wide: Tag, narrow: Tag) -> bool {
        self.join(wide, narrow) == wide
    }

    /// TA-Concat.
    pub(crate) fn concat(&self, left: Tag, right: Tag) -> Tag {
        match (left, right) {
            (Tag::NONE, _) | (_, Tag::NONE) => Tag::NONE,
            (Tag::EMPTY, tag) | (tag, Tag::EMPTY) => tag,
            _ => self.results.get(Operation::Concat(left, right), || {
                let hazards = self.hazards_of(left) | self.hazards_of(right);
                self.build(self.words(left).concat(self.words(right)), hazards)
            }),
        }
    }

    fn map(&self, operation: Operation, tag: Tag, change: impl FnOnce(&Words) -> Words) -> Tag {
        match tag {
            Tag::NONE | Tag::EMPTY => tag,
            _ => self.results.get(operation, || self.build(change(self.words(tag)), self.hazards_of(tag))),
        }
    }

    /// Any number of texts with this tag in a row.
    pub(crate) fn star(&self, tag: Tag) -> Tag {
        self.map(Operation::Star(tag), tag, Words::star)
    }

    /// Any word over the letters of the tag. Taking a text apart makes no new place where two texts meet.
    pub(crate) fn any_word(&self, tag: Tag) -> Tag {
        self.map(Operation::AnyWord(tag), tag, |words| {
            let apart = Words::any_word_apart(self.automaton(), words.letters, self.roles.whole);
            if apart.join(words) == apart { apart } else { Words::any_word(self.automaton(), words.letters) }
        })
    }

    /// The tag of text that had the tag `old`, and to which a builtin gave the words of `new`. What was known
    /// of hazards holds only if the builtin merely `confirms` something of the same text.
    pub(crate) fn given(&self, old: Tag, new: Tag, confirms: bool) -> Tag {
        self.results.get(Operation::Given(old, new, confirms), || {
            let is_same_text = confirms && self.is_marked(old);
            let hazards = if is_same_text { self.hazards_of(old) } else { self.hazards.all() };
            self.build(self.words(new).clone(), hazards)
        })
    }
}
