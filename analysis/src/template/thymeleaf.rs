//! Thymeleaf's standard dialect, for HTML.

use super::cursor::{Cursor, Result, is_word};
use super::expression::{self, Dialect, Parser, SELECTED};
use super::markup::{self, Attribute, Markup, Tag};
use super::tree::{
    Action, Argument, ESCAPE, ESCAPE_SCRIPT, ESCAPE_STYLE, EVALUATE, Expr, Node, Parameter, Routine,
    Template, write,
};

/// The attributes that do something else than set the one of their name.
const DIRECTIVES: [&str; 18] = [
    "replace",
    "substituteby",
    "insert",
    "include",
    "each",
    "if",
    "unless",
    "switch",
    "case",
    "object",
    "with",
    "text",
    "utext",
    "fragment",
    "remove",
    "inline",
    "assert",
    "ref",
];

/// Whether a page has anything for Thymeleaf to do.
pub(super) fn is_used(text: &str) -> bool {
    let is_attribute = |(at, _): (usize, &str)| text[..at].ends_with(|c: char| c.is_whitespace() || c == '<');
    ["th:", "data-th-"].iter().any(|prefix| text.match_indices(prefix).any(is_attribute))
        || ["[[${", "[(${"].iter().any(|mark| text.contains(mark))
}

pub(super) fn parse(text: &str) -> Template {
    let (mut reader, mut body) = (Reader::default(), Vec::new());
    reader.content(&markup::parse(text), Inline::Html, &mut body);
    Template { routines: reader.routines, ..Template::of(body) }
}

/// How `[[...]]` is escaped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inline {
    Html,
    Script,
    Style,
    None,
}

#[derive(Default)]
struct Reader {
    routines: Vec<Routine>,
    /// The parameters of the fragments around this place.
    parameters: Vec<String>,
}

fn own_name<'a>(attribute: &Attribute<'a>) -> Option<&'a str> {
    attribute.name.strip_prefix("th:").or_else(|| attribute.name.strip_prefix("data-th-"))
}

fn find<'a, 'b>(tag: &'b Tag<'a>, names: &[&str]) -> Option<&'b Attribute<'a>> {
    tag.attributes.iter().find(|it| own_name(it).is_some_and(|name| names.contains(&name)))
}

/// Reads all of an attribute's value. Where that fails, `nodes` says so.
fn read<T>(
    attribute: &Attribute,
    nodes: &mut Vec<Node>,
    read: impl FnOnce(&mut Parser) -> Result<T>,
) -> Option<T> {
    let text = preprocessed(&markup::decoded(attribute.value), attribute.line, nodes);
    let mut parser = Parser { cursor: &mut Cursor::new(&text), dialect: Dialect::Standard };
    let value = read(&mut parser).and_then(|value| {
        parser.skip_space();
        if parser.cursor.is_done() { Ok(value) } else { parser.cursor.unexpected() }
    });
    value.map_err(|cause| nodes.push(Node::unread(attribute.line, cause))).ok()
}

fn value(attribute: &Attribute, nodes: &mut Vec<Node>) -> Expr {
    read(attribute, nodes, |parser| parser.expression()).unwrap_or(Expr::Unknown)
}

/// The value of `__...__` becomes part of the expression. Here a number takes its place.
fn preprocessed(text: &str, line: u32, nodes: &mut Vec<Node>) -> String {
    let (mut cursor, mut result) = (Cursor::new(text), String::new());
    while !cursor.is_done() {
        if ["__${", "__*{", "__#{"].iter().any(|mark| cursor.sees(mark)) && cursor.eat("__") {
            let code = expression::parse(&mut Cursor::new(cursor.take_through("__")), Dialect::Standard);
            nodes.push(
                code.map_or_else(Action::Unread, |code| Action::Evaluate(code.through(EVALUATE))).at(line),
            );
            result.push('0');
        } else {
            result += cursor.step();
        }
    }
    result
}

fn escaped(value: Expr) -> Expr {
    value.escaped(&|part| part.through(ESCAPE))
}

fn script_literal(value: Expr) -> Expr {
    Expr::Join(vec![Expr::text("\""), value.through(ESCAPE_SCRIPT), Expr::text("\"")])
}

fn assignments(parser: &mut Parser) -> Result<Vec<(String, Expr)>> {
    let mut found = Vec::new();
    while found.is_empty() || parser.eat(",") {
        let (name, value) = parser.argument()?;
        found.push((name.ok_or("an assignment has no name")?, value));
    }
    Ok(found)
}

