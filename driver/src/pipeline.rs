//! The passes from paths to an analysis: load the input, the mockups and the guidelines, then infer.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::{fs, thread};

use anyhow::{Context, Result, anyhow, bail, ensure};
use jarward_analysis::guideline::Guideline;
use jarward_analysis::outcome::Progress;
use jarward_analysis::{Analysis, Inputs, Options};
use jarward_frontend::{ClassPath, LoadOptions};
use jarward_ir::{Class, sym};
use rayon::prelude::*;

use crate::options::{CheckOptions, ProjectFile};
use crate::progress::Meter;
use crate::{console, frameworks, guidelines};

const STACK_SIZE: usize = 16 << 20;
/// Stacks count against a limit on data size, even where they are never touched.
const MAX_DEFAULT_THREADS: usize = 32;
const ARCHIVES_SHOWN: usize = 8;

/// A finished analysis.
pub(crate) struct Analysed {
    pub(crate) classes: Arc<ClassPath>,
    pub(crate) guidelines: Arc<[Guideline]>,
    pub(crate) analysis: Analysis,
}

/// Runs `work` on a pool of threads with large stacks, which all parallel passes inside it use.
pub(crate) fn on_threads<T: Send>(
    count: Option<NonZeroUsize>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let cores = || thread::available_parallelism().map_or(1, usize::from).min(MAX_DEFAULT_THREADS);
    let count = count.map_or_else(cores, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_SIZE).build();
    let failed = |error| anyhow!("cannot start {count} threads ({error}); ask for fewer with --threads");
    pool.map_err(failed)?.install(work)
}

/// With an `earlier` analysis, what still holds of that is reused.
pub(crate) fn analyse(inputs: Inputs, earlier: Option<Analysis>, meter: &Meter) -> Result<Analysed> {
    let (classes, guidelines) = (Arc::clone(&inputs.classes), Arc::clone(&inputs.guidelines));
    let analysis = match earlier {
        Some(earlier) => earlier.again(inputs, meter)?,
        None => jarward_analysis::analyse(inputs, meter)?,
    };
    Ok(Analysed { classes, guidelines, analysis })
}

pub(crate) fn load(options: &CheckOptions, project: Option<&ProjectFile>, meter: &Meter) -> Result<Inputs> {
    meter.start("load", None);
    let threats = options.threats();
    let models = || {
        let mockups = mockups(&options.mockups)?;
        Ok::<_, anyhow::Error>((frameworks::load(&options.frameworks, &threats, &mockups)?, mockups))
    };
    let (classes, (guidelines, models)) = rayon::join(
        || load_classes(options, meter),
        || {
            rayon::join(
                || guidelines::select_for(&threats, options.library, &options.guidelines, project),
                models,
            )
        },
    );
    let (guidelines, (frameworks, mockups)): (Arc<[Guideline]>, _) = (guidelines?.into(), models?);
    let classes = classes?;
    describe(&classes, options, meter);
    Ok(Inputs {
        classes,
        mockups,
        guidelines,
        frameworks: Arc::new(frameworks),
        options: Options {
            entries: options.entries.clone(),
            context: options.context.unwrap_or_default(),
            limits: options.limits,
            library: options.library,
            lists_all_sources: options.baseline.is_some()
                || options.write_baseline.is_some()
                || !options.since.is_empty(),
        },
    })
}

/// Like [`load`], where all but the classes is as it was.
pub(crate) fn reload(earlier: &Inputs, options: &CheckOptions, meter: &Meter) -> Result<Inputs> {
    meter.start("load", None);
    let classes = load_classes(options, meter)?;
    describe(&classes, options, meter);
    Ok(Inputs { classes, ..earlier.clone() })
}

fn load_classes(options: &CheckOptions, meter: &Meter) -> Result<Arc<ClassPath>> {
    let input = LoadOptions {
        paths: options.paths.clone(),
        classpath: class_path_entries(options)?,
        analyze: options.analyze.clone(),
    };
    let classes = jarward_frontend::load(&input, &|classes| meter.advance(classes))?;
    Ok(Arc::new(classes.with_jdk(jarward_mockups::JDK_INDEX)))
}

fn describe(classes: &ClassPath, options: &CheckOptions, meter: &Meter) {
    meter.suspend(|| {
        warn_of_damage(classes);
        if !options.quiet {
            describe_archives(classes, options.stats);
        }
    });
}

/// Says what could not be read, and what else was odd about the input.
pub(crate) fn warn_of_damage(classes: &ClassPath) {
    for damage in classes.damage() {
        console::warning(&format!("not analysed: {}: {}", damage.file, damage.cause));
    }
    for warning in classes.warnings() {
        console::warning(warning);
    }
}

/// Says which nested archives count as application code, naming the first few or `all`.
fn describe_archives(classes: &ClassPath, all: bool) {
    for (application, role) in [
        (true, "analysed as application code"),
        (false, "read only for their hierarchy, unless you add `--analyze PACKAGE`"),
    ] {
        let archives = classes.archives().iter().filter(|archive| archive.application == application);
        let names: Vec<_> = archives.filter_map(|archive| archive.name.rsplit('/').next()).collect();
        let (shown, rest) = names.split_at(if all { names.len() } else { names.len().min(ARCHIVES_SHOWN) });
        let more = match rest.len() {
            0 => String::new(),
            count => format!(" and {count} more, which --stats lists"),
        };
        if !shown.is_empty() {
            console::note(&format!("nested archives {role}: {}{more}", shown.join(", ")));
        }
    }
}

/// The class path, in which `lib/*` is every jar in `lib`.
fn class_path_entries(options: &CheckOptions) -> Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    for entry in options.class_path() {
        if !entry.ends_with("*") {
            entries.push(entry);
            continue;
        }
        let folder = entry.with_file_name(".");
        let files = fs::read_dir(&folder).with_context(|| format!("cannot read {}", entry.display()))?;
        let mut jars: Vec<_> = files.flatten().map(|file| file.path()).collect();
        jars.retain(|file| file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jar")));
        jars.sort();
        entries.extend(jars);
    }
    Ok(entries)
}

/// The user's mockups, then the bundled ones.
fn mockups(paths: &[PathBuf]) -> Result<Vec<Arc<Class>>> {
    let mut mockups = Vec::new();
    for path in paths {
        let options = LoadOptions { paths: vec![path.clone()], classpath: Vec::new(), analyze: Vec::new() };
        let own = jarward_frontend::load(&options, &|_| {}).context("cannot read the mockups")?;
        if let Some(damage) = own.damage().first() {
            bail!("cannot read the mockups: {}: {}", damage.file, damage.cause);
        }
        let mut annotations = own.application().iter().flat_map(|class| &class.annotations);
        ensure!(
            annotations.any(|annotation| annotation.class == sym!("jarward/mockup/Mockup")),
            "{} has no class that is annotated with @Mockup",
            path.display()
        );
        mockups.extend_from_slice(own.application());
    }
    let lower =
        |bytes: &&[u8]| jarward_frontend::lower_class(bytes).expect("bundled mockups are valid classes");
    mockups.par_extend(jarward_mockups::CLASSES.par_iter().flat_map_iter(lower).map(Arc::new));
    Ok(mockups)
}
