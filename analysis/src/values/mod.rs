//! The value-flow graph: where the text at each event can come from. It knows regions, and no guideline's tags.
//!
//! The graph is built backwards from the events, so it has only what can reach one. Like a system dependence
//! graph (Horwitz, Reps and Binkley, 1990) it gives each instance *ports*: its parameters and result, its
//! exceptions, and the fields of its parameters that it reads or writes. A field of an object that the instance
//! creates is a local value. All other fields are cells that the whole program shares.

mod bases;
mod build;
mod bytecode;
mod components;
mod exceptions;
mod graph;
mod heap;
mod library;
mod nodes;
mod point;
#[cfg(test)]
mod print;
mod refute;
mod simplify;
#[cfg(test)]
mod tests;
mod writes;

pub(crate) use self::build::value_flow;
pub(crate) use self::components::components;
pub(crate) use self::graph::{Input, ValueFlow, VertexId};
pub(crate) use self::point::{Point, Port, Rule, Widening};
