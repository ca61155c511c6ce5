//! The tables of the regions stage: instances, cells, and a set of regions for each of their variables.

use std::sync::Arc;

use jarward_ir::{Symbol, Type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cells::{CellId, Cells, Owner};
use super::context::{Context, ContextId};
use super::filter::Filter;
use super::region::{Kind, Region, RegionId, RegionTable};
use super::summary::{InstanceId, Place, Summary, UnitId};
use crate::flow::{Graph, NodeId, Op, Site};
use crate::intern::id;
use crate::options::ContextPolicy;
use crate::program::{ClassId, FieldId, Program, string};
use crate::unit::{Root, Unit};

id!(
    /// Something that has a set of regions: a node, a result, the exceptions that leave, or a side of a cell.
    VarId
);

pub(super) type RegionSet = SmallVec<[RegionId; 4]>;

pub(crate) struct UnitData {
    pub(crate) unit: Unit,
    pub(crate) summary: Arc<Summary>,
    pub(crate) is_application: bool,
}

impl UnitData {
    /// The classes whose static initialisers may have to run before it or in it.
    pub(super) fn classes(&self, program: &Program) -> impl Iterator<Item = ClassId> {
        let own = self.unit.method().map(|method| program.classes.locate(method).0);
        own.into_iter().chain(self.summary.graph.initialises.iter().copied())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Instance {
    pub(crate) unit: UnitId,
    pub(crate) context: ContextId,
    /// The variable of its exceptions. That of its result and those of its nodes follow.
    first: VarId,
}

pub(crate) struct Tables {
    pub(crate) policy: ContextPolicy,
    pub(crate) regions: RegionTable,
    pub(crate) units: Vec<UnitData>,
    unit_ids: FxHashMap<Unit, UnitId>,
    pub(crate) contexts: Vec<Context>,
    context_ids: FxHashMap<Context, ContextId>,
    pub(crate) instances: Vec<Instance>,
    instance_ids: FxHashMap<(UnitId, ContextId), InstanceId>,
    pub(crate) roots: Vec<(Root, InstanceId)>,
    pub(crate) cells: Cells,
    /// The written side of each cell. The read side follows it.
    cell_vars: Vec<VarId>,
    pub(super) sets: Vec<RegionSet>,
}

impl Tables {
    pub(crate) fn new(program: &Program, policy: ContextPolicy) -> Self {
        let (units, unit_ids, contexts, context_ids, instances, instance_ids) = Default::default();
        let (roots, cells, cell_vars, sets) = Default::default();
        let regions = RegionTable::new(program);
        let mut tables = Self {
            policy,
            regions,
            units,
            unit_ids,
            contexts,
            context_ids,
            instances,
            instance_ids,
            roots,
            cells,
            cell_vars,
            sets,
        };
        tables.add_context(Context::Empty);
        tables
    }

    pub(crate) fn add_unit(&mut self, program: &Program, unit: Unit, summary: Arc<Summary>) -> UnitId {
        let id = UnitId::new(self.units.len());
        self.unit_ids.insert(unit.clone(), id);
        self.units.push(UnitData {
            is_application: unit.application_method(program).is_some(),
            unit,
            summary,
        });
        id
    }

    pub(crate) fn add_context(&mut self, context: Context) -> ContextId {
        *self.context_ids.entry(context).or_insert_with(|| {
            self.contexts.push(context);
            ContextId::new(self.contexts.len() - 1)
        })
    }

    pub(crate) fn add_instance(&mut self, unit: UnitId, context: ContextId) -> InstanceId {
        let id = InstanceId::new(self.instances.len());
        let first = self.add_vars(2 + self.units[unit.index()].summary.graph.nodes.len());
        self.instances.push(Instance { unit, context, first });
        self.instance_ids.insert((unit, context), id);
        id
    }

    pub(crate) fn add_cell(&mut self, owner: Owner, field: FieldId) -> CellId {
        let first = self.add_vars(2);
        self.cell_vars.push(first);
        self.cells.add(owner, field)
    }

    fn add_vars(&mut self, count: usize) -> VarId {
        let first = self.sets.len();
        self.sets.resize(first + count, RegionSet::new());
        VarId::new(first)
    }

    pub(crate) fn give(&mut self, var: VarId, regions: &[RegionId]) {
        self.sets[var.index()] = RegionSet::from_slice(regions);
    }

    pub(super) fn find_unit(&self, unit: &Unit) -> Option<UnitId> {
        self.unit_ids.get(unit).copied()
    }

    pub(super) fn find_context(&self, context: Context) -> Option<ContextId> {
        self.context_ids.get(&context).copied()
    }

    /// The context of a class, if call sites were put on top of one.
    pub(super) fn wider_context(&self, context: ContextId) -> Option<ContextId> {
        let Context::Site(.., earlier) = self.contexts[context.index()] else { return None };
        match self.contexts[earlier.index()] {
            Context::Receiver(_) => Some(earlier),
            _ => self.wider_context(earlier),
        }
    }

    pub(super) fn find_instance(&self, unit: UnitId, context: ContextId) -> Option<InstanceId> {
        self.instance_ids.get(&(unit, context)).copied()
    }

    pub(crate) fn instance_ids(&self) -> impl Iterator<Item = InstanceId> + Clone + use<> {
        (0..self.instances.len()).map(InstanceId::new)
    }

    pub(crate) fn unit(&self, instance: InstanceId) -> &UnitData {
        &self.units[self.instances[instance.index()].unit.index()]
    }

    pub(crate) fn summary(&self, instance: InstanceId) -> &Summary {
        &self.unit(instance).summary
    }

    pub(crate) fn graph(&self, instance: InstanceId) -> &Graph {
        &self.summary(instance).graph
    }

    pub(crate) fn context(&self, instance: InstanceId) -> Context {
        self.contexts[self.instances[instance.index()].context.index()]
    }

    /// The call from outside that the instance is for.
    pub(crate) fn root(&self, instance: InstanceId) -> Option<&Root> {
        let Context::Root(index) = self.context(instance) else { return None };
        self.roots.get(index as usize).filter(|(_, own)| *own == instance).map(|(root, _)| root)
    }

    pub(crate) fn op(&self, place: Place) -> &Op {
        &self.graph(place.instance).node(place.node).op
    }

    pub(crate) fn operands(&self, place: Place) -> impl ExactSizeIterator<Item = Place> + Clone {
        self.graph(place.instance).operands(place.node).iter().map(move |&node| place.with(node))
    }

    pub(crate) fn operand(&self, place: Place, position: usize) -> Place {
        place.with(self.graph(place.instance).operands(place.node)[position])
    }

    /// The line of the application that a node belongs to, and the inlined calls that lead there.
    pub(crate) fn sites(&self, place: Place) -> impl Iterator<Item = Site> {
        let graph = self.graph(place.instance);
        graph.call_chain(graph.node(place.node).site())
    }

    /// The node itself if it is in the application, and else the application's call of its mockup.
    pub(crate) fn in_application(&self, mut place: Place) -> Option<Place> {
        while !self.unit(place.instance).is_application {
            let Context::Within(call) = self.context(place.instance) else { return None };
            place = call;
        }
        Some(place)
    }

    pub(crate) fn thrown(&self, instance: InstanceId) -> VarId {
        self.instances[instance.index()].first
    }

    pub(crate) fn result(&self, instance: InstanceId) -> VarId {
        VarId(self.thrown(instance).0 + 1)
    }

    pub(crate) fn var(&self, place: Place) -> VarId {
        VarId(self.thrown(place.instance).0 + 2 + place.node.0)
    }

    pub(crate) fn vars_of(&self, instance: InstanceId) -> impl Iterator<Item = VarId> + use<> {
        let first = self.thrown(instance).0;
        (first..first + 2 + self.graph(instance).nodes.len() as u32).map(VarId)
    }

    pub(crate) fn written(&self, cell: CellId) -> VarId {
        self.cell_vars[cell.index()]
    }

    pub(crate) fn read(&self, cell: CellId) -> VarId {
        VarId(self.written(cell).0 + 1)
    }

    pub(crate) fn var_count(&self) -> usize {
        self.sets.len()
    }

    pub(crate) fn set_sizes(&self) -> usize {
        self.sets.iter().map(RegionSet::len).sum()
    }

    pub(crate) fn set(&self, var: VarId) -> &[RegionId] {
        &self.sets[var.index()]
    }

    pub(crate) fn regions_at(&self, place: Place) -> impl Iterator<Item = (RegionId, Region)> + Clone {
        self.set(self.var(place)).iter().map(|&id| (id, self.regions.get(id)))
    }

    /// The constants that a value may be, and `None` if it may be any other text or an object.
    pub(crate) fn constants(&self, place: Place) -> SmallVec<[Option<Symbol>; 2]> {
        let (mut constants, mut has_other) = (SmallVec::new(), false);
        for (_, region) in self.regions_at(place) {
            match region.kind {
                Kind::Literal => constants.push(Some(region.class)),
                Kind::Null | Kind::Carrier => {}
                _ => has_other = true,
            }
        }
        constants.extend(has_other.then_some(None));
        constants
    }

    /// The constants that a key may be. One that never gets a value may be any.
    pub(crate) fn keys(&self, place: Place) -> SmallVec<[Option<Symbol>; 2]> {
        Some(self.constants(place))
            .filter(|keys| !keys.is_empty())
            .unwrap_or_else(|| SmallVec::from_slice(&[None]))
    }

    /// What a value is unless it is null, if it can be only one text.
    pub(crate) fn constant(&self, place: Place) -> Option<Symbol> {
        match self.set(self.var(place)) {
            &[id] | &[RegionId::NULL, id] | &[id, RegionId::NULL] => {
                Some(self.regions.get(id)).filter(|region| region.kind == Kind::Literal).map(|it| it.class)
            }
            _ => None,
        }
    }

    /// What the variable of a node can hold, as far as declared types say.
    pub(super) fn filter_of_node(&self, program: &Program, unit: UnitId, node: NodeId) -> Filter {
        let data = &self.units[unit.index()];
        let node = data.summary.graph.node(node);
        match &node.op {
            &Op::Param(index) => {
                let declared =
                    data.unit.method().and_then(|id| program.classes.parameter_types(id).nth(index.into()));
                let filter = if data.is_application { Filter::of } else { Filter::in_mockup };
                let is_gathered = data
                    .unit
                    .method()
                    .is_some_and(|id| !data.is_application && program.mockups.is_fallback(id));
                declared.filter(|_| !is_gathered).map_or(Filter::All, filter)
            }
            &Op::Cast(class) | &Op::Catch(class) => Filter::of(Type::Ref(class)),
            &Op::Load(field) => filter_of_field(program, field),
            Op::Call(call) if call.result() == Type::Ref(string()) => Filter::of(call.result()),
            Op::Call(call) if call.shown != call.method || node.site().is_none() => {
                Filter::in_mockup(call.result())
            }
            Op::Call(call) => Filter::of(call.result()),
            _ => Filter::All,
        }
    }
}

pub(super) fn filter_of_field(program: &Program, field: FieldId) -> Filter {
    let declared = program.classes.field(field).filter(|_| program.classes.is_application_field(field));
    declared.map_or(Filter::All, |(_, declared)| Filter::of(declared.ty))
}
