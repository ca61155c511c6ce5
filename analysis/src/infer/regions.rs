//! Regions: the finite names of objects.
//!
//! Regions are numbered between rounds only, so their order is the same in every run.

use jarward_ir::{Symbol, Type};
use rustc_hash::FxHashMap;

use super::methods::InstanceId;
use super::types::{RegionSet, Ty};
use crate::flow::NodeId;
use crate::intern::Memo;
use crate::program::{FieldId, Program, object};

/// The low bit marks the *inside* of a region: the unknown objects that can be read from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RegionId(u32);

impl RegionId {
    /// Any application object. Its cells also hold the static fields.
    pub(crate) const ANY: Self = Self(0);

    /// The merged region that coarse types use for every container and every object from outside. It is
    /// its own inside.
    pub(crate) const POOL: Self = Self(2);

    pub(crate) fn new(index: usize) -> Self {
        Self((index as u32) << 1)
    }

    /// The same for a region and its inside.
    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(crate) fn inside(self) -> Self {
        if self == Self::POOL { self } else { Self(self.0 | 1) }
    }

    pub(crate) fn is_inside(self) -> bool {
        self.0 & 1 == 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum RegionKind {
    /// The objects of one allocation site in one context, all of exactly the region's class.
    Site,
    /// Objects from outside, of the region's class or a subclass.
    Opaque,
    /// Every application object at or below the region's class. It overlaps their own regions.
    Any,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub(crate) class: Symbol,
    pub(crate) kind: RegionKind,
    /// Whether it stands for other regions of its class and kind, which a width limit merged into it.
    pub(crate) is_merged: bool,
    /// The node that creates it.
    pub(crate) origin: Option<(InstanceId, NodeId)>,
}

#[derive(Default)]
pub(crate) struct Regions {
    all: Vec<Region>,
    any: FxHashMap<Symbol, RegionId>,
    /// One region for all thrown exceptions of a library class, or all bound objects of a data class.
    of_class: FxHashMap<Symbol, RegionId>,
    first_of_fields: usize,
    /// For each region, the merged one that stands for it.
    merged_into: Vec<Option<RegionId>>,
    /// Results that depend on what the ids stand for. They go when a run starts again with other regions.
    pub(super) filtered: Memo<(Ty, Symbol), Ty>,
    pub(super) coarsened: Memo<(Ty, Symbol), Ty>,
}

impl Regions {
    pub(super) fn new(program: &Program) -> Self {
        let mut regions = Self::default();
        regions.add(object(), RegionKind::Any, None);
        regions.any.insert(object(), RegionId::ANY);
        regions.add_merged(object(), RegionKind::Opaque);
        for class in program.inhabited_types() {
            if !regions.any.contains_key(&class) {
                let region = regions.add(class, RegionKind::Any, None);
                regions.any.insert(class, region);
            }
        }
        for class in program.library_exceptions().into_iter().chain(program.data_classes()) {
            let region = regions.add(class, RegionKind::Opaque, None);
            regions.of_class.insert(class, region);
        }
        regions.add(object(), RegionKind::Opaque, None);
        regions.first_of_fields = regions.all.len();
        for (_, field) in (0..program.field_count()).filter_map(|field| program.field(FieldId::new(field))) {
            regions.add(Type::class(field.ty).unwrap_or_else(object), RegionKind::Opaque, None);
        }
        regions
    }

    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn add(
        &mut self,
        class: Symbol,
        kind: RegionKind,
        origin: Option<(InstanceId, NodeId)>,
    ) -> RegionId {
        self.all.push(Region { class, kind, is_merged: false, origin });
        RegionId::new(self.all.len() - 1)
    }

    pub(crate) fn get(&self, id: RegionId) -> Region {
        let region = self.all[id.index()];
        if id.is_inside() { Region { class: object(), kind: RegionKind::Opaque, ..region } } else { region }
    }

    /// The region of all application objects of a type, if there can be any.
    pub(crate) fn any(&self, class: Symbol) -> Option<RegionId> {
        self.any.get(&class).copied()
    }

    /// A region for objects from outside that nothing else names.
    pub(super) fn outside(&self) -> RegionId {
        RegionId::new(self.first_of_fields - 1)
    }

    /// The region of what a field holds if something outside the application sets it.
    pub(super) fn of_field(&self, field: FieldId) -> RegionId {
        RegionId::new(self.first_of_fields + field.index())
    }

    /// A new region that will stand for others.
    pub(super) fn add_merged(&mut self, class: Symbol, kind: RegionKind) -> RegionId {
        self.all.push(Region { class, kind, is_merged: true, origin: None });
        RegionId::new(self.all.len() - 1)
    }

    pub(super) fn merged_into(&self, region: RegionId) -> Option<RegionId> {
        let merged = (*self.merged_into.get(region.index())?)?;
        Some(if region.is_inside() { merged.inside() } else { merged })
    }

    pub(super) fn set_merged_into(&mut self, region: RegionId, merged: RegionId) {
        self.merged_into.resize(self.merged_into.len().max(region.index() + 1), None);
        self.merged_into[region.index()] = Some(merged);
    }

    pub(crate) fn stands_for_others(&self, region: RegionId) -> bool {
        let Region { kind, is_merged, .. } = self.get(region);
        kind == RegionKind::Any || is_merged
    }

    pub(crate) fn merged_count(&self) -> usize {
        self.merged_into.iter().flatten().count()
    }

    /// The region of the objects of an application class that come from outside. Those of a data class
    /// may have been built there, from text that they then carry. Any other was built by the application.
    pub(super) fn of_outsiders(&self, class: Symbol, carries_text: bool) -> Option<RegionId> {
        self.of_class.get(&class).copied().filter(|_| carries_text).or_else(|| self.any(class))
    }

    /// The region of all thrown exceptions of a class.
    pub(super) fn of_exception(&self, program: &Program, class: Symbol) -> RegionId {
        let nearest =
            || program.ancestry(class).order.iter().find_map(|class| self.of_class.get(class).copied());
        self.any(class)
            .filter(|_| program.is_application(class))
            .or_else(nearest)
            .unwrap_or_else(|| self.outside())
    }

    /// The regions that hold the library fields of the objects in a region.
    pub(super) fn homes(&self, program: &Program, id: RegionId) -> RegionSet {
        match self.get(id) {
            Region { kind: RegionKind::Any, class, .. } => {
                program.library_families(class).iter().filter_map(|&family| self.any(family)).collect()
            }
            Region { kind: RegionKind::Site, class, .. } if program.is_plain(class) => RegionSet::new(),
            _ => RegionSet::from_slice(&[id]),
        }
    }

    /// The regions that also stand for this one as far as library fields go, nearest first.
    pub(super) fn summaries(&self, program: &Program, region: RegionId) -> impl Iterator<Item = RegionId> {
        let Region { class, kind, .. } = self.get(region);
        let family = (kind == RegionKind::Site && program.is_application(class))
            .then(|| self.any(program.family(class)));
        let first = family.unwrap_or_else(|| self.merged_into(region));
        std::iter::successors(first, |&region| self.merged_into(region))
    }
}
