//! Decides which findings are reported: those that are not suppressed, in the baseline or in an older build.

mod baseline;
mod identity;
mod older_build;
mod program;
mod suppression;

pub(crate) use baseline::Baseline;
pub(crate) use identity::Identity;
use jarward_analysis::guideline::Guideline;
use jarward_analysis::outcome::Finding;
pub(crate) use older_build::OlderBuild;
pub(crate) use program::Program;
pub(crate) use suppression::{SuppressionEntry, Suppressions};

/// A finding and what is to become of it.
pub(crate) struct Triaged<'a> {
    pub(crate) finding: &'a Finding,
    pub(crate) identity: Identity,
    /// Names the finding across runs, whatever its line.
    pub(crate) fingerprint: String,
    pub(crate) standing: Standing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// With the reason why the baseline does not cover it, if that is not plain.
    Reported(Option<String>),
    /// Listed apart from the findings, since no input was traced to it.
    Unproven,
    Suppressed,
    Baselined,
}

/// Identifies the findings. All start out as reported.
pub(crate) fn identify<'a>(
    findings: &'a [Finding],
    guidelines: &[Guideline],
    program: &Program<'_>,
) -> Vec<Triaged<'a>> {
    let mut fingerprints = identity::Fingerprints::default();
    let triaged = findings.iter().map(|finding| {
        let identity = Identity::of(finding, &guidelines[finding.guideline].name, program);
        let fingerprint = fingerprints.next(&identity);
        Triaged { finding, identity, fingerprint, standing: Standing::Reported(None) }
    });
    triaged.collect()
}
