//! Random guidelines over the builtins of `Api`, as files for jarward and as judges of recorded runs.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use fastrand::Rng;

use super::execution::{Event, EventKind};

/// Each letter, and the characters that spell it at run time. `n` is the first letter of `null`.
const LETTERS: [(&str, &str); 12] = [
    ("a", "!"),
    ("b", "&"),
    ("c", "*"),
    ("d", "+"),
    ("e", "_"),
    ("f", "?"),
    ("x", "^"),
    ("y", "~"),
    ("n", "nN"),
    ("p", "p"),
    ("q", "q"),
    ("r", "r"),
];
/// The letters before this one occur in text.
const FIRST_STEP: usize = 9;
/// The first letters, each returned by the method of its name.
const SOURCES: [&str; 4] = ["a", "b", "c", "d"];

const TEXT_BUILTINS: &str = r#"
[literals]
'\^' = "x"
'~' = "y"
'[nN]' = "n"
[[builtin]]
method = "api.Api.clean"
returns = "e"
[[builtin]]
method = "api.Api.wrap"
returns = "e $1 f"
[[builtin]]
method = "api.Api.input"
returns = ""
"#;

const OBJECT_BUILTINS: &str = r#"
[[builtin]]
method = "api.Api.pOn"
on = "$1"
emits = "p"
[[builtin]]
method = "api.Api.qOn"
on = "$1"
emits = "q"
[[builtin]]
method = "api.Api.open"
on = "$result"
emits = "a"
[[builtin]]
method = "api.Api.r"
emits = "r"
"#;

const INPUT: &str = r#"
[automaton]
start = "s"
letters = ["raw", "safe"]
states = { s = { safe = "s" } }
[input]
raw = "raw"
filters = [{ without = ["<"], letter = "safe" }]
[[builtin]]
method = "api.Api.input"
returns = "raw"
[[builtin]]
method = "api.Api.wrap"
returns = "$1"
[[builtin]]
method = "api.Api.{a, b, c, d, clean}"
returns = ""
[[builtin]]
method = "api.Api.check"
checks = "$1"
"#;

/// The line of the call that fails, or `None` for the end of a run.
pub(super) type Site = Option<usize>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Checks each text by itself.
    Checks,
    /// The same, written as a monoid whose elements are the states.
    Monoid,
    /// Follows the steps of a run.
    Steps,
    /// Follows the steps of a run and the text that it writes.
    Page,
    /// Has an automaton for each object. The step `r` moves all, and leaves those in the start state there.
    Objects,
    /// Refuses input unless a guard has shown that it has no `<`. A run breaks it only with an actual `<`.
    Input,
}

/// An automaton that starts in state 0.
#[derive(Clone)]
pub(super) struct Guideline {
    pub(super) name: String,
    kind: Kind,
    moves: Vec<[Option<usize>; LETTERS.len()]>,
    accepts: Vec<bool>,
    /// For a monoid, its multiplication table.
    table: Vec<Vec<usize>>,
}

impl Guideline {
    /// Random automata see the order of letters. Those that refuse just one letter notice any lost flow of it.
    pub(super) fn random_set(random: &mut Rng) -> Vec<Self> {
        let refused = (0..FIRST_STEP).filter(|&letter| letter < SOURCES.len() || random.bool());
        let mut set: Vec<_> = refused.map(Self::refusing).collect();
        let kinds =
            [Kind::Checks, Kind::Checks, Kind::Checks, Kind::Steps, Kind::Steps, Kind::Steps, Kind::Page];
        set.extend(kinds.map(|kind| Self::automaton(kind, random)));
        set.extend([(); 3].map(|()| Self::for_objects(random)));
        set.extend([Self::monoid(random), Self { kind: Kind::Input, ..Self::refusing(0) }]);
        set.iter_mut().enumerate().for_each(|(index, guideline)| guideline.name = format!("g{index}"));
        set
    }

    pub(super) fn follows_objects(&self) -> bool {
        self.kind == Kind::Objects
    }

    fn refusing(letter: usize) -> Self {
        let moves = vec![std::array::from_fn(|other| (other != letter).then_some(0))];
        Self { name: String::new(), kind: Kind::Checks, moves, accepts: vec![true], table: Vec::new() }
    }

    fn automaton(kind: Kind, random: &mut Rng) -> Self {
        let states = random.usize(2..=4);
        let has_obligation = random.bool();
        let accepts = (0..states).map(|state| state == 0 || !has_obligation || random.bool()).collect();
        let mut step = |state| match random.u32(0..10) {
            0 | 1 if state != 0 => None,
            0..=3 => Some(state),
            _ => Some(random.usize(..states)),
        };
        let moves = (0..states).map(|state| std::array::from_fn(|_| step(state))).collect();
        Self { name: String::new(), kind, moves, accepts, table: Vec::new() }
    }

    fn for_objects(random: &mut Rng) -> Self {
        let mut guideline = Self::automaton(Kind::Objects, random);
        guideline.moves[0][LETTERS.len() - 1] = Some(0);
        guideline
    }

