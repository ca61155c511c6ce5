//! Runs the nondeterministic automaton of an expression on short strings.

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;

pub(super) struct Automaton {
    nfa: NFA,
    /// The states that any text can lead to.
    inner: Vec<StateID>,
}

/// Which transitions a closure takes, beside those that are always open.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Taking {
    Nothing,
    Assertions,
    Everything,
}

impl Automaton {
    pub(super) fn new(hir: &Hir) -> Option<Self> {
        let config = NFA::config().nfa_size_limit(Some(1 << 22));
        let nfa = NFA::compiler().configure(config).build_from_hir(hir).ok()?;
        Some(Self { inner: closure(&nfa, vec![nfa.start_anchored()], Taking::Everything), nfa })
    }

    /// Whether some match may have the part in it, in either case.
    pub(super) fn may_contain(&self, part: &str) -> bool {
        let read = |states: Vec<StateID>, byte: u8| {
            let cases = [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()];
            let moved = states.iter().flat_map(|&state| cases.map(|byte| step(self.nfa.state(state), byte)));
            closure(&self.nfa, moved.flatten().collect(), Taking::Assertions)
        };
        !part.bytes().fold(self.inner.clone(), read).is_empty()
    }

    /// Whether the text has a match, whatever stands around it.
    pub(super) fn is_found_in(&self, text: &str) -> bool {
        let (nfa, mut states) = (&self.nfa, Vec::new());
        text.bytes().any(|byte| {
            states.push(nfa.start_anchored());
            let before = closure(nfa, std::mem::take(&mut states), Taking::Nothing).into_iter();
            states =
                closure(nfa, before.filter_map(|it| step(nfa.state(it), byte)).collect(), Taking::Nothing);
            states.iter().any(|&state| matches!(nfa.state(state), State::Match { .. }))
        })
    }
}

fn step(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(transitions) => transitions.matches_byte(byte),
        State::Dense(transitions) => transitions.matches_byte(byte),
        _ => None,
    }
}

fn closure(nfa: &NFA, mut pending: Vec<StateID>, taking: Taking) -> Vec<StateID> {
    let (mut seen, mut found) = (vec![false; nfa.states().len()], Vec::new());
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut seen[id.as_usize()], true) {
            continue;
        }
        found.push(id);
        match nfa.state(id) {
            State::Capture { next, .. } => pending.push(*next),
            State::Union { alternates } => pending.extend(alternates),
            State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
            State::Look { next, .. } if taking >= Taking::Assertions => pending.push(*next),
            _ if taking != Taking::Everything => {}
            State::ByteRange { trans } => pending.push(trans.next),
            State::Sparse(sparse) => pending.extend(sparse.transitions.iter().map(|range| range.next)),
            State::Dense(dense) => pending.extend(&dense.transitions),
            _ => {}
        }
    }
    found
}
