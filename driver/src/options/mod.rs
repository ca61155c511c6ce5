//! What the user asks for: the command line, `@FILE` arguments and `jarward.toml`.

mod argument_file;
mod project_file;
mod values;
mod verify;

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Parser, Subcommand, ValueHint};
use jarward_analysis::description::Threat;
use jarward_analysis::{ContextPolicy, Level};

pub(crate) use project_file::{List, ProjectFile};
pub(crate) use values::{FailOn, Format, ReportFile, SourceLine};
use verify::VERIFY_STATUS;
pub(crate) use verify::VerifyOptions;

const EXAMPLES: &str = "\
Examples:
  jarward check target/shop.war          Check an archive
  jarward check                          Check the built Maven or Gradle project in this folder
  jarward guideline show sql-injection   See what a guideline demands

An argument @FILE stands for the arguments in FILE.";

const CHECK_EXAMPLES: &str = "\
Examples:
  jarward check app.jar --guideline xss --guideline rules/audit.toml
  jarward check --report target/jarward.html --report target/jarward.sarif
  jarward check --write-baseline jarward-baseline.json    Accept today's findings
  jarward check --baseline jarward-baseline.json          Report only new ones

Exit status:
  0  no findings
  1  findings
  2  could not run
  3  no findings, but some application code could not be analysed or some calls are unproven";

/// Checks compiled JVM code against programming guidelines
#[derive(Parser)]
#[command(name = "jarward", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Report where code can break a guideline
    #[command(after_help = CHECK_EXAMPLES, args_override_self = true)]
    Check(CheckOptions),
    /// Say why the sinks on a line are violated, unproven or proved
    #[command(args_override_self = true)]
    Why {
        /// A source file, by its name or any path, and a line
        #[arg(value_name = "FILE:LINE")]
        line: SourceLine,
        #[command(flatten)]
        options: CheckOptions,
    },
    /// Print the inferred field and method typings, with regions and effects
    #[command(args_override_self = true)]
    Types(CheckOptions),
    /// Check a certificate without running the inference
    #[command(after_help = VERIFY_STATUS)]
    Verify(VerifyOptions),
    /// Print the three-address IR
    Ir(IrOptions),
    /// List, explain or test guidelines
    #[command(subcommand)]
    Guideline(GuidelineCommand),
    /// Write the jar that your own mockups are compiled against
    MockupApi {
        #[arg(value_name = "FILE", default_value = "jarward-mockup-api.jar")]
        jar: PathBuf,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Subcommand)]
pub(crate) enum GuidelineCommand {
    /// List the bundled guidelines
    List,
    /// Print a guideline's automaton, its monoid and its builtin typings
    Show {
        #[arg(value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
        guideline: String,
        /// Draw the automaton in the language of Graphviz
        #[arg(long)]
        dot: bool,
    },
    /// Compare the findings with `// BAD name` comments in the sources; exit status 1 on a difference
    #[command(args_override_self = true)]
    Test(Box<CheckOptions>),
}

#[derive(Args)]
pub(crate) struct IrOptions {
    /// An archive, a class file or a folder
    pub(crate) path: PathBuf,
    /// Print only this class or method
    #[arg(value_name = "CLASS[#METHOD]")]
    pub(crate) selection: Option<String>,
    /// Lower and verify every method, and print only counts and failures
    #[arg(long)]
    pub(crate) verify: bool,
}

const ANALYSIS: &str = "What to check";
const REPORT: &str = "Report";
const RUN: &str = "Run";

#[derive(Args, Clone, Default)]
pub(crate) struct CheckOptions {
    /// Jars, wars, ears, class files, class folders or project folders [default: .]
    #[arg(value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,

