//! Finds the events of one run that leads to a violation.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Place;
use super::traces::{TaskId, Traces, moves};
use crate::db::Database;
use crate::flow::{NodeId, Op, StepId};
use crate::guideline::State;
use crate::infer::KeyId;
use crate::intern::bits;

/// How deep a witness follows the calls that change the state.
const WITNESS_DEPTH: usize = 6;

impl Traces {
    /// The key at which a run to a node starts, and its events up to there, each with the state after it.
    pub(crate) fn witness(
        &self,
        db: &Database,
        id: TaskId,
        node: NodeId,
        state: State,
    ) -> (KeyId, Vec<(Place, State)>) {
        let mut parts = vec![self.events_to(db, id, |found, at| found == node && at == state, 0)];
        let mut task = &self.tasks[id.index()];
        while let Some(&(caller, step, state)) = task.callers.first().filter(|_| !task.is_root) {
            let call = self.graph(db, caller).steps[step.index()];
            parts.push(self.events_to(db, caller, |found, at| Some(found) == call && at == state, 0));
            task = &self.tasks[caller.index()];
        }
        (task.key, parts.into_iter().rev().flatten().collect())
    }

    /// The events on a shortest path through a task to a node and state that `is_goal` accepts.
    fn events_to(
        &self,
        db: &Database,
        id: TaskId,
        is_goal: impl Fn(NodeId, State) -> bool,
        depth: usize,
    ) -> Vec<(Place, State)> {
        let (graph, task) = (self.graph(db, id), &self.tasks[id.index()]);
        let mut came_from = FxHashMap::default();
        let mut pending = VecDeque::from([(StepId::ENTRY, task.state)]);
        let mut at = loop {
            let Some((step, state)) = pending.pop_front() else { return Vec::new() };
            let node = graph.steps[step.index()];
            if node.is_some_and(|node| is_goal(node, state)) {
                break (step, state);
            }
            for (next, states) in moves(graph, step, &self.effect_of_step(db, task.key, node, 1 << state).0) {
                for after in bits(states).map(|after| (next, after as State)) {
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
            let entered = self.effect_of_step(db, task.key, Some(node), 1 << before).1;
            let mut inner = entered
                .into_iter()
                .filter_map(|(key, start, _)| self.task_for(key, start.trailing_zeros() as State));
            let callee = inner.find(|callee| self.tasks[callee.index()].effect.normal >> after & 1 == 1);
            let mut within = match callee.filter(|_| after != before && depth < WITNESS_DEPTH) {
                Some(callee) => self.events_until_return(db, callee, after, depth + 1),
                None => Vec::new(),
            };
            within
                .retain(|&((key, node), _)| db.tables.methods.unit_of(key).graph.node(node).site().is_some());
            if within.is_empty() && (after != before || self.emitted.contains_key(&(task.key, node))) {
                events.push(((task.key, node), after));
            }
            events.extend(within.into_iter().rev());
        }
        events.reverse();
        events
    }

    fn events_until_return(
        &self,
        db: &Database,
        id: TaskId,
        end: State,
        depth: usize,
    ) -> Vec<(Place, State)> {
        let graph = self.graph(db, id);
        let is_goal: &dyn Fn(NodeId, State) -> bool =
            &|node, state| graph.node(node).op == Op::Return && state == end;
        self.events_to(db, id, is_goal, depth)
    }
}
