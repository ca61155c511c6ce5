//! `jarward check` and `jarward types`: run the analysis and say what it found.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};
use jarward_analysis::outcome::{Assumption, AssumptionKind, Progress};

use crate::console::{self, counted};
use crate::options::{CheckOptions, Format, ProjectFile, ReportFile};
use crate::pipeline::{self, Analysed};
use crate::progress::Meter;
use crate::report::{History, Report, Run, Sources, undescribed};
use crate::triage::{self, Baseline, OlderBuild, Program, Standing, Suppressions, Triaged};
use crate::{Status, guidelines, output, stats};

/// One run: the options from all their sources, and its progress.
pub(super) struct Session {
    pub(super) options: CheckOptions,
    pub(super) project: Option<ProjectFile>,
    pub(super) meter: Arc<Meter>,
    baseline: Option<Baseline>,
    older_build: OlderBuild,
}

pub(super) fn check(options: CheckOptions) -> Result<Status> {
    let mut session = Session::new(options)?;
    session.prepare()?;
    session.run(|analysed| session.report(analysed, None))
}

/// For a command that takes the options of `check`, and `prints` something other than a report.
pub(super) fn refuse_report_options(options: &CheckOptions, prints: &str) -> Result<()> {
    let of_reports = [
        ("--format", options.format.is_some()),
        ("--report", !options.reports.is_empty()),
        ("--baseline", options.baseline.is_some()),
        ("--since", !options.since.is_empty()),
        ("--write-baseline", options.write_baseline.is_some()),
        ("--watch", options.watch),
        ("--certificate", options.certificate.is_some()),
    ];
    for (option, is_given) in of_reports {
        ensure!(!is_given, "{prints} as text and nothing else; {option} is for `check`");
    }
    Ok(())
}

pub(super) fn types(options: CheckOptions) -> Result<Status> {
    refuse_report_options(&options, "`types` prints typings")?;
    // The `output` of a project file is for its report.
    let file = options.output.clone();
    let session = Session::new(options)?;
    output::prepare_all(&file, session.inputs())?;
    session.run(|analysed| {
        let typings = analysed.analysis.types();
        analysed.analysis.outcome().warnings.iter().for_each(|warning| console::warning(warning));
        let typings = console::printable_lines(&typings);
        match &file {
            Some(file) => output::write(file, typings.as_bytes())?,
            None => output::print(&typings)?,
        }
        Ok(completeness(analysed))
    })
}

impl Session {
    pub(super) fn new(mut options: CheckOptions) -> Result<Self> {
        let project = ProjectFile::find(options.config.as_deref())?;
        if let Some(project) = &project {
            project.complete(&mut options)?;
        }
        if options.paths.is_empty() {
            options.paths.push(".".into());
        }
        let meter = Self::new_meter(&options);
        Ok(Self { options, project, meter, baseline: None, older_build: OlderBuild::default() })
    }

    pub(super) fn new_meter(options: &CheckOptions) -> Arc<Meter> {
        let meter = Meter::new(options.quiet);
        let interrupted = Arc::clone(&meter);
        output::stop_on_interrupt(move || interrupted.clear());
        meter
    }

    /// Gets ready to report. Mistakes in what that needs should not cost the time of an analysis.
    pub(super) fn prepare(&mut self) -> Result<()> {
        self.expect_source_roots()?;
        let options = &self.options;
        let baseline = options.baseline.as_deref().filter(|_| options.write_baseline.is_none());
        output::prepare_all(self.written(), self.inputs().chain(baseline))?;
        self.baseline = baseline.map(Baseline::read).transpose()?;
        self.older_build = super::older_build::check(options, self.project.as_ref(), &self.meter)?;
        Ok(())
    }

    pub(super) fn written(&self) -> impl Iterator<Item = &PathBuf> {
        let options = &self.options;
        let reports = options.reports.iter().map(|report| &report.path);
        reports.chain(&options.output).chain(&options.write_baseline).chain(&options.certificate)
    }

    pub(super) fn expect_source_roots(&self) -> Result<()> {
        for root in &self.options.source_roots {
            ensure!(root.is_dir(), "the source root {} is not a folder", root.display());
        }
        Ok(())
    }

    /// What the analysis reads, as far as the options name it.
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Path> {
        let options = &self.options;
        let files =
            options.paths.iter().chain(&options.mockups).chain(self.project.iter().map(|it| &it.path));
        let guidelines = options.guidelines.iter().filter(|argument| !guidelines::is_name(argument));
        (files.chain(&options.since).map(PathBuf::as_path))
            .chain(guidelines.map(Path::new))
            .chain(options.classpath.iter().map(Path::new))
    }

    /// Analyses the input and hands the result to `conclude`, the last pass.
    pub(super) fn run(&self, conclude: impl FnOnce(&Analysed) -> Result<Status> + Send) -> Result<Status> {
        pipeline::on_threads(self.options.threads, || {
            let inputs = pipeline::load(&self.options, self.project.as_ref(), &self.meter);
            let analysed = inputs.and_then(|inputs| pipeline::analyse(inputs, None, &self.meter));
            self.meter.clear();
            // The process ends sooner than the tables could be freed.
            self.conclude(Box::leak(Box::new(analysed?)), conclude)
        })
    }

