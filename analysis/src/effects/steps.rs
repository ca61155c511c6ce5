//! The rules of effects: what one step does to the automaton, given the effects of its callees.
//!
//! An effect is a relation on states. It is kept as a [`Tag`] with no letters, so that composing two is a lookup.

use jarward_ir::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::runs::{Effect, Runs};
use super::scope::Scope;
use crate::flow::{CallSite, Dispatch, Exception, Graph, NodeId, Op, StepId};
use crate::guideline::State;
use crate::intern::bits;
use crate::regions::{EdgeKind, InstanceId, Note, Place};
use crate::tag::{Tag, Tags, Words};
use crate::typing::{KeyId, Rules, Table, Typing};
use crate::unit::RootKind;

/// A typing that a step enters.
#[derive(Clone, Copy)]
pub(super) struct Entered {
    pub(super) typing: Typing,
    /// What the step may do first; `None` if it starts a thread.
    pub(super) after: Option<Tag>,
}

/// What a step does. Of the exceptions, it has only those that its handlers may miss.
pub(super) struct Stride {
    pub(super) effect: Effect,
    pub(super) entered: SmallVec<[Entered; 2]>,
}

pub(crate) struct Steps<'a> {
    pub(crate) rules: Rules<'a>,
    pub(crate) table: &'a Table,
    pub(crate) scope: Scope,
    /// The words of each event, and the relation by which a run goes on after them.
    emitted: FxHashMap<(KeyId, Place), (Tag, Tag)>,
    /// The instances that can get to an event.
    emitting: FxHashSet<InstanceId>,
    /// Whether it matters how code with no event ends. On a page, it is taken to return.
    pub(super) minds_ends: bool,
}

/// After a violation of a monoid, the run goes on from before the offending word.
fn relation(tags: &Tags, words: Tag) -> Tag {
    let doomed = tags.automaton().doomed;
    let rows = tags.words(words).relation().iter().enumerate();
    let rows: Vec<_> =
        rows.map(|(state, next)| next & !doomed | u64::from(next & doomed != 0) << state).collect();
    tags.build(Words::from_parts(&rows, 0, 0), 0)
}

impl<'a> Steps<'a> {
    pub(crate) fn new(rules: Rules<'a>, table: &'a Table) -> Self {
        let (regions, guideline) = (rules.regions, rules.tags.guideline());
        let (mut emitted, mut emitting, mut pending) =
            (FxHashMap::default(), FxHashSet::default(), Vec::new());
        let mut relations = FxHashMap::default();
        let events = table.slice.events.iter().filter(|_| guideline.has_trace());
        for (place, vertex) in events.map(|&event| rules.values.events[event]) {
            for (key, words) in
                table.verdicts(rules, vertex).filter_map(|(key, verdict)| Some((key, verdict.emits?)))
            {
                let relation = *relations.entry(words).or_insert_with(|| relation(rules.tags, words));
                emitted.insert((key, place), (words, relation));
                pending.push(place.instance);
            }
        }
        while let Some(instance) = pending.pop() {
            if emitting.insert(instance) {
                pending
                    .extend(regions.callers(instance).iter().map(|&edge| regions.edge(edge).call.instance));
            }
        }
        let minds_ends = !guideline.is_about_a_page() || guideline.has_obligation();
        Self { rules, table, scope: Scope::new(rules), emitted, emitting, minds_ends }
    }

    /// The typings at which runs start. Only a page is also followed from methods that nothing calls.
    pub(super) fn roots(&self) -> Vec<Typing> {
        let guideline = self.rules.tags.guideline();
        let kinds = [RootKind::Entry, RootKind::Support].into_iter();
        let kinds = kinds.chain(guideline.is_about_a_page().then_some(RootKind::Unreached));
        let roots = kinds
            .flat_map(|kind| self.rules.regions.roots().iter().filter(move |(root, _)| root.kind == kind));
        let has_obligation = guideline.has_obligation() && !self.table.slice.events.is_empty();
        let roots = roots.filter(|(_, root)| has_obligation || self.emitting.contains(root));
        roots.map(|&(_, root)| self.table.only_typing(root)).collect()
    }

    pub(super) fn start(&self) -> State {
        self.rules.tags.automaton().start
    }

