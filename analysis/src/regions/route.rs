//! The ways that a virtual call can take.

use std::sync::Arc;

use jarward_ir::Symbol;

use crate::program::Target;

/// Where a part of a call's receiver goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Route {
    Direct(Target),
    /// Through the builtin typings that this class has.
    Stub(Symbol),
    /// Through the dispatch that all sites of a call with many targets share.
    Shared,
}

/// Whether a call on any object of a type takes the shared dispatch, and its other routes: each with its class, and
/// with whether it leads to the application.
pub(super) type Fan = (bool, Arc<[(Route, Symbol, bool)]>);
