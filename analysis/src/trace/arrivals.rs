//! What the search found: the calls of the application at which input arrives, and the routes to them.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::frames::Spot;
use super::search::{Hop, HopId, Position, Search, Way};
use crate::db::Database;
use crate::effects::{Place, Violation, failing_states, is_rejected};
use crate::explain::{Link, Waypoint};
use crate::guideline::{BitSet, State};
use crate::infer::{KeyId, Verdicts};
use crate::intern::bits;

/// If a page can be in more states than this, the types have lost track of it.
const MAX_KNOWN_STATES: u32 = 4;
/// After its first source, the walk back from a sink looks at this many hops for more.
const MAX_FURTHER_HOPS: usize = 400;

/// The way of a text from a source to a sink.
type Route = Vec<Waypoint>;

/// Input at an event, which may be in a mockup.
struct Arrival {
    /// The last hop in the application.
    hop: HopId,
    verdicts: SmallVec<[Verdicts; 2]>,
}

pub(crate) struct Arrivals {
    /// By the innermost node in the application, least doubtful first.
    by_place: FxHashMap<Place, Vec<Arrival>>,
    hops: Vec<Hop>,
    other_ways: FxHashMap<HopId, SmallVec<[Way; 1]>>,
    /// The hops that enter each visit.
    callers: Vec<SmallVec<[HopId; 1]>>,
    /// How many keys there are, and the call of each leaf that is numbered after them.
    leaves: (usize, Vec<Place>),
}

/// A hop on the walk back from a sink.
#[derive(Clone, Copy)]
struct Trail {
    hop: HopId,
    /// The trail one nearer to the sink, and the way from here to its hop.
    next: Option<(usize, Way)>,
    /// The trail that came out of the innermost visit which the walk is in, and the hop that entered it.
    stack: Option<(usize, HopId)>,
}

impl Arrivals {
    pub(super) fn new(search: Search) -> Self {
        let Search { db, reach, frames, hops, other_ways, visits, hits, .. } = search;
        let mut by_place = FxHashMap::<_, Vec<_>>::default();
        for hit in hits {
            let (mut pending, mut seen) = (vec![(hit.hop, frames.place(hit.event))], FxHashSet::default());
            while let Some((hop, (key, node))) = pending.pop() {
                match hops[hop.index()].visit {
                    _ if db.tables.methods.unit_of(key).graph.node(node).site().is_some() => {
                        let arrival = Arrival { hop, verdicts: hit.verdicts.clone() };
                        by_place.entry((key, node)).or_default().push(arrival);
                    }
                    visit if !seen.insert((key, visit)) => {}
                    Some(visit) => {
                        pending.extend(visits[visit.index()].callers.iter().filter_map(|&caller| {
                            let Position::Entering(call, ..) = hops[caller.index()].position else {
                                return None;
                            };
                            Some((caller, frames.place(call)))
                        }));
                    }
                    None => pending.extend(reach.callers(db, key).map(|call| (hop, call))),
                }
            }
        }
        by_place.values_mut().for_each(|all| all.sort_by_key(|one| (hops[one.hop.index()].doubt, one.hop)));
        let callers = visits.into_iter().map(|visit| visit.callers).collect();
        Self {
            by_place,
            hops,
            other_ways,
            callers,
            leaves: (db.tables.methods.keys.len(), frames.into_calls()),
        }
    }

    /// The first violation that traced input commits, with that input's words, and routes from its sources.
    pub(crate) fn confirm(
        &self,
        db: &Database,
        violations: &[&Violation],
    ) -> Option<(Violation, Vec<Route>)> {
        let states = violations.iter().fold(0, |all, violation| all | violation.states);
        let mut confirmed: Vec<_> = (violations.iter())
            .flat_map(|violation| {
                let arrivals = self.by_place.get(&violation.path[0]).into_iter().flatten();
                arrivals.filter_map(|arrival| Some((arrival.hop, arrival.commits(db, violation, states)?)))
            })
            .collect();
        confirmed.sort_by_key(|&(hop, _)| (self.hops[hop.index()].doubt, hop));
        let routes = self.routes(confirmed.iter().map(|&(hop, _)| hop));
        Some((confirmed.into_iter().next()?.1, routes))
    }

