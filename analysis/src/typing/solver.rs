//! Finds the least tables of a slice. Each tag is pushed to its users when it grows.
//!
//! A call takes the key that has its argument tags. A key that only that call uses grows in place. Once an
//! instance has many keys, calls share one if their arguments have the same letters of input.

use std::collections::VecDeque;
use std::mem::{replace, take};

use smallvec::{SmallVec, smallvec};

use super::rules::Rules;
use super::slice::{Part, PartId, Slice};
use super::slot::{Joins, Slot};
use super::table::{Key, KeyId, Table};
use super::wiring::{Argument, Seed, User, Wiring};
use crate::budget::Bound;
use crate::guideline::BitSet;
use crate::tag::Tag;
use crate::values::Input;

type Arguments = SmallVec<[Tag; 4]>;

pub(crate) fn solve(rules: Rules, slice: Slice) -> Table {
    let wiring = Wiring::new(rules, &slice);
    let mut solver = Solver::new(rules, &slice, &wiring);
    solver.run();
    while !solver.waiting.is_empty() {
        solver.give_up_waiting();
        solver.run();
    }
    let (keys, shared) = solver.finish();
    Table::new(slice, keys, shared)
}

struct State {
    part: PartId,
    slots: Box<[Slot]>,
    callees: Box<[Option<KeyId>]>,
    /// The calls that have used it. Some may have moved on.
    callers: SmallVec<[(KeyId, u32); 1]>,
    /// How many calls use it now. With none it rests, until one does again.
    uses: u32,
    is_exact: bool,
    pending_slots: SmallVec<[u32; 4]>,
    pending_calls: SmallVec<[u32; 4]>,
    is_pending: bool,
}

/// The keys of a part.
#[derive(Clone, Default)]
struct Keys {
    all: SmallVec<[KeyId; 2]>,
    exact: Vec<(Arguments, KeyId)>,
    /// By the letters of input in each argument, or by none once there are too many.
    shared: Vec<(Vec<BitSet>, KeyId)>,
}

struct Solver<'a> {
    rules: Rules<'a>,
    slice: &'a Slice,
    wiring: &'a Wiring,
    joins: Joins<'a>,
    keys: Vec<State>,
    of_parts: Vec<Keys>,
    shared: Vec<Slot>,
    pending_keys: Vec<KeyId>,
    pending_shared: VecDeque<u32>,
    /// Calls that lack text for an argument. It mostly comes, so they are put off.
    early_calls: Vec<(KeyId, u32)>,
    waiting: Vec<(KeyId, u32)>,
}

impl<'a> Solver<'a> {
    fn new(rules: Rules<'a>, slice: &'a Slice, wiring: &'a Wiring) -> Self {
        let (keys, pending_keys, pending_shared, early_calls, waiting) = Default::default();
        let (of_parts, shared) =
            (vec![Keys::default(); slice.parts.len()], vec![Slot::default(); slice.shared.len()]);
        let joins = Joins::new(rules.tags);
        let mut solver = Self {
            rules,
            slice,
            wiring,
            joins,
            keys,
            of_parts,
            shared,
            pending_keys,
            pending_shared,
            early_calls,
            waiting,
        };
        for &(slot, seed) in wiring.shared_seeds() {
            if let Seed::Constant(tag) = seed {
                solver.raise_shared(slot, tag);
            }
        }
        for part in (0..slice.parts.len()).rev().filter(|&part| slice.parts[part].entries.is_empty()) {
            let key = solver.add_key(PartId::new(part), false);
            solver.keys[key.index()].uses = 1;
        }
        solver
    }

