//! The letters of a guideline while it is read, and the words that are written with them.

use super::document::{Node, Place, Result, nearest};
use super::{BitSet, Letter, MAX_STATES, Placeholder, Word, WordPart};

#[derive(Default)]
pub(super) struct Alphabet {
    pub(super) names: Vec<String>,
    /// The file lists its letters. Otherwise a letter comes into being where it is first used.
    pub(super) closed: bool,
}

impl Alphabet {
    pub(super) fn get(&self, name: &str) -> Option<Letter> {
        self.names.iter().position(|known| known == name).map(|index| index as Letter)
    }

    pub(super) fn declare(&mut self, name: &str, at: &Place) -> Result<Letter> {
        if let Some(letter) = self.get(name) {
            return Ok(letter);
        }
        if name.is_empty() || name == "*" || name.starts_with('$') || name.contains(char::is_whitespace) {
            return Err(at.error(format!("`{name}` cannot be a letter"), "use one word, such as `input`"));
        }
        if self.names.len() == MAX_STATES {
            let message = format!("a guideline can have at most {MAX_STATES} letters");
            return Err(at.error(message, "merge letters that have the same moves, or split the guideline"));
        }
        self.names.push(name.to_owned());
        Ok((self.names.len() - 1) as Letter)
    }

    /// A letter that is used outside the automaton. One that no move names is a violation everywhere,
    /// which is often meant, but not if it is one slip of the hand away from a known letter.
    pub(super) fn letter(&mut self, name: &str, at: &Place) -> Result<Letter> {
        if let Some(letter) = self.get(name) {
            return Ok(letter);
        }
        if self.closed {
            return Err(at.unknown("letter", name, &self.names));
        }
        match nearest(name, &self.names, usize::from(name.len() >= 3)) {
            Some(near) => Err(at.error(
                format!("no state has a move for the letter `{name}`"),
                format!("did you mean `{near}`? If not, list all letters under `letters` in [automaton]"),
            )),
            None => self.declare(name, at),
        }
    }

    pub(super) fn set(&mut self, nodes: &[Node]) -> Result<BitSet> {
        nodes.iter().try_fold(0, |set, node| Ok(set | 1 << self.letter(node.text()?, &node.at)?))
    }

    /// A word without placeholders.
    pub(super) fn letters(&mut self, node: &Node) -> Result<Vec<Letter>> {
        node.text()?.split_whitespace().map(|name| self.letter(name, &node.at)).collect()
    }

    /// A word, or a list of words.
    pub(super) fn words(&mut self, node: &Node) -> Result<Vec<Word>> {
        node.some_items()?.iter().map(|item| self.word(item)).collect()
    }

    fn word(&mut self, node: &Node) -> Result<Word> {
        let part = |name: &str| match name.starts_with('$') {
            true => placeholder(name, &node.at).map(WordPart::Value),
            false => self.letter(name, &node.at).map(WordPart::Letter),
        };
        node.text()?.split_whitespace().map(part).collect()
    }

    /// Whether the words under `node` use a letter that this alphabet cannot take.
    pub(super) fn lacks(&self, node: &Node) -> bool {
        let mut names = node.items().iter().flat_map(|item| item.text().unwrap_or("").split_whitespace());
        self.closed && names.any(|name| !name.starts_with('$') && self.get(name).is_none())
    }
}

pub(super) fn placeholder(name: &str, at: &Place) -> Result<Placeholder> {
    match name.strip_prefix('$').map(|rest| (rest, rest.parse())) {
        Some(("this", _)) => Ok(Placeholder::This),
        Some((_, Ok(position @ 1..))) => Ok(Placeholder::Argument(position)),
        _ => Err(at.error(
            format!("`{name}` is not a placeholder"),
            "write `$this` for the receiver and `$1`, `$2`, … for the arguments, with spaces between them",
        )),
    }
}
