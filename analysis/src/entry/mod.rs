//! Where runs start: entry points that frameworks call or that the user names, and code that nothing calls.

mod main_method;
mod named;
mod servlets;

use std::sync::Arc;

use jarward_ir::{Body, Flags, Symbol, sym};

use crate::db::Unit;
use crate::infer::RootKind;
use crate::options::{AnalysisError, Options};
use crate::program::{MethodId, Program, constructor};

/// Something that calls into the application. What its own classes do is told by mockups.
trait Framework: Sync {
    fn entry_points(&self, program: &Program) -> Vec<EntryPoint>;
}

const FRAMEWORKS: [&dyn Framework; 2] = [&main_method::MainMethod, &servlets::Servlets];

/// A method that is called from outside, with unknown arguments of its parameters' types.
struct EntryPoint {
    method: MethodId,
    /// The class of the receiver, which may only inherit the method.
    class: Symbol,
    /// What to analyse in place of the method's body, such as that body between code that binds its
    /// parameters and code that uses its result. It has the method's parameters, and lines of its class.
    harness: Option<Body>,
}

impl EntryPoint {
    fn new(method: MethodId, class: Symbol) -> Self {
        Self { method, class, harness: None }
    }
}

/// A key of the method table that has no caller.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub(crate) unit: Unit,
    pub(crate) kind: RootKind,
    pub(crate) receiver: Option<Symbol>,
    /// Whether its arguments are input.
    pub(crate) takes_input: bool,
}

impl Root {
    pub(crate) fn new(method: MethodId, kind: RootKind) -> Self {
        Self { unit: Unit::Method(method), kind, receiver: None, takes_input: false }
    }
}

/// The first roots, and the harnesses that they refer to.
pub(crate) fn find(
    program: &Program,
    options: &Options,
) -> Result<(Vec<Root>, Vec<Arc<Body>>), AnalysisError> {
    let mut entry_points = named::entry_points(program, &options.entries)?;
    let is_named = !options.entries.is_empty();
    if !is_named {
        entry_points.extend(FRAMEWORKS.iter().flat_map(|framework| framework.entry_points(program)));
    }
    let (mut roots, mut harnesses) = (Vec::new(), Vec::new());
    for EntryPoint { method, class, harness } in entry_points {
        let unit = harness.map_or(Unit::Method(method), |body| {
            harnesses.push(Arc::new(body));
            Unit::Harness(method, harnesses.len() as u32 - 1)
        });
        roots.push(Root {
            unit,
            kind: RootKind::Entry,
            receiver: Some(class),
            takes_input: is_named && options.library,
        });
        // Something must have built the receiver.
        let members = program.code_class(class).into_iter().flat_map(|class| program.methods_of(class));
        let constructors =
            members.filter(|(_, member)| member.name == constructor() && member.body.is_some());
        let is_needed =
            |&id: &MethodId| !program.method(method).is_static() && (is_named || !program.may_be_called(id));
        roots.extend(
            constructors.map(|(id, _)| id).filter(is_needed).map(|id| Root::new(id, RootKind::Support)),
        );
    }
    if options.library && !is_named {
        let is_public = |&id: &MethodId| {
            let method = program.method(id);
            method.body.is_some()
                && (method.flags & program.owner(id).flags).contains(Flags::PUBLIC)
                && !method.flags.contains(Flags::SYNTHETIC)
        };
        let public = program.application_methods().filter(is_public);
        roots.extend(
            public.map(|method| Root { takes_input: true, ..Root::new(method, RootKind::Unreached) }),
        );
    }
    Ok((roots, harnesses))
}

/// Unreached methods become roots in waves, so that a helper is first given the chance to be called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wave {
    /// Methods that no instruction names.
    Unnamed,
    /// Methods that code outside their class could call.
    Visible,
    Rest,
}

impl Wave {
    pub(crate) const ALL: [Self; 3] = [Self::Unnamed, Self::Visible, Self::Rest];

    pub(crate) fn root(self, program: &Program, id: MethodId) -> Option<Root> {
        let (method, is_lambda) = (program.method(id), program.owner(id).lambda_host.is_some());
        let is_due = match self {
            _ if method.body.is_none() => false,
            Self::Unnamed => !is_lambda && !program.may_be_called(id),
            Self::Visible => is_lambda || !method.flags.intersects(Flags::PRIVATE | Flags::SYNTHETIC),
            Self::Rest => true,
        };
        is_due.then(|| {
            Root::new(
                id,
                if method.name == sym!("<clinit>") { RootKind::Support } else { RootKind::Unreached },
            )
        })
    }
}
