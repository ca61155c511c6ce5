//! Finds the events of one run that leads to a violation.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::runs::{Run, Runs};
use super::steps::{Steps, moves, returns};
use super::violations::Violation;
use crate::flow::StepId;
use crate::guideline::State;
use crate::regions::{InstanceId, Place};

/// How deep a witness follows the calls that change the state.
const DEPTH: usize = 6;

/// Events and calls in order, each with the state after it.
type Events = Vec<(Place, State)>;

/// The instance at which a run to a violation of a trace starts, and its events up to there.
pub(crate) fn witness(steps: &Steps, runs: &Runs, violation: &Violation) -> Option<(InstanceId, Events)> {
    let (id, mut step, mut state) = violation.run?;
    let (mut run, mut parts) = (&runs.all[id.index()], Vec::new());
    // Each state of a typing has the call that first brought it, so this leads back to a root.
    for _ in 0..=runs.all.len() {
        let leads_there = |&entry: &State| steps.after(run.before[step.index()], entry).any(|at| at == state);
        let is_start = run.is_root && leads_there(&steps.start());
        let first = run.callers.iter().filter(|_| !is_start).find_map(|&(caller, call, new)| {
            Some((caller, call, crate::intern::bits(new).map(|entry| entry as State).find(leads_there)?))
        });
        if steps.rules.regions.unit(run.typing.instance).is_application {
            let entry = first.map_or(steps.start(), |(.., entry)| entry);
            parts.push(Witness { steps, runs }.events_to(
                run,
                entry,
                &|found, at| (found, at) == (step, state),
                0,
            ));
        }
        let Some((caller, call, entry)) = first else { break };
        run = &runs.all[caller.index()];
        let here = steps.rules.tags.words(run.before[call.index()]).after(run.entered);
        (step, state) = (call, if here >> entry & 1 == 1 { entry } else { here.trailing_zeros() as State });
    }
    Some((run.typing.instance, parts.into_iter().rev().flatten().collect()))
}

#[derive(Clone, Copy)]
struct Witness<'a> {
    steps: &'a Steps<'a>,
    runs: &'a Runs,
}

impl Witness<'_> {
    /// The events on a shortest path from the entry to a step and state that `is_goal` accepts.
    fn events_to(
        self,
        run: &Run,
        entry: State,
        is_goal: &dyn Fn(StepId, State) -> bool,
        depth: usize,
    ) -> Events {
        let (steps, graph) = (self.steps, self.steps.graph(run.typing));
        let mut came_from = FxHashMap::default();
        let mut pending = VecDeque::from([(StepId::ENTRY, entry)]);
        let mut at = loop {
            let Some((step, state)) = pending.pop_front() else { return Vec::new() };
            if is_goal(step, state) {
                break (step, state);
            }
            for (next, relation) in moves(graph, step, &steps.stride(self.runs, run.typing, step).effect) {
                for after in steps.after(relation, state).map(|after| (next, after)) {
                    came_from.entry(after).or_insert_with(|| {
                        pending.push_back(after);
                        (step, state)
                    });
                }
            }
        };
        let mut events = Vec::new();
        while let Some(&(step, before)) = came_from.get(&at) {
            let after = std::mem::replace(&mut at, (step, before)).1;
            let Some(node) = graph.steps[step.index()] else { continue };
            let within = if after != before && depth < DEPTH {
                self.within(run, step, (before, after), depth)
            } else {
                Vec::new()
            };
            if within.is_empty() && (after != before || steps.emits(run.typing, node).is_some()) {
                events.push((Place { instance: run.typing.instance, node }, after));
            }
            events.extend(within.into_iter().rev());
        }
        events.reverse();
        events
    }

    /// The application's events in a callee that leads from one state to another.
    fn within(self, run: &Run, call: StepId, (before, after): (State, State), depth: usize) -> Events {
        let entered = self.steps.stride(self.runs, run.typing, call).entered;
        let mut callees =
            entered.into_iter().filter(|it| it.after.is_some()).filter_map(|it| self.runs.of(it.typing));
        let Some(callee) =
            callees.find(|callee| self.steps.after(callee.effect.normal, before).any(|it| it == after))
        else {
            return Vec::new();
        };
        let graph = self.steps.graph(callee.typing);
        let mut events =
            self.events_to(callee, before, &|step, state| returns(graph, step) && state == after, depth + 1);
        events.retain(|&(place, _)| self.steps.rules.regions.sites(place).next().is_some());
        events
    }
}
