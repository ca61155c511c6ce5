//! Opens the paths that the user names, and the archives inside them, without reading any class.

mod container;
mod entry;
pub(crate) mod limits;
mod ownership;
mod project;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use self::container::{Container, Entry};
pub(crate) use self::entry::{Filing, Kind};
pub(crate) use self::ownership::{is_within, launcher_test};
use self::project::Project;
use crate::classpath::Damage;

/// Why nothing could be analysed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}: {cause}")]
pub struct LoadError {
    file: String,
    cause: String,
}

impl LoadError {
    pub(crate) fn new(file: &str, cause: impl ToString) -> Self {
        Self { file: printable(file), cause: printable(&cause.to_string()) }
    }
}

/// Escapes control characters, so that a name from an archive cannot steer the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Application,
    Dependency,
    /// Only until all of its input has been opened.
    Undecided,
}

/// An archive, folder or class file, without the archives inside it.
pub(crate) struct Unit {
    pub(crate) container: Arc<Container>,
    pub(crate) role: Role,
    pub(crate) is_nested: bool,
}

/// The units of all inputs in the order of their precedence, and what went wrong on the way.
#[derive(Default)]
pub(crate) struct Inputs {
    pub(crate) units: Vec<Unit>,
    pub(crate) damage: Vec<Damage>,
    pub(crate) warnings: Vec<String>,
    /// The declared size of what has been or will be inflated from the input at hand.
    inflated: u64,
}

impl Inputs {
    /// Opens one input. With `need_code`, an input that has no code of its own stands for all its jars.
    pub(crate) fn open(path: &Path, role: Role, need_code: bool) -> Result<Self, LoadError> {
        let name = path.display().to_string();
        let mut inputs = Self::default();
        // `lib/*` is how a Java class path names the jars of a folder.
        let path = path.parent().filter(|_| path.ends_with("*") && !path.exists()).unwrap_or(path);
        let outcome = if !path.is_dir() {
            open_file(path, role).and_then(|container| inputs.add(container, role, 1, false))
        } else if let Some(project) = Project::at(path) {
            inputs.add_project(&project, role)
        } else {
            inputs.add_folder(path, role)
        };
        outcome.map_err(|cause| LoadError::new(&name, cause))?;
        ownership::decide(&mut inputs.units, need_code);
        Ok(inputs)
    }

    pub(crate) fn append(&mut self, mut other: Self) {
        self.units.append(&mut other.units);
        self.damage.append(&mut other.damage);
        self.warnings.append(&mut other.warnings);
    }

    fn add_project(&mut self, project: &Project, role: Role) -> io::Result<()> {
        let command = project.command;
        if project.class_folders.is_empty() {
            return Err(io::Error::other(format!(
                "the project has no compiled classes; run `{command}` first, or name the folder or archive that holds them"
            )));
        }
        for module in &project.unbuilt {
            self.warnings.push(format!(
                "{}: this module is not compiled and is left out; run `{command}`",
                module.display()
            ));
        }
        project
            .class_folders
            .iter()
            .chain(&project.resource_folders)
            .try_for_each(|folder| self.add_folder(folder, role))
    }

    fn add_folder(&mut self, path: &Path, role: Role) -> io::Result<()> {
        std::fs::read_dir(path)?;
        let folder =
            Container::folder(path, |file, cause| self.report(role, file.display().to_string(), cause));
        self.add(folder, role, 0, false)
    }

    fn report(&mut self, role: Role, file: String, cause: String) {
        match role {
            Role::Dependency => self.warnings.push(format!("{file}: {cause}")),
            Role::Application | Role::Undecided => self.damage.push(Damage { file, cause }),
        }
    }

    /// Adds a container that is `depth` archives deep, and the archives inside it.
    fn add(&mut self, container: Container, role: Role, depth: usize, is_nested: bool) -> io::Result<()> {
        let container = Arc::new(container);
        self.units.push(Unit { container: Arc::clone(&container), role, is_nested });
        if !container.is_folder() {
            let readable = container.entries.iter().filter(|entry| !entry.is_oversized());
            self.inflated += readable.map(|entry| entry.size).sum::<u64>();
        }
        if self.inflated > limits::TOTAL.0 {
            return Err(io::Error::other(format!("it inflates to more than the limit of {}", limits::TOTAL)));
        }
        let nested: Vec<_> = container.entries.iter().filter(|entry| entry.kind == Kind::Archive).collect();
        let opened: Vec<_> =
            nested.par_iter().map(|entry| open_nested(&container, entry, role, depth)).collect();
        for (entry, opened) in nested.into_iter().zip(opened) {
            match opened {
                Ok(inner) => {
                    let role = if role == Role::Application {
                        ownership::role_by_place(&container, entry, &inner)
                    } else {
                        role
                    };
                    let is_nested = !container.is_folder() || role == Role::Undecided;
                    self.add(inner, role, depth + 1, is_nested)?;
                }
                Err(cause) => {
                    let role = if entry::may_be_foreign(&entry.path) { Role::Dependency } else { role };
                    self.report(role, container.name_of(entry), cause.to_string());
                }
            }
        }
        Ok(())
    }
}

/// The files that are read for one input or dependency, as far as they exist.
pub fn files_of(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return Vec::from_iter(path.exists().then(|| path.to_owned()));
    }
    let folders = Project::at(path).map_or_else(
        || vec![path.to_owned()],
        |project| [project.class_folders, project.resource_folders].concat(),
    );
    let entries = folders.iter().flat_map(|folder| Container::folder(folder, |_, _| {}).entries);
    entries.filter_map(|entry| entry.file().map(Path::to_owned)).collect()
}

fn open_nested(outer: &Container, entry: &Entry, role: Role, depth: usize) -> io::Result<Container> {
    if depth >= limits::NESTING {
        return Err(io::Error::other(format!("archives nest more than {} deep", limits::NESTING)));
    }
    match entry.file() {
        Some(path) => open_file(path, role),
        None => Container::archive(outer.name_of(entry), outer.read(entry)?),
    }
}

/// The content decides what a file is, not its name.
fn open_file(path: &Path, role: Role) -> io::Result<Container> {
    let name = path.display().to_string();
    let is_class_file = entry::has_extension(&name, "class");
    if role == Role::Dependency && !is_class_file && path.is_file() {
        return Container::archive_on_disk(name, path);
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    // A pipe or device does not say how long it is.
    let limit = if metadata.is_file() { limits::TOTAL } else { limits::NESTED_ARCHIVE };
    let mut bytes = Vec::new();
    if metadata.len() <= limit.0 {
        bytes.try_reserve_exact(metadata.len() as usize + 1)?;
        file.take(limit.0).read_to_end(&mut bytes)?;
    }
    if metadata.len() > limit.0 || bytes.len() as u64 == limit.0 {
        Err(io::Error::other(format!("it is larger than the limit of {limit}")))
    } else if bytes.is_empty() {
        Err(io::Error::other("the file is empty"))
    } else if bytes.starts_with(&[0xCA, 0xFE, 0xBA, 0xBE]) {
        Ok(Container::class_file(name, bytes))
    } else {
        Container::archive(name, bytes)
    }
}
