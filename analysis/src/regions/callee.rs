//! Enters a callee: the paper's φ, which picks its context, and the flows along the new edge.

use jarward_ir::{MethodRef, Type};

use super::context::{Context, ContextId};
use super::demands::{Actual, Arguments, Binding, Demands, Edge, EdgeKind, Note, Receiver};
use super::heritage::Heritage;
use super::region::{Kind, Origin, RegionId};
use super::rule::Rule;
use super::summary::{InstanceId, Place, UnitId};
use super::tables::Tables;
use crate::budget::Bound;
use crate::flow::{CallSite, Dispatch, Exception, Op, deciding_parameters, flow_facts};
use crate::options::ContextPolicy;
use crate::program::{FieldId, MethodId, constructor, is_tracked, object};
use crate::unit::Unit;

/// One way in which a call enters code.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) kind: EdgeKind,
    pub(super) binding: Binding,
    /// The objects that become the receiver; `None` if all of the bound operand's do.
    pub(super) receiver: Option<RegionId>,
    /// Whether they are unknown objects of a class that a library can fill from text.
    pub(super) is_built_outside: bool,
}

pub(super) fn enter_method(
    rule: &mut Rule<'_, impl Demands>,
    call: &CallSite,
    target: MethodId,
    mut entry: Entry,
) {
    let program = rule.program;
    if program.classes.method(target).is_static() {
        (entry.binding.receiver, entry.receiver) = (Receiver::None, None);
    }
    let mut specialised = None;
    match entry.binding.arguments {
        Arguments::From(first) if program.classes.is_mockup_method(target) => {
            if program.mockups.is_fallback(target) {
                entry.binding.arguments = Arguments::Gathered(first);
            }
            let is_open =
                !is_tracked(program.classes.method(target).descriptor.result()) && is_tracked(call.result());
            if is_open && rule.to.note(rule.place, Note::OpenResult) {
                rule.add_unknown_result(call.result());
            }
        }
        Arguments::From(first)
            if usize::from(first) == usize::from(!program.classes.method(target).is_static()) =>
        {
            specialised = specialise(rule, call, target);
        }
        _ => {}
    }
    if let Some(unit) = specialised.or_else(|| rule.to.unit(&Unit::Method(target))) {
        enter(rule, call, unit, entry);
    }
}

/// The method for just the constant arguments that decide its branches, if there are any.
fn specialise(rule: &mut Rule<'_, impl Demands>, call: &CallSite, target: MethodId) -> Option<UnitId> {
    if call.constants.is_empty() {
        return None;
    }
    let db = rule.to.db();
    let routine = db.routine(&Unit::Method(target));
    let deciding = deciding_parameters(db, routine);
    let constants =
        call.constants.iter().filter(|&&(position, _)| position < 64 && deciding >> position & 1 == 1);
    let constants: crate::unit::Constants = constants.copied().collect();
    let is_worth_it =
        !constants.is_empty() && Bound::SpecialisedNodes.allows(flow_facts(db, routine).nodes.len());
    is_worth_it.then(|| rule.to.unit(&Unit::Specialised(target, constants)))?
}

pub(super) fn enter(rule: &mut Rule<'_, impl Demands>, call: &CallSite, unit: UnitId, entry: Entry) {
    let context = transfer(rule, call, unit, entry);
    let Some(callee) = rule.to.instance(unit, context) else { return };
    let is_widened = entry.receiver.is_some_and(|id| rule.tables().regions.get(id).kind == Kind::Widened)
        && (call.dispatches() || entry.kind == EdgeKind::Callback);
    let edge = Edge { call: rule.place, callee, kind: entry.kind, binding: entry.binding, is_widened };
    if let (Some(region), Some(this)) = (entry.receiver, rule.tables().summary(callee).parameter(0)) {
        pass_receiver(rule, edge, entry, region, Place { instance: callee, node: this });
    }
    if !rule.to.connect(edge) {
        return;
    }
    let (method, summary) = (rule.tables().unit(callee).unit.method(), rule.tables().unit(callee).summary.clone());
    for (index, node) in summary.parameters().filter(|&(index, _)| index > 0 || entry.receiver.is_none()) {
        let parameter = rule.tables().var(Place { instance: callee, node });
        match edge.actual(index) {
            Actual::Operands(positions) => {
                let positions = positions.take_while(|&position| position < rule.operand_count());
                for position in positions.collect::<smallvec::SmallVec<[_; 2]>>() {
                    rule.to.flow(rule.operand(position), parameter);
                }
            }
            Actual::Unknown => {
                let declared = method.map_or(Some(Type::Ref(object())), |it| {
                    rule.program.classes.parameter_types(it).nth(index)
                });
                let made = rule
                    .to
                    .region(rule.own_region(Kind::Opaque, call.result().class().unwrap_or_else(object)));
                if let (Some(declared), Some(made)) = (declared, made) {
                    rule.add_unknown(parameter, declared, rule.tables().regions.inside(made));
                }
            }
        }
    }
    take_result(rule, call, edge, summary.graph.returned_parameter);
    for exit in rule.exits(Exception::any()) {
        rule.to.flow(rule.tables().thrown(callee), exit);
    }
}

