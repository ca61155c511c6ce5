//! TA-Builtin: what the cases of a builtin give for the texts of its operands.

use smallvec::SmallVec;

use crate::flow::position;
use crate::guideline::{BitSet, Builtin, Placeholder, Word, WordPart};
use crate::intern::bits;
use crate::tag::{Tag, Tags, Text};

/// What an event means to one guideline.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Verdict {
    pub(crate) checks: Option<Tag>,
    pub(crate) emits: Option<Tag>,
}

/// The cases of one guideline that may apply to a call.
pub(super) struct Cases<'a> {
    tags: &'a Tags,
    /// The texts of the operands, by position.
    texts: &'a [Text],
    applicable: SmallVec<[&'a Builtin; 2]>,
}

/// The words that some cases give, and whether those cases cover every value of the operands.
struct Given {
    words: Tag,
    is_certain: bool,
}

impl<'a> Cases<'a> {
    pub(super) fn new(
        tags: &'a Tags,
        builtins: impl Iterator<Item = &'a Builtin>,
        texts: &'a [Text],
    ) -> Self {
        let mut cases = Self { tags, texts, applicable: SmallVec::new() };
        let may_apply = |builtin: &&Builtin| {
            let is_met = |&(which, states): &(Placeholder, BitSet)| cases.end_states(which) & states != 0;
            (builtin.when.iter().all(is_met) || cases.lacks_input(builtin))
                && builtin.constants.iter().all(|(which, pattern)| {
                    texts[position(*which)].constant.is_some_and(|text| pattern.matches(&text))
                })
        };
        let (fallbacks, mut applicable): (SmallVec<[_; 2]>, SmallVec<[_; 2]>) =
            builtins.filter(may_apply).partition(|builtin| builtin.otherwise);
        if !fallbacks.is_empty() && !cases.cover(&applicable) {
            applicable.extend(fallbacks);
        }
        cases.applicable = applicable;
        cases
    }

    fn tag(&self, which: Placeholder) -> Tag {
        self.texts[position(which)].tag
    }

    fn lacks_input(&self, builtin: &Builtin) -> bool {
        let input = self.tags.roles.traced;
        builtin
            .or_without_input
            .is_some_and(|which| input != 0 && self.tags.letters(self.tag(which)) & input == 0)
    }

    fn end_states(&self, which: Placeholder) -> BitSet {
        self.tags.words(self.tag(which)).after(1 << self.tags.automaton().start)
    }

    /// Whether some of the builtins applies whichever states the operands lead to.
    fn cover(&self, builtins: &[&Builtin]) -> bool {
        if builtins.iter().any(|builtin| builtin.when.is_empty() || self.lacks_input(builtin)) {
            return true;
        }
        let mut tested: SmallVec<[Placeholder; 2]> =
            builtins.iter().flat_map(|builtin| &builtin.when).map(|&(which, _)| which).collect();
        tested.sort_unstable_by_key(|&which| position(which));
        tested.dedup();
        // A word that is rejected on the way leads to no state.
        let start = self.tags.automaton().start;
        if tested.iter().any(|&which| self.tags.words(self.tag(which)).fails >> start & 1 == 1) {
            return false;
        }
        // The distinct subsets of the builtins that remain after choosing a state for each operand.
        let mut remaining = vec![Vec::from_iter(0..builtins.len())];
        for which in tested {
            let allows = |case: usize, state| {
                builtins[case].when.iter().all(|&(other, states)| other != which || states >> state & 1 == 1)
            };
            let choices = remaining.iter().flat_map(|some| {
                let states = bits(self.end_states(which));
                states.map(move |state| some.iter().copied().filter(|&case| allows(case, state)).collect())
            });
            remaining = choices.collect();
            remaining.sort_unstable();
            remaining.dedup();
        }
        remaining.iter().all(|some| !some.is_empty())
    }

    fn given(&self, select: impl Fn(&'a Builtin) -> &'a [Word]) -> Option<Given> {
        let tags = self.tags;
        let part = |part: &WordPart| match *part {
            WordPart::Letter(letter) => tags.letter(letter),
            WordPart::Value(which) => self.tag(which),
        };
        let spell =
            |word: &Word| word.iter().map(part).fold(Tag::EMPTY, |start, next| tags.concat(start, next));
        let giving: SmallVec<[_; 2]> =
            self.applicable.iter().copied().filter(|it| !select(it).is_empty()).collect();
        let words = giving.iter().flat_map(|builtin| select(builtin)).map(spell);
        Some(Given {
            words: words.reduce(|left, right| tags.join(left, right))?,
            is_certain: self.cover(&giving),
        })
    }

    /// `old`, with what was given in its place or beside it.
    fn apply(&self, old: Tag, given: &Given, confirms: bool) -> Tag {
        let words = if given.is_certain { given.words } else { self.tags.join(old, given.words) };
        self.tags.given(old, words, confirms)
    }

    /// The result of a call after its `returns`. They surely apply only if no other code `may_answer`.
    pub(super) fn returns(&self, result: Tag, may_answer: bool) -> Tag {
        self.given(|builtin| &builtin.returns).map_or(result, |given| {
            self.apply(result, &Given { is_certain: given.is_certain && !may_answer, ..given }, false)
        })
    }

    /// A value after the `confirms` of the builtins that it was passed to as `which`.
    pub(super) fn confirms(&self, value: Tag, which: Placeholder) -> Tag {
        let has_input = |tag| self.tags.has_input(tag);
        // A check makes no input of text that has none.
        let given = self
            .given(|builtin| confirmed(builtin, which))
            .filter(|it| has_input(value) || !has_input(it.words));
        given.map_or(value, |given| self.apply(value, &given, true))
    }

    pub(super) fn verdict(&self) -> Verdict {
        let perhaps = |given: Given| {
            if given.is_certain { given.words } else { self.tags.join(given.words, Tag::EMPTY) }
        };
        Verdict {
            checks: self.given(|builtin| &builtin.checks).map(|given| given.words),
            emits: self.given(|builtin| &builtin.emits).map(perhaps),
        }
    }
}

pub(super) fn confirmed(builtin: &Builtin, which: Placeholder) -> &[Word] {
    builtin.confirms.iter().find(|(other, _)| *other == which).map_or(&[], |(_, words)| words)
}
