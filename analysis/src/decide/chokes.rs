//! Finds the places that every path from a source to one sink passes, among the paths that its search has found.

use jarward_ir::Line;
use rustc_hash::{FxHashMap, FxHashSet};

use super::search::{FactId, Passage, Search};
use crate::flow::{CallSite, NodeId, Op};
use crate::lists::Lists;
use crate::program::{MethodId, string};
use crate::regions::{Place, Regions};
use crate::typing::Rules;
use crate::values::Point;

/// Where one check could stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Choke {
    Line(MethodId, Line),
    /// One of the sources on a line, by its number.
    Source(MethodId, Line, usize),
    Parameter(MethodId, u16),
}

/// The chokes on a path from a source. Each says whether it is in a helper that hands the text back.
pub(super) fn chokes(rules: Rules, search: &Search, path: &[FactId]) -> Vec<(Choke, bool)> {
    let onward = |id: &FactId| search.found[id.index()].next.ok().map(|(_, next)| next);
    let outer: Vec<_> = std::iter::successors(path.first().copied(), onward).collect();
    let mut is_source = vec![false; search.found.len()];
    search.sources.iter().for_each(|source| is_source[source.index()] = true);
    let choke = |id: FactId| {
        choke_at(rules, rules.values.point(search.found[id.index()].fact.vertex), is_source[id.index()])
    };

    // Stepping over a helper keeps its calls apart, and stepping into it finds the chokes inside.
    let start = after_accessor(rules, search, &outer);
    let own = dominators(search, &outer, choke, |_, ahead| ahead).into_iter().filter(|&(at, _)| at >= start);
    let outside: FxHashSet<_> = outer.iter().filter_map(|&id| choke(id)).collect();
    let inside = |id| choke(id).filter(|choke| !outside.contains(choke));
    let entered = |passage, ahead| if let Passage::Through(_, entry) = passage { entry } else { ahead };
    let inner = dominators(search, path, inside, entered).into_iter().map(|(_, choke)| (choke, true));
    inner.chain(own.map(|(_, choke)| (choke, false))).collect()
}

/// The chokes that the steps of the search cannot get around, each with its position on the path.
fn dominators(
    search: &Search,
    path: &[FactId],
    choke: impl Fn(FactId) -> Option<Choke>,
    target: impl Fn(Passage, FactId) -> FactId,
) -> Vec<(usize, Choke)> {
    // All facts at one choke count as the last of them on the path.
    let of_chokes: FxHashMap<_, _> =
        path.iter().enumerate().filter_map(|(at, &id)| Some((choke(id)?, at))).collect();
    let of_facts: FxHashMap<_, _> = path.iter().enumerate().map(|(at, &id)| (id, at)).collect();
    let position = |id: FactId| match choke(id) {
        _ if search.found[id.index()].next.is_err() => Some(path.len()),
        Some(choke) => of_chokes.get(&choke).copied(),
        None => of_facts.get(&id).copied(),
    };

    // The search goes as far as it can without the path's next position. If that is no further, all must pass there.
    let steps = Lists::grouped(
        search.found.len(),
        search.steps.iter().map(|&(behind, passage, ahead)| (behind.index(), target(passage, ahead))),
    );
    let (mut is_seen, mut pending) = (vec![false; search.found.len()], search.sources.clone());
    pending.iter().for_each(|source| is_seen[source.index()] = true);
    let (mut waiting, mut furthest, mut found) = (vec![Vec::new(); path.len() + 1], 0, Vec::new());
    for (at, &id) in path.iter().enumerate() {
        while let Some(fact) = pending.pop() {
            match position(fact).filter(|&later| later >= at) {
                Some(later) => {
                    waiting[later].push(fact);
                    furthest = furthest.max(later);
                }
                None => {
                    let ahead = steps.get(fact.index()).iter().copied();
                    pending.extend(ahead.filter(|next| !std::mem::replace(&mut is_seen[next.index()], true)));
                }
            }
        }
        found
            .extend(choke(id).filter(|_| furthest == at && !waiting[at].is_empty()).map(|choke| (at, choke)));
        pending.append(&mut waiting[at]);
    }
    found
}

fn choke_at(Rules { program, regions, .. }: Rules, point: Point, is_source: bool) -> Option<Choke> {
    let Point::Node(place) = point else { return None };
    let place = regions.in_application(place)?;
    let line = |node| regions.sites(place.with(node)).last().map(|site| (site.method, site.line));
    match *regions.op(place) {
        Op::Param(position) => {
            Some(Choke::Parameter(regions.unit(place.instance).unit.application_method(program)?, position))
        }
        Op::Phi | Op::Narrow(_) | Op::Confirm(_) | Op::Cast(_) => None,
        _ => {
            let (method, own) = line(place.node)?;
            let is_earlier = |&node: &NodeId| {
                matches!(regions.op(place.with(node)), Op::Retag(_)) && line(node) == Some((method, own))
            };
            let number = || (0..place.node.index()).map(NodeId::new).filter(is_earlier).count();
            Some(if is_source { Choke::Source(method, own, number()) } else { Choke::Line(method, own) })
        }
    }
}

/// The call whose result a source's builtin types.
pub(crate) fn source_call(regions: &Regions, point: Point) -> Option<&CallSite> {
    let place: Place = regions.in_application(point.place()?)?;
    let is_typed = matches!(regions.op(place), Op::Retag(_));
    match regions.op(if is_typed { regions.operand(place, 0) } else { place }) {
        Op::Call(call) => Some(call),
        _ => None,
    }
}

/// Where the path is out of a helper that gets whichever part of a request it is asked for. No check belongs in there.
fn after_accessor(rules: Rules, search: &Search, path: &[FactId]) -> usize {
    let found = |id: &FactId| &search.found[id.index()];
    let is_general =
        source_call(rules.regions, rules.values.point(found(&path[0]).fact.vertex)).is_some_and(|call| {
            call.constants.is_empty()
                && call.method.descriptor.parameters().iter().any(|ty| ty.class() == Some(string()))
        });
    let passages = path.iter().filter_map(|id| found(id).next.ok()).map(|(passage, _)| passage);
    match passages.enumerate().find(|(_, passage)| !matches!(passage, Passage::Local | Passage::Through(..)))
    {
        Some((at, Passage::Leaves(_))) if is_general => at + 1,
        _ => 0,
    }
}
