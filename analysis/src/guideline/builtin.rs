//! Reads `[[builtin]]`, and its short forms `[[source]]`, `[[sink]]` and `[[sanitizer]]`.

use super::alphabet::{Alphabet, placeholder};
use super::automaton::{Draft, state_set};
use super::document::{Node, Place, Result, Value};
use super::{Builtin, ConstantPattern, Letter, MethodPattern, Placeholder, Subject, Word, WordPart, method};

pub(super) const SECTIONS: &[&str] = &["builtin", "source", "sink", "sanitizer"];

const EFFECTS: [&str; 4] = ["returns", "emits", "checks", "confirms"];

pub(super) struct Reader<'a> {
    pub(super) alphabet: &'a mut Alphabet,
    pub(super) automaton: &'a Draft,
    /// The `[input]` of each file, the weakest first. It says what the short forms stand for.
    pub(super) input: &'a [&'a Node],
    pub(super) unknown_text: &'a [Letter],
    pub(super) builtins: Vec<Builtin>,
}

impl<'a> Reader<'a> {
    /// Reads one entry of a section. An `included` one may be written for letters of other guidelines.
    pub(super) fn read(&mut self, section: &str, entry: &Node, included: bool) -> Result<()> {
        let keys: &[&str] = match section {
            "source" => &["returns", "constants", "otherwise"],
            "sink" => &["argument"],
            "sanitizer" => &["argument", "returns", "constants"],
            _ => &[
                "when",
                "constants",
                "otherwise",
                "returns",
                "same_as",
                "emits",
                "on",
                "owner",
                "checks",
                "confirms",
            ],
        };
        entry.allow_keys(&[&["method", "guideline"], keys].concat())?;
        if included && EFFECTS.iter().filter_map(|key| entry.get(key)).any(|node| self.alphabet.lacks(node)) {
            return Ok(());
        }
        let cases = match section {
            "source" => vec![self.source(entry)?],
            "sink" => self.sink(entry)?,
            "sanitizer" => self.sanitizer(entry)?,
            _ => vec![self.case(entry)?],
        };
        for name in entry.require("method", "\"package.Class.name\"")?.some_items()? {
            let methods = method::read(name)?;
            for case in &cases {
                check_arity(case, &methods, name)?;
                let user_origin = name.at.user_origin();
                self.builtins.push(Builtin { methods: methods.clone(), user_origin, ..case.clone() });
            }
        }
        Ok(())
    }

    fn case(&mut self, entry: &Node) -> Result<Builtin> {
        if EFFECTS.iter().chain(&["owner"]).all(|key| entry.get(key).is_none()) {
            let suggestion = "add `returns`, `emits`, `checks` or `confirms`; `\"\"` is the empty word";
            return Err(entry.at.error("this entry says nothing about its method", suggestion));
        }
        let mut case = Builtin {
            otherwise: entry.get("otherwise").map_or(Ok(false), Node::boolean)?,
            returns: self.words(entry, "returns")?,
            emits: self.words(entry, "emits")?,
            checks: self.words(entry, "checks")?,
            constants: constants(entry)?,
            ..Builtin::default()
        };
        if let Some(node) = entry.get("same_as") {
            case.same_as = Some(placeholder(node.text()?, &node.at)?);
        }
        if let Some(node) = entry.get("on") {
            if case.emits.is_empty() {
                return Err(node
                    .at
                    .error("`on` says whose automaton `emits` moves, but there is no `emits`", "add it"));
            }
            case.on = Some(subject(node.text()?, &node.at)?);
        }
        for pair in entry.table("owner")? {
            case.owner.push((subject(&pair.key, &pair.at)?, subject(pair.node.text()?, &pair.node.at)?));
        }
        for pair in entry.table("when")? {
            let states = state_set(&pair.node, self.automaton.state_kind(), &self.automaton.states)?;
            case.when.push((placeholder(&pair.key, &pair.at)?, states));
        }
        for pair in entry.table("confirms")? {
            case.confirms.push((placeholder(&pair.key, &pair.at)?, self.alphabet.words(&pair.node)?));
        }
        Ok(case)
    }

    fn source(&mut self, entry: &Node) -> Result<Builtin> {
        let returns = match (entry.get("returns"), self.setting("raw")) {
            (Some(words), _) | (None, Some(words)) => self.alphabet.words(words)?,
            (None, None) if self.alphabet.closed && self.alphabet.get("input").is_none() => {
                let message = "a source returns the letter `input`, which this guideline lacks";
                return Err(entry.at.error(message, "name the letter of input with `raw` in [input]"));
            }
            (None, None) => vec![vec![WordPart::Letter(self.alphabet.declare("input", &entry.at)?)]],
        };
        let otherwise = entry.get("otherwise").map_or(Ok(false), Node::boolean)?;
        Ok(Builtin { returns, otherwise, constants: constants(entry)?, ..Builtin::default() })
    }

