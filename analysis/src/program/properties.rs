//! The values in the application's properties files.

use jarward_frontend::Resource;
use jarward_ir::Symbol;
use rustc_hash::FxHashMap;

pub(super) type Properties = FxHashMap<Symbol, Vec<Symbol>>;

/// A file that does not parse contributes the entries before the fault.
pub(super) fn read(resources: &[Resource]) -> Properties {
    let mut properties = Properties::default();
    for resource in resources.iter().filter(|resource| resource.path.ends_with(".properties")) {
        let entries = java_properties::PropertiesIter::new(resource.bytes.as_slice()).map_while(Result::ok);
        for line in entries {
            if let java_properties::LineContent::KVPair(key, value) = line.consume_content() {
                let (values, value) = (properties.entry(Symbol::new(&key)).or_default(), Symbol::new(&value));
                if !values.contains(&value) {
                    values.push(value);
                }
            }
        }
    }
    properties
}
