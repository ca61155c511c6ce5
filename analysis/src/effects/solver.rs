//! Computes effects callee-first, and then the states in which each typing is entered, from the roots on.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};
use std::mem::replace;

use super::runs::{Effect, RunId, Runs};
use super::steps::{Steps, moves, returns};
use crate::budget::Bound;
use crate::flow::StepId;
use crate::guideline::BitSet;
use crate::tag::Tag;
use crate::typing::Typing;

pub(crate) fn solve(steps: &Steps) -> Runs {
    let mut solver =
        Solver { steps, runs: Runs::default(), states: Vec::new(), pending: BinaryHeap::new(), finished: 0 };
    let roots: Vec<_> = steps.roots().into_iter().map(|root| solver.discover(root)).collect();
    while let Some(Reverse((_, run))) = solver.pending.pop() {
        solver.advance(run);
    }
    let mut runs = solver.runs;
    roots.into_iter().for_each(|root| enter(steps, &mut runs, root));
    runs
}

#[derive(Default)]
struct State {
    /// Its position in a postorder of the calls.
    rank: u32,
    callers: Vec<(RunId, StepId)>,
    pending: BTreeSet<StepId>,
    changes: usize,
}

struct Solver<'a> {
    steps: &'a Steps<'a>,
    runs: Runs,
    states: Vec<State>,
    pending: BinaryHeap<Reverse<(u32, RunId)>>,
    finished: u32,
}

impl Solver<'_> {
    /// Adds a typing and all that it may call, depth first.
    fn discover(&mut self, root: Typing) -> RunId {
        enum Task {
            Enter(Typing, Option<(RunId, StepId)>),
            Finish(RunId),
        }
        let (mut tasks, nothing) = (vec![Task::Enter(root, None)], Runs::default());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(typing, caller) => {
                    let id = self.runs.find(typing).unwrap_or_else(|| {
                        let count = self.steps.graph(typing).steps.len();
                        let id = self.runs.add(typing, vec![Tag::NONE; count], Effect::default(), 0);
                        self.states.push(State::default());
                        tasks.push(Task::Finish(id));
                        for step in (0..count).map(StepId::new) {
                            let entered = self.steps.stride(&nothing, typing, step).entered.into_iter();
                            tasks.extend(entered.map(|callee| Task::Enter(callee.typing, Some((id, step)))));
                        }
                        id
                    });
                    self.states[id.index()].callers.extend(caller);
                }
                Task::Finish(id) => {
                    (self.states[id.index()].rank, self.finished) = (self.finished, self.finished + 1);
                    self.runs.all[id.index()].before[StepId::ENTRY.index()] = Tag::EMPTY;
                    self.schedule(id, StepId::ENTRY);
                }
            }
        }
        self.runs.find(root).expect("it was just added")
    }

    fn schedule(&mut self, id: RunId, step: StepId) {
        let state = &mut self.states[id.index()];
        if state.pending.is_empty() {
            self.pending.push(Reverse((state.rank, id)));
        }
        state.pending.insert(step);
    }

    /// Carries the relations of a typing's pending steps to the steps after them, and to its effect.
    fn advance(&mut self, id: RunId) {
        let (steps, tags, typing) = (self.steps, self.steps.rules.tags, self.runs.all[id.index()].typing);
        let (graph, mut effect) = (steps.graph(typing), self.runs.all[id.index()].effect.clone());
        let mut pending = std::mem::take(&mut self.states[id.index()].pending);
        while let Some(step) = pending.pop_first() {
            let (own, run) = (steps.stride(&self.runs, typing, step).effect, &mut self.runs.all[id.index()]);
            let before = run.before[step.index()];
            for (next, relation) in moves(graph, step, &own) {
                let joined = tags.join(run.before[next.index()], tags.concat(before, relation));
                pending.extend((replace(&mut run.before[next.index()], joined) != joined).then_some(next));
            }
            effect.absorb(tags, before, &own, returns(graph, step));
        }
        if effect == self.runs.all[id.index()].effect {
            return;
        }
        self.states[id.index()].changes += 1;
        if !Bound::Growth.allows(self.states[id.index()].changes) {
            // It is taken to do any number of times in a row whatever it can do at all.
            let widen = |relation: Tag| if relation.is_none() { relation } else { tags.star(effect.prefix) };
            let thrown = effect.thrown.iter().map(|&(class, relation)| (class, widen(relation))).collect();
            effect = Effect { normal: widen(effect.normal), prefix: widen(effect.prefix), thrown };
        }
        self.runs.all[id.index()].effect = effect;
        for position in 0..self.states[id.index()].callers.len() {
            let (caller, step) = self.states[id.index()].callers[position];
            if !self.runs.all[caller.index()].before[step.index()].is_none() {
                self.schedule(caller, step);
            }
        }
    }
}

/// Hands the start state from a root down to all that it calls.
fn enter(steps: &Steps, runs: &mut Runs, root: RunId) {
    let (tags, start) = (steps.rules.tags, 1 << steps.start());
    let mut pending = VecDeque::new();
    let add = |runs: &mut Runs,
               pending: &mut VecDeque<_>,
               id: RunId,
               states: BitSet,
               caller: Option<(RunId, StepId)>| {
        let run = &mut runs.all[id.index()];
        let new = states & !run.entered;
        run.entered |= new;
        run.callers.extend(caller.filter(|_| new != 0).map(|(caller, step)| (caller, step, new)));
        pending.extend((new != 0).then_some((id, new)));
    };
    runs.all[root.index()].is_root = true;
    add(runs, &mut pending, root, start, None);
    while let Some((id, entered)) = pending.pop_front() {
        let typing = runs.all[id.index()].typing;
        for step in (0..runs.all[id.index()].before.len()).map(StepId::new) {
            let here = tags.words(runs.all[id.index()].before[step.index()]).after(entered);
            for callee in (here != 0).then(|| steps.stride(runs, typing, step).entered).into_iter().flatten()
            {
                let Some(run) = runs.find(callee.typing) else { continue };
                runs.all[run.index()].is_root |= callee.after.is_none();
                let states = callee.after.map_or(start, |after| tags.words(after).after(here));
                add(runs, &mut pending, run, states, Some((id, step)));
            }
        }
    }
}
