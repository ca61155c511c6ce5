//! Checks the effects on the automaton of one guideline, visiting each step of each effect once.
//!
//! The states before the steps must be closed under them. A call is not followed: it does what the stored
//! effect of its callee says.

use jarward_ir::Symbol;
use rustc_hash::FxHashMap;

use super::format::{Effect, Trace};
use super::load::{at, is_below};
use super::typing::Checked;
use super::{CertificateError, Result, describe, require};
use crate::db::Database;
use crate::effects::{failing_states, replaced_for};
use crate::flow::{CallSite, NodeId, Op, StepId};
use crate::guideline::{BitSet, Guideline, State};
use crate::infer::{EdgeKind, KeyId, RootKind};
use crate::intern::bits;
use crate::program::throwable;

/// Where the runs of a guideline can fail. Effects go by their positions in the trace.
#[derive(Default)]
pub(super) struct Failures {
    /// The effects in which an event is rejected, or that start a thread that can end too early.
    pub(super) failing: Vec<usize>,
    /// An effect, and one that it enters.
    pub(super) calls: Vec<(usize, usize)>,
}

pub(super) struct Runs<'a> {
    db: &'a Database,
    index: usize,
    guideline: &'a Guideline,
    typings: &'a [Checked],
    effects: &'a [Effect],
    positions: FxHashMap<(KeyId, State), usize>,
    /// For each typing, whether it needs effects.
    is_emitting: Vec<bool>,
    /// Whether runs must be followed to their ends, as opposed to their last events.
    follows_all: bool,
}

/// The states in which one step can be left.
#[derive(Default)]
struct Exits {
    normal: BitSet,
    prefix: BitSet,
    thrown: Vec<(Symbol, BitSet)>,
}

/// The part of a list in node order that is about one node.
fn of_node<T>(list: &[T], node: NodeId, key: impl Fn(&T) -> NodeId) -> &[T] {
    &list[list.partition_point(|item| key(item) < node)..list.partition_point(|item| key(item) <= node)]
}

impl<'a> Runs<'a> {
    pub(super) fn new(
        db: &'a Database,
        index: usize,
        trace: &'a Trace,
        typings: &'a [Checked],
    ) -> Result<Self> {
        let guideline = &db.world.program.guidelines[index];
        let follows_all = trace.emitting.is_none();
        require!(
            follows_all || guideline.is_about_a_page() && !guideline.has_obligation(),
            "the guideline {} needs the effects of all typings",
            guideline.name
        );
        let mut is_emitting = vec![follows_all; typings.len()];
        for &typing in trace.emitting.iter().flatten() {
            at(typings, typing, "typing")?;
            is_emitting[typing as usize] = true;
        }
        let mut positions = FxHashMap::default();
        for (position, effect) in trace.effects.iter().enumerate() {
            at(typings, effect.typing, "typing")?;
            let (key, count) = (KeyId(effect.typing), guideline.automaton.states.len());
            let mut sets =
                effect.before.iter().chain(effect.thrown.values()).chain([&effect.normal, &effect.prefix]);
            require!(
                usize::from(effect.state) < count
                    && effect.before.len() == db.tables.methods.unit_of(key).graph.steps.len()
                    && sets.all(|&states| is_below(states, count))
                    && effect.thrown.keys().all(|class| !class.starts_with('[')),
                "an effect of {} does not fit its code and the automaton of {}",
                describe(db, key),
                guideline.name
            );
            positions.insert((key, effect.state), position);
        }
        Ok(Self {
            db,
            index,
            guideline,
            typings,
            effects: &trace.effects,
            positions,
            is_emitting,
            follows_all,
        })
    }

    /// The effect with which a root's runs start, if it has any, and whether they can end too early.
    pub(super) fn start(&self, root: KeyId, kind: RootKind) -> Result<Option<(usize, bool)>> {
        if !self.is_emitting[root.index()] || kind == RootKind::Unreached && !self.guideline.is_about_a_page()
        {
            return Ok(None);
        }
        let position = self.find(root, self.guideline.automaton.start)?;
        Ok(Some((position, kind != RootKind::Support && self.ends_early(position))))
    }

    pub(super) fn check(&self) -> Result<Failures> {
        for (id, typing) in self.typings.iter().enumerate().filter(|&(id, _)| !self.is_emitting[id]) {
            require!(
                typing.events.iter().all(|(_, event)| event.guideline != self.index || event.emits.is_none())
                    && typing.calls.iter().all(|(.., callee)| !self.is_emitting[callee.index()]),
                "{} lacks its effect on {}",
                describe(self.db, KeyId::new(id)),
                self.guideline.name
            );
        }
        let mut failures = Failures::default();
        (0..self.effects.len()).try_for_each(|position| self.check_effect(position, &mut failures))?;
        Ok(failures)
    }

    fn find(&self, key: KeyId, state: State) -> Result<usize> {
        self.positions.get(&(key, state)).copied().ok_or_else(|| self.reject(key, state, "is missing"))
    }

    fn reject(&self, key: KeyId, state: State, fault: &str) -> CertificateError {
        let (name, state) = (&self.guideline.name, &self.guideline.automaton.states[usize::from(state)]);
        let typing = describe(self.db, key);
        CertificateError::Rejected(format!("the effect of {typing} on {name} from state `{state}` {fault}"))
    }

    fn ends_early(&self, position: usize) -> bool {
        let effect = &self.effects[position];
        let ends = effect.thrown.values().fold(effect.normal, |all, states| all | states);
        self.follows_all && ends & !self.guideline.automaton.accepting != 0
    }

