//! The calls that an evaluation needs keys for. All that can be settled against the frozen tables is
//! settled here, on every thread, so that little is left to the one that merges.

use std::sync::Arc;

use jarward_ir::Type;
use rustc_hash::FxHashMap;

use super::methods::{Arguments, Edge, EdgeKind, KeyId, UnitId};
use super::regions::RegionId;
use super::summary::Evaluation;
use super::types::Ty;
use crate::db::Unit;
use crate::flow::{Graph, NodeId, flow_facts};

pub(super) enum Callee {
    Known(UnitId),
    New(Arc<Graph>),
}

/// A call that needs an entry of the method table.
pub(super) struct Request {
    pub(super) node: NodeId,
    pub(super) unit: Unit,
    pub(super) callee: Callee,
    pub(super) receiver: Option<RegionId>,
    pub(super) kind: EdgeKind,
    pub(super) arguments: Arguments,
    /// Which of the arguments are marked.
    pub(super) pattern: u64,
    /// The position of the edge that the call has so far.
    pub(super) edge: Option<usize>,
    /// The key that it will use, if that takes its arguments as it is.
    pub(super) taker: Option<KeyId>,
    /// A result of the callee that the node includes already.
    pub(super) taken_result: Ty,
    pub(super) uses_result: bool,
    pub(super) has_handlers: bool,
}

impl<'a> Evaluation<'a> {
    pub(super) fn graph_of(&self, unit: Unit) -> &'a Arc<Graph> {
        match self.tables.methods.find_unit(unit) {
            Some(known) => &self.tables.methods.units[known.index()].graph,
            None => flow_facts(self.db, self.db.routine(unit)),
        }
    }

    /// Asks for a call from the current node, whose result has the type `declared`.
    pub(super) fn request(
        &mut self,
        unit: Unit,
        receiver: Option<RegionId>,
        kind: EdgeKind,
        arguments: Arguments,
        declared: Type,
    ) {
        let (node, known) = (self.graph().node(self.node), self.tables.methods.find_unit(unit));
        let mut request = Request {
            node: self.node,
            unit,
            callee: known.map_or_else(|| Callee::New(self.graph_of(unit).clone()), Callee::Known),
            receiver,
            kind,
            pattern: self.pattern(&arguments),
            arguments,
            edge: None,
            taker: None,
            taken_result: Ty::EMPTY,
            uses_result: node.is_used,
            has_handlers: !node.op.handlers().is_empty(),
        };
        // If the key is certain, there is no need to wait a round for its result.
        if let Some(key) = self.certain_key(&request).filter(|_| kind == EdgeKind::Call && node.is_used) {
            request.taken_result = self.tables.methods.key(key).result;
            let result = self.as_result(request.taken_result, declared);
            self.known_result = self.types.join(self.known_result, result);
        }
        self.demands.requests.push(request);
    }

    /// Coarse types mark nearly every library object, so there only text tells calls apart.
    fn pattern(&self, arguments: &[Ty]) -> u64 {
        let is_marked = |&ty: &Ty| match self.tables.limits.is_coarse() {
            true => self.tags.is_marked(self.types.get(ty).text),
            false => self.types.is_marked(ty),
        };
        arguments.iter().take(64).rev().fold(0, |all, ty| all << 1 | u64::from(is_marked(ty)))
    }

    /// The shared key of a callee that has no others.
    fn certain_key(&self, request: &Request) -> Option<KeyId> {
        let Callee::Known(unit) = request.callee else { return None };
        let has_own = self.tables.limits.keys_for(self.program, request.unit, request.pattern != 0) > 0;
        if has_own { None } else { self.tables.methods.units[unit.index()].shared_key(request.pattern) }
    }

    /// Leaves one request for each edge, and none whose edge leads to a key that takes its arguments.
    pub(super) fn settle_requests(&mut self) {
        self.join_requests();
        let (methods, mut requests) = (&self.tables.methods, std::mem::take(&mut self.demands.requests));
        let edges = &methods.key(self.id).edges;
        requests.retain_mut(|request| {
            let Callee::Known(unit) = request.callee else { return true };
            let takes_them = |&key: &KeyId| {
                let mut pairs = methods.key(key).arguments.iter().zip(&request.arguments);
                pairs.all(|(&parameter, &argument)| self.lattice.includes(parameter, argument))
            };
            let wanted = (request.node, unit, request.receiver, request.kind);
            let edge = edges.binary_search_by_key(&wanted, Edge::order).ok();
            if edge.is_some_and(|edge| takes_them(&edges[edge].callee)) {
                return false;
            }
            (request.edge, request.taker) = (edge, self.certain_key(request).filter(takes_them));
            true
        });
        self.demands.requests = requests;
    }

    /// Joins the requests for one edge: those of a call in a loop, or of callbacks of the same class.
    fn join_requests(&mut self) {
        if self.demands.requests.is_sorted_by(|left, right| left.node < right.node) {
            return;
        }
        let mut positions = FxHashMap::default();
        for request in std::mem::take(&mut self.demands.requests) {
            let edge = (request.node, request.unit, request.receiver, request.kind as u8);
            let position = *positions.entry(edge).or_insert(self.demands.requests.len());
            match self.demands.requests.get_mut(position) {
                Some(first) => {
                    let pairs = first.arguments.iter_mut().zip(request.arguments);
                    pairs.for_each(|(joined, ty)| *joined = self.types.join(*joined, ty));
                    first.pattern |= request.pattern;
                }
                None => self.demands.requests.push(request),
            }
        }
    }
}
