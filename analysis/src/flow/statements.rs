//! Evaluates expressions other than calls.

use jarward_ir::{
    BinaryOp, CallKind, ConcatPart, Constant, Descriptor, ElementKind, Expr, FieldRef, MethodRef, Numeric,
    Operand, Symbol, Type, sym,
};

use super::builder::{Builder, Kind, Values};
use super::fold;
use super::graph::{NodeId, Op, TextOp};
use super::objects::Place;
use crate::program::{FieldId, is_tracked, object, string};

/// A concatenation with up to this many parts is spliced into one that uses it.
const MAX_SPLICED_PARTS: usize = 12;
/// Literals are joined up to this length, so that doubling a string again and again stays cheap.
const MAX_JOINED_LITERAL: usize = 2048;

impl Builder<'_> {
    /// The value of the expression; `None` if it never completes.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Option<NodeId> {
        Some(match *expr {
            Expr::Copy(operand) => self.value(operand),
            Expr::Constant(constant) => self.constant(constant),
            Expr::Unknown(ref ty) => self.unknown(**ty),
            Expr::Caught => self.caught(),
            Expr::Binary(op, numeric, left, right) => {
                let operands = [self.value(left), self.value(right)];
                self.binary(op, numeric, operands)
            }
            Expr::Negate(numeric, value) => {
                let operands = [self.int(0), self.value(value)];
                self.binary(BinaryOp::Sub, numeric, operands)
            }
            Expr::Convert { from, to, value } => {
                let value = self.value(value);
                self.convert(from, to, value)
            }
            Expr::Concat(ref parts) => return self.concat_parts(parts),
            Expr::New(class) => {
                self.initialise(class);
                self.allocate(class, Some(0))
            }
            Expr::NewArray { class, ref lengths } => self.new_array(class, lengths),
            Expr::ArrayLength(array) => {
                let array = self.value(array);
                match self.object(array).and_then(|object| object.length) {
                    Some(length) => self.int(length),
                    None => self.number(),
                }
            }
            Expr::LoadElement { kind, array, index } => {
                let (array, index) = (self.value(array), self.value(index));
                match kind {
                    ElementKind::Reference => self.element(array, Some(index), Kind::Object),
                    _ if is_tracked_element(kind) => self.element(array, Some(index), Kind::Unit),
                    ElementKind::Primitive(_) => self.number(),
                }
            }
            Expr::StoreElement { kind, array, index, value } => {
                let (array, index, value) = (self.value(array), self.value(index), self.value(value));
                let is_plain_number =
                    self.kind(value) == Kind::Scalar && kind != ElementKind::Primitive(Numeric::Char);
                if is_tracked_element(kind) && !(is_plain_number && self.object(array).is_none()) {
                    self.write_slot(array, self.as_int(index).map(Place::Position), value);
                }
                NodeId::NULL
            }
            Expr::LoadField { object, ref field } => {
                let object = object.map(|object| self.value(object));
                self.load_field(object, **field)
            }
            Expr::StoreField { object, ref field, value } => {
                let (object, value) = (object.map(|object| self.value(object)), self.value(value));
                match (self.resolve_field(object, **field), object) {
                    (Some(field), _) => self.store(object, field, value),
                    (None, Some(object)) if is_tracked(field.ty) => self.write_slot(object, None, value),
                    (None, _) => self.escape(value),
                }
                NodeId::NULL
            }
            Expr::Cast(value, class) => {
                let value = self.value(value);
                self.cast(value, class)
            }
            Expr::InstanceOf(value, class) => {
                let value = self.value(value);
                match *self.op(value) {
                    Op::Null => self.int(0),
                    Op::New(exact)
                        if self.program.is_application(exact) && self.program.is_subtype(exact, class) =>
                    {
                        self.int(1)
                    }
                    Op::New(exact) if !self.program.may_be(exact, class) && !self.in_mockup() => self.int(0),
                    _ => self.number(),
                }
            }
            Expr::Call(ref call) => {
                let arguments: Values = call.arguments.iter().map(|&argument| self.value(argument)).collect();
                if !self.in_mockup() {
                    self.shown = Some(call.method);
                }
                return self.invoke(call.kind, call.method, &arguments);
            }
            Expr::MonitorEnter(_) | Expr::MonitorExit(_) => NodeId::NULL,
        })
    }

    fn constant(&mut self, constant: Constant) -> NodeId {
        match constant {
            Constant::Int(value) => self.int(value),
            Constant::Long(value) => self.long(value),
            Constant::Float(_) | Constant::Double(_) => self.number(),
            Constant::String(text) => self.literal(text),
            Constant::Class(class) => self.literal(Symbol::new(&class.replace('/', "."))),
        }
    }

    fn as_integer(&self, node: NodeId) -> Option<i64> {
        match *self.op(node) {
            Op::Int(value) => Some(value.into()),
            Op::Long(value) => Some(value),
            _ => None,
        }
    }

    fn binary(&mut self, op: BinaryOp, numeric: Numeric, operands: [NodeId; 2]) -> NodeId {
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
        let keeps_units = !matches!(op, BinaryOp::Mul | BinaryOp::Div | BinaryOp::Rem | BinaryOp::Compare);
        match constants {
            _ if units.is_empty() || numeric != Numeric::Int || !keeps_units => self.number(),
            [None, Some(0xff | 0xffff)] if op == BinaryOp::And => self.emit(Op::Phi, &units, Kind::Unit),
            _ => self.emit(Op::Text(TextOp::Arithmetic), &units, Kind::Unit),
        }
    }

    fn convert(&mut self, from: Numeric, to: Numeric, value: NodeId) -> NodeId {
        match (self.as_integer(value), to) {
            (Some(known), Numeric::Long) => self.long(known),
            (Some(known), Numeric::Int) => self.int(known as i32),
            (Some(known), Numeric::Short) => self.int((known as i16).into()),
            (Some(known), Numeric::Char) => self.int((known as u16).into()),
            (Some(known), Numeric::Byte) => self.int((known as i8).into()),
            // Not a view: what is learned of the wider number need not hold of the narrower one.
            (None, Numeric::Char | Numeric::Byte | Numeric::Short)
                if from == Numeric::Int && self.kind(value) != Kind::Scalar =>
            {
                self.emit(Op::Phi, &[value], Kind::Unit)
            }
            _ => self.number(),
        }
    }

    fn new_array(&mut self, class: Symbol, lengths: &[Operand]) -> NodeId {
        let length = lengths.first().map(|&length| self.value(length)).and_then(|length| self.as_int(length));
        let outermost = self.allocate(class, length);
        let (mut array, mut class) = (outermost, class);
        for _ in 1..lengths.len() {
            let Some(Type::Ref(row_class)) = Type::element_of(class) else { break };
            // One node stands for all rows, so it cannot be updated strongly.
            let row = self.emit(Op::New(row_class), &[], Kind::Object);
            self.write_slot(array, None, row);
            (array, class) = (row, row_class);
        }
        outermost
    }

    /// The value at a position of an array or another container.
    pub(super) fn element(&mut self, container: NodeId, position: Option<NodeId>, kind: Kind) -> NodeId {
        let slot = position.and_then(|position| self.as_int(position)).map(Place::Position);
        match self.read_slot(container, slot, false) {
            Some(value) if kind == Kind::Unit && matches!(self.kind(value), Kind::Text | Kind::Object) => {
                self.emit(Op::Phi, &[value], kind)
            }
            Some(value) => value,
            None => self.emit(Op::Load(FieldId::ELEMENT), &[container], kind),
        }
    }

    fn resolve_field(&mut self, object: Option<NodeId>, field: FieldRef) -> Option<FieldId> {
        let resolved = self.program.resolve_field(field)?;
        if let (None, Some((owner, _))) = (object, self.program.field(resolved)) {
            self.initialise(self.program.class(owner).name);
        }
        Some(resolved)
    }

    /// A field of a library class that has no mockup counts as a slot.
    fn load_field(&mut self, object: Option<NodeId>, field: FieldRef) -> NodeId {
        match (self.resolve_field(object, field), object) {
            (Some(resolved), _) => {
                match self.program.field(resolved).and_then(|(_, declared)| declared.constant) {
                    Some(constant) if object.is_none() => self.constant(constant),
                    _ => {
                        let value = self.load(object, resolved, field.ty);
                        match field.ty {
                            Type::Ref(class) if !self.program.is_application_field(resolved) => {
                                self.cast(value, class)
                            }
                            _ => value,
                        }
                    }
                }
            }
            (None, Some(object)) if is_tracked(field.ty) => {
                let values = [self.element(object, None, Kind::Object), self.unknown(field.ty)];
                let value = self.any_of(&values);
                match field.ty {
                    Type::Ref(class) => self.cast(value, class),
                    _ => self.emit(Op::Phi, &[value], Kind::Unit),
                }
            }
            (None, _) => self.unknown(field.ty),
        }
    }

    /// TA-Cast. Mockups reinterpret objects freely, so their casts are ignored.
    pub(super) fn cast(&mut self, value: NodeId, class: Symbol) -> NodeId {
        let kind = self.kind_of(Type::Ref(class));
        let is_known = matches!(self.op(value), Op::New(_) | Op::Null)
            || self.kind(value) == Kind::Text && self.program.text_class_for(class).is_some();
        if is_known || class == object() || self.in_mockup() {
            value
        } else {
            self.emit_view(Op::Cast(class), &[value], kind)
        }
    }

    fn concat_parts(&mut self, parts: &[ConcatPart]) -> Option<NodeId> {
        let mut texts = Values::new();
        for &part in parts {
            let text = match part {
                ConcatPart::Literal(text) => self.literal(text),
                ConcatPart::Value(operand, ty) => {
                    let value = self.value(operand);
                    match (ty, self.as_integer(value)) {
                        (Type::Ref(class), _) if class == string() => self.snapshot(value, false),
                        (Type::Ref(_), _) => self.stringify(value)?,
                        (Type::Char, _) => self.text_of_unit(value),
                        (Type::Int | Type::Long, Some(known)) => {
                            self.literal(Symbol::new(&known.to_string()))
                        }
                        _ => self.unknown_text(),
                    }
                }
            };
            texts.push(text);
        }
        Some(self.concat(&texts))
    }

    /// TA-Concat. Adjacent literals become one, so that `lit2word` sees a token that spans them.
    pub(super) fn concat(&mut self, texts: &[NodeId]) -> NodeId {
        let mut parts = Values::new();
        for &text in texts {
            let draft = &self.nodes[text.index()];
            let is_spliced = draft.op == Op::Concat && draft.operands.len() <= MAX_SPLICED_PARTS;
            for part in if is_spliced { draft.operands.clone() } else { Values::from_slice(&[text]) } {
                match (parts.last().and_then(|&last| self.as_literal(last)), self.as_literal(part)) {
                    (_, Some(text)) if text.is_empty() => {}
                    (Some(first), Some(second)) if first.len() + second.len() <= MAX_JOINED_LITERAL => {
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

    /// `String.valueOf(value)`, except that null is left for a concatenation to spell.
    pub(super) fn stringify(&mut self, value: NodeId) -> Option<NodeId> {
        if self.kind(value) != Kind::Object {
            return Some(if self.kind(value) == Kind::Text { value } else { self.text_of_unit(value) });
        }
        let descriptor = Descriptor::parse("()Ljava/lang/String;")?;
        let text = self.invoke(
            CallKind::Virtual,
            MethodRef { class: object(), name: sym!("toString"), descriptor },
            &[value],
        )?;
        Some(if self.exact_class(value).is_some() {
            text
        } else {
            self.emit(Op::Text(TextOp::Stringify), &[value, text], Kind::Text)
        })
    }
}

fn is_tracked_element(kind: ElementKind) -> bool {
    matches!(
        kind,
        ElementKind::Reference | ElementKind::Primitive(Numeric::Byte | Numeric::Char | Numeric::Int)
    )
}
