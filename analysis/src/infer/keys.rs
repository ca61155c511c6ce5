//! Admits keys to the method table: for roots, and for the calls that a summary asks for.

use std::sync::Arc;

use jarward_ir::Type;

use super::Tables;
use super::context::{ContextId, Transfer};
use super::methods::{Arguments, Caller, Edge, Instance, InstanceId, KeyId, UnitId};
use super::regions::{RegionId, RegionKind};
use super::requests::{Callee, Request};
use super::solver::Merge;
use super::types::{Lattice, Ty};
use crate::db::Unit;
use crate::entry::Root;
use crate::flow::{Graph, Op};
use crate::program::ClassId;

impl Merge<'_> {
    pub(super) fn unit(&mut self, unit: Unit, graph: &Arc<Graph>) -> UnitId {
        if let Some(known) = self.tables.methods.find_unit(unit) {
            return known;
        }
        let id = self.tables.methods.add_unit(unit, graph);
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
        let known = self.tables.methods.key(caller).edges.len();
        for request in requests {
            let Request { node, receiver, kind, edge, .. } = *request;
            let unit = match &request.callee {
                &Callee::Known(unit) => unit,
                Callee::New(graph) => self.unit(request.unit, graph),
            };
            let previous = edge.map(|position| self.tables.methods.key(caller).edges[position].callee);
            let callee = request.taker.unwrap_or_else(|| self.key_for(caller, unit, request, previous));
            if previous == Some(callee) {
                continue;
            }
            let edges = &mut self.tables.methods.key_mut(caller).edges;
            match edge {
                Some(position) => edges[position].callee = callee,
                None => edges.push(Edge { node, unit, receiver, kind, callee }),
            }
            let Request { uses_result, has_handlers, .. } = *request;
            let call = Caller { key: caller, node, kind, uses_result, has_handlers };
            let key = self.tables.methods.key_mut(callee);
            key.callers.push(call);
            let (result, thrown) = (key.result, key.thrown);
            if result != request.taken_result {
                self.hand_result(call, result);
            }
            if self.hand_exceptions(call, thrown).is_some() {
                self.throw(caller, thrown);
            }
        }
        let edges = &mut self.tables.methods.key_mut(caller).edges;
        if edges.len() > known {
            edges.sort_by_key(Edge::order);
        }
    }

    fn key_for(&mut self, caller: KeyId, unit: UnitId, request: &Request, previous: Option<KeyId>) -> KeyId {
        let budget = self.tables.limits.keys_for(self.program, request.unit, request.pattern != 0);
        let own = (budget > 0).then(|| self.own_key(caller, unit, request, previous, budget)).flatten();
        own.unwrap_or_else(|| self.shared_key(unit, request))
    }

    /// A key that has the call's arguments, the one that it had, or a new one if the budget allows.
    fn own_key(
        &mut self,
        caller: KeyId,
        unit: UnitId,
        request: &Request,
        previous: Option<KeyId>,
        budget: u32,
    ) -> Option<KeyId> {
        let is_marked = request.pattern != 0;
        let arguments: Arguments = request.arguments.iter().map(|&ty| self.narrow_enough(ty)).collect();
        let transfer = Transfer { caller, node: request.node, callee: unit, receiver: request.receiver };
        let context =
            self.state.contexts.transfer(self.program, &self.tables.methods, &self.tables.regions, transfer);
        if let Some(&instance) = self.tables.methods.instance_ids.get(&(unit, context, is_marked)) {
            if let Some(found) = self.tables.methods.find(instance, &arguments) {
                return Some(found);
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
                return Some(own);
            }
        }
        let count = &mut self.tables.methods.units[unit.index()].key_counts[usize::from(is_marked)];
        if *count >= budget {
            return None;
        }
        *count += 1;
        let instance = self.instance(unit, context, is_marked);
        Some(self.new_key(instance, arguments, false))
    }

    /// The key that the calls with the same marked arguments share, widened to take this one.
    fn shared_key(&mut self, unit: UnitId, request: &Request) -> KeyId {
        let data = &mut self.tables.methods.units[unit.index()];
        self.state.overflows += usize::from(!std::mem::replace(&mut data.overflowed, true));
        let shared = data.shared_key(request.pattern).unwrap_or_else(|| {
            let instance = self.instance(unit, ContextId::EMPTY, request.pattern != 0);
            let shared = self.new_key(instance, request.arguments.iter().map(|_| Ty::EMPTY).collect(), true);
            self.tables.methods.units[unit.index()].shared_keys.push((request.pattern, shared));
            shared
        });
        let key = self.tables.methods.key(shared);
        let (old, changes) = (key.arguments.clone(), key.changes);
        let arguments: Arguments =
            old.iter().zip(&request.arguments).map(|(&old, &new)| self.grow(old, new, changes)).collect();
        if arguments != old {
            let key = self.tables.methods.key_mut(shared);
            (key.arguments, key.changes) = (arguments, changes + 1);
            self.mark_dirty(shared);
        }
        shared
    }
}
