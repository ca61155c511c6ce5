//! Pages that are compiled already.

use std::fmt::Write;

use jarward_ir::MethodRef;

use super::code::{self, Editor};
use super::views::{Evaluator, Site};
use super::{Generated, Mechanism, Survey};
use crate::program::Program;

pub(super) struct Pages;

impl Mechanism for Pages {
    /// A compiler of pages leaves expressions as text, to be evaluated at run time.
    fn generate(&self, survey: &Survey, generated: &mut Generated) {
        let (program, roles) = (survey.program, survey.roles());
        if survey.concrete(roles.compiled_page.iter()).is_empty() {
            return;
        }
        let site = Site::empty(survey);
        let evaluates =
            |method: MethodRef| roles.page_evaluator.spell(&format!("{}/{}", method.class, method.name));
        generated.edit_callers(program, evaluates, |body| {
            Editor::new(program, body).at_calls(|code, call, before| {
                let text =
                    code::constant(*call.arguments.first().filter(|_| evaluates(call.method))?, before)?;
                let value = Evaluator::of_compiled(&site, code, &text)?;
                Some(code.model("Views.coerce", &[value, *call.arguments.get(1)?]))
            });
        });
    }
}

/// The names of the classes that Jasper has made of pages.
pub(super) struct Compiled(Vec<&'static str>);

impl Compiled {
    pub(super) fn of(program: &Program) -> Self {
        let classes =
            program.frameworks.roles.compiled_page.iter().flat_map(|ty| program.hierarchy.below(ty));
        Self(classes.map(|&class| program.classes.class(class).name.as_str()).collect())
    }

    /// The package of such a class ends in the folders of its page.
    pub(super) fn has(&self, path: &str) -> bool {
        let path = path.rsplit_once("META-INF/resources/").map_or(path, |(_, inside)| inside);
        let name: String = path.split('/').map(|part| format!("/{}", mangled(part))).collect();
        let is_whole =
            |package: &str| package.ends_with("jsp") || self.0.iter().all(|other| other.starts_with(package));
        self.0.iter().any(|class| class.strip_suffix(&name).is_some_and(is_whole))
    }
}

/// The name that Jasper makes of that of a file or a folder.
fn mangled(file: &str) -> String {
    let mut name = String::from(if file.starts_with(|c: char| c.is_alphabetic() || "_$".contains(c)) {
        ""
    } else {
        "_"
    });
    for character in file.chars() {
        match character {
            '.' => name.push('_'),
            _ if character.is_alphanumeric() || character == '$' => name.push(character),
            _ => _ = write!(name, "_{:04x}", u32::from(character)),
        }
    }
    name
}

#[cfg(test)]
mod tests {
    #[test]
    fn file_names_are_mangled_as_jasper_does() {
        assert_eq!(
            ["index.jsp", "404.jspx", "a-b_c.jsp"].map(super::mangled),
            ["index_jsp", "_404_jspx", "a_002db_005fc_jsp"]
        );
    }
}
