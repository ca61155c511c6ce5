//! Puts a guideline together from its files and from the entries that a project adds to it.

use super::alphabet::Alphabet;
use super::automaton::Draft;
use super::builtin::{Reader, SECTIONS};
use super::document::{GuidelineError, Node, Result, SourceText, Value, nearest};
use super::layers::{Layers, Resolve};
use super::{Examples, Filter, Guideline, Input, Literals, Severity, monoid};

pub(super) const SEVERITIES: [(&str, Severity); 4] = [
    ("low", Severity::Low),
    ("medium", Severity::Medium),
    ("high", Severity::High),
    ("critical", Severity::Critical),
];

impl Guideline {
    /// Reads the guideline in `source`.
    ///
    /// Of the `extensions`, only the `[[builtin]]`, `[[source]]`, `[[sink]]` and `[[sanitizer]]` entries
    /// for this guideline are read. `resolve` is given a name from `include` or `extends` and the file
    /// that holds it, and gives the named file or the reason why it cannot.
    pub fn parse(
        source: &SourceText,
        extensions: &[SourceText],
        resolve: Resolve<'_>,
    ) -> std::result::Result<Self, GuidelineError> {
        let layers = Layers::load(source, resolve)?;
        let extensions = extensions.iter().map(Node::parse).collect::<Result<Vec<_>>>()?;
        let text = |key| layers.last(key).map(|node| Ok(node.text()?.trim().to_owned())).transpose();
        let name = read_name(&layers)?;
        let description = text("description")?;
        let description =
            description.ok_or_else(|| layers.own().missing("description", "\"What must hold.\""))?;

        let mut alphabet = Alphabet::default();
        let automaton = read_automaton(&layers, &mut alphabet)?;
        let input_sections: Vec<_> = layers.all("input").collect();
        let input = read_input(&input_sections, &mut alphabet)?;
        let mut rules = Vec::new();
        for section in layers.all("literals").rev() {
            rules.extend(section.entries()?);
        }
        let literals = Literals::read(&rules, &mut alphabet)?;
        let unknown_text =
            layers.last("unknown_text").map_or(Ok(Vec::new()), |node| alphabet.letters(node))?;

        let mut reader = Reader {
            alphabet: &mut alphabet,
            automaton: &automaton,
            input: &input_sections,
            unknown_text: &unknown_text,
            builtins: Vec::new(),
        };
        read_entries(&mut reader, &layers, &extensions)?;
        let builtins = reader.builtins;

        Ok(Self {
            yields_to: text("yields_to")?.filter(|other| *other != name),
            name,
            description,
            severity: layers.last("severity").map_or(Ok(Severity::Medium), read_severity)?,
            cwe: layers.last("cwe").map(read_cwe).transpose()?,
            help: text("help")?,
            automaton: automaton.finish(alphabet),
            literals,
            unknown_text,
            input,
            builtins,
            examples: layers.last("examples").map(read_examples).transpose()?,
        })
    }
}

fn read_name(layers: &Layers) -> Result<String> {
    let node = layers.last("name").ok_or_else(|| layers.own().missing("name", "\"my-guideline\""))?;
    match node.text()?.trim() {
        name if name.is_empty() || name.contains(char::is_control) => {
            Err(node.at.error("the name is empty or holds a control character", "use one like `audit-trail`"))
        }
        name => Ok(name.to_owned()),
    }
}

fn read_severity(node: &Node) -> Result<Severity> {
    let names = SEVERITIES.map(|pair| pair.0);
    let expected = format!("expected one of `{}`", names.join("`, `"));
    let Value::Text(text) = &node.value else { return Err(node.mismatch("a severity", expected)) };
    let known = SEVERITIES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    known.map(|pair| pair.1).ok_or_else(|| {
        // Other tools have other names, of which some look like these and mean something else.
        let near =
            nearest(text, &names, 1).map_or_else(String::new, |near| format!("did you mean `{near}`? "));
        node.at.error(format!("unknown severity `{text}`"), near + &expected)
    })
}

fn read_cwe(node: &Node) -> Result<u32> {
    let number = match &node.value {
        Value::Integer(number) => u32::try_from(*number).ok(),
        Value::Text(text) => text.trim_start_matches("CWE-").parse().ok(),
        _ => None,
    };
    number.ok_or_else(|| node.at.error("this is not a CWE number", "write it like `cwe = 79`"))
}

