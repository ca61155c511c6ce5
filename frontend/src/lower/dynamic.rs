//! Replaces `invokedynamic` by what its bootstrap method would link it to.

use cafebabe::constant_pool::{BootstrapArgument, InvokeDynamic, LiteralConstant};
use jarward_ir::{CallKind, ConcatPart, Descriptor, Expr, FieldRef, MethodRef, Symbol, Type};

use super::frame::{Frame, Width};
use super::instruction::value_type;
use super::{Host, Result};
use crate::class::{ClassError, descriptor};

/// In the recipe of a concatenation, these stand for the next operand and the next constant.
const OPERAND: char = '\u{1}';
const CONSTANT: char = '\u{2}';

/// A piece of a concatenation whose operands are still on the stack.
enum Piece {
    Text(String),
    Operand(Type),
}

impl Host<'_> {
    pub(super) fn invoke_dynamic(&mut self, site: &InvokeDynamic<'_>, method: Symbol) -> Result<()> {
        let bootstrap = self.bootstraps.get(usize::from(site.attr_index));
        let bootstrap = bootstrap.ok_or_else(|| ClassError::new("a bootstrap method is missing"))?;
        let name = Symbol::new(&site.name_and_type.name);
        let descriptor = descriptor(&site.name_and_type.descriptor)?;
        let (class, arguments) = (&*bootstrap.method.class_name, &bootstrap.arguments[..]);
        self.linking.spend(
            32 + arguments.iter().map(weight).sum::<usize>() * (1 + descriptor.parameters().len() / 8),
        )?;
        let frame = &mut self.frame;
        match (class, &*bootstrap.method.member_ref.name) {
            ("java/lang/invoke/LambdaMetafactory", "metafactory" | "altMetafactory") => {
                self.lambda(name, descriptor, arguments, method)
            }
            ("java/lang/invoke/StringConcatFactory", "makeConcat") => {
                frame.concat(descriptor.parameters().iter().copied().map(Piece::Operand).collect())
            }
            ("java/lang/invoke/StringConcatFactory", "makeConcatWithConstants")
                if let Some(pieces) = recipe(descriptor, arguments) =>
            {
                frame.concat(pieces)
            }
            ("java/lang/runtime/ObjectMethods", "bootstrap") if &*name == "toString" => {
                frame.record_text(arguments)
            }
            ("java/lang/runtime/ObjectMethods", "bootstrap")
            | ("java/lang/runtime/SwitchBootstraps", "typeSwitch" | "enumSwitch") => {
                frame.pop_many(descriptor.parameters().len())?;
                frame.unknown(descriptor.result());
                Ok(())
            }
            _ => frame.call(CallKind::Static, MethodRef { class: Symbol::new(class), name, descriptor }),
        }
    }
}

/// Roughly the work that an argument causes at each site that uses it.
fn weight(argument: &BootstrapArgument<'_>) -> usize {
    match argument {
        BootstrapArgument::LiteralConstant(LiteralConstant::String(text)) => 1 + text.len() / 32,
        BootstrapArgument::MethodType(text) => 8 + text.len() / 8,
        _ => 1,
    }
}

/// `None` if the recipe does not fit, or if the text of a constant is only known at run time.
fn recipe(descriptor: Descriptor, arguments: &[BootstrapArgument<'_>]) -> Option<Vec<Piece>> {
    let mut constants = arguments.iter().map(|argument| match argument {
        BootstrapArgument::LiteralConstant(LiteralConstant::String(text)) => Some(text.to_string()),
        BootstrapArgument::LiteralConstant(LiteralConstant::Integer(number)) => Some(number.to_string()),
        BootstrapArgument::LiteralConstant(LiteralConstant::Long(number)) => Some(number.to_string()),
        _ => None,
    });
    let mut operands = descriptor.parameters().iter().copied();
    let mut pieces = Vec::new();
    let mut text = String::new();
    for character in constants.next()??.chars() {
        match character {
            OPERAND => {
                pieces.extend([Piece::Text(std::mem::take(&mut text)), Piece::Operand(operands.next()?)]);
            }
            CONSTANT => text += &constants.next()??,
            _ => text.push(character),
        }
    }
    pieces.push(Piece::Text(text));
    operands.next().is_none().then_some(pieces)
}

impl Frame {
    fn concat(&mut self, pieces: Vec<Piece>) -> Result<()> {
        let mut parts = Vec::with_capacity(pieces.len());
        for piece in pieces.into_iter().rev() {
            match piece {
                Piece::Text(text) if text.is_empty() => {}
                Piece::Text(text) => parts.push(ConcatPart::Literal(Symbol::new(&text))),
                Piece::Operand(ty) => parts.push(ConcatPart::Value(self.pop()?, ty)),
            }
        }
        parts.reverse();
        self.compute(Expr::Concat(parts.into()), Width::Single);
        Ok(())
    }

    /// The `toString` of the record on the stack: `Point[x=1, y=2]`.
    fn record_text(&mut self, arguments: &[BootstrapArgument<'_>]) -> Result<()> {
        let malformed = || ClassError::new("malformed arguments to ObjectMethods.bootstrap");
        let [
            BootstrapArgument::ClassInfo(class),
            BootstrapArgument::LiteralConstant(LiteralConstant::String(names)),
            getters @ ..,
        ] = arguments
        else {
            return Err(malformed());
        };
        let record = self.peek()?;
        let simple_name =
            class.rsplit(['/', '$']).next().unwrap_or(class).trim_start_matches(char::is_numeric);
        let mut text = format!("{simple_name}[");
        let mut pieces = Vec::new();
        for (name, getter) in names.split(';').zip(getters) {
            let BootstrapArgument::MethodHandle(getter) = getter else { return Err(malformed()) };
            let ty = value_type(&getter.member_ref.descriptor)?;
            let field = FieldRef {
                class: Symbol::new(&getter.class_name),
                name: Symbol::new(&getter.member_ref.name),
                ty,
            };
            self.evaluate(Expr::LoadField { object: Some(record), field: field.into() }, ty);
            let separator = if pieces.is_empty() { "" } else { ", " };
            pieces.push(Piece::Text(format!("{}{separator}{name}=", std::mem::take(&mut text))));
            pieces.push(Piece::Operand(ty));
        }
        pieces.push(Piece::Text(text + "]"));
        self.concat(pieces)?;
        self.swap()?;
        self.discard(1)
    }
}
