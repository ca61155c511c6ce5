//! The cells of the field table, and which of them overlap.
//!
//! An owner may stand for others: a union for its members, a class for its subclasses and their objects. What
//! is written through the outer owner can be read through the inner one, and the other way round. So each
//! cell has two sides: what was *written* through its owner or one above, and all that can be *read*.

use jarward_ir::Symbol;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::region::{Kind, RegionId, RegionTable};
use crate::intern::id;
use crate::program::{FieldId, Program, object};

id!(CellId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Static,
    Region(RegionId),
    /// Every application object at or below a class.
    Class(Symbol),
}

pub(super) type Owners = SmallVec<[Owner; 2]>;

#[derive(Default)]
pub(crate) struct Cells {
    all: Vec<(Owner, FieldId)>,
    ids: FxHashMap<(Owner, FieldId), CellId>,
    by_owner: FxHashMap<Owner, SmallVec<[CellId; 4]>>,
}

impl Cells {
    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn get(&self, cell: CellId) -> (Owner, FieldId) {
        self.all[cell.index()]
    }

    pub(crate) fn find(&self, owner: Owner, field: FieldId) -> Option<CellId> {
        self.ids.get(&(owner, field)).copied()
    }

    pub(crate) fn of(&self, owner: Owner) -> &[CellId] {
        self.by_owner.get(&owner).map_or(&[], SmallVec::as_slice)
    }

    pub(super) fn add(&mut self, owner: Owner, field: FieldId) -> CellId {
        let id = CellId::new(self.all.len());
        self.all.push((owner, field));
        self.ids.insert((owner, field), id);
        self.by_owner.entry(owner).or_default().push(id);
        id
    }
}

impl Owner {
    /// Who has the field for the objects of a region.
    pub(crate) fn of(program: &Program, table: &RegionTable, id: RegionId, field: FieldId) -> Owners {
        let region = table.get(id);
        let Some(declarer) = program.classes.application_owner(field) else {
            return match region.kind {
                Kind::Site if program.hierarchy.is_plain(region.class) => Owners::new(),
                Kind::Site | Kind::Opaque => smallvec![Self::Region(id)],
                Kind::Any | Kind::Merged | Kind::Widened => program
                    .hierarchy
                    .library_families(region.class)
                    .iter()
                    .copied()
                    .map(Self::Class)
                    .collect(),
                _ => Owners::new(),
            };
        };
        match region.kind {
            _ if !region.is_object() => Owners::new(),
            Kind::Site if program.hierarchy.is_subtype(region.class, declarer) => smallvec![Self::Region(id)],
            Kind::Site => Owners::new(),
            _ if program.hierarchy.is_subtype(region.class, declarer) => smallvec![Self::Class(region.class)],
            _ => smallvec![Self::Class(declarer)],
        }
    }

    /// The class that also stands for this owner, as far as the field goes.
    pub(crate) fn outer(self, program: &Program, table: &RegionTable, field: FieldId) -> Option<Self> {
        let declarer = program.classes.application_owner(field);
        match self {
            Self::Region(id) => {
                let region = table.get(id);
                let is_own = region.kind == Kind::Site
                    && !region.is_union()
                    && program.classes.is_application(region.class);
                let class =
                    || if declarer.is_some() { region.class } else { program.hierarchy.family(region.class) };
                is_own.then(|| Self::Class(class()))
            }
            Self::Class(class) if declarer.is_some_and(|declarer| declarer != class) => {
                // The ancestry lists each superclass once, even in a hierarchy with a cycle.
                let superclass = program.hierarchy.ancestry(class).order.get(1).copied();
                let is_between = |&above: &Symbol| {
                    declarer.is_some_and(|declarer| program.hierarchy.is_subtype(above, declarer))
                        && !program.hierarchy.is_subtype(above, class)
                };
                superclass.filter(is_between).or(declarer).map(Self::Class)
            }
            Self::Class(class) if declarer.is_none() && class != object() => Some(Self::Class(object())),
            Self::Class(_) | Self::Static => None,
        }
    }
}
