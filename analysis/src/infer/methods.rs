//! The polyvariant method table, built on demand from the entry points.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::context::ContextId;
use super::regions::RegionId;
use super::summary::Entry;
use super::types::Ty;
use crate::db::Unit;
use crate::flow::{Graph, NodeId};
use crate::intern::id;

id!(UnitId);
id!(
    /// A unit in a context. Its keys share the regions that it creates.
    InstanceId
);
id!(KeyId);

pub(crate) type Arguments = SmallVec<[Ty; 4]>;

pub(crate) struct UnitData {
    pub(crate) unit: Unit,
    pub(crate) graph: Arc<Graph>,
    /// How many keys it has without, and with, a marked argument.
    pub(super) key_counts: [u32; 2],
    /// Whether calls had to share a key because it had too many.
    pub(crate) overflowed: bool,
    /// The keys that calls share, by which of their arguments are marked.
    pub(super) shared_keys: SmallVec<[(u64, KeyId); 1]>,
}

impl UnitData {
    pub(super) fn shared_key(&self, pattern: u64) -> Option<KeyId> {
        self.shared_keys.iter().find(|(other, _)| *other == pattern).map(|&(_, key)| key)
    }
}

pub(crate) struct Instance {
    pub(crate) unit: UnitId,
    pub(crate) context: ContextId,
    pub(super) first_region: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum RootKind {
    /// An entry point, found or named.
    Entry,
    /// A method that nothing was seen to call.
    Unreached,
    /// A static initialiser, or the constructor of an entry point's class.
    Support,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum EdgeKind {
    Call,
    /// A library method may call it any number of times.
    Callback,
    /// It runs in another thread.
    Spawn,
}

/// A call from a node of one key to another key.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) node: NodeId,
    pub(super) unit: UnitId,
    /// The receiver's region, if the call was split by those.
    pub(super) receiver: Option<RegionId>,
    pub(crate) kind: EdgeKind,
    pub(crate) callee: KeyId,
}

impl Edge {
    /// A key's edges are sorted by this, and no two have the same.
    pub(super) fn order(&self) -> (NodeId, UnitId, Option<RegionId>, EdgeKind) {
        (self.node, self.unit, self.receiver, self.kind)
    }
}

/// The other end of an [`Edge`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Caller {
    pub(crate) key: KeyId,
    pub(crate) node: NodeId,
    pub(super) kind: EdgeKind,
    pub(super) uses_result: bool,
    pub(super) has_handlers: bool,
}

/// Why a node has to be looked at again.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wake {
    /// Something that it read has changed.
    Recheck,
    Returned(Ty),
    Thrown(Ty),
}

pub(crate) struct Key {
    pub(crate) instance: InstanceId,
    pub(crate) arguments: Arguments,
    /// The type of each node; `None` until it is first evaluated.
    pub(crate) values: Option<Arc<[Ty]>>,
    pub(crate) result: Ty,
    /// The exceptions with notable text that it may throw.
    pub(crate) thrown: Ty,
    /// Sorted by node.
    pub(crate) edges: Vec<Edge>,
    /// The call nodes that can also complete without any of their edges, sorted.
    pub(crate) bypasses: Vec<NodeId>,
    pub(crate) callers: SmallVec<[Caller; 1]>,
    pub(crate) root: Option<RootKind>,
    /// Whether calls share it whatever their arguments, which it joins.
    pub(super) is_shared: bool,
    /// The nodes that have had to wait for text, sorted.
    pub(super) starved: Vec<NodeId>,
    /// Whether text that never came is taken to be unknown.
    pub(super) is_lenient: bool,
    pub(super) is_dirty: bool,
    pub(super) changes: u32,
    /// How often it was evaluated.
    pub(super) runs: u32,
    /// The round in which it was first evaluated.
    pub(crate) created_in: u32,
    /// The round in which its result became notable.
    pub(crate) notable_since: u32,
    pub(super) inbox: Vec<(NodeId, Wake)>,
    pub(super) entry: Option<Entry>,
}

impl Key {
    pub(crate) fn value(&self, node: NodeId) -> Ty {
        self.values.as_ref().map_or(Ty::EMPTY, |values| values[node.index()])
    }

    /// Whether one call alone uses it, and so may give it other arguments.
    pub(super) fn is_only_for_one_call(&self, instance: InstanceId) -> bool {
        self.instance == instance && self.callers.len() == 1 && self.root.is_none() && !self.is_shared
    }

