//! Finds the least tables that satisfy the rules, by propagating only what is new along each flow.

use std::collections::VecDeque;
use std::mem::{replace, take};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{CellId, Owner};
use super::closing::Closer;
use super::context::{Context, ContextId};
use super::demands::{Demands, Edge, Note};
use super::filter::Filter;
use super::region::{Region, RegionId};
use super::rule::Rule;
use super::sets::{Sets, Target};
use super::solution::Regions;
use super::summary::{InstanceId, Place, Summary, UnitId, summarise};
use super::tables::{RegionSet, Tables, VarId, filter_of_field};
use super::{heap, rules};
use crate::budget::Bound;
use crate::db::{Database, Db};
use crate::entry::Wave;
use crate::flow::NodeId;
use crate::options::ContextPolicy;
use crate::outcome::Progress;
use crate::program::{ClassId, FieldId, MethodId, Program};
use crate::unit::{Root, RootKind, Unit};

/// Solves from the roots, and if the program `is_open`, from every method that they do not reach.
pub(crate) fn solve(
    db: &Database,
    roots: &[Root],
    is_open: bool,
    policy: ContextPolicy,
    progress: &dyn Progress,
) -> Regions {
    let program = db.program();
    let mut solver = Solver::new(db, policy, progress);
    roots.iter().for_each(|root| solver.add_root(root.clone()));
    let mut closer = Closer::default();
    loop {
        for wave in Wave::ALL.into_iter().filter(|_| is_open) {
            solver.run();
            let unreached =
                program.classes.application_methods().filter(|method| !solver.is_reached[method.index()]);
            let roots: Vec<_> = unreached.filter_map(|method| wave.root(program, method)).collect();
            roots.into_iter().for_each(|root| solver.add_root(root));
        }
        solver.finish();
        // A set that was widened can have lost the region by which a method was reached.
        let regions = closer.close(db, solver.tables, &mut solver.is_changed);
        let is_reached = regions.reached_methods(program);
        let is_lost =
            |method: MethodId| !is_reached[method.index()] && program.classes.method(method).body.is_some();
        if !is_open || !program.classes.application_methods().any(is_lost) {
            return regions;
        }
        solver.tables = regions.into_tables();
        let lost = program.classes.application_methods().filter(|&method| is_lost(method));
        lost.filter_map(|method| Wave::Rest.root(program, method)).for_each(|root| solver.add_root(root));
    }
}

/// What the solver knows of a variable beside its set.
#[derive(Clone, Copy)]
struct Var {
    /// How many of its regions have been handed on.
    settled: u32,
    /// The latest flow from it, as an index into the list of all.
    last_flow: u32,
    /// An index into the list of filters.
    filter: u32,
    /// The instance of which it is a node, if some rule watches it.
    watched_in: u32,
    is_pending: bool,
    is_saturated: bool,
}

const NONE: u32 = u32::MAX;

enum Task {
    Start(InstanceId),
    Open(CellId),
    Initialise(MethodId),
}

struct Solver<'a> {
    db: &'a Database,
    program: &'a Program,
    progress: &'a dyn Progress,
    tables: Tables,
    /// The summary of each unit, which a rule can hold while the tables change.
    summaries: Vec<&'a Summary>,
    sets: Sets,
    vars: Vec<Var>,
    /// Each flow's target, and the flow from the same variable before it.
    flows: Vec<(VarId, u32)>,
    filters: Filters,
    tasks: VecDeque<Task>,
    pending: VecDeque<VarId>,
    edges: FxHashSet<Edge>,
    notes: FxHashSet<(Place, Note)>,
    library_calls: FxHashSet<Place>,
    roots: FxHashSet<Root>,
    /// The nodes whose rules wait for text.
    waiting: Vec<Place>,
    gives_up: bool,
    /// For each method, whether it has an instance or is inlined into one.
    is_reached: Vec<bool>,
    is_initialised: Vec<bool>,
    /// For each instance, whether its rules have seen anything new since the tables were last closed.
    is_changed: Vec<bool>,
    specialisations: FxHashMap<MethodId, usize>,
    /// How many contexts each unit has asked for: those of receivers' classes, and others.
    contexts: FxHashMap<(UnitId, bool), usize>,
}

#[derive(Default)]
struct Filters {
    all: Vec<Filter>,
    ids: FxHashMap<Filter, u32>,
    /// The filters of the nodes of each unit.
    of_units: Vec<Box<[u32]>>,
    results: FxHashMap<(u32, RegionId), [Option<RegionId>; 2]>,
}

impl Filters {
    fn id(&mut self, filter: Filter) -> u32 {
        *self.ids.entry(filter).or_insert_with(|| {
            self.all.push(filter);
            self.all.len() as u32 - 1
        })
    }
}

