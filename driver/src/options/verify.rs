//! The options of `verify`: those of `check` that say what a verdict is about.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::OsStringValueParser;
use clap::{Args, ValueHint};
use jarward_analysis::description::Threat;

use super::{ANALYSIS, CheckOptions, RUN};

pub(super) const VERIFY_STATUS: &str = "\
What neither an option nor jarward.toml says is taken from the certificate, and printed.

Exit status:
  0  the certificate is valid, whatever its verdicts
  1  it is rejected
  2  could not run
  3  it is valid, but some application code could not be analysed";

#[derive(Args)]
pub(crate) struct VerifyOptions {
    /// A file that `check --certificate` wrote
    certificate: PathBuf,
    /// The code that was checked [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The certificate must be for these guidelines (repeatable)
    #[arg(long = "guideline", value_name = "NAME|FILE", value_hint = ValueHint::FilePath, help_heading = ANALYSIS)]
    guidelines: Vec<String>,
    /// It must cover these entry points (repeatable)
    #[arg(long = "entry", value_name = "CLASS#METHOD", help_heading = ANALYSIS)]
    entries: Vec<String>,
    /// It must count the parameters of public methods as input
    #[arg(long, help_heading = ANALYSIS)]
    library: bool,
    /// Dependencies, as for `check` (repeatable)
    #[arg(long, value_name = "PATHS", value_parser = OsStringValueParser::new(), help_heading = ANALYSIS)]
    classpath: Vec<OsString>,
    /// Dependency packages that count as application code (repeatable)
    #[arg(long, value_name = "PACKAGE", help_heading = ANALYSIS)]
    analyze: Vec<String>,
    /// Your own compiled mockups (repeatable)
    #[arg(long, value_name = "PATH", help_heading = ANALYSIS)]
    mockups: Vec<PathBuf>,
    /// The descriptions of your own frameworks (repeatable)
    #[arg(long = "framework", value_name = "FILE", help_heading = ANALYSIS)]
    frameworks: Vec<PathBuf>,
    /// It must be for these threats (repeatable)
    #[arg(long = "threat", value_name = "stored|replies|local", help_heading = ANALYSIS)]
    threats: Vec<Threat>,
    /// Take no setting from the certificate: an option that is left out has its default
    #[arg(long, help_heading = ANALYSIS)]
    pub(crate) strict: bool,

    /// Read settings and models from this file [default: jarward.toml, if it exists]
    #[arg(long, value_name = "FILE", help_heading = RUN)]
    config: Option<PathBuf>,
    /// The number of threads [default: one for each core, up to 32]
    #[arg(long, value_name = "N", value_parser = super::values::thread_count, help_heading = RUN)]
    threads: Option<NonZeroUsize>,
    /// Show no progress and no notes; warnings and errors remain
    #[arg(long, short, help_heading = RUN)]
    quiet: bool,
}

impl VerifyOptions {
    /// The certificate's file, and the options of the check that it must stand for.
    pub(crate) fn split(self) -> (PathBuf, CheckOptions) {
        let options = CheckOptions {
            paths: self.paths,
            guidelines: self.guidelines,
            entries: self.entries,
            library: self.library,
            classpath: self.classpath,
            analyze: self.analyze,
            mockups: self.mockups,
            frameworks: self.frameworks,
            threats: self.threats,
            config: self.config,
            threads: self.threads,
            quiet: self.quiet,
            ..CheckOptions::default()
        };
        (self.certificate, options)
    }
}
