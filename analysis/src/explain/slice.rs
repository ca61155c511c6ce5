//! Searches backwards from a sink, along values that have the offending letter, for where it comes from.
//!
//! The search is breadth-first, so each source gets a shortest flow. It returns from a callee only to the
//! call by which it entered.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::causes::{Cause, Causes, Link, Question};
use super::failure::culprits;
use super::locations::source_at;
use super::steps::Waypoint;
use crate::db::Database;
use crate::effects::{Place, Reach, Violation};
use crate::flow::{Graph, Op};
use crate::guideline::{BitSet, WordPart};
use crate::infer::KeyId;
use crate::outcome::Source;

/// The breadth-first search ends after this many nodes, or far fewer where limits have merged many flows.
const MAX_HOPS: usize = 2_000;
const MAX_HOPS_AT_LIMITS: usize = 64;
/// If it has found no source by then, a second search always goes on with what the solver marked earliest,
/// since that is what brought the letter. It follows this many callers, callees or writers of a node.
const EARLIEST: usize = 4;
const MAX_EARLIEST_HOPS: usize = 20_000;

#[derive(Clone, Copy, Debug)]
struct Hop {
    place: Place,
    link: Link,
    letters: BitSet,
    /// The round in which the last field, parameter or result on the way became notable.
    round: u32,
    /// The innermost call that the search entered, as an index into the stacks.
    stack: Option<usize>,
    /// The hop one nearer to the sink.
    next: Option<usize>,
    violation: usize,
}

pub(super) struct Flow {
    pub(super) source: Source,
    first: usize,
    /// Which of the violations it ends in.
    pub(super) violation: usize,
}

pub(super) struct Slice<'a> {
    db: &'a Database,
    reach: &'a Reach,
    known: &'a Causes,
    guideline: usize,
    /// How many callers, callees or writers of one node are followed.
    breadth: usize,
    expanded: usize,
    hops: Vec<Hop>,
    stacks: Vec<(Place, Option<usize>)>,
    stack_ids: FxHashMap<(Place, Option<usize>), usize>,
    pending: BinaryHeap<Reverse<(u32, usize)>>,
    seen: FxHashSet<(Place, Link, Option<Place>)>,
    /// One for each source, nearest first.
    pub(super) flows: Vec<Flow>,
}

impl<'a> Slice<'a> {
    pub(super) fn new(
        db: &'a Database,
        reach: &'a Reach,
        known: &'a Causes,
        violations: &[&Violation],
    ) -> Self {
        let broad = Self::search(
            db,
            reach,
            known,
            violations,
            if db.tables.limits.is_coarse() { 2 * EARLIEST } else { MAX_HOPS },
        );
        if broad.flows.is_empty() && broad.hops.len() >= MAX_HOPS_AT_LIMITS {
            return Self::search(db, reach, known, violations, EARLIEST);
        }
        broad
    }

    fn search(
        db: &'a Database,
        reach: &'a Reach,
        known: &'a Causes,
        violations: &[&Violation],
        breadth: usize,
    ) -> Self {
        let mut slice = Self {
            breadth,
            expanded: 0,
            db,
            reach,
            known,
            guideline: violations[0].guideline,
            hops: Vec::new(),
            stacks: Vec::new(),
            stack_ids: FxHashMap::default(),
            pending: BinaryHeap::new(),
            seen: FxHashSet::default(),
            flows: Vec::new(),
        };
        for (index, violation) in violations.iter().enumerate() {
            let Some((&place, calls)) = violation.path.split_last() else { continue };
            let stack = calls.iter().fold(None, |stack, &call| slice.push(call, stack));
            slice.visit(Hop {
                place,
                link: Link::Operand,
                letters: culprits(db, violation),
                round: u32::MAX,
                stack,
                next: None,
                violation: index,
            });
        }
        let goes_on = |slice: &Self| match breadth {
            EARLIEST => slice.flows.is_empty() && slice.hops.len() < MAX_EARLIEST_HOPS,
            _ if db.tables.limits.is_coarse() => slice.expanded < MAX_HOPS_AT_LIMITS,
            _ => slice.expanded < MAX_HOPS,
        };
        while let Some(Reverse((_, hop))) = slice.pending.pop().filter(|_| goes_on(&slice)) {
            slice.expanded += 1;
            slice.expand(hop);
        }
        slice
    }

