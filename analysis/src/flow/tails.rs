//! `text.substring(text.lastIndexOf(part))`, with or without `+ 1`: the usual way to take an extension or the
//! last name of a path. The part does not occur again in that piece.

use super::drafts::{Drafts, Kind};
use super::graph::{Narrowing, NodeId, Op, Test, TextOp};

impl Drafts<'_> {
    /// The sum, if it is one more than a last index.
    pub(super) fn after_last(&mut self, [left, right]: [NodeId; 2]) -> Option<NodeId> {
        let (index, step) = if self.as_int(left).is_some() { (right, left) } else { (left, right) };
        (*self.op(index) == Op::Test(Test::LastIndexOf) && self.as_int(step) == Some(1)).then(|| {
            let operands = self.nodes[index.index()].operands.clone();
            self.emit(Op::Test(Test::AfterLast), &operands, Kind::Scalar)
        })
    }

    /// The value before any guard or cast.
    fn unguarded(&self, value: NodeId) -> NodeId {
        let is_view = |&node: &NodeId| matches!(self.op(node), Op::Narrow(_) | Op::Confirm(_) | Op::Cast(_));
        self.lineage(value).find(|node| !is_view(node)).unwrap_or(value)
    }

    /// `Text.from`, where `contents` are those of the text.
    pub(super) fn tail(&mut self, text: NodeId, contents: NodeId, start: NodeId) -> NodeId {
        let piece = self.emit(Op::Text(TextOp::Piece), &[contents], Kind::Text);
        let (&Op::Test(test), &[searched, part]) = (self.op(start), &self.nodes[start.index()].operands[..])
        else {
            return piece;
        };
        let length = self.as_literal(part).map_or(0, |part| part.chars().count());
        if length == 0 || self.unguarded(searched) != self.unguarded(text) {
            return piece;
        }
        let absent = match test {
            Test::AfterLast => part,
            // The piece starts with the character, so it lacks only longer strings, such as two in a row.
            Test::LastIndexOf if length == 1 => self.concat(&[part, part]),
            _ => return piece,
        };
        self.emit(Op::Narrow(Narrowing::Lacks), &[piece, absent], Kind::Text)
    }
}