impl Reader {
    fn content(&mut self, content: &[Markup], mode: Inline, nodes: &mut Vec<Node>) {
        for markup in content {
            match markup {
                &Markup::Text(line, text) => inline(Cursor { line, ..Cursor::new(text) }, mode, nodes),
                Markup::Element(tag) => self.fragment(tag, mode, nodes),
                Markup::Unread(line, cause) => nodes.push(Node::unread(*line, cause)),
            }
        }
    }

    /// A fragment is a routine, which also runs where it stands.
    fn fragment(&mut self, tag: &Tag, mode: Inline, nodes: &mut Vec<Node>) {
        let Some(signature) = find(tag, &["fragment"]) else { return self.element(tag, mode, nodes) };
        let mut words = signature.value.split(['(', ',', ')']).map(str::trim).filter(|it| !it.is_empty());
        let name = words.next().unwrap_or_default().to_owned();
        let (mut routine, outer) =
            (Routine { name: name.clone(), ..Routine::default() }, self.parameters.len());
        routine.parameters.extend(words.map(Parameter::named));
        self.parameters.extend(routine.parameters.iter().map(|it| it.name.clone()));
        self.element(tag, mode, &mut routine.body);
        let arguments = self.parameters.drain(outer..).map(|name| (None, Expr::Name(name))).collect();
        self.routines.push(routine);
        nodes.push(Action::Include { path: None, routine: Some(name), arguments }.at(tag.line));
    }

    /// Puts the element into what its attributes say, from the innermost on.
    fn element(&mut self, tag: &Tag, mode: Inline, nodes: &mut Vec<Node>) {
        if let Some(attribute) = find(tag, &["replace", "substituteby"]) {
            return self.include(tag, attribute, mode, nodes);
        }
        if find(tag, &["remove"]).is_some_and(|it| it.value == "all") && find(tag, &["fragment"]).is_none() {
            return;
        }
        if find(tag, &["with", "object", "if", "unless", "case", "each"]).is_none() {
            return self.output(tag, mode, nodes);
        }
        let (line, mut body) = (tag.line, Vec::new());
        self.output(tag, mode, &mut body);
        let selected = find(tag, &["object"]).map(|it| (SELECTED.to_owned(), value(it, nodes)));
        let named = find(tag, &["with"]).and_then(|it| read(it, nodes, assignments)).unwrap_or_default();
        body = vec![Action::With(selected.into_iter().chain(named).collect(), body).at(line)];
        if let Some(condition) = find(tag, &["if", "unless", "case"]) {
            preprocessed(condition.value, condition.line, nodes);
            body = vec![Action::maybe(body).at(line)];
        }
        let iteration = |parser: &mut Parser| {
            let name = parser.word()?.to_owned();
            let status = if parser.eat(",") { parser.word()?.to_owned() } else { format!("{name}Stat") };
            parser.expect(":")?;
            Ok((name, status, parser.expression()?))
        };
        if let Some((name, status, items)) = find(tag, &["each"]).and_then(|it| read(it, nodes, iteration)) {
            let current = Expr::List(vec![(Some("current".into()), Expr::Name(name.clone()))]);
            let inner = Action::With(vec![(status, current)], body).at(line);
            body = vec![Action::each(line, &name, items, vec![inner]).at(line)];
        }
        nodes.extend(body);
    }

    fn output(&mut self, tag: &Tag, mode: Inline, nodes: &mut Vec<Node>) {
        let is_shown = !["th:block", "th-block"].contains(&tag.name);
        if is_shown {
            write(nodes, tag.line, &format!("<{}", tag.name));
            tag.attributes.iter().for_each(|it| attribute(it, nodes));
            write(nodes, tag.line, ">");
        }
        let mode = match find(tag, &["inline"]).map(|it| it.value) {
            Some("javascript") => Inline::Script,
            Some("css") => Inline::Style,
            Some("none") => Inline::None,
            Some(_) => Inline::Html,
            None => mode,
        };
        if let Some(attribute) = find(tag, &["text", "utext"]) {
            let value = value(attribute, nodes);
            let value = if own_name(attribute) == Some("text") { escaped(value) } else { value };
            nodes.push(Action::Write(value).at(attribute.line));
            // An operand `_` leaves the content as it is.
            if attribute.value.trim_end().ends_with('_') {
                self.content(&tag.content, mode, nodes);
            }
        } else if let Some(attribute) = find(tag, &["insert", "include"]) {
            self.include(tag, attribute, mode, nodes);
        } else {
            self.content(&tag.content, mode, nodes);
        }
        if is_shown {
            write(nodes, tag.line, &format!("</{}>", tag.name));
        }
    }

