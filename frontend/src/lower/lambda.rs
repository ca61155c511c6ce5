//! Spins a class for each lambda and method reference, as `LambdaMetafactory` does at run time.

use std::sync::Arc;

use cafebabe::MethodAccessFlags;
use cafebabe::constant_pool::{BootstrapArgument, LiteralConstant, MethodHandle, ReferenceKind};
use jarward_ir::{
    Block, Body, Call, CallKind, Class, Descriptor, Expr, Field, FieldRef, Flags, Line, Method, MethodRef,
    Numeric, Operand, Reg, Symbol, Terminator, Type, sym,
};

use super::frame::{Frame, Width};
use super::{Host, Result};
use crate::class::{ClassError, descriptor};

/// Each primitive type with its descriptor and its wrapper class.
const WRAPPERS: [(Type, char, &str); 8] = [
    (Type::Boolean, 'Z', "java/lang/Boolean"),
    (Type::Byte, 'B', "java/lang/Byte"),
    (Type::Char, 'C', "java/lang/Character"),
    (Type::Short, 'S', "java/lang/Short"),
    (Type::Int, 'I', "java/lang/Integer"),
    (Type::Long, 'J', "java/lang/Long"),
    (Type::Float, 'F', "java/lang/Float"),
    (Type::Double, 'D', "java/lang/Double"),
];

/// The static arguments of `metafactory` or `altMetafactory`.
struct Recipe<'a> {
    /// The erased descriptor of the interface method, and those of its bridges.
    descriptors: Vec<Descriptor>,
    /// The descriptor of the interface method with its type variables filled in.
    instantiated: Descriptor,
    target: &'a MethodHandle<'a>,
    markers: Vec<Symbol>,
}

impl<'a> Recipe<'a> {
    const SERIALIZABLE: i32 = 1;
    const MARKERS: i32 = 2;
    const BRIDGES: i32 = 4;

    fn parse(arguments: &'a [BootstrapArgument<'a>]) -> Option<Self> {
        use BootstrapArgument::{ClassInfo, MethodType};
        let [
            MethodType(erased),
            BootstrapArgument::MethodHandle(target),
            MethodType(instantiated),
            rest @ ..,
        ] = arguments
        else {
            return None;
        };
        let number = |argument: Option<&BootstrapArgument<'_>>| match argument {
            Some(BootstrapArgument::LiteralConstant(LiteralConstant::Integer(number))) => Some(*number),
            _ => None,
        };
        let mut rest = rest.iter();
        let flags = number(rest.next()).unwrap_or(0);
        let (mut descriptors, mut markers) = (vec![Descriptor::parse(erased)?], Vec::new());
        if flags & Self::MARKERS != 0 {
            for _ in 0..number(rest.next())? {
                let ClassInfo(marker) = rest.next()? else { return None };
                markers.push(Symbol::new(marker));
            }
        }
        if flags & Self::BRIDGES != 0 {
            for _ in 0..number(rest.next())? {
                let MethodType(bridge) = rest.next()? else { return None };
                descriptors.push(Descriptor::parse(bridge)?);
            }
        }
        descriptors.sort();
        descriptors.dedup();
        if flags & Self::SERIALIZABLE != 0 && !markers.contains(&sym!("java/io/Serializable")) {
            markers.push(sym!("java/io/Serializable"));
        }
        Some(Self { descriptors, instantiated: Descriptor::parse(instantiated)?, target, markers })
    }
}

fn malformed() -> ClassError {
    ClassError::new("malformed arguments to LambdaMetafactory")
}

