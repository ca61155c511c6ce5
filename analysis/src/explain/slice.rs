//! Searches backwards from a sink, along values that have the offending letter, for where it comes from.
//!
//! The search is breadth-first, so each source gets a shortest flow. It returns from a callee only to the
//! call by which it entered.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::failure::culprits;
use super::locations::{method_location, method_name, site_location};
use crate::db::Database;
use crate::effects::{Place, Reach, Violation};
use crate::flow::{Dispatch, Graph, NodeId, Op};
use crate::guideline::{BitSet, WordPart};
use crate::infer::{CellId, EdgeKind, Evaluation, KeyId, Ty};
use crate::outcome::Source;
use crate::program::FieldId;

/// A search that has seen this many nodes starts again, and then follows only the earliest of the callers,
/// callees and writers of each. Those are the ones that brought the letter, so they lead to a source.
const MAX_HOPS: usize = 1_500;
/// How many of them the further searches follow.
const EARLIEST: [usize; 3] = [1, 2, 8];

/// How the text gets from a hop to the one that it was found from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Link {
    /// As an operand. The sink itself also has this.
    Operand,
    /// From this call, to a parameter of the callee. If it is known, the operand that is passed.
    Argument(Option<NodeId>),
    /// From this return, to the call.
    Return,
    /// From this write, to a read.
    Field(FieldId),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub(super) place: Place,
    pub(super) link: Link,
    letters: BitSet,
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
    guideline: usize,
    /// How many callers, callees or writers of one node are followed.
    breadth: usize,
    /// Whether something may have been left out.
    was_cut: bool,
    hops: Vec<Hop>,
    stacks: Vec<(Place, Option<usize>)>,
    stack_ids: FxHashMap<(Place, Option<usize>), usize>,
    pending: VecDeque<usize>,
    seen: FxHashSet<(Place, Option<NodeId>, bool, Option<Place>)>,
    /// One for each source, nearest first.
    pub(super) flows: Vec<Flow>,
}

impl<'a> Slice<'a> {
    pub(super) fn new(db: &'a Database, reach: &'a Reach, violations: &[&Violation]) -> Self {
        let mut slice = Self::search(db, reach, violations, usize::MAX);
        for breadth in EARLIEST {
            if slice.flows.is_empty() && slice.was_cut {
                slice = Self::search(db, reach, violations, breadth);
            }
        }
        slice
    }

