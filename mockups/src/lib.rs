//! What is known of the outside world: mockup classes, guidelines, frameworks and the JDK's class hierarchy.
//!
//! This crate is data only. Its build script needs a JDK; what it embeds needs none.

mod tables {
    include!(concat!(env!("OUT_DIR"), "/tables.rs"));
}

/// The class files of the bundled mockups, sorted by class name.
pub static CLASSES: &[&[u8]] = tables::CLASSES;

/// The annotations and intrinsics that mockups are compiled against, as jar entries: path and bytes.
pub static API: &[(&str, &[u8])] = tables::API;

/// The bundled guideline files, sorted: a name such as `xss` or `shared/web-input`, and the TOML text.
pub static GUIDELINES: &[(&str, &str)] = tables::GUIDELINES;

/// The descriptions of frameworks, sorted: a name such as `spring-web`, and the TOML text.
pub static FRAMEWORKS: &[(&str, &str)] = tables::FRAMEWORKS;

/// The public classes in the exported packages of the JDK that built this crate, with their supertypes.
///
/// One class a line, sorted bytewise by internal name. The columns are separated by tabs: the name, the
/// access flags in hex, the superclass or `-`, the interfaces joined by `,` or `-`, then one for each
/// public or protected method. A method is its name, its descriptor, its flags in hex and the classes
/// that it declares to throw, separated by spaces.
pub static JDK_INDEX: &str = include_str!(concat!(env!("OUT_DIR"), "/index/jdk.tsv"));
