//! A TOML file as a tree in which every key and value can say where it was written.

use std::fmt;
use std::rc::Rc;

use toml::de::{DeTable, DeValue};

/// The text of a guideline file, of a part that one includes, or of a project's `jarward.toml`.
#[derive(Clone, Debug)]
pub struct SourceText {
    /// The file's name in messages.
    pub name: String,
    pub text: String,
    /// Ships with jarward: its regular expressions are ASCII, and are compiled at their first use.
    pub bundled: bool,
}

/// A mistake in a guideline file. Lines and columns count from 1, columns in characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GuidelineError {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub suggestion: String,
}

impl fmt::Display for GuidelineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, column, message, suggestion } = self;
        write!(f, "{file}:{line}:{column}: {message}\n  help: {suggestion}")
    }
}

impl std::error::Error for GuidelineError {}

pub(super) type Result<T> = std::result::Result<T, GuidelineError>;

/// A position in a file.
#[derive(Clone)]
pub(super) struct Place {
    pub(super) source: Rc<SourceText>,
    offset: usize,
}

impl Place {
    fn line_and_column(&self) -> (usize, usize) {
        let text = &self.source.text;
        let before = &text[..text.floor_char_boundary(self.offset)];
        let line = before.rsplit('\n').next().unwrap_or_default().trim_start_matches('\u{feff}');
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }

    pub(super) fn error(&self, message: impl Into<String>, suggestion: impl Into<String>) -> GuidelineError {
        let (line, column) = self.line_and_column();
        let file = self.source.name.clone();
        GuidelineError { file, line, column, message: message.into(), suggestion: suggestion.into() }
    }

    /// `file:line`, if a user wrote this.
    pub(super) fn user_origin(&self) -> Option<String> {
        (!self.source.bundled).then(|| format!("{}:{}", self.source.name, self.line_and_column().0))
    }

    /// The index of `name` in `known`, a list of things of one `kind` such as "state".
    pub(super) fn find(&self, kind: &str, name: &str, known: &[impl AsRef<str>]) -> Result<usize> {
        known.iter().position(|other| other.as_ref() == name).ok_or_else(|| self.unknown(kind, name, known))
    }

    pub(super) fn unknown(&self, kind: &str, name: &str, known: &[impl AsRef<str>]) -> GuidelineError {
        let suggestion = match nearest(name, known, name.len().div_ceil(3)) {
            Some(near) => format!("did you mean `{near}`?"),
            None if known.is_empty() => format!("no {kind} is defined"),
            None => {
                let names: Vec<_> = known.iter().map(|name| format!("`{}`", name.as_ref())).collect();
                format!("expected one of {}", names.join(", "))
            }
        };
        self.error(format!("unknown {kind} `{name}`"), suggestion)
    }
}

/// The known name that is fewest edits from `name`, if that is at most `limit`. Case is no edit.
pub(super) fn nearest<'a>(name: &str, known: &'a [impl AsRef<str>], limit: usize) -> Option<&'a str> {
    let name = name.to_lowercase();
    let edits = |other: &'a str| (strsim::osa_distance(&name, &other.to_lowercase()), other);
    let (distance, near) = known.iter().map(|other| edits(other.as_ref())).min_by_key(|pair| pair.0)?;
    (distance <= limit).then_some(near)
}

pub(super) struct Node {
    pub(super) at: Place,
    pub(super) value: Value,
}

pub(super) enum Value {
    Text(String),
    Integer(i64),
    Boolean(bool),
    List(Vec<Node>),
    /// In the order of the file.
    Table(Vec<Entry>),
    /// A value of a type that no key takes, by its description.
    Other(&'static str),
}

pub(super) struct Entry {
    pub(super) key: String,
    pub(super) at: Place,
    pub(super) node: Node,
}

impl Node {
    pub(super) fn parse(source: &SourceText) -> Result<Self> {
        let at = Place { source: Rc::new(source.clone()), offset: 0 };
        match DeTable::parse(&source.text) {
            Ok(table) => Ok(Self::convert(DeValue::Table(table.into_inner()), at)),
            Err(error) => {
                let at = Place { offset: error.span().map_or(0, |span| span.start), ..at };
                Err(at.error(format!("invalid TOML: {}", error.message()), syntax_hint(&at, error.message())))
            }
        }
    }

