//! Turns violations into findings: one for each guideline and call site, with its steps and its cause.

mod assumptions;
mod causes;
mod failure;
mod locations;
mod slice;
mod steps;
mod typings;

use std::collections::BTreeMap;

pub(crate) use self::assumptions::{assumptions, statistics, warnings};
use self::causes::Causes;
pub(crate) use self::locations::method_name;
use self::locations::{method_location, site_location};
use self::slice::Slice;
pub(crate) use self::typings::typings;
use crate::db::Database;
use crate::effects::{Effects, Violation};
use crate::flow::Op;
use crate::infer::RootKind;
use crate::outcome::{Finding, Location, Step};

/// How many sources of a finding get their steps.
const MAX_TRACES: usize = 3;

pub(crate) fn findings(db: &Database, effects: &Effects) -> Vec<Finding> {
    let mut groups = BTreeMap::<_, Vec<&Violation>>::new();
    for violation in &effects.violations {
        let (key, node) = violation.path[0];
        let graph = &db.tables.methods.unit_of(key).graph;
        let mut chain = graph.call_chain(graph.node(node).site());
        // A run ends in the entry point itself, whatever was inlined into it.
        let Some(site) = (if violation.words.is_some() { chain.next() } else { chain.last() }) else {
            continue;
        };
        let location = site_location(&db.world.program, site);
        let sink = match &graph.node(node).op {
            _ if violation.words.is_none() => None,
            Op::Call(call) => Some(method_name(call.shown)),
            Op::Event(event) => Some(method_name(event.shown)),
            _ => None,
        };
        groups
            .entry((location.file.clone(), location.line, violation.guideline, location, sink))
            .or_default()
            .push(violation);
    }
    let groups: Vec<_> = groups.into_iter().collect();
    let known = Causes::default();
    db.par_map(&groups, |db, ((.., location, sink), violations)| {
        explain(db, effects, &known, location, sink, violations)
    })
}

fn explain(
    db: &Database,
    effects: &Effects,
    known: &Causes,
    location: &Location,
    sink: &Option<String>,
    violations: &[&Violation],
) -> Finding {
    let (program, methods) = (&db.world.program, &db.tables.methods);
    let guideline = violations[0].guideline;
    let automaton = &program.guidelines[guideline].automaton;
    let slice = Slice::new(db, &effects.reach, known, violations);
    let nearest = slice.flows.first();
    let violation = violations[nearest.map_or(0, |flow| flow.violation)];
    let failure =
        failure::failure(db, violation, nearest.map(|flow| slice.states_at_source(flow, violation)));

    let is_about_order = nearest.is_none() || !program.guidelines[guideline].is_about_a_page();
    let witness = violation
        .run
        .filter(|_| is_about_order)
        .zip(effects.traces[guideline].as_ref())
        .map(|((task, state), traces)| traces.witness(db, task, violation.path[0].1, state));
    let last = |message: String| Step { location: location.clone(), message };
    let reaches = || last(sink.as_ref().map_or("the run ends".into(), |sink| format!("reaches {sink}")));
    let mut traces: Vec<Vec<Step>> = Vec::new();
    for flow in slice.flows.iter().take(MAX_TRACES) {
        traces.push(steps::of_flow(db, flow, &slice.hops(flow)).into_iter().chain([reaches()]).collect());
    }
    if traces.is_empty() {
        let events = witness.as_ref().map_or(&[][..], |(_, events)| events);
        let end = sink.as_ref().map_or_else(
            || format!("the run ends in state `{}`", failure.state),
            |sink| format!("calls {sink}"),
        );
        traces.push(steps::of_events(db, automaton, events).into_iter().chain([last(end)]).collect());
    }

    let start = nearest.map_or(violation.path[0].0, |flow| slice.outermost_key(flow));
    let root = witness.map(|(root, _)| root).or(effects.reach.root_of(start)).unwrap_or(start);
    let entry = methods.unit_of(root).unit.method().filter(|&method| !program.is_mockup_method(method));
    Finding {
        guideline,
        location: location.clone(),
        sink: sink.clone(),
        failure,
        entry: entry.map_or_else(|| location.clone(), |method| method_location(program, method)),
        entry_is_unreached: methods.key(root).root == Some(RootKind::Unreached),
        sources: slice.flows.into_iter().map(|flow| flow.source).collect(),
        traces,
    }
}
