//! Runs the stages in order. Each takes only the finished results of those before it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use jarward_ir::Body;
use rayon::prelude::*;

use crate::db::{Database, Db};
use crate::decide::Decider;
use crate::effects::{self, Steps};
use crate::entry;
use crate::explain::{self, GuidelineTables};
use crate::objects::{Atlas, Lives};
use crate::options::{AnalysisError, Inputs, Level, Options};
use crate::outcome::{Assumption, Finding, Location, Outcome, Progress, Proof, Sinks, Verdict};
use crate::program::Program;
use crate::regions::{self, Regions};
use crate::tag::Tags;
use crate::typing::{self, Outline, Rough, Rules, Slice};
use crate::unit::{RootKind, Unit};
use crate::values::{ValueFlow, value_flow};

/// A finished analysis.
pub struct Analysis {
    db: Database,
    regions: Regions,
    values: ValueFlow,
    outline: Arc<Outline>,
    outcome: Outcome,
}

/// The results that all guidelines share.
#[derive(Clone, Copy)]
pub(crate) struct Shared<'a> {
    pub(crate) program: &'a Program,
    pub(crate) regions: &'a Regions,
    pub(crate) values: &'a ValueFlow,
    pub(crate) outline: &'a Arc<Outline>,
    pub(crate) harnesses: &'a [Arc<Body>],
}

/// Announces the passes and times them.
struct Passes<'a> {
    progress: &'a dyn Progress,
    times: Vec<(&'static str, Duration)>,
}

impl Passes<'_> {
    fn run<R>(&mut self, name: &'static str, total: Option<usize>, pass: impl FnOnce() -> R) -> R {
        self.progress.start(name, total.map(|total| total as u64));
        let start = Instant::now();
        let result = pass();
        self.times.push((name, start.elapsed()));
        result
    }
}

/// Runs on the current rayon pool.
pub fn analyse(inputs: Inputs, progress: &dyn Progress) -> Result<Analysis, AnalysisError> {
    analyse_after(None, inputs, progress)
}

fn analyse_after(
    earlier: Option<Database>,
    inputs: Inputs,
    progress: &dyn Progress,
) -> Result<Analysis, AnalysisError> {
    let Inputs { classes, mockups, guidelines, frameworks, options } = inputs;
    let mut passes = Passes { progress, times: Vec::new() };
    let program = passes.run("index", None, || entry::deploy(classes, mockups, guidelines, frameworks));
    let (roots, harnesses) = passes.run("find entry points", None, || entry::find(&program, &options))?;
    let db = match earlier {
        Some(earlier) => earlier.take_over(program, harnesses),
        None => Database::new(program, harnesses, salsa::Storage::default()),
    };
    let (program, is_open) = (db.program(), options.entries.is_empty());
    let methods = program
        .classes
        .application_methods()
        .filter(|&it| is_open && program.classes.method(it).body.is_some());
    let methods: Vec<_> = methods.collect();
    // The regions are found on one thread. Without named entry points they will need the facts of every method, so
    // the other threads work ahead.
    let regions = passes.run("flow facts and regions", is_open.then_some(methods.len()), || {
        let (own, others) = (db.clone(), db.clone());
        let solve = move || regions::solve(&own, &roots, is_open, options.context, progress);
        let work_ahead = move || {
            others.par_map(&methods, |db, &it| _ = regions::summarise(db, db.routine(&Unit::Method(it))))
        };
        rayon::join(solve, work_ahead).0
    });
    let (values, outline) = passes.run("value flow", None, || {
        let values = value_flow(program, &regions, &[], progress);
        let outline = Arc::new(Outline::new(program, &regions, &values));
        (values, outline)
    });
    let shared =
        Shared { program, regions: &regions, values: &values, outline: &outline, harnesses: db.harnesses() };
    let checked = passes.run("infer tags and decide", Some(program.guidelines.len()), || {
        let check = |guideline| {
            let checked = shared.check(guideline, &options);
            progress.advance(1);
            checked
        };
        // Large automata take longest. They go first, so that no thread is left alone with one at the end.
        let mut order: Vec<_> = (0..program.guidelines.len()).collect();
        order.sort_by_key(|&guideline| Reverse(program.guidelines[guideline].automaton.states.len()));
        let checked: BTreeMap<_, _> = order.into_iter().par_bridge().map(|it| (it, check(it))).collect();
        checked.into_values().collect()
    });
    let mut outcome = passes.run("explain", None, || shared.outcome(checked));
    outcome.statistics.passes = passes.times;
    outcome.statistics.counts.push(("queries run", db.query_count()));
    Ok(Analysis { db, regions, values, outline, outcome })
}

/// What is kept of a guideline once it is decided.
struct Checked {
    verdict: Verdict,
    sinks: Sinks,
    findings: Vec<Finding>,
    assumptions: Vec<Assumption>,
    /// The sizes of its tables, in the order of [`SIZES`].
    sizes: [usize; 5],
}

const SIZES: [&str; 5] =
    ["vertices in slices", "method typings", "effects", "facts of the search", "facts of objects"];

