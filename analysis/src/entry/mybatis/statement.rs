//! Flattens dynamic SQL to its text and the values that are pasted into it. Every branch is taken once.

use rustc_hash::FxHashMap;

use crate::budget::Bound;
use crate::entry::placeholders::{self, Piece};
use crate::entry::property;
use crate::entry::xml::{self, Content, Element};

pub(super) type Statement = Vec<Part>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Text(String),
    /// The way from the arguments to the value. If it is empty, the value may be anything in them.
    Pasted(Vec<Step>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Property(String),
    Element,
    /// A position in a list or an array, or a key of a map.
    Index,
}

pub(super) fn in_files(files: &[Element]) -> FxHashMap<String, Vec<Statement>> {
    let mut named = Vec::new();
    for file in files {
        let namespace = file.attribute("namespace").unwrap_or_default();
        let with_id = |element| {
            Some((namespace, format!("{namespace}.{}", Element::attribute(element, "id")?), element))
        };
        named.extend(file.elements().filter_map(with_id));
    }
    let fragments = named.iter().filter(|(.., element)| element.name == "sql");
    let fragments = fragments.map(|(_, id, element)| (id.clone(), *element)).collect();
    let mut statements = FxHashMap::<_, Vec<_>>::default();
    for (namespace, id, element) in &named {
        if ["select", "insert", "update", "delete"].contains(&element.name.as_str()) {
            statements.entry(id.clone()).or_default().push(Flattener::run(&fragments, namespace, element));
        }
    }
    statements
}

pub(super) fn in_annotation(text: &str) -> Statement {
    let script = xml::parse(text.trim().as_bytes(), "script").ok().flatten();
    let element = script.unwrap_or_else(|| Element::of_text(text));
    Flattener::run(&FxHashMap::default(), "", &element)
}

struct Flattener<'a> {
    fragments: &'a FxHashMap<String, &'a Element>,
    namespace: &'a str,
    /// What `foreach`, `bind` and the properties of an `include` define, innermost last.
    variables: Vec<(&'a str, Statement)>,
    parts: Statement,
    work: usize,
}

impl<'a> Flattener<'a> {
    fn run(
        fragments: &'a FxHashMap<String, &Element>,
        namespace: &'a str,
        statement: &'a Element,
    ) -> Statement {
        let mut flattener = Self { fragments, namespace, variables: Vec::new(), parts: Vec::new(), work: 0 };
        if flattener.content(statement, 0).is_none() {
            flattener.parts.push(Part::Pasted(Vec::new()));
        }
        flattener.parts
    }

    fn content(&mut self, parent: &'a Element, depth: usize) -> Option<()> {
        for content in &parent.content {
            self.work += 1;
            match content {
                _ if !Bound::StatementParts.allows(self.work) || !Bound::StatementDepth.allows(depth) => {
                    return None;
                }
                Content::Text(text) => {
                    let parts = self.expand(text);
                    self.parts.extend(parts);
                }
                Content::Element(element) => self.element(element, depth + 1)?,
            }
        }
        Some(())
    }

    fn element(&mut self, element: &'a Element, depth: usize) -> Option<()> {
        let (outer, attribute) = (self.variables.len(), |name| element.attribute(name).unwrap_or_default());
        match element.name.as_str() {
            "bind" => {
                let path = self.path(attribute("value"));
                self.variables.push((attribute("name"), vec![Part::Pasted(path)]));
                return Some(());
            }
            "foreach" => {
                let collection = self.path(attribute("collection"));
                for (name, step) in [("index", Step::Index), ("item", Step::Element)] {
                    let path = collection.iter().cloned().chain((!collection.is_empty()).then_some(step));
                    self.variables.push((attribute(name), vec![Part::Pasted(path.collect())]));
                }
                self.parts.extend(self.expand(attribute("open")));
                self.content(element, depth)?;
                self.parts
                    .extend([attribute("separator"), attribute("close")].map(|it| self.expand(it)).concat());
            }
            "include" => {
                for property in element.children("property") {
                    self.variables
                        .push((property.attribute("name")?, self.expand(property.attribute("value")?)));
                }
                let names =
                    [format!("{}.{}", self.namespace, attribute("refid")), attribute("refid").to_owned()];
                // A fragment from a dependency is not the application's to answer for.
                if let Some(fragment) = names.iter().find_map(|name| self.fragments.get(name)) {
                    self.content(fragment, depth)?;
                }
            }
            _ => return self.content(element, depth),
        }
        self.variables.truncate(outer);
        Some(())
    }

    fn variable(&self, name: &str) -> Option<&[Part]> {
        self.variables.iter().rfind(|(own, _)| *own == name).map(|(_, parts)| &parts[..])
    }

    fn expand(&self, text: &str) -> Statement {
        let part = |piece| match piece {
            Piece::Text(text) => Part::Text(text.to_owned()),
            Piece::Expression(expression) => match self.variable(expression) {
                Some([only]) => only.clone(),
                Some([]) => Part::Text(String::new()),
                _ => Part::Pasted(self.path(expression)),
            },
        };
        placeholders::pieces(text).into_iter().map(part).collect()
    }

    fn path(&self, expression: &str) -> Vec<Step> {
        let names = property::path(expression).unwrap_or_default();
        let steps = names.iter().map(|&name| Step::Property(name.to_owned()));
        match names.first().and_then(|first| self.variable(first)) {
            None => steps.collect(),
            Some([Part::Pasted(start)]) if !start.is_empty() => {
                start.iter().cloned().chain(steps.skip(1)).collect()
            }
            Some(_) => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fragment_that_includes_itself_may_paste_anything() {
        let file = r#"<mapper namespace="m"><sql id="f"><include refid="f"/><include refid="f"/></sql>
            <select id="s"><include refid="f"/></select></mapper>"#;
        let files = [xml::parse(file.as_bytes(), "mapper").unwrap().unwrap()];
        assert_eq!(in_files(&files)["m.s"], [[Part::Pasted(Vec::new())]]);
    }
}
