//! The values in the application's properties and YAML files.

use jarward_frontend::Resource;
use jarward_ir::Symbol;
use rustc_hash::FxHashMap;
use yaml_rust2::parser::{Event, Parser};

/// A YAML file with a longer key is at fault there.
const MAX_KEY: usize = 1024;

pub(super) type Properties = FxHashMap<Symbol, Vec<Symbol>>;

/// A file that does not parse contributes the entries before the fault.
pub(super) fn read(resources: &[Resource]) -> Properties {
    let mut properties = Properties::default();
    let mut add = |key: &str, value: &str| {
        let (values, value) = (properties.entry(Symbol::new(key)).or_default(), Symbol::new(value));
        if !values.contains(&value) {
            values.push(value);
        }
    };
    for resource in resources {
        if resource.path.ends_with(".properties") {
            let entries =
                java_properties::PropertiesIter::new(resource.bytes.as_slice()).map_while(Result::ok);
            for line in entries {
                if let java_properties::LineContent::KVPair(key, value) = line.consume_content() {
                    add(&key, &value);
                }
            }
        } else if resource.path.ends_with(".yml") || resource.path.ends_with(".yaml") {
            read_yaml(String::from_utf8_lossy(&resource.bytes).trim_start_matches('\u{feff}'), &mut add);
        }
    }
    properties
}

/// A mapping or a sequence that is being read.
struct Level {
    /// The length of its own key, with which those inside it start.
    start: usize,
    /// For a sequence, how many items it has so far.
    items: Option<usize>,
    awaits_value: bool,
}

/// Gives each scalar of each document with its key, such as `a.b[0].c`. Of aliases, only those of scalars count.
fn read_yaml(text: &str, add: &mut impl FnMut(&str, &str)) {
    let (mut parser, mut key, mut open) = (Parser::new_from_str(text), String::new(), Vec::<Level>::new());
    let mut anchors = FxHashMap::<usize, String>::default();
    while let Ok((event, _)) = parser.next_token() {
        let value = match &event {
            Event::StreamEnd => return,
            Event::MappingEnd | Event::SequenceEnd => {
                open.pop();
                continue;
            }
            Event::Scalar(value, _, anchor, _) => {
                Some(&*anchors.entry(*anchor).insert_entry(value.clone()).into_mut())
            }
            Event::Alias(anchor) => anchors.get(anchor),
            Event::MappingStart(..) | Event::SequenceStart(..) => None,
            _ => continue,
        };
        match open.last_mut() {
            Some(Level { start, items: Some(count), .. }) => {
                key.truncate(*start);
                key += &format!("[{count}]");
                *count += 1;
            }
            Some(level) if !level.awaits_value => {
                let Some(name) = value else { return };
                key.truncate(level.start);
                key.extend([if level.start == 0 { "" } else { "." }, name]);
                level.awaits_value = true;
                continue;
            }
            Some(level) => level.awaits_value = false,
            None => key.clear(),
        }
        match event {
            _ if key.len() > MAX_KEY => return,
            Event::MappingStart(..) => {
                open.push(Level { start: key.len(), items: None, awaits_value: false });
            }
            Event::SequenceStart(..) => {
                open.push(Level { start: key.len(), items: Some(0), awaits_value: false });
            }
            _ => value.into_iter().for_each(|value| add(&key, value)),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn yaml_is_flattened_as_far_as_it_can_be_read() {
        let mut found = Vec::new();
        let text = "a:\n  b: &x 1\n  c: [p, {d: *x}]\ne.f: g\n---\na: {b: 2}\nh: [";
        super::read_yaml(text, &mut |key, value| found.push(format!("{key}={value}")));
        assert_eq!(found, ["a.b=1", "a.c[0]=p", "a.c[1].d=1", "e.f=g", "a.b=2"]);
    }
}
