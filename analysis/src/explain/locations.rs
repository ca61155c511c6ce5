//! Names places and methods as users know them.

use jarward_ir::{MethodRef, Type};

use crate::flow::{Op, Site};
use crate::outcome::{Location, Source};
use crate::program::{MethodId, Program, constructor};
use crate::typing::Rules;
use crate::values::VertexId;

pub(super) fn site_location(program: &Program, Site { method, line, .. }: Site) -> Location {
    let (owner, declared) = (program.classes.owner(method), program.classes.method(method));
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
    let blocks = program.classes.method(method).body.iter().flat_map(|body| &body.blocks);
    let lines =
        blocks.flat_map(|block| block.stmts.iter().map(|stmt| stmt.line).chain([block.terminator_line]));
    site_location(
        program,
        Site { method, line: lines.filter(|&line| line != 0).min().unwrap_or(0), caller: None },
    )
}

/// The method that the application's instruction names at a node.
pub(super) fn shown_method(op: &Op) -> Option<MethodRef> {
    match op {
        Op::Call(call) => Some(call.shown),
        _ => op.builtins().map(|site| site.shown),
    }
}

/// The builtin, literal or parameter at a vertex. One in a mockup is placed at the application's call of it.
pub(super) fn source_at(Rules { program, regions, values, .. }: Rules, vertex: VertexId) -> Option<Source> {
    let place = regions.in_application(values.point(vertex).place()?)?;
    let name = match (regions.op(place), regions.constant(place)) {
        (op @ (Op::Call(_) | Op::Retag(_) | Op::Confirm(_)), _) => method_name(shown_method(op)?),
        (Op::Param(_), _) => "a parameter".into(),
        (Op::Text(crate::flow::TextOp::Property), _) => "a properties file".into(),
        (_, Some(text)) => format!("{:?}", text.chars().take(60).collect::<String>()),
        _ => "a constant".into(),
    };
    let location = match regions.sites(place).next() {
        Some(site) => site_location(program, site),
        None => method_location(program, regions.unit(place.instance).unit.method()?),
    };
    Some(Source { location, name })
}

pub(super) fn method_name(method: MethodRef) -> String {
    if method.name == constructor() {
        format!("new {}", Type::Ref(method.class))
    } else {
        format!("{}.{}", Type::Ref(method.class), method.name)
    }
}

/// Like [`method_name`], without the names that compilers make up for lambdas.
pub(super) fn callee_name(program: &Program, method: MethodId) -> String {
    if program.classes.owner(method).lambda_host.is_some()
        || program.classes.method(method).name.starts_with("lambda$")
    {
        return "a lambda".into();
    }
    method_name(program.classes.method_ref(method))
}

/// From the debug information.
pub(super) fn parameter_name(program: &Program, method: MethodId, position: u16) -> Option<String> {
    let body = program.classes.method(method).body.as_ref()?;
    let register = body.parameters.get(usize::from(position))?;
    body.local_names.iter().find(|(other, _)| other == register).map(|(_, name)| name.to_string())
}

/// `Cart.add` for `com.shop.Cart.add`, and `new Cart` for its constructor. Other words stay as they are.
pub(super) fn simple_name(name: &str) -> String {
    let (start, path) = name.strip_prefix("new ").map_or(("", name), |class| ("new ", class));
    match path.rmatch_indices('.').nth(usize::from(start.is_empty())) {
        Some((dot, _)) if !path.contains([' ', '"']) => format!("{start}{}", &path[dot + 1..]),
        _ => name.to_owned(),
    }
}
