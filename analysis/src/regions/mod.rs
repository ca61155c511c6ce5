//! Regions, with no tags: the call graph, and the objects that each reference may point to.
//!
//! An inclusion-based points-to analysis (Andersen, 1994) that finds its call graph as it goes. It knows of
//! text only that a value may be some, and a few constants. The [`rules`] say what a solution must satisfy,
//! the [`solver`] finds the least one, and [`closing`] reads the call graph off any.

mod beans;
mod callee;
mod calls;
mod cells;
mod closing;
mod context;
mod demands;
mod dispatch;
mod filter;
mod heap;
mod heritage;
mod library;
mod reflection;
mod region;
mod route;
mod rule;
mod rules;
mod sets;
mod solution;
mod solver;
mod summary;
mod tables;
#[cfg(test)]
mod tests;
mod text;
mod unions;

pub(crate) use self::cells::{CellId, Owner};
pub(crate) use self::closing::check;
pub(crate) use self::context::{Context, ContextId};
pub(crate) use self::demands::{Actual, Edge, EdgeKind, Note};
pub(crate) use self::dispatch::overrides;
pub(crate) use self::heap::{slots_read, slots_written};
pub(crate) use self::library::{
    absorbing_fields, gotten_property, is_buffer, is_fluent, seems_to_encode, seems_to_keep_nothing,
    seems_to_look_up,
};
pub(crate) use self::reflection::{RECEIVER, VALUE};
pub(crate) use self::region::{Kind, Origin, Region, RegionId};
pub(crate) use self::sets::{is_library, top_for};
pub(crate) use self::solution::{EdgeId, Regions, Traits};
pub(crate) use self::solver::solve;
pub(crate) use self::summary::{InstanceId, Place, UnitId, summarise};
pub(crate) use self::tables::{Tables, VarId};
