//! Servers that the application is written for, and of which neither a framework nor a guideline knows.

use std::collections::BTreeMap;

use jarward_ir::{Expr, Method, Symbol, Type};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Survey, discover};
use crate::description::Names;
use crate::guideline::MethodPattern;
use crate::program::{MethodId, Program};

/// The packages of such servers, each with the methods that serve its requests.
pub(crate) fn undescribed_servers(program: &Program) -> BTreeMap<String, Vec<MethodId>> {
    let entry_points: FxHashSet<_> =
        discover(&Survey::of(program)).iter().map(|entry| entry.method).collect();
    let called: FxHashSet<_> = program.uses.named_methods().map(|method| method.class).collect();
    let called: FxHashSet<_> = called.into_iter().filter(|&class| listed(program, class).is_some()).collect();
    let classes: Vec<_> = program.classes.application().collect();
    let found = classes.into_par_iter().flat_map_iter(|class| {
        let declared = program.classes.class(class);
        let ancestry = program.hierarchy.ancestry(declared.name);
        let marks = declared.annotations.iter().map(|it| it.class).chain(ancestry.order.iter().copied());
        let of_class = marks.into_iter().find_map(|mark| listed(program, mark));
        let methods = program.classes.methods_of(class).filter(|(_, method)| method.body.is_some());
        let (called, entry_points) = (&called, &entry_points);
        methods.filter_map(move |(id, method)| {
            let is_handler = || !entry_points.contains(&id) && !program.uses.may_be_called(id);
            let server = of_class.or_else(|| used_in(program, method, called)).map(str::to_owned);
            Some((server.or_else(|| guessed(program, id).filter(|_| is_handler()))?, id))
        })
    });
    let mut servers = BTreeMap::<_, Vec<_>>::new();
    found
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|(server, method)| servers.entry(server).or_default().push(method));
    servers.retain(|server, _| !has_source(program, server) && !has_handlers(program, server));
    servers
}

fn listed(program: &Program, class: Symbol) -> Option<&str> {
    if class.starts_with("java/") || program.classes.is_application(class) {
        return None;
    }
    let is_used = |starts: &Names| starts.iter().any(|start| class.starts_with(start.as_str()));
    let mut servers = program.frameworks.descriptions.iter().flat_map(|it| &it.undescribed);
    servers.find(|(_, starts)| is_used(starts)).map(|(package, _)| package.as_str())
}

/// `called` has the listed classes that some method of the application calls.
fn used_in<'a>(program: &'a Program, method: &Method, called: &FxHashSet<Symbol>) -> Option<&'a str> {
    let blocks = method.body.iter().filter(|_| !called.is_empty()).flat_map(|body| &body.blocks);
    let calls = blocks.flat_map(|block| &block.stmts).filter_map(|stmt| match &stmt.expr {
        Expr::Call(call) => called.get(&call.method.class).copied(),
        _ => None,
    });
    method.annotations.iter().map(|it| it.class).chain(calls).find_map(|class| listed(program, class))
}

/// The package of a library that marks the method as a route, or that has a type of its class and hands it a request.
fn guessed(program: &Program, id: MethodId) -> Option<String> {
    let (method, owner) = (program.classes.method(id), program.classes.owner(id));
    let roles = &program.frameworks.roles;
    let is_foreign = |class: Symbol| !program.classes.is_application(class) && !class.starts_with("java/");
    let split = |class: Symbol| class.as_str().rsplit_once('/').filter(|_| is_foreign(class));
    let marks = method.annotations.iter().chain(&owner.annotations);
    let route = marks.filter_map(|it| split(it.class)).find(|(_, name)| roles.likely_route.spell(name));
    let request = || {
        let types = || method.descriptor.parameters().iter().copied().chain([method.descriptor.result()]);
        let names = |ends: &[&str]| {
            types()
                .filter_map(|ty| split(ty.class()?))
                .find(|(_, name)| ends.iter().any(|end| name.ends_with(end)))
        };
        let ancestry = program.hierarchy.ancestry(owner.name);
        let mut marks = method.annotations.iter().map(|it| it.class).chain(ancestry.order.iter().copied());
        // One that says yes or no of a request and its response is a client's strategy.
        let answers = || names(&["Response"]).filter(|_| method.descriptor.result() != Type::Boolean);
        let request = names(&Vec::from_iter(roles.likely_exchange.iter().map(Symbol::as_str)))
            .or_else(|| answers().and(names(&["Request"])))?;
        marks
            .any(|mark| is_foreign(mark) && mark.starts_with(request.0) && !mark.contains("/client"))
            .then_some(request)
    };
    route.or_else(request).map(|(package, _)| package.replace('/', "."))
}

/// Whether a description finds handlers by a type or an annotation in or below a package.
fn has_handlers(program: &Program, package: &str) -> bool {
    let (start, handlers) = (package.replace('.', "/") + "/", program.frameworks.handlers());
    let mut names =
        handlers.flat_map(|it| [&it.types, &it.class_annotations, &it.annotations]).flat_map(Names::iter);
    names.any(|name| name.starts_with(&start))
}

/// Whether a guideline takes some method in or below a package to return input.
fn has_source(program: &Program, package: &str) -> bool {
    let start = package.replace('.', "/") + "/";
    let mut sources =
        program.builtins.all_rules().filter(|&(rule, _)| program.builtins.is_library_source(rule));
    sources.any(|(rule, builtin)| {
        program.guidelines[rule.guideline as usize].input.is_some()
            && (builtin.methods.iter())
                .any(|it| matches!(it, MethodPattern::Named { class, .. } if class.starts_with(&start)))
    })
}