    fn part(&self, key: KeyId) -> &'a Part {
        &self.slice.parts[self.keys[key.index()].part.index()]
    }

    fn tag(&self, key: KeyId, input: Input) -> Tag {
        self.slice.outside(input).unwrap_or_else(|| {
            let slot = self.slice.slot(input.from).unwrap_or_default() as usize;
            match self.rules.values.instance(input.from) {
                None => self.shared[slot].tag,
                Some(_) => self.keys[key.index()].slots[slot].tag,
            }
        })
    }

    fn add_key(&mut self, id: PartId, is_exact: bool) -> KeyId {
        let (key, part) = (KeyId::new(self.keys.len()), &self.slice.parts[id.index()]);
        self.keys.push(State {
            part: id,
            slots: vec![Slot::default(); part.vertices.len()].into(),
            callees: vec![None; part.calls.len()].into(),
            callers: SmallVec::new(),
            uses: 0,
            is_exact,
            pending_slots: SmallVec::new(),
            pending_calls: (0..part.calls.len() as u32).collect(),
            is_pending: false,
        });
        self.of_parts[id.index()].all.push(key);
        self.schedule(key);
        for &(slot, seed) in self.wiring.seeds.get(id.index()).iter().rev() {
            match seed {
                Seed::Constant(tag) => self.raise(key, slot, tag),
                Seed::Shared(shared) => self.raise(key, slot, self.shared[shared as usize].tag),
                Seed::Rule => self.mark(key, slot),
            }
        }
        key
    }

    fn schedule(&mut self, key: KeyId) {
        if !replace(&mut self.keys[key.index()].is_pending, true) {
            self.pending_keys.push(key);
        }
    }

    fn enqueue(&mut self, key: KeyId, slot: u32) {
        let state = &mut self.keys[key.index()];
        if !replace(&mut state.slots[slot as usize].is_pending, true) {
            state.pending_slots.push(slot);
            self.schedule(key);
        }
    }

    fn raise(&mut self, key: KeyId, slot: u32, tag: Tag) {
        let (slice, state) = (self.slice, &mut self.keys[key.index()]);
        let rough = || slice.rough.tag(slice.parts[state.part.index()].vertices[slot as usize]);
        if state.slots[slot as usize].raise(&mut self.joins, tag, rough) {
            self.enqueue(key, slot);
        }
    }

    /// Has the rule of a slot applied again.
    fn mark(&mut self, key: KeyId, slot: u32) {
        self.keys[key.index()].slots[slot as usize].is_stale = true;
        self.enqueue(key, slot);
    }

    fn raise_shared(&mut self, slot: u32, tag: Tag) {
        let (slice, own) = (self.slice, &mut self.shared[slot as usize]);
        if own.raise(&mut self.joins, tag, || slice.rough.tag(slice.shared[slot as usize]))
            && !replace(&mut own.is_pending, true)
        {
            self.pending_shared.push_back(slot);
        }
    }

    /// Shared vertices wait until the keys have settled, so that their many users hear of much at once.
    fn run(&mut self) {
        loop {
            while let Some(key) = self.pending_keys.pop() {
                self.settle(key);
            }
            while let Some(slot) = self.pending_shared.pop_front() {
                self.shared[slot as usize].is_pending = false;
                let tag = self.shared[slot as usize].tag;
                for &(part, user) in self.wiring.shared_users.get(slot as usize) {
                    match (part, user) {
                        (None, User::Join(user)) => self.raise_shared(user, tag),
                        (None, _) => {}
                        (Some(part), _) => {
                            let count = self.of_parts[part.index()].all.len();
                            (0..count)
                                .for_each(|at| self.feed(self.of_parts[part.index()].all[at], user, tag));
                        }
                    }
                }
            }
            if self.pending_keys.is_empty() {
                if self.early_calls.is_empty() {
                    return;
                }
                take(&mut self.early_calls).into_iter().for_each(|(key, call)| self.call(key, call, true));
            }
        }
    }

    /// An input of a user has grown to `tag`.
    fn feed(&mut self, key: KeyId, user: User, tag: Tag) {
        match user {
            User::Join(slot) => self.raise(key, slot, tag),
            User::Rule(slot) => self.mark(key, slot),
            User::Call(call) => self.keys[key.index()].pending_calls.push(call),
            User::Shared(slot) => self.raise_shared(slot, tag),
            User::Callers => {}
        }
    }

    fn settle(&mut self, key: KeyId) {
        let part = self.keys[key.index()].part;
        while self.keys[key.index()].uses > 0 {
            while let Some(slot) = self.keys[key.index()].pending_slots.pop() {
                if replace(&mut self.keys[key.index()].slots[slot as usize].is_stale, false) {
                    self.evaluate(key, slot);
                }
                let Some(tag) = self.keys[key.index()].slots[slot as usize].take_news() else { continue };
                for &user in self.wiring.users(part, slot) {
                    match user {
                        User::Callers => self.hand_back(key, slot, tag),
                        _ => self.feed(key, user, tag),
                    }
                }
            }
            let mut calls = take(&mut self.keys[key.index()].pending_calls);
            if calls.is_empty() {
                break;
            }
            calls.sort_unstable();
            calls.dedup();
            calls.into_iter().for_each(|call| self.call(key, call, false));
        }
        self.keys[key.index()].is_pending = false;
    }

    fn evaluate(&mut self, key: KeyId, slot: u32) {
        let vertex = self.part(key).vertices[slot as usize];
        let inputs = self.rules.inputs(vertex, |input| self.tag(key, input));
        if !self.keys[key.index()].slots[slot as usize].is_lenient && self.rules.waits(vertex, &inputs) {
            return self.waiting.push((key, slot));
        }
        self.raise(key, slot, self.rules.apply(vertex, &inputs));
    }

    fn hand_back(&mut self, key: KeyId, slot: u32, tag: Tag) {
        let mut callers = take(&mut self.keys[key.index()].callers);
        callers.retain(|&mut (caller, call)| {
            let state = &self.keys[caller.index()];
            let is_current = state.callees[call as usize] == Some(key);
            let results = self
                .wiring
                .ports(state.part, call)
                .results
                .iter()
                .filter(|&&(own, _)| is_current && own == slot);
            results.for_each(|&(_, user)| self.raise(caller, user, tag));
            is_current
        });
        self.keys[key.index()].callers = callers;
    }

    /// TA-Invoke: points a call at the key for its arguments.
    fn call(&mut self, caller: KeyId, position: u32, is_due: bool) {
        let (id, state) = (self.part(caller).calls[position as usize].callee, &self.keys[caller.index()]);
        let (part, ports, previous) = (
            &self.slice.parts[id.index()],
            self.wiring.ports(state.part, position),
            state.callees[position as usize],
        );
        let mut arguments: Arguments = smallvec![Tag::NONE; part.entries.len()];
        let mut is_early = false;
        for &(entry, argument) in &ports.arguments {
            let tag = match argument {
                Argument::Constant(tag) => tag,
                Argument::Slot(slot) => state.slots[slot as usize].tag,
            };
            is_early |= tag.is_none();
            arguments[entry as usize] = self.joins.join(arguments[entry as usize], tag);
        }
        if is_early && !is_due && previous.is_none() {
            return self.early_calls.push((caller, position));
        }
        let callee = self.key_for(id, &arguments, previous);
        part.entries.iter().zip(arguments).for_each(|(&entry, tag)| self.raise(callee, entry, tag));
        if previous == Some(callee) {
            return;
        }
        previous.into_iter().for_each(|previous| self.keys[previous.index()].uses -= 1);
        self.keys[caller.index()].callees[position as usize] = Some(callee);
        let state = &mut self.keys[callee.index()];
        state.uses += 1;
        state.callers.push((caller, position));
        if !(state.pending_slots.is_empty() && state.pending_calls.is_empty()) {
            self.schedule(callee);
        }
        for &(own, user) in &ports.results {
            self.raise(caller, user, self.keys[callee.index()].slots[own as usize].tag);
        }
    }

    fn key_for(&mut self, part: PartId, arguments: &Arguments, previous: Option<KeyId>) -> KeyId {
        let keys = &mut self.of_parts[part.index()];
        if arguments.is_empty() {
            return keys.all[0];
        }
        if let Some(&(_, known)) = keys.exact.iter().find(|(other, _)| other == arguments) {
            return known;
        }
        let own = previous.filter(|key| self.keys[key.index()].uses == 1 && self.keys[key.index()].is_exact);
        if let Some((old, key)) = keys.exact.iter_mut().find(|(_, key)| Some(*key) == own) {
            old.clone_from(arguments);
            return *key;
        }
        let next = KeyId::new(self.keys.len());
        if Bound::ExactTypings.allows(keys.exact.len() + 1) {
            keys.exact.push((arguments.clone(), next));
            return self.add_key(part, true);
        }
        let tags = self.rules.tags;
        let letters = || arguments.iter().map(|&tag| tags.letters(tag) & tags.roles.sourced());
        let has_room = Bound::SharedTypings.allows(keys.shared.len() + 1);
        let find = |is_wanted: &dyn Fn(&[BitSet]) -> bool| {
            keys.shared.iter().find(|(other, _)| is_wanted(other)).map(|&(_, key)| key)
        };
        let known =
            find(&|other| other.iter().copied().eq(letters())).or_else(|| find(&|other| other.is_empty()));
        known.unwrap_or_else(|| {
            self.of_parts[part.index()].shared.push((letters().filter(|_| has_room).collect(), next));
            self.add_key(part, false)
        })
    }

    /// The keys that the calls lead to, from those of the parts that need no caller.
    fn live_keys(&self) -> Vec<bool> {
        let mut is_live: Vec<_> =
            (0..self.keys.len()).map(|key| self.part(KeyId::new(key)).entries.is_empty()).collect();
        let mut pending: Vec<_> = (0..self.keys.len()).filter(|&key| is_live[key]).collect();
        while let Some(key) = pending.pop() {
            let callees = self.keys[key].callees.iter().flatten().map(|callee| callee.index());
            pending.extend(callees.filter(|&callee| !replace(&mut is_live[callee], true)));
        }
        is_live
    }

    /// A key that no call uses now may get one again, and waits on until then.
    fn give_up_waiting(&mut self) {
        let (is_live, mut waiting) = (self.live_keys(), take(&mut self.waiting));
        waiting.sort_unstable();
        waiting.dedup();
        waiting.retain(|&(key, slot)| {
            let vertex = self.part(key).vertices[slot as usize];
            !self.keys[key.index()].slots[slot as usize].is_lenient
                && self.rules.waits(vertex, &self.rules.inputs(vertex, |input| self.tag(key, input)))
        });
        let (live, unused): (Vec<_>, Vec<_>) = waiting.into_iter().partition(|(key, _)| is_live[key.index()]);
        self.waiting = if live.is_empty() { Vec::new() } else { unused };
        for (key, slot) in live {
            self.keys[key.index()].slots[slot as usize].is_lenient = true;
            self.mark(key, slot);
        }
    }

    fn finish(self) -> (Vec<Key>, Vec<Tag>) {
        let is_live = self.live_keys();
        let mut count = 0;
        let renumber = |&is_live: &bool| {
            count += u32::from(is_live);
            KeyId(count.wrapping_sub(1))
        };
        let numbers: Vec<_> = is_live.iter().map(renumber).collect();
        let key = |state: &State| Key {
            part: state.part.0,
            tags: state.slots.iter().map(|slot| slot.tag).collect(),
            callees: state.callees.iter().flatten().map(|callee| numbers[callee.index()]).collect(),
        };
        let keys = self.keys.iter().zip(is_live).filter(|(_, is_live)| *is_live).map(|(state, _)| key(state));
        (keys.collect(), self.shared.iter().map(|slot| slot.tag).collect())
    }
}
