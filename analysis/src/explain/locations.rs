//! Names places and methods as users know them.

use jarward_ir::{MethodRef, Type};

use crate::db::Database;
use crate::effects::{Place, Reach};
use crate::flow::{Op, Site};
use crate::outcome::{Location, Source};
use crate::program::{MethodId, Program, constructor};

pub(super) fn site_location(program: &Program, Site { method, line, .. }: Site) -> Location {
    let (owner, declared) = (program.owner(method), program.method(method));
    let (class, name) = owner.lambda_host.unwrap_or((owner.name, declared.name));
    let (package, simple) = class.rsplit_once('/').unwrap_or(("", &class));
    let guessed = || format!("{}.java", simple.split('$').find(|part| !part.is_empty()).unwrap_or(simple));
    let file = owner.source_file.map_or_else(guessed, |file| file.to_string());
    Location {
        class: Type::Ref(class).to_string(),
        method: name.to_string(),
        descriptor: declared.descriptor.text().to_string(),
        file: if package.is_empty() { file } else { format!("{package}/{file}") },
        line: (line != 0).then_some(line),
    }
}

/// The first line of a method.
pub(super) fn method_location(program: &Program, method: MethodId) -> Location {
    let blocks = program.method(method).body.iter().flat_map(|body| &body.blocks);
    let lines =
        blocks.flat_map(|block| block.stmts.iter().map(|stmt| stmt.line).chain([block.terminator_line]));
    site_location(
        program,
        Site { method, line: lines.filter(|&line| line != 0).min().unwrap_or(0), caller: None },
    )
}

/// The builtin, literal or parameter at a node. One in a mockup is placed at the application's call of that
/// mockup: the innermost of `calls` if there is one, or else any.
pub(super) fn source_at(
    db: &Database,
    reach: &Reach,
    place: Place,
    calls: impl Iterator<Item = Place>,
) -> Option<Source> {
    let (program, methods) = (&db.world.program, &db.tables.methods);
    let name = |(key, node): Place| match &methods.unit_of(key).graph.node(node).op {
        Op::Retag(site) => method_name(site.shown),
        Op::Call(call) => method_name(call.shown),
        Op::Literal(text) => format!("{:?}", text.chars().take(60).collect::<String>()),
        Op::Param(_) => "a parameter".into(),
        _ => "a properties file".into(),
    };
    let placed = |(key, node): Place| {
        let graph = &methods.unit_of(key).graph;
        let site = graph.call_chain(graph.node(node).site()).next()?;
        Some(Source { location: site_location(program, site), name: name((key, node)) })
    };
    let own = methods.unit_of(place.0).unit.method().filter(|&method| !program.is_mockup_method(method));
    let callers = std::iter::successors(Some(place), |&(key, _)| reach.callers(db, key).next()).take(16);
    placed(place)
        .or_else(|| Some(Source { location: method_location(program, own?), name: name(place) }))
        .or_else(|| calls.chain(callers).find_map(placed))
}

pub(crate) fn method_name(method: MethodRef) -> String {
    if method.name == constructor() {
        format!("new {}", Type::Ref(method.class))
    } else {
        format!("{}.{}", Type::Ref(method.class), method.name)
    }
}

/// Like [`method_name`], without the names that compilers make up for lambdas.
pub(super) fn callee_name(program: &Program, method: MethodId) -> String {
    if program.owner(method).lambda_host.is_some() || program.method(method).name.starts_with("lambda$") {
        return "a lambda".into();
    }
    method_name(program.method_ref(method))
}
