//! Words the steps of a finding. They are those in the application: a mockup is part of the call that runs it.

use super::locations::{callee_name, method_name, shown_method, site_location};
use crate::decide::{Doubt, Flow, Hop, Move};
use crate::flow::{Op, Site, TextOp};
use crate::guideline::State;
use crate::outcome::{Location, Step};
use crate::program::{FieldId, MethodId};
use crate::regions::{EdgeId, Place};
use crate::typing::Rules;
use crate::values::{Point, Port, Widening};

/// A longer trace of events keeps only its last ones.
const MAX_EVENTS: usize = 24;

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
    steps: Vec<Step>,
    /// The inlined calls around the last step, outermost first; `None` after a step that may lead anywhere.
    frames: Option<Vec<Site>>,
}

impl<'a> Trace<'a> {
    /// The steps of a flow, up to and without its sink.
    pub(super) fn of(rules: Rules<'a>, first: Step, hops: &[Hop]) -> Vec<Step> {
        let mut trace = Self { rules, steps: vec![first], frames: None };
        let visits = visits(rules, hops);
        for (index, visit) in visits.iter().enumerate() {
            trace.add_visit(visit, index == 0, index + 1 == visits.len());
        }
        trace.steps
    }

    fn add(&mut self, site: Site, message: String) {
        let step = Step { location: site_location(self.rules.program, site), message };
        // A recursive call is entered and left again and again on one line.
        let is_call =
            ["passed to", "returned from", "thrown by"].iter().any(|verb| step.message.starts_with(verb));
        if is_call || self.steps.last() != Some(&step) {
            self.steps.push(step);
        }
    }

    /// Adds the returns and the calls that were inlined between the last step and one in `frames`.
    fn move_to(&mut self, frames: Vec<Site>, leaving: &str) {
        let program = self.rules.program;
        let Some(before) = self.frames.replace(frames.clone()) else { return };
        let is_shared = |&depth: &usize| {
            before[depth - 1] == frames[depth - 1] && before[depth].method == frames[depth].method
        };
        let shared = (1..before.len().min(frames.len())).take_while(is_shared).count();
        for depth in (shared + 1..before.len()).rev() {
            self.add(before[depth - 1], format!("{leaving} {}", callee_name(program, before[depth].method)));
        }
        for depth in shared + 1..frames.len() {
            self.add(frames[depth - 1], format!("passed to {}", callee_name(program, frames[depth].method)));
        }
    }

    fn add_visit(&mut self, &Visit { place, arrives, leaves }: &Visit, is_first: bool, is_last: bool) {
        let (program, op) = (self.rules.program, self.rules.regions.op(place));
        match (arrives, op) {
            (_, Op::Param(_)) => self.frames = Some(Vec::new()),
            (Passing::Result(_) | Passing::Exception(_), _) => {
                self.move_to(
                    Vec::new(),
                    if let Passing::Result(_) = arrives { "returned from" } else { "thrown by" },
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
        self.move_to(frames, if let Op::Catch(_) = op { "thrown by" } else { "returned from" });
        let shown = shown_method(op).map(method_name);
        let field = |field: FieldId| {
            program.classes.is_application_field(field).then(|| program.classes.field_name(field))
        };
        let arrival = match (arrives, &shown) {
            (Passing::Result(callee), _) => Some(format!("returned from {}", callee_name(program, callee))),
            (Passing::Exception(callee), _) => Some(format!("thrown by {}", callee_name(program, callee))),
            (Passing::Field(from), None)
                if matches!(*op, Op::Load(own) if own == from) && field(from).is_some() =>
            {
                field(from).map(|name| format!("read from {name}"))
            }
            (Passing::Field(_), Some(call)) if !is_last => Some(format!("read by {call}")),
            (Passing::Field(_), _) => Some("read from that object".into()),
            _ => None,
        };
        let departure = match (leaves, &shown, op) {
            (Passing::Argument(callee), ..) => Some(format!("passed to {}", callee_name(program, callee))),
            (Passing::Field(_), Some(call), _) => Some(format!("stored by {call}")),
            (Passing::Field(to), None, _) => Some(format!(
                "stored in {}",
                field(to).as_deref().unwrap_or("an array or another library object")
            )),
            (_, _, Op::Throw(_)) => Some("thrown in an exception".into()),
            (_, _, Op::Catch(_)) => Some("caught".into()),
            _ if is_first || is_last || arrival.is_some() => None,
            (_, Some(call), Op::Call(_) | Op::Retag(_)) => Some(format!("passes through {call}")),
            (_, _, &Op::Load(from)) => field(from).map(|name| format!("read from {name}")),
            (_, _, Op::Concat) if self.rules.regions.operands(place).len() > 1 => {
                Some("joined to other text".into())
            }
            (_, _, Op::Text(TextOp::Decoded)) => Some("decoded".into()),
            (_, _, Op::Text(TextOp::Replace | TextOp::ReplacePattern)) => Some("edited".into()),
            _ => None,
        };
        arrival.into_iter().chain(departure).for_each(|message| self.add(site, message));
    }
}

/// The step that leaves a call unproven. `sink` stands in where no other place is known.
pub(super) fn of_doubt(rules: Rules, flow: Option<&Flow>, doubt: Doubt, sink: &Location) -> Step {
    let (regions, hops) = (rules.regions, flow.map_or(&[][..], |flow| &flow.hops));
    let place_of = |vertex| {
        let place = regions.in_application(rules.values.point(vertex).place()?)?;
        Some((regions.sites(place).next()?, shown_method(regions.op(place))))
    };
    let behind = if let Doubt::Widened(vertex, _) = doubt { Some(vertex) } else { None };
    let is_made_earlier = matches!(doubt, Doubt::Widened(_, Widening::Parts));
    let (first, rest) = hops.split_at(hops.len().min(usize::from(!is_made_earlier)));
    let vertices = |hops: &[Hop]| hops.iter().map(|hop| hop.vertex).collect::<Vec<_>>();
    let nearest = vertices(first).into_iter().chain(behind).chain(vertices(rest)).find_map(place_of);
    let method = nearest.and_then(|(_, shown)| shown).map_or("a method".into(), method_name);
    let message = match doubt {
        Doubt::Widened(_, Widening::Absorption) => {
            format!("{method} has no model, and is taken to keep its argument")
        }
        Doubt::Widened(_, Widening::Classes) => {
            "the object here can have too many classes, and is taken to have any".into()
        }
        Doubt::Widened(_, Widening::Depth) => {
            "an object is taken to be serialised through any number of fields".into()
        }
        Doubt::Widened(_, Widening::Callbacks) => {
            format!("{method} has no model, and is taken to call any method of its argument")
        }
        Doubt::Widened(_, Widening::Parts) => {
            format!(
                "{method} has no model, and is taken to fill each part of its result with all that it is given"
            )
        }
        Doubt::Widened(_, Widening::Property) => {
            format!("{method} has no model, and is taken to give any property of its object")
        }
        Doubt::Budget => "the search ended here; looser limits let it go on".into(),
        Doubt::SharedTyping => "too many different calls lead here, so they share one typing".into(),
    };
    Step {
        location: nearest.map_or_else(|| sink.clone(), |(site, _)| site_location(rules.program, site)),
        message,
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
