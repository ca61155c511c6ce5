//! The end-to-end tests, one module for each topic. `jarward_tests` is their harness.

mod baselines;
mod build_tools;
mod certificates;
mod command_line;
mod dispatch;
mod frameworks;
mod guideline_examples;
mod installation;
mod limits;
mod manual;
mod models;
mod oracle;
mod project_file;
mod reports;
mod sources;
mod suppressions;
mod traces;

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

/// The first block of code in a page of the manual that contains `part`.
#[track_caller]
fn documented(page: &str, part: &str) -> String {
    let text = std::fs::read_to_string(jarward_tests::repository(page)).unwrap();
    let block = text.split("```").skip(1).step_by(2).find(|block| block.contains(part));
    block.unwrap_or_else(|| panic!("{page} does not show `{part}`")).split_once('\n').unwrap().1.to_owned()
}

/// A project with one finding, of `xss`.
fn echo() -> Project {
    servlet(r#"out.println("<p>" + in.getParameter("name")); // BAD xss"#, "")
}