    /// The monoid that random maps on three points generate.
    fn monoid(random: &mut Rng) -> Self {
        let letters = LETTERS.map(|_| [(); 3].map(|()| random.usize(..3)));
        let mut elements = vec![[0, 1, 2]];
        let mut moves = Vec::new();
        while let Some(&element) = elements.get(moves.len()) {
            moves.push(letters.map(|letter| {
                let product = element.map(|point| letter[point]);
                if !elements.contains(&product) {
                    elements.push(product);
                }
                elements.iter().position(|&known| known == product)
            }));
        }
        let times = |left: &[usize; 3], right: &[usize; 3]| {
            elements.iter().position(|&known| known == left.map(|point| right[point])).unwrap()
        };
        let table = elements.iter().map(|left| elements.iter().map(|right| times(left, right)).collect());
        let accepts = elements.iter().map(|element| element[0] != 2).collect();
        Self { name: String::new(), kind: Kind::Monoid, moves, accepts, table: table.collect() }
    }

    /// Where a run breaks the guideline.
    pub(super) fn violations(&self, run: &[Event]) -> BTreeSet<Site> {
        if self.kind == Kind::Objects {
            return self.violations_of_objects(run);
        }
        let (mut state, mut sites) = (0, BTreeSet::new());
        for event in run {
            let fails = match (self.kind, event.kind) {
                (Kind::Input, EventKind::Check) => event.text.contains('<'),
                (Kind::Checks | Kind::Monoid, EventKind::Check) => {
                    let mut end = 0;
                    !self.read(&event.text, &mut end) || !self.accepts[end]
                }
                (Kind::Steps | Kind::Page, EventKind::Step) | (Kind::Page, EventKind::Write) => {
                    !self.read(&event.text, &mut state)
                }
                (Kind::Steps | Kind::Page, EventKind::End) => !self.accepts[state],
                _ => false,
            };
            sites.extend(fails.then_some((event.kind != EventKind::End).then_some(event.line)));
        }
        sites
    }

    /// Of the objects that are left unfinished, only those count that `open` has made. They are blamed on that call.
    fn violations_of_objects(&self, run: &[Event]) -> BTreeSet<Site> {
        let (mut states, mut opened, mut sites) = (BTreeMap::new(), Vec::new(), BTreeSet::new());
        for Event { kind, line, text } in run {
            let (letter, object) = text.split_once(' ').unwrap_or((text, ""));
            opened.extend((*kind == EventKind::Open).then_some((object, *line)));
            let is_allowed = match kind {
                EventKind::Own | EventKind::Open => self.read(letter, states.entry(object).or_insert(0)),
                EventKind::Step if letter == "r" => {
                    states.values_mut().map(|it| self.read("r", it)).fold(true, bool::min)
                }
                EventKind::End => {
                    sites.extend(
                        opened
                            .iter()
                            .filter(|(it, _)| !self.accepts[states[it]])
                            .map(|&(_, line)| Some(line)),
                    );
                    true
                }
                _ => true,
            };
            sites.extend((!is_allowed).then_some(Some(*line)));
        }
        sites
    }

    /// Whether every letter has a move. One that has none is skipped.
    fn read(&self, text: &str, state: &mut usize) -> bool {
        let mut is_allowed = true;
        for letter in text.chars().filter_map(|c| LETTERS.iter().position(|letter| letter.1.contains(c))) {
            match self.moves[*state][letter] {
                Some(next) => *state = next,
                None => is_allowed = false,
            }
        }
        is_allowed
    }

    pub(super) fn to_toml(&self) -> String {
        let mut text = format!("name = \"{}\"\ndescription = \"Random.\"\n", self.name);
        let events: &[_] = match self.kind {
            Kind::Input => return text + INPUT,
            Kind::Objects => return text + &self.machine_to_toml() + OBJECT_BUILTINS,
            Kind::Checks | Kind::Monoid => &[("check", "checks", "$1")],
            Kind::Steps => &[("p", "emits", "p"), ("q", "emits", "q"), ("r", "emits", "r")],
            Kind::Page => {
                &[("p", "emits", "p"), ("q", "emits", "q"), ("r", "emits", "r"), ("write", "emits", "$1")]
            }
        };
        text += &self.machine_to_toml();
        text += TEXT_BUILTINS;
        for (method, key, word) in SOURCES.map(|name| (name, "returns", name)).iter().chain(events) {
            writeln!(text, "[[builtin]]\nmethod = \"api.Api.{method}\"\n{key} = \"{word}\"").unwrap();
        }
        text
    }

    fn machine_to_toml(&self) -> String {
        fn names(states: impl IntoIterator<Item = usize>) -> Vec<String> {
            states.into_iter().map(|state| format!("s{state}")).collect()
        }
        let row = |state: usize| {
            let moves = LETTERS.iter().zip(self.moves[state]);
            let moves = moves.filter_map(|((letter, _), next)| Some(format!("{letter} = \"s{}\"", next?)));
            format!("{{ {} }}", moves.collect::<Vec<_>>().join(", "))
        };
        let states = 0..self.moves.len();
        let accepted = names(states.clone().filter(|&state| self.accepts[state]));
        if self.kind == Kind::Monoid {
            let table: Vec<_> = self.table.iter().cloned().map(names).collect();
            let (elements, letters) = (names(states), row(0));
            format!(
                "[monoid]\nelements = {elements:?}\ntable = {table:?}\nallowed = {accepted:?}\nletters = {letters}"
            )
        } else {
            let letters = LETTERS.map(|(letter, _)| letter);
            let rows: String = states.map(|state| format!("\ns{state} = {}", row(state))).collect();
            format!(
                "[automaton]\nstart = \"s0\"\naccept = {accepted:?}\nletters = {letters:?}\n[automaton.states]{rows}"
            )
        }
    }
}
