//! Writes inputs to a temporary folder and loads them.

use std::io::{Cursor, Write};
use std::path::PathBuf;

use jarward_frontend::{ClassPath, LoadError, LoadOptions, load};
use tempfile::TempDir;
use zip::write::SimpleFileOptions;

pub(crate) type Files<'a> = [(&'a str, Vec<u8>)];

pub(crate) fn zip(entries: &Files<'_>) -> Vec<u8> {
    zip_with(entries, SimpleFileOptions::default())
}

pub(crate) fn zip_with(entries: &Files<'_>, options: SimpleFileOptions) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        writer.start_file(*name, options).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn with(files: &Files<'_>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, content) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, content).unwrap();
        }
        Self(folder)
    }

    pub(crate) fn load(
        &self,
        paths: &[&str],
        classpath: &[&str],
        analyze: &[&str],
    ) -> Result<ClassPath, LoadError> {
        let resolve =
            |names: &[&str]| names.iter().map(|name| self.0.path().join(name)).collect::<Vec<PathBuf>>();
        let analyze = analyze.iter().map(ToString::to_string).collect();
        load(&LoadOptions { paths: resolve(paths), classpath: resolve(classpath), analyze }, &|_| {})
    }
}

pub(crate) fn load_file(name: &str, content: Vec<u8>) -> Result<ClassPath, LoadError> {
    Folder::with(&[(name, content)]).load(&[name], &[], &[])
}
