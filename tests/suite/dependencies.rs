//! Where the bytecode of a method with no model is at hand, it says what the method passes on.

use jarward_tests::{Compiler, Project, servlet_source};

const LIBRARY: &str = r#"package lib;
    import java.util.*;
    public class Names {
        private static final Map<String, String> TYPES = new HashMap<>();
        private static String last;
        private String title = "";
        public static String typeOf(String name) { return TYPES.getOrDefault(name, "none"); }
        public static String second(String first, String second) { return tidy(second, first.isEmpty()); }
        private static String tidy(String text, boolean trims) { return trims ? text.trim() : text; }
        public static String copied(String text) {
            List<StringBuilder> all = new ArrayList<>(List.of(new StringBuilder()));
            text.chars().forEach(unit -> all.get(0).append((char) unit));
            return all.toString();
        }
        public static String caught(String text) {
            try { return "" + Integer.parseInt(text); } catch (RuntimeException e) { return e.getMessage(); }
        }
        public static void fill(String text, char[] buffer) { text.getChars(0, 1, buffer, 0); }
        public void count(String text) { if (text.isEmpty()) title = "empty"; }
        public void name(String text) { title = text; }
        public void share(String text) { last = text; }
        public String shared() { return last; }
        public String title() { return title; }
        public static Names any() { return new Names() { public String title() { return last; } }; }
        public String label(String text) { return "label"; }
    }"#;

/// Each line labelled `// GUESSED` is reported only without the library.
const BODY: &str = r#"String text = in.getParameter("a");
    out.print(lib.Names.typeOf(text)); // GUESSED
    out.print(lib.Names.second(text, "b")); // GUESSED
    out.print(lib.Names.second("a", text)); // BAD xss
    out.print(lib.Names.second(text, text)); // BAD xss
    out.print(lib.Names.copied(text)); // BAD xss
    out.print(lib.Names.caught(text)); // BAD xss
    char[] buffer = new char[1];
    lib.Names.fill(text, buffer);
    out.print(buffer); // BAD xss
    lib.Names counted = new lib.Names(), named = new lib.Names(), sharing = new lib.Names();
    counted.count(text);
    out.print(counted.title()); // GUESSED
    named.name(text);
    out.print(named.title()); // BAD xss
    sharing.share(text);
    out.print(sharing.shared()); // BAD xss
    out.print(new lib.Names().label(text)); // GUESSED
    out.print(lib.Names.any().label(text)); // BAD xss"#;

#[test]
fn bytecode_refutes_the_flows_that_it_lacks_and_no_others() {
    let library = Project::with_source("Names.java", LIBRARY);
    let compiled = |label| {
        let (project, mut compiler) = (Project::empty(), Compiler::default());
        compiler.libraries.push(library.path("classes"));
        project
            .write("src/Page.java", servlet_source(&BODY.replace("GUESSED", label), ""))
            .compile_with(&compiler);
        project
    };
    compiled("BAD xss").expect_labels("--guideline xss --unproven");

    let (project, option) = (compiled("OK"), format!("--classpath {}", library.path("classes").display()));
    project.expect_labels(&format!("--guideline xss --unproven --certificate app.cert {option}"));
    project.jarward("verify app.cert classes").expect_status(0);
}