    fn include(&mut self, tag: &Tag, attribute: &Attribute, mode: Inline, nodes: &mut Vec<Node>) {
        let is_bare = !attribute.value.contains("~{");
        let choice =
            read(attribute, nodes, |parser| if is_bare { selection(parser) } else { parser.expression() });
        let mut pending = Vec::from_iter(choice);
        let mut branches = Vec::new();
        while let Some(choice) = pending.pop() {
            let action = match choice {
                Expr::Conditional(parts) => {
                    pending.extend(parts.into_iter().skip(1));
                    continue;
                }
                Expr::Either(parts) => {
                    pending.extend(parts);
                    continue;
                }
                Expr::Function(name, parts) if name == FRAGMENT => self.inclusion(parts),
                other => self.inclusion(vec![other]),
            };
            branches.push((Expr::MAYBE, Vec::from_iter(action.map(|it| it.at(attribute.line)))));
        }
        nodes.push(Action::Choice(branches).at(attribute.line));
        // The content may be handed over as a fragment, or be left as it is.
        if attribute.value.replace(' ', "").contains("~{::")
            || attribute.value.contains("this")
            || attribute.value.ends_with('_')
        {
            self.content(&tag.content, mode, nodes);
        }
    }

    /// From the operands of a [`FRAGMENT`]. Markup that a parameter holds is checked where it is written down.
    fn inclusion(&self, parts: Vec<Expr>) -> Option<Action> {
        let mut parts = parts.into_iter();
        let (path, routine) = (parts.next()?, parts.next().and_then(|it| it.as_text().map(str::to_owned)));
        let routine = routine.filter(|name| !name.is_empty());
        let arguments = if let Some(Expr::List(arguments)) = parts.next() { arguments } else { Vec::new() };
        let path = match path {
            Expr::Name(name) if self.parameters.contains(&name) => return None,
            Expr::Null | Expr::Unknown => return None,
            Expr::Text(path) if path.is_empty() || path == "this" => {
                // Other markup of this template is checked where it stands.
                routine.as_ref().filter(|name| name.chars().all(|c| is_word(c) || c == '-'))?;
                None
            }
            path => Some(path),
        };
        Some(Action::Include { path, routine, arguments })
    }
}

fn attribute(attribute: &Attribute, nodes: &mut Vec<Node>) {
    let line = attribute.line;
    let settings = match own_name(attribute) {
        None => return write(nodes, line, &format!(" {}", attribute.source)),
        Some(name) if DIRECTIVES.contains(&name) => return,
        // The engine refuses text in a handler, but for the literals that `[[...]]` makes.
        Some(name) if name.starts_with("on") => return drop(preprocessed(attribute.value, line, nodes)),
        Some("attr" | "attrappend" | "attrprepend") => {
            read(attribute, nodes, assignments).unwrap_or_default()
        }
        Some(name) => vec![(name.trim_end_matches("append").to_owned(), value(attribute, nodes))],
    };
    for (name, value) in settings {
        write(nodes, line, &format!(" {name}=\""));
        nodes.push(Action::Write(escaped(value)).at(line));
        write(nodes, line, "\"");
    }
}

/// Text with `[[...]]` and `[(...)]` in it.
fn inline(mut cursor: Cursor, mode: Inline, nodes: &mut Vec<Node>) {
    while !cursor.is_done() {
        // In a script or a style, an expression in a comment takes the place of that comment.
        let is_hidden = mode != Inline::Html && (cursor.sees("/*[[") || cursor.sees("/*[("));
        let (line, mut ahead) = (cursor.line, cursor);
        ahead.take(if is_hidden { 2 } else { 0 });
        if matches!(mode, Inline::Script | Inline::Style) && cursor.eat("[#") {
            nodes.push(Node::unread(line, "an element in a script is not followed"));
        }
        let close = if ahead.eat("[[") { "]]" } else { ")]" };
        let is_open = mode != Inline::None && (close == "]]" || ahead.eat("[("));
        ahead.take_while(|c| is_open && c == ' ');
        if !is_open || !ahead.rest.starts_with(['$', '*', '#', '@', '|', '\'', '(']) {
            let text = cursor.step();
            write(nodes, line, text);
            continue;
        }
        cursor = ahead;
        let action = match (expression::closed_by(close, &mut cursor, Dialect::Standard), mode) {
            (Err(cause), _) => Action::Unread(cause),
            (Ok(value), _) if close == ")]" => Action::Write(value),
            (Ok(value), Inline::Script) => Action::Write(script_literal(value)),
            (Ok(value), Inline::Style) => Action::Write(value.through(ESCAPE_STYLE)),
            (Ok(value), _) => Action::Write(escaped(value)),
        };
        nodes.push(action.at(line));
        if is_hidden {
            cursor.eat("*/");
        }
    }
}

