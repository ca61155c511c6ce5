//! Dependency injection by Spring and CDI.
//!
//! With no help, an injected field or parameter holds any object of its type. This narrows it where a
//! qualifier or `@Primary` picks a bean, and gives `@Value` its text.

use jarward_ir::{Annotation, Descriptor, Expr, Field, FieldRef, Flags, Operand, Symbol, Type, sym};

use super::code::{self, Code, Editor};
use super::member::Member;
use super::placeholders::{self, Piece};
use super::property::decapitalise;
use super::{EntryPoint, Generated, Mechanism, Survey};
use crate::description::{Names, Roles};
use crate::program::{ClassId, constructor, string};

/// The generated method that sets the narrowed fields of a class.
fn injector() -> Symbol {
    sym!("$inject")
}

/// Whether objects of the type are collaborators rather than data.
pub(super) fn is_injected(survey: &Survey, class: Symbol) -> bool {
    survey.program.classes.is_application(class)
        && (survey.program.hierarchy.ancestry(class).is_interface
            || survey.roles().component.are_among(&survey.class_annotations(class)))
}

/// The classes of the beans by their names, as expressions in templates find them.
pub(super) fn named_beans(survey: &Survey) -> Vec<(Symbol, Symbol)> {
    let beans = Container::new(survey).beans.into_iter();
    beans.flat_map(|Bean { names, class, .. }| names.into_iter().map(move |name| (name, class))).collect()
}

pub(super) struct Injection;

impl Mechanism for Injection {
    fn generate(&self, survey: &Survey, generated: &mut Generated) {
        let (program, container) = (survey.program, Container::new(survey));
        for factory in factories(survey) {
            let field = holder(survey, &factory);
            let flags = Flags::STATIC | Flags::FINAL | Flags::SYNTHETIC;
            let (name, ty) = (field.name, field.ty);
            let declared =
                Field { name, ty, flags, generic_signature: None, constant: None, annotations: [].into() };
            code::append(&mut generated.edit(program.classes.owner(factory.id)).fields, declared);
            if let Some(body) = generated.body(program, factory.id) {
                Editor::new(program, body).at_returns(|code, value, _| {
                    code.perform(Expr::StoreField { object: None, field: Box::new(field), value });
                });
            }
        }
        survey
            .using(&survey.roles().inject)
            .into_iter()
            .for_each(|class| container.inject_fields(class, generated));
    }

    fn set_up(&self, survey: &Survey) -> Vec<EntryPoint> {
        let (program, roles, container) = (survey.program, survey.roles(), Container::new(survey));
        let mut classes =
            [&roles.component, &roles.inject, &roles.factory].map(|names| survey.using(names)).concat();
        classes.sort_unstable();
        classes.dedup();
        let mut found = Vec::new();
        for id in classes {
            let class = program.classes.class(id);
            let is_component = roles.component.are_among(&survey.expand(&class.annotations));
            let has_choice = class.methods.iter().filter(|method| method.name == constructor()).count() > 1;
            for (id, method) in program.classes.methods_of(id).filter(|(_, method)| method.body.is_some()) {
                let annotations = survey.expand(&method.annotations);
                let is_default = !has_choice || method.descriptor.parameters().is_empty();
                if method.name == injector()
                    || method.name == constructor() && is_component && is_default
                    || (roles.inject.are_among(&annotations) || roles.factory.are_among(&annotations))
                        && !method.flags.contains(Flags::SYNTHETIC)
                {
                    found.push(container.call(&Member::new(survey, class.name, id)));
                }
            }
        }
        found
    }
}

/// The methods that make beans.
fn factories(survey: &Survey) -> Vec<Member> {
    let (program, roles) = (survey.program, survey.roles());
    let methods =
        survey.using(&roles.factory).into_iter().flat_map(|class| program.classes.methods_of(class));
    let factories = methods.filter(|(_, method)| {
        method.body.is_some()
            && method.descriptor.result().class().is_some()
            && !method.flags.contains(Flags::SYNTHETIC)
            && roles.factory.are_among(&survey.expand(&method.annotations))
    });
    factories.map(|(id, _)| Member::new(survey, program.classes.owner(id).name, id)).collect()
}

