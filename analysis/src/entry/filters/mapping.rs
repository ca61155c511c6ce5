//! Which requests surely go through a filter. Where that cannot be read, none is taken to.

use jarward_ir::{Annotation, Call, Expr, Operand, Stmt, Symbol};

use crate::description::{Filter, Names};
use crate::entry::selection::Selected;
use crate::entry::xml::{self, Element};
use crate::entry::{Survey, beans, code};
use crate::program::{MethodId, Program};

const EVERYWHERE: &str = "/**";

/// One mapping of a class to some paths.
pub(super) struct Mapped<'a> {
    pub(super) filter: &'a Filter,
    pub(super) class: Symbol,
    pub(super) method: MethodId,
    patterns: Patterns,
}

#[derive(Clone, Default)]
struct Patterns {
    included: Vec<String>,
    excluded: Vec<String>,
}

/// The paths of a handler, which may have variables and wildcards. `None` if it may have any.
pub(super) struct Paths(Option<Vec<String>>);

/// In the order in which they run, as far as files and calls say it. None unless a guideline minds that order.
pub(super) fn all<'a>(survey: &'a Survey) -> Vec<Mapped<'a>> {
    let (program, mut found) = (survey.program, Vec::new());
    for filter in program.frameworks.all(|it| &it.filter).filter(|_| program.builtins.minds_order()) {
        let classes = survey.concrete(filter.types.iter());
        if classes.is_empty() {
            continue;
        }
        let mut mappings = [in_descriptors(program), in_beans(program), registered(survey, filter)].concat();
        let may_be_moved = program.uses.named_methods().any(|it| filter.unless_used.contains(it.class));
        for &class in &classes {
            let annotations = program
                .classes
                .declaration(class)
                .map(|it| survey.expand(&it.annotations))
                .unwrap_or_default();
            let is_conditional = annotations.iter().any(|it| survey.roles().condition.enclose(it.class));
            let included = match filter.annotations.find(&annotations) {
                Some(mark) => paths_in(mark).map(|it| servlet_pattern(&it)).collect(),
                None if filter.everywhere.are_among(&annotations) && !may_be_moved && !is_conditional => {
                    vec![EVERYWHERE.into()]
                }
                None => continue,
            };
            mappings.push((class, Patterns { included, excluded: Vec::new() }));
        }
        for (class, patterns) in mappings.into_iter().filter(|(class, _)| classes.contains(class)) {
            let named = |names: &Names| survey.methods(class, |it| names.contains(it.name));
            if let ([method], []) = (&named(&filter.methods)[..], &named(&filter.unless_methods)[..]) {
                found.push(Mapped { filter, class, method: *method, patterns });
            }
        }
    }
    found
}

fn paths_in(mark: &Annotation) -> impl Iterator<Item = String> {
    ["value", "path", "urlPatterns"].into_iter().flat_map(|key| mark.names(key)).map(|it| it.to_string())
}

/// In a servlet's patterns one star stands for any depth.
fn servlet_pattern(pattern: &str) -> String {
    pattern.strip_suffix("/*").map_or_else(|| pattern.to_owned(), |start| format!("{start}/**"))
}

/// The classes of the filters or the servlets in deployment descriptors, each with the patterns of a mapping.
fn declared(program: &Program, kind: &str) -> Vec<(Symbol, Vec<String>)> {
    let text =
        |parent: &Element, part: &str| parent.children(&format!("{kind}-{part}")).next().map(Element::text);
    let mut found = Vec::new();
    for file in xml::read(program, "web-app") {
        for mapping in file.children(&format!("{kind}-mapping")) {
            let dispatchers: Vec<_> = mapping.children("dispatcher").map(Element::text).collect();
            let class = file
                .children(kind)
                .find(|it| text(it, "name") == text(mapping, "name"))
                .and_then(|it| text(it, "class"));
            let class =
                class.filter(|_| dispatchers.is_empty() || dispatchers.iter().any(|it| it == "REQUEST"));
            let patterns = mapping.children("url-pattern").map(|it| servlet_pattern(&it.text())).collect();
            found.extend(class.map(|class| (Symbol::new(&class.replace('.', "/")), patterns)));
        }
    }
    found
}

fn in_descriptors(program: &Program) -> Vec<(Symbol, Patterns)> {
    declared(program, "filter")
        .into_iter()
        .map(|(class, included)| (class, Patterns { included, excluded: Vec::new() }))
        .collect()
}

