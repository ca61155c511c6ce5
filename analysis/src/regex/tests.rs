use super::{Exclusion, Outcome, consumer, prefixes};

/// Those of a few hazards that are excluded.
fn excluded(regex: &str, outcome: Outcome, group: &str) -> String {
    let exclusion = Exclusion::new(regex, outcome, group);
    ["<", "/", "..", "\n"].into_iter().filter(|part| exclusion.covers(part)).collect()
}

#[test]
fn a_search_that_fails_excludes_only_what_it_would_surely_find() {
    let unfound = |regex| excluded(regex, Outcome::Found(false), "");
    assert_eq!(unfound(r"[^\w.]"), "</\n");
    assert_eq!(unfound(r"\.\.|<"), "<..");
    assert_eq!(unfound("."), "</..");
    for useless in ["^<", "<$", "<a", r"\b<", "<*", "<*+<", "<(?=a)"] {
        assert_eq!(unfound(useless), "", "{useless}");
    }
}

#[test]
fn a_search_that_succeeds_must_be_anchored_and_lets_a_line_end_pass() {
    assert_eq!(excluded(r"^\p{Alnum}+$", Outcome::Found(true), ""), "</..");
    for open in [r"\w+", r"^\w+", r"(?m)^\w+$", r"^a|b$"] {
        assert_eq!(excluded(open, Outcome::Found(true), ""), "", "{open}");
    }
}

#[test]
fn a_mismatch_counts_only_if_the_dot_takes_line_ends() {
    assert_eq!(excluded("(?s).*[</].*", Outcome::Matches(false), ""), "</");
    assert_eq!(excluded(".*[</].*", Outcome::Matches(false), ""), "");
}

#[test]
fn a_group_goes_by_its_number_or_name() {
    let of = |group| excluded(r"<(\d+)/(?<rest>[^/]*)", Outcome::Captured, group);
    assert_eq!(["0", "1", "2", "rest", "3"].map(of), ["", "</..\n", "/", "/", ""]);
}

#[test]
fn negated_classes_are_consumed() {
    for (regex, c) in [(r"\P{Alnum}+", '<'), (r"\P{L}+", '<'), (r"[\W_]", '\n')] {
        assert!(consumer(regex)(c), "{regex}");
    }
    for (regex, c) in [(r"\p{Alnum}", '<'), (".", '\r'), ("<{1,2}+", '<')] {
        assert!(!consumer(regex)(c), "{regex}");
    }
}

#[test]
fn prefixes_end_where_the_text_is_free() {
    let starts = prefixes(r"https?://a\.test/.*", Outcome::Matches(true));
    assert_eq!(starts.unwrap(), ["https://a.test/", "http://a.test/"]);
    assert_eq!(prefixes("https://a/", Outcome::Found(true)), None);
}
