//! Java's regular expressions, as far as `regex_syntax` can stand in for them.

use regex_syntax::hir::{Hir, HirKind};

/// The text that a Java regular expression matches, if there is just one.
pub(crate) fn regex_as_literal(regex: &str) -> Option<String> {
    match parse(regex)?.into_kind() {
        HirKind::Literal(literal) => String::from_utf8(literal.0.into()).ok(),
        _ => None,
    }
}

/// Parses a Java regular expression, unless it uses syntax that means something else to `regex_syntax`.
pub(crate) fn parse(regex: &str) -> Option<Hir> {
    const CLASSES: [(&str, &str); 9] = [
        (r"\p{Alpha}", "[a-zA-Z]"),
        (r"\p{Alnum}", "[a-zA-Z0-9]"),
        (r"\p{Digit}", "[0-9]"),
        (r"\p{XDigit}", "[0-9a-fA-F]"),
        (r"\p{Lower}", "[a-z]"),
        (r"\p{Upper}", "[A-Z]"),
        (r"\p{Punct}", "[[:punct:]]"),
        (r"\p{Cntrl}", "[[:cntrl:]]"),
        (r"\p{Print}", "[ -~]"),
    ];
    if ["[:", "--", "~~", r"\v"].iter().any(|syntax| regex.contains(syntax)) {
        return None;
    }
    let mut translated = String::new();
    let mut rest = regex;
    while let Some(first) = rest.chars().next() {
        let escaped = rest[first.len_utf8()..].chars().next().filter(|_| first == '\\');
        let length = first.len_utf8() + escaped.map_or(0, char::len_utf8);
        let (java, ours) = match escaped {
            Some('<' | '>') => (&rest[..2], &rest[1..2]),
            Some('w') => (&rest[..2], "[a-zA-Z0-9_]"),
            Some('d') => (&rest[..2], "[0-9]"),
            _ => CLASSES
                .into_iter()
                .find(|(java, _)| rest.starts_with(java))
                .unwrap_or((&rest[..length], &rest[..length])),
        };
        translated.push_str(ours);
        rest = &rest[java.len()..];
    }
    regex_syntax::ParserBuilder::new().dot_matches_new_line(true).build().parse(&translated).ok()
}
