//! Joins states where control flow meets after branches.

use std::rc::Rc;

use smallvec::SmallVec;

use super::objects::Heap;
use super::state::{Object, Place, State, Values};

impl Heap<'_, '_> {
    /// Makes the join of the states the current one.
    pub(super) fn merge(&mut self, mut states: SmallVec<[State; 1]>) {
        if states.len() == 1 {
            *self.state = states.remove(0);
            return;
        }
        while self.align_heaps(&mut states) {}
        let gate =
            (states.len() <= 64).then(|| (self.drafts.merges.len() as u32, u64::MAX >> (64 - states.len())));
        self.drafts.merges.push(states.iter().map(|state| state.facts.clone()).collect());
        let first_phi = self.drafts.nodes.len();
        let mut merged = states[0].clone();
        for (index, register) in merged.registers.iter_mut().enumerate() {
            if states.iter().any(|state| state.registers[index] != *register) {
                let inputs: Values = states.iter().map(|state| state.registers[index]).collect();
                *register = self.drafts.phi(&inputs, gate, first_phi);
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
                let value = self.drafts.phi(&inputs, gate, first_phi);
                object.set(place, value);
            }
        }
        merged.facts.retain(|fact| states.iter().all(|state| state.facts.contains(fact)));
        merged.reads.retain_mut(|read| {
            let inputs: Option<Values> =
                states.iter().map(|state| state.read(read.object, read.aspect)).collect();
            inputs.map(|inputs| read.value = self.drafts.phi(&inputs, gate, first_phi)).is_some()
        });
        if states.iter().any(|state| state.step != merged.step) {
            merged.step = self.drafts.new_step(None);
            self.drafts.edges.extend(states.iter().map(|state| (state.step, merged.step)));
        }
        *self.state = merged;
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
        escaping.retain(|node| self.drafts.exact_class(*node).is_some());
        escaping.sort_unstable();
        escaping.dedup();
        let mut changed = false;
        for state in states {
            std::mem::swap(self.state, state);
            let before = self.state.heap.len();
            escaping.iter().for_each(|&node| self.escape(node));
            changed |= self.state.heap.len() != before;
            std::mem::swap(self.state, state);
        }
        changed
    }
}

/// The places that any of the versions of an object has.
pub(super) fn places_of<'a>(versions: impl Iterator<Item = &'a Rc<Object>>) -> SmallVec<[Place; 8]> {
    let mut places = SmallVec::new();
    for (place, _) in versions.flat_map(|version| &version.places) {
        if !places.contains(place) {
            places.push(*place);
        }
    }
    places
}
