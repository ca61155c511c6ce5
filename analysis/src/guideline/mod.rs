//! Guidelines: an automaton, the tags of literals, and the typings of builtin methods.
//!
//! A guideline that was given as a monoid is held as the automaton whose states are its elements.

mod alphabet;
mod automaton;
mod builtin;
mod document;
mod layers;
mod method;
mod model;
mod monoid;
mod parse;
mod patterns;
mod show;
mod syntactic;

#[cfg(test)]
mod tests;

pub use document::{GuidelineError, SourceText};
pub use layers::check_extension;
pub(crate) use method::expand;
pub use model::*;
pub use patterns::{ConstantPattern, Literals};
pub use show::{describe, dot};
