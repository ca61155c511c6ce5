//! What a new user does first: install jarward, and run it on the example.

use std::env;
use std::path::Path;
use std::process::Command;

use jarward_tests::{Labels, Project, binary, files_below, maven, repository, run, succeed};

use crate::{documented, echo};

const CRATES: [&str; 4] = ["jarward-ir", "jarward-frontend", "jarward-analysis", "jarward-mockups"];

/// The binary finds a flow in a jar, far from the repository and with no JDK in sight.
fn expect_self_contained(jarward: &Path) {
    let project = echo();
    project.archive("classes", "app.jar");
    let mut check = Command::new(jarward);
    check.env_clear().env("PATH", project.root()).current_dir(project.root());
    run(check.args(["check", "app.jar"])).expect_status(1).expect_stdout("[xss]");
}

/// Installs without optimisation, in the target folder of the tests, where most dependencies are built.
fn install(scratch: &Project, arguments: &[&str]) {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(scratch.root()).args(["install", "--debug", "--root", "installed"]).args(arguments);
    cargo.args(["--config", "profile.dev.debug=false", "--target-dir"]);
    succeed(cargo.arg(Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()));
    expect_self_contained(&scratch.path(&format!("installed/bin/jarward{}", env::consts::EXE_SUFFIX)));
}

#[test]
fn the_binary_needs_no_jdk() {
    expect_self_contained(&binary());
}

#[test]
fn the_readme_shows_what_the_example_prints() {
    let project = Project::empty();
    jarward_tests::copy_files(&repository("fixtures/example"), &project.path("fixtures/example"));
    maven(project.root(), &["--quiet", "--file", "fixtures/example", "compile"]).expect_status(0);
    let labels = Labels::read(&files_below(&project.path("fixtures/example/src")));
    labels.expect(&project.jarward("check fixtures/example --format json").findings());

    let printed = project.jarward("check fixtures/example --fail-on never").expect_status(0).stdout;
    for excerpt in documented("README.md", "error[").split("...\n") {
        assert!(printed.contains(excerpt.trim()), "the README has\n{excerpt}\nbut jarward prints\n{printed}");
    }
}

#[test]
#[ignore = "builds jarward again; `.ci/run install` runs it"]
fn installs_from_git() {
    install(
        &Project::empty(),
        &["--locked", "--git", &format!("file://{}", repository("").display()), "jarward"],
    );
}

#[test]
#[ignore = "builds jarward again; `.ci/run install` runs it"]
fn installs_from_its_packages() {
    let scratch = Project::empty();
    let mut package = Command::new(env!("CARGO"));
    package.current_dir(repository("")).args(["package", "--workspace", "--exclude", "jarward-tests"]);
    succeed(package.args(["--no-verify", "--allow-dirty", "--target-dir"]).arg(scratch.root()));

    // The unpacked packages take the place of published ones.
    let folder = |name: &str| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
    for name in CRATES.into_iter().chain(["jarward"]) {
        let package = format!("package/{}.crate", folder(name));
        succeed(Command::new("tar").current_dir(scratch.root()).args(["-xzmf", &package]));
    }
    let patches = CRATES.map(|name| format!("{name}.path = '{}'\n", folder(name))).concat();
    scratch.write(".cargo/config.toml", format!("[patch.crates-io]\n{patches}"));
    install(&scratch, &["--path", &folder("jarward")]);
}
