//! The Java in a page: its statements, and what sets its expressions apart. Lambdas and classes are not read.

use super::cursor::{Cursor, Result, is_word};
use super::expression::{Dialect, Parser};
use super::jsp::Reader;
use super::tree::{Action, Catch, Expr, Node, Parameter, Routine};

const MODIFIERS: [&str; 7] =
    ["public", "private", "protected", "static", "final", "synchronized", "volatile"];
const PRIMITIVES: [&str; 8] = ["boolean", "byte", "char", "short", "int", "long", "float", "double"];
const ASSIGNMENTS: [&str; 11] = ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", ">>>="];

/// Comments too, which end with their scriptlet.
pub(super) fn skip_space(cursor: &mut Cursor) {
    loop {
        cursor.skip_space();
        if cursor.eat("/*") {
            cursor.take_through("*/");
        } else if cursor.sees("//") {
            while !cursor.sees("%>") && !matches!(cursor.step(), "" | "\n") {}
        } else {
            return;
        }
    }
}

/// Without its type arguments, and with `[]` for each dimension.
pub(super) fn type_name(parser: &mut Parser) -> Result<String> {
    let mut name = parser.word()?.to_owned();
    while !parser.sees("...") && parser.eat(".") {
        name.extend([".", parser.word()?]);
    }
    if parser.eat("<") {
        parser.nested(|parser| {
            parser.items(">", |parser| {
                match parser.eat("?") && !parser.eat("extends") && !parser.eat("super") {
                    true => Ok(String::new()),
                    false => type_name(parser),
                }
            })
        })?;
    }
    while parser.eat("[]") || parser.eat("...") {
        name += "[]";
    }
    Ok(name)
}

/// Runs `read`, and goes back if that gives nothing.
fn attempt<T>(parser: &mut Parser, read: impl FnOnce(&mut Parser) -> Option<T>) -> Option<T> {
    let start = *parser.cursor;
    let found = read(parser);
    if found.is_none() {
        *parser.cursor = start;
    }
    found
}

/// A cast or a `new`.
pub(super) fn atom(parser: &mut Parser) -> Result<Option<Expr>> {
    let cast = attempt(parser, |parser| {
        let ty = parser.eat("(").then(|| type_name(parser).ok())??;
        parser.eat(")").then(|| parser.skip_space())?;
        let starts_operand = parser.cursor.rest.starts_with(|c| is_word(c) || "\"'(".contains(c));
        (PRIMITIVES.contains(&ty.as_str()) || starts_operand && !parser.sees("instanceof")).then_some(ty)
    });
    if let Some(ty) = cast {
        return Ok(Some(Expr::Cast(ty, parser.nested(Parser::unary)?.into())));
    }
    if !parser.eat("new") {
        return Ok(None);
    }
    let mut ty = type_name(parser)?;
    if parser.eat("(") {
        let arguments = parser.list(")")?;
        return if parser.sees("{") {
            Err("a class in a page is not followed".into())
        } else {
            Ok(Some(Expr::New(ty, arguments)))
        };
    }
    while parser.eat("[") {
        parser.list("]")?;
        ty += "[]";
    }
    let elements = if parser.eat("{") { parser.list("}")? } else { Vec::new() };
    Ok(Some(Expr::New(ty, elements)))
}

pub(super) fn sees_assignment(parser: &mut Parser) -> bool {
    ASSIGNMENTS.iter().any(|sign| parser.sees(sign))
}

pub(super) fn assignment(parser: &mut Parser, target: Expr) -> Result<Expr> {
    let is_compound = ASSIGNMENTS.iter().any(|sign| parser.eat(sign));
    if !is_compound && !parser.eat("=") {
        return Ok(target);
    }
    let value = parser.expression()?;
    // The target is read as well. To copy one with effects would double the tree at each level.
    let value = match &target {
        _ if !is_compound => value,
        Expr::Index(owner, _) if owner.path().is_some() => {
            Expr::Join(vec![Expr::Element(owner.clone()), value])
        }
        _ if target.path().is_some() => Expr::Join(vec![target.clone(), value]),
        _ => return Err("the target of an assignment is not followed".into()),
    };
    Ok(Expr::Assign([target, value].into()))
}

