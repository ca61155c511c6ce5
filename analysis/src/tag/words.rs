//! Sets of words over one guideline's letters, up to what its automaton can tell apart.
//!
//! A set is stored as the union of its words' transition relations, so a large monoid is never
//! enumerated. In place of an absorbing fail state, a letter with no move is skipped and the state from
//! which that happened is remembered, which lets a run go on to later violations.

use crate::guideline::{Automaton, BitSet, Letter};
use crate::intern::bits;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Words {
    /// For each state, the states in which a word can end.
    next: Box<[BitSet]>,
    /// The states from which a word can meet a missing move.
    pub(crate) fails: BitSet,
    /// The letters that can occur.
    pub(crate) letters: BitSet,
}

impl Words {
    pub(crate) fn from_parts(relation: &[BitSet], fails: BitSet, letters: BitSet) -> Self {
        Self { next: relation.into(), fails, letters }
    }

    /// For each state, the states in which a word can end.
    pub(crate) fn relation(&self) -> &[BitSet] {
        &self.next
    }

    /// The empty set.
    pub(super) fn none(automaton: &Automaton) -> Self {
        Self { next: automaton.states.iter().map(|_| 0).collect(), fails: 0, letters: 0 }
    }

    /// The set of only the empty word.
    pub(crate) fn empty_word(automaton: &Automaton) -> Self {
        Self { next: (0..automaton.states.len()).map(|state| 1 << state).collect(), fails: 0, letters: 0 }
    }

    /// The set of one word.
    pub(crate) fn word(automaton: &Automaton, word: &[Letter]) -> Self {
        let mut words = Self::empty_word(automaton);
        words.letters = word.iter().fold(0, |letters, letter| letters | 1 << letter);
        for (start, end) in words.next.iter_mut().enumerate() {
            let mut state = start;
            for &letter in word {
                match automaton.moves[state][usize::from(letter)] {
                    Some(next) => state = next.into(),
                    None => words.fails |= 1 << start,
                }
            }
            *end = 1 << state;
        }
        words
    }

    /// Every word over the letters.
    pub(crate) fn any_word(automaton: &Automaton, letters: BitSet) -> Self {
        let singles = bits(letters).map(|letter| Self::word(automaton, &[letter as Letter]));
        singles.fold(Self::empty_word(automaton), |all, single| all.join(&single)).star()
    }

    /// Every word over the letters in which no two of `apart` are next to each other.
    pub(super) fn any_word_apart(automaton: &Automaton, letters: BitSet, apart: BitSet) -> Self {
        let one_of = |letters| {
            let singles = bits(letters).map(|letter| Self::word(automaton, &[letter as Letter]));
            singles.fold(Self::none(automaton), |all, single| all.join(&single))
        };
        let perhaps = one_of(letters & apart).join(&Self::empty_word(automaton));
        match letters & !apart {
            0 => perhaps,
            others => perhaps.concat(&one_of(others)).star().concat(&perhaps),
        }
    }

    /// The states in which a word can end if it starts in one of `states`.
    pub(crate) fn after(&self, states: BitSet) -> BitSet {
        bits(states).fold(0, |all, state| all | self.next[state])
    }

    /// The states among `states` from which one of the words is rejected on the way.
    pub(crate) fn failing(&self, automaton: &Automaton, states: BitSet) -> BitSet {
        let is_doomed = |&state: &usize| self.next[state] & automaton.doomed != 0;
        bits(states).filter(is_doomed).fold(states & self.fails, |all, state| all | 1 << state)
    }

    /// Whether one of the words is rejected if it is run by itself.
    pub(crate) fn is_rejected(&self, automaton: &Automaton) -> bool {
        let start = 1 << automaton.start;
        self.failing(automaton, start) != 0 || self.after(start) & !automaton.accepting != 0
    }

    pub(crate) fn join(&self, other: &Self) -> Self {
        Self {
            next: self.next.iter().zip(&other.next).map(|(left, right)| left | right).collect(),
            fails: self.fails | other.fails,
            letters: self.letters | other.letters,
        }
    }

    /// These words, of which it is known that from one state they behave like some of `other`.
    pub(super) fn narrowed_at(&self, state: usize, other: &Self) -> Self {
        let mut words = self.clone();
        words.next[state] &= other.next[state];
        words.fails &= other.fails | !(1 << state);
        words
    }

    /// TA-Concat, as a Boolean matrix product.
    pub(crate) fn concat(&self, other: &Self) -> Self {
        let fails_later = self.next.iter().enumerate().filter(|&(_, middle)| middle & other.fails != 0);
        Self {
            next: self.next.iter().map(|&middle| other.after(middle)).collect(),
            fails: fails_later.fold(self.fails, |fails, (state, _)| fails | 1 << state),
            letters: self.letters | other.letters,
        }
    }

    /// Any number of these words in a row.
    pub(crate) fn star(&self) -> Self {
        let mut closure = self.clone();
        closure.next.iter_mut().enumerate().for_each(|(state, next)| *next |= 1 << state);
        loop {
            let doubled = closure.concat(&closure);
            if doubled == closure {
                return closure;
            }
            closure = doubled;
        }
    }
}
