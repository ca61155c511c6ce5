//! The keys that the roots reach in the final call graph.
//!
//! The table also holds keys that calls used on the way to their final arguments. Those are left out.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::Place;
use crate::db::Database;
use crate::flow::Op;
use crate::infer::{KeyId, RootKind};

/// How many callers are searched for a common root.
const MAX_CALLERS: usize = 1_000;

pub(crate) struct Reach {
    /// The reached keys, those of entry points first.
    pub(crate) order: Vec<KeyId>,
    /// For each reached key, the first root that reaches it.
    root: Vec<Option<KeyId>>,
    /// For each key, the guidelines for which it is reached other than through the body of a builtin.
    guidelines: Vec<u64>,
}

fn bit(guideline: usize) -> u64 {
    1 << guideline.min(63)
}

/// The guidelines for which a builtin typing replaces the body of `callee` at this call.
pub(crate) fn replaced_for(db: &Database, (key, node): Place, callee: KeyId) -> u64 {
    let (program, methods) = (&db.world.program, &db.tables.methods);
    let Op::Call(call) = &methods.unit_of(key).graph.node(node).op else { return 0 };
    let Some(rules) = &call.rules else { return 0 };
    let method = methods.unit_of(callee).unit.method();
    if !method.is_some_and(|method| {
        !program.is_mockup_method(method) && program.method(method).name == call.method.name
    }) {
        return 0;
    }
    let replacing = rules.iter().filter(|&&rule| rule.guideline < 63 && !program.is_library_source(rule));
    replacing.fold(0, |all, rule| all | bit(rule.guideline as usize))
}

impl Reach {
    pub(crate) fn new(db: &Database) -> Self {
        let methods = &db.tables.methods;
        let mut reach = Self {
            order: Vec::new(),
            root: vec![None; methods.keys.len()],
            guidelines: vec![0; methods.keys.len()],
        };
        for kind in [RootKind::Entry, RootKind::Unreached, RootKind::Support] {
            let roots = methods.roots.iter().filter(|&&root| methods.key(root).root == Some(kind));
            let mut pending: VecDeque<_> = roots.map(|&root| (root, root, u64::MAX)).collect();
            while let Some((key, root, guidelines)) = pending.pop_front() {
                if guidelines & !reach.guidelines[key.index()] == 0 && reach.root[key.index()].is_some() {
                    continue;
                }
                reach.guidelines[key.index()] |= guidelines;
                if reach.root[key.index()].is_none() {
                    reach.root[key.index()] = Some(root);
                    reach.order.push(key);
                }
                for edge in methods
                    .key(key)
                    .edges
                    .iter()
                    .filter(|edge| reach.guidelines[edge.callee.index()] != u64::MAX)
                {
                    pending.push_back((
                        edge.callee,
                        root,
                        guidelines & !replaced_for(db, (key, edge.node), edge.callee),
                    ));
                }
            }
        }
        reach
    }

    pub(crate) fn root_of(&self, key: KeyId) -> Option<KeyId> {
        self.root[key.index()]
    }

    /// A root that reaches `key`. The one that reaches `other` is preferred.
    pub(crate) fn common_root(&self, db: &Database, key: KeyId, other: KeyId) -> Option<KeyId> {
        let wanted = self.root_of(other);
        let (mut pending, mut seen) = (VecDeque::from([key]), FxHashSet::default());
        while let Some(next) = pending.pop_front().filter(|_| seen.len() < MAX_CALLERS) {
            if self.root_of(next) == wanted {
                return wanted;
            }
            pending.extend(self.callers(db, next).map(|(key, _)| key).filter(|&key| seen.insert(key)));
        }
        self.root_of(key)
    }

    pub(super) fn counts_for(&self, key: KeyId, guideline: usize) -> bool {
        self.guidelines[key.index()] & bit(guideline) != 0
    }

    /// The calls that use a key now.
    pub(crate) fn callers<'a>(&'a self, db: &'a Database, key: KeyId) -> impl Iterator<Item = Place> + 'a {
        let methods = &db.tables.methods;
        let is_current = move |&(caller, node): &Place| {
            self.root[caller.index()].is_some()
                && methods.key(caller).edges_of(node).iter().any(|edge| edge.callee == key)
        };
        methods.key(key).callers.iter().map(|caller| (caller.key, caller.node)).filter(is_current)
    }

    /// For each innermost call in the application that leads to a node, one path from it to that node.
    pub(super) fn paths_from_application(
        &self,
        db: &Database,
        place: Place,
        guideline: usize,
    ) -> Vec<SmallVec<[Place; 2]>> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending: VecDeque<SmallVec<[Place; 2]>> = VecDeque::from([smallvec![place]]);
        while let Some(path) = pending.pop_front() {
            let (key, node) = path[0];
            if db.tables.methods.unit_of(key).graph.node(node).site().is_some() {
                found.push(path);
            } else if seen.insert(key) {
                let callers = self.callers(db, key).filter(|&(caller, _)| self.counts_for(caller, guideline));
                pending
                    .extend(callers.map(|caller| [caller].into_iter().chain(path.iter().copied()).collect()));
            }
        }
        found
    }
}
