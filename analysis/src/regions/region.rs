//! Regions: the finite names of objects. Null and text have names too, so that a type is one set.

use jarward_ir::{MethodRef, Symbol, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::route::Fan;
use super::summary::Place;
use crate::intern::{Memo, id};
use crate::program::{FieldId, Program, object};

id!(RegionId);

impl RegionId {
    /// Kept only where it may be used as text.
    pub(crate) const NULL: Self = Self(0);
    /// Any text, and any number that may be a character.
    pub(crate) const TEXT: Self = Self(1);
    /// Text that is never input, as that of a boxed number or a date.
    pub(crate) const CLEAN: Self = Self(2);
    /// No object itself. It says that the others may have been built outside, from text that they carry.
    pub(crate) const CARRIER: Self = Self(3);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    Null,
    Text,
    Clean,
    Carrier,
    /// One constant, which stands in place of the region's class.
    Literal,
    /// Objects that the analysed code creates, all of exactly the region's class.
    Site,
    /// Objects from outside, of the region's class or a subclass. They carry the text that they were built from.
    Opaque,
    /// Every application object at or below the region's class. It overlaps their own regions.
    Any,
    /// Like `Any`, in place of many regions of that type.
    Merged,
    /// Like `Any`, for objects that have been in a saturated variable. Nothing says which of them there are.
    Widened,
}

/// What tells a region from others of its kind and class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Origin {
    None,
    /// The paper's ψ: the node that creates the objects, in its context.
    Node(Place),
    /// What something outside the application puts into a field.
    Field(FieldId),
    /// The unknown objects that can be read from those of another region.
    Inside(RegionId),
    /// Likewise, from objects that need have nothing in common.
    Among(RegionId),
    /// Stands for exactly its members, so that a variable with many regions hands on just one.
    Union(u32),
    /// A union for a saturated variable. One of `Object` can have members of any class.
    Top(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Region {
    pub(crate) kind: Kind,
    pub(crate) class: Symbol,
    pub(crate) origin: Origin,
}

impl Region {
    pub(super) fn literal(text: Symbol) -> Self {
        Self { kind: Kind::Literal, class: text, origin: Origin::None }
    }

    pub(crate) fn is_text(self) -> bool {
        matches!(self.kind, Kind::Text | Kind::Clean | Kind::Literal)
    }

    pub(crate) fn is_object(self) -> bool {
        matches!(self.kind, Kind::Site | Kind::Opaque) || self.is_any()
    }

    pub(crate) fn is_any(self) -> bool {
        matches!(self.kind, Kind::Any | Kind::Merged | Kind::Widened)
    }

    pub(crate) fn is_union(self) -> bool {
        matches!(self.origin, Origin::Union(_) | Origin::Top(_))
    }

    pub(crate) fn is_top(self) -> bool {
        matches!(self.origin, Origin::Top(_))
    }

    /// Whether the two can be in one union that is no top, or are both tops.
    pub(crate) fn is_like(self, other: Self) -> bool {
        (self.kind, self.class, self.is_top()) == (other.kind, other.class, other.is_top())
    }

    /// The kind of the regions for its objects that are the application's.
    pub(super) fn application_kind(self) -> Kind {
        if self.is_top() { Kind::Widened } else { self.kind }
    }

    /// Whether it may have taken the place of others.
    pub(super) fn is_vague(self) -> bool {
        matches!(self.kind, Kind::Merged | Kind::Widened) || self.is_top()
    }

    /// Whether it stands for objects that need have nothing in common: those of a saturated variable, or a union of
    /// objects whose classes are not known, or what is read from either.
    pub(crate) fn is_widened(self) -> bool {
        self.kind == Kind::Widened
            || matches!(self.origin, Origin::Top(_) | Origin::Among(_))
            || self.is_union() && self.class == object()
    }
}

pub(crate) struct RegionTable {
    all: Vec<Region>,
    ids: FxHashMap<Region, RegionId>,
    /// The [`Kind::Any`] region of each type that an application object can have. The merged and the widened one follow it.
    any: FxHashMap<Symbol, RegionId>,
    /// The application classes that a library can build from text.
    data_classes: FxHashSet<Symbol>,
    members: FxHashMap<RegionId, Vec<RegionId>>,
    /// The unions that each region is a member of.
    outers: FxHashMap<RegionId, SmallVec<[RegionId; 2]>>,
    /// The fan of each call, by the type of its receiver and by whether it may share a dispatch.
    pub(super) fans: Memo<(Symbol, MethodRef, bool), Fan>,
    /// How many regions follow from the declarations alone.
    pub(crate) declared: usize,
}

impl RegionTable {
    pub(super) fn new(program: &Program) -> Self {
        let (all, ids, any, members, outers, fans) = Default::default();
        let data_classes = program.hierarchy.data_classes().into_iter().collect();
        let mut table = Self { all, ids, any, data_classes, members, outers, fans, declared: 0 };
        for kind in [Kind::Null, Kind::Text, Kind::Clean, Kind::Carrier] {
            table.intern(Region { kind, class: object(), origin: Origin::None });
        }
        for class in program.hierarchy.inhabited_types() {
            let [any, ..] = [Kind::Any, Kind::Merged, Kind::Widened]
                .map(|kind| table.intern(Region { kind, class, origin: Origin::None }));
            table.any.insert(class, any);
        }
        table.declared = table.len();
        table
    }

    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn get(&self, id: RegionId) -> Region {
        self.all[id.index()]
    }

    pub(super) fn find(&self, region: Region) -> Option<RegionId> {
        self.ids.get(&region).copied()
    }

    pub(crate) fn intern(&mut self, region: Region) -> RegionId {
        *self.ids.entry(region).or_insert_with(|| {
            self.all.push(region);
            RegionId::new(self.all.len() - 1)
        })
    }

    /// The region of all application objects of a type, if there can be any.
    pub(crate) fn any(&self, class: Symbol) -> Option<RegionId> {
        self.any.get(&class).copied()
    }

    /// Like [`Self::any`], and merged or widened if `kind` is.
    pub(crate) fn any_like(&self, kind: Kind, class: Symbol) -> Option<RegionId> {
        self.any(class).map(|any| {
            RegionId(any.0 + u32::from(kind == Kind::Merged) + 2 * u32::from(kind == Kind::Widened))
        })
    }

    /// The regions of an application object from outside. One of a data class may have been built there.
    pub(super) fn outsiders(&self, kind: Kind, class: Symbol) -> [Option<RegionId>; 2] {
        [self.any_like(kind, class), self.data_classes.contains(&class).then_some(RegionId::CARRIER)]
    }

    pub(super) fn is_data(&self, id: RegionId) -> bool {
        self.data_classes.contains(&self.get(id).class)
    }

    /// The region of the unknown objects that can be read from those of `id`.
    /// There would be no end of new regions if each union had its own. So a top with no class is its own inside,
    /// and a union that is no top shares that of its first member.
    pub(super) fn inside(&self, id: RegionId) -> Region {
        if self.get(id).is_top() && self.get(id).class == object() {
            return self.get(id);
        }
        let first = |&union: &RegionId| {
            self.members(union).first().copied().filter(|&member| member < union && !self.get(union).is_top())
        };
        let is_widened = self.get(id).is_widened();
        let id = std::iter::successors(Some(id), first).last().unwrap_or(id);
        let origin = match self.get(id).origin {
            among @ Origin::Among(_) => among,
            Origin::Inside(outer) if is_widened => Origin::Among(outer),
            inside @ Origin::Inside(_) => inside,
            _ if is_widened => Origin::Among(id),
            _ => Origin::Inside(id),
        };
        Region { kind: Kind::Opaque, class: object(), origin }
    }

    pub(crate) fn members(&self, union: RegionId) -> &[RegionId] {
        self.members.get(&union).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn add_member(&mut self, union: RegionId, member: RegionId) {
        self.members.entry(union).or_default().push(member);
        let outers = self.outers.entry(member).or_default();
        outers.insert(outers.partition_point(|&other| other < union), union);
    }

    /// The unions that have the region as a member, sorted, so that tables from a certificate give the same graph.
    pub(crate) fn outers(&self, member: RegionId) -> &[RegionId] {
        self.outers.get(&member).map_or(&[], SmallVec::as_slice)
    }

    /// The union of its own class that a region is in, if it is none itself. It never joins a second, which is
    /// merged with the first instead.
    pub(crate) fn union_of(&self, member: RegionId) -> Option<RegionId> {
        let own = Some(self.get(member)).filter(|own| !own.is_union())?;
        self.outers(member).iter().copied().find(|&union| self.get(union).is_like(own))
    }

    /// The declared type of what the slots of a region's objects hold.
    pub(super) fn element_type(&self, id: RegionId) -> Type {
        Type::element_of(self.get(id).class).unwrap_or(Type::Ref(object()))
    }
}
