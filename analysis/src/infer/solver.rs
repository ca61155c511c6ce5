//! Runs rounds until the tables stop growing, and joins each round's summaries into them.

use std::sync::Arc;

use jarward_ir::{MethodRef, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::Tables;
use super::context::{ContextId, Contexts, Transfer};
use super::fields::{Address, Place, Watch};
use super::held::Holder;
use super::methods::{
    Arguments, Caller, Edge, EdgeKind, Instance, InstanceId, KeyId, RootKind, UnitData, UnitId, Wake,
};
use super::regions::{RegionId, RegionKind};
use super::summary::{Entry, Note, Request, Summary, summary};
use super::types::{Lattice, Ty, Types};
use crate::db::{Database, Db, Unit};
use crate::entry::Root;
use crate::flow::{Graph, NodeId, Op, flow_facts};
use crate::options::ContextPolicy;
use crate::outcome::{AssumptionKind, Progress};
use crate::program::{ClassId, FieldId, MethodId, Program};

pub(crate) struct Solver<'a> {
    pub(crate) db: Database,
    progress: &'a dyn Progress,
    pub(crate) state: State,
}

/// What the solver keeps from round to round beside the tables.
pub(crate) struct State {
    contexts: Contexts,
    dirty: Vec<KeyId>,
    pub(super) narrowed: FxHashMap<Ty, Ty>,
    /// How many regions each merged one stands for.
    pub(super) merged_sizes: FxHashMap<RegionId, usize>,
    /// The merged regions whose members have different classes, by index.
    pub(super) mixed: FxHashSet<usize>,
    /// Merged regions whose fields have yet to be copied.
    linked: Vec<RegionId>,
    /// For each method, whether it has a key, was evaluated in place or was inlined.
    is_reached: Vec<bool>,
    is_initialised: Vec<bool>,
    /// Static initialisers that have yet to become roots.
    initialisers: Vec<MethodId>,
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

impl Merge<'_> {
    fn mark_dirty(&mut self, id: KeyId) {
        if !std::mem::replace(&mut self.tables.methods.key_mut(id).is_dirty, true) {
            self.state.dirty.push(id);
        }
    }

    fn wake(&mut self, id: KeyId, node: NodeId, wake: Wake) {
        self.tables.methods.key_mut(id).inbox.push((node, wake));
        self.mark_dirty(id);
    }

    pub(super) fn wake_readers(&mut self, watch: Watch) {
        self.tables
            .fields
            .take_readers(watch)
            .into_iter()
            .for_each(|(key, node)| self.wake(key, node, Wake::Recheck));
    }

    fn take(&mut self, id: KeyId, summary: &Summary) {
        let demands = &summary.demands;
        demands
            .writes
            .iter()
            .for_each(|write| self.write(write.region, write.field, write.ty, (id, write.node)));
        self.connect(id, &demands.requests);
        for note in &demands.notes {
            match *note {
                Note::Leaf(unit, ref graph) => _ = self.unit(unit, graph),
                Note::Initialise(class) => self.initialise(class),
                Note::Assumption(node, kind, method) => {
                    self.state.assumptions.insert((id, node, kind, method));
                }
                Note::Bypass(node) => {
                    let bypasses = &mut self.tables.methods.key_mut(id).bypasses;
                    if let Err(position) = bypasses.binary_search(&node) {
                        bypasses.insert(position, node);
                    }
                }
            }
        }
        let (old, changes) = (self.tables.methods.key(id).result, self.tables.methods.key(id).changes);
        let result = self.grow(old, summary.result, changes);
        if result != old {
            let key = self.tables.methods.key_mut(id);
            (key.result, key.changes) = (result, changes + 1);
            if self.types.is_notable(result) {
                key.notable_since = key.notable_since.min(self.state.rounds);
            }
            key.callers.clone().into_iter().for_each(|caller| self.hand_result(caller, result));
        }
        self.throw(id, summary.thrown);
    }

    fn hand_result(&mut self, (caller, node, kind): Caller, result: Ty) {
        match kind {
            _ if result == Ty::EMPTY => {}
            EdgeKind::Call
                if self.tables.methods.unit_of(caller).graph.node(node).is_used
                    && !self.has_already((caller, node), result) =>
            {
                self.wake(caller, node, Wake::Returned(result));
            }
            EdgeKind::Callback => {
                self.write(
                    self.tables.methods.region(caller, node),
                    FieldId::ELEMENT,
                    result,
                    (caller, node),
                );
            }
            EdgeKind::Call | EdgeKind::Spawn => {}
        }
    }

