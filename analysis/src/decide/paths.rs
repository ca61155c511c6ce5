//! Runs the search for a sink within a budget, and spells out the paths that it finds.

use std::cell::OnceCell;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::blame::culprits;
use super::chokes::{Choke, chokes};
use super::distance::Distances;
use super::search::{FactId, Learnt, Passage, Search};
use crate::budget::Bound;
use crate::effects::Violation;
use crate::guideline::BitSet;
use crate::regions::EdgeId;
use crate::typing::{Rules, Table};
use crate::values::{Point, VertexId, Widening};

pub(crate) enum Decision {
    /// One flow for each source, nearest first. None if the event fails whatever text it is given.
    Violated { flows: Vec<Flow>, chokes: Vec<(Choke, bool)>, may_have_more: bool },
    /// The end of the cheapest flow that may lead there, if there is any, and what stands at its start.
    Unproven(Option<Flow>, Doubt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// A widened step from this vertex.
    Widened(VertexId, Widening),
    /// The budget ran out.
    Budget,
    /// The letters come from calls that share a typing with those that lead to the event.
    SharedTyping,
}

pub(crate) struct Flow {
    /// Which of the call's violations it ends in.
    pub(crate) violation: usize,
    /// The states in which the automaton gets to the source's text, if they are known.
    pub(crate) states: Option<BitSet>,
    /// From the source to the event.
    pub(crate) hops: Vec<Hop>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Hop {
    pub(crate) vertex: VertexId,
    /// How the text gets there.
    pub(crate) by: Move,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Local,
    /// Into a shared vertex.
    Stored,
    Enters(EdgeId),
    Leaves(EdgeId),
}

pub(crate) struct Decider<'a> {
    rules: Rules<'a>,
    table: &'a Table,
    /// How many facts the search for one sink may find.
    budget: usize,
    /// Whether parameters count as input, beside the sources that builtins name.
    has_parameters: bool,
    /// For the search that leaves parameters out, and for that which does not.
    distances: [OnceCell<Distances>; 2],
    learnt: [Learnt; 2],
    /// How many facts all searches have found.
    pub(crate) fact_count: usize,
}

impl<'a> Decider<'a> {
    pub(crate) fn new(rules: Rules<'a>, table: &'a Table, budget: usize) -> Self {
        let has_parameters = rules.regions.roots().iter().any(|(root, _)| root.takes_input);
        let (distances, learnt) = Default::default();
        Self { rules, table, budget, has_parameters, distances, learnt, fact_count: 0 }
    }

    /// Decides a sink by its violations. Only the first `traced` flows get all their hops, and the others just
    /// that of their source. Those from parameters come last.
    pub(crate) fn decide(&mut self, violations: &[Violation], traced: usize) -> Decision {
        let named = self.has_parameters.then(|| self.search_for(violations, traced, false));
        match (named, self.search_for(violations, traced, true)) {
            (Some(Decision::Violated { mut flows, chokes, .. }), others) if !flows.is_empty() => {
                if let Decision::Violated { flows: others, .. } = others {
                    flows.extend(others);
                }
                Decision::Violated { flows, chokes, may_have_more: true }
            }
            (_, decision) => decision,
        }
    }

    fn search(&self, has_parameters: bool) -> Search<'_> {
        let (rules, table, which) = (self.rules, self.table, usize::from(has_parameters));
        let distances =
            self.distances[which].get_or_init(|| Distances::new(rules, &table.slice, has_parameters));
        Search::new(rules, table, distances, &self.learnt[which])
    }

    fn search_for(&mut self, violations: &[Violation], traced: usize, has_parameters: bool) -> Decision {
        let (rules, mut search) = (self.rules, self.search(has_parameters));
        search.start(violations);
        while search.sources.is_empty() && search.found.len() <= self.budget && search.advance() {}
        let (frontier, first) = (search.frontier(), search.found.len());
        let is_exhausted = search.sources.is_empty() && frontier.is_none();
        let dead_ends = if is_exhausted { search.dead_ends() } else { Vec::new() };
        if is_exhausted && has_parameters {
            search.look_further();
        }
        while !search.sources.is_empty()
            && Bound::ListedFacts.allows(search.found.len() - first)
            && search.advance()
        {}
        let without_source =
            Decision::Violated { flows: Vec::new(), chokes: Vec::new(), may_have_more: false };
        let decision = match (search.widened, frontier) {
            _ if !search.sources.is_empty() => Decision::Violated {
                flows: flows(&search, traced),
                chokes: chokes(
                    rules,
                    &search,
                    &Vec::from_iter(spelled(&search, search.sources[0], true).0.into_iter().map(|it| it.0)),
                ),
                may_have_more: search.frontier().is_some(),
            },
            _ if violations.iter().any(|violation| self.needs_no_source(violation)) => without_source,
            (_, Some(fact)) => Decision::Unproven(Some(flow(&search, fact, true)), Doubt::Budget),
            (Some((fact, input)), _) => {
                let doubt = match input.widening {
                    Some(Widening::Parts) => Doubt::Widened(self.maker(input.from), Widening::Parts),
                    Some(widening) => Doubt::Widened(input.from, widening),
                    None => Doubt::Budget,
                };
                Decision::Unproven(Some(flow(&search, fact, true)), doubt)
            }
            _ if rules.tags.roles.traced == 0 => without_source,
            _ => Decision::Unproven(None, Doubt::SharedTyping),
        };
        let (count, way) =
            (search.found.len(), search.sources.first().map(|&source| search.way_from(source)));
        let learnt = &mut self.learnt[usize::from(has_parameters)];
        self.fact_count += count;
        match way {
            Some(way) => learnt.trodden.extend(way),
            None => learnt.dead_ends.extend(dead_ends),
        }
        decision
    }

