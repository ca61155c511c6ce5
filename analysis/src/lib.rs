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

use std::time::{Duration, Instant};

use rayon::prelude::*;

use self::db::Database;
use self::effects::Effects;
use self::entry::Wave;
use self::infer::{RootKind, Solver};
pub use self::options::{AnalysisError, ContextPolicy, Inputs, Options};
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
        let mut solver = Solver::new(
            Database::new(program, harnesses, salsa::Storage::default()),
            options.context,
            progress,
        );
        solver.add_roots(&roots);
        solver.solve();
        for wave in Wave::ALL.into_iter().filter(|_| options.entries.is_empty()) {
            let program = &solver.db.world.program;
            let unreached: Vec<_> =
                program.application_methods().filter(|&method| !solver.is_reached(method)).collect();
            let roots: Vec<_> =
                unreached.par_iter().filter_map(|&method| wave.root(program, method)).collect();
            solver.add_roots(&roots);
            solver.solve();
        }
        solver.finish();
        solver
    });
    let effects = passes.run("infer effects", || effects::infer(&solver.db));
    let mut outcome = passes.run("explain", || summarise(&solver, &effects));
    outcome.statistics.passes = passes.times;
    Ok(Analysis { db: solver.db, effects, outcome })
}

fn summarise(solver: &Solver, effects: &Effects) -> Outcome {
    let (db, methods) = (&solver.db, &solver.db.tables.methods);
    let findings = explain::findings(db, effects);
    let verdict = |(index, &is_exercised): (usize, &bool)| match is_exercised {
        _ if findings.iter().any(|finding| finding.guideline == index) => Verdict::Violated,
        true => Verdict::Holds,
        false => Verdict::NotExercised,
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
