//! The XML files that configure frameworks.

use jarward_frontend::Resource;
use xml::common::Position;
use xml::reader::{EventReader, XmlEvent};

use crate::program::Program;

/// A file with elements that are nested more deeply is refused.
const MAX_DEPTH: usize = 128;

/// Names have no prefix. No entity or schema is ever fetched.
#[derive(Debug, Default)]
pub(super) struct Element {
    pub(super) name: String,
    pub(super) line: u32,
    attributes: Vec<(String, String)>,
    pub(super) content: Vec<Content>,
}

#[derive(Debug)]
pub(super) enum Content {
    Text(String),
    Element(Element),
}

impl Element {
    pub(super) fn of_text(text: &str) -> Self {
        Self { content: vec![Content::Text(text.to_owned())], ..Self::default() }
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &Self> {
        self.content.iter().filter_map(|content| match content {
            Content::Element(element) => Some(element),
            Content::Text(_) => None,
        })
    }

    pub(super) fn children<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Self> {
        self.elements().filter(move |element| element.name == name)
    }

    /// It and the elements inside it at any depth, in the order of the file.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(Vec::from_iter(next.elements()).into_iter().rev());
            Some(next)
        })
    }

    /// The text directly inside, trimmed.
    pub(super) fn text(&self) -> String {
        let texts = self.content.iter().filter_map(|content| match content {
            Content::Text(text) => Some(text.as_str()),
            Content::Element(_) => None,
        });
        texts.collect::<String>().trim().to_owned()
    }
}

/// The application's files that have this root element.
pub(super) fn read(program: &Program, root: &str) -> Vec<Element> {
    read_with_paths(program, root).into_iter().map(|(_, element)| element).collect()
}

pub(super) fn read_with_paths<'a>(program: &'a Program, root: &str) -> Vec<(&'a str, Element)> {
    files(program, root)
        .filter_map(|file| Some((file.path.as_str(), parse(&file.bytes, root).ok()??)))
        .collect()
}

/// A warning for each of those files that is malformed, saying what is lost.
pub(super) fn faults(program: &Program, root: &str, loss: &str) -> Vec<String> {
    let fault = |file: &Resource| Some(format!("{}: {}; {loss}", file.path, parse(&file.bytes, root).err()?));
    files(program, root).filter_map(fault).collect()
}

fn files<'a>(program: &'a Program, root: &str) -> impl Iterator<Item = &'a Resource> {
    let tag = format!("<{root}");
    let resources = program.class_path.resources().iter();
    resources.filter(move |file| {
        file.path.ends_with(".xml") && String::from_utf8_lossy(&file.bytes).contains(&tag)
    })
}

/// `None` if the file has another root.
pub(super) fn parse(bytes: &[u8], root: &str) -> Result<Option<Element>, String> {
    let mut open: Vec<Element> = Vec::new();
    let mut reader = EventReader::new(bytes);
    loop {
        let content = match reader.next().map_err(|error| format!("malformed XML at {error}"))? {
            XmlEvent::StartElement { name, .. } if open.is_empty() && name.local_name != root => break,
            XmlEvent::EndDocument => break,
            XmlEvent::StartElement { .. } if open.len() == MAX_DEPTH => {
                return Err(format!("elements are nested more than {MAX_DEPTH} deep"));
            }
            XmlEvent::StartElement { name, attributes, .. } => {
                let attributes =
                    attributes.into_iter().map(|found| (found.name.local_name, found.value)).collect();
                let line = reader.position().row as u32 + 1;
                open.push(Element { name: name.local_name, line, attributes, content: Vec::new() });
                continue;
            }
            XmlEvent::EndElement { .. } if open.len() == 1 => return Ok(open.pop()),
            XmlEvent::EndElement { .. } => Content::Element(open.pop().unwrap_or_default()),
            XmlEvent::Characters(text) | XmlEvent::CData(text) => Content::Text(text),
            _ => continue,
        };
        if let Some(parent) = open.last_mut() {
            parent.content.push(content);
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_decoded_and_other_roots_are_skipped() {
        let file = br#"<!DOCTYPE a SYSTEM "a.dtd"><a k="v"> 1 &lt; <![CDATA[<2>]]><b/></a>"#;
        let root = parse(file, "a").unwrap().unwrap();
        assert_eq!((root.attribute("k"), root.text().as_str()), (Some("v"), "1 < <2>"));
        assert!(parse(file, "b").unwrap().is_none());
    }

    #[test]
    fn bad_files_are_refused() {
        assert!(parse(b"<a><b></a>", "a").unwrap_err().starts_with("malformed XML at 1:"));
        assert!(parse("<a>".repeat(100_000).as_bytes(), "a").unwrap_err().contains("nested"));
    }
}
