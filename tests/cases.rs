//! Checks each folder of `fixtures/cases` against its labels. Adding a folder adds a test.

use jarward_tests::{Suite, Tool, run_with_tools};
use libtest_mimic::Trial;

fn main() {
    run_with_tools(Suite::all().into_iter().map(trial));
}

fn trial(suite: Suite) -> (Trial, Vec<Tool>) {
    let name = format!("{}::java{}", suite.folder.file_name().unwrap().display(), suite.release);
    let newer_jdk = (suite.release > 17).then_some(Tool::Jdk(suite.release));
    let compare = move || match suite.differences().join("\n") {
        differences if differences.is_empty() => Ok(()),
        differences => Err(differences.into()),
    };
    (Trial::test(name, compare), Vec::from_iter(newer_jdk))
}
