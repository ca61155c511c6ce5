//! The values that options take, alike on the command line and in `jarward.toml`.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::ValueEnum;
use jarward_analysis::guideline::Severity;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    Text,
    Json,
    Sarif,
    Html,
    Markdown,
    Gitlab,
}

impl Format {
    /// The format that a file's extension announces.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        match name.rsplit_once('.')? {
            (_, "sarif") => Some(Self::Sarif),
            (stem, "json") if stem.ends_with(".sarif") => Some(Self::Sarif),
            (stem, "json") if stem.ends_with("gl-sast-report") => Some(Self::Gitlab),
            (_, "md") => Some(Self::Markdown),
            (_, "json") => Some(Self::Json),
            (_, "html" | "htm") => Some(Self::Html),
            (_, "txt") => Some(Self::Text),
            _ => None,
        }
    }
}

pub(super) fn thread_count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a number from 1 up")
}

/// A report file whose name gives its format.
#[derive(Clone, Debug)]
pub(crate) struct ReportFile {
    pub(crate) path: PathBuf,
    pub(crate) format: Format,
}

impl FromStr for ReportFile {
    type Err = &'static str;

    fn from_str(path: &str) -> Result<Self, Self::Err> {
        let format =
            Format::of(path.as_ref()).ok_or("the name must end in .html, .sarif, .json, .md or .txt")?;
        Ok(Self { path: path.into(), format })
    }
}

#[derive(Clone, Copy, Debug, Default, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FailOn {
    #[default]
    Low,
    Medium,
    High,
    Critical,
    Never,
}

impl FailOn {
    pub(crate) fn covers(self, severity: Severity) -> bool {
        match self {
            Self::Low => true,
            Self::Medium => severity >= Severity::Medium,
            Self::High => severity >= Severity::High,
            Self::Critical => severity >= Severity::Critical,
            Self::Never => false,
        }
    }
}

/// `Cart.java:12`.
#[derive(Clone)]
pub(crate) struct SourceLine {
    pub(crate) file: PathBuf,
    pub(crate) number: NonZeroU32,
}

impl FromStr for SourceLine {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.rsplit_once(':').filter(|(file, _)| !file.is_empty());
        let line =
            parts.and_then(|(file, number)| Some(Self { file: file.into(), number: number.parse().ok()? }));
        line.ok_or("write a file and a line, as in Cart.java:12")
    }
}
