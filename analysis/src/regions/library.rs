//! The rule of a library method that has no mockup code.
//!
//! It returns an object of its declared type and calls the callbacks that it is handed. As far as its [`Rest`]
//! allows, it also puts text into its receiver and into buffers.

use jarward_ir::{Flags, Symbol, Type, sym};
use smallvec::SmallVec;

use super::callee::{Entry, enter, enter_method};
use super::demands::{Arguments, Binding, Demands, EdgeKind, Note, Receiver};
use super::heap;
use super::region::{Kind, Region, RegionId};
use super::rule::Rule;
use crate::budget::Bound;
use crate::flow::{CallSite, Dispatch};
use crate::outcome::AssumptionKind;
use crate::program::{FieldId, Program, Rest, is_tracked, object, string};
use crate::unit::Unit;

pub(super) fn call(
    rule: &mut Rule<'_, impl Demands>,
    call: &CallSite,
    rest: Rest,
    receiver: Option<RegionId>,
) {
    let (program, method) = (rule.program, call.method);
    let takes_values = method.descriptor.parameters().iter().any(|&ty| is_tracked(ty));
    if rule.to.note(rule.place, Note::Library(rest)) {
        if rest == Rest::Unmodelled && call.rules.is_none() && (takes_values || is_tracked(call.result())) {
            let is_native = program.classes.is_application(method.class)
                && program.resolver.find_declaration(method, |found| found.flags.contains(Flags::NATIVE))
                    == Some(true);
            let kind = if is_native { AssumptionKind::NativeCode } else { AssumptionKind::UnmodelledCall };
            rule.to.note(rule.place, Note::Assumption(kind));
        }
        if rule.graph.node(rule.place.node).is_used {
            rule.add_unknown_result(call.result());
        }
        for position in call.first_argument()..rule.operand_count() {
            pass(rule, call, position, &rule.regions_of(position));
        }
    }
    let Some(receiver) = receiver.filter(|_| rest.absorbs()) else { return };
    if is_fluent(call) {
        rule.to.add(rule.own(), receiver);
    }
    if takes_values {
        for field in absorbing_fields(program, call, rule.tables().regions.get(receiver)) {
            heap::store_text(rule, &[receiver], field);
        }
    }
}

/// Whether a method that absorbs is taken to return its receiver.
pub(crate) fn is_fluent(call: &CallSite) -> bool {
    call.first_argument() == 1 && call.result() == Type::Ref(call.method.class)
}

/// The slot of the property that a method gets or sets, if its name is that `verb` and a noun.
pub(crate) fn property(program: &Program, call: &CallSite, verb: &str) -> Option<FieldId> {
    let noun = call.method.name.strip_prefix(verb).filter(|noun| noun.starts_with(char::is_uppercase))?;
    Some(program.classes.slot(Symbol::new(&format!("<{}>", noun.strip_suffix('s').unwrap_or(noun)))))
}

/// The slot for what may be in any property.
pub(crate) fn any_property(program: &Program) -> FieldId {
    program.classes.slot(sym!("<>"))
}

/// Where a library object keeps the text that it takes in. Beside its slot for all text, one tells what is a
/// property's.
pub(crate) fn absorbing_fields(program: &Program, call: &CallSite, region: Region) -> SmallVec<[FieldId; 2]> {
    let class = if region.is_top() && region.class == object() { call.method.class } else { region.class };
    let is_text = |&field: &FieldId| {
        !program.classes.is_application_field(field)
            && program.classes.field(field).is_some_and(|(_, declared)| declared.ty == Type::Ref(string()))
    };
    match region.is_object() {
        true => program
            .resolver
            .instance_fields(class)
            .iter()
            .copied()
            .filter(is_text)
            .chain([
                FieldId::ELEMENT,
                property(program, call, "set").unwrap_or_else(|| any_property(program)),
            ])
            .collect(),
        false => SmallVec::new(),
    }
}

/// Whether a library may fill an argument of this type with text.
pub(crate) fn is_buffer(declared: Type) -> bool {
    declared.class().is_some_and(|class| matches!(&*class, "[B" | "[C"))
}

/// Hands objects to the library, if the call goes there.
pub(super) fn pass(
    rule: &mut Rule<'_, impl Demands>,
    call: &CallSite,
    position: usize,
    regions: &[RegionId],
) {
    let declared = call.method.descriptor.parameters()[position - call.first_argument()];
    let Some(parameter) =
        declared.class().filter(|&class| class != string() && rule.to.calls_library(rule.place))
    else {
        return;
    };
    if is_buffer(declared) {
        return heap::store_text(rule, regions, FieldId::ELEMENT);
    }
    let is_vague = parameter == object() || rule.program.hierarchy.ancestry(parameter).is_partial;
    let binding = Binding { receiver: Receiver::Operand(position as u16), arguments: Arguments::Unknown };
    let entry = |receiver| Entry { kind: EdgeKind::Callback, binding, receiver, is_built_outside: false };
    for &id in regions {
        let (program, region) = (rule.program, rule.tables().regions.get(id));
        let targets = match region.kind {
            Kind::Site if program.classes.code_class(region.class).is_some() => {
                program.resolver.callbacks(region.class, parameter)
            }
            Kind::Any | Kind::Merged | Kind::Widened => {
                program.resolver.callbacks_below(region.class, parameter)
            }
            _ => continue,
        };
        let is_shared = call.dispatch != Dispatch::CallBack
            && !Bound::Callbacks.allows(targets.len())
            && (region.is_any() || program.classes.is_application(region.class));
        if is_shared
            && is_vague
            && region.is_any()
            && !Bound::Callbacks.allows(program.hierarchy.below(region.class).len())
        {
            // Neither the class nor the type says which methods are meant, so it could be most of the program.
            rule.to.note(rule.place, Note::Assumption(AssumptionKind::LimitReached));
            continue;
        }
        if let Some(unit) = is_shared.then(|| rule.to.unit(&Unit::callbacks(program, parameter))).flatten() {
            enter(rule, call, unit, entry(Some(id)));
            continue;
        }
        targets.iter().for_each(|&target| enter_method(rule, call, target, entry(Some(id))));
    }
}
