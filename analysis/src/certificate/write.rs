//! Turns a finished analysis into a document.
//!
//! Only the keys that the roots reach are kept. The ids of words, tags and types depend on scheduling, so
//! they are numbered anew in the order of their first use.

use std::collections::BTreeSet;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::format::{self, Document, RegionCode, Settings, TypeIndex};
use super::runs::counts;
use super::verdicts::leading_to;
use super::{digests, unit_name};
use crate::Analysis;
use crate::db::{Database, Unit};
use crate::effects::{Effects, Traces};
use crate::infer::{KeyId, RegionId, Tables, Ty};
use crate::program::{FieldId, Program};
use crate::tag::{Tag, WordsId};

/// Gives values numbers in the order in which they come.
struct Numbering<T> {
    values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    fn new() -> Self {
        Self { values: Vec::new(), numbers: FxHashMap::default() }
    }

    fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32 - 1
        })
    }
}

type Keys = FxHashMap<KeyId, u32>;

pub(super) fn document(Analysis { db, effects, outcome, .. }: &Analysis, settings: Settings) -> Document {
    let (program, tables) = (&db.world.program, &*db.tables);
    let keys: Keys = effects.reach.order.iter().copied().zip(0..).collect();
    let (mut types, mut tags, mut words) = (Numbering::new(), Numbering::new(), Numbering::new());
    let mut units = Numbering::new();
    types.number(Ty::EMPTY);

    let cells = tables.fields.cells.iter().map(|cell| format::Cell {
        region: code(cell.address.region),
        field: field(program, cell.address.field),
        shared: cell.address.is_shared,
        ty: types.number(cell.ty),
    });
    let fields = cells.collect();
    let typings = effects.reach.order.iter().map(|&key| typing(tables, key, &keys, &mut units, &mut types));
    let typings = typings.collect();
    let types = types.values.iter().map(|&ty| refined_type(db, ty, &mut tags)).collect();
    let all_regions = || (0..tables.regions.len()).map(RegionId::new);
    let held = all_regions().flat_map(|id| [(id, false), (id, true)]).filter_map(|(id, is_shared)| {
        let text = tables.held_text(id, is_shared);
        (!text.is_none()).then(|| (code(id), is_shared, tags.number(text)))
    });
    let held = held.collect();
    let tags = tags.values.iter().map(|&stored| tag(db, stored, &mut words)).collect();
    let words = words.values.iter().map(|&id| {
        let words = db.world.types.tags.words(id);
        format::Words { next: words.relation().to_vec(), fails: words.fails, letters: words.letters }
    });

    let regions = all_regions().skip(Tables::new(program, tables.limits).regions.len()).map(|id| {
        let region = tables.regions.get(id);
        format::Region { class: region.class.to_string(), kind: region.kind, merged: region.is_merged }
    });
    let assumptions: BTreeSet<_> =
        outcome.assumptions.iter().map(|made| (made.kind, made.subject.clone())).collect();
    Document {
        format: format::NAME.into(),
        version: format::VERSION,
        settings,
        digests: digests::of(program),
        verdicts: outcome.verdicts.clone(),
        assumptions: assumptions.into_iter().collect(),
        limits: tables.limits,
        roots: roots(db, effects, &keys),
        words: words.collect(),
        tags,
        types,
        regions: regions.collect(),
        mergers: all_regions().filter_map(|id| Some((code(id), code(tables.merged_into(id)?)))).collect(),
        fields,
        held,
        units: units.values.iter().map(|&stored| unit(program, stored)).collect(),
        typings,
        traces: effects.traces.iter().map(|traces| Some(trace(traces.as_ref()?, effects, &keys))).collect(),
    }
}

fn code(region: RegionId) -> RegionCode {
    region.index() as u32 * 2 + u32::from(region.is_inside())
}

fn field(program: &Program, field: FieldId) -> format::Field {
    match field {
        FieldId::ELEMENT => format::Field::Element,
        FieldId::KEYED => format::Field::Keyed,
        FieldId(id) if id < FieldId::FIRST_KEY => format::Field::Declared(id),
        slot => format::Field::Key(program.key_of(slot).to_string()),
    }
}

fn unit(program: &Program, unit: Unit) -> format::Unit {
    let method = |id, harness| format::Unit::Method { id, name: unit_name(program, unit), harness };
    let (called, receiver) = match unit {
        Unit::Method(id) => return method(id.0, None),
        Unit::Harness(id, index) => return method(id.0, Some(index)),
        Unit::Dispatch(called) => (called, None),
        Unit::Stub(class, called) => (called, Some(class.to_string())),
    };
    let (class, name) = (called.class.to_string(), called.name.to_string());
    format::Unit::Call { class, name, descriptor: called.descriptor.text().to_string(), receiver }
}

