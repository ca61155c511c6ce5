//! Shows which pass is running, and records what each pass cost.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use jarward_analysis::outcome::Progress;

use crate::console;

const REDRAW: Duration = Duration::from_millis(120);
const LOG_INTERVAL: Duration = Duration::from_secs(10);

/// A finished pass.
pub(crate) struct Pass {
    pub(crate) name: &'static str,
    pub(crate) time: Duration,
    /// The most resident memory of the process so far, in bytes, where the system tells.
    pub(crate) peak_memory: Option<u64>,
}

/// Draws a bar on a terminal, an occasional plain line in a CI log, and nothing elsewhere.
pub(crate) struct Meter {
    bar: ProgressBar,
    passes: Mutex<Passes>,
}

#[derive(Default)]
struct Passes {
    finished: Vec<Pass>,
    running: Option<(&'static str, Instant)>,
}

impl Meter {
    pub(crate) fn new(quiet: bool) -> Arc<Self> {
        let meter = Arc::new(Self { bar: ProgressBar::hidden(), passes: Mutex::default() });
        let in_ci = env::var_os("CI").is_some_and(|value| !value.is_empty() && value != "false");
        if !quiet && in_ci {
            let meter = Arc::downgrade(&meter);
            thread::spawn(move || log_now_and_then(&meter));
        } else if !quiet && io::stderr().is_terminal() {
            meter.bar.set_draw_target(ProgressDrawTarget::stderr());
            meter.bar.enable_steady_tick(REDRAW);
        }
        meter
    }

    /// Runs `print` with the bar out of the way.
    pub(crate) fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    /// Removes the bar for good.
    pub(crate) fn clear(&self) {
        self.bar.finish_and_clear();
    }

    /// Ends the running pass and hands over all of them.
    pub(crate) fn finish(&self) -> Vec<Pass> {
        self.clear();
        let mut passes = self.passes();
        passes.end_running();
        std::mem::take(&mut passes.finished)
    }

    fn passes(&self) -> MutexGuard<'_, Passes> {
        self.passes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Progress for Meter {
    fn start(&self, pass: &'static str, total: Option<u64>) {
        let mut passes = self.passes();
        passes.end_running();
        passes.running = Some((pass, Instant::now()));

        let template = match total {
            Some(_) => "{spinner} {msg:.bold} [{bar:30}] {human_pos}/{human_len} {elapsed:.dim}",
            None => "{spinner} {msg:.bold} {human_pos} {elapsed:.dim}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        self.bar.set_style(style.progress_chars("=> "));
        self.bar.set_position(0);
        match total {
            Some(total) => self.bar.set_length(total),
            None => self.bar.unset_length(),
        }
        self.bar.set_message(pass);
    }

    fn advance(&self, items: u64) {
        self.bar.inc(items);
    }
}

impl Passes {
    fn end_running(&mut self) {
        if let Some((name, start)) = self.running.take() {
            self.finished.push(Pass { name, time: start.elapsed(), peak_memory: peak_memory() });
        }
    }
}

fn log_now_and_then(meter: &Weak<Meter>) {
    loop {
        thread::sleep(LOG_INTERVAL);
        let Some(meter) = meter.upgrade().filter(|meter| !meter.bar.is_finished()) else { return };
        let bar = &meter.bar;
        let total = bar.length().map_or_else(String::new, |total| format!(" of {total}"));
        let seconds = bar.elapsed().as_secs();
        console::print(&format!("jarward: {}: {}{total} after {seconds} s", bar.message(), bar.position()));
    }
}

fn peak_memory() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.strip_suffix("kB")?;
    Some(kibibytes.trim().parse::<u64>().ok()? << 10)
}