    /// The nearest call of a library that makes an object which carries input to a vertex.
    fn maker(&self, object: VertexId) -> VertexId {
        let (values, rough) = (self.rules.values, &self.table.slice.rough);
        let (mut seen, mut pending) = (FxHashSet::default(), VecDeque::from([object]));
        while let Some(vertex) = pending.pop_front() {
            if let Point::Carried(_) | Point::Made(_) = values.point(vertex) {
                return vertex;
            }
            let inputs = values.inputs(vertex).iter().map(|input| input.from);
            pending.extend(inputs.filter(|&input| rough.is_reached(input) && seen.insert(input)));
        }
        object
    }

    /// Whether a violation stands without any text from a source: it is about order, or about what is missing.
    fn needs_no_source(&self, violation: &Violation) -> bool {
        let (rules, tags, automaton) = (self.rules, self.rules.tags, self.rules.tags.automaton());
        let Some((event, _)) = violation.event else { return true };
        let verdict = rules.verdict(event, &vec![tags.unknown; rules.values.inputs(event).len()]);
        culprits(tags, violation.states, violation.words()) & tags.roles.sourced() == 0
            || match violation.run {
                Some(_) => {
                    verdict.emits.is_some_and(|it| tags.words(it).failing(automaton, violation.states) != 0)
                }
                None => verdict.checks.is_some_and(|it| tags.words(it).is_rejected(automaton)),
            }
    }
}

/// The flow from each source that was found, shortest first.
fn flows(search: &Search, traced: usize) -> Vec<Flow> {
    let (mut sources, mut seen) = (search.sources.clone(), FxHashSet::default());
    sources.sort_by_key(|source| search.found[source.index()].length);
    sources.retain(|source| seen.insert(search.found[source.index()].fact.vertex));
    sources.into_iter().enumerate().map(|(rank, source)| flow(search, source, rank < traced)).collect()
}

fn flow(search: &Search, first: FactId, has_hops: bool) -> Flow {
    let (way, violation) = spelled(search, first, has_hops);
    let hops = way.into_iter().map(|(fact, by)| Hop { vertex: search.found[fact.index()].fact.vertex, by });
    Flow { violation, states: search.found[first.index()].fact.blame.states, hops: hops.collect() }
}

/// Spells out the way from a fact to its event, with the ways through callees. Also gives the violation.
fn spelled(search: &Search, first: FactId, has_hops: bool) -> (Vec<(FactId, Move)>, usize) {
    let (mut hops, mut at) = (vec![(first, Move::Local)], first);
    // The calls that the way is in, each with the fact that it returns to.
    let mut calls = Vec::new();
    let violation = loop {
        let (by, next) = match search.found[at.index()].next {
            Err(violation) => break violation,
            Ok((Passage::Local, next)) => (Move::Local, next),
            Ok((Passage::Stored, next)) => (Move::Stored, next),
            Ok((Passage::Enters(edge), next)) => (Move::Enters(edge), next),
            Ok((Passage::Leaves(edge), next)) => {
                let (edge, next) = calls.pop().unwrap_or((edge, next));
                (Move::Leaves(edge), next)
            }
            Ok((Passage::Through(..), next)) if !has_hops => (Move::Local, next),
            Ok((passage @ Passage::Through(edge, entry), next)) => {
                match Bound::ShownLength.allows(search.length(passage) as usize) {
                    true => {
                        calls.push((edge, next));
                        (Move::Enters(edge), entry)
                    }
                    false => {
                        hops.push((entry, Move::Enters(edge)));
                        (Move::Leaves(edge), next)
                    }
                }
            }
        };
        hops.extend(has_hops.then_some((next, by)));
        at = next;
    };
    (hops, violation)
}
