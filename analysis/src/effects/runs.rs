//! The table of effects: what each typing does to the automaton, and in which states it is entered.

use jarward_ir::Symbol;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::flow::StepId;
use crate::guideline::BitSet;
use crate::intern::id;
use crate::tag::{Tag, Tags};
use crate::typing::Typing;

id!(RunId);

/// The relations between the state in which a typing or a step is entered and those in which it can be left.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effect {
    pub(crate) normal: Tag,
    /// At any point, since any instruction may throw.
    pub(crate) prefix: Tag,
    /// By a `throw` or a declared exception, for each class that is thrown.
    pub(crate) thrown: SmallVec<[(Symbol, Tag); 1]>,
}

impl Effect {
    pub(super) fn throw(&mut self, tags: &Tags, class: Symbol, relation: Tag) {
        match self.thrown.iter_mut().find(|(other, _)| *other == class) {
            Some((_, known)) => *known = tags.join(*known, relation),
            None => self.thrown.push((class, relation)),
        }
    }

    /// Takes in the ways in which a part that comes after `before` ends the whole.
    pub(super) fn absorb(&mut self, tags: &Tags, before: Tag, part: &Self, returns: bool) {
        self.prefix = tags.join(self.prefix, tags.concat(before, part.prefix));
        if returns {
            self.normal = tags.join(self.normal, tags.concat(before, part.normal));
        }
        part.thrown
            .iter()
            .for_each(|&(class, relation)| self.throw(tags, class, tags.concat(before, relation)));
    }
}

/// The runs of one typing.
pub(crate) struct Run {
    pub(crate) typing: Typing,
    /// For each step, the relation from the entry to it.
    pub(crate) before: Vec<Tag>,
    pub(crate) effect: Effect,
    /// The states in which it is entered.
    pub(crate) entered: BitSet,
    /// Whether a run or a thread starts here.
    pub(crate) is_root: bool,
    /// The calls that enter it, each with the states that it was the first to enter it in.
    pub(crate) callers: Vec<(RunId, StepId, BitSet)>,
}

#[derive(Default)]
pub(crate) struct Runs {
    pub(crate) all: Vec<Run>,
    ids: FxHashMap<Typing, RunId>,
}

impl Runs {
    pub(crate) fn add(&mut self, typing: Typing, before: Vec<Tag>, effect: Effect, entered: BitSet) -> RunId {
        let id = RunId::new(self.all.len());
        self.ids.insert(typing, id);
        self.all.push(Run { typing, before, effect, entered, is_root: false, callers: Vec::new() });
        id
    }

    pub(crate) fn find(&self, typing: Typing) -> Option<RunId> {
        self.ids.get(&typing).copied()
    }

    pub(crate) fn of(&self, typing: Typing) -> Option<&Run> {
        self.find(typing).map(|id| &self.all[id.index()])
    }
}
