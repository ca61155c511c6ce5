//! Contexts: what tells two instances of a unit apart.

use serde::{Deserialize, Serialize};

use super::region::RegionId;
use super::summary::{Place, UnitId};
use crate::flow::NodeId;
use crate::intern::id;

id!(ContextId);

impl ContextId {
    pub(crate) const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Context {
    Empty,
    /// A call from outside, by its position among the roots.
    Root(u32),
    /// A mockup is part of the call that runs it, as if it were inlined there.
    Within(Place),
    /// The receiver has this class, which is named by the region of all its objects.
    Receiver(RegionId),
    /// A call site or an allocation site, and those before it.
    Site(UnitId, NodeId, ContextId),
}
