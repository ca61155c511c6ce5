//! The three-address IR: names, types, classes and method bodies.
//!
//! Knows nothing of class files or salsa. Names order by their text, so sorting by them never depends on
//! the order in which threads met them.

mod body;
mod class;
mod name;
mod print;
mod verify;

pub use body::*;
pub use class::*;
pub use name::*;
pub use verify::{VerifyError, verify};
