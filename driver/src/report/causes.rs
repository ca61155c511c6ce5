//! Groups the findings that one fix would remove.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use jarward_analysis::outcome::{Choke, Finding, Location, Source};

use super::{Cause, Place, Sources};
use crate::console::counted;

impl<'a> Cause<'a> {
    /// The causes, the most urgent first. `shown` are the same findings as `found`, and each is told its cause.
    pub(super) fn all(
        found: &[&'a Finding],
        shown: &mut [super::Finding<'a>],
        sources: &mut Sources,
    ) -> Vec<Self> {
        let urgency = |&member: &usize| (Reverse(shown[member].severity), shown[member].entry_is_unreached);
        let mut groups = group(found);
        groups.iter_mut().for_each(|group| group.members.sort_by_key(|member| (urgency(member), *member)));
        groups
            .sort_by_key(|Group { members, .. }| (urgency(&members[0]), Reverse(members.len()), members[0]));
        let cause = |(id, Group { location, parameter, members }): (usize, Group<'a>)| {
            members.iter().for_each(|&member| shown[member].cause = id);
            let location = Place::new(location, sources);
            let (place, count) = (location.short(), counted(members.len(), "finding"));
            let checked = parameter.map_or_else(String::new, |name| format!(" of `{name}`"));
            let message = match members.iter().all(|&member| found[member].has_all_paths) {
                true => format!("one check{checked} at {place} removes {count}"),
                false => format!("one check{checked} at {place} stops the paths that were found to {count}"),
            };
            Self { id, message, location, findings: members }
        };
        (1..).zip(groups).map(cause).collect()
    }
}

/// The findings of one cause, by their positions, and the place that all their paths pass.
struct Group<'a> {
    location: &'a Location,
    parameter: Option<&'a str>,
    members: Vec<usize>,
}

/// Takes the choke with the most findings again and again. Of those with as many, it takes the one nearest to the
/// sinks, or else the start of a helper. A finding that shares none is its own cause.
fn group<'a>(findings: &[&'a Finding]) -> Vec<Group<'a>> {
    let mut passing = BTreeMap::<_, (Vec<usize>, (bool, usize))>::new();
    for (index, finding) in findings.iter().enumerate() {
        for (depth, choke) in finding.chokes.iter().enumerate() {
            // Any code may call a helper, so one joins only findings that have a source in common.
            let sources = finding.sources.iter().filter(|_| choke.is_in_helper);
            let sources = sources.map(|source| Some((source, number_on_line(finding, source))));
            for source in sources.chain((!choke.is_in_helper).then_some(None)) {
                let (members, rank) = passing.entry((choke, source)).or_default();
                members.extend((members.last() != Some(&index)).then_some(index));
                *rank =
                    if choke.is_in_helper { (false, finding.chokes.len() - depth) } else { (true, depth) }
                        .max(*rank);
            }
        }
    }
    let mut queue: BinaryHeap<_> = passing
        .into_iter()
        .map(|((choke, _), (members, rank))| (members.len(), rank, Reverse(choke), members))
        .collect();
    let (mut groups, mut is_taken) = (Vec::new(), vec![false; findings.len()]);
    while let Some((count @ 2.., rank, choke, mut members)) = queue.pop() {
        members.retain(|&member| !is_taken[member]);
        if members.len() < count {
            queue.push((members.len(), rank, choke, members));
            continue;
        }
        members.iter().for_each(|&member| is_taken[member] = true);
        let Reverse(Choke { location, parameter, .. }) = choke;
        groups.push(Group { location, parameter: parameter.as_deref(), members });
    }
    let alone = findings.iter().enumerate().filter(|&(index, _)| !is_taken[index]);
    groups.extend(alone.map(|(index, finding)| Group {
        location: &finding.location,
        parameter: None,
        members: vec![index],
    }));
    groups
}

/// Tells the sources on one line apart, where all paths of the finding start at the same one.
fn number_on_line(finding: &Finding, source: &Source) -> usize {
    let mut on_line = finding.chokes.iter().filter(|choke| choke.location == source.location);
    on_line.find_map(|choke| choke.source).unwrap_or(0)
}
