//! Reads archives, folders and class files into the IR.
//!
//! Broken input yields a result plus [`Damage`], never a panic, and every body that leaves this crate has
//! passed [`jarward_ir::verify`]. Nothing is written to disk.

mod class;
mod classpath;
mod input;
mod jdk;
mod load;
mod lower;
mod merge;

pub use class::{ClassError, lower_class};
pub use classpath::{ClassPath, Damage, NestedArchive, Resource};
pub use input::{LoadError, files_of};
pub use load::{LoadOptions, load};
