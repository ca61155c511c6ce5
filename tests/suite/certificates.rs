//! `verify` accepts what `check --certificate` writes, and nothing that claims more.

use std::fs;

use jarward_tests::{Project, Run, Suite, run};
use serde_json::{Value, json};

use crate::{echo, servlet};

/// A project with the certificate of its classes, which a test changes before it is verified.
struct Certified {
    project: Project,
    certificate: Value,
}

impl Certified {
    fn new(project: Project, arguments: &str) -> Self {
        project
            .jarward(&format!("check classes --fail-on never --certificate good.json {arguments}"))
            .expect_status(0);
        project.jarward("verify good.json classes").expect_status(0);
        Self { certificate: serde_json::from_str(&project.read("good.json")).unwrap(), project }
    }

    /// Input goes through a loop, a call, a field and an exception before it is printed.
    fn page() -> Self {
        let body = r#"String all = "";
            for (String part : in.getParameterValues("a")) all = all + twice(part, 2);
            last = all;
            try { fail(last, 2); } catch (IllegalStateException e) { out.println(e.getMessage()); }"#;
        let members = r#"String last;
            static String title = System.getProperty("title");
            static String twice(String s, int n) { return n == 0 ? s : s + twice(s, n - 1); }
            static void fail(String s, int n) { if (n == 0) throw new IllegalStateException(s); fail(s, n - 1); }
            void unused(PrintWriter out) { out.println(title); }"#;
        Self::new(servlet(body, members), "--guideline xss")
    }

    /// Of two entry points, `leaks` can throw while the file is open.
    fn protocol() -> Self {
        let source = "public class Job {
            static void open() {} static void close() {}
            static void start(int n) { if (n > 0) start(n - 1); else open(); }
            public static void tidy(int n) { start(n); close(); }
            public static void leaks(int n) { start(n); if (n > 3) throw new Error(); close(); }
        }";
        let guideline = r#"name = "closing"
            description = "What is opened is closed."
            automaton = { start = "shut", accept = ["shut"], states = { shut = { open = "ajar" }, ajar = { close = "shut" } } }
            builtin = [{ method = "Job.open", emits = "open" }, { method = "Job.close", emits = "close" }]"#;
        let project = Project::with_source("Job.java", source);
        project.write("closing.toml", guideline);
        Self::new(project, "--guideline closing.toml --entry Job#tidy --entry Job#leaks")
    }

    /// The position of the first instance of a method.
    fn instance(&self, method: &str) -> usize {
        let regions = &self.certificate["regions"];
        let is_wanted = |instance: &Value| {
            let unit = &regions["units"][instance["unit"].as_u64().unwrap() as usize];
            unit["method"]["name"].as_str().is_some_and(|name| name.contains(&format!(".{method}(")))
        };
        regions["instances"].as_array().unwrap().iter().position(is_wanted).expect(method)
    }

    fn verify(&self, change: impl FnOnce(&mut Value)) -> Run {
        let mut changed = self.certificate.clone();
        change(&mut changed);
        assert!(changed != self.certificate, "the certificate is as it was");
        self.project.write("changed.json", changed.to_string()).jarward("verify changed.json classes")
    }

    #[track_caller]
    fn expect_rejection(&self, cause: &str, change: impl FnOnce(&mut Value)) {
        self.verify(change).expect_status(1).expect_stderr("changed.json is rejected").expect_stderr(cause);
    }
}

fn list(value: &mut Value) -> &mut Vec<Value> {
    value.as_array_mut().unwrap()
}

#[test]
fn the_claims_of_an_earlier_version_are_proved_anew_for_objects_too() {
    let source = "class Leak { void run() throws Exception { new java.io.FileReader(\"a\").read(); } }";
    let leak = Certified::new(Project::with_source("Leak.java", source), "--guideline resource-leak");
    leak.verify(|it| it["version"] = json!(2)).expect_status(0).expect_stdout("proved anew");
    leak.expect_rejection("resource-leak", |it| {
        (it["version"], it["verdicts"][0]) = (json!(2), json!("holds"));
    });
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let (scratch, suite) = (Project::empty(), Suite::named("flows"));
    let [one, many] = ["1", "7"].map(|threads| {
        let file = scratch.path(threads);
        run(suite.command("check").args(["--threads", threads, "--certificate"]).arg(&file)).expect_status(1);
        fs::read(file).unwrap()
    });
    assert!(one == many);
}

/// The positions in a list of those numbers that are not 0, which stands for the empty set and for no text.
fn filled(numbers: &Value) -> Vec<usize> {
    let numbers = numbers.as_array().unwrap();
    (0..numbers.len()).filter(|&position| numbers[position] != 0).collect()
}

