//! The application's own tag libraries, as their descriptors declare them.

use crate::entry::xml::{self, Element};
use crate::program::Program;

/// The path of each descriptor, and its content.
pub(super) struct Libraries(Vec<(String, Element)>);

impl Libraries {
    pub(super) fn read(program: &Program) -> Self {
        let files = program.class_path.resources().iter().filter(|file| file.path.ends_with(".tld"));
        Self(
            files
                .filter_map(|file| Some((file.path.clone(), xml::parse(&file.bytes, "taglib").ok()??)))
                .collect(),
        )
    }

    /// The text of an element of the `tag`, `tag-file` or `function` that has this name. With no URI, in any library.
    pub(super) fn find(&self, uri: Option<&str>, kind: &str, name: &str, wanted: &[&str]) -> Option<String> {
        let has = |parent: &Element, child, text: &str| parent.children(child).any(|it| it.text() == text);
        let is_meant = |(path, root): &&(String, Element)| {
            uri.is_none_or(|uri| {
                has(root, "uri", uri) || format!("/{path}").ends_with(uri.trim_start_matches('.'))
            })
        };
        let entries = self.0.iter().filter(is_meant).flat_map(|(_, root)| root.children(kind));
        let mut settings = entries.filter(|entry| has(entry, "name", name)).flat_map(Element::elements);
        settings.find(|it| wanted.contains(&it.name.as_str())).map(Element::text)
    }
}
