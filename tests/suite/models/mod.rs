//! The oracle for models: the same classes run against the real libraries, and are checked against the mockups.
//!
//! Whatever does harm in a run must be a finding. `docs/soundness.md` tells how to write a probe.

mod coverage;
mod probes;

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use jarward_tests::{Compiler, Found, Project, files_below, fixture, jarward, run, succeed};
use probes::{Group, Probe, Subject};
use serde::Deserialize;
use serde_json::json;

struct Compiled {
    groups: Vec<Group>,
    /// The classes of the probes, which are all that jarward sees.
    classes: PathBuf,
    /// The libraries and the harness.
    class_path: Vec<PathBuf>,
}

static COMPILED: LazyLock<Compiled> = LazyLock::new(|| {
    let (groups, project) = (Group::all(), Project::empty());
    let mut compiler = Compiler::against(&fixture("models/pom.xml"));
    compiler.libraries.push(compiler.classes(&files_below(&fixture("models/harness"))));
    for group in &groups {
        project.write(&format!("{}.java", group.class), &group.source);
    }
    let sources = [files_below(project.root()), vec![fixture("models/Beans.java")]].concat();
    Compiled { groups, classes: compiler.classes(&sources), class_path: compiler.libraries }
});

/// What the harness's `Runner` saw of one probe.
#[derive(Deserialize)]
struct Outcome {
    broken: Option<String>,
    harmful: Option<String>,
}

/// The runs of all probes, and jarward's findings in them.
struct Evidence {
    outcomes: BTreeMap<String, Outcome>,
    findings: BTreeSet<Found>,
}

impl Evidence {
    fn gather(Compiled { groups, classes, class_path }: &Compiled) -> Self {
        let batch = |it: &Group| json!({ "name": it.class, "ordinary": it.ordinary, "hostile": it.hostile });
        let scratch = Project::empty();
        scratch.write("plan.json", json!(groups.iter().map(batch).collect::<Vec<_>>()).to_string());
        let class_path = [&class_path[..], &[classes.clone(), fixture("models/settings")]].concat();
        let mut java = Command::new("java");
        java.args(["-XX:TieredStopAtLevel=1", "-cp"]).arg(env::join_paths(class_path).unwrap());
        succeed(java.current_dir(scratch.root()).args(["harness.Runner", "plan.json", "outcomes.json"]));

        let mut check = jarward(&fixture("models"));
        let checked = run(check.arg("check").arg(classes).args(["--guideline", "all", "--format", "json"]));
        Self {
            outcomes: serde_json::from_str(&scratch.read("outcomes.json")).unwrap(),
            findings: checked.expect_status(1).findings(),
        }
    }

    fn outcome(&self, group: &Group, probe: &Probe) -> &Outcome {
        &self.outcomes[&format!("{}.line{}", group.class, probe.line)]
    }

    fn is_reported(&self, group: &Group, probe: &Probe, guidelines: &str) -> bool {
        let file = format!("{}.java", group.class);
        let finding = |name: &str| Found { file: file.clone(), line: probe.line, guideline: name.to_owned() };
        guidelines.split(' ').any(|name| self.findings.contains(&finding(name)))
    }

    fn disagreements(&self, group: &Group, subject: &Subject, guidelines: &str) -> Vec<String> {
        let (mut wrong, mut alarms, mut is_accepted) = (Vec::new(), Vec::new(), false);
        for probe @ Probe { code, .. } in &subject.probes {
            match (self.outcome(group, probe), self.is_reported(group, probe, guidelines)) {
                (Outcome { broken: Some(why), .. }, _) => wrong.push(format!("cannot run: {code}: {why}")),
                (Outcome { harmful: Some(text), .. }, false) => {
                    wrong.push(format!("missed: {code}: {text:?}"));
                }
                (Outcome { harmful: Some(_), .. }, true) => {}
                (_, true) => alarms.push(format!("false alarm: {code}")),
                (_, false) => is_accepted = true,
            }
        }
        if group.is_cautious && is_accepted {
            alarms.clear();
        }
        match (subject.is_suspected, alarms.is_empty()) {
            (false, _) => wrong.extend(alarms),
            (true, true) => wrong.push(format!("no longer a false alarm; remove the `~`: {}", subject.code)),
            (true, false) => {}
        }
        wrong.iter().map(|what| format!("{} ({guidelines}) {what}", group.class)).collect()
    }
}

#[test]
fn verdicts_agree_with_what_the_real_libraries_do() {
    let (evidence, mut wrong) = (Evidence::gather(&COMPILED), Vec::new());
    for group in &COMPILED.groups {
        for (subject, names) in
            group.subjects.iter().flat_map(|it| group.guidelines.iter().map(move |g| (it, g)))
        {
            wrong.extend(evidence.disagreements(group, subject, names));
        }
        let mut probes = group.subjects.iter().flat_map(|subject| &subject.probes);
        if !probes.any(|probe| evidence.outcome(group, probe).harmful.is_some()) {
            wrong.push(format!("{}: no probe does harm, so its hostile texts show nothing", group.class));
        }
    }
    let harmful = evidence.outcomes.values().filter(|outcome| outcome.harmful.is_some());
    println!("{} probes, of which {} do harm", evidence.outcomes.len(), harmful.count());
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
