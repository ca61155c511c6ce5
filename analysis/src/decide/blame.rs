//! What the search looks for behind a vertex: some letters, in a place where they do harm.

use smallvec::SmallVec;

use crate::flow::{Op, TextOp, position};
use crate::guideline::{BitSet, WordPart};
use crate::intern::bits;
use crate::tag::{Tag, Tags, Words};
use crate::typing::Rules;
use crate::values::{Rule, VertexId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Blame {
    pub(super) letters: BitSet,
    /// The states in which the automaton gets to the text; `None` where the order of the word was lost.
    pub(super) states: Option<BitSet>,
}

/// The letters of the words that are to blame if they fail from some states. Those from builtins go before those of literals.
pub(crate) fn culprits(tags: &Tags, states: BitSet, words: Option<Tag>) -> BitSet {
    let Some(words) = words else { return 0 };
    let (automaton, words) = (tags.automaton(), tags.words(words));
    let reachable = Words::any_word(automaton, words.letters).after(states) & !automaton.doomed;
    let can_fail = |&letter: &usize| bits(reachable).any(|state| automaton.rejects(state, letter));
    let failing = bits(words.letters).filter(can_fail).fold(0, |all, letter| all | 1 << letter);
    let suspects =
        if words.failing(automaton, states) != 0 && failing != 0 { failing } else { words.letters };
    let raw = tags.guideline().input.as_ref().map_or(0, |input| 1 << input.raw);
    let preferred = [raw, tags.roles.traced, tags.roles.marks, BitSet::MAX].into_iter();
    preferred.map(|preferred| suspects & preferred).find(|&some| some != 0).unwrap_or(0)
}

/// An input that may have given a vertex the blamed letters.
#[derive(Clone, Copy)]
pub(super) struct Suspect<T> {
    pub(super) input: T,
    pub(super) tag: Tag,
    pub(super) states: Option<BitSet>,
}

impl Blame {
    /// The suspects to follow. Those whose own words are rejected where they stand go before those that only
    /// have the letters. If none has them, an encoder or a decoder made them of other input.
    pub(super) fn choose<T: Copy>(self, tags: &Tags, suspects: &[Suspect<T>]) -> SmallVec<[(T, Self); 4]> {
        let automaton = tags.automaton();
        let having = |letters: BitSet| suspects.iter().filter(move |it| tags.letters(it.tag) & letters != 0);
        let follow = |it: &Suspect<T>, letters, states| {
            (it.input, Self { letters: tags.letters(it.tag) & letters, states })
        };
        // One harmful state is enough, and none is needed for words that have lost their order.
        let if_harmful = |suspect: &Suspect<T>| {
            let words = tags.words(suspect.tag);
            let is_harmful = |&state: &BitSet| {
                words.failing(automaton, state) != 0 || words.after(state) & !automaton.accepting != 0
            };
            let state = bits(suspect.states?).map(|state| 1 << state).find(is_harmful)?;
            let is_unordered = suspect.tag == tags.any_word(suspect.tag);
            Some(follow(suspect, self.letters, Some(state).filter(|_| !is_unordered)))
        };
        let harmful: SmallVec<_> = having(self.letters).filter_map(if_harmful).collect();
        if !harmful.is_empty() {
            return harmful;
        }
        let input = if self.letters & tags.roles.traced != 0 { tags.roles.traced } else { tags.roles.marks };
        let other = if self.letters & tags.roles.sourced() != 0 { input } else { 0 };
        let letters = if having(self.letters).next().is_some() { self.letters } else { other };
        having(letters).map(|it| follow(it, letters, None)).collect()
    }

    /// Whether a vertex that is no join makes the letters itself.
    pub(super) fn starts_at(self, rules: Rules, vertex: VertexId, inputs: &[Tag]) -> bool {
        let tags = rules.tags;
        let may_start = match rules.values.operation(rules.regions, vertex) {
            Some((_, op)) => {
                inputs.is_empty() || matches!(op, Op::Retag(_) | Op::Confirm(_) | Op::Text(TextOp::Property))
            }
            None => rules.values.rule(vertex) == Rule::Input,
        };
        let is_suspect = |tag| tags.letters(tag) & (self.letters | tags.roles.traced) != 0;
        let cleared = || inputs.iter().map(|&tag| if is_suspect(tag) { tags.unknown } else { tag });
        let own =
            || tags.letters(rules.apply(vertex, &cleared().collect::<SmallVec<[_; 4]>>())) & self.letters;
        let raw = tags.guideline().input.as_ref().map_or(0, |input| 1 << input.raw);
        // Behind an encoder that always gives its letter, the search goes on for the input.
        may_start && (own() & raw != 0 || own() != 0 && !inputs.iter().any(|&tag| is_suspect(tag)))
    }

    /// The inputs of a vertex that is no join, by position, each with the states in which its text is met.
    pub(super) fn suspects(
        self,
        rules: Rules,
        vertex: VertexId,
        inputs: &[Tag],
    ) -> SmallVec<[Suspect<usize>; 4]> {
        let after = |states: Option<BitSet>, tag: Tag| match tag.is_none() {
            true => states,
            false => states.map(|states| rules.tags.words(tag).after(states)),
        };
        let suspect = |(input, &tag)| Suspect { input, tag, states: self.states };
        let mut suspects: SmallVec<[_; 4]> = inputs.iter().enumerate().map(suspect).collect();
        match rules.values.operation(rules.regions, vertex) {
            Some((_, Op::Concat)) => {
                (1..inputs.len())
                    .for_each(|at| suspects[at].states = after(suspects[at - 1].states, inputs[at - 1]));
            }
            Some((_, Op::Narrow(_))) => suspects.truncate(1),
            Some((_, op @ (Op::Event(site) | Op::Retag(site)))) => {
                let first = usize::from(matches!(op, Op::Retag(_)));
                let mut spelled: SmallVec<[_; 4]> = inputs.iter().map(|_| None).collect();
                for word in rules.builtins(site).flat_map(|it| [&it.returns, &it.checks, &it.emits]).flatten()
                {
                    word.iter().fold(self.states, |states, part| match *part {
                        WordPart::Letter(letter) => after(states, rules.tags.letter(letter)),
                        WordPart::Value(which) => {
                            let at = first + position(which);
                            spelled[at] = states.map(|states| states | spelled[at].unwrap_or(0));
                            after(states, inputs[at])
                        }
                    });
                }
                suspects.iter_mut().zip(spelled).for_each(|(it, spelled)| it.states = spelled.or(it.states));
            }
            _ => {}
        }
        suspects
    }
}
