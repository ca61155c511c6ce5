//! A baseline hides what was there, through ordinary edits, and nothing else.

use jarward_tests::Project;

use crate::{servlet, servlet_source};

const OLD: &str = r#"out.println("<p>" + in.getParameter("old"));"#;

fn with_baseline(body: &str, members: &str) -> Project {
    let project = servlet(body, members);
    project.jarward("check classes --write-baseline old.json").expect_status(0).expect_stderr("recorded");
    project
}

/// After the servlet is rewritten, exactly its labelled lines are reported.
#[track_caller]
fn rewrite(project: &Project, body: &str, members: &str) -> jarward_tests::Run {
    project
        .write("src/demo/Page.java", servlet_source(body, members))
        .compile()
        .expect_labels("--baseline old.json")
}

#[test]
fn moved_lines_and_renumbered_lambdas_stay_hidden() {
    let old = format!(
        r#"{OLD}
        java.util.List.of(in.getParameter("a")).forEach(a -> out.print("<b>" + a));
        new Object() {{ void show() {{ out.write(in.getHeader("b")); }} }}.show();"#
    );
    let project = with_baseline(&old, "");
    let before = r#"Runnable first = () -> out.flush(); first.run();
        new Object() { void other() {} }.other();"#;
    let checked = rewrite(&project, &format!("\n\n{before}\n{old}"), "").expect_status(0);
    assert_eq!(checked.json()["summary"]["baselined"], 3);
    assert_eq!(checked.stderr, "");

    let recorded = project.read("old.json");
    project.jarward("check classes --write-baseline old.json").expect_status(0);
    assert_eq!(project.read("old.json"), recorded, "rewriting the baseline changes nothing");
}

#[test]
fn a_second_finding_in_the_method_is_reported() {
    let project = with_baseline(OLD, "");
    let new = r#"out.println("<p>" + in.getParameter("new")); // BAD xss"#;
    rewrite(&project, &format!("{new}\n{OLD}"), "").expect_status(1);
    rewrite(&project, &format!("{OLD} // BAD xss\n{OLD} // BAD xss"), "").expect_stdout("look alike");
}

#[test]
fn a_new_source_at_an_old_sink_is_reported() {
    let call = r#"show(out, in.getParameter("a"));"#;
    let helper = "void show(PrintWriter out, String text) { out.println(text); }";
    let project = with_baseline(call, helper);
    let calls = format!("{call}\nshow(out, in.getHeader(\"b\"));");
    let checked = rewrite(&project, &calls, &format!("{helper} // BAD xss")).expect_status(1);
    assert!(checked.json()["findings"][0]["baseline_note"].as_str().unwrap().contains("getHeader"));
    assert_eq!(checked.stderr, "", "the entry is not stale");
}

#[test]
fn stale_entries_are_named_if_their_guideline_ran() {
    let project = with_baseline(OLD, "");
    rewrite(&project, "", "")
        .expect_status(0)
        .expect_stderr("stale baseline entry: xss at java.io.PrintWriter.println");
    assert_eq!(project.jarward("check classes --baseline old.json --guideline ssrf").stderr, "");
}

#[test]
fn a_baseline_that_windows_saved_again_still_applies() {
    let project = with_baseline(OLD, "");
    let text = format!("\u{feff}{}", project.read("old.json").replace('\n', "\r\n"));
    project.write("old.json", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    project.jarward("check classes --baseline old.json").expect_status(0).expect_stdout("1 in the baseline");
}

#[test]
fn a_run_on_one_module_does_not_judge_the_entries_of_another() {
    let project = with_baseline(OLD, "");
    project.write("src/demo/Page.java", "package demo; class Other {}").compile();
    project.jarward("check classes --baseline old.json").expect_stderr("stale");
    assert_eq!(project.jarward("check classes --baseline old.json --partial").stderr, "");
    project.write("src/demo/Page.java", servlet_source("", "")).compile();
    project.jarward("check classes --baseline old.json --partial").expect_stderr("stale");
}

#[test]
fn a_kotlin_finding_is_quoted_from_any_folder_and_survives_a_new_lambda() {
    let source = |before: &str| {
        format!(
            r#"package demo.web
            class Page : javax.servlet.http.HttpServlet() {{
                override fun doGet(i: javax.servlet.http.HttpServletRequest, o: javax.servlet.http.HttpServletResponse) {{
                    {before}
                    Runnable {{ o.writer.println("<p>" + i.getParameter("a")) }}.run()
                }}
            }}"#
        )
    };
    let project = Project::with_source("Pages.kt", &source(""));
    let checked = project.jarward("check classes --source-root src").expect_status(1);
    checked.expect_stdout("src/Pages.kt:5").expect_stdout("o.writer.println");
    project.jarward("check classes --write-baseline old.json").expect_status(0);
    project.write("src/Pages.kt", source("Runnable { o.reset() }.run()\n")).compile();
    project.jarward("check classes --baseline old.json").expect_status(0).expect_stdout("1 in the baseline");
}
