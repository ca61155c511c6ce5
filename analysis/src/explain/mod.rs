//! Words what the stages found: findings with their steps, assumptions, figures, and the tables themselves.

mod assumptions;
mod doubts;
mod failure;
mod findings;
mod gaps;
mod lives;
mod locations;
mod outline;
mod proofs;
mod sources;
mod statistics;
mod steps;
mod typings;
mod warnings;

pub(crate) use self::assumptions::assumptions;
pub(crate) use self::findings::{drop_repeated, findings};
pub(crate) use self::lives::{add_lives, assumptions_of, correct_proofs};
pub(crate) use self::proofs::{events_at, proofs};
pub(crate) use self::sources::lack_sources;
pub(crate) use self::statistics::statistics;
pub(crate) use self::typings::{GuidelineTables, typings};
pub(crate) use self::warnings::warnings;
