//! Where the events of one guideline are, and what they can do to an object in each state.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use jarward_ir::{Call, CallKind, Descriptor, Expr, Line, MethodRef, Operand};
use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::{Aliases, SetId};
use super::calls::Calls;
use crate::flow::{BuiltinSite, Op, Site, position, tracked_position};
use crate::guideline::{BitSet, Placeholder, State, Subject};
use crate::intern::{bits, id};
use crate::program::{MethodId, Program, constructor, object};
use crate::regions::{InstanceId, Kind, Origin, Place, RegionId};
use crate::tag::Tag;
use crate::typing::{Rules, Table};

id!(OccasionId);

/// The calls of one method on one line, or the objects of one class that are created there.
pub(crate) struct Occasion {
    pub(crate) site: Site,
    pub(crate) method: MethodRef,
    /// One of those that have it.
    pub(crate) instance: InstanceId,
    pub(super) events: Vec<Event>,
    /// Parts, each with the value that owns it from then on.
    pub(super) owners: Vec<(Subject, Subject)>,
    /// The objects of a `new` whose constructor has no event.
    pub(super) created: Option<SetId>,
}

#[derive(Clone, Copy)]
pub(super) struct Event {
    /// The value that it moves, with its regions; `None` if it moves all.
    pub(super) on: Option<(Subject, SetId)>,
    pub(super) words: Tag,
    pub(super) timing: Timing,
    /// Whether the method as it is named has the event, and not only that of some receivers.
    pub(super) is_declared: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Timing {
    Before,
    After,
    /// After the call, and to a new object.
    Birth,
    /// In the library that the call goes to, any number of times.
    Within,
}

pub(crate) struct Atlas<'a> {
    pub(crate) rules: Rules<'a>,
    pub(super) calls: Calls<'a>,
    pub(super) aliases: Aliases<'a>,
    pub(crate) occasions: Vec<Occasion>,
    ids: FxHashMap<Key, OccasionId>,
    /// For each method, whether it can get to an event, or make an object.
    pub(super) is_eventful: Vec<bool>,
    pub(super) has_common_events: bool,
    /// The states in which no further event can fail, start an obligation, or matter to an endless run.
    pub(super) calm: BitSet,
    /// The objects that some event can bring to an accepting state after they were read from the heap.
    pub(super) settled_later: SetId,
    born: FxHashSet<RegionId>,
    has_outside: Vec<OnceCell<bool>>,
}

type Key = (MethodId, Line, MethodRef);

/// What the instances of a method have of one occasion.
#[derive(Default)]
struct Draft {
    instance: Option<InstanceId>,
    /// By whether they are inside a library, and by what they move.
    events: BTreeMap<(bool, Option<Subject>), Tag>,
    values: BTreeMap<(bool, Subject), Vec<Place>>,
    owners: Vec<(Subject, Subject)>,
}

impl<'a> Atlas<'a> {
    pub(crate) fn new(rules: Rules<'a>, table: &Table) -> Self {
        let mut aliases = Aliases::new(rules.program, rules.regions);
        let (occasions, ids, is_eventful, born, has_outside) = Default::default();
        let mut atlas = Self {
            rules,
            calls: Calls::new(rules.program, rules.regions),
            settled_later: aliases.add([]),
            aliases,
            occasions,
            ids,
            is_eventful,
            has_common_events: false,
            calm: 0,
            born,
            has_outside,
        };
        let mut drafts = Vec::from_iter(drafts(rules, table));
        drafts.sort_by_key(|&((method, line, shown), _)| {
            (method, line, shown.class, shown.name, shown.descriptor.text())
        });
        let settling: Vec<_> =
            drafts.into_iter().flat_map(|(key, draft)| atlas.add_calls(key, draft)).collect();
        atlas.settled_later = atlas.aliases.add_loaded(&settling);
        atlas.add_creations();
        atlas.is_eventful = atlas.calls.reaching(atlas.occasions.iter().map(|it| it.site.method));
        let has_common_events = atlas.events().any(|event| event.on.is_none());
        (atlas.has_common_events, atlas.calm) = (has_common_events, atlas.calm_states());
        atlas.has_outside = vec![OnceCell::new(); atlas.aliases.len()];
        atlas
    }

    fn add(&mut self, key @ (method, line, shown): Key, instance: InstanceId) -> &mut Occasion {
        let id = *self.ids.entry(key).or_insert(OccasionId::new(self.occasions.len()));
        if id.index() == self.occasions.len() {
            let (site, events, owners) = (Site { method, line, caller: None }, Vec::new(), Vec::new());
            self.occasions.push(Occasion { site, method: shown, instance, events, owners, created: None });
        }
        &mut self.occasions[id.index()]
    }

