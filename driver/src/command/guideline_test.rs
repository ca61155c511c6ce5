//! `jarward guideline test`: compares the findings with the `// BAD name` labels in the sources.
//!
//! It tests guidelines and not the application, so no baseline and no suppression hides a finding.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, ensure};
use jarward_ir::Class;

use super::check::{Session, completeness, refuse_report_options};
use crate::console::{self, counted, printable};
use crate::options::CheckOptions;
use crate::pipeline::Analysed;
use crate::report::{SourceFile, Sources};
use crate::{Status, guidelines, labels, output, text_file};

const SOURCE_EXTENSIONS: [&str; 4] = ["java", "kt", "groovy", "scala"];

/// A label or a finding: its file, its line if that is known, and its guideline.
type Mark<'a> = (String, Option<u32>, &'a str);

pub(super) fn run(options: CheckOptions) -> Result<Status> {
    refuse_report_options(&options, "`guideline test` prints differences")?;
    // The `output` of a project file is for its report.
    let file = options.output.clone();
    let session = Session::new(options)?;
    session.expect_source_roots()?;
    output::prepare_all(&file, session.inputs())?;
    session.run(|analysed| {
        analysed.analysis.outcome().warnings.iter().for_each(|warning| console::warning(warning));
        let (text, differences) = compare(analysed, &session.options)?;
        match &file {
            Some(file) => output::write(file, text.as_bytes())?,
            None => output::print(&text)?,
        }
        Ok(if differences > 0 { Status::Findings } else { completeness(analysed) })
    })
}

/// A line for each difference and a summary, and the number of differences.
fn compare(analysed: &Analysed, options: &CheckOptions) -> Result<(String, usize)> {
    let mut sources = Sources::new(&options.source_roots, &options.paths);
    let mut files = sources_of(analysed, &mut sources);
    if files.is_empty() && options.source_roots.is_empty() {
        sources = Sources::new(&[".".into()], &[]);
        files = sources_of(analysed, &mut sources);
    }
    ensure!(
        !files.is_empty(),
        "found the source of no class, and so no label; name its folder with --source-root"
    );
    let names: Vec<_> = analysed.guidelines.iter().map(|guideline| guideline.name.as_str()).collect();
    let labelled = labelled(&files, &names);
    warn_of_uncompiled(sources.files().filter(|path| !files.contains_key(*path)), &names);

    let (mut found, mut unproven) = (BTreeSet::new(), BTreeSet::new());
    for finding in &analysed.analysis.outcome().findings {
        let at = &finding.location;
        let file = sources.find(&at.file).map_or_else(|| at.file.clone(), |file| file.shown_path.clone());
        let marks = if finding.is_unproven && !options.unproven { &mut unproven } else { &mut found };
        marks.insert((file, at.line, names[finding.guideline]));
    }

    let mut text = String::new();
    for mark @ (file, line, name) in labelled.symmetric_difference(&found) {
        let difference = match mark {
            _ if found.contains(mark) => "reported, but not labelled BAD",
            _ if unproven.contains(mark) => "labelled BAD, but only unproven",
            _ => "labelled BAD, but not reported",
        };
        let line = line.map_or_else(String::new, |line| format!(":{line}"));
        text += &format!("{}{line}: {name}: {difference}\n", printable(file));
    }
    let differences = text.lines().count();
    let result =
        if differences == 0 { "No differences".to_owned() } else { counted(differences, "difference") };
    let (labels, files) = (counted(labelled.len(), "label"), counted(files.len(), "source file"));
    text += &format!("{result} between {} and {labels} in {files}.\n", counted(found.len(), "finding"));
    Ok((text, differences))
}

/// The files that the application was made of, as far as they are below the source roots.
fn sources_of(analysed: &Analysed, sources: &mut Sources) -> BTreeMap<PathBuf, Rc<SourceFile>> {
    let classes = analysed.classes.application().iter().filter(|class| class.lambda_host.is_none());
    let resources = analysed.classes.resources().iter().map(|resource| resource.path.clone());
    let of_findings = analysed.analysis.outcome().findings.iter().map(|it| it.location.file.clone());
    let names = classes.map(|class| path_by_package(class)).chain(resources).chain(of_findings);
    names.filter_map(|name| sources.find(&name)).map(|file| (file.path.clone(), file)).collect()
}

fn path_by_package(class: &Class) -> String {
    let (package, name) = class.name.split_at(class.name.rfind('/').map_or(0, |slash| slash + 1));
    match class.source_file {
        Some(file) => format!("{package}{file}"),
        None => format!("{package}{}.java", name.split('$').next().unwrap_or_default()),
    }
}

/// The labels for the guidelines of this run. Warns of those that may be meant for one of them.
fn labelled<'a>(files: &BTreeMap<PathBuf, Rc<SourceFile>>, names: &[&'a str]) -> BTreeSet<Mark<'a>> {
    let mut marks = BTreeSet::new();
    for file in files.values() {
        for (line, name) in labels::read(file.lines.iter().map(String::as_str)) {
            let warn = |problem: &str| console::warning(&format!("{}:{line}: {problem}", file.shown_path));
            if let Some(&name) = names.iter().find(|&&known| known == name) {
                marks.insert((file.shown_path.clone(), Some(line), name));
            } else if name.is_empty() {
                warn("this label names no guideline; write `// BAD name`");
            } else if guidelines::bundled_names().all(|bundled| bundled != name) {
                let suggestion = console::suggestion(name, names.iter().copied());
                warn(&format!("this run has no guideline `{name}`{suggestion}"));
            }
        }
    }
    if marks.is_empty() {
        console::warning("no source has a `// BAD name` label for a guideline of this run");
    }
    marks
}

/// An example that was never compiled must not seem to have passed.
fn warn_of_uncompiled<'a>(others: impl Iterator<Item = &'a Path>, names: &[&str]) {
    let is_source = |path: &&Path| SOURCE_EXTENSIONS.iter().any(|it| path.extension() == Some(it.as_ref()));
    let has_label = |text: String| labels::read(text.lines()).iter().any(|(_, name)| names.contains(name));
    let labelled = others.filter(is_source).filter(|path| text_file::read_lossy(path).is_some_and(has_label));
    for path in labelled.collect::<BTreeSet<_>>() {
        console::warning(&format!("{} has labels, but no class of the input comes from it", path.display()));
    }
}
