//! MyBatis: mapper interfaces, and the statements into which `${}` pastes text.
//!
//! A mapper's method has no lines. So a statement is checked where the application calls it.

mod statement;

use jarward_ir::{Annotation, Call, Flags, MethodRef, Operand, Stmt, Symbol, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use self::statement::{Part, Statement, Step};
use super::code::{self, Code, Editor};
use super::member::{Member, Parameter};
use super::property::Value;
use super::signature::Generic;
use super::{Generated, Mechanism, Survey, proxy, xml};
use crate::program::{MethodId, Program, string};

pub(super) struct MyBatis;

impl Mechanism for MyBatis {
    fn generate(&self, survey: &Survey, generated: &mut Generated) {
        let (program, files) = (survey.program, xml::read(survey.program, "mapper"));
        let namespaces = files.iter().filter_map(|file| file.attribute("namespace"));
        let annotated =
            survey.using(&survey.roles().mapper).into_iter().map(|class| program.classes.class(class).name);
        let declared = namespaces.map(|name| Symbol::new(&name.replace('.', "/"))).chain(annotated);
        let mut mappers: Vec<_> = declared
            .filter(|&name| program.classes.is_application(name))
            .flat_map(|name| program.hierarchy.below(name))
            .collect();
        mappers.retain(|&&class| program.classes.class(class).flags.contains(Flags::INTERFACE));
        if mappers.is_empty() && files.is_empty() {
            return;
        }
        let mappers: FxHashSet<_> =
            mappers.into_iter().map(|&class| program.classes.class(class).name).collect();
        mappers.iter().for_each(|&mapper| proxy::generate(survey, mapper, generated, |_, _, _| None));

        let mapping = Mapping { survey, mappers, statements: statement::in_files(&files) };
        let check = |body: &mut _| {
            Editor::new(program, body).at_calls(|code, call, before| {
                mapping.run(code, call, before);
                None
            });
        };
        generated.edit_callers(program, |method| mapping.may_run(method), check);
    }

    fn warnings(&self, program: &Program) -> Vec<String> {
        xml::faults(program, "mapper", "its statements are not checked")
    }
}

struct Mapping<'a> {
    survey: &'a Survey<'a>,
    mappers: FxHashSet<Symbol>,
    /// Those of the XML files, by namespace and id. An id may have one for each database.
    statements: FxHashMap<String, Vec<Statement>>,
}

/// The arguments of a call, with the names that `@Param` gives them.
struct Arguments(Vec<(Option<Symbol>, Value)>);

impl Mapping<'_> {
    fn may_run(&self, method: MethodRef) -> bool {
        let is_inherited = || {
            let program = self.survey.program;
            program.classes.is_application(method.class)
                && self.mappers.iter().any(|&mapper| program.hierarchy.is_subtype(mapper, method.class))
        };
        self.survey.roles().statement_runner.contains(method.class) || is_inherited()
    }

    fn run(&self, code: &mut Code, call: &Call, before: &[Stmt]) {
        if self.survey.roles().statement_runner.contains(call.method.class) {
            self.run_by_name(code, call, before);
        } else if self.may_run(call.method) {
            self.run_method(code, call);
        }
    }

    /// `session.selectList("namespace.id", parameter)`. A name that is no constant may be any.
    fn run_by_name(&self, code: &mut Code, call: &Call, before: &[Stmt]) {
        let &[_, name, operand, ..] = &call.arguments[..] else { return };
        let constant = code::constant(name, before).map(|name| format!(".{name}"));
        let mut named: Vec<_> = self.statements.iter().collect();
        named.retain(|(id, _)| constant.as_ref().is_none_or(|name| format!(".{id}").ends_with(name)));
        named.sort_unstable_by_key(|&(id, _)| id);
        let arguments = Arguments(vec![(None, Value { operand, ty: Generic::any() })]);
        named.into_iter().flat_map(|(_, all)| all).for_each(|statement| arguments.paste(code, statement));
    }

    fn run_method(&self, code: &mut Code, call: &Call) {
        let (program, MethodRef { class, name, descriptor }) = (self.survey.program, call.method);
        let ancestry = program.hierarchy.ancestry(class);
        let above = ancestry.order.iter().filter_map(|&owner| program.classes.application_class(owner));
        let declared =
            above.clone().find_map(|owner| program.classes.declared_method(owner, name, descriptor));
        let Some(id) = declared.filter(|&id| program.classes.method(id).body.is_none()) else { return };
        let member = Member::new(self.survey, class, id);
        let argument = |(parameter, &operand): (Parameter, _)| {
            let name = name_of(code.program, &parameter);
            (name, Value { operand, ty: parameter.ty })
        };
        let arguments = Arguments(
            member.parameters.into_iter().zip(call.arguments.iter().skip(1)).map(argument).collect(),
        );

        for owner in above.chain(
            program
                .hierarchy
                .below(class)
                .iter()
                .copied()
                .filter(|&below| program.classes.class(below).name != class),
        ) {
            let id = format!("{}.{name}", Type::Ref(program.classes.class(owner).name));
            self.statements
                .get(&id)
                .into_iter()
                .flatten()
                .for_each(|statement| arguments.paste(code, statement));
        }
        if let Some(annotation) = program.frameworks.roles.statement.find(&member.annotations) {
            let lines: Vec<_> = annotation.names("value").map(Symbol::as_str).collect();
            arguments.paste(code, &statement::in_annotation(&lines.join(" ")));
        }
        for provider in program
            .frameworks
            .roles
            .statement_provider
            .find(&member.annotations)
            .into_iter()
            .flat_map(|found| providers(program, found, name))
        {
            arguments
                .provide(code, &Member::new(self.survey, program.classes.owner(provider).name, provider));
        }
    }
}

