//! The load pass: opens the inputs, lowers the application in parallel, and indexes the dependencies.

use std::path::PathBuf;
use std::sync::Arc;

use jarward_ir::Class;
use rayon::prelude::*;

use crate::class::{self, Lowered};
use crate::classpath::{ClassPath, Damage, NestedArchive, Resource};
use crate::input::{
    Container, Entry, Filing, Inputs, Kind, LoadError, Role, Unit, is_within, launcher_test, limits,
    printable,
};
use crate::merge::merge;

/// Java 25.
const NEWEST_KNOWN_VERSION: u16 = 69;

/// What to load.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    /// The application: archives, class files, class folders, Maven and Gradle projects.
    pub paths: Vec<PathBuf>,
    /// Dependencies, which are read for their hierarchy.
    pub classpath: Vec<PathBuf>,
    /// Dotted packages whose classes are application code even in a dependency.
    pub analyze: Vec<String>,
}

/// Loads an application. `progress` is told, from any thread, how many more class files are done.
///
/// Fails if a path cannot be opened or if there is no class to analyse. Whatever else is broken ends up in
/// [`ClassPath::damage`].
pub fn load(options: &LoadOptions, progress: &(dyn Fn(u64) + Sync)) -> Result<ClassPath, LoadError> {
    let paths = options.paths.iter().map(|path| (path, Role::Application));
    let paths: Vec<_> = paths.chain(options.classpath.iter().map(|path| (path, Role::Dependency))).collect();
    let opened: Vec<_> =
        paths.par_iter().map(|&(path, role)| Inputs::open(path, role, options.analyze.is_empty())).collect();
    let mut inputs = Inputs::default();
    let mut without_classes = Vec::new();
    for (&(path, role), opened) in paths.iter().zip(opened) {
        let opened = opened?;
        let mut entries = opened.units.iter().flat_map(|unit| &unit.container.entries);
        if role == Role::Application && !entries.any(|entry| entry.kind == Kind::Class) {
            without_classes.push(format!("{}: it holds no class files", path.display()));
        }
        inputs.append(opened);
    }

    let mut loaded = ClassPath::default();
    (loaded.damage, loaded.warnings) = (inputs.damage, inputs.warnings);
    loaded.warnings.append(&mut without_classes);
    let selection = select(&inputs.units, &options.analyze, &mut loaded);
    read_classes(&selection.classes, progress, &mut loaded);
    read_resources(&selection.resources, &mut loaded);

    loaded.warnings = loaded.warnings.iter().map(|warning| printable(warning)).collect();
    for damage in &mut loaded.damage {
        *damage = Damage { file: printable(&damage.file), cause: printable(&damage.cause) };
    }
    loaded.damage.sort();
    loaded.archives.sort();
    if loaded.application.is_empty() {
        return Err(nothing_to_analyse(options, &inputs.units, &loaded));
    }
    Ok(loaded)
}

fn nothing_to_analyse(options: &LoadOptions, units: &[Unit], loaded: &ClassPath) -> LoadError {
    if let Some(Damage { file, cause }) = loaded.damage.first() {
        return LoadError::new(file, format!("{cause}; there is no other class that can be read"));
    }
    let paths: Vec<_> = options.paths.iter().map(|path| path.display().to_string()).collect();
    let has_libraries = units.iter().any(|unit| unit.is_nested);
    let cause = match &options.analyze[..] {
        packages @ [_, ..] if has_libraries => {
            format!("no class files of its own, and none in {}", packages.join(", "))
        }
        _ => "no class files; jarward reads compiled code".to_owned(),
    };
    LoadError::new(&paths.join(", "), cause)
}

#[derive(Clone, Copy)]
struct File<'a> {
    container: &'a Container,
    entry: &'a Entry,
}

impl File<'_> {
    fn name(self) -> String {
        self.container.name_of(self.entry)
    }
}

/// The files of the application.
#[derive(Default)]
struct Selection<'a> {
    classes: Vec<File<'a>>,
    resources: Vec<File<'a>>,
}

/// Picks the application's files, and enters all other classes as dependencies.
fn select<'a>(units: &'a [Unit], analyze: &[String], loaded: &mut ClassPath) -> Selection<'a> {
    let packages: Vec<_> =
        analyze.iter().map(|package| package.trim_end_matches(['.', '*']).replace('.', "/")).collect();
    let covers = |package: &str, class: &str| {
        package.is_empty() || is_within(class, package, '/') || is_within(class, package, '$')
    };
    let mut is_matched = vec![false; packages.len()];
    let mut selection = Selection::default();
    for Unit { container, role, is_nested } in units {
        let is_launcher = launcher_test(container);
        let (mut selected, mut left) = (0, Vec::new());
        for (index, entry) in
            container.entries.iter().enumerate().filter(|(_, entry)| entry.kind == Kind::Class)
        {
            let filing = Filing::of(&entry.path);
            let name = match filing.name {
                "" => declared_name(container, entry),
                name => name,
            };
            let mut is_application = *role == Role::Application && !is_launcher(entry);
            for (_, is_matched) in
                packages.iter().zip(&mut is_matched).filter(|(package, _)| covers(package, name))
            {
                (is_application, *is_matched) = (true, true);
            }
            if is_application {
                selection.classes.push(File { container, entry });
                selected += 1;
            } else {
                left.push((filing.release.is_some(), name, index));
            }
        }
        // Of a multi-release dependency, the base variant stands for all.
        left.sort_by_key(|&(is_variant, ..)| is_variant);
        left.iter().for_each(|&(_, name, index)| loaded.dependencies.offer(name, container, index));
        if *role == Role::Application || selected > 0 {
            let resources =
                container.entries.iter().filter(|entry| matches!(entry.kind, Kind::Resource | Kind::Page));
            selection.resources.extend(resources.map(|entry| File { container, entry }));
        }
        if *is_nested {
            let application = *role == Role::Application || selected > 0 && left.is_empty();
            loaded.archives.push(NestedArchive { name: printable(&container.name), application });
        }
    }
    for (package, _) in analyze.iter().zip(is_matched).filter(|(_, is_matched)| !is_matched) {
        loaded.warnings.push(format!("--analyze {package}: no class is in this package"));
    }
    selection
}

