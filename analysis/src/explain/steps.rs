//! Words the steps of a finding. They are those in the application: a mockup is part of the call that runs it.

use super::locations::{callee_name, method_name, parameter_name, shown_method, site_location};
use super::outline::{Stage, Verb};
use crate::decide::{Hop, Move};
use crate::flow::{Op, Site, TextOp};
use crate::guideline::State;
use crate::outcome::Step;
use crate::program::{FieldId, MethodId};
use crate::regions::{EdgeId, Place};
use crate::typing::Rules;
use crate::values::{Point, Port};

/// A longer trace of events keeps only its last ones.
pub(super) const MAX_EVENTS: usize = 24;

/// How text gets from one node of the application to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passing {
    Operand,
    Argument(MethodId),
    Result(MethodId),
    Exception(MethodId),
    /// Through a field or a slot, or an object that holds it.
    Field(FieldId),
}

/// A node of the application that the text passes.
struct Visit {
    place: Place,
    arrives: Passing,
    leaves: Passing,
}

fn visits(rules: Rules, hops: &[Hop]) -> Vec<Visit> {
    let (regions, values) = (rules.regions, rules.values);
    let (mut visits, mut passing) = (Vec::<Visit>::new(), Passing::Operand);
    let mut visit = |place: Place, passing: &mut Passing| {
        let Some(place) = regions.in_application(place) else { return };
        let arrives = std::mem::replace(passing, Passing::Operand);
        match visits.last_mut() {
            Some(last) if last.place == place && matches!(arrives, Passing::Operand | Passing::Field(_)) => {}
            last => {
                last.into_iter().for_each(|last| last.leaves = arrives);
                visits.push(Visit { place, arrives, leaves: Passing::Operand });
            }
        }
    };
    let callee =
        |edge: EdgeId| regions.unit(regions.edge(edge).callee).unit.application_method(rules.program);
    for (before, hop) in hops.iter().take(1).chain(hops).zip(hops) {
        let point = values.point(hop.vertex);
        match (hop.by, values.point(before.vertex), point) {
            (Move::Enters(edge), _, Point::Node(_)) => {
                visit(regions.edge(edge).call, &mut passing);
                passing = callee(edge).map_or(passing, Passing::Argument);
            }
            (Move::Leaves(edge), Point::Out(_, Port::Thrown(_)), _) => {
                passing = callee(edge).map_or(passing, Passing::Exception);
                visit(regions.edge(edge).call, &mut passing);
            }
            (Move::Leaves(edge), Point::Out(_, Port::Result) | Point::Node(_), _) => {
                passing = callee(edge).map_or(passing, Passing::Result);
            }
            _ => {}
        }
        match (point, point.field(regions)) {
            // A slot that holds the object is not the field that the text was stored in.
            (_, Some(field)) if !matches!(passing, Passing::Field(_)) => passing = Passing::Field(field),
            (Point::Contents(_) | Point::Spelled(_) | Point::Unit(_), _) | (_, Some(_)) => {}
            _ => point.place().into_iter().for_each(|place| visit(place, &mut passing)),
        }
    }
    visits
}

pub(super) struct Trace<'a> {
    rules: Rules<'a>,
    stages: Vec<Stage>,
    /// The inlined calls around the last step, outermost first; `None` after a step that may lead anywhere.
    frames: Option<Vec<Site>>,
}

impl<'a> Trace<'a> {
    /// The steps of a flow, up to and without its sink.
    pub(super) fn of(rules: Rules<'a>, first: Stage, hops: &[Hop]) -> Vec<Stage> {
        let mut trace = Self { rules, stages: vec![first], frames: None };
        let visits = visits(rules, hops);
        for (index, visit) in visits.iter().enumerate() {
            trace.add_visit(visit, index == 0, index + 1 == visits.len());
        }
        trace.stages
    }

    fn add(&mut self, site: Site, (verb, subject): (Verb, String)) {
        let stage = Stage { location: site_location(self.rules.program, site), verb, subject, name: None };
        // A recursive call is entered and left again and again on one line.
        if matches!(verb, Verb::PassedTo | Verb::ReturnedFrom | Verb::ThrownBy)
            || self.stages.last() != Some(&stage)
        {
            self.stages.push(stage);
        }
    }

