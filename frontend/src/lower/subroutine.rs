//! Does away with `jsr` and `ret` by lowering a subroutine once for each chain of calls that reaches it.

use cafebabe::bytecode::Opcode;

use super::layout::{Layout, SpanId, falls_through, for_each_jump};
use super::{Budget, Result};
use crate::class::ClassError;

/// A chain of calls to subroutines that have not returned.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Chain(usize);

impl Chain {
    pub(super) const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy)]
struct Call {
    outer: Chain,
    /// The span that ends with the `jsr`.
    site: SpanId,
    subroutine: SpanId,
}

#[derive(Default)]
pub(super) struct Subroutines {
    /// For each span, the first span of the outermost routine that reaches it without a `jsr`. Control
    /// that gets there from further in, by a jump or an exception, has left the inner subroutines for good.
    owners: Vec<Option<SpanId>>,
    /// `Chain(n)` ends with the call at `n - 1`.
    calls: Vec<Call>,
}

impl Subroutines {
    pub(super) fn find(layout: &Layout<'_>) -> Self {
        if !layout.has_subroutines {
            return Self::default();
        }
        let mut owners = vec![None; layout.spans.len()];
        let mut routines = std::collections::VecDeque::from([0]);
        while let Some(routine) = routines.pop_front() {
            let mut pending = vec![routine];
            while let Some(span) = pending.pop() {
                if owners[span].is_some() {
                    continue;
                }
                owners[span] = Some(routine);
                let (_, opcode) = layout.last(span);
                match opcode {
                    Opcode::Jsr(offset) => routines.extend(layout.jump(span, *offset)),
                    _ => for_each_jump(opcode, |offset| pending.extend(layout.jump(span, offset))),
                }
                if falls_through(opcode) {
                    pending.extend(layout.next(span));
                }
                pending.extend(layout.spans[span].handlers.iter().map(|&(_, handler)| handler));
            }
        }
        Self { owners, calls: Vec::new() }
    }

    /// The calls of a chain from the innermost outwards, each with the chain that it ends.
    fn calls(&self, chain: Chain) -> impl Iterator<Item = (Chain, Call)> {
        let last = |chain: Chain| Some((chain, self.calls[chain.0.checked_sub(1)?]));
        std::iter::successors(last(chain), move |(_, call)| last(call.outer))
    }

    /// What is left of `chain` when control moves to `target`.
    pub(super) fn on_jump(&self, chain: Chain, target: SpanId) -> Chain {
        match self.owners.get(target) {
            Some(&Some(owner)) if owner != 0 => {
                self.calls(chain).find(|(_, call)| call.subroutine == owner).map_or(chain, |(chain, _)| chain)
            }
            _ => Chain::EMPTY,
        }
    }

    pub(super) fn on_call(
        &mut self,
        outer: Chain,
        site: SpanId,
        subroutine: SpanId,
        budget: &mut Budget,
    ) -> Result<Chain> {
        const MAX_DEPTH: usize = 64;
        budget.spend(MAX_DEPTH)?;
        if self.calls(outer).count() == MAX_DEPTH {
            return Err(ClassError::new("its subroutines are recursive"));
        }
        self.calls.push(Call { outer, site, subroutine });
        Ok(Chain(self.calls.len()))
    }

    /// Where `ret slot` leads. It may end several subroutines at once.
    pub(super) fn on_return(&self, layout: &Layout<'_>, chain: Chain, slot: u16) -> Result<(Chain, SpanId)> {
        let keeps_address_in_slot = |call: &Call| {
            let (_, first) = &layout.instructions[layout.spans[call.subroutine].range.start];
            matches!(*first, Opcode::Astore(stored) if stored == slot)
        };
        let calls = || self.calls(chain).map(|(_, call)| call);
        let call = calls().find(keeps_address_in_slot).or_else(|| calls().next());
        let call = call.ok_or_else(|| ClassError::new("`ret` outside a subroutine"))?;
        Ok((call.outer, layout.next(call.site)?))
    }
}
