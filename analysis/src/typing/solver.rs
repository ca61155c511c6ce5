//! Finds the least tables of a slice. Each tag is pushed to its users when it grows.
//!
//! A call takes the key that has its argument tags. A key that only that call uses grows in place. Once an
//! instance has many keys, calls share one if their arguments have the same letters of input.

use std::collections::VecDeque;
use std::mem::{replace, take};
use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::rules::Rules;
use super::slice::{PartId, Slice};
use super::slot::{Joins, Slot};
use super::table::{Key, KeyId, Table};
use super::wiring::{Seed, Source, Start, User, Wiring};
use crate::budget::Bound;
use crate::guideline::BitSet;
use crate::tag::Tag;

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
    /// Where its slots and calls start in the solver's lists, and those of its part in the wiring's.
    own: Start,
    wired: Start,
    /// The calls that have used it. Some may have moved on.
    callers: SmallVec<[Caller; 1]>,
    /// How many calls use it now. With none it rests, until one does again.
    uses: u32,
    is_exact: bool,
    pending_slots: SmallVec<[u32; 4]>,
    pending_calls: SmallVec<[u32; 4]>,
    is_pending: bool,
}

#[derive(Clone, Copy)]
struct Caller {
    key: KeyId,
    /// The position of the call in the solver's list, and in the wiring's.
    own: u32,
    wired: u32,
}

/// The keys of a part.
#[derive(Clone, Default)]
struct Keys {
    all: SmallVec<[KeyId; 2]>,
    exact: SmallVec<[(Arguments, KeyId); 1]>,
    /// By the letters of input in each argument, or by none once there are too many.
    shared: Vec<(Vec<BitSet>, KeyId)>,
}

