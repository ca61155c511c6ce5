//! The certificate as it is stored: JSON tables that refer to each other by position.
//!
//! Nothing here is valid until `load` has said so.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::guideline::{BitSet, State};
use crate::infer::{EdgeKind, Limits, RegionKind, RootKind};
use crate::outcome::{AssumptionKind, Verdict};

pub(super) const NAME: &str = "jarward-certificate";
pub(super) const VERSION: u32 = 1;

/// A position in [`Document::types`].
pub(super) type TypeIndex = u32;
/// A position in [`Document::typings`].
pub(super) type TypingIndex = u32;
/// Twice the number of a region, plus one for its inside.
pub(super) type RegionCode = u32;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Document {
    pub(super) format: String,
    pub(super) version: u32,
    pub(super) settings: Settings,
    pub(super) digests: Digests,
    /// One for each guideline.
    pub(super) verdicts: Vec<Verdict>,
    pub(super) assumptions: Vec<(AssumptionKind, String)>,
    /// They choose among sound rules: how much is inlined, and how wide types start out.
    pub(super) limits: Limits,
    pub(super) roots: Vec<Root>,
    pub(super) words: Vec<Words>,
    pub(super) tags: Vec<Tag>,
    pub(super) types: Vec<Type>,
    /// The regions after those that the program's declarations give.
    pub(super) regions: Vec<Region>,
    /// A region, and the merged region that stands for it.
    pub(super) mergers: Vec<(RegionCode, RegionCode)>,
    pub(super) fields: Vec<Cell>,
    /// The tag of all text in the own, or the shared, library cells of a region, at any depth.
    pub(super) held: Vec<(RegionCode, bool, u32)>,
    pub(super) units: Vec<Unit>,
    pub(super) typings: Vec<Typing>,
    /// One for each guideline; `None` if no run emits anything for it.
    pub(super) traces: Vec<Option<Trace>>,
}

/// The options that chose what was checked, as they were written.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub guidelines: Vec<String>,
    pub entries: Vec<String>,
    pub library: bool,
    pub classpath: Vec<String>,
    pub analyze: Vec<String>,
    pub mockups: Vec<String>,
}

/// SHA-256, in hexadecimal.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Digests {
    pub(super) release: String,
    pub(super) guidelines: Vec<(String, String)>,
    pub(super) mockups: String,
    pub(super) resources: String,
    pub(super) classes: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Root {
    pub(super) typing: TypingIndex,
    pub(super) kind: RootKind,
    /// The guidelines that a run from here may break. It keeps all others.
    pub(super) violates: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Words {
    pub(super) next: Vec<BitSet>,
    pub(super) fails: BitSet,
    pub(super) letters: BitSet,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tag {
    /// For each guideline, a position in [`Document::words`].
    pub(super) words: Vec<u32>,
    /// The low and the high half.
    pub(super) hazards: [u64; 2],
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Type {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) text: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) constant: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) regions: Vec<RegionCode>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) carried: Option<u32>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) nullable: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Region {
    pub(super) class: String,
    pub(super) kind: RegionKind,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) merged: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Cell {
    pub(super) region: RegionCode,
    pub(super) field: Field,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) shared: bool,
    #[serde(rename = "type")]
    pub(super) ty: TypeIndex,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Field {
    /// Counted through the fields of the application and then those of the mockups.
    Declared(u32),
    Element,
    Keyed,
    Key(String),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(super) enum Unit {
    /// `id` counts through the methods of the application and then those of the mockups.
    Method { id: u32, name: String, harness: Option<u32> },
    /// A call that many sites share, or one on an object of the class `receiver`.
    Call { class: String, name: String, descriptor: String, receiver: Option<String> },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Typing {
    pub(super) unit: u32,
    pub(super) first_region: u32,
    pub(super) arguments: Vec<TypeIndex>,
    pub(super) result: TypeIndex,
    pub(super) thrown: TypeIndex,
    /// One for each node of the unit's flow facts. Those of the phi nodes are the loop invariants.
    pub(super) nodes: Vec<TypeIndex>,
    /// The node that calls, how, and the typing that it uses.
    pub(super) calls: Vec<(u32, EdgeKind, TypingIndex)>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Trace {
    /// The typings that can lead to an event, if the others are claimed to have no effect.
    pub(super) emitting: Option<Vec<TypingIndex>>,
    pub(super) effects: Vec<Effect>,
}

/// What a typing does to the automaton if it is entered in `state`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Effect {
    pub(super) typing: TypingIndex,
    pub(super) state: State,
    /// The states before each step of the flow facts.
    pub(super) before: Vec<BitSet>,
    pub(super) normal: BitSet,
    pub(super) prefix: BitSet,
    pub(super) thrown: BTreeMap<String, BitSet>,
}
