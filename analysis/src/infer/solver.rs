//! Runs rounds until the tables stop growing.

use std::collections::BTreeMap;
use std::mem::take;
use std::sync::Arc;

use jarward_ir::MethodRef;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::Tables;
use super::context::Contexts;
use super::fields::Watch;
use super::idle::Idle;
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

/// The most keys in a round. Their summaries are all held at once, and progress is told between rounds.
const MAX_ROUND: usize = 8_192;
/// The merge of this many summaries is worth waking other threads for.
const LONG_MERGE: usize = 64;

pub(crate) struct Solver<'a> {
    pub(crate) db: Database,
    progress: &'a dyn Progress,
    pub(crate) state: State,
    /// The summaries of the last round, which are freed during the next merge.
    spent: Vec<Summary>,
    idle: Option<Idle>,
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
            contexts: Contexts::new(policy, db.tables.limits.bounds().receivers > 0),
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
        Self { db, progress, state, spent: Vec::new(), idle: None }
    }

    pub(crate) fn is_reached(&self, method: MethodId) -> bool {
        self.state.is_reached[method.index()]
    }

    fn merge(&mut self) -> Merge<'_> {
        Merge::new(&mut self.db, &mut self.state)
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
            self.db.tables = Arc::new(Tables::new(&self.db.world.program, limits));
            self = Self::new(self.db, self.state.contexts.policy, self.progress);
        }
        self
    }

    fn solve_all(&mut self, roots: &[Root], is_open: bool) -> Option<()> {
        self.idle = is_open.then(|| Idle::new(&self.db));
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
            let initialisers = take(&mut self.state.initialisers);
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
                let postponed = take(&mut self.state.postponed);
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
                let starved = take(&mut key.starved);
                key.is_lenient |= !starved.is_empty();
                starved.into_iter().for_each(|node| merge.wake(id, node, Wake::Recheck));
            }
            if self.state.dirty.is_empty() {
                return Some(());
            }
            self.solve()?;
        }
    }

    /// Keys that ran least go first, so that the others find more news at once when their turn comes.
    fn next_keys(&mut self) -> Vec<KeyId> {
        let Some((least, mut keys)) = self.state.dirty.pop_first() else { return Vec::new() };
        if keys.len() < MAX_ROUND {
            keys.extend(self.state.dirty.remove(&(least + 1)).into_iter().flatten());
        }
        keys.sort();
        for id in keys.split_off(keys.len().min(MAX_ROUND)) {
            self.state.dirty.entry(self.db.tables.methods.key(id).runs).or_default().push(id);
        }
        keys
    }

    fn round(&mut self) {
        let dirty = self.next_keys();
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
        let summaries = self.db.par_map(&entries, |db, &entry| summary(db, entry).take());
        self.progress.advance(dirty.len() as u64);

        let spent = take(&mut self.spent);
        let idle = self
            .idle
            .as_ref()
            .filter(|_| dirty.len() >= LONG_MERGE)
            .map(|idle| (idle, idle.handle(&self.db)));
        let mut merge = Merge::new(&mut self.db, &mut self.state);
        let mut merge = || merge.take_all(&dirty, &entries, &summaries);
        match idle {
            Some((idle, db)) => idle.work_during(merge, db, spent),
            None => merge(),
        }
        self.spent = summaries;
    }
}

impl<'a> Merge<'a> {
    fn new(db: &'a mut Database, state: &'a mut State) -> Self {
        let tables = Arc::get_mut(&mut db.tables).expect("no thread holds the tables between rounds");
        Self { program: &db.world.program, types: &db.world.types, tables, state }
    }
}
