//! Gives the parameters of a handler, and the fields of its class, the values that a description says.

use jarward_ir::{Annotation, Expr, Operand, Symbol, Type};
use toml::Spanned;

use super::binding::{self, Binder, Validation};
use super::code::Code;
use super::member::Parameter;
use super::property::decapitalise;
use super::selection::Selected;
use super::signature::Generic;
use super::{Survey, response, routes};
use crate::description::{Binding, Route, Texts};
use crate::program::{string, throwable};
use crate::regex::{Exclusion, Outcome};

pub(super) struct Arguments<'a> {
    survey: &'a Survey<'a>,
    selected: &'a Selected<'a>,
    for_parameters: Vec<&'a Binding>,
    for_fields: Vec<&'a Binding>,
}

impl<'a> Arguments<'a> {
    pub(super) fn new(survey: &'a Survey, selected: &'a Selected) -> Self {
        let rules = |lists: &Option<Spanned<Texts>>| {
            let names = lists.iter().flat_map(|lists| lists.get_ref().iter());
            let rules = names.filter_map(|name| selected.description.parameters.get(name)).flatten();
            rules
                .filter(|it| it.threat.is_none_or(|it| survey.program.frameworks.threats.contains(&it)))
                .collect()
        };
        let handler = selected.handler;
        Self {
            survey,
            selected,
            for_parameters: rules(&handler.parameters),
            for_fields: rules(&handler.fields),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.for_parameters.is_empty() && self.for_fields.is_empty()
    }

    /// Whether the handler is one for exceptions.
    pub(super) fn catches(&self) -> bool {
        self.for_parameters.iter().any(|rule| rule.thrown)
    }

    pub(super) fn needs_model(&self) -> bool {
        self.for_parameters.iter().any(|rule| rule.model || rule.expose)
    }

    pub(super) fn bind(&self, code: &mut Code, model: Operand) {
        let Selected { member, handler, .. } = self.selected;
        for (field, declared) in
            binding::fields(code.program, member.class).filter(|_| !self.for_fields.is_empty())
        {
            let annotations = self.survey.expand(&declared.annotations);
            let slot =
                Parameter { ty: Generic::of_field(declared), annotations, value: Operand::Null, name: None };
            if let Some(value) = self.value(code, &self.for_fields, &slot, None, model) {
                code.perform(Expr::StoreField {
                    object: Some(member.receiver),
                    field: Box::new(field),
                    value,
                });
            }
        }
        for (index, parameter) in member.parameters.iter().enumerate() {
            let mut parameter = parameter.clone();
            parameter.annotations.extend(member.annotations.iter().filter(|_| handler.setter).cloned());
            if let Some(value) = self.value(code, &self.for_parameters, &parameter, Some(index), model) {
                code.assign(parameter.value, value);
            }
        }
    }

    /// `None` where that is no more than an unknown object. A field has no `index`.
    fn value(
        &self,
        code: &mut Code,
        rules: &[&Binding],
        parameter: &Parameter,
        index: Option<usize>,
        model: Operand,
    ) -> Option<Operand> {
        let rule = rules.iter().find(|rule| self.fits(rule, parameter, index))?;
        let mark = rule.annotations.find(&parameter.annotations);
        let name = mark.and_then(name_in).or(parameter.name);
        if rule.thrown {
            return self.failure(code, rule, parameter);
        }
        if let Some(source) = &rule.input {
            let validation = Validation {
                routed: rule.route.zip(name).and_then(|(route, name)| self.routed(route, &name)),
                ..self.validation(parameter, index)
            };
            let value = Binder { survey: self.survey, source: source.name() }.bind(
                code,
                &parameter.ty,
                validation,
            )?;
            if rule.expose {
                expose(code, model, mark, parameter.ty.erased, value);
            }
            return Some(value);
        }
        let value = match (&rule.lookup, &rule.value) {
            _ if parameter.ty.class().is_none() => return None,
            (Some(lookup), _) => {
                let name = match name {
                    Some(name) => code.text(&name),
                    None => code.unknown(Type::Ref(string())),
                };
                code.model(lookup.name(), &[name])
            }
            (None, Some(value)) => code.model(value.name(), &[]),
            (None, None) => rule.model.then_some(model)?,
        };
        Some(code.cast(value, parameter.ty.erased))
    }

    fn fits(
        &self,
        rule: &Binding,
        Parameter { ty, annotations, .. }: &Parameter,
        index: Option<usize>,
    ) -> bool {
        let (program, class) = (self.survey.program, ty.class());
        let is_own = class.is_some_and(|class| program.classes.is_application(class));
        let is_resolved = || {
            annotations.iter().any(|annotation| program.classes.is_application(annotation.class))
                && !self.survey.concrete(rule.resolvers.iter()).is_empty()
        };
        let is_exception = |class: Symbol| {
            program.hierarchy.is_subtype(class, throwable())
                || program.hierarchy.ancestry(class).is_partial && class.ends_with("Exception")
        };
        (rule.annotations.is_empty() || rule.annotations.are_among(annotations))
            && (rule.types.is_empty() || program.is_below(ty.erased, &rule.types))
            && (rule.classes.is_empty() || class.is_some_and(|class| rule.classes.contains(class)))
            && (rule.packages.is_empty()
                || !is_own && class.is_some_and(|class| rule.packages.enclose(class)))
            && rule.position.is_none_or(|position| index.is_some_and(|index| index + 1 == position))
            && (!rule.own || is_own)
            && (rule.resolvers.is_empty() || is_resolved())
            && (!rule.exception || class.is_some_and(is_exception))
    }

    fn validation<'b>(&self, parameter: &'b Parameter, index: Option<usize>) -> Validation<'b> {
        let (program, Selected { description, member, on_class, .. }) = (self.survey.program, self.selected);
        let Some(rules) = &description.validation else { return Validation::default() };
        // A switch counts only for the default group.
        let switch = |annotations| rules.switches.find(annotations).map(|it| it.values("value").is_empty());
        let is_built_in = || rules.built_in.iter().any(|class| program.classes.declaration(class).is_some());
        let is_on = switch(on_class).unwrap_or_else(|| rules.switches.is_empty() || is_built_in());
        let next = index.and_then(|index| member.parameters.get(index + 1));
        let is_enforced = !next.is_some_and(|next| program.is_below(next.ty.erased, &rules.errors));
        let annotations = &parameter.annotations;
        let is_deep =
            program.frameworks.roles.valid.are_among(annotations) || switch(annotations) == Some(true);
        Validation {
            constraints: if is_on { annotations } else { &[] },
            is_deep: is_deep && is_enforced,
            routed: None,
        }
    }

    /// What a variable of the route must match. If it is matched before it is decoded, an escape could be anything.
    fn routed(&self, route: Route, variable: &str) -> Option<Symbol> {
        let Selected { description, member, on_class, .. } = self.selected;
        let regex = routes::pattern(&description.routes, [&member.annotations, on_class], variable)?;
        (route == Route::Decoded || Exclusion::new(&regex, Outcome::Matches(true), "").covers("%"))
            .then_some(regex)
    }

    /// The value of an exception handler's parameter that is the exception.
    fn failure(&self, code: &mut Code, rule: &Binding, parameter: &Parameter) -> Option<Operand> {
        let Selected { handler, member, .. } = self.selected;
        let mark = handler.annotations.find(&member.annotations).into_iter();
        let mut caught: Vec<_> = mark.flat_map(|it| it.names("value").chain(it.names("exception"))).collect();
        if caught.is_empty() {
            caught.push(parameter.ty.class()?);
        }
        let is_rejection =
            |&it: &Symbol| rule.rejections.enclose(it) && !code.program.classes.is_application(it);
        if let Some(source) = rule.input.as_ref().filter(|_| caught.iter().any(is_rejection)) {
            let binder = Binder { survey: self.survey, source: source.name() };
            let rejection = binder.bind(code, &parameter.ty, Validation::default())?;
            code.assign(parameter.value, rejection);
        }
        response::bind_failure(code, parameter.value, &caught);
        Some(parameter.value)
    }
}

fn name_in(annotation: &Annotation) -> Option<Symbol> {
    annotation.names("value").chain(annotation.names("name")).find(|name| !name.is_empty())
}

/// Puts a value into a model, by default under the name of its class.
pub(super) fn expose(code: &mut Code, model: Operand, mark: Option<&Annotation>, ty: Type, value: Operand) {
    let Some(class) = ty.class() else { return };
    let default = || decapitalise(class.rsplit(['/', '$']).next().unwrap_or_default());
    let name = code.text(&mark.and_then(name_in).map_or_else(default, |name| name.to_string()));
    code.model("Views.expose", &[model, name, value]);
}
