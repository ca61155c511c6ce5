//! Checks programs with jarward, and compares the findings with their runs.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;
use std::{fmt, fs, ops};

use fastrand::Rng;

use super::execution::{Program, api};
use super::guideline::{Guideline, Site};
use crate::{Compiler, Project, Run, cached, jarward, run};

/// How many methods to add for jarward to start with its limits for small programs, and for large ones.
pub const BALLAST: [usize; 2] = [0, 2_001];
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
    /// How many empty methods are added to the application.
    pub ballast: usize,
}

impl Trial {
    pub fn random(seed: u64, ballast: usize) -> Self {
        let mut random = Rng::with_seed(seed);
        let guidelines = Guideline::random_set(&mut random);
        Self { guidelines, context: random.choice(CONTEXTS).unwrap(), ballast }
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

    /// jarward's findings.
    pub fn found(&self, programs: &[Program]) -> BTreeSet<Violation> {
        let folders: Vec<_> = programs.iter().map(Program::classes).collect();
        violations_in(&self.check(programs, &folders))
    }

    /// Runs `jarward check` for a JSON report on `inputs`, which hold the classes of the programs.
    pub fn check(&self, programs: &[Program], inputs: &[PathBuf]) -> Run {
        let project = Project::empty();
        let mut arguments: Vec<OsString> = inputs.iter().map(Into::into).collect();
        arguments.extend((self.ballast > 0).then(|| ballast(self.ballast).into()));
        for guideline in &self.guidelines {
            let file = format!("{}.toml", guideline.name);
            project.write(&file, guideline.to_toml());
            arguments.push(format!("--guideline={file}").into());
        }
        arguments.extend(programs.iter().map(|program| format!("--entry={}.Main#run", program.name).into()));
        let options = ["check", "--format=json", "--fail-on=never", "--threads=1", "--context", self.context];
        run(jarward(project.root()).args(options).arg("--classpath").arg(api()).args(arguments))
            .expect_status(0)
    }
}

/// The findings of a JSON report.
pub fn violations_in(checked: &Run) -> BTreeSet<Violation> {
    let violation = |finding: &serde_json::Value| {
        let location = &finding["location"];
        Violation {
            program: location["class"].as_str().unwrap().split('.').next().unwrap().to_owned(),
            guideline: finding["guideline"].as_str().unwrap().to_owned(),
            site: location["line"].as_u64().filter(|_| !finding["sink"].is_null()).map(|line| line as usize),
        }
    };
    checked.json()["findings"].as_array().expect("a JSON report").iter().map(violation).collect()
}

/// A folder of classes with that many methods in all, and a few constructors.
fn ballast(methods: usize) -> PathBuf {
    cached("ballast", methods, |folder| {
        let mut source = "class Ballast {\n".to_owned();
        for first in (0..methods).step_by(1000) {
            let members = (first..methods.min(first + 1000)).map(|index| format!("void m{index}() {{}}\n"));
            source += &format!("static class From{first} {{\n{}}}\n", members.collect::<String>());
        }
        let file = folder.join("Ballast.java");
        fs::write(&file, source + "}\n").unwrap();
        Compiler { release: 8, javac_flags: Vec::new(), libraries: Vec::new() }.compile(&[file], folder);
    })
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
