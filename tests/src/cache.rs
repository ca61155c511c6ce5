//! Folders that are built once and shared by all tests, threads and processes alike.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

/// The folder that `build` fills, which runs only if no earlier call had this `name` and `key`.
pub fn cached(name: &str, key: impl Hash, build: impl FnOnce(&Path)) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    let folder = profile_folder().with_file_name("fixtures").join(format!("{name}-{:016x}", hasher.finish()));
    let beside = |extension| PathBuf::from(format!("{}.{extension}", folder.display()));
    fs::create_dir_all(&folder).unwrap();

    let lock = File::create(beside("lock")).unwrap();
    lock.lock().unwrap();
    if !beside("done").exists() {
        fs::remove_dir_all(&folder).unwrap();
        fs::create_dir_all(&folder).unwrap();
        build(&folder);
        File::create(beside("done")).unwrap();
    }
    folder
}

/// `target/debug` or its like, where cargo puts binaries.
pub(crate) fn profile_folder() -> PathBuf {
    let program = std::env::current_exe().unwrap();
    let folder = program.parent().unwrap();
    if folder.ends_with("deps") || folder.ends_with("examples") { folder.parent().unwrap() } else { folder }
        .into()
}
