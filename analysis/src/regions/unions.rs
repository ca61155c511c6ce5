//! Unions: regions that stand for some library objects, so that a variable with many hands on just one.
//!
//! Unions of one class that meet in a variable become members of each other, as in Steensgaard's analysis. So do
//! *tops*, the unions of saturated variables. Their other members do not have them in turn.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::region::{Origin, Region, RegionId, RegionTable};
use super::tables::Tables;

#[derive(Default)]
pub(super) struct Unions {
    all: Vec<RegionId>,
    /// For each union, one that it was merged with and that is nearer to their root.
    parents: Vec<u32>,
    /// For each member of a top that is none itself, a top that has it.
    tops: FxHashMap<RegionId, RegionId>,
    /// The unions that have got a new member, with that member.
    pub(super) joined: Vec<(RegionId, RegionId)>,
}

fn number(union: Region) -> Option<u32> {
    if let Origin::Union(number) | Origin::Top(number) = union.origin { Some(number) } else { None }
}

impl Unions {
    fn add(&mut self, tables: &mut Tables, like: Region, origin: fn(u32) -> Origin) -> RegionId {
        let union = tables.regions.intern(Region { origin: origin(self.all.len() as u32), ..like });
        self.parents.push(self.all.len() as u32);
        self.all.push(union);
        union
    }

    /// The root of the unions of its own class that a region is in, which is a new one if there are none.
    pub(super) fn of(&mut self, tables: &mut Tables, id: RegionId) -> RegionId {
        self.root(tables, id).unwrap_or_else(|| {
            let union = self.add(tables, tables.regions.get(id), Origin::Union);
            self.join(tables, union, id);
            union
        })
    }

    fn root(&mut self, tables: &Tables, id: RegionId) -> Option<RegionId> {
        let union = tables.regions.union_of(id).unwrap_or(id);
        let mut number = number(tables.regions.get(union))?;
        while self.parents[number as usize] != number {
            let parent = self.parents[number as usize];
            self.parents[number as usize] = self.parents[parent as usize];
            number = parent;
        }
        Some(self.all[number as usize])
    }

    /// Makes a region a member of a union of its class.
    pub(super) fn join(&mut self, tables: &mut Tables, union: RegionId, id: RegionId) {
        let Some(root) = self.root(tables, union) else { return };
        let pairs: &[_] = match self.root(tables, id) {
            Some(other) if other == root => &[],
            Some(other) => {
                if let [Some(left), Some(right)] = [root, other].map(|it| number(tables.regions.get(it))) {
                    self.parents[left.max(right) as usize] = left.min(right);
                }
                &[(root, other), (other, root)]
            }
            None => &[(root, id)],
        };
        pairs.iter().for_each(|&(union, member)| tables.regions.add_member(union, member));
        self.joined.extend(pairs);
    }

    /// Makes any region of library objects a member of a top: of the one that is given, if any is.
    pub(super) fn nest(
        &mut self,
        tables: &mut Tables,
        like: Region,
        top: Option<RegionId>,
        id: RegionId,
    ) -> RegionId {
        match (top, if tables.regions.get(id).is_top() { Some(id) } else { self.tops.get(&id).copied() }) {
            (Some(top), Some(other)) => {
                self.join(tables, top, other);
                top
            }
            (None, Some(other)) => self.of(tables, other),
            (top, None) => {
                let top = top.unwrap_or_else(|| self.add(tables, like, Origin::Top));
                self.tops.insert(id, top);
                tables.regions.add_member(top, id);
                self.joined.push((top, id));
                top
            }
        }
    }
}

/// Tells which regions the unions of finished tables stand for.
pub(super) struct Memberships {
    /// For each union, the first of those that it is merged with.
    roots: FxHashMap<RegionId, RegionId>,
    /// A union that is a member counts as its root.
    pairs: FxHashSet<(RegionId, RegionId)>,
}

impl Memberships {
    pub(super) fn new(table: &RegionTable) -> Self {
        let unions = || (0..table.len()).map(RegionId::new).filter(|&id| table.get(id).is_union());
        let pairs: FxHashSet<_> =
            unions().flat_map(|id| table.members(id).iter().map(move |&member| (id, member))).collect();
        let mut roots = FxHashMap::default();
        for root in unions() {
            let mut pending = vec![root];
            while let Some(union) = pending.pop() {
                if let Entry::Vacant(entry) = roots.entry(union) {
                    entry.insert(root);
                    pending.extend(
                        table.members(union).iter().filter(|&&member| pairs.contains(&(member, union))),
                    );
                }
            }
        }
        let root = |id| roots.get(&id).copied().unwrap_or(id);
        Self { pairs: pairs.into_iter().map(|(union, member)| (root(union), root(member))).collect(), roots }
    }

    pub(super) fn has(&self, table: &RegionTable, union: RegionId, id: RegionId) -> bool {
        let root = |id| self.roots.get(&id).copied().unwrap_or(id);
        let forms = [Some(id), table.union_of(id)].into_iter().flatten();
        self.roots
            .get(&union)
            .is_some_and(|&union| forms.map(root).any(|form| self.pairs.contains(&(union, form))))
    }
}
