//! `recurring` must agree with an explicit search for cycles, on small random programs and automata.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use jarward_tests::Project;

const PROGRAMS: usize = 150;
const AUTOMATA: usize = 6;
const METHODS: usize = 3;
const STATES: usize = 3;
const LETTERS: [&str; 2] = ["p", "q"];
/// Deeper calls bring no new pair of a method and a state.
const DEPTH: usize = METHODS * STATES;

enum Statement {
    Event(usize),
    Call(usize),
    If(Vec<Statement>),
    While(Vec<Statement>),
    Counted(Vec<Statement>),
}

fn block(random: &mut Rng, depth: usize) -> Vec<Statement> {
    let count = random.usize(1..=3);
    let statement = |_| match random.u32(..if depth < 2 { 12 } else { 7 }) {
        0..=5 => Statement::Event(random.usize(..LETTERS.len())),
        6 => Statement::If(vec![Statement::Call(random.usize(..METHODS))]),
        7 => Statement::Call(random.usize(..METHODS)),
        8 => Statement::If(block(random, depth + 1)),
        9 => Statement::While(block(random, depth + 1)),
        _ => Statement::Counted(block(random, depth + 1)),
    };
    (0..count).map(statement).collect()
}

fn java(block: &[Statement], depth: usize) -> String {
    let statement = |statement: &Statement| match statement {
        Statement::Event(letter) => format!("Api.{}();\n", LETTERS[*letter]),
        Statement::Call(method) => format!("m{method}();\n"),
        Statement::If(body) => format!("if (Api.flip()) {{\n{}}}\n", java(body, depth)),
        Statement::While(body) => format!("while (Api.flip()) {{\n{}}}\n", java(body, depth)),
        Statement::Counted(body) => {
            format!(
                "for (int i{depth} = Api.count(); i{depth} > 0; i{depth}--) {{\n{}}}\n",
                java(body, depth + 1)
            )
        }
    };
    block.iter().map(statement).collect()
}

struct Automaton {
    moves: [[usize; LETTERS.len()]; STATES],
    recurs: [bool; STATES],
}

impl Automaton {
    fn toml(&self, name: &str) -> String {
        let row =
            |(state, [p, q]): (usize, &[usize; 2])| format!("s{state} = {{ p = 's{p}', q = 's{q}' }}\n");
        let recurring = Vec::from_iter((0..STATES).filter(|&it| self.recurs[it]).map(|it| format!("s{it}")));
        let builtins =
            LETTERS.map(|it| format!("[[builtin]]\nmethod = 'Api.{it}'\nemits = '{it}'\n")).concat();
        let rows: String = self.moves.iter().enumerate().map(row).collect();
        format!(
            "name = '{name}'\ndescription = 'Random.'\n[automaton]\nstart = 's0'\nrecurring = {recurring:?}\n\
             [automaton.states]\n{rows}{builtins}"
        )
    }
}

/// A state, and whether a recurring one has been passed since the block began.
type Outcome = (usize, bool);
/// The methods on the stack that were entered since the last recurring state, each with its state.
type Chain = BTreeSet<(usize, usize)>;

struct Search<'a> {
    methods: &'a [Vec<Statement>],
    automaton: &'a Automaton,
    known: BTreeMap<(usize, usize, Chain, usize), BTreeSet<Outcome>>,
    has_cycle: bool,
}

