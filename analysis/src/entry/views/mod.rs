//! Templates and pages: each becomes a class that writes what it would, with the lines of its file.
//!
//! A handler leaves its model under the name of its view, and a template takes the models of all its names.

mod expressions;
mod library;
mod members;
mod site;
mod statements;
mod tags;

use jarward_ir::{Descriptor, Flags, Method, Operand, Symbol, sym};
use rustc_hash::FxHashSet;

pub(super) use self::expressions::Evaluator;
pub(super) use self::site::Site;
use self::site::{File, Target};
use super::{EntryPoint, Generated, Mechanism, Survey, code};
use crate::program::Program;

/// The generated method that answers a request with a template.
fn serve() -> Symbol {
    sym!("serve")
}

pub(super) struct Views;

impl Mechanism for Views {
    fn generate(&self, survey: &Survey, generated: &mut Generated) {
        if !survey.has_templates() {
            return;
        }
        let site = Site::read(survey);
        let roots: Vec<_> = (0..site.files.len()).filter(|&file| site.is_root(file)).collect();
        let (mut pending, mut seen) = (roots.clone(), FxHashSet::from_iter(roots.iter().copied()));
        while let Some(index) = pending.pop() {
            let file = &site.files[index];
            let mut methods = Vec::from_iter(roots.binary_search(&index).is_ok().then(|| root(&site, index)));
            for routine in 0..=file.template.routines.len() {
                let (method, evaluator) = statements::compile(&site, Target { file: index, routine });
                methods.push(method);
                pending.extend(evaluator.called.into_iter().filter(|&other| seen.insert(other)));
                generated.unread.extend(evaluator.unread);
            }
            generated.add(jarward_ir::Class { name: file.class, ..code::class_of_file(file.path, methods) });
        }
        generated.unread.sort();
        generated.unread.dedup();
    }

    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        code::generated_entry_points(survey.program, serve())
    }

    fn warnings(&self, program: &Program) -> Vec<String> {
        let files = program.unread.chunk_by(|a, b| a.file == b.file);
        let warning = |parts: &[crate::program::Unread]| {
            let more = if parts.len() > 1 {
                format!(", and {} more in this file", parts.len() - 1)
            } else {
                String::new()
            };
            let line = if parts[0].line == 0 { String::new() } else { format!(":{}", parts[0].line) };
            format!(
                "{}{line}: {}; that part of the template is not checked{more}",
                parts[0].file, parts[0].cause
            )
        };
        files.map(warning).collect()
    }
}

/// Runs a template with the models that are meant for it.
fn root(site: &Site, index: usize) -> Method {
    let File { template, .. } = &site.files[index];
    let signature = (serve(), Descriptor::parse("()V").expect("it is well-formed"));
    let method = code::method(site.survey.program, signature, |code, _| {
        code.line = 1;
        let mut models =
            vec![code.model(if site.is_orphan(index) { "Views.anyModel" } else { "Views.commonModel" }, &[])];
        for name in site.names(index) {
            let name = code.text(&name);
            models.push(code.model("Views.modelFor", &[name]));
        }
        if let Some(ty) = &template.content_type {
            let ty = code.text(ty);
            code.model("Views.contentType", &[ty]);
        }
        let (model, page) = (code.any_of(models).unwrap_or(Operand::Null), code.model("Views.page", &[]));
        site.call(code, Target { file: index, routine: 0 }, [model, page], Vec::new());
        Operand::Null
    });
    Method { flags: Flags::SYNTHETIC, ..method }
}