fn pass_receiver(rule: &mut Rule<'_, impl Demands>, edge: Edge, entry: Entry, region: RegionId, this: Place) {
    let (tables, parameter) = (rule.tables(), rule.tables().var(this));
    let is_object = tables.regions.get(region).is_object();
    if is_object
        && tables
            .unit(edge.callee)
            .unit
            .method()
            .is_some_and(|method| rule.program.hierarchy.takes_text(method))
    {
        // An application subclass of a text class keeps its text in its slots.
        return rule.to.add(parameter, RegionId::TEXT);
    }
    let carries = match edge.binding.receiver {
        _ if entry.is_built_outside => true,
        Receiver::Operand(position) => {
            is_object && tables.set(rule.operand(position.into())).contains(&RegionId::CARRIER)
        }
        _ => false,
    };
    rule.to.add(parameter, region);
    carries.then(|| rule.to.add(parameter, RegionId::CARRIER));
}

/// A library keeps what its callbacks return in the slots of its own result.
fn take_result(
    rule: &mut Rule<'_, impl Demands>,
    call: &CallSite,
    edge: Edge,
    returned_parameter: Option<u16>,
) {
    if !rule.graph.node(rule.place.node).is_used {
        return;
    }
    let into = match edge.kind {
        EdgeKind::Callback => {
            let made =
                rule.to.region(rule.own_region(Kind::Opaque, call.result().class().unwrap_or_else(object)));
            let cell =
                made.and_then(|made| rule.to.cell(super::cells::Owner::Region(made), FieldId::ELEMENT));
            let Some(cell) = cell else { return };
            rule.tables().written(cell)
        }
        _ => rule.own(),
    };
    rule.to.flow(rule.tables().result(edge.callee), into);
    if let Some(Actual::Operands(positions)) = returned_parameter.map(|index| edge.actual(index.into())) {
        let count = rule.operand_count();
        positions
            .take_while(|&position| position < count)
            .for_each(|at| rule.to.flow(rule.operand(at), into));
    }
}

