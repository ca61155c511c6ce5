//! Turns violations into findings: one for each guideline and call site, with its sources and steps.

use std::collections::{BTreeMap, BTreeSet};

use super::doubts::of_doubt;
use super::failure::failure;
use super::locations::{
    method_location, method_name, parameter_name, shown_method, site_location, source_at,
};
use super::outline::{Stage, Verb, outline};
use super::steps::{self, Trace};
use crate::decide::{Choke, Decider, Decision, Flow, Move, possible_sources, source_call};
use crate::effects::{Runs, Steps, Violation, witness};
use crate::flow::Site;
use crate::outcome::{self, Failure, Finding, Location, Sinks, Source, Step};
use crate::program::Program;
use crate::regions::{InstanceId, Place};
use crate::typing::Rules;
use crate::unit::{Known, RootKind};

/// How many sources of a finding get their steps.
const TRACES: usize = 3;

/// The findings of a guideline, and what became of all its sinks.
pub(crate) fn findings(
    steps: &Steps,
    runs: &Runs,
    violations: &[Violation],
    decider: &mut Decider,
    lists_all_sources: bool,
) -> (Vec<Finding>, Sinks) {
    let rules = steps.rules;
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for &violation in violations {
        if let Some(sink) = sink_at(rules, violation.place, violation.event.is_some()) {
            groups.entry(sink).or_default().push(violation);
        }
    }
    let events = steps.table.slice.events.iter().map(|&event| rules.values.events[event].0);
    let events = events.filter(|place| steps.scope.includes(place.instance));
    let all: BTreeSet<_> = events.filter_map(|place| sink_at(rules, place, true)).collect();
    let proved = all.iter().filter(|sink| !groups.contains_key(sink)).count();
    let (mut findings, mut unfinished, mut their_violations) = (Vec::new(), Vec::new(), Vec::new());
    for ((location, name), own) in groups {
        let decision = decider.decide(&own, 4 * TRACES);
        let is_unfinished = matches!(decision, Decision::Violated { may_have_more: true, .. });
        findings.push(Sink { steps, runs, location, name }.explain(&own, decision));
        if is_unfinished && lists_all_sources {
            unfinished.push(findings.len() - 1);
            their_violations.push(own);
        }
    }
    for (index, sources) in
        unfinished.into_iter().zip(possible_sources(rules, &steps.table.slice, &their_violations))
    {
        let mut further: BTreeSet<_> = sources.into_iter().filter_map(|it| source_at(rules, it)).collect();
        findings[index].sources.iter().for_each(|listed| _ = further.remove(listed));
        findings[index].further_sources.extend(further);
    }
    let unproven = findings.iter().filter(|finding| finding.is_unproven).count();
    let sinks = Sinks { proved, violated: findings.len() - unproven, unproven };
    (findings, sinks)
}

/// The innermost call in the application that leads to an event, or else the place where a run ends.
pub(super) fn sink_at(rules: Rules, place: Place, is_event: bool) -> Option<(Location, Option<String>)> {
    let place = rules.regions.in_application(place)?;
    let mut sites = rules.regions.sites(place);
    // A run ends in the entry point itself, whatever was inlined into it.
    let site = if is_event { sites.next() } else { sites.last() }?;
    let name = shown_method(rules.regions.op(place)).filter(|_| is_event).map(method_name);
    Some((site_location(rules.program, site), name))
}

/// A call at which one guideline can fail, or the end of a run.
struct Sink<'a> {
    steps: &'a Steps<'a>,
    runs: &'a Runs,
    location: Location,
    name: Option<String>,
}