/// The interceptors that XML beans list.
fn in_beans(program: &Program) -> Vec<(Symbol, Patterns)> {
    let mut found = Vec::new();
    for file in xml::read(program, "beans") {
        for entry in file.children("interceptors").flat_map(Element::elements) {
            let paths = |name| {
                entry.children(name).filter_map(|it| it.attribute("path")).map(str::to_owned).collect()
            };
            let included =
                if entry.name == "interceptor" { paths("mapping") } else { vec![EVERYWHERE.to_owned()] };
            let patterns = Patterns { included, excluded: paths("exclude-mapping") };
            let bean = |it: &Element| match it.attribute("bean") {
                Some(id) => file
                    .children("bean")
                    .find(|it| it.attribute("id") == Some(id))
                    .and_then(|it| beans::own_class(program, it)),
                None => beans::own_class(program, it),
            };
            found.extend(
                [entry].into_iter().chain(entry.elements()).find_map(bean).map(|class| (class, patterns)),
            );
        }
    }
    found
}

/// The filters that code hands to a registry, in a method with no branches.
fn registered(survey: &Survey, filter: &Filter) -> Vec<(Symbol, Patterns)> {
    let program = survey.program;
    let is = |names: &Names, call: &Call| names.contains(call.method.name);
    let registers =
        |call: &Call| filter.register.spell(&format!("{}/{}", call.method.class, call.method.name));
    let bodies =
        program.classes.application_methods().filter_map(|it| program.classes.method(it).body.as_ref());
    let mut found = Vec::new();
    for statements in bodies
        .filter(|body| body.blocks.len() == 1 && !filter.register.is_empty())
        .map(|body| &body.blocks[0].stmts)
    {
        // By the position of the call that registers it. One whose class or paths are not constant has `None`.
        let mut own: Vec<(usize, Option<(Symbol, Patterns)>)> = Vec::new();
        for (position, statement) in statements.iter().enumerate() {
            let (Expr::Call(call), before) = (&statement.expr, &statements[..position]) else { continue };
            let &[receiver, argument] = &call.arguments[..] else { continue };
            if registers(call) {
                own.push((
                    position,
                    class_of(survey, argument, before).map(|class| (class, Patterns::default())),
                ));
            } else if is(&filter.include, call) || is(&filter.exclude, call) {
                let start = registration(receiver, before, &registers);
                for (_, entry) in own.iter_mut().filter(|(at, _)| start.is_none_or(|start| start == *at)) {
                    match (entry.as_mut(), constants(argument, before).filter(|_| start.is_some())) {
                        (Some((_, known)), Some(paths)) if is(&filter.include, call) => {
                            known.included.extend(paths);
                        }
                        (Some((_, known)), Some(paths)) => known.excluded.extend(paths),
                        _ => *entry = None,
                    }
                }
            }
        }
        for (class, mut patterns) in own.into_iter().filter_map(|(_, entry)| entry) {
            patterns.included.extend(patterns.included.is_empty().then(|| EVERYWHERE.to_owned()));
            found.push((class, patterns));
        }
    }
    found
}

/// The position of the call with which a chain of calls starts.
fn registration(
    mut value: Operand,
    mut statements: &[Stmt],
    registers: &impl Fn(&Call) -> bool,
) -> Option<usize> {
    loop {
        let (Expr::Call(call), before) = code::definition(value, statements)? else { return None };
        if registers(call) {
            return Some(before.len());
        }
        (value, statements) = (*call.arguments.first()?, before);
    }
}

fn class_of(survey: &Survey, value: Operand, statements: &[Stmt]) -> Option<Symbol> {
    let declared = match code::definition(value, statements)?.0 {
        &Expr::New(class) => return Some(class),
        Expr::LoadField { field, .. } => field.ty,
        Expr::Call(call) => call.method.descriptor.result(),
        _ => return None,
    };
    let class = declared.class().filter(|&class| survey.program.classes.is_application(class))?;
    if let [only] = survey.concrete([class])[..] { Some(only) } else { None }
}

/// The strings in an array that these statements make and fill.
fn constants(array: Operand, statements: &[Stmt]) -> Option<Vec<String>> {
    let (Expr::NewArray { .. }, before) = code::definition(array, statements)? else { return None };
    let is_it = |other, position| {
        code::definition(other, &statements[..position]).is_some_and(|it| it.1.len() == before.len())
    };
    let stores = statements.iter().enumerate().filter_map(|(position, statement)| match statement.expr {
        Expr::StoreElement { array, value, .. } if is_it(array, position) => {
            Some(code::constant(value, &statements[..position]))
        }
        _ => None,
    });
    stores.map(|text| Some(text?.to_string())).collect()
}

