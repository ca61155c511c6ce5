//! The harness of the end-to-end tests: compiles fixtures, runs jarward, compares findings with labels.
//!
//! Whatever goes wrong here panics with the output of the tool that failed. Libraries and compiled
//! fixtures are cached in the target folder, keyed by all that they were made from.

mod cache;
mod compile;
pub mod hostile;
mod javac;
mod labels;
mod needs;
pub mod oracle;
mod project;
mod replay;
mod run;
mod suite;

use std::path::{Path, PathBuf};

pub use cache::cached;
pub use compile::{Compiler, javac_for, libraries};
pub use labels::{Found, Labels};
pub use needs::{Tool, chromium, gradle_home, run_with_tools};
pub use project::{Project, servlet_source};
pub use replay::replay;
pub use run::{Run, binary, jarward, maven, maven_command, run, run_maven, succeed};
pub use suite::Suite;
use walkdir::WalkDir;

/// A path in the repository, such as `fixtures/example`.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate is in the workspace").join(path)
}

/// A path below `fixtures/`.
pub fn fixture(path: &str) -> PathBuf {
    repository("fixtures").join(path)
}

/// The files below a folder, sorted, without what builds and package managers have left there.
pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let walk = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| {
        entry.depth() == 0 || ["target", "node_modules"].iter().all(|name| entry.file_name() != *name)
    });
    let entries = walk.map(|entry| entry.expect("the folder can be read"));
    entries.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path).collect()
}

/// Copies [`files_below`] a folder into another one.
pub fn copy_files(from: &Path, to: &Path) {
    for file in files_below(from) {
        let copy = to.join(file.strip_prefix(from).unwrap());
        std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
        std::fs::copy(&file, copy).unwrap();
    }
}

/// The first block of code in a page of the manual that contains `part`.
#[track_caller]
pub fn documented(page: &str, part: &str) -> String {
    let text = std::fs::read_to_string(repository(page)).unwrap();
    let block = text.split("```").skip(1).step_by(2).find(|block| block.contains(part));
    block.unwrap_or_else(|| panic!("{page} does not show `{part}`")).split_once('\n').unwrap().1.to_owned()
}
