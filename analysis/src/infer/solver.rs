//! Runs rounds until the tables stop growing.

use std::collections::BTreeMap;
use std::sync::Arc;

use jarward_ir::MethodRef;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::Tables;
use super::context::Contexts;
use super::fields::Watch;
use super::methods::{KeyId, RootKind, Wake};
use super::regions::RegionId;
use super::summary::{Entry, Summary, summary};
use super::types::{Ty, Types};
use crate::db::{Database, Db};
use crate::entry::{Root, Wave};
use crate::flow::{NodeId, flow_facts};
use crate::options::ContextPolicy;
use crate::outcome::{AssumptionKind, Progress};
use crate::program::{MethodId, Program};
use crate::tag::Tag;

pub(crate) struct Solver<'a> {
    pub(crate) db: Database,
    progress: &'a dyn Progress,
    pub(crate) state: State,
    /// The summaries of the last round, which are freed while the next ones are computed.
    spent: Vec<Summary>,
}

/// What the solver keeps from round to round beside the tables.
pub(crate) struct State {
    pub(super) contexts: Contexts,
    /// The keys to evaluate again, by how often they have been.
    pub(super) dirty: BTreeMap<u32, Vec<KeyId>>,
    /// What has changed since its readers were last woken.
    pub(super) postponed: Vec<Watch>,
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
    /// All raw input that the program asks for by name or that coarse types have stored.
    pub(super) all_input: Tag,
    /// How many methods have more calls than keys.
    pub(super) overflows: usize,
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
        let letters = db.tables.limits.is_coarse().then(|| program.named_letters());
        let state = State {
            contexts: Contexts::new(policy, db.tables.limits.receivers > 0),
            dirty: BTreeMap::new(),
            postponed: Vec::new(),
            narrowed: FxHashMap::default(),
            merged_sizes: FxHashMap::default(),
            mixed: FxHashSet::default(),
            linked: Vec::new(),
            is_reached: vec![false; program.method_count()],
            is_initialised: vec![false; program.code().len()],
            initialisers: Vec::new(),
            assumptions: FxHashSet::default(),
            all_input: letters.map_or(Tag::NONE, |letters| db.world.types.tags.any_input(&letters)),
            overflows: 0,
            rounds: 0,
            evaluations: 0,
        };
        Self { db, progress, state, spent: Vec::new() }
    }

    pub(crate) fn is_reached(&self, method: MethodId) -> bool {
        self.state.is_reached[method.index()]
    }

    fn merge(&mut self) -> Merge<'_> {
        let tables = Arc::get_mut(&mut self.db.tables).expect("no thread holds the tables between rounds");
        Merge { program: &self.db.world.program, types: &self.db.world.types, tables, state: &mut self.state }
    }

    fn add_roots(&mut self, roots: &[Root]) {
        let graphs = self.db.par_map(roots, |db, root| flow_facts(db, db.routine(root.unit)).clone());
        let mut merge = self.merge();
        roots.iter().zip(&graphs).for_each(|(root, graph)| merge.add_root(root, graph));
    }

    /// Solves from the roots, and if `is_open`, from every method that they do not reach. Where that costs
    /// too much, starts again with tighter limits: the finer keys would only be a burden.
    pub(crate) fn run(mut self, roots: &[Root], is_open: bool) -> Self {
        while self.solve_all(roots, is_open).is_none() {
            let limits = self.db.tables.limits.tighter();
            self.db.tables = Arc::new(Tables { limits, ..Tables::new(&self.db.world.program) });
            self = Self::new(self.db, self.state.contexts.policy, self.progress);
        }
        self
    }

    fn solve_all(&mut self, roots: &[Root], is_open: bool) -> Option<()> {
        self.add_roots(roots);
        for wave in Wave::ALL.into_iter().filter(|_| is_open) {
            // Few of the methods that no instruction names can be reached, so coarse types do not wait.
            if wave != Wave::Unnamed || !self.db.tables.limits.is_coarse() {
                self.solve()?;
            }
            let program = &self.db.world.program;
            let unreached: Vec<_> =
                program.application_methods().filter(|&method| !self.is_reached(method)).collect();
            let roots: Vec<_> =
                unreached.par_iter().filter_map(|&method| wave.root(program, method)).collect();
            self.add_roots(&roots);
        }
        self.solve()?;
        self.finish()
    }

    /// Runs rounds until no key is dirty; `None` if the allowance is spent first.
    fn solve(&mut self) -> Option<()> {
        while !self.merge().is_over_allowance() {
            let initialisers = std::mem::take(&mut self.state.initialisers);
            if !initialisers.is_empty() {
                self.add_roots(
                    &initialisers
                        .into_iter()
                        .map(|method| Root::new(method, RootKind::Support))
                        .collect::<Vec<_>>(),
                );
            } else if !self.state.dirty.is_empty() {
                self.round();
            } else if self.state.postponed.is_empty() {
                return Some(());
            } else {
                let postponed = std::mem::take(&mut self.state.postponed);
                postponed.into_iter().for_each(|watch| self.merge().wake_readers_now(watch));
            }
        }
        None
    }

    /// Lets the nodes that still wait for text go on without it, until there are none.
    fn finish(&mut self) -> Option<()> {
        loop {
            let mut merge = self.merge();
            for id in (0..merge.tables.methods.keys.len()).map(KeyId::new) {
                let key = merge.tables.methods.key_mut(id);
                let starved = std::mem::take(&mut key.starved);
                key.is_lenient |= !starved.is_empty();
                starved.into_iter().for_each(|node| merge.wake(id, node, Wake::Recheck));
            }
            if self.state.dirty.is_empty() {
                return Some(());
            }
            self.solve()?;
        }
    }

    fn round(&mut self) {
        // Keys that ran least go first, so that the others find more news at once when their turn comes.
        let Some((least, mut dirty)) = self.state.dirty.pop_first() else { return };
        dirty.extend(self.state.dirty.remove(&(least + 1)).into_iter().flatten());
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
        let (db, spent, entries) = (self.db.clone(), std::mem::take(&mut self.spent), &entries);
        let evaluate = move || db.par_map(entries, |db, &entry| summary(db, entry).take());
        let summaries = if spent.len() < 64 { evaluate() } else { rayon::join(evaluate, || drop(spent)).0 };
        self.progress.advance(dirty.len() as u64);

        // Every read of this round is on record before any write wakes its readers.
        let mut merge = self.merge();
        for ((&id, &entry), summary) in dirty.iter().zip(entries).zip(&summaries) {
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
        self.spent = summaries;
    }
}
