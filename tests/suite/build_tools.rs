//! jarward as a step of real builds, on two modules with a flow from one into the other.

use std::process::Command;
use std::{env, fs};

use jarward_tests::{Compiler, Project, binary, copy_files, maven, repository, run};

use crate::documented;

const VERSION: &str = concat!("<version>", env!("CARGO_PKG_VERSION"), "</version>");
/// The plugin goes into the local Maven repository, where it must not replace one that is in use.
const TEST_VERSION: &str = "<version>0-test-SNAPSHOT</version>";

fn plugins() -> Project {
    let plugins = Project::empty();
    copy_files(&repository("driver/plugins"), plugins.root());
    for module in [".", "launcher", "maven", "gradle"] {
        plugins.edit(&format!("{module}/pom.xml"), VERSION, TEST_VERSION);
    }
    plugins
}

fn executable() -> String {
    format!("-Djarward.executable={}", binary().display())
}

#[test]
fn maven_fails_on_a_flow_between_modules_and_passes_with_a_baseline() {
    maven(plugins().root(), &["--quiet", "install", "--projects", "maven", "--also-make"]).expect_status(0);
    let project = Project::copy_of("modules");
    project.edit("pom.xml", VERSION, TEST_VERSION).write(".git/HEAD", "");
    let verify =
        |switch: &str| maven(project.root(), &["verify", &executable(), &format!("-Djarward.{switch}")]);

    let failed = verify("failOn=high").expect_status(1).expect_stdout("[sql-injection]");
    failed.expect_stdout("RemoveServlet.java:15").expect_stdout("on project web: jarward found violations");
    assert!(project.read("core/target/jarward/jarward.txt").contains("No findings"));
    let sarif = project.read("web/target/jarward/jarward.sarif");
    assert!(sarif.contains(r#""uri":"core/src/main/java/core/Users.java""#), "{sarif}");
    // The same classes, with no plugin.
    project.jarward("check").expect_status(1).expect_stdout("DELETE FROM member");

    verify("reportOnly").expect_status(0).expect_stdout("[sql-injection]");
    verify("skip").expect_status(0).expect_stdout("Skipped");
    verify("executable=no-such-jarward").expect_status(1).expect_stdout("cargo install");
    verify("writeBaseline").expect_status(0);
    assert!(project.read("web/jarward-baseline.json").contains("core.Users.remove"));
    verify("failOn=low").expect_status(0).expect_stdout("1 in the baseline");
}

#[test]
fn the_gradle_plugin_passes_its_own_tests() {
    maven(plugins().root(), &["test", "--projects", "gradle", "--also-make", &executable()])
        .expect_status(0)
        .expect_stdout("Tests run: 4, Failures: 0, Errors: 0, Skipped: 0");
}

#[test]
fn the_documented_exec_task_fails_on_a_flow_and_passes_with_a_baseline() {
    let project = Project::copy_of("modules");
    project.write("build.gradle", project.read("build.gradle") + &documented("docs/build-tools.md", "Exec"));
    let mut libraries = Compiler::default().libraries.into_iter();
    let servlet_api = libraries.find(|jar| jar.iter().any(|name| name == "javax.servlet-api")).unwrap();
    project.write("lib/servlet.jar", fs::read(servlet_api).unwrap());
    fs::create_dir(project.path("bin")).unwrap();
    fs::copy(binary(), project.path(&format!("bin/jarward{}", env::consts::EXE_SUFFIX))).unwrap();

    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths([project.path("bin")].into_iter().chain(env::split_paths(&path))).unwrap();
    let check = || {
        let mut gradle = Command::new("gradle");
        gradle.current_dir(project.root()).env("PATH", &path).env("GRADLE_USER_HOME", project.path(".home"));
        run(gradle.env("GRADLE_OPTS", "-XX:TieredStopAtLevel=1").args(["--no-daemon", "--offline", "check"]))
    };
    check().expect_status(1).expect_stdout("[sql-injection]");
    project.jarward("check --write-baseline jarward-baseline.json").expect_status(0);
    project.write("jarward.toml", "baseline = 'jarward-baseline.json'");
    check().expect_status(0).expect_stdout("1 in the baseline");
}
