//! The slice of a guideline, its typings, and their audit.

use super::{Key, Rough, audit};
use crate::explain::GuidelineTables;
use crate::tag::Tag;
use crate::testing::{analyse, instances, sinks};

const SAME: &str = "static String same(String s) { return Api.maybe() ? s : same(s); }";

#[test]
fn a_sink_that_no_raw_input_reaches_needs_no_slice() {
    let analysis = analyse(&format!("{SAME} static void run() {{ Api.sink(same(Api.clean(Api.in()))); }}"));
    assert_eq!((analysis.shared().tables(0).table.slice.len(), sinks(&analysis)), (0, [1, 0, 0]));
}

#[test]
fn calls_with_the_same_tags_share_a_typing_and_others_do_not() {
    let analysis = analyse(&format!(
        "{SAME} static void run() {{
            Api.sink(same(Api.in()));
            Api.sink(same(Api.in()));
            Api.sink(same(Api.clean(Api.in())));
        }}"
    ));
    let (shared, table) = (analysis.shared(), analysis.shared().tables(0).table);
    let keys: usize =
        instances(shared, "same").into_iter().map(|instance| table.keys_of(instance).len()).sum();
    assert_eq!((keys, sinks(&analysis)), (2, [1, 2, 0]));
}

#[test]
fn the_audit_accepts_the_least_tables_and_none_with_a_tag_less() {
    let analysis = analyse(&format!(
        "{SAME} static String last; static void run() {{ last = same(Api.in()); Api.sink(last); }}"
    ));
    let shared = analysis.shared();
    let GuidelineTables { tags, table, .. } = shared.tables(0);
    let audited = |emptied: Option<(usize, usize)>| {
        let copy = |key: &Key| Key { part: key.part, tags: key.tags.clone(), callees: key.callees.clone() };
        let mut keys: Vec<_> = table.keys.iter().map(copy).collect();
        emptied.into_iter().for_each(|(key, slot)| keys[key].tags[slot] = Tag::NONE);
        audit(
            shared.rules(&tags),
            Rough::solve(shared.rules(&tags), shared.outline),
            keys,
            table.shared.clone(),
        )
        .is_ok()
    };
    let slots =
        table.keys.iter().enumerate().flat_map(|(key, own)| (0..own.tags.len()).map(move |slot| (key, slot)));
    let filled: Vec<_> = slots.filter(|&(key, slot)| !table.keys[key].tags[slot].is_none()).collect();
    assert!(audited(None) && filled.len() > 5);
    assert!(filled.into_iter().all(|slot| !audited(Some(slot))));
}

#[test]
fn rough_tags_that_miss_a_source_are_at_fault() {
    let analysis = analyse("static void run() { Api.sink(Api.in()); }");
    let (shared, tags) = (analysis.shared(), analysis.shared().tables(0).tags);
    let rules = shared.rules(&tags);
    assert!(Rough::solve(rules, shared.outline).fault(rules).is_none());
    assert!(Rough::plain(rules, shared.outline.clone()).fault(rules).is_some());
}