/// The generated static field in which a factory's bean is kept.
fn holder(survey: &Survey, factory: &Member) -> FieldRef {
    let name = Symbol::new(&format!("{}()", survey.program.classes.method(factory.id).name));
    FieldRef { class: factory.class, name, ty: factory.result.erased }
}

struct Bean {
    class: Symbol,
    /// Where a factory left it. Otherwise it is any instance of its class.
    holder: Option<FieldRef>,
    names: Vec<Symbol>,
    annotations: Vec<Annotation>,
    is_conditional: bool,
}

impl Bean {
    fn new(roles: &Roles, class: Symbol, default_name: &str, annotations: Vec<Annotation>) -> Self {
        let naming = |marks: &Names| -> Vec<_> {
            annotations.iter().filter(|it| marks.contains(it.class)).flat_map(names_in).collect()
        };
        let mut names = [naming(&roles.component), naming(&roles.factory)].concat();
        if names.is_empty() {
            names.push(Symbol::new(default_name));
        }
        names.extend(naming(&roles.qualifier));
        Self { class, holder: None, names, is_conditional: is_conditional(roles, &annotations), annotations }
    }

    fn answers_to(&self, roles: &Roles, qualifier: &Annotation) -> bool {
        if roles.qualifier.contains(qualifier.class) {
            return names_in(qualifier).any(|name| self.names.contains(&name));
        }
        // Elements may have defaults or be ignored, so only one that both spell out tells them apart.
        let agrees = |own: &Annotation| {
            let mut elements =
                own.elements.iter().map(|(name, _)| (own.values(name), qualifier.values(name)));
            elements.all(|(own, wanted)| wanted.is_empty() || own == wanted)
        };
        self.annotations.iter().any(|own| own.class == qualifier.class && agrees(own))
    }
}

fn names_in(annotation: &Annotation) -> impl Iterator<Item = Symbol> {
    annotation.names("value").chain(annotation.names("name")).filter(|name| !name.is_empty())
}

fn is_conditional(roles: &Roles, annotations: &[Annotation]) -> bool {
    annotations.iter().any(|annotation| roles.condition.enclose(annotation.class))
}

struct Container<'a> {
    survey: &'a Survey<'a>,
    beans: Vec<Bean>,
}

impl<'a> Container<'a> {
    fn new(survey: &'a Survey) -> Self {
        let (program, roles) = (survey.program, survey.roles());
        let mut classes = [&roles.component, &roles.qualifier].map(|names| survey.using(names)).concat();
        classes.sort_unstable();
        classes.dedup();
        let mut beans = Vec::new();
        for class in classes
            .into_iter()
            .filter(|&class| program.hierarchy.is_concrete(class))
            .map(|class| program.classes.class(class))
        {
            let annotations = survey.expand(&class.annotations);
            if roles.component.are_among(&annotations) || roles.qualifier.are_among(&annotations) {
                let name = decapitalise(&class.name.rsplit('/').next().unwrap_or_default().replace('$', "."));
                beans.push(Bean::new(roles, class.name, &name, annotations));
            }
        }
        for factory in factories(survey) {
            let (holder, name) = (holder(survey, &factory), program.classes.method(factory.id).name);
            let on_class = survey.class_annotations(factory.class);
            let bean =
                factory.result.class().map(|class| Bean::new(roles, class, &name, factory.annotations));
            beans.extend(bean.map(|bean| Bean {
                holder: Some(holder),
                is_conditional: bean.is_conditional || is_conditional(roles, &on_class),
                ..bean
            }));
        }
        Self { survey, beans }
    }

    /// A call of a constructor, a setter or a factory, with its parameters injected.
    fn call(&self, member: &Member) -> EntryPoint {
        let inject = |code: &mut Code| {
            for parameter in &member.parameters {
                // Those of a factory are about its bean, and those of a setter about its parameter.
                let on_method = if self.survey.roles().factory.are_among(&member.annotations) {
                    &[][..]
                } else {
                    &member.annotations
                };
                if let Some(value) =
                    self.value(code, parameter.ty.erased, &[&parameter.annotations, on_method].concat())
                {
                    code.assign(parameter.value, value);
                }
            }
        };
        let harness = code::harness(self.survey.program, member.id, |editor| editor.at_start(inject));
        member.entry_point().with(harness).supporting()
    }