/// The type and the name with which a declaration starts.
fn declared(parser: &mut Parser) -> Option<(String, String)> {
    attempt(parser, |parser| {
        while MODIFIERS.iter().any(|it| parser.eat(it)) {}
        let ty = type_name(parser).ok().filter(|ty| ty != "new")?;
        let name = parser.word().ok().filter(|&name| name != "instanceof")?;
        Some((if parser.eat("[]") { ty + "[]" } else { ty }, name.to_owned()))
    })
}

impl<'a> Reader<'a> {
    pub(super) fn java(&mut self) -> Parser<'a, '_> {
        Parser { cursor: &mut self.cursor, dialect: Dialect::Java }
    }

    /// After a statement that cannot be read, goes on at the next one.
    pub(super) fn statement(&mut self) -> Vec<Node> {
        self.java().skip_space();
        let (line, depth, length) = (self.cursor.line, self.cursor.depth, self.cursor.rest.len());
        let read = self.cursor.descend().and_then(|()| self.try_statement(line));
        self.cursor.depth = depth;
        read.unwrap_or_else(|cause| {
            let is_end = |cursor: &Cursor| ["%>", "{", "}"].iter().any(|it| cursor.sees(it));
            let is_at_next = |cursor: &Cursor| is_end(cursor) && cursor.rest.len() < length;
            while !is_at_next(&self.cursor) && !matches!(self.cursor.step(), "" | ";") {}
            vec![Node::unread(line, cause)]
        })
    }

    fn condition(&mut self) -> Result<Expr> {
        self.java().expect("(")?;
        self.java().enclosed(")")
    }

    fn try_statement(&mut self, line: u32) -> Result<Vec<Node>> {
        let mut parser = self.java();
        let keywords =
            ["{", ";", "if", "while", "do", "for", "try", "switch", "case", "default", "return", "throw"];
        let keyword = keywords.into_iter().chain(["break", "continue"]).find(|it| parser.eat(it));
        let action = match keyword {
            Some("{") => Action::With(Vec::new(), self.block()),
            Some(";") => return Ok(Vec::new()),
            Some("if") => {
                let mut branches = vec![(self.condition()?, self.statement())];
                while self.java().eat("else") {
                    let is_last = !self.java().eat("if");
                    branches.push((
                        if is_last { Expr::Truth(true) } else { self.condition()? },
                        self.statement(),
                    ));
                    if is_last {
                        break;
                    }
                }
                Action::Choice(branches)
            }
            Some("while") => {
                Action::Loop { condition: self.condition()?, body: self.statement(), step: Vec::new() }
            }
            Some("do") => {
                let body = self.statement();
                let ends = Expr::Not(self.java().expect("while").and_then(|()| self.condition())?.into());
                let step = vec![Action::Choice(vec![(ends, vec![Action::Break.at(line)])]).at(line)];
                Action::Loop { condition: Expr::Truth(true), body, step }
            }
            Some("for") => self.for_loop(line)?,
            Some("try") => self.try_block(line)?,
            // Each statement of a switch may be the first that runs.
            Some("switch") => {
                let value = Action::Evaluate(self.condition()?).at(line);
                self.java().expect("{")?;
                let cases = self.block().into_iter().map(|node| match node.action {
                    Action::Declare { .. } => node,
                    _ => Action::maybe(vec![node]).at(line),
                });
                Action::With(Vec::new(), vec![value, Action::repeat(cases.collect()).at(line)])
            }
            Some(label @ ("case" | "default")) => {
                if label == "case" {
                    parser.expression()?;
                }
                return parser.expect(":").map(|()| Vec::new());
            }
            Some(jump) => {
                let value = if parser.sees(";") { Expr::Null } else { parser.expression()? };
                parser.expect(";")?;
                match (jump, value) {
                    ("break", Expr::Null) => Action::Break,
                    ("continue", Expr::Null) => Action::Continue,
                    ("return", value) => Action::Return(value),
                    ("throw", value) => Action::Evaluate(Expr::Model("Views.raise".into(), vec![value])),
                    _ => return Err("a jump to a label is not followed".into()),
                }
            }
            None if parser.eat("synchronized") => Action::Evaluate(self.condition()?),
            None => {
                let nodes = self.simple(line)?;
                return self.java().expect(";").map(|()| nodes);
            }
        };
        Ok(vec![action.at(line)])
    }

