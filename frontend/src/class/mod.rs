//! Turns the bytes of one class file into a [`Class`] and the classes that stand for its lambdas.

mod annotation;
mod screen;

use std::fmt::Write;
use std::sync::Arc;

use cafebabe::attributes::AttributeData;
use cafebabe::constant_pool::LiteralConstant;
use cafebabe::descriptors::{FieldDescriptor, FieldType};
use cafebabe::{ClassFile, FieldInfo, MethodInfo};
use jarward_ir::{Class, Constant, Descriptor, Field, Flags, Method, Symbol, Type, verify};

use self::annotation::{annotations, parameter_annotations};
use crate::lower::Host;

/// The content of the first attribute of a kind.
macro_rules! attribute {
    ($attributes:expr, $kind:ident) => {
        $attributes.iter().find_map(|attribute| match &attribute.data {
            cafebabe::attributes::AttributeData::$kind(content) => Some(content),
            _ => None,
        })
    };
}
pub(crate) use attribute;

/// Why a class file, or a method in it, could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ClassError(Box<str>);

impl ClassError {
    #[cold]
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self(cause.to_string().into())
    }
}

/// How much of a class is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Declarations,
    Bodies,
}

pub(crate) struct Lowered {
    /// The class, and then its lambdas.
    pub(crate) classes: Vec<Class>,
    /// One for each method that has lost its body.
    pub(crate) failures: Vec<ClassError>,
    pub(crate) major_version: u16,
}

/// Lowers one class file to its class, followed by the classes that stand for its lambdas.
///
/// Unlike [`load`](crate::load), which goes on without a broken method, this fails on the first.
pub fn lower_class(bytes: &[u8]) -> Result<Vec<Class>, ClassError> {
    let Lowered { classes, failures, .. } = lower(bytes.to_vec())?;
    failures.into_iter().next().map_or(Ok(classes), Err)
}

pub(crate) fn lower(mut bytes: Vec<u8>) -> Result<Lowered, ClassError> {
    let file = parse(&mut bytes, Depth::Bodies)?;
    let mut class = declare(&file)?;
    let mut host = Host::new(&file, &class);
    let mut failures = Vec::new();
    for (method, info) in class.methods.iter_mut().zip(&file.methods) {
        if let Err(cause) = define(method, info, &mut host) {
            method.body = None;
            failures.push(ClassError::new(format!("method {}{:?}: {cause}", method.name, method.descriptor)));
        }
    }
    class.source_file = host.source_file;
    let classes = std::iter::once(class).chain(host.lambdas).collect();
    Ok(Lowered { classes, failures, major_version: file.major_version })
}

/// Reads a class without the bodies of its methods.
pub(crate) fn declarations(mut bytes: Vec<u8>) -> Result<Class, ClassError> {
    declare(&parse(&mut bytes, Depth::Declarations)?)
}

fn parse(bytes: &mut Vec<u8>, depth: Depth) -> Result<ClassFile<'_>, ClassError> {
    screen::screen(bytes, depth)?;
    cafebabe::parse_class(bytes).map_err(ClassError::new)
}

fn define(method: &mut Method, info: &MethodInfo<'_>, host: &mut Host<'_>) -> Result<(), ClassError> {
    match attribute!(info.attributes, Code) {
        Some(code) => method.body = Some(Arc::new(host.lower(method, code)?)),
        None if method.flags.intersects(Flags::ABSTRACT | Flags::NATIVE) => {}
        None => return Err(ClassError::new("its code is missing or malformed")),
    }
    verify(method).map_err(ClassError::new)
}

fn declare(file: &ClassFile<'_>) -> Result<Class, ClassError> {
    let mut buffer = String::new();
    Ok(Class {
        name: Symbol::new(&file.this_class),
        flags: flags(file.access_flags.bits(), &file.attributes),
        superclass: file.super_class.as_deref().map(Symbol::new),
        interfaces: file.interfaces.iter().map(|name| Symbol::new(name)).collect(),
        generic_signature: attribute!(file.attributes, Signature).map(|text| Symbol::new(text)),
        source_file: attribute!(file.attributes, SourceFile).map(|path| file_name(path)),
        lambda_host: None,
        annotations: annotations(&file.attributes),
        fields: file.fields.iter().map(declare_field).collect(),
        methods: file
            .methods
            .iter()
            .map(|info| declare_method(info, &mut buffer))
            .collect::<Result<_, _>>()?,
    })
}

