//! Finds a short word that shows why the automaton rejects.

use std::collections::VecDeque;

use crate::decide::culprits;
use crate::guideline::{Automaton, BitSet, State};
use crate::intern::bits;
use crate::outcome::Failure;
use crate::tag::{Tag, Tags};

/// A shortest word over the letters from `start` to each state that they can reach, nearest first.
fn shortest_words(automaton: &Automaton, start: State, letters: BitSet) -> Vec<(usize, Vec<usize>)> {
    let mut found = Vec::new();
    let mut seen: BitSet = 1 << start;
    let mut pending = VecDeque::from([(usize::from(start), Vec::new())]);
    while let Some((state, word)) = pending.pop_front() {
        for letter in bits(letters) {
            if let Some(next) =
                automaton.moves[state][letter].filter(|next| (seen | automaton.doomed) >> next & 1 == 0)
            {
                seen |= 1 << next;
                pending.push_back((next.into(), word.iter().copied().chain([letter]).collect()));
            }
        }
        found.push((state, word));
    }
    found
}

/// `likely` holds the states in which the text from the nearest source is met, if there is a source.
pub(super) fn failure(tags: &Tags, states: BitSet, emitted: Option<Tag>, likely: Option<BitSet>) -> Failure {
    let (automaton, first) = (tags.automaton(), states.trailing_zeros() as State);
    let every_letter = BitSet::MAX >> (BitSet::BITS as usize - automaton.letters.len().max(1));
    let from_start = shortest_words(
        automaton,
        automaton.start,
        if automaton.letters.is_empty() { 0 } else { every_letter },
    );
    let word_to =
        |wanted: usize| from_start.iter().find(|(state, _)| *state == wanted).map(|(_, word)| word.clone());
    let before = word_to(first.into()).unwrap_or_default();

    let (mut state, mut rest, mut letter) = (usize::from(first), Vec::new(), None);
    if let Some(words) = emitted.map(|words| tags.words(words)) {
        let (reachable, culprits) =
            (shortest_words(automaton, first, words.letters), culprits(tags, states, emitted));
        let rejecting = |among: BitSet| {
            let candidates = reachable.iter().filter(|(state, _)| among >> state & 1 == 1);
            candidates.into_iter().find_map(|at| {
                Some((at, Some(bits(culprits).find(|&letter| automaton.rejects(at.0, letter))?)))
            })
        };
        let ends = words.after(1 << first) & !automaton.accepting;
        let found = match words.failing(automaton, 1 << first) {
            0 => reachable.iter().find(|(state, _)| ends >> state & 1 == 1).map(|at| (at, None)),
            _ => likely.and_then(rejecting).or_else(|| rejecting(BitSet::MAX)),
        };
        if let Some((at, rejected)) = found {
            ((state, rest), letter) = (at.clone(), rejected);
        }
    }
    let name = |letter: usize| automaton.letters[letter].clone();
    Failure {
        word: before.into_iter().chain(rest).chain(letter).map(name).collect(),
        state: automaton.states[state].clone(),
        letter: letter.map(name),
        ending: None,
    }
}
