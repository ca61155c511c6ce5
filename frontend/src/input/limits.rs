//! How much an input may ask of the machine. Sizes are checked as declared, before anything is inflated.

use std::fmt;

#[derive(Clone, Copy)]
pub(crate) struct Size(pub(crate) u64);

pub(crate) const CLASS: Size = Size(16 << 20);
pub(crate) const RESOURCE: Size = Size(16 << 20);
/// These stay in memory.
pub(crate) const ALL_RESOURCES: Size = Size(256 << 20);
pub(crate) const NESTED_ARCHIVE: Size = Size(1 << 30);
/// For a file that is named as an input, and for all that is inflated from one input.
pub(crate) const TOTAL: Size = Size(4 << 30);
/// Archives around a class: a jar in a war in an ear makes three.
pub(crate) const NESTING: usize = 5;

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.div_ceil(1 << 20) {
            mebibytes if mebibytes.is_multiple_of(1024) => write!(f, "{} GiB", mebibytes / 1024),
            mebibytes => write!(f, "{mebibytes} MiB"),
        }
    }
}
