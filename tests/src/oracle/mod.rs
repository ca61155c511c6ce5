//! The run-time oracle: every violation that a run on a JVM shows must be among jarward's findings.
//!
//! Everything follows from seeds. Programs are compiled, run and checked many at a time, each in a package
//! of its own, because starting a tool costs more than one program does.

mod execution;
mod generator;
mod guideline;
mod shrink;
mod trial;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::Range;
use std::path::PathBuf;

pub use execution::Program;
pub use shrink::Miss;
pub use trial::{Beside, LIMITS, Tally, Trial, Violation, decided_in, violations_in};

use self::execution::execute;
use self::generator::Grammar;
use crate::{files_below, fixture};

/// How often each program is run, with other choices each time.
const RUNS: u32 = 40;
/// How many programs one run of jarward checks.
pub const GROUP: usize = 50;

/// The programs of the seeds. Java 8 concatenates with builders, and later releases with `invokedynamic`.
pub fn generate(seeds: Range<u64>, release: u32) -> Vec<Program> {
    let grammar = Grammar::read();
    execute_all(&seeds.map(|seed| (format!("p{seed:05}"), grammar.program(seed))).collect(), release, RUNS)
}

/// Checks the programs in a folder of `fixtures/oracle` in several trials. Gives a miss of each that has one.
pub fn misses_in(folder: &str) -> Vec<Miss> {
    let read = |file: PathBuf| {
        (file.file_stem().unwrap().to_string_lossy().into_owned(), fs::read_to_string(file).unwrap())
    };
    let sources = files_below(&fixture("oracle").join(folder)).into_iter().map(read).collect();
    let mut misses = BTreeMap::new();
    for release in [8, 17] {
        let programs = execute_all(&sources, release, 10 * RUNS);
        let mut violating = BTreeSet::new();
        for (seed, limits) in (0..).zip(LIMITS.repeat(2)) {
            let trial = Trial::random(seed, limits);
            violating.extend(trial.observed(&programs).into_iter().map(|violation| violation.program));
            misses
                .extend(judge(&programs, &trial).1.into_iter().map(|miss| (miss.program.name.clone(), miss)));
        }
        assert!(
            violating.iter().eq(sources.keys()),
            "only these programs ever break a guideline: {violating:?}"
        );
    }
    misses.into_values().collect()
}

fn execute_all(sources: &BTreeMap<String, String>, release: u32, runs: u32) -> Vec<Program> {
    let (programs, errors) = execute(sources, release, runs);
    assert!(errors.is_empty(), "some programs do not compile:\n{errors}");
    programs
}

/// Checks the programs together, and gives the first miss of each.
pub fn judge(programs: &[Program], trial: &Trial) -> (Tally, Vec<Miss>) {
    let (observed, found) = (trial.observed(programs), trial.found(programs));
    let miss = |program: &Program| {
        let violation = observed.difference(&found).find(|violation| violation.program == program.name)?;
        Some(Miss { program: program.clone(), trial: trial.clone(), violation: violation.clone() })
    };
    (Tally::new(programs.len(), &observed, &found), programs.iter().filter_map(miss).collect())
}