/// φ. Mockups are analysed for each call, small methods that move objects in the policy's context, and methods
/// that dispatch on their receiver or have a [`Heritage`] for each class of that. All others have one instance.
fn transfer(
    rule: &mut Rule<'_, impl Demands>,
    call: &CallSite,
    unit: UnitId,
    entry: Entry,
) -> Option<ContextId> {
    let tables = rule.tables();
    let (caller, callee) = (tables.instances[rule.place.instance.index()], &tables.units[unit.index()]);
    let is_own_call = tables.units[caller.unit.index()].is_application;
    let receiver = entry.receiver.map(|id| tables.regions.get(id));
    if let Unit::Dispatch(_) | Unit::Callbacks { .. } = callee.unit {
        let class = tables.regions.any_like(receiver?.kind, receiver?.class)?;
        return rule.to.context(Context::Receiver(class));
    }
    if callee.summary.is_inert {
        return Some(ContextId::EMPTY);
    }
    if !callee.is_application {
        let is_within = matches!(tables.contexts[caller.context.index()], Context::Within(_));
        let is_own = !is_within || callee.summary.calls.is_empty();
        return if is_own { rule.to.context(Context::Within(rule.place)) } else { Some(caller.context) };
    }
    let is_constructor = call.method.name == constructor();
    let size = callee.summary.graph.nodes.len() / if is_constructor { 4 } else { 1 };
    let is_cloned =
        (callee.summary.wants_context || callee.summary.spells_parts) && Bound::ClonedNodes.allows(size);
    let by_class = receiver
        .filter(|region| callee.summary.minds_receiver() && region.kind != Kind::Opaque && region.is_object())
        .and_then(|region| tables.regions.any(region.class));
    let heir = match (callee.summary.heritage, receiver.map(|region| (region.kind, region.origin))) {
        (Some(Heritage::Own), _) => by_class,
        (Some(Heritage::Outer), Some((Kind::Site, Origin::Node(maker)))) => class_in(tables, maker.instance),
        _ => None,
    };
    let policy = match tables.policy {
        ContextPolicy::CallSites(1..) if callee.summary.spells_parts => ContextPolicy::Objects(1),
        policy => policy,
    };
    let base = heir.map_or(Some(ContextId::EMPTY), |class| rule.to.context(Context::Receiver(class)))?;
    let tables = rule.tables();
    let cloned = match policy {
        _ if !is_cloned => None,
        ContextPolicy::CallSites(0) | ContextPolicy::Objects(0) => None,
        _ if is_constructor && is_on_receiver(rule) && heir.is_none() => Some(caller.context),
        ContextPolicy::CallSites(depth) if is_own_call && has_few_targets(rule, call) => {
            push(rule, base, (caller.unit, rule.place), depth)
        }
        ContextPolicy::CallSites(_) => None,
        ContextPolicy::Objects(depth) => match receiver.map(|region| (region.kind, region.origin)) {
            Some((Kind::Site, Origin::Node(creator))) => {
                push(rule, base, (tables.instances[creator.instance.index()].unit, creator), depth)
            }
            _ => (is_own_call && heir.is_none()).then_some(caller.context),
        },
    };
    let is_site = |&context: &ContextId| matches!(rule.tables().contexts[context.index()], Context::Site(..));
    cloned.filter(is_site).or_else(|| rule.to.context(Context::Receiver(heir.or(by_class)?)))
}

/// The class that the context of an instance starts with.
fn class_in(tables: &Tables, instance: InstanceId) -> Option<RegionId> {
    let own = tables.find_context(context_of(tables, instance))?;
    match tables.contexts[tables.wider_context(own).unwrap_or(own).index()] {
        Context::Receiver(class) => Some(class),
        _ => None,
    }
}

fn is_on_receiver(rule: &Rule<'_, impl Demands>) -> bool {
    rule.operand_count() > 0 && rule.graph.node(rule.operand_place(0).node).op == Op::Param(0)
}

/// Only the application's own types are asked, so that the answer does not change with unrelated classes.
fn has_few_targets(rule: &Rule<'_, impl Demands>, call: &CallSite) -> bool {
    let method @ MethodRef { class, .. } = call.method;
    match call.dispatch {
        Dispatch::Static | Dispatch::Exact(_) => true,
        Dispatch::Virtual if rule.program.classes.is_application(class) => {
            Bound::ClonedTargets.allows(rule.program.resolver.resolve_below(class, method).len())
        }
        _ => false,
    }
}

/// The context of the site `place`, and of those that led to its instance, up to `depth` in all, on top of `base`.
fn push(rule: &mut Rule<'_, impl Demands>, base: ContextId, (unit, place): (UnitId, Place), depth: u8) -> Option<ContextId> {
    let tables = rule.tables();
    let mut sites = vec![(unit, place.node)];
    let mut context = context_of(tables, place.instance);
    while let Context::Site(unit, node, earlier) = context
        && sites.len() < depth.into()
    {
        sites.push((unit, node));
        context = tables.contexts[earlier.index()];
    }
    let onto = |earlier, (unit, node)| rule.to.context(Context::Site(unit, node, earlier));
    sites.into_iter().rev().try_fold(base, onto)
}

/// The context of an instance, or for a mockup, that of the application method which called it.
fn context_of(tables: &Tables, mut instance: InstanceId) -> Context {
    while let Context::Within(call) = tables.context(instance) {
        instance = call.instance;
    }
    tables.context(instance)
}
