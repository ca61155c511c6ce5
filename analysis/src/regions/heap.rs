//! TA-GetF and TA-SetF, for fields and for slots.

use jarward_ir::{Flags, Type};
use smallvec::{SmallVec, smallvec};

use super::cells::{CellId, Owner};
use super::demands::Demands;
use super::region::{Kind, Origin, Region, RegionId};
use super::rule::{Rule, add_unknown};
use super::tables::{RegionSet, VarId};
use crate::program::{FieldId, Program, object};

/// The cells that have the field for objects in the regions.
pub(super) fn cells(
    rule: &mut Rule<'_, impl Demands>,
    regions: &[RegionId],
    field: FieldId,
) -> SmallVec<[CellId; 4]> {
    let mut cells = SmallVec::new();
    for &id in regions {
        for owner in Owner::of(rule.program, &rule.tables().regions, id, field) {
            cells.extend(rule.to.cell(owner, field));
        }
    }
    cells
}

/// Reads a field of the objects in `regions`, which are among those of the operand at `position`.
pub(super) fn load(
    rule: &mut Rule<'_, impl Demands>,
    position: usize,
    regions: &[RegionId],
    field: FieldId,
    into: VarId,
) {
    for cell in cells(rule, regions, field) {
        rule.to.flow(rule.tables().read(cell), into);
    }
    let program = rule.program;
    if program.classes.is_application_field(field) {
        let table = &rule.tables().regions;
        let is_built_outside =
            regions.iter().any(|&id| matches!(table.get(id).kind, Kind::Opaque | Kind::Carrier));
        return add_defaults(rule, field, is_built_outside, into);
    }
    let all = rule.tables().set(rule.operand(position));
    let carrying = match regions.contains(&RegionId::CARRIER) {
        true => RegionSet::from_slice(all),
        false if all.contains(&RegionId::CARRIER) => RegionSet::from_slice(regions),
        false => RegionSet::new(),
    };
    for id in carrying {
        let table = &rule.tables().regions;
        if table.get(id).kind == Kind::Site
            && let Some(declared) = readable_type(program, rule.to, id, field)
        {
            rule.add_unknown(into, declared, table.inside(id));
        }
    }
    let table = &rule.tables().regions;
    let has_references = |&id: &RegionId| {
        table.get(id).is_object() && matches!(Type::element_of(table.get(id).class), Some(Type::Ref(_)))
    };
    if program.classes.field(field).is_none() && regions.iter().any(has_references) {
        rule.to.add(into, RegionId::NULL);
    }
}

/// What a field of the application holds without any store.
fn add_defaults(rule: &mut Rule<'_, impl Demands>, field: FieldId, is_built_outside: bool, into: VarId) {
    let Some((_, declared)) = rule.program.classes.field(field) else { return };
    if is_built_outside || rule.program.uses.is_set_from_outside(field) {
        add_outside_value(rule, field, into);
    }
    if !declared.flags.contains(Flags::FINAL) {
        rule.to.add(into, RegionId::NULL);
    }
}

pub(super) fn add_outside_value(rule: &mut Rule<'_, impl Demands>, field: FieldId, into: VarId) {
    let Some((_, declared)) = rule.program.classes.field(field) else { return };
    let class = declared.ty.class().unwrap_or_else(object);
    rule.add_unknown(into, declared.ty, Region { kind: Kind::Opaque, class, origin: Origin::Field(field) });
}

/// The type of the unknown value in a library field of an object from outside. Keyed slots have none of their own.
fn readable_type(program: &Program, to: &impl Demands, id: RegionId, field: FieldId) -> Option<Type> {
    let declared = program.classes.field(field).map(|(_, declared)| declared.ty);
    declared.or_else(|| (field == FieldId::ELEMENT).then(|| to.tables().regions.element_type(id)))
}

pub(super) fn store(rule: &mut Rule<'_, impl Demands>, regions: &[RegionId], field: FieldId, value: VarId) {
    for cell in cells(rule, regions, field) {
        rule.to.flow(value, rule.tables().written(cell));
    }
}

pub(super) fn store_text(rule: &mut Rule<'_, impl Demands>, regions: &[RegionId], field: FieldId) {
    for cell in cells(rule, regions, field) {
        rule.to.add(rule.tables().written(cell), RegionId::TEXT);
    }
}

pub(super) fn load_static(rule: &mut Rule<'_, impl Demands>, field: FieldId, into: VarId) {
    if let Some(cell) = rule.to.cell(Owner::Static, field) {
        rule.to.flow(rule.tables().read(cell), into);
    }
    if rule.program.classes.is_application_field(field) {
        add_defaults(rule, field, false, into);
    }
}

pub(super) fn store_static(rule: &mut Rule<'_, impl Demands>, field: FieldId, value: VarId) {
    if let Some(cell) = rule.to.cell(Owner::Static, field) {
        rule.to.flow(value, rule.tables().written(cell));
    }
}

