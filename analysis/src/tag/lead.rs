//! Text that a library's caller has chosen as a whole: it starts with an argument, and has no other input.
//!
//! An edit loses the order of letters, and with it that the argument came first. But what is left of such text is
//! still the caller's choice, until it is put after other text.

use super::algebra::{Operation, Tag, Tags};
use super::words::Words;
use crate::guideline::{BitSet, Letter};
use crate::intern::bits;

impl Tags {
    /// A part of one text.
    pub(crate) fn piece(&self, tag: Tag) -> Tag {
        self.led_like(tag, self.any_word(tag))
    }

    /// A tag that includes this one, and that cannot grow often.
    pub(crate) fn widened(&self, tag: Tag) -> Tag {
        self.join(tag, self.piece(tag))
    }

    /// `edited`, which was made of `tag` and of text with no input. If `tag` is chosen as a whole, so is the result.
    /// Only the start state knows, so after other text it is `edited` in full.
    pub(super) fn led_like(&self, tag: Tag, edited: Tag) -> Tag {
        let input = self.guideline().input.as_ref();
        let Some((mark, raw)) = input.and_then(|input| Some((input.argument?, input.raw))) else {
            return edited;
        };
        if self.letters(tag) >> mark & 1 == 0 {
            return edited;
        }
        self.results.get(Operation::Led(tag, edited), || {
            if self.may_have_later_input(self.words(tag), mark) {
                return edited;
            }
            let (automaton, words) = (self.automaton(), self.words(edited));
            let argument = Words::word(automaton, &[mark, raw]).join(&Words::empty_word(automaton));
            let chosen = argument.concat(&Words::any_word(automaton, words.letters & self.roles.plain));
            self.build(words.narrowed_at(automaton.start.into(), &chosen), self.hazards_of(edited))
        })
    }

    /// Whether input may stand anywhere but behind a `mark` at the start. The states that it could lead to tell.
    fn may_have_later_input(&self, words: &Words, mark: Letter) -> bool {
        let automaton = self.automaton();
        let start: BitSet = 1 << automaton.start;
        let marked = Words::word(automaton, &[mark]).after(start);
        let others = (0..automaton.states.len()).filter(|state| marked >> state & 1 == 0);
        let moves = others.flat_map(|state| {
            bits(words.letters & self.roles.traced).filter_map(move |letter| automaton.moves[state][letter])
        });
        let entered = moves.fold(0, |all, state| all | 1 << state);
        let reached = Words::any_word(automaton, words.letters).after(entered);
        marked == start || words.fails & start != 0 || words.after(start) & reached != 0
    }
}
