//! Finds all facts by tabulation (Reps, Horwitz and Sagiv, 1995), or tests that given ones are all.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use jarward_ir::Body;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::aliases::SetId;
use super::atlas::{Atlas, Occasion, OccasionId, Timing};
use super::code::Code;
use super::cycles;
use super::fact::{Age, Exit, Fact, Root};
use super::rules::{Fault, Goal, Manner, Move, Phase, Point, Walk};
use crate::budget::Bound;
use crate::flow::Site;
use crate::intern::id;
use crate::program::{MethodId, constructor};
use crate::unit::{RootKind, Unit};

id!(FactId);
id!(FrameId);
id!(ItemId);

/// A method, or one of the harnesses of it.
type Routine = (MethodId, Option<u32>);

/// A fact at a point, in the runs of a routine from one fact at its entry.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Item(pub(super) FrameId, pub(super) Point, pub(super) FactId);

/// What a certificate stores.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Table {
    pub(super) facts: Vec<Fact>,
    pub(super) frames: Vec<(Routine, FactId)>,
    pub(super) items: Vec<Item>,
}

/// How one item follows from another.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) from: ItemId,
    /// The last item of a callee that ran in between.
    pub(super) through: Option<ItemId>,
    pub(super) event: Option<OccasionId>,
    /// Whether it enters a callee, or goes back in a loop that need not end.
    pub(super) repeats: bool,
}

/// One way in which the guideline can be broken.
pub(crate) struct Breach {
    pub(crate) site: Site,
    pub(super) occasion: Option<OccasionId>,
    pub(crate) fault: Fault,
    pub(super) link: Link,
    pub(super) fact: FactId,
    /// For an endless run, the links of one round, each with the item that it leads to.
    pub(super) cycle: Vec<(Link, ItemId)>,
}

#[derive(Clone, Copy)]
struct Caller {
    link: Link,
    call: Point,
    manner: Manner,
    before: FactId,
}

#[derive(Default)]
struct Frame {
    callers: Vec<Caller>,
    exits: Vec<(Exit, ItemId)>,
    /// Whether a run starts here.
    is_root: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Crowd {
    At(FrameId, Point),
    Entering(MethodId),
}

/// The lives of all objects under one guideline.
pub(crate) struct Lives<'a> {
    pub(crate) atlas: &'a Atlas<'a>,
    harnesses: &'a [Arc<Body>],
    pub(super) table: Table,
    /// For each item, the link by which it was found.
    pub(super) origins: Vec<Option<Link>>,
    /// Every link between two items whose states do not recur, with its target.
    pub(super) links: Vec<(Link, ItemId)>,
    pub(crate) breaches: Vec<Breach>,
    /// The calls whose obligations pass to a field or a library, and the loops that are taken to end.
    trusted: BTreeSet<OccasionId>,
    pub(crate) ending_loops: Vec<Site>,
    frames: Vec<Frame>,
    fact_ids: FxHashMap<Fact, FactId>,
    frame_ids: FxHashMap<(Routine, FactId), FrameId>,
    item_ids: FxHashMap<Item, ItemId>,
    /// How many facts each place has for one set of regions.
    crowds: FxHashMap<(Crowd, Option<SetId>), usize>,
    codes: FxHashMap<Routine, Option<Rc<Code>>>,
    entry_points: Vec<Routine>,
    roots: BTreeSet<MethodId>,
    resting: BTreeSet<Fact>,
    /// In an audit: the first method of which the table lacks a fact, if there is one.
    audit: Option<Option<MethodId>>,
}

impl<'a> Lives<'a> {
    pub(crate) fn solve(atlas: &'a Atlas<'a>, harnesses: &'a [Arc<Body>]) -> Self {
        let mut lives = Self::new(atlas, harnesses);
        lives.run();
        lives
    }

    /// Applies the rules once to each item of a table. The error names a method of which it lacks a fact.
    pub(crate) fn audit(
        atlas: &'a Atlas<'a>,
        harnesses: &'a [Arc<Body>],
        table: &Table,
    ) -> Result<Self, String> {
        let mut lives = Self::new(atlas, harnesses);
        lives.load(table).ok_or("the facts of objects refer to something that does not exist")?;
        lives.audit = Some(None);
        lives.run();
        match lives.audit.flatten() {
            Some(method) => Err(format!(
                "a fact of an object in {} is missing",
                atlas.rules.program.classes.method_ref(method)
            )),
            None => Ok(lives),
        }
    }

    pub(crate) fn table(&self) -> &Table {
        &self.table
    }

    pub(crate) fn len(&self) -> usize {
        self.table.items.len()
    }

