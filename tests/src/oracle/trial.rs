//! Checks programs with jarward, and compares the findings with their runs.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;
use std::{fmt, ops};

use fastrand::Rng;

use super::execution::{Program, api};
use super::guideline::{Guideline, Site};
use crate::{Project, Run, jarward, succeed};

pub const LIMITS: [&str; 3] = ["loose", "middle", "coarse"];
const CONTEXTS: [&str; 6] = ["call:1", "call:1", "call:0", "call:2", "object:1", "object:2"];

/// A place where a guideline is broken, according to a run or to jarward.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Violation {
    pub program: String,
    pub guideline: String,
    pub site: Site,
}

/// One way to call jarward.
#[derive(Clone)]
pub struct Trial {
    pub(super) guidelines: Vec<Guideline>,
    pub context: &'static str,
    pub limits: &'static str,
    /// A jar that is checked as part of the same program, from the entry points that it has.
    pub beside: Option<Beside>,
    /// Whether the run must also give a valid certificate.
    pub is_certified: bool,
}

#[derive(Clone)]
pub struct Beside {
    pub jar: PathBuf,
    pub entries: Vec<String>,
}

impl Trial {
    pub fn random(seed: u64, limits: &'static str) -> Self {
        let mut random = Rng::with_seed(seed);
        let guidelines = Guideline::random_set(&mut random);
        Self {
            guidelines,
            context: random.choice(CONTEXTS).unwrap(),
            limits,
            beside: None,
            is_certified: false,
        }
    }

    /// Leaves out the guidelines on each object. Their event without `on` moves the objects of all programs alike.
    #[must_use]
    pub fn without_objects(mut self) -> Self {
        self.guidelines.retain(|guideline| !guideline.follows_objects());
        self
    }

    /// The violations in the recorded runs.
    pub fn observed(&self, programs: &[Program]) -> BTreeSet<Violation> {
        let mut observed = BTreeSet::new();
        for program in programs {
            for guideline in &self.guidelines {
                let sites: BTreeSet<_> =
                    program.runs.iter().flat_map(|run| guideline.violations(run)).collect();
                observed.extend(sites.into_iter().map(|site| Violation {
                    program: program.name.clone(),
                    guideline: guideline.name.clone(),
                    site,
                }));
            }
        }
        observed
    }

    /// jarward's findings. Where it says that it trusts others with an obligation, each `open` counts as one.
    pub fn found(&self, programs: &[Program]) -> BTreeSet<Violation> {
        let folders: Vec<_> = programs.iter().map(Program::classes).collect();
        let checked = self.check(programs, &folders);
        let (mut found, report) = (violations_in(&checked), checked.json());
        for assumption in
            report["assumptions"].as_array().unwrap().iter().filter(|it| it["kind"] == "passed-obligation")
        {
            let (guideline, class) = assumption["subject"].as_str().unwrap().split_once(" in ").unwrap();
            let Some(program) = programs.iter().find(|it| class.split('.').next() == Some(&it.name)) else {
                continue;
            };
            let lines = (1..).zip(program.source.lines()).filter(|(_, line)| line.contains("Api.open()"));
            let (program, guideline) = (&program.name, guideline.to_owned());
            found.extend(lines.map(|(line, _)| Violation {
                program: program.clone(),
                guideline: guideline.clone(),
                site: Some(line),
            }));
        }
        found
    }

    /// Runs `jarward check` for a JSON report on `inputs`, which hold the classes of the programs.
    pub fn check(&self, programs: &[Program], inputs: &[PathBuf]) -> Run {
        let project = Project::empty();
        let mut arguments: Vec<OsString> = inputs.iter().map(Into::into).collect();
        arguments.extend(["--unproven", "--limits", self.limits].map(Into::into));
        if let Some(Beside { jar, entries }) = &self.beside {
            arguments.push(jar.into());
            arguments.extend(entries.iter().map(|entry| format!("--entry={entry}").into()));
        }
        for guideline in &self.guidelines {
            let file = format!("{}.toml", guideline.name);
            project.write(&file, guideline.to_toml());
            arguments.push(format!("--guideline={file}").into());
        }
        arguments.extend(programs.iter().map(|program| format!("--entry={}.Main#run", program.name).into()));
        let options = ["check", "--format=json", "--fail-on=never", "--threads=1", "--context", self.context];
        arguments.extend(self.is_certified.then(|| "--certificate=certificate.json".into()));
        let checked =
            succeed(jarward(project.root()).args(options).arg("--classpath").arg(api()).args(arguments));
        if self.is_certified {
            succeed(jarward(project.root()).args(["verify", "certificate.json"]).args(inputs));
        }
        checked
    }
}

/// The findings of a JSON report.
pub fn violations_in(checked: &Run) -> BTreeSet<Violation> {
    violations_where(checked, |_| true)
}

/// Likewise, without those that are only unproven.
pub fn decided_in(checked: &Run) -> BTreeSet<Violation> {
    violations_where(checked, |finding| finding["widened"].is_null())
}

fn violations_where(checked: &Run, is_wanted: fn(&&serde_json::Value) -> bool) -> BTreeSet<Violation> {
    let violation = |finding: &serde_json::Value| {
        let location = &finding["location"];
        Violation {
            program: location["class"].as_str().unwrap().split('.').next().unwrap().to_owned(),
            guideline: finding["guideline"].as_str().unwrap().to_owned(),
            site: location["line"].as_u64().filter(|_| !finding["sink"].is_null()).map(|line| line as usize),
        }
    };
    checked.json()["findings"]
        .as_array()
        .expect("a JSON report")
        .iter()
        .filter(is_wanted)
        .map(violation)
        .collect()
}

/// What trials have shown.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub programs: usize,
    /// The programs with a violation in some run.
    pub violating: usize,
    pub observed: usize,
    pub findings: usize,
    pub missed: usize,
}

impl Tally {
    pub fn new(programs: usize, observed: &BTreeSet<Violation>, found: &BTreeSet<Violation>) -> Self {
        Self {
            programs,
            violating: observed.iter().map(|violation| &violation.program).collect::<BTreeSet<_>>().len(),
            observed: observed.len(),
            findings: found.len(),
            missed: observed.difference(found).count(),
        }
    }
}

impl ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.programs += other.programs;
        self.violating += other.violating;
        self.observed += other.observed;
        self.findings += other.findings;
        self.missed += other.missed;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { programs, violating, observed, findings, missed } = *self;
        let confirmed = 100.0 * (observed - missed) as f64 / findings.max(1) as f64;
        write!(
            f,
            "{programs} programs, {violating} violating in a run, {observed} violations, {missed} missed; "
        )?;
        write!(f, "{findings} findings, {confirmed:.1}% confirmed")
    }
}