impl Host<'_> {
    /// Lowers a call site that pops the captured values and pushes an object with the method `name`.
    pub(super) fn lambda(
        &mut self,
        name: Symbol,
        site: Descriptor,
        arguments: &[BootstrapArgument<'_>],
        host_method: Symbol,
    ) -> Result<()> {
        let recipe = Recipe::parse(arguments).ok_or_else(malformed)?;
        let interface = site.result().class().ok_or_else(malformed)?;
        let class = Symbol::new(&format!("{}$$Lambda${}", self.name, self.lambdas.len()));
        let captures = site.parameters().iter().enumerate();
        let lambda = Lambda {
            class,
            captures: captures
                .map(|(index, &ty)| FieldRef { class, name: Symbol::new(&format!("arg${index}")), ty })
                .collect(),
            kind: self.call_kind(recipe.target)?,
            target: MethodRef {
                class: Symbol::new(&recipe.target.class_name),
                name: Symbol::new(&recipe.target.member_ref.name),
                descriptor: descriptor(&recipe.target.member_ref.descriptor)?,
            },
            constructs: recipe.target.kind == ReferenceKind::NewInvokeSpecial,
            instantiated: recipe.instantiated,
            line: self.frame.line,
        };
        let constructor = lambda.constructor(site)?;
        let initialise = MethodRef { class, name: constructor.name, descriptor: constructor.descriptor };
        let forwarders = recipe.descriptors.iter().map(|&erased| lambda.forwarder(name, erased));
        self.lambdas.push(Class {
            name: class,
            flags: Flags::FINAL | Flags::SYNTHETIC,
            superclass: Some(sym!("java/lang/Object")),
            interfaces: [interface]
                .into_iter()
                .chain(recipe.markers.iter().copied().filter(|&it| it != interface))
                .collect(),
            generic_signature: None,
            source_file: self.source_file,
            lambda_host: Some((self.name, host_method)),
            annotations: Box::default(),
            fields: lambda.captures.iter().map(declare_capture).collect(),
            methods: [Ok(constructor)].into_iter().chain(forwarders).collect::<Result<_>>()?,
        });

        // The captured values stay on the stack until the object has a register that none of them is in.
        self.frame.compute(Expr::New(class), Width::Single);
        let mut arguments = self.frame.pop_many(lambda.captures.len() + 1)?;
        arguments.rotate_right(1);
        self.frame.push(arguments[0], Width::Single);
        self.frame.perform(Expr::Call(Box::new(Call {
            kind: CallKind::Special,
            method: initialise,
            arguments,
        })));
        Ok(())
    }

    fn call_kind(&self, target: &MethodHandle<'_>) -> Result<CallKind> {
        let is_private = || {
            *target.class_name == *self.name
                && self.file.methods.iter().any(|method| {
                    method.name == target.member_ref.name
                        && method.access_flags.contains(MethodAccessFlags::PRIVATE)
                        && method.descriptor.to_string() == target.member_ref.descriptor
                })
        };
        match target.kind {
            ReferenceKind::InvokeStatic => Ok(CallKind::Static),
            ReferenceKind::InvokeSpecial | ReferenceKind::NewInvokeSpecial => Ok(CallKind::Special),
            ReferenceKind::InvokeVirtual | ReferenceKind::InvokeInterface => {
                Ok(if is_private() { CallKind::Special } else { CallKind::Virtual })
            }
            _ => Err(malformed()),
        }
    }
}

fn declare_capture(capture: &FieldRef) -> Field {
    Field {
        name: capture.name,
        ty: capture.ty,
        flags: Flags::PRIVATE | Flags::FINAL,
        generic_signature: None,
        constant: None,
        annotations: Box::default(),
    }
}

struct Lambda {
    class: Symbol,
    captures: Vec<FieldRef>,
    kind: CallKind,
    target: MethodRef,
    /// Whether this is a constructor reference.
    constructs: bool,
    instantiated: Descriptor,
    line: Line,
}

impl Lambda {
    const THIS: Option<Operand> = Some(Operand::Reg(Reg(0)));

    /// A method of one block. In the frame that `fill` gets, parameter `i` is local `i + 1`; it leaves the
    /// result on the stack.
    fn method(
        &self,
        name: Symbol,
        descriptor: Descriptor,
        fill: impl FnOnce(&mut Frame) -> Result<()>,
    ) -> Result<Method> {
        let mut frame = Frame::default();
        frame.line = self.line;
        let parameters = (0..=descriptor.parameters().len()).map(|slot| frame.local(slot as u16)).collect();
        fill(&mut frame)?;
        let result = (descriptor.result() != Type::Void).then(|| frame.pop()).transpose()?;
        let block = Block {
            stmts: frame.take_stmts(),
            terminator: Terminator::Return(result),
            terminator_line: self.line,
            handlers: Box::default(),
        };
        let body = Body {
            registers: frame.register_count(),
            parameters,
            blocks: [block].into(),
            local_names: Box::default(),
        };
        Ok(Method {
            name,
            descriptor,
            flags: Flags::PUBLIC,
            generic_signature: None,
            throws: Box::default(),
            annotations: Box::default(),
            parameter_annotations: Box::default(),
            body: Some(Arc::new(body)),
        })
    }

    fn constructor(&self, site: Descriptor) -> Result<Method> {
        let text = site.text().as_str();
        let parameters = text.len() - descriptor_length(site.result());
        self.method(sym!("<init>"), descriptor(&format!("{}V", &text[..parameters]))?, |frame| {
            for (slot, &field) in (1..=u16::MAX).zip(&self.captures) {
                let value = Operand::Reg(frame.local(slot));
                frame.perform(Expr::StoreField { object: Self::THIS, field: field.into(), value });
            }
            Ok(())
        })
    }

