//! Tests that given effects satisfy the rules. It visits each step once, and finds no state of its own.

use super::runs::{RunId, Runs};
use super::steps::{Steps, moves, returns};
use crate::flow::StepId;
use crate::tag::Tag;

/// The same runs, with their callers and the roots among them marked, or the first fault in them.
pub(crate) fn audit(steps: &Steps, mut runs: Runs) -> Result<Runs, String> {
    let (tags, start) = (steps.rules.tags, 1 << steps.start());
    let name = |instance| steps.rules.regions.unit(instance).unit.name(steps.rules.program);
    for root in steps.roots() {
        let run = runs.find(root).filter(|run| runs.all[run.index()].entered & start != 0);
        let run = run
            .ok_or_else(|| format!("the root {} has no effect from the start state", name(root.instance)))?;
        runs.all[run.index()].is_root = true;
    }
    for id in (0..runs.all.len()).map(RunId::new) {
        let run = &runs.all[id.index()];
        let (typing, graph) = (run.typing, steps.graph(run.typing));
        let fault = |what: &str| format!("the effect of {} {what}", name(typing.instance));
        if run.before.len() != graph.steps.len()
            || !tags.includes(run.before[StepId::ENTRY.index()], Tag::EMPTY)
        {
            return Err(fault("does not start at its entry"));
        }
        let (mut effect, mut calls) = (run.effect.clone(), Vec::new());
        for (step, &before) in (0..).map(StepId).zip(&run.before).filter(|(_, before)| !before.is_none()) {
            let own = steps.stride(&runs, typing, step);
            let is_included = |(next, relation): (StepId, Tag)| {
                tags.includes(run.before[next.index()], tags.concat(before, relation))
            };
            if !moves(graph, step, &own.effect).all(is_included) {
                return Err(fault(&format!("lacks a state after step {}", step.0)));
            }
            effect.absorb(tags, before, &own.effect, returns(graph, step));
            let here = tags.words(before).after(run.entered);
            for callee in own.entered {
                let states = if here == 0 {
                    0
                } else {
                    callee.after.map_or(start, |after| tags.words(after).after(here))
                };
                let found =
                    runs.find(callee.typing).filter(|found| states & !runs.all[found.index()].entered == 0);
                let found = found.ok_or_else(|| {
                    fault(&format!("lacks that of {} in some state", name(callee.typing.instance)))
                })?;
                calls.push((found, step, states, callee.after.is_none()));
            }
        }
        if effect != run.effect {
            return Err(fault("lacks a state in which it is left"));
        }
        for (callee, step, states, is_thread) in calls.into_iter().filter(|&(_, _, states, _)| states != 0) {
            runs.all[callee.index()].is_root |= is_thread;
            runs.all[callee.index()].callers.push((id, step, states));
        }
    }
    Ok(runs)
}
