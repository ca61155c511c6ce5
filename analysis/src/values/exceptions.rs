//! Which classes of exceptions leave each instance, so that a handler is fed by only those that it can catch.

use std::hash::Hash;

use jarward_ir::Symbol;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::point::{Feed, Point, Port, ThrownId};
use crate::budget::Bound;
use crate::flow::{Exception, NodeId, Op};
use crate::program::Program;
use crate::regions::{InstanceId, Kind, Place, Regions};

/// A bit for each class that is thrown anywhere.
type Classes = SmallVec<[u64; 4]>;

pub(super) struct Exceptions<'a> {
    program: &'a Program,
    regions: &'a Regions,
    all: Numbering<Exception>,
    has_handlers: Vec<bool>,
    /// The classes that each `throw` raises.
    raised: FxHashMap<InstanceId, Vec<(NodeId, Classes)>>,
    /// Those that leave each instance, all in one list.
    leaving: Vec<u64>,
    /// For each list of handlers: the classes that enter each of them, and last those that pass them all.
    routes: FxHashMap<SmallVec<[Symbol; 2]>, Vec<Classes>>,
    sets: Numbering<Classes>,
    exits: FxHashMap<InstanceId, SmallVec<[ThrownId; 2]>>,
}

struct Numbering<T> {
    values: Vec<T>,
    ids: FxHashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    fn new() -> Self {
        Self { values: Vec::new(), ids: FxHashMap::default() }
    }

