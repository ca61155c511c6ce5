//! Walks a loop once, on a guess of what it changes. A wrong guess is noted for the next walk.

use jarward_ir::BlockId;
use smallvec::SmallVec;

use super::builder::Builder;
use super::frame::Header;
use super::graph::NodeId;
use super::merge::places_of;
use super::state::{Place, State};

impl Builder<'_> {
    /// Turns the state before a loop into that at the top of every iteration.
    pub(super) fn open_loop(&mut self, block: BlockId) {
        let (shape, base, position) = (self.frame().shape, self.frame().base, self.position);
        let assigned: SmallVec<[_; 8]> = (0..shape.body.registers as usize)
            .filter(|&register| shape.is_live(block, register) && shape.loop_assigns(block, register))
            .map(|register| base + register)
            .collect();
        for &register in &assigned {
            let value = self.state.registers[register];
            self.heap().escape(value);
        }
        let mut varying: SmallVec<[_; 4]> = SmallVec::new();
        for (node, object) in self.state.heap.clone() {
            if self.guesses.all_escape
                || shape.is_irreducible
                || self.guesses.escaping.contains(&(object.origin, position))
            {
                self.heap().escape(node);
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
                    self.heap().shuffle(node);
                }
                self.state
                    .object(node)
                    .and_then(|object| object.get(place))
                    .into_iter()
                    .for_each(|value| self.heap().escape(value));
                varying.push((node, place));
            }
        }
        let first_phi = NodeId::new(self.drafts.nodes.len());
        for register in assigned {
            self.state.registers[register] = self.drafts.open_phi(self.state.registers[register]);
        }
        for (node, place) in varying {
            let Some(object) = self.state.object(node).cloned() else { continue };
            let initial = self.heap().held(&object, place);
            let phi = self.drafts.open_phi(initial);
            if place == Place::Loose && object.get(place).is_none() {
                self.drafts.nodes[phi.index()].operands.clear();
            }
            self.state.object_mut(node).into_iter().for_each(|object| object.set(place, phi));
        }
        if shape.is_irreducible {
            self.state.facts.clear();
            self.state.reads.clear();
        }
        let step = self.drafts.new_step(None);
        self.drafts.edges.push((std::mem::replace(&mut self.state.step, step), step));
        let header = Header { block, position, state: self.state.clone(), first_phi };
        self.frames.last_mut().into_iter().for_each(|frame| frame.headers.push(header.clone()));
    }

    /// Feeds `state`, at the end of an iteration of a loop of the frame `depth`, back to its header.
    pub(super) fn close_loop(&mut self, depth: usize, block: BlockId, state: State) {
        let Some(header) = self.frames[depth].headers.iter().find(|header| header.block == block).cloned()
        else {
            return;
        };
        let current = std::mem::replace(&mut self.state, state);
        self.drafts.edges.push((self.state.step, header.state.step));
        let is_open = |value: NodeId| value >= header.first_phi;
        let registers = header.state.registers.iter().copied().zip(self.state.registers.iter().copied());
        let mut inputs: SmallVec<[_; 8]> = registers.filter(|&(phi, _)| is_open(phi)).collect();
        for (node, before) in &header.state.heap {
            let Some(after) = self.state.object(*node).cloned() else { continue };
            for place in places_of([before, &after].into_iter()) {
                let target =
                    if place.is_slot() && before.get(place).is_none() { Place::Loose } else { place };
                let (old, new) = (before.get(target), after.get(place));
                match (old, new) {
                    (Some(phi), Some(new)) if is_open(phi) => inputs.push((phi, new)),
                    (Some(phi), None) if is_open(phi) => {}
                    (Some(old), Some(new)) if target == place && self.drafts.is_view_of(new, old) => {}
                    _ => self.revise_guess(before.origin, if place.is_slot() { Place::Loose } else { place }),
                }
            }
            if before.length.is_some() && before.length != after.length {
                self.revise_guess(before.origin, Place::Loose);
            }
        }
        for (phi, input) in inputs {
            self.heap().escape(input);
            if !self.drafts.nodes[phi.index()].operands.contains(&input) {
                self.drafts.nodes[phi.index()].operands.push(input);
            }
        }
        for (node, before) in &header.state.heap {
            if self.state.object(*node).is_none() {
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
