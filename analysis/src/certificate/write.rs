//! Writes the tables of an analysis in the stored form. Nothing here is trusted.

use std::hash::Hash;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::digests;
use super::format::{self, Document, Settings};
use crate::explain::GuidelineTables;
use crate::pipeline::{Analysis, Shared};
use crate::program::{FieldId, Program};
use crate::regions::{CellId, Owner, RegionId, Regions};
use crate::tag::Tag;
use crate::unit::{Known, Unit};

pub(super) fn document(analysis: &Analysis, settings: Settings) -> Document {
    let (shared @ Shared { program, regions, .. }, outcome) = (analysis.shared(), analysis.outcome());
    // A run keeps only one guideline's tables for each thread, so they are computed again.
    let tables = |guideline| tables(shared, &shared.tables(guideline));
    Document {
        format: format::NAME.into(),
        version: format::VERSION,
        settings,
        digests: digests::of(program),
        verdicts: outcome.verdicts.clone(),
        assumptions: outcome.assumptions.iter().map(|it| (it.kind, it.subject.clone())).collect(),
        regions: self::regions(program, regions),
        guidelines: (0..program.guidelines.len()).into_par_iter().map(tables).collect(),
    }
}

/// Numbers values in the order in which they are first seen.
struct Numbering<T> {
    values: Vec<T>,
    ids: FxHashMap<T, u32>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    fn starting_with(first: T) -> Self {
        Self { values: vec![first], ids: [(first, 0)].into_iter().collect() }
    }

    fn id(&mut self, value: T) -> u32 {
        *self.ids.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32 - 1
        })
    }
}

fn regions(program: &Program, tables: &Regions) -> format::Regions {
    let mut sets = Numbering::<&[RegionId]>::starting_with(&[]);
    let instance = |id: crate::regions::InstanceId| format::Instance {
        unit: tables.instances[id.index()].unit,
        context: tables.instances[id.index()].context,
        sets: tables.vars_of(id).map(|var| sets.id(tables.set(var))).collect(),
    };
    let instances = tables.instance_ids().map(instance).collect();
    let cell = |id| format::Cell {
        owner: match tables.cells.get(id).0 {
            Owner::Static => format::Owner::Static,
            Owner::Region(region) => format::Owner::Region(region),
            Owner::Class(class) => format::Owner::Class(class.to_string()),
        },
        field: match tables.cells.get(id).1 {
            FieldId::ELEMENT => format::Field::Element,
            FieldId::KEYED => format::Field::Keyed,
            slot if slot.is_one_key() => format::Field::Key(program.classes.key_of(slot).to_string()),
            field => format::Field::Declared(field.0),
        },
        written: sets.id(tables.set(tables.written(id))),
        read: sets.id(tables.set(tables.read(id))),
    };
    let fields = (0..tables.cells.len()).map(CellId::new).map(cell).collect();
    let region = |id| {
        let region = tables.regions.get(id);
        let members = tables.regions.members(id).to_vec();
        format::Region { kind: region.kind, class: region.class.to_string(), origin: region.origin, members }
    };
    let root = |(root, instance): &(crate::unit::Root, _)| format::Root {
        instance: *instance,
        kind: root.kind,
        receiver: root.receiver.map(|class| class.to_string()),
        takes_input: root.takes_input,
    };
    format::Regions {
        policy: tables.policy,
        units: tables.units.iter().map(|data| unit(program, &data.unit)).collect(),
        contexts: tables.contexts.clone(),
        instances,
        roots: tables.roots().iter().map(root).collect(),
        regions: (tables.regions.declared..tables.regions.len()).map(RegionId::new).map(region).collect(),
        sets: sets.values.into_iter().map(<[_]>::to_vec).collect(),
        fields,
    }
}

fn unit(program: &Program, unit: &Unit) -> format::Unit {
    let named = unit.name(program);
    let method = |id: u32, harness, constants| format::Unit::Method {
        id,
        name: named.to_string(),
        harness,
        constants,
    };
    let call = |receiver| format::Unit::Call {
        class: named.class.to_string(),
        name: named.name.to_string(),
        descriptor: named.descriptor.text().to_string(),
        receiver,
    };
    let constant = |&(position, known): &(u16, Known)| match known {
        Known::Null => (position, format::Constant::Null),
        Known::Int(value) => (position, format::Constant::Int(value)),
        Known::Text(text) => (position, format::Constant::Text(text.to_string())),
        Known::Printed(text) => (position, format::Constant::Printed { printed: text.to_string() }),
        Known::Enum(field) => (position, format::Constant::Enum { field: field.0 }),
    };
    match unit {
        Unit::Method(id) => method(id.0, None, Vec::new()),
        Unit::Specialised(id, constants) => method(id.0, None, constants.iter().map(constant).collect()),
        Unit::Harness(id, index) => method(id.0, Some(*index), Vec::new()),
        Unit::Dispatch(_) => call(None),
        Unit::Callbacks { parameter, .. } => format::Unit::Callbacks(parameter.to_string()),
        Unit::Stub(class, _) => call(Some(class.to_string())),
    }
}

fn tables(shared: Shared, GuidelineTables { tags, table, runs }: &GuidelineTables) -> format::Tables {
    let mut numbering = Numbering::starting_with(Tag::NONE);
    let rough = &table.slice.rough;
    let reached = (0..).zip(&rough.tags).filter(|&(_, &tag)| tag != rough.plain);
    let rough = reached.map(|(knot, &tag)| (knot, numbering.id(tag))).collect();
    let mut numbered = |tags: &[Tag]| tags.iter().map(|&tag| numbering.id(tag)).collect::<Vec<_>>();
    let fields = numbered(&table.shared);
    let typings = table.keys.iter();
    let typings = typings.map(|key| format::Key {
        part: key.part,
        tags: numbered(&key.tags),
        callees: key.callees.to_vec(),
    });
    let typings = typings.collect();
    let tag = |&tag: &Tag| {
        let (words, hazards) = (tags.words(tag), tags.hazards_of(tag));
        let hazards = [hazards as u64, (hazards >> 64) as u64];
        format::Tag { next: words.relation().to_vec(), fails: words.fails, letters: words.letters, hazards }
    };
    let effect = |run: &crate::effects::Run| format::Effect {
        typing: run.typing,
        entered: run.entered,
        before: run.before.iter().map(|&relation| numbering.id(relation)).collect(),
        normal: numbering.id(run.effect.normal),
        prefix: numbering.id(run.effect.prefix),
        thrown: run
            .effect
            .thrown
            .iter()
            .map(|&(class, relation)| (class.to_string(), numbering.id(relation)))
            .collect(),
    };
    let effects = runs.all.iter().map(effect).collect();
    let objects = shared.with_lives(shared.rules(tags), table, |lives| lives.table().clone());
    format::Tables {
        tags: numbering.values[1..].iter().map(tag).collect(),
        rough,
        fields,
        typings,
        effects,
        objects,
    }
}