    pub(crate) fn edges_of(&self, node: NodeId) -> &[Edge] {
        let rest = &self.edges[self.edges.partition_point(|edge| edge.node < node)..];
        &rest[..rest.partition_point(|edge| edge.node == node)]
    }
}

#[derive(Default)]
pub(crate) struct MethodTable {
    pub(crate) units: Vec<UnitData>,
    /// The units of methods by method, and all others.
    unit_ids: (Vec<Option<UnitId>>, FxHashMap<Unit, UnitId>),
    pub(crate) instances: Vec<Instance>,
    /// Objects made from marked arguments get regions apart, whatever the context.
    pub(super) instance_ids: FxHashMap<(UnitId, ContextId, bool), InstanceId>,
    pub(crate) keys: Vec<Key>,
    by_arguments: HashTable<KeyId>,
    pub(crate) roots: Vec<KeyId>,
}

fn hash(instance: InstanceId, arguments: &[Ty]) -> u64 {
    FxBuildHasher.hash_one((instance, arguments))
}

impl MethodTable {
    pub(super) fn find_unit(&self, unit: Unit) -> Option<UnitId> {
        match unit {
            Unit::Method(method) => *self.unit_ids.0.get(method.index())?,
            _ => self.unit_ids.1.get(&unit).copied(),
        }
    }

    pub(super) fn add_unit(&mut self, unit: Unit, graph: &Arc<Graph>) -> UnitId {
        let (id, (of_methods, others)) = (UnitId::new(self.units.len()), &mut self.unit_ids);
        if let Unit::Method(method) = unit {
            of_methods.resize(of_methods.len().max(method.index() + 1), None);
            of_methods[method.index()] = Some(id);
        } else {
            others.insert(unit, id);
        }
        let (graph, shared_keys) = (graph.clone(), SmallVec::new());
        self.units.push(UnitData { unit, graph, key_counts: [0; 2], overflowed: false, shared_keys });
        id
    }

    pub(crate) fn key(&self, key: KeyId) -> &Key {
        &self.keys[key.index()]
    }

    pub(super) fn key_mut(&mut self, key: KeyId) -> &mut Key {
        &mut self.keys[key.index()]
    }

    pub(crate) fn instance_of(&self, key: KeyId) -> &Instance {
        &self.instances[self.key(key).instance.index()]
    }

    pub(crate) fn unit_of(&self, key: KeyId) -> &UnitData {
        &self.units[self.instance_of(key).unit.index()]
    }

    /// ψ: the region that a node of a key creates.
    pub(crate) fn region(&self, key: KeyId, node: NodeId) -> RegionId {
        RegionId::new(self.instance_of(key).first_region + self.unit_of(key).graph.node(node).region as usize)
    }

    pub(super) fn find(&self, instance: InstanceId, arguments: &[Ty]) -> Option<KeyId> {
        let is_same =
            |&key: &KeyId| self.key(key).instance == instance && *self.key(key).arguments == *arguments;
        self.by_arguments.find(hash(instance, arguments), is_same).copied()
    }

    pub(super) fn add(&mut self, instance: InstanceId, arguments: Arguments, is_shared: bool) -> KeyId {
        let id = KeyId::new(self.keys.len());
        self.keys.push(Key {
            instance,
            arguments,
            values: None,
            result: Ty::EMPTY,
            thrown: Ty::EMPTY,
            edges: Vec::new(),
            bypasses: Vec::new(),
            callers: SmallVec::new(),
            root: None,
            is_shared,
            starved: Vec::new(),
            is_lenient: false,
            is_dirty: false,
            changes: 0,
            runs: 0,
            created_in: u32::MAX,
            notable_since: u32::MAX,
            inbox: Vec::new(),
            entry: None,
        });
        if !is_shared {
            self.index(id);
        }
        id
    }

    fn index(&mut self, id: KeyId) {
        let hash_of = |key: &KeyId| hash(self.keys[key.index()].instance, &self.keys[key.index()].arguments);
        self.by_arguments.insert_unique(hash_of(&id), id, hash_of);
    }

    /// Gives a key wider arguments. All that was inferred for it still holds.
    pub(super) fn widen(&mut self, id: KeyId, arguments: Arguments) {
        let old = hash(self.key(id).instance, &self.key(id).arguments);
        if let Ok(entry) = self.by_arguments.find_entry(old, |&other| other == id) {
            entry.remove();
        }
        // With two keys under the same arguments, hashes of interned ids would decide which is found.
        let is_taken = self.find(self.key(id).instance, &arguments).is_some();
        self.key_mut(id).arguments = arguments;
        if !is_taken {
            self.index(id);
        }
    }
}