fn read_examples(section: &Node) -> Result<Examples> {
    section.allow_keys(&["bad", "good"])?;
    let example = |key| Ok(section.require(key, "'''Java statements'''")?.text()?.trim_end().to_owned());
    Ok(Examples { bad: example("bad")?, good: example("good")? })
}

fn read_automaton(layers: &Layers, alphabet: &mut Alphabet) -> Result<Draft> {
    let automata: Vec<_> = layers.all("automaton").collect();
    match (layers.last("monoid"), automata.is_empty()) {
        (None, false) => Draft::read(&automata, alphabet),
        (Some(section), true) => monoid::read(section, alphabet),
        (Some(section), false) => {
            Err(section.at.error("the guideline has both a monoid and an automaton", "remove one of them"))
        }
        (None, true) => Err(layers.own().at.error(
            "the guideline has neither an automaton nor a monoid",
            "add [automaton] or [monoid], or build on another guideline, as in `extends = \"xss\"`",
        )),
    }
}

fn read_input(sections: &[&Node], alphabet: &mut Alphabet) -> Result<Option<Input>> {
    let Some(own) = sections.last() else { return Ok(None) };
    for section in sections {
        section.allow_keys(&["raw", "argument", "encoded", "filters", "sanitized", "clean", "sink"])?;
    }
    let last = |key| sections.iter().rev().find_map(|section| section.get(key));
    let raw = last("raw").ok_or_else(|| own.missing("raw", "\"input\""))?;
    let raw = alphabet.letter(raw.text()?, &raw.at)?;
    let argument = last("argument").map(|node| alphabet.letter(node.text()?, &node.at)).transpose()?;
    let mut encoded = alphabet.set(last("encoded").map_or(&[], Node::items))?;
    let mut filters = Vec::new();
    for filter in last("filters").map_or(&[][..], Node::items) {
        filter.allow_keys(&["without", "letter"])?;
        let letter = filter.require("letter", "\"filtered\"")?;
        let letter = alphabet.letter(letter.text()?, &letter.at)?;
        let read_part = |part: &Node| match part.text()? {
            "" => Err(part.at.error("every text contains the empty string", "remove it from the list")),
            text => Ok(text.to_owned()),
        };
        let without = filter.require("without", r#"["<", ">"]"#)?.some_items()?;
        filters.push(Filter { without: without.iter().map(read_part).collect::<Result<_>>()?, letter });
        encoded |= 1 << letter;
    }
    Ok(Some(Input { raw, argument, encoded, filters }))
}

/// All `[[builtin]]` entries come first: whether they write a page decides what a `[[sink]]` means.
fn read_entries(reader: &mut Reader<'_>, layers: &Layers, extensions: &[Node]) -> Result<()> {
    let names = layers.all("name").map(Node::text).collect::<Result<Vec<_>>>()?;
    let is_named_by = |entry: &Node| -> Result<Option<bool>> {
        let Some(list) = entry.get("guideline") else { return Ok(None) };
        let listed = list.some_items()?.iter().map(Node::text).collect::<Result<Vec<_>>>()?;
        Ok(Some(listed.iter().any(|name| names.contains(name))))
    };
    for &section in SECTIONS {
        for layer in &layers.0 {
            for entry in layer.root.list(section) {
                match (is_named_by(entry)?, layer.included) {
                    (Some(false), true) => {}
                    (Some(false), false) => {
                        let suggestion = "remove `guideline`, or move the entry to jarward.toml";
                        return Err(entry.at.error("this entry is for another guideline", suggestion));
                    }
                    (_, included) => reader.read(section, entry, included)?,
                }
            }
        }
        for entry in extensions.iter().flat_map(|root| root.list(section)) {
            entry.entries()?;
            let applies = match is_named_by(entry)? {
                Some(named) => named,
                None if section == "source" => !reader.input.is_empty(),
                None => return Err(entry.missing("guideline", "\"sql-injection\"")),
            };
            if applies {
                reader.read(section, entry, false)?;
            }
        }
    }
    Ok(())
}
