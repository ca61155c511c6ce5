//! A folder of labelled sources that is compiled and checked as one application.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Compiler, Labels, Project, cached, copy_files, files_below, fixture, jarward, replay, run};

/// Besides `.java` and `.kt` files at any depth, the folder may hold:
///
/// - `args`: further arguments of `jarward check`, which runs in the folder; `$LIBRARIES` stands for the
///   class path that the sources were compiled against;
/// - `release`: the Java releases to compile for, one test each, instead of 17;
/// - `pom.xml`: the libraries, instead of those of `fixtures/pom.xml`;
/// - `resources/`: files to put beside the classes, such as templates with labels of their own.
pub struct Suite {
    pub folder: PathBuf,
    pub release: u32,
}

impl Suite {
    /// Every folder of `fixtures/cases`, once for each of its releases.
    pub fn all() -> Vec<Self> {
        let entries = fs::read_dir(fixture("cases")).unwrap().map(|entry| entry.unwrap().path());
        let mut folders: Vec<_> = entries.filter(|path| path.is_dir()).collect();
        folders.sort();
        let mut suites = Vec::new();
        for folder in folders {
            let releases = fs::read_to_string(folder.join("release")).unwrap_or_else(|_| "17".to_owned());
            for release in releases.split_whitespace() {
                suites.push(Self { folder: folder.clone(), release: release.parse().expect("a release") });
            }
        }
        suites
    }

    /// A folder of `fixtures/cases`, for Java 17.
    pub fn named(name: &str) -> Self {
        Self { folder: fixture("cases").join(name), release: 17 }
    }

    pub fn sources(&self) -> Vec<PathBuf> {
        let mut files = files_below(&self.folder);
        files.retain(|file| {
            file.extension().is_some_and(|extension| extension == "java" || extension == "kt")
        });
        files
    }

    fn compiler(&self) -> Compiler {
        let pom = Some(self.folder.join("pom.xml")).filter(|pom| pom.exists());
        Compiler {
            release: self.release,
            ..pom.map_or_else(Compiler::default, |pom| Compiler::against(&pom))
        }
    }

    /// A cached folder with the classes and resources.
    pub fn classes(&self) -> PathBuf {
        let classes = self.compiler().classes(&self.sources());
        let resources = self.folder.join("resources");
        if !resources.exists() {
            return classes;
        }
        let files = files_below(&resources);
        let contents: Vec<_> = files.iter().map(|file| (file, fs::read(file).unwrap())).collect();
        cached("application", (&classes, contents), |folder| {
            copy_files(&classes, folder);
            copy_files(&resources, folder);
        })
    }

    /// `jarward` with a command such as `check`, the classes and the suite's arguments.
    pub fn command(&self, command: &str) -> Command {
        self.command_on(command, &self.classes())
    }

    /// Like [`Self::command`], for the classes in another package.
    pub fn command_on(&self, command: &str, input: &Path) -> Command {
        let mut jarward = jarward(&self.folder);
        jarward.arg(command).arg(input);
        for argument in fs::read_to_string(self.folder.join("args")).unwrap_or_default().split_whitespace() {
            jarward.arg(if argument == "$LIBRARIES" {
                self.compiler().class_path()
            } else {
                argument.into()
            });
        }
        jarward
    }

    /// Where the findings differ from the labels, the traces that cannot be replayed, and a fault of the certificate.
    pub fn differences(&self) -> Vec<String> {
        let labels = Labels::read(&files_below(&self.folder));
        assert!(!labels.is_empty(), "{} has no label", self.folder.display());
        let scratch = Project::empty();
        let certificate = scratch.path("certificate.json");
        let checked =
            run(self.command("check").args(["--format", "json", "--certificate"]).arg(&certificate));
        let (found, unproven) = (checked.findings(), checked.unproven());
        let (refused, _) =
            replay(&checked.expect_status(i32::from(!found.is_empty())).json(), &[self.classes()]);
        let verified = run(jarward(&self.folder).arg("verify").arg(certificate).arg(self.classes()));
        let rejected = Vec::from_iter((verified.status != Some(0)).then(|| verified.to_string()));
        [labels.differences(&found), labels.differences_in_unproven(&unproven), refused, rejected].concat()
    }
}
