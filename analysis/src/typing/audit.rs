//! Tests that given tables satisfy the rules. It applies each rule once, and changes nothing.

use super::rough::Rough;
use super::rules::Rules;
use super::slice::Slice;
use super::table::{Key, KeyId, Table};
use crate::tag::Tag;
use crate::values::{Rule, VertexId};

/// The table that keys and shared tags make for a slice, or the first fault in them.
pub(crate) fn audit(rules: Rules, rough: Rough, keys: Vec<Key>, shared: Vec<Tag>) -> Result<Table, String> {
    if let Some(vertex) = rough.fault(rules) {
        return Err(format!("the rough tag of vertex {} lacks what its rule gives", vertex.0));
    }
    let slice = Slice::new(rules, rough);
    let fits = |key: &Key| {
        slice.parts.get(key.part as usize).is_some_and(|part| {
            let is_of = |(callee, call): (&KeyId, &super::slice::Call)| {
                keys.get(callee.index()).is_some_and(|callee| callee.part == call.callee.0)
            };
            (key.tags.len(), key.callees.len()) == (part.vertices.len(), part.calls.len())
                && key.callees.iter().zip(&part.calls).all(is_of)
        })
    };
    if let Some(position) = keys.iter().position(|key| !fits(key)) {
        return Err(format!("typing {position} does not fit the slice"));
    }
    if shared.len() != slice.shared.len() {
        return Err("the field typings do not fit the slice".into());
    }
    let table = Table::new(slice, keys, shared);
    let name = |instance| rules.regions.unit(instance).unit.name(rules.program);
    for part in table.slice.parts.iter().filter(|part| part.entries.is_empty()) {
        if table.keys_of(part.instance).len() != 1 {
            return Err(format!("{} needs exactly one typing", name(part.instance)));
        }
    }
    for key in (0..table.keys.len()).map(KeyId::new) {
        let part = &table.slice.parts[table.keys[key.index()].part as usize];
        let fault = |what: String| Err(format!("in typing {} of {}, {what}", key.0, name(part.instance)));
        if let Some(vertex) =
            part.vertices.iter().find(|&&vertex| !includes_its_rule(rules, &table, Some(key), vertex))
        {
            return fault(format!("the tag of vertex {} lacks what its rule gives", vertex.0));
        }
        for (call, &callee) in part.calls.iter().zip(&table.keys[key.index()].callees) {
            let inner = &table.slice.parts[call.callee.index()];
            let is_passed = |entry: VertexId| {
                let mut passed = rules
                    .values
                    .passed(entry, call.edge)
                    .iter()
                    .map(|&it| table.incoming(rules, Some(key), it));
                passed.all(|tag| rules.tags.includes(table.tag(rules, Some(callee), entry), tag))
            };
            if !inner.entries.iter().all(|&entry| is_passed(inner.vertices[entry as usize])) {
                return fault(format!(
                    "a call of {} passes more than its typing takes",
                    name(inner.instance)
                ));
            }
        }
    }
    match table.slice.shared.iter().find(|&&vertex| !includes_its_rule(rules, &table, None, vertex)) {
        Some(vertex) => Err(format!("the field typing of vertex {} lacks what is stored there", vertex.0)),
        None => Ok(table),
    }
}

fn includes_its_rule(rules: Rules, table: &Table, key: Option<KeyId>, vertex: VertexId) -> bool {
    let (values, own) = (rules.values, table.tag(rules, key, vertex));
    if values.rule(vertex) != Rule::Join {
        return rules.tags.includes(own, rules.apply(vertex, &table.inputs(rules, key, vertex)));
    }
    values.is_entry(vertex)
        || values.inputs(vertex).iter().all(|input| {
            let includes = |key| rules.tags.includes(own, table.incoming(rules, key, *input));
            match (input.via(), values.instance(input.from)) {
                _ if table.slice.outside(*input).is_some() => includes(None),
                (Some(edge), _) => includes(table.callee(rules.regions, key, edge).key),
                (None, Some(writer)) if key.is_none() => {
                    table.keys_of(writer).iter().all(|&key| includes(Some(key)))
                }
                (None, _) => includes(key),
            }
        })
}
