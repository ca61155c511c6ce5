//! Tests of which flow facts salsa computes again.

use std::process::Command;
use std::sync::{Arc, Mutex};

use jarward_frontend::{ClassPath, lower_class};
use jarward_ir::Class;

use super::flow_facts;
use crate::db::{Database, Db, Unit};
use crate::program::Program;

/// `Inliner` inlines the accessor of `Changed`; `Caller` only calls its large method.
fn compile(greeting: &str) -> Vec<Class> {
    let large = "text = text + count++;".repeat(40);
    let source = format!(
        r#"
        class Changed {{
            static String small() {{ return "{greeting}"; }}
            static String large(String text, int count) {{ {large} return text + "{greeting}"; }}
        }}
        class Inliner {{ static String inlines() {{ return Changed.small(); }} }}
        class Caller {{ static String calls() {{ return Changed.large("", 0); }} }}
        class Bystander {{ static String apart() {{ return "apart"; }} }}
        "#
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Changed.java"), source).unwrap();
    assert!(Command::new("javac").arg("Changed.java").current_dir(folder.path()).status().unwrap().success());
    let read =
        |name| lower_class(&std::fs::read(folder.path().join(format!("{name}.class"))).unwrap()).unwrap();
    ["Bystander", "Caller", "Changed", "Inliner"].into_iter().flat_map(read).collect()
}

#[test]
fn a_changed_class_recomputes_only_its_own_facts_and_those_that_inlined_it() {
    let executed = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&executed);
    let storage = salsa::Storage::new(Some(Box::new(move |event| {
        if let salsa::EventKind::WillExecute { database_key } = event.kind {
            log.lock().unwrap().push(format!("{database_key:?}"));
        }
    })));
    let program = Program::new(Arc::new(ClassPath::from_classes(compile("hello"))), Vec::new(), Arc::new([]));
    let limits = crate::infer::Limits::new(&program, None);
    let mut db = Database::new(program, Vec::new(), limits, storage);
    let recomputed = |db: &Database| -> Vec<String> {
        let program = &db.world.program;
        let is_recomputed = |&method: &_| {
            executed.lock().unwrap().clear();
            flow_facts(db, db.routine(Unit::Method(method)));
            executed.lock().unwrap().iter().any(|query| query.starts_with("flow_facts"))
        };
        let name = |method| format!("{}.{}", program.owner(method).name, program.method(method).name);
        program.application_methods().filter(is_recomputed).map(name).collect()
    };
    assert_eq!(recomputed(&db).len(), 9);
    assert_eq!(recomputed(&db), [""; 0]);

    let changed = compile("goodbye").into_iter().find(|class| class.name.as_str() == "Changed").unwrap();
    db.replace_bodies(changed);
    assert_eq!(recomputed(&db), ["Changed.<init>", "Changed.small", "Changed.large", "Inliner.inlines"]);
}