/// The function that stands for `~{template :: selector (arguments)}`.
const FRAGMENT: &str = "~";

fn selection(parser: &mut Parser) -> Result<Expr> {
    parser.skip_space();
    let path = match parser.cursor.take_while(|c| is_word(c) || "/-.".contains(c)) {
        "" if !parser.sees("::") && !parser.sees("}") => parser.expression()?,
        path => Expr::text(path),
    };
    let selector = if parser.eat("::") { parser.cursor.take_while(|c| !"(}".contains(c)).trim() } else { "" };
    let arguments = if parser.eat("(") { parser.items(")", Parser::argument)? } else { Vec::new() };
    Ok(Expr::Function(FRAGMENT.into(), vec![path, Expr::text(selector), Expr::List(arguments)]))
}

/// The atoms of the standard dialect.
pub(super) fn atom(parser: &mut Parser) -> Result<Option<Expr>> {
    for (open, close) in [("${{", "}}"), ("*{{", "}}"), ("${", "}"), ("*{", "}")] {
        if parser.eat(open) {
            let dialect = Dialect::Spring { is_selection: open.starts_with('*') };
            return Parser { cursor: parser.cursor, dialect }.enclosed(close).map(Some);
        }
    }
    let value = if parser.eat("~{") {
        let fragment = selection(parser)?;
        parser.expect("}").map(|()| fragment)?
    } else if parser.eat("#{") {
        let (_, values) = with_arguments(parser)?;
        Expr::joined([Expr::Unknown].into_iter().chain(values).collect())
    } else if parser.eat("@{") {
        let (base, values) = with_arguments(parser)?;
        let start = if base.as_text().is_some_and(|it| it.starts_with('{')) { Expr::text("") } else { base };
        let query = Expr::text(if values.is_empty() || start.as_text() == Some("") { "" } else { "?" });
        Expr::joined([start, query].into_iter().chain(values).collect())
    } else if parser.eat("|") {
        let mut parts = Vec::new();
        while !parser.cursor.eat("|") {
            parts.push(match parser.cursor.peek() {
                None => return parser.cursor.unexpected(),
                _ if ["${", "*{", "#{"].iter().any(|it| parser.cursor.sees(it)) => {
                    parser.nested(atom)?.unwrap_or(Expr::Unknown)
                }
                _ => Expr::Text(
                    [parser.cursor.step(), parser.cursor.take_while(|c| !"|$*#".contains(c))].concat(),
                ),
            });
        }
        Expr::joined(parts)
    } else if parser.cursor.peek().is_some_and(|c| c.is_alphabetic() || c == '_') {
        match parser.cursor.take_while(|c| is_word(c) || "-.".contains(c)) {
            "_" | "null" => Expr::Null,
            token => Expr::text(token),
        }
    } else {
        return Ok(None);
    };
    Ok(Some(value))
}

/// What a message or a link has between its braces: a key or an address, and the values for it.
fn with_arguments(parser: &mut Parser) -> Result<(Expr, Vec<Expr>)> {
    parser.skip_space();
    let base = if ["${", "*{", "#{", "|", "'"].iter().any(|it| parser.cursor.sees(it)) {
        parser.expression()?
    } else {
        let (start, mut open) = (parser.cursor.rest, 0_usize);
        while let Some(next) = parser.cursor.peek().filter(|&c| open > 0 || !"(}".contains(c)) {
            open = open + usize::from(next == '{') - usize::from(next == '}');
            parser.cursor.step();
        }
        Expr::text(&start[..start.len() - parser.cursor.rest.len()])
    };
    let arguments: Vec<Argument> =
        if parser.eat("(") { parser.items(")", Parser::argument)? } else { Vec::new() };
    parser.expect("}")?;
    Ok((base, arguments.into_iter().map(|(_, value)| value).collect()))
}
