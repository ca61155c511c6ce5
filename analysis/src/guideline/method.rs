//! Method names as guidelines write them: `{javax,jakarta}.servlet.ServletRequest.getParameter(String)`.

use std::fmt;

use jarward_ir::{Symbol, Type};

use super::MethodPattern;
use super::document::{Node, Result};

/// The most names that the braces of one string can stand for.
const MAX_EXPANSIONS: usize = 4096;

const PRIMITIVES: [(&str, &str); 8] = [
    ("boolean", "Z"),
    ("byte", "B"),
    ("char", "C"),
    ("short", "S"),
    ("int", "I"),
    ("long", "J"),
    ("float", "F"),
    ("double", "D"),
];

/// The methods that one string names.
pub(super) fn read(node: &Node) -> Result<Vec<MethodPattern>> {
    let text = node.text()?;
    let error = |name: &str, problem: &str| {
        node.at.error(
            format!("`{name}` is not a method name: {problem}"),
            "write `package.Class.name`, `package.Class.name(String, int[])`, `package.Class.new`, \
             `package.Class.*` or `@package.Annotation`",
        )
    };
    let names = expand(text).map_err(|problem| error(text, problem))?;
    names.iter().map(|name| parse(name.trim()).map_err(|problem| error(name, problem))).collect()
}

/// Multiplies out the braces, as a shell does.
pub(crate) fn expand(text: &str) -> std::result::Result<Vec<String>, &'static str> {
    let (mut names, mut pending) = (Vec::new(), vec![text.to_owned()]);
    while let Some(text) = pending.pop() {
        let Some((before, rest)) = text.split_once('{') else {
            names.push(text);
            continue;
        };
        let (choices, after) = split_until(rest, '}').ok_or("a `{` is not closed")?;
        pending.extend(choices.iter().rev().map(|choice| [before, choice.trim(), after].concat()));
        if names.len() + pending.len() > MAX_EXPANSIONS {
            return Err("its braces stand for too many names");
        }
    }
    Ok(names)
}

/// Splits at the commas outside brackets up to the matching `closer`, and also gives what follows that.
fn split_until(text: &str, closer: char) -> Option<(Vec<&str>, &str)> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (index, character) in text.char_indices() {
        match character {
            _ if depth == 0 && (character == ',' || character == closer) => {
                parts.push(&text[start..index]);
                start = index + 1;
                if character == closer {
                    return Some((parts, &text[start..]));
                }
            }
            '{' | '(' | '<' => depth += 1,
            '}' | ')' | '>' => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

fn parse(text: &str) -> std::result::Result<MethodPattern, &'static str> {
    if let Some(annotation) = text.strip_prefix('@') {
        return Ok(MethodPattern::Annotated(Symbol::new(&internal_name(annotation)?)));
    }
    let (path, parameters) = match text.split_once('(') {
        None => (text, None),
        Some((path, rest)) => match split_until(rest, ')').ok_or("a `(` is not closed")? {
            (types, "") if matches!(types[..], [only] if only.trim().is_empty()) => (path, Some(Vec::new())),
            (types, "") => {
                (path, Some(types.into_iter().map(parameter).collect::<std::result::Result<_, _>>()?))
            }
            _ => return Err("text follows the parameters"),
        },
    };
    let (class, name) = path.trim_end().rsplit_once(['.', '#']).ok_or("it has no class")?;
    let name = match name {
        "*" => None,
        "new" | "<init>" => Some(Symbol::new("<init>")),
        _ if is_identifier(name) => Some(Symbol::new(name)),
        _ => return Err("the name after the class is not an identifier"),
    };
    Ok(MethodPattern::Named { class: Symbol::new(&internal_name(class)?), name, parameters })
}

fn parameter(text: &str) -> std::result::Result<Type, &'static str> {
    let (mut base, mut rank) = (text.trim(), 0);
    while let Some(element) = base.strip_suffix("[]").or_else(|| base.strip_suffix("...")) {
        (base, rank) = (element.trim_end(), rank + 1);
    }
    let erased = base.split_once('<').filter(|_| base.ends_with('>')).map_or(base, |(raw, _)| raw);
    let problem = "a parameter is not a type (leave out its name)";
    let element = match PRIMITIVES.iter().find(|primitive| primitive.0 == erased) {
        Some(primitive) => primitive.1.to_owned(),
        None => format!("L{};", internal_name(erased).map_err(|_| problem)?),
    };
    Type::parse(&("[".repeat(rank) + &element)).ok_or(problem)
}

fn internal_name(class: &str) -> std::result::Result<String, &'static str> {
    match class.split('.').all(is_identifier) {
        true => Ok(class.replace('.', "/")),
        false => Err("the class is not identifiers with dots between them"),
    }
}

/// Kotlin puts `-` into the names of some methods.
fn is_identifier(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '$' | '-'))
}

/// Prints the pattern as a guideline would write it.
impl fmt::Display for MethodPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Annotated(annotation) => write!(f, "@{}", Type::Ref(*annotation)),
            Self::Named { class, name, parameters } => {
                let name = name.map_or("*", |name| if &*name == "<init>" { "new" } else { name.as_str() });
                write!(f, "{}.{name}", Type::Ref(*class))?;
                let Some(parameters) = parameters else { return Ok(()) };
                write!(f, "({})", parameters.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))
            }
        }
    }
}
