//! Finds the methods that the `[[handler]]` entries of a description mean.

use jarward_ir::{Annotation, Flags, Method, Symbol, sym};
use rustc_hash::FxHashSet;

use super::member::Member;
use super::{Survey, xml};
use crate::description::{Description, Handler, Names};
use crate::program::{MethodId, constructor};

/// A method that a framework calls.
pub(super) struct Selected<'a> {
    pub(super) description: &'a Description,
    pub(super) handler: &'a Handler,
    pub(super) member: Member,
    /// The annotations of its class.
    pub(super) on_class: Vec<Annotation>,
}

pub(super) fn select<'a>(survey: &Survey, description: &'a Description) -> Vec<Selected<'a>> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for handler in description.handler.iter().map(toml::Spanned::get_ref) {
        for class in classes(survey, handler) {
            for member in members(survey, handler, class).filter(|it| seen.insert((class, it.id))) {
                found.push(Selected {
                    description,
                    handler,
                    member,
                    on_class: survey.class_annotations(class),
                });
            }
        }
    }
    found
}

fn classes(survey: &Survey, handler: &Handler) -> Vec<Symbol> {
    let Handler { types, class_annotations, class_uses, annotations, parameter_annotations, .. } = handler;
    let mut roots: Vec<_> = types.iter().chain(survey.inheriting(class_uses)).collect();
    let is_marked = |&class: &Symbol| class_annotations.are_among(&survey.class_annotations(class));
    roots.extend(survey.inheriting(class_annotations).into_iter().filter(is_marked));
    for file in handler.xml_roots.iter().flat_map(|root| xml::read(survey.program, root)) {
        let named = file.descendants().filter(|element| handler.xml_elements.contains(&element.name));
        let named = named.map(|element| Symbol::new(&element.text().replace('.', "/")));
        roots.extend(named.filter(|&class| survey.program.classes.is_application(class)));
    }
    if [types, class_annotations, class_uses].iter().all(|it| it.is_empty()) && handler.xml_roots.0.is_empty()
    {
        return match [annotations, parameter_annotations].into_iter().find(|it| !it.is_empty()) {
            Some(marks) => survey.inheriting(marks),
            None => survey.declaring(&handler.methods),
        };
    }
    survey.concrete(roots)
}

fn members<'a>(survey: &'a Survey, handler: &'a Handler, class: Symbol) -> impl Iterator<Item = Member> {
    let program = survey.program;
    let mut methods = survey.written(class, |method| {
        (handler.is_static || !method.is_static()) && has_signature(handler, &handler.methods, method)
    });
    if handler.methods.contains(sym!("new")) {
        let own = program
            .classes
            .application_class(class)
            .into_iter()
            .flat_map(|it| program.classes.methods_of(it));
        methods.extend(own.filter(|(_, it)| it.name == constructor() && it.body.is_some()).map(|(id, _)| id));
    }
    let is_replacing = |method: &Method| has_signature(handler, &handler.unless_methods, method);
    if !handler.unless_methods.is_empty() && !survey.methods(class, is_replacing).is_empty() {
        methods.clear();
    }
    methods.retain(|&id| !handler.uncalled || !program.uses.may_be_called(id));
    methods
        .into_iter()
        .map(move |id| Member::new(survey, class, id))
        .filter(|it| is_marked(survey, handler, it))
}

fn has_signature(handler: &Handler, names: &Names, method: &Method) -> bool {
    let classes = || method.descriptor.parameters().iter().map(|ty| ty.class());
    let is_any = names.contains(sym!("*")) && method.flags.contains(Flags::PUBLIC);
    (names.is_empty() || is_any || names.contains(method.name))
        && (handler.takes_only.is_empty()
            || classes().all(|it| it.is_some_and(|it| handler.takes_only.enclose(it))))
        && (handler.takes.is_empty() || classes().flatten().any(|class| handler.takes.contains(class)))
}

fn is_marked(survey: &Survey, handler: &Handler, member: &Member) -> bool {
    let Handler { annotations, parameter_annotations, known_interfaces, .. } = handler;
    let may_inherit = |known| member.annotations.is_empty() && may_inherit_mark(survey, member.id, known);
    (annotations.is_empty()
        || annotations.are_among(&member.annotations)
        || known_interfaces.as_ref().is_some_and(may_inherit))
        && (parameter_annotations.is_empty()
            || member.parameters.iter().any(|it| parameter_annotations.are_among(&it.annotations)))
}

/// Whether the method's annotation may be on an interface that is not on the class path.
fn may_inherit_mark(survey: &Survey, method: MethodId, known: &Names) -> bool {
    let program = survey.program;
    let is_missing = |&name: &Symbol| program.classes.declaration(name).is_none() && !known.enclose(name);
    program.classes.method(method).flags & (Flags::PUBLIC | Flags::STATIC) == Flags::PUBLIC
        && program.classes.owner(method).interfaces.iter().any(is_missing)
        && !program.uses.may_be_called(method)
}