    pub(super) fn graph(&self, typing: Typing) -> &'a Graph {
        self.rules.regions.graph(typing.instance)
    }

    pub(super) fn emits(&self, typing: Typing, node: NodeId) -> Option<Tag> {
        self.emitted.get(&(typing.key?, Place { instance: typing.instance, node })).map(|&(words, _)| words)
    }

    /// What a step does, as far as its callees' effects are known.
    pub(super) fn stride(&self, runs: &Runs, typing: Typing, step: StepId) -> Stride {
        let (graph, tags) = (self.graph(typing), self.rules.tags);
        let effect = Effect { normal: Tag::EMPTY, prefix: Tag::EMPTY, thrown: SmallVec::new() };
        let mut stride = Stride { effect, entered: SmallVec::new() };
        let Some(node) = graph.steps[step.index()] else { return stride };
        match &graph.node(node).op {
            Op::Event(_) => {
                let emitted = typing
                    .key
                    .and_then(|key| self.emitted.get(&(key, Place { instance: typing.instance, node })));
                stride.effect.normal = emitted.map_or(Tag::EMPTY, |&(_, relation)| relation);
            }
            Op::Throw(site) if site.is_explicit && self.minds_ends => {
                stride.effect.throw(tags, site.class, Tag::EMPTY);
            }
            Op::Call(call) => self.call(runs, typing, node, call, &mut stride),
            _ => {}
        }
        stride.effect.prefix = tags.join(stride.effect.prefix, stride.effect.normal);
        let escapes =
            |class: Symbol| graph.route(self.rules.program, node, Exception::AtOrBelow(class)).escapes;
        stride.effect.thrown.retain(|&mut (class, _)| escapes(class));
        stride
    }

    /// Effects start empty, so a helper that always authorizes has no way to return without doing so.
    fn call(&self, runs: &Runs, typing: Typing, node: NodeId, call: &CallSite, stride: &mut Stride) {
        let (regions, tags, place) =
            (self.rules.regions, self.rules.tags, Place { instance: typing.instance, node });
        let mut callees = SmallVec::<[_; 4]>::new();
        let (mut has_target, mut is_bypassed) = (false, matches!(call.dispatch, Dispatch::Reflect(_)));
        for (id, edge) in regions.calls_at(place) {
            has_target |= edge.kind == EdgeKind::Call;
            match (self.minds_ends || self.emitting.contains(&edge.callee)) && !self.scope.is_replaced(id) {
                true => callees.push((edge.kind, self.table.callee(regions, typing.key, id))),
                false => is_bypassed |= edge.kind == EdgeKind::Call,
            }
        }
        is_bypassed |= !has_target || regions.notes(place).any(|note| matches!(note, Note::Library(_)));
        let normal = |wanted| {
            let own = callees.iter().filter(|&&(kind, _)| kind == wanted);
            tags.join_all(own.filter_map(|&(_, callee)| Some(runs.of(callee)?.effect.normal)))
        };
        // A library method calls its callbacks any number of times, in any order.
        let library = tags.star(tags.join(Tag::EMPTY, normal(EdgeKind::Callback)));
        stride.effect.normal =
            tags.join(normal(EdgeKind::Call), if is_bypassed { library } else { Tag::NONE });
        for &(kind, typing) in &callees {
            let after = match kind {
                EdgeKind::Call => Some(Tag::EMPTY),
                EdgeKind::Callback => Some(library),
                EdgeKind::Spawn => None,
            };
            stride.entered.push(Entered { typing, after });
            if let (Some(after), Some(callee)) = (after, runs.of(typing)) {
                stride.effect.absorb(tags, after, &callee.effect, false);
            }
        }
        if is_bypassed && self.minds_ends {
            let declared =
                self.rules.program.resolver.find_declaration(call.method, |method| method.throws.clone());
            declared.iter().flatten().for_each(|&class| stride.effect.throw(tags, class, library));
        }
    }

    /// The states that a relation leads to from `state`.
    pub(super) fn after(&self, relation: Tag, state: State) -> impl Iterator<Item = State> + use<> {
        bits(self.rules.tags.words(relation).after(1 << state)).map(|state| state as State)
    }
}

/// The steps that can follow one whose effect is `effect`, and by which relations.
pub(super) fn moves<'a>(
    graph: &'a Graph,
    step: StepId,
    effect: &'a Effect,
) -> impl Iterator<Item = (StepId, Tag)> + 'a {
    let handlers = graph.steps[step.index()].map_or(&[][..], |node| graph.node(node).op.handlers());
    let caught = handlers.iter().map(|&handler| (graph.step_of_catch(handler), effect.prefix));
    graph.successors(step).map(|next| (next, effect.normal)).chain(caught)
}

pub(super) fn returns(graph: &Graph, step: StepId) -> bool {
    graph.steps[step.index()].is_some_and(|node| graph.node(node).op == Op::Return)
}
