//! Joins states where control flow meets: after branches, and at loop headers.

use std::rc::Rc;

use jarward_ir::BlockId;
use smallvec::SmallVec;

use super::builder::{Builder, Kind, State, Values};
use super::graph::{NodeId, Op};
use super::objects::{Object, Place};

/// A loop that is being walked.
#[derive(Clone)]
pub(super) struct Header {
    pub(super) block: BlockId,
    position: u64,
    /// The state at the top of every iteration.
    state: State,
    /// The first node made for it. Phis from here on are still open.
    first_phi: NodeId,
}

impl State {
    /// Forgets the objects that no register and no waiting store leads to.
    pub(super) fn collect_garbage(&mut self) {
        if self.heap.is_empty() {
            return;
        }
        let mut is_live: SmallVec<[bool; 16]> = self.heap.iter().map(|_| false).collect();
        let index_of = |value: NodeId| self.heap.binary_search_by_key(&value, |&(node, _)| node).ok();
        let mut pending: SmallVec<[usize; 8]> = self.registers.iter().copied().filter_map(index_of).collect();
        pending.extend((0..self.heap.len()).filter(|&index| self.heap[index].1.home.is_some()));
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_live[index], true) {
                pending.extend(self.heap[index].1.values().filter_map(index_of));
            }
        }
        let mut is_live = is_live.into_iter();
        self.heap.retain(|_| is_live.next() == Some(true));
    }

    fn object(&self, node: NodeId) -> Option<&Rc<Object>> {
        self.heap.iter().find(|(other, _)| *other == node).map(|(_, object)| object)
    }
}

