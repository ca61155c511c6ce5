//! Finds the source files behind locations.
//!
//! A name from a class file is only ever compared with the files below a source root, never opened.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs};

use rustc_hash::FxHashMap;
use walkdir::{DirEntry, WalkDir};

use crate::text_file;

const BUILD_FILES: [&str; 5] =
    ["pom.xml", "build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"];
const BUILD_OUTPUT: [&str; 3] = ["target", "build", "node_modules"];
/// How far below its project a build puts its output: `build/classes/java/main`.
const OUTPUT_DEPTH: usize = 4;

pub(crate) struct SourceFile {
    pub(crate) path: PathBuf,
    /// Relative to the working folder if it is below that; a terminal can open it.
    pub(crate) shown_path: String,
    /// Relative to the root of its Git repository, with `/` between the names.
    pub(super) repository_path: String,
    pub(crate) lines: Vec<String>,
}

impl SourceFile {
    /// Counts from 1.
    pub(super) fn line(&self, number: u32) -> Option<&str> {
        self.lines.get((number as usize).checked_sub(1)?).map(String::as_str)
    }
}

/// The files below the source roots, listed when the first one is asked for.
pub(crate) struct Sources {
    roots: Vec<PathBuf>,
    by_file_name: Option<FxHashMap<String, Vec<PathBuf>>>,
    found: FxHashMap<String, Option<Rc<SourceFile>>>,
}

impl Sources {
    /// With no `roots`, looks in the project around each of the `inputs`.
    pub(crate) fn new(roots: &[PathBuf], inputs: &[PathBuf]) -> Self {
        let mut roots: Vec<_> = match roots {
            [] => inputs.iter().filter_map(|input| project_around(input)).collect(),
            _ => roots.iter().filter_map(|root| fs::canonicalize(root).ok()).collect(),
        };
        roots.dedup();
        Self { roots, by_file_name: None, found: FxHashMap::default() }
    }

    /// The source of `file`, a path by package such as `com/shop/Cart.java`.
    pub(crate) fn find(&mut self, file: &str) -> Option<Rc<SourceFile>> {
        if let Some(known) = self.found.get(file) {
            return known.clone();
        }
        let found = self.search(file).map(Rc::new);
        self.found.insert(file.to_owned(), found.clone());
        found
    }

    /// All files below the roots, in no order.
    pub(crate) fn files(&mut self) -> impl Iterator<Item = &Path> {
        self.by_file_name.get_or_insert_with(|| list(&self.roots)).values().flatten().map(PathBuf::as_path)
    }

    fn search(&mut self, file: &str) -> Option<SourceFile> {
        let (package, name) = file.rsplit_once('/').unwrap_or(("", file));
        let mut candidates: Vec<_> =
            self.by_file_name.get_or_insert_with(|| list(&self.roots)).get(name)?.iter().collect();
        let is_test = |path: &Path| path.ancestors().any(|folder| folder.ends_with("src/test"));
        candidates.sort_by_key(|path| (!path.ends_with(file), is_test(path)));
        // Folders need not mirror packages, in Kotlin least of all.
        let (path, text) = candidates.into_iter().find_map(|path| {
            let text = text_file::read_lossy(path)?;
            let in_place = !package.is_empty() && path.ends_with(file);
            (in_place || declared_package(&text) == package).then_some((path, text))
        })?;

        let working = env::current_dir().and_then(fs::canonicalize).ok();
        let below_working = working.and_then(|folder| path.strip_prefix(folder).ok());
        let repository = path.ancestors().find(|folder| folder.join(".git").exists());
        let relative = repository
            .and_then(|folder| path.strip_prefix(folder).ok())
            .or(below_working)
            .or_else(|| self.roots.iter().find_map(|root| path.strip_prefix(root).ok()))?;
        Some(SourceFile {
            path: path.clone(),
            shown_path: below_working.unwrap_or(path).display().to_string(),
            repository_path: relative.iter().map(|name| name.to_string_lossy()).collect::<Vec<_>>().join("/"),
            lines: text.lines().map(str::to_owned).collect(),
        })
    }
}

fn project_around(input: &Path) -> Option<PathBuf> {
    let input = fs::canonicalize(input).ok()?;
    input.ancestors().take(OUTPUT_DEPTH + 1).find(|folder| is_project(folder)).map(Path::to_owned)
}

pub(crate) fn is_project(folder: &Path) -> bool {
    BUILD_FILES.iter().any(|name| folder.join(name).is_file())
}

fn list(roots: &[PathBuf]) -> FxHashMap<String, Vec<PathBuf>> {
    let is_skipped = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_output = BUILD_OUTPUT.contains(&&*name) && entry.path().parent().is_some_and(is_project);
        entry.depth() > 0 && (name.starts_with('.') || is_output)
    };
    let mut files: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for root in roots {
        let walk =
            WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(|entry| !is_skipped(entry));
        for entry in walk.flatten().filter(|entry| entry.file_type().is_file()) {
            let name = entry.file_name().to_string_lossy().into_owned();
            files.entry(name).or_default().push(entry.into_path());
        }
    }
    files
}

/// The package that a source text declares, with `/` between its names.
fn declared_package(text: &str) -> String {
    let declaration = text.lines().find_map(|line| line.trim_start().strip_prefix("package "));
    let name = declaration.and_then(|rest| rest.trim_start().split([';', ' ', '\t']).next());
    name.unwrap_or_default().replace('`', "").replace('.', "/")
}
