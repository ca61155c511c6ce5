//! `jarward check --watch`: checks again after each change. Only a mistake in the first settings ends it.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use jarward_analysis::{Analysis, Inputs};

use super::check::Session;
use crate::options::{CheckOptions, ProjectFile};
use crate::report::History;
use crate::watch::{Change, Places, Watch};
use crate::{BUG, Status, console, guidelines, pipeline};

/// What is kept for as long as the settings stay the same.
struct Checker {
    session: Session,
    inputs: Option<Inputs>,
    analysis: Option<Analysis>,
}

pub(super) fn run(given: &CheckOptions) -> Result<Status> {
    let session = Session::new(given.clone())?;
    let mut watch = Watch::start(places(&session))?;
    pipeline::on_threads(session.options.threads, || {
        let (mut checker, mut history) = (Ok(Checker::new(session)?), History::default());
        loop {
            let problem = match &mut checker {
                Ok(checker) => checker.check(&mut history).err().map(|error| format!("{error:#}")),
                Err(error) => Some(format!("{error:#}")),
            };
            problem.iter().for_each(|problem| console::error(problem));
            checker.iter().try_for_each(|checker| watch.follow(places(&checker.session)))?;
            if !given.quiet {
                console::note("waiting for changes; Ctrl-C ends this");
            }
            if watch.wait()? == Change::Settings || checker.is_err() {
                drop(checker);
                checker = Session::new(given.clone()).and_then(|session| {
                    watch.follow(places(&session))?;
                    Checker::new(session)
                });
            }
        }
    })
}

impl Checker {
    fn new(mut session: Session) -> Result<Self> {
        let prepared = session.prepare();
        session.meter.clear();
        prepared.map(|()| Self { session, inputs: None, analysis: None })
    }

    fn check(&mut self, history: &mut History) -> Result<()> {
        self.session.meter = Session::new_meter(&self.session.options);
        let checked = panic::catch_unwind(AssertUnwindSafe(|| self.analyse_and_report(history)));
        self.session.meter.clear();
        checked.unwrap_or_else(|_| Err(anyhow!(BUG)))
    }

    fn analyse_and_report(&mut self, history: &mut History) -> Result<()> {
        let Session { options, project, meter, .. } = &self.session;
        let inputs = match &self.inputs {
            Some(earlier) => pipeline::reload(earlier, options, meter)?,
            None => pipeline::load(options, project.as_ref(), meter)?,
        };
        let analysed = pipeline::analyse(self.inputs.insert(inputs).clone(), self.analysis.take(), meter)?;
        meter.clear();
        let reported = self.session.conclude(&analysed, |it| self.session.report(it, Some(history)));
        self.analysis = Some(analysed.analysis);
        reported.map(drop)
    }
}

fn places(session: &Session) -> Places {
    let options = &session.options;
    // `lib/*` is every jar in `lib`.
    let whole = |path: PathBuf| if path.ends_with("*") { path.with_file_name(".") } else { path };
    let guidelines = options.guidelines.iter().filter(|it| !guidelines::is_name(it)).map(Path::new);
    let models =
        options.mockups.iter().chain(&options.frameworks).chain(&options.baseline).chain(&options.since);
    let settings =
        models.map(PathBuf::as_path).chain(guidelines).chain([ProjectFile::place(options.config.as_deref())]);
    Places {
        classes: options.paths.iter().cloned().chain(options.class_path()).map(whole).collect(),
        settings: settings.map(Path::to_owned).chain(guidelines::included().clone()).collect(),
        ignored: session.written().cloned().collect(),
    }
}
