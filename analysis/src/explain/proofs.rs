//! Says why a call keeps to a guideline: by a walk back from it, to where input stops or to text that is none.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::FxHashSet;

use super::findings::sink_at;
use super::locations::{method_name, shown_method, simple_name, site_location, source_at};
use super::typings::GuidelineTables;
use crate::effects::Violation;
use crate::flow::{Narrowing, Op, TextOp};
use crate::intern::bits;
use crate::outcome::{Location, Proof, Step};
use crate::program::Program;
use crate::regions::{EdgeId, Place, Regions};
use crate::tag::Tag;
use crate::typing::{KeyId, Rules};
use crate::values::{Input, Point, Rule, VertexId};

/// A proof has at most so many reasons of each kind, the nearest.
const REASONS: usize = 8;

/// The events that belong to the calls at some places.
pub(crate) fn events_at(
    program: &Program,
    regions: &Regions,
    is_wanted: impl Fn(&Location) -> bool,
) -> Vec<Point> {
    let events =
        |instance| regions.summary(instance).events.iter().map(move |&node| Place { instance, node });
    let site = |&event: &Place| regions.sites(regions.in_application(event)?).next();
    let is_there = |event: &Place| site(event).is_some_and(|site| is_wanted(&site_location(program, site)));
    regions.reached().flat_map(events).filter(is_there).map(Point::Node).collect()
}

/// One for each call of the guideline among the events that the graph was asked for, unless it has a violation.
pub(crate) fn proofs(rules: Rules, tables: &GuidelineTables, violations: &[Violation]) -> Vec<Proof> {
    let mut calls = BTreeMap::<_, Vec<_>>::new();
    for &event in &rules.values.wanted {
        if let Some((place, op)) = rules.values.operation(rules.regions, event)
            && rules.concerns(op)
            && let Some((location, Some(sink))) = sink_at(rules, place, true)
        {
            calls.entry((location, sink)).or_default().push((place, event));
        }
    }
    for (location, sink) in violations.iter().filter_map(|it| sink_at(rules, it.place, it.event.is_some())) {
        calls.remove(&(location, sink.unwrap_or_default()));
    }
    let proof = |((location, sink), events): (_, Vec<_>)| {
        let reasons = Walk { rules, tables }.reasons(&events, &location);
        Proof { guideline: rules.tags.index, location, sink, reasons }
    };
    calls.into_iter().map(proof).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    /// Input goes no further, or goes on harmless.
    Defence,
    /// Input comes as it is, to a place where that is allowed.
    Allowed,
    Constant,
}

/// A vertex under a key, with the call by which the walk has come into its instance.
type Visit = (VertexId, Option<KeyId>, Option<(EdgeId, Option<KeyId>)>);

#[derive(Clone, Copy)]
struct Walk<'a> {
    rules: Rules<'a>,
    tables: &'a GuidelineTables,
}

