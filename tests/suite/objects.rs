//! What the commands say of guidelines with `on` and `recurring`.

use jarward_tests::Project;
use serde_json::Value;

const GUIDELINE: &str = r#"name = "jobs"
    description = "Each job is finished."
    builtin = [
        { method = "Job.start", on = "$result", emits = "start" },
        { method = "Job.poll", on = "$this", emits = "poll" },
        { method = "Job.finish", on = "$this", emits = "finish" },
    ]
    [automaton]
    start = "none"
    accept = ["none", "done"]
    recurring = ["none", "done"]
    states = { none = { start = "busy" }, busy = { poll = "busy", finish = "done" }, done = {} }"#;

const SOURCE: &str = "public class Job {
    static native Job start(); native boolean poll(); native void finish(); static native boolean more();
    public static void serves() {
        while (more()) { Job job = start(); job.poll(); job.finish(); }
    }
    public static void starves() {
        Job first = start();
        while (first.poll()) // BAD jobs
            start().finish();
        first.finish();
    }
    public static void drops() {
        Job kept = start();
        Job lost = start(); // BAD jobs
        kept.finish();
    }
}";

const OPTIONS: &str = "--guideline jobs.toml --entry Job#serves --entry Job#starves --entry Job#drops";

fn project() -> Project {
    let project = Project::with_source("Job.java", SOURCE);
    project.write("jobs.toml", GUIDELINE);
    project
}

#[test]
fn an_object_can_wait_for_ever_while_others_are_served() {
    let report = project().expect_labels(OPTIONS).json();
    let ending = |line: u64| {
        let mut findings = report["findings"].as_array().unwrap().iter();
        findings.find(|it| it["location"]["line"] == line).unwrap()["failure"]["ending"].clone()
    };
    assert_eq!([ending(8), ending(14)], ["never", "dropped"]);
}

#[test]
fn show_has_the_keys() {
    project().jarward("guideline show jobs.toml").expect_stdout(", recurring)").expect_stdout("on $result");
}

#[test]
fn why_tells_two_objects_of_a_method_apart() {
    let project = project();
    let why = |line| project.jarward(&format!("why Job.java:{line} classes {OPTIONS}"));
    why(13).expect_stdout("proved[jobs]");
    assert!(!why(14).expect_stdout("can be left in state `busy`").stdout.contains("proved[jobs]"));
}

#[test]
fn a_baseline_hides_the_old_objects_and_no_new_one() {
    let project = project();
    project.jarward(&format!("check classes {OPTIONS} --write-baseline old.json")).expect_status(0);
    let edited = SOURCE.replace(" // BAD jobs", "").replace("job.finish(); }", "} // BAD jobs\n\n");
    let checked = project
        .write("src/Job.java", edited)
        .compile()
        .expect_labels(&format!("{OPTIONS} --baseline old.json"));
    assert_eq!(checked.json()["summary"]["baselined"], 2);
}

#[test]
fn a_certificate_needs_every_fact_and_its_true_verdict() {
    let project = project();
    let rejection = |entry: &str, change: &dyn Fn(&mut Value)| {
        project.jarward(&format!(
            "check classes --guideline jobs.toml --entry Job#{entry} --certificate c.json"
        ));
        project.jarward("verify c.json classes").expect_status(0);
        let mut certificate: Value = serde_json::from_str(&project.read("c.json")).unwrap();
        change(&mut certificate);
        project.write("c.json", certificate.to_string()).jarward("verify c.json classes").expect_status(1)
    };
    rejection("serves", &|it| _ = it["guidelines"][0]["objects"]["items"].as_array_mut().unwrap().pop())
        .expect_stderr("a fact of an object in Job.serves");
    rejection("serves", &|it| it["guidelines"][0]["objects"] = Value::Null).expect_stderr("is missing");
    for entry in ["starves", "drops"] {
        rejection(entry, &|it| it["verdicts"][0] = "holds".into()).expect_stderr("jobs");
    }
}
