//! Turns a document into tables. Afterwards every index is in range and every region is what it claims.

use std::sync::Arc;

use jarward_ir::{Descriptor, MethodRef, Symbol};

use super::format::{self, Document, RegionCode, TypeIndex};
use super::{CertificateError, Result, require, unit_name};
use crate::db::{Database, Db, Unit};
use crate::entry::Root;
use crate::flow::{Graph, Op, flow_facts};
use crate::guideline::BitSet;
use crate::infer::{Address, RefinedType, RegionId, RegionKind, Regions, Tables, Ty, Typing};
use crate::program::{FieldId, MethodId, Program, object};
use crate::tag::{HazardSet, Tag, Tags, Words};

/// The JVM's limit on the dimensions of an array and on the parameters of a method.
const JVM_LIMIT: usize = 255;

pub(super) fn tables(db: &mut Database, document: &Document, entry_points: &[Root]) -> Result {
    let (program, types) = (&db.world.program, &db.world.types);
    let mut tables = Tables::new(program, document.limits);
    regions(program, &mut tables, document)?;

    let tags = tags(program, &types.tags, document)?;
    let tag = |index: Option<u32>| index.map_or(Ok(Tag::NONE), |index| at(&tags, index, "tag").copied());
    let intern = |ty: &format::Type| {
        Ok(types.intern(RefinedType {
            text: tag(ty.text)?,
            constant: ty.constant.as_deref().map(Symbol::new),
            regions: ty.regions.iter().map(|&code| region(&tables.regions, code)).collect::<Result<_>>()?,
            carried: tag(ty.carried)?,
            is_nullable: ty.nullable,
        }))
    };
    let interned: Vec<Ty> = document.types.iter().map(intern).collect::<Result<_>>()?;
    let ty = |&index: &TypeIndex| at(&interned, index, "type").copied();

    for cell in &document.fields {
        let (region, field) = (region(&tables.regions, cell.region)?, field(program, &cell.field)?);
        tables.give_cell(program, Address { region, field, is_shared: cell.shared }, ty(&cell.ty)?);
    }

    for &(code, is_shared, text) in &document.held {
        tables.give_held_text(region(&tables.regions, code)?, is_shared, tag(Some(text))?);
    }

    let units = document.units.iter().map(|stored| unit(program, stored, entry_points));
    let units = units.collect::<Result<Vec<_>>>()?;
    let graphs = db.par_map(&units, |db, &unit| flow_facts(db, db.routine(unit)).clone());
    for (index, stored) in document.typings.iter().enumerate() {
        let (&unit, graph) = (at(&units, stored.unit, "unit")?, &graphs[stored.unit as usize]);
        let typing = Typing {
            first_region: stored.first_region as usize,
            arguments: stored.arguments.iter().map(ty).collect::<Result<_>>()?,
            values: stored.nodes.iter().map(ty).collect::<Result<_>>()?,
            result: ty(&stored.result)?,
            thrown: ty(&stored.thrown)?,
        };
        require!(
            typing.values.len() == graph.nodes.len() && creates(graph, &tables.regions, typing.first_region),
            "typing {index} does not fit the code of {}",
            unit_name(program, unit)
        );
        stored.calls.iter().try_for_each(|call| at(&document.typings, call.2, "typing").map(drop))?;
        tables.give_typing(unit, graph, typing);
    }
    document.roots.iter().try_for_each(|root| at(&document.typings, root.typing, "typing").map(drop))?;
    db.tables = Arc::new(tables);
    Ok(())
}

pub(super) fn at<'a, T>(table: &'a [T], index: u32, noun: &str) -> Result<&'a T> {
    let missing = || CertificateError::Rejected(format!("it refers to {noun} {index}, which it lacks"));
    table.get(index as usize).ok_or_else(missing)
}

/// Whether the set has only members below `count`.
pub(super) fn is_below(set: BitSet, count: usize) -> bool {
    set.unbounded_shr(count as u32) == 0
}

fn class(name: &str) -> Result<Symbol> {
    require!(name.bytes().take_while(|&byte| byte == b'[').count() <= JVM_LIMIT, "a class name is not valid");
    Ok(Symbol::new(name))
}

fn region(regions: &Regions, code: RegionCode) -> Result<RegionId> {
    let id = RegionId::new(code as usize / 2);
    require!(id.index() < regions.len(), "it refers to region {}, which it lacks", id.index());
    Ok(if code % 2 == 1 { id.inside() } else { id })
}

