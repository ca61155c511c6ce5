//! Tells the events of the object that a breach is about, from where it was made.

use super::atlas::{Occasion, OccasionId};
use super::cycles::is_entry;
use super::fact::{Age, Exit, Known};
use super::rules::{Fault, Phase};
use super::solver::{Breach, Item, ItemId, Link, Lives};
use crate::flow::Site;
use crate::guideline::State;
use crate::program::MethodId;

/// How many links are looked at. The earlier events of a longer life are left out.
const LINKS: usize = 100_000;

/// An event, and the state that it leads to.
pub(crate) type Moment<'a> = (&'a Occasion, State);

pub(crate) struct Witness<'a> {
    pub(crate) occasion: Option<&'a Occasion>,
    pub(crate) state: State,
    pub(crate) events: Vec<Moment<'a>>,
    /// The events of one round of an endless run.
    pub(crate) cycle: Vec<Moment<'a>>,
    /// Where the last run starts, if the object is older than that.
    pub(crate) entry: Option<MethodId>,
    /// The widened step on its way, if there is one.
    pub(crate) doubt: Option<&'static str>,
}

impl<'a> Lives<'a> {
    pub(crate) fn witness(&self, breach: &Breach) -> Witness<'a> {
        let (fact, occasions) = (&self.table.facts[breach.fact.index()], &self.atlas.occasions);
        let (events, entry) = self.past(breach.link, fact.state);
        let round = breach.cycle.iter().filter_map(|&(link, to)| Some((link.event?, self.fact_of(to).state)));
        let moment = |(id, state): (OccasionId, State)| (&occasions[id.index()], state);
        Witness {
            occasion: breach.occasion.map(|id| &occasions[id.index()]),
            state: fact.state,
            events: events.into_iter().rev().map(moment).collect(),
            cycle: round.map(moment).collect(),
            entry,
            doubt: fact.doubt(),
        }
    }

    pub(crate) fn is_widened(&self, breach: &Breach) -> bool {
        self.table.facts[breach.fact.index()].doubt().is_some()
    }

    /// The item at which the object was last in hand, or that at the head of its cycle.
    fn last_item(&self, breach: &Breach) -> (ItemId, bool) {
        let (mut item, mut is_unwinding) = (breach.link.from, false);
        loop {
            let Item(_, at, _) = self.table.items[item.index()];
            let is_handling = self.fact_of(item).known.iter().any(|(_, it)| matches!(it, Known::Caught(_)));
            is_unwinding |= is_handling || matches!(at.phase, Phase::Left(Exit::Throws(_)));
            match self.origins[item.index()].filter(|_| is_handling || matches!(at.phase, Phase::Left(_))) {
                Some(link) if breach.fault != Fault::Endless => item = link.from,
                _ => return (item, is_unwinding),
            }
        }
    }

    pub(crate) fn last_site(&self, breach: &Breach) -> Option<Site> {
        self.site_of(self.last_item(breach).0)
    }

    /// Whether it is an exception that takes the run away from the object.
    pub(crate) fn is_unwinding(&self, breach: &Breach) -> bool {
        breach.fault == Fault::Dropped(true) || self.last_item(breach).1
    }

    pub(super) fn last_event(&self, link: Link) -> Option<OccasionId> {
        self.past(link, self.fact_of(link.from).state).0.first().map(|&(event, _)| event)
    }

    /// The events up to the end of a link, the latest first, and the entry point of the latest run.
    fn past(&self, last: Link, state: State) -> (Vec<(OccasionId, State)>, Option<MethodId>) {
        let (mut events, mut entry, mut callers) = (Vec::new(), None, Vec::<ItemId>::new());
        let mut next = Some((last, state));
        for _ in 0..LINKS {
            let Some((link, state)) = next else { break };
            events.extend(link.event.map(|event| (event, state)));
            callers.extend(link.through.map(|_| link.from));
            let mut item = link.through.unwrap_or(link.from);
            while is_entry(self, item) && self.fact_of(item).age != Age::Unborn {
                let Some(call) = callers.pop() else { break };
                item = call;
            }
            let fact = self.fact_of(item);
            next =
                self.origins[item.index()].filter(|_| fact.age != Age::Unborn).map(|link| (link, fact.state));
            if fact.age != Age::Unborn && is_entry(self, item) && next.is_none_or(|(link, _)| !link.repeats) {
                entry = entry.or(self.site_of(item).map(|site| site.method));
            }
        }
        (events, entry)
    }
}
