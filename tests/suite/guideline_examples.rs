//! Every bundled guideline reports its own bad example and not its good one.

use jarward_tests::{Project, run};

/// An example may start with imports of its own.
fn servlet(package: &str, example: &str) -> String {
    let (imports, body): (Vec<_>, Vec<_>) = example.lines().partition(|line| line.starts_with("import "));
    format!(
        "package {package};
        import java.io.*; import java.net.*; import java.nio.charset.*; import java.nio.file.*;
        import java.util.*; import javax.servlet.http.*;
        {}
        public class Example extends HttpServlet {{
            protected void doGet(HttpServletRequest request, HttpServletResponse response) {{
                try {{\n{}\n}} catch (Exception e) {{ throw new IllegalStateException(); }}
            }}
        }}",
        imports.join("\n"),
        body.join("\n"),
    )
}

#[test]
fn each_bundled_guideline_tells_its_examples_apart() {
    let project = Project::empty();
    let mut checks = Vec::new();
    for (name, text) in jarward_mockups::GUIDELINES.iter().filter(|(name, _)| !name.starts_with("shared/")) {
        let guideline: toml::Table = text.parse().unwrap();
        for key in ["cwe", "severity", "help", "examples"] {
            assert!(guideline.contains_key(key), "{name} has no `{key}`");
        }
        for (kind, status) in [("bad", 1), ("good", 0)] {
            let package = format!("{kind}_{}", name.replace('-', "_"));
            let example = guideline["examples"][kind].as_str().unwrap();
            project.write(&format!("src/{package}/Example.java"), servlet(&package, example));
            checks.push((name, package, status));
        }
    }
    assert!(!checks.is_empty(), "no guideline is bundled");
    project.compile();

    let mut wrong = Vec::new();
    for (name, package, status) in checks {
        let mut check = jarward_tests::jarward(project.root());
        let checked = run(check.args(["check", &format!("classes/{package}"), "--guideline", name]));
        if checked.status != Some(status) {
            wrong.push(format!("{package}: {checked}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
