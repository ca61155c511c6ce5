//! The order on types, in which a region may stand for others, and what it asks of the field table.

use std::iter::successors;

use super::{Result, require};
use crate::db::Database;
use crate::infer::{Address, Evaluation, KeyId, RegionId, RegionKind, Ty};
use crate::program::FieldId;

/// Whether every value of the type `narrow` has the type `wide`.
pub(super) fn includes(db: &Database, wide: Ty, narrow: Ty) -> bool {
    if narrow == wide || narrow == Ty::EMPTY {
        return true;
    }
    let types = &db.world.types;
    let (wide, narrow) = (types.get(wide), types.get(narrow));
    types.tags.join(wide.text, narrow.text) == wide.text
        && types.tags.join(wide.carried, narrow.carried) == wide.carried
        && (wide.constant.is_none() || narrow.text.is_none() || wide.constant == narrow.constant)
        && (wide.is_nullable || !narrow.is_nullable)
        && narrow.regions.iter().all(|&region| covers(db, &wide.regions, region))
}

/// Whether one of the sorted regions is `id` or stands for it.
fn covers(db: &Database, regions: &[RegionId], id: RegionId) -> bool {
    let (program, tables) = (&db.world.program, &db.tables);
    let is_listed = |region: RegionId| regions.binary_search(&region).is_ok();
    if successors(Some(id), |&region| tables.merged_into(region)).any(is_listed) {
        return true;
    }
    let own = tables.regions.get(id);
    let is_application =
        own.kind == RegionKind::Any || own.kind == RegionKind::Site && program.is_application(own.class);
    let mut others = regions.iter().map(|&other| tables.regions.get(other));
    is_application
        && others.any(|other| other.kind == RegionKind::Any && program.is_subtype(own.class, other.class))
}

/// Whether a value that is stored in a region is found by reading through any region that overlaps it.
pub(super) fn is_stored(db: &Database, region: RegionId, field: FieldId, ty: Ty) -> bool {
    let (program, tables) = (&db.world.program, &db.tables);
    let has = |address| includes(db, tables.fields.get(address), ty);
    let is_summarised = if program.is_application_field(field) {
        has(Address::own(RegionId::ANY, field))
    } else {
        tables.summaries(program, region).all(|summary| has(Address::own(summary, field)))
    };
    is_summarised
        && has(Address::own(region, field))
        && (!tables.regions.stands_for_others(region) || has(Address::shared(region, field)))
}

/// The text that a library object holds at any depth must include the text within each of its cells.
pub(super) fn check_held_text(db: &Database) -> Result {
    let (program, tables, tags) = (&db.world.program, &db.tables, &db.world.types.tags);
    if tables.methods.keys.is_empty() {
        return Ok(());
    }
    // The text within a value is the same for every typing.
    let mut rules = Evaluation::of_solved(db, KeyId(0));
    for cell in &tables.fields.cells {
        let Address { region, field, is_shared } = cell.address;
        // Static fields belong to no object, and what is under one key is also under any key.
        if program.is_application_field(field) || region == RegionId::ANY || field.is_one_key() {
            continue;
        }
        let held = tables.held_text(region, is_shared);
        require!(
            tags.join(held, rules.text_within(cell.ty)) == held,
            "the text that region {} holds lacks that of its field {}",
            region.index(),
            program.field_name(field)
        );
    }
    Ok(())
}
