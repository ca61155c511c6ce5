//! Frameworks in the archives that their own tools build. `fixtures/cases/frameworks` has the rest.

use std::process::Command;

use jarward_tests::{Compiler, Labels, Project, Suite, files_below, fixture, jarward, maven, run, succeed};

use crate::{documented, servlet};

#[test]
fn a_spring_boot_jar_is_checked_for_authorization_and_injection() {
    let project = Project::copy_of("boot");
    maven(project.root(), &["--quiet", "package"]).expect_status(0);
    project.write("authorize.toml", documented("docs/frameworks.md", r#"name = "authorize""#));
    let check = "check target/notes.jar --format json --guideline default --guideline authorize.toml";
    let checked = project.jarward(check).expect_status(1);
    Labels::read(&files_below(&project.path("src"))).expect(&checked.findings());
}

#[test]
fn pages_are_checked_once_whether_or_not_jasper_has_compiled_them() {
    let compiler = Compiler::against(&fixture("cases/frameworks/pom.xml"));
    let project = Project::copy_of("pages");
    compiler.compile(&files_below(&project.path("src")), &project.path("web/WEB-INF/classes"));
    project.archive("web", "shop.war");
    let before = project.jarward("check shop.war --format json").expect_status(1);
    assert_eq!(before.json()["warnings"].to_string(), "[]");
    assert_eq!(
        Vec::from_iter(before.findings().iter().map(ToString::to_string)),
        ["BoldTag.java:15: xss", "order-form.jsp:4: xss", "order-form.jsp:5: xss", "order-form.jsp:8: xss"]
    );

    let mut jasper = Command::new("java");
    jasper.current_dir(project.root()).arg("-XX:TieredStopAtLevel=1").arg("-cp").arg(compiler.class_path());
    succeed(jasper.args("org.apache.jasper.JspC -webapp web -d pages -compile".split(' ')));
    let after = project.jarward("check shop.war pages --format json").expect_status(1);
    assert_eq!(after.json()["warnings"].to_string(), "[]");

    let page = project.read("pages/org/apache/jsp/order_002dform_jsp.java");
    let found = Vec::from_iter(after.findings());
    let (in_tag, in_page) = found.split_first().unwrap();
    assert_eq!(in_tag.to_string(), "BoldTag.java:15: xss");
    let lines: Vec<_> = in_page.iter().map(|found| page.lines().nth(found.line - 1).unwrap()).collect();
    let expected = [r#"getParameter("name")"#, "${param.name}", "${order.note}"];
    assert_eq!(lines.len(), expected.len(), "{lines:#?}");
    assert!(lines.iter().zip(expected).all(|(line, part)| line.contains(part)), "{lines:#?}");
}

#[test]
fn a_malformed_mapper_is_named() {
    let project = Project::empty();
    project.write("more/Broken.xml", "<mapper namespace='a'><select></mapper>");
    let classes = Suite::named("frameworks").classes();
    let mut check = jarward(project.root());
    let checked = run(check.arg("check").arg(classes).args(["more", "--format", "json"]));
    let warnings = checked.expect_status(1).json()["warnings"].to_string();
    assert!(warnings.contains("Broken.xml: malformed XML at 1:"), "{warnings}");
}

#[test]
fn a_library_runs_the_methods_that_its_adapter_leaves_open() {
    let body = r#"String name = in.getParameter("name");
        java.awt.EventQueue.invokeLater(new javax.swing.SwingWorker<Boolean, Void>() {
            protected Boolean doInBackground() { return new File(name).delete(); } // BAD path-traversal
        });"#;
    servlet(body, "").expect_labels("--entry demo.Page#doGet");
}