    pub(crate) fn trusted(&self) -> impl Iterator<Item = &Occasion> {
        self.trusted.iter().map(|id| &self.atlas.occasions[id.index()])
    }

    /// The calls whose events can move an object that other threads may have too.
    pub(crate) fn shared(&self) -> impl Iterator<Item = &Occasion> {
        let is_shared = |item| {
            self.fact_of(ItemId::new(item)).is_shared
                && self.atlas.calm >> self.fact_of(ItemId::new(item)).state & 1 == 0
        };
        let events = self
            .origins
            .iter()
            .enumerate()
            .filter(|&(item, _)| is_shared(item))
            .filter_map(|(_, it)| it.as_ref()?.event);
        let events: BTreeSet<_> =
            events.filter(|_| self.atlas.rules.tags.guideline().follows_objects()).collect();
        events.into_iter().map(|id| &self.atlas.occasions[id.index()])
    }

    fn new(atlas: &'a Atlas<'a>, harnesses: &'a [Arc<Body>]) -> Self {
        let (program, roots) =
            (atlas.rules.program, atlas.rules.regions.roots().iter().map(|(root, _)| root));
        let entry_points = roots.clone().filter(|root| root.kind != RootKind::Unreached).filter_map(|root| {
            let harness = if let Unit::Harness(_, index) = root.unit { Some(index) } else { None };
            Some((root.unit.application_method(program)?, harness))
        });
        let (table, origins, links, breaches, trusted, ending_loops, frames) = Default::default();
        let (fact_ids, frame_ids, item_ids, crowds, codes, resting, audit) = Default::default();
        Self {
            atlas,
            harnesses,
            table,
            origins,
            links,
            breaches,
            trusted,
            ending_loops,
            frames,
            fact_ids,
            frame_ids,
            item_ids,
            crowds,
            codes,
            entry_points: entry_points.collect(),
            roots: roots.filter_map(|root| root.unit.application_method(program)).collect(),
            resting,
            audit,
        }
    }

    fn load(&mut self, table: &Table) -> Option<()> {
        let (atlas, classes) = (self.atlas, &self.atlas.rules.program.classes);
        for fact in &table.facts {
            let is_valid = usize::from(fact.state) < atlas.rules.tags.automaton().states.len()
                && fact.regions.is_none_or(|it| it.index() < atlas.aliases.len())
                && fact.debtor.is_none_or(|it| it.index() < atlas.occasions.len());
            is_valid.then(|| self.fact(fact.clone()))?;
        }
        for &(routine @ (method, harness), entry) in &table.frames {
            let is_valid = method.index() < classes.method_count()
                && harness.is_none_or(|it| (it as usize) < self.harnesses.len())
                && entry.index() < self.table.facts.len();
            is_valid.then(|| self.frame(routine, entry))?;
        }
        for &item @ Item(frame, at, fact) in &table.items {
            let code = self.code(self.table.frames.get(frame.index())?.0)?;
            let is_known =
                |root| !matches!(root, Root::Register(register) if register >= code.body.registers);
            let is_valid = code.body.blocks.get(at.block as usize)?.stmts.len() >= at.index as usize
                && self.table.facts.get(fact.index())?.paths().all(|path| is_known(path.0));
            is_valid.then(|| self.insert(item, None))?;
        }
        Some(())
    }

    fn run(&mut self) {
        let (atlas, start) = (self.atlas, self.atlas.rules.tags.automaton().start);
        let is_birth =
            |it: &&Occasion| it.created.is_some() || it.events.iter().any(|it| it.timing == Timing::Birth);
        atlas
            .occasions
            .iter()
            .filter(is_birth)
            .for_each(|occasion| self.look_for_births(occasion.site.method));
        self.start_runs(Fact::new(Age::Outside, start), None);
        let mut next = 0;
        while let Some(&Item(frame, at, fact)) = self.table.items.get(next) {
            let fact = self.table.facts[fact.index()].clone();
            let link = Link { from: ItemId::new(next), through: None, event: None, repeats: false };
            match at.phase {
                Phase::Left(exit) => self.leave(frame, exit, link.from),
                _ => self.walk(frame, link, |walk| walk.start(at, fact)),
            }
            next += 1;
        }
        self.breaches.extend(cycles::endless_runs(self));
    }

    fn look_for_births(&mut self, method: MethodId) {
        let unborn = self.fact(Fact::new(Age::Unborn, self.atlas.rules.tags.automaton().start));
        let frame = self.frame((method, None), unborn);
        self.demand(Item(frame, Point::default(), unborn), None);
    }

