//! Tests of the guideline language, and of the bundled automata apart from any inference.

mod bundled;
mod language;
