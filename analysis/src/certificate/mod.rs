//! Certificates: the inferred tables as a file, and a checker for them that infers nothing.
//!
//! The checker loads the tables, applies each typing rule once and tests that the tables include the
//! outcome. It shares the rules with the inference, and none of the solver. `write` is not trusted.

mod coverage;
mod digests;
mod format;
mod inclusion;
mod load;
mod runs;
mod typing;
mod verdicts;
mod write;

use serde::Deserialize;

use self::format::Document;
pub use self::format::Settings;
use crate::db::{Database, Unit};
use crate::infer::KeyId;
use crate::outcome::Verdict;
use crate::program::Program;
use crate::{Analysis, AnalysisError, Inputs, entry};

/// Evidence for the verdicts of one analysis.
pub struct Certificate(Document);

#[derive(Debug, thiserror::Error)]
pub enum CertificateError {
    /// The bytes are not a certificate that this release can read.
    #[error("{0}")]
    Unreadable(String),
    /// The certificate does not prove its verdicts for these inputs.
    #[error("{0}")]
    Rejected(String),
    #[error(transparent)]
    Settings(#[from] AnalysisError),
}

/// What an accepted certificate has shown.
#[derive(Debug)]
pub struct Verified {
    /// One for each guideline of the inputs.
    pub verdicts: Vec<Verdict>,
    /// Each entry point, with the guidelines that are not shown to hold for its runs.
    pub entry_points: Vec<(String, Vec<usize>)>,
    pub assumptions: usize,
    pub method_typings: usize,
    pub field_typings: usize,
}

type Result<T = (), E = CertificateError> = std::result::Result<T, E>;

/// Rejects the certificate unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::certificate::CertificateError::Rejected(format!($($message)+)));
        }
    };
}
use require;

impl Certificate {
    /// The same inputs and settings give the same certificate.
    pub fn of(analysis: &Analysis, settings: Settings) -> Self {
        Self(write::document(analysis, settings))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = serde_json::to_vec(&self.0).expect("every map has strings for keys");
        bytes.push(b'\n');
        bytes
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u32,
        }
        let unreadable = |cause| Err(CertificateError::Unreadable(cause));
        match serde_json::from_slice::<Header>(bytes) {
            Err(error) => unreadable(format!("it is damaged, or not a certificate: {error}")),
            Ok(header) if header.format != format::NAME => unreadable("it is not a certificate".into()),
            Ok(Header { version, .. }) if version != format::VERSION => unreadable(format!(
                "it has version {version} of the format, and this release reads version {}",
                format::VERSION
            )),
            Ok(_) => serde_json::from_slice(bytes)
                .map(Self)
                .or_else(|error| unreadable(format!("it is damaged: {error}"))),
        }
    }

    /// How the inputs were chosen, as the certificate claims. [`Self::verify`] does not rely on it.
    pub fn settings(&self) -> &Settings {
        &self.0.settings
    }

    /// Checks that the verdicts follow for the inputs. Runs on the current rayon pool.
    pub fn verify(&self, inputs: Inputs) -> Result<Verified> {
        let (document, Inputs { classes, mockups, guidelines, options }) = (&self.0, inputs);
        let program = entry::deploy(classes, mockups, guidelines);
        document.digests.expect(&digests::of(&program))?;
        let (entry_points, harnesses) = entry::find(&program, &options)?;
        let mut db = Database::new(program, harnesses, document.limits, salsa::Storage::default());
        load::tables(&mut db, document, &entry_points)?;

        inclusion::check_held_text(&db)?;
        let typings = typing::check_all(&db, document)?;
        let roots = coverage::check(&db, document, &options, &entry_points, &typings)?;
        verdicts::check(&db, document, &roots, &typings)
    }
}

fn unit_name(program: &Program, unit: Unit) -> String {
    match unit {
        Unit::Method(method) | Unit::Harness(method, _) => program.method_ref(method).to_string(),
        Unit::Dispatch(method) | Unit::Stub(_, method) => method.to_string(),
    }
}

/// Names an entry of the method table in a message.
fn describe(db: &Database, key: KeyId) -> String {
    format!("typing {} of {}", key.0, unit_name(&db.world.program, db.tables.methods.unit_of(key).unit))
}