    /// Each entry point may meet an object that is there before it. `origin` is how an earlier run has left it.
    fn start_runs(&mut self, fact: Fact, origin: Option<Link>) {
        if self.atlas.calm >> fact.state & 1 == 1 || !self.resting.insert(fact.clone()) {
            return;
        }
        let (fact, may_stall) = (self.fact(fact), self.atlas.rules.tags.automaton().recurring.is_some());
        for routine @ (method, _) in self.entry_points.clone() {
            if may_stall || self.atlas.is_eventful[method.index()] {
                let frame = self.frame(routine, fact);
                self.demand(Item(frame, Point::default(), fact), origin);
                if !std::mem::replace(&mut self.frames[frame.index()].is_root, true) {
                    let exits = self.frames[frame.index()].exits.clone();
                    exits.into_iter().for_each(|(exit, last)| self.end_run(method, exit, last));
                }
            }
        }
    }

    fn fact(&mut self, fact: Fact) -> FactId {
        *self.fact_ids.entry(fact).or_insert_with_key(|fact| {
            self.table.facts.push(fact.clone());
            FactId::new(self.table.facts.len() - 1)
        })
    }

    fn frame(&mut self, routine: Routine, entry: FactId) -> FrameId {
        *self.frame_ids.entry((routine, entry)).or_insert_with(|| {
            self.table.frames.push((routine, entry));
            self.frames.push(Frame::default());
            FrameId::new(self.frames.len() - 1)
        })
    }

    fn code(&mut self, routine @ (method, harness): Routine) -> Option<Rc<Code>> {
        let body = || match harness {
            Some(index) => Some(self.harnesses[index as usize].clone()),
            None => self.atlas.rules.program.classes.method(method).body.clone(),
        };
        self.codes.entry(routine).or_insert_with(|| Some(Rc::new(Code::new(method, body()?)))).clone()
    }

    pub(super) fn fact_of(&self, item: ItemId) -> &Fact {
        &self.table.facts[self.table.items[item.index()].2.index()]
    }

    pub(super) fn site_of(&self, item: ItemId) -> Option<Site> {
        let Item(frame, at, _) = self.table.items[item.index()];
        let code = self.codes.get(&self.table.frames[frame.index()].0)?.as_ref()?;
        Some(Walk { atlas: self.atlas, code, is_maker: false, moves: Vec::new() }.site(at))
    }

    fn insert(&mut self, item: Item, origin: Option<Link>) -> ItemId {
        *self.item_ids.entry(item).or_insert_with(|| {
            self.table.items.push(item);
            self.origins.push(origin);
            ItemId::new(self.origins.len() - 1)
        })
    }

    /// An item that the table must have. An audit adds none.
    fn demand(&mut self, item: Item, origin: Option<Link>) -> Option<ItemId> {
        if let Some(lack) = self.audit.as_mut().filter(|_| !self.item_ids.contains_key(&item)) {
            *lack = lack.or(Some(self.table.frames[item.0.index()].0.0));
            return None;
        }
        Some(self.insert(item, origin))
    }

    /// A fact that is new at a place, or if there are too many there, its widened form. An audit takes none for new.
    fn admit(&mut self, place: Crowd, fact: FactId) -> FactId {
        let count = self.crowds.entry((place, self.table.facts[fact.index()].regions)).or_default();
        *count += 1;
        match self.audit.is_none() && Bound::ObjectFacts.allows(*count) {
            true => fact,
            false => self.fact(self.table.facts[fact.index()].widened()),
        }
    }

    fn add(&mut self, mut item @ Item(frame, at, fact): Item, link: Link) {
        if !self.item_ids.contains_key(&item) {
            item.2 = self.admit(Crowd::At(frame, at), fact);
        }
        self.link(link, item);
    }

    fn link(&mut self, link: Link, item: Item) {
        let to =
            self.demand(item, Some(link)).filter(|&to| self.is_waiting(link.from) && self.is_waiting(to));
        self.links.extend(to.map(|to| (link, to)));
    }

    /// Whether the object of an item is in a state that does not recur. With `on`, it must have had an event.
    pub(super) fn is_waiting(&self, item: ItemId) -> bool {
        let (guideline, fact) = (self.atlas.rules.tags.guideline(), self.fact_of(item));
        guideline.automaton.recurring.is_some_and(|states| states >> fact.state & 1 == 0)
            && (fact.regions.is_some() || !guideline.follows_objects())
    }

