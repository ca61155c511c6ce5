//! The few tags that coarse types end up with, and the letters that have to be traced instead.

use super::{Operation, Tag, Tags};
use crate::guideline::{BitSet, Guideline};

/// The letters whose origin a finding must show: input in any form, or for a guideline that only judges
/// literals, those of its literals.
pub(super) fn traced(guideline: &Guideline, marks: BitSet) -> BitSet {
    match &guideline.input {
        Some(input) => 1 << input.raw | input.encoded,
        None if marks == 0 && !guideline.has_trace() => {
            guideline.literals.letters() & !super::unknown_letters(guideline)
        }
        None => 0,
    }
}

impl Tags {
    pub(crate) fn traced_letters(&self, guideline: usize) -> BitSet {
        self.traced[guideline]
    }

    /// Any word over the tag's letters and those of harmless literals. Raw input brings all other forms
    /// of input with it, and every literal that is traced.
    pub(crate) fn saturated(&self, tag: Tag) -> Tag {
        self.of_tags.get((Operation::Saturate, tag, Tag::NONE), || {
            self.build(self.hazards.all(), |index| {
                let more = match self.guidelines[index].input {
                    Some(_) if self.is_raw_for(tag, index) => self.marks[index],
                    None if self.is_raw(tag) => self.traced[index],
                    _ => 0,
                };
                self.over_letters(index, self.letters(tag, index) | self.harmless[index] | more)
            })
        })
    }

    /// Any text with these letters of input for each guideline; none at all unless one of them is raw.
    pub(crate) fn any_input(&self, letters: &[BitSet]) -> Tag {
        let of_input = |index: usize| letters[index] & self.traced[index];
        let tag = self.build(self.hazards.all(), |index| self.over_letters(index, of_input(index)));
        if self.is_raw(tag) { self.saturated(tag) } else { Tag::NONE }
    }

    pub(crate) fn is_saturated(&self, tag: Tag) -> bool {
        !tag.is_none() && self.saturated(tag) == tag
    }

    pub(crate) fn is_raw_for(&self, tag: Tag, guideline: usize) -> bool {
        let input = self.guidelines[guideline].input.as_ref();
        input.is_some_and(|input| self.letters(tag, guideline) >> input.raw & 1 == 1)
    }

    /// Whether the text may be raw input to some guideline.
    pub(crate) fn is_raw(&self, tag: Tag) -> bool {
        self.data(tag).is_raw
    }

    fn is_traced_for(&self, tag: Tag, guideline: usize) -> bool {
        self.letters(tag, guideline) & self.traced[guideline] != 0
    }

    pub(crate) fn is_traced(&self, tag: Tag) -> bool {
        self.data(tag).is_traced
    }

    /// Whether the text may be input to some guideline, raw or not.
    pub(crate) fn has_input(&self, tag: Tag) -> bool {
        let has = |(index, guideline): (usize, &Guideline)| {
            guideline.input.is_some() && self.is_traced_for(tag, index)
        };
        self.is_marked(tag) && self.guidelines.iter().enumerate().any(has)
    }

    /// The tag of an edited text, with the words of the `original` wherever the edit left its input as it was.
    /// Most edits leave the rest as it was too.
    pub(crate) fn in_order_of(&self, edited: Tag, original: Tag) -> Tag {
        self.of_tags.get((Operation::InOrderOf, edited, original), || {
            self.build(self.data(edited).hazards, |index| {
                let input = |tag| self.letters(tag, index) & self.traced[index];
                self.component(if input(edited) == input(original) { original } else { edited }, index)
            })
        })
    }

    /// The tag with unknown text for each guideline for which it has traced letters and `origin` has none.
    pub(crate) fn traced_as(&self, tag: Tag, origin: Tag) -> Tag {
        self.of_tags.get((Operation::TracedAs, tag, origin), || {
            self.build(self.data(tag).hazards, |index| {
                let is_new = self.is_traced_for(tag, index) && !self.is_traced_for(origin, index);
                self.component(if is_new { self.unknown } else { tag }, index)
            })
        })
    }
}
