//! Tags: what is known of a piece of text, for all guidelines at once.
//!
//! A tag has one set of words for each guideline, and the hazards that the input in it may contain.
//! Tags are interned and their operations memoized. [`Tag::NONE`] is the empty set: no text at all.

mod coarse;
mod edits;
mod given;
mod hazards;
#[cfg(test)]
pub(crate) mod tests;
mod words;

use std::sync::Arc;

use jarward_ir::Symbol;

pub(crate) use self::hazards::{HazardSet, Hazards, regex_as_literal};
pub(crate) use self::words::Words;
use crate::guideline::{BitSet, Guideline, Letter, WordPart};
use crate::intern::{Interner, Memo};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tag(u32);

impl Tag {
    pub(crate) const NONE: Self = Self(0);

    pub(crate) fn is_none(self) -> bool {
        self == Self::NONE
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct WordsId(u32);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct TagData {
    components: Box<[WordsId]>,
    hazards: HazardSet,
    /// Whether some letter comes from a builtin.
    is_marked: bool,
    /// Whether it is marked, or has a letter that some start state has no move for.
    is_notable: bool,
    is_raw: bool,
    is_traced: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Join,
    Concat,
    Star,
    AnyWord,
    Decoded,
    EqualTo,
    Widen,
    Saturate,
    TracedAs,
    InOrderOf,
}

pub(crate) struct Tags {
    guidelines: Arc<[Guideline]>,
    pub(crate) hazards: Hazards,
    /// For each guideline, the letters that builtins give to text.
    marks: Vec<BitSet>,
    /// For each guideline, the letters of literals of which no word is rejected.
    harmless: Vec<BitSet>,
    traced: Vec<BitSet>,
    /// For each guideline and filter, what each of its strings cannot occur without.
    filters: Vec<Vec<Vec<HazardSet>>>,
    words: Interner<Words>,
    tags: Interner<TagData>,
    of_words: Memo<(Operation, WordsId, WordsId), WordsId>,
    of_word: Memo<(usize, Vec<Letter>), WordsId>,
    of_letters: Memo<(usize, BitSet), WordsId>,
    of_tags: Memo<(Operation, Tag, Tag), Tag>,
    of_literals: Memo<Symbol, Tag>,
    of_regexes: Memo<(Symbol, bool), HazardSet>,
    edited: Memo<(Tag, HazardSet, HazardSet), Tag>,
    /// The empty word.
    pub(crate) empty: Tag,
    /// Text that is no literal and comes from no builtin.
    pub(crate) unknown: Tag,
}

impl Tags {
    pub(crate) fn new(guidelines: Arc<[Guideline]>) -> Self {
        let hazards = Hazards::new(&guidelines);
        let filters = guidelines.iter().map(|guideline| {
            let filters = guideline.input.iter().flat_map(|input| &input.filters);
            filters.map(|filter| filter.without.iter().map(|text| hazards.parts_of(text)).collect()).collect()
        });
        let mut tags = Self {
            marks: guidelines.iter().map(marks).collect(),
            harmless: guidelines.iter().map(harmless).collect(),
            traced: guidelines.iter().map(|guideline| coarse::traced(guideline, marks(guideline))).collect(),
            filters: filters.collect(),
            hazards,
            guidelines,
            words: Interner::default(),
            tags: Interner::default(),
            of_words: Memo::default(),
            of_word: Memo::default(),
            of_letters: Memo::default(),
            of_tags: Memo::default(),
            of_literals: Memo::default(),
            of_regexes: Memo::default(),
            edited: Memo::default(),
            empty: Tag::NONE,
            unknown: Tag::NONE,
        };
        // An unmarked tag has no hazards, so this one stays apart even with no guidelines.
        tags.tags.intern(TagData { hazards: HazardSet::MAX, ..TagData::default() });
        tags.empty = tags.build(0, |index| tags.word(index, &[]));
        tags.unknown = tags.build(0, |index| tags.word(index, &tags.guidelines[index].unknown_text));
        tags
    }

    fn data(&self, tag: Tag) -> &TagData {
        self.tags.get(tag.0)
    }

    fn build(&self, hazards: HazardSet, component: impl FnMut(usize) -> WordsId) -> Tag {
        let components: Box<[_]> = (0..self.guidelines.len()).map(component).collect();
        let words = || components.iter().map(|&id| self.words(id));
        let is_marked = words().zip(&self.marks).any(|(words, marks)| words.letters & marks != 0);
        let fails = |(words, guideline): (&Words, &Guideline)| {
            let start = 1 << guideline.automaton.start;
            words.fails & start != 0 || words.after(start) & guideline.automaton.doomed != 0
        };
        let is_notable = is_marked || words().zip(&*self.guidelines).any(fails);
        let is_raw = words().zip(&*self.guidelines).any(|(words, guideline)| {
            guideline.input.as_ref().is_some_and(|input| words.letters >> input.raw & 1 == 1)
        });
        let is_traced = words().zip(&self.traced).any(|(words, traced)| words.letters & traced != 0);
        Tag(self.tags.intern(TagData {
            components,
            hazards: if is_marked { hazards } else { 0 },
            is_marked,
            is_notable,
            is_raw,
            is_traced,
        }))
    }

    pub(crate) fn words(&self, id: WordsId) -> &Words {
        self.words.get(id.0)
    }

    /// The words of a tag other than [`Tag::NONE`] for one guideline.
    pub(crate) fn component(&self, tag: Tag, guideline: usize) -> WordsId {
        self.data(tag).components[guideline]
    }

    pub(crate) fn letters(&self, tag: Tag, guideline: usize) -> BitSet {
        if tag.is_none() { 0 } else { self.words(self.component(tag, guideline)).letters }
    }

    pub(crate) fn marks(&self, guideline: usize) -> BitSet {
        self.marks[guideline]
    }

    pub(crate) fn is_marked(&self, tag: Tag) -> bool {
        self.data(tag).is_marked
    }

    pub(crate) fn is_notable(&self, tag: Tag) -> bool {
        self.data(tag).is_notable
    }

    /// Whether an object from outside keeps the tag of the text that it was built from. To a guideline about
    /// input, what a library makes of harmless literals is just unknown text.
    pub(crate) fn is_worth_carrying(&self, tag: Tag) -> bool {
        let has_own_letters = |(index, guideline): (usize, &Guideline)| {
            guideline.input.is_none() && self.letters(tag, index) & self.harmless[index] != 0
        };
        self.is_notable(tag) || self.guidelines.iter().enumerate().any(has_own_letters)
    }

    /// Whether `new` has become notable, or has a builtin's letter that `old` lacks.
    pub(crate) fn adds_notable_letters(&self, old: Tag, new: Tag) -> bool {
        let is_new = |index| self.letters(new, index) & !self.letters(old, index) & self.marks[index] != 0;
        self.is_notable(new) && (!self.is_notable(old) || (0..self.guidelines.len()).any(is_new))
    }

    pub(crate) fn word(&self, guideline: usize, word: &[Letter]) -> WordsId {
        let compute = || WordsId(self.words.intern(Words::word(&self.guidelines[guideline].automaton, word)));
        self.of_word.get((guideline, word.to_vec()), compute)
    }

    pub(crate) fn over_letters(&self, guideline: usize, letters: BitSet) -> WordsId {
        let compute =
            || WordsId(self.words.intern(Words::any_word(&self.guidelines[guideline].automaton, letters)));
        self.of_letters.get((guideline, letters), compute)
    }

    pub(crate) fn join_words(&self, left: WordsId, right: WordsId) -> WordsId {
        if left == right {
            return left;
        }
        let compute = || WordsId(self.words.intern(self.words(left).join(self.words(right))));
        self.of_words.get((Operation::Join, left, right), compute)
    }

    pub(crate) fn concat_words(&self, left: WordsId, right: WordsId) -> WordsId {
        match (self.words(left), self.words(right)) {
            (Words { letters: 0, .. }, _) => right,
            (_, Words { letters: 0, .. }) => left,
            (first, second) => self
                .of_words
                .get((Operation::Concat, left, right), || WordsId(self.words.intern(first.concat(second)))),
        }
    }

    /// TA-Lit.
    pub(crate) fn literal(&self, text: Symbol) -> Tag {
        self.of_literals.get(text, || {
            self.build(0, |index| match &self.guidelines[index].literals.word(&text)[..] {
                [] => self.component(self.empty, index),
                word => self.word(index, word),
            })
        })
    }

    /// Raw input, for every guideline that says what that is.
    pub(crate) fn input(&self) -> Tag {
        self.build(self.hazards.all(), |index| match &self.guidelines[index].input {
            Some(input) => self.word(index, &[input.raw]),
            None => self.component(self.unknown, index),
        })
    }

    fn pointwise(
        &self,
        operation: Operation,
        left: Tag,
        right: Tag,
        each: fn(&Self, WordsId, WordsId) -> WordsId,
    ) -> Tag {
        self.of_tags.get((operation, left, right), || {
            let (left, right) = (self.data(left), self.data(right));
            self.build(left.hazards | right.hazards, |index| {
                each(self, left.components[index], right.components[index])
            })
        })
    }

    pub(crate) fn join(&self, left: Tag, right: Tag) -> Tag {
        match (left, right) {
            (Tag::NONE, tag) | (tag, Tag::NONE) => tag,
            _ if left == right => left,
            _ => self.pointwise(Operation::Join, left, right, Self::join_words),
        }
    }

    /// TA-Concat.
    pub(crate) fn concat(&self, left: Tag, right: Tag) -> Tag {
        match (left, right) {
            (Tag::NONE, _) | (_, Tag::NONE) => Tag::NONE,
            _ if left == self.empty => right,
            _ if right == self.empty => left,
            _ => self.pointwise(Operation::Concat, left, right, Self::concat_words),
        }
    }

    fn map(&self, operation: Operation, tag: Tag, each: impl Fn(usize, &Words) -> WordsId) -> Tag {
        if tag.is_none() {
            return tag;
        }
        self.of_tags.get((operation, tag, Tag::NONE), || {
            let data = self.data(tag);
            self.build(data.hazards, |index| each(index, self.words(data.components[index])))
        })
    }

    /// Any number of texts with this tag in a row.
    pub(crate) fn star(&self, tag: Tag) -> Tag {
        self.map(Operation::Star, tag, |_, words| WordsId(self.words.intern(words.star())))
    }

    /// A tag above `grown` that is likely to stay. Each component that differs from that of `old` forgets
    /// the order of its letters.
    pub(crate) fn widen(&self, old: Tag, grown: Tag) -> Tag {
        self.of_tags.get((Operation::Widen, old, grown), || {
            let (old, grown) = (self.data(old), self.data(grown));
            self.build(grown.hazards, |index| match grown.components[index] {
                same if same == old.components[index] => same,
                words => self.over_letters(index, self.words(words).letters),
            })
        })
    }

    /// Any word over the letters of the tag.
    pub(crate) fn any_word(&self, tag: Tag) -> Tag {
        self.map(Operation::AnyWord, tag, |index, words| self.over_letters(index, words.letters))
    }

    /// The tag with other words for one guideline. What is known of hazards no longer holds if they
    /// bring in a builtin's letter, unless they merely `confirm` something of the same text.
    pub(crate) fn with_component(&self, tag: Tag, guideline: usize, words: WordsId, confirm: bool) -> Tag {
        let data = self.data(tag);
        let is_new_text = !confirm && self.words(words).letters & self.marks[guideline] != 0;
        let hazards = if is_new_text { self.hazards.all() } else { data.hazards };
        self.build(hazards, |index| if index == guideline { words } else { data.components[index] })
    }
}

fn marks(guideline: &Guideline) -> BitSet {
    let confirmed =
        guideline.builtins.iter().flat_map(|builtin| &builtin.confirms).flat_map(|(_, words)| words);
    let parts = guideline.builtins.iter().flat_map(|builtin| &builtin.returns).chain(confirmed).flatten();
    let given = parts.fold(0, |marks, part| match part {
        WordPart::Letter(letter) => marks | 1 << letter,
        WordPart::Value(_) => marks,
    });
    match &guideline.input {
        Some(input) => {
            // A builtin may also return the letters of literals, such as the quotes around a value.
            (given & !guideline.literals.letters() & !unknown_letters(guideline))
                | 1 << input.raw
                | input.encoded
        }
        None => given,
    }
}

fn harmless(guideline: &Guideline) -> BitSet {
    let (automaton, letters) =
        (&guideline.automaton, guideline.literals.letters() | unknown_letters(guideline));
    let (all, start) = (Words::any_word(automaton, letters), 1 << automaton.start);
    if all.fails & start == 0 && all.after(start) & automaton.doomed == 0 {
        letters & !marks(guideline)
    } else {
        0
    }
}

fn unknown_letters(guideline: &Guideline) -> BitSet {
    guideline.unknown_text.iter().fold(0, |letters, letter| letters | 1 << letter)
}
