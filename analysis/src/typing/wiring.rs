//! How tags move within the parts of a slice and between them, laid out so that the solver looks nothing up.

use smallvec::SmallVec;

use super::rules::Rules;
use super::slice::{PartId, Slice};
use crate::lists::Lists;
use crate::tag::Tag;
use crate::values::{Rule, VertexId};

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

#[derive(Clone, Copy)]
pub(super) enum Argument {
    Constant(Tag),
    Slot(u32),
}

#[derive(Clone, Default)]
pub(super) struct Ports {
    /// What a call passes, each with the position of the entry among those of its callee.
    pub(super) arguments: SmallVec<[(u32, Argument); 1]>,
    /// Each slot of the callee that leaves it, with the slot that it flows to.
    pub(super) results: SmallVec<[(u32, u32); 2]>,
}

pub(super) struct Wiring {
    /// Where the slots and the calls of each part start, among those of all parts.
    firsts: Vec<(usize, usize)>,
    users: Lists<User>,
    ports: Vec<Ports>,
    pub(super) seeds: Lists<(u32, Seed)>,
    /// What each shared vertex flows to: a slot of a part, or another shared one.
    pub(super) shared_users: Lists<(Option<PartId>, User)>,
}

impl Wiring {
    pub(super) fn new(rules: Rules, slice: &Slice) -> Self {
        let mut firsts = vec![(0, 0)];
        for part in &slice.parts {
            let &(slots, calls) = firsts.last().unwrap_or(&(0, 0));
            firsts.push((slots + part.vertices.len(), calls + part.calls.len()));
        }
        let (slots, calls) = firsts[slice.parts.len()];
        let mut wirer = Wirer {
            rules,
            slice,
            firsts: &firsts,
            users: Vec::new(),
            shared_users: Vec::new(),
            ports: vec![Ports::default(); calls],
            leaves: vec![false; slots],
        };
        let (mut seeds, mut own) = (Lists::default(), Vec::new());
        for (id, part) in slice.parts.iter().enumerate() {
            for (position, &entry) in (0..).zip(&part.entries) {
                wirer.wire_entry(position, part.vertices[entry as usize]);
            }
            for (slot, &vertex) in
                (0..).zip(&part.vertices).filter(|&(_, &vertex)| !rules.values.is_entry(vertex))
            {
                wirer.wire(Some(PartId::new(id)), slot, vertex, &mut own);
            }
            seeds.push(own.drain(..));
        }
        (0..).zip(&slice.shared).for_each(|(slot, &vertex)| wirer.wire(None, slot, vertex, &mut own));
        seeds.push(own.into_iter().filter(|(_, seed)| matches!(seed, Seed::Constant(_))));
        let Wirer { users, shared_users, ports, .. } = wirer;
        let shared_users = Lists::grouped(slice.shared.len(), shared_users.iter().copied());
        Self { users: Lists::grouped(slots, users.iter().copied()), firsts, ports, seeds, shared_users }
    }

    pub(super) fn users(&self, part: PartId, slot: u32) -> &[User] {
        self.users.get(self.firsts[part.index()].0 + slot as usize)
    }

    pub(super) fn ports(&self, part: PartId, call: u32) -> &Ports {
        &self.ports[self.firsts[part.index()].1 + call as usize]
    }

    /// The constants that shared vertices start with.
    pub(super) fn shared_seeds(&self) -> &[(u32, Seed)] {
        self.seeds.get(self.firsts.len() - 1)
    }
}

struct Wirer<'a> {
    rules: Rules<'a>,
    slice: &'a Slice,
    firsts: &'a [(usize, usize)],
    users: Vec<(usize, User)>,
    shared_users: Vec<(usize, (Option<PartId>, User))>,
    ports: Vec<Ports>,
    /// For each slot, whether its callers are among its users.
    leaves: Vec<bool>,
}

impl Wirer<'_> {
    fn part_of(&self, vertex: VertexId) -> Option<PartId> {
        self.slice.part(self.rules.values.instance(vertex)?)
    }

    fn wire_entry(&mut self, position: u32, entry: VertexId) {
        let (regions, slice) = (self.rules.regions, self.slice);
        for &input in self.rules.values.inputs(entry) {
            let Some(edge) = input.via() else { continue };
            let Some(caller) = slice.part(regions.host(regions.edge(edge).call.instance)) else { continue };
            let ((slots, calls), call) =
                (self.firsts[caller.index()], slice.parts[caller.index()].call(edge));
            let slot = slice.slot(input.from).unwrap_or_default();
            let argument = slice.outside(input).map_or(Argument::Slot(slot), Argument::Constant);
            if let Argument::Slot(slot) = argument {
                self.users.push((slots + slot as usize, User::Call(call as u32)));
            }
            self.ports[calls + call].arguments.push((position, argument));
        }
    }

    fn wire(&mut self, part: Option<PartId>, slot: u32, vertex: VertexId, seeds: &mut Vec<(u32, Seed)>) {
        let (rules, slice) = (self.rules, self.slice);
        let is_join = rules.values.rule(vertex) == Rule::Join;
        let user = if is_join { User::Join(slot) } else { User::Rule(slot) };
        let (mut constant, mut is_constant) = (Tag::NONE, true);
        for &input in rules.values.inputs(vertex) {
            if let Some(tag) = slice.outside(input) {
                constant = if is_join { rules.tags.join(constant, tag) } else { constant };
                continue;
            }
            is_constant = false;
            let from = slice.slot(input.from).unwrap_or_default();
            let Some(source) = self.part_of(input.from) else {
                self.shared_users.push((from as usize, (part, user)));
                seeds.extend(is_join.then_some((slot, Seed::Shared(from))));
                continue;
            };
            let at = self.firsts[source.index()].0 + from as usize;
            match (part, input.via()) {
                (None, _) => self.users.push((at, User::Shared(slot))),
                (Some(_), None) => self.users.push((at, user)),
                (Some(part), Some(edge)) => {
                    let call = self.firsts[part.index()].1 + slice.parts[part.index()].call(edge);
                    self.ports[call].results.push((from, slot));
                    self.users.extend(
                        (!std::mem::replace(&mut self.leaves[at], true)).then_some((at, User::Callers)),
                    );
                }
            }
        }
        if !is_join && is_constant {
            constant =
                rules.apply(vertex, &rules.inputs(vertex, |input| slice.outside(input).unwrap_or_default()));
        }
        seeds.extend((!constant.is_none()).then_some((slot, Seed::Constant(constant))));
        seeds.extend((!is_join && !is_constant).then_some((slot, Seed::Rule)));
    }
}
