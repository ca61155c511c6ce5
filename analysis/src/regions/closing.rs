//! Applies each rule once to finished tables, and changes nothing. That gives their call graph, and shows
//! whether they are a solution.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{CellId, Owner};
use super::context::{Context, ContextId};
use super::demands::{Demands, Edge, Note};
use super::filter::Filter;
use super::region::{Region, RegionId};
use super::rule::Rule;
use super::sets::includes;
use super::solution::Regions;
use super::summary::{InstanceId, Place, UnitId};
use super::tables::{Tables, VarId, filter_of_field};
use super::unions::Memberships;
use super::{heap, rules};
use crate::db::{Database, Db};
use crate::program::{ClassId, FieldId, MethodId};
use crate::unit::Unit;

/// Closes the solver's tables, which it may go on to extend.
#[derive(Default)]
pub(super) struct Closer {
    edges: Vec<Edge>,
    notes: Vec<(Place, Note)>,
}

impl Closer {
    /// The solution that the tables are. Of an instance that has not changed, the calls are known from the last time.
    pub(super) fn close(&mut self, db: &Database, tables: Tables, is_changed: &mut [bool]) -> Regions {
        self.edges.retain(|edge| !is_changed[edge.call.instance.index()]);
        self.notes.retain(|(place, _)| !is_changed[place.instance.index()]);
        let changed: Vec<_> = tables.instance_ids().filter(|it| take(&mut is_changed[it.index()])).collect();
        self.conclude(db, tables, &changed, None).0
    }

    fn conclude(&mut self, db: &Database, tables: Tables, instances: &[InstanceId], audit: Option<&Audit>) -> (Regions, Option<String>) {
    const CHUNK: usize = 256;
    let program = db.program();
    let of_instances = db.par_map(&instances.chunks(CHUNK).collect::<Vec<_>>(), |db, chunk| {
        let mut closing = Closing::new(db, &tables, audit);
        chunk.iter().for_each(|&instance| closing.close_instance(instance));
        (closing.edges, closing.notes, closing.fault)
    });
    let cells: Vec<_> = (0..tables.cells.len()).map(CellId::new).collect();
    let of_cells = db.par_map(&cells.chunks(CHUNK).collect::<Vec<_>>(), |db, chunk| {
        let (mut closing, mut overlaps) = (Closing::new(db, &tables, audit), Vec::new());
        for &cell in *chunk {
            overlaps.extend(heap::open_cell(db.program(), &mut closing, cell));
            closing
                .blame(|| format!("the field {}", db.program().classes.field_name(tables.cells.get(cell).1)));
        }
        (overlaps, closing.fault)
    });
    let (mut overlaps, mut fault) = (Vec::new(), None);
    for (more_edges, more_notes, own) in of_instances {
        self.edges.extend(more_edges);
        self.notes.extend(more_notes);
        fault = fault.or(own);
    }
    for (more, own) in of_cells {
        overlaps.extend(more);
        fault = fault.or(own);
    }
    self.edges.sort_by_key(|edge| edge.call.instance);
    (Regions::new(program, tables, self.edges.clone(), &self.notes, &overlaps), fault)
}
}

/// The solution that any tables are, or the first rule that they break.
pub(crate) fn check(db: &Database, tables: Tables) -> Result<Regions, String> {
    let program = db.program();
    let mut filters = vec![Filter::All; tables.var_count()];
    for instance in tables.instance_ids() {
        for node in tables.graph(instance).node_ids() {
            let unit = tables.instances[instance.index()].unit;
            filters[tables.var(Place { instance, node }).index()] =
                tables.filter_of_node(program, unit, node);
        }
    }
    for cell in (0..tables.cells.len()).map(CellId::new) {
        filters[tables.written(cell).index()] = filter_of_field(program, tables.cells.get(cell).1);
    }
    let initialised = tables.roots.iter().filter_map(|(root, _)| root.unit.method()).collect();
    let audit = Audit { filters, memberships: Memberships::new(&tables.regions), initialised };
    let instances: Vec<_> = tables.instance_ids().collect();
    match Closer::default().conclude(db, tables, &instances, Some(&audit)) {
        (regions, None) => Ok(regions),
        (_, Some(fault)) => Err(fault),
    }
}

/// What it takes to test the inclusions.
struct Audit {
    filters: Vec<Filter>,
    memberships: Memberships,
    /// The methods that are roots.
    initialised: FxHashSet<MethodId>,
}

struct Closing<'a> {
    db: &'a Database,
    tables: &'a Tables,
    audit: Option<&'a Audit>,
    /// Sorted by their calls, like the notes.
    edges: Vec<Edge>,
    notes: Vec<(Place, Note)>,
    /// Each with whether it has only been found widened.
    edges_of_node: FxHashMap<Edge, bool>,
    /// What the rule that is being applied did not find.
    lack: Option<&'static str>,
    fault: Option<String>,
}