    /// Whether a node's type plainly includes another. Most results add nothing, and need wake no one.
    fn has_already(&self, (key, node): Place, ty: Ty) -> bool {
        let held = self.tables.methods.key(key).value(node);
        let (wide, narrow) = (self.types.get(held), self.types.get(ty));
        let table = &self.tables.regions;
        let is_covered = |id: &RegionId| {
            let region = table.get(*id);
            let is_above = |&other: &RegionId| {
                table.get(other).kind == RegionKind::Any
                    && self.program.is_subtype(region.class, table.get(other).class)
            };
            wide.regions.contains(id)
                || region.kind != RegionKind::Opaque
                    && self.program.is_application(region.class)
                    && wide.regions.iter().any(is_above)
        };
        let tags = &self.types.tags;
        held == ty
            || narrow.regions.iter().all(is_covered)
                && (wide.is_nullable || !narrow.is_nullable)
                && (wide.constant.is_none() || narrow.text.is_none())
                && tags.join(wide.text, narrow.text) == wide.text
                && tags.join(wide.carried, narrow.carried) == wide.carried
    }

    /// Hands exceptions to a caller that has handlers. Gives one that has none, and so throws them too.
    fn hand_exceptions(&mut self, (caller, node, kind): Caller, thrown: Ty) -> Option<KeyId> {
        if thrown == Ty::EMPTY || kind == EdgeKind::Spawn {
            return None;
        }
        if self.tables.methods.unit_of(caller).graph.node(node).op.handlers().is_empty() {
            return Some(caller);
        }
        self.wake(caller, node, Wake::Thrown(thrown));
        None
    }

    /// Widens what a key throws, and what its callers do.
    fn throw(&mut self, id: KeyId, thrown: Ty) {
        let mut pending = vec![(id, thrown)];
        while let Some((id, thrown)) = pending.pop() {
            let old = self.tables.methods.key(id).thrown;
            let new = self.grow(old, thrown, u32::MAX);
            if new != old {
                self.tables.methods.key_mut(id).thrown = new;
                for caller in self.tables.methods.key(id).callers.clone() {
                    pending.extend(self.hand_exceptions(caller, new).map(|caller| (caller, new)));
                }
            }
        }
    }

    fn write(&mut self, region: RegionId, field: FieldId, ty: Ty, writer: Place) {
        if self.tables.regions.stands_for_others(region) {
            self.widen_cell(Address::shared(region, field), ty, &[writer]);
        }
        self.spread(region, field, ty, &[writer]);
    }

    /// Widens a field of a region, and of the regions that stand for it.
    fn spread(&mut self, region: RegionId, field: FieldId, ty: Ty, writers: &[Place]) {
        let mut regions: super::types::RegionSet = [region].into_iter().collect();
        if !self.program.is_application_field(field) {
            regions.extend(self.tables.regions.summaries(self.program, region));
        } else if region != RegionId::ANY {
            regions.push(RegionId::ANY);
        }
        regions.into_iter().for_each(|region| self.widen_cell(Address::own(region, field), ty, writers));
    }

    fn widen_cell(&mut self, address: Address, added: Ty, writers: &[Place]) {
        let is_library = !self.program.is_application_field(address.field);
        let id = self.tables.fields.create(address, is_library);
        if self.types.is_notable(added) {
            let since = &mut self.tables.fields.cells[id.index()].notable_since;
            *since = self.state.rounds.min(*since);
            writers.iter().for_each(|&writer| self.tables.fields.add_writer(id, writer));
        }
        let (old, changes) =
            (self.tables.fields.cells[id.index()].ty, self.tables.fields.cells[id.index()].changes);
        let new = self.grow(old, added, changes);
        if new != old {
            let cell = &mut self.tables.fields.cells[id.index()];
            (cell.ty, cell.changes) = (new, changes + 1);
            self.wake_readers(if is_library { Watch::region(address.region) } else { Watch::Cell(address) });
            if is_library && !address.field.is_one_key() && address.region != RegionId::ANY {
                self.hold(Holder::new(address.region, address.is_shared), id, old, new);
            }
        }
    }

    /// Makes `merged` stand for `region` from now on. What that holds is copied later, by [`Self::settle`].
    pub(super) fn link(&mut self, region: RegionId, merged: RegionId) {
        if region.index() != merged.index() && self.tables.regions.merged_into(region).is_none() {
            self.tables.regions.set_merged_into(region, merged);
            self.state.linked.push(region);
        }
    }

