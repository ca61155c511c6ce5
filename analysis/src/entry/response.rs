//! What becomes of the value that a handler returns, and of the exception that it throws.

use jarward_ir::{Annotation, Expr, Handler, Operand, Stmt, Symbol, Terminator, Type};

use super::arguments::expose;
use super::code::{self, Code};
use super::member::Member;
use super::selection::Selected;
use super::signature::Generic;
use super::{EntryPoint, Survey};
use crate::description::{Model, Results};
use crate::program::{Program, object, string};

/// How a framework answers with the results of one handler.
pub(super) struct Responder<'a> {
    survey: &'a Survey<'a>,
    results: &'a Results,
    member: &'a Member,
    /// What takes text, if that names a view.
    view: Option<&'a Model>,
    /// The content types that the handler declares.
    produces: Vec<&'a str>,
    pub(super) shares_model: bool,
}

impl<'a> Responder<'a> {
    pub(super) fn new(survey: &'a Survey, selected: &'a Selected) -> Option<Self> {
        let Selected { description, handler, member, on_class } = selected;
        let results = description.results.get(handler.results.as_ref()?.get_ref())?;
        let is_body = [&member.annotations, on_class].iter().any(|it| results.body_annotations.are_among(it));
        let types = |mark: &Annotation| {
            let is_own = results.produces.contains(mark.class);
            let declares = is_own || results.produces_in.are_among(&survey.expand([mark]));
            let lists = mark.names(if is_own { "value" } else { "produces" }).filter(|_| declares);
            lists.flat_map(|list| list.as_str().split(',')).map(str::trim).collect::<Vec<_>>()
        };
        let declared =
            |annotations: &[Annotation]| annotations.iter().map(types).find(|types| !types.is_empty());
        let produces = declared(&member.annotations)
            .or_else(|| declared(on_class).filter(|_| !results.method_only))
            .unwrap_or_else(|| Vec::from_iter(results.default_type.as_deref()));
        let shares_model = results.shares_model.are_among(on_class);
        Some(Self {
            shares_model,
            survey,
            results,
            member,
            view: results.view.as_ref().filter(|_| !is_body),
            produces,
        })
    }

    pub(super) fn has_view(&self) -> bool {
        self.view.is_some()
    }

    /// A handler that names no view may get any.
    pub(super) fn begin(&self, code: &mut Code, model: Operand) {
        let (program, Self { results, member, .. }) = (code.program, self);
        let wrappers = program.frameworks.all(|it| &it.wrapper).map(|it| &it.types);
        let mut telling =
            wrappers.chain([&results.view_holders, &results.entities, &program.frameworks.roles.verbatim]);
        let tells = member.result.class() == Some(object())
            || telling.any(|it| program.is_below(member.result.erased, it));
        if self.has_view() && !tells {
            let name = code.unknown(Type::Ref(string()));
            self.show(code, name, model);
        }
    }

    /// `before` are the statements that lead up to the return.
    pub(super) fn respond(&self, code: &mut Code, value: Operand, before: &[Stmt], model: Operand) {
        let (program, Self { results, member, .. }) = (code.program, self);
        if !results.expose.is_empty() {
            let shared = code.model("Views.sharedModel", &[]);
            return expose(
                code,
                shared,
                results.expose.find(&member.annotations),
                member.result.erased,
                value,
            );
        }
        // A bean that is no body goes into the model.
        if self.has_view() && member.result.class().is_some_and(|it| program.classes.is_application(it)) {
            expose(code, model, None, member.result.erased, value);
        }
        let is_file = program.is_below(member.result.erased, &program.frameworks.roles.files);
        for take in results.file.iter().filter(|_| is_file).chain(&results.then) {
            code.model(take.name(), &[value]);
        }
        let start = code::leading_text(value, before);
        let is_redirect = start.is_some_and(|start| results.redirects.iter().any(|it| start.starts_with(it)));
        let declared: Vec<_> = self.produces.iter().map(|name| code.text(name)).collect();
        let declared = code.any_of(declared);
        let (value, ty) = unwrap(code, value, member.result.clone());
        if program.is_below(ty.erased, &results.entities) {
            return self.send_entity(code, value, ty.element(), declared);
        }
        match (self.view, text_of(code, value, &ty)) {
            (_, None) => {}
            (Some(view), Some(text)) => {
                code.model(view.name(), &[text]);
                if !is_redirect {
                    self.evaluate(code, text);
                    self.show(code, text, model);
                }
            }
            (None, Some(text)) => self.send(code, text, declared),
        }
        let is_any = ty.class() == Some(object());
        if let Some(view_of) = results.view_of.as_ref().filter(|_| self.survey.has_templates()) {
            for class in results.view_holders.iter().filter(|&class| is_any || ty.class() == Some(class)) {
                let holder = code.select(value, class);
                let name = code.model(view_of.name(), &[holder]);
                self.evaluate(code, name);
                self.show(code, name, model);
            }
        }
        if is_any {
            let entities: Vec<_> = results.entities.iter().map(|class| code.select(value, class)).collect();
            if let Some(entity) = code.any_of(entities) {
                self.send_entity(code, entity, Generic::any(), declared);
            }
        }
    }