    /// One case for each argument, so that an overload with only some of them is still covered.
    fn sink(&mut self, entry: &Node) -> Result<Vec<Builtin>> {
        let first = WordPart::Value(Placeholder::Argument(1));
        let is_page = |case: &Builtin| placeholders(&case.emits).next().is_some();
        let template = match self.setting("sink") {
            Some(template) => {
                template.allow_keys(&["emits", "checks"])?;
                self.case(template)?
            }
            None if self.builtins.iter().any(is_page) => {
                Builtin { emits: vec![vec![first]], ..Builtin::default() }
            }
            None => Builtin { checks: vec![vec![first]], ..Builtin::default() },
        };
        let case_for = |node| {
            let (value, mut case) = (argument(node)?, template.clone());
            let parts = case.emits.iter_mut().chain(&mut case.checks).flatten();
            parts.filter(|part| **part == first).for_each(|part| *part = WordPart::Value(value));
            Ok(case)
        };
        entry.require("argument", "1")?.some_items()?.iter().map(case_for).collect()
    }

    /// Where the guideline can tell text without input by its state, sanitizing that gives no input either.
    fn sanitizer(&mut self, entry: &Node) -> Result<Vec<Builtin>> {
        let returns = match entry.get("returns").or(self.setting("sanitized")) {
            Some(words) => self.alphabet.words(words)?,
            None => vec![Vec::new()],
        };
        let value = entry.get("argument").map_or(Ok(Placeholder::Argument(1)), argument)?;
        let case = Builtin { constants: constants(entry)?, ..Builtin::default() };
        let Some(clean) = self.setting("clean") else {
            return Ok(vec![Builtin { returns, ..case }]);
        };
        let when = vec![(value, state_set(clean, self.automaton.state_kind(), &self.automaton.states)?)];
        let unknown_text = self.unknown_text.iter().copied().map(WordPart::Letter).collect();
        Ok(vec![
            Builtin { when, or_without_input: Some(value), returns: vec![unknown_text], ..case.clone() },
            Builtin { otherwise: true, returns, ..case },
        ])
    }

    fn words(&mut self, entry: &Node, key: &str) -> Result<Vec<Word>> {
        entry.get(key).map_or(Ok(Vec::new()), |node| self.alphabet.words(node))
    }

    fn setting(&self, key: &str) -> Option<&'a Node> {
        self.input.iter().rev().find_map(|section| section.get(key))
    }
}

fn constants(entry: &Node) -> Result<Vec<(Placeholder, ConstantPattern)>> {
    let pairs = entry.table("constants")?.iter();
    pairs.map(|pair| Ok((placeholder(&pair.key, &pair.at)?, ConstantPattern::read(&pair.node)?))).collect()
}

fn subject(name: &str, at: &Place) -> Result<Subject> {
    let unknown =
        |_| at.error(format!("`{name}` is no value of a call"), "write `$this`, `$result`, or `$1`, `$2`, …");
    if name == "$result" {
        Ok(Subject::Result)
    } else {
        placeholder(name, at).map(Subject::Value).map_err(unknown)
    }
}

fn argument(node: &Node) -> Result<Placeholder> {
    let suggestion = "count the arguments from 1, and write \"this\" for the receiver";
    match &node.value {
        Value::Integer(position @ 1..=255) => Ok(Placeholder::Argument(*position as u8)),
        Value::Integer(position) => {
            Err(node.at.error(format!("there is no argument {position}"), suggestion))
        }
        Value::Text(text) => placeholder(&format!("${}", text.trim_start_matches('$')), &node.at)
            .map_err(|_| node.at.error(format!("`{text}` is not the position of an argument"), suggestion)),
        _ => Err(node.mismatch("the position of an argument", suggestion)),
    }
}

fn placeholders(words: &[Word]) -> impl Iterator<Item = Placeholder> {
    words.iter().flatten().filter_map(|part| match part {
        WordPart::Value(value) => Some(*value),
        WordPart::Letter(_) => None,
    })
}

/// A case that needs more arguments than any of its methods takes would never apply.
fn check_arity(case: &Builtin, methods: &[MethodPattern], name: &Node) -> Result<()> {
    let words = [&case.returns, &case.emits, &case.checks].into_iter().flat_map(|words| placeholders(words));
    let followed =
        case.subjects().filter_map(|it| if let Subject::Value(value) = it { Some(value) } else { None });
    for value in words.chain(case.constants.iter().map(|pair| pair.0)).chain(followed) {
        let Placeholder::Argument(position) = value else { continue };
        let lacks_it = |method: &MethodPattern| matches!(method, MethodPattern::Named { parameters: Some(types), .. } if types.len() < position.into());
        if methods.iter().all(lacks_it) {
            let message = format!("`{}` has no argument {position}", methods[0]);
            return Err(name.at.error(message, "count the arguments from 1, without the receiver"));
        }
    }
    Ok(())
}
