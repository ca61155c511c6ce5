//! Guidelines, flow facts, type and effect inference, and findings as data. Does no I/O.
//!
//! The type system is that of Erbatur, Hofmann and Zălinescu, "Enforcing Programming Guidelines with
//! Region Types and Effects" (APLAS 2017). Comments name its rules, such as TA-Invoke.
//!
//! The modules are layers, and each imports only those in the groups above it. A test holds them to that.

mod intern;
mod lists;
pub mod outcome;
mod regex;

mod budget;
pub mod guideline;

pub mod description;

mod options;
mod program;
mod tag;
mod template;

mod unit;

mod db;
mod entry;

mod flow;

mod regions;

mod values;

mod typing;

mod effects;

mod decide;
mod objects;

mod explain;

mod pipeline;

pub mod certificate;

#[cfg(test)]
mod testing;

pub use self::options::{AnalysisError, ContextPolicy, Inputs, Level, Options};
pub use self::pipeline::{Analysis, analyse};
