//! Prints a guideline for `guideline show`: as text, and its automaton for Graphviz.

use std::fmt::{self, Formatter};

use super::parse::SEVERITIES;
use super::syntactic::SyntacticMonoid;
use super::{Automaton, BitSet, Builtin, Guideline, Letter, Placeholder, State, Subject, Word, WordPart};

/// A larger monoid is listed only this far, and without its table.
const MAX_LISTED: usize = 24;

/// The guideline's automaton, its syntactic monoid and the typings of its builtins.
pub fn describe(guideline: &Guideline) -> String {
    let sections = fmt::from_fn(|f| {
        write_summary(f, guideline)?;
        write_automaton(f, &guideline.automaton)?;
        write_monoid(f, &guideline.automaton)?;
        write_tags(f, guideline)?;
        write_builtins(f, guideline)
    });
    sections.to_string()
}

/// The automaton in Graphviz's DOT language. Accepting states have a double border, and recurring ones a bold one.
pub fn dot(guideline: &Guideline) -> String {
    let automaton = &guideline.automaton;
    let quoted = |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
    let graph = fmt::from_fn(|f| {
        writeln!(f, "digraph {} {{\n    rankdir=LR;\n    start [shape=point];", quoted(&guideline.name))?;
        for (state, name) in automaton.states.iter().enumerate() {
            let borders = 1 + (automaton.accepting >> state & 1);
            let style = if recurs(automaton, state) { ", style=bold" } else { "" };
            writeln!(f, "    s{state} [label={}, peripheries={borders}{style}];", quoted(name))?;
        }
        writeln!(f, "    start -> s{};", automaton.start)?;
        for state in 0..automaton.states.len() {
            for (target, letters) in edges(automaton, state) {
                let Some(target) = target else { continue };
                writeln!(f, "    s{state} -> s{target} [label={}];", quoted(&letters))?;
            }
        }
        writeln!(f, "}}")
    });
    graph.to_string()
}

fn write_summary(f: &mut Formatter<'_>, guideline: &Guideline) -> fmt::Result {
    let severity = SEVERITIES.iter().find(|pair| pair.1 == guideline.severity).map_or("", |pair| pair.0);
    let cwe = guideline.cwe.map(|cwe| format!(", CWE-{cwe}")).unwrap_or_default();
    writeln!(f, "{} ({severity}{cwe})\n{}", guideline.name, guideline.description)?;
    let mut paragraph = |title, text: &str| {
        writeln!(f, "\n{title}")?;
        text.lines().try_for_each(|line| writeln!(f, "  {line}"))
    };
    if let Some(help) = &guideline.help {
        paragraph("How to fix", help)?;
    }
    if let Some(examples) = &guideline.examples {
        paragraph("Bad", &examples.bad)?;
        paragraph("Good", &examples.good)?;
    }
    Ok(())
}

fn write_automaton(f: &mut Formatter<'_>, automaton: &Automaton) -> fmt::Result {
    let origin = if automaton.is_monoid { " (its states are the elements of the given monoid)" } else { "" };
    writeln!(f, "\nAutomaton{origin}")?;
    for (state, name) in automaton.states.iter().enumerate() {
        let start = if state == usize::from(automaton.start) { "start, " } else { "" };
        let accepts = if automaton.accepting >> state & 1 == 1 { "accepting" } else { "not accepting" };
        let recurs = if recurs(automaton, state) { ", recurring" } else { "" };
        writeln!(f, "  {name} ({start}{accepts}{recurs})")?;
        for (target, letters) in edges(automaton, state) {
            let target = target.map_or("(violation)", |target| &automaton.states[usize::from(target)]);
            writeln!(f, "    {letters} -> {target}")?;
        }
    }
    Ok(())
}

fn recurs(automaton: &Automaton, state: usize) -> bool {
    automaton.recurring.is_some_and(|states| states >> state & 1 == 1)
}

/// The targets of a state, each with the letters that lead there. Missing moves come last.
fn edges(automaton: &Automaton, state: usize) -> impl Iterator<Item = (Option<State>, String)> {
    let targets = (0..automaton.states.len() as State).map(Some).chain([None]);
    targets.filter_map(move |target| {
        let moves = automaton.letters.iter().zip(&automaton.moves[state]);
        let letters: Vec<_> = moves.filter(|pair| *pair.1 == target).map(|pair| pair.0.as_str()).collect();
        (!letters.is_empty()).then(|| (target, letters.join(", ")))
    })
}

