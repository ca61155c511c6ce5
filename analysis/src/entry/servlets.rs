//! Servlets and filters, `javax` and `jakarta` alike.

use super::{EntryPoint, Framework};
use crate::program::Program;

pub(super) struct Servlets;

/// Types of the servlet API, and the methods that a container calls on their subclasses.
const CALLED: [(&[&str], &[&str]); 2] = [
    (
        &["Servlet", "GenericServlet", "http/HttpServlet"],
        &[
            "init",
            "service",
            "doGet",
            "doPost",
            "doPut",
            "doPatch",
            "doDelete",
            "doHead",
            "doOptions",
            "doTrace",
            "destroy",
        ],
    ),
    (&["Filter", "GenericFilter", "http/HttpFilter"], &["init", "doFilter", "destroy"]),
];

impl Framework for Servlets {
    fn entry_points(&self, program: &Program) -> Vec<EntryPoint> {
        let mut found = Vec::new();
        for class in program
            .application()
            .filter(|&class| program.is_concrete(class))
            .map(|class| program.class(class).name)
        {
            let ancestry = program.ancestry(class);
            for (types, names) in CALLED {
                if ancestry.order.iter().filter_map(|name| in_api(name)).any(|name| types.contains(&name)) {
                    let methods = program.visible_methods(class, |method| {
                        let mut parameters = method.descriptor.parameters().iter();
                        names.contains(&method.name.as_str())
                            && parameters.all(|ty| ty.class().is_some_and(|ty| in_api(&ty).is_some()))
                    });
                    found.extend(methods.into_iter().map(|method| EntryPoint::new(method, class)));
                }
            }
        }
        found
    }
}

fn in_api(class: &str) -> Option<&str> {
    class.strip_prefix("javax/servlet/").or_else(|| class.strip_prefix("jakarta/servlet/"))
}
