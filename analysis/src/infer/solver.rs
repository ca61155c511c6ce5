//! Runs rounds until the tables stop growing.

use std::sync::Arc;

use jarward_ir::MethodRef;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::Tables;
use super::context::Contexts;
use super::methods::{KeyId, RootKind, Wake};
use super::regions::RegionId;
use super::summary::{Entry, summary};
use super::types::{Ty, Types};
use crate::db::{Database, Db};
use crate::entry::Root;
use crate::flow::{NodeId, flow_facts};
use crate::options::ContextPolicy;
use crate::outcome::{AssumptionKind, Progress};
use crate::program::{MethodId, Program};

pub(crate) struct Solver<'a> {
    pub(crate) db: Database,
    progress: &'a dyn Progress,
    pub(crate) state: State,
}

/// What the solver keeps from round to round beside the tables.
pub(crate) struct State {
    pub(super) contexts: Contexts,
    pub(super) dirty: Vec<KeyId>,
    pub(super) narrowed: FxHashMap<Ty, Ty>,
    /// How many regions each merged one stands for.
    pub(super) merged_sizes: FxHashMap<RegionId, usize>,
    /// The merged regions whose members have different classes, by index.
    pub(super) mixed: FxHashSet<usize>,
    /// Merged regions whose fields have yet to be copied.
    pub(super) linked: Vec<RegionId>,
    /// For each method, whether it has a key, was evaluated in place or was inlined.
    pub(super) is_reached: Vec<bool>,
    pub(super) is_initialised: Vec<bool>,
    /// Static initialisers that have yet to become roots.
    pub(super) initialisers: Vec<MethodId>,
    pub(crate) assumptions: FxHashSet<(KeyId, NodeId, AssumptionKind, MethodRef)>,
    pub(crate) rounds: u32,
    pub(crate) evaluations: usize,
}

/// The one thread that changes the tables between rounds.
pub(super) struct Merge<'a> {
    pub(super) program: &'a Program,
    pub(super) types: &'a Types,
    pub(super) tables: &'a mut Tables,
    pub(super) state: &'a mut State,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(db: Database, policy: ContextPolicy, progress: &'a dyn Progress) -> Self {
        let program = &db.world.program;
        let state = State {
            contexts: Contexts::new(policy, db.tables.limits.receivers > 0),
            dirty: Vec::new(),
            narrowed: FxHashMap::default(),
            merged_sizes: FxHashMap::default(),
            mixed: FxHashSet::default(),
            linked: Vec::new(),
            is_reached: vec![false; program.method_count()],
            is_initialised: vec![false; program.code().len()],
            initialisers: Vec::new(),
            assumptions: FxHashSet::default(),
            rounds: 0,
            evaluations: 0,
        };
        Self { db, progress, state }
    }

    pub(crate) fn is_reached(&self, method: MethodId) -> bool {
        self.state.is_reached[method.index()]
    }

    fn merge(&mut self) -> Merge<'_> {
        let tables = Arc::get_mut(&mut self.db.tables).expect("no thread holds the tables between rounds");
        Merge { program: &self.db.world.program, types: &self.db.world.types, tables, state: &mut self.state }
    }

    pub(crate) fn add_roots(&mut self, roots: &[Root]) {
        let graphs = self.db.par_map(roots, |db, root| flow_facts(db, db.routine(root.unit)).clone());
        let mut merge = self.merge();
        roots.iter().zip(&graphs).for_each(|(root, graph)| merge.add_root(root, graph));
    }

    /// Runs rounds until no key is dirty.
    pub(crate) fn solve(&mut self) {
        loop {
            let initialisers = std::mem::take(&mut self.state.initialisers);
            if !initialisers.is_empty() {
                self.add_roots(
                    &initialisers
                        .into_iter()
                        .map(|method| Root::new(method, RootKind::Support))
                        .collect::<Vec<_>>(),
                );
            } else if self.state.dirty.is_empty() {
                return;
            } else {
                self.round();
            }
        }
    }

    /// Lets the nodes that still wait for text go on without it, until there are none.
    pub(crate) fn finish(&mut self) {
        loop {
            let mut merge = self.merge();
            for id in (0..merge.tables.methods.keys.len()).map(KeyId::new) {
                let key = merge.tables.methods.key_mut(id);
                let starved = std::mem::take(&mut key.starved);
                key.is_lenient |= !starved.is_empty();
                starved.into_iter().for_each(|node| merge.wake(id, node, Wake::Recheck));
            }
            if self.state.dirty.is_empty() {
                return;
            }
            self.solve();
        }
    }

    fn round(&mut self) {
        // Keys that ran least go first, so that the others find more news at once when their turn comes.
        let runs = |id: &KeyId| self.db.tables.methods.key(*id).runs;
        let least = self.state.dirty.iter().map(runs).min().unwrap_or(0);
        let mut dirty: Vec<_> = self.state.dirty.extract_if(.., |id| runs(id) <= least + 1).collect();
        dirty.sort_unstable();
        self.state.rounds += 1;
        self.state.evaluations += dirty.len();
        let round = self.state.rounds;
        let entry = |&id: &KeyId| match self.db.tables.methods.key(id).entry {
            Some(entry) => {
                entry.set_round(&mut self.db).to(round);
                entry
            }
            None => Entry::new(&self.db, id, round),
        };
        let entries: Vec<_> = dirty.iter().map(entry).collect();
        let summaries = self.db.par_map(&entries, |db, &entry| summary(db, entry));
        self.progress.advance(dirty.len() as u64);

        // Every read of this round is on record before any write wakes its readers.
        let mut merge = self.merge();
        for ((&id, entry), summary) in dirty.iter().zip(entries).zip(&summaries) {
            let key = merge.tables.methods.key_mut(id);
            (key.entry, key.is_dirty, key.inbox) = (Some(entry), false, Vec::new());
            (key.runs, key.created_in) = (key.runs + 1, key.created_in.min(round));
            key.values = Some(summary.values.clone());
            if !key.is_lenient {
                summary.demands.starved.iter().for_each(|node| {
                    if let Err(position) = key.starved.binary_search(node) {
                        key.starved.insert(position, *node);
                    }
                });
            }
            summary
                .demands
                .reads
                .iter()
                .for_each(|&(node, watch)| merge.tables.fields.watch(watch, (id, node)));
        }
        dirty.iter().zip(&summaries).for_each(|(&id, summary)| merge.take(id, summary));
        merge.settle();
        merge.tighten_limits();
    }
}