    fn id(&mut self, value: T) -> usize {
        *self.ids.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

fn both(left: &[u64], right: &[u64]) -> Option<Classes> {
    let common: Classes = left.iter().zip(right).map(|(left, right)| left & right).collect();
    common.iter().any(|&word| word != 0).then_some(common)
}

impl<'a> Exceptions<'a> {
    pub(super) fn new(program: &'a Program, regions: &'a Regions) -> Self {
        let mut all = Numbering::new();
        let mut throws = Vec::new();
        for instance in regions.reached() {
            for place in regions.summary(instance).throws.iter().map(|&node| Place { instance, node }) {
                let objects =
                    regions.regions_at(regions.operand(place, 0)).filter(|(_, region)| region.is_object());
                let classes = objects.map(|(_, region)| match region.kind {
                    Kind::Site => all.id(Exception::Exactly(region.class)),
                    _ if region.class == crate::program::object() => all.id(Exception::any()),
                    _ => all.id(Exception::AtOrBelow(region.class)),
                });
                throws.push((place, classes.collect::<Vec<_>>()));
            }
        }
        let leaving = vec![0; all.values.len().div_ceil(64) * regions.instances.len()];
        let (raised, routes, exits) = Default::default();
        let has_handlers = regions.instance_ids().map(|it| regions.graph(it).has_handlers()).collect();
        let mut exceptions =
            Self { program, regions, all, has_handlers, raised, leaving, routes, sets: Numbering::new(), exits };
        let mut pending = std::collections::VecDeque::new();
        for (place, classes) in throws {
            let classes = exceptions.set_of(classes);
            pending.extend(exceptions.leave(place, &classes).then_some(place.instance));
            exceptions.raised.entry(place.instance).or_default().push((place.node, classes));
        }
        let mut is_pending = vec![false; regions.instances.len()];
        while let Some(callee) = pending.pop_front() {
            is_pending[callee.index()] = false;
            let classes = Classes::from_slice(exceptions.leaving(callee));
            for call in regions.callers(callee).iter().map(|&edge| regions.edge(edge).call) {
                if exceptions.leave(call, &classes)
                    && !std::mem::replace(&mut is_pending[call.instance.index()], true)
                {
                    pending.push_back(call.instance);
                }
            }
        }
        exceptions
    }

    fn words(&self) -> usize {
        self.all.values.len().div_ceil(64)
    }

    fn set_of(&self, ids: impl IntoIterator<Item = usize>) -> Classes {
        let mut classes = Classes::from_elem(0, self.words());
        ids.into_iter().for_each(|id| classes[id / 64] |= 1 << (id % 64));
        classes
    }

    fn leaving(&self, instance: InstanceId) -> &[u64] {
        &self.leaving[instance.index() * self.words()..][..self.words()]
    }

    fn can_leave(&self, instance: InstanceId, classes: &[u64]) -> bool {
        self.leaving(instance).iter().zip(classes).any(|(leaving, wanted)| leaving & wanted != 0)
    }

    /// Lets the classes that a node does not catch leave its instance. Returns whether any is new.
    fn leave(&mut self, place: Place, classes: &[u64]) -> bool {
        if self.leaving(place.instance).iter().zip(classes).all(|(old, new)| old & new == *new) {
            return false;
        }
        let Some(escaping) = self.passing(place, None, classes) else { return false };
        let start = place.instance.index() * self.words();
        let words = self.leaving[start..].iter_mut().zip(escaping);
        words.fold(false, |grew, (old, new)| grew | (std::mem::replace(old, *old | new) & new != new))
    }

    /// Those of the classes that go from a node to one of its handlers, or with `None`, past them all.
    fn passing(&mut self, place: Place, handler: Option<usize>, classes: &[u64]) -> Option<Classes> {
        if !self.has_handlers[place.instance.index()] {
            return both(classes, classes);
        }
        let graph = self.regions.graph(place.instance);
        let caught: SmallVec<[_; 2]> = graph.caught_classes(place.node).map(|(_, class)| class).collect();
        if caught.is_empty() {
            return both(classes, classes);
        }
        if !self.routes.contains_key(&caught) {
            let route =
                |exception: &Exception| exception.route(self.program, caught.iter().copied().enumerate());
            let routes: Vec<_> = self.all.values.iter().map(route).collect();
            let taking = |exit: usize| {
                let takes = |&id: &usize| {
                    routes[id].handlers.contains(&exit) || exit == caught.len() && routes[id].escapes
                };
                self.set_of((0..routes.len()).filter(takes))
            };
            let sets = (0..=caught.len()).map(taking).collect();
            self.routes.insert(caught.clone(), sets);
        }
        both(classes, &self.routes[&caught][handler.unwrap_or(caught.len())])
    }

    /// What enters a handler.
    pub(super) fn feed_catch(&mut self, catch: Place, feeds: &mut Vec<Feed>) {
        let (summary, every) =
            (self.regions.summary(catch.instance), Classes::from_elem(u64::MAX, self.words()));
        for &node in summary.calls.iter().chain(&summary.throws) {
            let handler = summary.graph.node(node).op.handlers().iter().position(|&own| own == catch.node);
            if let Some(classes) =
                handler.and_then(|handler| self.passing(catch.with(node), Some(handler), &every))
            {
                self.feed(catch.with(node), &classes, feeds);
            }
        }
    }

    /// What leaves an instance as an exception of some classes.
    pub(super) fn feed_exit(&mut self, instance: InstanceId, thrown: ThrownId, feeds: &mut Vec<Feed>) {
        let (summary, wanted) = (self.regions.summary(instance), self.sets.values[thrown.index()].clone());
        let calls = self.regions.calls_in(instance).filter(|(_, edge)| self.can_leave(edge.callee, &wanted));
        let mut nodes: SmallVec<[_; 8]> = calls.map(|(_, edge)| edge.call.node).collect();
        nodes.dedup();
        for place in nodes.iter().chain(&summary.throws).map(|&node| Place { instance, node }) {
            if let Some(classes) = self.passing(place, None, &wanted) {
                self.feed(place, &classes, feeds);
            }
        }
    }

    fn feed(&mut self, place: Place, classes: &[u64], feeds: &mut Vec<Feed>) {
        let regions = self.regions;
        if let Op::Throw(_) = regions.op(place) {
            let mut raised = self.raised[&place.instance].iter().filter(|(node, _)| *node == place.node);
            let is_raised = raised.any(|(_, raised)| both(raised, classes).is_some());
            return feeds.extend(is_raised.then(|| Feed::from(Point::Carried(place))));
        }
        for (id, edge) in regions.calls_at(place) {
            if let Some(classes) = both(classes, self.leaving(edge.callee)) {
                let thrown = self.exit(edge.callee, classes);
                feeds.push(Feed::across(regions, id, Point::Out(edge.callee, Port::Thrown(thrown))));
            }
        }
    }

    /// The exit of an instance for some of the classes that leave it.
    fn exit(&mut self, instance: InstanceId, classes: Classes) -> ThrownId {
        let own = ThrownId::new(self.sets.id(classes));
        let exits = self.exits.entry(instance).or_default();
        if !exits.contains(&own) {
            if !Bound::ThrownSets.allows(exits.len() + 1) {
                let all = Classes::from_slice(self.leaving(instance));
                return ThrownId::new(self.sets.id(all));
            }
            exits.push(own);
        }
        own
    }
}