impl Walk<'_> {
    fn reasons(self, events: &[(Place, VertexId)], sink: &Location) -> Vec<Step> {
        let starts = events
            .iter()
            .flat_map(|&(_, event)| self.keys(event).into_iter().map(move |key| (event, key, None)));
        let mut pending: VecDeque<Visit> = starts.collect();
        let (mut seen, mut found) = (FxHashSet::default(), BTreeMap::<_, BTreeSet<_>>::new());
        while let Some(visit) = pending.pop_front() {
            match self.reason(visit) {
                Some((kind, step)) => {
                    let steps = found.entry(kind).or_default();
                    steps.extend(step.filter(|_| steps.len() < REASONS));
                }
                None => pending.extend(self.behind(visit).into_iter().filter(|&it| seen.insert(it))),
            }
        }
        let at_sink = |message: String| Step { location: sink.clone(), message };
        let has_input = found.contains_key(&Reason::Defence) || found.contains_key(&Reason::Allowed);
        let minds_state = found.contains_key(&Reason::Allowed) || self.rules.tags.guideline().input.is_none();
        let state = self
            .states(events)
            .filter(|_| minds_state)
            .map(|states| format!("every run is here in {states}"));
        found.retain(|&kind, _| kind != Reason::Constant || !has_input);
        let none = (!has_input && self.rules.tags.guideline().input.is_some())
            .then(|| "no input gets here".to_owned());
        none.into_iter().chain(state).map(at_sink).chain(found.into_values().flatten()).collect()
    }

    fn keys(self, vertex: VertexId) -> Vec<Option<KeyId>> {
        let keys = self
            .rules
            .values
            .instance(vertex)
            .map_or(&[][..], |instance| self.tables.table.keys_of(instance));
        if keys.is_empty() { vec![None] } else { keys.iter().copied().map(Some).collect() }
    }

    fn tag(self, key: Option<KeyId>, vertex: VertexId) -> Tag {
        let table = &self.tables.table;
        let is_exact = table.slice.slot(vertex).is_some()
            && (key.is_some() || self.rules.values.instance(vertex).is_none());
        if is_exact { table.tag(self.rules, key, vertex) } else { table.slice.rough.tag(vertex) }
    }

    fn inputs(self, vertex: VertexId) -> impl Iterator<Item = Input> {
        let inputs = self.rules.values.inputs(vertex).iter().enumerate();
        inputs.filter(move |&(position, _)| self.rules.reads(vertex, position)).map(|(_, &input)| input)
    }

    fn behind(self, (vertex, key, call): Visit) -> Vec<Visit> {
        let (Rules { regions, values, .. }, table) = (self.rules, &self.tables.table);
        let under_all = |from| self.keys(from).into_iter().map(move |key| (from, key, None));
        let mut visits = Vec::new();
        for input in self.inputs(vertex) {
            match (input.via(), call, key) {
                (Some(edge), ..) if !values.is_entry(vertex) => {
                    visits.push((input.from, table.callee(regions, key, edge).key, Some((edge, key))));
                }
                (Some(edge), Some((entered, caller)), _) => {
                    visits.extend((edge == entered).then_some((input.from, caller, None)));
                }
                (Some(edge), None, Some(key)) if !table.callers(key).is_empty() => {
                    let callers = table.callers(key).iter().filter(|&&(_, by)| by == edge);
                    visits.extend(callers.map(|&(caller, _)| (input.from, Some(caller), None)));
                }
                (None, ..) if values.instance(input.from) == values.instance(vertex) => {
                    visits.push((input.from, key, call));
                }
                _ => visits.extend(under_all(input.from)),
            }
        }
        visits
    }

    /// What the walk finds at a vertex, if it ends there.
    fn reason(self, (vertex, key, _): Visit) -> Option<(Reason, Option<Step>)> {
        let (rules, tags) = (self.rules, self.rules.tags);
        let (place, op) = match rules.values.rule(vertex) {
            Rule::Input => (rules.values.point(vertex).place()?, &Op::Null),
            _ => {
                rules.values.operation(rules.regions, vertex).filter(|(_, op)| !matches!(op, Op::Event(_)))?
            }
        };
        let raw = tags.guideline().input.as_ref().map_or(0, |input| 1 << input.raw);
        let is_raw = |tag| tags.letters(tag) & raw != 0;
        let is_harmful = |tag| tags.has_input(tag) && tags.words(tag).is_rejected(tags.automaton());
        let inputs: Vec<_> = self
            .inputs(vertex)
            .map(|it| self.tag(rules.values.instance(it.from).and(key), it.from))
            .collect();
        let own = self.tag(key, vertex);
        let source = |words: fn(String) -> String| {
            source_at(rules, vertex)
                .map(|it| Step { location: it.location, message: words(simple_name(&it.name)) })
        };
        if inputs.iter().any(|&it| is_raw(it) && !is_raw(own) || is_harmful(it) && !is_harmful(own)) {
            return Some((Reason::Defence, self.defence(place, op)));
        }
        match op {
            _ if is_raw(own) && !inputs.iter().any(|&it| tags.has_input(it)) => Some((
                Reason::Allowed,
                source(|name| format!("input from {name} lands only where it is allowed")),
            )),
            Op::Literal(_) => Some((Reason::Constant, source(|text| format!("the constant {text}")))),
            _ => None,
        }
    }

    fn defence(self, place: Place, op: &Op) -> Option<Step> {
        let regions = self.rules.regions;
        let outer = regions.in_application(place)?;
        let call =
            shown_method(regions.op(outer)).map_or("a call".into(), |it| simple_name(&method_name(it)));
        let constant = || {
            regions
                .constant(regions.operand(place, 1))
                .map_or("a constant".into(), |it| format!("{:?}", it.as_str()))
        };
        let message = match op {
            Op::Narrow(Narrowing::EqualTo | Narrowing::SpelledAs(_)) => {
                "input is checked to equal text that is no input".into()
            }
            Op::Narrow(Narrowing::Member) => "input is checked to be among values that are no input".into(),
            Op::Narrow(Narrowing::Regex(_) | Narrowing::UnitMatches) => {
                format!("input is checked against {}", constant())
            }
            Op::Narrow(Narrowing::Lacks) => format!("input is checked to lack {}", constant()),
            Op::Narrow(Narrowing::StartsWith) => {
                "input is checked to start with text that is no input".into()
            }
            Op::Narrow(_) => "the characters of input are checked".into(),
            Op::Confirm(_) => format!("input is checked by {call}"),
            Op::Retag(_) => format!("input is made safe by {call}"),
            Op::Text(TextOp::Replace | TextOp::ReplacePattern) => {
                format!("{} is replaced in input", constant())
            }
            _ => "input is joined to text that makes it harmless".into(),
        };
        Some(Step { location: site_location(self.rules.program, regions.sites(outer).next()?), message })
    }

    /// The states in which runs get to events that are part of a trace.
    fn states(self, events: &[(Place, VertexId)]) -> Option<String> {
        let (tags, mut states) = (self.rules.tags, 0);
        for run in &self.tables.runs.all {
            for &(place, _) in events.iter().filter(|(place, _)| place.instance == run.typing.instance) {
                let step = self
                    .rules
                    .regions
                    .graph(place.instance)
                    .steps
                    .iter()
                    .position(|&it| it == Some(place.node))?;
                states |= tags.words(run.before[step]).after(run.entered);
            }
        }
        let names: Vec<_> =
            bits(states).map(|state| format!("`{}`", tags.automaton().states[state])).collect();
        match names.len() {
            0 => None,
            1..=REASONS => Some(format!("state {}", names.join(" or "))),
            count => Some(format!("one of {count} states")),
        }
    }
}
