//! `jarward check` and `jarward types`: run the analysis and say what it found.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};
use jarward_analysis::outcome::{Assumption, AssumptionKind, Progress};

use crate::console::{self, counted};
use crate::options::{CheckOptions, Format, ProjectFile, ReportFile};
use crate::pipeline::{self, Analysed};
use crate::progress::Meter;
use crate::report::{Report, Run, Sources, undescribed};
use crate::triage::{self, Baseline, OlderBuild, Program, Standing, Suppressions, Triaged};
use crate::{Status, guidelines, output, stats};

/// One run: the options from all their sources, and its progress.
pub(super) struct Session {
    pub(super) options: CheckOptions,
    project: Option<ProjectFile>,
    meter: Arc<Meter>,
    older_build: OlderBuild,
}

pub(super) fn check(options: CheckOptions) -> Result<Status> {
    let mut session = Session::new(options)?;
    let options = &session.options;
    // Mistakes in these should not cost the time of an analysis.
    session.expect_source_roots()?;
    let baseline = options.baseline.as_deref().filter(|_| options.write_baseline.is_none());
    let reports = options.reports.iter().map(|report| &report.path);
    let written = reports.chain(&options.output).chain(&options.write_baseline).chain(&options.certificate);
    output::prepare_all(written, session.inputs().chain(baseline))?;
    let baseline = baseline.map(Baseline::read).transpose()?;
    session.older_build = super::older_build::check(options, session.project.as_ref(), &session.meter)?;

    session.run(|analysed| session.report(analysed, baseline))
}

/// For a command that takes the options of `check`, and `prints` something other than a report.
pub(super) fn refuse_report_options(options: &CheckOptions, prints: &str) -> Result<()> {
    let of_reports = [
        ("--format", options.format.is_some()),
        ("--report", !options.reports.is_empty()),
        ("--baseline", options.baseline.is_some()),
        ("--since", !options.since.is_empty()),
        ("--write-baseline", options.write_baseline.is_some()),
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
        let meter = Meter::new(options.quiet);
        let interrupted = Arc::clone(&meter);
        output::stop_on_interrupt(move || interrupted.clear());
        Ok(Self { options, project, meter, older_build: OlderBuild::default() })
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
            let analysed = pipeline::analyse(&self.options, self.project.as_ref(), &self.meter);
            self.meter.clear();
            let analysed = analysed?;
            self.meter.start("report", None);
            let status = conclude(analysed)?;
            if self.options.stats {
                let statistics = &analysed.analysis.outcome().statistics;
                console::print(&stats::render(&self.meter.finish(), class_count(analysed), statistics));
            }
            Ok(status)
        })
    }

    fn report(&self, analysed: &Analysed, baseline: Option<Baseline>) -> Result<Status> {
        let options = &self.options;
        let outcome = analysed.analysis.outcome();
        let mut warnings = outcome.warnings.clone();
        let findings = self.triage(analysed, baseline, &mut warnings)?;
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
        self.write(&report)?;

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
    fn triage<'a>(
        &self,
        analysed: &'a Analysed,
        mut baseline: Option<Baseline>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Triaged<'a>>> {
        let guidelines = &analysed.guidelines;
        let program = Program(analysed.classes.application());
        let mut findings = triage::identify(&analysed.analysis.outcome().findings, guidelines, &program);
        let unused = Suppressions::collect(self.project.as_ref(), &program, guidelines).apply(&mut findings);
        if !self.options.partial {
            warnings.extend(unused);
        }
        if let Some(path) = &self.options.write_baseline {
            let written = baseline.insert(Baseline::accepting(&findings));
            output::write(path, written.to_json()?.as_bytes())?;
            self.note(&format!("recorded {} in {}", counted(written.len(), "finding"), path.display()));
        }
        if let Some(baseline) = baseline {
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

    fn write(&self, report: &Report<'_>) -> Result<()> {
        let options = &self.options;
        let format =
            options.format.or(options.output.as_deref().and_then(Format::of)).unwrap_or(Format::Text);
        let main = options.output.clone().map(|path| ReportFile { path, format });
        for ReportFile { path, format } in options.reports.iter().chain(&main) {
            output::write(path, report.render(*format, false).as_bytes())?;
        }
        match main {
            Some(file) => {
                self.note(&format!("{} The report is in {}", report.headline(), file.path.display()));
            }
            None => output::print(&report.render(format, output::stdout_has_colour()))?,
        }
        Ok(())
    }

    fn note(&self, message: &str) {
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
