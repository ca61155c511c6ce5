//! The part of the value-flow graph that a guideline needs tags for.
//!
//! It has what can reach an event that the rough tags do not clear, up to the steps that only they follow.

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use super::rough::Rough;
use super::rules::Rules;
use crate::intern::id;
use crate::regions::{Edge, EdgeId, InstanceId, Traits};
use crate::tag::{Tag, Words};
use crate::values::{Input, Point, Port, Rule, VertexId};

id!(PartId);

const OUTSIDE: u32 = u32::MAX;
/// Vertices whose numbers differ by less are likely to be in the cache together.
const NEAR: u32 = 256;

pub(crate) struct Slice {
    pub(crate) rough: Rough,
    unknown: Tag,
    /// The guideline's events, by their positions among all.
    pub(crate) events: Vec<usize>,
    /// The position of each vertex in its part, or among the shared ones.
    slots: Vec<u32>,
    pub(crate) shared: Vec<VertexId>,
    pub(crate) parts: Vec<Part>,
    /// The part of each instance.
    part_ids: Vec<u32>,
    /// For each edge of the call graph, the part that has its call and the position there.
    calls: Vec<[u32; 2]>,
}

/// The slice's vertices in one instance.
pub(crate) struct Part {
    pub(crate) instance: InstanceId,
    pub(crate) vertices: Vec<VertexId>,
    /// The slots that calls give tags to. A part with none has just one typing.
    pub(super) entries: SmallVec<[u32; 2]>,
    /// Sorted by their edges.
    pub(crate) calls: Vec<Call>,
}

pub(crate) struct Call {
    pub(super) edge: EdgeId,
    pub(super) callee: PartId,
}

impl Slice {
    pub(crate) fn new(rules: Rules, rough: Rough) -> Self {
        let (values, unknown, events) = (rules.values, rules.tags.unknown, rules.events().collect());
        let (slots, shared, parts, part_ids, calls) = Default::default();
        let mut slice = Self { rough, unknown, events, slots, shared, parts, part_ids, calls };
        let mut pending = slice.open_events(rules);
        pending.extend(&values.wanted);
        if pending.is_empty() {
            return slice;
        }
        (slice.slots, slice.part_ids) =
            (vec![OUTSIDE; values.len()], vec![OUTSIDE; rules.regions.instances.len()]);
        let included = slice.sweep(rules, &pending);
        included.ones().for_each(|vertex| slice.add(rules, VertexId::new(vertex)));
        slice.link(rules, &included);
        slice
    }

    /// What the tags of some vertices depend on. It goes through the graph in order, again and again, since that is
    /// quicker than to jump about in it.
    fn sweep(&self, rules: Rules, wanted: &[VertexId]) -> FixedBitSet {
        let (values, carries_plain) = (rules.values, rules.tags.is_worth_carrying(self.rough.plain));
        let mut included = FixedBitSet::with_capacity(values.len());
        included.extend(wanted.iter().map(|vertex| vertex.index()));
        let (mut refused, mut next) = (FixedBitSet::with_capacity(values.len()), included.clone());
        let mut near = Vec::new();
        while !next.is_clear() {
            let round = std::mem::replace(&mut next, FixedBitSet::with_capacity(values.len()));
            for first in round.ones().rev().map(VertexId::new) {
                near.push(first);
                while let Some(vertex) = near.pop() {
                    for (position, input) in values.inputs(vertex).iter().enumerate() {
                        let from = input.from;
                        if input.is_rough()
                            || included[from.index()]
                            || refused[from.index()]
                            || !rules.reads(vertex, position)
                        {
                            continue;
                        }
                        if !self.rough.is_reached(from) && is_plainly_unknown(rules, from, carries_plain) {
                            refused.insert(from.index());
                            continue;
                        }
                        included.insert(from.index());
                        match from.0.abs_diff(vertex.0) < NEAR {
                            true => near.push(from),
                            false => next.insert(from.index()),
                        }
                    }
                }
            }
        }
        included
    }

    /// The events that the rough tags do not clear. If a trace may fail, it needs all of its events.
    fn open_events(&self, rules: Rules) -> Vec<VertexId> {
        let (tags, automaton) = (rules.tags, rules.tags.automaton());
        let events = self.events.iter().map(|&event| rules.values.events[event].1);
        let verdict =
            |event| (event, rules.verdict(event, &rules.inputs(event, |input| self.rough.tag(input.from))));
        let verdicts: Vec<_> = events.map(verdict).collect();
        let emitted = verdicts
            .iter()
            .filter_map(|(_, verdict)| verdict.emits)
            .fold(0, |all, it| all | tags.letters(it));
        let may_fail = tags.guideline().has_obligation()
            || tags.guideline().has_lives()
            || Words::any_word(automaton, emitted).failing(automaton, 1 << automaton.start) != 0;
        let open = verdicts.into_iter().filter(|(_, verdict)| {
            may_fail && verdict.emits.is_some()
                || verdict.checks.is_some_and(|words| tags.words(words).is_rejected(automaton))
        });
        open.map(|(event, _)| event).collect()
    }

