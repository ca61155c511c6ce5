//! The worklist of the search: least doubt first, and breadth-first within that.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use jarward_ir::Symbol;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::calls::{Door, Exit, Visit, WayIn};
use super::doubt::{self, Doubt};
use super::frames::{FrameId, Frames, Spot, spot};
use super::index::Index;
use super::keys::Awaited;
use super::payload::{Payload, Traits, has_room, traits};
use crate::db::Database;
use crate::effects::Reach;
use crate::explain::Link;
use crate::flow::Op;
use crate::infer::Verdicts;
use crate::intern::id;
use crate::program::FieldId;
use crate::tag::Tag;

id!(HopId);
id!(VisitId);

/// The search ends after this many hops: in any case, and for each key.
const ALLOWANCE: (usize, usize) = (100_000, 8);
/// How many ways to a hop are remembered, so that a finding can name several sources.
const MAX_WAYS: usize = 4;

/// Where the text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Position {
    /// In the value of a node.
    Value(Spot),
    /// Newly in the object of a node, and so also wherever that object came from.
    Written(Spot),
    /// In an exception of this class or a subclass, which the node throws.
    Thrown(Spot, Symbol),
    /// In this field of any object.
    Field(FieldId),
    /// On its way from a call into a callee.
    Entering(Spot, FrameId, Door),
}

/// How a hop was reached.
#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    /// `None` at a source.
    pub(super) previous: Option<HopId>,
    /// The store, return or throw in between.
    pub(super) through: Option<Spot>,
    pub(super) link: Link,
    /// If it comes out of a visit: the hop by which this caller entered.
    pub(super) call: Option<HopId>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub(super) position: Position,
    pub(super) payload: Payload,
    /// `None` if the text did not come from a caller, and so may return to any.
    pub(super) visit: Option<VisitId>,
    /// If the text was read under a key that the method is given: that parameter, and the slot it must name.
    pub(super) awaits: Awaited,
    pub(super) doubt: Doubt,
    pub(super) way: Way,
}

impl Hop {
    /// The same text at its next position. `id` is this hop's own.
    pub(super) fn to(self, id: HopId, position: Position) -> Self {
        let way = Way { previous: Some(id), through: None, link: Link::Operand, call: None };
        Self { position, way, ..self }
    }

    fn station(&self) -> (Position, Option<VisitId>, Awaited) {
        (self.position, self.visit, self.awaits)
    }

    pub(super) fn with(self, payload: Payload) -> Self {
        Self { payload, ..self }
    }

    pub(super) fn by(self, through: Option<Spot>, link: Link) -> Self {
        Self { way: Way { through, link, ..self.way }, ..self }
    }

    pub(super) fn at_a_price(self, doubt: Doubt) -> Self {
        Self { doubt: self.doubt.saturating_add(doubt), ..self }
    }
}

/// Input at an event.
pub(super) struct Hit {
    pub(super) hop: HopId,
    pub(super) event: Spot,
    pub(super) verdicts: SmallVec<[Verdicts; 2]>,
}

/// The text that has been at one station by one path, which are those of its first hop.
struct Seen {
    hash: u64,
    first: HopId,
    traits: Traits,
}

pub(super) struct Search<'a> {
    pub(super) db: &'a Database,
    pub(super) reach: &'a Reach,
    pub(super) index: &'a Index,
    pub(super) frames: Frames<'a>,
    pub(super) hops: Vec<Hop>,
    /// The ways to a hop beside its first.
    pub(super) other_ways: FxHashMap<HopId, SmallVec<[Way; 1]>>,
    pub(super) visits: Vec<Visit>,
    pub(super) visit_ids: FxHashMap<(FrameId, Door), Vec<WayIn>>,
    pub(super) hits: Vec<Hit>,
    pending: [VecDeque<Hop>; doubt::MOST as usize + 1],
    seen: HashTable<Seen>,
    traits: FxHashMap<Tag, Traits>,
}

