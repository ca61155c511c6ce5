//! `oracle COUNT [FIRST_SEED]` checks generated programs and writes out the misses.
//! `oracle beside COUNT JAR ENTRY...` checks each group as one program with a jar, which has those entry points.
//! `oracle shrink SEED` shrinks a miss of one of those programs.
//! `oracle kept` and `oracle limits` check the programs in those folders of `fixtures/oracle`.

use std::collections::BTreeMap;
use std::fs;
use std::process::ExitCode;

use jarward_tests::oracle::{Beside, GROUP, LIMITS, Miss, Program, Tally, Trial, generate, judge, misses_in};
use jarward_tests::repository;

/// How many programs share a run of javac and of the JVM.
const BATCH: u64 = 500;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let numbers: Vec<_> = arguments.iter().map(|argument| argument.parse().ok()).collect();
    let misses = match numbers[..] {
        [Some(count)] => survey(0, count, None),
        [Some(count), Some(first)] => survey(first, count, None),
        [None, Some(count), None, None, ..] if arguments[0] == "beside" => {
            let jar = std::path::absolute(&arguments[2]).expect("a path");
            survey(0, count, Some(Beside { jar, entries: arguments[3..].to_vec() }))
        }
        [None, Some(seed)] if arguments[0] == "shrink" => shrink(seed),
        [None] if ["kept", "limits"].contains(&arguments[0].as_str()) => revisit(&arguments[0]),
        _ => {
            eprintln!(
                "usage: oracle COUNT [FIRST_SEED] | beside COUNT JAR ENTRY... | shrink SEED | kept | limits"
            );
            return ExitCode::from(2);
        }
    };
    ExitCode::from(u8::from(misses > 0))
}

fn release(seed: u64) -> u32 {
    if (seed / BATCH).is_multiple_of(2) { 17 } else { 8 }
}

/// The trials depend on the seed's group alone, so a miss can be had again from its seed.
fn trials(seed: u64) -> impl Iterator<Item = Trial> {
    let first = seed / GROUP as u64 * LIMITS.len() as u64;
    (first..).zip(LIMITS).map(|(seed, limits)| Trial::random(seed, limits))
}

fn seed_of(program: &Program) -> u64 {
    program.name[1..].parse().expect("a generated program")
}

/// Checks each program in its group, at each level of the limits. Beside a jar it takes just the first.
fn survey(first: u64, count: u64, beside: Option<Beside>) -> usize {
    let mut tallies = BTreeMap::<_, Tally>::new();
    let mut check = |programs: &[Program], trial: Trial| {
        let ((tally, misses), setting) = (judge(programs, &trial), trial.limits);
        *tallies.entry(setting).or_default() += tally;
        misses.iter().for_each(|miss| save(miss, &format!("{}-{setting}", miss.program.name)));
    };
    let mut start = first;
    while start < first + count {
        let end = (first + count).min((start / BATCH + 1) * BATCH);
        let programs = generate(start..end, release(start));
        for group in programs.chunk_by(|a, b| seed_of(a) / GROUP as u64 == seed_of(b) / GROUP as u64) {
            let trials = trials(seed_of(&group[0])).take(if beside.is_some() { 1 } else { LIMITS.len() });
            for mut trial in trials {
                trial.beside.clone_from(&beside);
                check(group, trial);
            }
        }
        start = end;
    }
    for (setting, tally) in &tallies {
        println!("{setting}: {tally}");
    }
    tallies.values().map(|tally| tally.missed).sum()
}

fn shrink(seed: u64) -> usize {
    let program = generate(seed..seed + 1, release(seed));
    let Some(miss) = trials(seed).find_map(|trial| judge(&program, &trial).1.pop()) else {
        println!("checked by itself, program {seed} shows no miss");
        return 0;
    };
    save(&miss.shrink(), &format!("{}-shrunk", program[0].name));
    1
}

fn revisit(folder: &str) -> usize {
    let misses = misses_in(folder);
    misses.iter().for_each(|miss| save(miss, &miss.program.name));
    misses.len()
}

fn save(miss: &Miss, name: &str) {
    let folder = repository("target/oracle");
    let file = folder.join(format!("{name}.java"));
    fs::create_dir_all(folder).and_then(|()| fs::write(&file, miss.to_string())).unwrap();
    println!("missed: {}", file.display());
}
