//! A scratch folder in which a test acts as a user would.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::{Compiler, Labels, Run, copy_files, files_below, fixture, jarward, run};

/// Removed when it is dropped. Paths are relative to it.
pub struct Project(TempDir);

impl Project {
    pub fn empty() -> Self {
        Self(TempDir::with_prefix("jarward").unwrap())
    }

    /// A copy of a folder of `fixtures/`.
    pub fn copy_of(name: &str) -> Self {
        let project = Self::empty();
        copy_files(&fixture(name), project.root());
        project
    }

    /// A project with one file below `src/`, compiled to `classes/`.
    pub fn with_source(name: &str, text: &str) -> Self {
        let project = Self::empty();
        project.write(&format!("src/{name}"), text).compile();
        project
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.root().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    /// Replaces text that must occur in the file.
    #[track_caller]
    pub fn edit(&self, path: &str, old: &str, new: &str) -> &Self {
        let text = self.read(path);
        assert!(text.contains(old), "{path} does not contain `{old}`");
        self.write(path, text.replacen(old, new, 1))
    }

    /// Makes `classes/` hold the classes of the sources below `src/`.
    pub fn compile(&self) -> &Self {
        self.compile_with(&Compiler::default())
    }

    pub fn compile_with(&self, compiler: &Compiler) -> &Self {
        let _ = fs::remove_dir_all(self.path("classes"));
        copy_files(&compiler.classes(&files_below(&self.path("src"))), &self.path("classes"));
        self
    }

    /// Packs the files of a folder into an archive.
    pub fn archive(&self, folder: &str, archive: &str) -> &Self {
        let mut writer = ZipWriter::new(File::create(self.path(archive)).unwrap());
        for file in files_below(&self.path(folder)) {
            let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
            writer.start_file_from_path(file.strip_prefix(self.path(folder)).unwrap(), stored).unwrap();
            writer.write_all(&fs::read(file).unwrap()).unwrap();
        }
        writer.finish().unwrap();
        self
    }

    /// Runs jarward here with arguments that are separated by spaces.
    pub fn jarward(&self, arguments: &str) -> Run {
        run(jarward(self.root()).args(arguments.split_whitespace()))
    }

    /// Checks `classes/` with further arguments, and compares the findings with the labels below `src/`.
    #[track_caller]
    pub fn expect_labels(&self, arguments: &str) -> Run {
        let checked = self.jarward(&format!("check classes --format json {arguments}"));
        Labels::read(&files_below(&self.path("src"))).expect(&checked.findings());
        checked
    }
}

/// The source of the servlet `demo.Page`, whose `doGet(in, response)` writes to `out`.
pub fn servlet_source(body: &str, members: &str) -> String {
    format!(
        "package demo;
import java.io.*;
import javax.servlet.http.*;
public class Page extends HttpServlet {{
    protected void doGet(HttpServletRequest in, HttpServletResponse response) throws IOException {{
        PrintWriter out = response.getWriter();
{body}
    }}
{members}
}}
"
    )
}
