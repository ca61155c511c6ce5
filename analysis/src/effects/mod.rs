//! Effects: where a `checks` word or a run's trace is rejected.
//!
//! Effects never influence tags, so they are computed once a guideline's tables are complete.

mod audit;
mod runs;
mod scope;
mod solver;
mod steps;
#[cfg(test)]
mod tests;
mod violations;
mod witness;

pub(crate) use self::audit::audit;
pub(crate) use self::runs::{Effect, Run, Runs};
pub(crate) use self::solver::solve;
pub(crate) use self::steps::Steps;
pub(crate) use self::violations::{Violation, violations};
pub(crate) use self::witness::witness;