    /// Adds the returns and the calls that were inlined between the last step and one in `frames`.
    fn move_to(&mut self, frames: Vec<Site>, leaving: Verb) {
        let program = self.rules.program;
        let Some(before) = self.frames.replace(frames.clone()) else { return };
        let is_shared = |&depth: &usize| {
            before[depth - 1] == frames[depth - 1] && before[depth].method == frames[depth].method
        };
        let shared = (1..before.len().min(frames.len())).take_while(is_shared).count();
        for depth in (shared + 1..before.len()).rev() {
            self.add(before[depth - 1], (leaving, callee_name(program, before[depth].method)));
        }
        for depth in shared + 1..frames.len() {
            self.add(frames[depth - 1], (Verb::PassedTo, callee_name(program, frames[depth].method)));
        }
    }

    fn add_visit(&mut self, &Visit { place, arrives, leaves }: &Visit, is_first: bool, is_last: bool) {
        let (program, op) = (self.rules.program, self.rules.regions.op(place));
        match (arrives, op) {
            (_, &Op::Param(position)) => {
                self.frames = Some(Vec::new());
                if let (Passing::Argument(callee), Some(call)) = (arrives, self.stages.last_mut()) {
                    call.name = parameter_name(program, callee, position);
                }
            }
            (Passing::Result(_) | Passing::Exception(_), _) => {
                self.move_to(
                    Vec::new(),
                    if let Passing::Result(_) = arrives { Verb::ReturnedFrom } else { Verb::ThrownBy },
                );
                self.frames = None;
            }
            (Passing::Field(_), _) => self.frames = None,
            _ => {}
        }
        let mut frames: Vec<_> = self.rules.regions.sites(place).collect();
        frames.reverse();
        let is_silent = matches!(op, Op::Phi | Op::Narrow(_) | Op::Confirm(_) | Op::Cast(_) | Op::Param(_));
        let Some(&site) = frames.last().filter(|_| !is_silent) else { return };
        self.move_to(frames, if let Op::Catch(_) = op { Verb::ThrownBy } else { Verb::ReturnedFrom });
        let shown = shown_method(op).map(method_name);
        let field = |field: FieldId| {
            program.classes.is_application_field(field).then(|| program.classes.field_name(field))
        };
        let said = |verb, subject: &str| Some((verb, subject.to_owned()));
        let arrival = match (arrives, &shown) {
            (Passing::Result(callee), _) => Some((Verb::ReturnedFrom, callee_name(program, callee))),
            (Passing::Exception(callee), _) => Some((Verb::ThrownBy, callee_name(program, callee))),
            (Passing::Field(from), None) if *op == Op::Load(from) && field(from).is_some() => {
                field(from).map(|name| (Verb::ReadFrom, name))
            }
            (Passing::Field(_), Some(call)) if !is_last => said(Verb::ReadBy, call),
            (Passing::Field(_), _) => said(Verb::ReadFrom, "that object"),
            _ => None,
        };
        let departure = match (leaves, &shown, op) {
            (Passing::Argument(callee), ..) => Some((Verb::PassedTo, callee_name(program, callee))),
            (Passing::Field(_), Some(call), _) => said(Verb::StoredBy, call),
            (Passing::Field(to), None, _) => {
                said(Verb::StoredIn, field(to).as_deref().unwrap_or("an array or another library object"))
            }
            (_, _, Op::Throw(_)) => said(Verb::Other, "thrown in an exception"),
            (_, _, Op::Catch(_)) => said(Verb::Other, "caught"),
            _ if is_first || is_last || arrival.is_some() => None,
            (_, Some(call), Op::Call(_) | Op::Retag(_)) => said(Verb::PassesThrough, call),
            (_, _, &Op::Load(from)) => field(from).map(|name| (Verb::ReadFrom, name)),
            (_, _, Op::Concat) if self.rules.regions.operands(place).len() > 1 => {
                said(Verb::Changed, "joined to other text")
            }
            (_, _, Op::Text(TextOp::Decoded)) => said(Verb::Changed, "decoded"),
            (_, _, Op::Text(TextOp::Replace | TextOp::ReplacePattern)) => said(Verb::Changed, "edited"),
            _ => None,
        };
        arrival.into_iter().chain(departure).for_each(|words| self.add(site, words));
    }
}

/// The events of a run, each with the state that it leads to.
pub(super) fn of_events(rules: Rules, events: &[(Place, State)]) -> Vec<Step> {
    let step = |&(place, state): &(Place, State)| {
        let (site, method) = (rules.regions.sites(place).next()?, shown_method(rules.regions.op(place))?);
        let state = &rules.tags.automaton().states[usize::from(state)];
        let message = format!("calls {}, which leads to state `{state}`", method_name(method));
        Some(Step { location: site_location(rules.program, site), message })
    };
    events[events.len().saturating_sub(MAX_EVENTS)..].iter().filter_map(step).collect()
}
