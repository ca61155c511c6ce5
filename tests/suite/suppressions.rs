//! Suppressions hide exactly what they name.

use crate::servlet;

const ANNOTATIONS: &str = "@interface SuppressJarward { String[] value(); }
    @interface SuppressFBWarnings { String[] value() default {}; }";

#[test]
fn an_annotation_covers_its_method_with_its_lambdas_and_no_overload() {
    let members = r#"
        @SuppressJarward("xss") void show(PrintWriter out, String text) {
            out.println(text);
            Runnable outer = () -> { Runnable inner = () -> out.println(text); inner.run(); };
            outer.run();
            new Object() { void run() { out.println(text); } }.run();
            called(out, text);
            new File(text).delete(); // BAD path-traversal
        }
        void show(PrintWriter out, String text, int overload) {
            Runnable lambda = () -> out.println(text); // BAD xss
            lambda.run();
        }
        void called(PrintWriter out, String text) {
            out.println(text); // BAD xss
        }"#;
    let body = r#"show(out, in.getParameter("a")); show(out, in.getParameter("a"), 1);"#;
    let checked = servlet(body, &format!("{ANNOTATIONS}{members}")).expect_labels("");
    assert_eq!(checked.json()["summary"]["suppressed"], 3);
    assert_eq!(checked.stderr, "");
}

#[test]
fn a_spotbugs_annotation_counts_where_it_names_the_guideline() {
    let members = r#"
        @SuppressFBWarnings("xss") void byName(PrintWriter out, String text) { out.println(text); }
        @SuppressFBWarnings({"NP_NULL", "XSS_SERVLET"}) static class ByPattern {
            static class Nested { static void show(PrintWriter out, String text) { out.println(text); } }
        }
        @SuppressFBWarnings void bare(PrintWriter out, String text) { out.println(text); } // BAD xss
        @SuppressFBWarnings("xss-context") void other(PrintWriter out, String text) { out.print(text); } // BAD xss
        @SuppressFBWarnings("XSS_SERVLET") void forSpotBugsOnly() {}"#;
    let body = r#"String a = in.getParameter("a");
        byName(out, a); ByPattern.Nested.show(out, a); bare(out, a); other(out, a);"#;
    let checked = servlet(body, &format!("{ANNOTATIONS}{members}")).expect_labels("");
    assert_eq!(
        checked.stderr,
        "warning: unused suppression: @SuppressFBWarnings(\"xss-context\") on demo.Page.other\n"
    );
}

#[test]
fn an_entry_covers_a_method_a_class_or_a_package() {
    let project = servlet(
        r#"String a = in.getParameter("a"); out.println(a); show(out, a);"#,
        "void show(PrintWriter out, String text) { ((Runnable) () -> out.println(text)).run(); }",
    );
    for (scope, suppressed) in [
        ("class = 'demo.Page'\nmethod = 'show'", 1),
        ("class = 'demo.Page'", 2),
        ("class = 'demo.*'", 2),
        ("class = 'demo.Pag'", 0),
    ] {
        project.write(
            "jarward.toml",
            format!("[[suppress]]\nguideline = 'xss'\nreason = 'Admins only.'\n{scope}"),
        );
        let checked = project.jarward("check classes --format json").expect_status(i32::from(suppressed < 2));
        assert_eq!(checked.json()["summary"]["suppressed"], suppressed, "{scope}");
        assert_eq!(
            checked.stderr.contains("jarward.toml:1:1: unused suppression"),
            suppressed == 0,
            "{checked}"
        );
    }
}
