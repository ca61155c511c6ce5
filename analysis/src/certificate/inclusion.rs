//! The order on types, in which a region may stand for others, and what it asks of the field table.

use std::iter::successors;

use super::{Result, require};
use crate::db::Database;
use crate::infer::{Address, RegionId, RegionKind, Ty};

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

/// What a cell holds must also be found by reading through any region that stands for the cell's.
pub(super) fn check_summaries(db: &Database) -> Result {
    let (program, tables) = (&db.world.program, &db.tables);
    for cell in &tables.fields.cells {
        let Address { region, field, is_shared } = cell.address;
        let wider: Vec<_> = match is_shared {
            true => vec![region],
            false if program.is_application_field(field) => vec![RegionId::ANY],
            false => tables.summaries(program, region).collect(),
        };
        for summary in wider {
            require!(
                includes(db, tables.fields.get(Address::own(summary, field)), cell.ty),
                "the type of the field {} in region {} lacks values that it has in region {}",
                program.field_name(field),
                summary.index(),
                region.index()
            );
        }
    }
    Ok(())
}