    /// Gives the values whose events can meet an obligation, each with whether its own method reads it from the heap.
    fn add_calls(&mut self, key @ (.., shown): Key, mut draft: Draft) -> Vec<(Place, bool)> {
        let (Rules { program, regions, tags, .. }, mut settling) = (self.rules, Vec::new());
        let Some(instance) = draft.instance else { return settling };
        let of_places = |places: &Vec<Place>| {
            Vec::from_iter(places.iter().flat_map(|&it| regions.set(regions.var(it))).copied())
        };
        let sets: BTreeMap<_, _> = draft
            .values
            .iter()
            .map(|(&value, places)| (value, self.aliases.add(of_places(places))))
            .collect();
        let is_declared = program
            .builtins
            .rules(shown)
            .is_some_and(|all| all.iter().any(|it| it.guideline as usize == tags.index));
        for ((is_within, subject), words) in draft.events {
            let mut on =
                subject.map(|it| (it, sets.get(&(is_within, it)).copied().unwrap_or(self.settled_later)));
            let is_made = is_made(shown, subject);
            let timing = match on {
                _ if is_within => Timing::Within,
                Some((_, set)) if is_made && self.aliases.of(set) == [RegionId::TEXT] => Timing::After,
                Some((made, set)) if is_made => {
                    let objects = Vec::from_iter(
                        self.aliases.of(set).iter().copied().filter(|&it| it != RegionId::TEXT),
                    );
                    let objects = self.aliases.add(objects);
                    self.born.extend(self.aliases.members(objects));
                    on = Some((made, objects));
                    Timing::Birth
                }
                _ => Timing::Before,
            };
            let accepting = tags.automaton().accepting;
            let all = BitSet::MAX >> (BitSet::BITS as usize - tags.automaton().states.len());
            if timing != Timing::Birth && tags.words(words).after(all & !accepting) & accepting != 0 {
                let is_read = subject.is_some_and(|it| is_read(program, key, it));
                let values = subject.and_then(|it| draft.values.get(&(is_within, it))).into_iter().flatten();
                settling.extend(values.map(|&value| (value, is_read)));
            }
            self.add(key, instance).events.push(Event { on, words, timing, is_declared });
        }
        draft.owners.sort_unstable();
        draft.owners.dedup();
        for &(part, owner) in &draft.owners {
            self.aliases.owners.push((sets[&(false, part)], sets[&(false, owner)]));
            self.add(key, instance).owners.push((part, owner));
        }
        settling
    }

    /// An object that the application creates, and that has no event then, starts in the start state.
    fn add_creations(&mut self) {
        let (regions, mut creations) = (self.rules.regions, BTreeMap::new());
        let automaton = self.rules.tags.automaton();
        if (self.calm_states() & automaton.accepting) >> automaton.start & 1 == 1 {
            return;
        }
        let sets = self.events().filter_map(|event| Some(event.on?.1));
        for id in sets.flat_map(|set| self.aliases.members(set)).filter(|id| !self.born.contains(id)) {
            let region = regions.regions.get(id);
            if let (Kind::Site, Origin::Node(place)) = (region.kind, region.origin)
                && self.rules.program.classes.is_application(region.class)
                && let Some(site) = regions.sites(place).next()
                && matches!(regions.op(place), Op::New(_))
            {
                creations
                    .entry((site.method, site.line, region.class))
                    .or_insert((place.instance, Vec::new()))
                    .1
                    .push(id);
            }
        }
        for ((method, line, class), (instance, ids)) in creations {
            self.born.extend(&ids);
            self.add((method, line, creation(class)), instance).created = Some(self.aliases.add(ids));
        }
    }

    fn events(&self) -> impl Iterator<Item = &Event> {
        self.occasions.iter().flat_map(|occasion| &occasion.events)
    }

    fn calm_states(&self) -> BitSet {
        let (tags, automaton) = (self.rules.tags, self.rules.tags.automaton());
        let later = self.events().filter(|it| it.timing != Timing::Birth).map(|it| it.words);
        let words = tags.words(tags.join_all(later.chain([Tag::EMPTY])));
        let is_calm = |&state: &usize| {
            let reachable = words.star().after(1 << state);
            words.failing(automaton, reachable) == 0
                && words.after(reachable & automaton.accepting) & !automaton.accepting == 0
                && automaton.recurring.is_none_or(|recurring| reachable & !recurring == 0)
        };
        (0..automaton.states.len()).filter(is_calm).fold(0, |all, state| all | 1 << state)
    }

    /// For each method, whether it is one of some, or can get to one.
    pub(crate) fn reaching(&self, goals: impl Iterator<Item = MethodId>) -> Vec<bool> {
        self.calls.reaching(goals)
    }

    pub(super) fn find(
        &self,
        method: MethodId,
        line: Line,
        called: MethodRef,
    ) -> Option<(OccasionId, &Occasion)> {
        self.ids.get(&(method, line, called)).map(|&id| (id, &self.occasions[id.index()]))
    }

