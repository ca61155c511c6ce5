//! Certificates: the inferred tables as a file, and a checker for them that infers nothing.
//!
//! The checker loads the tables, applies each rule once and tests that the tables include the outcome. It
//! shares the rules with the inference, and none of the solvers. `write` is not trusted.

mod digests;
mod error;
mod format;
mod load;
mod verdicts;
mod write;

use std::sync::Arc;

use rayon::prelude::*;
use serde::Deserialize;

pub use self::error::CertificateError;
use self::error::{Result, require};
pub use self::format::Settings;
use self::format::{Claims, Document};
use self::verdicts::Shown;
pub use self::verdicts::Verified;
use crate::db::{Database, Db};
use crate::effects::{self, Steps};
use crate::explain::{self, GuidelineTables};
use crate::objects::{self, Atlas, Lives};
use crate::options::Inputs;
use crate::outcome::Verdict;
use crate::pipeline::{self, Analysis, Shared};
use crate::tag::Tags;
use crate::typing::{self, Outline, Rules};
use crate::values::value_flow;
use crate::{entry, regions};

/// Evidence for the verdicts of one analysis.
pub struct Certificate(Content);

enum Content {
    Current(Box<Document>),
    /// One of an earlier version, and its bytes.
    Earlier(u32, Box<Claims>, Vec<u8>),
}

impl Certificate {
    /// The same inputs and settings give the same certificate.
    pub fn of(analysis: &Analysis, settings: Settings) -> Self {
        Self(Content::Current(Box::new(write::document(analysis, settings))))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        match &self.0 {
            Content::Current(document) => {
                let mut bytes = serde_json::to_vec(document).expect("every map has strings for keys");
                bytes.push(b'\n');
                bytes
            }
            Content::Earlier(.., bytes) => bytes.clone(),
        }
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u32,
        }
        let unreadable = |cause| Err(CertificateError::Unreadable(cause));
        let content = match serde_json::from_slice::<Header>(bytes) {
            Err(error) => return unreadable(format!("it is damaged, or not a certificate: {error}")),
            Ok(header) if header.format != format::NAME => {
                return unreadable("it is not a certificate".into());
            }
            Ok(Header { version: format::VERSION, .. }) => {
                serde_json::from_slice(bytes).map(Content::Current)
            }
            Ok(Header { version: version @ 1..format::VERSION, .. }) => {
                serde_json::from_slice(bytes).map(|claims| Content::Earlier(version, claims, bytes.to_vec()))
            }
            Ok(Header { version, .. }) => {
                let newest = format::VERSION;
                return unreadable(format!(
                    "it has version {version} of the format, and this release reads 1 to {newest}"
                ));
            }
        };
        content.map(Self).or_else(|error| unreadable(format!("it is damaged: {error}")))
    }

    /// How the inputs were chosen, as the certificate claims. [`Self::verify`] does not rely on it.
    pub fn settings(&self) -> &Settings {
        match &self.0 {
            Content::Current(document) => &document.settings,
            Content::Earlier(_, claims, _) => &claims.settings,
        }
    }

    /// Checks that the verdicts follow for the inputs. Runs on the current rayon pool.
    pub fn verify(&self, inputs: Inputs) -> Result<Verified> {
        match &self.0 {
            Content::Current(document) => check(document, inputs),
            Content::Earlier(version, claims, _) => prove_anew(*version, claims, inputs),
        }
    }
}

