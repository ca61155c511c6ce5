//! `check --watch` says what has changed, survives broken builds, and writes the report of a cold run.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use jarward_tests::{Project, files_below, jarward};

use crate::echo;

/// Only keeps a test that has failed from hanging.
const PATIENCE: Duration = Duration::from_secs(120);

struct Watcher {
    child: Child,
    lines: Receiver<String>,
}

impl Watcher {
    fn start(project: &Project, arguments: &str) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = jarward(project.root());
        command.args(["check", "--watch"]).args(arguments.split_whitespace());
        let child =
            command.stdin(Stdio::null()).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        Self { child, lines }
    }

    /// What it prints up to the end of the first run after which the condition holds of that.
    #[track_caller]
    fn until(&self, is_done: impl Fn(&str) -> bool) -> String {
        let mut printed = String::new();
        loop {
            let line = self
                .lines
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|error| panic!("{error}, after:\n{printed}"));
            printed += &format!("{line}\n");
            if line.contains("waiting for changes") && is_done(&printed) {
                return printed;
            }
        }
    }

    #[track_caller]
    fn until_it_says(&self, text: &str) -> String {
        self.until(|printed| printed.contains(text))
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn it_tells_what_is_new_and_fixed_and_outlives_broken_builds() {
    let project = echo();
    let (source, class) = ("src/demo/Page.java", "classes/demo/Page.class");
    let watcher = Watcher::start(&project, "classes --guideline xss");
    watcher.until_it_says("reaches PrintWriter.println");

    project.edit(source, r#"getParameter("name")"#, "getContentLength()").compile();
    watcher.until_it_says("fixed  xss at demo/Page.java:7");
    project.edit(source, "getContentLength()", r#"getHeader("name")"#).compile();
    assert!(watcher.until_it_says("new    xss at demo/Page.java:7").contains("getHeader"));

    let whole = fs::read(project.path(class)).unwrap();
    fs::remove_dir_all(project.path("classes")).unwrap();
    watcher.until_it_says("error: classes");
    project.write(class, &whole[..100]);
    watcher.until_it_says("Page.class");
    project.write("jarward.toml", "guideline = [");
    watcher.until_it_says("jarward.toml");
    project.write(class, whole).write("jarward.toml", "");
    watcher.until_it_says("Nothing is new, and nothing is fixed.");
}

#[test]
fn it_notices_a_change_to_a_file_that_a_guideline_includes() {
    let project = echo();
    project.write("own.toml", "name = \"own\"\nextends = \"xss\"\ninclude = [\"part.toml\"]");
    let watcher = Watcher::start(&project, "classes --guideline own.toml");
    watcher.until_it_says("neither bundled nor a file");
    project.write("part.toml", "builtin = []");
    watcher.until_it_says("reaches PrintWriter.println");
    project.write("part.toml", "builtin = 7");
    watcher.until_it_says("part.toml:1");
}

#[test]
fn it_is_for_check_alone_and_accepts_no_findings_by_itself() {
    let project = echo();
    project.jarward("types classes --watch").expect_status(2).expect_stderr("--watch is for `check`");
    project.jarward("check classes --watch --write-baseline known.json").expect_status(2);
}

/// The class files of one version of a small shop. From version 3 on, its declarations differ too.
fn version(number: usize) -> Vec<(String, Vec<u8>)> {
    let pick = |choices: [&'static str; 3]| choices[number % 3];
    let source = format!(
        r#"import java.util.*;
        import javax.servlet.http.*;{blank}
        public class Shop extends HttpServlet {{
            protected void doGet(HttpServletRequest in, HttpServletResponse out) throws java.io.IOException {{
                Basket basket = new Basket();
                basket.put({key}, Names.of(in.getParameter("item"), {flag}));
                out.getWriter().println(basket.get("item"));
                Audit.log(basket.get("note"));
            }}
        }}
        class Basket {{
            static final Map<String, String> ALL = new HashMap<>();
            void put(String key, String value) {{ {put} }}
            String get(String key) {{ return ALL.get(key); }}
            public int hashCode() {{ {hash} }}
            {member}
        }}
        class Names {{ static String of(String name, boolean isKnown) {{ return {name}; }} }}
        class Audit {{ static void log(String text) {{ {log} }} static void write(String text) {{}} }}
        {class}"#,
        blank = "\n".repeat(number),
        key = pick([r#""item""#, r#""note""#, r#"in.getHeader("key")"#]),
        flag = pick(["true", "false", "true"]),
        put = pick(["ALL.put(key, value);", r#"ALL.put("note", value);"#, r#"ALL.put(key, "none");"#]),
        hash = pick(["return 0;", "return 1;", r#"Audit.write(get("item")); return 2;"#]),
        name = pick(["name", r#"isKnown ? "known" : name"#, r#"name.replace("<", "")"#]),
        log = pick(["write(text);", "", r#"write("[" + text);"#]),
        member = if number < 3 { "" } else { "void show(java.io.PrintWriter out) { out.println(ALL); }" },
        class = if number < 3 {
            ""
        } else {
            r#"class Clerk { void close(Basket it) { Audit.write(it.get("item")); } }"#
        },
    );
    let project = Project::with_source("Shop.java", &source);
    let read = |file: PathBuf| (file.file_name().unwrap().display().to_string(), fs::read(&file).unwrap());
    files_below(&project.path("classes")).into_iter().map(read).collect()
}

fn guideline(source: &str) -> String {
    format!(
        r#"name = "audit"
        description = "No input in the audit log."
        automaton = {{ start = "clean", states = {{ clean = {{}}, never = {{ input = "never" }} }} }}
        builtin = [
            {{ method = "javax.servlet.http.HttpServletRequest.{source}", returns = "input" }},
            {{ method = "Audit.write", checks = "$1" }},
        ]"#
    )
}

#[test]
fn after_each_random_edit_the_report_is_that_of_a_cold_run() {
    let (project, versions) = (Project::empty(), Vec::from_iter((0..4).map(version)));
    let replace = |path: &str, content: &[u8]| {
        project.write("next", content);
        fs::rename(project.path("next"), project.path(path)).unwrap();
    };
    versions[0].iter().for_each(|(name, bytes)| _ = project.write(&format!("classes/{name}"), bytes));
    project.write("audit.toml", guideline("getParameter"));
    let arguments = "classes --guideline xss --guideline audit.toml --format json";
    let watcher = Watcher::start(&project, &format!("{arguments} --output report.json --stats"));
    let queries = |printed: &str| -> usize {
        let line = printed.lines().rfind(|line| line.starts_with("queries run")).unwrap();
        line.split_whitespace().last().unwrap().parse().unwrap()
    };
    let first = queries(&watcher.until_it_says("queries run"));

    let (mut random, mut reports, mut reuses) = (fastrand::Rng::with_seed(0), Vec::new(), 0);
    for _ in 0..20 {
        match random.u8(..10) {
            0 => replace(
                "audit.toml",
                guideline(random.choice(["getParameter", "getHeader"]).unwrap()).as_bytes(),
            ),
            1 if project.path("classes/Clerk.class").exists() => {
                fs::remove_file(project.path("classes/Clerk.class")).unwrap();
            }
            kind => {
                let files = &versions[if kind < 4 { 3 } else { random.usize(..3) }];
                let is_new = |(name, bytes): &&(String, Vec<u8>)| {
                    fs::read(project.path(&format!("classes/{name}"))).ok().as_ref() != Some(bytes)
                };
                let (name, bytes) =
                    random.choice(Vec::from_iter(files.iter().filter(is_new))).unwrap_or(&files[0]);
                replace(&format!("classes/{name}"), bytes);
            }
        }
        let cold = project.jarward(&format!("check {arguments}")).stdout;
        let printed = watcher.until(|_| project.read("report.json") == cold);
        reuses += usize::from(queries(&printed) < first / 2);
        reports.push(cold);
    }
    reports.dedup();
    assert!(
        reports.len() >= 8 && reuses >= 5,
        "{} reports, and {reuses} runs that reused facts",
        reports.len()
    );
}
