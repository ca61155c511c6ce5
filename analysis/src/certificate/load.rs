//! Builds tables from their stored form. It checks that every position means something, and no typing rule.

use std::sync::Arc;

use jarward_ir::{Descriptor, MethodRef, Symbol};

use super::error::{CertificateError, Result, require};
use super::format;
use crate::db::{Database, Db};
use crate::effects::{Effect, Runs};
use crate::guideline::BitSet;
use crate::program::{FieldId, MethodId, Program};
use crate::regions::{
    Context, Kind, Origin, Owner, Place, Region, RegionId, Tables, is_library, summarise, top_for,
};
use crate::tag::{Tag, Tags, Words};
use crate::typing::{Key, Outline, Rough, Rules, Table};
use crate::unit::{Known, Root, Unit};

fn listed<'a, T>(list: &'a [T], index: u32, what: &str) -> Result<&'a T> {
    list.get(index as usize).ok_or_else(|| CertificateError::Rejected(format!("there is no {what} {index}")))
}

/// `entry_points` are those that were found anew, and say which harnesses there are.
pub(super) fn regions(db: &Database, stored: &format::Regions, entry_points: &[Root]) -> Result<Tables> {
    let program = db.program();
    let mut tables = Tables::new(program, stored.policy);
    let units = stored.units.iter().map(|it| unit(program, it, entry_points)).collect::<Result<Vec<_>>>()?;
    let summaries = db.par_map(&units, |db, unit| summarise(db, db.routine(unit)).clone());
    units.into_iter().zip(summaries).for_each(|(unit, summary)| _ = tables.add_unit(program, unit, summary));
    add_instances(&mut tables, stored)?;
    add_regions(program, &mut tables, stored)?;
    let count = tables.regions.len();
    require!(
        stored.sets.iter().flatten().all(|id| id.index() < count),
        "a set has a region that is not listed"
    );
    for (instance, own) in tables.instance_ids().zip(&stored.instances) {
        let name = tables.unit(instance).unit.name(program);
        require!(
            tables.vars_of(instance).count() == own.sets.len(),
            "instance {} does not fit {name}",
            instance.0
        );
        for (var, &set) in tables.vars_of(instance).zip(&own.sets) {
            tables.give(var, listed(&stored.sets, set, "set")?);
        }
    }
    for cell in &stored.fields {
        let (owner, field) = address(program, cell, count)?;
        require!(tables.cells.find(owner, field).is_none(), "a field typing is listed twice");
        let id = tables.add_cell(owner, field);
        tables.give(tables.written(id), listed(&stored.sets, cell.written, "set")?);
        tables.give(tables.read(id), listed(&stored.sets, cell.read, "set")?);
    }
    Ok(tables)
}

fn unit(program: &Program, stored: &format::Unit, entry_points: &[Root]) -> Result<Unit> {
    match stored {
        format::Unit::Method { id, name, harness, constants } => {
            let method = MethodId(*id);
            let is_named = method.index() < program.classes.method_count()
                && program.classes.method_ref(method).to_string() == *name;
            require!(is_named, "method {id} is not {name}");
            let arity = program.classes.parameter_types(method).count();
            require!(
                constants.iter().all(|&(position, _)| usize::from(position) < arity),
                "{name} has no such argument"
            );
            let is_field = |(_, constant): &(u16, _)| match *constant {
                format::Constant::Enum { field } => program.classes.is_application_field(FieldId(field)),
                _ => true,
            };
            require!(constants.iter().all(is_field), "{name} is passed a constant of no enum");
            let known = |(position, constant): &(u16, _)| match constant {
                format::Constant::Null => (*position, Known::Null),
                format::Constant::Int(value) => (*position, Known::Int(*value)),
                format::Constant::Text(text) => (*position, Known::Text(Symbol::new(text))),
                format::Constant::Printed { printed } => (*position, Known::Printed(Symbol::new(printed))),
                format::Constant::Enum { field } => (*position, Known::Enum(FieldId(*field))),
            };
            let unit = match harness {
                Some(index) => Unit::Harness(method, *index),
                None if constants.is_empty() => Unit::Method(method),
                None => Unit::Specialised(method, constants.iter().map(known).collect()),
            };
            require!(
                harness.is_none() || entry_points.iter().any(|root| root.unit == unit),
                "{name} has no such harness"
            );
            Ok(unit)
        }
        format::Unit::Callbacks(parameter) => Ok(Unit::callbacks(program, Symbol::new(parameter))),
        format::Unit::Call { class, name, descriptor, receiver } => {
            let Some(descriptor) = Descriptor::parse(descriptor) else {
                return Err(CertificateError::Rejected(format!("`{descriptor}` is no descriptor")));
            };
            let method = MethodRef { class: Symbol::new(class), name: Symbol::new(name), descriptor };
            Ok(receiver
                .as_ref()
                .map_or(Unit::Dispatch(method), |class| Unit::Stub(Symbol::new(class), method)))
        }
    }
}

