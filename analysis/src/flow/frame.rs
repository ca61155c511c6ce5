//! Where the walk is in one method.

use jarward_ir::{BlockId, Symbol};
use smallvec::SmallVec;

use super::graph::{NodeId, SiteId, StepId};
use super::shape::Shape;
use super::state::State;
use crate::program::MethodId;

/// The method being walked, or one that is being inlined.
pub(super) struct Frame<'db> {
    pub(super) method: MethodId,
    pub(super) is_mockup: bool,
    pub(super) shape: &'db Shape,
    /// Where its registers start.
    pub(super) base: usize,
    pub(super) block: BlockId,
    pub(super) caller: Option<SiteId>,
    /// Identifies the inlined call, from one walk to the next.
    pub(super) path: u64,
    /// The states that wait at each block.
    pub(super) waiting: Vec<SmallVec<[State; 1]>>,
    pub(super) headers: Vec<Header>,
    /// For each handler block and class: the catch node and its step.
    pub(super) catches: Vec<(BlockId, Symbol, NodeId, StepId)>,
    /// The states at its returns, each with the result as one more register.
    pub(super) returns: SmallVec<[State; 1]>,
}

/// A loop that is being walked.
#[derive(Clone)]
pub(super) struct Header {
    pub(super) block: BlockId,
    pub(super) position: u64,
    /// The state at the top of every iteration.
    pub(super) state: State,
    /// The first node made for it. Phis from here on are still open.
    pub(super) first_phi: NodeId,
    /// The container, if the loop goes through all of its elements.
    pub(super) container: Option<NodeId>,
    /// If each round checks its element: the phi of the elements as the rounds leave them.
    pub(super) checked: Option<NodeId>,
}
