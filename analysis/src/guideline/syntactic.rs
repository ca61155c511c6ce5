//! The syntactic monoid of a guideline's language: the transition monoid of its minimal automaton.
//!
//! Only `guideline show` enumerates it. The inference works on transition relations instead.

use rustc_hash::FxHashMap;

use super::{Automaton, Letter};

/// Enumeration stops here, since n states can have n^n transformations.
const MAX_ELEMENTS: usize = 10_000;

/// What a word does to each state of the minimal automaton.
type Transformation = Vec<u8>;

pub(super) struct Element {
    /// The first of the shortest words in this class.
    pub(super) word: Vec<Letter>,
    pub(super) allowed: bool,
    transformation: Transformation,
}

pub(super) struct SyntacticMonoid {
    /// The neutral element is first.
    pub(super) elements: Vec<Element>,
    pub(super) is_complete: bool,
    indices: FxHashMap<Transformation, usize>,
}

impl SyntacticMonoid {
    pub(super) fn of(automaton: &Automaton) -> Self {
        let minimal = Complete::of(automaton).minimised();
        let mut monoid = Self { elements: Vec::new(), is_complete: true, indices: FxHashMap::default() };
        monoid.add(Vec::new(), (0..minimal.moves.len() as u8).collect(), &minimal);
        let mut next = 0;
        while next < monoid.elements.len() && monoid.is_complete {
            for letter in 0..automaton.letters.len() {
                let Element { word, transformation, .. } = &monoid.elements[next];
                let step = |&state: &u8| minimal.moves[usize::from(state)][letter] as u8;
                let (word, product) =
                    ([word, &[letter as Letter][..]].concat(), transformation.iter().map(step));
                monoid.add(word, product.collect(), &minimal);
            }
            next += 1;
        }
        monoid
    }

    fn add(&mut self, word: Vec<Letter>, transformation: Transformation, minimal: &Complete) {
        if self.indices.contains_key(&transformation) {
            return;
        }
        if self.elements.len() == MAX_ELEMENTS {
            self.is_complete = false;
            return;
        }
        self.indices.insert(transformation.clone(), self.elements.len());
        let allowed = minimal.accepts[usize::from(transformation[0])];
        self.elements.push(Element { word, allowed, transformation });
    }

    /// `None` if the enumeration stopped before it.
    pub(super) fn product(&self, left: &Element, right: &Element) -> Option<usize> {
        let composed = left.transformation.iter().map(|&state| right.transformation[usize::from(state)]);
        self.indices.get(&composed.collect::<Transformation>()).copied()
    }
}

/// An automaton with every move, whose states are all reachable from state 0.
struct Complete {
    moves: Vec<Vec<usize>>,
    accepts: Vec<bool>,
}

impl Complete {
    /// A missing move leads to `None`, the state of failure.
    fn of(automaton: &Automaton) -> Self {
        let mut reached = vec![Some(automaton.start)];
        let mut moves = Vec::new();
        while let Some(&state) = reached.get(moves.len()) {
            let target = |letter: usize| state.and_then(|state| automaton.moves[usize::from(state)][letter]);
            moves.push(
                (0..automaton.letters.len()).map(|letter| number(&mut reached, target(letter))).collect(),
            );
        }
        let accepts =
            reached.iter().map(|state| state.is_some_and(|state| automaton.accepting >> state & 1 == 1));
        Self { moves, accepts: accepts.collect() }
    }

    /// Moore's partition refinement. Classes are numbered by their first state, so the start stays 0.
    fn minimised(self) -> Self {
        let mut classes = vec![0; self.moves.len()];
        loop {
            let mut signatures = Vec::new();
            let signature = |(row, &accepts): (&Vec<usize>, &bool)| {
                number(&mut signatures, (row.iter().map(|&to| classes[to]).collect::<Vec<_>>(), accepts))
            };
            let refined: Vec<_> = self.moves.iter().zip(&self.accepts).map(signature).collect();
            if refined == classes {
                let (moves, accepts) = signatures.into_iter().unzip();
                return Self { moves, accepts };
            }
            classes = refined;
        }
    }
}

/// The position of `item` in `seen`, to which it is added if new.
fn number<T: PartialEq>(seen: &mut Vec<T>, item: T) -> usize {
    seen.iter().position(|known| *known == item).unwrap_or_else(|| {
        seen.push(item);
        seen.len() - 1
    })
}