    /// Walks back from the hops: straight to a source from the first, then breadth-first for others.
    fn routes(&self, ends: impl Iterator<Item = HopId>) -> Vec<Route> {
        let mut trails: Vec<_> = ends.map(|hop| Trail { hop, next: None, stack: None }).collect();
        let mut pending: VecDeque<_> = (0..trails.len()).collect();
        let (mut routes, mut seen, mut further) = (Vec::new(), FxHashSet::default(), 0);
        while let Some(index) = pending.pop_front().filter(|_| further < MAX_FURTHER_HOPS) {
            let Trail { hop, stack, .. } = trails[index];
            if !seen.insert((hop, stack.map(|(_, call)| call))) && !routes.is_empty() {
                continue;
            }
            further += usize::from(!routes.is_empty());
            for (rank, way) in self.ways_to(hop, stack.map(|(_, call)| call)).into_iter().enumerate() {
                let Some(previous) = way.previous else {
                    routes.push(self.route(&trails, index));
                    continue;
                };
                let stack = match (way.call, way.link) {
                    (Some(call), _) => Some((index, call)),
                    (None, Link::Argument(_)) => stack.and_then(|(outer, _)| trails[outer].stack),
                    (None, _) => stack,
                };
                if rank == 0 {
                    pending.push_front(trails.len());
                } else {
                    pending.push_back(trails.len());
                }
                trails.push(Trail { hop: previous, next: Some((index, way)), stack });
            }
        }
        routes
    }

    /// The first hop of a visit is reached from the given call, or else from any.
    fn ways_to(&self, id: HopId, call: Option<HopId>) -> SmallVec<[Way; 4]> {
        let hop = &self.hops[id.index()];
        let from = |&caller: &HopId| Way { previous: Some(caller), ..hop.way };
        match (hop.way.link, hop.visit) {
            (Link::Argument(_), _) if call.is_some() => call.iter().map(from).collect(),
            (Link::Argument(_), Some(visit)) => {
                self.callers[visit.index()].iter().take(8).map(from).collect()
            }
            _ => [&hop.way]
                .into_iter()
                .chain(self.other_ways.get(&id).into_iter().flatten())
                .copied()
                .collect(),
        }
    }

    fn route(&self, trails: &[Trail], source: usize) -> Route {
        let mut waypoints = Vec::new();
        let (mut index, mut way) = (source, self.hops[trails[source].hop.index()].way);
        loop {
            let mut add = |spot: Spot, arrives_by, link| match self.call_of_leaf(spot) {
                None => waypoints.push(Waypoint { place: (KeyId(spot.0.0), spot.1), arrives_by, link }),
                Some(place) if matches!(link, Link::Field(_)) => {
                    waypoints.push(Waypoint { place, arrives_by, link });
                }
                Some(_) => {}
            };
            way.through.into_iter().for_each(|spot| add(spot, Link::Operand, way.link));
            match self.hops[trails[index].hop.index()].position {
                Position::Value(_) if way.link == Link::Alias => {}
                Position::Value(spot) => add(spot, way.link, Link::Operand),
                Position::Thrown(spot, _) => add(spot, way.link, Link::Throw),
                Position::Entering(call, callee, super::calls::Door::Parameter(_))
                    if callee.index() < self.leaves.0 =>
                {
                    add(call, Link::Operand, Link::Argument(None));
                }
                Position::Entering(..) | Position::Written(_) | Position::Field(_) => {}
            }
            match trails[index].next {
                Some(next) => (index, way) = next,
                None => return waypoints,
            }
        }
    }

    fn call_of_leaf(&self, (frame, _): Spot) -> Option<Place> {
        self.leaves.1.get(frame.index().checked_sub(self.leaves.0)?).copied()
    }
}

impl Arrival {
    /// The violation as this input commits it, if it does. The call can be met in the `states`.
    fn commits(&self, db: &Database, violation: &Violation, states: BitSet) -> Option<Violation> {
        let (tags, guideline) = (&db.world.types.tags, violation.guideline);
        let content = &db.world.program.guidelines[guideline];
        let automaton = &content.automaton;
        let verdicts = self.verdicts.iter().find(|verdicts| verdicts.guideline == guideline)?;
        let id = if violation.run.is_some() { verdicts.emits? } else { verdicts.checks? };
        let words =
            Some(tags.words(id)).filter(|words| words.letters & tags.traced_letters(guideline) != 0)?;
        let start = 1 << automaton.start;
        let is_raw = content.input.as_ref().is_some_and(|input| words.letters >> input.raw & 1 == 1);
        let is_likely = |failing: BitSet| is_raw || 2 * failing.count_ones() > states.count_ones();
        let (id, failing) = match violation.run {
            None => (id, if is_rejected(automaton, words) { start } else { 0 }),
            // Where the place in the page is lost, only raw input counts, as at the start of the page.
            Some(_) if (states | words.after(states)).count_ones() > MAX_KNOWN_STATES => {
                let input = tags.over_letters(guideline, words.letters & 1 << content.input.as_ref()?.raw);
                (input, failing_states(automaton, tags.words(input), start))
            }
            // A state that is one among several may be there only because calls share a key.
            Some(_) => {
                (id, Some(failing_states(automaton, words, states)).filter(|&failing| is_likely(failing))?)
            }
        };
        Some(Violation { state: bits(failing).next()? as State, words: Some(id), ..violation.clone() })
    }
}
