//! Guidelines: an automaton, the tags of literals, and the typings of builtin methods.
//!
//! A guideline that was given as a monoid is held as the automaton whose states are its elements.

mod model;

pub use model::*;
