//! The code that a guideline speaks of: all that is reached, except through a body that a builtin replaces.

use rustc_hash::FxHashSet;

use crate::flow::Op;
use crate::regions::{EdgeId, InstanceId};
use crate::typing::Rules;

pub(crate) struct Scope {
    /// The calls whose callees the guideline has a builtin for.
    replaced: FxHashSet<EdgeId>,
    /// For each instance, whether it counts. Empty if all do.
    counts: Vec<bool>,
}

impl Scope {
    pub(crate) fn new(Rules { program, regions, tags, .. }: Rules) -> Self {
        let is_replaced = |&id: &EdgeId| {
            let edge = regions.edge(id);
            let Op::Call(call) = regions.op(edge.call) else { return false };
            let mut rules = call.rules.iter().flat_map(|rules| rules.iter());
            rules.any(|&rule| {
                rule.guideline as usize == tags.index && !program.builtins.is_library_source(rule)
            })
        };
        let replaced: FxHashSet<_> =
            regions.calls_with_builtins.iter().copied().filter(is_replaced).collect();
        if replaced.is_empty() {
            return Self { replaced, counts: Vec::new() };
        }
        let mut counts = vec![false; regions.instances.len()];
        let mut pending: Vec<_> = regions.roots().iter().map(|&(_, root)| root).collect();
        while let Some(instance) = pending.pop() {
            if !std::mem::replace(&mut counts[instance.index()], true) {
                pending.extend(
                    regions
                        .calls_in(instance)
                        .filter(|(id, _)| !replaced.contains(id))
                        .map(|(_, it)| it.callee),
                );
            }
        }
        Self { replaced, counts }
    }

    pub(crate) fn includes(&self, instance: InstanceId) -> bool {
        self.counts.get(instance.index()).is_none_or(|&counts| counts)
    }

    pub(super) fn is_replaced(&self, edge: EdgeId) -> bool {
        self.replaced.contains(&edge)
    }
}
