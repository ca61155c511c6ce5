//! Keeps the sets of regions small. A region may be stood for by another, in one of three ways:
//!
//! - a constant by any text;
//! - library objects by a [union](super::unions), which has them as its members;
//! - application objects by the region of all objects of a supertype.
//!
//! A variable that still has too many is *saturated* (Wimmer et al., PLDI 2024). It then keeps one region for the
//! application's objects and one union for the library's, and one for each class that a mockup or a builtin needs.

use jarward_ir::Symbol;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::filter::Filter;
use super::region::{Kind, Origin, Region, RegionId};
use super::tables::{RegionSet, Tables, VarId};
use super::unions::{Memberships, Unions};
use crate::budget::Bound;
use crate::program::{Program, object};

#[derive(Default)]
pub(super) struct Sets {
    /// The regions that a variable was given and for which it lists another.
    replaced: FxHashSet<(VarId, RegionId)>,
    pub(super) unions: Unions,
}

/// A variable that is given a region.
pub(super) struct Target<'a> {
    pub(super) program: &'a Program,
    pub(super) tables: &'a mut Tables,
    pub(super) var: VarId,
    /// The region has passed it.
    pub(super) filter: Filter,
    /// How many of its first regions have been handed on.
    pub(super) settled: &'a mut u32,
    pub(super) is_saturated: &'a mut bool,
}

fn is_application(program: &Program, region: Region) -> bool {
    region.is_any() || region.kind == Kind::Site && program.classes.is_application(region.class)
}

/// Whether a variable that has `wide` can do without a region of the application. Unless it is saturated, it keeps
/// beside a widened region those that are known to be there.
fn replaces(program: &Program, wide: Region, region: Region, is_saturated: bool) -> bool {
    let may_replace = wide.kind == Kind::Merged
        || wide.kind == Kind::Widened && (is_saturated || region.kind == Kind::Widened);
    may_replace && program.hierarchy.is_subtype(region.class, wide.class)
}

/// What the tops that can stand for a region of library objects are like. They have no class, unless a mockup or a
/// builtin needs it.
pub(crate) fn top_for(program: &Program, region: Region) -> Region {
    let is_own = program.classes.is_application(region.class);
    let can_lose_class = match region.kind {
        Kind::Site => program.library.can_do_without(region.class, true),
        _ => is_own || program.library.can_do_without(region.class, false),
    };
    let (kind, class) = if can_lose_class { (Kind::Opaque, object()) } else { (region.kind, region.class) };
    Region { kind, class, origin: Origin::Top(0) }
}

/// Whether a region's objects are not known to be the application's own.
pub(crate) fn is_library(program: &Program, region: Region) -> bool {
    region.is_object() && !is_application(program, region)
}

impl Sets {
    /// Returns whether the set has a new region. Those that it stands for leave the set.
    pub(super) fn insert(&mut self, to: &mut Target, id: RegionId) -> bool {
        let (set, region) = (to.tables.set(to.var), to.tables.regions.get(id));
        if set.contains(&id) {
            return false;
        }
        let is_vague = |&other: &RegionId| to.tables.regions.get(other).is_vague();
        let is_crowded =
            region.is_object() && (!Bound::LooseRegions.allows(set.len()) || set.iter().any(is_vague));
        if is_crowded && self.replaced.contains(&(to.var, id)) {
            return false;
        }
        let listed = match region.kind {
            Kind::Literal if *to.is_saturated || !to.has_room_for(region.class) => {
                return self.insert(to, RegionId::TEXT);
            }
            _ if !(is_crowded || *to.is_saturated && region.is_object()) => Some(id),
            _ if is_application(to.program, region) => to.widen(id),
            _ if *to.is_saturated => {
                // A caught exception of the application has its methods, which a top lacks.
                let own = to
                    .tables
                    .regions
                    .any_like(Kind::Widened, region.class)
                    .filter(|_| to.program.classes.is_application(region.class));
                let has_grown = own.is_some_and(|own| self.insert(to, own));
                match self.nest(to, id) {
                    None if has_grown => return true,
                    top => top,
                }
            }
            _ => self.group(to, id),
        };
        self.replaced.extend((listed != Some(id)).then_some((to.var, id)));
        let Some(listed) = listed.filter(|listed| !to.tables.set(to.var).contains(listed)) else {
            return false;
        };
        to.list(listed);
        if region.is_object() && !*to.is_saturated && to.is_full() {
            self.saturate(to);
        }
        true
    }

    fn saturate(&mut self, to: &mut Target) {
        *to.is_saturated = true;
        let is_replaced = |region: Region| match region.kind {
            Kind::Literal => true,
            Kind::Widened if region.class == object() => false,
            _ => region.is_object(),
        };
        let replaced: RegionSet =
            to.regions().filter(|&(_, region)| is_replaced(region)).map(|(id, _)| id).collect();
        to.remove(|_, region| is_replaced(region));
        for id in replaced {
            self.replaced.remove(&(to.var, id));
            self.insert(to, id);
        }
    }

    /// What a saturated variable lists for a region of library objects.
    fn nest(&mut self, to: &mut Target, id: RegionId) -> Option<RegionId> {
        let like = top_for(to.program, to.tables.regions.get(id));
        let own = to.regions().find(|(_, region)| region.is_like(like)).map(|(top, _)| top);
        let top = self.unions.nest(to.tables, like, own, id);
        own.is_none().then_some(top)
    }

