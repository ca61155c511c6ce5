//! What a report says of sources: those that it lacks, their order, and new ones since a baseline.

use jarward_tests::{Compiler, Project, Suite, jarward, run};

use crate::servlet;

/// A project whose class `App` is compiled against a library, which is then left out.
fn against(library: &[(&str, &str)], application: &str) -> Project {
    let (library_project, project) = (Project::empty(), Project::empty());
    library.iter().for_each(|(file, text)| _ = library_project.write(&format!("src/{file}"), text));
    let libraries = vec![library_project.compile().path("classes")];
    project.write("src/App.java", application).compile_with(&Compiler { libraries, ..Compiler::default() });
    project
}

fn undescribed(project: &Project) -> Vec<String> {
    let report = project.jarward("check classes --format json").json();
    let all =
        report["assumptions"].as_array().unwrap().iter().filter(|it| it["kind"] == "undescribed-server");
    all.map(|it| it["subject"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn an_undescribed_server_is_named_first_until_it_is_described() {
    let request = "package spark; public interface Request { String queryParams(String name); }";
    let application = r#"class App {
        java.util.function.Consumer<spark.Request> route() {
            return request -> new java.io.File(request.queryParams("name")).delete();
        }
    }"#;
    let project = against(&[("Request.java", request)], application);
    let text = project.jarward("check classes").expect_status(0).stdout;
    assert!(text.starts_with("warning: the application serves requests through spark"), "{text}");
    assert!(text.contains("[[source]]") && text.contains("path-traversal (no source was reached)"), "{text}");
    assert_eq!(undescribed(&project), ["spark"]);
    for format in ["sarif", "html"] {
        project
            .jarward(&format!("check classes --format {format}"))
            .expect_stdout("serves requests through spark");
    }

    project.write("jarward.toml", "[[source]]\nmethod = 'spark.Request.queryParams'");
    project.jarward("check classes").expect_status(1);
    assert_eq!(undescribed(&project), [""; 0]);
}

#[test]
fn an_in_house_server_is_known_by_its_annotations_and_handlers() {
    let library = [
        ("Get.java", "package acme.routes; public @interface Get {}"),
        ("POST.java", "package acme.shaded.rs; public @interface POST {}"),
        ("Exchange.java", "package acme.web; public interface Exchange {}"),
        ("Handler.java", "package acme.web; public interface Handler { void handle(Exchange exchange); }"),
        ("Task.java", "package acme.jobs; public interface Task { void run(String name); }"),
    ];
    let application = "class App { @acme.routes.Get String show(String name) { return name; } }
        class Form { @acme.shaded.rs.POST void save(String name) {} }
        class Page implements acme.web.Handler { public void handle(acme.web.Exchange exchange) {} }
        class Job implements acme.jobs.Task { public void run(String name) {} }";
    assert_eq!(undescribed(&against(&library, application)), ["acme.routes", "acme.shaded.rs", "acme.web"]);
}

#[test]
fn known_frameworks_are_not_called_undescribed() {
    for suite in ["frameworks", "stacks"] {
        let report = run(Suite::named(suite).command("check").args(["--format", "json"])).stdout;
        assert!(!report.contains("undescribed-server"));
    }
}

#[test]
fn a_guideline_that_holds_says_whether_it_reached_a_source() {
    let project = servlet(r#"out.println("<p>" + new File("index").length());"#, "");
    let check = "check classes --guideline xss --guideline path-traversal --certificate proof.json";
    project
        .jarward(check)
        .expect_status(0)
        .expect_stdout("holds: xss (no source was reached), path-traversal (no");
    project.jarward("verify proof.json classes").expect_stdout("xss: holds (no source was reached)");
    assert_eq!(
        project.jarward(&format!("{check} --format json")).json()["guidelines"][0]["lacks_source"],
        true
    );

    project.edit("src/demo/Page.java", r#""<p>""#, r#"in.getParameter("name").length()"#).compile();
    project.jarward(check).expect_status(0).expect_stdout("holds: xss, path-traversal\n");
}

#[test]
fn a_baseline_does_not_hide_a_new_source_behind_a_shared_helper() {
    // So many ways lead from the old source to the sink that the search lists no source further off.
    let calls: String =
        (0..1200).map(|n| format!("static void m{n}(PrintWriter out) {{ show(out, near); }}")).collect();
    let fields: String = (0..=40).map(|n| format!("static String f{n};")).collect();
    let copies: String = (0..40).map(|n| format!("f{} = f{n};", n + 1)).collect();
    let show = "static void show(PrintWriter out, String text) { out.println(text); }";
    let large = format!(
        "static String near; {fields} {calls} static void show(PrintWriter out, String text) {{ if (text.isEmpty()) show(out, text); out.println(text); }}"
    );
    let old: String = (0..1200).map(|n| format!("m{n}(out);")).collect();
    let old = format!(r#"near = in.getParameter("a"); {old}"#);
    let cases = [
        (r#"show(out, in.getParameter("a"));"#, show, r#"show(out, in.getHeader("b"));"#.to_owned()),
        (&old, &large, format!(r#"f0 = in.getHeader("b"); {copies} show(out, f40);"#)),
    ];
    for (old, members, new) in cases {
        let project = servlet(old, &format!("{members} /* new */"));
        project.jarward("check classes --write-baseline known.json").expect_status(0);
        project.jarward("check classes --baseline known.json").expect_status(0);
        let post =
            "protected void doPost(HttpServletRequest in, HttpServletResponse response) throws IOException";
        let post = format!("{post} {{ PrintWriter out = response.getWriter(); {new} }}");
        project.edit("src/demo/Page.java", "/* new */", &post).compile();
        let checked = project.jarward("check classes --baseline known.json").expect_status(1);
        checked.expect_stdout("new since the baseline: javax.servlet.http.HttpServletRequest.getHeader");
    }
}

#[test]
fn the_library_option_only_adds_findings_and_shows_requests_first() {
    for suite in ["flows", "spring", "sinks"].map(Suite::named) {
        let check = |options: &[&str]| {
            run(jarward(&suite.folder).arg("check").arg(suite.classes()).arg("--format=json").args(options))
        };
        let (plain, library) = (check(&[]), check(&["--library"]));
        assert!(plain.findings().is_subset(&library.findings()) && !plain.findings().is_empty());
    }
    let helper = "public static void remove(String name) { new File(\"/srv\", name).delete(); }
        static void forward(String name) { if (name.isEmpty()) forward(name); remove(name.trim()); }";
    let project = servlet(r#"forward("/srv/" + in.getParameter("name"));"#, helper);
    let report = project.jarward("check classes --library --format json").json();
    let sources = report["findings"][0]["sources"].as_array().unwrap().iter().map(|source| &source["name"]);
    assert_eq!(
        Vec::from_iter(sources),
        ["javax.servlet.http.HttpServletRequest.getParameter", "a parameter"]
    );
}
