//! Compiles the fixtures, once for all tests.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The class files of `fixtures/lowering`, by simple name.
pub(crate) static FIXTURES: LazyLock<BTreeMap<String, Vec<u8>>> = LazyLock::new(|| {
    let files = |folder: &Path| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let javac =
        std::env::var_os("JAVA_HOME").map_or("javac".into(), |home| PathBuf::from(home).join("bin/javac"));
    let out = tempfile::tempdir().unwrap();
    let status = Command::new(javac)
        .args(["--release", "17", "-g", "-d"])
        .arg(out.path())
        .args(files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/lowering")))
        .status()
        .expect("the tests need javac 17 or later");
    assert!(status.success());
    files(&out.path().join("lowering"))
        .map(|file| (file.file_stem().unwrap().to_str().unwrap().to_owned(), std::fs::read(file).unwrap()))
        .collect()
});