    /// The interface method: passes the captured values and its own arguments on to the target.
    fn forwarder(&self, name: Symbol, erased: Descriptor) -> Result<Method> {
        let receiver =
            (self.kind != CallKind::Static && !self.constructs).then_some(Type::Ref(self.target.class));
        let expected: Vec<_> = receiver.iter().chain(self.target.descriptor.parameters()).copied().collect();
        let arity = erased.parameters().len();
        if self.captures.len() + arity != expected.len() || self.instantiated.parameters().len() != arity {
            return Err(ClassError::new(format!("{} does not fit its target {}", self.class, self.target)));
        }
        self.method(name, erased, |frame| {
            if self.constructs {
                frame.compute(Expr::New(self.target.class), Width::Single);
                frame.duplicate(1, 0)?;
            }
            for &field in &self.captures {
                frame.evaluate(Expr::LoadField { object: Self::THIS, field: field.into() }, field.ty);
            }
            for (index, &expected) in expected[self.captures.len()..].iter().enumerate() {
                let (declared, actual) = (erased.parameters()[index], self.instantiated.parameters()[index]);
                frame.load(index as u16 + 1, Width::of(declared));
                frame.adapt(declared, actual)?;
                // Between references, the instantiated type is the narrowest of the three.
                if actual.class().is_none() || expected.class().is_none() {
                    frame.adapt(actual, expected)?;
                }
            }
            frame.call(self.kind, self.target)?;
            match if self.constructs { Type::Ref(self.target.class) } else { self.target.descriptor.result() }
            {
                _ if erased.result() == Type::Void => Ok(()),
                result => frame.adapt(result, erased.result()),
            }
        })
    }
}

/// The length of the descriptor of a reference type.
fn descriptor_length(ty: Type) -> usize {
    ty.class().map_or(1, |class| if class.starts_with('[') { class.len() } else { class.len() + "L;".len() })
}

impl Frame {
    /// Casts, boxes, unboxes or widens the value on top of the stack.
    fn adapt(&mut self, from: Type, to: Type) -> Result<()> {
        let by_primitive =
            |ty| WRAPPERS.into_iter().find(|&(primitive, ..)| primitive == ty).ok_or_else(malformed);
        let by_class = |class: Symbol| WRAPPERS.into_iter().find(|&(.., wrapper)| wrapper == &*class);
        let method = |class, name: &str, signature: String| -> Result<_> {
            Ok(MethodRef {
                class: Symbol::new(class),
                name: Symbol::new(name),
                descriptor: descriptor(&signature)?,
            })
        };
        match (from, to) {
            _ if from == to => Ok(()),
            (Type::Ref(_), Type::Ref(class)) if class == sym!("java/lang/Object") => Ok(()),
            (Type::Ref(_), Type::Ref(class)) => self.unary(Width::Single, |value| Expr::Cast(value, class)),
            (Type::Ref(class), _) => {
                let (primitive, letter, wrapper) = match by_class(class) {
                    Some(known) => known,
                    None => {
                        let (_, letter, wrapper) = by_primitive(to)?;
                        let holder = if matches!(to, Type::Boolean | Type::Char) {
                            wrapper
                        } else {
                            "java/lang/Number"
                        };
                        self.adapt(from, Type::Ref(Symbol::new(holder)))?;
                        (to, letter, holder)
                    }
                };
                self.call(
                    CallKind::Virtual,
                    method(wrapper, &format!("{primitive}Value"), format!("(){letter}"))?,
                )?;
                self.widen(primitive, to)
            }
            (_, Type::Ref(class)) => {
                let (primitive, letter, wrapper) = by_class(class).map_or_else(|| by_primitive(from), Ok)?;
                self.widen(from, primitive)?;
                self.call(CallKind::Static, method(wrapper, "valueOf", format!("({letter})L{wrapper};"))?)
            }
            _ => self.widen(from, to),
        }
    }

    fn widen(&mut self, from: Type, to: Type) -> Result<()> {
        let on_stack = |ty| match ty {
            Type::Long => Numeric::Long,
            Type::Float => Numeric::Float,
            Type::Double => Numeric::Double,
            _ => Numeric::Int,
        };
        if on_stack(from) == on_stack(to) { Ok(()) } else { self.convert(on_stack(from), on_stack(to)) }
    }
}
