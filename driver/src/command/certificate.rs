//! `check --certificate` and `jarward verify`: write the evidence for the verdicts, and check it.

use std::ffi::OsStr;
use std::fmt::{self, Formatter};
use std::path::Path;
use std::sync::Arc;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use jarward_analysis::certificate::{Certificate, CertificateError, Settings, Verified};
use jarward_analysis::guideline::Guideline;
use jarward_analysis::outcome::{Progress, Verdict};

use crate::console::{self, counted, printable};
use crate::options::{CheckOptions, ProjectFile, VerifyOptions};
use crate::pipeline::{self, Analysed};
use crate::progress::Meter;
use crate::report::NO_SOURCE;
use crate::{Status, guidelines, output};

/// Writes the certificate, if the options ask for one.
pub(super) fn write(analysed: &Analysed, options: &CheckOptions) -> Result<()> {
    let Some(file) = &options.certificate else { return Ok(()) };
    let text = |path: &OsStr| path.to_string_lossy().into_owned();
    let settings = Settings {
        guidelines: options.guidelines.clone(),
        entries: options.entries.clone(),
        library: options.library,
        classpath: options.classpath.iter().map(|paths| text(paths)).collect(),
        analyze: options.analyze.clone(),
        mockups: options.mockups.iter().map(|path| text(path.as_ref())).collect(),
        frameworks: options.frameworks.iter().map(|path| text(path.as_ref())).collect(),
        threats: options.threats(),
    };
    output::write(file, &Certificate::of(&analysed.analysis, settings).to_bytes())
}

pub(super) fn verify(options: VerifyOptions) -> Result<Status> {
    let (is_strict, (file, mut options)) = (options.strict, options.split());
    let read = || Ok::<_, anyhow::Error>(Certificate::from_bytes(&fs::read(&file)?)?);
    let certificate = read().with_context(|| format!("cannot read the certificate {}", file.display()))?;
    let project = ProjectFile::find(options.config.as_deref())?;
    if let Some(project) = &project {
        project.complete(&mut options)?;
    }
    if options.paths.is_empty() {
        options.paths.push(".".into());
    }
    let adopted = if is_strict { Vec::new() } else { adopt(&mut options, certificate.settings())? };

    let meter = Meter::new(options.quiet);
    let interrupted = Arc::clone(&meter);
    output::stop_on_interrupt(move || interrupted.clear());
    let checked = pipeline::on_threads(options.threads, || {
        let inputs = pipeline::load(&options, project.as_ref(), &meter)?;
        let (guidelines, is_complete) = (Arc::clone(&inputs.guidelines), inputs.classes.damage().is_empty());
        meter.start("verify", None);
        Ok((certificate.verify(inputs), guidelines, is_complete))
    });
    meter.clear();
    let with_settings = |error: anyhow::Error| match adopted.is_empty() {
        true => error,
        false => error.context(format!("with {} from the certificate", printable(&adopted.join(" ")))),
    };
    match checked.map_err(with_settings)? {
        (Ok(verified), guidelines, is_complete) => {
            output::print(&fmt::from_fn(|f| summarise(f, &verified, &guidelines, &adopted)).to_string())?;
            Ok(if is_complete { Status::Clean } else { Status::Incomplete })
        }
        (Err(CertificateError::Rejected(cause)), ..) => {
            console::error(&format!("the certificate {} is rejected: {}", file.display(), printable(&cause)));
            Ok(Status::Findings)
        }
        (Err(error), ..) => Err(with_settings(error.into())),
    }
}

/// Takes the settings that the user left open from the certificate, and spells them as arguments.
fn adopt(options: &mut CheckOptions, settings: &Settings) -> Result<Vec<String>> {
    fn fill<T: From<String>>(name: &str, own: &mut Vec<T>, stored: &[String]) -> Vec<(String, String)> {
        let taken = if own.is_empty() { stored } else { &[] };
        own.extend(taken.iter().cloned().map(T::from));
        taken.iter().map(|value| (name.to_owned(), value.clone())).collect()
    }
    let guidelines = fill("--guideline", &mut options.guidelines, &settings.guidelines);
    let classpath = fill("--classpath", &mut options.classpath, &settings.classpath);
    let mockups = fill("--mockups", &mut options.mockups, &settings.mockups);
    let frameworks = fill("--framework", &mut options.frameworks, &settings.frameworks);
    let entries = fill("--entry", &mut options.entries, &settings.entries);
    let analyze = fill("--analyze", &mut options.analyze, &settings.analyze);

    // Reading a pipe or a device might never end.
    let files =
        guidelines.iter().filter(|(_, name)| !guidelines::is_name(name)).chain(&mockups).chain(&frameworks);
    let libraries = classpath.iter().flat_map(|(_, paths)| env::split_paths(paths));
    for path in files.map(|(_, path)| Path::new(path).to_owned()).chain(libraries) {
        let is_special = fs::metadata(&path).is_ok_and(|found| !found.is_file() && !found.is_dir());
        ensure!(!is_special, "the certificate names {}, which is not a file or a folder", path.display());
    }

    let all = [guidelines, entries, classpath, analyze, mockups, frameworks].concat();
    let mut adopted: Vec<_> = all.iter().map(|(name, value)| format!("{name} {value}")).collect();
    adopted.extend((settings.library && !options.library).then(|| "--library".to_owned()));
    options.library |= settings.library;
    if options.threats.is_empty() {
        options.threats.clone_from(&settings.threats);
        adopted.extend(settings.threats.iter().map(|threat| format!("--threat {}", threat.name())));
    }
    Ok(adopted)
}

fn summarise(
    f: &mut Formatter<'_>,
    verified: &Verified,
    guidelines: &[Guideline],
    adopted: &[String],
) -> fmt::Result {
    writeln!(
        f,
        "The certificate is valid: {}, {} and {}, under {}.",
        counted(verified.entry_points.len(), "entry point"),
        counted(verified.method_typings, "method typing"),
        counted(verified.field_typings, "field typing"),
        counted(verified.assumptions, "assumption")
    )?;
    if let Some(version) = verified.proved_anew {
        writeln!(
            f,
            "It has version {version} of the format, so its claims were proved anew by the inference."
        )?;
    }
    if !adopted.is_empty() {
        writeln!(f, "Settings taken from the certificate: {}", printable(&adopted.join(" ")))?;
    }
    for (index, (guideline, verdict)) in guidelines.iter().zip(&verified.verdicts).enumerate() {
        let name = printable(&guideline.name);
        match verdict {
            Verdict::Holds if verified.lack_sources[index] => writeln!(f, "{name}: holds ({NO_SOURCE})")?,
            Verdict::Holds => writeln!(f, "{name}: holds")?,
            Verdict::NotExercised => writeln!(f, "{name}: not exercised")?,
            Verdict::Violated | Verdict::Unproven => {
                let verdict = if *verdict == Verdict::Violated { "violated" } else { "unproven" };
                let open = verified.entry_points.iter().filter(|(_, violates)| violates.contains(&index));
                let total = verified.entry_points.len();
                let kept = total - open.clone().count();
                writeln!(f, "{name}: {verdict}; holds for {kept} of {}", counted(total, "entry point"))?;
                open.into_iter()
                    .try_for_each(|(entry, _)| writeln!(f, "    not for {}", printable(entry)))?;
            }
        }
    }
    Ok(())
}
