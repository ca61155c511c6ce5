//! An automaton for each object, and endless runs: the guidelines with `on` or `recurring`.
//!
//! One arbitrary object at a time is followed through the statements of the application, with the access paths that
//! must and must not lead to it (Fink and others, ISSTA 2006). The regions say where calls go and what may be an alias.
//! A guideline with no `on` has one such object, the run itself. An endless run is a cycle among the facts.

mod aliases;
mod atlas;
mod calls;
mod code;
mod cycles;
mod fact;
mod rules;
mod solver;
mod throwing;
mod witness;

pub(crate) use self::atlas::{Atlas, Occasion};
pub(crate) use self::rules::Fault;
pub(crate) use self::solver::{Breach, Lives, Table};
pub(crate) use self::witness::Moment;
