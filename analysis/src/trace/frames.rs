//! The code that the search walks: keys, and the methods that their calls evaluate in place.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::db::Database;
use crate::effects::Place;
use crate::flow::{Graph, NodeId};
use crate::infer::{EdgeKind, Evaluation, InPlace, KeyId, Ty};
use crate::intern::id;
use crate::program::{MethodId, Rest};

id!(
    /// A key under its own number, or a leaf at one call.
    FrameId
);

pub(super) type Spot = (FrameId, NodeId);

pub(super) fn spot((key, node): Place) -> Spot {
    (FrameId(key.0), node)
}

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Code(FrameId, EdgeKind),
    Library(Rest),
}

struct Leaf {
    call: Place,
    method: MethodId,
    graph: Arc<Graph>,
    values: Arc<[Ty]>,
}

/// Each node that is an operand, the node that uses it and its position there, sorted.
type Uses = Rc<[(NodeId, NodeId, u16)]>;

pub(super) struct Frames<'a> {
    db: &'a Database,
    leaves: Vec<Leaf>,
    callees: FxHashMap<Spot, Rc<[Callee]>>,
    uses: FxHashMap<*const Graph, Uses>,
}

impl<'a> Frames<'a> {
    pub(super) fn new(db: &'a Database) -> Self {
        Self { db, leaves: Vec::new(), callees: FxHashMap::default(), uses: FxHashMap::default() }
    }

    /// The call of each leaf, in the order of their ids.
    pub(super) fn into_calls(self) -> Vec<Place> {
        self.leaves.into_iter().map(|leaf| leaf.call).collect()
    }

    fn leaf(&self, frame: FrameId) -> Option<&Leaf> {
        self.leaves.get(frame.index().checked_sub(self.db.tables.methods.keys.len())?)
    }

    pub(super) fn is_leaf(&self, frame: FrameId) -> bool {
        self.leaf(frame).is_some()
    }

    /// The node itself, or for one in a leaf, the call of that.
    pub(super) fn place(&self, (frame, node): Spot) -> Place {
        self.leaf(frame).map_or((KeyId(frame.0), node), |leaf| leaf.call)
    }

    pub(super) fn graph(&self, frame: FrameId) -> &Arc<Graph> {
        let of_key = || &self.db.tables.methods.unit_of(KeyId(frame.0)).graph;
        self.leaf(frame).map_or_else(of_key, |leaf| &leaf.graph)
    }

    pub(super) fn method(&self, frame: FrameId) -> Option<MethodId> {
        let of_key = || self.db.tables.methods.unit_of(KeyId(frame.0)).unit.method();
        self.leaf(frame).map_or_else(of_key, |leaf| Some(leaf.method))
    }

    pub(super) fn is_mockup(&self, frame: FrameId) -> bool {
        self.method(frame).is_some_and(|method| self.db.world.program.is_mockup_method(method))
    }

    pub(super) fn value(&self, (frame, node): Spot) -> Ty {
        let of_key = || self.db.tables.methods.key(KeyId(frame.0)).value(node);
        self.leaf(frame).map_or_else(of_key, |leaf| leaf.values[node.index()])
    }

    /// The typing rules, for use at a node.
    pub(super) fn rules(&self, spot: Spot) -> Evaluation<'a> {
        Evaluation::of_solved(self.db, self.place(spot).0)
    }

    /// The nodes that have this one as an operand, each with its position.
    pub(super) fn users(&mut self, (frame, node): Spot) -> impl Iterator<Item = (NodeId, usize)> + use<> {
        let graph = self.graph(frame).clone();
        let all = self.uses.entry(Arc::as_ptr(&graph)).or_insert_with(|| {
            let of = |user| (graph.operands(user).iter().zip(0..)).map(move |(&used, at)| (used, user, at));
            let mut uses: Vec<_> = graph.node_ids().flat_map(of).collect();
            uses.sort_unstable();
            uses.into()
        });
        let (all, first) = (all.clone(), all.partition_point(|&(used, ..)| used < node));
        (first..all.len())
            .map(move |index| all[index])
            .take_while(move |&(used, ..)| used == node)
            .map(|(_, user, position)| (user, position.into()))
    }

    pub(super) fn callees(&mut self, call: Spot) -> Rc<[Callee]> {
        if let Some(known) = self.callees.get(&call) {
            return known.clone();
        }
        let (methods, (key, node)) = (&self.db.tables.methods, self.place(call));
        let edges = methods.key(key).edges_of(node);
        let mut callees: Vec<_> =
            edges.iter().map(|edge| Callee::Code(FrameId(edge.callee.0), edge.kind)).collect();
        if edges.is_empty() || methods.key(key).bypasses.binary_search(&node).is_ok() {
            for callee in self.rules(call).callees_in_place(node) {
                callees.push(match callee {
                    InPlace::Library(rest) => Callee::Library(rest),
                    InPlace::Leaf(method, graph, values) => {
                        let frame = FrameId::new(methods.keys.len() + self.leaves.len());
                        self.leaves.push(Leaf { call: (key, node), method, graph, values });
                        Callee::Code(frame, EdgeKind::Call)
                    }
                });
            }
        }
        self.callees.entry(call).or_insert(callees.into()).clone()
    }
}
