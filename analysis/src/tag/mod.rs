//! Tags: what is known of a piece of text, for one guideline.
//!
//! A tag is a set of words, and the hazards that the input in them may contain. Tags are interned and their
//! operations memoized. [`Tag::NONE`] is the empty set: no text at all.

mod algebra;
mod edits;
mod hazards;
mod lead;
mod letters;
mod replace;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use self::algebra::{Tag, Tags};
pub(crate) use self::letters::Letters;
pub(crate) use self::replace::Text;
pub(crate) use self::words::Words;