impl Search<'_> {
    fn block(
        &mut self,
        block: &[Statement],
        from: Outcome,
        chain: &Chain,
        depth: usize,
    ) -> BTreeSet<Outcome> {
        block.iter().fold(BTreeSet::from([from]), |outcomes, statement| {
            outcomes.into_iter().flat_map(|from| self.statement(statement, from, chain, depth)).collect()
        })
    }

    fn statement(
        &mut self,
        it: &Statement,
        from @ (state, passed): Outcome,
        chain: &Chain,
        depth: usize,
    ) -> BTreeSet<Outcome> {
        let recurs = self.automaton.recurs;
        let chain = &if passed || recurs[state] { Chain::new() } else { chain.clone() };
        match it {
            Statement::Event(letter) => {
                let next = self.automaton.moves[state][*letter];
                BTreeSet::from([(next, passed || recurs[next])])
            }
            Statement::Call(method) => self
                .call(*method, state, chain, depth)
                .into_iter()
                .map(|(next, more)| (next, passed || more))
                .collect(),
            Statement::If(body) => self.block(body, from, chain, depth).into_iter().chain([from]).collect(),
            Statement::While(body) | Statement::Counted(body) => {
                let heads = self.rounds(body, BTreeSet::from([from]), chain, depth);
                for &(head, _) in
                    heads.iter().filter(|(head, _)| matches!(it, Statement::While(_)) && !recurs[*head])
                {
                    let once = self.block(body, (head, false), &Chain::new(), depth);
                    self.has_cycle |= self.rounds(body, once, &Chain::new(), depth).contains(&(head, false));
                }
                heads
            }
        }
    }

    /// The outcomes of any number of rounds.
    fn rounds(
        &mut self,
        body: &[Statement],
        mut all: BTreeSet<Outcome>,
        chain: &Chain,
        depth: usize,
    ) -> BTreeSet<Outcome> {
        let mut pending = Vec::from_iter(all.clone());
        while let Some(from) = pending.pop() {
            pending.extend(self.block(body, from, chain, depth).into_iter().filter(|&next| all.insert(next)));
        }
        all
    }

    fn call(&mut self, method: usize, state: usize, chain: &Chain, depth: usize) -> BTreeSet<Outcome> {
        self.has_cycle |= chain.contains(&(method, state));
        let key = (method, state, chain.clone(), depth);
        if self.has_cycle || depth > DEPTH || self.known.contains_key(&key) {
            return self.known.get(&key).cloned().unwrap_or_default();
        }
        let chain = chain.iter().copied().chain([(method, state)]).collect();
        let outcomes =
            self.block(&self.methods[method], (state, self.automaton.recurs[state]), &chain, depth + 1);
        self.known.insert(key, outcomes.clone());
        outcomes
    }
}

#[test]
fn a_run_is_reported_just_where_an_explicit_search_finds_a_cycle() {
    let mut random = Rng::with_seed(0);
    let programs = [(); PROGRAMS].map(|()| [(); METHODS].map(|()| block(&mut random, 0)));
    let automata = [(); AUTOMATA].map(|()| Automaton {
        moves: [(); STATES].map(|()| LETTERS.map(|_| random.usize(..STATES))),
        recurs: [true, false, random.bool()],
    });
    let mut source =
        "class Api { static native void p(); static native void q(); static native boolean flip(); \
        static native int count(); }\n"
            .to_owned();
    let mut arguments = "check classes --format json --certificate all.cert".to_owned();
    for (index, methods) in programs.iter().enumerate() {
        let method = |(at, body): (usize, &Vec<_>)| format!("static void m{at}() {{\n{}}}\n", java(body, 0));
        source +=
            &format!("class P{index} {{\n{}}}\n", methods.iter().enumerate().map(method).collect::<String>());
        arguments += &format!(" --entry P{index}#m0");
    }
    let project = Project::with_source("Api.java", &source);
    let mut expected = BTreeSet::new();
    for (number, automaton) in automata.iter().enumerate() {
        project.write(&format!("g{number}.toml"), automaton.toml(&format!("g{number}")));
        arguments += &format!(" --guideline g{number}.toml");
        for (index, methods) in programs.iter().enumerate() {
            let mut search = Search { methods, automaton, known: BTreeMap::new(), has_cycle: false };
            search.call(0, 0, &Chain::new(), 0);
            expected.extend(search.has_cycle.then(|| (format!("g{number}"), format!("P{index}"))));
        }
    }

    let report = project.jarward(&arguments).expect_status(1).json();
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let found = report["findings"].as_array().unwrap().iter();
    let found: BTreeSet<_> =
        found.map(|it| (text(&it["guideline"]), text(&it["location"]["class"]))).collect();
    let (missed, invented) =
        (Vec::from_iter(expected.difference(&found)), Vec::from_iter(found.difference(&expected)));
    assert!(missed.is_empty() && invented.is_empty(), "missed {missed:?}, invented {invented:?}");
    assert!(
        (PROGRAMS..PROGRAMS * (AUTOMATA - 1)).contains(&found.len()),
        "{} cases show little",
        found.len()
    );
    project.jarward("verify all.cert classes").expect_status(0);
}