fn declare_field(info: &FieldInfo<'_>) -> Field {
    // On a field, these two bits mean volatile and transient.
    let written = flags(info.access_flags.bits(), &info.attributes);
    let mut flags = written - Flags::BRIDGE - Flags::VARARGS;
    flags.set(Flags::VOLATILE, written.contains(Flags::BRIDGE));
    Field {
        name: Symbol::new(&info.name),
        ty: type_of(&info.descriptor),
        flags,
        generic_signature: attribute!(info.attributes, Signature).map(|text| Symbol::new(text)),
        constant: attribute!(info.attributes, ConstantValue)
            .filter(|_| flags.contains(Flags::STATIC))
            .map(constant),
        annotations: annotations(&info.attributes),
    }
}

fn declare_method(info: &MethodInfo<'_>, buffer: &mut String) -> Result<Method, ClassError> {
    buffer.clear();
    write!(buffer, "{}", info.descriptor).map_err(ClassError::new)?;
    let descriptor = descriptor(buffer)?;
    let mut flags = flags(info.access_flags.bits(), &info.attributes);
    // Before version 51, an initialiser is static whatever its flags say.
    if info.name == "<clinit>" {
        flags |= Flags::STATIC;
    }
    let throws = attribute!(info.attributes, Exceptions).into_iter().flatten();
    Ok(Method {
        name: Symbol::new(&info.name),
        descriptor,
        flags,
        generic_signature: attribute!(info.attributes, Signature).map(|text| Symbol::new(text)),
        throws: throws.map(|name| Symbol::new(name)).collect(),
        annotations: annotations(&info.attributes),
        parameter_annotations: parameter_annotations(&info.attributes, descriptor.parameters().len()),
        body: None,
    })
}

fn flags(bits: u16, attributes: &[cafebabe::attributes::AttributeInfo<'_>]) -> Flags {
    let is_synthetic = attributes.iter().any(|attribute| matches!(attribute.data, AttributeData::Synthetic));
    (Flags::from_bits_truncate(bits) - Flags::VOLATILE)
        | if is_synthetic { Flags::SYNTHETIC } else { Flags::empty() }
}

/// Some compilers record a path where the format asks for a bare name.
pub(crate) fn file_name(path: &str) -> Symbol {
    Symbol::new(path.rsplit(['/', '\\']).next().unwrap_or(path))
}

pub(crate) fn descriptor(text: &str) -> Result<Descriptor, ClassError> {
    Descriptor::parse(text).ok_or_else(|| ClassError::new(format!("malformed method descriptor {text:?}")))
}

pub(crate) fn constant(literal: &LiteralConstant<'_>) -> Constant {
    match literal {
        LiteralConstant::Integer(value) => Constant::Int(*value),
        LiteralConstant::Long(value) => Constant::Long(*value),
        LiteralConstant::Float(value) => Constant::Float(value.to_bits()),
        LiteralConstant::Double(value) => Constant::Double(value.to_bits()),
        LiteralConstant::String(text) => Constant::String(Symbol::new(text)),
        LiteralConstant::StringBytes(bytes) => Constant::String(Symbol::new(&String::from_utf8_lossy(bytes))),
    }
}

fn type_of(descriptor: &FieldDescriptor<'_>) -> Type {
    match &descriptor.field_type {
        _ if descriptor.dimensions > 0 => Type::Ref(class_of(descriptor)),
        FieldType::Object(class) => Type::Ref(Symbol::new(class)),
        FieldType::Boolean => Type::Boolean,
        FieldType::Byte => Type::Byte,
        FieldType::Char => Type::Char,
        FieldType::Short => Type::Short,
        FieldType::Integer => Type::Int,
        FieldType::Long => Type::Long,
        FieldType::Float => Type::Float,
        FieldType::Double => Type::Double,
    }
}

/// The internal name of a class or array class.
pub(crate) fn class_of(descriptor: &FieldDescriptor<'_>) -> Symbol {
    match &descriptor.field_type {
        FieldType::Object(class) if descriptor.dimensions == 0 => Symbol::new(class),
        _ => Symbol::new(&descriptor.to_string()),
    }
}
