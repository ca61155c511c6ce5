//! What taking a branch proves: which paths led here, and what a tested value is not.
//!
//! A phi remembers the facts of each predecessor of its merge. A later branch that contradicts some of
//! them drops their operands from every phi of that merge. This one mechanism covers correlated
//! branches, switches on strings, and validators that return a boolean.

use jarward_ir::Comparison;
use smallvec::SmallVec;

use super::drafts::{Drafts, Kind};
use super::graph::{Narrowing, NodeId, Op, Test};
use super::state::{Fact, State, Values};
use crate::budget::Bound;
use crate::intern::bits;

impl Fact {
    pub(super) fn negated(self) -> Self {
        let comparison = match self.0 {
            Comparison::Eq => Comparison::Ne,
            Comparison::Ne => Comparison::Eq,
            Comparison::Lt => Comparison::Ge,
            Comparison::Ge => Comparison::Lt,
            Comparison::Gt => Comparison::Le,
            Comparison::Le => Comparison::Gt,
        };
        Self(comparison, self.1, self.2)
    }

    fn swapped(self) -> Self {
        let comparison = match self.0 {
            Comparison::Lt => Comparison::Gt,
            Comparison::Ge => Comparison::Le,
            Comparison::Gt => Comparison::Lt,
            Comparison::Le => Comparison::Ge,
            symmetric => symmetric,
        };
        Self(comparison, self.2, self.1)
    }
}

impl Drafts<'_> {
    /// Whether the fact holds, if its operands alone settle that.
    pub(super) fn decide(&self, Fact(comparison, left, right): Fact) -> Option<bool> {
        let is_same = match (self.op(left), self.op(right)) {
            (&Op::Int(left), &Op::Int(right)) => return Some(comparison.holds(left, right)),
            _ if left == right && self.has_identity(left) => true,
            (Op::Load(first), Op::Load(second)) if self.as_enum(left).and(self.as_enum(right)).is_some() => {
                first == second
            }
            (Op::Null, Op::New(_) | Op::Literal(_) | Op::Concat)
            | (Op::New(_) | Op::Literal(_) | Op::Concat, Op::Null) => false,
            _ => return None,
        };
        Some(comparison.holds(0, i32::from(!is_same)))
    }

    /// Whether a node is one value. Mockups let one stand for many objects, such as a list and its iterators.
    fn has_identity(&self, node: NodeId) -> bool {
        matches!(self.kind(node), Kind::Scalar | Kind::Unit)
            || node == NodeId::NULL
            || self.exact_class(node).is_some_and(|class| self.program.classes.is_application(class))
    }
}

/// Narrows a state by what its branches prove.
pub(super) struct Guards<'a, 'db> {
    pub(super) drafts: &'a mut Drafts<'db>,
    pub(super) state: &'a mut State,
}

impl Guards<'_, '_> {
    /// Narrows the state to the runs in which the fact holds, if there are any. Gives the new value of
    /// the operand that is not a constant.
    pub(super) fn assume(&mut self, mut fact: Fact) -> Option<NodeId> {
        if let Some(holds) = self.drafts.decide(fact) {
            return holds.then_some(fact.1);
        }
        if matches!(self.drafts.op(fact.1), Op::Int(_) | Op::Null) {
            fact = fact.swapped();
        }
        if self.state.facts.contains(&fact.negated()) {
            return None;
        }
        if self.drafts.has_identity(fact.1) || self.drafts.has_identity(fact.2) {
            if !Bound::Facts.allows(self.state.facts.len() + 1) {
                self.state.facts.remove(0);
            }
            self.state.facts.push(fact);
        }
        self.drafts.assumed.insert(fact);
        let left = self.drop_impossible_paths(fact)?;
        if left != fact.1 && *self.drafts.op(left) != Op::Phi {
            return self.assume(Fact(fact.0, left, fact.2));
        }
        self.narrow_operands(Fact(fact.0, left, fact.2))
    }

