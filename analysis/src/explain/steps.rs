//! Words the steps of a finding.

use super::causes::Link;
use super::locations::{callee_name, method_name, site_location};
use crate::db::Database;
use crate::effects::Place;
use crate::flow::{Op, Site, TextOp};
use crate::guideline::{Automaton, State};
use crate::outcome::{Source, Step};

/// A longer trace of events keeps only its last ones.
const MAX_EVENTS: usize = 24;

/// A node that a text passes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waypoint {
    pub(crate) place: Place,
    pub(crate) arrives_by: Link,
    /// How it goes on.
    pub(crate) link: Link,
}

/// The steps of a flow, up to and without its sink.
pub(super) fn of_flow(db: &Database, source: &Source, hops: &[Waypoint]) -> Vec<Step> {
    let (program, methods) = (&db.world.program, &db.tables.methods);
    let mut steps =
        vec![Step { location: source.location.clone(), message: format!("comes from {}", source.name) }];
    let mut add = |site: Site, message: String| {
        let step = Step { location: site_location(program, site), message };
        if steps.last() != Some(&step) {
            steps.push(step);
        }
    };
    // The inlined calls around the previous hop, outermost first.
    let mut frames: Option<Vec<Site>> = None;
    for (index, hop) in hops.iter().enumerate() {
        let (key, node) = hop.place;
        let graph = &methods.unit_of(key).graph;
        let op = &graph.node(node).op;
        let mut chain: Vec<_> = graph.call_chain(graph.node(node).site()).collect();
        chain.reverse();
        let arrives_by = (index > 0).then_some(hop.arrives_by);
        if matches!(arrives_by, Some(Link::Field(_) | Link::Return | Link::Throw)) {
            frames = None;
        } else if matches!(op, Op::Param(_)) {
            frames = Some(Vec::new());
        }
        let Some(&site) = chain.last().filter(|_| !matches!(op, Op::Phi | Op::Narrow(_) | Op::Cast(_)))
        else {
            continue;
        };
        if let Some(before) = frames.replace(chain.clone()) {
            let shared = (1..before.len().min(chain.len()))
                .take_while(|&depth| {
                    before[depth - 1] == chain[depth - 1] && before[depth].method == chain[depth].method
                })
                .count();
            for depth in (shared + 1..before.len()).rev() {
                add(
                    before[depth - 1],
                    format!("returned from {}", callee_name(program, before[depth].method)),
                );
            }
            for depth in shared + 1..chain.len() {
                add(chain[depth - 1], format!("passed to {}", callee_name(program, chain[depth].method)));
            }
        }
        let callee = |key| {
            methods
                .unit_of(key)
                .unit
                .method()
                .filter(|&method| !program.is_mockup_method(method))
                .map(|method| callee_name(program, method))
        };
        let message = match (op, hop.link, arrives_by) {
            (_, _, None) => continue,
            (Op::Throw(_), ..) => "thrown in an exception".into(),
            (Op::Call(call), Link::Throw, _) => format!("thrown by {}", method_name(call.shown)),
            (Op::Catch(_), ..) => "caught".into(),
            (Op::Call(call), Link::Argument(_), _) => {
                match hops.get(index + 1).and_then(|next| callee(next.place.0)) {
                    Some(name) => format!("passed to {name}"),
                    None if hops[index + 1..]
                        .iter()
                        .all(|later| later.place.0 != key && callee(later.place.0).is_none()) =>
                    {
                        continue;
                    }
                    None => format!("passed to {}", method_name(call.shown)),
                }
            }
            (Op::Call(call), Link::Field(_) | Link::Alias, _) => {
                format!("stored by {}", method_name(call.shown))
            }
            (Op::Call(call), _, Some(Link::Return)) => {
                format!(
                    "returned from {}",
                    callee(hops[index - 1].place.0).unwrap_or_else(|| method_name(call.shown))
                )
            }
            (Op::Call(call), _, Some(Link::Field(_))) => format!("read by {}", method_name(call.shown)),
            (Op::Call(call), ..) => format!("passes through {}", method_name(call.shown)),
            (Op::Retag(site), ..) => format!("passes through {}", method_name(site.shown)),
            (_, Link::Field(field), _) if program.is_application_field(field) => {
                format!("stored in {}", program.field_name(field))
            }
            (_, Link::Field(_), _) => "stored in an array or another library object".into(),
            (Op::Event(_), ..) => continue,
            (_, _, Some(Link::Field(field))) if program.is_application_field(field) => {
                format!("read from {}", program.field_name(field))
            }
            (_, _, Some(Link::Field(_))) => "read from that object".into(),
            (Op::Return, ..) => "returned".into(),
            (Op::Concat, ..) if graph.operands(node).len() > 1 => "joined to other text".into(),
            (Op::Text(TextOp::Decoded), ..) => "decoded".into(),
            (Op::Text(TextOp::Replace | TextOp::ReplacePattern), ..) => "edited".into(),
            _ => continue,
        };
        add(site, message);
    }
    steps
}

/// The events of a run, each with the state that it leads to.
pub(super) fn of_events(db: &Database, automaton: &Automaton, events: &[(Place, State)]) -> Vec<Step> {
    let step = |&((key, node), state): &(Place, State)| {
        let graph = &db.tables.methods.unit_of(key).graph;
        let site = graph.call_chain(graph.node(node).site()).next()?;
        let method = match &graph.node(node).op {
            Op::Event(event) => event.shown,
            Op::Call(call) => call.shown,
            _ => return None,
        };
        let message = format!(
            "calls {}, which leads to state `{}`",
            method_name(method),
            automaton.states[usize::from(state)]
        );
        Some(Step { location: site_location(&db.world.program, site), message })
    };
    events[events.len().saturating_sub(MAX_EVENTS)..].iter().filter_map(step).collect()
}
