//! How tags move within the parts of a slice and between them, laid out so that the solver looks nothing up.
//!
//! Only a vertex whose tag can grow by itself gets a slot. The others are constants, or copies of a slot.

use std::mem::replace;
use std::ops::Range;

use super::rules::Rules;
use super::slice::{Part, PartId, Slice};
use crate::lists::Lists;
use crate::tag::Tag;
use crate::values::{Input, Rule, VertexId};

/// Where the tag of a vertex is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Constant(Tag),
    /// A slot of its part.
    Slot(u32),
    Shared(u32),
}

/// What a slot flows to.
#[derive(Clone, Copy)]
pub(super) enum User {
    Join(u32),
    /// A slot that is no mere join.
    Rule(u32),
    Call(u32),
    Shared(u32),
    Callers,
}

/// What a slot starts with.
#[derive(Clone, Copy)]
pub(super) enum Seed {
    Constant(Tag),
    Shared(u32),
    /// What its rule gives.
    Rule,
}

/// Where the slots and the calls of a part start, among those of all parts.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    pub(super) slot: u32,
    pub(super) call: u32,
}

#[derive(Default)]
pub(super) struct Wiring {
    sources: Vec<Source>,
    starts: Vec<Start>,
    /// By slot: its vertex, what it flows to, and what its rule is applied to unless it is a join.
    pub(super) vertices: Vec<VertexId>,
    pub(super) users: Lists<User>,
    pub(super) operands: Lists<Source>,
    /// By call: its callee, what it passes to which entry, and each slot that leaves the callee with its user.
    pub(super) callees: Vec<PartId>,
    pub(super) arguments: Lists<(u32, Source)>,
    pub(super) results: Lists<(u32, u32)>,
    /// By part: the slots of its entries, and what its slots start with.
    pub(super) entries: Lists<u32>,
    pub(super) seeds: Lists<(u32, Seed)>,
    /// By shared vertex: what it flows to, which is a slot of a part or another shared one.
    pub(super) shared_users: Lists<(Option<PartId>, User)>,
    /// The constants that shared vertices start with.
    pub(super) shared_seeds: Vec<(u32, Tag)>,
}

/// The source of a vertex that has not had its turn.
const OPEN: Source = Source::Slot(u32::MAX);

impl Wiring {
    pub(super) fn new(rules: Rules, slice: &Slice) -> Self {
        let mut wirer = Wirer { rules, slice, wiring: Self::default(), links: Links::default() };
        if !slice.parts.is_empty() {
            wirer.find_sources();
            wirer.wire_all();
        }
        wirer.wiring
    }

    pub(super) fn source(&self, vertex: VertexId) -> Source {
        self.sources[vertex.index()]
    }

    pub(super) fn span(&self, part: PartId) -> Range<Start> {
        self.starts[part.index()]..self.starts[part.index() + 1]
    }
}

/// The lists of a [`Wiring`] before they are grouped.
#[derive(Default)]
struct Links {
    users: Vec<(u32, User)>,
    shared_users: Vec<(u32, (Option<PartId>, User))>,
    arguments: Vec<(u32, (u32, Source))>,
    results: Vec<(u32, (u32, u32))>,
    /// For each slot, whether its callers are among its users.
    leaves: Vec<bool>,
}

fn grouped<T: Copy>(count: usize, pairs: &[(u32, T)]) -> Lists<T> {
    Lists::grouped(count, pairs.iter().map(|&(id, item)| (id as usize, item)))
}

struct Wirer<'a> {
    rules: Rules<'a>,
    slice: &'a Slice,
    wiring: Wiring,
    links: Links,
}