fn write_monoid(f: &mut Formatter<'_>, automaton: &Automaton) -> fmt::Result {
    let monoid = SyntacticMonoid::of(automaton);
    let size = monoid.elements.len();
    let bound = if monoid.is_complete { "" } else { "more than " };
    writeln!(f, "\nSyntactic monoid: {bound}{size} element{}", if size == 1 { "" } else { "s" })?;
    for (index, element) in monoid.elements.iter().enumerate().take(MAX_LISTED) {
        let verdict = if element.allowed { "allowed" } else { "not allowed" };
        writeln!(f, "  {index:>2} = [{}], {verdict}", letters(automaton, &element.word))?;
    }
    if size > MAX_LISTED {
        return writeln!(f, "  The other elements and the multiplication table are left out.");
    }
    write!(f, "\n   · |")?;
    (0..size).try_for_each(|column| write!(f, "{column:>3}"))?;
    writeln!(f, "\n  ---+{}", "---".repeat(size))?;
    for (index, row) in monoid.elements.iter().enumerate() {
        write!(f, "  {index:>2} |")?;
        let mut products = monoid.elements.iter().filter_map(|column| monoid.product(row, column));
        products.try_for_each(|product| write!(f, "{product:>3}"))?;
        writeln!(f)?;
    }
    Ok(())
}

fn write_tags(f: &mut Formatter<'_>, guideline: &Guideline) -> fmt::Result {
    let automaton = &guideline.automaton;
    writeln!(f, "\nLiterals")?;
    for (expression, word) in guideline.literals.rules() {
        writeln!(f, "  /{expression}/ -> {}", letters(automaton, word))?;
    }
    writeln!(f, "  other text -> ε\n  unknown text -> {}", letters(automaton, &guideline.unknown_text))?;
    let Some(input) = &guideline.input else { return Ok(()) };
    writeln!(f, "\nInput\n  raw: {}", letters(automaton, &[input.raw]))?;
    if let Some(letter) = input.argument {
        writeln!(f, "  before the argument of a public method: {}", letters(automaton, &[letter]))?;
    }
    if input.encoded != 0 {
        writeln!(f, "  raw again after decoding: {}", members(input.encoded, &automaton.letters, ", "))?;
    }
    for filter in &input.filters {
        writeln!(f, "  without {:?}: {}", filter.without, letters(automaton, &[filter.letter]))?;
    }
    Ok(())
}

fn write_builtins(f: &mut Formatter<'_>, guideline: &Guideline) -> fmt::Result {
    writeln!(f, "\nBuiltins")?;
    let mut groups: Vec<(String, Vec<&Builtin>)> = Vec::new();
    for builtin in &guideline.builtins {
        let typing = typing(&guideline.automaton, builtin);
        match groups.iter_mut().find(|group| group.0 == typing) {
            Some(group) => group.1.push(builtin),
            None => groups.push((typing, vec![builtin])),
        }
    }
    for (typing, builtins) in groups {
        writeln!(f, "  {typing}")?;
        let mut methods = builtins.iter().flat_map(|builtin| &builtin.methods);
        methods.try_for_each(|method| writeln!(f, "    {method}"))?;
    }
    Ok(())
}

fn typing(automaton: &Automaton, builtin: &Builtin) -> String {
    let mut clauses = Vec::new();
    if builtin.otherwise {
        clauses.push("otherwise".to_owned());
    }
    clauses.extend(builtin.same_as.map(|value| format!("the same as {value}")));
    for (value, states) in &builtin.when {
        clauses.push(format!("when {value} is {}", members(*states, &automaton.states, " | ")));
    }
    clauses.extend(builtin.or_without_input.map(|value| format!("or when {value} has no input")));
    for (value, pattern) in &builtin.constants {
        clauses.push(format!("when {value} matches /{}/", pattern.text()));
    }
    let effects = [("returns", &builtin.returns), ("emits", &builtin.emits), ("checks", &builtin.checks)];
    for (verb, choices) in effects.into_iter().filter(|effect| !effect.1.is_empty()) {
        clauses.push(format!("{verb} {}", words(automaton, choices)));
    }
    clauses.extend(builtin.on.map(|subject| format!("on {subject}")));
    clauses.extend(builtin.owner.iter().map(|(part, owner)| format!("{owner} owns {part}")));
    for (value, choices) in &builtin.confirms {
        clauses.push(format!("confirms {value} as {}", words(automaton, choices)));
    }
    clauses.join(", ")
}

fn members(set: BitSet, names: &[String], separator: &str) -> String {
    let members = names.iter().enumerate().filter(|(index, _)| set >> index & 1 == 1);
    members.map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(separator)
}

fn letters(automaton: &Automaton, word: &[Letter]) -> String {
    words(automaton, &[word.iter().copied().map(WordPart::Letter).collect()])
}

fn words(automaton: &Automaton, choices: &[Word]) -> String {
    let part = |part: &WordPart| match part {
        WordPart::Letter(letter) => automaton.letters[usize::from(*letter)].clone(),
        WordPart::Value(value) => value.to_string(),
    };
    let word = |word: &Word| match word.is_empty() {
        true => "ε".to_owned(),
        false => word.iter().map(part).collect::<Vec<_>>().join(" "),
    };
    choices.iter().map(word).collect::<Vec<_>>().join(" | ")
}

impl fmt::Display for Placeholder {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::This => f.write_str("$this"),
            Self::Argument(position) => write!(f, "${position}"),
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Result => f.write_str("$result"),
        }
    }
}
