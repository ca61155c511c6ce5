//! Admits keys to the method table: for roots, and for the calls that a summary asks for.

use std::sync::Arc;

use jarward_ir::Type;

use super::Tables;
use super::context::{ContextId, Transfer};
use super::methods::{Arguments, Edge, Instance, InstanceId, KeyId, UnitData, UnitId};
use super::regions::{RegionId, RegionKind};
use super::solver::Merge;
use super::summary::Request;
use super::types::Lattice;
use crate::db::Unit;
use crate::entry::Root;
use crate::flow::{Graph, Op};
use crate::program::ClassId;

impl Merge<'_> {
    pub(super) fn unit(&mut self, unit: Unit, graph: &Arc<Graph>) -> UnitId {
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

    pub(super) fn initialise(&mut self, class: ClassId) {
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

    pub(super) fn add_root(&mut self, root: &Root, graph: &Arc<Graph>) {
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
    pub(super) fn connect(&mut self, caller: KeyId, requests: &[Request]) {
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
