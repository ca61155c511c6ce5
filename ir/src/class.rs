//! Classes and their members, as declared.

use std::sync::Arc;

use crate::{Body, Constant, Descriptor, Symbol, Type};

bitflags::bitflags! {
    /// Access flags, with the bit values of the class file format.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Flags: u16 {
        const PUBLIC = 0x0001;
        const PRIVATE = 0x0002;
        const PROTECTED = 0x0004;
        const STATIC = 0x0008;
        const FINAL = 0x0010;
        /// On methods only.
        const BRIDGE = 0x0040;
        /// On methods only.
        const VARARGS = 0x0080;
        const NATIVE = 0x0100;
        const INTERFACE = 0x0200;
        const ABSTRACT = 0x0400;
        const SYNTHETIC = 0x1000;
        const ANNOTATION = 0x2000;
        const ENUM = 0x4000;
        /// On fields only. The class file has it in the bit of `BRIDGE`.
        const VOLATILE = 0x8000;
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    pub name: Symbol,
    pub flags: Flags,
    pub superclass: Option<Symbol>,
    pub interfaces: Box<[Symbol]>,
    pub generic_signature: Option<Symbol>,
    /// The bare file name, such as `Shop.java`.
    pub source_file: Option<Symbol>,
    /// For the class that stands for a lambda or method reference: the class and method that create it.
    pub lambda_host: Option<(Symbol, Symbol)>,
    pub annotations: Box<[Annotation]>,
    pub fields: Box<[Field]>,
    pub methods: Box<[Method]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: Symbol,
    pub ty: Type,
    pub flags: Flags,
    pub generic_signature: Option<Symbol>,
    /// The `ConstantValue` attribute of a static field.
    pub constant: Option<Constant>,
    pub annotations: Box<[Annotation]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Method {
    pub name: Symbol,
    pub descriptor: Descriptor,
    pub flags: Flags,
    pub generic_signature: Option<Symbol>,
    pub throws: Box<[Symbol]>,
    pub annotations: Box<[Annotation]>,
    /// Empty, or one list for each parameter of the descriptor.
    pub parameter_annotations: Box<[Box<[Annotation]>]>,
    /// `None` for abstract and native methods, and in classes that are read for their hierarchy.
    pub body: Option<Arc<Body>>,
}

/// A visible or an invisible annotation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Annotation {
    pub class: Symbol,
    pub elements: Box<[(Symbol, AnnotationValue)]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnnotationValue {
    Constant(Constant),
    Enum { class: Symbol, name: Symbol },
    Annotation(Annotation),
    Array(Box<[AnnotationValue]>),
}

impl Class {
    /// The method that this very class declares.
    pub fn method(&self, name: Symbol, descriptor: Descriptor) -> Option<&Method> {
        self.methods.iter().find(|method| method.name == name && method.descriptor == descriptor)
    }
}

impl Method {
    pub fn is_static(&self) -> bool {
        self.flags.contains(Flags::STATIC)
    }
}

impl Annotation {
    /// The values of an element: none if it is absent, all of them if it is an array.
    pub fn values(&self, element: &str) -> &[AnnotationValue] {
        match self.elements.iter().find(|(name, _)| name.as_str() == element) {
            Some((_, AnnotationValue::Array(values))) => values,
            Some((_, value)) => std::slice::from_ref(value),
            None => &[],
        }
    }

    /// The strings, class names and enum constant names among the values of an element.
    pub fn names(&self, element: &str) -> impl Iterator<Item = Symbol> + use<'_> {
        self.values(element).iter().filter_map(|value| match *value {
            AnnotationValue::Constant(Constant::String(name) | Constant::Class(name))
            | AnnotationValue::Enum { name, .. } => Some(name),
            _ => None,
        })
    }
}
