//! The intrinsics of the package `jarward.mockup`, whose Java sources say what each one means.

use jarward_ir::{Descriptor, MethodRef, Symbol, Type, sym};

use super::builder::Builder;
use super::drafts::Kind;
use super::format::{Piece, Syntax};
use super::graph::{Dispatch, Narrowing, NodeId, Op, Reflection, Remark, Test, TextOp};
use super::state::{Aspect, Place, Values};
use crate::program::{object, string};
use crate::regex::Outcome;

impl Builder<'_> {
    pub(super) fn intrinsic(
        &mut self,
        class: &str,
        method: MethodRef,
        arguments: &[NodeId],
    ) -> Option<NodeId> {
        let name = method.name.as_str();
        let result = match class {
            "Flow" => self.flow_intrinsic(name, arguments),
            "Text" => match (name, arguments) {
                ("of", &[NodeId::NULL]) => Some(self.drafts.literal(sym!("null"))),
                ("of", &[value]) => return self.stringify(value).map(|text| self.drafts.concat(&[text])),
                ("format", &[text, values]) => return self.format(text, values, Syntax::Printf),
                ("formatMessage", &[text, values]) => return self.format(text, values, Syntax::Message),
                _ => self.text_intrinsic(name, arguments),
            },
            "Slots" => self.heap().slots_intrinsic(name, arguments),
            "Guards" => self.guard_intrinsic(name, arguments),
            "Reflect" => self.reflect_intrinsic(method, arguments),
            _ => None,
        };
        // Anything else is from another version of the API, and is reported as a method with no model.
        Some(result.unwrap_or_else(|| self.emit_call(method, Dispatch::Static, None, arguments)))
    }

    fn flow_intrinsic(&mut self, name: &str, arguments: &[NodeId]) -> Option<NodeId> {
        Some(match (name, arguments) {
            ("maybe" | "number", []) => self.drafts.number(),
            ("as", &[value]) => value,
            ("guessed", &[value]) if self.drafts.exact_class(value).is_some() => value,
            ("guessed", [_]) => self.drafts.emit(Op::Narrow(Narrowing::Guessed), arguments, Kind::Object),
            ("either", &[_, _]) => {
                let either = self.heap().any_of(arguments);
                self.drafts.aliases.insert(either);
                either
            }
            ("unknown", &[class, content]) => {
                let class = self
                    .drafts
                    .as_literal(class)
                    .map_or_else(object, |name| Symbol::new(&name.replace('.', "/")));
                let content = (content != NodeId::NULL).then(|| self.heap().snapshot(content, false));
                self.drafts.emit(
                    Op::Unknown(class),
                    content.as_slice(),
                    self.drafts.kind_of(Type::Ref(class)),
                )
            }
            ("spawn", &[_]) => {
                let run = MethodRef {
                    class: sym!("java/lang/Runnable"),
                    name: sym!("run"),
                    descriptor: Descriptor::parse("()V")?,
                };
                self.emit_call(run, Dispatch::Spawn, None, arguments)
            }
            ("call", &[receiver, name, values]) => {
                let (name, count) = (self.drafts.as_literal(name)?, self.state.object(values)?.length?);
                let mut operands: Values = [receiver].into_iter().collect();
                operands.extend((0..count).filter_map(|position| {
                    self.heap().read_slot(values, Some(Place::Position(position)), false)
                }));
                let parameters = "Ljava/lang/Object;".repeat(operands.len() - 1);
                let descriptor = Descriptor::parse(&format!("({parameters})Ljava/lang/Object;"))?;
                self.emit_call(
                    MethodRef { class: object(), name, descriptor },
                    Dispatch::Named,
                    None,
                    &operands,
                )
            }
            _ => return None,
        })
    }

    fn text_intrinsic(&mut self, name: &str, arguments: &[NodeId]) -> Option<NodeId> {
        let (op, kind) = match (name, arguments) {
            ("ofUnit", &[unit]) => {
                if !self.drafts.nodes[unit.index()].is_character && self.drafts.as_int(unit).is_none() {
                    self.drafts.remark(Remark::MakesUnit);
                }
                return Some(self.drafts.text_of_unit(unit));
            }
            ("isCharacter", &[number]) => {
                let is_character = self.drafts.nodes[number.index()].is_character;
                if !is_character && self.drafts.kind(number) == Kind::Unit {
                    self.drafts.remark(Remark::HidesUnit);
                }
                return Some(self.drafts.int(is_character.into()));
            }
            ("from", &[text, start]) => {
                let contents = self.heap().snapshot(text, false);
                return Some(self.drafts.tail(text, contents, start));
            }
            ("between", &[text, regex]) => {
                let piece = self.text_intrinsic("piece", &[text])?;
                let unfound = Op::Narrow(Narrowing::Regex(Outcome::Found(false)));
                return Some(self.drafts.emit(unfound, &[piece, regex], Kind::Text));
            }
            ("group", &[text, regex, group]) => {
                let piece = self.text_intrinsic("piece", &[text])?;
                let captured = Op::Narrow(Narrowing::Regex(Outcome::Captured));
                return Some(self.drafts.emit(captured, &[piece, regex, group], Kind::Text));
            }
            ("leading", &[whole, before, after]) => {
                let piece = self.text_intrinsic("rearranged", &[whole])?;
                self.drafts.wholes.insert(piece, [whole, before, after]);
                return Some(piece);
            }
            ("number", &[digits]) => {
                return match self.drafts.as_literal(digits).and_then(|text| text.parse().ok()) {
                    Some(number) => Some(self.drafts.int(number)),
                    None => self.text_intrinsic("unit", arguments),
                };
            }
            ("unknown", []) => return Some(self.drafts.emit(Op::Text(TextOp::Unknown), &[], Kind::Text)),
            ("become", &[this, text]) => {
                let text = self.heap().snapshot(text, false);
                if self
                    .drafts
                    .exact_class(this)
                    .is_some_and(|class| !self.program.classes.is_application(class))
                {
                    let is_string = self.drafts.exact_class(this) == Some(string());
                    let text = if let Some(literal) = self.drafts.as_literal(text).filter(|_| !is_string) {
                        self.drafts.disguised(literal)
                    } else if self.drafts.kind(text) == Kind::Text {
                        text
                    } else {
                        self.drafts.emit(Op::Text(TextOp::Contents), &[text], Kind::Text)
                    };
                    self.state.replace(this, text);
                } else {
                    self.heap().write_slot(this, None, text);
                }
                return Some(NodeId::NULL);
            }
            ("contents", &[value]) if self.drafts.kind(value) == Kind::Text && value != NodeId::NULL => {
                return Some(value);
            }
            ("unit", [_]) => (TextOp::Rearranged, Kind::Unit),
            ("alike", [_]) => (TextOp::Alike, Kind::Text),
            ("contents", [_]) => (TextOp::Contents, Kind::Text),
            ("deepContents", [_]) => (TextOp::DeepContents, Kind::Text),
            ("rearranged", [_]) => (TextOp::Rearranged, Kind::Text),
            ("piece", [_]) => (TextOp::Piece, Kind::Text),
            ("decoded", [_]) => (TextOp::Decoded, Kind::Text),
            ("replace", [_, _, _]) => (TextOp::Replace, Kind::Text),
            ("replacePattern", [_, _, _]) => (TextOp::ReplacePattern, Kind::Text),
            ("property", [_, _]) => (TextOp::Property, Kind::Text),
            _ => return None,
        };
        let operands: Values =
            arguments.iter().map(|&value| self.heap().snapshot(value, op == TextOp::DeepContents)).collect();
        Some(self.drafts.emit(Op::Text(op), &operands, kind))
    }

    /// As far as the format starts with a constant, the order of the result is known.
    fn format(&mut self, text: NodeId, values: NodeId, syntax: Syntax) -> Option<NodeId> {
        let draft = &self.drafts.nodes[text.index()];
        let is_joined = draft.op == Op::Concat && syntax == Syntax::Printf;
        let mut rest = if is_joined { draft.operands.clone() } else { Values::from_slice(&[text]) };
        let pieces = self.drafts.as_literal(rest[0]).and_then(|start| syntax.split(start.as_str()));
        rest.drain(..usize::from(pieces.is_some()));
        let mut texts = Values::new();
        for piece in pieces.into_iter().flatten() {
            texts.push(match piece {
                Piece::Literal(literal) => self.drafts.literal(Symbol::new(literal)),
                Piece::Number => self.drafts.unknown_text(),
                Piece::Argument(position) => {
                    let position = self.drafts.int(position);
                    let value = self.heap().element(values, Some(position), Kind::Object);
                    self.stringify(value)?
                }
            });
        }
        if rest.is_empty() {
            return Some(self.drafts.concat(&texts));
        }
        let value = self.heap().element(values, None, Kind::Object);
        let argument = self.stringify(value)?;
        let format =
            if texts.is_empty() { self.heap().snapshot(text, false) } else { self.drafts.concat(&rest) };
        let operands = [format, self.drafts.concat(&[argument])];
        texts.push(self.drafts.emit(Op::Text(TextOp::Format(syntax)), &operands, Kind::Text));
        Some(if let [only] = texts[..] { only } else { self.drafts.concat(&texts) })
    }

    fn guard_intrinsic(&mut self, name: &str, arguments: &[NodeId]) -> Option<NodeId> {
        let test = match (name, arguments) {
            ("same", [_, _]) => Test::Same,
            ("member", [_, _, _]) => Test::Member,
            ("matches", [_, _]) => Test::Matches,
            ("finds", [_, _]) => Test::Finds,
            ("endsWith", [_, _]) => Test::EndsWith,
            ("every", &[container, element]) => {
                self.heap().remember_elements(container, Aspect::Elements, element);
                return Some(NodeId::NULL);
            }
            ("contains", [_, _]) => Test::Contains,
            ("indexOf", [_, _]) => Test::IndexOf,
            ("lastIndexOf", [_, _]) => Test::LastIndexOf,
            ("startsWith", [_, _]) => Test::StartsWith,
            ("unitMatches", [_, _]) => Test::UnitMatches,
            _ => return None,
        };
        let mut operands = Values::from_slice(arguments);
        if test == Test::Member {
            operands[2] = self.heap().snapshot(operands[2], false);
        } else if operands.iter().any(|&operand| self.state.object(operand).is_some()) {
            return Some(self.drafts.number());
        }
        Some(self.drafts.emit(Op::Test(test), &operands, Kind::Scalar))
    }

    fn reflect_intrinsic(&mut self, method: MethodRef, arguments: &[NodeId]) -> Option<NodeId> {
        const NONE: NodeId = NodeId::NULL;
        let (reflection, operands) = match (method.name.as_str(), arguments) {
            ("classOf", &[value]) => {
                return Some(match self.drafts.exact_class(value) {
                    Some(class) => self.drafts.disguised(Symbol::new(&class.replace('/', "."))),
                    None => self.drafts.emit(Op::Text(TextOp::ClassOf), arguments, Kind::Text),
                });
            }
            ("initialise", &[class]) => (Reflection::Initialise, [class, NONE, NONE, NONE]),
            ("instantiate", &[class, argument]) => (Reflection::Instantiate, [class, NONE, NONE, argument]),
            ("invoke", &[class, name, receiver, argument]) => {
                (Reflection::Invoke, [class, name, receiver, argument])
            }
            ("copy", &[source, target]) => {
                (Reflection::Copy, [self.drafts.unknown_text(), NONE, target, source])
            }
            ("read", &[class, name, object]) => (Reflection::Read, [class, name, object, NONE]),
            ("write", &[class, name, object, value]) => (Reflection::Write, [class, name, object, value]),
            _ => return None,
        };
        Some(self.emit_call(method, Dispatch::Reflect(reflection), None, &operands))
    }
}
