//! JAX-RS: resource methods, filters and exception mappers.

use jarward_ir::{Annotation, Expr, Operand, Symbol};

use super::binding::{self, Binder, VALID, Validation};
use super::code::{self, Code};
use super::file_entities::{self, FILES};
use super::member::Member;
use super::names::Names;
use super::property::decapitalise;
use super::response::{self, Responder};
use super::signature::Generic;
use super::survey::Callbacks;
use super::{EntryPoint, Framework, Generated, Survey, readers, routes};
use crate::program::constructor;
use crate::regex::{Exclusion, Outcome};

static RESOURCES: Names =
    Names::new(&["{javax,jakarta}.ws.rs.{Path, HttpMethod, GET, POST, PUT, PATCH, DELETE, HEAD, OPTIONS}"]);
/// A method that has only a path gives the resource which answers, and no response.
static VERBS: Names =
    Names::new(&["{javax,jakarta}.ws.rs.{HttpMethod, GET, POST, PUT, PATCH, DELETE, HEAD, OPTIONS}"]);
static PRODUCES: Names = Names::new(&["{javax,jakarta}.ws.rs.Produces"]);
static ENTITIES: Names = Names::new(&["{javax,jakarta}.ws.rs.core.Response"]);
/// The annotations that bind a parameter or a field. Each has a mockup method of its name.
static PARTS: Names =
    Names::new(&["{javax,jakarta}.ws.rs.{Query, Path, Header, Cookie, Form, Matrix, Bean}Param"]);
/// Annotations of parameters that do not come from the request.
static SUPPLIED: Names =
    Names::new(&["{javax,jakarta}.ws.rs.{core.Context, container.Suspended}", "io.dropwizard.auth.Auth"]);
/// Some implementations supply these without `@Context`.
static CONTEXT: Names = Names::new(&[
    "{javax,jakarta}.{servlet, ws.rs.core.{UriInfo, HttpHeaders, SecurityContext, Request}}",
    "kotlin.coroutines",
]);

static FILTERS: Callbacks = Callbacks {
    types: Names::new(&["{javax,jakarta}.ws.rs.container.Container{Request, Response}Filter"]),
    methods: &["filter"],
};
static MAPPERS: Callbacks =
    Callbacks { types: Names::new(&["{javax,jakarta}.ws.rs.ext.ExceptionMapper"]), methods: &["toResponse"] };

static READERS: Callbacks =
    Callbacks { types: Names::new(&["{javax,jakarta}.ws.rs.ext.MessageBodyReader"]), methods: &["readFrom"] };

pub(super) struct JaxRs;

impl Framework for JaxRs {
    fn generate(&self, survey: &Survey, generated: &mut Generated) {
        file_entities::generate(survey.program, generated);
    }

    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        let (program, mappers) = (survey.program, survey.callbacks(&MAPPERS));
        let mut found = survey.callbacks(&FILTERS);
        found.extend(readers::entry_points(survey, &READERS, "JaxRs.requestBody"));
        for class in survey.inheriting(&RESOURCES) {
            let annotations = survey.class_annotations(class);
            for member in Member::all(survey, class) {
                if RESOURCES.are_among(&member.annotations) {
                    found.push(resource_method(survey, &member, &annotations));
                    if !mappers.is_empty() {
                        found.push(response::catcher(program, &member, |code| bind(survey, code, &member)));
                    }
                } else if PARTS.are_among(&member.annotations) {
                    found.push(initialiser(survey, &member));
                }
            }
            let methods = program
                .classes
                .application_class(class)
                .into_iter()
                .flat_map(|class| program.classes.methods_of(class));
            for (id, _) in methods.filter(|(_, method)| method.name == constructor() && method.body.is_some())
            {
                let member = Member::new(survey, class, id);
                if member.parameters.iter().any(|parameter| PARTS.are_among(&parameter.annotations)) {
                    found.push(initialiser(survey, &member));
                }
            }
        }
        found.extend(
            mappers.iter().map(|entry| mapper(survey, &Member::new(survey, entry.class, entry.method))),
        );
        found
    }
}

fn responder(produces: Vec<Symbol>) -> Responder {
    Responder { entities: &ENTITIES, body: "JaxRs.responseBody", view: None, produces }
}

