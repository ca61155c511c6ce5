//! Turns the breaches of an automaton for each object, and endless runs, into findings.

use std::collections::{BTreeMap, BTreeSet};

use super::failure::failure;
use super::locations::{method_location, method_name, simple_name, site_location};
use super::steps::MAX_EVENTS;
use crate::objects::{Breach, Fault, Lives, Moment, Occasion};
use crate::outcome::{
    Assumption, AssumptionKind, Ending, Failure, Finding, Location, Proof, Sinks, Step, Stretch,
};
use crate::typing::Rules;
use crate::unit::RootKind;

fn sink(rules: Rules, occasion: &Occasion) -> (Location, Option<String>) {
    (site_location(rules.program, occasion.site), Some(method_name(occasion.method)))
}

/// For each call that fails, its first breach that rests on no bound, or else its first.
fn by_sink<'a>(lives: &'a Lives) -> BTreeMap<(Location, Option<String>), &'a Breach> {
    let (rules, mut chosen) = (lives.atlas.rules, BTreeMap::new());
    let mut seen = BTreeSet::new();
    for is_widened in [false, true] {
        let breaches = lives.breaches.iter().filter(|it| lives.is_widened(it) == is_widened);
        for breach in breaches.filter(|it| it.occasion().is_none_or(|id| seen.insert(id))) {
            let name = breach.occasion().map(|id| method_name(lives.atlas.occasions[id].method));
            chosen.entry((site_location(rules.program, breach.site), name)).or_insert(breach);
        }
    }
    chosen
}

/// Adds to the findings of the other stages, and counts their sinks anew.
pub(crate) fn add_lives(lives: &Lives, findings: &mut Vec<Finding>, sinks: &mut Sinks) {
    let with_events = lives.atlas.occasions.iter().filter(|it| it.has_events());
    let all: BTreeSet<_> = with_events.map(|it| sink(lives.atlas.rules, it)).collect();
    let mut found: BTreeSet<_> = findings.iter().map(|it| (it.location.clone(), it.sink.clone())).collect();
    for (place, breach) in by_sink(lives).into_iter().filter(|(place, _)| found.insert(place.clone())) {
        let is_counted = all.contains(&place);
        let finding = finding(lives, place, breach);
        sinks.proved -= usize::from(is_counted).min(sinks.proved);
        *(if finding.is_unproven { &mut sinks.unproven } else { &mut sinks.violated }) += 1;
        findings.push(finding);
    }
}

fn finding(lives: &Lives, (location, sink): (Location, Option<String>), breach: &Breach) -> Finding {
    let (rules @ Rules { program, regions, tags, .. }, witness) = (lives.atlas.rules, lives.witness(breach));
    let name = |state| &tags.automaton().states[usize::from(state)];
    let here = |message| Step { location: location.clone(), message };
    let told = |verb: &'static str| {
        move |&(occasion, state): &Moment| Step {
            location: site_location(program, occasion.site),
            message: format!(
                "{verb} {}, which leads to state `{}`",
                method_name(occasion.method),
                name(state)
            ),
        }
    };
    let mut trace: Vec<_> = witness.events.iter().map(told("calls")).collect();
    trace.drain(trace.len().min(1)..trace.len().saturating_sub(MAX_EVENTS).max(trace.len().min(1)));
    trace.extend(witness.cycle.iter().map(told("again and again, calls")));
    let (words, ending) = match breach.fault {
        Fault::Refuses(words) => (Some(words), None),
        Fault::Dropped(_) => (None, Some(Ending::Dropped)),
        Fault::Endless => (None, Some(Ending::Never)),
    };
    let state = name(witness.state);
    let last = lives.last_site(breach).map_or_else(|| location.clone(), |site| site_location(program, site));
    trace.extend(match ending {
        None => vec![here(format!("calls {}", sink.as_deref().unwrap_or_default()))],
        Some(Ending::Dropped) => {
            let how =
                if lives.is_unwinding(breach) { "an exception from here leaves it" } else { "it is left" };
            vec![
                Step { location: last, message: format!("{how} in state `{state}`") },
                here("so this call is not followed up".into()),
            ]
        }
        Some(Ending::Never) => {
            vec![
                Step { location: last, message: "the run can come back here for ever".into() },
                here("so no recurring state need follow".into()),
            ]
        }
    });
    let root =
        witness.occasion.and_then(|it| regions.root_of(it.instance)).filter(|_| witness.entry.is_none());
    let entry = witness.entry.or_else(|| regions.unit(root?).unit.application_method(program));
    let short = |step: &Step| {
        let names =
            witness.events.iter().chain(&witness.cycle).map(|(occasion, _)| method_name(occasion.method));
        let shorten = |message: String, name: String| message.replace(&name, &simple_name(&name));
        let message = names.chain(sink.clone()).fold(step.message.clone(), shorten);
        Stretch { step: Step { location: step.location.clone(), message }, count: 1 }
    };
    let outline = trace.iter().map(short).collect();
    Finding {
        guideline: rules.tags.index,
        entry: entry.map_or_else(|| location.clone(), |method| method_location(program, method)),
        entry_is_unreached: root
            .and_then(|it| regions.root(it))
            .is_some_and(|it| it.kind == RootKind::Unreached),
        is_unproven: witness.doubt.is_some(),
        widened: witness.doubt.map(|doubt| here(doubt.into())),
        failure: Failure { ending, ..failure(tags, 1 << witness.state, words, None) },
        outlines: vec![outline],
        traces: vec![trace],
        location,
        sink,
        sources: Vec::new(),
        further_sources: Vec::new(),
        chokes: Vec::new(),
        has_all_paths: false,
    }
}

/// Takes out the proofs of calls that fail after all, and gives the others their reason.
pub(crate) fn correct_proofs(lives: &Lives, proofs: &mut Vec<Proof>) {
    let (rules, failing) = (lives.atlas.rules, by_sink(lives));
    proofs.retain(|proof| !failing.contains_key(&(proof.location.clone(), Some(proof.sink.clone()))));
    let trusted: BTreeSet<_> = lives.trusted().map(|it| sink(rules, it)).collect();
    for proof in proofs.iter_mut().filter(|_| rules.tags.guideline().follows_objects()) {
        let message = match trusted.contains(&(proof.location.clone(), Some(proof.sink.clone()))) {
            true => {
                "its object is finished here, or passes to a field or a library that is trusted to finish it"
            }
            false => {
                "each object gets here in a state that allows the call, and is not left unfinished by it"
            }
        };
        proof.reasons = vec![Step { location: proof.location.clone(), message: message.into() }];
    }
}

pub(crate) fn assumptions_of(lives: &Lives) -> Vec<Assumption> {
    let rules = lives.atlas.rules;
    let trusted = lives.trusted().map(|it| (AssumptionKind::PassedObligation, it.site));
    let ending = lives.ending_loops.iter().map(|&site| (AssumptionKind::EndingLoop, site));
    let shared = lives.shared().map(|it| (AssumptionKind::OneRunAtATime, it.site));
    let mut places = BTreeMap::<_, BTreeSet<_>>::new();
    for (kind, site) in trusted.chain(ending).chain(shared) {
        let location = site_location(rules.program, site);
        places.entry((kind, location.class.clone())).or_default().insert(location);
    }
    let assumption = |((kind, class), mut places): ((_, String), BTreeSet<_>)| {
        let subject = format!("{} in {class}", rules.tags.guideline().name);
        Assumption { kind, subject, count: places.len(), location: places.pop_first() }
    };
    places.into_iter().map(assumption).collect()
}
