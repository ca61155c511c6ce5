//! Where runs start: entry points that frameworks call or that the user names, and code that nothing calls.
//!
//! Each [`Mechanism`] is something that frameworks do. Which of their classes and annotations take part is said
//! by their descriptions, and what they do with a value by the mockups that harnesses call.

mod announcement;
mod arguments;
mod beans;
mod binding;
mod code;
mod file_entities;
mod filters;
mod handlers;
mod injection;
mod member;
mod mybatis;
mod named;
mod pages;
mod placeholders;
mod property;
mod proxy;
mod repositories;
mod response;
mod routes;
mod selection;
mod signature;
mod struts;
mod survey;
mod undescribed;
mod validators;
mod views;
mod xml;

use std::collections::BTreeMap;
use std::sync::Arc;

use jarward_frontend::ClassPath;
use jarward_ir::{Body, Class, Expr, Flags, MethodRef, Symbol, sym};
use rustc_hash::FxHashSet;

use self::survey::Survey;
pub(crate) use self::undescribed::undescribed_servers;
use crate::description::Frameworks;
use crate::guideline::Guideline;
use crate::options::{AnalysisError, Options};
use crate::program::{MethodId, Program, Unread, constructor};
use crate::unit::{Root, RootKind, Unit};

/// A way in which frameworks call into the application, or add to it.
trait Mechanism: Sync {
    /// Writes the code that the framework generates at run time. The other methods see the result.
    fn generate(&self, _: &Survey, _: &mut Generated) {}

    /// What the framework calls to build the application's objects, whichever entry points are used.
    fn set_up(&self, _: &Survey) -> Vec<EntryPoint> {
        Vec::new()
    }

    fn entry_points(&self, _: &Survey) -> Vec<EntryPoint> {
        Vec::new()
    }

    /// What the framework would run but the analysis cannot read.
    fn warnings(&self, _: &Program) -> Vec<String> {
        Vec::new()
    }
}

const MECHANISMS: [&dyn Mechanism; 8] = [
    &handlers::Handlers,
    &pages::Pages,
    &struts::Struts,
    &injection::Injection,
    &beans::Beans,
    &mybatis::MyBatis,
    &repositories::Repositories,
    &views::Views,
];

/// A method that is called from outside, with unknown arguments of its parameters' types.
struct EntryPoint {
    method: MethodId,
    /// The class of the receiver, which may only inherit the method.
    class: Symbol,
    /// What to analyse in place of the method's body, such as that body between code that binds its
    /// parameters and code that uses its result. It has the method's parameters, and lines of its class.
    harness: Option<Body>,
    kind: RootKind,
}

impl EntryPoint {
    fn new(method: MethodId, class: Symbol) -> Self {
        Self { method, class, harness: None, kind: RootKind::Entry }
    }

    fn with(self, harness: Body) -> Self {
        Self { harness: Some(harness), ..self }
    }

    /// The same call, analysed for the values that it stores and not as a run of its own.
    fn supporting(self) -> Self {
        Self { kind: RootKind::Support, ..self }
    }
}

/// New classes, and changed copies of the application's. Members are only ever added at the end.
#[derive(Default)]
struct Generated {
    classes: BTreeMap<Symbol, Class>,
    /// The parts of templates for which no code could be written.
    unread: Vec<Unread>,
}

impl Generated {
    fn add(&mut self, class: Class) {
        self.classes.insert(class.name, class);
    }

    fn edit(&mut self, class: &Class) -> &mut Class {
        self.classes.entry(class.name).or_insert_with(|| class.clone())
    }

    fn body(&mut self, program: &Program, method: MethodId) -> Option<&mut Body> {
        let (_, position) = program.classes.locate(method);
        self.edit(program.classes.owner(method)).methods[position].body.as_mut().map(Arc::make_mut)
    }