    fn check_effect(&self, position: usize, failures: &mut Failures) -> Result {
        let (program, effect) = (&self.db.world.program, &self.effects[position]);
        let key = KeyId(effect.typing);
        let graph = &self.db.tables.methods.unit_of(key).graph;
        let within = |stored: BitSet, derived: BitSet, fault| match derived & !stored {
            0 => Ok(()),
            _ => Err(self.reject(key, effect.state, fault)),
        };
        let reaches =
            |step: StepId, states| within(effect.before[step.index()], states, "lacks a state of a step");
        reaches(StepId::ENTRY, 1 << effect.state)?;
        for (step, &before) in effect.before.iter().enumerate().filter(|&(_, &before)| before != 0) {
            let node = graph.steps[step];
            let mut exits = Exits { normal: before, prefix: before, thrown: Vec::new() };
            let op = node.map(|node| &graph.node(node).op);
            match node.zip(op) {
                Some((node, Op::Event(_))) => self.event(position, node, &mut exits, failures),
                Some((node, Op::Call(call))) => self.call(position, node, call, &mut exits, failures)?,
                Some((_, Op::Throw(site))) if site.is_explicit && self.follows_all => {
                    exits.thrown.push((site.class, before));
                }
                Some((_, Op::Return)) => within(effect.normal, before, "lacks a state at a return")?,
                _ => {}
            }
            exits.prefix |= exits.normal;
            within(effect.prefix, exits.prefix, "lacks a state of a prefix")?;
            graph.successors(StepId::new(step)).try_for_each(|next| reaches(next, exits.normal))?;
            let handlers = op.map_or(&[][..], Op::handlers);
            handlers.iter().try_for_each(|&handler| reaches(graph.step_of_catch(handler), exits.prefix))?;
            for (class, states) in exits.thrown {
                let catches = |&handler: &NodeId| matches!(graph.node(handler).op, Op::Catch(caught) if caught == throwable() || program.is_subtype(class, caught));
                if !handlers.iter().any(catches) {
                    let stored = effect.thrown.get(class.as_str()).copied().unwrap_or(0);
                    within(stored, states, "lacks a state at an exception")?;
                }
            }
        }
        Ok(())
    }

    fn event(&self, position: usize, node: NodeId, exits: &mut Exits, failures: &mut Failures) {
        let events = &self.typings[self.effects[position].typing as usize].events;
        let own =
            of_node(events, node, |event| event.0).iter().find(|(_, event)| event.guideline == self.index);
        let Some(words) = own.and_then(|(_, event)| event.emits) else { return };
        let (automaton, words) = (&self.guideline.automaton, self.db.world.types.tags.words(words));
        if failing_states(automaton, words, exits.normal) != 0 {
            failures.failing.push(position);
        }
        // After a violation of a monoid, the run goes on from before the offending word.
        exits.normal = bits(exits.normal).fold(0, |all, state| match words.after(1 << state) {
            after if after & automaton.doomed == 0 => all | after,
            after => all | after & !automaton.doomed | 1 << state,
        });
    }

    fn call(
        &self,
        position: usize,
        node: NodeId,
        call: &CallSite,
        exits: &mut Exits,
        failures: &mut Failures,
    ) -> Result {
        let key = KeyId(self.effects[position].typing);
        let (typing, before) = (&self.typings[key.index()], std::mem::take(&mut exits.normal));
        let calls = of_node(&typing.calls, node, |call| call.0);
        let of_kind = |kind| calls.iter().filter(move |call| call.1 == kind).map(|call| call.2);
        let counts = |&callee: &KeyId| {
            self.is_emitting[callee.index()] && counts(self.db, key, node, callee, self.index)
        };

        for thread in of_kind(EdgeKind::Spawn).filter(counts) {
            let thread = self.find(thread, self.guideline.automaton.start)?;
            failures.calls.push((position, thread));
            failures.failing.extend(self.ends_early(thread).then_some(position));
        }
        let mut enter = |callee, states, exits: &mut Exits| {
            bits(states).try_fold(0, |normal, state| {
                let entered = self.find(callee, state as State)?;
                let effect = &self.effects[entered];
                failures.calls.push((position, entered));
                exits.prefix |= effect.prefix;
                exits
                    .thrown
                    .extend(effect.thrown.iter().map(|(class, &states)| (Symbol::new(class), states)));
                Ok::<_, CertificateError>(normal | effect.normal)
            })
        };
        for callee in of_kind(EdgeKind::Call).filter(counts) {
            exits.normal |= enter(callee, before, exits)?;
        }
        let has_body =
            of_kind(EdgeKind::Call).next().is_some() && of_kind(EdgeKind::Call).all(|callee| counts(&callee));
        if has_body && typing.bypasses.binary_search(&node).is_err() {
            return Ok(());
        }
        // A library method calls its callbacks any number of times, in any order.
        let (mut reached, mut new) = (0, before);
        while new != 0 {
            reached |= new;
            let mut callbacks = of_kind(EdgeKind::Callback).filter(counts);
            new = callbacks.try_fold(0, |all, callee| enter(callee, new, exits).map(|after| all | after))?
                & !reached;
        }
        exits.normal |= reached;
        if self.follows_all {
            let declared =
                self.db.world.program.find_declaration(call.method, |method| method.throws.clone());
            exits.thrown.extend(declared.iter().flatten().map(|&class| (class, reached)));
        }
        Ok(())
    }
}

/// Whether the guideline looks into the callee, rather than have a builtin typing in place of its body.
pub(super) fn counts(db: &Database, caller: KeyId, node: NodeId, callee: KeyId, guideline: usize) -> bool {
    replaced_for(db, (caller, node), callee) >> guideline.min(63) & 1 == 0
}