/// The name of a lone class file, which has no path to go by.
fn declared_name(container: &Container, entry: &Entry) -> &'static str {
    let class = container.read(entry).ok().and_then(|bytes| class::declarations(bytes).ok());
    class.map_or("", |class| class.name.as_str())
}

fn read_classes(files: &[File<'_>], progress: &(dyn Fn(u64) + Sync), loaded: &mut ClassPath) {
    let lower = |file: &File<'_>| {
        let bytes = file.container.read(file.entry).map_err(|cause| cause.to_string());
        let lowered = bytes.and_then(|bytes| class::lower(bytes).map_err(|cause| cause.to_string()));
        progress(1);
        lowered
    };
    let outcomes: Vec<_> = files.par_iter().with_max_len(64).map(lower).collect();

    let mut classes = Vec::with_capacity(files.len());
    let mut too_new = Vec::new();
    for (&file, outcome) in files.iter().zip(outcomes) {
        match outcome {
            Ok(Lowered { classes: lowered, failures, major_version }) => {
                loaded.damage.extend(
                    failures.iter().map(|cause| Damage { file: file.name(), cause: cause.to_string() }),
                );
                too_new.extend((major_version > NEWEST_KNOWN_VERSION).then_some((file, major_version)));
                classes.extend(lowered.into_iter().map(|class| (Arc::new(class), file)));
            }
            Err(cause) => loaded.damage.push(Damage { file: file.name(), cause }),
        }
    }
    if let Some((file, version)) = too_new.first() {
        loaded.warnings.push(format!(
            "{}{}: class file version {version} is newer than {NEWEST_KNOWN_VERSION} (Java 25), and is read as if it were that",
            file.name(),
            and_more(too_new.len() - 1, "class files"),
        ));
    }

    classes.par_sort_by_key(|(class, file)| (class.name, Filing::of(&file.entry.path).release.is_some()));
    let mut conflicts = Vec::new();
    for copies in classes.chunk_by(|(left, _), (right, _)| left.name == right.name) {
        conflicts.extend(conflict(copies));
        loaded.application.push(unite(copies));
    }
    const SHOWN: usize = 5;
    loaded.warnings.extend(conflicts.iter().take(SHOWN).map(|(first, second)| {
        format!("{} and {} differ but define the same class; both are analysed", first.name(), second.name())
    }));
    if conflicts.len() > SHOWN {
        loaded.warnings.push(format!(
            "{} more classes have differing copies; all are analysed",
            conflicts.len() - SHOWN
        ));
    }
}

fn and_more(count: usize, things: &str) -> String {
    if count == 0 { String::new() } else { format!(" and {count} more {things}") }
}

/// Two copies of a class that differ, although they are not meant for different Java releases.
fn conflict<'a>(copies: &[(Arc<Class>, File<'a>)]) -> Option<(File<'a>, File<'a>)> {
    let release = |file: &File<'a>| Filing::of(&file.entry.path).release;
    copies.array_windows().find_map(|[(left, first), (right, second)]| {
        (left.lambda_host.is_none() && release(first) == release(second) && left != right)
            .then_some((*first, *second))
    })
}

fn unite(copies: &[(Arc<Class>, File<'_>)]) -> Arc<Class> {
    let (first, _) = &copies[0];
    let variants: Vec<_> =
        copies[1..].iter().filter(|(copy, _)| copy != first).map(|(copy, _)| Class::clone(copy)).collect();
    if variants.is_empty() { Arc::clone(first) } else { Arc::new(merge(Class::clone(first), variants)) }
}

fn read_resources(files: &[File<'_>], loaded: &mut ClassPath) {
    let mut total = 0;
    // Pages must not crowd out the configuration.
    let mut files = Vec::from_iter(files);
    files.sort_by_key(|file| file.entry.kind == Kind::Page);
    let (files, excess): (Vec<&File<'_>>, Vec<_>) = files.into_iter().partition(|File { entry, .. }| {
        let size = if entry.is_oversized() { 0 } else { entry.size };
        let fits = total + size <= limits::ALL_RESOURCES.0;
        total += if fits { size } else { 0 };
        fits
    });
    if let Some(first) = excess.first() {
        let (more, limit) = (and_more(excess.len() - 1, "files"), limits::ALL_RESOURCES);
        loaded
            .warnings
            .push(format!("{}{more}: left out: resources are over the limit of {limit}", first.name()));
    }
    let contents: Vec<_> = files.par_iter().map(|file| file.container.read(file.entry)).collect();
    for (file, content) in files.iter().zip(contents) {
        match content {
            Ok(bytes) => loaded.resources.push(Resource { path: file.entry.path.clone(), bytes }),
            Err(cause) => loaded.warnings.push(format!("{}: left out: {cause}", file.name())),
        }
    }
    loaded.resources.sort();
    loaded.resources.dedup();
}
