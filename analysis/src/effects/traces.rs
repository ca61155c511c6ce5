//! The effects of keys on the automaton of one guideline.
//!
//! An effect is a relation on states. Its rows are computed on demand: a *task* is a key entered in one
//! state, and tasks start from the entry points (the tabulation of Reps, Horwitz and Sagiv, POPL 1995).
//! Effects start empty, so a helper that always authorizes has no way to return without doing so.

use std::collections::VecDeque;

use jarward_ir::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::reach::{Reach, replaced_for};
use super::{Events, Place, Violation, failing_states};
use crate::db::Database;
use crate::flow::{CallSite, Graph, NodeId, Op, StepId};
use crate::guideline::{Automaton, BitSet, State};
use crate::infer::{EdgeKind, KeyId, RootKind};
use crate::intern::{bits, id};
use crate::tag::WordsId;

id!(TaskId);

/// How deep a witness follows the calls that change the state.
const WITNESS_DEPTH: usize = 6;

/// The states in which a key or a step can be left.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effect {
    pub(crate) normal: BitSet,
    /// At any point, since any instruction may throw.
    pub(crate) prefix: BitSet,
    /// By a `throw` or a declared exception, for each class that is thrown.
    pub(crate) thrown: SmallVec<[(Symbol, BitSet); 1]>,
}

impl Effect {
    fn throw(&mut self, class: Symbol, states: BitSet) {
        match self.thrown.iter_mut().find(|(other, _)| *other == class) {
            Some((_, known)) => *known |= states,
            None => self.thrown.push((class, states)),
        }
    }
}

pub(crate) struct Task {
    pub(crate) key: KeyId,
    pub(crate) state: State,
    /// The states before each step.
    pub(crate) before: Vec<BitSet>,
    pub(crate) effect: Effect,
    /// The calls that enter it, each with the caller's state there. The first is the one that found it.
    pub(crate) callers: Vec<(TaskId, StepId, State)>,
    /// Whether a run starts here.
    is_root: bool,
}

pub(crate) struct Traces {
    guideline: usize,
    emitted: FxHashMap<Place, WordsId>,
    /// The keys that can have an effect; `None` if all count.
    pub(crate) relevant: Option<FxHashSet<KeyId>>,
    pub(crate) tasks: Vec<Task>,
    ids: FxHashMap<(KeyId, State), TaskId>,
}

/// A callee that a step enters, the state in which it does, and whether that is in a new thread.
type Entered = SmallVec<[(KeyId, State, bool); 4]>;

impl Traces {
    pub(super) fn new(db: &Database, events: &Events, reach: &Reach, guideline: usize) -> Self {
        let (methods, content) = (&db.tables.methods, &db.world.program.guidelines[guideline]);
        let emits = |(&place, verdicts): (_, &SmallVec<[crate::infer::Verdicts; 2]>)| {
            Some((place, verdicts.iter().find(|verdict| verdict.guideline == guideline)?.emits?))
        };
        let emitted: FxHashMap<Place, _> = events.iter().filter_map(emits).collect();
        let is_page = content.is_about_a_page();
        let relevant = (is_page && !content.has_obligation()).then(|| {
            let mut pending: Vec<_> = emitted.keys().map(|&(key, _)| key).collect();
            let mut relevant = FxHashSet::default();
            while let Some(key) = pending.pop() {
                if relevant.insert(key) {
                    pending.extend(reach.callers(db, key).map(|(caller, _)| caller));
                }
            }
            relevant
        });
        let mut traces = Self { guideline, emitted, relevant, tasks: Vec::new(), ids: FxHashMap::default() };
        for kind in
            [RootKind::Entry, RootKind::Support].into_iter().chain(is_page.then_some(RootKind::Unreached))
        {
            let mut pending = Vec::new();
            for &root in methods.roots.iter().filter(|&&root| methods.key(root).root == Some(kind)) {
                if traces.is_relevant(root) {
                    let task = traces.task(db, root, content.automaton.start, &mut pending);
                    traces.tasks[task.index()].is_root = true;
                }
            }
            while let Some((task, step)) = pending.pop() {
                traces.advance(db, task, step, &mut pending);
            }
        }
        traces
    }

    pub(crate) fn is_relevant(&self, key: KeyId) -> bool {
        self.relevant.as_ref().is_none_or(|relevant| relevant.contains(&key))
    }

