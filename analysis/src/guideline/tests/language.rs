//! The guideline language, from the text of a file to the model or to the message about its mistake.

use crate::guideline::*;

const HEAD: &str = "name = 'g'\ndescription = 'd'\n";

/// The paper's automaton for HTML and scripts.
const ESCAPING: &str = r#"
[automaton]
start = "html"
[automaton.states]
html = { for_html = "html", open = "script", close = "html" }
script = { for_js = "script", open = "script", close = "html" }
[literals]
"<script>" = "open"
"</script>" = "close"
[[builtin]]
method = "a.Api.get"
returns = "input"
[[builtin]]
method = "a.Api.put"
emits = "$1"
"#;

const QUERY: &str = r#"
[automaton]
start = "clean"
letters = ["input", "safe"]
states = { clean = { safe = "clean" } }
[input]
raw = "input"
sanitized = "safe"
filters = [{ without = ["'"], letter = "safe" }]
"#;

fn file(name: &str, text: &str) -> SourceText {
    SourceText { name: name.to_owned(), text: text.to_owned(), bundled: false }
}

fn parse_with(text: &str, project: &str, others: &[(&str, &str)]) -> Result<Guideline, GuidelineError> {
    let resolve = |name: &str, _: &SourceText| {
        let found = others.iter().find(|other| other.0 == name);
        found.map(|(name, text)| file(name, text)).ok_or_else(|| "no such file".to_owned())
    };
    Guideline::parse(&file("g.toml", text), &[file("jarward.toml", project)], &resolve)
}

fn parse(body: &str) -> Guideline {
    parse_with(&format!("{HEAD}{body}"), "", &[]).unwrap()
}

fn mistake(body: &str) -> String {
    parse_with(&format!("{HEAD}{body}"), "", &[]).unwrap_err().to_string().replace("\n  help:", " |")
}

