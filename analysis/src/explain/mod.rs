//! Words what the stages found: findings with their steps, assumptions, figures, and the tables themselves.

mod assumptions;
mod failure;
mod findings;
mod gaps;
mod locations;
mod sources;
mod statistics;
mod steps;
mod typings;
mod warnings;

pub(crate) use self::assumptions::assumptions;
pub(crate) use self::findings::findings;
pub(crate) use self::sources::lack_sources;
pub(crate) use self::statistics::statistics;
pub(crate) use self::typings::{GuidelineTables, typings};
pub(crate) use self::warnings::warnings;
