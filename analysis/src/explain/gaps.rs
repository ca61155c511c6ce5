//! The places at which a program does something that the analysis does not follow.

use rustc_hash::FxHashSet;

use crate::flow::{NodeId, Op, Remark, Site};
use crate::outcome::AssumptionKind;
use crate::program::Program;
use crate::regions::{InstanceId, Origin, Place, Regions};
use crate::unit::RootKind;

pub(super) fn gaps(program: &Program, regions: &Regions) -> Vec<(AssumptionKind, Site)> {
    let with = |kind, sites: Vec<Site>| sites.into_iter().map(move |site| (kind, site));
    with(AssumptionKind::HiddenCharacter, hidden_characters(regions))
        .chain(with(AssumptionKind::CallbackOrder, unordered_events(program, regions)))
        .chain(with(AssumptionKind::ChangedException, changed_exceptions(program, regions)))
        .chain(with(AssumptionKind::UnchangedSinceCheck, remarks(regions, Remark::Recalls).collect()))
        .collect()
}

fn site_of(regions: &Regions, place: Place) -> Option<Site> {
    regions.sites(regions.in_application(place)?).next()
}

fn remarks(regions: &Regions, wanted: Remark) -> impl Iterator<Item = Site> {
    regions.reached().flat_map(move |instance| {
        let own = regions.graph(instance).remarks.iter().filter(move |&&(remark, _)| remark == wanted);
        own.filter_map(move |&(_, site)| match site {
            Some(_) => regions.graph(instance).call_chain(site).next(),
            None => site_of(regions, Place { instance, node: NodeId::NULL }),
        })
    })
}

/// Where numbers are used as characters, if any number is hidden.
fn hidden_characters(regions: &Regions) -> Vec<Site> {
    let is_any_hidden = remarks(regions, Remark::HidesUnit).next().is_some();
    remarks(regions, Remark::MakesUnit).filter(|_| is_any_hidden).collect()
}

/// Where a trace gets events that are analysed at another time than they happen.
fn unordered_events(program: &Program, regions: &Regions) -> Vec<Site> {
    let emits = |place: Place| match regions.op(place) {
        Op::Event(site) => site.rules.iter().any(|&rule| !program.builtins.builtin(rule).emits.is_empty()),
        _ => false,
    };
    let events =
        |instance| regions.summary(instance).events.iter().map(move |&node| Place { instance, node });
    let (mut emitting, mut pending): (FxHashSet<InstanceId>, Vec<_>) = Default::default();
    pending.extend(regions.reached().filter(|&instance| events(instance).any(emits)));
    while let Some(instance) = pending.pop() {
        if emitting.insert(instance) {
            pending.extend(regions.callers(instance).iter().map(|&edge| regions.edge(edge).call.instance));
        }
    }
    let is_unasked = |instance| {
        regions.root(instance).is_some_and(|root| {
            let method = root.unit.method().filter(|_| root.kind == RootKind::Support);
            method.is_some_and(|it| program.uses.is_implicit(it))
        })
    };
    let mut places = Vec::new();
    for &instance in &emitting {
        let graph = regions.graph(instance);
        let all = is_unasked(instance).then_some(0..graph.steps.len() as u32);
        let steps = graph.deferred.iter().cloned().chain(all).flatten();
        places.extend(steps.filter_map(|step| Some(Place { instance, node: graph.steps[step as usize]? })));
    }
    places.retain(|&place| {
        emits(place) || regions.calls_at(place).any(|(_, it)| emitting.contains(&it.callee))
    });
    places.into_iter().filter_map(|place| site_of(regions, place)).collect()
}

/// Where a cause or another part that a library keeps is added to a caught exception.
fn changed_exceptions(program: &Program, regions: &Regions) -> Vec<Site> {
    let is_caught = |place| {
        let mut origins = regions.regions_at(place).map(|(_, region)| region.origin);
        origins.any(|origin| matches!(origin, Origin::Node(made) if matches!(regions.op(made), Op::Catch(_))))
    };
    let changes = |&place: &Place| {
        matches!(*regions.op(place), Op::Store(field) if !program.classes.is_application_field(field))
            && regions.operands(place).nth(1).is_some_and(is_caught)
    };
    let stores =
        |instance| regions.summary(instance).stores.iter().map(move |&node| Place { instance, node });
    regions.reached().flat_map(stores).filter(changes).filter_map(|place| site_of(regions, place)).collect()
}