    /// Check this guideline instead of the default set; `default` and `all` are names too (repeatable)
    #[arg(long = "guideline", value_name = "NAME|FILE", value_hint = ValueHint::FilePath, help_heading = ANALYSIS)]
    pub(crate) guidelines: Vec<String>,
    /// Start here instead of finding entry points; `CLASS#*` is every public method (repeatable)
    #[arg(long = "entry", value_name = "CLASS#METHOD", help_heading = ANALYSIS)]
    pub(crate) entries: Vec<String>,
    /// Count the parameters of public methods as input
    #[arg(long, help_heading = ANALYSIS)]
    pub(crate) library: bool,
    /// Dependencies, read for their hierarchy; written as for `java -cp` (repeatable)
    #[arg(long, value_name = "PATHS", value_parser = clap::builder::OsStringValueParser::new(), help_heading = ANALYSIS)]
    pub(crate) classpath: Vec<std::ffi::OsString>,
    /// Analyse the dependency classes in this package as application code (repeatable)
    #[arg(long, value_name = "PACKAGE", help_heading = ANALYSIS)]
    pub(crate) analyze: Vec<String>,
    /// Your own compiled mockups; they win over the bundled ones (repeatable)
    #[arg(long, value_name = "PATH", help_heading = ANALYSIS)]
    pub(crate) mockups: Vec<PathBuf>,
    /// The description of a framework of your own (repeatable)
    #[arg(long = "framework", value_name = "FILE", help_heading = ANALYSIS)]
    pub(crate) frameworks: Vec<PathBuf>,
    /// Also take as input what databases hold, what other servers answer, or arguments, environment and files
    /// (repeatable)
    #[arg(long = "threat", value_name = "stored|replies|local", help_heading = ANALYSIS)]
    pub(crate) threats: Vec<Threat>,
    /// Tell calls apart by their last K call sites or receiver objects
    #[arg(long, value_name = "call:K|object:K", help_heading = ANALYSIS)]
    pub(crate) context: Option<ContextPolicy>,
    /// How far to search for a path to each call that is not proved safe [default: middle]
    #[arg(long, value_name = "loose|middle|coarse", help_heading = ANALYSIS)]
    pub(crate) limits: Option<Level>,

    /// The format of the report [default: by the extension of --output, or text]
    #[arg(long, help_heading = REPORT)]
    pub(crate) format: Option<Format>,
    /// Write the report here instead of to standard output
    #[arg(long, value_name = "FILE", help_heading = REPORT)]
    pub(crate) output: Option<PathBuf>,
    /// Also write a report to this .html, .sarif, .json, .md or .txt file (repeatable)
    #[arg(long = "report", value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = REPORT)]
    pub(crate) reports: Vec<ReportFile>,
    /// Look for sources here [default: the Maven or Gradle project around each PATH] (repeatable)
    #[arg(long = "source-root", value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = REPORT)]
    pub(crate) source_roots: Vec<PathBuf>,
    /// Report only findings that are not in this baseline
    #[arg(long, value_name = "FILE", help_heading = REPORT)]
    pub(crate) baseline: Option<PathBuf>,
    /// Report only findings that this older build of the application did not have (repeatable)
    #[arg(long, value_name = "PATH", help_heading = REPORT)]
    pub(crate) since: Vec<PathBuf>,
    /// Accept the present findings by recording them in a baseline
    #[arg(long, value_name = "FILE", help_heading = REPORT)]
    pub(crate) write_baseline: Option<PathBuf>,
    /// Also report the calls that were not proved safe, and to which input can get only by a widened step
    #[arg(long, help_heading = REPORT)]
    pub(crate) unproven: bool,
    /// Write the inferred tables as a certificate for `jarward verify`
    #[arg(long, value_name = "FILE", help_heading = REPORT)]
    pub(crate) certificate: Option<PathBuf>,
    /// This is one module of several: do not call an entry stale or unused that another one may need
    #[arg(long, help_heading = REPORT)]
    pub(crate) partial: bool,
    /// The lowest severity that makes the exit status 1 [default: low]
    #[arg(long, value_name = "SEVERITY", ignore_case = true, help_heading = REPORT)]
    pub(crate) fail_on: Option<FailOn>,

    /// Read settings and models from this file [default: jarward.toml, if it exists]
    #[arg(long, value_name = "FILE", help_heading = RUN)]
    pub(crate) config: Option<PathBuf>,
    /// Stay running, and check again whenever classes, templates or settings change
    #[arg(long, conflicts_with = "write_baseline", help_heading = RUN)]
    pub(crate) watch: bool,
    /// The number of threads [default: one for each core, up to 32]
    #[arg(long, value_name = "N", value_parser = values::thread_count, help_heading = RUN)]
    pub(crate) threads: Option<NonZeroUsize>,
    /// Print time, memory and table sizes for each pass
    #[arg(long, help_heading = RUN)]
    pub(crate) stats: bool,
    /// Show no progress and no notes; warnings and errors remain
    #[arg(long, short, help_heading = RUN)]
    pub(crate) quiet: bool,
}

impl CheckOptions {
    /// The entries of `--classpath`, split as `java -cp` does.
    pub(crate) fn class_path(&self) -> impl Iterator<Item = PathBuf> {
        self.classpath.iter().flat_map(std::env::split_paths).filter(|entry| !entry.as_os_str().is_empty())
    }

    /// Each once, in a fixed order.
    pub(crate) fn threats(&self) -> Vec<Threat> {
        Vec::from_iter(BTreeSet::from_iter(self.threats.iter().copied()))
    }
}

/// The command of this process. Ends the process after `--help` or a mistake in the arguments.
pub(crate) fn parse() -> Result<Command> {
    Ok(Cli::parse_from(argument_file::expand(std::env::args_os())?).command)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_options_are_consistent() {
        super::Cli::command().debug_assert();
    }
}
