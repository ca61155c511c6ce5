//! The expressions of all the languages. They share their operators, and differ in their atoms.

use super::cursor::{Cursor, Result, is_word};
use super::tree::{Argument, Expr};
use super::{freemarker, java, thymeleaf, velocity};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Jakarta's expression language.
    El,
    /// SpEL and OGNL. In a selection, names are properties of the selected object.
    Spring {
        is_selection: bool,
    },
    /// What Thymeleaf puts around those.
    Standard,
    /// In a directive, `>` ends the expression.
    Freemarker {
        in_directive: bool,
    },
    Velocity,
    Java,
}

/// The variable that holds the object of a selection. The function of this name is its first argument where
/// there is such an object, and else its second.
pub(crate) const SELECTED: &str = "#object";

const COMPARISONS: [&str; 16] = [
    "<=", ">=", "&lt;=", "&gt;=", "&lt;", "&gt;", "<", ">", "lte", "gte", "lt", "gt", "le", "ge", "matches",
    "neq",
];
const ARITHMETIC: [&str; 15] =
    ["..<", "..*", "..", "<<", ">>>", ">>", "-", "*", "/", "%", "div", "mod", "^", "&", "|"];

pub(super) struct Parser<'a, 'b> {
    pub(super) cursor: &'b mut Cursor<'a>,
    pub(super) dialect: Dialect,
}

pub(super) fn parse(cursor: &mut Cursor, dialect: Dialect) -> Result<Expr> {
    Parser { cursor, dialect }.expression()
}

/// An expression and the mark that closes it. After an error too, the cursor is past such a mark.
pub(super) fn closed_by(mark: &str, cursor: &mut Cursor, dialect: Dialect) -> Result<Expr> {
    let mut parser = Parser { cursor, dialect };
    let value = parser.expression().and_then(|value| parser.expect(mark).map(|()| value));
    value.inspect_err(|_| _ = cursor.take_through(mark))
}

