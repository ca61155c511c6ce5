//! The rule of a library method that has no mockup code.
//!
//! It returns an object of its declared type and calls the callbacks that it is handed. As far as its [`Rest`]
//! allows, it also puts text into its receiver and into buffers.

use jarward_ir::{Flags, Symbol, Type, sym};
use smallvec::{SmallVec, smallvec};

use super::callee::{Entry, enter, enter_method};
use super::demands::{Arguments, Binding, Demands, EdgeKind, Note, Receiver};
use super::heap;
use super::region::{Kind, Region, RegionId};
use super::rule::Rule;
use crate::budget::{Bound, Cutoff};
use crate::flow::{CallSite, Dispatch};
use crate::guideline::Subject;
use crate::outcome::AssumptionKind;
use crate::program::{FieldId, Program, Rest, is_tracked, object, string};
use crate::unit::{Known, Unit};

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
            add_result(rule, call);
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

/// An object that a guideline follows from this call needs a region of its own, even if its type is the application's.
fn add_result(rule: &mut Rule<'_, impl Demands>, call: &CallSite) {
    let program = rule.program;
    let mut builtins =
        call.rules.iter().flat_map(|rules| rules.iter()).map(|&it| program.builtins.builtin(it));
    let own = call.result().class().filter(|&class| program.classes.is_application(class));
    let own = own.filter(|_| builtins.any(|builtin| builtin.on == Some(Subject::Result)));
    own.into_iter().for_each(|class| rule.add_new(rule.own(), rule.own_region(Kind::Opaque, class)));
    if own.is_none_or(|class| {
        program.hierarchy.below(class).iter().any(|&it| program.hierarchy.is_concrete(it))
    }) {
        rule.add_unknown_result(call.result());
    }
}

/// Whether a method that absorbs is taken to return its receiver.
pub(crate) fn is_fluent(call: &CallSite) -> bool {
    call.first_argument() == 1 && call.result() == Type::Ref(call.method.class)
}

/// The noun in the name of a method that starts with one of the verbs.
fn noun(call: &CallSite, verbs: &[&str]) -> Option<&'static str> {
    let noun = verbs.iter().find_map(|verb| call.method.name.as_str().strip_prefix(verb))?;
    noun.starts_with(char::is_uppercase).then(|| noun.strip_suffix('s').unwrap_or(noun))
}

/// The constant that names a property within its noun, as in `getNote("theme")`, where `values` arguments follow it.
fn key(call: &CallSite, values: usize) -> Option<String> {
    match call.constants.first() {
        Some(&(1, Known::Text(key))) if call.method.descriptor.parameters().len() > values => {
            Some(key.to_lowercase())
        }
        _ => None,
    }
}

/// A property has a slot for each constant key, one for all those together, and one for what has no such key.
fn property_slot(program: &Program, noun: &str, key: &str) -> FieldId {
    program.classes.slot(Symbol::new(&["<", noun, ":", key, ">"].concat()))
}

/// The slots that a method reads, if its name says that it gets a property.
pub(crate) fn gotten_property(program: &Program, call: &CallSite) -> Option<[FieldId; 3]> {
    let (noun, key) = (noun(call, &["get"])?, key(call, 0));
    let slot = |key| property_slot(program, noun, key);
    Some([slot(key.as_deref().unwrap_or("<all>")), slot("<none>"), any_property(program)])
}

fn set_property(program: &Program, call: &CallSite) -> SmallVec<[FieldId; 2]> {
    let Some(noun) = noun(call, &["set"]) else { return smallvec![any_property(program)] };
    let slot = |key| property_slot(program, noun, key);
    key(call, 1).map_or_else(
        || smallvec![slot("<none>")],
        |key| smallvec![property_slot(program, noun, &key), slot("<all>")],
    )
}

/// Whether the name of a method says that it takes something out of its receiver, or only looks at it.
pub(crate) fn seems_to_keep_nothing(call: &CallSite) -> bool {
    const VERBS: [&str; 9] =
        ["remove", "delete", "evict", "invalidate", "revoke", "check", "require", "verify", "validate"];
    VERBS.contains(&call.method.name.as_str()) || noun(call, &VERBS).is_some()
}

/// Whether the name of a method says that it finds something which its receiver has already. A file or an address
/// is likely to be made of the name that it is asked for.
pub(crate) fn seems_to_look_up(program: &Program, call: &CallSite) -> bool {
    const VERBS: [&str; 4] = ["find", "lookup", "select", "search"];
    let is_address = |class| class != string() && program.hierarchy.is_text_class(class);
    call.first_argument() == 1
        && (VERBS.iter().any(|verb| call.method.name.starts_with(verb)) || noun(call, &["get"]).is_some())
        && !call.result().class().is_some_and(is_address)
        && !is_fluent(call)
}

/// Whether the names of a method and its class say that it adds to the path or the query of an address.
pub(crate) fn seems_to_encode(call: &CallSite) -> bool {
    let [class, name] = [call.method.class, call.method.name].map(|name| name.to_lowercase());
    ["urlbuilder", "uribuilder"].iter().any(|end| class.ends_with(end))
        && ["path", "param", "query", "fragment", "segment"].iter().any(|part| name.contains(part))
}

/// The slot for what may be in any property.
fn any_property(program: &Program) -> FieldId {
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
            .chain([FieldId::ELEMENT])
            .chain(set_property(program, call))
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
            && let Err(assumed) = Cutoff::Callback.admit(program.hierarchy.below(region.class))
        {
            // Neither the class nor the type says which methods are meant, so it could be most of the program.
            rule.to.note(rule.place, Note::Assumption(assumed));
            continue;
        }
        if let Some(unit) = is_shared.then(|| rule.to.unit(&Unit::callbacks(program, parameter))).flatten() {
            enter(rule, call, unit, entry(Some(id)));
            continue;
        }
        targets.iter().for_each(|&target| enter_method(rule, call, target, entry(Some(id))));
    }
}
