//! The end-to-end tests, one module for each topic. `jarward_tests` is their harness.

mod baselines;
mod causes;
mod certificates;
mod command_line;
mod dependencies;
mod descriptions;
mod dispatch;
mod endless;
mod frameworks;
mod guideline_examples;
mod guideline_test;
mod installation;
mod limits;
mod manual;
mod models;
mod objects;
mod oracle;
mod project_file;
mod released;
mod since;
mod sources;
mod suppressions;
mod templates;
mod traces;
mod watch;
mod why;

use jarward_tests::{Project, documented, servlet_source};

/// A project with the servlet of [`servlet_source`] in `src/demo/Page.java`, compiled to `classes/`.
fn servlet(body: &str, members: &str) -> Project {
    Project::with_source("demo/Page.java", &servlet_source(body, members))
}

/// A project with one finding, of `xss`.
fn echo() -> Project {
    servlet(r#"out.println("<p>" + in.getParameter("name")); // BAD xss"#, "")
}
