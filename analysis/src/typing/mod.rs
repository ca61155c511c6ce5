//! Tags, for one guideline at a time: the paper's method table and field table, on the guideline's slice.
//!
//! An event that no source reaches, and that plain text cannot fail, is proved by the [`slice`] alone. For the
//! others, each instance of the slice gets a typing for each tuple of tags that enters its ports. The [`rules`]
//! say what the tables must satisfy, the [`solver`] finds the least ones, and [`audit`] tests any.

mod audit;
mod builtins;
mod outline;
mod rough;
mod rules;
mod slice;
mod slot;
mod solver;
mod table;
#[cfg(test)]
mod tests;
mod wiring;

pub(crate) use self::audit::audit;
pub(crate) use self::outline::Outline;
pub(crate) use self::rough::Rough;
pub(crate) use self::rules::Rules;
pub(crate) use self::slice::Slice;
pub(crate) use self::solver::solve;
pub(crate) use self::table::{Key, KeyId, Table, Typing};
