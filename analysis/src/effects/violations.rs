//! Reads off the tables where a guideline can be broken.

use super::runs::{RunId, Runs};
use super::steps::{Steps, returns};
use crate::flow::StepId;
use crate::guideline::{BitSet, State};
use crate::regions::Place;
use crate::tag::Tag;
use crate::typing::Typing;
use crate::unit::RootKind;
use crate::values::VertexId;

/// One way in which a guideline can be broken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Violation {
    pub(crate) typing: Typing,
    /// The event that fails, or the node at which a run ends.
    pub(crate) place: Place,
    /// The vertex of the event, and what it checks or emits; `None` where a run ends.
    pub(crate) event: Option<(VertexId, Tag)>,
    /// The states before the event from which it fails, or those in which the run ends.
    pub(crate) states: BitSet,
    /// For a trace: the step, and a state in which a run gets there.
    pub(crate) run: Option<(RunId, StepId, State)>,
}

impl Violation {
    pub(crate) fn words(&self) -> Option<Tag> {
        self.event.map(|(_, words)| words)
    }
}

pub(crate) fn violations(steps: &Steps, runs: &Runs) -> Vec<Violation> {
    let (rules, table) = (steps.rules, steps.table);
    let (automaton, mut found) = (rules.tags.automaton(), Vec::new());
    let events = table.slice.events.iter().map(|&event| rules.values.events[event]);
    for (place, vertex) in events.filter(|(place, _)| steps.scope.includes(place.instance)) {
        for (key, verdict) in table.verdicts(rules, vertex) {
            let rejected = verdict.checks.filter(|&words| rules.tags.words(words).is_rejected(automaton));
            let (typing, states) = (table.typing(key), 1 << automaton.start);
            found.extend(rejected.map(|words| Violation {
                typing,
                place,
                event: Some((vertex, words)),
                states,
                run: None,
            }));
        }
    }
    (0..runs.all.len()).for_each(|run| add_those_of_run(steps, runs, RunId::new(run), &mut found));
    found
}

fn add_those_of_run(steps: &Steps, runs: &Runs, id: RunId, found: &mut Vec<Violation>) {
    let (rules, tags, run) = (steps.rules, steps.rules.tags, &runs.all[id.index()]);
    let (typing, graph, automaton) = (run.typing, steps.graph(run.typing), tags.automaton());
    let is_support = rules.regions.root(typing.instance).is_some_and(|root| root.kind == RootKind::Support);
    let must_accept = run.is_root && !is_support && steps.minds_ends;
    for (step, node) in (0..).map(StepId).zip(&graph.steps).filter_map(|(step, node)| Some((step, (*node)?)))
    {
        let (place, before) = (Place { instance: typing.instance, node }, run.before[step.index()]);
        if let Some(words) = steps.emits(typing, node) {
            let states = tags.words(words).failing(automaton, tags.words(before).after(run.entered));
            let event = rules.values.event(place).map(|vertex| (vertex, words));
            let run = Some((id, step, states.trailing_zeros() as State));
            found.extend((states != 0).then_some(Violation { typing, place, event, states, run }));
        }
        if must_accept && graph.node(node).site().is_some() {
            let thrown =
                steps.stride(runs, typing, step).effect.thrown.into_iter().map(|(_, relation)| relation);
            let ends = tags.join_all(thrown.chain(returns(graph, step).then_some(Tag::EMPTY)));
            for state in steps.after(before, steps.start()) {
                let (states, run) =
                    (tags.words(ends).after(1 << state) & !automaton.accepting, Some((id, step, state)));
                found.extend((states != 0).then_some(Violation { typing, place, event: None, states, run }));
            }
        }
    }
}