impl<'a> Shared<'a> {
    pub(crate) fn rules(self, tags: &'a Tags) -> Rules<'a> {
        Rules { program: self.program, regions: self.regions, values: self.values, tags }
    }

    /// The tags and the effects of one guideline.
    pub(crate) fn tables(self, guideline: usize) -> GuidelineTables {
        let tags = Tags::new(self.program.guidelines.clone(), guideline);
        let rules = self.rules(&tags);
        let table = typing::solve(rules, Slice::new(rules, Rough::solve(rules, self.outline)));
        let runs = effects::solve(&Steps::new(rules, &table));
        GuidelineTables { tags, table, runs }
    }

    /// Looks at the lives of the objects, if the guideline has `on` or `recurring`.
    pub(crate) fn with_lives<R>(
        self,
        rules: Rules,
        table: &typing::Table,
        look: impl FnOnce(&Lives) -> R,
    ) -> Option<R> {
        let has_lives = rules.tags.guideline().has_lives() && !table.slice.events.is_empty();
        has_lives.then(|| look(&Lives::solve(&Atlas::new(rules, table), self.harnesses)))
    }

    fn check(self, guideline: usize, options: &Options) -> Checked {
        let GuidelineTables { tags, table, runs } = self.tables(guideline);
        let steps = Steps::new(self.rules(&tags), &table);
        let mut decider = Decider::new(steps.rules, &table, options.limits.unwrap_or(Level::Middle).facts());
        let violations = effects::violations(&steps, &runs);
        let (mut findings, mut sinks) =
            explain::findings(&steps, &runs, &violations, &mut decider, options.lists_all_sources);
        let (assumptions, facts) = self
            .with_lives(steps.rules, &table, |lives| {
                explain::add_lives(lives, &mut findings, &mut sinks);
                (explain::assumptions_of(lives), lives.len())
            })
            .unwrap_or_default();
        let verdict = match sinks {
            Sinks { violated: 1.., .. } => Verdict::Violated,
            Sinks { unproven: 1.., .. } => Verdict::Unproven,
            _ if table.slice.events.is_empty() => Verdict::NotExercised,
            _ => Verdict::Holds,
        };
        let sizes = [table.slice.len(), table.keys.len(), runs.all.len(), decider.fact_count, facts];
        Checked { verdict, sinks, findings, assumptions, sizes }
    }

    fn outcome(self, checked: Vec<Checked>) -> Outcome {
        let Self { program, regions, values, .. } = self;
        let (mut assumptions, mut statistics) = rayon::join(
            || explain::assumptions(program, regions),
            || explain::statistics(program, regions, values),
        );
        assumptions.extend(checked.iter().flat_map(|it| it.assumptions.iter().cloned()));
        assumptions.sort();
        let sizes = SIZES.into_iter().enumerate();
        statistics.counts.extend(sizes.map(|(at, name)| (name, checked.iter().map(|it| it.sizes[at]).sum())));
        let roots = |kind| regions.roots().iter().filter(|(root, _)| root.kind == kind).count();
        let mut outcome = Outcome {
            verdicts: checked.iter().map(|it| it.verdict).collect(),
            sinks: checked.iter().map(|it| it.sinks).collect(),
            lack_sources: explain::lack_sources(program, regions),
            findings: checked.into_iter().flat_map(|it| it.findings).collect(),
            assumptions,
            warnings: [explain::warnings, entry::warnings].map(|find| find(program)).concat(),
            entry_points: roots(RootKind::Entry),
            unreached_roots: roots(RootKind::Unreached),
            statistics,
        };
        explain::drop_repeated(program, &mut outcome.findings);
        let order = |it: &Finding| (it.location.file.clone(), it.location.line, it.guideline);
        outcome.findings.sort_by_cached_key(order);
        outcome
    }
}

impl Analysis {
    /// Gives what [`analyse`] does. Flow facts are reused if only bodies have changed, and the guidelines and the
    /// frameworks are the very same.
    pub fn again(self, inputs: Inputs, progress: &dyn Progress) -> Result<Self, AnalysisError> {
        let Self { db, regions, values, outline, outcome } = self;
        drop((regions, values, outline, outcome));
        analyse_after(Some(db), inputs, progress)
    }

    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    pub(crate) fn shared(&self) -> Shared<'_> {
        Shared {
            program: self.db.program(),
            regions: &self.regions,
            values: &self.values,
            outline: &self.outline,
            harnesses: self.db.harnesses(),
        }
    }

    /// The calls at some places that keep to a guideline, each with its reasons.
    pub fn proofs(&self, is_wanted: impl Fn(&Location) -> bool) -> Vec<Proof> {
        let Shared { program, regions, .. } = self.shared();
        let values = value_flow(program, regions, &explain::events_at(program, regions, is_wanted), &());
        let outline = &Arc::new(Outline::new(program, regions, &values));
        let shared = Shared { values: &values, outline, ..self.shared() };
        let is_concerned = |&guideline: &usize| {
            let tags = Tags::new(program.guidelines.clone(), guideline);
            let operations = values.wanted.iter().filter_map(|&event| values.operation(regions, event));
            operations.into_iter().any(|(_, op)| shared.rules(&tags).concerns(op))
        };
        let of_guideline = |guideline| {
            let tables = shared.tables(guideline);
            let steps = Steps::new(shared.rules(&tables.tags), &tables.table);
            let mut proofs =
                explain::proofs(steps.rules, &tables, &effects::violations(&steps, &tables.runs));
            shared
                .with_lives(steps.rules, &tables.table, |lives| explain::correct_proofs(lives, &mut proofs));
            proofs
        };
        (0..program.guidelines.len())
            .into_par_iter()
            .filter(is_concerned)
            .flat_map_iter(of_guideline)
            .collect()
    }

    /// The inferred field and method typings, as text.
    pub fn types(&self) -> String {
        let Shared { program, regions, .. } = self.shared();
        explain::typings(program, regions, |points| {
            let values = value_flow(program, regions, points, &());
            let outline = &Arc::new(Outline::new(program, regions, &values));
            let shared = Shared { values: &values, outline, ..self.shared() };
            let tables = (0..program.guidelines.len())
                .into_par_iter()
                .map(|guideline| shared.tables(guideline))
                .collect();
            (values, tables)
        })
    }
}