impl Paths {
    pub(super) fn of(
        survey: &Survey,
        Selected { description, handler, member, on_class }: &Selected,
        filter: &Filter,
    ) -> Self {
        let (program, servlets) = (survey.program, declared(survey.program, "servlet"));
        let written = |annotations: &[Annotation]| {
            let marks = annotations.iter().filter(|it| description.routes.contains(it.class));
            marks.map(|it| paths_in(it).collect()).find(|all: &Vec<_>| !all.is_empty())
        };
        let mut paths: Vec<_> = servlets
            .iter()
            .filter(|(class, _)| *class == member.class)
            .flat_map(|(_, it)| it.clone())
            .collect();
        if !description.routes.are_among(&member.annotations) {
            // A method that may inherit a mapping has paths that are not known.
            let is_servlet = handler.annotations.is_empty();
            paths.extend(
                written(on_class).into_iter().flatten().filter(|_| is_servlet).map(|it| servlet_pattern(&it)),
            );
            return Self((!paths.is_empty() && paths.iter().all(|it| it != "/")).then_some(paths));
        }
        // The servlet that runs the handler may itself be below some path.
        let is_below = |(class, patterns): &(Symbol, Vec<String>)| {
            !program.classes.is_application(*class)
                && patterns.iter().any(|it| it.ends_with("/**") && it != EVERYWHERE)
        };
        let has_prefix =
            filter.prefix_settings.iter().any(|key| !program.property(Symbol::new(key)).is_empty());
        if has_prefix || !filter.prefix_settings.0.is_empty() && servlets.iter().any(is_below) {
            return Self(None);
        }
        let [outer, inner] =
            [on_class, &member.annotations].map(|it| written(it).unwrap_or_else(|| vec![String::new()]));
        paths
            .extend(outer.iter().flat_map(|outer| inner.iter().map(move |inner| format!("{outer}/{inner}"))));
        Self(paths.iter().all(|it| !it.contains("${")).then_some(paths))
    }
}

impl Mapped<'_> {
    pub(super) fn covers(&self, Paths(paths): &Paths) -> bool {
        let Patterns { included, excluded } = &self.patterns;
        let anywhere = [EVERYWHERE.to_owned()];
        paths.as_deref().unwrap_or(&anywhere).iter().all(|path| {
            included.iter().any(|it| surely_matches(it, path))
                && !excluded.iter().any(|it| may_match(it, path))
        })
    }
}

fn segments(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|it| !it.is_empty())
}

fn is_deep(segment: &str) -> bool {
    segment == "**" || segment.starts_with("{*")
}

fn is_open(segment: &str) -> bool {
    segment.contains(['*', '{', '?'])
}

/// Whether the pattern matches every request for the path.
fn surely_matches(pattern: &str, path: &str) -> bool {
    let (mut pattern, mut path) = (segments(pattern), segments(path));
    loop {
        match (pattern.next(), path.next()) {
            (Some("**"), _) => return pattern.next().is_none(),
            (Some("*"), Some(actual)) if !is_deep(actual) => {}
            (Some(wanted), Some(actual)) if wanted == actual && !is_open(actual) => {}
            (wanted, actual) => return wanted.is_none() && actual.is_none(),
        }
    }
}

/// Whether the pattern can match some request for the path.
fn may_match(pattern: &str, path: &str) -> bool {
    let (mut pattern, mut path) = (segments(pattern), segments(path));
    loop {
        match (pattern.next(), path.next()) {
            (wanted, actual)
                if wanted.into_iter().chain(actual).any(|it| is_deep(it) || it.contains("${")) =>
            {
                return true;
            }
            (Some(wanted), Some(actual)) if wanted == actual || is_open(wanted) || is_open(actual) => {}
            (wanted, actual) => return wanted.is_none() && actual.is_none(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{may_match, surely_matches};

    #[test]
    fn a_variable_in_a_path_may_be_anything() {
        let cases = [
            ("/admin/**", "/admin/users/{id}", true, true),
            ("/admin/**", "/{area}/users", false, true),
            ("/admin/*", "/admin/users/all", false, false),
            ("/admin/login", "/admin/{page}", false, true),
            ("/admin/*", "/admin/**", false, true),
            ("/**", "/**", true, true),
        ];
        for (pattern, path, surely, maybe) in cases {
            assert_eq!(
                (surely_matches(pattern, path), may_match(pattern, path)),
                (surely, maybe),
                "{pattern} {path}"
            );
        }
    }
}