impl<'a> Parser<'a, '_> {
    pub(super) fn skip_space(&mut self) {
        match self.dialect {
            Dialect::Java => java::skip_space(self.cursor),
            _ => self.cursor.skip_space(),
        }
    }

    /// Whether a sign, or a whole word, comes next.
    pub(super) fn sees(&mut self, token: &str) -> bool {
        self.skip_space();
        let after = self.cursor.rest.strip_prefix(token);
        after.is_some_and(|after| !(token.ends_with(is_word) && after.starts_with(is_word)))
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        self.sees(token) && self.cursor.eat(token)
    }

    pub(super) fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { self.cursor.unexpected() }
    }

    pub(super) fn word(&mut self) -> Result<&'a str> {
        self.skip_space();
        match self.cursor.take_while(|c| is_word(c) || c == '$') {
            "" => self.cursor.unexpected(),
            word => Ok(word),
        }
    }

    /// Takes one of the operators, unless what comes next closes the expression or is a longer one.
    fn operator(&mut self, operators: &[&str]) -> bool {
        self.skip_space();
        let ends: &[&str] = match self.dialect {
            Dialect::Freemarker { in_directive: true } => &[">", "/>"],
            Dialect::Java => &["%>", "->"],
            Dialect::El => &["->"],
            _ => &[],
        };
        let is_taken =
            |sign: &str| sign.len() == 1 && ["&&", "||", "?.", "?:"].iter().any(|it| self.cursor.sees(it));
        let is_known = |sign: &str| self.dialect != Dialect::Java || !sign.starts_with(is_word);
        let known: Vec<_> =
            operators.iter().filter(|it| self.cursor.sees(it) && is_known(it) && !is_taken(it)).collect();
        !ends.iter().any(|end| self.cursor.sees(end)) && known.into_iter().any(|sign| self.eat(sign))
    }

    /// Runs `read` one level further down.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depth = self.cursor.depth;
        let result = self.cursor.descend().and_then(|()| read(self));
        self.cursor.depth = depth;
        result
    }

    pub(super) fn expression(&mut self) -> Result<Expr> {
        self.nested(|parser| {
            let value = parser
                .chain(&["||", "or"], Expr::Any, |it| it.chain(&["&&", "and"], Expr::All, Self::equality))?;
            if parser.eat("?:") {
                return Ok(Expr::Either(vec![value, parser.expression()?]));
            }
            if parser.operator(&["?"]) {
                let then = parser.expression()?;
                let otherwise = if parser.eat(":") { parser.expression()? } else { Expr::Null };
                return Ok(Expr::Conditional([value, then, otherwise].into()));
            }
            if parser.dialect == Dialect::Java { java::assignment(parser, value) } else { Ok(value) }
        })
    }

    fn chain(
        &mut self,
        operators: &[&str],
        combine: fn(Vec<Expr>) -> Expr,
        mut operand: impl FnMut(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let mut operands = vec![operand(self)?];
        while !(self.dialect == Dialect::Java && java::sees_assignment(self)) && self.operator(operators) {
            operands.push(operand(self)?);
        }
        Ok(if operands.len() == 1 { operands.remove(0) } else { combine(operands) })
    }

    fn equality(&mut self) -> Result<Expr> {
        let comparison = |parser: &mut Self| {
            let sum = |it: &mut Self| {
                it.chain(&["+=", "+"], Expr::Join, |it| it.chain(&ARITHMETIC, Expr::Scalar, Self::unary))
            };
            let value = parser.chain(&COMPARISONS, Expr::Scalar, sum)?;
            match parser.eat("instanceof") {
                true if parser.dialect == Dialect::Java => {
                    java::type_name(parser).map(|_| Expr::Scalar(vec![value]))
                }
                true => Ok(Expr::Scalar(vec![value, parser.unary()?])),
                false => Ok(value),
            }
        };
        let left = comparison(self)?;
        let is_loose = matches!(self.dialect, Dialect::Freemarker { .. });
        if self.operator(&["==", "eq"]) || is_loose && self.operator(&["="]) {
            return Ok(Expr::Equal([left, comparison(self)?].into()));
        }
        if self.operator(&["!=", "ne"]) {
            return Ok(Expr::Not(Expr::Equal([left, comparison(self)?].into()).into()));
        }
        Ok(left)
    }

    pub(super) fn unary(&mut self) -> Result<Expr> {
        if self.operator(&["!", "not"]) {
            return Ok(Expr::Not(self.nested(Self::unary)?.into()));
        }
        if self.operator(&["++", "--", "-", "+"]) || self.dialect == Dialect::El && self.eat("empty") {
            return Ok(Expr::Scalar(vec![self.nested(Self::unary)?]));
        }
        // Each suffix makes the tree deeper.
        let depth = self.cursor.depth;
        let value = self.atom().and_then(|value| self.suffixes(value));
        self.cursor.depth = depth;
        value
    }

    fn suffixes(&mut self, mut value: Expr) -> Result<Expr> {
        loop {
            let is_freemarker = matches!(self.dialect, Dialect::Freemarker { .. });
            value = match () {
                () if matches!(self.dialect, Dialect::Standard | Dialect::Velocity) || self.sees("..") => {
                    return Ok(value);
                }
                () if [".?[", ".^[", ".$["].iter().any(|selection| self.eat(selection)) => {
                    self.enclosed("]").map(|_| value)?
                }
                () if self.eat(".") || !is_freemarker && self.eat("?.") => self.member(value)?,
                () if self.eat("[") => Expr::Index(value.into(), self.enclosed("]")?.into()),
                () if self.dialect == Dialect::Java && (self.eat("++") || self.eat("--")) => {
                    Expr::Scalar(vec![value])
                }
                () if is_freemarker && (self.sees("?") || self.sees("!") && !self.sees("!=")) => {
                    freemarker::suffix(self, value)?
                }
                () => return Ok(value),
            };
            self.cursor.descend()?;
        }
    }

    /// What follows a dot.
    fn member(&mut self, owner: Expr) -> Result<Expr> {
        let name = self.word()?;
        Ok(match self.eat("(") {
            true => owner.call(name, self.list(")")?),
            false => Expr::Property(owner.into(), name.to_owned()),
        })
    }

    /// Runs `read` for what stands between brackets.
    fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.dialect;
        if let Dialect::Freemarker { in_directive } = &mut self.dialect {
            *in_directive = false;
        }
        let result = read(self);
        self.dialect = outer;
        result
    }

    pub(super) fn enclosed(&mut self, close: &str) -> Result<Expr> {
        let value = self.bracketed(Self::expression)?;
        self.expect(close).map(|()| value)
    }

    /// Items with commas between them, and the mark that closes them.
    pub(super) fn items<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(self.bracketed(&mut item)?);
            self.eat(",");
        }
        Ok(items)
    }

    pub(super) fn list(&mut self, close: &str) -> Result<Vec<Expr>> {
        self.items(close, Self::expression)
    }

    /// A value, perhaps after `name =`.
    pub(super) fn argument(&mut self) -> Result<Argument> {
        self.skip_space();
        let start = *self.cursor;
        let name = self.cursor.take_while(|c| is_word(c) || "-:".contains(c));
        let is_named = !name.is_empty() && !self.sees("==") && self.eat("=");
        if !is_named {
            *self.cursor = start;
        }
        Ok((is_named.then(|| name.to_owned()), self.expression()?))
    }

    fn atom(&mut self) -> Result<Expr> {
        self.skip_space();
        let own = match self.dialect {
            Dialect::Standard => thymeleaf::atom(self)?,
            Dialect::Velocity => velocity::atom(self)?,
            Dialect::Freemarker { .. } => freemarker::atom(self)?,
            Dialect::Java => java::atom(self)?,
            Dialect::El | Dialect::Spring { .. } => None,
        };
        match (own, self.cursor.peek()) {
            (Some(value), _) => Ok(value),
            (_, Some('"' | '\'')) => self.string().map(Expr::Text),
            (_, Some('0'..='9')) => {
                self.cursor.take_while(is_word);
                if self
                    .cursor
                    .rest
                    .strip_prefix('.')
                    .is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()))
                {
                    self.cursor.step();
                    self.cursor.take_while(is_word);
                }
                Ok(Expr::MAYBE)
            }
            _ if self.eat("(") => self.enclosed(")"),
            _ if self.eat("[") => Ok(Expr::List(self.items("]", Self::entry)?)),
            _ if self.eat("{") => Ok(Expr::List(self.items("}", Self::entry)?)),
            _ if self.eat("true") => Ok(Expr::Truth(true)),
            _ if self.eat("false") => Ok(Expr::Truth(false)),
            _ if self.eat("null") => Ok(Expr::Null),
            _ => self.name(),
        }
    }

    fn entry(&mut self) -> Result<Argument> {
        let first = self.expression()?;
        Ok(if self.eat(":") {
            (first.as_text().map(str::to_owned), self.expression()?)
        } else {
            (None, first)
        })
    }

    fn name(&mut self) -> Result<Expr> {
        let is_spring = matches!(self.dialect, Dialect::Spring { .. });
        let sigil = self.cursor.take(usize::from(is_spring && self.cursor.rest.starts_with(['#', '@'])));
        let mut name = format!("{sigil}{}", self.word()?);
        if is_spring && name == "T" && self.eat("(") {
            return Ok(Expr::Identifier(self.cursor.take_through(")").trim().to_owned()));
        }
        let mut ahead = *self.cursor;
        if self.dialect == Dialect::El
            && ahead.eat(":")
            && let local = ahead.take_while(is_word)
            && ahead.sees("(")
            && !local.is_empty()
        {
            (name, *self.cursor) = (format!("{name}:{local}"), ahead);
        }
        if self.eat("(") {
            return Ok(Expr::Function(name, self.list(")")?));
        }
        Ok(match self.dialect {
            Dialect::Java => Expr::Identifier(name),
            Dialect::Spring { is_selection: true } if sigil.is_empty() => {
                // Where nothing is selected, it is a variable.
                let property = Expr::Property(Expr::Name(SELECTED.into()).into(), name.clone());
                Expr::Function(SELECTED.into(), vec![property, Expr::Name(name)])
            }
            _ => Expr::Name(name),
        })
    }

    /// A quoted string. Spring doubles a quote, and the others put a backslash before it.
    pub(super) fn string(&mut self) -> Result<String> {
        let (quote, mut text) = (self.cursor.step(), String::new());
        let doubles = matches!(self.dialect, Dialect::Spring { .. } | Dialect::Velocity);
        loop {
            match self.cursor.step() {
                "" => return Err("a string is not closed".into()),
                next if next == quote && !(doubles && self.cursor.eat(quote)) => return Ok(text),
                "\\" if !doubles => {
                    text += match self.cursor.step() {
                        "n" => "\n",
                        "r" => "\r",
                        "t" => "\t",
                        other => other,
                    }
                }
                next => text += next,
            }
        }
    }
}