impl Sink<'_> {
    fn explain(self, violations: &[Violation], decision: Decision) -> Finding {
        let rules = self.steps.rules;
        let (flows, chokes, has_all_paths, doubt) = match decision {
            Decision::Violated { flows, chokes, may_have_more } => (flows, chokes, !may_have_more, None),
            Decision::Unproven(flow, doubt) => (Vec::from_iter(flow), Vec::new(), false, Some(doubt)),
        };
        let nearest = flows.first();
        let violation = &violations[nearest.map_or(0, |flow| flow.violation)];
        let failure =
            failure(rules.tags, violation.states, violation.words(), nearest.and_then(|flow| flow.states));
        let shows_run = nearest.is_none() || !rules.tags.guideline().is_about_a_page();
        let witness = shows_run.then(|| witness(self.steps, self.runs, violation)).flatten();
        let widened = doubt.map(|doubt| of_doubt(rules, nearest, doubt, &self.location));
        let mut traces =
            Vec::from_iter(widened.clone().zip(nearest).map(|(first, flow)| self.trace(told(first), flow)));
        let mut sources = Vec::new();
        for flow in flows.iter().filter(|_| doubt.is_none()) {
            let Some(source) = source_at(rules, flow.hops[0].vertex).filter(|it| !sources.contains(it))
            else {
                continue;
            };
            if traces.len() == sources.len() && traces.len() < TRACES && flow.hops.len() > 1 {
                let call = source_call(rules.regions, rules.values.point(flow.hops[0].vertex));
                let name = call.and_then(|call| match *call.constants {
                    [(_, Known::Text(key))] => Some(key.to_string()),
                    _ => None,
                });
                let Source { location, name: subject } = source.clone();
                traces.push(self.trace(Stage { location, verb: Verb::ComesFrom, subject, name }, flow));
            }
            sources.push(source);
        }
        if traces.is_empty() {
            let events = steps::of_events(rules, witness.as_ref().map_or(&[], |(_, events)| events));
            traces.push(events.into_iter().chain([self.last_event(&failure)]).map(told).collect());
        }
        let start = nearest.and_then(|flow| outermost(rules, flow)).unwrap_or(violation.place.instance);
        let root = witness.map(|(root, _)| root).or(rules.regions.root_of(start)).unwrap_or(start);
        let entry = rules.regions.unit(root).unit.application_method(rules.program);
        Finding {
            guideline: rules.tags.index,
            entry: entry
                .map_or_else(|| self.location.clone(), |method| method_location(rules.program, method)),
            entry_is_unreached: rules.regions.root(root).is_some_and(|root| root.kind == RootKind::Unreached),
            is_unproven: doubt.is_some(),
            widened,
            location: self.location,
            sink: self.name,
            failure,
            sources,
            further_sources: Vec::new(),
            outlines: traces.iter().map(|stages| outline(stages)).collect(),
            traces: traces.iter().map(|stages| stages.iter().map(Stage::step).collect()).collect(),
            chokes: chokes.into_iter().map(|choke| choke_place(rules.program, choke)).collect(),
            has_all_paths,
        }
    }

    fn trace(&self, first: Stage, flow: &Flow) -> Vec<Stage> {
        let (verb, subject) =
            self.name.clone().map_or((Verb::Other, "the run ends".into()), |sink| (Verb::Reaches, sink));
        let last = Stage { location: self.location.clone(), verb, subject, name: None };
        Trace::of(self.steps.rules, first, &flow.hops).into_iter().chain([last]).collect()
    }

    fn last_event(&self, failure: &Failure) -> Step {
        let message = match &self.name {
            Some(sink) => format!("calls {sink}"),
            None => format!("the run ends in state `{}`", failure.state),
        };
        Step { location: self.location.clone(), message }
    }
}

/// A step that is in words already.
fn told(Step { location, message }: Step) -> Stage {
    Stage { location, verb: Verb::Other, subject: message, name: None }
}

fn choke_place(program: &Program, (choke, is_in_helper): (Choke, bool)) -> outcome::Choke {
    let on_line = |method, line| site_location(program, Site { method, line, caller: None });
    let (location, parameter, source) = match choke {
        Choke::Line(method, line) => (on_line(method, line), None, None),
        Choke::Source(method, line, number) => (on_line(method, line), None, Some(number)),
        Choke::Parameter(method, position) => {
            let number = position + u16::from(program.classes.method(method).is_static());
            let name = parameter_name(program, method, position).unwrap_or_else(|| format!("${number}"));
            (method_location(program, method), Some(name), None)
        }
    };
    outcome::Choke { location, parameter, source, is_in_helper }
}

/// Drops the findings at the calls that a guideline leaves to another, which has them too.
pub(crate) fn drop_repeated(program: &Program, findings: &mut Vec<Finding>) {
    let call = |it: &Finding, name: &str| (name.to_owned(), it.location.clone(), it.sink.clone());
    let all: BTreeMap<_, _> = findings
        .iter()
        .map(|it| (call(it, &program.guidelines[it.guideline].name), it.is_unproven))
        .collect();
    findings.retain(|it| {
        let other =
            program.guidelines[it.guideline].yields_to.as_ref().and_then(|name| all.get(&call(it, name)));
        other.is_none_or(|&is_unproven| is_unproven && !it.is_unproven)
    });
}

/// The outermost instance that a flow passes on its last stretch, after any shared field.
fn outermost(rules: Rules, flow: &Flow) -> Option<InstanceId> {
    let (mut depth, mut outermost) = (0, None);
    for hop in flow.hops.iter().rev().take_while(|hop| rules.values.instance(hop.vertex).is_some()) {
        match hop.by {
            Move::Leaves(_) => depth += 1,
            Move::Enters(_) if depth > 0 => depth -= 1,
            Move::Enters(edge) => outermost = Some(rules.regions.edge(edge).call.instance),
            Move::Local | Move::Stored => {}
        }
    }
    outermost
}
