//! `--since` reports what a change brought, and nothing that the older build had.

use jarward_tests::{Project, copy_files};

use crate::{servlet, servlet_source};

const OLD: &str = r#"out.println("<p>" + in.getParameter("old"));"#;

/// A project whose servlet was `old`, which is in `old.jar`, and is now `new`. Each is a body and members.
fn changed(old: (&str, &str), new: (&str, &str)) -> Project {
    let project = servlet(old.0, old.1);
    project.archive("classes", "old.jar").write("src/demo/Page.java", servlet_source(new.0, new.1)).compile();
    project
}

#[test]
fn one_new_flaw_among_many_moved_lines_is_reported_alone() {
    let mut lines: Vec<_> =
        (0..40).map(|n| format!(r#"out.println("<p>" + in.getParameter("p{n}"));"#)).collect();
    lines.push(r#"java.util.List.of(in.getParameter("a")).forEach(a -> out.print("<b>" + a));"#.to_owned());
    lines.push(r#"new Object() { void show() { out.write(in.getHeader("b")); } }.show();"#.to_owned());
    let old = lines.join("\n");
    lines.push("Runnable first = () -> out.flush(); first.run(); new Object() {}.hashCode();".to_owned());
    lines.insert(20, r#"out.println("<p>" + in.getParameter("new")); // BAD xss"#.to_owned());
    lines.reverse();

    let project = changed((&old, ""), (&lines.join("\n\n"), ""));
    let checked = project.expect_labels("--since old.jar").expect_status(1);
    assert_eq!(checked.json()["summary"]["baselined"], 42);
    assert_eq!(checked.stderr, "");
    // The other way round a flaw was fixed, which is no cause for a warning.
    assert_eq!(project.jarward("check old.jar --since classes").expect_status(0).stderr, "");
}

#[test]
fn a_new_source_at_an_old_sink_is_new() {
    let call = r#"show(out, in.getParameter("a"));"#;
    let helper = "void show(PrintWriter out, String text) { out.println(text); } // BAD xss";
    let project = changed((call, helper), (&format!(r#"{call} show(out, in.getHeader("b"));"#), helper));
    let checked = project.expect_labels("--since old.jar").expect_status(1);
    assert!(checked.json()["findings"][0]["baseline_note"].as_str().unwrap().contains("getHeader"));
}

#[test]
fn an_unproven_call_is_old_until_it_becomes_a_violation() {
    let fields: String = (0..=100).map(|n| format!("static String f{n};")).collect();
    let copies: String = (0..100).map(|n| format!("f{} = f{n};", n + 1)).collect();
    let body = |field| format!("f0 = in.getParameter(\"a\"); {copies}\nout.println({field});");
    let project = changed((&body("f100"), &fields), (&body("f0"), &fields));
    let check = |arguments: &str| project.jarward(&format!("check --limits coarse {arguments}"));
    check("old.jar").expect_status(3);
    check("old.jar --since old.jar").expect_status(0).expect_stderr("--since old.jar is the input itself");
    check("classes --since old.jar").expect_status(1);
    check("old.jar --since classes").expect_status(0);
}

#[test]
fn a_baseline_and_the_older_build_each_hide_their_own() {
    let accepted = r#"out.println("<p>" + in.getParameter("accepted"));"#;
    let project = changed((OLD, ""), (accepted, ""));
    project.jarward("check classes --write-baseline known.json").expect_status(0);
    let all = format!("{OLD}\n{accepted}\nout.print(in.getHeader(\"new\")); // BAD xss");
    project.write("src/demo/Page.java", servlet_source(&all, "")).compile();
    project
        .write("jarward.toml", "since = 'old.jar'")
        .expect_labels("--baseline known.json")
        .expect_status(1);
}

#[test]
fn a_finding_whose_suppression_was_removed_is_new() {
    let helper =
        "static Object hash() throws Exception { return java.security.MessageDigest.getInstance(\"MD5\"); }";
    let suppressed =
        format!("@interface SuppressJarward {{ String value(); }} @SuppressJarward(\"weak-hash\") {helper}");
    let project = changed(("", &suppressed), ("", &format!("{helper} // BAD weak-hash")));
    project.expect_labels("--since old.jar").expect_status(1);
}

#[test]
fn the_older_build_may_lack_an_entry_point() {
    let added =
        "void added(HttpServletRequest in, PrintWriter out) { new File(in.getHeader(\"a\")).delete(); }";
    let project = changed((OLD, ""), (OLD, &format!("{added} // BAD path-traversal")));
    project.expect_labels("--since old.jar --entry demo.Page#added --entry demo.Page#doGet").expect_status(1);
    project.expect_labels("--since old.jar --entry demo.Page#added").expect_status(1);
    project.jarward("check classes --since old.jar --entry demo.Page#absent").expect_status(2);
}

#[test]
fn an_older_build_inside_the_input_gets_a_warning() {
    let project = changed((OLD, ""), (OLD, ""));
    project.jarward("check --since old.jar").expect_stderr("--since old.jar is inside the input .");
    for folder in [".", "base"] {
        copy_files(&project.path("classes"), &project.path(&format!("{folder}/target/classes")));
        project.write(&format!("{folder}/pom.xml"), "");
    }
    project.jarward("check --since base").expect_stderr("--since base is inside the input .");
    assert_eq!(project.jarward("check --since old.jar").expect_status(0).stderr, "");
}

#[test]
fn an_older_build_that_cannot_be_read_stops_the_run() {
    let project = changed((OLD, ""), (OLD, ""));
    project.write("cut.jar", "PK").write("empty/notes.txt", "");
    for old in ["absent.jar", "cut.jar", "empty"] {
        let checked = project.jarward(&format!("check classes --since {old}")).expect_status(2);
        checked.expect_stderr("cannot check the build that --since names").expect_stderr(old);
    }
    project
        .jarward("check classes --since old.jar --output old.jar")
        .expect_status(2)
        .expect_stderr("reads it");
    project.jarward("types classes --since old.jar").expect_status(2).expect_stderr("--since is for `check`");
}
