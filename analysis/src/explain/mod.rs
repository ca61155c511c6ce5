//! Turns violations into findings: one for each guideline and call site, with its steps and its cause.

mod assumptions;
mod causes;
mod failure;
mod locations;
mod slice;
mod steps;
mod typings;
mod warnings;

use std::collections::BTreeMap;

pub(crate) use self::assumptions::{assumptions, statistics};
use self::causes::Causes;
pub(crate) use self::causes::Link;
pub(crate) use self::locations::method_name;
use self::locations::{method_location, site_location, source_at};
use self::slice::Slice;
pub(crate) use self::steps::Waypoint;
pub(crate) use self::typings::typings;
pub(crate) use self::warnings::warnings;
use crate::db::Database;
use crate::effects::{Effects, Violation};
use crate::flow::Op;
use crate::infer::{Evaluation, KeyId, RootKind};
use crate::outcome::{Failure, Finding, Location, Source, Step};
use crate::trace::Arrivals;

/// How many sources of a finding get their steps.
const MAX_TRACES: usize = 3;

/// `arrivals` is given where the types are coarse.
pub(crate) fn findings(db: &Database, effects: &Effects, arrivals: Option<&Arrivals>) -> Vec<Finding> {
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
        let sink = Sink { db, effects, location, name: sink };
        let Some(arrivals) = arrivals else { return sink.explain(&known, violations) };
        let (vague, exact): (Vec<_>, Vec<_>) = violations.iter().partition(|one| is_vague(db, one));
        match arrivals.confirm(db, &vague) {
            Some((violation, routes)) => sink.traced(&violation, &routes),
            None if exact.is_empty() => sink.unproven(vague[0]),
            None => sink.explain(&known, &exact),
        }
    })
}

/// Whether a violation is about input or a literal, which coarse types see in many more places than it reaches.
fn is_vague(db: &Database, violation: &Violation) -> bool {
    let (types, guideline) = (&db.world.types, violation.guideline);
    let is_traced = |words| types.tags.words(words).letters & types.tags.traced_letters(guideline) != 0;
    let (key, node) = violation.path[violation.path.len() - 1];
    let graph = &db.tables.methods.unit_of(key).graph;
    let Op::Event(site) = &graph.node(node).op else { return false };
    // The builtin may spell the letters itself.
    let operands = vec![types.unknown_text; graph.operands(node).len()];
    let own = Evaluation::of_solved(db, key).suppose_event(site, &operands);
    let mut own = own.iter().filter(|own| own.guideline == guideline).flat_map(|own| [own.checks, own.emits]);
    violation.words.is_some_and(is_traced) && !own.any(|words| words.is_some_and(is_traced))
}

/// A call at which one guideline can fail, or the end of a run.
struct Sink<'a> {
    db: &'a Database,
    effects: &'a Effects,
    location: &'a Location,
    name: &'a Option<String>,
}

impl Sink<'_> {
    /// Searches the types backwards for the sources, or the run's events.
    fn explain(&self, known: &Causes, violations: &[&Violation]) -> Finding {
        let (db, effects, guideline) = (self.db, self.effects, violations[0].guideline);
        let content = &db.world.program.guidelines[guideline];
        let slice = Slice::new(db, &effects.reach, known, violations);
        let nearest = slice.flows.first();
        let violation = violations[nearest.map_or(0, |flow| flow.violation)];
        let failure =
            failure::failure(db, violation, nearest.map(|flow| slice.states_at_source(flow, violation)));

        let witness = (violation.run.filter(|_| nearest.is_none() || !content.is_about_a_page()))
            .zip(effects.traces[guideline].as_ref())
            .map(|((task, state), traces)| traces.witness(db, task, violation.path[0].1, state));
        let flows = slice.flows.iter().take(MAX_TRACES);
        let mut traces: Vec<_> = flows.map(|flow| self.steps(&flow.source, &slice.waypoints(flow))).collect();
        if traces.is_empty() {
            let events = witness.as_ref().map_or(&[][..], |(_, events)| events);
            let steps = steps::of_events(db, &content.automaton, events);
            traces.push(steps.into_iter().chain([self.last_event(&failure)]).collect());
        }
        let start = nearest.map_or(violation.path[0].0, |flow| slice.outermost_key(flow));
        let root = witness.map(|(root, _)| root).or(effects.reach.root_of(start)).unwrap_or(start);
        let sources = slice.flows.into_iter().map(|flow| flow.source).collect();
        Finding { sources, traces, ..self.finding(guideline, failure, root) }
    }

    fn traced(&self, violation: &Violation, routes: &[Vec<Waypoint>]) -> Finding {
        let (db, reach) = (self.db, &self.effects.reach);
        let (mut sources, mut traces) = (Vec::new(), Vec::new());
        for route in routes {
            let later = route.iter().filter(|one| one.arrives_by == Link::Return).map(|one| one.place);
            let source = route.first().and_then(|first| source_at(db, reach, first.place, later));
            if let Some(source) = source.filter(|source| !sources.contains(source)) {
                traces.extend((traces.len() < MAX_TRACES).then(|| self.steps(&source, route)));
                sources.push(source);
            }
        }
        // The last stretch of the first route, after any field, starts nearest to an entry point.
        let stretch = routes.iter().take(1).flatten().rev();
        let stretch = stretch.take_while(|one| !matches!(one.link, Link::Field(_)));
        let start = stretch.filter(|one| matches!(one.link, Link::Argument(_))).last();
        let start = start.map_or(violation.path[0].0, |one| one.place.0);
        let source = routes.iter().flatten().next().map_or(start, |first| first.place.0);
        let root = reach.common_root(db, start, source).unwrap_or(start);
        let failure = failure::failure(db, violation, None);
        Finding { sources, traces, ..self.finding(violation.guideline, failure, root) }
    }

    fn unproven(&self, violation: &Violation) -> Finding {
        let (failure, start) = (failure::failure(self.db, violation, None), violation.path[0].0);
        let root = self.effects.reach.root_of(start).unwrap_or(start);
        let traces = vec![vec![self.last_event(&failure)]];
        Finding { is_unproven: true, traces, ..self.finding(violation.guideline, failure, root) }
    }

    /// A finding with no sources or steps yet.
    fn finding(&self, guideline: usize, failure: Failure, root: KeyId) -> Finding {
        let (program, methods) = (&self.db.world.program, &self.db.tables.methods);
        let entry = methods.unit_of(root).unit.method().filter(|&method| !program.is_mockup_method(method));
        Finding {
            guideline,
            location: self.location.clone(),
            sink: self.name.clone(),
            failure,
            entry: entry.map_or_else(|| self.location.clone(), |method| method_location(program, method)),
            entry_is_unreached: methods.key(root).root == Some(RootKind::Unreached),
            is_unproven: false,
            sources: Vec::new(),
            traces: Vec::new(),
        }
    }

    fn steps(&self, source: &Source, waypoints: &[Waypoint]) -> Vec<Step> {
        let message = self.name.as_ref().map_or("the run ends".into(), |sink| format!("reaches {sink}"));
        let last = Step { location: self.location.clone(), message };
        steps::of_flow(self.db, source, waypoints).into_iter().chain([last]).collect()
    }

    fn last_event(&self, failure: &Failure) -> Step {
        let message = match self.name {
            Some(sink) => format!("calls {sink}"),
            None => format!("the run ends in state `{}`", failure.state),
        };
        Step { location: self.location.clone(), message }
    }
}
