//! What has flow facts of its own, and where runs start.

use std::sync::Arc;

use jarward_ir::{Descriptor, MethodRef, Symbol, sym};
use serde::{Deserialize, Serialize};

use crate::program::{FieldId, MethodId, Program, object};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    Method(MethodId),
    /// A method for those calls that pass it these constants, which decide some of its branches.
    Specialised(MethodId, Constants),
    /// A method as a framework runs it; the index is that of its body among the harnesses.
    Harness(MethodId, u32),
    /// A virtual call with many targets, shared by all its call sites.
    Dispatch(MethodRef),
    /// A library that may call many methods of the object which it is handed, shared by all calls that hand it one.
    /// Its parameters are that object, and what the library makes of all else.
    Callbacks {
        parameter: Symbol,
        /// Whether the type of the parameter is no library's that says which methods those are.
        are_guessed: bool,
    },
    /// A call on an object of a class that has builtin typings which the named method lacks.
    Stub(Symbol, MethodRef),
}

/// Constant arguments, each with its position counted from the receiver.
pub(crate) type Constants = Arc<[(u16, Known)]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Known {
    Null,
    /// An `int`, or anything narrower.
    Int(i32),
    Text(Symbol),
    /// An object that prints as this text, such as a class or a box.
    Printed(Symbol),
    Enum(FieldId),
}

impl Unit {
    pub(crate) fn callbacks(program: &Program, parameter: Symbol) -> Self {
        let are_guessed = parameter == object()
            || program.classes.is_application(parameter)
            || program.hierarchy.ancestry(parameter).is_partial;
        Self::Callbacks { parameter, are_guessed }
    }

    pub(crate) fn method(&self) -> Option<MethodId> {
        match *self {
            Self::Method(method) | Self::Specialised(method, _) | Self::Harness(method, _) => Some(method),
            Self::Dispatch(_) | Self::Callbacks { .. } | Self::Stub(..) => None,
        }
    }

    /// Its method, if that is the application's.
    pub(crate) fn application_method(&self, program: &Program) -> Option<MethodId> {
        self.method().filter(|&method| !program.classes.is_mockup_method(method))
    }

    pub(crate) fn name(&self, program: &Program) -> MethodRef {
        match *self {
            Self::Method(id) | Self::Specialised(id, _) | Self::Harness(id, _) => {
                program.classes.method_ref(id)
            }
            Self::Dispatch(method) | Self::Stub(_, method) => method,
            Self::Callbacks { parameter, .. } => {
                let class =
                    if parameter.starts_with('[') { parameter.to_string() } else { format!("L{parameter};") };
                let typed = Descriptor::parse(&format!("({class}Ljava/lang/Object;)Ljava/lang/Object;"));
                let descriptor = typed.or_else(|| {
                    Descriptor::parse("(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;")
                });
                MethodRef {
                    class: parameter,
                    name: sym!("<callbacks>"),
                    descriptor: descriptor.expect("it is well formed"),
                }
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum RootKind {
    /// An entry point, found or named.
    Entry,
    /// A method that nothing was seen to call.
    Unreached,
    /// A static initialiser, or the constructor of an entry point's class.
    Support,
}

/// A call from outside the program, with unknown arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Root {
    pub(crate) unit: Unit,
    pub(crate) kind: RootKind,
    /// The class of the receiver, which may only inherit the method.
    pub(crate) receiver: Option<Symbol>,
    /// Whether its arguments are input.
    pub(crate) takes_input: bool,
}

impl Root {
    pub(crate) fn new(method: MethodId, kind: RootKind) -> Self {
        Self { unit: Unit::Method(method), kind, receiver: None, takes_input: false }
    }
}
