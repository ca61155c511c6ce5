//! Decides each event that the tables do not clear, by a backward search for where its letters come from.
//!
//! The [`search`] is a tabulation (Reps, Horwitz and Sagiv, POPL 1995), so a path returns from a callee to the call
//! by which it entered. It follows only inputs whose tags are to [`blame`], and first those at the least
//! [`distance`] from a source. Its [`paths`] say whether the event is violated, or which step leaves it unproven.

mod blame;
mod census;
mod chokes;
mod distance;
mod paths;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use self::blame::culprits;
pub(crate) use self::census::possible_sources;
pub(crate) use self::chokes::{Choke, source_call};
pub(crate) use self::paths::{Decider, Decision, Doubt, Flow, Hop, Move};