fn typing(
    tables: &Tables,
    id: KeyId,
    keys: &Keys,
    units: &mut Numbering<Unit>,
    types: &mut Numbering<Ty>,
) -> format::Typing {
    let (key, data) = (tables.methods.key(id), tables.methods.unit_of(id));
    let mut number = |ty| -> TypeIndex { types.number(ty) };
    format::Typing {
        unit: units.number(data.unit),
        first_region: tables.first_region(id) as u32,
        arguments: key.arguments.iter().map(|&ty| number(ty)).collect(),
        result: number(key.result),
        thrown: number(key.thrown),
        nodes: data.graph.node_ids().map(|node| number(key.value(node))).collect(),
        calls: key.edges.iter().map(|edge| (edge.node.0, edge.kind, keys[&edge.callee])).collect(),
    }
}

fn refined_type(db: &Database, ty: Ty, tags: &mut Numbering<Tag>) -> format::Type {
    let ty = db.world.types.get(ty);
    let mut number = |tag: Tag| (!tag.is_none()).then(|| tags.number(tag));
    format::Type {
        text: number(ty.text),
        constant: ty.constant.map(|text| text.to_string()),
        regions: ty.regions.iter().copied().map(code).collect(),
        carried: number(ty.carried),
        nullable: ty.is_nullable,
    }
}

fn tag(db: &Database, tag: Tag, words: &mut Numbering<WordsId>) -> format::Tag {
    let (tags, guidelines) = (&db.world.types.tags, 0..db.world.program.guidelines.len());
    let hazards = tags.hazards_of(tag);
    format::Tag {
        words: guidelines.map(|index| words.number(tags.component(tag, index))).collect(),
        hazards: [hazards as u64, (hazards >> 64) as u64],
    }
}

fn trace(traces: &Traces, effects: &Effects, keys: &Keys) -> format::Trace {
    let emitting = effects.reach.order.iter().filter(|&&key| traces.is_relevant(key)).map(|key| keys[key]);
    let rows = traces
        .tasks
        .iter()
        .flat_map(|task| crate::intern::bits(task.entry()).map(move |state| (task, state)));
    let effects = rows.map(|(task, state)| format::Effect {
        typing: keys[&task.key],
        state: state as u8,
        before: task.before.clone(),
        normal: task.effect.normal,
        prefix: task.effect.prefix,
        thrown: task.effect.thrown.iter().map(|&(class, states)| (class.to_string(), states)).collect(),
    });
    format::Trace {
        emitting: traces.relevant.is_some().then(|| emitting.collect()),
        effects: effects.collect(),
    }
}

fn roots(db: &Database, effects: &Effects, keys: &Keys) -> Vec<format::Root> {
    let (methods, guidelines) = (&db.tables.methods, 0..db.world.program.guidelines.len());
    let violating: Vec<_> = guidelines.clone().map(|index| violating_keys(db, effects, index)).collect();
    let roots = methods.roots.iter().filter_map(|&root| {
        let violates = guidelines.clone().filter(|&index| violating[index].contains(&root.index())).collect();
        Some(format::Root { typing: keys[&root], kind: methods.key(root).root?, violates })
    });
    roots.collect()
}

/// The keys from which a run that starts there can reach a violation of the guideline.
fn violating_keys(db: &Database, effects: &Effects, guideline: usize) -> FxHashSet<usize> {
    let violations = || effects.violations.iter().filter(|violation| violation.guideline == guideline);
    let checks = violations().filter(|violation| violation.run.is_none());
    let calls = effects.reach.order.iter().flat_map(|&key| {
        let edges = db.tables.methods.key(key).edges.iter();
        let counted = edges.filter(move |edge| counts(db, key, edge.node, edge.callee, guideline));
        counted.map(move |edge| (key.index(), edge.callee.index()))
    });
    let mut keys = leading_to(checks.map(|violation| violation.path[0].0.index()).collect(), calls);

    let Some(Traces { tasks, .. }) = &effects.traces[guideline] else { return keys };
    let mut failing = Vec::new();
    for (violation, (task, _)) in violations().filter_map(|violation| Some((violation, violation.run?))) {
        let key = tasks[task.index()].key;
        // To end too early is a fault of a root or a thread, and not of a method that calls the root.
        if violation.words.is_none() && db.tables.methods.key(key).root.is_some() {
            keys.insert(key.index());
        } else {
            failing.push(task.index());
        }
    }
    let calls = tasks
        .iter()
        .enumerate()
        .flat_map(|(id, task)| task.callers.iter().map(move |caller| (caller.0.index(), id)));
    let start = db.world.program.guidelines[guideline].automaton.start;
    let starting =
        leading_to(failing, calls).into_iter().map(|id| &tasks[id]).filter(|task| task.state == start);
    keys.extend(starting.map(|task| task.key.index()));
    keys
}