impl Wirer<'_> {
    fn source(&self, input: Input) -> Source {
        match input.is_rough() {
            true => Source::Constant(self.slice.rough.tag(input.from)),
            false => self.wiring.source(input.from),
        }
    }

    /// Within a part, inputs mostly come before their users.
    fn find_sources(&mut self) {
        let (rules, slice) = (self.rules, self.slice);
        self.wiring.sources = vec![Source::Constant(rules.tags.unknown); rules.values.len()];
        slice.vertices().for_each(|vertex| self.wiring.sources[vertex.index()] = OPEN);
        (0..).zip(&slice.shared).for_each(|(slot, it)| self.wiring.sources[it.index()] = Source::Shared(slot));
        self.wiring.starts.push(Start::default());
        for Part { vertices, entries, calls, .. } in &slice.parts {
            let first = self.wiring.vertices.len();
            for &vertex in vertices {
                self.wiring.sources[vertex.index()] = self.without_slot(vertex).unwrap_or_else(|| {
                    self.wiring.vertices.push(vertex);
                    Source::Slot((self.wiring.vertices.len() - 1 - first) as u32)
                });
            }
            let wiring = &mut self.wiring;
            let own = &wiring.vertices[first..];
            let slot = |&entry: &u32| own.partition_point(|&it| it < vertices[entry as usize]) as u32;
            wiring.entries.push(entries.iter().map(slot));
            wiring.callees.extend(calls.iter().map(|call| call.callee));
            wiring.starts.push(Start { slot: wiring.vertices.len() as u32, call: wiring.callees.len() as u32 });
        }
    }

    fn without_slot(&self, vertex: VertexId) -> Option<Source> {
        let (rules, inputs) = (self.rules, self.rules.values.inputs(vertex));
        let constant = |input| if let Source::Constant(tag) = self.source(input) { Some(tag) } else { None };
        match *inputs {
            _ if rules.values.is_entry(vertex) => None,
            _ if inputs.iter().all(|&input| constant(input).is_some()) => {
                let tags = rules.inputs(vertex, |input| constant(input).unwrap_or_default());
                Some(Source::Constant(rules.apply(vertex, &tags)))
            }
            [only] if rules.values.rule(vertex) == Rule::Join && only.via().is_none() => {
                Some(self.source(only)).filter(|&source| matches!(source, Source::Slot(_)) && source != OPEN)
            }
            _ => None,
        }
    }

    fn wire_all(&mut self) {
        let (rules, slice, mut seeds) = (self.rules, self.slice, Vec::new());
        self.links.leaves = vec![false; self.wiring.vertices.len()];
        for part in (0..slice.parts.len()).map(PartId::new) {
            let (Range { start, end }, mut entries) = (self.wiring.span(part), 0..);
            for slot in 0..end.slot - start.slot {
                let vertex = self.wiring.vertices[(start.slot + slot) as usize];
                if rules.values.rule(vertex) != Rule::Join {
                    self.wire_rule(part, slot, vertex);
                    seeds.push((slot, Seed::Rule));
                    continue;
                }
                self.wiring.operands.push([]);
                match rules.values.is_entry(vertex).then(|| entries.next()).flatten() {
                    Some(position) => self.wire_entry(position, vertex),
                    None => self.wire_join(part, slot, vertex, &mut seeds),
                }
            }
            self.wiring.seeds.push(seeds.drain(..));
        }
        (0..).zip(&slice.shared).for_each(|(slot, &vertex)| self.wire_shared(slot, vertex));
        let (Links { users, shared_users, arguments, results, .. }, wiring) = (&self.links, &mut self.wiring);
        wiring.users = grouped(wiring.vertices.len(), users);
        wiring.shared_users = grouped(slice.shared.len(), shared_users);
        wiring.arguments = grouped(wiring.callees.len(), arguments);
        wiring.results = grouped(wiring.callees.len(), results);
    }

    /// The start of the part that has a vertex with a slot.
    fn start_around(&self, vertex: VertexId) -> Start {
        let part = self.rules.values.instance(vertex).and_then(|instance| self.slice.part(instance));
        self.wiring.span(part.expect("a slot is in a part")).start
    }

    fn wire_entry(&mut self, position: u32, entry: VertexId) {
        for &input in self.rules.values.inputs(entry) {
            let Some((caller, call)) = input.via().and_then(|edge| self.slice.call(edge)) else { continue };
            let (start, argument) = (self.wiring.span(caller).start, self.source(input));
            if let Source::Slot(slot) = argument {
                self.links.users.push((start.slot + slot, User::Call(call)));
            }
            self.links.arguments.push((start.call + call, (position, argument)));
        }
    }

    fn wire_rule(&mut self, part: PartId, slot: u32, vertex: VertexId) {
        let (rules, first) = (self.rules, self.wiring.span(part).start.slot);
        let read = |(at, &input)| match rules.reads(vertex, at) {
            true => self.source(input),
            false => Source::Constant(rules.tags.unknown),
        };
        let operands: smallvec::SmallVec<[_; 4]> = rules.values.inputs(vertex).iter().enumerate().map(read).collect();
        for &operand in &operands {
            match operand {
                Source::Constant(_) => {}
                Source::Slot(from) => self.links.users.push((first + from, User::Rule(slot))),
                Source::Shared(from) => self.links.shared_users.push((from, (Some(part), User::Rule(slot)))),
            }
        }
        self.wiring.operands.push(operands);
    }

    fn wire_join(&mut self, part: PartId, slot: u32, vertex: VertexId, seeds: &mut Vec<(u32, Seed)>) {
        let (start, mut constant) = (self.wiring.span(part).start, Tag::NONE);
        for &input in self.rules.values.inputs(vertex) {
            match (self.source(input), input.via().and_then(|edge| self.slice.call(edge))) {
                (Source::Constant(tag), _) => constant = self.rules.tags.join(constant, tag),
                (Source::Shared(from), _) => {
                    self.links.shared_users.push((from, (Some(part), User::Join(slot))));
                    seeds.push((slot, Seed::Shared(from)));
                }
                (Source::Slot(from), None) => self.links.users.push((start.slot + from, User::Join(slot))),
                (Source::Slot(from), Some((_, call))) => {
                    let callee = self.wiring.callees[(start.call + call) as usize];
                    let exit = self.wiring.span(callee).start.slot + from;
                    self.links.results.push((start.call + call, (from, slot)));
                    if !replace(&mut self.links.leaves[exit as usize], true) {
                        self.links.users.push((exit, User::Callers));
                    }
                }
            }
        }
        seeds.extend((!constant.is_none()).then_some((slot, Seed::Constant(constant))));
    }

    /// A shared vertex is a join, or has no input.
    fn wire_shared(&mut self, slot: u32, vertex: VertexId) {
        let rules = self.rules;
        let mut constant = rules.apply(vertex, &[]);
        for &input in rules.values.inputs(vertex) {
            match self.source(input) {
                Source::Constant(tag) => constant = rules.tags.join(constant, tag),
                Source::Shared(from) => self.links.shared_users.push((from, (None, User::Join(slot)))),
                Source::Slot(from) => {
                    let store = self.start_around(input.from).slot + from;
                    self.links.users.push((store, User::Shared(slot)));
                }
            }
        }
        self.wiring.shared_seeds.push((slot, constant));
    }
}
