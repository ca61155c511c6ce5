//! The tables of `--stats`.

use std::time::Duration;

use jarward_analysis::outcome::Statistics;

use crate::console::{BOLD, printable};
use crate::progress::Pass;

const UNMODELLED_SHOWN: usize = 20;

pub(crate) fn render(passes: &[Pass], classes: usize, statistics: &Statistics) -> String {
    let heading = |text: &str| format!("\n{BOLD}{text}{BOLD:#}");
    let mut lines = vec![heading(&format!("{:<32}{:>10}{:>14}", "pass", "time", "peak memory"))];
    lines.extend(passes.iter().map(|pass| pass_row(pass.name, pass.time, pass.peak_memory)));
    let peak = passes.last().and_then(|pass| pass.peak_memory);
    lines.push(pass_row("total", passes.iter().map(|pass| pass.time).sum(), peak));

    lines.push(heading("counts"));
    let counts = [("application classes", classes)].into_iter().chain(statistics.counts.iter().copied());
    lines.extend(counts.map(|(name, count)| format!("{name:<32}{count:>10}")));

    let (modelled, all) = (statistics.modelled_jdk_call_sites, statistics.jdk_call_sites);
    if all > 0 {
        let share = 100.0 * modelled as f64 / all as f64;
        lines.push(format!("\nJDK call sites with a model: {modelled} of {all} ({share:.1}%)"));
    }
    if !statistics.unmodelled.is_empty() {
        lines.push(heading("most frequent methods with no model, by call sites"));
        let frequent = statistics.unmodelled.iter().take(UNMODELLED_SHOWN);
        lines.extend(frequent.map(|(method, count)| format!("{count:>6}  {}", printable(method))));
    }
    lines.join("\n")
}

fn pass_row(name: &str, time: Duration, peak_memory: Option<u64>) -> String {
    let memory = peak_memory.map_or_else(|| "-".to_owned(), |bytes| format!("{} MiB", bytes >> 20));
    format!("{name:<32}{:>8.3} s{memory:>14}", time.as_secs_f64())
}
