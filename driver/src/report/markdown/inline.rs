//! Makes text safe as a part of one line of Markdown, as GitHub and GitLab read it.

use std::borrow::Cow;

use crate::console::printable;

/// No name needs more characters. It also keeps a delimiter far below the 80 backticks that GitHub accepts.
const LONGEST_CODE: usize = 400;
const LONGEST_PROSE: usize = 1000;

/// A code span, for all that comes from a jar or a source file.
///
/// Backslashes would not do: the sites make links, mentions and emoji of the text that is left after them.
pub(in crate::report) fn code(text: &str) -> String {
    let text = printable(text);
    let text = clipped(&text, LONGEST_CODE);
    let runs: Vec<_> = text.split(|character| character != '`').map(str::len).collect();
    let mut delimiter = String::from("`");
    while runs.contains(&delimiter.len()) {
        delimiter.push('`');
    }
    let needs_space = text.is_empty() || text.starts_with(['`', ' ']) || text.ends_with(['`', ' ']);
    let space = if needs_space { " " } else { "" };
    format!("{delimiter}{space}{text}{space}{delimiter}")
}

/// The description or the help of a guideline, in which only a pair of backticks is markup.
pub(in crate::report) fn prose(text: &str) -> String {
    let text = text.split_whitespace().map(printable).collect::<Vec<_>>().join(" ");
    let mut line = String::new();
    let mut rest = &*clipped(&text, LONGEST_PROSE);
    while let Some((before, after)) = rest.split_once('`')
        && let Some((quoted, after)) = after.split_once('`')
        // Two spans that touch would have one delimiter.
        && !after.starts_with('`')
    {
        line.extend([escaped(before), code(quoted)]);
        rest = after;
    }
    line + &escaped(rest)
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if character.is_ascii_punctuation() && !",.;'\"()?".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// At most `limit` characters, of which the last is an ellipsis if any are missing.
pub(in crate::report) fn clipped(text: &str, limit: usize) -> Cow<'_, str> {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_ends_its_code_span() {
        assert_eq!(code("a.B"), "`a.B`");
        assert_eq!(code("`a``\n"), r"``` `a``\n ```");
        assert_eq!(code(&"`".repeat(100)), format!("` {} `", "`".repeat(100)));
        assert_eq!(code(""), "`  `");
        assert_eq!(code(&"é".repeat(500)).chars().count(), LONGEST_CODE + 2);
    }

    #[test]
    fn prose_keeps_only_its_code_spans() {
        assert_eq!(prose("Use `a<b>`,\n  not <i>[x](y) `."), r"Use `a<b>`, not \<i\>\[x\](y) \`.");
        assert_eq!(prose("`<a>``<b>`"), r"\`\<a\>\`\`\<b\>\`");
    }
}