    /// Copies the fields of newly merged regions into the regions that stand for them.
    fn settle(&mut self) {
        while let Some(region) = self.state.linked.pop() {
            self.wake_readers(Watch::region(region));
            self.nest_summaries(region, Holder::new(region, false));
            self.nest_summaries(region, Holder::new(region, true));
            for id in self.tables.fields.library_cells(region).collect::<Vec<_>>() {
                let (address, ty) =
                    (self.tables.fields.cells[id.index()].address, self.tables.fields.cells[id.index()].ty);
                if (address.region == region || !region.is_inside()) && !address.is_shared {
                    let writers = self.tables.fields.writers(id).to_vec();
                    self.spread(address.region, address.field, ty, &writers);
                }
            }
        }
    }

    fn unit(&mut self, unit: Unit, graph: &Arc<Graph>) -> UnitId {
        if let Some(&known) = self.tables.methods.unit_ids.get(&unit) {
            return known;
        }
        let id = UnitId::new(self.tables.methods.units.len());
        self.tables.methods.unit_ids.insert(unit, id);
        self.tables.methods.units.push(UnitData {
            unit,
            graph: graph.clone(),
            key_counts: [0; 2],
            overflowed: false,
        });
        for &method in unit.method().iter().chain(&graph.inlined) {
            self.state.is_reached[method.index()] = true;
        }
        let own = unit.method().map(|method| self.program.locate(method).0);
        own.iter().chain(&graph.initialises).for_each(|&class| self.initialise(class));
        id
    }

    fn initialise(&mut self, class: ClassId) {
        if self.state.is_initialised[class.index()] {
            return;
        }
        let program = self.program;
        for class in program
            .ancestry(program.class(class).name)
            .order
            .iter()
            .filter_map(|&name| program.code_class(name))
        {
            if !std::mem::replace(&mut self.state.is_initialised[class.index()], true) {
                self.state.initialisers.extend(program.initialiser(class));
            }
        }
    }

    fn instance(&mut self, unit: UnitId, context: ContextId, is_marked: bool) -> InstanceId {
        let Tables { methods, regions, .. } = &mut *self.tables;
        *methods.instance_ids.entry((unit, context, is_marked)).or_insert_with(|| {
            let (id, graph) = (InstanceId::new(methods.instances.len()), &methods.units[unit.index()].graph);
            methods.instances.push(Instance { unit, context, first_region: regions.len() });
            for node in graph.node_ids() {
                let op = &graph.node(node).op;
                if let Some(class) = op.region_class() {
                    regions.add(
                        class,
                        if matches!(op, Op::New(_)) { RegionKind::Site } else { RegionKind::Opaque },
                        Some((id, node)),
                    );
                }
            }
            id
        })
    }

    fn add_root(&mut self, root: &Root, graph: &Arc<Graph>) {
        let Some(method) = root.unit.method() else { return };
        let (program, types) = (self.program, self.types);
        let is_static = program.method(method).is_static();
        let mut arguments = Arguments::new();
        for (index, declared) in program.parameter_types(method).enumerate() {
            let is_receiver = index == 0 && !is_static;
            let declared = root.receiver.filter(|_| is_receiver).map_or(declared, Type::Ref);
            let needs_region = declared
                .class()
                .filter(|&class| !program.is_application(class) && !program.is_text_class(class));
            let region = needs_region
                .map_or(RegionId::ANY, |class| self.tables.regions.add(class, RegionKind::Opaque, None));
            let is_input = root.takes_input && !is_receiver && declared != Type::Int;
            let content = if is_input { types.tags.input() } else { types.tags.unknown };
            arguments.push(
                Lattice { program, types, regions: &self.tables.regions }.unknown(declared, region, content),
            );
        }
        let unit = self.unit(root.unit, graph);
        let instance = self.instance(unit, ContextId::EMPTY, root.takes_input);
        let id = self
            .tables
            .methods
            .find(instance, &arguments)
            .unwrap_or_else(|| self.new_key(instance, arguments, false));
        if self.tables.methods.key(id).root.is_none() {
            self.tables.methods.key_mut(id).root = Some(root.kind);
            self.tables.methods.roots.push(id);
        }
    }

