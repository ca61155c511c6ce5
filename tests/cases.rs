//! Checks each folder of `fixtures/cases` against its labels. Adding a folder adds a test.

use jarward_tests::{Suite, javac_for};
use libtest_mimic::{Arguments, Trial};

fn main() {
    libtest_mimic::run(&Arguments::from_args(), Suite::all().into_iter().map(trial).collect()).exit();
}

fn trial(suite: Suite) -> Trial {
    let name = format!("{}::java{}", suite.folder.file_name().unwrap().display(), suite.release);
    // Only JDK 17 is required; the runner lists what needs a newer one as ignored.
    let lacks_jdk = suite.release > 17 && javac_for(suite.release).is_none();
    let compare = move || match suite.differences().join("\n") {
        differences if differences.is_empty() => Ok(()),
        differences => Err(differences.into()),
    };
    Trial::test(name, compare).with_ignored_flag(lacks_jdk)
}
