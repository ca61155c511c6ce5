//! Refined types and their lattice.

use std::iter::successors;
use std::sync::Arc;

use jarward_ir::{Symbol, Type};
use smallvec::SmallVec;

use super::regions::{Region, RegionId, RegionKind, Regions};
use crate::guideline::Guideline;
use crate::intern::{Interner, Memo};
use crate::program::{Program, is_tracked, object};
use crate::tag::{Tag, Tags};

/// An interned [`RefinedType`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ty(u32);

impl Ty {
    /// No value: that of a call that has not been seen to return.
    pub(crate) const EMPTY: Self = Self(0);
    pub(crate) const NULL: Self = Self(1);
}

pub(crate) type RegionSet = SmallVec<[RegionId; 4]>;

/// The values that a variable may hold. Their classes are those of the regions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RefinedType {
    /// The tag of the values that are text.
    pub(crate) text: Tag,
    /// What the text is, if it can be only one thing.
    pub(crate) constant: Option<Symbol>,
    /// The regions of the values that are objects, sorted.
    pub(crate) regions: RegionSet,
    /// The tag of text that those objects were built from outside the program, at any depth.
    pub(crate) carried: Tag,
    /// Whether it may be null. That is kept only where it may be used as text.
    pub(crate) is_nullable: bool,
}

pub(crate) struct Types {
    pub(crate) tags: Tags,
    interner: Interner<RefinedType>,
    joins: Memo<(Ty, Ty), Ty>,
    of_tags: Memo<Tag, Ty>,
    of_literals: Memo<Symbol, Ty>,
    /// Text that is no literal and no input; also a number that holds no character of input.
    pub(crate) unknown_text: Ty,
}

impl Types {
    pub(crate) fn new(guidelines: Arc<[Guideline]>) -> Self {
        let (tags, interner) = (Tags::new(guidelines), Interner::default());
        interner.intern(RefinedType::default());
        interner.intern(RefinedType { is_nullable: true, ..RefinedType::default() });
        let unknown_text = Ty(interner.intern(RefinedType { text: tags.unknown, ..RefinedType::default() }));
        Self {
            tags,
            interner,
            joins: Memo::default(),
            of_tags: Memo::default(),
            of_literals: Memo::default(),
            unknown_text,
        }
    }

    pub(crate) fn get(&self, ty: Ty) -> &RefinedType {
        self.interner.get(ty.0)
    }

    pub(crate) fn intern(&self, mut ty: RefinedType) -> Ty {
        if !ty.regions.is_sorted_by(|left, right| left < right) {
            ty.regions.sort_unstable();
            ty.regions.dedup();
        }
        ty.constant = ty.constant.filter(|_| !ty.text.is_none());
        ty.carried = if ty.regions.is_empty() { Tag::NONE } else { ty.carried };
        Ty(self.interner.intern(ty))
    }

    /// The type with some parts changed.
    pub(crate) fn with(&self, ty: Ty, change: impl FnOnce(&mut RefinedType)) -> Ty {
        let mut changed = self.get(ty).clone();
        change(&mut changed);
        if changed == *self.get(ty) { ty } else { self.intern(changed) }
    }

    pub(crate) fn text(&self, text: Tag) -> Ty {
        self.of_tags.get(text, || self.intern(RefinedType { text, ..RefinedType::default() }))
    }

    /// TA-Lit.
    pub(crate) fn literal(&self, text: Symbol) -> Ty {
        let compute = || {
            self.intern(RefinedType {
                text: self.tags.literal(text),
                constant: Some(text),
                ..RefinedType::default()
            })
        };
        self.of_literals.get(text, compute)
    }

    pub(crate) fn objects(&self, regions: RegionSet, carried: Tag) -> Ty {
        self.intern(RefinedType { regions, carried, ..RefinedType::default() })
    }

    pub(crate) fn join(&self, left: Ty, right: Ty) -> Ty {
        match (left, right) {
            (Ty::EMPTY, ty) | (ty, Ty::EMPTY) => ty,
            _ if left == right => left,
            _ => self.joins.get((left, right), || self.join_all([left, right])),
        }
    }

