//! Joins a summary into the tables, and wakes the nodes that depend on what has changed.

use super::fields::{Address, Place, Watch};
use super::held::Holder;
use super::methods::{Caller, EdgeKind, KeyId, Wake};
use super::regions::{RegionId, RegionKind};
use super::solver::Merge;
use super::summary::{Note, Summary};
use super::types::Ty;
use crate::flow::NodeId;
use crate::program::FieldId;

impl Merge<'_> {
    pub(super) fn mark_dirty(&mut self, id: KeyId) {
        if !std::mem::replace(&mut self.tables.methods.key_mut(id).is_dirty, true) {
            self.state.dirty.push(id);
        }
    }

    pub(super) fn wake(&mut self, id: KeyId, node: NodeId, wake: Wake) {
        self.tables.methods.key_mut(id).inbox.push((node, wake));
        self.mark_dirty(id);
    }

    pub(super) fn wake_readers(&mut self, watch: Watch) {
        self.tables
            .fields
            .take_readers(watch)
            .into_iter()
            .for_each(|(key, node)| self.wake(key, node, Wake::Recheck));
    }

    pub(super) fn take(&mut self, id: KeyId, summary: &Summary) {
        let demands = &summary.demands;
        demands
            .writes
            .iter()
            .for_each(|write| self.write(write.region, write.field, write.ty, (id, write.node)));
        self.connect(id, &demands.requests);
        for note in &demands.notes {
            match *note {
                Note::Leaf(unit, ref graph) => _ = self.unit(unit, graph),
                Note::Initialise(class) => self.initialise(class),
                Note::Assumption(node, kind, method) => {
                    self.state.assumptions.insert((id, node, kind, method));
                }
                Note::Bypass(node) => {
                    let bypasses = &mut self.tables.methods.key_mut(id).bypasses;
                    if let Err(position) = bypasses.binary_search(&node) {
                        bypasses.insert(position, node);
                    }
                }
            }
        }
        let (old, changes) = (self.tables.methods.key(id).result, self.tables.methods.key(id).changes);
        let result = self.grow(old, summary.result, changes);
        if result != old {
            let key = self.tables.methods.key_mut(id);
            (key.result, key.changes) = (result, changes + 1);
            if self.types.is_notable(result) {
                key.notable_since = key.notable_since.min(self.state.rounds);
            }
            key.callers.clone().into_iter().for_each(|caller| self.hand_result(caller, result));
        }
        self.throw(id, summary.thrown);
    }

    pub(super) fn hand_result(&mut self, (caller, node, kind): Caller, result: Ty) {
        match kind {
            _ if result == Ty::EMPTY => {}
            EdgeKind::Call
                if self.tables.methods.unit_of(caller).graph.node(node).is_used
                    && !self.has_already((caller, node), result) =>
            {
                self.wake(caller, node, Wake::Returned(result));
            }
            EdgeKind::Callback => {
                self.write(
                    self.tables.methods.region(caller, node),
                    FieldId::ELEMENT,
                    result,
                    (caller, node),
                );
            }
            EdgeKind::Call | EdgeKind::Spawn => {}
        }
    }

    /// Whether a node's type plainly includes another. Most results add nothing, and need wake no one.
    fn has_already(&self, (key, node): Place, ty: Ty) -> bool {
        let held = self.tables.methods.key(key).value(node);
        let (wide, narrow) = (self.types.get(held), self.types.get(ty));
        let table = &self.tables.regions;
        let is_covered = |id: &RegionId| {
            let region = table.get(*id);
            let is_above = |&other: &RegionId| {
                table.get(other).kind == RegionKind::Any
                    && self.program.is_subtype(region.class, table.get(other).class)
            };
            wide.regions.contains(id)
                || region.kind != RegionKind::Opaque
                    && self.program.is_application(region.class)
                    && wide.regions.iter().any(is_above)
        };
        let tags = &self.types.tags;
        held == ty
            || narrow.regions.iter().all(is_covered)
                && (wide.is_nullable || !narrow.is_nullable)
                && (wide.constant.is_none() || narrow.text.is_none())
                && tags.join(wide.text, narrow.text) == wide.text
                && tags.join(wide.carried, narrow.carried) == wide.carried
    }

    /// Hands exceptions to a caller that has handlers. Gives one that has none, and so throws them too.
    pub(super) fn hand_exceptions(&mut self, (caller, node, kind): Caller, thrown: Ty) -> Option<KeyId> {
        if thrown == Ty::EMPTY || kind == EdgeKind::Spawn {
            return None;
        }
        if self.tables.methods.unit_of(caller).graph.node(node).op.handlers().is_empty() {
            return Some(caller);
        }
        self.wake(caller, node, Wake::Thrown(thrown));
        None
    }

    /// Widens what a key throws, and what its callers do.
    pub(super) fn throw(&mut self, id: KeyId, thrown: Ty) {
        let mut pending = vec![(id, thrown)];
        while let Some((id, thrown)) = pending.pop() {
            let old = self.tables.methods.key(id).thrown;
            let new = self.grow(old, thrown, u32::MAX);
            if new != old {
                self.tables.methods.key_mut(id).thrown = new;
                for caller in self.tables.methods.key(id).callers.clone() {
                    pending.extend(self.hand_exceptions(caller, new).map(|caller| (caller, new)));
                }
            }
        }
    }

    fn write(&mut self, region: RegionId, field: FieldId, mut ty: Ty, writer: Place) {
        let writers = self.types.is_notable(ty).then_some(writer);
        if self.tables.regions.stands_for_others(region) {
            ty = self.widen_cell(Address::shared(region, field), ty, writers.as_slice());
        }
        self.spread(region, field, ty, writers.as_slice());
    }

    /// Widens a field of a region, and of the regions that stand for it. Those take all that the region's
    /// cell ends up with, since a later write which that cell includes is not asked for.
    fn spread(&mut self, region: RegionId, field: FieldId, ty: Ty, writers: &[Place]) {
        let mut regions: super::types::RegionSet = [region].into_iter().collect();
        if !self.program.is_application_field(field) {
            regions.extend(self.tables.regions.summaries(self.program, region));
        } else if region != RegionId::ANY {
            regions.push(RegionId::ANY);
        }
        regions.into_iter().fold(ty, |ty, region| self.widen_cell(Address::own(region, field), ty, writers));
    }

    /// Gives the cell's new type.
    fn widen_cell(&mut self, address: Address, added: Ty, writers: &[Place]) -> Ty {
        let is_library = !self.program.is_application_field(address.field);
        let id = self.tables.fields.create(address, is_library);
        if self.types.is_notable(added) {
            let since = &mut self.tables.fields.cells[id.index()].notable_since;
            *since = self.state.rounds.min(*since);
            writers.iter().for_each(|&writer| self.tables.fields.add_writer(id, writer));
        }
        let (old, changes) =
            (self.tables.fields.cells[id.index()].ty, self.tables.fields.cells[id.index()].changes);
        let new = self.grow(old, added, changes);
        if new != old {
            let cell = &mut self.tables.fields.cells[id.index()];
            (cell.ty, cell.changes) = (new, changes + 1);
            self.wake_readers(if is_library { Watch::region(address.region) } else { Watch::Cell(address) });
            if is_library && !address.field.is_one_key() && address.region != RegionId::ANY {
                self.hold(Holder::new(address.region, address.is_shared), id, old, new);
            }
        }
        new
    }

    /// Makes `merged` stand for `region` from now on. What that holds is copied later, by [`Self::settle`].
    pub(super) fn link(&mut self, region: RegionId, merged: RegionId) {
        if region.index() != merged.index() && self.tables.regions.merged_into(region).is_none() {
            self.tables.regions.set_merged_into(region, merged);
            self.state.linked.push(region);
        }
    }

    /// Copies the fields of newly merged regions into the regions that stand for them.
    pub(super) fn settle(&mut self) {
        while let Some(region) = self.state.linked.pop() {
            self.wake_readers(Watch::region(region));
            self.nest_summaries(region, Holder::new(region, false));
            self.nest_summaries(region, Holder::new(region, true));
            for id in self.tables.fields.library_cells(region).collect::<Vec<_>>() {
                let (address, ty) =
                    (self.tables.fields.cells[id.index()].address, self.tables.fields.cells[id.index()].ty);
                if (address.region == region || !region.is_inside()) && !address.is_shared {
                    let writers = self.tables.fields.writers(id).to_vec();
                    self.spread(address.region, address.field, ty, &writers);
                }
            }
        }
    }
}
