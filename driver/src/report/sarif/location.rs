//! SARIF's locations and messages, made of text from a jar.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;

use crate::report::Place;

/// All but the unreserved characters of RFC 3986.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// Stands in for an empty name, which a class file can have and a SARIF consumer refuses.
pub(super) const UNNAMED: &str = "unnamed";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Location {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) id: Option<usize>,
    pub(super) physical_location: Physical,
    pub(super) logical_locations: [Logical; 1],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) message: Option<Message>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Physical {
    artifact_location: Artifact,
    #[serde(skip_serializing_if = "Option::is_none")]
    region: Option<Region>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Artifact {
    uri: String,
    uri_base_id: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Region {
    start_line: u32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Logical {
    fully_qualified_name: String,
    kind: &'static str,
}

#[derive(Serialize)]
pub(super) struct Message {
    text: String,
}

pub(super) fn location(place: &Place<'_>, text: Option<&str>) -> Location {
    Location {
        id: None,
        physical_location: Physical {
            artifact_location: Artifact { uri: named(uri(&place.file)), uri_base_id: "%SRCROOT%" },
            region: place.line.map(|start_line| Region { start_line }),
        },
        logical_locations: [Logical { fully_qualified_name: place.qualified_method(), kind: "member" }],
        message: text.map(message),
    }
}

/// Braces would start a placeholder.
pub(super) fn plain(text: &str) -> Message {
    Message { text: named(text.replace('{', "{{").replace('}', "}}")) }
}

/// In the message of a result, square brackets would also start a link.
pub(super) fn message(text: &str) -> Message {
    plain(&text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]"))
}

/// A relative URI that cannot leave the repository, whatever a class file calls its source.
fn uri(path: &str) -> String {
    let names = path.split('/').filter(|name| !matches!(*name, "" | "." | ".."));
    names.map(|name| utf8_percent_encode(name, ESCAPED).to_string()).collect::<Vec<_>>().join("/")
}

fn named(text: String) -> String {
    if text.is_empty() { UNNAMED.into() } else { text }
}
