//! Reads templates and pages into one kind of tree. Knows their syntax, and no program.
//!
//! No text makes a parser fail: what it cannot read becomes an [`Action::Unread`]. Each takes time in proportion
//! to its input, and the depth of its tree is bounded.

mod cursor;
mod expression;
mod freemarker;
mod java;
mod jsp;
mod markup;
#[cfg(test)]
mod tests;
mod thymeleaf;
mod tree;
mod velocity;

use jarward_frontend::{ClassPath, Resource};

pub(crate) use self::expression::SELECTED;
pub(crate) use self::jsp::interpolated;
pub(crate) use self::tree::{Action, Argument, Catch, Element, Expr, Node, Parameter, Routine, Template};
use crate::budget::Reading;
use crate::description::{Engine, Frameworks, Syntax};

/// The application's templates, each with its engine.
pub(crate) fn files<'a>(
    frameworks: &'a Frameworks,
    classes: &'a ClassPath,
) -> impl Iterator<Item = (&'a Resource, &'a Engine)> {
    classes.resources().iter().filter_map(|file| {
        let extension = file.path.rsplit_once('.')?.1.to_ascii_lowercase();
        let reads = |engine: &&Engine| {
            (engine.extensions.contains(&extension) || engine.parts.contains(&extension))
                && (engine.syntax != Syntax::Thymeleaf
                    || thymeleaf::is_used(&String::from_utf8_lossy(&file.bytes)))
        };
        Some((file, frameworks.all(|it| &it.engine).find(reads)?))
    })
}

/// `escapes` says whether values are escaped unless the template says otherwise.
pub(crate) fn parse(syntax: Syntax, escapes: bool, bytes: &[u8]) -> Template {
    let is_wide = bytes.starts_with(&[0xff, 0xfe]) || bytes.starts_with(&[0xfe, 0xff]);
    if let Some(cause) =
        Reading::Bytes.admit(bytes.len()).err().or(is_wide.then(|| "it is in UTF-16".to_owned()))
    {
        return Template::of(vec![Node::unread(0, cause)]);
    }
    let text = String::from_utf8_lossy(bytes);
    let text = text.trim_start_matches('\u{feff}');
    let template = match syntax {
        Syntax::Thymeleaf => thymeleaf::parse(text),
        Syntax::Freemarker => freemarker::parse(text, escapes),
        Syntax::Velocity => velocity::parse(text),
        Syntax::Jsp | Syntax::Facelets => jsp::parse(text, escapes),
    };
    match Reading::Names.admit(template.routines.len()) {
        Ok(()) => template,
        Err(cause) => Template::of(vec![Node::unread(0, cause)]),
    }
}
