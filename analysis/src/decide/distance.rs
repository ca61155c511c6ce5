//! How far each vertex of a slice is from a source, by steps that are not widened. It does not tell calls apart,
//! so no real path is shorter.

use crate::typing::{Rules, Slice};
use crate::values::{Rule, VertexId};

/// What a store to a shared vertex counts, where any other step counts one. Short paths are the likelier to
/// happen, and a store says least of what runs next.
pub(super) const STORE: u32 = 8;

/// Distances count from that of a source. A vertex that no path may enter seems to be nearer still.
const SOURCE: u32 = 1;
const BARRED: u32 = 0;

pub(super) struct Distances(Vec<u32>);

/// The vertices of a slice that make letters of plain text.
pub(super) fn sources(rules: Rules, slice: &Slice) -> impl Iterator<Item = VertexId> {
    slice.vertices().filter(move |&vertex| {
        let (tags, plain) = (rules.tags, || rules.inputs(vertex, |_| rules.tags.unknown));
        rules.may_be_source(vertex) && tags.letters(rules.apply(vertex, &plain())) & tags.roles.sourced() != 0
    })
}

impl Distances {
    /// Parameters that count as input are sources only if it `has_parameters`.
    pub(super) fn new(rules: Rules, slice: &Slice, has_parameters: bool) -> Self {
        let values = rules.values;
        let is_wanted = |&source: &VertexId| has_parameters || values.rule(source) != Rule::Input;
        let mut distances = vec![BARRED; values.len()];
        let open = slice.vertices().filter(|&vertex| slice.rough.is_reached(vertex));
        open.for_each(|vertex| distances[vertex.index()] = u32::MAX);
        // Dijkstra's algorithm, with a list for each distance.
        let mut lists = vec![Vec::new(), Vec::from_iter(sources(rules, slice).filter(is_wanted))];
        lists[SOURCE as usize].iter().for_each(|source| distances[source.index()] = SOURCE);
        let mut distance = SOURCE;
        while let Some(list) = lists.get_mut(distance as usize).map(std::mem::take) {
            for vertex in list {
                if distances[vertex.index()] != distance {
                    continue;
                }
                for &user in values.sure_uses(vertex) {
                    if distances[user.index()] <= distance {
                        continue;
                    }
                    let further = distance + if values.is_store(vertex, user) { STORE } else { 1 };
                    if further < distances[user.index()] {
                        distances[user.index()] = further;
                        lists.resize_with(lists.len().max(further as usize + 1), Vec::new);
                        lists[further as usize].push(user);
                    }
                }
            }
            distance += 1;
        }
        Self(distances)
    }

    pub(super) fn of(&self, vertex: VertexId) -> Option<u32> {
        Some(self.0[vertex.index()]).filter(|&distance| distance != u32::MAX)?.checked_sub(SOURCE)
    }
}