fn resource_method(survey: &Survey, member: &Member, on_class: &[Annotation]) -> EntryPoint {
    let produces = PRODUCES.find(&member.annotations).or_else(|| PRODUCES.find(on_class));
    let lists = produces.into_iter().flat_map(|produces| produces.names("value"));
    let responder = responder(
        lists.flat_map(|list| list.as_str().split(',')).map(|name| Symbol::new(name.trim())).collect(),
    );
    member.entry_point().with(code::harness(survey.program, member.id, |editor| {
        editor.at_returns(|code, value| {
            if !VERBS.are_among(&member.annotations) {
                return;
            }
            if FILES.covers(code.program, member.result.erased) {
                code.model("JaxRs.responseFile", &[value]);
            }
            responder.respond(code, value, &member.result);
        });
        editor.at_start(|code| bind(survey, code, member));
    }))
}

/// A constructor or a setter that takes parts of the request.
fn initialiser(survey: &Survey, member: &Member) -> EntryPoint {
    let bind_parameters = |code: &mut Code| {
        for parameter in &member.parameters {
            let annotations = [&parameter.annotations[..], &member.annotations].concat();
            if let Some(value) = part(survey, code, &parameter.ty, &annotations, None) {
                code.assign(parameter.value, value);
            }
        }
    };
    let harness = code::harness(survey.program, member.id, |editor| editor.at_start(bind_parameters));
    member.entry_point().with(harness).supporting()
}

fn mapper(survey: &Survey, member: &Member) -> EntryPoint {
    member.entry_point().with(code::harness(survey.program, member.id, |editor| {
        editor.at_returns(|code, value| responder(Vec::new()).respond(code, value, &member.result));
        for parameter in &member.parameters {
            editor.at_start(|code| {
                response::bind_failure(code, parameter.value, parameter.ty.class().as_slice());
            });
        }
    }))
}

/// Binds the fields of the resource and the parameters of one of its methods.
fn bind(survey: &Survey, code: &mut Code, member: &Member) {
    for (field, declared) in binding::fields(survey.program, member.class) {
        if let Some(value) =
            part(survey, code, &Generic::of_field(declared), &survey.expand(&declared.annotations), None)
        {
            code.perform(Expr::StoreField { object: Some(member.receiver), field: Box::new(field), value });
        }
    }
    for parameter in &member.parameters {
        let annotations = &parameter.annotations;
        let is_entity = !PARTS.are_among(annotations)
            && !SUPPLIED.are_among(annotations)
            && !parameter.ty.class().is_some_and(|class| CONTEXT.enclose(class));
        let value = if is_entity {
            Binder { survey, source: "JaxRs.requestBody" }.bind(code, &parameter.ty, validation(annotations))
        } else {
            part(survey, code, &parameter.ty, annotations, routed(survey, member, annotations))
        };
        if let Some(value) = value {
            code.assign(parameter.value, value);
        }
    }
}

/// The part of the request that the annotations name.
fn part(
    survey: &Survey,
    code: &mut Code,
    ty: &Generic,
    annotations: &[Annotation],
    routed: Option<Symbol>,
) -> Option<Operand> {
    let source = format!("JaxRs.{}", decapitalise(PARTS.find(annotations)?.class.rsplit('/').next()?));
    Binder { survey, source: &source }.bind(code, ty, Validation { routed, ..validation(annotations) })
}

/// What a `@PathParam` must match. It is matched before it is decoded, so an escape could stand for anything.
fn routed(survey: &Survey, member: &Member, annotations: &[Annotation]) -> Option<Symbol> {
    let name =
        PARTS.find(annotations).filter(|it| it.class.ends_with("/PathParam"))?.names("value").next()?;
    let regex =
        routes::pattern(&RESOURCES, [&member.annotations, &survey.class_annotations(member.class)], &name)?;
    Exclusion::new(&regex, Outcome::Matches(true), "").covers("%").then_some(regex)
}

/// JAX-RS always validates.
fn validation(constraints: &[Annotation]) -> Validation<'_> {
    Validation { constraints, is_deep: VALID.are_among(constraints), routed: None }
}
