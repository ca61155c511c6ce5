//! The backward search from the failing events of one sink.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::blame::{Blame, Suspect, culprits};
use super::distance::{Distances, STORE};
use crate::budget::Bound;
use crate::effects::Violation;
use crate::intern::id;
use crate::regions::EdgeId;
use crate::typing::{KeyId, Rules, Table};
use crate::values::{Input, Rule, VertexId};

id!(FactId);

/// How much more the distance that is left counts than that which has been gone. With more than 1 the search is
/// quicker, and its paths may be longer than need be.
const GREED: u32 = 3;

/// That some letters at a vertex can get to a failing event.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fact {
    /// `None` for a shared vertex.
    pub(super) key: Option<KeyId>,
    pub(super) vertex: VertexId,
    pub(super) blame: Blame,
    /// The exit by which the search came into this key. With `None` it may go on to any caller.
    frame: Option<u32>,
}

/// How the text gets from a fact to the one at which the search found it.
#[derive(Clone, Copy)]
pub(super) enum Passage {
    Local,
    /// Into a vertex that the whole program shares.
    Stored,
    Enters(EdgeId),
    Leaves(EdgeId),
    /// Into a callee at this fact, and out of it again.
    Through(EdgeId, FactId),
}

#[derive(Clone, Copy)]
pub(super) struct Found {
    pub(super) fact: Fact,
    /// The next fact on the way to the event, or else which of the sink's violations this is.
    pub(super) next: Result<(Passage, FactId), usize>,
    /// The length of that way.
    pub(super) length: u32,
    is_expanded: bool,
}

/// The search within a key, from one of its exits.
struct Frame {
    exit: FactId,
    /// The facts of callers that wait for it, each with its call.
    callers: SmallVec<[(FactId, EdgeId); 1]>,
    /// The facts at entries that it has come to.
    entries: SmallVec<[FactId; 2]>,
    /// Whether it has found a fact at an entry, so that another caller could bring a source.
    is_open: bool,
}

/// What the searches for earlier sinks have shown.
#[derive(Default)]
pub(super) struct Learnt {
    /// Facts that no source reaches without a widened step.
    pub(super) dead_ends: FxHashSet<Fact>,
    /// The facts on paths from sources, without their frames.
    pub(super) trodden: FxHashSet<Fact>,
}

impl Fact {
    pub(super) fn unframed(self) -> Self {
        Self { frame: None, ..self }
    }
}