fn is_place(tables: &Tables, place: Place) -> bool {
    place.instance.index() < tables.instances.len()
        && place.node.index() < tables.graph(place.instance).nodes.len()
}

/// A context names only what comes before it, so that no chain of them is endless.
fn add_instances(tables: &mut Tables, stored: &format::Regions) -> Result {
    for (position, &context) in stored.contexts.iter().enumerate() {
        let is_founded = match context {
            Context::Root(index) => (index as usize) < stored.roots.len(),
            Context::Site(unit, _, earlier) => {
                unit.index() < tables.units.len() && earlier.index() < position
            }
            _ => true,
        };
        require!(
            is_founded && tables.add_context(context).index() == position,
            "context {position} is not valid"
        );
    }
    for instance in &stored.instances {
        listed(&tables.units, instance.unit.0, "unit")?;
        if let Context::Within(call) = *listed(&tables.contexts, instance.context.0, "context")? {
            require!(is_place(tables, call), "context {} is not valid", instance.context.0);
        }
        tables.add_instance(instance.unit, instance.context);
    }
    for (position, root) in (0..).zip(&stored.roots) {
        listed(&tables.instances, root.instance.0, "instance")?;
        require!(
            tables.context(root.instance) == Context::Root(position),
            "root {position} is in another context"
        );
        let (unit, receiver) =
            (tables.unit(root.instance).unit.clone(), root.receiver.as_deref().map(Symbol::new));
        require!(matches!(unit, Unit::Method(_) | Unit::Harness(..)), "root {position} is no whole method");
        tables
            .roots
            .push((Root { unit, kind: root.kind, receiver, takes_input: root.takes_input }, root.instance));
    }
    Ok(())
}

fn add_regions(program: &Program, tables: &mut Tables, stored: &format::Regions) -> Result {
    let ids = (tables.regions.declared..).map(RegionId::new);
    for (id, own) in ids.clone().zip(&stored.regions) {
        let region = Region { kind: own.kind, class: Symbol::new(&own.class), origin: own.origin };
        let is_valid = match (region.kind, region.origin) {
            (Kind::Literal, Origin::None)
            | (Kind::Site | Kind::Opaque, Origin::Union(_) | Origin::Top(_)) => true,
            (Kind::Site | Kind::Opaque, Origin::Node(place)) => is_place(tables, place),
            (Kind::Opaque, Origin::Field(field)) => field.index() < program.classes.field_count(),
            (Kind::Opaque, Origin::Inside(outer) | Origin::Among(outer)) => outer < id,
            _ => false,
        };
        require!(is_valid && tables.regions.intern(region) == id, "region {} is not valid", id.0);
    }
    for (id, member) in
        ids.zip(&stored.regions).flat_map(|(id, own)| own.members.iter().map(move |&member| (id, member)))
    {
        let table = &mut tables.regions;
        require!(member.index() < table.len(), "there is no region {}", member.0);
        let (union, own) = (table.get(id), table.get(member));
        let is_valid = match union.is_like(own) {
            true => union.is_union() && table.union_of(member).is_none(),
            false => is_library(program, own) && union.is_like(top_for(program, own)),
        };
        require!(is_valid, "region {} cannot stand for region {}", id.0, member.0);
        table.add_member(id, member);
    }
    Ok(())
}

