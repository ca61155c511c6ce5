//! Damaged class files and archives: no panic, abort or hang, and whatever is lowered verifies.
//!
//! The seed is fixed. Set `PROPTEST_CASES` for a longer run.

use jarward_frontend::lower_class;
use jarward_ir::{Class, verify};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use zip::write::SimpleFileOptions;

use crate::inputs::{load_file, zip_with};
use crate::javac::FIXTURES;

#[derive(Clone, Debug)]
enum Mutation {
    Overwrite(Vec<u8>),
    /// Often turns an index or an opcode into another that is just as plausible.
    Nudge(i8),
    Remove,
    Cut,
}

fn mutations() -> impl Strategy<Value = Vec<(Index, Mutation)>> {
    let mutation = prop_oneof![
        8 => any::<u8>().prop_map(|byte| Mutation::Overwrite(vec![byte])),
        8 => (-3..=3_i8).prop_map(Mutation::Nudge),
        2 => prop::sample::select(vec![[0xFF; 4], [0x7F, 0xFF, 0xFF, 0xF0], [0; 4]]).prop_map(|word| Mutation::Overwrite(word.to_vec())),
        1 => Just(Mutation::Remove),
        1 => Just(Mutation::Cut),
    ];
    prop::collection::vec((any::<Index>(), mutation), 1..4)
}

fn mutate(original: &[u8], mutations: &[(Index, Mutation)]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for (index, mutation) in mutations {
        let at = index.index(original.len());
        match mutation {
            _ if at >= bytes.len() => {}
            Mutation::Overwrite(new) => bytes[at..].iter_mut().zip(new).for_each(|(byte, new)| *byte = *new),
            Mutation::Nudge(step) => bytes[at] = bytes[at].wrapping_add_signed(*step),
            Mutation::Remove => drop(bytes.remove(at)),
            Mutation::Cut => bytes.truncate(at),
        }
    }
    bytes
}

fn is_sound(class: &Class) -> bool {
    class.methods.iter().all(|method| verify(method).is_ok()) && !class.to_string().is_empty()
}

fn config(factor: u32) -> ProptestConfig {
    let default = ProptestConfig::default();
    ProptestConfig {
        cases: default.cases * factor,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..default
    }
}

#[test]
fn class_files() {
    let originals: Vec<_> = FIXTURES.values().filter(|bytes| bytes.len() > 800).collect();
    let mut runner = proptest::test_runner::TestRunner::new(config(20));
    let outcome = runner.run(&(any::<Index>(), mutations()), |(which, mutations)| {
        match lower_class(&mutate(which.get::<&Vec<u8>>(&originals), &mutations)) {
            Ok(classes) => prop_assert!(classes.iter().all(is_sound)),
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn archives() {
    let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::default());
    let jar = zip_with(&[("lowering/Text.class", FIXTURES["Text"].clone())], options.large_file(true));
    let entries = [
        ("WEB-INF/classes/lowering/Control.class", FIXTURES["Control"].clone()),
        ("WEB-INF/lib/text.jar", jar.clone()),
    ];
    let originals = [jar, zip_with(&entries, options)];
    let mut runner = proptest::test_runner::TestRunner::new(config(4));
    let outcome = runner.run(&(any::<Index>(), mutations()), |(which, mutations)| {
        match load_file("input.war", mutate(which.get::<Vec<u8>>(&originals), &mutations)) {
            Ok(loaded) => prop_assert!(loaded.application().iter().all(|class| is_sound(class))),
            Err(error) => prop_assert!(error.to_string().contains("input.war")),
        }
        Ok(())
    });
    outcome.unwrap();
}
