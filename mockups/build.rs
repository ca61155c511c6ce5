//! Compiles the mockups, indexes the JDK and writes the tables that `lib.rs` embeds.

use std::fmt::Write as _;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const OLDEST_JDK: u32 = 17;
const API_PACKAGE: &str = "jarward/mockup/";

fn main() -> ExitCode {
    match build() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn build() -> Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").ok_or("CARGO_MANIFEST_DIR is not set")?);
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    println!("cargo::rerun-if-env-changed=JAVA_HOME");
    println!("cargo::rerun-if-changed={}", root.display());

    let jdk = Jdk::find()?;
    let classes = out.join("classes");
    let sources: Vec<_> = files(&root.join("java"), "java")?.into_iter().map(|file| file.path).collect();
    jdk.refresh(&classes, &sources, || jdk.compile(&sources, &classes))?;

    let index = out.join("index");
    let indexer = [root.join("tools").join("JdkIndex.java")];
    jdk.refresh(&index, &indexer, || {
        run(jdk.tool("java").arg("-XX:TieredStopAtLevel=1").args(&indexer).arg(index.join("jdk.tsv")))
    })?;

    let mut tables = tables(&files(&classes, "class")?)?;
    for folder in ["guidelines", "frameworks"] {
        writeln!(tables, "pub(crate) const {}: &[(&str, &str)] = &[", folder.to_uppercase())?;
        for File { name, path } in files(&root.join(folder), "toml")? {
            writeln!(tables, "({name:?}, include_str!({path:?})),")?;
        }
        tables.push_str("];\n");
    }
    Ok(fs::write(out.join("tables.rs"), tables)?)
}

fn tables(classes: &[File]) -> Result<String> {
    let (api, mockups): (Vec<_>, Vec<_>) =
        classes.iter().partition(|file| file.name.starts_with(API_PACKAGE));
    let mut code = String::from("pub(crate) const CLASSES: &[&[u8]] = &[\n");
    for File { path, .. } in mockups {
        writeln!(code, "include_bytes!({path:?}),")?;
    }
    code.push_str("];\npub(crate) const API: &[(&str, &[u8])] = &[\n");
    for File { name, path } in api {
        writeln!(code, "(\"{name}.class\", include_bytes!({path:?})),")?;
    }
    Ok(code + "];\n")
}

struct File {
    /// The path below the searched folder, with `/` as separator and no extension.
    name: String,
    path: PathBuf,
}

/// The files with that extension at any depth, sorted by name.
fn files(root: &Path, extension: &str) -> Result<Vec<File>> {
    let mut found = Vec::new();
    let mut folders = Vec::from_iter(root.is_dir().then(|| root.to_owned()));
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|actual| actual == extension) {
                let name = path.strip_prefix(root)?.with_extension("").to_string_lossy().replace('\\', "/");
                found.push(File { name, path });
            }
        }
    }
    found.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(found)
}

struct Jdk {
    /// Empty if the tools are on `PATH`.
    bin: PathBuf,
    version: String,
}

impl Jdk {
    /// The first JDK that is recent enough: the one in `JAVA_HOME`, then the one on `PATH`.
    fn find() -> Result<Self> {
        let home = env::var_os("JAVA_HOME").map(|home| Path::new(&home).join("bin"));
        let mut tried = String::new();
        for bin in home.into_iter().chain([PathBuf::new()]) {
            let javac = bin.join("javac");
            let version = match Command::new(&javac).arg("-version").output() {
                // JDK 8 prints its version to standard error.
                Ok(output) => String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
                Err(error) => error.to_string(),
            };
            if feature_release(&version).is_some_and(|release| release >= OLDEST_JDK) {
                return Ok(Self { bin, version });
            }
            write!(tried, "\n  {}: {}", javac.display(), version.trim())?;
        }
        Err(format!(
            "building jarward needs a JDK {OLDEST_JDK} or newer, to compile its mockups. \
             Install one, then set JAVA_HOME or put its javac on PATH. Tried:{tried}"
        )
        .into())
    }

    fn tool(&self, name: &str) -> Command {
        Command::new(self.bin.join(name))
    }

    fn compile(&self, sources: &[PathBuf], classes: &Path) -> Result<()> {
        let mut javac = self.tool("javac");
        javac.args(["-J-XX:TieredStopAtLevel=1", "--release", "17", "-g:source,lines", "-encoding", "UTF-8"]);
        run(javac.arg("-proc:none").arg("-cp").arg(classes).arg("-d").arg(classes).args(sources))
    }

    /// Fills `folder` anew by running `make`, unless this JDK already filled it from the same inputs.
    fn refresh(&self, folder: &Path, inputs: &[PathBuf], make: impl FnOnce() -> Result<()>) -> Result<()> {
        let mut hasher = DefaultHasher::new();
        (&self.version, include_str!("build.rs")).hash(&mut hasher);
        for input in inputs {
            (input, fs::read(input)?).hash(&mut hasher);
        }
        let fingerprint = hasher.finish().to_string();
        let stamp = folder.join("fingerprint");
        if fs::read_to_string(&stamp).is_ok_and(|old| old == fingerprint) {
            return Ok(());
        }
        if folder.exists() {
            fs::remove_dir_all(folder)?;
        }
        fs::create_dir_all(folder)?;
        make()?;
        Ok(fs::write(stamp, fingerprint)?)
    }
}

/// The 21 of `javac 21.0.4`.
fn feature_release(version: &str) -> Option<u32> {
    let number = version.lines().find_map(|line| line.strip_prefix("javac "))?;
    number.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

fn run(command: &mut Command) -> Result<()> {
    let tool = Path::new(command.get_program()).display().to_string();
    let output = command.output().map_err(|error| format!("cannot run {tool}: {error}"))?;
    if output.status.success() {
        Ok(())
    } else {
        Err(format!("{tool} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into())
    }
}