    /// Joins many types without interning those on the way.
    pub(crate) fn join_all(&self, types: impl IntoIterator<Item = Ty>) -> Ty {
        let mut joined = RefinedType::default();
        let (mut last, mut count) = (Ty::EMPTY, 0);
        for ty in types {
            if ty == last || ty == Ty::EMPTY {
                continue;
            }
            (last, count) = (ty, count + 1);
            let next = self.get(ty);
            if !next.text.is_none() {
                joined.constant =
                    next.constant.filter(|_| joined.text.is_none() || joined.constant == next.constant);
            }
            joined.text = self.tags.join(joined.text, next.text);
            joined.carried = self.tags.join(joined.carried, next.carried);
            joined.regions.extend_from_slice(&next.regions);
            joined.is_nullable |= next.is_nullable;
        }
        if count <= 1 { last } else { self.intern(joined) }
    }

    /// Whether the value itself, leaving aside the field table, has a letter from a builtin.
    pub(crate) fn is_marked(&self, ty: Ty) -> bool {
        let ty = self.get(ty);
        self.tags.is_marked(ty.text) || self.tags.is_marked(ty.carried)
    }

    pub(crate) fn is_notable(&self, ty: Ty) -> bool {
        let ty = self.get(ty);
        self.tags.is_notable(ty.text) || self.tags.is_notable(ty.carried)
    }
}

/// The operations on types that need the classes of regions.
#[derive(Clone, Copy)]
pub(crate) struct Lattice<'a> {
    pub(crate) program: &'a Program,
    pub(crate) types: &'a Types,
    pub(crate) regions: &'a Regions,
}

