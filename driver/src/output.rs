//! Writes results. A file is replaced whole or not at all, also when the run is interrupted.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, bail, ensure};

use crate::Status;

/// Held while a temporary file exists, so that Ctrl-C never leaves one behind.
static WRITING: Mutex<()> = Mutex::new(());

/// Makes Ctrl-C run `tidy`, in place of any earlier one, and end the process at once.
pub(crate) fn stop_on_interrupt(tidy: impl Fn() + Send + 'static) {
    static TIDY: Mutex<Option<Box<dyn Fn() + Send>>> = Mutex::new(None);
    let latest = || TIDY.lock().unwrap_or_else(PoisonError::into_inner);
    if latest().replace(Box::new(tidy)).is_some() {
        return;
    }
    // If the handler cannot be set, the signal still ends the process.
    let _ = ctrlc::set_handler(move || {
        let _writing = WRITING.lock();
        latest().iter().for_each(|tidy| tidy());
        Status::Interrupted.exit();
    });
}

/// Writes to standard output, with styles only where they are wanted. A reader may stop early.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = anstream::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Whether text given to [`print`] would keep its styles.
pub(crate) fn stdout_has_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

/// Lets a wrong path fail before the analysis, and one that would replace an input or another result.
pub(crate) fn prepare_all<'a>(
    paths: impl IntoIterator<Item = &'a PathBuf>,
    inputs: impl Iterator<Item = &'a Path>,
) -> Result<()> {
    let inputs: Vec<_> = inputs.filter_map(|input| fs::canonicalize(input).ok()).collect();
    let mut written = Vec::new();
    for path in paths {
        prepare(path)?;
        let planned = || Ok(fs::canonicalize(folder_of(path))?.join(path.file_name().unwrap_or_default()));
        let file: io::Result<_> = fs::canonicalize(path).or_else(|_| planned());
        let Some(file) = file.ok().filter(|_| !is_stream(path)) else { continue };
        ensure!(!inputs.contains(&file), "cannot write {}: this run reads it", path.display());
        ensure!(!written.contains(&file), "cannot write {}: two results would go there", path.display());
        written.push(file);
    }
    Ok(())
}

/// Creates the folder of a file that will be written.
fn prepare(path: &Path) -> Result<()> {
    ensure!(!path.is_dir(), "cannot write {}: it is a folder", path.display());
    if let Some(file) = path.ancestors().skip(1).find(|above| above.is_file()) {
        bail!("cannot write {}: {} is not a folder", path.display(), file.display());
    }
    fs::create_dir_all(folder_of(path)).with_context(|| format!("cannot write {}", path.display()))
}

pub(crate) fn write(path: &Path, content: &[u8]) -> Result<()> {
    prepare(path)?;
    if is_stream(path) {
        fs::OpenOptions::new().append(true).open(path).and_then(|mut stream| stream.write_all(content))
    } else {
        // A link stays a link: its target is replaced.
        replace(&fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()), content)
    }
    .with_context(|| format!("cannot write {}", path.display()))
}

fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream))
        || fs::metadata(path).is_ok_and(|existing| !existing.is_file())
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let _writing = WRITING.lock().unwrap_or_else(PoisonError::into_inner);
    let create = |path: &Path| fs::File::create_new(path);
    let mut temporary = tempfile::Builder::new().prefix(".jarward").make_in(folder_of(path), create)?;
    if let Ok(existing) = fs::metadata(path) {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.write_all(content)?;
    temporary.as_file().sync_data()?;
    temporary.persist(path)?;
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
