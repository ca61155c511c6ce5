//! The quick batch of the run-time oracle, and properties of the analysis on its programs.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::LazyLock;

use jarward_tests::oracle::{
    GROUP, LIMITS, Program, Trial, decided_in, generate, judge, misses_in, violations_in,
};
use jarward_tests::{Project, files_below, fixture};

static PROGRAMS: LazyLock<Vec<Program>> =
    LazyLock::new(|| [generate(0..100, 17), generate(500..600, 8)].concat());

fn folders(programs: &[Program]) -> Vec<PathBuf> {
    programs.iter().map(Program::classes).collect()
}

#[test]
fn every_violation_in_a_run_is_found_and_the_certificates_are_valid() {
    let settings = PROGRAMS.chunks(GROUP).zip(LIMITS.into_iter().cycle());
    for (seed, (group, limits)) in (0..).zip(settings) {
        let mut trial = Trial::random(seed, limits);
        trial.is_certified = true;
        let (tally, misses) = judge(group, &trial);
        if let Some(miss) = misses.into_iter().next() {
            panic!("{tally}\n{}", miss.shrink());
        }
        // Neither runs that show nothing nor a jarward that reports everything may pass.
        assert!(tally.violating > GROUP / 2 && tally.observed > tally.findings / 4, "{tally}");
    }
}

#[test]
fn the_kept_programs_show_no_miss() {
    let misses: Vec<_> = misses_in("kept").iter().map(ToString::to_string).collect();
    assert!(misses.is_empty(), "{}", misses.join("\n\n"));
}

/// A program that shows no miss has been fixed: move it to `kept`, and strike its gap from `docs/soundness.md`.
#[test]
fn each_known_gap_shows_a_miss_and_is_named_in_the_report() {
    let misses = misses_in("limits");
    for file in files_below(&fixture("oracle/limits")) {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let miss = misses.iter().find(|miss| miss.program.name == name).unwrap_or_else(|| panic!("{name}"));
        let program = std::slice::from_ref(&miss.program);
        let report = miss.trial.check(program, &folders(program)).json();
        let mut kinds = report["assumptions"].as_array().unwrap().iter().map(|it| &it["kind"]);
        assert!(kinds.any(|kind| *kind == name.replace('_', "-")), "{name}: {}", report["assumptions"]);
    }
}

#[test]
fn a_deeper_context_finds_no_more() {
    let mut compared = 0;
    for (seed, group) in (0..).zip(PROGRAMS.chunks(GROUP / 2).step_by(4)) {
        for contexts in [["call:0", "call:1", "call:2"], ["object:0", "object:1", "object:2"]] {
            let found = contexts.map(|context| {
                let mut trial = Trial::random(seed, "loose").without_objects();
                trial.context = context;
                let checked = trial.check(group, &folders(group));
                let report = checked.json();
                let mut assumptions = report["assumptions"].as_array().unwrap().iter();
                let is_limited = assumptions.any(|assumption| assumption["kind"] == "limit-reached");
                (!is_limited).then(|| violations_in(&checked))
            });
            for (depth, pair) in found.windows(2).enumerate() {
                let [Some(shallow), Some(deep)] = pair else { continue };
                let more: Vec<_> = deep.difference(shallow).collect();
                assert!(more.is_empty(), "only {} finds {more:#?}", contexts[depth + 1]);
                compared += 1;
            }
        }
    }
    assert!(compared >= 4, "a limit was reached in all but {compared} comparisons");
}

#[test]
fn a_larger_budget_only_decides_more() {
    for (seed, group) in (0..).zip(PROGRAMS.chunks(GROUP).step_by(2)) {
        let checked =
            LIMITS.map(|limits| Trial::random(seed, limits).without_objects().check(group, &folders(group)));
        for [larger, smaller] in checked.array_windows() {
            assert_eq!(violations_in(larger), violations_in(smaller), "the same calls are proved");
            assert!(decided_in(smaller).is_subset(&decided_in(larger)) && !decided_in(smaller).is_empty());
        }
    }
}

#[test]
fn unrelated_classes_change_no_finding() {
    let group = &PROGRAMS[GROUP..2 * GROUP];
    for (seed, part) in (0..).zip(group.chunks(GROUP / 3)) {
        let trial = Trial::random(seed, "loose").without_objects();
        let [alone, together] = [part, group].map(|programs| {
            let findings =
                trial.check(programs, &folders(programs)).json()["findings"].as_array().unwrap().clone();
            let is_own = |class: &str| part.iter().any(|program| class.starts_with(&program.name));
            Vec::from_iter(
                findings.into_iter().filter(|finding| is_own(finding["location"]["class"].as_str().unwrap())),
            )
        });
        let outcome = |it: &serde_json::Value| {
            format!(
                "{} {} {} {}",
                it["guideline"],
                it["location"],
                it["fingerprint"],
                it["widened"].is_null()
            )
        };
        let [alone, together] = [alone, together].map(|it| BTreeSet::from_iter(it.iter().map(outcome)));
        assert!(!alone.is_empty());
        let (lost, gained) = (&alone - &together, &together - &alone);
        assert!(lost.is_empty() && gained.is_empty(), "lost {lost:#?}, gained {gained:#?}");
    }
}

#[test]
fn the_order_of_classes_and_archives_does_not_change_the_report() {
    let group = &PROGRAMS[..GROUP];
    let mut random = fastrand::Rng::with_seed(0);
    let mut classes: Vec<_> = folders(group).iter().flat_map(|folder| files_below(folder)).collect();
    // Reaching a limit is where order would matter most.
    let trial = Trial::random(0, "coarse");
    let expected = trial.check(group, &folders(group));
    assert!(!violations_in(&expected).is_empty());

    random.shuffle(&mut classes);
    let project = Project::empty();
    let mut archives = Vec::new();
    for (index, part) in classes.chunks(classes.len().div_ceil(4)).enumerate() {
        archives.push(project.path(&format!("{index}.jar")));
        pack(part, &archives[index]);
    }
    random.shuffle(&mut archives);
    assert!(trial.check(group, &archives).stdout == expected.stdout);
}

/// Packs class files in the given order.
fn pack(classes: &[PathBuf], archive: &std::path::Path) {
    let mut writer = zip::ZipWriter::new(std::fs::File::create(archive).unwrap());
    for class in classes {
        let name = class.strip_prefix(class.ancestors().find(|it| it.ends_with("classes")).unwrap()).unwrap();
        let stored =
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        writer.start_file_from_path(name, stored).unwrap();
        std::io::copy(&mut std::fs::File::open(class).unwrap(), &mut writer).unwrap();
    }
    writer.finish().unwrap();
}
