//! Evaluates expressions other than calls.

use jarward_ir::{
    BinaryOp, CallKind, ConcatPart, Constant, Descriptor, ElementKind, Expr, FieldRef, MethodRef, Numeric,
    Operand, Symbol, Type, sym,
};

use super::builder::Builder;
use super::drafts::Kind;
use super::graph::{NodeId, Op, TextOp};
use super::state::{Place, Values};
use crate::program::{FieldId, is_tracked, object, string};

impl Builder<'_> {
    /// The value of the expression; `None` if it never completes.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Option<NodeId> {
        let value = self.compute(expr)?;
        let is_character = match expr {
            Expr::LoadElement { kind, .. } => *kind == ElementKind::Primitive(Numeric::Char),
            Expr::LoadField { field, .. } => field.ty == Type::Char,
            Expr::Call(call) => call.method.descriptor.result() == Type::Char,
            _ => matches!(expr, Expr::Convert { to: Numeric::Char, .. }),
        };
        Some(if is_character { self.drafts.character(value) } else { value })
    }

    fn compute(&mut self, expr: &Expr) -> Option<NodeId> {
        Some(match *expr {
            Expr::Copy(operand) => self.value(operand),
            Expr::Constant(constant) => self.drafts.constant(constant),
            Expr::Unknown(ref ty) => self.drafts.unknown(**ty),
            Expr::Caught => self.caught(),
            Expr::Binary(op, numeric, left, right) => {
                let operands = [self.value(left), self.value(right)];
                self.drafts.binary(op, numeric, operands)
            }
            Expr::Negate(numeric, value) => {
                let operands = [self.drafts.int(0), self.value(value)];
                self.drafts.binary(BinaryOp::Sub, numeric, operands)
            }
            Expr::Convert { from, to, value } => {
                let value = self.value(value);
                self.drafts.convert(from, to, value)
            }
            Expr::Concat(ref parts) => return self.concat_parts(parts),
            Expr::New(class) => {
                self.initialise(class);
                self.heap().allocate(class, Some(0))
            }
            Expr::NewArray { class, ref lengths } => self.new_array(class, lengths),
            Expr::ArrayLength(array) => {
                let array = self.value(array);
                match self.state.object(array).and_then(|object| object.length) {
                    Some(length) => self.drafts.int(length),
                    None => self.drafts.number(),
                }
            }
            Expr::LoadElement { kind, array, index } => {
                let (array, index) = (self.value(array), self.value(index));
                if let Some(case) = self.fold_switch_case(array, index) {
                    return Some(case);
                }
                match kind {
                    ElementKind::Reference => self.heap().element(array, Some(index), Kind::Object),
                    _ if is_tracked_element(kind) => self.heap().element(array, Some(index), Kind::Unit),
                    ElementKind::Primitive(_) => self.drafts.number(),
                }
            }
            Expr::StoreElement { kind, array, index, value } => {
                let (array, index, value) = (self.value(array), self.value(index), self.value(value));
                let is_plain_number =
                    self.drafts.kind(value) == Kind::Scalar && kind != ElementKind::Primitive(Numeric::Char);
                if is_tracked_element(kind) && !(is_plain_number && self.state.object(array).is_none()) {
                    let slot = self.drafts.as_int(index).map(Place::Position);
                    self.heap().write_slot(array, slot, value);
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
                    (Some(field), _) => self.heap().store(object, field, value),
                    (None, Some(object)) if is_tracked(field.ty) => {
                        self.heap().write_slot(object, None, value);
                    }
                    (None, _) => self.heap().escape(value),
                }
                NodeId::NULL
            }
            Expr::Cast(value, class) => {
                let value = self.value(value);
                self.cast(value, class)
            }
            Expr::InstanceOf(value, class) => {
                let value = self.value(value);
                match *self.drafts.op(value) {
                    Op::Null => self.drafts.int(0),
                    Op::New(exact)
                        if self.program.classes.is_application(exact)
                            && self.program.hierarchy.is_subtype(exact, class) =>
                    {
                        self.drafts.int(1)
                    }
                    Op::New(exact) if !self.program.hierarchy.may_be(exact, class) && !self.in_mockup() => {
                        self.drafts.int(0)
                    }
                    _ => self.drafts.number(),
                }
            }
            Expr::Call(ref call) => {
                let arguments: Values = call.arguments.iter().map(|&argument| self.value(argument)).collect();
                if !self.in_mockup() {
                    self.shown = Some(call.method);
                }
                return self.invoke(call.kind, call.method, &arguments);
            }
            Expr::MonitorEnter(_) | Expr::MonitorExit(_) => {
                self.heap().forget_reads(&[]);
                NodeId::NULL
            }
        })
    }

    fn new_array(&mut self, class: Symbol, lengths: &[Operand]) -> NodeId {
        let length =
            lengths.first().map(|&length| self.value(length)).and_then(|length| self.drafts.as_int(length));
        let outermost = self.heap().allocate(class, length);
        let (mut array, mut class) = (outermost, class);
        for _ in 1..lengths.len() {
            let Some(Type::Ref(row_class)) = Type::element_of(class) else { break };
            // One node stands for all rows, so it cannot be updated strongly.
            let row = self.drafts.emit(Op::New(row_class), &[], Kind::Object);
            self.heap().write_slot(array, None, row);
            (array, class) = (row, row_class);
        }
        outermost
    }

    fn resolve_field(&mut self, object: Option<NodeId>, field: FieldRef) -> Option<FieldId> {
        let resolved = self.program.resolver.resolve_field(field)?;
        if let (None, Some((owner, _))) = (object, self.program.classes.field(resolved)) {
            self.initialise(self.program.classes.class(owner).name);
        }
        Some(resolved)
    }

    /// A field of a library class that has no mockup counts as a slot.
    fn load_field(&mut self, object: Option<NodeId>, field: FieldRef) -> NodeId {
        match (self.resolve_field(object, field), object) {
            (Some(resolved), _) => {
                match self.program.classes.field(resolved).and_then(|(_, declared)| declared.constant) {
                    Some(Constant::String(text)) if object.is_none() && field.ty != Type::Ref(string()) => {
                        self.drafts.disguised(text)
                    }
                    Some(constant) if object.is_none() => self.drafts.constant(constant),
                    _ => {
                        let value = self.heap().load(object, resolved, field.ty);
                        match field.ty {
                            Type::Ref(class) if !self.program.classes.is_application_field(resolved) => {
                                self.cast(value, class)
                            }
                            _ => value,
                        }
                    }
                }
            }
            (None, Some(object)) if is_tracked(field.ty) => {
                let values = [self.heap().element(object, None, Kind::Object), self.drafts.unknown(field.ty)];
                let value = self.heap().any_of(&values);
                match field.ty {
                    Type::Ref(class) => self.cast(value, class),
                    _ => self.drafts.emit(Op::Phi, &[value], Kind::Unit),
                }
            }
            (None, _) => self.drafts.unknown(field.ty),
        }
    }

    /// TA-Cast. Mockups reinterpret objects freely, so their casts are ignored.
    pub(super) fn cast(&mut self, value: NodeId, class: Symbol) -> NodeId {
        let kind = self.drafts.kind_of(Type::Ref(class));
        let is_known = matches!(self.drafts.op(value), Op::New(_) | Op::Null)
            || self.drafts.kind(value) == Kind::Text
                && self.program.hierarchy.text_class_for(class).is_some();
        if is_known || class == object() || self.in_mockup() {
            value
        } else {
            self.drafts.emit_view(Op::Cast(class), &[value], kind)
        }
    }

    fn concat_parts(&mut self, parts: &[ConcatPart]) -> Option<NodeId> {
        let mut texts = Values::new();
        for &part in parts {
            let text = match part {
                ConcatPart::Literal(text) => self.drafts.literal(text),
                ConcatPart::Value(operand, ty) => {
                    let value = self.value(operand);
                    match (ty, self.drafts.as_integer(value)) {
                        (Type::Ref(class), _) if class == string() => self.heap().snapshot(value, false),
                        (Type::Ref(_), _) => self.stringify(value)?,
                        (Type::Char, _) => self.drafts.text_of_unit(value),
                        (Type::Int | Type::Long, Some(known)) => {
                            self.drafts.literal(Symbol::new(&known.to_string()))
                        }
                        _ => self.drafts.unknown_text(),
                    }
                }
            };
            texts.push(text);
        }
        Some(self.drafts.concat(&texts))
    }

    /// `String.valueOf(value)`, except that null is left for a concatenation to spell.
    pub(super) fn stringify(&mut self, value: NodeId) -> Option<NodeId> {
        if self.drafts.kind(value) != Kind::Object {
            return Some(if self.drafts.kind(value) == Kind::Text {
                value
            } else {
                self.drafts.text_of_unit(value)
            });
        }
        let descriptor = Descriptor::parse("()Ljava/lang/String;")?;
        let text = self.invoke(
            CallKind::Virtual,
            MethodRef { class: object(), name: sym!("toString"), descriptor },
            &[value],
        )?;
        Some(if self.drafts.exact_class(value).is_some() {
            text
        } else {
            self.drafts.emit(Op::Text(TextOp::Stringify), &[value, text], Kind::Text)
        })
    }
}

fn is_tracked_element(kind: ElementKind) -> bool {
    matches!(
        kind,
        ElementKind::Reference | ElementKind::Primitive(Numeric::Byte | Numeric::Char | Numeric::Int)
    )
}
