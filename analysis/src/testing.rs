//! Analyses a few lines of Java for the tests of each stage, and holds the modules to their layers.

use std::path::Path;
use std::process::Command;
use std::sync::{Arc, LazyLock};

use jarward_frontend::{ClassPath, lower_class};
use jarward_ir::Class;

use crate::guideline::{Guideline, SourceText};
use crate::outcome::Sinks;
use crate::pipeline::Shared;
use crate::regions::InstanceId;
use crate::{Analysis, Inputs, Level, Options};

/// The first guideline keeps `in()` from `sink()` unless it is `clean()`. The second wants `login()` before `use()`.
const GUIDELINES: [&str; 2] = [
    r#"name = "taint"
    description = "No raw input."
    input = { raw = "raw", sanitized = "safe" }
    automaton = { start = "fine", letters = ["raw", "safe"], states = { fine = { safe = "fine" } } }
    builtin = [
        { method = "Api.in", returns = "raw" },
        { method = "Api.clean", returns = "safe" },
        { method = "Api.sink", checks = "$1" },
    ]"#,
    r#"name = "order"
    description = "Log in first."
    automaton = { start = "out", states = { out = { login = "in" }, in = { login = "in", use = "in" } } }
    builtin = [{ method = "Api.login", emits = "login" }, { method = "Api.use", emits = "use" }]"#,
];

const API: &str = "class Api {
    static native String in(); static native String clean(String s); static native void sink(Object o);
    static native void login(); static native void use(); static native boolean maybe();
}";

static MOCKUPS: LazyLock<Vec<Arc<Class>>> = LazyLock::new(|| {
    jarward_mockups::CLASSES.iter().flat_map(|bytes| lower_class(bytes).unwrap()).map(Arc::new).collect()
});

/// The classes of a source file, by name.
pub(crate) fn compile(source: &str) -> Vec<Class> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("T.java"), source).unwrap();
    let mut javac = Command::new("javac");
    assert!(
        javac
            .args(["-J-XX:TieredStopAtLevel=1", "T.java"])
            .current_dir(folder.path())
            .status()
            .unwrap()
            .success()
    );
    let mut files: Vec<_> =
        std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "class"));
    files.sort();
    files.iter().flat_map(|file| lower_class(&std::fs::read(file).unwrap()).unwrap()).collect()
}

/// Analyses the members of a class `T`, from its method `run`.
pub(crate) fn analyse(members: &str) -> Analysis {
    analyse_within(Level::Loose, members)
}

pub(crate) fn analyse_within(budget: Level, members: &str) -> Analysis {
    let classes = compile(&format!("import java.util.*; class T {{ {members} }} {API}"));
    let parse = |text: &str| {
        let source = SourceText { name: "test.toml".into(), text: text.into(), bundled: false };
        Guideline::parse(&source, &[], &|_, _| Err(String::new())).unwrap_or_else(|error| panic!("{error}"))
    };
    let inputs = Inputs {
        classes: Arc::new(ClassPath::from_classes(classes).with_jdk(jarward_mockups::JDK_INDEX)),
        mockups: MOCKUPS.clone(),
        guidelines: GUIDELINES.map(parse).into(),
        frameworks: Arc::default(),
        options: Options { entries: vec!["T#run".into()], limits: Some(budget), ..Options::default() },
    };
    crate::analyse(inputs, &()).unwrap()
}

/// How many sinks of the first guideline are proved, violated and unproven.
pub(crate) fn sinks(analysis: &Analysis) -> [usize; 3] {
    let Sinks { proved, violated, unproven } = analysis.outcome().sinks[0];
    [proved, violated, unproven]
}

/// The reached instances of the application's methods with this name.
pub(crate) fn instances(Shared { program, regions, .. }: Shared, method: &str) -> Vec<InstanceId> {
    let is_named = |&instance: &InstanceId| {
        regions.unit(instance).is_application
            && regions.unit(instance).unit.name(program).name.as_str() == method
    };
    regions.reached().filter(is_named).collect()
}

fn sources(path: &Path) -> Vec<String> {
    match std::fs::read_dir(path) {
        _ if path.file_stem().is_some_and(|name| name == "tests") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(std::fs::read_to_string(path.with_extension("rs"))),
    }
}

#[test]
fn each_module_imports_only_from_the_layers_above_it() {
    let declared = |group: &'static str| {
        group
            .lines()
            .filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'))
    };
    let layers = include_str!("lib.rs").split("\n\n").enumerate();
    let layers: Vec<_> =
        layers.flat_map(|(layer, group)| declared(group).map(move |name| (name, layer))).collect();
    let mut imports = 0;
    for &(module, layer) in layers.iter().filter(|(module, _)| *module != "testing") {
        for source in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module)) {
            for path in source.split("crate::").skip(1) {
                // Each name of a `use crate::{a, b}`, or else the first of the path.
                let names = path
                    .strip_prefix('{')
                    .and_then(|list| list.split('}').next())
                    .map_or(vec![path], |list| list.split(", ").collect());
                for name in names
                    .iter()
                    .filter_map(|name| name.split(|c: char| !c.is_alphanumeric() && c != '_').next())
                {
                    let is_allowed = layers
                        .iter()
                        .any(|&(other, above)| other == name && (above < layer || other == module));
                    assert!(is_allowed, "{module} imports {name}");
                    imports += 1;
                }
            }
        }
    }
    assert!(imports > 100);
}
