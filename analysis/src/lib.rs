//! Guidelines, flow facts, type and effect inference, and findings as data. Does no I/O.

pub mod guideline;
pub mod outcome;
