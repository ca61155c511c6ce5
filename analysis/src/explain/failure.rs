//! Finds a short word that shows why the automaton rejects.

use std::collections::VecDeque;

use crate::db::Database;
use crate::effects::{Violation, failing_states};
use crate::guideline::{Automaton, BitSet, State};
use crate::intern::bits;
use crate::outcome::Failure;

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

fn is_rejected(automaton: &Automaton, state: usize, letter: usize) -> bool {
    automaton.moves[state][letter].is_none_or(|next| automaton.doomed >> next & 1 == 1)
}

/// The letters of the violation's words that are to blame. Those from builtins go before those of literals.
pub(super) fn culprits(db: &Database, violation: &Violation) -> BitSet {
    let (tags, guideline) = (&db.world.types.tags, &db.world.program.guidelines[violation.guideline]);
    let Some(words) = violation.words.map(|words| tags.words(words)) else { return 0 };
    let automaton = &guideline.automaton;
    let reachable = shortest_words(automaton, violation.state, words.letters);
    let can_fail =
        |&letter: &usize| reachable.iter().any(|&(state, _)| is_rejected(automaton, state, letter));
    let has_missing_move = failing_states(automaton, words, 1 << violation.state) != 0;
    let failing = bits(words.letters).filter(can_fail).fold(0, |all, letter| all | 1 << letter);
    let suspects = if has_missing_move && failing != 0 { failing } else { words.letters };
    let raw = guideline.input.as_ref().map_or(0, |input| 1 << input.raw);
    [raw, tags.marks(violation.guideline), BitSet::MAX]
        .into_iter()
        .map(|preferred| suspects & preferred)
        .find(|&some| some != 0)
        .unwrap_or(0)
}

/// `likely` holds the states in which the text from the nearest source is met, if there is a source.
pub(super) fn failure(db: &Database, violation: &Violation, likely: Option<BitSet>) -> Failure {
    let automaton = &db.world.program.guidelines[violation.guideline].automaton;
    let every_letter = BitSet::MAX >> (BitSet::BITS as usize - automaton.letters.len().max(1));
    let from_start = shortest_words(
        automaton,
        automaton.start,
        if automaton.letters.is_empty() { 0 } else { every_letter },
    );
    let word_to =
        |wanted: usize| from_start.iter().find(|(state, _)| *state == wanted).map(|(_, word)| word.clone());
    let before = word_to(violation.state.into()).unwrap_or_default();

    let (mut state, mut rest, mut letter) = (usize::from(violation.state), Vec::new(), None);
    if let Some(words) = violation.words.map(|words| db.world.types.tags.words(words)) {
        let (reachable, culprits) =
            (shortest_words(automaton, violation.state, words.letters), culprits(db, violation));
        let rejecting = |among: BitSet| {
            let candidates = reachable.iter().filter(|(state, _)| among >> state & 1 == 1);
            candidates.into_iter().find_map(|at| {
                Some((at, Some(bits(culprits).find(|&letter| is_rejected(automaton, at.0, letter))?)))
            })
        };
        let ends = words.after(1 << violation.state) & !automaton.accepting;
        let found = match failing_states(automaton, words, 1 << violation.state) {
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
    }
}
