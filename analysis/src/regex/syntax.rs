//! Translates Java's syntax to that of `regex_syntax`.

use regex_syntax::hir::Hir;

/// Which way a translation may err.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    /// It matches at least what Java's expression does.
    Most,
    /// Of ASCII text, it matches nothing more.
    Least,
}

/// Java's POSIX classes, which know only ASCII.
const POSIX: [&str; 13] = [
    "Alpha", "Alnum", "ASCII", "Blank", "Cntrl", "Digit", "Graph", "Lower", "Print", "Punct", "Space",
    "Upper", "XDigit",
];

/// `None` if the expression uses syntax that means something else to `regex_syntax`.
pub(super) fn parse(regex: &str, reading: Reading) -> Option<Hir> {
    let has = |marks: &[&str]| marks.iter().any(|mark| regex.contains(mark));
    let ends_count = |(at, _): (usize, _)| regex[..at].ends_with(|c: char| c.is_ascii_digit() || c == ',');
    let is_possessive = has(&["*+", "++", "?+"]) || regex.match_indices("}+").any(ends_count);
    // A possessive quantifier is read as a greedy one, and `(?U)` would swap greed.
    if has(&["[:", "--", "~~", r"\v", "(?U"]) || reading == Reading::Least && is_possessive {
        return None;
    }
    let (mut translated, mut rest) = (String::new(), regex);
    while let Some(first) = rest.chars().next() {
        let escaped = rest[first.len_utf8()..].chars().next().filter(|_| first == '\\');
        let length = first.len_utf8() + escaped.map_or(0, char::len_utf8);
        let posix = || POSIX.into_iter().find(|name| rest[length..].starts_with(&format!("{{{name}}}")));
        let class = |name: &str, letter: char| {
            format!("[[:{}{}:]]", if letter.is_uppercase() { "^" } else { "" }, name.to_lowercase())
        };
        let (taken, ours) = match (escaped, escaped.and_then(|_| posix())) {
            (Some(mark @ ('<' | '>')), _) => (length, mark.to_string()),
            (Some(letter @ ('w' | 'W')), _) => (length, class("word", letter)),
            (Some(letter @ ('d' | 'D')), _) => (length, class("digit", letter)),
            (Some(letter @ ('p' | 'P')), Some(name)) => (length + name.len() + 2, class(name, letter)),
            _ => (length, rest[..length].to_owned()),
        };
        translated.push_str(&ours);
        rest = &rest[taken..];
    }
    // Java's dot spares both kinds of line end.
    let mut parser = regex_syntax::ParserBuilder::new();
    parser.dot_matches_new_line(reading == Reading::Most).crlf(true).build().parse(&translated).ok()
}