impl Lattice<'_> {
    /// Whether every value of the type `narrow` plainly has the type `wide`.
    pub(super) fn includes(self, wide: Ty, narrow: Ty) -> bool {
        if wide == narrow || narrow == Ty::EMPTY {
            return true;
        }
        let (wide, narrow, tags) = (self.types.get(wide), self.types.get(narrow), &self.types.tags);
        let is_covered = |&id: &RegionId| {
            let Region { class, kind, .. } = self.regions.get(id);
            let is_above = |&other: &RegionId| {
                let other = self.regions.get(other);
                other.kind == RegionKind::Any && self.program.is_subtype(class, other.class)
            };
            successors(Some(id), |&id| self.regions.merged_into(id)).any(|id| wide.regions.contains(&id))
                || (kind == RegionKind::Any || kind == RegionKind::Site && self.program.is_application(class))
                    && wide.regions.iter().any(is_above)
        };
        (wide.is_nullable || !narrow.is_nullable)
            && (wide.constant.is_none() || narrow.text.is_none() || wide.constant == narrow.constant)
            && tags.join(wide.text, narrow.text) == wide.text
            && tags.join(wide.carried, narrow.carried) == wide.carried
            && (wide.regions == narrow.regions || narrow.regions.iter().all(is_covered))
    }

    /// TA-Cast: the part of a type that a variable of the declared type can hold.
    pub(crate) fn filter(self, ty: Ty, declared: Type) -> Ty {
        match declared {
            _ if ty == Ty::EMPTY || !is_tracked(declared) => Ty::EMPTY,
            Type::Ref(class) if class == object() => ty,
            Type::Ref(class) => self.regions.filtered.get((ty, class), || self.filter_by_class(ty, class)),
            _ => self.types.text(self.types.get(ty).text),
        }
    }

    /// The type with every object of an application class, in place of the regions that this covers.
    pub(super) fn with_any(self, ty: Ty, class: Symbol) -> Ty {
        self.regions.coarsened.get((ty, class), || {
            let Some(any) = self.regions.any(class).filter(|_| self.program.is_application(class)) else {
                return ty;
            };
            self.types.with(ty, |ty| {
                ty.regions.retain(|&mut id| {
                    let region = self.regions.get(id);
                    region.kind == RegionKind::Opaque || !self.program.is_subtype(region.class, class)
                });
                ty.regions.push(any);
            })
        })
    }

    fn filter_by_class(self, ty: Ty, class: Symbol) -> Ty {
        self.types.with(ty, |ty| {
            if self.program.text_class_for(class).is_none() {
                (ty.text, ty.is_nullable) = (Tag::NONE, false);
            }
            if !ty.text.is_none() && self.program.is_clean_text(class) {
                (ty.text, ty.constant) = (self.types.tags.unknown, None);
            }
            let carries_text = !ty.carried.is_none();
            ty.regions = ty
                .regions
                .iter()
                .filter_map(|&region| self.filter_region(region, class, carries_text))
                .collect();
            ty.carried = self.carried_by(&ty.regions, ty.carried);
        })
    }

    /// The tag, unless the regions are all of objects that the application built and so carry nothing.
    pub(super) fn carried_by(self, regions: &[RegionId], carried: Tag) -> Tag {
        let can_carry = |&id: &RegionId| match self.regions.get(id) {
            Region { kind: RegionKind::Site, class, .. } => !self.program.is_plain(class),
            Region { kind, .. } => kind == RegionKind::Opaque,
        };
        if !carried.is_none() && regions.iter().any(can_carry) { carried } else { Tag::NONE }
    }

    fn filter_region(self, id: RegionId, wanted: Symbol, carries_text: bool) -> Option<RegionId> {
        let (Region { class, kind, .. }, program) = (self.regions.get(id), self.program);
        if program.is_subtype(class, wanted) {
            return Some(id);
        }
        match kind {
            RegionKind::Site => program.may_be(class, wanted).then_some(id),
            RegionKind::Opaque if program.is_application(wanted) => {
                let is_possible = program.is_subtype(wanted, class) || program.ancestry(wanted).is_interface;
                self.regions.of_outsiders(wanted, carries_text).filter(|_| is_possible)
            }
            RegionKind::Opaque => {
                (!program.is_text_class(wanted) && program.may_overlap(class, wanted)).then_some(id)
            }
            RegionKind::Any if program.is_subtype(wanted, class) => self.regions.any(wanted),
            RegionKind::Any => {
                let (own, other) = (program.below(class), program.below(wanted));
                let has = |classes: &[_], ty| {
                    classes.iter().any(|&below| program.may_be(program.class(below).name, ty))
                };
                if other.is_empty() || !program.is_narrower(wanted, class) {
                    has(own, wanted).then_some(id)
                } else {
                    self.regions.any(wanted).filter(|_| has(other, class))
                }
            }
        }
    }

    /// A value from outside whose text has the tag `content`. A library object gets the region `region`.
    pub(crate) fn unknown(self, declared: Type, region: RegionId, content: Tag) -> Ty {
        let Type::Ref(class) = declared else {
            return if is_tracked(declared) { self.types.text(content) } else { Ty::EMPTY };
        };
        if self.program.is_text_class(class) {
            return if self.program.is_clean_text(class) {
                self.types.unknown_text
            } else {
                self.types.text(content)
            };
        }
        let is_carried = self.types.tags.is_worth_carrying(content) && !self.program.is_enum(class);
        let carried = if is_carried { content } else { Tag::NONE };
        let own = self
            .regions
            .of_outsiders(class, !carried.is_none())
            .filter(|_| self.program.is_application(class));
        let regions = RegionSet::from_slice(&[own.unwrap_or(region)]);
        self.types.intern(RefinedType {
            text: if self.program.text_class_for(class).is_some() { content } else { Tag::NONE },
            carried: self.carried_by(&regions, carried),
            regions,
            ..RefinedType::default()
        })
    }

    /// TA-If: the part of `ty` that can be the same object as a value of the type `other`.
    ///
    /// Only allocation sites are disjoint, so only they are intersected.
    pub(crate) fn intersect(self, ty: Ty, other: Ty) -> Ty {
        let is_site = |&region: &RegionId| {
            let region = self.regions.get(region);
            region.kind == RegionKind::Site && !region.is_merged
        };
        let others = &self.types.get(other).regions;
        if !others.iter().all(is_site) {
            return ty;
        }
        self.types.with(ty, |ty| ty.regions.retain(|region| !is_site(region) || others.contains(region)))
    }
}