    /// The TOML parser bounds the depth of this recursion.
    fn convert(value: DeValue<'_>, at: Place) -> Self {
        let place = |offset| Place { source: Rc::clone(&at.source), offset };
        let child = |child: toml::Spanned<DeValue<'_>>| {
            let at = place(child.span().start);
            Self::convert(child.into_inner(), at)
        };
        let value = match value {
            DeValue::String(text) => Value::Text(text.into_owned()),
            DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
                .map_or(Value::Other("a number that is too large"), Value::Integer),
            DeValue::Boolean(truth) => Value::Boolean(truth),
            DeValue::Float(_) => Value::Other("a fraction"),
            DeValue::Datetime(_) => Value::Other("a date"),
            DeValue::Array(items) => Value::List(items.into_iter().map(child).collect()),
            DeValue::Table(table) => {
                let mut entries = Vec::with_capacity(table.len());
                for (key, value) in table {
                    let at = place(key.span().start);
                    entries.push(Entry { key: key.into_inner().into_owned(), at, node: child(value) });
                }
                entries.sort_by_key(|entry| entry.at.offset);
                Value::Table(entries)
            }
        };
        Self { at, value }
    }

    pub(super) fn mismatch(&self, expected: &str, suggestion: impl Into<String>) -> GuidelineError {
        let found = match self.value {
            Value::Text(_) => "a string",
            Value::Integer(_) => "a number",
            Value::Boolean(_) => "a boolean",
            Value::List(_) => "a list",
            Value::Table(_) => "a table",
            Value::Other(description) => description,
        };
        self.at.error(format!("expected {expected}, found {found}"), suggestion)
    }

    pub(super) fn text(&self) -> Result<&str> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.mismatch("a string", "write one value in quotes")),
        }
    }

    pub(super) fn boolean(&self) -> Result<bool> {
        match self.value {
            Value::Boolean(truth) => Ok(truth),
            _ => Err(self.mismatch("a boolean", "write `true` or `false`, without quotes")),
        }
    }

    /// The items of a list; any other value stands for the list of itself.
    pub(super) fn items(&self) -> &[Self] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub(super) fn some_items(&self) -> Result<&[Self]> {
        match self.items() {
            [] => Err(self.at.error("this list is empty", "give it at least one item")),
            items => Ok(items),
        }
    }

    pub(super) fn entries(&self) -> Result<&[Entry]> {
        match &self.value {
            Value::Table(entries) => Ok(entries),
            _ => {
                Err(self.mismatch("a table", "write `{ key = value }`, or a `[section]` with keys below it"))
            }
        }
    }

    /// Fails unless this is a table with no other keys than these.
    pub(super) fn allow_keys(&self, keys: &[&str]) -> Result<()> {
        self.entries()?.iter().try_for_each(|entry| entry.at.find("key", &entry.key, keys).map(drop))
    }

    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        let Value::Table(entries) = &self.value else { return None };
        entries.iter().find(|entry| entry.key == key).map(|entry| &entry.node)
    }

    pub(super) fn require(&self, key: &str, example: &str) -> Result<&Self> {
        self.get(key).ok_or_else(|| self.missing(key, example))
    }

    pub(super) fn missing(&self, key: &str, example: &str) -> GuidelineError {
        self.at.error(format!("`{key}` is missing"), format!("add `{key} = {example}`"))
    }

    /// The items under `key`; none if it is absent.
    pub(super) fn list(&self, key: &str) -> &[Self] {
        self.get(key).map_or(&[], Self::items)
    }

    /// The entries of the table under `key`; none if it is absent.
    pub(super) fn table(&self, key: &str) -> Result<&[Entry]> {
        self.get(key).map_or(Ok(&[]), Self::entries)
    }

    /// The index in `known` of the name that this string holds.
    pub(super) fn one_of(&self, kind: &str, known: &[impl AsRef<str>]) -> Result<usize> {
        self.at.find(kind, self.text()?, known)
    }
}

fn syntax_hint(at: &Place, message: &str) -> &'static str {
    let line = at.source.text.lines().nth(at.line_and_column().0 - 1).unwrap_or_default();
    if line.contains(['“', '”', '‘', '’']) {
        "replace the typographic quotes by plain ones"
    } else if line.contains('\u{a0}') {
        "replace the no-break spaces by plain ones"
    } else if message.contains("escape") {
        "put a regular expression in single quotes, where a backslash stands for itself"
    } else if message.contains("duplicate") {
        "write each key once; a section that repeats takes double brackets, as in `[[builtin]]`"
    } else {
        "put strings in quotes, and also keys that hold more than letters, digits, `_` and `-`"
    }
}
