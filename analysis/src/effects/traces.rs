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
use crate::program::throwable;
use crate::tag::WordsId;

id!(TaskId);

/// Past this many tasks, the further states in which a method is entered share one task.
const MAX_EXACT_TASKS: usize = 4_000;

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
    /// The state in which it is entered; for a shared task, the first of those.
    pub(crate) state: State,
    is_shared: bool,
    /// The states before each step.
    pub(crate) before: Vec<BitSet>,
    pub(crate) effect: Effect,
    /// The calls that enter it, each with the caller's state there. The first is the one that found it.
    pub(crate) callers: Vec<(TaskId, StepId, State)>,
    /// Whether a run starts here.
    pub(super) is_root: bool,
    /// Whether each step waits in the worklist.
    is_pending: Vec<bool>,
}

impl Task {
    /// The states in which it is entered.
    pub(crate) fn entry(&self) -> BitSet {
        self.before[StepId::ENTRY.index()]
    }
}

pub(crate) struct Traces {
    guideline: usize,
    pub(super) emitted: FxHashMap<Place, WordsId>,
    /// The keys that can have an effect; `None` if all count.
    pub(crate) relevant: Option<FxHashSet<KeyId>>,
    pub(crate) tasks: Vec<Task>,
    /// The tasks of each key.
    by_key: Vec<SmallVec<[TaskId; 2]>>,
    calls: FxHashSet<(TaskId, StepId, TaskId)>,
    pending: VecDeque<(TaskId, StepId)>,
}

