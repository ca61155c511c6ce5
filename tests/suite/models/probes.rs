//! Reads `fixtures/models/probes`, and spells each subject in each of its places as a Java method.

use std::collections::BTreeMap;
use std::fs;

use jarward_tests::{files_below, fixture};
use serde::Deserialize;

/// What every probe may use without naming it.
const IMPORTS: &str = "harness.* java.io.* java.net.* java.nio.charset.* java.nio.file.* java.util.*";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    guidelines: Vec<String>,
    imports: String,
    ordinary: Option<String>,
    hostile: Vec<String>,
    #[serde(default)]
    constants: BTreeMap<String, String>,
    group: Vec<WrittenGroup>,
}

/// What it leaves out is taken from its file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenGroup {
    guidelines: Option<Vec<String>>,
    ordinary: Option<String>,
    hostile: Option<Vec<String>>,
    #[serde(default)]
    cautious: bool,
    places: String,
    subjects: String,
}

/// The probes of one Java class.
pub(super) struct Group {
    pub(super) class: String,
    /// Each must report the harm. One that is several names, separated by spaces, is any of them.
    pub(super) guidelines: Vec<String>,
    pub(super) ordinary: String,
    pub(super) hostile: Vec<String>,
    /// Whether it is enough that each subject is accepted in some place.
    pub(super) is_cautious: bool,
    pub(super) subjects: Vec<Subject>,
    pub(super) source: String,
}

pub(super) struct Subject {
    pub(super) code: String,
    /// Whether it is marked with `~`, as a known false alarm.
    pub(super) is_suspected: bool,
    pub(super) probes: Vec<Probe>,
}

/// A method on a line of its own, and named after that.
pub(super) struct Probe {
    pub(super) line: usize,
    pub(super) code: String,
}

impl Group {
    pub(super) fn all() -> Vec<Self> {
        let mut groups = Vec::new();
        for path in files_below(&fixture("models/probes")) {
            let file: File = toml::from_str(&fs::read_to_string(&path).unwrap())
                .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            let name = path.file_stem().unwrap().display();
            let numbered = (1..).zip(&file.group);
            groups.extend(numbered.map(|(number, group)| Self::new(format!("{name}{number}"), &file, group)));
        }
        groups
    }

    fn new(class: String, file: &File, written: &WrittenGroup) -> Self {
        let imports = IMPORTS.split(' ').chain(file.imports.split_whitespace());
        let constants = file.constants.iter();
        let mut source = vec![
            "package probes;".to_owned(),
            imports.map(|name| format!("import {name};")).collect(),
            format!("public class {class} {{"),
            constants.map(|(name, value)| format!("static final String {name} = {value:?};")).collect(),
        ];
        let mut subjects = Vec::new();
        for marked in lines(&written.subjects) {
            let subject = marked.trim_start_matches("~ ");
            let probe = |place: &str| {
                let (line, code) = (source.len() + 1, place.replace('$', subject));
                source.push(format!(
                    "public static void line{line}() throws Exception {{ String text = Client.text(); {code} }}"
                ));
                Probe { line, code }
            };
            let probes = lines(&written.places).map(probe).collect();
            subjects.push(Subject { code: subject.to_owned(), is_suspected: subject != marked, probes });
        }
        Self {
            class,
            guidelines: written.guidelines.as_ref().unwrap_or(&file.guidelines).clone(),
            ordinary: written.ordinary.as_deref().or(file.ordinary.as_deref()).unwrap_or("plain").to_owned(),
            hostile: written.hostile.as_ref().unwrap_or(&file.hostile).clone(),
            is_cautious: written.cautious,
            subjects,
            source: source.join("\n") + "\n}\n",
        }
    }

    pub(super) fn is_about(&self, guideline: &str) -> bool {
        self.guidelines.iter().any(|names| names.split(' ').any(|name| name == guideline))
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}