    fn walk(&mut self, frame: FrameId, link: Link, rule: impl FnOnce(&mut Walk)) {
        let (routine, entry) = self.table.frames[frame.index()];
        let Some(code) = self.code(routine) else { return };
        let is_maker = self.table.facts[entry.index()].age == Age::Unborn;
        let mut walk = Walk { atlas: self.atlas, code: &code, is_maker, moves: Vec::new() };
        rule(&mut walk);
        for Move { goal, fact, event } in std::mem::take(&mut walk.moves) {
            let (fact, link) = (self.fact(fact), Link { event: event.or(link.event), ..link });
            match goal {
                Goal::At(at) => self.add(Item(frame, at, fact), link),
                Goal::Again(at, ends) => {
                    self.ending_loops.extend(ends.then(|| walk.site(at)));
                    self.add(Item(frame, at, fact), Link { repeats: !ends, ..link });
                }
                Goal::Enters { call, manner, callee, entry } => {
                    self.enter(Caller { link, call, manner, before: fact }, callee, *entry);
                }
                Goal::Breaks(occasion, fault) => self.blame(occasion, fault, link, fact),
                Goal::Trusts(occasion) => _ = self.trusted.insert(occasion),
            }
        }
    }

    /// The run itself is left to the effects, which know more of text.
    fn blame(&mut self, occasion: OccasionId, fault: Fault, link: Link, fact: FactId) {
        if self.atlas.rules.tags.guideline().follows_objects() {
            let site = self.atlas.occasions[occasion.index()].site;
            self.breaches.push(Breach {
                site,
                occasion: Some(occasion),
                fault,
                link,
                fact,
                cycle: Vec::new(),
            });
        }
    }

    fn enter(&mut self, caller: Caller, callee: MethodId, entry: Fact) {
        let (is_unborn, mut entry) = (entry.age == Age::Unborn, self.fact(entry));
        if !is_unborn && !self.frame_ids.contains_key(&((callee, None), entry)) {
            entry = self.admit(Crowd::Entering(callee), entry);
        }
        let frame = self.frame((callee, None), entry);
        // A method is searched for births only once it, or a callee, is known to have one.
        if !is_unborn {
            self.link(Link { repeats: true, ..caller.link }, Item(frame, Point::default(), entry));
        }
        self.frames[frame.index()].callers.push(caller);
        let exits = self.frames[frame.index()].exits.clone();
        exits.into_iter().for_each(|(exit, last)| self.resume(caller, callee, exit, last));
    }

    fn leave(&mut self, frame: FrameId, exit: Exit, last: ItemId) {
        let ((method, _), entry) = self.table.frames[frame.index()];
        self.frames[frame.index()].exits.push((exit, last));
        let is_maker = self.table.facts[entry.index()].age == Age::Unborn;
        if is_maker && self.frames[frame.index()].exits.len() == 1 {
            self.atlas.calls.callers(method).iter().for_each(|&caller| self.look_for_births(caller));
        }
        if self.frames[frame.index()].is_root || is_maker && self.roots.contains(&method) {
            self.end_run(method, exit, last);
        }
        let callers = self.frames[frame.index()].callers.clone();
        callers.into_iter().for_each(|caller| self.resume(caller, method, exit, last));
    }

    fn resume(
        &mut self,
        Caller { link, call, manner, before }: Caller,
        callee: MethodId,
        exit: Exit,
        last: ItemId,
    ) {
        let (before, after) = (self.table.facts[before.index()].clone(), self.fact_of(last).clone());
        let frame = self.table.items[link.from.index()].0;
        let link = Link { through: Some(last), ..link };
        self.walk(frame, link, |walk| walk.resume(call, manner, callee, &before, exit, &after));
    }

    fn end_run(&mut self, root: MethodId, exit: Exit, last: ItemId) {
        let (fact, rules) = (self.fact_of(last).clone(), self.atlas.rules);
        // The object of a constructor that throws is never seen again.
        if exit == Exit::Stumbles
            || exit != Exit::Returns && rules.program.classes.method(root).name == constructor()
        {
            return;
        }
        let link = Link { from: last, through: None, event: None, repeats: false };
        if let Some(debtor) =
            fact.debtor.filter(|_| fact.age != Age::New && !fact.is.contains(&Root::Result.into()))
        {
            self.blame(debtor, Fault::Dropped(exit != Exit::Returns), link, self.table.items[last.index()].2);
        }
        if fact.age != Age::Outside
            && fact.is_shared
            && fact.regions.is_some_and(|it| self.atlas.aliases.may_last(it))
        {
            let Fact { regions, is_widened, is_guessed, .. } = fact;
            self.start_runs(
                Fact { regions, is_widened, is_guessed, ..Fact::new(Age::Resting, fact.state) },
                Some(link),
            );
        }
    }
}

impl Breach {
    /// A position among the occasions.
    pub(crate) fn occasion(&self) -> Option<usize> {
        self.occasion.map(OccasionId::index)
    }
}
