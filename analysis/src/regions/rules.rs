//! The paper's typing rules, for regions alone. They demand inclusions and solve nothing.
//!
//! Each node has a rule that is applied once, and one for the regions that arrive at an operand. The second
//! may be given them in any number of parts.

use jarward_ir::{Symbol, Type};

use super::demands::Demands;
use super::region::{Kind, Region, RegionId};
use super::rule::Rule;
use super::summary::watches;
use super::tables::{RegionSet, Tables};
use super::{calls, heap, text};
use crate::flow::{Exception, Narrowing, Op};
use crate::program::Program;

/// What a node demands whatever its operands hold.
pub(super) fn start(rule: &mut Rule<'_, impl Demands>) {
    let (own, op) = (rule.own(), rule.op());
    match *op {
        Op::Null | Op::Narrow(Narrowing::IsNull) => rule.to.add(own, RegionId::NULL),
        Op::Int(_) | Op::Long(_) | Op::Number | Op::Test(_) => rule.to.add(own, RegionId::TEXT),
        Op::Param(position) => take_argument(rule, position.into()),
        Op::Literal(text) => rule.add_new(own, Region::literal(text)),
        Op::Phi => (0..rule.operand_count()).for_each(|position| rule.to.flow(rule.operand(position), own)),
        Op::Narrow(Narrowing::Identical) => {}
        Op::Cast(_) | Op::Narrow(_) | Op::Confirm(_) => rule.to.flow(rule.operand(0), own),
        Op::New(class) => rule.add_new(own, rule.own_region(Kind::Site, class)),
        Op::Catch(class) => rule.add_new(own, rule.own_region(Kind::Opaque, class)),
        Op::Unknown(class) => rule.add_unknown(own, Type::Ref(class), rule.own_region(Kind::Opaque, class)),
        Op::Load(field) if rule.operand_count() == 0 => heap::load_static(rule, field, own),
        Op::Store(field) if rule.operand_count() == 1 => heap::store_static(rule, field, rule.operand(0)),
        Op::Return if rule.operand_count() == 1 => {
            rule.to.flow(rule.operand(0), rule.tables().result(rule.place.instance));
        }
        Op::Concat | Op::Text(_) | Op::Retag(_) => text::start(rule),
        Op::Call(ref call) => calls::start(rule, call),
        _ => {}
    }
}

/// What a node demands for regions of its operand at `position`.
pub(super) fn update(rule: &mut Rule<'_, impl Demands>, position: usize, regions: &[RegionId]) {
    let own = rule.own();
    match *rule.op() {
        Op::Load(field) => heap::load(rule, 0, regions, field, own),
        Op::Store(field) => heap::store(rule, regions, field, rule.operand(0)),
        Op::Get => heap::get(rule, position, regions),
        Op::Put => heap::put(rule, position, regions),
        Op::Narrow(_) => intersect(rule),
        Op::Throw(_) => throw(rule, regions),
        Op::Call(ref call) => calls::update(rule, call, position, regions),
        _ => text::update(rule, position, regions),
    }
}

/// Both rules of a node, for all that its operands hold.
pub(super) fn apply_all(rule: &mut Rule<'_, impl Demands>) {
    start(rule);
    for position in 0..rule.operand_count() {
        if watches(rule.op(), position as u32) && !rule.tables().set(rule.operand(position)).is_empty() {
            update(rule, position, &rule.regions_of(position));
        }
    }
}

/// The arguments of a call from outside are unknown values of their types.
fn take_argument(rule: &mut Rule<'_, impl Demands>, position: usize) {
    let Some(root) = rule.tables().root(rule.place.instance) else { return };
    let Some(method) = root.unit.method() else { return };
    let is_receiver = position == 0 && !rule.program.classes.method(method).is_static();
    let declared = match root.receiver.filter(|_| is_receiver) {
        Some(class) => Some(Type::Ref(class)),
        None => rule.program.classes.parameter_types(method).nth(position),
    };
    match declared
        .and_then(Type::class)
        .filter(|_| is_receiver)
        .and_then(|class| rule.tables().regions.any(class))
    {
        // The receiver was built by one of its constructors, and from no text.
        Some(any) => rule.to.add(rule.own(), any),
        None => declared.into_iter().for_each(|declared| rule.add_unknown_result(declared)),
    }
}

/// TA-If: the part of the first operand that can be the same object as the second. Only allocation sites are
/// disjoint, so only they are intersected.
fn intersect(rule: &mut Rule<'_, impl Demands>) {
    let tables = rule.tables();
    let is_site = |id: RegionId| is_one_site(tables, id);
    let others = tables.set(rule.operand(1));
    let is_open = others.iter().any(|&id| tables.regions.get(id).is_object() && !is_site(id));
    let kept = tables.set(rule.operand(0)).iter().copied();
    let kept: RegionSet = kept.filter(|&id| is_open || !is_site(id) || others.contains(&id)).collect();
    kept.into_iter().for_each(|id| rule.to.add(rule.own(), id));
}

fn is_one_site(tables: &Tables, id: RegionId) -> bool {
    let region = tables.regions.get(id);
    region.kind == Kind::Site && !region.is_union()
}

/// To a handler, an exception is an unknown one of the class that it catches. Only a class that has its own
/// code for what the handler may call is followed there.
fn throw(rule: &mut Rule<'_, impl Demands>, regions: &[RegionId]) {
    for &id in regions {
        let region = rule.tables().regions.get(id);
        for class in overriding_classes(rule.program, region) {
            let Some(any) = rule.tables().regions.any(class) else { continue };
            for exit in rule.exits(Exception::AtOrBelow(class)) {
                rule.to.add(exit, any);
            }
        }
    }
}

fn overriding_classes(program: &Program, region: Region) -> Vec<Symbol> {
    let mut classes = match region.kind {
        Kind::Site => vec![region.class],
        Kind::Any | Kind::Merged | Kind::Widened => {
            program.hierarchy.below(region.class).iter().map(|&id| program.classes.class(id).name).collect()
        }
        _ => Vec::new(),
    };
    classes.retain(|&class| program.resolver.overrides_library(class));
    classes
}