    /// What a crowded variable lists for a region of library objects.
    fn group(&mut self, to: &mut Target, id: RegionId) -> Option<RegionId> {
        let region = to.tables.regions.get(id);
        let alike = || to.regions().filter(|(_, other)| other.is_like(region));
        if !region.is_union() && Bound::RegionsOfClass.allows(alike().count() + 1) {
            return Some(id);
        }
        let union = alike().find(|(_, other)| other.is_union());
        let Some((union, _)) = union else { return Some(self.unions.of(to.tables, id)) };
        self.unions.join(to.tables, union, id);
        None
    }
}

impl Target<'_> {
    fn regions(&self) -> impl Iterator<Item = (RegionId, Region)> + Clone {
        self.tables.set(self.var).iter().map(|&id| (id, self.tables.regions.get(id)))
    }

    fn is_full(&self) -> bool {
        let is_everything = |region: Region| region.kind == Kind::Widened && region.class == object();
        self.regions().any(|(_, region)| is_everything(region))
            || !Bound::Regions.allows(self.regions().filter(|(_, region)| region.is_object()).count())
    }

    fn list(&mut self, id: RegionId) {
        let (program, is_saturated) = (self.program, *self.is_saturated);
        match self.tables.regions.get(id) {
            Region { kind: Kind::Text, .. } => {
                let is_name = |region: Region| {
                    region.kind == Kind::Literal && program.classes.names_application_class(region.class)
                };
                let keeps_names =
                    Bound::Literals.allows(self.regions().filter(|&(_, other)| is_name(other)).count());
                self.remove(|_, other| other.kind == Kind::Literal && !(keeps_names && is_name(other)));
            }
            region @ Region { kind: Kind::Merged | Kind::Widened, .. } => {
                self.remove(|_, other| {
                    is_application(program, other) && replaces(program, region, other, is_saturated)
                });
            }
            _ => {}
        }
        self.tables.sets[self.var.index()].push(id);
    }

    /// Takes regions out of the set, and keeps the order of the others.
    fn remove(&mut self, is_covered: impl Fn(RegionId, Region) -> bool) {
        let (table, mut position, settled) = (&self.tables.regions, 0, *self.settled);
        self.tables.sets[self.var.index()].retain(|&mut id| {
            let is_covered = is_covered(id, table.get(id));
            *self.settled -= u32::from(is_covered && position < settled);
            position += 1;
            !is_covered
        });
    }

    /// Names of classes are counted apart from other constants, since reflection needs each of them.
    fn has_room_for(&self, text: Symbol) -> bool {
        let count = self.regions().filter(|(_, region)| region.kind == Kind::Literal).count() + 1;
        match (self.tables.set(self.var).contains(&RegionId::TEXT), Bound::Literals.allows(count)) {
            (false, true) => true,
            (true, false) => false,
            _ => Bound::ClassNames.allows(count) && self.program.classes.names_application_class(text),
        }
    }

    /// What a crowded variable lists for a region of application objects.
    fn widen(&self, id: RegionId) -> Option<RegionId> {
        let (program, table, is_saturated) = (self.program, &self.tables.regions, *self.is_saturated);
        let ancestry = program.hierarchy.ancestry(table.get(id).class);
        if self.regions().any(|(_, other)| replaces(program, other, table.get(id), is_saturated)) {
            return None;
        }
        let declared = match self.filter {
            Filter::Class(declared) if ancestry.order.contains(&declared) => declared,
            _ => object(),
        };
        if is_saturated {
            return table.any_like(Kind::Widened, declared);
        }
        let others = self.regions().filter(|&(_, other)| is_application(program, other));
        if Bound::ApplicationRegions.allows(others.clone().count() + 1) {
            return Some(id);
        }
        let others: SmallVec<[_; 16]> =
            others.map(|(_, other)| program.hierarchy.ancestry(other.class)).collect();
        let covered =
            |class: Symbol| (others.iter().filter(|other| other.order.contains(&class)).count(), class);
        let bounds = ancestry.order.iter().copied().filter(|&class| {
            program.classes.is_application(class) && program.hierarchy.is_subtype(class, declared)
        });
        // The narrowest supertype that covers the most.
        match bounds.rev().map(covered).max_by_key(|&(count, _)| count) {
            Some((1.., bound)) if table.get(id).kind != Kind::Widened => table.any_like(Kind::Merged, bound),
            _ => Some(id),
        }
    }
}

/// Whether a finished set has a region, or one that stands for it.
pub(super) fn includes(
    program: &Program,
    tables: &Tables,
    memberships: &Memberships,
    set: &[RegionId],
    id: RegionId,
) -> bool {
    let region = tables.regions.get(id);
    let stands_for_it = |&other: &RegionId| match tables.regions.get(other) {
        Region { kind: Kind::Text, .. } => region.kind == Kind::Literal,
        Region { kind: Kind::Merged | Kind::Widened, class, .. } => {
            is_application(program, region) && program.hierarchy.is_subtype(region.class, class)
        }
        _ => memberships.has(&tables.regions, other, id),
    };
    set.contains(&id) || set.iter().any(stands_for_it)
}
