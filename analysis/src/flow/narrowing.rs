//! What the answer of a test says of the tested value, of the values that it is a spelling of, and of the whole
//! that it was taken from.

use jarward_ir::Comparison;
use smallvec::SmallVec;

use super::branches::Guards;
use super::builtins::position;
use super::drafts::Kind;
use super::graph::{Narrowing, NodeId, Op, Test, TextOp};
use super::state::{Fact, Values};
use crate::budget::Bound;
use crate::regex::Outcome;

impl Guards<'_, '_> {
    pub(super) fn apply_test(&mut self, node: NodeId, test: Test, answer: bool) -> Option<()> {
        let operands = self.drafts.nodes[node.index()].operands.clone();
        let narrowing = match (test, answer) {
            (Test::Same, true) => {
                self.equate(operands[1], operands[0]);
                self.equate(operands[0], operands[1]);
                return Some(());
            }
            (Test::Member, true) => {
                self.narrow_whole(operands[0], |it| {
                    it.drafts.emit(Op::Narrow(Narrowing::Member), &operands, Kind::Text)
                });
                Narrowing::Member
            }
            (Test::EndsWith, true) if self.starts_with_a_delimiter(operands[1]) => {
                self.narrow_whole(operands[0], |it| {
                    let start = it.drafts.unknown_text();
                    it.drafts.concat(&[start, operands[1]])
                });
                return Some(());
            }
            (Test::Matches, _) => Narrowing::Regex(Outcome::Matches(answer)),
            (Test::Finds, _) => Narrowing::Regex(Outcome::Found(answer)),
            (Test::StartsWith, true) => Narrowing::StartsWith,
            (Test::UnitMatches, true) => Narrowing::UnitMatches,
            (Test::Contains | Test::IndexOf | Test::LastIndexOf | Test::AfterLast, false) => Narrowing::Lacks,
            (Test::Confirms, _) => {
                let comparison = if answer { Comparison::Ne } else { Comparison::Eq };
                let fact = Fact(comparison, operands[0], self.drafts.int(0));
                self.assume(fact)?;
                operands[1..].iter().filter(|_| answer).for_each(|&confirm| self.confirm(confirm));
                return Some(());
            }
            _ => return Some(()),
        };
        if narrowing != Narrowing::Regex(Outcome::Matches(false)) || self.may_span_lines(operands[1]) {
            self.narrow(operands[0], Op::Narrow(narrowing), &operands[1..]);
        }
        Some(())
    }

    /// Only such an expression says anything of text that it does not match.
    fn may_span_lines(&self, regex: NodeId) -> bool {
        self.drafts.as_literal(regex).is_none_or(|regex| regex.contains("(?"))
    }

    fn equate(&mut self, value: NodeId, other: NodeId) {
        for (original, guideline) in self.originals(value) {
            self.narrow(original, Op::Narrow(Narrowing::SpelledAs(guideline)), &[other]);
        }
        let equal = Op::Narrow(Narrowing::EqualTo);
        self.narrow_whole(value, |it| it.drafts.emit(equal.clone(), &[value, other], Kind::Text));
        self.narrow(value, equal, &[other]);
    }

    /// Applies an [`Op::Confirm`] node to the value that it was made for.
    pub(super) fn confirm(&mut self, node: NodeId) {
        let (op, operands) = (self.drafts.op(node).clone(), self.drafts.nodes[node.index()].operands.clone());
        for value in self.originals(operands[0]).into_iter().map(|(it, _)| it).chain([operands[0]]) {
            self.narrow(value, op.clone(), &operands[1..]);
        }
    }

    /// The values of which builtins say that this one is another spelling, each with the builtin's guideline.
    fn originals(&self, value: NodeId) -> SmallVec<[(NodeId, u32); 2]> {
        let original = |value| {
            self.drafts.lineage(value).find_map(|value| {
                let Op::Retag(site) = self.drafts.op(value) else { return None };
                site.rules.iter().find_map(|&rule| {
                    let which = self.drafts.program.builtins.builtin(rule).same_as?;
                    Some((self.drafts.nodes[value.index()].operands[1 + position(which)], rule.guideline))
                })
            })
        };
        std::iter::successors(original(value), |&(it, _)| original(it)).take(Bound::Views.limit()).collect()
    }

    /// Whether a suffix is a whole part of what it ends, as ".example.com" is.
    fn starts_with_a_delimiter(&self, suffix: NodeId) -> bool {
        let draft = &self.drafts.nodes[suffix.index()];
        let first = if draft.op == Op::Concat { draft.operands[0] } else { suffix };
        self.drafts.as_literal(first).is_some_and(|text| text.starts_with(|c: char| c.is_ascii_punctuation()))
    }

    /// If a value is a piece from `Text.leading`, its whole starts with what the piece is `known` to be.
    fn narrow_whole(&mut self, value: NodeId, known: impl FnOnce(&mut Self) -> NodeId) {
        let earlier = |&node: &NodeId| match self.drafts.op(node) {
            Op::Text(TextOp::Alike) => self.drafts.nodes[node.index()].operands.first().copied(),
            _ => self.drafts.nodes[node.index()].parent,
        };
        let mut spellings = std::iter::successors(Some(value), earlier).take(Bound::Views.limit());
        let Some(&[whole, before, after]) = spellings.find_map(|it| self.drafts.wholes.get(&it)) else {
            return;
        };
        let piece = known(self);
        let start = self.drafts.concat(&[before, piece, after]);
        self.narrow(whole, Op::Narrow(Narrowing::StartsWith), &[start]);
    }

    /// Replaces each view of `value` that the state holds by a narrower one. Gives that of `value` itself.
    pub(super) fn narrow(&mut self, value: NodeId, op: Op, others: &[NodeId]) -> NodeId {
        if matches!(self.drafts.op(value), Op::Null | Op::Int(_) | Op::Literal(_) | Op::New(_)) {
            return value;
        }
        // What holds of text holds of it before a cast or an earlier guard too.
        let is_view = |&node: &NodeId| match self.drafts.op(node) {
            Op::Cast(_) | Op::Narrow(_) | Op::Confirm(_) | Op::Text(TextOp::Contents) => {
                self.drafts.kind(value) == Kind::Text
            }
            _ => false,
        };
        let root = self.drafts.lineage(value).find(|node| !is_view(node)).unwrap_or(value);
        let mut result = value;
        for view in self
            .state
            .held_values(|held| self.drafts.is_view_of(held, root) || self.drafts.is_view_of(held, value))
        {
            if self.drafts.exact_class(view).is_some() {
                continue;
            }
            let operands: Values = [view].iter().chain(others).copied().collect();
            let narrowed = self.drafts.emit_view(op.clone(), &operands, self.drafts.kind(view));
            self.state.replace(view, narrowed);
            if view == value {
                result = narrowed;
            }
        }
        result
    }
}