    fn add(&mut self, rules: Rules, vertex: VertexId) {
        let vertices = match rules.values.instance(vertex) {
            None => &mut self.shared,
            Some(instance) => {
                let part = self.add_part(instance);
                let part = &mut self.parts[part.index()];
                part.entries.extend(rules.values.is_entry(vertex).then_some(part.vertices.len() as u32));
                &mut part.vertices
            }
        };
        self.slots[vertex.index()] = vertices.len() as u32;
        vertices.push(vertex);
    }

    fn add_part(&mut self, instance: InstanceId) -> PartId {
        self.part(instance).unwrap_or_else(|| {
            let (vertices, entries, calls) = Default::default();
            self.part_ids[instance.index()] = self.parts.len() as u32;
            self.parts.push(Part { instance, vertices, entries, calls });
            PartId::new(self.parts.len() - 1)
        })
    }

    /// Finds the calls between the parts: all that lead to an entry, and those by which a tag comes back.
    fn link(&mut self, Rules { regions, values, .. }: Rules, included: &FixedBitSet) {
        let mut crossed = FixedBitSet::with_capacity(regions.edges.len());
        for Part { instance, vertices, entries, .. } in &self.parts {
            let returning = vertices.iter().filter(|&&vertex| !values.is_entry(vertex));
            let inputs = returning.flat_map(|&vertex| values.inputs(vertex));
            let inputs = inputs.filter(|it| it.via().is_some() && !it.is_rough() && included[it.from.index()]);
            let entering = regions.callers(*instance).iter().copied().filter(|_| !entries.is_empty());
            crossed.extend(inputs.filter_map(|input| input.via()).chain(entering).map(EdgeId::index));
        }
        self.calls = vec![[OUTSIDE; 2]; regions.edges.len()];
        for edge in crossed.ones().map(EdgeId::new) {
            let &Edge { call, callee, .. } = regions.edge(edge);
            let [caller, callee] = [regions.host(call.instance), callee].map(|it| self.add_part(it));
            let calls = &mut self.parts[caller.index()].calls;
            self.calls[edge.index()] = [caller.0, calls.len() as u32];
            calls.push(Call { edge, callee });
        }
    }

    /// The part that has the call along an edge, and the call's position there.
    pub(super) fn call(&self, edge: EdgeId) -> Option<(PartId, u32)> {
        self.calls.get(edge.index()).filter(|call| call[0] != OUTSIDE).map(|&[part, at]| (PartId(part), at))
    }

    pub(crate) fn slot(&self, vertex: VertexId) -> Option<u32> {
        self.slots.get(vertex.index()).copied().filter(|&slot| slot != OUTSIDE)
    }

    pub(super) fn part(&self, instance: InstanceId) -> Option<PartId> {
        self.part_ids.get(instance.index()).filter(|&&part| part != OUTSIDE).map(|&part| PartId(part))
    }

    /// The tag of an input that does not come from the slice.
    pub(crate) fn outside(&self, input: Input) -> Option<Tag> {
        match input.is_rough() {
            true => Some(self.rough.tag(input.from)),
            false => self.slot(input.from).is_none().then_some(self.unknown),
        }
    }

    pub(crate) fn vertices(&self) -> impl Iterator<Item = VertexId> {
        self.parts.iter().flat_map(|part| &part.vertices).chain(&self.shared).copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.shared.len() + self.parts.iter().map(|part| part.vertices.len()).sum::<usize>()
    }
}

/// Whether a vertex that no source reaches can be nothing but unknown text.
fn is_plainly_unknown(rules: Rules, vertex: VertexId, carries_plain: bool) -> bool {
    if rules.tags.roles.plain == 0 {
        return true;
    }
    let is_carried = match rules.values.point(vertex) {
        Point::Unknown => return true,
        Point::Carried(_) | Point::Out(_, Port::Thrown(_)) => true,
        Point::Node(place) => {
            rules.values.rule(vertex) != Rule::Operation && {
                let traits = rules.regions.traits(place);
                traits.contains(Traits::CARRYING) && !traits.contains(Traits::TEXT)
            }
        }
        _ => false,
    };
    is_carried && !carries_plain
}