    pub(super) fn conclude(
        &self,
        analysed: &Analysed,
        conclude: impl FnOnce(&Analysed) -> Result<Status>,
    ) -> Result<Status> {
        self.meter.start("report", None);
        let status = conclude(analysed)?;
        if self.options.stats {
            let statistics = &analysed.analysis.outcome().statistics;
            console::print(&stats::render(&self.meter.finish(), class_count(analysed), statistics));
        }
        Ok(status)
    }

    /// With a `history`, all but the first report on a terminal is left out for what has changed.
    pub(super) fn report(&self, analysed: &Analysed, history: Option<&mut History>) -> Result<Status> {
        let options = &self.options;
        let outcome = analysed.analysis.outcome();
        let mut warnings = outcome.warnings.clone();
        let findings = self.triage(analysed, &mut warnings)?;
        warnings.iter().for_each(|warning| console::warning(warning));

        let unreadable = analysed.classes.damage().iter().map(|damage| Assumption {
            kind: AssumptionKind::UnreadableClass,
            subject: format!("{}: {}", damage.file, damage.cause),
            count: 1,
            location: None,
        });
        let notices = outcome.assumptions.iter().filter_map(|it| undescribed(it.kind, &it.subject));
        let notices: Vec<_> = notices.collect();
        // The text report starts with them.
        if options.output.is_some() || options.format.is_some_and(|format| format != Format::Text) {
            notices.iter().for_each(|notice| console::warning(notice));
        }
        let run = Run {
            guidelines: &analysed.guidelines,
            outcome,
            findings: &findings,
            classes: class_count(analysed),
            threats: &options.threats(),
            unreadable: &unreadable.collect::<Vec<_>>(),
            warnings: &[&notices, analysed.classes.warnings(), &warnings].concat(),
        };
        let report = Report::new(&run, &mut Sources::new(&options.source_roots, &options.paths));
        super::certificate::write(analysed, options)?;
        let is_complete = completeness(analysed) == Status::Clean;
        let changes = history.and_then(|it| it.advance(&findings, &analysed.guidelines, is_complete));
        self.write(&report, changes)?;

        let fail_on = options.fail_on.unwrap_or_default();
        let fails = |severity: Option<_>| severity.is_some_and(|severity| fail_on.covers(severity));
        Ok(if fails(report.highest_severity()) {
            Status::Findings
        } else if fails(report.highest_unproven_severity()) {
            Status::Incomplete
        } else {
            completeness(analysed)
        })
    }

    /// Applies the suppressions, then the baseline that was read or the one that is to be written, then `--since`.
    fn triage<'a>(&self, analysed: &'a Analysed, warnings: &mut Vec<String>) -> Result<Vec<Triaged<'a>>> {
        let guidelines = &analysed.guidelines;
        let program = Program(analysed.classes.application());
        let mut findings = triage::identify(&analysed.analysis.outcome().findings, guidelines, &program);
        let unused = Suppressions::collect(self.project.as_ref(), &program, guidelines).apply(&mut findings);
        if !self.options.partial {
            warnings.extend(unused);
        }
        let mut accepted = None;
        if let Some(path) = &self.options.write_baseline {
            let written = accepted.insert(Baseline::accepting(&findings));
            output::write(path, written.to_json()?.as_bytes())?;
            self.note(&format!("recorded {} in {}", counted(written.len(), "finding"), path.display()));
        }
        if let Some(baseline) = accepted.as_ref().or(self.baseline.as_ref()) {
            warnings.extend(baseline.apply(
                &mut findings,
                guidelines,
                self.options.partial.then_some(&program),
            ));
        }
        self.older_build.apply(&mut findings);
        for triaged in
            findings.iter_mut().filter(|triaged| triaged.finding.is_unproven && !self.options.unproven)
        {
            if matches!(triaged.standing, Standing::Reported(_)) {
                triaged.standing = Standing::Unproven;
            }
        }
        Ok(findings)
    }

    fn write(&self, report: &Report<'_>, changes: Option<String>) -> Result<()> {
        let options = &self.options;
        let format =
            options.format.or(options.output.as_deref().and_then(Format::of)).unwrap_or(Format::Text);
        let main = options.output.clone().map(|path| ReportFile { path, format });
        for ReportFile { path, format } in options.reports.iter().chain(&main) {
            output::write(path, report.render(*format, false).as_bytes())?;
        }
        match (main, changes) {
            (Some(file), changes) => {
                changes.iter().try_for_each(|changes| output::print(changes))?;
                self.note(&format!("{} The report is in {}", report.headline(), file.path.display()));
            }
            (None, Some(changes)) if format == Format::Text => {
                output::print(&format!("{changes}{}\n", report.headline()))?;
            }
            (None, changes) => {
                output::print(&report.render(format, output::stdout_has_colour()))?;
                changes.iter().for_each(|changes| console::print(changes.trim_end()));
            }
        }
        Ok(())
    }

    pub(super) fn note(&self, message: &str) {
        if !self.options.quiet {
            console::note(message);
        }
    }
}

/// The status of a run that no finding fails.
pub(super) fn completeness(analysed: &Analysed) -> Status {
    if analysed.classes.damage().is_empty() { Status::Clean } else { Status::Incomplete }
}

fn class_count(analysed: &Analysed) -> usize {
    analysed.classes.application().iter().filter(|class| class.lambda_host.is_none()).count()
}
