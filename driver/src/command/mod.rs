//! The commands, one module each.

mod certificate;
mod check;
mod guideline;
mod guideline_test;
mod ir;
mod mockup_api;
mod older_build;
mod watch;
mod why;

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::options::{Cli, Command, GuidelineCommand};
use crate::{Status, output};

pub(crate) fn run(command: Command) -> Result<Status> {
    match command {
        Command::Check(options) if options.watch => return watch::run(&options),
        Command::Check(options) => return check::check(options),
        Command::Why { line, options } => return why::run(&line, options),
        Command::Types(options) => return check::types(options),
        Command::Verify(options) => return certificate::verify(options),
        Command::Ir(options) => return ir::run(&options),
        Command::Guideline(GuidelineCommand::List) => guideline::list()?,
        Command::Guideline(GuidelineCommand::Show { guideline, dot }) => guideline::show(guideline, dot)?,
        Command::Guideline(GuidelineCommand::Test(options)) => return guideline_test::run(*options),
        Command::MockupApi { jar } => mockup_api::write(&jar)?,
        Command::Completions { shell } => completions(shell)?,
    }
    Ok(Status::Clean)
}

fn completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "jarward", &mut script);
    output::print(&String::from_utf8_lossy(&script))
}
