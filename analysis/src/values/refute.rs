//! Takes out the steps through methods with no model that their bytecode refutes.
//!
//! Only the calls between a source and an event are looked at, so most dependencies are never read.

use jarward_ir::{CallKind, MethodRef};

use super::bytecode::{Callee, Summaries};
use super::graph::{ValueFlow, VertexId};
use super::library::LibraryCall;
use super::point::{Point, Rule};
use crate::flow::{Dispatch, Op};
use crate::lists::Lists;
use crate::program::Program;
use crate::regions::{Kind, Origin, Place, Region, Regions};

pub(super) fn refute(program: &Program, regions: &Regions, graph: &mut ValueFlow) {
    if !program.class_path.has_dependencies() {
        return;
    }
    let uses = graph.ids().flat_map(|user| graph.inputs(user).iter().map(move |it| (it.from.index(), user)));
    let uses = Lists::grouped(graph.len(), uses);
    let is_source = |&vertex: &VertexId| {
        graph.rule(vertex) == Rule::Input
            || matches!(graph.operation(regions, vertex), Some((_, Op::Retag(_))))
    };
    let mut pending: Vec<_> = graph.ids().filter(is_source).collect();
    let (mut summaries, mut is_reached) = (Summaries::new(program), vec![false; graph.len()]);
    while let Some(vertex) = pending.pop() {
        for &user in uses.get(vertex.index()) {
            if !is_reached[user.index()] {
                cut(regions, &mut summaries, graph, user);
                is_reached[user.index()] = graph.inputs(user).iter().any(|input| input.from == vertex);
                pending.extend(is_reached[user.index()].then_some(user));
            }
        }
    }
}

/// Puts unknown text in place of the operands that cannot get to a vertex of a call.
fn cut(regions: &Regions, summaries: &mut Summaries, graph: &mut ValueFlow, vertex: VertexId) {
    let point @ (Point::Operands(place) | Point::Arguments(place)) = graph.point(vertex) else { return };
    let Some(callee) = callee_at(regions, place) else { return };
    let Some(summary) = summaries.derive(callee) else { return };
    let passes = |(position, _): (usize, Place)| match point {
        _ if is_new(regions, place) => summary.keeps(position + 1) || summary.gives(position + 1, 1),
        Point::Arguments(_) => summary.keeps(position),
        _ => summary.gives(position, usize::from(callee.kind != CallKind::Static)),
    };
    for input in graph.inputs.get_mut(vertex.index()) {
        let from = graph.points[input.from.index()].place();
        let mut positions =
            regions.operands(place).enumerate().filter(|&(_, it)| Some(it) == from).peekable();
        if positions.peek().is_some() && !positions.any(passes) {
            input.from = VertexId::UNKNOWN;
        }
    }
}

/// `None` if the call has a model, or may run code of the application.
fn callee_at(regions: &Regions, place: Place) -> Option<Callee> {
    let call = LibraryCall::at(regions, place).filter(|call| call.is_unmodelled)?;
    let method = call.site.method;
    let is_exact = |region: Region| {
        region.kind == Kind::Site || matches!(region.origin, Origin::Node(made) if is_new(regions, made))
    };
    let exact = || {
        let mut objects =
            regions.regions_at(regions.operand(place, 0)).map(|(_, it)| it).filter(|it| it.is_object());
        let first = objects.next().filter(|&it| is_exact(it))?;
        objects.all(|it| is_exact(it) && it.class == first.class).then_some(first.class)
    };
    let (kind, class, exact) = match call.site.dispatch {
        _ if regions.calls_at(place).next().is_some() => return None,
        Dispatch::Static => (CallKind::Static, method.class, None),
        Dispatch::Construct => (CallKind::Special, method.class, Some(method.class)),
        Dispatch::Exact(class) => (CallKind::Special, class, exact()),
        Dispatch::Virtual => (CallKind::Virtual, method.class, exact()),
        _ => return None,
    };
    Some(Callee { kind, method: MethodRef { class, ..method }, exact })
}

fn is_new(regions: &Regions, place: Place) -> bool {
    matches!(regions.op(place), Op::Call(call) if call.dispatch == Dispatch::Construct)
}
