//! Reads `[automaton]`. Later files add states, groups and moves to those of earlier ones.

use super::alphabet::Alphabet;
use super::document::{Entry, Node, Place, Result, Value};
use super::{Automaton, BitSet, Letter, MAX_STATES, State};

/// Where several keys of a state cover a letter, the most specific decides; among equals, the last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Specificity {
    Default,
    Group,
    Letter,
}

struct Move {
    from: State,
    on: BitSet,
    specificity: Specificity,
    to: Option<State>,
}

/// An automaton whose alphabet may still grow, since builtins can bring letters that no move names.
pub(super) struct Draft {
    pub(super) states: Vec<String>,
    start: State,
    accepting: BitSet,
    recurring: Option<BitSet>,
    doomed: BitSet,
    is_monoid: bool,
    moves: Vec<Move>,
}

impl Draft {
    /// `sections` holds the `[automaton]` of each file, the weakest first, and is not empty.
    pub(super) fn read(sections: &[&Node], alphabet: &mut Alphabet) -> Result<Self> {
        let (mut rows, mut groups) = (Vec::new(), Vec::new());
        for section in sections {
            section.allow_keys(&["start", "accept", "recurring", "letters", "groups", "states"])?;
            rows.extend(section.table("states")?);
            groups.extend(section.table("groups")?);
            for letter in section.list("letters") {
                alphabet.declare(letter.text()?, &letter.at)?;
                alphabet.closed = true;
            }
        }
        let own = sections[sections.len() - 1];
        if rows.is_empty() {
            let suggestion = "add [automaton.states] with a line such as `idle = { begin = \"active\" }`";
            return Err(own.at.error("the automaton has no states", suggestion));
        }
        let mut states = Vec::new();
        for row in &rows {
            if !states.contains(&row.key) {
                add_state(&mut states, &row.key, &row.at)?;
            }
        }

        let last = |key| sections.iter().rev().find_map(|section| section.get(key));
        let start = last("start").ok_or_else(|| own.missing("start", &format!("\"{}\"", states[0])))?;
        let start = start.one_of("state", &states)? as State;
        let accepting = match last("accept") {
            Some(accept) => state_set(accept, "state", &states)?,
            None => BitSet::MAX >> (MAX_STATES - states.len()),
        };
        let recurring = last("recurring").map(|listed| state_set(listed, "state", &states)).transpose()?;
        let groups = read_groups(&groups, alphabet)?;
        let mut draft =
            Self { states, start, accepting, recurring, doomed: 0, is_monoid: false, moves: Vec::new() };
        for row in rows {
            draft.read_row(row, &groups, alphabet)?;
        }
        Ok(draft)
    }

    fn read_row(&mut self, row: &Entry, groups: &[(&str, BitSet)], alphabet: &mut Alphabet) -> Result<()> {
        let from = row.at.find("state", &row.key, &self.states)? as State;
        for Entry { key, at, node } in row.node.entries()? {
            let to = match node.value {
                Value::Boolean(false) => None,
                _ => Some(node.one_of("state", &self.states)? as State),
            };
            for name in key.split_whitespace() {
                let (on, specificity) = match groups.iter().rfind(|group| group.0 == name) {
                    Some(&(_, letters)) => (letters, Specificity::Group),
                    None if name == "*" => (BitSet::MAX, Specificity::Default),
                    None => (1 << letter_of_move(name, at, alphabet)?, Specificity::Letter),
                };
                self.moves.push(Move { from, on, specificity, to });
            }
        }
        Ok(())
    }

    /// The automaton of a monoid: `successors[element][letter]` is their product.
    pub(super) fn of_monoid(
        elements: Vec<String>,
        allowed: BitSet,
        doomed: BitSet,
        successors: &[Vec<State>],
    ) -> Self {
        let mut moves = Vec::new();
        for (from, row) in (0..).zip(successors) {
            for (letter, &to) in row.iter().enumerate() {
                moves.push(Move { from, on: 1 << letter, specificity: Specificity::Letter, to: Some(to) });
            }
        }
        Self {
            states: elements,
            start: 0,
            accepting: allowed,
            recurring: None,
            doomed,
            is_monoid: true,
            moves,
        }
    }

    /// What a state is called in messages.
    pub(super) fn state_kind(&self) -> &'static str {
        if self.is_monoid { "element" } else { "state" }
    }

    pub(super) fn finish(mut self, alphabet: Alphabet) -> Automaton {
        let mut moves = vec![vec![None; alphabet.names.len()]; self.states.len()];
        self.moves.sort_by_key(|step| step.specificity);
        for step in &self.moves {
            for (letter, target) in moves[usize::from(step.from)].iter_mut().enumerate() {
                if step.on >> letter & 1 == 1 {
                    *target = step.to;
                }
            }
        }
        let Self { states, start, accepting, recurring, doomed, is_monoid, .. } = self;
        Automaton { states, letters: alphabet.names, start, accepting, recurring, moves, doomed, is_monoid }
    }
}

fn read_groups<'a>(entries: &[&'a Entry], alphabet: &mut Alphabet) -> Result<Vec<(&'a str, BitSet)>> {
    let mut groups: Vec<(&str, BitSet)> = Vec::new();
    for entry in entries {
        let mut letters = 0;
        for item in entry.node.items() {
            let name = item.text()?;
            letters |= match groups.iter().rfind(|group| group.0 == name) {
                Some(group) => group.1,
                None => 1 << letter_of_move(name, &item.at, alphabet)?,
            };
        }
        groups.push((&entry.key, letters));
    }
    match entries.iter().find(|entry| alphabet.get(&entry.key).is_some()) {
        Some(entry) => Err(entry.at.error(
            format!("`{}` is both a group and a letter", entry.key),
            "rename the group, or define it above the groups that contain it",
        )),
        None => Ok(groups),
    }
}

fn letter_of_move(name: &str, at: &Place, alphabet: &mut Alphabet) -> Result<Letter> {
    if alphabet.closed { alphabet.letter(name, at) } else { alphabet.declare(name, at) }
}

pub(super) fn add_state(states: &mut Vec<String>, name: &str, at: &Place) -> Result<()> {
    if states.len() == MAX_STATES {
        let message = format!("a guideline can have at most {MAX_STATES} states or elements");
        return Err(at.error(message, "split it into several guidelines"));
    }
    states.push(name.to_owned());
    Ok(())
}

/// The states that a name, or a list of names, stands for.
pub(super) fn state_set(node: &Node, kind: &str, states: &[String]) -> Result<BitSet> {
    node.some_items()?.iter().try_fold(0, |set, item| Ok(set | 1 << item.one_of(kind, states)?))
}
