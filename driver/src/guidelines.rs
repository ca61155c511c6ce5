//! Turns the names and files that a user gives into guidelines.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Result, bail, ensure};
use jarward_analysis::description::Threat;
use jarward_analysis::guideline::{Guideline, SourceText, check_extension};
use jarward_mockups::GUIDELINES;
use rayon::prelude::*;

use crate::options::ProjectFile;
use crate::{console, text_file};

/// The bundled guidelines that `default` leaves out.
const ON_REQUEST: [&str; 6] = [
    "crypto-protocol",
    "header-injection",
    "log-injection",
    "resource-leak",
    "trust-boundary",
    "weak-random",
];

/// Bundled files in this folder are parts for guidelines to include.
const PARTS: &str = "shared/";

pub(crate) fn bundled_names() -> impl Iterator<Item = &'static str> {
    GUIDELINES.iter().map(|&(name, _)| name).filter(|name| !name.starts_with(PARTS))
}

pub(crate) fn is_default(name: &str) -> bool {
    !ON_REQUEST.contains(&name)
}

/// Whether an argument of `--guideline` is a name that jarward knows, and so not a file.
pub(crate) fn is_name(argument: &str) -> bool {
    matches!(argument, "default" | "all") || bundled_names().any(|name| name == argument)
}

/// The guidelines that the arguments ask for, in their order, with the project's own entries added.
///
/// A file takes the place of the bundled guideline whose name it has.
pub(crate) fn select(arguments: &[String], project: Option<&ProjectFile>) -> Result<Vec<Guideline>> {
    select_for(&[], false, arguments, project)
}

/// Likewise, with the sources of some threats. For a library, some bundled guidelines have a variant.
pub(crate) fn select_for(
    threats: &[Threat],
    is_library: bool,
    arguments: &[String],
    project: Option<&ProjectFile>,
) -> Result<Vec<Guideline>> {
    let extension = project.map(|file| user_text(&file.path, file.text.clone()));
    let variant = |source: SourceText| {
        bundled(&format!("{PARTS}library/{}", source.name))
            .filter(|_| is_library && source.bundled)
            .unwrap_or(source)
    };
    let sources: Vec<_> = sources(arguments)?.into_iter().map(variant).collect();
    let of_threats = threats.iter().filter_map(|threat| bundled(&format!("{PARTS}{}", threat.name())));
    let extensions: Vec<_> = of_threats.chain(extension.clone()).collect();
    let parse = |source| Guideline::parse(source, &extensions, &resolve);
    let parsed: Vec<_> = sources.par_iter().map(parse).collect();

    let mut selected: Vec<(&SourceText, Guideline)> = Vec::new();
    for (source, guideline) in sources.iter().zip(parsed) {
        let guideline = guideline?;
        match selected.iter_mut().find(|(_, earlier)| earlier.name == guideline.name) {
            None => selected.push((source, guideline)),
            Some(earlier) if earlier.0.bundled => *earlier = (source, guideline),
            Some((earlier, _)) => ensure!(
                source.bundled,
                "{} and {} are both named `{}`; rename one",
                earlier.name,
                source.name,
                guideline.name
            ),
        }
    }
    let selected: Vec<_> = selected.into_iter().map(|(_, guideline)| guideline).collect();
    if let (Some(project), Some(extension)) = (project, &extension) {
        check_names(project, extension, arguments, &selected)?;
    }
    Ok(selected)
}

/// A project file may speak of any guideline that it selects itself, whichever this run checks.
fn check_names(
    project: &ProjectFile,
    text: &SourceText,
    arguments: &[String],
    run: &[Guideline],
) -> Result<()> {
    let mut others = project.guidelines();
    others.retain(|argument| !is_name(argument) && !arguments.contains(argument));
    let others = if others.is_empty() { Vec::new() } else { select(&others, None)? };
    let mut known: Vec<_> = run.iter().chain(&others).map(|guideline| guideline.name.as_str()).collect();
    bundled_names().for_each(|name| known.push(name));
    known.sort_unstable();
    known.dedup();
    check_extension(text, &known)?;
    project.suppressions().try_for_each(|(place, entry)| entry.validate(&place, &known))
}

fn sources(arguments: &[String]) -> Result<Vec<SourceText>> {
    let mut sources: Vec<SourceText> = Vec::new();
    let default = arguments.is_empty().then_some("default");
    for argument in arguments.iter().map(String::as_str).chain(default) {
        expect_known(argument)?;
        let named = match argument {
            "default" => bundled_names().filter(|name| is_default(name)).filter_map(bundled).collect(),
            "all" => bundled_names().filter_map(bundled).collect(),
            name if is_name(name) => Vec::from_iter(bundled(name)),
            file => vec![from_file(Path::new(file))?],
        };
        for source in named {
            if sources.iter().all(|earlier| earlier.name != source.name) {
                sources.push(source);
            }
        }
    }
    Ok(sources)
}

/// The files that guidelines have asked for so far, whether they exist or not.
pub(crate) fn included() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static INCLUDED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    INCLUDED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns whether the file exists.
fn include(file: &Path) -> bool {
    included().insert(file.to_owned());
    file.exists()
}

/// Finds what `include` or `extends` names in the file `from`.
fn resolve(name: &str, from: &SourceText) -> Result<SourceText, String> {
    let beside = Path::new(&from.name).with_file_name(name);
    match bundled(name) {
        Some(source) => Ok(source),
        None if !from.bundled && include(&beside) => from_file(&beside).map_err(|error| format!("{error:#}")),
        None => {
            let suggestion = console::suggestion(name, GUIDELINES.iter().map(|&(name, _)| name));
            Err(format!("it is neither bundled nor a file{suggestion}"))
        }
    }
}

fn bundled(name: &str) -> Option<SourceText> {
    let &(_, text) = GUIDELINES.iter().find(|&&(known, _)| known == name)?;
    Some(SourceText { name: name.to_owned(), text: text.to_owned(), bundled: true })
}

/// Fails unless an argument of `--guideline` is a name or a file.
pub(crate) fn expect_known(argument: &str) -> Result<()> {
    let path = Path::new(argument);
    if !is_name(argument) && !path.exists() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let hint = match console::suggestion(&name, bundled_names().chain(["default", "all"])) {
            none if none.is_empty() => "; see `jarward guideline list`".to_owned(),
            suggestion => suggestion,
        };
        bail!("`{}` is neither a bundled guideline nor a file{hint}", path.display());
    }
    Ok(())
}

fn from_file(path: &Path) -> Result<SourceText> {
    Ok(user_text(path, text_file::read(path)?))
}

pub(crate) fn user_text(path: &Path, text: String) -> SourceText {
    SourceText { name: path.display().to_string(), text, bundled: false }
}