fn name_of(program: &Program, parameter: &Parameter) -> Option<Symbol> {
    program.frameworks.roles.statement_parameter.find(&parameter.annotations)?.names("value").next()
}

/// The methods that a `@SelectProvider` on the mapper's method `name` may mean.
fn providers(program: &Program, annotation: &Annotation, name: Symbol) -> Vec<MethodId> {
    let named = annotation.names("method").next();
    let is_meant =
        |own: Symbol| named.map_or(own == name || own.as_str() == "provideSql", |named| own == named);
    let classes = annotation.names("type").chain(annotation.names("value"));
    classes
        .flat_map(|class| program.resolver.visible_methods(class, |method| is_meant(method.name)))
        .collect()
}

impl Arguments {
    fn paste(&self, code: &mut Code, statement: &Statement) {
        if statement.iter().all(|part| matches!(part, Part::Text(_))) {
            return;
        }
        let text = |part: &Part| match part {
            Part::Text(text) => code.text(text),
            Part::Pasted(path) => match self.follow(code, path) {
                Some(value) => value.text(code),
                None => self.any_text(code),
            },
        };
        let parts: Vec<_> = statement.iter().map(text).collect();
        let sql = code.concat(parts);
        code.model("MyBatis.statement", &[sql]);
    }

    /// A value that holds what the path names; `None` if that may be in any argument.
    fn follow(&self, code: &mut Code, path: &[Step]) -> Option<Value> {
        let [Step::Property(first), rest @ ..] = path else { return None };
        let mut value = match (self.named(first), &self.0[..]) {
            (Some(value), _) => value.clone(),
            (None, [(None, only)]) if only.ty.class() == Some(string()) => only.clone(),
            (None, [(None, only)]) => match only.property(code, first) {
                Some(value) => value,
                None if ["list", "collection", "array", "_parameter"].contains(&first.as_str()) => {
                    only.clone()
                }
                None => return None,
            },
            _ => return None,
        };
        for step in rest {
            value = match step {
                Step::Element => value.element(code),
                Step::Index => value.index(code),
                Step::Property(name) => match value.property(code, name) {
                    Some(property) => property,
                    None => break,
                },
            };
        }
        Some(value)
    }

    fn named(&self, name: &str) -> Option<&Value> {
        let number = |prefix| name.strip_prefix(prefix)?.parse::<usize>().ok();
        let position = self.0.iter().position(|(own, _)| own.is_some_and(|own| own.as_str() == name));
        let position = position.or_else(|| number("param")?.checked_sub(1)).or_else(|| number("arg"))?;
        self.0.get(position).map(|(_, value)| value)
    }

    fn any_text(&self, code: &mut Code) -> Operand {
        let texts: Vec<_> = self.0.iter().map(|(_, value)| value.text(code)).collect();
        code.any_of(texts).unwrap_or_else(|| code.unknown(Type::Ref(string())))
    }

    /// Runs the statement that a provider returns.
    fn provide(&self, code: &mut Code, provider: &Member) {
        let mut passed = Vec::new();
        for (position, parameter) in provider.parameters.iter().enumerate() {
            let name = name_of(code.program, parameter);
            let in_place = || self.0.get(position).filter(|_| provider.parameters.len() == self.0.len());
            let same = name.map_or_else(|| in_place().map(|(_, value)| value), |name| self.named(&name));
            passed.push(
                match (same.filter(|value| value.ty.erased == parameter.ty.erased), parameter.ty.class()) {
                    (Some(value), _) => value.operand,
                    (None, Some(class)) => {
                        let text = self.any_text(code);
                        code.filled(class, text)
                    }
                    (None, None) => code.unknown(parameter.ty.erased),
                },
            );
        }
        let receiver = code.unknown(Type::Ref(provider.class));
        let sql = code.invoke(provider.id, receiver, &passed);
        code.model("MyBatis.statement", &[sql]);
    }
}
