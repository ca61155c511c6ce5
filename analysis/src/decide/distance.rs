//! How far each vertex of a slice is from a source, by steps that are not widened. It does not tell calls apart,
//! so no real path is shorter.

use crate::typing::{Rules, Slice};
use crate::values::VertexId;

/// What a store to a shared vertex counts, where any other step counts one. Short paths are the likelier to
/// happen, and a store says least of what runs next.
pub(super) const STORE: u32 = 8;

pub(super) struct Distances(Vec<u32>);

impl Distances {
    pub(super) fn new(rules: Rules, slice: &Slice) -> Self {
        let (values, tags) = (rules.values, rules.tags);
        let is_source = |&vertex: &VertexId| {
            let plain = || rules.inputs(vertex, |_| tags.unknown);
            rules.may_be_source(vertex)
                && tags.letters(rules.apply(vertex, &plain())) & tags.roles.sourced() != 0
        };
        let mut distances = vec![u32::MAX; values.len()];
        // Dijkstra's algorithm, with a list for each distance.
        let mut lists = vec![Vec::from_iter(slice.vertices().filter(is_source))];
        lists[0].iter().for_each(|source| distances[source.index()] = 0);
        let mut distance = 0;
        while let Some(list) = lists.get_mut(distance as usize).map(std::mem::take) {
            for vertex in list {
                if distances[vertex.index()] != distance {
                    continue;
                }
                for &user in values
                    .sure_uses(vertex)
                    .iter()
                    .filter(|&&user| slice.slot(user).is_some() && slice.rough.is_reached(user))
                {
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
        Some(self.0[vertex.index()]).filter(|&distance| distance != u32::MAX)
    }
}