fn regions(program: &Program, tables: &mut Tables, document: &Document) -> Result {
    for stored in &document.regions {
        let (next, class) = (tables.regions.len(), class(&stored.class)?);
        tables.give_region(class, stored.kind, stored.merged);
        require!(stored.kind != RegionKind::Any, "region {next} repeats another one");
    }
    // A region goes into a merged region of its class, or if its class does not matter, into one of any class.
    for &(from, into) in &document.mergers {
        let (from, into) = (region(&tables.regions, from)?, region(&tables.regions, into)?);
        let (own, merged) = (tables.regions.get(from), tables.regions.get(into));
        let is_library = own.kind == RegionKind::Opaque
            || own.kind == RegionKind::Site && !program.is_application(own.class);
        let is_mixed = (merged.class, merged.kind) == (object(), RegionKind::Opaque);
        let mut above = std::iter::successors(Some(into), |&region| tables.merged_into(region));
        let fits = ((merged.class, merged.kind) == (own.class, own.kind)
            || is_mixed && (own.kind == RegionKind::Opaque || program.can_lose_class(own.class)))
            && tables.merged_into(from).is_none()
            && !above.any(|region| region == from);
        require!(
            is_library && merged.is_merged && fits && !from.is_inside() && !into.is_inside(),
            "region {} cannot stand for region {}",
            into.index(),
            from.index()
        );
        tables.give_merger(from, into);
    }
    Ok(())
}

/// Whether the regions from `first` on have the classes and kinds of the objects that the graph creates.
fn creates(graph: &Graph, regions: &Regions, first: usize) -> bool {
    graph.nodes.iter().all(|node| {
        let Some(class) = node.op.region_class() else { return true };
        let kind = if matches!(node.op, Op::New(_)) { RegionKind::Site } else { RegionKind::Opaque };
        let index = first + node.region as usize;
        let region = (index < regions.len()).then(|| regions.get(RegionId::new(index)));
        region.is_some_and(|region| (region.class, region.kind, region.is_merged) == (class, kind, false))
    })
}

fn tags(program: &Program, tags: &Tags, document: &Document) -> Result<Vec<Tag>> {
    let build = |words: &format::Words| Words::from_parts(&words.next, words.fails, words.letters);
    let words: Vec<_> = document.words.iter().map(build).collect();
    let intern = |tag: &format::Tag| {
        require!(tag.words.len() == program.guidelines.len(), "a tag does not fit the guidelines");
        let mut components = Vec::new();
        for (&index, guideline) in tag.words.iter().zip(&*program.guidelines) {
            let (stored, automaton) = (at(&document.words, index, "word set")?, &guideline.automaton);
            let states = stored.next.iter().fold(stored.fails, |all, next| all | next);
            require!(
                stored.next.len() == automaton.states.len()
                    && is_below(states, automaton.states.len())
                    && is_below(stored.letters, automaton.letters.len()),
                "word set {index} does not fit the automaton of {}",
                guideline.name
            );
            components.push(&words[index as usize]);
        }
        Ok(tags.given(&components, HazardSet::from(tag.hazards[1]) << 64 | HazardSet::from(tag.hazards[0])))
    };
    document.tags.iter().map(intern).collect()
}

fn field(program: &Program, field: &format::Field) -> Result<FieldId> {
    Ok(match *field {
        format::Field::Declared(id) => {
            require!((id as usize) < program.field_count(), "the program has no field {id}");
            FieldId(id)
        }
        format::Field::Element => FieldId::ELEMENT,
        format::Field::Keyed => FieldId::KEYED,
        format::Field::Key(ref key) => program.slot(Symbol::new(key)),
    })
}

fn unit(program: &Program, stored: &format::Unit, entry_points: &[Root]) -> Result<Unit> {
    match stored {
        &format::Unit::Method { id, ref name, harness } => {
            let unit = harness.map_or(Unit::Method(MethodId(id)), |index| Unit::Harness(MethodId(id), index));
            require!(
                (id as usize) < program.method_count() && unit_name(program, unit) == *name,
                "method {id} of the program is not {name}"
            );
            require!(
                harness.is_none() || entry_points.iter().any(|root| root.unit == unit),
                "no framework calls {name}"
            );
            Ok(unit)
        }
        format::Unit::Call { class: owner, name, descriptor, receiver } => {
            let invalid =
                || CertificateError::Rejected(format!("the descriptor of {owner}.{name} is not valid"));
            let descriptor = Descriptor::parse(descriptor)
                .filter(|parsed| parsed.parameters().len() <= JVM_LIMIT)
                .filter(|_| !descriptor.contains(&"[".repeat(JVM_LIMIT + 1)))
                .ok_or_else(invalid)?;
            let method = MethodRef { class: class(owner)?, name: Symbol::new(name), descriptor };
            let Some(receiver) = receiver.as_deref().map(class).transpose()? else {
                return Ok(Unit::Dispatch(method));
            };
            require!(
                program.further_rules(receiver, method).is_some(),
                "{receiver} has no builtin for {method}"
            );
            Ok(Unit::Stub(receiver, method))
        }
    }
}