    fn new_key(&mut self, instance: InstanceId, arguments: Arguments, is_shared: bool) -> KeyId {
        let id = self.tables.methods.add(instance, arguments, is_shared);
        self.mark_dirty(id);
        id
    }

    /// Points the calls of a key at the entries for their arguments.
    fn connect(&mut self, caller: KeyId, requests: &[Request]) {
        let order = |edge: &Edge| (edge.node, edge.unit, edge.receiver, edge.kind);
        let known = self.tables.methods.key(caller).edges.len();
        for request in requests {
            let Request { node, receiver, kind, .. } = *request;
            let unit = self.unit(request.unit, &request.graph);
            let edges = &self.tables.methods.key(caller).edges[..known];
            let position = edges.binary_search_by_key(&(node, unit, receiver, kind), order).ok();
            let previous = position.map(|position| edges[position].callee);
            let callee = self.key_for(caller, unit, request, previous);
            if previous == Some(callee) {
                continue;
            }
            let edges = &mut self.tables.methods.key_mut(caller).edges;
            match position {
                Some(position) => edges[position].callee = callee,
                None => edges.push(Edge { node, unit, receiver, kind, callee }),
            }
            let key = self.tables.methods.key_mut(callee);
            key.callers.push((caller, node, kind));
            let (result, thrown) = (key.result, key.thrown);
            self.hand_result((caller, node, kind), result);
            if self.hand_exceptions((caller, node, kind), thrown).is_some() {
                self.throw(caller, thrown);
            }
        }
        let edges = &mut self.tables.methods.key_mut(caller).edges;
        if edges.len() > known {
            edges.sort_by_key(order);
        }
    }

    /// The key for a call: one that has its arguments, the one that it had, a new one or a shared one.
    fn key_for(&mut self, caller: KeyId, unit: UnitId, request: &Request, previous: Option<KeyId>) -> KeyId {
        let (program, types, limits) = (self.program, self.types, self.tables.limits);
        let marked = request
            .arguments
            .iter()
            .take(64)
            .enumerate()
            .fold(0, |all, (i, &ty)| all | u64::from(types.is_marked(ty)) << i);
        let is_marked = marked != 0;
        let is_mockup = matches!(request.unit, Unit::Stub(..))
            || request.unit.method().is_some_and(|m| program.is_mockup_method(m));
        let budget =
            if is_mockup { limits.level().mockup_keys } else { limits.level().keys[usize::from(is_marked)] };
        let count = self.tables.methods.units[unit.index()].key_counts[usize::from(is_marked)];
        let mut arguments: Arguments = request.arguments.iter().map(|&ty| self.narrow_enough(ty)).collect();

        let transfer = Transfer { caller, node: request.node, callee: unit, receiver: request.receiver };
        let context =
            self.state.contexts.transfer(program, &self.tables.methods, &self.tables.regions, transfer);
        if let Some(&instance) = self.tables.methods.instance_ids.get(&(unit, context, is_marked)) {
            if let Some(found) = self.tables.methods.find(instance, &arguments) {
                return found;
            }
            if let Some(own) =
                previous.filter(|&id| self.tables.methods.key(id).is_only_for_one_call(instance))
            {
                let old = self.tables.methods.key(own).arguments.clone();
                let widened: Arguments =
                    old.iter().zip(&arguments).map(|(&old, &new)| self.grow(old, new, 0)).collect();
                if widened != old {
                    self.tables.methods.widen(own, widened);
                    self.mark_dirty(own);
                }
                return own;
            }
        }
        if count < budget {
            self.tables.methods.units[unit.index()].key_counts[usize::from(is_marked)] += 1;
            let instance = self.instance(unit, context, is_marked);
            return self.new_key(instance, arguments, false);
        }

        self.tables.methods.units[unit.index()].overflowed = true;
        let Some(&shared) = self.tables.methods.shared_keys.get(&(unit, marked)) else {
            let instance = self.instance(unit, ContextId::EMPTY, is_marked);
            let shared = self.new_key(instance, arguments, true);
            self.tables.methods.shared_keys.insert((unit, marked), shared);
            return shared;
        };
        let key = self.tables.methods.key(shared);
        let (old, changes) = (key.arguments.clone(), key.changes);
        arguments.iter_mut().zip(&old).for_each(|(new, &old)| *new = self.grow(old, *new, changes));
        if arguments != old {
            let key = self.tables.methods.key_mut(shared);
            (key.arguments, key.changes) = (arguments, changes + 1);
            self.mark_dirty(shared);
        }
        shared
    }
}