fn typings(guideline: &Guideline) -> String {
    let text = describe(guideline);
    text.split_once("Builtins").unwrap().1.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn word(guideline: &Guideline, text: &str) -> Vec<String> {
    let name = |letter: Letter| guideline.automaton.letters[usize::from(letter)].clone();
    guideline.literals.word(text).into_iter().map(name).collect()
}

fn monoid(elements: &str, table: &str) -> String {
    format!("[monoid]\nelements = {elements}\ntable = {table}\nallowed = ['U']\nletters = {{ user = 'T' }}\n")
}

#[test]
fn a_letter_that_no_move_names_is_a_violation_everywhere() {
    let automaton = parse(ESCAPING).automaton;
    assert_eq!(automaton.letters, ["for_html", "open", "close", "for_js", "input"]);
    assert_eq!(automaton.moves[1], [None, Some(1), Some(0), Some(1), None]);
    assert_eq!(automaton.accepting, 0b11);
}

#[test]
fn a_letter_beats_a_group_which_beats_the_default() {
    let guideline = parse(
        "[automaton]\nstart = 'p'\nletters = ['a', 'b', 'c', 'd', 'e']\ngroups = { g = ['a', 'b', 'c'] }\n\
         states = { p = { a = false, 'b e' = 'r', g = 'q', '*' = 'p' }, q = {}, r = {} }",
    );
    assert_eq!(guideline.automaton.moves[0], [None, Some(2), Some(1), Some(0), Some(2)]);
}

#[test]
fn a_monoid_becomes_the_automaton_of_its_elements() {
    let automaton = parse(&monoid("['U', 'T']", "[['U', 'T'], ['T', 'T']]")).automaton;
    assert_eq!(automaton.moves, [[Some(1)], [Some(1)]]);
    assert_eq!((automaton.accepting, automaton.doomed, automaton.is_monoid), (0b01, 0b10, true));
}

#[test]
fn the_monoid_laws_are_checked() {
    assert!(mistake(&monoid("['U', 'T']", "[['U', 'U'], ['T', 'T']]")).contains("5:16: `U` is not neutral"));
    let table = "[['U', 'T', 'V'], ['T', 'V', 'T'], ['V', 'V', 'T']]";
    assert!(mistake(&monoid("['U', 'T', 'V']", table)).contains("not associative"));
    assert!(mistake(&monoid("['U', 'T']", "[['U', 'T'], ['T']]")).contains("expected 2 columns, found 1"));
}

#[test]
fn the_leftmost_match_wins_and_then_the_earlier_entry() {
    let guideline = parse(
        "[automaton]\nstart = 's'\nstates = { s = { '*' = 's' } }\n\
         [literals]\n'zb' = 'first'\n'zbc' = 'second'\n'az' = 'third'\n'é' = 'first third'\n'!z' = ''",
    );
    assert_eq!(word(&guideline, "zbc azb !zb é"), ["first", "third", "first", "third"]);
}

#[test]
fn a_constant_must_match_as_a_whole() {
    let entry =
        "[[builtin]]\nmethod = 'a.B.c'\nconstants = { '$1' = 'MD|MD5', '$2' = true }\nchecks = 'input'";
    let guideline = parse(&format!("{QUERY}{entry}"));
    let [(_, name), (_, flag)] = &guideline.builtins[0].constants[..] else { panic!("two patterns") };
    assert!(
        name.matches("MD5") && !name.matches("HmacMD5") && !name.matches("MD5\n") && flag.matches("true")
    );
}

#[test]
fn method_names_have_braces_wildcards_constructors_and_annotations() {
    let entry =
        "[[source]]\nmethod = ['{x,y}.A.{new, m(int[], Map<K, V>)}', 'B#*', '@p.Q', 'C.n(p.D...)', 'C.o()']";
    assert_eq!(
        typings(&parse(&format!("{QUERY}{entry}"))),
        "returns input x.A.new x.A.m(int[], Map) y.A.new y.A.m(int[], Map) B.* @p.Q C.n(p.D[]) C.o()"
    );
}

#[test]
fn a_sink_checks_in_a_query_guideline_and_emits_in_a_page_guideline() {
    let sink = "[[sink]]\nmethod = 'a.B.c'\nargument = [2, 'this']";
    assert_eq!(typings(&parse(&format!("{QUERY}{sink}"))), "checks $2 a.B.c checks $this a.B.c");
    assert!(typings(&parse(&format!("{ESCAPING}{sink}"))).ends_with("emits $2 a.B.c emits $this a.B.c"));
    let template = parse(&format!("{QUERY}sink = {{ checks = 'safe $1' }}\n{sink}"));
    assert!(typings(&template).starts_with("checks safe $2 a.B.c"));
}

#[test]
fn sanitizing_clean_text_gives_no_input() {
    let guideline = parse(&format!("{QUERY}clean = 'clean'\n[[sanitizer]]\nmethod = 'a.B.c'"));
    let expected = "when $1 is clean, or when $1 has no input, returns ε a.B.c otherwise, returns safe a.B.c";
    assert_eq!(typings(&guideline), expected);
}

#[test]
fn an_extension_inherits_and_a_project_adds_entries_by_name() {
    let base = format!("name = 'base'\ndescription = 'd'\ncwe = 89\n{QUERY}");
    let project = "threads = 2\n[[source]]\nmethod = 'p.In.read'\n\
                   [[sanitizer]]\nguideline = 'base'\nmethod = 'p.Db.quote'\n\
                   [[sink]]\nguideline = 'other'\nmethod = 'p.Out.write'\nargument = 1";
    let guideline = parse_with("name = 'mine'\nextends = 'base'", project, &[("base", &base)]).unwrap();
    assert_eq!((guideline.name.as_str(), guideline.cwe), ("mine", Some(89)));
    assert_eq!(typings(&guideline), "returns input p.In.read returns safe p.Db.quote");
    assert_eq!(guideline.builtins[0].user_origin.as_deref(), Some("jarward.toml:3"));

    let error = check_extension(&file("jarward.toml", project), &["base", "others"]).unwrap_err();
    assert_eq!((error.line, error.suggestion.as_str()), (8, "did you mean `others`?"));
}

#[test]
fn an_included_entry_with_a_foreign_letter_is_left_out_only_if_the_letters_are_listed() {
    let part = [("part", "[[builtin]]\nmethod = 'a.B.c'\nreturns = 'foreign'")];
    let including = |body| parse_with(&format!("{HEAD}include = 'part'\n{body}"), "", &part).unwrap();
    assert_eq!(typings(&including(QUERY)), "");
    assert!(typings(&including(ESCAPING)).starts_with("returns foreign a.B.c"));
}

#[test]
fn a_cycle_of_includes_is_an_error() {
    let error =
        parse_with("include = 'a'", "", &[("a", "include = 'b'"), ("b", "include = 'a'")]).unwrap_err();
    assert_eq!(error.message, "`a` closes a cycle: g.toml -> a -> b -> a");
}

#[test]
fn mistakes_have_a_place_and_a_suggestion() {
    let changed = |from, to| mistake(&ESCAPING.replacen(from, to, 1));
    for (found, expected) in [
        (changed("\"html\"", "\"htlm\""), "g.toml:5:9: unknown state `htlm` | did you mean `html`?"),
        (changed("emits", "emit"), "g.toml:17:1: unknown key `emit` | did you mean `emits`?"),
        (
            changed("\"open\"", "\"opne\""),
            "10:14: no state has a move for the letter `opne` | did you mean `open`",
        ),
        (changed("$1", "$0"), "17:9: `$0` is not a placeholder"),
        (changed("a.Api.put", "put"), "16:10: `put` is not a method name: it has no class"),
        (changed("a.Api.put", "a.{Api.put"), "a `{` is not closed"),
        (changed("a.Api.put", "a.Api.put(String text)"), "leave out its name"),
        (changed("a.Api.put", "a.Api.put()"), "`a.Api.put()` has no argument 1"),
        (changed("<script>", "(script"), "10:1: invalid regular expression `(script`: unclosed group"),
        (changed("<script>", "x*"), "`x*` matches the empty text"),
        (changed("<script>", "\\d"), "in single quotes"),
        (changed("start = \"html\"", ""), "4:1: `start` is missing | add `start = \"html\"`"),
        (changed("emits = \"$1\"", ""), "says nothing about its method"),
        (changed("emits = \"$1\"", "emits = ''\non = '$it'"), "`$it` is no value of a call"),
        (changed("emits = \"$1\"", "checks = '$1'\non = '$1'"), "but there is no `emits`"),
        (changed("emits = \"$1\"", "owner = { '$1' = 'this' }"), "`this` is no value of a call"),
        (changed("start = \"html\"", "start = 'html'\nrecurring = 'htlm'"), "unknown state `htlm`"),
        (mistake("format = 2"), "reads only format 1"),
        (mistake("extends = 'gone'"), "3:11: cannot read `gone`: no such file"),
        (mistake(""), "neither an automaton nor a monoid"),
    ] {
        assert!(found.contains(expected), "{found}\nlacks\n{expected}");
    }
}

#[test]
fn no_truncation_of_a_file_panics() {
    let text = format!("\u{feff}{HEAD}# é\n{ESCAPING}");
    let accepted = text.char_indices().filter(|(end, _)| parse_with(&text[..*end], "", &[]).is_ok());
    assert!(accepted.count() > 0);
}

#[test]
fn the_syntactic_monoid_of_the_papers_escaping_automaton_has_eight_elements() {
    assert!(describe(&parse(ESCAPING)).contains("Syntactic monoid: 8 elements"));
}

#[test]
fn equivalent_and_unreachable_states_add_no_elements() {
    let states = "p = { a = 'q' }, q = { a = 'p' }, lost = { b = 'p' }";
    let text = describe(&parse(&format!("[automaton]\nstart = 'p'\nstates = {{ {states} }}")));
    assert!(text.contains("2 elements\n   0 = [ε], allowed\n   1 = [b], not allowed"), "{text}");
}

#[test]
fn a_huge_monoid_is_cut_off() {
    let swapped = |state: usize| if state < 2 { 1 - state } else { state };
    let row =
        |state| format!("s{state} = {{ turn = 's{}', swap = 's{}' }}\n", (state + 1) % 64, swapped(state));
    let rows: String = (0..64).map(row).collect();
    let guideline = parse(&format!("[automaton]\nstart = 's0'\naccept = 's0'\n[automaton.states]\n{rows}"));
    assert!(describe(&guideline).contains("more than 10000 elements"));
}

#[test]
fn dot_joins_the_letters_of_an_edge() {
    assert!(dot(&parse(ESCAPING)).contains("s0 -> s0 [label=\"for_html, close\"];"));
}
