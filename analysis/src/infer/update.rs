//! Joins a summary into the tables, and wakes the nodes that depend on what has changed.

use super::fields::{Address, Place, Watch};
use super::held::Holder;
use super::methods::{Caller, EdgeKind, KeyId, Wake};
use super::regions::RegionId;
use super::solver::Merge;
use super::summary::{Entry, Note, Summary};
use super::types::{Lattice, Ty};
use crate::flow::NodeId;
use crate::program::FieldId;

const MANY_READERS: usize = 128;

impl Merge<'_> {
    pub(super) fn mark_dirty(&mut self, id: KeyId) {
        let key = self.tables.methods.key_mut(id);
        if !std::mem::replace(&mut key.is_dirty, true) {
            self.state.dirty.entry(key.runs).or_default().push(id);
        }
    }

    pub(super) fn wake(&mut self, id: KeyId, node: NodeId, wake: Wake) {
        self.tables.methods.key_mut(id).inbox.push((node, wake));
        self.mark_dirty(id);
    }

    /// What much of the program reads changes often. Its readers wait until nothing else is left to do.
    pub(super) fn wake_readers(&mut self, watch: Watch) {
        match self.tables.fields.reader_count(watch) {
            0 => {}
            MANY_READERS.. if self.tables.limits.is_coarse() => self.state.postponed.push(watch),
            _ => self.wake_readers_now(watch),
        }
    }

    pub(super) fn wake_readers_now(&mut self, watch: Watch) {
        self.tables
            .fields
            .take_readers(watch)
            .into_iter()
            .for_each(|(key, node)| self.wake(key, node, Wake::Recheck));
    }

    pub(super) fn take_all(&mut self, keys: &[KeyId], entries: &[Entry], summaries: &[Summary]) {
        // Every read of this round is on record before any write wakes its readers.
        for ((&id, &entry), summary) in keys.iter().zip(entries).zip(summaries) {
            let key = self.tables.methods.key_mut(id);
            (key.entry, key.is_dirty, key.inbox) = (Some(entry), false, Vec::new());
            (key.runs, key.created_in) = (key.runs + 1, key.created_in.min(self.state.rounds));
            key.values = Some(summary.values.clone());
            for node in summary.demands.starved.iter().filter(|_| !key.is_lenient) {
                if let Err(position) = key.starved.binary_search(node) {
                    key.starved.insert(position, *node);
                }
            }
            summary
                .demands
                .reads
                .iter()
                .for_each(|&(node, watch)| self.tables.fields.watch(watch, (id, node)));
        }
        keys.iter().zip(summaries).for_each(|(&id, summary)| self.take(id, summary));
        self.settle();
    }

    fn take(&mut self, id: KeyId, summary: &Summary) {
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
        if summary.thrown != Ty::EMPTY {
            self.throw(id, summary.thrown);
        }
    }

    pub(super) fn hand_result(&mut self, caller: Caller, result: Ty) {
        let Caller { key, node, .. } = caller;
        let lattice = Lattice { program: self.program, types: self.types, regions: &self.tables.regions };
        match caller.kind {
            _ if result == Ty::EMPTY => {}
            // Most results add nothing, and need wake no one.
            EdgeKind::Call
                if caller.uses_result
                    && !lattice.includes(self.tables.methods.key(key).value(node), result) =>
            {
                self.wake(key, node, Wake::Returned(result));
            }
            EdgeKind::Callback => {
                self.write(self.tables.methods.region(key, node), FieldId::ELEMENT, result, (key, node));
            }
            EdgeKind::Call | EdgeKind::Spawn => {}
        }
    }

    /// Hands exceptions to a caller that has handlers. Gives one that has none, and so throws them too.
    pub(super) fn hand_exceptions(&mut self, caller: Caller, thrown: Ty) -> Option<KeyId> {
        if thrown == Ty::EMPTY || caller.kind == EdgeKind::Spawn {
            return None;
        }
        if !caller.has_handlers {
            return Some(caller.key);
        }
        self.wake(caller.key, caller.node, Wake::Thrown(thrown));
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
            self.wake_readers(Watch::Cell(address));
            if is_library && !address.field.is_one_key() {
                self.wake_readers(Watch::region(address.region));
            }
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
    fn settle(&mut self) {
        while let Some(region) = self.state.linked.pop() {
            self.wake_readers(Watch::region(region));
            self.wake_readers(Watch::Merger(region));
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
