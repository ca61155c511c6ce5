//! The end-to-end tests, one module for each topic. `jarward_tests` is their harness.

mod baselines;
mod command_line;
mod guideline_examples;
mod project_file;
mod suppressions;

use jarward_tests::Project;

/// The source of the servlet `demo.Page`, whose `doGet(in, response)` writes to `out`.
fn servlet_source(body: &str, members: &str) -> String {
    format!(
        "package demo;
import java.io.*;
import javax.servlet.http.*;
public class Page extends HttpServlet {{
    protected void doGet(HttpServletRequest in, HttpServletResponse response) throws IOException {{
        PrintWriter out = response.getWriter();
{body}
    }}
{members}
}}
"
    )
}

/// A project with that servlet in `src/demo/Page.java`, compiled to `classes/`.
fn servlet(body: &str, members: &str) -> Project {
    Project::with_source("demo/Page.java", &servlet_source(body, members))
}

/// A project with one finding, of `xss`.
fn echo() -> Project {
    servlet(r#"out.println("<p>" + in.getParameter("name")); // BAD xss"#, "")
}
