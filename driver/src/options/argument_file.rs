//! Replaces each `@FILE` argument by the arguments in that file.
//!
//! The syntax is that of `javac`: white space separates, quotes group, and `#` starts a comment where an
//! argument would start. A backslash is special only inside double quotes, before `"` or another one.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, anyhow};

use crate::text_file;

pub(super) fn expand(arguments: impl Iterator<Item = OsString>) -> Result<Vec<OsString>> {
    let mut expanded = Vec::new();
    for argument in arguments {
        let Some(file) = argument.to_str().and_then(|text| text.strip_prefix('@')) else {
            expanded.push(argument);
            continue;
        };
        for (index, line) in text_file::read(Path::new(file))?.lines().enumerate() {
            let words = split(line).ok_or_else(|| anyhow!("{file}:{}: a quote is not closed", index + 1))?;
            expanded.extend(words.into_iter().map(OsString::from));
        }
    }
    Ok(expanded)
}

fn split(line: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut rest = line.chars().peekable();
    while let Some(character) = rest.next() {
        match character {
            '#' if word.is_none() => break,
            '"' | '\'' => {
                let word = word.get_or_insert_default();
                loop {
                    match rest.next()? {
                        closing if closing == character => break,
                        '\\' if character == '"' => {
                            word.push(rest.next_if(|next| matches!(next, '"' | '\\')).unwrap_or('\\'));
                        }
                        other => word.push(other),
                    }
                }
            }
            _ if character.is_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    Some(words)
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn splits_like_javac() {
        assert_eq!(split("--entry a.B#*  'my app.jar' # why").unwrap(), ["--entry", "a.B#*", "my app.jar"]);
        assert_eq!(split(r#"C:\lib "C:\a b\\\"c\"" """#).unwrap(), [r"C:\lib", r#"C:\a b\"c""#, ""]);
        assert_eq!(split("\"open"), None);
    }
}
