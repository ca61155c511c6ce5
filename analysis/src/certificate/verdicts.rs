//! Checks that the verdicts of the roots and of the guidelines follow from the typings and effects.

use rustc_hash::{FxHashMap, FxHashSet};

use super::format::Document;
use super::runs::{Runs, counts};
use super::typing::Checked;
use super::{Result, Verified, require, unit_name};
use crate::db::Database;
use crate::effects::is_rejected;
use crate::flow::Op;
use crate::infer::{KeyId, RootKind};
use crate::outcome::Verdict;

pub(super) fn check(
    db: &Database,
    document: &Document,
    starts: &[(usize, RootKind)],
    typings: &[Checked],
) -> Result<Verified> {
    let (program, methods) = (&db.world.program, &db.tables.methods);
    let count = program.guidelines.len();
    require!(
        document.verdicts.len() == count
            && document.traces.len() == count
            && document.roots.iter().flat_map(|root| &root.violates).all(|&guideline| guideline < count),
        "its verdicts do not fit the guidelines"
    );
    let mut is_exercised = vec![false; count];
    for node in methods.units.iter().flat_map(|unit| &unit.graph.nodes) {
        let Op::Event(site) = &node.op else { continue };
        let rules = site.rules.iter().filter(|&&rule| program.builtin(rule).has_events());
        rules.for_each(|rule| is_exercised[rule.guideline as usize] = true);
    }
    let guidelines: Vec<_> = is_exercised.into_iter().enumerate().collect();
    let checked = db.par_map(&guidelines, |db, &(index, is_exercised)| {
        check_guideline(db, document, starts, typings, index, is_exercised)
    });
    checked.into_iter().collect::<Result>()?;

    let entry_points = starts.iter().filter(|start| start.1 == RootKind::Entry).map(|&(root, _)| {
        let root = &document.roots[root];
        (unit_name(program, methods.unit_of(KeyId(root.typing)).unit), root.violates.clone())
    });
    Ok(Verified {
        verdicts: document.verdicts.clone(),
        entry_points: entry_points.collect(),
        assumptions: document.assumptions.len(),
        method_typings: document.typings.len(),
        field_typings: document.fields.len(),
    })
}

fn check_guideline(
    db: &Database,
    document: &Document,
    starts: &[(usize, RootKind)],
    typings: &[Checked],
    index: usize,
    is_exercised: bool,
) -> Result {
    let (program, verdict) = (&db.world.program, document.verdicts[index]);
    let (guideline, name) = (&program.guidelines[index], &program.guidelines[index].name);
    require!(
        is_exercised != (verdict == Verdict::NotExercised),
        "it is wrong about whether {name} is exercised"
    );
    let trace = document.traces[index].as_ref();
    require!(trace.is_some() || !is_exercised || !guideline.has_trace(), "the effects on {name} are missing");

    let calls = typings.iter().enumerate().flat_map(|(id, typing)| {
        let counted = move |call: &&(_, _, _)| counts(db, KeyId::new(id), call.0, call.2, index);
        typing.calls.iter().filter(counted).map(move |call| (id, call.2.index()))
    });
    let failing_typings = leading_to(rejected_checks(db, typings, index), calls);
    let runs = trace.map(|trace| Runs::new(db, index, trace, typings)).transpose()?;
    let failures = runs.as_ref().map(Runs::check).transpose()?.unwrap_or_default();
    let failing_effects = leading_to(failures.failing, failures.calls);

    let is_proof = matches!(verdict, Verdict::Holds | Verdict::NotExercised);
    let mut can_fail = !failing_typings.is_empty() || !failing_effects.is_empty();
    for &(root, kind) in starts {
        let (key, is_admitted) =
            (KeyId(document.roots[root].typing), document.roots[root].violates.contains(&index));
        let start = runs.as_ref().map(|runs| runs.start(key, kind)).transpose()?.flatten();
        let fails = failing_typings.contains(&key.index())
            || start.is_some_and(|(effect, ends_early)| ends_early || failing_effects.contains(&effect));
        can_fail |= fails;
        require!(
            if is_admitted { !is_proof } else { !fails },
            "it does not show that {name} holds for {}",
            unit_name(program, db.tables.methods.unit_of(key).unit)
        );
    }
    require!(can_fail || is_proof, "it says that {name} may be violated, but nothing breaks it");
    Ok(())
}

/// The typings that check a word which the guideline's automaton does not accept.
fn rejected_checks(db: &Database, typings: &[Checked], index: usize) -> Vec<usize> {
    let automaton = &db.world.program.guidelines[index].automaton;
    let is_failing = |&id: &usize| {
        let events = typings[id].events.iter().filter(|(_, event)| event.guideline == index);
        let mut checked = events.filter_map(|(_, event)| Some(db.world.types.tags.words(event.checks?)));
        checked.any(|words| is_rejected(automaton, words))
    };
    (0..typings.len()).filter(is_failing).collect()
}

/// The goals, and all that have a path of edges to one.
pub(super) fn leading_to(
    mut goals: Vec<usize>,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> FxHashSet<usize> {
    let mut sources = FxHashMap::<usize, Vec<usize>>::default();
    if !goals.is_empty() {
        edges.into_iter().for_each(|(from, to)| sources.entry(to).or_default().push(from));
    }
    let mut found = FxHashSet::default();
    while let Some(goal) = goals.pop() {
        found.insert(goal);
        goals.extend(sources.remove(&goal).into_iter().flatten());
    }
    found
}
