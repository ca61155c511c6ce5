//! The expression language of JSP pages, as far as it decides which text an expression yields.

use jarward_ir::{Operand, Symbol, Type};
use rustc_hash::FxHashMap;

use super::binding::holds_text;
use super::code::Code;
use super::property::decapitalise;
use super::signature::Generic;
use super::template::{self, Piece};
use crate::program::{Program, string};

/// An expression with one of these outside all brackets is a number or a boolean.
const OPERATORS: [&str; 23] = [
    "=", "!", "<", ">", "&", "|", "-", "*", "/", "%", "+", "and", "or", "not", "empty", "eq", "ne", "lt",
    "gt", "le", "ge", "div", "mod",
];

pub(super) struct Evaluator {
    /// For each property of the application's beans: its getter, and whether any such can return text.
    getters: FxHashMap<String, (Symbol, bool)>,
}

impl Evaluator {
    pub(super) fn new(program: &Program) -> Self {
        let mut getters = FxHashMap::default();
        for method in program.classes.application_methods().map(|method| program.classes.method(method)) {
            let name = method.name.strip_prefix("get").or_else(|| method.name.strip_prefix("is"));
            if let Some(name) = name.filter(|_| method.descriptor.parameters().is_empty()) {
                let is_text = holds_text(program, &Generic::of_method(method).1);
                let known = getters.entry(decapitalise(name)).or_insert((method.name, is_text));
                *known = if is_text { (method.name, true) } else { *known };
            }
        }
        Self { getters }
    }

    /// The value of text with `${...}` in it.
    pub(super) fn evaluate(&self, code: &mut Code, text: &str) -> Operand {
        let pieces = template::pieces(text);
        if let [Piece::Expression(only)] = pieces[..] {
            return self.expression(code, only);
        }
        let text = |piece| match piece {
            Piece::Text(text) => code.text(text),
            Piece::Expression(expression) => {
                let value = self.expression(code, expression);
                code.model("Page.text", &[value])
            }
        };
        let parts: Vec<_> = pieces.into_iter().map(text).collect();
        code.concat(parts)
    }

    fn expression(&self, code: &mut Code, expression: &str) -> Operand {
        let mut values = vec![code.unknown(Type::Ref(string()))];
        for Use { function, path } in uses(expression) {
            let value = self.variable(code, &path);
            values.push(match function {
                Some(function) => {
                    let function = code.text(function);
                    code.model("Page.apply", &[function, value])
                }
                None => value,
            });
        }
        code.any_of(values).unwrap_or(Operand::Null)
    }

    fn variable(&self, code: &mut Code, path: &[&str]) -> Operand {
        let path = match path {
            [scope, rest @ ..] if scope.ends_with("Scope") && !rest.is_empty() => rest,
            _ => path,
        };
        let arguments = [code.text(path[0]), code.text(path[path.len() - 1])];
        let mut value = code.model("Page.variable", &arguments);
        for &name in &path[1..] {
            let key = code.text(name);
            value = match self.getters.get(name) {
                Some((_, false)) if !path[0].starts_with("param") => return Operand::Null,
                Some((getter, true)) => {
                    let getter = code.text(getter);
                    code.model("Page.property", &[value, key, getter])
                }
                _ => code.model("Page.property", &[value, key]),
            };
        }
        value
    }
}

/// A variable whose value may be part of the result.
#[derive(Debug, PartialEq, Eq)]
struct Use<'a> {
    /// The outermost function that it is passed to, without its prefix.
    function: Option<&'a str>,
    /// Never empty.
    path: Vec<&'a str>,
}

fn uses(expression: &str) -> Vec<Use<'_>> {
    let (tokens, mut found) = (tokens(expression), Vec::<Use>::new());
    let (mut depth, mut function, mut is_text, mut branch) = (0_usize, None, true, 0);
    for (index, &token) in tokens.iter().enumerate() {
        let (before, after) =
            (index.checked_sub(1).map(|index| tokens[index]), tokens.get(index + 1).copied());
        let is_prefix = after == Some(":") && tokens.get(index + 3) == Some(&"(");
        match token {
            "(" | "[" => depth += 1,
            ")" | "]" => {
                depth = depth.saturating_sub(1);
                function = function.filter(|_| depth > 0);
            }
            // What came before was the condition.
            "?" if depth == 0 => {
                found.truncate(branch);
                is_text = true;
            }
            ":" if depth == 0 && tokens.get(index + 2) != Some(&"(") => branch = found.len(),
            _ if OPERATORS.contains(&token) => is_text &= depth > 0,
            _ if !token.starts_with(|c: char| c.is_alphabetic() || c == '_') => {}
            _ if after == Some("(") => {
                function = if depth == 0 && before != Some(".") { Some(token) } else { function }
            }
            _ if before == Some(".") => found.last_mut().into_iter().for_each(|last| last.path.push(token)),
            _ if is_prefix && before != Some("?") => {}
            _ => found.push(Use { function, path: vec![token] }),
        }
    }
    found.truncate(if is_text { found.len() } else { branch });
    found
}

/// Names, quoted strings, `+=` and single signs.
fn tokens(mut text: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = match first {
            '\'' | '"' => text[1..].find(first).map_or(text.len(), |end| end + 2),
            '+' if text.starts_with("+=") => 2,
            _ if is_word(first) => text.find(|c| !is_word(c)).unwrap_or(text.len()),
            _ => first.len_utf8(),
        };
        tokens.extend((!first.is_whitespace()).then(|| &text[..length]));
        text = &text[length..];
    }
    tokens
}

#[cfg(test)]
mod tests {
    fn uses(expression: &str) -> String {
        let show =
            |found: super::Use| format!("{}({})", found.function.unwrap_or_default(), found.path.join("."));
        super::uses(expression).into_iter().map(show).collect()
    }

    #[test]
    fn only_variables_that_can_be_the_result_count() {
        assert_eq!(uses("user.address.city"), "(user.address.city)");
        assert_eq!(uses("empty param.a ? 'x.y' : param.b"), "(param.b)");
        assert_eq!(uses("a ? b : c == 1 ? d : e"), "(b)(d)(e)");
        assert_eq!(uses("a ? b : fn:trim(c)"), "(b)trim(c)");
        assert_eq!(uses("fn:escapeXml(fn:trim(a.b)) += c.trim()"), "escapeXml(a.b)(c)");
        assert_eq!(uses("a.size gt 1"), "");
        assert_eq!(uses(")'é"), "");
    }
}
