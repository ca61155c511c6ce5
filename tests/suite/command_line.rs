//! Commands, options, exit statuses and what goes to which stream.

use std::fs;

use jarward_tests::{Compiler, Project, Suite, jarward, run};

use crate::{echo, servlet};

fn clean() -> Project {
    servlet(r#"out.println("<p>hello");"#, "")
}

#[test]
fn findings_set_the_status_by_their_severity() {
    let project = echo();
    project.jarward("check classes").expect_status(1).expect_stdout("[xss]");
    project.jarward("check classes --fail-on medium").expect_status(1);
    project.jarward("check classes --fail-on critical").expect_status(0).expect_stdout("[xss]");
    project.jarward("check classes --fail-on never").expect_status(0);
    clean().jarward("check classes").expect_status(0).expect_stdout("No findings in 1 class");
}

#[test]
fn a_damaged_class_is_named_even_when_quiet() {
    let project = clean();
    project
        .write("classes/demo/Cut.class", &fs::read(project.path("classes/demo/Page.class")).unwrap()[..90]);
    let checked =
        project.jarward("check classes --quiet --format json").expect_status(3).expect_stderr("Cut.class");
    let report = checked.json();
    let mut assumptions = report["assumptions"].as_array().unwrap().iter();
    let unreadable = assumptions.find(|assumption| assumption["kind"] == "unreadable-class").unwrap();
    assert!(unreadable["subject"].as_str().unwrap().contains("Cut.class"));
}

#[test]
fn what_cannot_run_says_why_and_prints_no_report() {
    let project = echo();
    project.write("broken.toml", "name = 'b'\ndescription = 3").write("file", "").write("open", "'check");
    for (arguments, cause) in [
        ("check absent.jar", "absent.jar"),
        ("check classes --guideline sql-injektion", "did you mean `sql-injection`?"),
        ("check classes --guideline broken.toml", "broken.toml:2:15"),
        ("check classes --entry demo.Page#absent", "demo.Page#absent"),
        ("check classes --context deep", "`call:K` or `object:K`"),
        ("check classes --threads 0", "--threads"),
        ("check classes --baseline absent.json", "--write-baseline absent.json"),
        ("check classes --baseline broken.toml", "broken.toml is not a baseline"),
        ("check classes --source-root absent", "absent is not a folder"),
        ("check classes --output file/report.txt", "cannot write file/report.txt"),
        ("check classes --output classes", "it is a folder"),
        ("check classes --report report.pdf", "must end in .html"),
        ("check classes --mockups classes", "@Mockup"),
        ("check classes --config absent.toml", "cannot read absent.toml"),
        ("@absent", "cannot read absent"),
        ("@open", "open:1: a quote is not closed"),
        ("ir classes demo.Pages", "did you mean `demo.Page`?"),
        ("ir classes Page#doGot", "did you mean `doGet`?"),
    ] {
        assert_eq!(project.jarward(arguments).expect_status(2).expect_stderr(cause).stdout, "");
    }
}

#[test]
fn a_pipe_gets_no_progress_and_colour_only_on_request() {
    let project = echo();
    let plain = project.jarward("check classes");
    assert!(!plain.stdout.contains('\x1b') && plain.stderr.is_empty(), "{plain}");
    let forced = || {
        let mut command = jarward(project.root());
        command.args(["check", "classes", "--report", "copy.txt"]).env("CLICOLOR_FORCE", "1");
        command
    };
    run(&mut forced()).expect_stdout("\x1b[");
    assert_eq!(project.read("copy.txt"), plain.stdout);
    assert_eq!(run(forced().env("NO_COLOR", "1")).stdout, plain.stdout);
}

#[test]
fn one_run_writes_several_formats_and_nothing_else() {
    let project = echo();
    let checked =
        project.jarward("check classes --output out/a.json --report out/b.sarif --report out/c.html");
    assert_eq!(checked.expect_status(1).expect_stderr("1 finding").stdout, "");
    assert!(project.read("out/a.json").contains("\"format_version\": 1"));
    assert!(project.read("out/b.sarif").contains("\"ruleId\":\"xss\""));
    assert!(project.read("out/c.html").starts_with("<!doctype html>"));
    assert_eq!(fs::read_dir(project.path("out")).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn a_report_replaces_the_old_file_in_one_step_and_keeps_its_link_and_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = echo();
    project.write("real.txt", "old");
    fs::set_permissions(project.path("real.txt"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.txt", project.path("link.txt")).unwrap();
    let reader = fs::File::open(project.path("real.txt")).unwrap();

    project.jarward("check classes --output link.txt").expect_status(1);
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
    assert!(project.read("real.txt").contains("[xss]"));
    assert_eq!(fs::metadata(project.path("real.txt")).unwrap().permissions().mode() & 0o777, 0o640);
    project.jarward("check classes --output /dev/stdout").expect_stdout("[xss]");
}

#[cfg(unix)]
#[test]
fn an_interrupt_stops_the_run_and_keeps_the_old_report() {
    use std::process::Command;

    use jarward_tests::succeed;

    let project = echo();
    project.write("out/report.txt", "old");
    succeed(Command::new("mkfifo").arg(project.path("slow.toml")));
    let arguments = ["check", "classes", "--guideline", "slow.toml", "--output", "out/report.txt"];
    let mut child = jarward(project.root()).args(arguments).spawn().unwrap();
    // Opening returns once jarward reads the other end, where it then waits in the middle of its run.
    let _pipe = fs::File::create(project.path("slow.toml")).unwrap();
    succeed(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(project.read("out/report.txt"), "old");
    assert_eq!(fs::read_dir(project.path("out")).unwrap().count(), 1);
}

#[test]
fn arguments_can_come_from_a_file() {
    let project = echo();
    project
        .archive("classes", "my app.jar")
        .write("arguments", "\u{feff}# why\r\n'my app.jar' --format json\r\n");
    assert_eq!(project.jarward("check @arguments").expect_status(1).findings().len(), 1);
}

#[test]
fn guidelines_are_chosen_by_name_set_or_file() {
    let project = echo();
    project.write("stricter.toml", "extends = 'xss'\nseverity = 'critical'");
    let names = |arguments: &str| -> Vec<String> {
        let report = project.jarward(&format!("check classes --format json {arguments}")).json();
        let guidelines = report["guidelines"].as_array().unwrap().iter();
        guidelines.map(|guideline| guideline["name"].as_str().unwrap().to_owned()).collect()
    };
    let (default, all) = (names(""), names("--guideline all"));
    let on_request: Vec<_> = all.iter().filter(|name| !default.contains(name)).collect();
    assert_eq!(
        on_request,
        [
            "crypto-protocol",
            "header-injection",
            "log-injection",
            "resource-leak",
            "trust-boundary",
            "weak-random"
        ]
    );
    assert_eq!(names("--guideline xss --guideline ssrf --guideline xss"), ["xss", "ssrf"]);
    assert_eq!(names("--guideline default --guideline stricter.toml"), default);
    project
        .jarward("check classes --guideline default --guideline stricter.toml --fail-on critical")
        .expect_status(1);

    let listed = project.jarward("guideline list").expect_status(0).stdout;
    assert_eq!(listed.lines().skip(1).map(|row| row.split(' ').next().unwrap()).collect::<Vec<_>>(), all);
    project.jarward("guideline show xss").expect_status(0).expect_stdout("getParameter");
    project.jarward("guideline show stricter.toml --dot").expect_status(0).expect_stdout("digraph");
}

#[test]
fn the_report_is_the_same_at_any_thread_count() {
    let flows = Suite::named("flows");
    let report = |threads| {
        run(flows.command("check").args(["--format", "json", "--threads", threads])).expect_status(1)
    };
    assert!(report("1").stdout == report("4").stdout);
}

#[test]
fn a_library_s_parameters_are_input_on_request() {
    let source = "public class Tool {
        public static void run(String command) throws Exception {
            Runtime.getRuntime().exec(command); // BAD command-injection
        }
    }";
    let project = Project::with_source("Tool.java", source);
    project.jarward("check classes").expect_status(0);
    project.expect_labels("--library");
}

#[test]
fn stats_go_to_standard_error() {
    let checked = echo().jarward("check classes --stats --format json");
    assert_eq!(checked.findings().len(), 1);
    checked.expect_stderr("\nload ").expect_stderr("\nreport ").expect_stderr("application classes");
}

#[test]
fn the_passes_print_their_results() {
    let project = echo();
    let method = project.jarward("ir classes demo.Page#doGet").expect_status(0).expect_stdout("getParameter");
    assert!(!method.stdout.contains("<init>"), "{method}");
    assert_eq!(
        project.jarward("ir classes --verify").expect_status(0).stdout,
        "1 class, 2 methods, 0 failures\n"
    );
    project.jarward("types classes").expect_status(0).expect_stdout("doGet");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Project::empty()
            .jarward(&format!("completions {shell}"))
            .expect_status(0)
            .expect_stdout("write-baseline");
    }
}

#[test]
fn own_mockups_compile_against_the_api_jar_and_win() {
    let project = servlet(
        r#"out.println(Lib.blank(in.getParameter("name")));"#,
        "static class Lib {
        static String blank(String text) { return text; }
    }",
    );
    fs::remove_file(project.path("classes/demo/Page$Lib.class")).unwrap();
    project.jarward("check classes").expect_status(1);

    project.jarward("mockup-api api.jar").expect_status(0);
    let mockup = r#"@jarward.mockup.Mockup("demo.Page$Lib") class Lib {
        static String blank(String text) { return ""; }
    }"#;
    let compiler = Compiler { libraries: vec![project.path("api.jar")], ..Compiler::default() };
    compiler.compile(&[project.write("Lib.java", mockup).path("Lib.java")], &project.path("mockups"));
    project.jarward("check classes --mockups mockups").expect_status(0);
}

#[test]
fn nested_archives_are_said_to_be_application_code_or_not() {
    let (war, library) = (echo(), Project::with_source("other/Tool.java", "package other; class Tool {}"));
    jarward_tests::copy_files(&war.path("classes"), &war.path("war/WEB-INF/classes"));
    war.write(
        "war/WEB-INF/lib/tool.jar",
        fs::read(library.archive("classes", "tool.jar").path("tool.jar")).unwrap(),
    );
    war.archive("war", "app.war");
    war.jarward("check app.war").expect_stderr("`--analyze PACKAGE`: tool.jar").expect_stdout("in 1 class ");
    war.jarward("check app.war --analyze other").expect_stdout("in 2 classes");
    assert_eq!(war.jarward("check app.war --quiet").stderr, "");
}

#[test]
fn a_result_never_replaces_an_input_or_another_result() {
    let project = echo();
    project
        .archive("classes", "app.jar")
        .jarward("check app.jar --write-baseline known.json")
        .expect_status(0);
    for (arguments, cause) in [
        ("check app.jar --output ./app.jar", "this run reads it"),
        ("types app.jar --output app.jar", "this run reads it"),
        ("check app.jar --baseline known.json --report known.json", "this run reads it"),
        ("check app.jar --write-baseline new.json --output new.json", "two results would go there"),
        ("check app.jar --output app.jar/report.txt", "app.jar is not a folder"),
        ("types app.jar --certificate app.cert", "--certificate is for `check`"),
    ] {
        project.jarward(arguments).expect_status(2).expect_stderr(cause);
    }
    project.jarward("check app.jar --baseline known.json --write-baseline known.json").expect_status(0);
}
