//! Finds all sources that may reach some sinks, where the search has listed only the nearest. It does not tell calls
//! apart, so that one pass serves many sources and all sinks.

use super::distance::sources;
use crate::effects::Violation;
use crate::typing::{Rules, Slice};
use crate::values::{Input, VertexId, components};

/// For each sink, given by its violations, the sources from which steps lead to it that are not widened.
pub(crate) fn possible_sources(rules: Rules, slice: &Slice, sinks: &[Vec<Violation>]) -> Vec<Vec<VertexId>> {
    let mut found = vec![Vec::new(); sinks.len()];
    let sources: Vec<_> = sinks.first().into_iter().flat_map(|_| sources(rules, slice)).collect();
    for some in sources.chunks(u128::BITS as usize) {
        let reached = spread(rules, slice, some);
        for (violations, found) in sinks.iter().zip(&mut found) {
            let events = violations.iter().filter_map(|violation| violation.event);
            let inputs = events.flat_map(|(event, _)| {
                let inputs = rules.values.inputs(event).iter().enumerate();
                inputs.filter(move |&(position, _)| rules.reads(event, position))
            });
            let bits = inputs.fold(0, |all, (_, input)| all | reached[input.from.index()]);
            found.extend(some.iter().enumerate().filter(|(at, _)| bits >> at & 1 == 1).map(|(_, &it)| it));
        }
    }
    found
}

/// For each vertex, a bit for each of the sources that leads to it.
fn spread(rules: Rules, slice: &Slice, sources: &[VertexId]) -> Vec<u128> {
    let (values, mut reached) = (rules.values, vec![0; rules.values.len()]);
    sources.iter().enumerate().for_each(|(at, source)| reached[source.index()] = 1 << at);
    let is_member: Vec<_> =
        values.ids().map(|vertex| slice.slot(vertex).is_some() && slice.rough.is_reached(vertex)).collect();
    let is_sure = |input: Input| input.widening.is_none();
    components(values, &is_member, is_sure, |cycle| {
        let inputs = cycle.iter().flat_map(|&vertex| values.inputs(vertex)).filter(|&&input| is_sure(input));
        let all = inputs.map(|input| &input.from).chain(cycle).fold(0, |all, it| all | reached[it.index()]);
        cycle.iter().for_each(|vertex| reached[vertex.index()] = all);
    });
    reached
}