    /// Edits each body that calls a wanted method.
    fn edit_callers(
        &mut self,
        program: &Program,
        is_wanted: impl Fn(MethodRef) -> bool,
        mut edit: impl FnMut(&mut Body),
    ) {
        for method in program.classes.application_methods() {
            let blocks = program.classes.method(method).body.iter().flat_map(|body| &body.blocks);
            let mut statements = blocks.flat_map(|block| &block.stmts);
            if statements
                .any(|statement| matches!(&statement.expr, Expr::Call(call) if is_wanted(call.method)))
            {
                self.body(program, method).into_iter().for_each(&mut edit);
            }
        }
    }
}

/// The program as it runs: the classes, with the code that frameworks generate for them.
pub(crate) fn deploy(
    classes: Arc<ClassPath>,
    mockups: Vec<Arc<Class>>,
    guidelines: Arc<[Guideline]>,
    frameworks: Arc<Frameworks>,
) -> Program {
    let compiled = Program::new(classes.clone(), mockups.clone(), guidelines.clone(), frameworks.clone());
    let (survey, mut generated) = (Survey::of(&compiled), Generated::default());
    MECHANISMS.iter().for_each(|mechanism| mechanism.generate(&survey, &mut generated));
    if announcement::is_wanted(&compiled) {
        announcement::generate(&survey, &discover(&survey), &mut generated);
    }
    drop(survey);
    let mut program = match generated.classes.is_empty() {
        true => compiled,
        false => {
            let classes = Arc::new(classes.with_classes(generated.classes.into_values()));
            Program::new(classes, mockups, guidelines, frameworks)
        }
    };
    program.unread = generated.unread;
    program
}

fn discover(survey: &Survey) -> Vec<EntryPoint> {
    MECHANISMS.iter().flat_map(|mechanism| mechanism.entry_points(survey)).collect()
}

pub(crate) fn warnings(program: &Program) -> Vec<String> {
    MECHANISMS.iter().flat_map(|mechanism| mechanism.warnings(program)).collect()
}

/// The first roots, and the harnesses that they refer to.
pub(crate) fn find(
    program: &Program,
    options: &Options,
) -> Result<(Vec<Root>, Vec<Arc<Body>>), AnalysisError> {
    let survey = Survey::of(program);
    let is_named = !options.entries.is_empty();
    let mut entry_points =
        if is_named { named::entry_points(program, &options.entries)? } else { discover(&survey) };
    entry_points.iter_mut().for_each(|entry| announcement::announce(program, entry));
    entry_points.extend(MECHANISMS.iter().flat_map(|mechanism| mechanism.set_up(&survey)));
    let called: FxHashSet<_> = entry_points.iter().map(|entry| entry.method).collect();
    let (mut roots, mut harnesses) = (Vec::new(), Vec::new());
    for EntryPoint { method, class, harness, kind } in entry_points {
        let unit = harness.map_or(Unit::Method(method), |body| {
            harnesses.push(Arc::new(body));
            Unit::Harness(method, harnesses.len() as u32 - 1)
        });
        roots.push(Root {
            unit,
            kind,
            receiver: Some(class),
            takes_input: is_named && options.library && kind == RootKind::Entry,
        });
        // Something must have built the receiver.
        let members =
            program.classes.code_class(class).into_iter().flat_map(|class| program.classes.methods_of(class));
        let constructors =
            members.filter(|(_, member)| member.name == constructor() && member.body.is_some());
        let is_needed = |id: &MethodId| {
            !program.classes.method(method).is_static()
                && !called.contains(id)
                && (is_named || !program.uses.may_be_called(*id))
        };
        roots.extend(
            constructors.map(|(id, _)| id).filter(is_needed).map(|id| Root::new(id, RootKind::Support)),
        );
    }
    if options.library && !is_named {
        let is_public = |&id: &MethodId| {
            let method = program.classes.method(id);
            method.body.is_some()
                && (method.flags & program.classes.owner(id).flags).contains(Flags::PUBLIC)
                && !method.flags.contains(Flags::SYNTHETIC)
        };
        let public = program.classes.application_methods().filter(is_public);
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
        let (method, is_lambda) =
            (program.classes.method(id), program.classes.owner(id).lambda_host.is_some());
        let is_due = match self {
            _ if method.body.is_none() => false,
            Self::Unnamed => !is_lambda && !program.uses.may_be_called(id),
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