    /// Whether a value may be something that the application has not made.
    pub(super) fn has_outside(&self, value: SetId) -> bool {
        let find = || self.aliases.members(value).iter().any(|member| !self.born.contains(member));
        *self.has_outside[value.index()].get_or_init(find)
    }

    /// The states after an event. One that is refused is skipped.
    pub(super) fn after(&self, words: Tag, state: State) -> impl Iterator<Item = State> + use<> {
        let (automaton, next) = (self.rules.tags.automaton(), self.rules.tags.words(words).after(1 << state));
        bits(next & !automaton.doomed | u64::from(next & automaton.doomed != 0) << state)
            .map(|it| it as State)
    }
}

/// Whether a value is there only once the call has returned.
fn is_made(called: MethodRef, subject: Option<Subject>) -> bool {
    subject == Some(Subject::Result)
        || subject == Some(Subject::Value(Placeholder::This)) && called.name == constructor()
}

/// Whether a value of a call comes out of a field, an array or a container. The flow facts may have seen through that.
fn is_read(program: &Program, (method, line, called): Key, subject: Subject) -> bool {
    let statements =
        || program.classes.method(method).body.iter().flat_map(|body| &body.blocks).flat_map(|it| &it.stmts);
    let mut values =
        Vec::from_iter(statements().filter(|stmt| stmt.line == line).filter_map(|stmt| match &stmt.expr {
            Expr::Call(call) if call.method == called => operand(call, subject),
            _ => None,
        }));
    let mut next = 0;
    while let Some(&value) = values.get(next) {
        next += 1;
        for stmt in statements().filter(|stmt| stmt.target.map(Operand::Reg) == Some(value)) {
            match &stmt.expr {
                Expr::Copy(from) | Expr::Cast(from, _) if !values.contains(from) => values.push(*from),
                Expr::LoadField { .. } | Expr::LoadElement { .. } => return true,
                Expr::Call(call) if call.method.descriptor.result().class() == Some(object()) => return true,
                _ => {}
            }
        }
    }
    false
}

/// `None` for the result, and for the receiver of a static method.
pub(super) fn operand(call: &Call, subject: Subject) -> Option<Operand> {
    let Subject::Value(value) = subject else { return None };
    call.arguments.get(position(value).checked_sub(usize::from(call.kind == CallKind::Static))?).copied()
}

/// Stands for a `new` among the methods that a line calls.
pub(super) fn creation(class: jarward_ir::Symbol) -> MethodRef {
    let descriptor = Descriptor::parse("()Ljava/lang/Object;").expect("it is a descriptor");
    MethodRef { class, name: constructor(), descriptor }
}

fn drafts(rules: Rules, table: &Table) -> FxHashMap<Key, Draft> {
    let (regions, mut drafts) = (rules.regions, FxHashMap::<_, Draft>::default());
    let occasion = |place: Place, site: &BuiltinSite| {
        let call = regions.in_application(place)?;
        let shown = if let Op::Call(outer) = regions.op(call) { outer.shown } else { site.shown };
        let is_within = (site.method.name, site.method.descriptor) != (shown.name, shown.descriptor);
        regions.sites(call).next().map(|it| ((it.method, it.line, shown), is_within))
    };
    for (place, vertex) in table.slice.events.iter().map(|&event| rules.values.events[event]) {
        let Some(site) = regions.op(place).builtins() else { continue };
        let Some((key, is_within)) = occasion(place, site) else { continue };
        for subject in rules.builtins(site).filter(|it| !it.emits.is_empty()).map(|it| it.on) {
            // What a library makes for itself is its own business.
            let emitted = table
                .emitted(rules, vertex, subject)
                .filter(|_| !(is_within && is_made(site.method, subject)));
            let Some(words) = emitted else { continue };
            let known = draft(&mut drafts, key, place).events.entry((is_within, subject)).or_insert(words);
            *known = rules.tags.join(*known, words);
        }
    }
    for instance in regions.reached() {
        for place in regions.summary(instance).tracks.iter().map(|&node| Place { instance, node }) {
            let Op::Track(site) = regions.op(place) else { continue };
            let Some((key, is_within)) = occasion(place, site) else { continue };
            for builtin in rules.builtins(site) {
                let draft = draft(&mut drafts, key, place);
                for subject in builtin.subjects() {
                    let value = regions.operand(place, tracked_position(subject));
                    draft.values.entry((is_within, subject)).or_default().push(value);
                }
                draft.owners.extend(builtin.owner.iter().filter(|_| !is_within));
            }
        }
    }
    drafts
}

fn draft(drafts: &mut FxHashMap<Key, Draft>, key: Key, place: Place) -> &mut Draft {
    drafts.entry(key).or_insert_with(|| Draft { instance: Some(place.instance), ..Draft::default() })
}

impl Occasion {
    pub(crate) fn has_events(&self) -> bool {
        !self.events.is_empty()
    }
}
