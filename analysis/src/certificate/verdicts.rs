//! Checks that the tables cover the program, and that the claimed verdicts follow from them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::error::{Result, require};
use crate::effects::{Runs, Steps, Violation};
use crate::objects::Lives;
use crate::outcome::{Assumption, AssumptionKind, Verdict};
use crate::program::Program;
use crate::regions::{InstanceId, Regions};
use crate::typing::Typing;
use crate::unit::{Root, RootKind};

/// What an accepted certificate has shown.
#[derive(Debug)]
pub struct Verified {
    /// One for each guideline of the inputs.
    pub verdicts: Vec<Verdict>,
    /// Likewise, whether none of its sources is reached.
    pub lack_sources: Vec<bool>,
    /// Each entry point, with the guidelines that are not shown to hold for its runs.
    pub entry_points: Vec<(String, Vec<usize>)>,
    pub assumptions: usize,
    pub method_typings: usize,
    pub field_typings: usize,
    /// The version of its format, if that is an earlier one, so that its claims had to be proved anew.
    pub proved_anew: Option<u32>,
}

/// What the tables of one guideline show.
pub(super) struct Shown {
    is_exercised: bool,
    /// The roots from which a run may break it.
    open_roots: FxHashSet<InstanceId>,
}

impl Shown {
    pub(super) fn by(steps: &Steps, runs: &Runs, violations: &[Violation]) -> Self {
        let (regions, table) = (steps.rules.regions, steps.table);
        let mut open_roots = FxHashSet::default();
        let (mut seen, mut pending): (FxHashSet<_>, Vec<_>) = Default::default();
        pending.extend(violations.iter().filter_map(|violation| Some(violation.run?.0)));
        while let Some(task) = pending.pop() {
            let task = seen.insert(task).then(|| &runs.all[task.index()]);
            open_roots.extend(task.map(|task| task.typing.instance));
            pending.extend(task.iter().flat_map(|task| &task.callers).map(|&(caller, ..)| caller));
        }
        let (mut seen, mut pending): (FxHashSet<_>, Vec<_>) = Default::default();
        pending.extend(
            violations.iter().filter(|violation| violation.run.is_none()).map(|violation| violation.typing),
        );
        while let Some(typing @ Typing { instance, key }) = pending.pop() {
            if !seen.insert(typing) {
                continue;
            }
            open_roots.insert(instance);
            match key.filter(|_| table.keys_of(instance).len() > 1) {
                Some(key) => {
                    pending.extend(table.callers(key).iter().map(|&(caller, _)| table.typing(caller)));
                }
                None => {
                    let callers =
                        regions.callers(instance).iter().map(|&edge| regions.edge(edge).call.instance);
                    pending.extend(callers.map(|instance| Typing { instance, key: None }));
                }
            }
        }
        open_roots.retain(|&instance| regions.root(instance).is_some());
        Self { is_exercised: !table.slice.events.is_empty(), open_roots }
    }

    /// Opens the roots from which a run can get to the method of a breach.
    pub(super) fn add(&mut self, lives: &Lives) {
        let (program, regions) = (lives.atlas.rules.program, lives.atlas.rules.regions);
        let is_open = lives.atlas.reaching(lives.breaches.iter().map(|breach| breach.site.method));
        let roots = regions.roots().iter();
        let open = roots
            .filter(|(root, _)| root.unit.application_method(program).is_some_and(|it| is_open[it.index()]));
        self.open_roots.extend(open.map(|&(_, root)| root));
        let first = lives.breaches.first().filter(|_| self.open_roots.is_empty());
        self.open_roots.extend(first.and(regions.roots().first()).map(|&(_, root)| root));
    }

    pub(super) fn holds(&self) -> bool {
        self.open_roots.is_empty()
    }

    /// Rejects a claim that the guideline holds unless that is shown.
    pub(super) fn expect_holding(
        &self,
        program: &Program,
        regions: &Regions,
        name: &str,
        claimed: Verdict,
    ) -> Result {
        let open = self
            .open_roots
            .iter()
            .min()
            .filter(|_| matches!(claimed, Verdict::Holds | Verdict::NotExercised));
        let open = open.map(|&root| regions.unit(root).unit.name(program).to_string());
        require!(open.is_none(), "it does not show that {name} holds for {}", open.unwrap_or_default());
        Ok(())
    }

    pub(super) fn expect(
        &self,
        program: &Program,
        regions: &Regions,
        name: &str,
        claimed: Verdict,
    ) -> Result {
        require!(
            self.is_exercised == (claimed != Verdict::NotExercised),
            "it is wrong about whether {name} is exercised"
        );
        let is_broken = matches!(claimed, Verdict::Violated | Verdict::Unproven);
        require!(!(is_broken && self.holds()), "it says that {name} does not hold, but nothing breaks it");
        self.expect_holding(program, regions, name, claimed)
    }
}

/// Each entry point must be a root. If the program `is_open`, a root must reach each method.
pub(super) fn expect_coverage(
    program: &Program,
    regions: &Regions,
    entry_points: &[Root],
    is_open: bool,
) -> Result {
    let roots: FxHashSet<_> = regions.roots().iter().map(|(root, _)| root).collect();
    for root in entry_points {
        require!(roots.contains(root), "no typing covers the entry point {}", root.unit.name(program));
    }
    let is_reached = regions.reached_methods(program);
    for method in program
        .classes
        .application_methods()
        .filter(|&method| is_open && program.classes.method(method).body.is_some())
    {
        require!(
            is_reached[method.index()],
            "no typing covers the method {}",
            program.classes.method_ref(method)
        );
    }
    Ok(())
}

pub(super) fn expect_assumptions(needed: Vec<Assumption>, listed: &[(AssumptionKind, String)]) -> Result {
    let listed: FxHashSet<_> = listed.iter().map(|(kind, subject)| (*kind, subject.as_str())).collect();
    for made in needed {
        require!(
            listed.contains(&(made.kind, made.subject.as_str())),
            "the assumption about {} is not listed",
            made.subject
        );
    }
    Ok(())
}

/// Each entry point by name, with the guidelines that a run from it may break.
pub(super) fn entry_points(
    program: &Program,
    regions: &Regions,
    shown: &[Shown],
) -> Vec<(String, Vec<usize>)> {
    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    for (root, instance) in regions.roots().iter().filter(|(root, _)| root.kind == RootKind::Entry) {
        let open = by_name.entry(root.unit.name(program).to_string()).or_default();
        open.extend((0..shown.len()).filter(|&guideline| shown[guideline].open_roots.contains(instance)));
        open.sort_unstable();
        open.dedup();
    }
    by_name.into_iter().collect()
}