/// A callee that a step enters, the states in which it does, and whether that is in a new thread.
type Entered = SmallVec<[(KeyId, BitSet, bool); 4]>;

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
        let mut traces = Self {
            guideline,
            emitted,
            relevant,
            tasks: Vec::new(),
            by_key: vec![SmallVec::new(); methods.keys.len()],
            calls: FxHashSet::default(),
            pending: VecDeque::new(),
        };
        for kind in
            [RootKind::Entry, RootKind::Support].into_iter().chain(is_page.then_some(RootKind::Unreached))
        {
            for &root in methods.roots.iter().filter(|&&root| methods.key(root).root == Some(kind)) {
                if traces.is_relevant(root) {
                    let task = traces.task(db, root, content.automaton.start);
                    traces.tasks[task.index()].is_root = true;
                }
            }
            while let Some((task, step)) = traces.pending.pop_front() {
                traces.advance(db, task, step);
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

    pub(super) fn graph<'a>(&self, db: &'a Database, task: TaskId) -> &'a Graph {
        &db.tables.methods.unit_of(self.tasks[task.index()].key).graph
    }

    pub(super) fn task_for(&self, key: KeyId, state: State) -> Option<TaskId> {
        self.tasks_for(key, 1 << state).next().map(|(task, _)| task)
    }

    /// The tasks that a key has for some of the states, each with those states.
    fn tasks_for(&self, key: KeyId, states: BitSet) -> impl Iterator<Item = (TaskId, BitSet)> {
        (self.by_key[key.index()].iter())
            .map(move |&task| (task, self.tasks[task.index()].entry() & states))
            .filter(|&(_, some)| some != 0)
    }

    /// A mockup is never shared, since its callers are blamed for what fails in it; nor is the start state.
    fn task(&mut self, db: &Database, key: KeyId, state: State) -> TaskId {
        if let Some(known) = self.task_for(key, state) {
            return known;
        }
        let unit = db.tables.methods.unit_of(key);
        let is_mockup = unit.unit.method().is_some_and(|method| db.world.program.is_mockup_method(method));
        let is_shared = self.tasks.len() > MAX_EXACT_TASKS && !is_mockup && state != self.automaton(db).start;
        let known = &mut self.by_key[key.index()];
        let id = known
            .iter()
            .copied()
            .find(|task| is_shared && self.tasks[task.index()].is_shared)
            .unwrap_or_else(|| {
                let (before, is_pending) =
                    (vec![0; unit.graph.steps.len()], vec![false; unit.graph.steps.len()]);
                let (effect, callers) = (Effect::default(), Vec::new());
                self.tasks.push(Task {
                    key,
                    state,
                    is_shared,
                    before,
                    effect,
                    callers,
                    is_root: false,
                    is_pending,
                });
                known.push(TaskId::new(self.tasks.len() - 1));
                TaskId::new(self.tasks.len() - 1)
            });
        self.reach(id, StepId::ENTRY, 1 << state);
        id
    }

    fn reach(&mut self, id: TaskId, step: StepId, states: BitSet) {
        let before = &mut self.tasks[id.index()].before[step.index()];
        if states & !*before != 0 {
            *before |= states;
            self.schedule(id, step, true);
        }
    }

    /// A task's own steps go first, so that its callers hear of it only once it has settled.
    fn schedule(&mut self, id: TaskId, step: StepId, is_urgent: bool) {
        match std::mem::replace(&mut self.tasks[id.index()].is_pending[step.index()], true) {
            true => {}
            false if is_urgent => self.pending.push_front((id, step)),
            false => self.pending.push_back((id, step)),
        }
    }

    /// Carries the states before a step to the steps after it, and to the task's effect.
    fn advance(&mut self, db: &Database, id: TaskId, step: StepId) {
        self.tasks[id.index()].is_pending[step.index()] = false;
        let (graph, task) = (self.graph(db, id), &self.tasks[id.index()]);
        let (before, node, mut effect) =
            (task.before[step.index()], graph.steps[step.index()], task.effect.clone());
        let (own, entered) = self.effect_of_step(db, task.key, node, before);
        for (callee, states, is_thread) in entered {
            let known = self.tasks_for(callee, states).fold(0, |all, (_, some)| all | some);
            bits(states & !known).for_each(|state| _ = self.task(db, callee, state as State));
            for (task, some) in self.tasks_for(callee, states).collect::<SmallVec<[_; 4]>>() {
                self.tasks[task.index()].is_root |= is_thread;
                if self.calls.insert((id, step, task)) {
                    let state =
                        if some & before == 0 { before } else { some & before }.trailing_zeros() as State;
                    self.tasks[task.index()].callers.push((id, step, state));
                }
            }
            if states & !known != 0 {
                // A shared task may have an effect already.
                self.schedule(id, step, false);
            }
        }
        moves(graph, step, &own).into_iter().for_each(|(next, states)| self.reach(id, next, states));
        effect.prefix |= own.prefix;
        own.thrown.iter().for_each(|&(class, states)| effect.throw(class, states));
        if node.is_some_and(|node| graph.node(node).op == Op::Return) {
            effect.normal |= before;
        }
        if effect != self.tasks[id.index()].effect {
            self.tasks[id.index()].effect = effect;
            for index in 0..self.tasks[id.index()].callers.len() {
                let (caller, step, _) = self.tasks[id.index()].callers[index];
                self.schedule(caller, step, false);
            }
        }
    }

    /// What a step does from some states, as far as its callees' effects are known. Of the exceptions, it
    /// gives only those that its handlers may miss, and only where it matters how a run ends.
    pub(super) fn effect_of_step(
        &self,
        db: &Database,
        key: KeyId,
        node: Option<NodeId>,
        here: BitSet,
    ) -> (Effect, Entered) {
        let (program, graph) = (&db.world.program, &db.tables.methods.unit_of(key).graph);
        let mut effect = Effect { normal: here, prefix: here, ..Effect::default() };
        let mut entered = Entered::new();
        let Some(node) = node else { return (effect, entered) };
        let op = &graph.node(node).op;
        match op {
            Op::Event(_) => {
                if let Some(&words) = self.emitted.get(&(key, node)) {
                    // After a violation of a monoid, the run goes on from before the offending word.
                    let (words, doomed) = (db.world.types.tags.words(words), self.automaton(db).doomed);
                    let stuck = bits(here).filter(|state| words.after(1 << state) & doomed != 0);
                    effect.normal = stuck.fold(words.after(here) & !doomed, |all, state| all | 1 << state);
                }
            }
            Op::Throw(site) if site.is_explicit && self.relevant.is_none() => effect.throw(site.class, here),
            Op::Call(call) => self.effect_of_call(db, (key, node), call, &mut effect, &mut entered),
            _ => {}
        }
        effect.prefix |= effect.normal;
        let catches = |class, &handler: &NodeId| match graph.node(handler).op {
            Op::Catch(caught) => caught == throwable() || program.is_subtype(class, caught),
            _ => false,
        };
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
            entered.push((callee, states, false));
            self.tasks_for(callee, states).fold(0, |normal, (task, _)| {
                let known = &self.tasks[task.index()].effect;
                effect.prefix |= known.prefix;
                known.thrown.iter().for_each(|&(class, states)| effect.throw(class, states));
                normal | known.normal
            })
        };
        let is_replaced = |callee| {
            call.rules.is_some() && replaced_for(db, place, callee) >> self.guideline.min(63) & 1 == 1
        };
        let counts = |callee| self.is_relevant(callee) && !is_replaced(callee);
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
                let callbacks = of_kind(EdgeKind::Callback).filter(|&callee| counts(callee));
                new = callbacks.fold(0, |all, callee| all | enter(callee, new, effect)) & !reached;
                reached |= new;
            }
            effect.normal |= reached;
            if self.relevant.is_none() {
                let declared =
                    program.find_declaration(call.method, |method| method.throws.clone()).unwrap_or_default();
                declared.iter().for_each(|&class| effect.throw(class, reached));
            }
        }
        let start = 1 << self.automaton(db).start;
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
                    self.blame(db, id, node, (state as State, before), words, &mut found);
                }
                for state in bits(before)
                    .map(|state| state as State)
                    .filter(|_| must_accept && self.relevant.is_none())
                {
                    let thrown = self.effect_of_step(db, task.key, Some(node), 1 << state).0.thrown;
                    let returned = if graph.node(node).op == Op::Return { 1 << state } else { 0 };
                    let ends =
                        thrown.iter().fold(returned, |all, (_, states)| all | states) & !automaton.accepting;
                    if let Some(end) = bits(ends).next().filter(|_| graph.node(node).site().is_some()) {
                        let path = smallvec![(task.key, node)];
                        found.push(Violation {
                            guideline: self.guideline,
                            path,
                            state: end as State,
                            states: ends,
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
        (state, states): (State, BitSet),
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
                    states,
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

    /// The effect of a key from each state in which it is entered.
    pub(crate) fn effects_of(&self, db: &Database, key: KeyId) -> impl Iterator<Item = (State, &Effect)> {
        let states = 0..self.automaton(db).states.len() as State;
        states.filter_map(move |state| Some((state, &self.tasks[self.task_for(key, state)?.index()].effect)))
    }
}

/// The steps that can follow one whose effect is `effect`, and in which states.
pub(super) fn moves(graph: &Graph, step: StepId, effect: &Effect) -> SmallVec<[(StepId, BitSet); 4]> {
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
