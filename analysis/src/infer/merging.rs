//! Merges the regions of library objects that meet in a type which has too many.
//!
//! Merged regions form trees, as in union-find. A member keeps its own cells, and a region above it stands
//! for it. So two lists mix only where a flow really passes through a merged region, and only if they met.

use jarward_ir::Symbol;
use smallvec::SmallVec;

use super::regions::{RegionId, RegionKind};
use super::solver::Merge;
use super::types::RegionSet;
use crate::program::{Program, object};

type Shape = (Symbol, RegionKind);

/// What the regions of a group may be merged into, if anything, and whether they are insides.
type Group = (Option<Shape>, bool);

/// The shape of a merged region whose members have different classes.
fn shapeless() -> Shape {
    (object(), RegionKind::Opaque)
}

impl Merge<'_> {
    pub(super) fn merge_library_regions(&mut self, regions: &mut RegionSet, width: usize) {
        if self.tables.limits.is_coarse() {
            return self.merge_coarsely(regions, width);
        }
        if regions.len() <= 1 {
            return;
        }
        // Once a shape is merged in a type, its later regions join at once, so that the type stops changing.
        self.unite_groups(regions, |merge, id| Some(merge.shape(id)), false);
        if regions.len() > width {
            self.unite_groups(regions, |merge, id| Some(merge.shape(id)), true);
        }
        let if_plain = |merge: &Self, id| {
            let (class, kind) = merge.shape(id);
            (kind == RegionKind::Opaque || merge.program.can_lose_class(class)).then(shapeless)
        };
        let is_mixed = |&id: &RegionId| self.state.mixed.contains(&id.index());
        if regions.len() > width || regions.iter().any(is_mixed) {
            self.unite_groups(regions, if_plain, true);
        }
    }

    /// Containers and objects from outside go to the pool at once, so that a type changes only once for all
    /// of them. Other objects have a state that guidelines may ask about, and stay apart while they are few.
    fn merge_coarsely(&mut self, regions: &mut RegionSet, width: usize) {
        self.pool(regions, |program, class| program.is_container(class));
        let by_shape = |merge: &Self, id| (id != RegionId::POOL).then(|| merge.shape(id));
        self.unite_groups(regions, by_shape, regions.len() > width);
        if regions.len() > width || regions.contains(&RegionId::POOL) {
            self.pool(regions, |program, class| program.can_lose_class(class));
        }
    }

    fn pool(&mut self, regions: &mut RegionSet, takes: impl Fn(&Program, Symbol) -> bool) {
        for id in regions.iter_mut() {
            let (class, kind) = self.shape(*id);
            if kind == RegionKind::Opaque || takes(self.program, class) {
                let above = std::iter::successors(Some(*id), |&id| self.tables.regions.merged_into(id));
                let top = above.last().unwrap_or(*id);
                self.link(RegionId::new(top.index()), RegionId::POOL);
                *id = RegionId::POOL;
            }
        }
        regions.sort_unstable();
        regions.dedup();
    }

    fn shape(&self, id: RegionId) -> Shape {
        let region = self.tables.regions.get(RegionId::new(id.index()));
        (region.class, region.kind)
    }

    /// Replaces the regions with one key by one region: all such groups, or those that have a merged one.
    fn unite_groups(
        &mut self,
        regions: &mut RegionSet,
        key: impl Fn(&Self, RegionId) -> Option<Shape>,
        all: bool,
    ) {
        let mut groups: SmallVec<[(Group, RegionSet); 4]> = SmallVec::new();
        for id in regions.drain(..) {
            let key = (key(self, id), id.is_inside());
            match groups.iter_mut().find(|(other, _)| *other == key) {
                Some((_, members)) => members.push(id),
                None => groups.push((key, RegionSet::from_slice(&[id]))),
            }
        }
        for ((shape, is_inside), members) in groups {
            let is_due =
                members.len() > 1 && (all || members.iter().any(|&id| self.tables.regions.get(id).is_merged));
            match shape.filter(|_| is_due) {
                Some(shape) => {
                    let united = self.unite(&members, shape);
                    regions.push(if is_inside { united.inside() } else { united });
                }
                None => regions.extend(members),
            }
        }
        regions.sort_unstable();
        regions.dedup();
    }

    /// A region that stands for all the members, of the wanted shape if their trees allow it.
    fn unite(&mut self, members: &[RegionId], shape: Shape) -> RegionId {
        let table = &self.tables.regions;
        let top = |member: &RegionId| {
            let above = |&id: &RegionId| {
                table.merged_into(id).filter(|&above| shape == shapeless() || self.shape(above) == shape)
            };
            std::iter::successors(Some(RegionId::new(member.index())), above).last()
        };
        let mut tops: RegionSet = members.iter().filter_map(top).collect();
        tops.sort_unstable();
        tops.dedup();
        let can_stand_for_all = |id: RegionId| table.get(id).is_merged && self.shape(id) == shape;
        let taken: RegionSet = tops.iter().copied().filter(|&id| table.merged_into(id).is_some()).collect();
        let size = |id: &RegionId| self.state.merged_sizes.get(id).copied().unwrap_or(1);
        let united = match taken[..] {
            [only] if can_stand_for_all(only) => Some(only),
            [] => tops.iter().copied().filter(|&id| can_stand_for_all(id)).max_by_key(size),
            _ if self.tables.limits.is_coarse() => Some(RegionId::POOL),
            _ => return self.unite(members, shapeless()),
        };
        let total = tops.iter().map(size).sum();
        let united = united.unwrap_or_else(|| self.tables.regions.add_merged(shape.0, shape.1));
        self.state.merged_sizes.insert(united, total);
        if tops.iter().any(|&id| self.shape(id) != shape || self.state.mixed.contains(&id.index())) {
            self.state.mixed.insert(united.index());
        }
        tops.into_iter().for_each(|top| self.link(top, united));
        united
    }
}
