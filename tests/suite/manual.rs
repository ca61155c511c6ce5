//! The examples in the manual do what it says. The tests take them from its pages.

use jarward_tests::Project;

use crate::{documented, servlet_source};

const TUTORIAL: &str = "docs/writing-guidelines.md";

/// A servlet with this body, and the classes that the examples name, in a package of their choice.
fn application(package: &str, body: &str) -> Project {
    let classes = r#"
        class Queue { static String nextMessage() { return ""; } static String receive() { return ""; } }
        class Db { static void run(String sql) {} static void query(String sql) {} }
        class Html { static String clean(String s) { return s; } static String escape(String s) { return s; } }
        class Csv { static String quote(String s) { return s; } static void writeLine(String s) {} }
        class Store { static void begin() {} static void insert() {} static void commit() {} }
        class Orders { static void requireOwner(String id) {} static void load(String id) {} }
        class Jobs { static void take() {} static void retry() {} static void answer() {} static native boolean fails(); }
        class Cache { static Object etag() throws Exception { return java.security.MessageDigest.getInstance("MD5"); } }"#;
    let source = servlet_source(body, "").replace("package demo", &format!("package {package}"));
    Project::with_source("Page.java", &(source + classes))
}

#[test]
fn the_tutorial_adds_a_source_a_sink_and_a_sanitizer() {
    let body =
        "Db.run(Queue.nextMessage()); // BAD sql-injection\nout.print(Html.clean(Queue.nextMessage()));";
    let project = application("com.example", body);
    project
        .write("jarward.toml", documented(TUTORIAL, "[[sanitizer]]"))
        .expect_labels("--guideline sql-injection --guideline xss");
}

#[test]
fn the_tutorial_checks_the_order_of_calls() {
    let body = "Store.begin(); Store.insert(); Store.commit();\nStore.insert(); // BAD transaction";
    let project = application("com.example", body);
    project
        .write("own.toml", documented(TUTORIAL, r#"name = "transaction""#))
        .expect_labels("--guideline own.toml");
}

#[test]
fn the_tutorial_checks_each_id() {
    let body = r#"String id = in.getParameter("id");
        Orders.requireOwner(id);
        Orders.load(id);
        Orders.load(in.getParameter("other")); // BAD ownership"#;
    let project = application("com.example", body);
    project
        .write("own.toml", documented(TUTORIAL, r#"name = "ownership""#))
        .expect_labels("--guideline own.toml");
}

#[test]
fn the_tutorial_checks_endless_runs() {
    let body =
        "while (Jobs.fails()) { Jobs.take(); for (int i = 0; i < 3; i++) Jobs.retry(); Jobs.answer(); }
        Jobs.take();
        while (Jobs.fails()) Jobs.retry(); // BAD answers";
    let project = application("com.example", body);
    project
        .write("own.toml", documented(TUTORIAL, r#"name = "answers""#))
        .expect_labels("--guideline own.toml");
}

#[test]
fn the_tutorial_checks_text() {
    let body = r#"String input = in.getParameter("a");
        Csv.writeLine("1,name: " + Csv.quote(input));
        Csv.writeLine("1," + Csv.quote(input)); // BAD csv
        Csv.writeLine("1,name: " + input); // BAD csv"#;
    let project = application("com.example", body);
    project.write("own.toml", documented(TUTORIAL, r#"name = "csv""#)).expect_labels("--guideline own.toml");
}

#[test]
fn the_usage_page_extends_and_suppresses() {
    let body = "Db.query(Queue.receive()); // BAD sql-injection\nout.print(Html.escape(Queue.receive()));";
    let project = application("com.shop", body);
    let settings = ["[[sanitizer]]", "[[suppress]]"].map(|table| documented("docs/usage.md", table)).concat();
    let checked = project.write("jarward.toml", settings).expect_labels("");
    assert_eq!(checked.json()["summary"]["suppressed"], 1);
}