    /// Gives the fact's left operand, which may be one of the narrowed phis.
    fn drop_impossible_paths(&mut self, fact: Fact) -> Option<NodeId> {
        let Fact(comparison, mut left, right) = fact;
        let contrary = fact.negated();
        let mut impossible: SmallVec<[(u32, u64); 2]> = SmallVec::new();
        if let Some((merge, paths)) = self.drafts.nodes[left.index()].gate {
            let inputs = bits(paths).zip(&self.drafts.nodes[left.index()].operands);
            let failing = inputs
                .filter(|&(_, &input)| self.drafts.decide(Fact(comparison, input, right)) == Some(false));
            impossible.extend(
                Some((merge, failing.fold(0, |all, (path, _)| all | 1 << path))).filter(|found| found.1 != 0),
            );
        }
        let was_contradicted = self.drafts.assumed.contains(&contrary);
        if impossible.is_empty() && !was_contradicted {
            return Some(left);
        }
        let mut phis = self.state.held_values(|value| self.drafts.nodes[value.index()].gate.is_some());
        if !phis.contains(&left) {
            phis.push(left);
        }
        let first_phi = self.drafts.nodes.len();
        for phi in phis {
            let Some((merge, paths)) = self.drafts.nodes[phi.index()].gate else { continue };
            let ruled_out = impossible.iter().find(|found| found.0 == merge).map_or(0, |found| found.1);
            let is_possible = |&path: &usize| {
                ruled_out >> path & 1 == 0 && !self.drafts.merges[merge as usize][path].contains(&contrary)
            };
            let remaining = bits(paths).filter(is_possible).fold(0, |all, path| all | 1 << path);
            if remaining == 0 {
                return None;
            }
            if remaining == paths {
                continue;
            }
            let inputs = bits(paths).zip(&self.drafts.nodes[phi.index()].operands);
            let inputs: Values =
                inputs.filter(|(path, _)| remaining >> path & 1 == 1).map(|(_, &input)| input).collect();
            let narrowed = self.drafts.phi(&inputs, Some((merge, remaining)), first_phi);
            if narrowed.index() >= first_phi {
                self.drafts.nodes[narrowed.index()].parent.get_or_insert(phi);
            }
            self.state.replace(phi, narrowed);
            if phi == left {
                left = narrowed;
            }
        }
        Some(left)
    }

    fn narrow_operands(&mut self, Fact(comparison, left, right): Fact) -> Option<NodeId> {
        match (self.drafts.op(left), self.drafts.op(right), self.drafts.kind(left)) {
            (&Op::Test(test), &Op::Int(constant), _) => {
                let (no, yes): (_, &[i32]) = match test {
                    Test::IndexOf | Test::LastIndexOf => {
                        (-1, &[0, 1, constant.max(0), constant.max(0).saturating_add(1), i32::MAX])
                    }
                    Test::AfterLast => {
                        (0, &[1, constant.max(1), constant.max(1).saturating_add(1), i32::MAX])
                    }
                    _ => (0, &[1]),
                };
                let may_be_yes = yes.iter().any(|&answer| comparison.holds(answer, constant));
                match (may_be_yes, comparison.holds(no, constant)) {
                    (true, true) => {}
                    (false, false) => return None,
                    (answer, _) => self.apply_test(left, test, answer)?,
                }
            }
            (_, &Op::Int(constant @ 2..=255), Kind::Unit) => {
                return Some(self.narrow(left, Op::Narrow(Narrowing::Unit(comparison, constant)), &[]));
            }
            (_, Op::Null, Kind::Text) if comparison == Comparison::Eq => {
                self.narrow(left, Op::Narrow(Narrowing::IsNull), &[]);
            }
            (_, Op::Null, _) => {}
            (_, _, Kind::Object)
                if comparison == Comparison::Eq
                    && self.state.object(left).or(self.state.object(right)).is_none() =>
            {
                self.narrow(left, Op::Narrow(Narrowing::Identical), &[right]);
                self.narrow(right, Op::Narrow(Narrowing::Identical), &[left]);
            }
            _ => {}
        }
        Some(left)
    }
}
