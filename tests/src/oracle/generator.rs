//! Writes random Java programs from `fixtures/oracle/programs.grammar`, whose head explains the notation.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::fixture;

/// Blocks inside this many others hold simple statements only.
const MAX_DEPTH: usize = 2;

struct Choice {
    weight: u32,
    flags: Vec<String>,
    text: String,
}

pub(super) struct Grammar(BTreeMap<String, Vec<Choice>>);

impl Grammar {
    pub(super) fn read() -> Self {
        let text = std::fs::read_to_string(fixture("oracle/programs.grammar")).unwrap();
        let (mut rules, mut name) = (BTreeMap::<_, Vec<Choice>>::new(), "");
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            if let Some(header) = line.strip_prefix('[') {
                name = header.trim_end_matches(']');
                continue;
            }
            let choices = rules.entry(name.to_owned()).or_default();
            if line.starts_with(' ') {
                choices.last_mut().expect("a choice to continue").text += &format!("\n{line}");
            } else {
                let (head, text) = line.split_once(": ").unwrap_or_else(|| panic!("no choice: {line}"));
                let mut words = head.split(' ').map(str::to_owned);
                let weight = words.next().unwrap().parse().unwrap_or_else(|_| panic!("no weight: {line}"));
                choices.push(Choice { weight, flags: words.collect(), text: text.to_owned() });
            }
        }
        Self(rules)
    }

    /// The class `Main`, without its package and imports.
    pub(super) fn program(&self, seed: u64) -> String {
        let mut generator = Generator { grammar: self, random: Rng::with_seed(seed), ids: 0 };
        let mut scope = Scope::default();
        for _ in 0..generator.random.u32(2..=7) {
            let feature = generator.expand("feature", &scope);
            scope.flags.insert(feature);
        }
        indent(&generator.expand("program", &scope))
    }
}

#[derive(Clone, Default)]
struct Scope {
    flags: BTreeSet<String>,
    depth: usize,
    variable: String,
}

struct Generator<'a> {
    grammar: &'a Grammar,
    random: Rng,
    ids: u32,
}

impl Generator<'_> {
    /// One of the rule's open choices, or nothing if there is none.
    fn expand(&mut self, rule: &str, scope: &Scope) -> String {
        let choices = self.grammar.0.get(rule).unwrap_or_else(|| panic!("the grammar has no rule {rule}"));
        let is_set = |flag: &String| scope.flags.contains(flag) || flag == "nests" && scope.depth < MAX_DEPTH;
        let open = choices.iter().filter(|choice| choice.flags.iter().all(is_set));
        let tickets: Vec<_> = open.flat_map(|choice| (0..choice.weight).map(move |_| choice)).collect();
        self.random.choice(tickets).map_or_else(String::new, |choice| self.fill(&choice.text, scope))
    }

    fn fill(&mut self, template: &str, scope: &Scope) -> String {
        let id = self.ids;
        self.ids += u32::from(template.contains("$id"));
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let end = piece.find(|c: char| !c.is_ascii_lowercase() && !"_+".contains(c));
            let (reference, rest) = piece.split_at(end.unwrap_or(piece.len()));
            let mut words = reference.split('+');
            let (rule, mut scope) = (words.next().unwrap(), scope.clone());
            scope.flags.extend(words.map(str::to_owned));
            text += &match rule {
                "id" => id.to_string(),
                "it" => scope.variable,
                "block" => self.statements(1..=3, &Scope { depth: scope.depth + 1, ..scope }),
                "body" => self.body(scope),
                _ => self.expand(rule, &scope),
            };
            text += rest;
        }
        text
    }

    fn statements(&mut self, count: std::ops::RangeInclusive<u32>, scope: &Scope) -> String {
        (0..self.random.u32(count)).map(|_| self.expand("statement", scope) + "\n").collect()
    }

    /// Methods other than the entry point are short, so that some get inlined and some do not.
    fn body(&mut self, mut scope: Scope) -> String {
        let is_entry = scope.flags.contains("entry");
        scope.depth = usize::from(!is_entry);
        let statements = self.statements(if is_entry { 4..=10 } else { 0..=3 }, &scope);
        let words = statements.split(|c: char| !c.is_alphanumeric() && c != '_');
        let variables: BTreeSet<_> =
            words.filter(|word| matches!(word.as_bytes(), [b'a'..=b'z', b'0'..=b'9'])).collect();
        let mut for_each = |purpose: &str| {
            let mut text = String::new();
            for &variable in &variables {
                let rule = format!("{purpose}_{}", &variable[..1]);
                if self.grammar.0.contains_key(&rule) {
                    text += &self.expand(&rule, &Scope { variable: variable.to_owned(), ..scope.clone() });
                    text += "\n";
                }
            }
            text
        };
        for_each("declare") + &statements + &for_each("probe")
    }
}

/// Indents by braces, and drops empty lines.
pub(super) fn indent(source: &str) -> String {
    let (mut depth, mut text) = (0, String::new());
    for line in source.lines().map(str::trim).filter(|line| !line.is_empty()) {
        depth -= usize::from(line.starts_with('}'));
        text += &format!("{}{line}\n", "    ".repeat(depth));
        depth += usize::from(line.ends_with('{'));
    }
    text
}
