//! Walks a loop once, on a guess of what it changes. A wrong guess is noted for the next walk.

use jarward_ir::BlockId;
use smallvec::SmallVec;

use super::builder::Builder;
use super::drafts::Kind;
use super::frame::Header;
use super::graph::{NodeId, Op};
use super::merge::places_of;
use super::state::{Aspect, Place, Read, State};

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
        let keeps_checks = !self.guesses.all_escape && !self.guesses.forgetful.contains(&position);
        self.state.reads.retain(|read| {
            matches!(read.aspect, Aspect::FinalField(_)) || keeps_checks && self.drafts.is_checked(read.value)
        });
        let each = shape.each.iter().find(|each| each.header == block && !self.guesses.all_escape);
        let container = each.map(|each| self.state.registers[base + each.container.0 as usize]);
        let container =
            container.filter(|&it| it != NodeId::NULL).map(|it| self.drafts.owner_of_elements(it));
        let is_checking = container.is_some() && self.guesses.checking.get(&position) == Some(&true);
        let checked = is_checking.then(|| self.drafts.emit(Op::Phi, &[], Kind::Object));
        let step = self.drafts.new_step(None);
        self.drafts.edges.push((std::mem::replace(&mut self.state.step, step), step));
        let header = Header { block, position, state: self.state.clone(), first_phi, container, checked };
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
        self.close_reads(&header);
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

    /// Compares what a round leaves of the reads with what was guessed.
    fn close_reads(&mut self, header: &Header) {
        let is_kept = |read: &Read| {
            matches!(read.aspect, Aspect::FinalField(_))
                || self
                    .state
                    .read(read.object, read.aspect)
                    .is_some_and(|now| self.drafts.is_view_of(now, read.value))
        };
        if !header.state.reads.iter().all(is_kept) {
            self.guesses.forgetful.insert(header.position);
            self.guessed_wrong = true;
        }
        let Some(container) = header.container else { return };
        let element = self.state.read(container, Aspect::Current).filter(|&it| self.drafts.is_checked(it));
        let checks = self.guesses.checking.entry(header.position).or_insert(true);
        *checks &= element.is_some();
        match (header.checked, element) {
            (Some(phi), Some(element)) => self.drafts.nodes[phi.index()].operands.push(element),
            (Some(_), None) => self.guessed_wrong = true,
            (None, _) => self.guessed_wrong |= *checks,
        }
    }

    /// Takes the value of a block's first statement, in case that is the next element of a loop.
    pub(super) fn note_element(&mut self, block: BlockId, value: NodeId) {
        let frame = self.frame();
        let each = frame.shape.each.iter().find(|each| each.body == block);
        let header = each.and_then(|each| frame.headers.iter().find(|header| header.block == each.header));
        if let Some(container) =
            header.and_then(|it| it.container).filter(|_| self.state.object(value).is_none())
        {
            self.heap().remember_elements(container, Aspect::Current, value);
        }
    }

    /// Adds to a state that leaves a loop of the frame `depth` for `target` that all elements have been checked.
    pub(super) fn note_exit(&self, depth: usize, target: BlockId, state: &mut State) {
        let frame = &self.frames[depth];
        if frame.shape.each.iter().any(|each| (each.header, each.exit) == (frame.block, target))
            && let Some(header) = frame.headers.iter().find(|header| header.block == frame.block)
            && let (Some(object), Some(value)) = (header.container, header.checked)
        {
            self.drafts.remember(state, Read { object, aspect: Aspect::Elements, value });
        }
    }

    fn revise_guess(&mut self, origin: u64, place: Place) {
        self.guesses.varying.insert((origin, place));
        self.guessed_wrong = true;
    }
}
