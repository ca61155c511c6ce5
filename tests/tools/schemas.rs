//! The JSON Schemas that editors use for guidelines, frameworks and `jarward.toml` say what the parsers accept.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use jarward_tests::{Project, Run, files_below, repository};
use serde_json::Value;

use crate::node::schema_errors;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Guideline,
    Framework,
    Settings,
}

use Kind::{Framework, Guideline, Settings};

/// Close to no key and no value, so that a parser answers with all that it knows.
const UNKNOWN: &str = "zzzzzzzzzzzzzzzzzzzz";

/// Each table with fixed keys and each choice of values, with a text that has `?` in such a place.
const PROBES: [(Kind, &str, &str); 32] = [
    (Guideline, "", "? = 1"),
    (Guideline, "/properties/severity", "severity = '?'"),
    (Guideline, "/properties/automaton", "automaton.? = 1"),
    (Guideline, "/properties/monoid", "name = 'a'\ndescription = 'b'\nmonoid.? = 1"),
    (Guideline, "/properties/input", "input.? = 1"),
    (
        Guideline,
        "/properties/input/properties/sink",
        "input.sink.? = 1\nsink = { method = 'a.B.c', argument = 1 }",
    ),
    (Guideline, "/properties/examples", "examples.? = 1"),
    (Guideline, "/definitions/filter", "input.filters.? = 1"),
    (Guideline, "/definitions/builtin", "builtin.? = 1"),
    (Guideline, "/definitions/source", "source.? = 1"),
    (Guideline, "/definitions/sink", "sink.? = 1"),
    (Guideline, "/definitions/sanitizer", "sanitizer.? = 1"),
    (Framework, "", "? = 1"),
    (Framework, "/definitions/handler", "[[handler]]\n? = 1"),
    (Framework, "/definitions/parameter", "[[parameters.a]]\n? = 1"),
    (Framework, "/definitions/parameter/properties/threat", "[[parameters.a]]\nthreat = '?'"),
    (Framework, "/definitions/parameter/properties/route", "[[parameters.a]]\nroute = '?'"),
    (Framework, "/definitions/results", "results.a.? = 1"),
    (Framework, "/definitions/validation", "validation.? = 1"),
    (Framework, "/definitions/wrapper", "[[wrapper]]\n? = 1"),
    (Framework, "/definitions/filter", "[[filter]]\n? = 1"),
    (Framework, "/definitions/engine", "[[engine]]\n? = 1"),
    (Framework, "/definitions/engine/properties/syntax", "[[engine]]\nsyntax = '?'"),
    (Framework, "/definitions/tag", "[[tag]]\n? = 1"),
    (Framework, "/definitions/tag/properties/body", "[[tag]]\nbody = '?'"),
    (Framework, "/definitions/roles", "roles.? = 1"),
    (Settings, "", "? = 1"),
    (Settings, "/definitions/threat", "threat = '?'"),
    (Settings, "/properties/limits", "limits = '?'"),
    (Settings, "/properties/format", "format = '?'"),
    (Settings, "/properties/fail-on", "fail-on = '?'"),
    (Settings, "/properties/suppress/items", "[[suppress]]\n? = 1"),
];

/// Whether each text is valid: shapes that no file of the repository has, and mistakes.
const SAMPLES: [(Kind, bool, &str); 22] = [
    (Guideline, true, "format = 1\ncwe = 'CWE-89'\ninclude = []"),
    (Guideline, true, "sink = { method = 'a.B.c', argument = ['this', 2, '$3'] }"),
    (
        Guideline,
        true,
        "[[builtin]]\nmethod = 'a.B.c'\nreturns = ''\nconstants = { '$1' = 7, '$this' = true }",
    ),
    (Guideline, false, "format = 2"),
    (Guideline, false, "cwe = 'injection'"),
    (Guideline, false, "help = ['a', 'b']"),
    (Guideline, false, "examples.bad = 'a();'"),
    (Guideline, false, "automaton.states.other.input = true"),
    (Guideline, false, "[[sink]]\nmethod = 'a.B.c'"),
    (Guideline, false, "[[sink]]\nmethod = 'a.B.c'\nargument = 0"),
    (Guideline, false, "[[source]]\nmethod = []"),
    (Guideline, false, "[[builtin]]\nmethod = 'a.B.c'\nreturns = ''\nconstants = { first = 'a' }"),
    (Settings, true, "guidelines = ['xss']\ncontext = 'object:8'\nthreads = 2\nsince = ['a.jar', 'b.jar']"),
    (Settings, true, "library = true\nunproven = true\nstats = false\nquiet = true\nreport = 'a.md'"),
    (
        Settings,
        true,
        "entry = 'a.B#c'\nclasspath = 'lib/*'\nanalyze = 'a'\nmockups = 'm.jar'\nsource-root = 's'",
    ),
    (Settings, true, "output = 'a.txt'\ncertificate = 'a.cert'\nsource.method = 'a.B.c'"),
    (Settings, false, "context = 'call:9'"),
    (Settings, false, "threads = 0"),
    (Settings, false, "quiet = 'yes'"),
    (Settings, false, "baseline = ['a.json']"),
    (Settings, false, "[[sanitizer]]\nmethod = 'a.B.c'"),
    (Settings, false, "[[suppress]]\nguideline = 'xss'\nclass = 'a.B'\nreason = ' '"),
];

