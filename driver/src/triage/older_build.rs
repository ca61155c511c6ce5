//! An older build as a baseline that nobody has to keep.
//!
//! Findings are matched as with a baseline, except that a call that was only unproven excuses no violation.

use super::baseline::compare;
use super::{Identity, Standing, Triaged};

/// What an older build had, other than what was suppressed there.
#[derive(Default)]
pub(crate) struct OlderBuild {
    violated: Vec<Identity>,
    unproven: Vec<Identity>,
}

impl OlderBuild {
    pub(crate) fn with(findings: &[Triaged<'_>]) -> Self {
        let mut build = Self::default();
        for triaged in findings.iter().filter(|triaged| triaged.standing != Standing::Suppressed) {
            let list = if triaged.finding.is_unproven { &mut build.unproven } else { &mut build.violated };
            list.push(triaged.identity.clone());
        }
        build
    }

    /// Hides the findings that the older build had too. Those that a baseline hides stay hidden.
    pub(crate) fn apply(&self, findings: &mut [Triaged<'_>]) {
        let gone = hide(&self.violated, findings, false);
        hide(&[gone, self.unproven.clone()].concat(), findings, true);
    }
}

/// Matches either the unproven findings or the others, and returns the entries that are left over.
fn hide(entries: &[Identity], findings: &mut [Triaged<'_>], unproven: bool) -> Vec<Identity> {
    let takes_part =
        |it: &Triaged<'_>| it.finding.is_unproven == unproven && it.standing != Standing::Suppressed;
    let open: Vec<_> = findings.iter_mut().filter(|triaged| takes_part(triaged)).collect();
    let mut standings = vec![Standing::Reported(None); open.len()];
    let left = compare(entries, open.iter().map(|triaged| &triaged.identity).zip(&mut standings));
    for (triaged, standing) in open.into_iter().zip(standings) {
        if standing == Standing::Baselined || triaged.standing == Standing::Reported(None) {
            triaged.standing = standing;
        }
    }
    left.into_iter().cloned().collect()
}
