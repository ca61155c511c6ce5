//! The operators on numbers and text. Each folds constants, and else makes a node.

use jarward_ir::{BinaryOp, CallKind, Constant, MethodRef, Numeric, Symbol, sym};
use smallvec::SmallVec;

use super::drafts::{Drafts, Kind};
use super::fold::{self, Folded, string_method};
use super::graph::{NodeId, Op, Remark, TextOp};
use super::state::Values;
use crate::budget::Bound;
use crate::program::string;

impl Drafts<'_> {
    pub(super) fn constant(&mut self, constant: Constant) -> NodeId {
        match constant {
            Constant::Int(value) => self.int(value),
            Constant::Long(value) => self.long(value),
            Constant::Float(_) | Constant::Double(_) => self.number(),
            Constant::String(text) => self.literal(text),
            Constant::Class(class) => self.disguised(Symbol::new(&class.replace('/', "."))),
        }
    }

    pub(super) fn as_integer(&self, node: NodeId) -> Option<i64> {
        match *self.op(node) {
            Op::Int(value) => Some(value.into()),
            Op::Long(value) => Some(value),
            _ => None,
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, numeric: Numeric, operands: [NodeId; 2]) -> NodeId {
        let constants = operands.map(|operand| self.as_integer(operand));
        if let [Some(left), Some(right)] = constants
            && let Some(result) = fold::binary(op, numeric, left, right)
        {
            let is_long = numeric == Numeric::Long && op != BinaryOp::Compare;
            return if is_long { self.long(result) } else { self.int(result as i32) };
        }
        if let Some(position) = (op == BinaryOp::Add).then(|| self.after_last(operands)).flatten() {
            return position;
        }
        let units: Values =
            operands.into_iter().filter(|&operand| self.kind(operand) != Kind::Scalar).collect();
        let keeps_units = op != BinaryOp::Compare && matches!(numeric, Numeric::Int | Numeric::Long);
        match constants {
            _ if units.is_empty() || !keeps_units => self.number(),
            [None, Some(0xff | 0xffff)] if op == BinaryOp::And => self.emit(Op::Phi, &units, Kind::Unit),
            _ => self.emit(Op::Text(TextOp::Arithmetic), &units, Kind::Unit),
        }
    }

    pub(super) fn convert(&mut self, from: Numeric, to: Numeric, value: NodeId) -> NodeId {
        match (self.as_integer(value), to) {
            (Some(known), Numeric::Long) => self.long(known),
            (Some(known), Numeric::Int) => self.int(known as i32),
            (Some(known), Numeric::Short) => self.int((known as i16).into()),
            (Some(known), Numeric::Char) => self.int((known as u16).into()),
            (Some(known), Numeric::Byte) => self.int((known as i8).into()),
            _ => self.convert_unknown(from, to, value),
        }
    }

    /// A `long` or a `short` has no tag outside its method, and inside it only if it was made of a character.
    fn convert_unknown(&mut self, from: Numeric, to: Numeric, value: NodeId) -> NodeId {
        let (is_unit, is_character) =
            (self.kind(value) != Kind::Scalar, self.nodes[value.index()].is_character);
        let is_kept = match to {
            Numeric::Char | Numeric::Byte | Numeric::Short | Numeric::Int => is_unit,
            Numeric::Long => is_character,
            Numeric::Float | Numeric::Double => false,
        };
        match to {
            Numeric::Char | Numeric::Byte if !is_character => self.remark(Remark::MakesUnit),
            Numeric::Char | Numeric::Byte | Numeric::Int => {}
            _ if is_unit && from == Numeric::Int => self.remark(Remark::HidesUnit),
            _ => {}
        }
        // Not a view: what is learned of the wider number need not hold of the narrower one.
        if is_kept { self.emit(Op::Phi, &[value], Kind::Unit) } else { self.number() }
    }

    /// TA-Concat. Adjacent literals become one, so that `lit2word` sees a token that spans them.
    pub(super) fn concat(&mut self, texts: &[NodeId]) -> NodeId {
        let mut parts = Values::new();
        for &text in texts {
            let draft = &self.nodes[text.index()];
            let is_spliced = draft.op == Op::Concat && Bound::SplicedParts.allows(draft.operands.len());
            for part in if is_spliced { draft.operands.clone() } else { Values::from_slice(&[text]) } {
                match (parts.last().and_then(|&last| self.as_literal(last)), self.as_literal(part)) {
                    (_, Some(text)) if text.is_empty() => {}
                    (Some(first), Some(second))
                        if Bound::JoinedLiteral.allows(first.len() + second.len()) =>
                    {
                        parts.pop();
                        parts.push(self.literal(Symbol::new(&[first.as_str(), &second].concat())));
                    }
                    _ => parts.push(part),
                }
            }
        }
        match parts[..] {
            [] => self.literal(sym!("")),
            [only] if self.as_literal(only).is_some() => only,
            _ => self.emit(Op::Concat, &parts, Kind::Text),
        }
    }

    pub(super) fn text_of_unit(&mut self, unit: NodeId) -> NodeId {
        match self.as_int(unit).and_then(|code| char::from_u32(code as u32)) {
            Some(known) => self.literal(Symbol::new(known.encode_utf8(&mut [0; 4]))),
            None if self.kind(unit) == Kind::Scalar => self.unknown_text(),
            None => self.emit_view(Op::Text(TextOp::Alike), &[unit], Kind::Text),
        }
    }

    pub(super) fn fold_call(
        &mut self,
        kind: CallKind,
        method: MethodRef,
        arguments: &[NodeId],
    ) -> Option<NodeId> {
        if method.class != string() || kind != CallKind::Virtual {
            return None;
        }
        // A box or a class is equal to no string.
        let is_disguised = |node: &NodeId| self.nodes[node.index()].is_disguised;
        if matches!(arguments, [left, right] if is_disguised(left) != is_disguised(right))
            && method.name == sym!("equals")
        {
            return None;
        }
        let constant =
            |&node: &NodeId| self.as_literal(node).map(Folded::Text).or(self.as_int(node).map(Folded::Int));
        let constants: SmallVec<[_; 4]> = arguments.iter().map(constant).collect::<Option<_>>()?;
        Some(match string_method(&method.name, &constants)? {
            Folded::Int(value) => self.int(value),
            Folded::Text(text) => self.literal(text),
        })
    }
}