impl Kind {
    fn schema(self) -> &'static str {
        match self {
            Guideline => "driver/guideline.schema.json",
            Framework => "driver/framework.schema.json",
            Settings => "driver/settings.schema.json",
        }
    }

    /// Has jarward read a text. A guideline with no name of its own is completed by a bundled one.
    fn parse(self, text: &str) -> Run {
        let project = Project::empty();
        match self {
            Framework => return project.write("own.toml", text).jarward("check . --framework own.toml"),
            Guideline if text.starts_with("name") => project.write("own.toml", text),
            Guideline => project.write("own.toml", format!("extends = 'command-injection'\n{text}")),
            Settings => {
                project.write("own.toml", "extends = 'command-injection'").write("jarward.toml", text)
            }
        };
        project.jarward("guideline show own.toml")
    }
}

/// The names that are allowed at each place of a schema that limits them, by its JSON pointer.
fn names_in(schema: &Value) -> BTreeMap<String, BTreeSet<&str>> {
    let mut places = BTreeMap::new();
    let mut pending = vec![(String::new(), schema)];
    while let Some((pointer, value)) = pending.pop() {
        if let Some(choices) = value["enum"].as_array() {
            places.insert(pointer.clone(), choices.iter().filter_map(Value::as_str).collect());
        } else if let Some(keys) = value["properties"].as_object() {
            assert_eq!(value["additionalProperties"], false, "{pointer} lets a misspelt key through");
            places.insert(pointer.clone(), keys.keys().map(String::as_str).collect());
        }
        let members = value.as_object().into_iter().flatten();
        pending.extend(members.map(|(key, member)| (format!("{pointer}/{key}"), member)));
    }
    places
}

pub(crate) fn the_schemas_have_the_keys_and_values_of_the_parsers() {
    for kind in [Guideline, Framework, Settings] {
        let schema = serde_json::from_slice(&fs::read(repository(kind.schema())).unwrap()).unwrap();
        let mut places = names_in(&schema);
        for (_, pointer, text) in PROBES.into_iter().filter(|probe| probe.0 == kind) {
            let refused = kind.parse(&text.replace('?', UNKNOWN)).expect_status(2).expect_stderr(UNKNOWN);
            let quoted = refused.stderr.split('`').skip(1).step_by(2);
            let known: BTreeSet<_> = quoted.filter(|name| *name != UNKNOWN).collect();
            assert_eq!(
                places.remove(pointer),
                Some(known),
                "{}#{pointer} and the parser differ",
                kind.schema()
            );
        }
        assert!(places.is_empty(), "no probe asks the parser about {:?}", places.keys());
    }
}

/// Each guideline and settings file of the repository and of the manual, by where it stands.
fn valid_texts() -> Vec<(Kind, String, String)> {
    let is_guideline = |text: &str| {
        let table: toml::Table = text.parse().unwrap();
        ["automaton", "monoid", "extends", "include"].iter().any(|key| table.contains_key(*key))
    };
    let bundled = jarward_mockups::GUIDELINES.iter();
    let mut texts: Vec<_> = bundled.map(|&(name, text)| (Guideline, name.into(), text.into())).collect();
    texts.extend(
        jarward_mockups::FRAMEWORKS.iter().map(|&(name, text)| (Framework, name.into(), text.into())),
    );
    for file in files_below(&repository("fixtures")) {
        let (name, text) = (file.display().to_string(), || fs::read_to_string(&file).unwrap());
        if name.ends_with("jarward.toml") {
            texts.push((Settings, name, text()));
        } else if name.ends_with(".toml") && is_guideline(&text()) {
            texts.push((Guideline, name, text()));
        }
    }
    for page in ["docs/usage.md", "docs/writing-guidelines.md"] {
        for (number, block) in
            fs::read_to_string(repository(page)).unwrap().split("```toml").enumerate().skip(1)
        {
            let block = block.split("```").next().unwrap();
            let kind = if is_guideline(block) { Guideline } else { Settings };
            texts.push((kind, format!("{page}, block {number}"), block.to_owned()));
        }
    }
    texts
}

pub(crate) fn the_schemas_accept_every_file_and_refuse_what_the_parsers_refuse() {
    let mut texts = valid_texts();
    for (kind, is_valid, text) in SAMPLES {
        kind.parse(text).expect_status(if is_valid { 0 } else { 2 });
        texts.push((kind, text.to_owned(), text.to_owned()));
    }
    for kind in [Guideline, Framework, Settings] {
        let texts = texts.iter().filter(|text| text.0 == kind);
        let documents = texts.map(|(_, name, text)| (name.clone(), toml::from_str(text).unwrap())).collect();
        let errors = schema_errors(kind.schema(), &documents);
        let mistakes = SAMPLES.into_iter().filter(|&(of, is_valid, _)| of == kind && !is_valid);
        let mistakes: BTreeSet<_> = mistakes.map(|(.., text)| text).collect();
        assert_eq!(errors.keys().map(String::as_str).collect::<BTreeSet<_>>(), mistakes, "{errors:#?}");
    }
}