    /// Generates the [`injector`]. The fields that it sets lose the annotations that made them unknown.
    fn inject_fields(&self, class: ClassId, generated: &mut Generated) {
        let (program, class) = (self.survey.program, self.survey.program.classes.class(class));
        let mut narrowed = Vec::new();
        let signature = (injector(), Descriptor::parse("()V").expect("it is well-formed"));
        let method = code::method(program, signature, |code, receiver| {
            for (position, field) in class.fields.iter().enumerate() {
                let annotations = self.survey.expand(&field.annotations);
                if self.survey.roles().inject.are_among(&annotations)
                    && !field.flags.contains(Flags::STATIC)
                    && let Some(value) = self.value(code, field.ty, &annotations)
                {
                    let field = Box::new(FieldRef { class: class.name, name: field.name, ty: field.ty });
                    code.perform(Expr::StoreField { object: Some(receiver[0]), field, value });
                    narrowed.push(position);
                }
            }
            Operand::Null
        });
        if !narrowed.is_empty() {
            let class = generated.edit(class);
            narrowed.into_iter().for_each(|position| class.fields[position].annotations = [].into());
            code::append(&mut class.methods, method);
        }
    }

    /// What is injected; `None` if it can be anything of the type.
    fn value(&self, code: &mut Code, ty: Type, annotations: &[Annotation]) -> Option<Operand> {
        let (program, roles, class) = (code.program, self.survey.roles(), ty.class()?);
        if let Some(value) = roles.setting.find(annotations) {
            return setting(code, &value.names("value").next().filter(|_| class == string())?);
        }
        let load = |code: &mut Code, bean: &Bean| match bean.holder {
            Some(field) => code.emit(Expr::LoadField { object: None, field: Box::new(field) }),
            None => code.unknown(Type::Ref(bean.class)),
        };
        let mut values: Vec<_> =
            self.choose(class, annotations).into_iter().map(|bean| load(code, bean)).collect();
        // The container itself makes collections of beans, and libraries bring beans of their own.
        if !values.is_empty()
            && !program.classes.is_application(class)
            && !roles.qualifier.are_among(annotations)
        {
            values.push(code.unknown(ty));
        }
        code.any_of(values)
    }

    /// The beans of which one is injected; none if that is not certain.
    fn choose(&self, class: Symbol, annotations: &[Annotation]) -> Vec<&Bean> {
        let (program, roles) = (self.survey.program, self.survey.roles());
        let is_qualifier = |annotation: &&Annotation| match roles.qualifier.contains(annotation.class) {
            true => names_in(annotation).next().is_some(),
            false => roles.qualifier.are_among(&self.survey.expand([*annotation])),
        };
        let qualifiers: Vec<_> = annotations.iter().filter(is_qualifier).collect();
        let mut beans: Vec<_> =
            self.beans.iter().filter(|bean| program.hierarchy.is_subtype(bean.class, class)).collect();
        if !qualifiers.is_empty() {
            beans.retain(|bean| qualifiers.iter().all(|qualifier| bean.answers_to(roles, qualifier)));
        } else if program.classes.is_application(class) && !roles.qualifier.are_among(annotations) {
            beans.retain(|bean| roles.primary.are_among(&bean.annotations));
        } else {
            // The JDK's objects hold the application's data. Those of other libraries are better kept apart.
            beans.retain(|bean| bean.holder.is_some() && program.class_path.is_jdk(class));
        }
        if beans.iter().all(|bean| bean.is_conditional) { Vec::new() } else { beans }
    }
}

/// The text of a `@Value`, unless it has an expression or nested placeholders.
pub(super) fn setting(code: &mut Code, value: &str) -> Option<Operand> {
    let pieces = placeholders::pieces(value);
    if value.contains("#{")
        || pieces.iter().any(|piece| matches!(piece, Piece::Expression(key) if key.contains("${")))
    {
        return None;
    }
    let text = |piece| match piece {
        Piece::Text(text) => code.text(text),
        Piece::Expression(placeholder) => {
            let arguments: Vec<_> = placeholder.splitn(2, ':').map(|part| code.text(part)).collect();
            code.model("Spring.setting", &arguments)
        }
    };
    match pieces.into_iter().map(text).collect::<Vec<_>>()[..] {
        [only] => Some(only),
        ref parts => Some(code.concat(parts.iter().copied())),
    }
}
