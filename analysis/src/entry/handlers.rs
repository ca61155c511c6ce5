//! The methods that described frameworks call, each between code that binds its parameters and uses its result.

use jarward_ir::Operand;

use super::arguments::Arguments;
use super::code;
use super::response::{self, Responder};
use super::selection::{Selected, select};
use super::{EntryPoint, Generated, Mechanism, Survey, file_entities, filters, xml};
use crate::program::Program;

pub(super) struct Handlers;

impl Mechanism for Handlers {
    fn generate(&self, survey: &Survey, generated: &mut Generated) {
        file_entities::generate(survey.program, generated);
        filters::generate(survey, generated);
    }

    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        let (program, mut found) = (survey.program, Vec::new());
        let chains = filters::Chains::new(survey);
        for description in &program.frameworks.descriptions {
            let all = select(survey, description);
            let has_catchers = all.iter().any(|it| Arguments::new(survey, it).catches());
            for selected in &all {
                let mut entry = entry_point(survey, selected);
                chains.run_before(selected, &mut entry);
                found.push(if selected.handler.support { entry.supporting() } else { entry });
                if has_catchers && selected.handler.caught {
                    found.push(response::catcher(program, &selected.member, |code| {
                        let model = code.model("Views.model", &[]);
                        Arguments::new(survey, selected).bind(code, model);
                    }));
                }
            }
        }
        found
    }

    fn warnings(&self, program: &Program) -> Vec<String> {
        let mut roots: Vec<_> = program.frameworks.handlers().flat_map(|it| it.xml_roots.iter()).collect();
        roots.sort_unstable();
        roots.dedup();
        let loss = "the classes that it names are found by their types only";
        roots.into_iter().flat_map(|root| xml::faults(program, root, loss)).collect()
    }
}

fn entry_point(survey: &Survey, selected: &Selected) -> EntryPoint {
    let (arguments, responder) = (Arguments::new(survey, selected), Responder::new(survey, selected));
    let member = &selected.member;
    if arguments.is_empty() && responder.is_none() {
        return member.entry_point();
    }
    member.entry_point().with(code::harness(survey.program, member.id, |editor| {
        let has_model = arguments.needs_model() || responder.as_ref().is_some_and(Responder::has_view);
        let model = if has_model { editor.variable() } else { Operand::Null };
        if let Some(responder) = &responder {
            editor.at_returns(|code, value, before| responder.respond(code, value, before, model));
        }
        editor.at_start(|code| {
            if has_model {
                let is_shared = responder.as_ref().is_some_and(|it| it.shares_model);
                let fresh = code.model(if is_shared { "Views.sharedModel" } else { "Views.model" }, &[]);
                code.assign(model, fresh);
            }
            responder.iter().for_each(|responder| responder.begin(code, model));
            arguments.bind(code, model);
        });
    }))
}
