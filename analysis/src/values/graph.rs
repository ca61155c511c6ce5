//! The finished value-flow graph.

use super::point::{Point, Rule, Widening};
use crate::flow::Op;
use crate::intern::id;
use crate::lists::Lists;
use crate::regions::{EdgeId, InstanceId, Place, Regions};

id!(VertexId);

impl VertexId {
    pub(super) const NOTHING: Self = Self(0);
    pub(super) const UNKNOWN: Self = Self(1);
}

/// What the stages ask of a vertex all the time. Its point is kept apart.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) rule: Rule,
    /// [`SHARED`] if the whole program shares it.
    pub(super) instance: InstanceId,
    /// Whether its inputs are in the callers of its instance.
    pub(super) is_entry: bool,
    pub(super) has_builtins: bool,
}

const _: () = assert!(size_of::<Vertex>() <= 8);

pub(super) const SHARED: InstanceId = InstanceId(u32::MAX);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Input {
    pub(crate) from: VertexId,
    via: u32,
    pub(crate) widening: Option<Widening>,
}

impl Input {
    pub(super) fn new(from: VertexId, via: Option<EdgeId>, widening: Option<Widening>) -> Self {
        Self { from, via: via.map_or(u32::MAX, |edge| edge.0), widening }
    }

    /// Whether its widening joins so much that only rough tags are worth finding behind it.
    pub(crate) fn is_rough(self) -> bool {
        matches!(self.widening, Some(Widening::Classes | Widening::Depth | Widening::Callbacks))
    }

    /// The call that it crosses: into the callee if the vertex is an entry, and else out of it.
    pub(crate) fn via(self) -> Option<EdgeId> {
        (self.via != u32::MAX).then_some(EdgeId(self.via))
    }
}

#[derive(Default)]
pub(crate) struct ValueFlow {
    pub(super) points: Vec<Point>,
    pub(super) vertices: Vec<Vertex>,
    /// Those of an entry are sorted by their calls.
    pub(super) inputs: Lists<Input>,
    /// The users of each vertex that a step leads to which is not widened.
    pub(super) uses: Lists<VertexId>,
    /// The events of all reached instances, in order.
    pub(crate) events: Vec<(Place, VertexId)>,
    /// Further vertices whose tags someone wants to know.
    pub(crate) wanted: Vec<VertexId>,
}

impl ValueFlow {
    pub(crate) fn len(&self) -> usize {
        self.vertices.len()
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.inputs.total()
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = VertexId> + Clone + use<> {
        (0..self.len()).map(VertexId::new)
    }

    pub(crate) fn point(&self, vertex: VertexId) -> Point {
        self.points[vertex.index()]
    }

    pub(crate) fn rule(&self, vertex: VertexId) -> Rule {
        self.vertices[vertex.index()].rule
    }

    pub(crate) fn instance(&self, vertex: VertexId) -> Option<InstanceId> {
        Some(self.vertices[vertex.index()].instance).filter(|&instance| instance != SHARED)
    }

    pub(crate) fn has_builtins(&self, vertex: VertexId) -> bool {
        self.vertices[vertex.index()].has_builtins
    }

    pub(crate) fn is_entry(&self, vertex: VertexId) -> bool {
        self.vertices[vertex.index()].is_entry
    }

    pub(crate) fn inputs(&self, vertex: VertexId) -> &[Input] {
        self.inputs.get(vertex.index())
    }

    /// What one call passes to an entry.
    pub(crate) fn passed(&self, entry: VertexId, edge: EdgeId) -> &[Input] {
        let inputs = self.inputs(entry);
        let rest = &inputs[inputs.partition_point(|input| input.via < edge.0)..];
        &rest[..rest.iter().take_while(|input| input.via == edge.0).count()]
    }

    pub(crate) fn event(&self, place: Place) -> Option<VertexId> {
        self.events.binary_search_by_key(&place, |&(place, _)| place).ok().map(|found| self.events[found].1)
    }

    pub(crate) fn sure_uses(&self, vertex: VertexId) -> &[VertexId] {
        self.uses.get(vertex.index())
    }

    /// Whether a step leads from an instance to what the whole program shares.
    pub(crate) fn is_store(&self, from: VertexId, to: VertexId) -> bool {
        self.instance(from).is_some() && self.instance(to).is_none()
    }

    /// The node and the operation of a vertex whose rule is [`Rule::Operation`].
    pub(crate) fn operation<'a>(&self, regions: &'a Regions, vertex: VertexId) -> Option<(Place, &'a Op)> {
        match (self.rule(vertex) == Rule::Operation).then(|| self.point(vertex)) {
            Some(Point::Node(place)) => Some((place, regions.op(place))),
            _ => None,
        }
    }
}
