//! Effects: with the call graph fixed, where a `checks` word or a run's trace is rejected.
//!
//! Effects never influence types, so they are computed once the tables are complete.

mod reach;
mod traces;
mod witness;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::reach::{Reach, replaced_for};
pub(crate) use self::traces::{TaskId, Traces};
use crate::db::Database;
use crate::flow::{NodeId, Op};
use crate::guideline::{Automaton, BitSet, State};
use crate::infer::{Evaluation, KeyId, Verdicts};
use crate::tag::{Words, WordsId};

pub(crate) type Place = (KeyId, NodeId);

/// One way in which a guideline can be broken.
#[derive(Clone, Debug)]
pub(crate) struct Violation {
    pub(crate) guideline: usize,
    /// The innermost node in the application, then the calls through mockups that end at the failing node.
    pub(crate) path: SmallVec<[Place; 2]>,
    /// The state before the failing node.
    pub(crate) state: State,
    /// All states in which that node can be met.
    pub(crate) states: BitSet,
    /// What that node checks or emits; `None` where a run ends.
    pub(crate) words: Option<WordsId>,
    /// For a trace: the task and state at the first node of the path.
    pub(crate) run: Option<(TaskId, State)>,
}

/// What the event nodes of all keys check and emit.
pub(crate) type Events = FxHashMap<Place, SmallVec<[Verdicts; 2]>>;

pub(crate) struct Effects {
    pub(crate) reach: Arc<Reach>,
    /// For each guideline that has a trace, its effects.
    pub(crate) traces: Vec<Option<Traces>>,
    pub(crate) violations: Vec<Violation>,
    pub(crate) is_exercised: Vec<bool>,
}

/// The states among `states` from which one of the words is rejected on the way.
pub(crate) fn failing_states(automaton: &Automaton, words: &Words, states: BitSet) -> BitSet {
    let is_doomed = |&state: &usize| words.after(1 << state) & automaton.doomed != 0;
    crate::intern::bits(states).filter(is_doomed).fold(states & words.fails, |all, state| all | 1 << state)
}

/// Whether one of the words is rejected if it is run by itself.
pub(crate) fn is_rejected(automaton: &Automaton, words: &Words) -> bool {
    let start = 1 << automaton.start;
    failing_states(automaton, words, start) != 0 || words.after(start) & !automaton.accepting != 0
}

pub(crate) fn infer(db: &Database, reach: Arc<Reach>) -> Effects {
    let (program, methods, tags) = (&db.world.program, &db.tables.methods, &db.world.types.tags);
    let with_events: Vec<_> =
        reach.order.iter().copied().filter(|&key| methods.unit_of(key).graph.has_events).collect();
    let per_key = db.par_map(&with_events, |db, &key| {
        let (graph, mut evaluation) = (&db.tables.methods.unit_of(key).graph, Evaluation::of_solved(db, key));
        let nodes = graph.node_ids().filter(|&node| matches!(graph.node(node).op, Op::Event(_)));
        nodes.map(|node| ((key, node), evaluation.verdicts(node))).collect::<Vec<_>>()
    });

    let mut is_exercised = vec![false; program.guidelines.len()];
    let mut violations = Vec::new();
    for &(place, ref verdicts) in per_key.iter().flatten() {
        if let Op::Event(site) = &methods.unit_of(place.0).graph.node(place.1).op {
            site.rules
                .iter()
                .filter(|&&rule| program.builtin(rule).has_events())
                .for_each(|rule| is_exercised[rule.guideline as usize] = true);
        }
        for &Verdicts { guideline, checks, .. } in
            verdicts.iter().filter(|verdict| reach.counts_for(place.0, verdict.guideline))
        {
            let automaton = &program.guidelines[guideline].automaton;
            if checks.is_some_and(|words| is_rejected(automaton, tags.words(words))) {
                let (state, states) = (automaton.start, 1 << automaton.start);
                let violation = |path| Violation { guideline, path, state, states, words: checks, run: None };
                violations
                    .extend(reach.paths_from_application(db, place, guideline).into_iter().map(violation));
            }
        }
    }

    let events: Events = per_key.into_iter().flatten().collect();
    let indices: Vec<_> = (0..program.guidelines.len()).collect();
    let run = |db: &Database, &index: &usize| {
        (program.guidelines[index].has_trace() && is_exercised[index])
            .then(|| Traces::new(db, &events, &reach, index))
    };
    let traces = db.par_map(&indices, run);
    violations.extend(traces.iter().flatten().flat_map(|traces| traces.violations(db)));
    Effects { reach, traces, violations, is_exercised }
}