    fn search(db: &'a Database, reach: &'a Reach, violations: &[&Violation], breadth: usize) -> Self {
        let mut slice = Self {
            breadth,
            was_cut: false,
            db,
            reach,
            guideline: violations[0].guideline,
            hops: Vec::new(),
            stacks: Vec::new(),
            stack_ids: FxHashMap::default(),
            pending: VecDeque::new(),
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
                stack,
                next: None,
                violation: index,
            });
        }
        let goes_on =
            |slice: &Self| slice.hops.len() < MAX_HOPS || breadth != usize::MAX && slice.flows.is_empty();
        while let Some(hop) = slice.pending.pop_front().filter(|_| goes_on(&slice)) {
            slice.expand(hop);
        }
        slice.was_cut = breadth != usize::MAX || slice.hops.len() >= MAX_HOPS;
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
        let operand = if let Link::Argument(operand) = hop.link { operand } else { None };
        if self.seen.insert((
            hop.place,
            operand,
            hop.link == Link::Operand,
            hop.stack.map(|top| self.stacks[top].0),
        )) {
            self.pending.push_back(self.hops.len());
            self.hops.push(hop);
        }
    }

    fn has(&self, ty: Ty, letters: BitSet) -> bool {
        let (ty, tags) = (self.db.world.types.get(ty), &self.db.world.types.tags);
        (tags.letters(ty.text, self.guideline) | tags.letters(ty.carried, self.guideline)) & letters != 0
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
        let name = match op {
            Op::Retag(site) if given != 0 && !goes_on => method_name(site.shown),
            Op::Literal(text) => format!("{:?}", text.chars().take(60).collect::<String>()),
            Op::Param(_) if self.db.tables.methods.key(hop.place.0).root.is_some() && hop.stack.is_none() => {
                "a parameter".into()
            }
            _ => return,
        };
        self.add_source(index, name);
    }

    /// A source in a mockup is placed at the application's call of that mockup.
    fn add_source(&mut self, first: usize, mut name: String) {
        let (program, hop) = (&self.db.world.program, self.hops[first]);
        let calls = std::iter::successors(hop.stack, |&top| self.stacks[top].1).map(|top| self.stacks[top].0);
        let callers =
            std::iter::successors(Some(hop.place), |&(key, _)| self.reach.callers(self.db, key).next())
                .take(16);
        let site_of =
            |(key, node): Place| self.graph(key).call_chain(self.graph(key).node(node).site()).next();
        let own = self
            .db
            .tables
            .methods
            .unit_of(hop.place.0)
            .unit
            .method()
            .filter(|&method| !program.is_mockup_method(method));
        let location = match (site_of(hop.place), own) {
            (Some(site), _) => site_location(program, site),
            (None, Some(method)) => method_location(program, method),
            (None, None) => {
                let Some(((key, node), site)) =
                    calls.chain(callers).find_map(|call| Some((call, site_of(call)?)))
                else {
                    return;
                };
                if let Op::Call(call) = &self.graph(key).node(node).op {
                    name = method_name(call.shown);
                }
                site_location(program, site)
            }
        };
        let source = Source { location, name };
        if self.flows.iter().all(|flow| flow.source != source) {
            self.flows.push(Flow { source, first, violation: hop.violation });
        }
    }

    /// Visits what gives a hop one of the letters. Returns whether there is any.
    fn follow(&mut self, index: usize, letters: BitSet) -> bool {
        let (db, hop) = (self.db, self.hops[index]);
        let ((id, node), methods) = (hop.place, &db.tables.methods);
        let (key, graph) = (methods.key(id), self.graph(id));
        let mut found: Vec<(Place, Link, Option<usize>)> = Vec::new();
        let all = graph.operands(node);
        let (operands, reads): (&[NodeId], bool) = match (&graph.node(node).op, &hop.link) {
            (_, Link::Argument(Some(operand))) => (std::slice::from_ref(operand), false),
            (&Op::Param(position), _) => {
                let entered = hop.stack.map(|top| self.stacks[top]);
                let callers = key.callers.iter().filter(|_| entered.is_none());
                let calls =
                    entered.into_iter().chain(callers.map(|&(caller, node, _)| ((caller, node), None)));
                let passing = calls.filter_map(|(call, stack)| {
                    let passed = self.passed_operand(call, id, position);
                    let has_letter =
                        passed.is_none_or(|operand| self.has(methods.key(call.0).value(operand), letters));
                    has_letter.then_some((call, Link::Argument(passed), stack))
                });
                found.extend(passing.take(self.breadth.min(MAX_HOPS)));
                (&[], false)
            }
            (Op::Call(_), link) => {
                let edges = key.edges_of(node);
                let wanted = if *link == Link::Operand { EdgeKind::Call } else { EdgeKind::Callback };
                let mut callees: Vec<_> = edges.iter().filter(|edge| edge.kind == wanted).collect();
                callees.retain(|edge| self.has(methods.key(edge.callee).result, letters));
                callees.sort_by_key(|edge| methods.key(edge.callee).notable_since);
                for edge in callees.into_iter().take(self.breadth) {
                    let (callee, stack) = (self.graph(edge.callee), self.push(hop.place, hop.stack));
                    let returns = callee.node_ids().filter(|&node| callee.node(node).op == Op::Return);
                    found.extend(returns.map(|node| ((edge.callee, node), Link::Return, stack)));
                }
                let is_direct = *link != Link::Operand
                    || edges.iter().all(|edge| edge.kind != EdgeKind::Call)
                    || edges.iter().any(|edge| self.graph(edge.callee).returned_parameter.is_some())
                    || key.bypasses.contains(&node);
                if is_direct { (all, true) } else { (&[], false) }
            }
            (Op::Store(_) | Op::Put | Op::Narrow(_) | Op::Confirm(_), _) => (&all[..1], false),
            _ => (all, true),
        };
        let carrying = operands.iter().filter(|&&operand| self.has(key.value(operand), letters));
        found.extend(carrying.map(|&operand| ((id, operand), Link::Operand, hop.stack)));
        if reads {
            let mut evaluation = Evaluation::of_solved(db, id);
            evaluation.replay(node);
            let cell = |id: CellId| &db.tables.fields.cells[id.index()];
            let mut cells = evaluation.trace.unwrap_or_default();
            cells.retain(|&id| self.has(cell(id).ty, letters));
            cells.sort_by_key(|&id| cell(id).notable_since);
            for id in cells.into_iter().take(self.breadth.min(MAX_HOPS / 16)) {
                let (cell, writers) = (cell(id), db.tables.fields.writers(id));
                let writers = writers
                    .iter()
                    .take(MAX_HOPS)
                    .filter(|&&writer| self.may_write(writer, letters))
                    .take(self.breadth.min(MAX_HOPS / 16));
                found.extend(writers.map(|&writer| {
                    (writer, Link::Field(cell.address.field), hop.stack.filter(|_| writer.0 == hop.place.0))
                }));
            }
        }
        for &(place, link, stack) in &found {
            self.visit(Hop { place, link, letters, stack, next: Some(index), violation: hop.violation });
        }
        !found.is_empty()
    }

    fn may_write(&self, (key, node): Place, letters: BitSet) -> bool {
        let graph = self.graph(key);
        !matches!(graph.node(node).op, Op::Store(_) | Op::Put)
            || self.has(self.db.tables.methods.key(key).value(graph.operands(node)[0]), letters)
    }

    /// The operand of a call that becomes a parameter of `callee`, if there is just one.
    fn passed_operand(&self, (key, node): Place, callee: KeyId, position: u16) -> Option<NodeId> {
        let (methods, operands) = (&self.db.tables.methods, self.graph(key).operands(node));
        let is_plain = !matches!(&self.graph(key).node(node).op, Op::Call(call) if matches!(call.dispatch, Dispatch::Reflect(_)))
            && methods.key(key).edges_of(node).first().is_some_and(|edge| edge.kind != EdgeKind::Callback)
            && methods.key(callee).arguments.len() == operands.len();
        is_plain.then(|| operands[usize::from(position)])
    }

    /// The hops of a flow, from its source to its sink.
    pub(super) fn hops(&self, flow: &Flow) -> Vec<Hop> {
        std::iter::successors(Some(self.hops[flow.first]), |hop| hop.next.map(|next| self.hops[next]))
            .collect()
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
