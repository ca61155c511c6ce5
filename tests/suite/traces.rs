//! The replay of traces accepts jarward's, and refuses those that cannot happen.

use jarward_tests::replay;
use serde_json::{Value, json};

use crate::servlet;

#[test]
fn a_trace_that_cannot_happen_is_refused() {
    let body = r#"String name = in.getParameter("name");
        String title = pick("title", false);
        kept = pick(name, true);
        out.println(title);
        out.println(kept);"#;
    let members = r#"static String kept, other;
        static String pick(String text, boolean isRaw) {
            if (isRaw)
                return text + "!";
            return other;
        }"#;
    let project = servlet(body, members);
    let report = project.jarward("check classes --guideline xss --format json").json();
    let refusal = |change: &dyn Fn(&mut Vec<Value>)| {
        let mut changed = report.clone();
        change(changed["findings"][0]["traces"][0].as_array_mut().unwrap());
        replay(&changed, &[project.path("classes")]).0.concat()
    };
    let steps = report["findings"][0]["traces"][0].as_array().unwrap();
    let at = |verb: &str| {
        steps.iter().position(|step| step["message"].as_str().unwrap().starts_with(verb)).unwrap()
    };
    let moved = |verb: &str, line: u32| refusal(&|steps| steps[at(verb)]["location"]["line"] = json!(line));
    assert_eq!(refusal(&|_| {}), "");
    assert!(moved("comes from", 10).contains("no such call"));
    assert!(moved("returned from", 8).contains("entered by another call"));
    let renamed = refusal(&|steps| steps[at("stored in")]["message"] = json!("stored in demo.Page.other"));
    assert!(renamed.contains("no such store"));
    assert!(moved("reaches", 99).contains("no code"));
    assert!(refusal(&|steps| _ = steps.remove(at("passed to"))).contains("no call or store leads here"));
    let past_its_source = refusal(&|steps| steps[at("passed to")]["location"]["line"] = json!(8));
    assert!(past_its_source.contains("no value here depends"), "{past_its_source}");
    let through_the_other_call = refusal(&|steps| {
        steps[0] = json!({ "message": "comes from \"title\"", "location": steps[0]["location"] });
        steps[at("passed to")]["location"]["line"] = json!(8);
    });
    assert!(through_the_other_call.contains("constant arguments"), "{through_the_other_call}");
}
