//! The certificate as it is stored: JSON tables that refer to each other by position.
//!
//! Nothing here is valid until `load` has said so.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::description::Threat;
use crate::guideline::BitSet;
use crate::options::ContextPolicy;
use crate::outcome::{AssumptionKind, Verdict};
use crate::regions::{Context, ContextId, InstanceId, Kind, Origin, RegionId, UnitId};
use crate::typing::{KeyId, Typing};
use crate::unit::RootKind;

pub(super) const NAME: &str = "jarward-certificate";
pub(super) const VERSION: u32 = 3;

/// A position in [`Regions::sets`].
pub(super) type SetIndex = u32;
/// A position in [`Tables::tags`], counted from 1. With 0 there is no text.
pub(super) type TagIndex = u32;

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
    pub(super) regions: Regions,
    /// One for each guideline.
    pub(super) guidelines: Vec<Tables>,
}

/// What every version of the format has. The tables of an earlier one mean nothing to this release.
#[derive(Deserialize)]
pub(super) struct Claims {
    pub(super) settings: Settings,
    pub(super) digests: Digests,
    pub(super) verdicts: Vec<Verdict>,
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
    #[serde(default)]
    pub frameworks: Vec<String>,
    #[serde(default)]
    pub threats: Vec<Threat>,
}

/// SHA-256, in hexadecimal.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Digests {
    pub(super) release: String,
    pub(super) guidelines: Vec<(String, String)>,
    pub(super) mockups: String,
    #[serde(default)]
    pub(super) frameworks: String,
    pub(super) resources: String,
    pub(super) classes: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Regions {
    /// It says which instance a call goes to. Any choice is sound.
    pub(super) policy: ContextPolicy,
    pub(super) units: Vec<Unit>,
    pub(super) contexts: Vec<Context>,
    pub(super) instances: Vec<Instance>,
    pub(super) roots: Vec<Root>,
    /// Those after the regions that the program's declarations give.
    pub(super) regions: Vec<Region>,
    pub(super) sets: Vec<Vec<RegionId>>,
    pub(super) fields: Vec<Cell>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(super) enum Unit {
    /// `id` counts through the methods of the application and then those of the mockups.
    Method {
        id: u32,
        name: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        harness: Option<u32>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        constants: Vec<(u16, Constant)>,
    },
    /// A call that many sites share, or one on an object of the class `receiver`.
    Call { class: String, name: String, descriptor: String, receiver: Option<String> },
    /// A library that calls back an argument of this type.
    Callbacks(String),
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum Constant {
    Null,
    Int(i32),
    Text(String),
    Printed { printed: String },
    Enum { field: u32 },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Instance {
    pub(super) unit: UnitId,
    pub(super) context: ContextId,
    /// Those of its exceptions, its result, and each node of its flow facts.
    pub(super) sets: Vec<SetIndex>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Root {
    pub(super) instance: InstanceId,
    pub(super) kind: RootKind,
    pub(super) receiver: Option<String>,
    pub(super) takes_input: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Region {
    pub(super) kind: Kind,
    pub(super) class: String,
    pub(super) origin: Origin,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) members: Vec<RegionId>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Cell {
    pub(super) owner: Owner,
    pub(super) field: Field,
    pub(super) written: SetIndex,
    pub(super) read: SetIndex,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Owner {
    Static,
    Region(RegionId),
    Class(String),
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

/// The tables of one guideline. Its slice follows from the regions.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tables {
    pub(super) tags: Vec<Tag>,
    /// The knots that a source reaches, each with its rough tag.
    pub(super) rough: Vec<(u32, TagIndex)>,
    /// One for each shared vertex of the slice.
    pub(super) fields: Vec<TagIndex>,
    pub(super) typings: Vec<Key>,
    pub(super) effects: Vec<Effect>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) objects: Option<crate::objects::Table>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tag {
    pub(super) next: Vec<BitSet>,
    pub(super) fails: BitSet,
    pub(super) letters: BitSet,
    /// The low and the high half.
    pub(super) hazards: [u64; 2],
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Key {
    pub(super) part: u32,
    /// One for each vertex of the part. Those of the phi nodes are the loop invariants.
    pub(super) tags: Vec<TagIndex>,
    pub(super) callees: Vec<KeyId>,
}

/// What a typing does to the automaton. Each relation on states is a tag with no letters.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Effect {
    pub(super) typing: Typing,
    /// The states in which it is entered.
    pub(super) entered: BitSet,
    /// From the entry to each step of the flow facts.
    pub(super) before: Vec<TagIndex>,
    pub(super) normal: TagIndex,
    pub(super) prefix: TagIndex,
    pub(super) thrown: BTreeMap<String, TagIndex>,
}