impl<'a> Closing<'a> {
    fn new(db: &'a Database, tables: &'a Tables, audit: Option<&'a Audit>) -> Self {
        let (edges, notes, edges_of_node) = Default::default();
        Self { db, tables, audit, edges, notes, edges_of_node, lack: None, fault: None }
    }

    /// Only calls say anything that the tables do not.
    fn close_instance(&mut self, instance: InstanceId) {
        let (program, unit) = (self.db.program(), self.tables.unit(instance));
        let graph = &*unit.summary.graph;
        let nodes = match self.audit {
            Some(_) => graph.node_ids().collect(),
            None => unit.summary.calls.to_vec(),
        };
        unit.classes(program).for_each(|class| self.initialise(class));
        for node in nodes {
            let (edges, notes) = (self.edges.len(), self.notes.len());
            rules::apply_all(&mut Rule { program, graph, place: Place { instance, node }, to: self });
            let found = self.edges_of_node.drain().map(|(edge, is_widened)| Edge { is_widened, ..edge });
            self.edges.extend(found);
            self.edges[edges..].sort_unstable();
            self.notes[notes..].sort_unstable();
            self.blame(|| {
                format!("node {} of instance {} of {}", node.0, instance.0, unit.unit.name(program))
            });
        }
    }

    fn blame(&mut self, name: impl FnOnce() -> String) {
        if let Some(lack) = self.lack.take().filter(|_| self.fault.is_none()) {
            self.fault = Some(format!("the rule of {} needs {lack}", name()));
        }
    }

    fn expect<T>(&mut self, found: Option<T>, what: &'static str) -> Option<T> {
        self.lack = self.lack.or(found.is_none().then_some(what));
        found
    }

    fn notes_of(&self, place: Place) -> impl Iterator<Item = Note> {
        self.notes.iter().rev().take_while(move |(other, _)| *other == place).map(|&(_, note)| note)
    }
}

impl Demands for Closing<'_> {
    fn db(&self) -> &dyn Db {
        self.db
    }

    fn tables(&self) -> &Tables {
        self.tables
    }

    fn add(&mut self, var: VarId, region: RegionId) {
        let Some(audit) = self.audit else { return };
        let (program, tables) = (self.db.program(), self.tables);
        let passed = audit.filters[var.index()].apply(program, &tables.regions, region);
        let is_included = passed
            .into_iter()
            .flatten()
            .all(|id| includes(program, tables, &audit.memberships, tables.set(var), id));
        self.expect(is_included.then_some(()), "a region that a type lacks");
    }

    fn flow(&mut self, from: VarId, to: VarId) {
        let regions = self.tables.set(from).iter().filter(|_| from != to);
        if self.audit.is_some() {
            regions.for_each(|&region| self.add(to, region));
        }
    }

    fn region(&mut self, region: Region) -> Option<RegionId> {
        self.expect(self.tables.regions.find(region), "a region that is not listed")
    }

    fn cell(&mut self, owner: Owner, field: FieldId) -> Option<CellId> {
        self.expect(self.tables.cells.find(owner, field), "a field typing that is not listed")
    }

    fn unit(&mut self, unit: &Unit) -> Option<UnitId> {
        let found = self.tables.find_unit(unit);
        if matches!(unit, Unit::Specialised(..)) {
            found
        } else {
            self.expect(found, "a callee that is not listed")
        }
    }

    fn context(&mut self, context: Context) -> Option<ContextId> {
        self.expect(self.tables.find_context(context), "a context that is not listed")
    }

    fn instance(&mut self, unit: UnitId, context: Option<ContextId>) -> Option<InstanceId> {
        let mut contexts = std::iter::successors(context, |&context| self.tables.wider_context(context));
        let own = contexts.find_map(|context| self.tables.find_instance(unit, context));
        let is_application = self.tables.units[unit.index()].is_application;
        let shared = || self.tables.find_instance(unit, ContextId::EMPTY).filter(|_| is_application);
        self.expect(own.or_else(shared), "an instance of its callee")
    }

    fn connect(&mut self, edge: Edge) -> bool {
        let count = self.edges_of_node.len();
        *self.edges_of_node.entry(Edge { is_widened: false, ..edge }).or_insert(true) &= edge.is_widened;
        self.edges_of_node.len() > count
    }

    fn note(&mut self, place: Place, note: Note) -> bool {
        let is_new = self.notes_of(place).all(|other| other != note);
        self.notes.extend(is_new.then_some((place, note)));
        is_new
    }

    fn calls_library(&self, place: Place) -> bool {
        self.notes_of(place).any(|note| matches!(note, Note::Library(_)))
    }

    fn initialise(&mut self, class: ClassId) {
        let Some(audit) = self.audit else { return };
        let are_run = self
            .db
            .program()
            .uses
            .called_unasked(class)
            .iter()
            .all(|method| audit.initialised.contains(method));
        self.expect(
            are_run.then_some(()),
            "a root for a static initialiser, or for a method that collections call",
        );
    }

    fn gives_up_waiting(&mut self, _: Place) -> bool {
        true
    }
}