/// The slots that `Slots.get` reads for keys that may be these constants, or with `None`, anything else.
pub(crate) fn slots_read(program: &Program, keys: &[Option<jarward_ir::Symbol>]) -> SmallVec<[FieldId; 4]> {
    let slots = keys.iter().map(|key| key.map_or(FieldId::KEYED, |key| program.classes.slot(key)));
    slots.chain((!keys.is_empty()).then_some(FieldId::ELEMENT)).collect()
}

/// Likewise, those that `Slots.put` writes.
pub(crate) fn slots_written(
    program: &Program,
    keys: &[Option<jarward_ir::Symbol>],
) -> SmallVec<[FieldId; 4]> {
    let mut slots: SmallVec<_> =
        keys.iter().map(|key| key.map_or(FieldId::ELEMENT, |key| program.classes.slot(key))).collect();
    slots.extend(keys.iter().any(Option::is_some).then_some(FieldId::KEYED));
    slots
}

/// `Slots.get`, or `Slots.any` if there is no key.
pub(super) fn get(rule: &mut Rule<'_, impl Demands>, position: usize, regions: &[RegionId]) {
    let has_key = rule.operand_count() > 1;
    let keys = if has_key { rule.constants(1) } else { smallvec![None] };
    let containers = if position == 0 { RegionSet::from_slice(regions) } else { rule.regions_of(0) };
    for slot in slots_read(rule.program, &keys) {
        load(rule, 0, &containers, slot, rule.own());
    }
    if has_key {
        rule.to.add(rule.own(), RegionId::NULL);
    }
}

pub(super) fn put(rule: &mut Rule<'_, impl Demands>, position: usize, regions: &[RegionId]) {
    let containers = if position == 1 { RegionSet::from_slice(regions) } else { rule.regions_of(1) };
    for slot in slots_written(rule.program, &rule.constants(2)) {
        store(rule, &containers, slot, rule.operand(0));
    }
}

/// What a cell demands by itself. Gives the overlaps that follow from it, each as an outer and an inner cell.
///
/// A union has the cells of its members. They have its cells in turn, unless it is a top or the cell is the slot of
/// one key, since there are many of those. A top does not tell keys apart.
pub(super) fn open_cell(program: &Program, to: &mut impl Demands, cell: CellId) -> Vec<(CellId, CellId)> {
    let (owner, field) = to.tables().cells.get(cell);
    to.flow(to.tables().written(cell), to.tables().read(cell));
    let outer = owner.outer(program, &to.tables().regions, field).and_then(|outer| to.cell(outer, field));
    let mut overlaps = Vec::from_iter(outer.map(|outer| (outer, cell)));
    if let Owner::Region(id) = owner {
        let (table, region) = (&to.tables().regions, to.tables().regions.get(id));
        let outers: RegionSet =
            table.outers(id).iter().copied().filter(|&union| is_shared(table.get(union), field)).collect();
        let members = table.members(id).iter().copied().filter(|_| is_inherited(region, field));
        for member in members.collect::<Vec<_>>() {
            to.cell(Owner::Region(member), field);
        }
        let outers = outers.into_iter().filter_map(|union| to.cell(Owner::Region(union), field));
        overlaps.extend(outers.map(|outer| (outer, cell)));
        if !is_shared(region, field) {
            let inner =
                [FieldId::ELEMENT, FieldId::KEYED].into_iter().filter_map(|slot| to.cell(owner, slot));
            overlaps.extend(inner.map(|inner| (cell, inner)));
        }
        let is_outside = region.kind == Kind::Opaque && (region.is_top() || !region.is_union());
        if let Some(declared) = readable_type(program, to, id, field).filter(|_| is_outside) {
            add_unknown(program, to, to.tables().read(cell), declared, to.tables().regions.inside(id));
        }
    }
    overlaps.iter().for_each(|&(outer, inner)| overlap(to, outer, inner));
    overlaps
}

fn is_shared(union: Region, field: FieldId) -> bool {
    !(union.is_top() && field.is_one_key())
}

fn is_inherited(union: Region, field: FieldId) -> bool {
    !union.is_top() && !field.is_one_key()
}

/// What a new member of a union demands of the cells that both already have.
pub(super) fn join(to: &mut impl Demands, union: RegionId, member: RegionId) {
    let (cells, region) = (&to.tables().cells, to.tables().regions.get(union));
    let fields = |owner| cells.of(Owner::Region(owner)).iter().map(|&cell| cells.get(cell).1);
    let inherited = (!region.is_top())
        .then(|| fields(union))
        .into_iter()
        .flatten()
        .filter(|&field| is_inherited(region, field));
    for field in inherited.chain(fields(member).filter(|&field| is_shared(region, field))).collect::<Vec<_>>()
    {
        if let [Some(outer), Some(inner)] = [union, member].map(|owner| to.cell(Owner::Region(owner), field))
        {
            overlap(to, outer, inner);
        }
    }
}

fn overlap(to: &mut impl Demands, outer: CellId, inner: CellId) {
    to.flow(to.tables().written(outer), to.tables().written(inner));
    to.flow(to.tables().read(inner), to.tables().read(outer));
}
