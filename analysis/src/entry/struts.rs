//! Struts 2: actions, their properties, and the results that redirect.

use std::collections::BTreeMap;

use jarward_ir::{Annotation, AnnotationValue, Expr, Flags, Method, Operand, Symbol, Type};

use super::binding::{self, Binder, Validation};
use super::code::{self, Code};
use super::injection::is_injected;
use super::member::Member;
use super::placeholders::{self, Piece};
use super::property::{self, Value};
use super::signature::Generic;
use super::xml::{self, Element};
use super::{EntryPoint, Mechanism, Survey};
use crate::program::{Program, string};

/// What configuration says of one class.
#[derive(Default)]
struct Action {
    /// `None` where a wildcard lets the client choose.
    methods: Vec<Option<String>>,
    redirects: Vec<Redirect>,
}

struct Redirect {
    result: String,
    location: String,
}

pub(super) struct Struts;

impl Mechanism for Struts {
    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        let mut actions = configured(survey.program);
        for class in
            [survey.concrete(survey.roles().action.iter()), survey.inheriting(&survey.roles().action_method)]
                .concat()
        {
            actions.entry(class).or_default().methods.push(Some("execute".into()));
        }
        actions.into_iter().flat_map(|(class, action)| entry_points(survey, class, action)).collect()
    }

    fn warnings(&self, program: &Program) -> Vec<String> {
        xml::faults(program, "struts", "its actions and results are not checked")
    }
}

fn configured(program: &Program) -> BTreeMap<Symbol, Action> {
    let mut actions = BTreeMap::<_, Action>::new();
    for file in xml::read(program, "struts") {
        for package in file.children("package") {
            for element in package.children("action") {
                let class = Symbol::new(&element.attribute("class").unwrap_or_default().replace('.', "/"));
                if program.classes.is_application(class) {
                    let (action, method) = (actions.entry(class).or_default(), element.attribute("method"));
                    action.methods.push(
                        Some(method.unwrap_or("execute").to_owned()).filter(|name| !name.contains('{')),
                    );
                    let owners = package.children("global-results").chain([element]);
                    action
                        .redirects
                        .extend(owners.flat_map(|owner| owner.children("result")).filter_map(redirect));
                }
            }
        }
    }
    actions
}

fn redirect(result: &Element) -> Option<Redirect> {
    let parameter =
        result.children("param").find(|parameter| parameter.attribute("name") == Some("location"));
    (result.attribute("type") == Some("redirect")).then(|| Redirect {
        result: result.attribute("name").unwrap_or("success").to_owned(),
        location: parameter.unwrap_or(result).text(),
    })
}

/// The redirects among the `@Result`s in these annotations, at any depth.
fn annotated_redirects(survey: &Survey, annotations: &[Annotation]) -> Vec<Redirect> {
    let (mut found, mut pending) = (Vec::new(), Vec::from_iter(annotations));
    while let Some(annotation) = pending.pop() {
        for value in annotation.values("value").iter().chain(annotation.values("results")) {
            if let AnnotationValue::Annotation(inner) = value {
                pending.push(inner);
            }
        }
        if survey.roles().action_result.contains(annotation.class)
            && annotation.names("type").any(|name| &*name == "redirect")
        {
            let location =
                annotation.names("location").next().map(|text| text.to_string()).unwrap_or_default();
            let mut results: Vec<_> = annotation.names("name").map(Symbol::as_str).collect();
            results.extend(results.is_empty().then_some("success"));
            found.extend(
                results.into_iter().map(|name| Redirect { result: name.into(), location: location.clone() }),
            );
        }
    }
    found
}

fn entry_points(survey: &Survey, class: Symbol, mut action: Action) -> Vec<EntryPoint> {
    let (program, members) = (survey.program, Member::all(survey, class));
    action.redirects.extend(annotated_redirects(survey, &survey.class_annotations(class)));
    let mut found = Vec::new();
    for member in members.iter().filter(|member| member.parameters.is_empty()) {
        let Method { name, flags, .. } = program.classes.method(member.id);
        let is_open = flags.contains(Flags::PUBLIC)
            && member.result.erased == Type::Ref(string())
            && !name.starts_with("get")
            && name.as_str() != "toString";
        if action
            .methods
            .iter()
            .any(|method| method.as_ref().map_or(is_open, |method| method == name.as_str()))
            || survey.roles().action_method.are_among(&member.annotations)
            || survey.roles().action_preparation.contains(*name)
        {
            let own = annotated_redirects(survey, &member.annotations);
            found.push(member.entry_point().with(code::harness(program, member.id, |editor| {
                if member.result.erased == Type::Ref(string()) {
                    editor.at_returns(|code, result, _| {
                        action
                            .redirects
                            .iter()
                            .chain(&own)
                            .for_each(|redirect| redirect.follow(code, member, result));
                    });
                }
            })));
        }
    }
    if !found.is_empty() {
        found.extend(bindings(survey, &members));
    }
    found
}

impl Redirect {
    fn follow(&self, code: &mut Code, member: &Member, result: Operand) {
        let action = Value { operand: member.receiver, ty: Type::Ref(member.class).into() };
        let location = self.location.replace("%{", "${");
        let text = |piece| match piece {
            Piece::Text(text) => code.text(text),
            Piece::Expression(expression) => {
                action.clone().along(code, property::path(expression).unwrap_or_default()).text(code)
            }
        };
        let parts: Vec<_> = placeholders::pieces(&location).into_iter().map(text).collect();
        let arguments = [result, code.text(&self.result), code.concat(parts)];
        code.model("Struts.redirect", &arguments);
    }
}

/// The calls by which parameters reach an action: of its setters, and of the getters of beans to fill.
fn bindings(survey: &Survey, members: &[Member]) -> Vec<EntryPoint> {
    let (program, binder) = (survey.program, Binder { survey, source: "Struts.parameter" });
    let needs_mark =
        members.iter().any(|member| survey.roles().action_parameter.are_among(&member.annotations));
    let is_data = |ty: &Generic| {
        ty.class()
            .is_none_or(|class| !survey.roles().action_context.enclose(class) && !is_injected(survey, class))
    };
    let input =
        |code: &mut Code, ty: &Generic| is_data(ty).then(|| binder.bind(code, ty, Validation::default()))?;
    let fill = |code: &mut Code, bean, class| {
        for (field, declared) in binding::fields(program, class) {
            if let Some(value) = input(code, &Generic::of_field(declared)) {
                code.perform(Expr::StoreField { object: Some(bean), field: Box::new(field), value });
            }
        }
    };
    let binding = |member: &Member| {
        let Method { name, flags, .. } = program.classes.method(member.id);
        let is_marked =
            survey.roles().action_parameter.are_among(&member.annotations) || name.as_str() == "getModel";
        if !flags.contains(Flags::PUBLIC)
            || needs_mark && !is_marked
            || survey.roles().action_aware.contains(*name)
        {
            return None;
        }
        let harness = match &member.parameters[..] {
            [parameter] if name.starts_with("set") => code::harness(program, member.id, |editor| {
                editor.at_start(|code| {
                    if let Some(value) = input(code, &parameter.ty) {
                        code.assign(parameter.value, value);
                    }
                });
            }),
            [] if name.starts_with("get") && is_data(&member.result) => {
                let class = member.result.class().filter(|&class| program.classes.is_application(class))?;
                code::harness(program, member.id, |editor| {
                    editor.at_returns(|code, bean, _| fill(code, bean, class));
                })
            }
            _ => return None,
        };
        Some(member.entry_point().with(harness).supporting())
    };
    members.iter().filter_map(binding).collect()
}
