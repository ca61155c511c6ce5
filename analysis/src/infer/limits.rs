//! The limits that keep the tables small. Reaching one costs precision and never soundness.
//!
//! They depend on the size of the program alone, never on the clock.

use jarward_ir::Symbol;
use rustc_hash::FxHashMap;

use super::regions::{RegionId, RegionKind};
use super::solver::Merge;
use super::types::{RegionSet, Ty};
use crate::program::object;

#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    /// The most regions in a type that is stored in a table.
    pub(super) width: usize,
    /// The most keys of an application method without a marked argument. It may have twice as many with one.
    pub(super) keys: u32,
    /// The most receiver regions that get a key each.
    pub(super) receivers: usize,
    /// The most targets of a call on an unknown object before its sites share one dispatch.
    pub(super) targets: usize,
}

/// After growing this often, text forgets the order of its letters.
const PATIENCE: u32 = 24;

impl Limits {
    pub(super) fn for_program(program: &crate::program::Program) -> Self {
        match program.application_methods().count() {
            ..=2_000 => Self { width: 64, keys: 64, receivers: 8, targets: 16 },
            ..=60_000 => Self { width: 12, keys: 6, receivers: 1, targets: 4 },
            _ => Self { width: 6, keys: 2, receivers: 1, targets: 2 },
        }
    }
}

impl Merge<'_> {
    /// The join of a stored type and another, within the limits. `changes` counts how often it grew.
    pub(super) fn grow(&mut self, old: Ty, added: Ty, changes: u32) -> Ty {
        let joined = self.types.join(old, added);
        if joined == old {
            return old;
        }
        let tags = &self.types.tags;
        let is_restless = changes >= PATIENCE && self.types.get(joined).text != self.types.get(old).text;
        self.narrow_enough(if is_restless {
            self.types.with(joined, |ty| ty.text = tags.any_word(ty.text))
        } else {
            joined
        })
    }

    /// The type with no region that another of its regions stands for, and with no more than the limit.
    pub(super) fn narrow_enough(&mut self, ty: Ty) -> Ty {
        if self.types.get(ty).regions.len() <= 1 {
            return ty;
        }
        if let Some(&known) = self.state.narrowed.get(&ty) {
            return known;
        }
        let mut regions = self.types.get(ty).regions.clone();
        self.absorb(&mut regions);
        for coarsen in [Self::merge_by_class, Self::merge_by_family, Self::merge_all] {
            if regions.len() > self.tables.limits.width {
                coarsen(self, &mut regions);
                self.absorb(&mut regions);
            }
        }
        let narrowed = self.types.with(ty, |ty| ty.regions = regions);
        self.state.narrowed.insert(ty, narrowed);
        narrowed
    }

    fn is_application(&self, region: RegionId) -> bool {
        let region = self.tables.regions.get(region);
        region.kind == RegionKind::Any
            || region.kind == RegionKind::Site && self.program.is_application(region.class)
    }

    /// Drops the regions that another one in the set stands for.
    fn absorb(&mut self, regions: &mut RegionSet) {
        regions.sort_unstable();
        regions.dedup();
        let wide: RegionSet =
            regions.iter().copied().filter(|&id| self.tables.regions.stands_for_others(id)).collect();
        for id in wide {
            if !regions.contains(&id) {
                continue;
            }
            let wide = self.tables.regions.get(RegionId::new(id.index()));
            regions.retain(|&mut other| {
                let region = self.tables.regions.get(RegionId::new(other.index()));
                if other == id || other.is_inside() != id.is_inside() {
                    return true;
                }
                if wide.kind == RegionKind::Any {
                    return !(self.is_application(other)
                        && self.program.is_subtype(region.class, wide.class));
                }
                let is_junk =
                    (wide.class, wide.kind) == (object(), RegionKind::Opaque) && self.can_be_junk(other);
                let is_absorbed = !self.is_application(other)
                    && (is_junk || (region.class, region.kind) == (wide.class, wide.kind));
                if is_absorbed {
                    self.merge_region(other, is_junk);
                }
                !is_absorbed
            });
        }
    }

    /// Only its class says what an instance of a mockup class does, so that must not be forgotten.
    fn can_be_junk(&self, region: RegionId) -> bool {
        self.program.code_class(self.tables.regions.get(region).class).is_none()
    }

    /// Merges a library region into that of its class, and with `junk`, on into that of all classes.
    fn merge_region(&mut self, id: RegionId, junk: bool) -> RegionId {
        if id.is_inside() {
            return self.merge_region(RegionId::new(id.index()), junk).inside();
        }
        let region = self.tables.regions.get(id);
        let of_class = self.tables.regions.merged(region.class, region.kind);
        self.link(id, of_class);
        if !junk {
            return of_class;
        }
        let of_all = self.tables.regions.merged(object(), RegionKind::Opaque);
        self.link(of_class, of_all);
        of_all
    }

    fn merge_by_class(&mut self, regions: &mut RegionSet) {
        let mut counts = FxHashMap::<Symbol, usize>::default();
        regions.iter().for_each(|&id| *counts.entry(self.tables.regions.get(id).class).or_default() += 1);
        for id in regions {
            let class = self.tables.regions.get(*id).class;
            if counts[&class] > 1 {
                *id = if self.is_application(*id) { self.any(class) } else { self.merge_region(*id, false) };
            }
        }
    }

    /// Replaces application regions by the narrowest supertype that they share with another one.
    fn merge_by_family(&mut self, regions: &mut RegionSet) {
        let ancestry = |id: RegionId| self.program.ancestry(self.tables.regions.get(id).class);
        let mut counts = FxHashMap::<Symbol, usize>::default();
        let mut total = 0;
        for &id in regions.iter().filter(|&&id| self.is_application(id)) {
            total += 1;
            ancestry(id).order.iter().for_each(|&supertype| *counts.entry(supertype).or_default() += 1);
        }
        let is_marker = |class: Symbol| {
            class == object()
                || self.program.declaration(class).is_some_and(|c| {
                    c.methods.is_empty()
                        && c.superclass == Some(object())
                        && !self.program.is_application(class)
                })
        };
        for id in regions.iter_mut().filter(|id| self.is_application(**id)) {
            let ancestry = ancestry(*id);
            let shared = |least| {
                let candidates = ancestry
                    .order
                    .iter()
                    .copied()
                    .filter(|&class| counts[&class] >= least && !is_marker(class));
                candidates.min_by_key(|&class| self.program.below(class).len())
            };
            *id = shared(total.max(2)).or_else(|| shared(2)).map_or(*id, |class| self.any(class));
        }
    }

    /// Gives up on the classes of whichever there are more of: application or library objects.
    fn merge_all(&mut self, regions: &mut RegionSet) {
        let half = self.tables.limits.width / 2;
        let application = regions.iter().filter(|&&id| self.is_application(id)).count();
        let library = regions.len() - application;
        for id in regions {
            if self.is_application(*id) {
                *id = if application > half { RegionId::ANY } else { *id };
            } else if library > half {
                *id = self.merge_region(*id, self.can_be_junk(*id));
            }
        }
    }

    fn any(&self, class: Symbol) -> RegionId {
        self.tables.regions.any(class).unwrap_or(RegionId::ANY)
    }
}