pub(super) struct Search<'a> {
    rules: Rules<'a>,
    table: &'a Table,
    distances: &'a Distances,
    learnt: &'a Learnt,
    pub(super) found: Vec<Found>,
    ids: FxHashMap<Fact, FactId>,
    frames: Vec<Frame>,
    frame_ids: FxHashMap<(KeyId, VertexId, Blame), u32>,
    /// The facts that a source may reach, most promising first.
    hopeful: BinaryHeap<Reverse<(u32, Reverse<FactId>)>>,
    /// The others, which can only lead to a widened step.
    hopeless: BinaryHeap<Reverse<(u32, FactId)>>,
    /// The facts that are on a known path from a source.
    shortcuts: Vec<FactId>,
    /// Each step that was found, from the fact behind to the one ahead of it.
    pub(super) steps: Vec<(FactId, Passage, FactId)>,
    pub(super) sources: Vec<FactId>,
    /// The nearest fact that gets its letters by a widened step, which the search does not take.
    pub(super) widened: Option<(FactId, Input)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        rules: Rules<'a>,
        table: &'a Table,
        distances: &'a Distances,
        learnt: &'a Learnt,
    ) -> Self {
        let (found, ids, frames, frame_ids, hopeful, hopeless, shortcuts, sources) = Default::default();
        Self {
            rules,
            table,
            distances,
            learnt,
            found,
            ids,
            frames,
            frame_ids,
            hopeful,
            hopeless,
            shortcuts,
            steps: Vec::new(),
            sources,
            widened: None,
        }
    }

    /// Starts from the events of a sink.
    pub(super) fn start(&mut self, violations: &[Violation]) {
        for (index, violation) in violations.iter().enumerate() {
            let Some((vertex, _)) = violation.event else { continue };
            let blame = Blame {
                letters: culprits(self.rules.tags, violation.states, violation.words()),
                states: Some(violation.states),
            };
            let fact = Fact { key: violation.typing.key, vertex, blame, frame: None };
            self.add(Found { fact, next: Err(index), length: 0, is_expanded: false });
        }
    }

    /// The fact at which the search for a source would go on.
    pub(super) fn frontier(&self) -> Option<FactId> {
        self.hopeful.peek().map(|&Reverse((_, Reverse(id)))| id)
    }

    /// Takes a step towards a source. Returns whether there was one to take.
    pub(super) fn advance(&mut self) -> bool {
        let is_tired = self.sources.is_empty() && !Bound::Patience.allows(self.found.len());
        let shortcut = is_tired.then(|| self.shortcuts.pop()).flatten();
        let next = shortcut.or_else(|| self.hopeful.pop().map(|Reverse((_, Reverse(id)))| id));
        next.map(|id| self.expand(id)).is_some()
    }

    /// Goes on until it meets a widened step, or the source of a letter that plain text can have.
    pub(super) fn look_further(&mut self) {
        while self.widened.is_none() && self.sources.is_empty() {
            if !self.advance() {
                let Some(Reverse((_, id))) = self.hopeless.pop() else { return };
                self.expand(id);
            }
        }
    }

    /// The facts that need no particular caller. Call it once no step towards a source is left, if none was found.
    pub(super) fn dead_ends(&self) -> Vec<Fact> {
        let is_closed = |frame: u32| !self.frames[frame as usize].is_open;
        let facts = self.found.iter().map(|found| found.fact);
        facts.filter(|fact| fact.frame.is_none_or(is_closed)).map(Fact::unframed).collect()
    }

    /// The facts on the way from one to its event, with those in callees.
    pub(super) fn way_from(&self, first: FactId) -> Vec<Fact> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![first]);
        while let Some(id) = pending.pop() {
            match self.found[id.index()].next {
                _ if !seen.insert(id) => {}
                Ok((Passage::Through(_, entry), next)) => pending.extend([entry, next]),
                Ok((_, next)) => pending.push(next),
                Err(_) => {}
            }
        }
        seen.into_iter().map(|id| self.found[id.index()].fact.unframed()).collect()
    }

    fn add(&mut self, found: Found) {
        let id = *self.ids.entry(found.fact).or_insert(FactId::new(self.found.len()));
        self.steps.extend(found.next.ok().map(|(passage, next)| (id, passage, next)));
        if id.index() < self.found.len() {
            return;
        }
        self.found.push(found);
        if let Some(frame) = found.fact.frame.filter(|_| self.rules.values.is_entry(found.fact.vertex)) {
            self.frames[frame as usize].is_open = true;
        }
        self.shortcuts.extend(self.learnt.trodden.contains(&found.fact.unframed()).then_some(id));
        let distance = if found.next.is_ok() { self.distances.of(found.fact.vertex) } else { Some(0) };
        match distance.filter(|_| !self.learnt.dead_ends.contains(&found.fact.unframed())) {
            Some(distance) => {
                self.hopeful.push(Reverse((found.length.saturating_add(GREED * distance), Reverse(id))));
            }
            None => self.hopeless.push(Reverse((found.length, id))),
        }
    }

    /// Adds a fact behind another, which stays in its frame unless the passage leaves the key.
    fn link(&mut self, next: FactId, passage: Passage, mut fact: Fact) {
        if fact.key.is_some() && matches!(passage, Passage::Local | Passage::Through(..)) {
            fact.frame = self.found[next.index()].fact.frame;
        }
        let length = self.found[next.index()].length.saturating_add(self.length(passage));
        self.add(Found { fact, next: Ok((passage, next)), length, is_expanded: false });
    }

    pub(super) fn length(&self, passage: Passage) -> u32 {
        match passage {
            Passage::Through(_, entry) => {
                let Found { fact, length, .. } = self.found[entry.index()];
                let exit = fact.frame.map_or(entry, |frame| self.frames[frame as usize].exit);
                (length - self.found[exit.index()].length).saturating_add(2)
            }
            Passage::Stored => STORE,
            _ => 1,
        }
    }

    fn expand(&mut self, id: FactId) {
        if std::mem::replace(&mut self.found[id.index()].is_expanded, true) {
            return;
        }
        let (rules, values, fact) = (self.rules, self.rules.values, self.found[id.index()].fact);
        match (values.rule(fact.vertex), fact.frame) {
            (Rule::Join, Some(frame)) if values.is_entry(fact.vertex) => {
                self.frames[frame as usize].entries.push(id);
                for caller in self.frames[frame as usize].callers.clone() {
                    self.pass_through(caller, id);
                }
            }
            (Rule::Join, _) => self.expand_join(id, fact),
            _ => {
                let tags = self.table.inputs(rules, fact.key, fact.vertex);
                if fact.blame.starts_at(rules, fact.vertex, &tags) {
                    return self.sources.push(id);
                }
                for (position, blame) in
                    fact.blame.choose(rules.tags, &fact.blame.suspects(rules, fact.vertex, &tags))
                {
                    self.follow(id, (fact.key, values.inputs(fact.vertex)[position]), blame);
                }
            }
        }
    }

    /// An input of a join, if it has some of the blamed letters.
    fn suspect(
        &self,
        key: Option<KeyId>,
        input: Input,
        blame: Blame,
    ) -> Option<Suspect<(Option<KeyId>, Input)>> {
        (input.is_rough() || self.table.slice.slot(input.from).is_some()).then_some(())?;
        let tag = self.table.incoming(self.rules, key, input);
        (self.rules.tags.letters(tag) & blame.letters != 0).then_some(Suspect {
            input: (key, input),
            tag,
            states: blame.states,
        })
    }

    fn expand_join(&mut self, id: FactId, Fact { key, vertex, blame, .. }: Fact) {
        let (rules, values, table) = (self.rules, self.rules.values, self.table);
        let mut suspects = SmallVec::<[_; 8]>::new();
        match key {
            Some(key) if values.is_entry(vertex) => {
                for &(caller, edge) in table.callers(key) {
                    suspects.extend(
                        values
                            .passed(vertex, edge)
                            .iter()
                            .filter_map(|&it| self.suspect(Some(caller), it, blame)),
                    );
                }
            }
            _ => {
                for &input in values.inputs(vertex) {
                    let keys: SmallVec<[_; 2]> = match (input.via(), values.instance(input.from)) {
                        _ if input.is_rough() => smallvec![None],
                        (Some(edge), _) => smallvec![table.callee(rules.regions, key, edge).key],
                        (None, Some(writer)) if key.is_none() => {
                            table.keys_of(writer).iter().copied().map(Some).collect()
                        }
                        (None, instance) => smallvec![instance.and(key)],
                    };
                    suspects.extend(keys.into_iter().filter_map(|key| self.suspect(key, input, blame)));
                }
            }
        }
        blame
            .choose(rules.tags, &suspects)
            .into_iter()
            .for_each(|(input, blame)| self.follow(id, input, blame));
    }

    fn meet_widened(&mut self, id: FactId, input: Input) {
        let length = |id: FactId| self.found[id.index()].length;
        if input.widening.is_some() && self.widened.is_none_or(|(nearest, _)| length(id) < length(nearest)) {
            self.widened = Some((id, input));
        }
    }

    fn follow(&mut self, id: FactId, (key, input): (Option<KeyId>, Input), blame: Blame) {
        let (values, fact) = (self.rules.values, self.found[id.index()].fact);
        if input.widening.is_some() || self.table.slice.outside(input).is_some() {
            return self.meet_widened(id, input);
        }
        let key = values.instance(input.from).and(key);
        let behind = Fact { key, vertex: input.from, blame, frame: None };
        match (input.via(), key) {
            (Some(edge), _) if values.is_entry(fact.vertex) => self.link(id, Passage::Enters(edge), behind),
            (Some(edge), Some(callee)) => {
                let (frames, exit) = (&mut self.frames, FactId::new(self.found.len()));
                let frame = *self.frame_ids.entry((callee, input.from, blame)).or_insert_with(|| {
                    frames.push(Frame {
                        exit,
                        callers: SmallVec::new(),
                        entries: SmallVec::new(),
                        is_open: false,
                    });
                    frames.len() as u32 - 1
                });
                self.link(id, Passage::Leaves(edge), Fact { frame: Some(frame), ..behind });
                self.frames[frame as usize].callers.push((id, edge));
                for entry in self.frames[frame as usize].entries.clone() {
                    self.pass_through((id, edge), entry);
                }
            }
            (_, Some(_)) if fact.key.is_none() => self.link(id, Passage::Stored, behind),
            _ => self.link(id, Passage::Local, behind),
        }
    }

    /// Goes on in a caller, with what it passes to an entry that the search has come to in its callee.
    fn pass_through(&mut self, (caller, edge): (FactId, EdgeId), entry: FactId) {
        let (key, Fact { vertex, blame, .. }) =
            (self.found[caller.index()].fact.key, self.found[entry.index()].fact);
        let passed = self
            .rules
            .values
            .passed(vertex, edge)
            .iter()
            .filter_map(|&input| self.suspect(key, input, blame));
        for ((_, input), blame) in blame.choose(self.rules.tags, &passed.collect::<SmallVec<[_; 2]>>()) {
            let behind = Fact {
                key: self.rules.values.instance(input.from).and(key),
                vertex: input.from,
                blame,
                frame: None,
            };
            match input.widening {
                Some(_) => self.meet_widened(caller, input),
                None => self.link(caller, Passage::Through(edge, entry), behind),
            }
        }
    }
}
