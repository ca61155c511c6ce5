//! What a run is given.

use std::str::FromStr;
use std::sync::Arc;

use jarward_frontend::ClassPath;
use jarward_ir::Class;

use crate::description::Frameworks;
use crate::guideline::Guideline;

#[derive(Clone)]
pub struct Inputs {
    pub classes: Arc<ClassPath>,
    /// Earlier mockups win over later ones.
    pub mockups: Vec<Arc<Class>>,
    pub guidelines: Arc<[Guideline]>,
    pub frameworks: Arc<Frameworks>,
    pub options: Options,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `CLASS#METHOD` or `CLASS#*`. If there is any, nothing else is an entry point.
    pub entries: Vec<String>,
    pub context: ContextPolicy,
    /// The budget for deciding; by default the middle one.
    pub limits: Option<Level>,
    /// Whether the parameters of public methods count as input.
    pub library: bool,
    /// Whether findings are to have their further sources, as a baseline needs.
    pub lists_all_sources: bool,
}

/// The paper's φ and ψ: what tells two objects of one allocation site apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ContextPolicy {
    /// The last k call sites.
    CallSites(u8),
    /// The allocation sites of the last k receivers.
    Objects(u8),
}

impl Default for ContextPolicy {
    fn default() -> Self {
        Self::CallSites(1)
    }
}

impl FromStr for ContextPolicy {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once(':').map(|(kind, depth)| (kind, depth.parse())) {
            Some(("call", Ok(depth @ 0..=8))) => Ok(Self::CallSites(depth)),
            Some(("object", Ok(depth @ 0..=8))) => Ok(Self::Objects(depth)),
            _ => Err(format!("`{text}` is not `call:K` or `object:K` with K from 0 to 8")),
        }
    }
}

/// How far the search goes that decides whether a call is violated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Level {
    Loose,
    Middle,
    Coarse,
}

impl Level {
    /// How many facts the search for one sink may find.
    pub(crate) fn facts(self) -> usize {
        match self {
            Self::Loose => usize::MAX,
            Self::Middle => 150_000,
            Self::Coarse => 200,
        }
    }
}

impl FromStr for Level {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "loose" => Ok(Self::Loose),
            "middle" => Ok(Self::Middle),
            "coarse" => Ok(Self::Coarse),
            _ => Err(format!("`{text}` is not `loose`, `middle` or `coarse`")),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum AnalysisError {
    #[error("entry point `{entry}`: {cause}")]
    BadEntry { entry: String, cause: String },
}