#[test]
fn the_regions_of_each_variable_are_checked() {
    let page = Certified::page();
    let twice = page.instance("twice");
    let variables = filled(&page.certificate["regions"]["instances"][twice]["sets"]);
    assert!(variables.len() >= 4);
    for variable in variables {
        page.expect_rejection("needs a region", |it| {
            it["regions"]["instances"][twice]["sets"][variable] = json!(0);
        });
    }
    page.expect_rejection("needs a field typing", |it| list(&mut it["regions"]["fields"]).clear());
    page.expect_rejection("needs a region", |it| {
        list(&mut it["regions"]["fields"]).iter_mut().for_each(|field| field["read"] = json!(0));
    });
}

#[test]
fn a_narrowed_tag_is_rejected() {
    let page = Certified::page();
    let typings = page.certificate["guidelines"][0]["typings"].as_array().unwrap();
    assert!(typings.len() >= 3);
    for (position, typing) in typings.iter().enumerate() {
        let slot = filled(&typing["tags"])[0];
        page.expect_rejection("for xss", |it| {
            it["guidelines"][0]["typings"][position]["tags"][slot] = json!(0);
        });
    }
    page.expect_rejection("the rough tag", |it| list(&mut it["guidelines"][0]["rough"]).clear());
    page.expect_rejection("lacks what is stored there", |it| {
        list(&mut it["guidelines"][0]["fields"]).fill(json!(0));
    });
    page.expect_rejection("needs exactly one typing", |it| list(&mut it["guidelines"][0]["typings"]).clear());
    page.expect_rejection("lacks what its rule gives", |it| {
        list(&mut it["guidelines"][0]["tags"]).iter_mut().for_each(|tag| tag["fails"] = json!(0));
    });
}

#[test]
fn a_removed_effect_is_rejected() {
    let job = Certified::protocol();
    let effects = job.certificate["guidelines"][0]["effects"].as_array().unwrap();
    let of = |method| {
        effects.iter().position(|effect| effect["typing"]["instance"] == job.instance(method)).unwrap()
    };
    for (method, part, less) in
        [("start", "normal", json!(0)), ("start", "prefix", json!(0)), ("leaks", "thrown", json!({}))]
    {
        job.expect_rejection("lacks a state", |it| it["guidelines"][0]["effects"][of(method)][part] = less);
    }
    job.expect_rejection("lacks a state after step", |it| {
        list(&mut it["guidelines"][0]["effects"][of("tidy")]["before"])[1..].fill(json!(0));
    });
    job.expect_rejection("lacks that of Job.start", |it| {
        it["guidelines"][0]["effects"][of("start")]["entered"] = json!(0);
    });
    job.expect_rejection("the root Job.leaks(int) has no effect", |it| {
        drop(list(&mut it["guidelines"][0]["effects"]).remove(of("leaks")));
    });
    Certified::page()
        .expect_rejection("has no effect", |it| list(&mut it["guidelines"][0]["effects"]).clear());
}

#[test]
fn a_root_that_is_missing_or_of_another_kind_is_rejected() {
    let page = Certified::page();
    page.expect_rejection("no typing covers the entry point demo.Page.doGet", |it| {
        let mut roots = list(&mut it["regions"]["roots"]).iter_mut();
        roots.find(|root| root["instance"] == page.instance("doGet")).unwrap()["kind"] = json!("unreached");
    });
    page.expect_rejection("is not valid", |it| drop(list(&mut it["regions"]["roots"]).pop()));
    let job = Certified::protocol();
    job.expect_rejection("no typing covers the method Job.<init>", |it| {
        it["settings"]["entries"] = json!([]);
    });
}

#[test]
fn the_claims_of_version_1_are_proved_anew() {
    let earlier = |it: &mut Value| {
        let mut kept = ["format", "settings", "digests", "verdicts"]
            .map(|key| (key.to_owned(), it[key].take()))
            .to_vec();
        kept.extend([("version".to_owned(), json!(1)), ("typings".to_owned(), json!([]))]);
        *it = Value::Object(kept.into_iter().collect());
    };
    let job = Certified::protocol();
    job.verify(earlier)
        .expect_status(0)
        .expect_stdout("proved anew")
        .expect_stdout("holds for 1 of 2 entry points");
    job.expect_rejection("does not show that closing holds for Job.leaks", |it| {
        earlier(it);
        it["verdicts"][0] = json!("holds");
    });
}

#[test]
fn the_verdicts_must_follow() {
    let job = Certified::protocol();
    let summary = "closing: violated; holds for 1 of 2 entry points\n    not for Job.leaks(int)\n";
    job.project.jarward("verify good.json classes").expect_stdout(summary);
    let deny = |it: &mut Value| it["verdicts"][0] = json!("holds");
    job.expect_rejection("does not show that closing holds for Job.leaks", deny);
    job.expect_rejection("whether closing is exercised", |it| it["verdicts"][0] = json!("not-exercised"));
    Certified::page().expect_rejection("does not show that xss holds for demo.Page.doGet", deny);

    let query = r#"try { java.sql.DriverManager.getConnection("").createStatement().execute(in.getParameter("q")); }
        catch (java.sql.SQLException e) { out.println("failed"); }"#;
    let database = Certified::new(servlet(query, ""), "--guideline sql-injection --guideline xss");
    database.project.jarward("verify good.json classes").expect_stdout("xss: holds");
    database.expect_rejection("does not show that sql-injection holds", deny);
    database.expect_rejection("nothing breaks it", |it| it["verdicts"][1] = json!("violated"));
}