    fn show(&self, code: &mut Code, name: Operand, model: Operand) {
        if self.survey.has_templates() {
            code.model("Views.show", &[name, model]);
        }
    }

    /// Hands the name of a view to the engines that do more with it than look it up.
    fn evaluate(&self, code: &mut Code, name: Operand) {
        for take in self.survey.engines().iter().filter_map(|engine| engine.view_name.as_ref()) {
            code.model(take.name(), &[name]);
        }
    }

    fn send_entity(&self, code: &mut Code, entity: Operand, ty: Generic, declared: Option<Operand>) {
        let content_type = code.model("Results.typeOf", &[&[entity], declared.as_slice()].concat());
        let body = code.model("Results.bodyOf", &[entity]);
        let (body, ty) = unwrap(code, body, ty);
        if let Some(text) = text_of(code, body, &ty) {
            self.send(code, text, Some(content_type));
        }
    }

    fn send(&self, code: &mut Code, text: Operand, content_type: Option<Operand>) {
        if let Some(body) = &self.results.body {
            code.model(body.name(), &[&[text], content_type.as_slice()].concat());
        }
    }
}

fn unwrap(code: &mut Code, mut value: Operand, mut ty: Generic) -> (Operand, Generic) {
    let (program, wrappers) = (code.program, code.program.frameworks.all(|it| &it.wrapper));
    while ty.class() != Some(object())
        && let Some(wrapper) = wrappers.clone().find(|it| program.is_below(ty.erased, &it.types))
    {
        (value, ty) = (code.model(wrapper.take.name(), &[value]), ty.element());
    }
    (value, ty)
}

fn text_of(code: &mut Code, value: Operand, ty: &Generic) -> Option<Operand> {
    let (program, roles) = (code.program, &code.program.frameworks.roles);
    if ty.class() == Some(object()) || program.is_below(ty.erased, &roles.resources) {
        let classes = [string()].into_iter().chain(roles.bytes.iter());
        let mut texts: Vec<_> = classes.map(|class| code.select(value, class)).collect();
        for wrapper in program.frameworks.all(|it| &it.wrapper).filter(|it| it.undeclared) {
            for class in wrapper.types.iter().filter(|&class| !program.hierarchy.below(class).is_empty()) {
                let holder = code.select(value, class);
                texts.push(code.model(wrapper.take.name(), &[holder]));
            }
        }
        return code.any_of(texts);
    }
    program.is_below(ty.erased, &roles.verbatim).then_some(value)
}

/// A second call of a handler, which keeps what it throws for [`bind_failure`]. The handler's own run
/// must not catch it, or it would never be seen to end by an exception.
pub(super) fn catcher(program: &Program, handler: &Member, bind: impl FnOnce(&mut Code)) -> EntryPoint {
    let arguments: Vec<_> = handler.parameters.iter().map(|parameter| parameter.value).collect();
    let body = code::harness(program, handler.id, |editor| {
        let line = editor.first_line();
        let catch = editor.block(line, |code| {
            let exception = code.emit(Expr::Caught);
            code.model("Results.fail", &[exception]);
            Terminator::Return(None)
        });
        let mut call = editor.block(line, |code| {
            code.invoke(handler.id, handler.receiver, &arguments);
            Terminator::Return(None)
        });
        call.handlers = [Handler { class: None, target: editor.push(catch) }].into();
        let call = editor.push(call);
        editor.start_with(|code, _| {
            bind(code);
            Terminator::Goto(call)
        });
    });
    handler.entry_point().with(body).supporting()
}

/// Lets the parameter of an exception handler also be whatever handlers throw of these classes.
pub(super) fn bind_failure(code: &mut Code, parameter: Operand, classes: &[Symbol]) {
    let thrown = code.model("Results.failure", &[]);
    let caught: Vec<_> = classes.iter().map(|&class| code.cast(thrown, Type::Ref(class))).collect();
    if let Some(value) = code.any_of([parameter].into_iter().chain(caught)) {
        code.assign(parameter, value);
    }
}
