//! A user's own frameworks, the threats on request, and what `--library` takes as input.

use std::fs;

use jarward_tests::{Project, Suite, documented, jarward, run};

use crate::{echo, servlet};

const PAGE: &str = "docs/describing-frameworks.md";

#[test]
fn the_manual_describes_an_in_house_framework() {
    let library = "@interface Action {} @interface Field {} @interface Renders { String value(); } class User { String name; }";
    let source = format!("package com.acme;\n{library}\n{}", documented(PAGE, "class Orders"));
    let project = Project::with_source("Orders.java", &source);
    project.jarward("check classes").expect_status(0);
    project
        .write("acme.toml", documented(PAGE, "com.acme.Action"))
        .write("jarward.toml", documented(PAGE, "framework ="));
    project.expect_labels("--certificate own.cert");

    fs::remove_file(project.path("jarward.toml")).unwrap();
    project.jarward("verify own.cert classes").expect_status(0).expect_stdout("--framework acme.toml");
    project.edit("acme.toml", "text/plain", "text/html");
    project
        .jarward("verify own.cert classes")
        .expect_status(1)
        .expect_stderr("descriptions of frameworks have changed");
}

#[test]
fn a_mistake_in_a_description_has_its_place() {
    let project = echo();
    let mistakes = [
        (
            "[[handler]]\nanotations = 'a.B'",
            "own.toml:2:1: unknown field `anotations`; did you mean `annotations`?",
        ),
        ("[[handler]]\nannotations = 'a.{B'", "own.toml:2:15: `a.{B` is not a name: a `{` is not closed"),
        ("[[handler]]\ntypes = 'a.B'", "own.toml:1:1: this handler names no method"),
        (
            "[[handler]]\nmethods = 'a'\nresults = 'pag'\n[results.page]",
            "own.toml:3:11: unknown results `pag`; did you mean `page`?",
        ),
        (
            "[[parameters.a]]\ninput = 'Http.parametr'",
            "own.toml:2:9: unknown mockup method `Http.parametr`; did you mean `Http.parameter`?",
        ),
        (
            "[[parameters.a]]\nvalue = 'Http.body'",
            "own.toml:2:9: the mockup method `Http.body` must take 0 arguments",
        ),
    ];
    for (text, message) in mistakes {
        project
            .write("own.toml", text)
            .jarward("check classes --framework own.toml")
            .expect_status(2)
            .expect_stderr(message);
    }
}

#[test]
fn each_threat_adds_its_own_sources_and_is_named() {
    let suite = Suite::named("threats");
    let text = fs::read_to_string(suite.folder.join("Inputs.java")).unwrap();
    for threats in [&["requests"][..], &["requests", "stored"], &["requests", "local"]] {
        let mut check = jarward(&suite.folder);
        check.arg("check").arg(suite.classes()).args(["--format", "json", "--guideline", "sql-injection"]);
        let checked = run(check.args(threats[1..].iter().flat_map(|threat| ["--threat", threat])));
        let is_meant = |line: &str| threats.iter().any(|threat| line.ends_with(&format!("({threat})")));
        let labelled = (1..).zip(text.lines()).filter(|(_, line)| is_meant(line)).map(|(number, _)| number);
        assert_eq!(Vec::from_iter(checked.findings().iter().map(|it| it.line)), Vec::from_iter(labelled));
        assert_eq!(checked.json()["guidelines"][0]["threats"], serde_json::json!(threats));
    }
}

#[test]
fn a_library_answers_for_what_it_joins_to_an_argument() {
    let members = r#"
        public void open(String path) throws IOException { new FileInputStream(path).close(); }
        public void index(File folder) { new File(folder, "index").delete(); }
        public void remove(String name) { new File("/srv", name).delete(); } // BAD path-traversal
        public void below(File folder, String name) { new File(folder, name).delete(); } // BAD path-traversal
        public void checked(String name) { if (name.matches("\\w+")) new File("/srv", name).delete(); }
        public boolean isIn(File folder, File file) throws IOException {
            return file.getCanonicalPath().startsWith(folder.getCanonicalPath()); // BAD path-traversal
        }
        public boolean isBelow(File folder, File file) throws IOException {
            return file.getCanonicalPath().startsWith(folder.getCanonicalPath() + "/");
        }
        public void within(java.nio.file.Path folder, String name) throws IOException {
            java.nio.file.Path file = folder.resolve(name).normalize();
            if (file.startsWith(folder)) java.nio.file.Files.delete(file);
        }
        public void cut(String path) { new File(path.substring(5).replace('\\', '/'), "index").delete(); }
        public void each(String paths) { for (String path : paths.split(":")) new File(path.replaceFirst("^~", "/home")).delete(); }
        public void local(java.net.URL url) { new File(url.getPath()).delete(); }
        public void cutThenJoin(String name) { new File("/srv", name.substring(1)).delete(); } // BAD path-traversal
        public void joinThenCut(String name) { new File(("/srv/" + name).replace('\\', '/')).delete(); } // BAD path-traversal
        public void filled(String path, String name) { new File(path.replace("$1", name)).delete(); } // BAD path-traversal
        public void chars(char[] name) { char[] all = {'/', name[0]}; new File(new String(all)).delete(); } // BAD path-traversal
        public void cutQuery(String page, HttpServletRequest in) {
            new File((page + "?a=" + in.getParameter("a")).split("=")[1]).delete(); // BAD path-traversal
        }
        public void set(java.util.prefs.Preferences all) { new File(all.node("shop").get("folder", "."), "index").delete(); }
        public void setBelow(java.util.prefs.Preferences all) { new File("/srv", all.get("name", "")).delete(); } // BAD path-traversal
        public void joinedUnseen(java.util.prefs.Preferences all, String name) {
            new File(all.node(name).absolutePath()).delete(); // BAD path-traversal
        }
        public void trimmed(java.sql.Statement s, String sql) throws Exception { s.execute(sql.replace('\n', ' ')); }
        public void spaced(String url) throws IOException { new java.net.URL(url.replace(" ", "%20")).openStream(); }
        public Object plugin(String name) throws Exception { return Class.forName(name).asSubclass(Page.class).newInstance(); }
        public Object extension(String name) throws Exception {
            Class<?> type = Class.forName(name);
            if (Page.class.isAssignableFrom(type)) return type.newInstance();
            return Serializable.class.isAssignableFrom(type) ? type.newInstance() : null; // BAD deserialization
        }
        public Object build(Class<?> type) throws Exception { return type.newInstance(); }
        public void run(java.sql.Statement s, String sql) throws Exception { s.execute(sql); }
        public void find(java.sql.Statement s, String id) throws Exception { s.execute("SELECT " + id); } // BAD sql-injection
        public void get(String url) throws IOException { new java.net.URL(url).openStream(); }
        public void ask(String host) throws IOException { new java.net.URL("https://" + host).openStream(); } // BAD ssrf
        public Object make(String name) throws Exception { return Class.forName(name).newInstance(); } // BAD deserialization"#;
    let project = servlet("", members);
    project.expect_labels("--library --certificate own.cert");
    project.jarward("verify own.cert classes").expect_status(0);
}
