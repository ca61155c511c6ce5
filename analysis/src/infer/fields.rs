//! The field table, keyed by region and field. It only grows.
//!
//! A region that stands for others has two cells for each field: all that any of them holds, and what was
//! stored through the region itself and so may be in any of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::held::Holder;
use super::methods::KeyId;
use super::regions::RegionId;
use super::types::Ty;
use crate::flow::NodeId;
use crate::intern::id;
use crate::program::FieldId;

id!(CellId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Address {
    pub(crate) region: RegionId,
    pub(crate) field: FieldId,
    /// Whether this is the cell of what was stored through a region that stands for others.
    pub(crate) is_shared: bool,
}

impl Address {
    pub(crate) fn own(region: RegionId, field: FieldId) -> Self {
        Self { region, field, is_shared: false }
    }

    pub(crate) fn shared(region: RegionId, field: FieldId) -> Self {
        Self { region, field, is_shared: true }
    }
}

pub(crate) struct Cell {
    pub(crate) address: Address,
    pub(crate) ty: Ty,
    /// How often it has grown.
    pub(super) changes: u32,
    /// The round in which it became notable.
    pub(crate) notable_since: u32,
    /// The next library cell of the same region.
    next: Option<CellId>,
}

/// What a node read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Watch {
    Cell(Address),
    Region(RegionId),
    Held(Holder),
    /// That no merged region stands for this one.
    Merger(RegionId),
}

pub(crate) type Place = (KeyId, NodeId);

#[derive(Default)]
pub(crate) struct FieldTable {
    pub(crate) cells: Vec<Cell>,
    by_address: FxHashMap<Address, CellId>,
    first_library_cell: FxHashMap<usize, CellId>,
    /// The nodes to evaluate again on the next change.
    readers: FxHashMap<Watch, Vec<Place>>,
    /// The nodes that stored notable text, earliest first, for explanations.
    writers: FxHashMap<CellId, Vec<Place>>,
}

/// Adds to a list whose duplicates are dropped whenever it would have to grow.
fn add(places: &mut Vec<Place>, place: Place) {
    if places.last() == Some(&place) {
        return;
    }
    if places.len() == places.capacity() && places.len() >= 8 {
        let mut seen = FxHashSet::default();
        places.retain(|&place| seen.insert(place));
        places.reserve(places.len());
    }
    places.push(place);
}

impl FieldTable {
    pub(crate) fn find(&self, address: Address) -> Option<CellId> {
        self.by_address.get(&address).copied()
    }

    pub(crate) fn get(&self, address: Address) -> Ty {
        self.find(address).map_or(Ty::EMPTY, |cell| self.cells[cell.index()].ty)
    }

    /// The cells of the region and of its inside that are not fields of the application.
    pub(crate) fn library_cells(&self, region: RegionId) -> impl Iterator<Item = CellId> {
        let first = self.first_library_cell.get(&region.index()).copied();
        std::iter::successors(first, |cell| self.cells[cell.index()].next)
    }

    pub(super) fn create(&mut self, address: Address, is_library: bool) -> CellId {
        *self.by_address.entry(address).or_insert_with(|| {
            let id = CellId::new(self.cells.len());
            let next =
                is_library.then(|| self.first_library_cell.insert(address.region.index(), id)).flatten();
            self.cells.push(Cell { address, ty: Ty::EMPTY, changes: 0, notable_since: u32::MAX, next });
            id
        })
    }

    pub(super) fn watch(&mut self, watch: Watch, reader: Place) {
        add(self.readers.entry(watch).or_default(), reader);
    }

    pub(super) fn reader_count(&self, watch: Watch) -> usize {
        self.readers.get(&watch).map_or(0, Vec::len)
    }

    /// A reader that is evaluated again watches again.
    pub(super) fn take_readers(&mut self, watch: Watch) -> Vec<Place> {
        self.readers.remove(&watch).unwrap_or_default()
    }

    pub(super) fn add_writer(&mut self, cell: CellId, writer: Place) {
        add(self.writers.entry(cell).or_default(), writer);
    }

    pub(crate) fn writers(&self, cell: CellId) -> &[Place] {
        self.writers.get(&cell).map_or(&[], Vec::as_slice)
    }
}

impl Watch {
    pub(super) fn region(region: RegionId) -> Self {
        Self::Region(RegionId::new(region.index()))
    }
}