impl<'a> Search<'a> {
    pub(super) fn new(db: &'a Database, reach: &'a Reach, index: &'a Index) -> Self {
        Self {
            db,
            reach,
            index,
            frames: Frames::new(db),
            hops: Vec::with_capacity(2 * ALLOWANCE.0),
            other_ways: FxHashMap::default(),
            visits: Vec::new(),
            visit_ids: FxHashMap::default(),
            hits: Vec::new(),
            pending: Default::default(),
            seen: HashTable::new(),
            traits: FxHashMap::default(),
        }
    }

    pub(super) fn run(&mut self) {
        for source in self.index.sources.iter().copied().map(spot) {
            if let Some(payload) = self.source_at(source) {
                self.push(Hop {
                    position: Position::Value(source),
                    payload,
                    visit: None,
                    awaits: None,
                    doubt: if self.is_narrow(source, payload.tag) { doubt::NARROW_SOURCE } else { 0 },
                    way: Way { previous: None, through: None, link: Link::Operand, call: None },
                });
            }
        }
        let allowance = ALLOWANCE.0 + ALLOWANCE.1 * self.reach.order.len();
        while self.hops.len() < allowance
            && let Some(hop) = self.pending.iter_mut().find_map(VecDeque::pop_front)
        {
            if let Some(id) = self.admit(hop) {
                self.advance(id, hop);
            }
        }
    }

    /// Queues a hop, unless it is too doubtful or the types rule it out.
    pub(super) fn push(&mut self, mut hop: Hop) {
        if let Position::Value(spot) | Position::Written(spot) = hop.position {
            let Some(path) = hop.payload.path.fit(self.db, self.frames.value(spot)) else { return };
            let class = match self.frames.graph(spot.0).node(spot.1).op {
                Op::New(class) if self.db.world.program.is_application(class) => Some(class),
                _ => path.class,
            };
            hop.payload.path = path.of_class(class);
        }
        if let Some(queue) = self.pending.get_mut(usize::from(hop.doubt)) {
            queue.push_back(hop);
        }
    }

    pub(super) fn traits_of(&mut self, tag: Tag) -> Traits {
        *self.traits.entry(tag).or_insert_with(|| traits(self.db, tag))
    }

    /// Records a hop, unless one that is as good has been there.
    fn admit(&mut self, hop: Hop) -> Option<HopId> {
        let (id, traits) = (HopId::new(self.hops.len()), self.traits_of(hop.payload.tag));
        if traits == 0 {
            return None;
        }
        let (path, hash, hops) = (hop.payload.path, FxBuildHasher.hash_one(hop.station()), &self.hops);
        let path_here = |seen: &Seen| {
            let first = (seen.hash == hash).then(|| &hops[seen.first.index()])?;
            (first.station() == hop.station()).then_some(&first.payload.path)
        };
        match self.seen.find_mut(hash, |seen| path_here(seen) == Some(&path)) {
            None => {
                if !has_room(self.seen.iter_hash(hash).filter_map(path_here), &path) {
                    return None;
                }
                self.seen.insert_unique(hash, Seen { hash, first: id, traits }, |seen| seen.hash);
            }
            Some(seen) if traits & !seen.traits != 0 => seen.traits |= traits,
            Some(seen) => {
                let first = &self.hops[seen.first.index()];
                if self.traits[&first.payload.tag] == traits && hop.doubt == first.doubt {
                    let ways = self.other_ways.entry(seen.first).or_default();
                    ways.extend((ways.len() + 1 < MAX_WAYS).then_some(hop.way));
                }
                return None;
            }
        }
        self.hops.push(hop);
        Some(id)
    }

    fn advance(&mut self, id: HopId, hop: Hop) {
        match hop.position {
            Position::Value(spot) => {
                for (user, operand) in self.frames.users(spot) {
                    self.use_at(id, (spot.0, user), operand);
                }
            }
            Position::Written(spot) => {
                self.push(hop.to(id, Position::Value(spot)).by(None, Link::Alias));
                self.find_aliases(id, spot);
            }
            Position::Thrown(spot, class) => {
                if !self.catch(id, spot, class) {
                    self.leave(id, spot, Exit::Thrown(class));
                }
            }
            Position::Field(field) => {
                for read in self.index.reads_of(field) {
                    self.push(hop.to(id, Position::Value(spot(read))).by(None, Link::Field(field)));
                }
            }
            Position::Entering(_, callee, door) => self.enter(id, callee, door),
        }
    }
}
