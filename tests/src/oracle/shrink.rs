//! Makes a program smaller while jarward still misses one of its violations.
//!
//! It works on lines and leaves it to javac to reject nonsense. Starting javac is what costs, so a round
//! tries every cut at once, and then ever more of the cuts that worked together.

use std::collections::BTreeSet;
use std::slice;

use super::execution::{Program, execute};
use super::generator::indent;
use super::trial::{Trial, Violation};

/// A cut changes which choices a run meets, so the failing path has to be found again.
const RUNS: u32 = 200;

/// The indices of the lines to remove.
type Cut = BTreeSet<usize>;

/// A violation that a run shows and jarward does not find.
#[derive(Clone)]
pub struct Miss {
    pub program: Program,
    pub trial: Trial,
    pub violation: Violation,
}

impl Miss {
    /// The same miss in a program from which no statement or member can be taken.
    pub fn shrink(mut self) -> Self {
        self.trial.guidelines.retain(|guideline| guideline.name == self.violation.guideline);
        loop {
            let cuts = cuts(&self.program.source);
            let mut together = Cut::new();
            let mut growing = Vec::new();
            for (index, _) in self.after(&cuts) {
                if !cuts[index].is_subset(&together) {
                    together.extend(&cuts[index]);
                    growing.push(together.clone());
                }
            }
            growing.reverse();
            let Some((_, smaller)) = self.after(&growing).next() else { return self };
            self = smaller;
        }
    }

    /// The cuts after which there still is a miss, in their order.
    fn after(&self, cuts: &[Cut]) -> impl Iterator<Item = (usize, Self)> + use<> {
        let source = |cut: &Cut| {
            let kept = self.program.source.lines().enumerate().filter(|(index, _)| !cut.contains(index));
            indent(&kept.map(|(_, line)| line).collect::<Vec<_>>().join("\n"))
        };
        let sources = cuts.iter().enumerate().map(|(index, cut)| (format!("c{index:04}"), source(cut)));
        let (programs, trial) =
            (execute(&sources.collect(), self.program.release, RUNS).0, self.trial.clone());
        programs.into_iter().filter_map(move |program| {
            let observed = Some(trial.observed(slice::from_ref(&program))).filter(|set| !set.is_empty())?;
            let violation = observed.difference(&trial.found(slice::from_ref(&program))).next()?.clone();
            Some((program.name[1..].parse().unwrap(), Self { program, trial: trial.clone(), violation }))
        })
    }
}

/// The ways to remove a line, a whole block, or the braces around one; the larger first.
fn cuts(source: &str) -> Vec<Cut> {
    let lines: Vec<_> = source.lines().collect();
    let depth = |index: usize| lines[index].len() - lines[index].trim_start().len();
    let mut cuts = Vec::new();
    for (start, line) in lines.iter().enumerate().skip(1) {
        if line.trim_start().starts_with('}') || line.contains("void run()") {
            continue;
        }
        let closes = |&index: &usize| depth(index) == depth(start) && !lines[index].ends_with('{');
        let end = (start..lines.len()).find(closes).unwrap_or(start);
        cuts.push((start..=end).collect::<Cut>());
        if end > start && depth(start) > depth(1) {
            cuts.push((start..=end).filter(|&index| depth(index) == depth(start)).collect());
        }
    }
    cuts.sort_by_key(|cut| std::cmp::Reverse(cut.len()));
    cuts
}

impl std::fmt::Display for Miss {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { program, trial, violation } = self;
        let (release, context, limits) = (program.release, trial.context, trial.limits);
        writeln!(f, "// Java {release}, --context {context}, --limits {limits}")?;
        for (index, line) in program.source.lines().enumerate() {
            writeln!(f, "{line}{}", if violation.site == Some(index + 1) { " // missed" } else { "" })?;
        }
        let guideline =
            trial.guidelines.iter().find(|guideline| guideline.name == violation.guideline).unwrap();
        let run = program.runs.iter().filter(|run| guideline.violations(run).contains(&violation.site));
        let events = run.min_by_key(|run| run.len()).into_iter().flatten();
        let events: Vec<_> =
            events.map(|event| format!("{}: {:?} {}", event.line, event.kind, event.text)).collect();
        write!(f, "/* A run: {}\n{}*/", events.join(", "), guideline.to_toml())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_cut_whole_or_unwrapped() {
        let source = indent("class Main {\nvoid run() {\nif (z) {\na();\n} else {\nb();\n}\n}\n}");
        let expected: [&[usize]; 4] = [&[2, 3, 4, 5, 6], &[2, 4, 6], &[3], &[5]];
        assert_eq!(cuts(&source), expected.map(|cut| cut.iter().copied().collect::<Cut>()));
    }
}
