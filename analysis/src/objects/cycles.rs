//! Finds the endless runs that stay out of the recurring states: cycles among the items of such states.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::rules::{Fault, Point};
use super::solver::{Breach, Item, ItemId, Link, Lives};
use crate::lists::Lists;

/// A link with its target.
type Arc = (Link, ItemId);

/// One breach for each group of cycles that lead into each other.
pub(super) fn endless_runs(lives: &Lives) -> Vec<Breach> {
    if lives.links.is_empty() {
        return Vec::new();
    }
    let ways = Ways::new(lives);
    let arcs = lives.links.iter().copied().filter(|(link, _)| link.through.is_none_or(|it| ways.has(it)));
    let onward = Lists::grouped(lives.len(), arcs.clone().map(|arc| (arc.0.from.index(), arc)));
    let groups = components(
        lives.len(),
        &onward,
        &Lists::grouped(lives.len(), arcs.clone().map(|arc| (arc.1.index(), arc))),
    );
    let is_inside = |&(link, to): &Arc| groups[link.from.index()] == groups[to.index()];
    let mut turns = FxHashMap::default();
    let first_turns = arcs.filter(|arc| arc.0.repeats && is_inside(arc));
    let first_turns = first_turns.filter(|&(_, to)| turns.insert(groups[to.index()], ()).is_none());
    let breach = |turn @ (back, head): Arc| {
        let way = |from, is_goal: &dyn Fn(&Arc) -> bool| shortest(&onward, from, &is_inside, is_goal);
        let mut round = way(head, &|&(link, _)| ways.has_event(link)).unwrap_or_default();
        let at = round.last().map_or(head, |&(_, to)| to);
        if round.is_empty() || at != head {
            round.extend(way(at, &|&(_, to)| to == head).unwrap_or(vec![turn]));
        }
        let cycle: Vec<_> = round.into_iter().flat_map(|arc| ways.events(arc)).collect();
        let link = Link { from: head, through: None, event: None, repeats: false };
        let occasion = cycle.first().and_then(|(link, _)| link.event).or_else(|| lives.last_event(link));
        let site = occasion.map(|it| lives.atlas.occasions[it.index()].site).or(lives.site_of(back.from))?;
        Some(Breach {
            site,
            occasion,
            fault: Fault::Endless,
            link,
            fact: lives.table.items[head.index()].2,
            cycle,
        })
    };
    first_turns.filter_map(breach).collect()
}

/// The ways from the entry of each frame to its items that pass no recurring state.
struct Ways {
    /// For an item, and for whether the way has an event: its last link, and whether the way before that has one.
    last: FxHashMap<(ItemId, bool), Option<(Link, bool)>>,
}

impl Ways {
    fn new(lives: &Lives) -> Self {
        let frame = |item: ItemId| lives.table.items[item.index()].0;
        let inner =
            lives.links.iter().filter(|&&(link, to)| frame(link.from) == frame(to) && !is_entry(lives, to));
        let needs = inner.flat_map(|&arc| {
            [Some(arc.0.from), arc.0.through].into_iter().flatten().map(move |it| (it.index(), arc))
        });
        let users = Lists::grouped(lives.len(), needs);
        let mut pending: Vec<_> = (0..lives.len())
            .map(ItemId::new)
            .filter(|&it| is_entry(lives, it) && lives.is_waiting(it))
            .collect();
        let mut ways = Self { last: pending.iter().map(|&entry| ((entry, false), None)).collect() };
        while let Some(item) = pending.pop() {
            for &(link, to) in users.get(item.index()) {
                for before in [false, true] {
                    let key = (to, before || ways.has_event(link));
                    let is_open = ways.last.contains_key(&(link.from, before))
                        && link.through.is_none_or(|it| ways.has(it));
                    if is_open && !ways.last.contains_key(&key) {
                        ways.last.insert(key, Some((link, before)));
                        pending.push(to);
                    }
                }
            }
        }
        ways
    }

    fn has(&self, item: ItemId) -> bool {
        [false, true].iter().any(|&has_event| self.last.contains_key(&(item, has_event)))
    }

    fn has_event(&self, link: Link) -> bool {
        link.event.is_some() || link.through.is_some_and(|exit| self.last.contains_key(&(exit, true)))
    }

    /// The first arcs with an event that an arc stands for.
    fn events(&self, arc: Arc) -> Vec<Arc> {
        const SHOWN: usize = 8;
        let (mut found, mut pending) = (Vec::new(), vec![arc]);
        for _ in 0..SHOWN * SHOWN {
            let Some((link, to)) = pending.pop().filter(|_| found.len() < SHOWN) else { break };
            let Some(mut at) = link.through.filter(|&exit| self.last.contains_key(&(exit, true))) else {
                found.extend(link.event.map(|_| (link, to)));
                continue;
            };
            pending.push((Link { through: None, ..link }, to));
            while let Some(&Some((link, before))) = self.last.get(&(at, true)) {
                pending.extend(self.has_event(link).then_some((link, at)));
                if !before {
                    break;
                }
                at = link.from;
            }
        }
        found
    }
}

pub(super) fn is_entry(lives: &Lives, item: ItemId) -> bool {
    let Item(frame, at, fact) = lives.table.items[item.index()];
    at == Point::default() && lives.table.frames[frame.index()].1 == fact
}

/// A shortest way that ends in a goal.
fn shortest(
    onward: &Lists<Arc>,
    from: ItemId,
    is_open: &dyn Fn(&Arc) -> bool,
    is_goal: &dyn Fn(&Arc) -> bool,
) -> Option<Vec<Arc>> {
    let (mut last, mut pending) = (FxHashMap::from_iter([(from, None)]), VecDeque::from([from]));
    while let Some(item) = pending.pop_front() {
        for arc in onward.get(item.index()).iter().filter(|arc| is_open(arc)) {
            if is_goal(arc) {
                let mut way = Vec::from_iter(std::iter::successors(Some(*arc), |(link, _)| last[&link.from]));
                way.reverse();
                return Some(way);
            }
            last.entry(arc.1).or_insert_with(|| {
                pending.push_back(arc.1);
                Some(*arc)
            });
        }
    }
    None
}

/// For each item, one that stands for its strongly connected component (Kosaraju).
fn components(count: usize, onward: &Lists<Arc>, backward: &Lists<Arc>) -> Vec<Option<usize>> {
    let (mut is_seen, mut finished) = (vec![false; count], Vec::new());
    let mut pending: Vec<_> = (0..count).map(|item| (item, false)).collect();
    while let Some((item, is_finished)) = pending.pop() {
        if is_finished {
            finished.push(item);
        } else if !std::mem::replace(&mut is_seen[item], true) {
            pending.push((item, true));
            pending.extend(onward.get(item).iter().map(|(_, to)| (to.index(), false)));
        }
    }
    let (mut groups, mut pending) =
        (vec![None; count], Vec::from_iter(finished.into_iter().map(|item| (item, item))));
    while let Some((item, group)) = pending.pop() {
        if groups[item].is_none() {
            groups[item] = Some(group);
            pending.extend(backward.get(item).iter().map(|(link, _)| (link.from.index(), group)));
        }
    }
    groups
}
