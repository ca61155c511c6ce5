//! The command line of jarward: options, the pass pipeline, progress and reports.
//!
//! This is a library only so that the end-to-end tests can link the same program. All I/O happens here
//! and in the frontend.

mod command;
mod console;
mod frameworks;
mod guidelines;
mod labels;
mod options;
mod output;
mod pipeline;
mod progress;
mod report;
mod stats;
mod text_file;
mod toml_file;
mod triage;
mod watch;

use std::{panic, process};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const BUG: &str = "this is a bug in jarward, not in the input; nothing was checked";

/// How a run ends; the number is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Clean = 0,
    Findings = 1,
    CouldNotRun = 2,
    /// Nothing was found, but some application code could not be analysed, or not proved safe.
    Incomplete = 3,
    Interrupted = 130,
}

impl Status {
    fn exit(self) -> ! {
        process::exit(self as i32)
    }
}

/// Runs the command that the process's arguments name, and ends the process.
pub fn main() -> ! {
    let status = match panic::catch_unwind(|| command::run(options::parse()?)) {
        Ok(Ok(status)) => status,
        Ok(Err(error)) => {
            console::error(&format!("{error:#}"));
            Status::CouldNotRun
        }
        Err(_) => {
            console::error(BUG);
            Status::CouldNotRun
        }
    };
    status.exit()
}
