//! The application's own readers of request bodies, which a framework calls before a handler.

use super::binding::{Binder, Validation};
use super::code;
use super::member::Member;
use super::names::Names;
use super::survey::Callbacks;
use super::{EntryPoint, Survey};

/// The types of the parameters that hold the request.
static CONTENT: Names = Names::new(&[
    "java.io.InputStream",
    "org.springframework.http.HttpInputMessage",
    "{javax,jakarta}.ws.rs.core.MultivaluedMap",
]);

/// `source` is the mockup method that reports name.
pub(super) fn entry_points(survey: &Survey, readers: &Callbacks, source: &str) -> Vec<EntryPoint> {
    let binder = Binder { survey, source };
    let bound = |entry: EntryPoint| {
        let member = Member::new(survey, entry.class, entry.method);
        entry.with(code::harness(survey.program, member.id, |editor| {
            editor.at_start(|code| {
                for parameter in
                    member.parameters.iter().filter(|it| CONTENT.covers(survey.program, it.ty.erased))
                {
                    let value = binder.bind(code, &parameter.ty, Validation::default());
                    value.into_iter().for_each(|value| code.assign(parameter.value, value));
                }
            });
        }))
    };
    survey.callbacks(readers).into_iter().map(|entry| bound(entry).supporting()).collect()
}
