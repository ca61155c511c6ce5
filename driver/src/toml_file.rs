//! Reads a TOML file into a type, with a place and a suggestion for each mistake.

use std::path::Path;

use anyhow::{Result, anyhow};
use jarward_analysis::guideline::check_extension;
use serde::de::DeserializeOwned;

use crate::{console, guidelines};

pub(crate) fn parse<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T> {
    toml::from_str(text).or_else(|error| {
        if toml::de::DeTable::parse(text).is_err() {
            // The parser of guidelines knows the usual causes, such as the quotes of a word processor.
            check_extension(&guidelines::user_text(path, text.to_owned()), &[])?;
        }
        Err(anyhow!(mistake(path, text, error.span().map_or(0, |span| span.start), error.message())))
    })
}

pub(crate) fn mistake(path: &Path, text: &str, offset: usize, message: &str) -> String {
    format!("{}: {}", position(path, text, offset), with_suggestion(message))
}

/// `file:line:column` of a byte offset.
pub(crate) fn position(path: &Path, text: &str, offset: usize) -> String {
    let before = text.get(..offset).unwrap_or(text);
    let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
    format!("{}:{}:{column}", path.display(), before.matches('\n').count() + 1)
}

/// Shortens serde's "unknown field `x`, expected one of `a`, `b`…" where one of the names is close.
fn with_suggestion(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    let unknown = quoted.next().filter(|_| message.starts_with("unknown "));
    match (unknown.map(|name| console::suggestion(name, quoted)), message.split_once(", expected")) {
        (Some(suggestion), Some((problem, _))) if !suggestion.is_empty() => format!("{problem}{suggestion}"),
        _ => message.to_owned(),
    }
}
