//! The methods of the application's classes that a data binder or a bean copier runs.

use jarward_ir::{Class, Expr, Field, Flags, Method, Symbol, Type};

use super::reflection::methods_named;
use super::region::{Region, RegionTable};
use crate::program::{MethodId, Program, constructor, object, string};

fn expressions(method: &Method) -> impl Iterator<Item = &Expr> {
    let blocks = method.body.iter().flat_map(|body| &body.blocks);
    blocks.flat_map(|block| &block.stmts).map(|statement| &statement.expr)
}

/// Whether it touches only instance fields that are `wanted`, and calls only into classes that are `quiet`.
fn keeps_to(method: &Method, wanted: impl Fn(Symbol) -> bool, quiet: impl Fn(Symbol) -> bool) -> bool {
    expressions(method).all(|expr| match expr {
        Expr::LoadField { object, field } | Expr::StoreField { object, field, .. } => {
            object.is_some() && wanted(field.name)
        }
        Expr::Call(call) => quiet(call.method.class),
        _ => true,
    })
}

fn is_core(class: Symbol) -> bool {
    class == string() || class == object() || &*class == "java/lang/Record"
}

/// The name of the property, as the accessor spells it.
fn property<'a>(method: &'a Method, prefix: &str, parameters: usize) -> Option<&'a str> {
    let is_accessor = method.flags.contains(Flags::PUBLIC)
        && !method.is_static()
        && method.body.is_some()
        && method.descriptor.parameters().len() == parameters;
    method.name.as_str().strip_prefix(prefix).filter(|rest| is_accessor && !rest.is_empty())
}

fn written(program: &Program, region: Region, wanted: impl Fn(&Method) -> bool) -> Vec<MethodId> {
    let mut methods = methods_named(program, region, wanted);
    methods.retain(|&method| !program.classes.is_mockup_method(method));
    methods
}

/// The setters that do more than to fill the field of their name.
pub(super) fn active_setters(program: &Program, region: Region) -> Vec<MethodId> {
    written(program, region, |method| {
        property(method, "set", 1)
            .is_some_and(|name| !keeps_to(method, |field| field.eq_ignore_ascii_case(name), is_core))
    })
}

/// The properties whose getters read more than the field of their name.
pub(super) fn computed_properties(program: &Program, region: Region) -> Vec<&str> {
    let is_library = |class| !program.classes.is_application(class);
    let getters = written(program, region, |method| {
        property(method, "get", 0)
            .is_some_and(|name| !keeps_to(method, |field| field.eq_ignore_ascii_case(name), is_library))
    });
    getters.into_iter().filter_map(|getter| property(program.classes.method(getter), "get", 0)).collect()
}

/// What builds an object of the class from text; nothing if all of it only fills the object's own fields.
pub(super) fn builders(program: &Program, region: Region) -> Vec<MethodId> {
    let Some(class) = program.classes.application_class(region.class) else { return Vec::new() };
    let declared = || program.classes.methods_of(class).filter(|(_, method)| method.body.is_some());
    let constructors = || declared().filter(|(_, method)| method.name == constructor());
    // Binders prefer a constructor that is marked for them, or that takes nothing or one text.
    let takes_text = |method: &Method| method.descriptor.parameters() == [Type::Ref(string())];
    let has_default = constructors().any(|(_, method)| method.descriptor.parameters().is_empty());
    let is_chosen = |method: &Method| {
        !has_default
            || method.descriptor.parameters().is_empty()
            || takes_text(method)
            || !method.annotations.is_empty()
    };
    let is_factory = |method: &Method| {
        method.is_static()
            && method.descriptor.result() == Type::Ref(region.class)
            && (takes_text(method) || !method.annotations.is_empty())
    };
    let creators =
        constructors().filter(|(_, it)| is_chosen(it)).chain(declared().filter(|(_, it)| is_factory(it)));
    let acts =
        |method: &Method| !method.descriptor.parameters().is_empty() && !keeps_to(method, |_| true, is_core);
    let mut all: Vec<_> = creators.map(|(id, _)| id).collect();
    let setters = written(program, region, |method| property(method, "set", 1).is_some());
    if !all.iter().chain(&setters).any(|&id| acts(program.classes.method(id))) {
        return Vec::new();
    }
    all.extend(setters);
    all
}

/// The application class, and the data classes that its fields hold at any depth.
pub(super) fn with_parts(program: &Program, regions: &RegionTable, class: Symbol) -> Vec<Symbol> {
    let (mut found, mut visited) = (vec![class], 0);
    while let Some(&class) = found.get(visited) {
        visited += 1;
        let ancestry = program.hierarchy.ancestry(class);
        let owners = ancestry.order.iter().filter_map(|&name| program.classes.application_class(name));
        for part in owners.flat_map(|owner| held_by(program.classes.class(owner))) {
            if regions.any(part).is_some_and(|any| regions.is_data(any)) && !found.contains(&part) {
                found.push(part);
            }
        }
    }
    found
}

/// The classes in the types of the instance fields, type arguments included.
fn held_by(class: &Class) -> impl Iterator<Item = Symbol> {
    let named = |field: &Field| {
        let spelled = field.generic_signature.or(field.ty.class()).map_or("", Symbol::as_str);
        let is_bare = !spelled.ends_with(';');
        spelled.split(['<', '>', ';']).filter_map(move |part| match is_bare {
            true => Some(part),
            false => part.trim_start_matches(['[', '+', '-', '*']).strip_prefix('L'),
        })
    };
    class.fields.iter().filter(|field| !field.flags.contains(Flags::STATIC)).flat_map(named).map(Symbol::new)
}