fn check(
    document: &Document,
    Inputs { classes, mockups, guidelines, frameworks, options }: Inputs,
) -> Result<Verified> {
    let program = entry::deploy(classes, mockups, guidelines, frameworks);
    document.digests.expect(&digests::of(&program))?;
    let count = program.guidelines.len();
    require!(
        [document.verdicts.len(), document.guidelines.len()] == [count; 2],
        "it lacks a guideline, or has one too many"
    );
    let (entry_points, harnesses) = entry::find(&program, &options)?;
    let db = Database::new(program, harnesses, salsa::Storage::default());
    let (program, tables) = (db.program(), load::regions(&db, &document.regions, &entry_points)?);
    let regions = regions::check(&db, tables).map_err(CertificateError::Rejected)?;
    verdicts::expect_coverage(program, &regions, &entry_points, options.entries.is_empty())?;
    verdicts::expect_assumptions(explain::assumptions(program, &regions), &document.assumptions)?;
    let (values, harnesses) = (value_flow(program, &regions, &[], &()), db.harnesses());
    let outline = Arc::new(Outline::new(program, &regions, &values));
    let check_guideline = |(index, stored): (usize, &format::Tables)| {
        let (name, tags) = (&program.guidelines[index].name, Tags::new(program.guidelines.clone(), index));
        let rejected = |fault| CertificateError::Rejected(format!("for {name}, {fault}"));
        let rules = Rules { program, regions: &regions, values: &values, tags: &tags };
        let listed = load::tags(&tags, stored)?;
        let (keys, shared) = load::typings(&listed, stored)?;
        let table = typing::audit(rules, load::rough(rules, &outline, &listed, stored)?, keys, shared)
            .map_err(rejected)?;
        let steps = Steps::new(rules, &table);
        let runs =
            effects::audit(&steps, load::effects(rules, &table, &listed, stored)?).map_err(rejected)?;
        let mut shown = Shown::by(&steps, &runs, &effects::violations(&steps, &runs));
        if tags.guideline().has_lives() && !table.slice.events.is_empty() {
            let (atlas, none) = (Atlas::new(rules, &table), objects::Table::default());
            let lives = Lives::audit(&atlas, harnesses, stored.objects.as_ref().unwrap_or(&none))
                .map_err(rejected)?;
            verdicts::expect_assumptions(explain::assumptions_of(&lives), &document.assumptions)?;
            shown.add(&lives);
        }
        shown.expect(program, &regions, name, document.verdicts[index]).map(|()| shown)
    };
    let shown: Vec<_> = document.guidelines.par_iter().enumerate().map(check_guideline).collect();
    Ok(Verified {
        verdicts: document.verdicts.clone(),
        lack_sources: explain::lack_sources(program, &regions),
        entry_points: verdicts::entry_points(
            program,
            &regions,
            &shown.into_iter().collect::<Result<Vec<_>>>()?,
        ),
        assumptions: document.assumptions.len(),
        method_typings: regions.instances.len(),
        field_typings: regions.cells.len(),
        proved_anew: None,
    })
}

/// Runs the inference, and demands that each guideline holds of which the certificate says so.
fn prove_anew(version: u32, claims: &Claims, inputs: Inputs) -> Result<Verified> {
    let analysis = pipeline::analyse(inputs, &())?;
    let shared @ Shared { program, regions, .. } = analysis.shared();
    claims.digests.expect_same_application(&digests::of(program))?;
    require!(claims.verdicts.len() == program.guidelines.len(), "it lacks a verdict, or has one too many");
    let prove = |(index, &claimed): (usize, &Verdict)| {
        let GuidelineTables { tags, table, runs } = shared.tables(index);
        let steps = Steps::new(shared.rules(&tags), &table);
        let mut shown = Shown::by(&steps, &runs, &effects::violations(&steps, &runs));
        shared.with_lives(steps.rules, &table, |lives| shown.add(lives));
        shown.expect_holding(program, regions, &tags.guideline().name, claimed).map(|()| shown)
    };
    let shown = claims.verdicts.iter().enumerate().map(prove).collect::<Result<Vec<_>>>()?;
    Ok(Verified {
        verdicts: analysis.outcome().verdicts.clone(),
        lack_sources: analysis.outcome().lack_sources.clone(),
        entry_points: verdicts::entry_points(program, regions, &shown),
        assumptions: analysis.outcome().assumptions.len(),
        method_typings: regions.instances.len(),
        field_typings: regions.cells.len(),
        proved_anew: Some(version),
    })
}