    /// A declaration, or expressions with commas between them.
    fn simple(&mut self, line: u32) -> Result<Vec<Node>> {
        if let Some((ty, name)) = declared(&mut self.java()) {
            return self.declarators(line, &ty, name);
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.java().eat(",") {
            nodes.push(Action::Evaluate(self.java().expression()?).at(line));
        }
        Ok(nodes)
    }

    fn declarators(&mut self, line: u32, ty: &str, mut name: String) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        loop {
            let mut parser = self.java();
            let value = match parser.eat("=") {
                true if parser.eat("{") => Expr::New(ty.to_owned(), parser.list("}")?),
                true => parser.expression()?,
                false => Expr::Null,
            };
            self.template.types.push((name.clone(), ty.to_owned()));
            nodes.push(Action::Declare { ty: ty.to_owned(), name, value }.at(line));
            if !self.java().eat(",") {
                return Ok(nodes);
            }
            name = self.java().word()?.to_owned();
        }
    }

    fn for_loop(&mut self, line: u32) -> Result<Action> {
        let mut parser = self.java();
        parser.expect("(")?;
        if let Some((ty, name)) = attempt(&mut parser, |parser| declared(parser).filter(|_| parser.eat(":")))
        {
            let value = Expr::Element(parser.enclosed(")")?.into());
            self.template.types.push((name.clone(), ty.clone()));
            let first = Action::Declare { ty, name, value }.at(line);
            return Ok(Action::repeat([first].into_iter().chain(self.statement()).collect()));
        }
        let mut nodes = if parser.sees(";") { Vec::new() } else { self.simple(line)? };
        let mut parser = self.java();
        parser.expect(";")?;
        let condition = if parser.eat(";") { Expr::Truth(true) } else { parser.enclosed(";")? };
        let step = parser.list(")")?.into_iter().map(|it| Action::Evaluate(it).at(line)).collect();
        nodes.push(Action::Loop { condition, body: self.statement(), step }.at(line));
        Ok(Action::With(Vec::new(), nodes))
    }

    fn try_block(&mut self, line: u32) -> Result<Action> {
        let (mut body, mut catches) = (Vec::new(), Vec::new());
        if self.java().eat("(") {
            while !self.java().eat(")") {
                body.extend(self.simple(line)?);
                self.java().eat(";");
            }
        }
        body.extend(self.statement());
        while self.java().eat("catch") {
            let mut parser = self.java();
            parser.expect("(")?;
            parser.eat("final");
            let mut ty = type_name(&mut parser)?;
            while parser.eat("|") {
                ty = type_name(&mut parser).map(|_| "Throwable".to_owned())?;
            }
            let name = parser.word()?.to_owned();
            parser.expect(")")?;
            catches.push(Catch { ty, name, body: self.statement() });
        }
        if !self.java().eat("finally") {
            return Ok(Action::Try(body, catches));
        }
        // The last part follows on the others, from wherever they stop.
        let any = Catch { ty: "Throwable".into(), name: String::new(), body: Vec::new() };
        let tried =
            Action::Try(vec![Action::maybe(vec![Action::Try(body, catches).at(line)]).at(line)], vec![any]);
        Ok(Action::With(Vec::new(), [tried.at(line)].into_iter().chain(self.statement()).collect()))
    }

    /// A field or a method of the page's class. A field is set where it is declared.
    pub(super) fn member(&mut self) -> Result<Vec<Node>> {
        let line = self.cursor.line;
        let Some((ty, name)) = declared(&mut self.java()) else { return self.cursor.unexpected() };
        let mut parser = self.java();
        if !parser.eat("(") {
            let fields = self.declarators(line, &ty, name)?.into_iter().map(|node| match node.action {
                Action::Declare { name, value, .. } => {
                    Action::Evaluate(Expr::Assign([Expr::Identifier(name), value].into()))
                }
                other => other,
            });
            return self.java().expect(";").map(|()| fields.map(|it| it.at(line)).collect());
        }
        let parameters = parser.items(")", |parser| match declared(parser) {
            Some((ty, name)) => Ok(Parameter { name, ty: Some(ty), default: None }),
            None => parser.cursor.unexpected(),
        })?;
        parser.cursor.take_while(|c| c != '{');
        let body = self.statement();
        self.template.types.push((format!("{name}()"), ty));
        self.template.routines.push(Routine { name, parameters, body });
        Ok(Vec::new())
    }
}
