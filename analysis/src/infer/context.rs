//! Contexts, and the paper's transfer function φ.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::methods::{KeyId, MethodTable, UnitId};
use super::regions::{RegionId, RegionKind, Regions};
use crate::db::Unit;
use crate::flow::NodeId;
use crate::intern::id;
use crate::options::ContextPolicy;
use crate::program::Program;

id!(ContextId);

impl ContextId {
    pub(crate) const EMPTY: Self = Self(0);
}

/// Call sites or allocation sites, the latest first.
type Sites = SmallVec<[(UnitId, NodeId); 2]>;

pub(crate) struct Contexts {
    pub(super) policy: ContextPolicy,
    /// Whether a mockup that creates nothing itself still hands its caller's context on.
    is_exact: bool,
    all: Vec<Sites>,
    ids: FxHashMap<Sites, ContextId>,
}

/// A call, as far as its callee's context depends on it.
pub(super) struct Transfer {
    pub(super) caller: KeyId,
    pub(super) node: NodeId,
    pub(super) callee: UnitId,
    pub(super) receiver: Option<RegionId>,
}

impl Contexts {
    pub(super) fn new(policy: ContextPolicy, is_exact: bool) -> Self {
        Self {
            policy,
            is_exact,
            all: vec![Sites::new()],
            ids: [(Sites::new(), ContextId::EMPTY)].into_iter().collect(),
        }
    }

    fn push(&mut self, site: (UnitId, NodeId), onto: ContextId, depth: u8) -> ContextId {
        let sites: Sites =
            [site].into_iter().chain(self.all[onto.index()].iter().copied()).take(depth.into()).collect();
        *self.ids.entry(sites).or_insert_with_key(|sites| {
            self.all.push(sites.clone());
            ContextId::new(self.all.len() - 1)
        })
    }

    /// φ. A callee whose context could reach no allocation site gets none, which loses nothing.
    pub(super) fn transfer(
        &mut self,
        program: &Program,
        methods: &MethodTable,
        regions: &Regions,
        call: Transfer,
    ) -> ContextId {
        let is_application =
            |unit: Unit| unit.method().is_some_and(|method| !program.is_mockup_method(method));
        let (caller, callee) = (methods.instance_of(call.caller), &methods.units[call.callee.index()]);
        let (ContextPolicy::CallSites(depth) | ContextPolicy::Objects(depth)) = self.policy;
        let hands_on = callee.graph.has_calls && self.policy != ContextPolicy::CallSites(1);
        if matches!(callee.unit, Unit::Dispatch(_))
            || is_application(callee.unit) && !callee.graph.allocates && !hands_on
        {
            return ContextId::EMPTY;
        }
        if !is_application(callee.unit)
            && !callee.graph.allocates
            && !callee.graph.has_unknowns
            && !self.is_exact
        {
            return ContextId::EMPTY;
        }
        // A mockup is part of the call that the application makes.
        let is_own_call = is_application(methods.units[caller.unit.index()].unit);
        match self.policy {
            ContextPolicy::Objects(_) if is_application(callee.unit) => {
                let receiver = call
                    .receiver
                    .map(|region| regions.get(region))
                    .filter(|region| region.kind == RegionKind::Site);
                match receiver.and_then(|region| region.origin) {
                    Some((instance, node)) => {
                        let creator = &methods.instances[instance.index()];
                        self.push((creator.unit, node), creator.context, depth)
                    }
                    None => caller.context,
                }
            }
            _ if is_own_call => self.push((caller.unit, call.node), caller.context, depth),
            _ => caller.context,
        }
    }
}
