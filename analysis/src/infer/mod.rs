//! Type inference: the paper's algorithmic system, solved in rounds.
//!
//! The method table has an entry for each *key*: a method, a context and the types of its receiver and
//! arguments. In a round, the [`summary`] query runs for all keys whose inputs changed, in parallel and
//! against frozen tables. Between rounds one thread joins the summaries into the tables in key order, so
//! the outcome does not depend on scheduling. Every type only grows.

mod builtins;
mod calls;
mod context;
mod fields;
mod given;
mod heap;
mod held;
mod idle;
mod keys;
mod library;
mod limits;
mod merging;
mod methods;
mod probe;
mod reflection;
mod regions;
mod requests;
mod solver;
mod summary;
#[cfg(test)]
mod tests;
mod text;
mod types;
mod update;

pub(crate) use self::builtins::Verdicts;
pub(crate) use self::fields::{Address, CellId, FieldTable};
pub(crate) use self::given::{Premise, Typing};
pub(crate) use self::limits::Limits;
pub(crate) use self::methods::{EdgeKind, KeyId, MethodTable, RootKind};
pub(crate) use self::probe::InPlace;
pub(crate) use self::regions::{RegionId, RegionKind, Regions};
pub(crate) use self::solver::Solver;
pub(crate) use self::summary::Evaluation;
pub(crate) use self::types::{Lattice, RefinedType, Ty, Types};
use crate::program::Program;

/// The paper's class table, as far as it is known.
pub(crate) struct Tables {
    pub(crate) regions: Regions,
    pub(crate) fields: FieldTable,
    pub(crate) methods: MethodTable,
    held: held::HeldText,
    pub(crate) limits: Limits,
}

impl Tables {
    pub(crate) fn new(program: &Program, limits: Limits) -> Self {
        Self { regions: Regions::new(program), ..Self::empty(limits) }
    }

    fn empty(limits: Limits) -> Self {
        Self {
            regions: Regions::default(),
            fields: FieldTable::default(),
            methods: MethodTable::default(),
            held: held::HeldText::default(),
            limits,
        }
    }
}
