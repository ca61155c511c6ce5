//! Compiles Java and Kotlin against libraries that Maven resolves.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use crate::needs::on_path;
use crate::{cached, fixture, maven, succeed};

/// These compilations are short, so the JVM should start fast and not optimise.
pub(crate) const QUICK_JVM: [&str; 2] = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

/// The jars that a `pom.xml` depends on.
pub fn libraries(pom: &Path) -> Vec<PathBuf> {
    let text = fs::read(pom).unwrap_or_else(|error| panic!("{}: {error}", pom.display()));
    let folder = cached("libraries", &text, |folder| {
        fs::write(folder.join("pom.xml"), &text).unwrap();
        let goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath";
        maven(folder, &["--quiet", goal, "-Dmdep.outputFile=classpath"]).expect_status(0);
    });
    env::split_paths(fs::read_to_string(folder.join("classpath")).unwrap().trim()).collect()
}

/// A `javac` for a release: the one on the `PATH`, or that of a newer JDK beside it or in `$NEWER_JAVA_HOME`.
pub fn javac_for(release: u32) -> Option<&'static Path> {
    static DEFAULT: LazyLock<Option<(u32, PathBuf)>> = LazyLock::new(|| with_version("javac".into()));
    static OTHERS: LazyLock<Vec<(u32, PathBuf)>> = LazyLock::new(|| {
        let beside = on_path("javac").and_then(|javac| fs::read_dir(javac.ancestors().nth(3)?).ok());
        let homes = beside.into_iter().flatten().flatten().map(|entry| entry.path());
        let homes = homes.chain(env::var_os("NEWER_JAVA_HOME").map(PathBuf::from));
        let mut found: Vec<_> = homes.filter_map(|home| with_version(home.join("bin/javac"))).collect();
        found.sort();
        found
    });
    let fits = |(version, _): &&(u32, PathBuf)| *version >= release;
    DEFAULT.iter().find(fits).or_else(|| OTHERS.iter().find(fits)).map(|(_, javac)| javac.as_path())
}

fn with_version(javac: PathBuf) -> Option<(u32, PathBuf)> {
    let output = Command::new(&javac).arg("-version").output().ok()?;
    let version = String::from_utf8(output.stdout).ok()?.strip_prefix("javac ")?.to_owned();
    Some((version.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?, javac))
}

/// How to compile. By default: for Java 17, with debug information, against `fixtures/pom.xml`.
#[derive(Clone, Hash)]
pub struct Compiler {
    pub release: u32,
    pub javac_flags: Vec<String>,
    pub libraries: Vec<PathBuf>,
}

impl Default for Compiler {
    fn default() -> Self {
        Self::against(&fixture("pom.xml"))
    }
}

impl Compiler {
    pub fn against(pom: &Path) -> Self {
        Self { release: 17, javac_flags: vec!["-g".to_owned()], libraries: libraries(pom) }
    }

    /// The libraries, as one argument for `-cp` or `--classpath`.
    pub fn class_path(&self) -> OsString {
        env::join_paths(&self.libraries).unwrap()
    }

    /// A cached folder with the classes of the sources. Tests must not change it.
    pub fn classes(&self, sources: &[PathBuf]) -> PathBuf {
        let contents: Vec<_> =
            sources.iter().map(|file| (file.file_name(), fs::read(file).unwrap())).collect();
        cached("classes", (self, contents), |folder| self.compile(sources, folder))
    }

    /// Compiles the `.kt` and `.java` files among `sources`; each language can use the other.
    pub fn compile(&self, sources: &[PathBuf], out: &Path) {
        let written_in = |extension| -> Vec<_> {
            sources.iter().filter(|file| file.extension().is_some_and(|own| own == extension)).collect()
        };
        let (kotlin, java) = (written_in("kt"), written_in("java"));
        let mut libraries = self.libraries.clone();
        libraries.push(out.to_owned());
        if !kotlin.is_empty() {
            let compiler = self::libraries(&fixture("kotlin-compiler/pom.xml"));
            let is_runtime =
                |jar: &&PathBuf| jar.iter().any(|name| name == "kotlin-stdlib" || name == "annotations");
            libraries.extend(compiler.iter().filter(is_runtime).cloned());
            let target = if self.release == 8 { "1.8".to_owned() } else { self.release.to_string() };
            let mut kotlinc = Command::new("java");
            kotlinc.args(QUICK_JVM).arg("-cp").arg(env::join_paths(compiler).unwrap());
            kotlinc.args([
                "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler",
                "-no-stdlib",
                "-no-reflect",
                "-nowarn",
            ]);
            kotlinc.args(["-jvm-target", &target, "-cp"]).arg(env::join_paths(&libraries).unwrap());
            succeed(kotlinc.arg("-d").arg(out).args(kotlin).args(&java));
        }
        if !java.is_empty() {
            let release = self.release;
            let javac =
                javac_for(release).unwrap_or_else(|| panic!("set NEWER_JAVA_HOME to a JDK {release}"));
            let (release, class_path) = (release.to_string(), env::join_paths(&libraries).unwrap());
            let fixed = ["-nowarn", "-proc:none", "-encoding", "UTF-8", "--release", &release];
            let paths = ["-cp", class_path.to_str().unwrap(), "-d", out.to_str().unwrap()];
            let flags = self.javac_flags.iter().map(String::as_str);
            let arguments =
                fixed.into_iter().chain(flags).chain(paths).chain(java.iter().map(|it| it.to_str().unwrap()));
            crate::javac::compile(javac, &Vec::from_iter(arguments));
        }
    }
}
