//! The rules of calls.

use jarward_ir::MethodRef;

use super::callee::{Entry, enter, enter_method};
use super::demands::{Arguments, Binding, Demands, EdgeKind, Receiver};
use super::dispatch::Virtual;
use super::region::{Kind, RegionId};
use super::route::Route;
use super::rule::Rule;
use super::summary::summarise;
use super::tables::RegionSet;
use super::{library, reflection};
use crate::flow::{CallSite, Dispatch};
use crate::options::ContextPolicy;
use crate::program::{Rest, Target};
use crate::unit::Unit;

pub(super) fn start(rule: &mut Rule<'_, impl Demands>, call: &CallSite) {
    match call.dispatch {
        Dispatch::Reflect(reflection) => reflection::reflect(rule, call, reflection),
        _ => {
            if let Some(target) = known_target(rule, call)
                && !is_split(rule, call)
            {
                follow(rule, call, Route::Direct(target), entry(call, None));
            }
        }
    }
}

pub(super) fn update(
    rule: &mut Rule<'_, impl Demands>,
    call: &CallSite,
    position: usize,
    regions: &[RegionId],
) {
    if let Dispatch::Reflect(reflection) = call.dispatch {
        return reflection::reflect(rule, call, reflection);
    }
    // A carrier is news for all the objects that came before it.
    let has_carrier = regions.contains(&RegionId::CARRIER);
    let regions = if has_carrier { rule.regions_of(position) } else { RegionSet::from_slice(regions) };
    if position >= call.first_argument() {
        return library::pass(rule, call, position, &regions);
    }
    let exact = known_target(rule, call);
    if matches!(exact, Some(Target::Code(_))) && !is_split(rule, call) {
        return;
    }
    let site = Virtual {
        method: call.method,
        is_in_mockup: call.shown != call.method || rule.graph.node(rule.place.node).site().is_none(),
        may_share: call.dispatch != Dispatch::FanOut,
    };
    for id in regions {
        match exact {
            Some(target) => follow(rule, call, Route::Direct(target), entry(call, Some(id))),
            None if call.dispatch == Dispatch::Named => call_by_name(rule, call, id),
            None => {
                for (route, part) in site.routes(rule.program, &rule.tables().regions, id) {
                    let table = &rule.tables().regions;
                    let is_built_outside =
                        table.get(id).kind == Kind::Opaque && part != id && table.is_data(part);
                    follow(rule, call, route, Entry { is_built_outside, ..entry(call, Some(part)) });
                }
            }
        }
    }
}

/// The target of a call that does not dispatch.
fn known_target(rule: &Rule<'_, impl Demands>, call: &CallSite) -> Option<Target> {
    match call.dispatch {
        Dispatch::Static => Some(rule.program.resolver.resolve(call.method, true)),
        Dispatch::CallBack => Some(Target::Library(Rest::Pure)),
        Dispatch::Construct => Some(rule.program.resolver.resolve(call.method, false)),
        Dispatch::Exact(class) => {
            Some(rule.program.resolver.resolve(MethodRef { class, ..call.method }, false))
        }
        _ => None,
    }
}

/// Whether a call that does not dispatch still looks at each region of its receiver. Such a call is also
/// made with no receiver at all, so that code behind a reference that is never set is checked.
fn is_split(rule: &mut Rule<'_, impl Demands>, call: &CallSite) -> bool {
    let Some(Target::Code(target)) = known_target(rule, call).filter(|_| call.first_argument() == 1) else {
        return false;
    };
    let db = rule.to.db();
    let wants_regions = matches!(rule.tables().policy, ContextPolicy::Objects(1..))
        || rule.program.hierarchy.takes_text(target)
        || !rule.program.classes.is_mockup_method(target)
            && summarise(db, db.routine(&Unit::Method(target))).minds_receiver();
    wants_regions && !(rule.tables().set(rule.operand(0)).is_empty() && rule.to.gives_up_waiting(rule.place))
}

fn entry(call: &CallSite, receiver: Option<RegionId>) -> Entry {
    let first = call.first_argument() as u16;
    Entry {
        kind: if call.dispatch == Dispatch::Spawn { EdgeKind::Spawn } else { EdgeKind::Call },
        binding: Binding {
            receiver: if first == 0 { Receiver::None } else { Receiver::Operand(0) },
            arguments: Arguments::From(first),
        },
        receiver,
        is_built_outside: false,
    }
}

fn follow(rule: &mut Rule<'_, impl Demands>, call: &CallSite, route: Route, entry: Entry) {
    let unit = match route {
        Route::Direct(Target::Library(rest)) => return library::call(rule, call, rest, entry.receiver),
        Route::Direct(Target::Code(target)) => {
            return enter_method(rule, call, target, entry);
        }
        Route::Stub(class) => Unit::Stub(class, call.method),
        Route::Shared => Unit::Dispatch(call.method),
    };
    if let Some(unit) = rule.to.unit(&unit) {
        enter(rule, call, unit, entry);
    }
}

/// `Flow.call`.
fn call_by_name(rule: &mut Rule<'_, impl Demands>, call: &CallSite, id: RegionId) {
    let region = rule.tables().regions.get(id);
    if !region.is_object() {
        return;
    }
    reflection::note_search(rule, region);
    let arity = call.method.descriptor.parameters().len();
    let targets = reflection::methods_named(rule.program, region, |method| {
        method.name == call.method.name
            && method.descriptor.parameters().len() == arity
            && !method.is_static()
    });
    if targets.is_empty() {
        library::call(rule, call, Rest::Pure, Some(id));
    }
    targets.into_iter().for_each(|target| enter_method(rule, call, target, entry(call, Some(id))));
}
