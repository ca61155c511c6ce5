//! Messages on standard error, and making text from a jar safe for a terminal.

use std::borrow::Cow;
use std::io::Write;

use anstyle::{AnsiColor, Style};

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const RED: Style = AnsiColor::BrightRed.on_default().bold();
pub(crate) const YELLOW: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const GREEN: Style = AnsiColor::Green.on_default().bold();

/// Prints a message that may have several lines, such as one that quotes a file.
pub(crate) fn error(message: &str) {
    let message = message.strip_prefix("error: ").unwrap_or(message);
    print(&format!("{RED}error{RED:#}: {}", printable_lines(message.trim_end())));
}

pub(crate) fn warning(message: &str) {
    print(&format!("{YELLOW}warning{YELLOW:#}: {}", printable(message)));
}

pub(crate) fn note(message: &str) {
    print(&format!("{BOLD}note{BOLD:#}: {}", printable(message)));
}

/// Prints styled text as it is. A closed standard error is no reason to stop.
pub(crate) fn print(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

/// Spells out the characters with which text could move the cursor, start a line or reorder one.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    escape(text, is_unprintable)
}

/// Like [`printable`], but keeps the layout of the text.
pub(crate) fn printable_lines(text: &str) -> Cow<'_, str> {
    escape(text, |character| !matches!(character, '\n' | '\t') && is_unprintable(character))
}

fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escape(text: &str, needs_escape: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&needs_escape) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if needs_escape(character) {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped.into()
}

/// "1 class", "2 classes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match noun {
        _ if count == 1 => format!("1 {noun}"),
        _ if noun.ends_with('s') => format!("{count} {noun}es"),
        _ => format!("{count} {noun}s"),
    }
}

/// "; did you mean `x`?" if one of `known` is close to `name`, or else nothing.
pub(crate) fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let name = name.to_lowercase();
    known
        .into_iter()
        .map(|candidate| (strsim::damerau_levenshtein(&name, &candidate.to_lowercase()), candidate))
        .min()
        .filter(|&(distance, _)| distance <= (name.len() / 3).clamp(1, 4))
        .map_or_else(String::new, |(_, closest)| format!("; did you mean `{closest}`?"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_what_a_terminal_would_obey() {
        assert_eq!(printable("a\x1b[2J\r\n\u{9b}\u{202e}é"), r"a\u{1b}[2J\r\n\u{9b}\u{202e}é");
        assert_eq!(printable_lines("a\n\tb\x07"), "a\n\tb\\u{7}");
    }

    #[test]
    fn suggests_only_close_names() {
        assert_eq!(suggestion("SQL_injection", ["xss", "sql-injection"]), "; did you mean `sql-injection`?");
        assert_eq!(suggestion("csrf-token", ["xss", "ssrf"]), "");
    }
}
