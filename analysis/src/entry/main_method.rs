//! The `main` methods that the launcher calls.

use jarward_ir::Flags;

use super::{EntryPoint, Framework, Survey};

pub(super) struct MainMethod;

impl Framework for MainMethod {
    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        let program = survey.program;
        let is_main = |&id: &_| {
            let method = program.classes.method(id);
            method.name.as_str() == "main"
                && matches!(method.descriptor.text().as_str(), "([Ljava/lang/String;)V" | "()V")
                && method.body.is_some()
                && !method.flags.contains(Flags::PRIVATE)
        };
        program
            .classes
            .application_methods()
            .filter(is_main)
            .map(|id| EntryPoint::new(id, program.classes.owner(id).name))
            .collect()
    }
}
