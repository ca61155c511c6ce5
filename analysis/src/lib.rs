//! Guidelines, flow facts, type and effect inference, and findings as data. Does no I/O.

pub mod guideline;
mod options;
pub mod outcome;

pub use options::{AnalysisError, ContextPolicy, Inputs, Options};

pub struct Analysis {
    outcome: outcome::Outcome,
}

pub fn analyse(inputs: Inputs, _progress: &dyn outcome::Progress) -> Result<Analysis, AnalysisError> {
    let verdicts = vec![outcome::Verdict::NotExercised; inputs.guidelines.len()];
    Ok(Analysis { outcome: outcome::Outcome { verdicts, ..Default::default() } })
}

impl Analysis {
    pub fn outcome(&self) -> &outcome::Outcome {
        &self.outcome
    }

    pub fn types(&self) -> String {
        String::new()
    }
}