struct Solver<'a> {
    rules: Rules<'a>,
    slice: &'a Slice,
    wiring: &'a Wiring,
    joins: Joins<'a>,
    keys: Vec<State>,
    slots: Vec<Slot>,
    callees: Vec<Option<KeyId>>,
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
        let (keys, slots, callees, pending_keys, pending_shared, early_calls, waiting) = Default::default();
        let (of_parts, shared) =
            (vec![Keys::default(); slice.parts.len()], vec![Slot::default(); slice.shared.len()]);
        let joins = Joins::new(rules.tags);
        let mut solver = Self {
            rules,
            slice,
            wiring,
            joins,
            keys,
            slots,
            callees,
            of_parts,
            shared,
            pending_keys,
            pending_shared,
            early_calls,
            waiting,
        };
        wiring.shared_seeds.iter().for_each(|&(slot, tag)| solver.raise_shared(slot, tag));
        for part in (0..slice.parts.len()).rev().filter(|&part| slice.parts[part].entries.is_empty()) {
            let key = solver.add_key(PartId::new(part), false);
            solver.keys[key.index()].uses = 1;
        }
        solver
    }

    fn slot(&mut self, key: KeyId, slot: u32) -> &mut Slot {
        &mut self.slots[(self.keys[key.index()].own.slot + slot) as usize]
    }

    /// The position of a key's slot in the wiring's lists.
    fn wired(&self, key: KeyId, slot: u32) -> usize {
        (self.keys[key.index()].wired.slot + slot) as usize
    }

    fn tag(&self, key: &State, source: Source) -> Tag {
        match source {
            Source::Constant(tag) => tag,
            Source::Slot(slot) => self.slots[(key.own.slot + slot) as usize].tag,
            Source::Shared(slot) => self.shared[slot as usize].tag,
        }
    }

    fn callees(&self, key: &State) -> impl Iterator<Item = KeyId> {
        let Range { start, end } = self.wiring.span(key.part);
        self.callees[key.own.call as usize..][..(end.call - start.call) as usize].iter().flatten().copied()
    }

    fn add_key(&mut self, id: PartId, is_exact: bool) -> KeyId {
        let (key, Range { start, end }) = (KeyId::new(self.keys.len()), self.wiring.span(id));
        self.keys.push(State {
            part: id,
            own: Start { slot: self.slots.len() as u32, call: self.callees.len() as u32 },
            wired: start,
            callers: SmallVec::new(),
            uses: 0,
            is_exact,
            pending_slots: SmallVec::new(),
            pending_calls: (0..end.call - start.call).collect(),
            is_pending: false,
        });
        self.slots.extend((start.slot..end.slot).map(|_| Slot::default()));
        self.callees.extend((start.call..end.call).map(|_| None));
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
        if !replace(&mut self.slot(key, slot).is_pending, true) {
            self.keys[key.index()].pending_slots.push(slot);
            self.schedule(key);
        }
    }

    fn raise(&mut self, key: KeyId, slot: u32, tag: Tag) {
        let (slice, wiring, state) = (self.slice, self.wiring, &self.keys[key.index()]);
        let rough = || slice.rough.tag(wiring.vertices[(state.wired.slot + slot) as usize]);
        if self.slots[(state.own.slot + slot) as usize].raise(&mut self.joins, tag, rough) {
            self.enqueue(key, slot);
        }
    }

    /// Has the rule of a slot applied again.
    fn mark(&mut self, key: KeyId, slot: u32) {
        self.slot(key, slot).is_stale = true;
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
        while self.keys[key.index()].uses > 0 {
            while let Some(slot) = self.keys[key.index()].pending_slots.pop() {
                if replace(&mut self.slot(key, slot).is_stale, false) {
                    self.evaluate(key, slot);
                }
                let Some(tag) = self.slot(key, slot).take_news() else { continue };
                for &user in self.wiring.users.get(self.wired(key, slot)) {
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

    /// What the rule of a slot gives; `None` while it waits for text.
    fn result(&self, key: KeyId, slot: u32) -> Option<Tag> {
        let (state, wired) = (&self.keys[key.index()], self.wired(key, slot));
        let inputs: Arguments = self.wiring.operands.get(wired).iter().map(|&it| self.tag(state, it)).collect();
        let (vertex, is_lenient) =
            (self.wiring.vertices[wired], self.slots[(state.own.slot + slot) as usize].is_lenient);
        (is_lenient || !self.rules.waits(vertex, &inputs)).then(|| self.rules.apply(vertex, &inputs))
    }

    fn evaluate(&mut self, key: KeyId, slot: u32) {
        match self.result(key, slot) {
            Some(tag) => self.raise(key, slot, tag),
            None => self.waiting.push((key, slot)),
        }
    }

    fn hand_back(&mut self, key: KeyId, slot: u32, tag: Tag) {
        let mut callers = take(&mut self.keys[key.index()].callers);
        callers.retain(|caller| self.callees[caller.own as usize] == Some(key));
        for caller in &callers {
            let results = self.wiring.results.get(caller.wired as usize).iter();
            results.filter(|&&(own, _)| own == slot).for_each(|&(_, user)| self.raise(caller.key, user, tag));
        }
        self.keys[key.index()].callers = callers;
    }

    /// TA-Invoke: points a call at the key for its arguments.
    fn call(&mut self, key: KeyId, position: u32, is_due: bool) {
        let (wiring, state) = (self.wiring, &self.keys[key.index()]);
        let caller = Caller { key, own: state.own.call + position, wired: state.wired.call + position };
        let (part, previous) = (wiring.callees[caller.wired as usize], self.callees[caller.own as usize]);
        let entries = wiring.entries.get(part.index());
        let (mut arguments, mut is_early): (Arguments, _) = (smallvec![Tag::NONE; entries.len()], false);
        for &(entry, argument) in wiring.arguments.get(caller.wired as usize) {
            let tag = self.tag(state, argument);
            is_early |= tag.is_none();
            arguments[entry as usize] = self.joins.join(arguments[entry as usize], tag);
        }
        if is_early && !is_due && previous.is_none() {
            return self.early_calls.push((key, position));
        }
        let callee = self.key_for(part, &arguments, previous);
        entries.iter().zip(arguments).for_each(|(&entry, tag)| self.raise(callee, entry, tag));
        if previous == Some(callee) {
            return;
        }
        previous.into_iter().for_each(|previous| self.keys[previous.index()].uses -= 1);
        self.callees[caller.own as usize] = Some(callee);
        let (state, results) = (&mut self.keys[callee.index()], wiring.results.get(caller.wired as usize));
        state.uses += 1;
        if !results.is_empty() {
            state.callers.push(caller);
        }
        if !(state.pending_slots.is_empty() && state.pending_calls.is_empty()) {
            self.schedule(callee);
        }
        for &(own, user) in results {
            let tag = self.slot(callee, own).tag;
            self.raise(key, user, tag);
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
            self.keys.iter().map(|key| self.wiring.entries.get(key.part.index()).is_empty()).collect();
        let mut pending: Vec<_> = (0..self.keys.len()).filter(|&key| is_live[key]).collect();
        while let Some(key) = pending.pop() {
            let callees = self.callees(&self.keys[key]).map(KeyId::index);
            pending.extend(callees.filter(|&callee| !replace(&mut is_live[callee], true)));
        }
        is_live
    }

    /// A key that no call uses now may get one again, and waits on until then.
    fn give_up_waiting(&mut self) {
        let (is_live, mut waiting) = (self.live_keys(), take(&mut self.waiting));
        waiting.sort_unstable();
        waiting.dedup();
        waiting.retain(|&(key, slot)| self.result(key, slot).is_none());
        let (live, unused): (Vec<_>, Vec<_>) = waiting.into_iter().partition(|(key, _)| is_live[key.index()]);
        self.waiting = if live.is_empty() { Vec::new() } else { unused };
        for (key, slot) in live {
            self.slot(key, slot).is_lenient = true;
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
            tags: (self.slice.parts[state.part.index()].vertices.iter()).map(|&vertex| self.tag(state, self.wiring.source(vertex))).collect(),
            callees: self.callees(state).map(|callee| numbers[callee.index()]).collect(),
        };
        let keys = self.keys.iter().zip(is_live).filter(|(_, is_live)| *is_live).map(|(state, _)| key(state));
        (keys.collect(), self.shared.iter().map(|slot| slot.tag).collect())
    }
}
