//! The regular expressions of a guideline: those of `[literals]`, and those that constants must match.

use std::sync::{Arc, OnceLock};

use regex_automata::meta::Regex;
use regex_syntax::hir::{Hir, Look};

use super::Letter;
use super::alphabet::Alphabet;
use super::document::{Entry, Node, Place, Result, Value};

/// A regular expression as written. Bundled ones know only ASCII, which keeps them cheap to compile.
#[derive(Clone, Debug)]
struct Expression {
    text: String,
    bundled: bool,
}

impl Expression {
    fn new(text: &str, at: &Place) -> Self {
        Self { text: text.to_owned(), bundled: at.source.bundled }
    }

    fn parse(&self) -> std::result::Result<Hir, String> {
        let mut parser = regex_syntax::ParserBuilder::new();
        parser.unicode(!self.bundled).utf8(false).build().parse(&self.text).map_err(|error| match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        })
    }

    fn validate(&self, at: &Place) -> Result<Hir> {
        self.parse().map_err(|problem| {
            let suggestion = "put a backslash before a special character that stands for itself, in a \
                              single-quoted string; there is no look-around and no back-reference";
            at.error(format!("invalid regular expression `{}`: {problem}", self.text), suggestion)
        })
    }
}

/// Builds only the lazy DFA and its fallback: the texts are short, so other engines do not repay their set-up.
fn compile(patterns: &[Hir]) -> Option<Regex> {
    let config = Regex::config().utf8_empty(false).auto_prefilter(false).onepass(false).dfa(false);
    Regex::builder().configure(config.backtrack(false)).build_many_from_hir(patterns).ok()
}

fn compile_now(patterns: &[Hir], at: &Place) -> Result<OnceLock<Regex>> {
    let too_large = || at.error("the regular expression is too large", "lower its repetition counts");
    compile(patterns).map(OnceLock::from).ok_or_else(too_large)
}

const BUNDLED_ARE_VALID: &str = "the tests compile every bundled regular expression";

/// The paper's `lit2word`.
#[derive(Debug, Default)]
pub struct Literals {
    rules: Vec<(Expression, Vec<Letter>)>,
    compiled: OnceLock<Regex>,
}

impl Literals {
    /// Of two matches that start at the same place, that of the earlier entry wins.
    pub(super) fn read(entries: &[&Entry], alphabet: &mut Alphabet) -> Result<Self> {
        let mut literals = Self::default();
        for entry in entries {
            literals.rules.push((Expression::new(&entry.key, &entry.at), alphabet.letters(&entry.node)?));
        }
        if let Some(users) = entries.iter().find(|entry| !entry.at.source.bundled) {
            let mut patterns = Vec::new();
            for (entry, (expression, _)) in entries.iter().zip(&literals.rules) {
                let pattern = expression.validate(&entry.at)?;
                if pattern.properties().minimum_len() == Some(0) {
                    let message = format!("`{}` matches the empty text", entry.key);
                    return Err(entry.at.error(message, "make it take a character, as with `+` for `*`"));
                }
                patterns.push(pattern);
            }
            literals.compiled = compile_now(&patterns, &users.at)?;
        }
        Ok(literals)
    }

    /// The letters of the matches in `text`, from left to right.
    pub fn word(&self, text: &str) -> Vec<Letter> {
        if self.rules.is_empty() {
            return Vec::new();
        }
        let regex = self.compiled.get_or_init(|| {
            let patterns: Option<Vec<_>> = self.rules.iter().map(|rule| rule.0.parse().ok()).collect();
            patterns.and_then(|patterns| compile(&patterns)).expect(BUNDLED_ARE_VALID)
        });
        regex.find_iter(text).flat_map(|found| &self.rules[found.pattern().as_usize()].1).copied().collect()
    }

    /// The letters that literals can have.
    pub(crate) fn letters(&self) -> super::BitSet {
        self.rules.iter().flat_map(|(_, word)| word).fold(0, |letters, letter| letters | 1 << letter)
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = (&str, &[Letter])> {
        self.rules.iter().map(|(expression, word)| (expression.text.as_str(), word.as_slice()))
    }
}

/// A regular expression that must match the whole text of a constant.
#[derive(Clone, Debug)]
pub struct ConstantPattern {
    expression: Expression,
    compiled: Arc<OnceLock<Regex>>,
}

impl ConstantPattern {
    pub(super) fn read(node: &Node) -> Result<Self> {
        let text = match node.value {
            Value::Boolean(truth) => truth.to_string(),
            Value::Integer(number) => number.to_string(),
            _ => node.text()?.to_owned(),
        };
        let expression = Expression::new(&text, &node.at);
        let compiled = match expression.bundled {
            true => OnceLock::new(),
            false => compile_now(&[whole(expression.validate(&node.at)?)], &node.at)?,
        };
        Ok(Self { expression, compiled: Arc::new(compiled) })
    }

    pub fn matches(&self, text: &str) -> bool {
        let build = || self.expression.parse().ok().and_then(|pattern| compile(&[whole(pattern)]));
        self.compiled.get_or_init(|| build().expect(BUNDLED_ARE_VALID)).is_match(text)
    }

    pub fn text(&self) -> &str {
        &self.expression.text
    }
}

fn whole(pattern: Hir) -> Hir {
    Hir::concat(vec![Hir::look(Look::Start), pattern, Hir::look(Look::End)])
}