impl<'a> Solver<'a> {
    fn new(db: &'a Database, policy: ContextPolicy, progress: &'a dyn Progress) -> Self {
        let program = db.program();
        let (summaries, sets, vars, flows, filters, tasks, pending) = Default::default();
        let (edges, notes, library_calls, roots, waiting, specialisations, contexts) = Default::default();
        Self {
            db,
            program,
            progress,
            tables: Tables::new(program, policy),
            summaries,
            sets,
            vars,
            flows,
            filters,
            tasks,
            pending,
            edges,
            notes,
            library_calls,
            roots,
            waiting,
            gives_up: false,
            is_reached: vec![false; program.classes.method_count()],
            is_initialised: vec![false; program.classes.code().len()],
            is_changed: Vec::new(),
            specialisations,
            contexts,
        }
    }

    fn add_root(&mut self, root: Root) {
        let Some(unit) = self.roots.insert(root.clone()).then(|| self.unit(&root.unit)).flatten() else {
            return;
        };
        let context = self.tables.add_context(Context::Root(self.tables.roots.len() as u32));
        let instance = self.add_instance(unit, context);
        self.tables.roots.push((root, instance));
    }

    fn add_instance(&mut self, unit: UnitId, context: ContextId) -> InstanceId {
        let instance = self.tables.add_instance(unit, context);
        let all = self.filters.id(Filter::All);
        let watchers = &self.tables.summary(instance).watchers;
        let nodes = self.filters.of_units[unit.index()].iter().enumerate();
        let nodes = nodes
            .map(|(node, &filter)| (filter, if watchers.get(node).is_empty() { NONE } else { instance.0 }));
        self.vars.extend([(all, NONE); 2].into_iter().chain(nodes).map(Var::new));
        self.is_changed.push(true);
        self.tasks.push_back(Task::Start(instance));
        instance
    }

    fn run(&mut self) {
        loop {
            while let Some((union, member)) = self.sets.unions.joined.pop() {
                heap::join(self, union, member);
            }
            match self.tasks.pop_front() {
                Some(Task::Start(instance)) => {
                    for node in self.tables.graph(instance).node_ids() {
                        self.apply(Place { instance, node }, rules::start);
                    }
                }
                Some(Task::Open(cell)) => drop(heap::open_cell(self.program, self, cell)),
                Some(Task::Initialise(method)) => self.add_root(Root::new(method, RootKind::Support)),
                None => match self.pending.pop_front() {
                    Some(var) => self.propagate(var),
                    None => return,
                },
            }
        }
    }

    /// Text that never came is taken to be unknown, or it would hide the code that waits for it.
    fn finish(&mut self) {
        self.run();
        while !self.waiting.is_empty() {
            let mut waiting = take(&mut self.waiting);
            waiting.sort_unstable();
            waiting.dedup();
            self.gives_up = true;
            for place in waiting {
                if self.tables.operands(place).any(|operand| self.tables.constants(operand).is_empty()) {
                    self.apply(place, rules::apply_all);
                }
            }
            self.gives_up = false;
            self.run();
        }
    }

    fn apply(&mut self, place: Place, apply: impl FnOnce(&mut Rule<'_, Self>)) {
        apply(&mut Rule { program: self.program, graph: &self.summary(place.instance).graph, place, to: self });
    }

    fn summary(&self, instance: InstanceId) -> &'a Summary {
        self.summaries[self.tables.instances[instance.index()].unit.index()]
    }

    fn propagate(&mut self, var: VarId) {
        let (state, set) = (&mut self.vars[var.index()], self.tables.set(var));
        let new = RegionSet::from_slice(&set[replace(&mut state.settled, set.len() as u32) as usize..]);
        state.is_pending = false;
        let Var { last_flow: mut flow, watched_in, .. } = *state;
        while let Some(&(target, earlier)) = self.flows.get(flow as usize) {
            new.iter().for_each(|&region| self.add(target, region));
            flow = earlier;
        }
        if watched_in != NONE {
            let instance = InstanceId(watched_in);
            let (summary, first) =
                (self.summary(instance), Place { instance, node: NodeId(0) });
            self.is_changed[instance.index()] = true;
            for &(node, position) in summary.watchers.get(var.index() - self.tables.var(first).index()) {
                let mut rule =
                    Rule { program: self.program, graph: &summary.graph, place: first.with(node), to: self };
                rules::update(&mut rule, position as usize, &new);
            }
        }
    }

    fn insert(&mut self, var: VarId, filter: Filter, region: RegionId) {
        let Var { settled, is_saturated, .. } = &mut self.vars[var.index()];
        let mut target =
            Target { program: self.program, tables: &mut self.tables, var, filter, settled, is_saturated };
        let has_grown = self.sets.insert(&mut target, region);
        if has_grown && !replace(&mut self.vars[var.index()].is_pending, true) {
            self.pending.push_back(var);
        }
    }