fn address(program: &Program, cell: &format::Cell, regions: usize) -> Result<(Owner, FieldId)> {
    let owner = match &cell.owner {
        format::Owner::Static => Owner::Static,
        format::Owner::Region(region) => {
            require!(region.index() < regions, "there is no region {}", region.0);
            Owner::Region(*region)
        }
        format::Owner::Class(class) => Owner::Class(Symbol::new(class)),
    };
    let field = match &cell.field {
        format::Field::Declared(id) => {
            require!((*id as usize) < program.classes.field_count(), "there is no field {id}");
            FieldId(*id)
        }
        format::Field::Element => FieldId::ELEMENT,
        format::Field::Keyed => FieldId::KEYED,
        format::Field::Key(key) => program.classes.slot(Symbol::new(key)),
    };
    Ok((owner, field))
}

/// Whether each set has only the first `count` states or letters.
fn are_within(count: usize, sets: impl IntoIterator<Item = BitSet>) -> bool {
    sets.into_iter().all(|set| set.checked_shr(count as u32).unwrap_or(0) == 0)
}

/// The tags of a guideline, by their indices.
pub(super) fn tags(tags: &Tags, stored: &format::Tables) -> Result<Vec<Tag>> {
    let (automaton, mut all) = (tags.automaton(), vec![Tag::NONE]);
    for format::Tag { next, fails, letters, hazards: [low, high] } in &stored.tags {
        let fits = next.len() == automaton.states.len()
            && are_within(next.len(), next.iter().copied().chain([*fails]))
            && are_within(automaton.letters.len(), [*letters]);
        require!(fits, "tag {} does not fit the automaton", all.len());
        all.push(
            tags.build(Words::from_parts(next, *fails, *letters), u128::from(*high) << 64 | u128::from(*low)),
        );
    }
    Ok(all)
}

fn look_up(tags: &[Tag], indices: &[u32]) -> Result<Vec<Tag>> {
    indices.iter().map(|&index| listed(tags, index, "tag").copied()).collect()
}

pub(super) fn rough(
    rules: Rules,
    outline: &Arc<Outline>,
    tags: &[Tag],
    stored: &format::Tables,
) -> Result<Rough> {
    let mut rough = Rough::plain(rules, outline.clone());
    for &(knot, tag) in &stored.rough {
        listed(&rough.tags, knot, "knot")?;
        rough.tags[knot as usize] = *listed(tags, tag, "tag")?;
    }
    Ok(rough)
}

/// The keys of a guideline, and the tags of its shared vertices.
pub(super) fn typings(tags: &[Tag], stored: &format::Tables) -> Result<(Vec<Key>, Vec<Tag>)> {
    let key = |it: &format::Key| {
        Ok(Key {
            part: it.part,
            tags: look_up(tags, &it.tags)?.into(),
            callees: it.callees.as_slice().into(),
        })
    };
    Ok((stored.typings.iter().map(key).collect::<Result<_>>()?, look_up(tags, &stored.fields)?))
}

pub(super) fn effects(rules: Rules, table: &Table, tags: &[Tag], stored: &format::Tables) -> Result<Runs> {
    let (mut runs, tag) = (Runs::default(), |&index: &u32| listed(tags, index, "tag").copied());
    for format::Effect { typing, entered, before, normal, prefix, thrown } in &stored.effects {
        let is_valid = typing.instance.index() < rules.regions.instances.len()
            && typing.key.is_none_or(|key| table.keys_of(rules.regions.host(typing.instance)).contains(&key))
            && are_within(rules.tags.automaton().states.len(), [*entered]);
        require!(is_valid && runs.find(*typing).is_none(), "effect {} is not valid", runs.all.len());
        let thrown = thrown
            .iter()
            .map(|(class, index)| Ok((Symbol::new(class), tag(index)?)))
            .collect::<Result<_>>()?;
        runs.add(
            *typing,
            look_up(tags, before)?,
            Effect { normal: tag(normal)?, prefix: tag(prefix)?, thrown },
            *entered,
        );
    }
    Ok(runs)
}
