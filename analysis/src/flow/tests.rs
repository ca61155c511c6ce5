//! What flow facts look like, what their verifier refuses, and which of them salsa computes again.

use std::sync::{Arc, Mutex};

use jarward_frontend::ClassPath;
use jarward_ir::Class;

use super::{NodeId, Op, StepId, flow_facts};
use crate::db::{Database, Db};
use crate::program::Program;
use crate::regions::summarise;
use crate::testing::{self, analyse, instances};
use crate::unit::Unit;

#[test]
fn a_graph_has_only_what_moves_text_and_its_verifier_holds_it_to_its_form() {
    let analysis = analyse(
        r#"static String last;
        static void run(String name) {
            StringBuilder page = new StringBuilder("<p>");
            if (1 + 1 == 2) page.append(name); else page.append("never");
            last = page.toString();
        }"#,
    );
    let shared = analysis.shared();
    let graph = shared.regions.graph(instances(shared, "run")[0]);
    let printed = graph.display(shared.program).to_string();
    assert_eq!(printed, include_str!("expected.txt"));
    assert_eq!(graph.fault(), None);

    let fault = |damage: fn(&mut super::Graph)| {
        let mut damaged = graph.clone();
        damage(&mut damaged);
        damaged.fault().unwrap_or_default()
    };
    assert!(fault(|graph| graph.operands[0] = NodeId(99)).contains("only a phi"));
    assert!(fault(|graph| graph.nodes[2].op = Op::Put).contains("the number of operands"));
    assert!(fault(|graph| graph.nodes[2].op = Op::Return).contains("is one step"));
    assert!(fault(|graph| graph.edges[0].1 = StepId(99)).contains("joins two steps"));
}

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
    testing::compile(&source)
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
    let (guidelines, frameworks): (Arc<[_]>, Arc<_>) = (Arc::new([]), Arc::default());
    let program = |greeting| {
        let classes = Arc::new(ClassPath::from_classes(compile(greeting)));
        Program::new(classes, Vec::new(), guidelines.clone(), Arc::clone(&frameworks))
    };
    let db = Database::new(program("hello"), Vec::new(), storage);
    // The methods for which a query runs when their summaries are asked for.
    let recomputed = |db: &Database| {
        let program = db.program();
        let queries = |method| {
            executed.lock().unwrap().clear();
            let routine = db.routine(&Unit::Method(method));
            assert_eq!(summarise(db, routine).graph, *flow_facts(db, routine));
            (
                format!("{}.{}", program.classes.owner(method).name, program.classes.method(method).name),
                executed.lock().unwrap().clone(),
            )
        };
        let all: Vec<_> = program.classes.application_methods().map(queries).collect();
        ["flow_facts", "summarise"].map(|query| {
            let methods =
                all.iter().filter(|(_, executed)| executed.iter().any(|name| name.starts_with(query)));
            methods.map(|(method, _)| method.clone()).collect::<Vec<_>>()
        })
    };
    assert_eq!(recomputed(&db).map(|methods| methods.len()), [9, 9]);
    assert_eq!(recomputed(&db).map(|methods| methods.len()), [0, 0]);

    let db = db.take_over(program("goodbye"), Vec::new());
    let [facts, summaries] = recomputed(&db);
    assert_eq!(facts, ["Changed.<init>", "Changed.small", "Changed.large", "Inliner.inlines"]);
    assert_eq!(summaries, facts[1..], "the constructor's facts are as they were");
}