    fn graph(&self, key: KeyId) -> &'a Graph {
        &self.db.tables.methods.unit_of(key).graph
    }

    fn push(&mut self, call: Place, stack: Option<usize>) -> Option<usize> {
        Some(*self.stack_ids.entry((call, stack)).or_insert_with(|| {
            self.stacks.push((call, stack));
            self.stacks.len() - 1
        }))
    }

    fn visit(&mut self, hop: Hop) {
        let entered = hop.stack.filter(|_| self.breadth != EARLIEST).map(|top| self.stacks[top].0);
        if self.seen.insert((hop.place, hop.link, entered)) {
            self.pending
                .push(Reverse((if self.breadth == EARLIEST { hop.round } else { 0 }, self.hops.len())));
            self.hops.push(hop);
        }
    }

    fn expand(&mut self, index: usize) {
        let hop = self.hops[index];
        let (program, marks) = (&self.db.world.program, self.db.world.types.tags.marks(self.guideline));
        let op = &self.graph(hop.place.0).node(hop.place.1).op;
        let given = match op {
            Op::Retag(site) => {
                let own = site.rules.iter().filter(|rule| rule.guideline as usize == self.guideline);
                let parts = own.flat_map(|&rule| &program.builtin(rule).returns).flatten();
                parts.fold(
                    0,
                    |all, part| if let WordPart::Letter(letter) = part { all | 1 << letter } else { all },
                ) & hop.letters
            }
            _ => 0,
        };
        let raw =
            program.guidelines[self.guideline].input.as_ref().map_or(BitSet::MAX, |input| 1 << input.raw);
        // Where an encoder or a decoder made the letter, the search goes on for the input behind it.
        let goes_on =
            given & raw == 0 && (given == 0 && self.follow(index, hop.letters) || self.follow(index, marks));
        let is_source = match op {
            Op::Retag(_) => given != 0 && !goes_on,
            Op::Param(_) => self.db.tables.methods.key(hop.place.0).root.is_some() && hop.stack.is_none(),
            op => matches!(op, Op::Literal(_)),
        };
        if is_source {
            self.add_source(index);
        }
    }

    fn add_source(&mut self, first: usize) {
        let hop = self.hops[first];
        let calls = std::iter::successors(hop.stack, |&top| self.stacks[top].1).map(|top| self.stacks[top].0);
        let source = source_at(self.db, self.reach, hop.place, calls);
        if let Some(source) = source.filter(|source| self.flows.iter().all(|flow| flow.source != *source)) {
            self.flows.push(Flow { source, first, violation: hop.violation });
        }
    }

    /// Visits what gives a hop one of the letters. Returns whether there is any.
    fn follow(&mut self, index: usize, letters: BitSet) -> bool {
        let hop = self.hops[index];
        let question = Question {
            place: hop.place,
            link: hop.link,
            guideline: self.guideline,
            letters,
            breadth: self.breadth,
        };
        let next = Hop { letters, next: Some(index), ..hop };
        // A key that calls share may have the letter from another call than the one that was entered.
        if let Some((call, stack)) = hop.stack.map(|top| self.stacks[top])
            && let Some(Cause { place, link, round }) = question.passed_by(self.db, call)
        {
            self.visit(Hop { place, link, stack, round: round.unwrap_or(hop.round), ..next });
            return true;
        }
        let causes = self.known.get(question, || question.causes(self.db).into());
        for &Cause { place, link, round } in causes.iter() {
            let stack = match link {
                Link::Argument(_) => None,
                Link::Return => self.push(hop.place, hop.stack),
                Link::Throw if hop.link == Link::Throw => self.push(hop.place, hop.stack),
                _ => hop.stack.filter(|_| place.0 == hop.place.0),
            };
            self.visit(Hop { place, link, stack, round: round.unwrap_or(hop.round), ..next });
        }
        !causes.is_empty()
    }

    /// The hops of a flow, from its source to its sink.
    fn hops(&self, flow: &Flow) -> Vec<Hop> {
        std::iter::successors(Some(self.hops[flow.first]), |hop| hop.next.map(|next| self.hops[next]))
            .collect()
    }

    pub(super) fn waypoints(&self, flow: &Flow) -> Vec<Waypoint> {
        let mut arrives_by = Link::Operand;
        let waypoint = |Hop { place, link, .. }| Waypoint {
            place,
            arrives_by: std::mem::replace(&mut arrives_by, link),
            link,
        };
        self.hops(flow).into_iter().map(waypoint).collect()
    }

    /// The outermost key that the flow passes on its last stretch, after any field.
    pub(super) fn outermost_key(&self, flow: &Flow) -> KeyId {
        let hops = self.hops(flow);
        let stretch = hops.iter().rev().take_while(|hop| !matches!(hop.link, Link::Field(_)));
        let outer = stretch.filter(|hop| hop.stack.is_none()).last().map(|hop| hop.place.0);
        let bottom =
            std::iter::successors(hops.last().and_then(|sink| sink.stack), |&top| self.stacks[top].1).last();
        outer.or(bottom.map(|bottom| self.stacks[bottom].0.0)).unwrap_or(hops[0].place.0)
    }

    /// The states in which the automaton can be when it gets to the text from the flow's source.
    pub(super) fn states_at_source(&self, flow: &Flow, violation: &Violation) -> BitSet {
        let (types, hops) = (&self.db.world.types, self.hops(flow));
        let mut states = 1 << violation.state;
        for pair in hops.windows(2).rev() {
            let ((_, part), (key, node)) = (pair[0].place, pair[1].place);
            if self.graph(key).node(node).op == Op::Concat && pair[0].link == Link::Operand {
                for &earlier in self.graph(key).operands(node).iter().take_while(|&&operand| operand != part)
                {
                    let text = types.get(self.db.tables.methods.key(key).value(earlier)).text;
                    if !text.is_none() {
                        states = types.tags.words(types.tags.component(text, self.guideline)).after(states);
                    }
                }
            }
        }
        states
    }
}
