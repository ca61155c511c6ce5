//! HTML as a tree, as leniently as Thymeleaf reads it.

use super::cursor::{Cursor, Result};

const VOID: [&str; 14] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track",
    "wbr",
];
/// Elements that end where the next of their kind starts.
const SELF_ENDING: [&str; 8] = ["li", "p", "td", "th", "tr", "option", "dt", "dd"];

pub(super) enum Markup<'a> {
    Text(u32, &'a str),
    Element(Tag<'a>),
    Unread(u32, String),
}

pub(super) struct Tag<'a> {
    pub(super) line: u32,
    pub(super) name: &'a str,
    pub(super) attributes: Vec<Attribute<'a>>,
    pub(super) content: Vec<Markup<'a>>,
}

pub(super) struct Attribute<'a> {
    pub(super) line: u32,
    pub(super) name: &'a str,
    pub(super) value: &'a str,
    /// All of it, as it is written.
    pub(super) source: &'a str,
}

pub(super) fn parse(text: &str) -> Vec<Markup<'_>> {
    content(&mut Cursor::new(text), &mut Vec::new())
}

pub(super) fn is_name(c: char) -> bool {
    c.is_alphanumeric() || "-_:.".contains(c)
}

/// Stops before a tag that ends one of the `open` elements.
fn content<'a>(cursor: &mut Cursor<'a>, open: &mut Vec<&'a str>) -> Vec<Markup<'a>> {
    let (mut found, mut before) = (Vec::new(), None);
    while !cursor.is_done() {
        let text = before.take();
        let (line, start, mut ahead) = (cursor.line, cursor.rest, *cursor);
        let (is_end, is_tag) = (ahead.eat("</"), ahead.eat("<"));
        let name = if is_end || is_tag { ahead.take_while(is_name) } else { "" };
        let is_same = |other: &&str| other.eq_ignore_ascii_case(name);
        match () {
            // Only the marks of a comment for prototypes go, and all of one for the parser.
            () if cursor.eat("<!--/*/") || cursor.eat("/*/-->") => continue,
            () if cursor.eat("<!--/*") => {
                cursor.take_through("*/-->");
                continue;
            }
            () if cursor.eat("<!--") => _ = cursor.take_through("-->"),
            () if is_end && open.iter().any(is_same) => break,
            () if !is_end && name.starts_with(char::is_alphabetic) => {
                if open.last().is_some_and(is_same) && SELF_ENDING.iter().any(is_same) {
                    break;
                }
                *cursor = ahead;
                found.push(element(cursor, line, name, open).unwrap_or_else(|cause| {
                    cursor.take(cursor.rest.len());
                    Markup::Unread(line, cause)
                }));
                continue;
            }
            () => {
                cursor.step();
                cursor.take_while(|c| c != '<' && c != '/');
            }
        }
        // Pieces of text in a row are one, since an expression may span them.
        let (line, start) = text.inspect(|_| _ = found.pop()).unwrap_or((line, start));
        found.push(Markup::Text(line, &start[..start.len() - cursor.rest.len()]));
        before = Some((line, start));
    }
    found
}

fn element<'a>(
    cursor: &mut Cursor<'a>,
    line: u32,
    name: &'a str,
    open: &mut Vec<&'a str>,
) -> Result<Markup<'a>> {
    let (attributes, is_empty) = attributes(cursor);
    let is_among = |names: &[&str]| names.iter().any(|it| it.eq_ignore_ascii_case(name));
    let mut tag = Tag { line, name, attributes, content: Vec::new() };
    if is_empty || is_among(&VOID) {
        return Ok(Markup::Element(tag));
    }
    let ends = |text: &str| {
        text.strip_prefix("</")
            .is_some_and(|it| Cursor::new(it).take_while(is_name).eq_ignore_ascii_case(name))
    };
    if is_among(&["script", "style"]) {
        let end = cursor.rest.match_indices("</").find(|&(at, _)| ends(&cursor.rest[at..]));
        tag.content.push(Markup::Text(cursor.line, cursor.take(end.map_or(cursor.rest.len(), |(at, _)| at))));
    } else {
        cursor.descend()?;
        open.push(name);
        tag.content = content(cursor, open);
        open.pop();
        cursor.depth -= 1;
    }
    if ends(cursor.rest) {
        cursor.take_through(">");
    }
    Ok(Markup::Element(tag))
}

/// Reads up to the end of a tag, and says whether that closes it too.
fn attributes<'a>(cursor: &mut Cursor<'a>) -> (Vec<Attribute<'a>>, bool) {
    let mut found = Vec::new();
    loop {
        cursor.skip_space();
        let (line, start, is_empty) = (cursor.line, cursor.rest, cursor.eat("/>"));
        if is_empty || cursor.eat(">") || cursor.is_done() {
            return (found, is_empty);
        }
        let first = cursor.step().len();
        let name = &start[..first + cursor.take_while(|c| !c.is_whitespace() && !"=>/".contains(c)).len()];
        cursor.skip_space();
        let mut value = "";
        if cursor.eat("=") {
            cursor.skip_space();
            value = match cursor.peek() {
                Some('"' | '\'') => {
                    let quote = cursor.step();
                    cursor.take_through(quote)
                }
                _ => cursor.take_while(|c| !c.is_whitespace() && c != '>'),
            };
        }
        found.push(Attribute { line, name, value, source: &start[..start.len() - cursor.rest.len()] });
    }
}

/// Undoes the entities that stand for markup.
pub(super) fn decoded(text: &str) -> String {
    let entities =
        [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&apos;", "'"), ("&amp;", "&")];
    entities.iter().fold(text.to_owned(), |text, (entity, sign)| text.replace(entity, sign))
}
