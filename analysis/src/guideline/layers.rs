//! Gathers the files that make up one guideline: what it extends, what it includes, and itself.

use super::builtin::SECTIONS;
use super::document::{GuidelineError, Node, Result, SourceText, Value, nearest};

const KEYS: &[&str] = &[
    "format",
    "name",
    "description",
    "severity",
    "cwe",
    "help",
    "yields_to",
    "extends",
    "include",
    "unknown_text",
    "automaton",
    "monoid",
    "literals",
    "input",
    "builtin",
    "source",
    "sink",
    "sanitizer",
    "examples",
];

/// Stops a cycle whose file names keep changing, such as `./a.toml`, `././a.toml`, ….
const MAX_DEPTH: usize = 16;

pub(super) type Resolve<'a> = &'a dyn Fn(&str, &SourceText) -> std::result::Result<SourceText, String>;

pub(super) struct Layer {
    pub(super) root: Node,
    /// Reached by `include`, so possibly written for several guidelines.
    pub(super) included: bool,
}

/// Each file comes after those that it names, so the guideline's own is last and has the last word.
pub(super) struct Layers(pub(super) Vec<Layer>);

impl Layers {
    pub(super) fn load(source: &SourceText, resolve: Resolve<'_>) -> Result<Self> {
        let mut layers = Self(Vec::new());
        layers.add(source, false, resolve, &mut Vec::new())?;
        Ok(layers)
    }

    fn add(
        &mut self,
        source: &SourceText,
        included: bool,
        resolve: Resolve<'_>,
        open: &mut Vec<String>,
    ) -> Result<()> {
        let root = Node::parse(source)?;
        if let Some(format) = root.get("format").filter(|node| !matches!(node.value, Value::Integer(1))) {
            let suggestion = "write `format = 1`, or upgrade jarward if the file is for a newer one";
            return Err(format.at.error("this jarward reads only format 1", suggestion));
        }
        root.allow_keys(KEYS)?;
        open.push(source.name.clone());
        let base = root.get("extends").map(|node| (node, included));
        for (node, included) in base.into_iter().chain(root.list("include").iter().map(|node| (node, true))) {
            let name = node.text()?;
            let other = resolve(name, source).map_err(|cause| {
                let suggestion = "name a bundled guideline or part, or give a path relative to this file";
                node.at.error(format!("cannot read `{name}`: {cause}"), suggestion)
            })?;
            if open.contains(&other.name) || open.len() == MAX_DEPTH {
                let cycle = format!("`{name}` closes a cycle: {} -> {}", open.join(" -> "), other.name);
                return Err(node.at.error(cycle, "move what these files share into a file of its own"));
            }
            if self.0.iter().all(|layer| layer.root.at.source.name != other.name) {
                self.add(&other, included, resolve, open)?;
            }
        }
        open.pop();
        self.0.push(Layer { root, included });
        Ok(())
    }

    /// The guideline's own file.
    pub(super) fn own(&self) -> &Node {
        &self.0[self.0.len() - 1].root
    }

    /// The values that the files give to `key`, the weakest first.
    pub(super) fn all(&self, key: &str) -> impl DoubleEndedIterator<Item = &Node> {
        self.0.iter().filter_map(move |layer| layer.root.get(key))
    }

    pub(super) fn last(&self, key: &str) -> Option<&Node> {
        self.all(key).next_back()
    }
}

/// Checks that the entries of a project file are in known sections and name only `known` guidelines.
///
/// [`Guideline::parse`](super::Guideline::parse) cannot: to it, such an entry is for another guideline.
pub fn check_extension(source: &SourceText, known: &[&str]) -> std::result::Result<(), GuidelineError> {
    let root = Node::parse(source)?;
    for entry in root.entries()? {
        if SECTIONS.contains(&entry.key.as_str()) {
            for name in entry.node.items().iter().flat_map(|item| item.list("guideline")) {
                name.one_of("guideline", known)?;
            }
        } else if nearest(&entry.key, SECTIONS, 1).is_some() {
            return Err(entry.at.unknown("key", &entry.key, SECTIONS));
        }
    }
    Ok(())
}
