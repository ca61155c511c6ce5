//! Velocity's template language.

use super::cursor::{Cursor, Result, is_word};
use super::expression::{Dialect, Parser};
use super::tree::{Action, EVALUATE, Expr, Node, Parameter, Routine, Template, write};

pub(super) fn parse(text: &str) -> Template {
    let (mut reader, mut body) = (Reader { cursor: Cursor::new(text), routines: Vec::new() }, Vec::new());
    loop {
        let (nodes, end) = reader.nodes();
        body.extend(nodes);
        let Some(end) = end else { return Template { routines: reader.routines, ..Template::of(body) } };
        body.push(Node::unread(reader.cursor.line, format!("#{end} belongs to no directive")));
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    routines: Vec<Routine>,
}

impl<'a> Reader<'a> {
    fn parser(&mut self) -> Parser<'a, '_> {
        Parser { cursor: &mut self.cursor, dialect: Dialect::Velocity }
    }

    /// Reads up to and through `#end`, `#else` or `#elseif`, and says which it was.
    fn nodes(&mut self) -> (Vec<Node>, Option<&'a str>) {
        let mut nodes = Vec::new();
        while !self.cursor.is_done() {
            let (line, depth) = (self.cursor.line, self.cursor.depth);
            let action = if self.cursor.eat("##") {
                self.cursor.take_through("\n");
                continue;
            } else if self.cursor.eat("#*") {
                self.cursor.take_through("*#");
                continue;
            } else if self.cursor.eat("#[[") {
                Ok(Action::Write(Expr::text(self.cursor.take_through("]]#"))))
            } else if let Some(value) = reference(&mut self.parser()).transpose() {
                value.map(Action::Write)
            } else if let Some((name, has_body)) = self.name() {
                if ["end", "else", "elseif"].contains(&name) {
                    self.skip_condition(name == "elseif");
                    return (nodes, Some(name));
                }
                self.cursor.descend().and_then(|()| self.directive(line, name, has_body))
            } else {
                // A backslash makes text of the sign after it.
                let escaped = if self.cursor.eat("\\") { self.cursor.step() } else { "" };
                let first = if escaped.is_empty() { self.cursor.step() } else { escaped };
                let text = [first, self.cursor.take_while(|c| !"#$\\".contains(c))].concat();
                write(&mut nodes, line, &text);
                continue;
            };
            self.cursor.depth = depth;
            nodes.push(action.unwrap_or_else(Action::Unread).at(line));
        }
        (nodes, None)
    }

    /// The name of a directive or a macro, and whether it is marked as having a body.
    fn name(&mut self) -> Option<(&'a str, bool)> {
        let mut ahead = self.cursor;
        ahead.eat("#").then_some(())?;
        let (has_body, has_braces) = (ahead.eat("@"), ahead.eat("{"));
        let name = ahead.take_while(is_word);
        (!has_braces || ahead.eat("}")).then_some(())?;
        let is_bare = ["end", "else", "stop", "break"].contains(&name);
        let has_arguments = !name.is_empty() && ahead.rest.trim_start_matches([' ', '\t']).starts_with('(');
        (is_bare || has_arguments).then(|| {
            self.cursor = ahead;
            (name, has_body)
        })
    }

    fn skip_condition(&mut self, has_one: bool) {
        let mut parser = self.parser();
        if has_one && parser.eat("(") && parser.enclosed(")").is_err() {
            self.cursor.take_through(")");
        }
    }

    fn parts(&mut self) -> Vec<(Expr, Vec<Node>)> {
        let (mut parts, mut condition) = (Vec::new(), Expr::MAYBE);
        loop {
            let (nodes, end) = self.nodes();
            parts.push((condition, nodes));
            condition = match end {
                Some("else") => Expr::Truth(true),
                Some("elseif") => Expr::MAYBE,
                _ => return parts,
            };
        }
    }

    fn body(&mut self) -> Vec<Node> {
        self.parts().into_iter().flat_map(|(_, nodes)| nodes).collect()
    }

    fn directive(&mut self, line: u32, name: &str, has_body: bool) -> Result<Action> {
        match name {
            "stop" => return Ok(Action::Return(Expr::Null)),
            "break" => return Ok(Action::Break),
            "if" => {
                self.skip_condition(true);
                return Ok(Action::Choice(self.parts()));
            }
            _ => {}
        }
        let mut parser = self.parser();
        parser.expect("(")?;
        Ok(match name {
            "set" => {
                let target = parser.expression()?;
                match (target, parser.expect("=").and_then(|()| parser.enclosed(")"))?) {
                    (Expr::Name(name), value) => Action::Set(name, value),
                    (target, value) => Action::Evaluate(Expr::Assign([target, value].into())),
                }
            }
            "foreach" => {
                let name = parser.expression()?.path().unwrap_or_default();
                let items = parser.expect("in").and_then(|()| parser.enclosed(")"))?;
                Action::each(line, &name, items, self.body())
            }
            "macro" => {
                let name = parser.word()?.to_owned();
                parser.eat(",");
                let parameters = parser.items(")", |parser| {
                    let name = parser.expression()?.path().unwrap_or_default();
                    let default = if parser.eat("=") { Some(parser.expression()?) } else { None };
                    Ok(Parameter { default, ..Parameter::named(&name) })
                })?;
                let body = self.body();
                self.routines.push(Routine { name, parameters, body });
                Action::Evaluate(Expr::Null)
            }
            "parse" => {
                Action::Include { path: Some(parser.enclosed(")")?), routine: None, arguments: Vec::new() }
            }
            "include" => Action::Evaluate(Expr::Function("include".into(), parser.list(")")?)),
            "evaluate" => Action::Write(parser.enclosed(")")?.through(EVALUATE)),
            // What a block writes is checked where it stands.
            "define" => parser.enclosed(")").map(drop).map(|()| Action::maybe(self.body()))?,
            _ => {
                let arguments = parser.list(")")?.into_iter().map(|value| (None, value)).collect();
                let call = Action::Include { path: None, routine: Some(name.to_owned()), arguments }.at(line);
                let body = if has_body { self.body() } else { Vec::new() };
                Action::With(Vec::new(), vec![call, Action::maybe(body).at(line)])
            }
        })
    }
}

/// `$a.b(c)[d]`, `$!a` or `${a|'default'}`, if one starts here.
fn reference(parser: &mut Parser) -> Result<Option<Expr>> {
    let starts_name = |text: &str| text.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let mut ahead = *parser.cursor;
    let is_marked = ahead.eat("$!") || ahead.eat("$");
    let has_braces = ahead.eat("{");
    if !is_marked || !starts_name(ahead.rest) {
        return Ok(None);
    }
    *parser.cursor = ahead;
    let mut value = Expr::Name(parser.cursor.take_while(is_word).to_owned());
    parser.nested(|parser| {
        loop {
            value = if parser.cursor.rest.strip_prefix('.').is_some_and(starts_name) && parser.cursor.eat(".")
            {
                let name = parser.cursor.take_while(is_word);
                match parser.cursor.eat("(") {
                    true => value.call(name, parser.list(")")?),
                    false => Expr::Property(value.into(), name.to_owned()),
                }
            } else if parser.cursor.eat("[") {
                Expr::Index(value.into(), parser.enclosed("]")?.into())
            } else if has_braces && parser.eat("|") {
                return Ok(Some(Expr::Either(vec![value, parser.enclosed("}")?])));
            } else {
                return if has_braces { parser.expect("}").map(|()| Some(value)) } else { Ok(Some(value)) };
            };
            parser.cursor.descend()?;
        }
    })
}

/// A reference, or a string in double quotes, which is a template.
pub(super) fn atom(parser: &mut Parser) -> Result<Option<Expr>> {
    if !parser.cursor.sees("\"") {
        return reference(parser);
    }
    let text = parser.string()?;
    let (nodes, _) = Reader { cursor: parser.cursor.within(&text, 0), routines: Vec::new() }.nodes();
    let part = |node: Node| match node.action {
        Action::Write(value) => Ok(value),
        _ => Err("a directive in a string is not followed".to_owned()),
    };
    Ok(Some(Expr::joined(nodes.into_iter().map(part).collect::<Result<_>>()?)))
}
