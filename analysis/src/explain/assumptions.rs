//! What the verdicts take on trust.

use std::collections::{BTreeMap, BTreeSet};

use jarward_ir::{MethodRef, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::gaps::gaps;
use super::locations::{method_location, method_name, site_location};
use crate::entry::undescribed_servers;
use crate::flow::{Dispatch, Op, Site};
use crate::outcome::{Assumption, AssumptionKind, Location};
use crate::program::Program;
use crate::regions::{Note, Place, Regions, Traits};

pub(crate) fn assumptions(program: &Program, regions: &Regions) -> Vec<Assumption> {
    let mut calls = FxHashMap::<_, FxHashSet<_>>::default();
    let noted = regions.reached().flat_map(|instance| regions.notes_in(instance));
    let noted = noted.filter_map(|&(place, note)| assumed(regions, place, note));
    let without_target =
        calls_without_target(regions).map(|(method, site)| (AssumptionKind::CallWithoutTarget, method, site));
    for (kind, method, site) in noted.chain(without_target) {
        calls.entry((kind, method)).or_default().insert((site.method, site.line));
    }
    let mut places = BTreeMap::<_, BTreeSet<_>>::new();
    calls.into_iter().for_each(|((kind, method), sites)| {
        let prefix = if kind == AssumptionKind::LimitReached { "callbacks of " } else { "" };
        places.entry((kind, format!("{prefix}{}", method_name(method)))).or_default().extend(sites);
    });
    for site in widened_variables(regions) {
        let subject = format!("classes of objects in {}", Type::Ref(program.classes.owner(site.method).name));
        places.entry((AssumptionKind::LimitReached, subject)).or_default().insert((site.method, site.line));
    }
    for (kind, site) in gaps(program, regions) {
        let subject = site_location(program, site).class;
        places.entry((kind, subject)).or_default().insert((site.method, site.line));
    }
    let assumption = |((kind, subject), sites): (_, BTreeSet<_>)| {
        let location =
            sites.first().map(|&(method, line)| site_location(program, Site { method, line, caller: None }));
        Assumption { kind, subject, count: sites.len(), location }
    };
    let servers = undescribed_servers(program).into_iter().map(|(subject, methods)| Assumption {
        kind: AssumptionKind::UndescribedServer,
        subject,
        count: methods.len(),
        location: methods.first().map(|&method| method_location(program, method)),
    });
    let follows_input = program.guidelines.iter().any(|guideline| guideline.input.is_some());
    let mut all: Vec<_> =
        places.into_iter().map(assumption).chain(servers.filter(|_| follows_input)).collect();
    all.extend(program.unread.chunk_by(|a, b| a.file == b.file).map(|parts| {
        let (file, line) = (parts[0].file.clone(), Some(parts[0].line).filter(|&line| line != 0));
        let (class, method, descriptor) = (file.replace('/', "."), String::new(), String::new());
        let location = Some(Location { class, method, descriptor, file: file.clone(), line });
        Assumption { kind: AssumptionKind::UnreadTemplate, subject: file, count: parts.len(), location }
    }));
    all.sort();
    all
}

/// What a mockup assumes is placed at the application's call of it.
fn assumed(regions: &Regions, place: Place, note: Note) -> Option<(AssumptionKind, MethodRef, Site)> {
    let (Note::Assumption(kind), Op::Call(call)) = (note, regions.op(place)) else { return None };
    let place = regions.in_application(place)?;
    let subject = match regions.op(place) {
        Op::Call(outer)
            if kind == AssumptionKind::UnresolvedReflection || call.method.class.starts_with("jarward/") =>
        {
            outer.shown
        }
        _ => call.method,
    };
    Some((kind, subject, regions.sites(place).next()?))
}

/// The virtual calls whose receiver is in no region, in every instance of their method.
fn calls_without_target(regions: &Regions) -> impl Iterator<Item = (MethodRef, Site)> {
    let mut has_target = FxHashMap::default();
    for instance in regions.reached() {
        for place in regions.summary(instance).calls.iter().map(|&node| Place { instance, node }) {
            if let (Op::Call(call), Some(site)) = (regions.op(place), regions.sites(place).next())
                && call.dispatch == Dispatch::Virtual
                && (call.shown == call.method && call.rules.is_none() && site.caller.is_none())
            {
                *has_target.entry((call.method, site)).or_default() |=
                    !regions.constants(regions.operand(place, 0)).is_empty();
            }
        }
    }
    has_target.into_iter().filter(|&(_, has_target): &(_, bool)| !has_target).map(|(call, _)| call)
}

fn widened_variables(regions: &Regions) -> impl Iterator<Item = Site> {
    let places = regions
        .reached()
        .flat_map(|instance| regions.graph(instance).node_ids().map(move |node| Place { instance, node }));
    places
        .filter(|&place| regions.traits(place).contains(Traits::WIDENED))
        .filter_map(|place| regions.sites(place).next())
}