impl Builder<'_> {
    /// Makes the join of the states the current one.
    pub(super) fn merge(&mut self, mut states: SmallVec<[State; 1]>) {
        if states.len() == 1 {
            self.state = states.remove(0);
            return;
        }
        while self.align_heaps(&mut states) {}
        let gate = (states.len() <= 64).then(|| (self.merges.len() as u32, u64::MAX >> (64 - states.len())));
        self.merges.push(states.iter().map(|state| state.facts.clone()).collect());
        let first_phi = self.nodes.len();
        let mut merged = states[0].clone();
        for (index, register) in merged.registers.iter_mut().enumerate() {
            if states.iter().any(|state| state.registers[index] != *register) {
                let inputs: Values = states.iter().map(|state| state.registers[index]).collect();
                *register = self.phi(&inputs, gate, first_phi);
            }
        }
        for (index, (_, object)) in merged.heap.iter_mut().enumerate() {
            let versions = || states.iter().map(|state| &state.heap[index].1);
            if versions().all(|version| Rc::ptr_eq(version, object)) {
                continue;
            }
            let object = Rc::make_mut(object);
            object.length =
                object.length.filter(|&length| versions().all(|version| version.length == Some(length)));
            for place in places_of(versions()) {
                let inputs: Values = versions().map(|version| self.held(version, place)).collect();
                let value = self.phi(&inputs, gate, first_phi);
                object.set(place, value);
            }
        }
        merged.facts.retain(|fact| states.iter().all(|state| state.facts.contains(fact)));
        merged.reads.retain(|read| states.iter().all(|state| state.reads.contains(read)));
        if states.iter().any(|state| state.step != merged.step) {
            merged.step = self.new_step(None);
            self.edges.extend(states.iter().map(|state| (state.step, merged.step)));
        }
        self.state = merged;
    }

    /// Lets objects escape that are not the same in all states. Returns whether there were any.
    fn align_heaps(&mut self, states: &mut [State]) -> bool {
        if states.iter().all(|state| state.heap.is_empty()) {
            return false;
        }
        let mut escaping = Values::new();
        for (index, &first) in states[0].registers.iter().enumerate() {
            if states.iter().any(|state| state.registers[index] != first) {
                escaping.extend(states.iter().map(|state| state.registers[index]));
            }
        }
        let is_everywhere = |node| states.iter().all(|state| state.object(node).is_some());
        escaping.extend(
            states.iter().flat_map(|state| &state.heap).map(|&(node, _)| node).filter(|&n| !is_everywhere(n)),
        );
        for (node, object) in states[0].heap.iter().filter(|(node, _)| is_everywhere(*node)) {
            let versions = || states.iter().filter_map(|state| state.object(*node));
            if versions().all(|version| Rc::ptr_eq(version, object)) {
                continue;
            }
            escaping.extend(versions().any(|version| version.home != object.home).then_some(*node));
            for place in places_of(versions()) {
                if versions().any(|version| version.get(place) != object.get(place)) {
                    escaping.extend(versions().filter_map(|version| version.get(place)));
                }
            }
        }
        escaping.retain(|node| self.exact_class(*node).is_some());
        escaping.sort_unstable();
        escaping.dedup();
        let mut changed = false;
        for state in states {
            std::mem::swap(&mut self.state, state);
            let before = self.state.heap.len();
            escaping.iter().for_each(|&node| self.escape(node));
            changed |= self.state.heap.len() != before;
            std::mem::swap(&mut self.state, state);
        }
        changed
    }

    /// The phi of the inputs. Aliases share one, which is looked for from `first_phi` on.
    pub(super) fn phi(&mut self, inputs: &[NodeId], gate: Option<(u32, u64)>, first_phi: usize) -> NodeId {
        let is_same = |&input: &NodeId| {
            input == inputs[0]
                || self.as_literal(input).is_some_and(|text| self.as_literal(inputs[0]) == Some(text))
        };
        if inputs.iter().all(is_same) {
            return inputs[0];
        }
        let mut recent = self.nodes.iter().enumerate().skip(first_phi).rev().take(32);
        if let Some((known, _)) = recent.find(|(_, node)| node.op == Op::Phi && *node.operands == *inputs) {
            return NodeId::new(known);
        }
        let parent = self
            .lineage(inputs[0])
            .find(|&shared| inputs.iter().all(|&input| self.is_view_of(input, shared)));
        let phi = self.emit(Op::Phi, inputs, self.common_kind(inputs));
        let draft = &mut self.nodes[phi.index()];
        (draft.parent, draft.gate) = (parent, gate);
        phi
    }

    /// Turns the state before a loop into that at the top of every iteration.
    pub(super) fn open_loop(&mut self, block: BlockId) {
        let (shape, base, position) = (self.frame().shape, self.frame().base, self.position);
        let assigned: SmallVec<[_; 8]> = (0..shape.body.registers as usize)
            .filter(|&register| shape.is_live(block, register) && shape.loop_assigns(block, register))
            .map(|register| base + register)
            .collect();
        assigned.iter().for_each(|&register| self.escape(self.state.registers[register]));
        let mut varying: SmallVec<[_; 4]> = SmallVec::new();
        for (node, object) in self.state.heap.clone() {
            if self.guesses.all_escape
                || shape.is_irreducible
                || self.guesses.escaping.contains(&(object.origin, position))
            {
                self.escape(node);
            }
            let mut places: SmallVec<[_; 4]> = self
                .guesses
                .varying
                .iter()
                .filter(|(origin, _)| *origin == object.origin)
                .map(|&(_, p)| p)
                .collect();
            places.sort_unstable_by_key(
                |place| if let Place::Field(field) = place { Some(*field) } else { None },
            );
            for place in places {
                if place == Place::Loose {
                    self.shuffle(node);
                }
                self.object(node)
                    .and_then(|object| object.get(place))
                    .into_iter()
                    .for_each(|value| self.escape(value));
                varying.push((node, place));
            }
        }
        let first_phi = NodeId::new(self.nodes.len());
        for register in assigned {
            self.state.registers[register] = self.open_phi(self.state.registers[register]);
        }
        for (node, place) in varying {
            let Some(object) = self.object(node).cloned() else { continue };
            let initial = self.held(&object, place);
            let phi = self.open_phi(initial);
            if place == Place::Loose && object.get(place).is_none() {
                self.nodes[phi.index()].operands.clear();
            }
            self.object_mut(node).into_iter().for_each(|object| object.set(place, phi));
        }
        if shape.is_irreducible {
            self.state.facts.clear();
            self.state.reads.clear();
        }
        let step = self.new_step(None);
        self.edges.push((std::mem::replace(&mut self.state.step, step), step));
        let header = Header { block, position, state: self.state.clone(), first_phi };
        self.frames.last_mut().into_iter().for_each(|frame| frame.headers.push(header.clone()));
    }

    fn open_phi(&mut self, initial: NodeId) -> NodeId {
        let kind =
            if matches!(self.kind(initial), Kind::Scalar | Kind::Unit) { Kind::Unit } else { Kind::Object };
        self.emit(Op::Phi, &[initial], kind)
    }

    /// Feeds `state`, at the end of an iteration of a loop of the frame `depth`, back to its header.
    pub(super) fn close_loop(&mut self, depth: usize, block: BlockId, state: State) {
        let Some(header) = self.frames[depth].headers.iter().find(|header| header.block == block).cloned()
        else {
            return;
        };
        let current = std::mem::replace(&mut self.state, state);
        self.edges.push((self.state.step, header.state.step));
        let is_open = |value: NodeId| value >= header.first_phi;
        let registers = header.state.registers.iter().copied().zip(self.state.registers.iter().copied());
        let mut inputs: SmallVec<[_; 8]> = registers.filter(|&(phi, _)| is_open(phi)).collect();
        for (node, before) in &header.state.heap {
            let Some(after) = self.object(*node).cloned() else { continue };
            for place in places_of([before, &after].into_iter()) {
                let target =
                    if place.is_slot() && before.get(place).is_none() { Place::Loose } else { place };
                let (old, new) = (before.get(target), after.get(place));
                match (old, new) {
                    (Some(phi), Some(new)) if is_open(phi) => inputs.push((phi, new)),
                    (Some(phi), None) if is_open(phi) => {}
                    (Some(old), Some(new)) if target == place && self.is_view_of(new, old) => {}
                    _ => self.revise_guess(before.origin, if place.is_slot() { Place::Loose } else { place }),
                }
            }
            if before.length.is_some() && before.length != after.length {
                self.revise_guess(before.origin, Place::Loose);
            }
        }
        for (phi, input) in inputs {
            self.escape(input);
            if !self.nodes[phi.index()].operands.contains(&input) {
                self.nodes[phi.index()].operands.push(input);
            }
        }
        for (node, before) in &header.state.heap {
            if self.object(*node).is_none() {
                self.guesses.escaping.insert((before.origin, header.position));
                self.guessed_wrong = true;
            }
        }
        self.state = current;
    }

    fn revise_guess(&mut self, origin: u64, place: Place) {
        self.guesses.varying.insert((origin, place));
        self.guessed_wrong = true;
    }
}

/// The places that any of the versions of an object has.
fn places_of<'a>(versions: impl Iterator<Item = &'a Rc<Object>>) -> SmallVec<[Place; 8]> {
    let mut places = SmallVec::new();
    for (place, _) in versions.flat_map(|version| &version.places) {
        if !places.contains(place) {
            places.push(*place);
        }
    }
    places
}
