//! Guidelines, flow facts, type and effect inference, and findings as data. Does no I/O.
//!
//! The type system is that of Erbatur, Hofmann and Zălinescu, "Enforcing Programming Guidelines with
//! Region Types and Effects" (APLAS 2017). Comments name its rules, such as TA-Invoke.

pub mod certificate;
mod db;
mod effects;
mod entry;
mod explain;
mod flow;
pub mod guideline;
mod infer;
mod intern;
mod options;
pub mod outcome;
mod program;
mod tag;
mod trace;

use std::sync::Arc;
use std::time::{Duration, Instant};

use self::db::Database;
use self::effects::{Effects, Reach};
use self::infer::{Limits, RootKind, Solver};
pub use self::options::{AnalysisError, ContextPolicy, Inputs, Level, Options};
use self::outcome::{Outcome, Progress, Verdict};

/// A finished analysis.
pub struct Analysis {
    db: Database,
    effects: Effects,
    outcome: Outcome,
}

/// Announces the passes and times them.
struct Passes<'a> {
    progress: &'a dyn Progress,
    times: Vec<(&'static str, Duration)>,
}

impl Passes<'_> {
    fn run<R>(&mut self, name: &'static str, pass: impl FnOnce() -> R) -> R {
        self.progress.start(name, None);
        let start = Instant::now();
        let result = pass();
        self.times.push((name, start.elapsed()));
        result
    }
}

/// Runs on the current rayon pool.
pub fn analyse(inputs: Inputs, progress: &dyn Progress) -> Result<Analysis, AnalysisError> {
    let Inputs { classes, mockups, guidelines, options } = inputs;
    let mut passes = Passes { progress, times: Vec::new() };
    let program = passes.run("index", || entry::deploy(classes, mockups, guidelines));
    let (roots, harnesses) = passes.run("find entry points", || entry::find(&program, &options))?;
    let solver = passes.run("infer types", || {
        let limits = Limits::new(&program, options.limits);
        let db = Database::new(program, harnesses, limits, salsa::Storage::default());
        Solver::new(db, options.context, progress).run(&roots, options.entries.is_empty())
    });
    let (effects, arrivals) = passes.run("infer effects", || {
        let (db, other) = (solver.db.clone(), solver.db.clone());
        let reach = Arc::new(Reach::new(&db));
        let shared = reach.clone();
        rayon::join(
            move || effects::infer(&db, reach),
            move || other.tables.limits.is_coarse().then(|| trace::follow_input(&other, &shared)),
        )
    });
    let mut outcome = passes.run("explain", || summarise(&solver, &effects, arrivals.as_ref()));
    outcome.statistics.passes = passes.times;
    Ok(Analysis { db: solver.db, effects, outcome })
}

fn summarise(solver: &Solver, effects: &Effects, arrivals: Option<&trace::Arrivals>) -> Outcome {
    let (db, methods) = (&solver.db, &solver.db.tables.methods);
    let findings = explain::findings(db, effects, arrivals);
    let verdict = |(index, &is_exercised): (usize, &bool)| {
        let own = findings.iter().filter(|finding| finding.guideline == index);
        match own.map(|finding| finding.is_unproven).min() {
            Some(false) => Verdict::Violated,
            Some(true) => Verdict::Unproven,
            None if is_exercised => Verdict::Holds,
            None => Verdict::NotExercised,
        }
    };
    let roots = |kind| methods.roots.iter().filter(|&&root| methods.key(root).root == Some(kind)).count();
    Outcome {
        verdicts: effects.is_exercised.iter().enumerate().map(verdict).collect(),
        findings,
        assumptions: explain::assumptions(solver, &effects.reach),
        warnings: [explain::warnings, entry::warnings].map(|find| find(&db.world.program)).concat(),
        entry_points: roots(RootKind::Entry),
        unreached_roots: roots(RootKind::Unreached),
        statistics: explain::statistics(solver),
    }
}

impl Analysis {
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The inferred field and method typings, as text.
    pub fn types(&self) -> String {
        explain::typings(&self.db, &self.effects)
    }
}