    fn automaton<'a>(&self, db: &'a Database) -> &'a Automaton {
        &db.world.program.guidelines[self.guideline].automaton
    }

    fn graph<'a>(&self, db: &'a Database, task: TaskId) -> &'a Graph {
        &db.tables.methods.unit_of(self.tasks[task.index()].key).graph
    }

    fn task(
        &mut self,
        db: &Database,
        key: KeyId,
        state: State,
        pending: &mut Vec<(TaskId, StepId)>,
    ) -> TaskId {
        *self.ids.entry((key, state)).or_insert_with(|| {
            let mut before = vec![0; db.tables.methods.unit_of(key).graph.steps.len()];
            before[StepId::ENTRY.index()] = 1 << state;
            self.tasks.push(Task {
                key,
                state,
                before,
                effect: Effect::default(),
                callers: Vec::new(),
                is_root: false,
            });
            pending.push((TaskId::new(self.tasks.len() - 1), StepId::ENTRY));
            TaskId::new(self.tasks.len() - 1)
        })
    }

    /// Carries the states before a step to the steps after it, and to the task's effect.
    fn advance(&mut self, db: &Database, id: TaskId, step: StepId, pending: &mut Vec<(TaskId, StepId)>) {
        let (graph, task) = (self.graph(db, id), &self.tasks[id.index()]);
        let (key, node) = (task.key, graph.steps[step.index()]);
        let mut effect = task.effect.clone();
        for state in bits(task.before[step.index()]).map(|state| state as State) {
            let (own, entered) = self.effect_of_step(db, key, node, state);
            for (callee, start, is_thread) in entered {
                let callee = self.task(db, callee, start, pending);
                let callee = &mut self.tasks[callee.index()];
                callee.is_root |= is_thread;
                if !callee.callers.iter().rev().take(64).any(|&caller| caller == (id, step, state)) {
                    callee.callers.push((id, step, state));
                }
            }
            for (next, states) in moves(graph, step, &own) {
                let before = &mut self.tasks[id.index()].before[next.index()];
                if states & !*before != 0 {
                    *before |= states;
                    pending.push((id, next));
                }
            }
            effect.prefix |= own.prefix;
            own.thrown.iter().for_each(|&(class, states)| effect.throw(class, states));
            if node.is_some_and(|node| graph.node(node).op == Op::Return) {
                effect.normal |= 1 << state;
            }
        }
        let task = &mut self.tasks[id.index()];
        if effect != task.effect {
            task.effect = effect;
            pending.extend(task.callers.iter().map(|&(caller, step, _)| (caller, step)));
        }
    }

    /// What a step does from one state, as far as its callees' effects are known. Of the exceptions, it
    /// gives only those that its handlers may miss.
    fn effect_of_step(
        &self,
        db: &Database,
        key: KeyId,
        node: Option<NodeId>,
        state: State,
    ) -> (Effect, Entered) {
        let (graph, here) = (&db.tables.methods.unit_of(key).graph, 1 << state);
        let mut effect = Effect { normal: here, prefix: here, ..Effect::default() };
        let mut entered = Entered::new();
        let Some(node) = node else { return (effect, entered) };
        let op = &graph.node(node).op;
        match op {
            Op::Event(_) => {
                if let Some(&words) = self.emitted.get(&(key, node)) {
                    // After a violation of a monoid, the run goes on from before the offending word.
                    let (after, doomed) =
                        (db.world.types.tags.words(words).after(here), self.automaton(db).doomed);
                    effect.normal = if after & doomed == 0 { after } else { after & !doomed | here };
                }
            }
            Op::Throw(site) if site.is_explicit => effect.throw(site.class, here),
            Op::Call(call) => self.effect_of_call(db, (key, node), call, &mut effect, &mut entered),
            _ => {}
        }
        effect.prefix |= effect.normal;
        let catches = |class, &handler: &NodeId| matches!(graph.node(handler).op, Op::Catch(caught) if db.world.program.is_subtype(class, caught) || caught == crate::program::throwable());
        effect.thrown.retain(|(class, _)| !op.handlers().iter().any(|handler| catches(*class, handler)));
        (effect, entered)
    }

    fn effect_of_call(
        &self,
        db: &Database,
        place: Place,
        call: &CallSite,
        effect: &mut Effect,
        entered: &mut Entered,
    ) {
        let (program, key) = (&db.world.program, db.tables.methods.key(place.0));
        let (here, edges) = (effect.normal, key.edges_of(place.1));
        let mut is_bypassed = key.bypasses.binary_search(&place.1).is_ok()
            || edges.iter().all(|edge| edge.kind != EdgeKind::Call);
        let mut enter = |callee, states: BitSet, effect: &mut Effect| {
            let mut normal = 0;
            for state in bits(states).map(|state| state as State) {
                entered.push((callee, state, false));
                let Some(task) = self.ids.get(&(callee, state)) else { continue };
                let known = &self.tasks[task.index()].effect;
                normal |= known.normal;
                effect.prefix |= known.prefix;
                known.thrown.iter().for_each(|&(class, states)| effect.throw(class, states));
            }
            normal
        };
        let counts = |callee| {
            self.is_relevant(callee) && replaced_for(db, place, callee) >> self.guideline.min(63) & 1 == 0
        };
        let of_kind = |kind| edges.iter().filter(move |edge| edge.kind == kind).map(|edge| edge.callee);

        effect.normal = 0;
        for callee in of_kind(EdgeKind::Call) {
            if counts(callee) {
                effect.normal |= enter(callee, here, effect);
            } else {
                is_bypassed = true;
            }
        }
        if is_bypassed {
            // A library method calls its callbacks any number of times, in any order.
            let (mut reached, mut new) = (here, here);
            while new != 0 {
                new = of_kind(EdgeKind::Callback)
                    .filter(|&callee| counts(callee))
                    .fold(0, |all, callee| all | enter(callee, new, effect))
                    & !reached;
                reached |= new;
            }
            effect.normal |= reached;
            if self.relevant.is_none() {
                let declared =
                    program.find_declaration(call.method, |method| method.throws.clone()).unwrap_or_default();
                declared.iter().for_each(|&class| effect.throw(class, reached));
            }
        }
        let start = self.automaton(db).start;
        entered.extend(
            of_kind(EdgeKind::Spawn).filter(|&callee| counts(callee)).map(|callee| (callee, start, true)),
        );
    }

    pub(super) fn violations(&self, db: &Database) -> Vec<Violation> {
        let (automaton, mut found) = (self.automaton(db), Vec::new());
        for (id, task) in self.tasks.iter().enumerate().map(|(id, task)| (TaskId::new(id), task)) {
            let graph = self.graph(db, id);
            let must_accept = task.is_root && db.tables.methods.key(task.key).root != Some(RootKind::Support);
            for (&node, &before) in graph
                .steps
                .iter()
                .zip(&task.before)
                .filter_map(|(node, before)| Some((node.as_ref()?, before)))
            {
                let words = self.emitted.get(&(task.key, node)).copied();
                let failing = words
                    .map_or(0, |words| failing_states(automaton, db.world.types.tags.words(words), before));
                if let Some(state) = bits(failing).next() {
                    self.blame(db, id, node, state as State, words, &mut found);
                }
                for state in bits(before)
                    .map(|state| state as State)
                    .filter(|_| must_accept && self.relevant.is_none())
                {
                    let thrown = self.effect_of_step(db, task.key, Some(node), state).0.thrown;
                    let returned = if graph.node(node).op == Op::Return { 1 << state } else { 0 };
                    let ends =
                        thrown.iter().fold(returned, |all, (_, states)| all | states) & !automaton.accepting;
                    if let Some(end) = bits(ends).next().filter(|_| graph.node(node).site().is_some()) {
                        let path = smallvec![(task.key, node)];
                        found.push(Violation {
                            guideline: self.guideline,
                            path,
                            state: end as State,
                            words: None,
                            run: Some((id, state)),
                        });
                    }
                }
            }
        }
        found
    }

    /// Reports a failing event at each innermost call in the application that leads to it.
    fn blame(
        &self,
        db: &Database,
        id: TaskId,
        node: NodeId,
        state: State,
        words: Option<WordsId>,
        found: &mut Vec<Violation>,
    ) {
        let mut seen = FxHashSet::default();
        let mut pending: VecDeque<(_, _, SmallVec<[Place; 2]>)> =
            VecDeque::from([(id, state, smallvec![(self.tasks[id.index()].key, node)])]);
        while let Some((id, before, path)) = pending.pop_front() {
            if self.graph(db, id).node(path[0].1).site().is_some() {
                found.push(Violation {
                    guideline: self.guideline,
                    path,
                    state,
                    words,
                    run: Some((id, before)),
                });
            } else if seen.insert(id) {
                for &(caller, step, before) in &self.tasks[id.index()].callers {
                    let call = self.graph(db, caller).steps[step.index()]
                        .map(|node| (self.tasks[caller.index()].key, node));
                    pending.push_back((
                        caller,
                        before,
                        call.into_iter().chain(path.iter().copied()).collect(),
                    ));
                }
            }
        }
    }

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
            for (next, states) in moves(graph, step, &self.effect_of_step(db, task.key, node, state).0) {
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
            let inner = self
                .effect_of_step(db, task.key, Some(node), before)
                .1
                .into_iter()
                .filter_map(|(key, start, _)| self.ids.get(&(key, start)));
            let callee =
                inner.copied().find(|callee| self.tasks[callee.index()].effect.normal >> after & 1 == 1);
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

    /// The effect of a key from each state in which it is entered.
    pub(crate) fn effects_of(&self, db: &Database, key: KeyId) -> impl Iterator<Item = (State, &Effect)> {
        let states = 0..self.automaton(db).states.len() as State;
        states
            .filter_map(move |state| Some((state, &self.tasks[self.ids.get(&(key, state))?.index()].effect)))
    }
}

/// The steps that can follow one whose effect is `effect`, and in which states.
fn moves(graph: &Graph, step: StepId, effect: &Effect) -> SmallVec<[(StepId, BitSet); 4]> {
    let mut moves: SmallVec<_> = graph.successors(step).map(|next| (next, effect.normal)).collect();
    if let Some(node) = graph.steps[step.index()] {
        moves.extend(
            graph
                .node(node)
                .op
                .handlers()
                .iter()
                .map(|&handler| (graph.step_of_catch(handler), effect.prefix)),
        );
    }
    moves
}
