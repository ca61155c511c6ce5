//! A release as a team gets it: its archives, and real builds that take all they need from its Maven repository.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use jarward_tests::{
    Compiler, Project, binary, documented, gradle_home, maven, maven_command, repository, run, run_maven,
    succeed,
};

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The repository that the manual uses as an example.
const URL: &str = "https://repo.example.com/jarward";
/// Stands for the platforms that the tests do not run on.
const OTHER_PLATFORM: &str = "windows-other";

/// Built once, of the binary under test.
static RELEASE: LazyLock<PathBuf> = LazyLock::new(|| {
    let release = Path::new(env!("CARGO_TARGET_TMPDIR")).join("release");
    let _ = fs::remove_dir_all(&release);
    let binaries = Project::empty();
    binaries.write(&format!("{}/jarward", platform()), fs::read(binary()).unwrap());
    binaries.write(&format!("{OTHER_PLATFORM}/jarward.exe"), "not for this machine");
    run_maven(release_command().arg("--output").arg(&release).arg(binaries.root())).expect_status(0);
    release
});

fn release_command() -> Command {
    Command::new(repository(".ci/release"))
}

fn platform() -> String {
    format!(
        "{}-{}",
        env::consts::OS.replace("macos", "osx"),
        env::consts::ARCH.replace("aarch64", "aarch_64")
    )
}

pub(crate) fn a_release_has_an_archive_for_each_platform_and_checksums() {
    let (scratch, name) = (Project::empty(), format!("jarward-{VERSION}-{}", platform()));
    succeed(
        Command::new("tar")
            .current_dir(scratch.root())
            .arg("-xzf")
            .arg(RELEASE.join(format!("{name}.tar.gz"))),
    );
    succeed(Command::new(scratch.path(&name).join("jarward")).arg("--version")).expect_stdout(VERSION);
    assert!(scratch.read(&format!("{name}/settings.schema.json")).contains("fail-on"));
    let zip = format!("jarward-{VERSION}-{OTHER_PLATFORM}.zip");
    succeed(Command::new("jar").arg("-tf").arg(RELEASE.join(&zip))).expect_stdout("/jarward.exe");

    let mut check = Command::new(if cfg!(target_os = "macos") { "shasum" } else { "sha256sum" });
    let checked = succeed(check.current_dir(&*RELEASE).args(["--check", "SHA256SUMS"]));
    checked.expect_stdout(&format!("{zip}: OK")).expect_stdout(&format!("{OTHER_PLATFORM}.exe: OK"));

    let in_the_way = run(release_command().arg("--output").arg(scratch.root()));
    in_the_way.expect_status(2).expect_stderr("is not an empty folder");
    run(release_command().arg(scratch.path(&name))).expect_status(2).expect_stderr("there is no binary");
}

/// The two modules with the repository as the manual adds it. What else Maven needs comes from this machine's cache.
fn maven_project() -> Project {
    let servlet_api =
        Compiler::default().libraries.into_iter().find(|jar| jar.iter().any(|it| it == "javax"));
    let cache: PathBuf = servlet_api.unwrap().iter().take_while(|name| *name != "javax").collect();
    let cache = format!("<id>cache</id><url>file://{}</url>", cache.display());
    let repositories = documented("docs/build-tools.md", "<pluginRepositories>")
        .replace(URL, &format!("file://{}/maven", RELEASE.display()))
        .replace(
            "</pluginRepositories>",
            &format!("<pluginRepository>{cache}</pluginRepository></pluginRepositories>"),
        );
    let project = Project::copy_of("modules");
    let libraries = format!("<repositories><repository>{cache}</repository></repositories>");
    project.edit("pom.xml", "<build>", &format!("{repositories}{libraries}<build>")).write(".git/HEAD", "");
    project
}

pub(crate) fn maven_gets_the_binary_and_fails_on_a_flow_between_modules() {
    let (project, local) = (maven_project(), Project::empty());
    // With a jarward on the PATH, the test could pass for the wrong reason.
    let path = env::var_os("PATH").unwrap();
    let path = env::split_paths(&path).filter(|folder| !folder.join("jarward").exists());
    let path = env::join_paths(path.chain([project.path("bin")])).unwrap();
    let verify = |argument: &str| {
        let mut verify = maven_command(project.root());
        verify.env("PATH", &path).arg(format!("-Dmaven.repo.local={}", local.root().display()));
        run(verify.args(["verify", argument]))
    };

    let failed = verify("-Djarward.failOn=high").expect_status(1).expect_stdout("[sql-injection]");
    failed.expect_stdout("RemoveServlet.java:15").expect_stdout("on project web: jarward found violations");
    assert!(project.read("core/target/jarward/jarward.txt").contains("No findings"));
    let sarif = project.read("web/target/jarward/jarward.sarif");
    assert!(sarif.contains(r#""uri":"core/src/main/java/core/Users.java""#), "{sarif}");
    // The same classes, with no plugin.
    project.jarward("check").expect_status(1).expect_stdout("DELETE FROM member");

    verify("-Djarward.reportOnly").expect_status(0).expect_stdout("[sql-injection]");
    verify("-Djarward.skip").expect_status(0).expect_stdout("Skipped");
    verify("-Djarward.executable=no-such-jarward")
        .expect_status(1)
        .expect_stdout("Cannot start `no-such-jarward`");
    verify("-Djarward.writeBaseline").expect_status(0);
    assert!(project.read("web/jarward-baseline.json").contains("core.Users.remove"));

    let artifact = local.path(&format!("dev/jarward/jarward/{VERSION}/jarward-{VERSION}-{}.exe", platform()));
    fs::create_dir(project.path("bin")).unwrap();
    fs::rename(artifact, project.path("bin/moved")).unwrap();
    verify("--offline").expect_status(1).expect_stdout(&platform()).expect_stdout("no jarward on the PATH");
    fs::rename(project.path("bin/moved"), project.path("bin/jarward")).unwrap();
    verify("--offline").expect_status(0).expect_stdout("bin/jarward. Set").expect_stdout("1 in the baseline");
}

pub(crate) fn the_gradle_plugin_passes_its_tests_in_real_builds() {
    let release = format!("-Djarward.repository={}/maven", RELEASE.display());
    let gradle = format!("-Dgradle.home={}", gradle_home().unwrap().display());
    maven(&repository("driver/plugins"), &["test", "--projects", "gradle", "--also-make", &release, &gradle])
        .expect_status(0)
        .expect_stdout("Tests run: 6, Failures: 0, Errors: 0, Skipped: 0");
}