    fn reach(&mut self, method: MethodId) {
        if !replace(&mut self.is_reached[method.index()], true)
            && !self.program.classes.is_mockup_method(method)
        {
            self.progress.advance(1);
        }
    }
}

impl Var {
    fn new((filter, watched_in): (u32, u32)) -> Self {
        Self { settled: 0, last_flow: NONE, filter, watched_in, is_pending: false, is_saturated: false }
    }
}

impl Demands for Solver<'_> {
    fn db(&self) -> &dyn Db {
        self.db
    }

    fn tables(&self) -> &Tables {
        &self.tables
    }

    fn add(&mut self, var: VarId, region: RegionId) {
        let id = self.vars[var.index()].filter;
        let filter = self.filters.all[id as usize];
        if filter == Filter::All {
            return self.insert(var, filter, region);
        }
        let compute = || filter.apply(self.program, &self.tables.regions, region);
        let passed = *self.filters.results.entry((id, region)).or_insert_with(compute);
        passed.into_iter().flatten().for_each(|region| self.insert(var, filter, region));
    }

    fn flow(&mut self, from: VarId, to: VarId) {
        let Var { settled, last_flow, .. } = self.vars[from.index()];
        if from == to || self.flows.get(last_flow as usize).is_some_and(|&(last, _)| last == to) {
            return;
        }
        self.vars[from.index()].last_flow = self.flows.len() as u32;
        self.flows.push((to, last_flow));
        (0..settled as usize).for_each(|index| self.add(to, self.tables.set(from)[index]));
    }

    fn region(&mut self, region: Region) -> Option<RegionId> {
        Some(self.tables.regions.intern(region))
    }

    fn cell(&mut self, owner: Owner, field: FieldId) -> Option<CellId> {
        self.tables.cells.find(owner, field).or_else(|| {
            let cell = self.tables.add_cell(owner, field);
            let filters = [filter_of_field(self.program, field), Filter::All];
            self.vars.extend(filters.map(|filter| Var::new((self.filters.id(filter), NONE))));
            self.tasks.push_back(Task::Open(cell));
            Some(cell)
        })
    }

    fn unit(&mut self, unit: &Unit) -> Option<UnitId> {
        if let Some(known) = self.tables.find_unit(unit) {
            return Some(known);
        }
        if let Unit::Specialised(method, _) = unit {
            let count = self.specialisations.entry(*method).or_default();
            *count += 1;
            Bound::Specialisations.allows(*count).then_some(())?;
        }
        let (program, summary) = (self.program, summarise(self.db, self.db.routine(unit)));
        let id = self.tables.add_unit(program, unit.clone(), summary.clone());
        self.summaries.push(summary);
        let filters = summary
            .graph
            .node_ids()
            .map(|node| self.filters.id(self.tables.filter_of_node(program, id, node)));
        let filters = filters.collect();
        self.filters.of_units.push(filters);
        unit.method().iter().chain(&summary.graph.inlined).for_each(|&method| self.reach(method));
        self.tables.units[id.index()]
            .classes(program)
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|it| self.initialise(it));
        Some(id)
    }

    fn context(&mut self, context: Context) -> Option<ContextId> {
        Some(self.tables.add_context(context))
    }

    fn instance(&mut self, unit: UnitId, context: Option<ContextId>) -> Option<InstanceId> {
        let context = context.unwrap_or(ContextId::EMPTY);
        if let Some(known) = self.tables.find_instance(unit, context) {
            return Some(known);
        }
        if self.tables.units[unit.index()].is_application && context != ContextId::EMPTY {
            let is_class = matches!(self.tables.contexts[context.index()], Context::Receiver(_));
            let count = self.contexts.entry((unit, is_class)).or_default();
            *count += 1;
            if !Bound::Contexts.allows(*count) {
                return self.instance(unit, self.tables.wider_context(context));
            }
        }
        Some(self.add_instance(unit, context))
    }

    fn connect(&mut self, edge: Edge) -> bool {
        self.edges.insert(Edge { is_widened: false, ..edge })
    }

    fn note(&mut self, place: Place, note: Note) -> bool {
        self.library_calls.extend(matches!(note, Note::Library(_)).then_some(place));
        self.notes.insert((place, note))
    }

    fn calls_library(&self, place: Place) -> bool {
        self.library_calls.contains(&place)
    }

    fn initialise(&mut self, class: ClassId) {
        if !replace(&mut self.is_initialised[class.index()], true) {
            self.tasks.extend(self.program.uses.called_unasked(class).into_iter().map(Task::Initialise));
        }
    }

    fn gives_up_waiting(&mut self, place: Place) -> bool {
        if !self.gives_up && self.waiting.last() != Some(&place) {
            self.waiting.push(place);
        }
        self.gives_up
    }
}