#[test]
fn an_assumption_must_be_listed() {
    let native = Certified::new(servlet("out.println(read());", "native String read();"), "--guideline xss");
    native.expect_rejection("the assumption about demo.Page.read", |it| it["assumptions"] = json!([]));
}

#[test]
fn a_changed_input_is_rejected() {
    let Certified { project, certificate } =
        Certified::new(servlet(r#"out.println("<p>" + "name");"#, ""), "");
    let changed = Certified::new(echo(), "");
    changed.project.write("old.json", project.read("good.json"));
    let rejected = changed.project.jarward("verify old.json classes").expect_status(1);
    rejected.expect_stderr("the class demo.Page has changed");
    // The digests are not what makes it sound.
    changed.expect_rejection("demo.Page.doGet", |it| {
        let digests = it["digests"].take();
        *it = certificate;
        it["digests"] = digests;
    });

    project.write("classes/app.properties", "a=b");
    project.jarward("verify good.json classes").expect_status(1).expect_stderr("a configuration file");
    let job = Certified::protocol().project;
    job.edit("closing.toml", r#"accept = ["shut"]"#, r#"accept = ["ajar"]"#);
    job.jarward("verify good.json classes")
        .expect_status(1)
        .expect_stderr("the guideline closing has changed");
}

#[test]
fn the_user_has_the_last_word_on_settings() {
    let job = Certified::protocol();
    let verify = |arguments| job.project.jarward(&format!("verify good.json classes {arguments}"));
    verify("")
        .expect_stdout("from the certificate: --guideline closing.toml --entry Job#tidy --entry Job#leaks");
    verify("--guideline xss").expect_status(1).expect_stderr("for the guidelines closing, and not for xss");
    verify("--entry Job#close").expect_status(1).expect_stderr("the entry point Job.close");
    verify("--strict --guideline closing.toml").expect_status(1).expect_stderr("no typing covers the method");
    verify("--strict --guideline closing.toml --entry Job#tidy").expect_status(0);
}

#[test]
fn a_damaged_file_gets_a_clear_error() {
    let page = Certified::page();
    let text = page.project.read("good.json");
    for (content, cause) in [
        ("", "it is damaged, or not a certificate"),
        (&text[..text.len() / 2], "it is damaged, or not a certificate"),
        (&"[".repeat(100_000), "it is damaged, or not a certificate"),
        (r#"{"format": "other", "version": 1}"#, "it is not a certificate"),
        (r#"{"format": "jarward-certificate", "version": 99}"#, "it has version 99 of the format"),
        (&text.replacen("\"roots\"", "\"boots\"", 1), "it is damaged: unknown field `boots`"),
    ] {
        let failed = page.project.write("bad.json", content).jarward("verify bad.json classes");
        failed.expect_status(2).expect_stderr("cannot read the certificate bad.json").expect_stderr(cause);
    }
    page.project.jarward("verify none.json classes").expect_status(2).expect_stderr("none.json");
    page.expect_rejection("cannot stand for", |it| it["regions"]["regions"][0]["members"] = json!([0]));
}

/// The path of one number for each kind of place that holds numbers.
fn numbers(value: &Value, path: &str, kind: &str, found: &mut Vec<(String, String)>) {
    match value {
        Value::Number(_) if found.iter().all(|(other, _)| other != kind) => {
            found.push((kind.into(), path.into()));
        }
        Value::Object(members) => {
            for (name, member) in members {
                let name = name.replace('/', "~1");
                numbers(member, &format!("{path}/{name}"), &format!("{kind}/{name}"), found);
            }
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                numbers(item, &format!("{path}/{index}"), &format!("{kind}/*"), found);
            }
        }
        _ => {}
    }
}

#[test]
fn no_number_out_of_range_is_accepted_or_crashes() {
    let page = Certified::page();
    let mut places = Vec::new();
    numbers(&page.certificate, "", "", &mut places);
    assert!(places.len() > 25);
    // Any set of hazards is one.
    for (kind, path) in places.iter().filter(|(kind, _)| !kind.contains("hazards")) {
        let failed = page.verify(|it| *it.pointer_mut(path).unwrap() = json!(u32::MAX));
        assert!(
            failed.stderr.contains("changed.json") && !failed.stderr.contains("panicked"),
            "{kind}: {failed}"
        );
    }
}
