//! FreeMarker's template language, with angle brackets.

use super::cursor::{Cursor, Result, is_word};
use super::expression::{self, Dialect, Parser};
use super::tree::{Action, Argument, ESCAPE, Expr, Node, Parameter, Routine, Template, write};

const IN_DIRECTIVE: Dialect = Dialect::Freemarker { in_directive: true };
const IN_BRACES: Dialect = Dialect::Freemarker { in_directive: false };
/// The tags that end a part of a directive.
const DIVIDERS: [&str; 6] = ["else", "elseif", "case", "on", "default", "recover"];
/// Built-ins whose results are not escaped again.
const MARKUP: [&str; 2] = ["?no_esc", "?esc"];

pub(super) fn parse(text: &str, escapes: bool) -> Template {
    if text.trim_start().starts_with("[#ftl") {
        return Template::of(vec![Node::unread(1, "its tags have square brackets")]);
    }
    let mut reader = Reader { cursor: Cursor::new(text), escapes, escape: None, routines: Vec::new() };
    let mut body = Vec::new();
    loop {
        let (nodes, end) = reader.nodes();
        body.extend(nodes);
        if end.is_none() {
            return Template { routines: reader.routines, ..Template::of(body) };
        }
        body.push(Node::unread(reader.cursor.line, "a tag ends a directive that is not open"));
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    /// Whether the output format escapes.
    escapes: bool,
    /// The routine that stands for the `#escape` around this place.
    escape: Option<String>,
    routines: Vec<Routine>,
}

/// `elseIf` and `elseif`, and `noEsc` and `no_esc`, are alike.
fn snake_case(name: &str) -> String {
    name.chars().flat_map(|c| c.is_uppercase().then_some('_').into_iter().chain(c.to_lowercase())).collect()
}

impl<'a> Reader<'a> {
    fn parser(&mut self) -> Parser<'a, '_> {
        Parser { cursor: &mut self.cursor, dialect: IN_DIRECTIVE }
    }

    /// Reads up to and through an end tag, which it gives as "", or a divider.
    fn nodes(&mut self) -> (Vec<Node>, Option<String>) {
        let mut nodes = Vec::new();
        while !self.cursor.is_done() {
            let (line, depth) = (self.cursor.line, self.cursor.depth);
            let action = if self.cursor.eat("<#--") {
                self.cursor.take_through("-->");
                continue;
            } else if self.cursor.eat("</#sep>") {
                continue;
            } else if self.cursor.eat("</#") || self.cursor.eat("</@") {
                self.cursor.take_through(">");
                return (nodes, Some(String::new()));
            } else if self.cursor.eat("${") {
                expression::closed_by("}", &mut self.cursor, IN_BRACES).map(|value| self.interpolation(value))
            } else if self.cursor.eat("<@") {
                self.cursor.descend().and_then(|()| self.call(line))
            } else if self.cursor.eat("<#") {
                let name = self.cursor.take_while(is_word).to_lowercase();
                if DIVIDERS.contains(&name.as_str()) {
                    let _ = expression::parse(&mut self.cursor, IN_DIRECTIVE);
                    self.cursor.take_through(">");
                    return (nodes, Some(name));
                }
                self.cursor.descend().and_then(|()| self.directive(line, &name))
            } else {
                let text = [self.cursor.step(), self.cursor.take_while(|c| c != '<' && c != '$')].concat();
                write(&mut nodes, line, &text);
                continue;
            };
            self.cursor.depth = depth;
            nodes.push(action.unwrap_or_else(Action::Unread).at(line));
        }
        (nodes, None)
    }

    fn interpolation(&self, value: Expr) -> Action {
        let escape = |part: Expr| match &part {
            Expr::Function(name, _) if MARKUP.contains(&name.as_str()) => part,
            _ => part.through(ESCAPE),
        };
        match &self.escape {
            Some(function) => Action::Write(value.through(function)),
            None if self.escapes => Action::Write(value.escaped(&escape)),
            None => Action::Write(value),
        }
    }

    /// Passes the end of a start tag, and says whether a body follows.
    fn close(&mut self) -> Result<bool> {
        if self.parser().eat("/>") { Ok(false) } else { self.parser().expect(">").map(|()| true) }
    }

    /// Passes a start tag whose expression only decides something.
    fn skip_condition(&mut self) {
        let _ = expression::parse(&mut self.cursor, IN_DIRECTIVE);
        self.cursor.take_through(">");
    }

    /// The parts of a directive, up to its end tag.
    fn parts(&mut self) -> Vec<(String, Vec<Node>)> {
        let (mut parts, mut divider) = (Vec::new(), String::new());
        loop {
            let (nodes, end) = self.nodes();
            parts.push((divider, nodes));
            match end {
                Some(next) if !next.is_empty() => divider = next,
                _ => return parts,
            }
        }
    }

    fn body(&mut self) -> Vec<Node> {
        self.parts().into_iter().flat_map(|(_, nodes)| nodes).collect()
    }

    /// The body of a directive that changes how values are escaped.
    fn body_with(&mut self, escapes: bool, escape: Option<String>) -> Action {
        self.cursor.take_through(">");
        let outer =
            (std::mem::replace(&mut self.escapes, escapes), std::mem::replace(&mut self.escape, escape));
        let body = self.body();
        (self.escapes, self.escape) = outer;
        Action::With(Vec::new(), body)
    }

    fn arguments(&mut self) -> Result<Vec<Argument>> {
        let (mut parser, mut arguments) = (self.parser(), Vec::new());
        while ![">", "/>", ";", "in"].iter().any(|end| parser.sees(end)) {
            arguments.push(parser.argument()?);
            parser.eat(",");
        }
        Ok(arguments)
    }

    fn directive(&mut self, line: u32, name: &str) -> Result<Action> {
        let is_markup =
            |format: &Expr| format.as_text().is_some_and(|it| ["HTML", "XHTML", "XML"].contains(&it));
        Ok(match name {
            "if" | "attempt" => {
                self.skip_condition();
                let condition =
                    |divider: &str| if divider == "else" { Expr::Truth(true) } else { Expr::MAYBE };
                Action::Choice(
                    self.parts().into_iter().map(|(divider, nodes)| (condition(&divider), nodes)).collect(),
                )
            }
            "switch" => {
                self.skip_condition();
                Action::repeat(
                    self.parts().into_iter().map(|(_, nodes)| Action::maybe(nodes).at(line)).collect(),
                )
            }
            "list" | "items" => self.list(line, name == "list")?,
            "assign" | "global" | "local" => self.assignment(line)?,
            "macro" | "function" => self.definition()?,
            "include" | "import" => {
                let path = Some(self.parser().expression()?);
                self.cursor.take_through(">");
                Action::Include { path, routine: None, arguments: Vec::new() }
            }
            "return" => {
                let value = self.arguments()?.pop().map_or(Expr::Null, |(_, value)| value);
                self.close().map(|_| Action::Return(value))?
            }
            "nested" => {
                let values = self.arguments()?.into_iter().map(|(_, value)| value).chain([Expr::Unknown]);
                self.close().map(|_| Action::Set(NESTED.into(), Expr::Either(values.collect())))?
            }
            "ftl" => {
                for (key, value) in self.arguments()? {
                    match key.as_deref().map(snake_case).as_deref() {
                        Some("output_format") => self.escapes = is_markup(&value),
                        Some("auto_esc") if value == Expr::Truth(false) => {
                            self.escapes = false;
                            break;
                        }
                        _ => {}
                    }
                }
                self.close().map(|_| Action::Evaluate(Expr::Null))?
            }
            "escape" => {
                let mut parser = self.parser();
                let name = parser.word()?.to_owned();
                let result = parser.expect("as").and_then(|()| parser.expression())?;
                let (function, body) =
                    (format!("#escape{}", self.routines.len()), vec![Action::Return(result).at(line)]);
                self.routines.push(Routine {
                    name: function.clone(),
                    parameters: vec![Parameter::named(&name)],
                    body,
                });
                self.body_with(self.escapes, Some(function))
            }
            "outputformat" => {
                let format = self.parser().expression()?;
                self.body_with(is_markup(&format), None)
            }
            "noescape" => self.body_with(self.escapes, None),
            "autoesc" | "noautoesc" => self.body_with(name == "autoesc", None),
            "compress" => self.body_with(self.escapes, self.escape.clone()),
            "noparse" => {
                self.close()?;
                let text = Expr::text(self.cursor.take_through("</#no"));
                self.cursor.take_through(">");
                Action::Write(text)
            }
            "break" | "continue" | "sep" | "setting" | "flush" | "stop" | "t" | "lt" | "rt" | "nt" => {
                self.cursor.take_through(">");
                match name {
                    "break" => Action::Break,
                    "continue" => Action::Continue,
                    _ => Action::Evaluate(Expr::Null),
                }
            }
            _ => return Err(format!("the directive #{name} is not followed")),
        })
    }

    /// `#list`, or the `#items` inside one.
    fn list(&mut self, line: u32, names_items: bool) -> Result<Action> {
        let own =
            if names_items { vec![(ITEMS.to_owned(), self.parser().expression()?)] } else { Vec::new() };
        let items = Expr::Name(ITEMS.into());
        let mut parser = self.parser();
        let first = if parser.eat("as") { Some(parser.word()?) } else { None };
        let second = if parser.eat(",") { Some(parser.word()?) } else { None };
        self.close()?;
        let mut parts = self.parts().into_iter().map(|(_, nodes)| nodes);
        let body = parts.next().unwrap_or_default();
        let part = |name: &str| Expr::Property(Expr::Element(items.clone().into()).into(), name.to_owned());
        let repeated = match (first, second) {
            (Some(key), Some(value)) => {
                let entry = vec![(key.to_owned(), part("key")), (value.to_owned(), part("value"))];
                Action::repeat(vec![Action::With(entry, body).at(line)])
            }
            (Some(name), None) => Action::each(line, name, items, body),
            (None, _) => Action::maybe(body),
        };
        Ok(Action::With(own, vec![repeated.at(line), Action::maybe(parts.flatten().collect()).at(line)]))
    }

    fn assignment(&mut self, line: u32) -> Result<Action> {
        let mut nodes = Vec::new();
        loop {
            let mut parser = self.parser();
            let name = parser.word()?.to_owned();
            let value = match () {
                () if parser.eat("=") => parser.expression()?,
                () if ["+=", "-=", "*=", "/="].iter().any(|it| parser.eat(it)) => {
                    Expr::Join(vec![Expr::Name(name.clone()), parser.expression()?])
                }
                () if parser.eat("++") || parser.eat("--") => Expr::MAYBE,
                // What a body writes is checked where it stands.
                () => {
                    self.close()?;
                    nodes.extend([
                        Action::maybe(self.body()).at(line),
                        Action::Set(name, Expr::Unknown).at(line),
                    ]);
                    return Ok(Action::With(Vec::new(), nodes));
                }
            };
            nodes.extend(handed_markup(line, &value));
            nodes.push(Action::Set(name, value).at(line));
            self.parser().eat(",");
            if self.close().is_ok() {
                return Ok(Action::With(Vec::new(), nodes));
            }
        }
    }

    fn definition(&mut self) -> Result<Action> {
        let mut parser = self.parser();
        let mut routine = Routine { name: parser.word()?.to_owned(), ..Routine::default() };
        parser.eat("(");
        while !parser.sees(">") && !parser.eat(")") {
            let name = parser.word()?;
            let default = if parser.eat("=") { Some(parser.expression()?) } else { None };
            routine.parameters.push(Parameter { default, ..Parameter::named(name) });
            parser.eat("...");
            parser.eat(",");
        }
        self.close()?;
        routine.body = self.body();
        self.routines.push(routine);
        Ok(Action::Evaluate(Expr::Null))
    }

    /// The body of a call comes after what the macro writes.
    fn call(&mut self, line: u32) -> Result<Action> {
        let name = self.cursor.take_while(|c| is_word(c) || c == '.').rsplit('.').next().map(str::to_owned);
        let arguments = self.arguments()?;
        let mut variables = Vec::new();
        while self.parser().eat(";") || self.parser().eat(",") {
            variables.push((self.parser().word()?.to_owned(), Expr::Name(NESTED.into())));
        }
        let body = if self.close()? { self.body() } else { Vec::new() };
        let mut nodes: Vec<_> =
            arguments.iter().filter_map(|(_, value)| handed_markup(line, value)).collect();
        nodes.push(Action::Include { path: None, routine: name, arguments }.at(line));
        nodes.push(Action::maybe(vec![Action::With(variables, body).at(line)]).at(line));
        Ok(Action::With(Vec::new(), nodes))
    }
}

/// The variable for what the `#list` around a place goes through.
const ITEMS: &str = "#items";
/// The variable for what a macro hands to the body of its call.
const NESTED: &str = "#nested";

/// Markup stays unescaped wherever it is handed, so it counts as written where it is made.
fn handed_markup(line: u32, value: &Expr) -> Option<Node> {
    match value {
        Expr::Function(name, _) if name == MARKUP[0] => {
            Some(Action::maybe(vec![Action::Write(value.clone()).at(line)]).at(line))
        }
        Expr::Join(parts) | Expr::Either(parts) => Some(
            Action::With(Vec::new(), parts.iter().filter_map(|it| handed_markup(line, it)).collect())
                .at(line),
        ),
        _ => None,
    }
}

/// A string, which may have interpolations, or a special variable.
pub(super) fn atom(parser: &mut Parser) -> Result<Option<Expr>> {
    if parser.eat(".") {
        return parser.word().map(|_| Some(Expr::Unknown));
    }
    let is_raw = parser.cursor.sees("r\"") || parser.cursor.sees("r'");
    if is_raw && parser.cursor.eat("r") {
        let quote = parser.cursor.step();
        return Ok(Some(Expr::text(parser.cursor.take_through(quote))));
    }
    if !parser.cursor.rest.starts_with(['"', '\'']) {
        return Ok(None);
    }
    let (text, mut parts) = (parser.string()?, Vec::new());
    let mut inside = parser.cursor.within(&text, parser.cursor.line);
    while !inside.is_done() {
        parts.push(Expr::text(inside.take_through("${")));
        if !inside.is_done() {
            parts.push(expression::closed_by("}", &mut inside, IN_BRACES)?);
        }
    }
    Ok(Some(Expr::joined(parts)))
}

/// A built-in, a test for a value or a default.
pub(super) fn suffix(parser: &mut Parser, value: Expr) -> Result<Expr> {
    if parser.eat("??") {
        return Ok(Expr::Scalar(vec![value]));
    }
    if parser.eat("!") {
        let has_default = parser.cursor.peek().is_some_and(|c| is_word(c) || "\"'([{".contains(c));
        return Ok(Expr::Either(vec![
            value,
            if has_default { parser.nested(Parser::unary)? } else { Expr::text("") },
        ]));
    }
    parser.expect("?")?;
    let name = format!("?{}", snake_case(parser.word()?));
    let arguments = if parser.cursor.eat("(") { parser.list(")")? } else { Vec::new() };
    Ok(match name.as_str() {
        "?then" => Expr::Either(arguments),
        "?default" => Expr::Either([value].into_iter().chain(arguments).collect()),
        "?first" | "?last" => Expr::Element(value.into()),
        _ => Expr::Function(name, [value].into_iter().chain(arguments).collect()),
    })
}
