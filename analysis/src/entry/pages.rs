//! JSP pages as Jasper compiles them, and tag handlers.

use std::fmt::Write;

use jarward_ir::{MethodRef, sym};
use rustc_hash::FxHashSet;

use super::code::{self, Editor};
use super::expression::Evaluator;
use super::names::Names;
use super::survey::Callbacks;
use super::{EntryPoint, Framework, Generated, Survey};
use crate::program::Program;

static PAGES: Callbacks = Callbacks {
    types: Names::new(&["org.apache.jasper.runtime.HttpJspBase", "{javax,jakarta}.servlet.jsp.HttpJspPage"]),
    methods: &["_jspService", "_jspInit", "jspInit", "jspDestroy"],
};
static TAGS: Callbacks = Callbacks {
    types: Names::new(&["{javax,jakarta}.servlet.jsp.tagext.{, Iteration, Body, Simple}Tag{, Support}"]),
    methods: &["doStartTag", "doInitBody", "doAfterBody", "doEndTag", "doTag"],
};

pub(super) struct Pages;

impl Framework for Pages {
    /// Jasper leaves expressions as text, to be evaluated at run time.
    fn generate(&self, survey: &Survey, generated: &mut Generated) {
        let program = survey.program;
        if survey.concrete(PAGES.types.classes().iter().copied()).is_empty() {
            return;
        }
        let evaluator = Evaluator::new(program);
        let evaluates = |method: MethodRef| {
            method.class == sym!("org/apache/jasper/runtime/PageContextImpl")
                && method.name == sym!("proprietaryEvaluate")
        };
        generated.edit_callers(program, evaluates, |body| {
            Editor::new(program, body).at_calls(|code, call, before| {
                let text =
                    code::constant(*call.arguments.first().filter(|_| evaluates(call.method))?, before)?;
                let value = evaluator.evaluate(code, &text);
                Some(code.model("Page.coerce", &[value, *call.arguments.get(1)?]))
            });
        });
    }

    /// A tag that a compiled page calls is checked there, where it is known what the page has written.
    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        let mut tags = survey.callbacks(&TAGS);
        tags.retain(|tag| !survey.program.uses.may_be_called(tag.method));
        survey.callbacks(&PAGES).into_iter().chain(tags).collect()
    }

    fn warnings(&self, program: &Program) -> Vec<String> {
        let paths = program.class_path.resources().iter().map(|file| file.path.as_str());
        let mut pages: Vec<_> =
            paths.filter(|path| path.ends_with(".jsp") || path.ends_with(".jspx")).collect();
        if !pages.is_empty() {
            let classes = program
                .classes
                .application()
                .map(|class| simple_name(program.classes.class(class).name.as_str()));
            let compiled: FxHashSet<_> = classes.filter(|name| name.contains("_jsp")).collect();
            pages.retain(|page| !compiled.contains(class_name(simple_name(page)).as_str()));
        }
        let subject = match pages[..] {
            [] => return Vec::new(),
            [only] => format!("the JSP page {only} is"),
            [first, ..] => format!("{} JSP pages, such as {first}, are", pages.len()),
        };
        vec![format!(
            "{subject} not compiled and so not checked; with Tomcat's jars and Ant on the class path, run \
             `java org.apache.jasper.JspC -webapp UNPACKED_WAR -d pages -compile`, and check `pages` with the war"
        )]
    }
}

fn simple_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The class that Jasper makes of a file.
fn class_name(file: &str) -> String {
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
            ["index.jsp", "404.jspx", "a-b_c.jsp"].map(super::class_name),
            ["index_jsp", "_404_jspx", "a_002db_005fc_jsp"]
        );
    }
}
