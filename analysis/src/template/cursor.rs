//! A position in a text, with its line and the depth of the parser that is there.

use crate::budget::Reading;

/// The error says what could not be read.
pub(super) type Result<T> = std::result::Result<T, String>;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a str,
    pub(super) line: u32,
    pub(super) depth: usize,
}

pub(super) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1, depth: 0 }
    }

    /// For a piece that was cut from this text.
    pub(super) fn within<'b>(&self, piece: &'b str, line: u32) -> Cursor<'b> {
        Cursor { rest: piece, line, depth: self.depth }
    }

    pub(super) fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub(super) fn sees(&self, text: &str) -> bool {
        self.rest.starts_with(text)
    }

    pub(super) fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count() as u32;
        self.rest = rest;
        taken
    }

    /// One character.
    pub(super) fn step(&mut self) -> &'a str {
        self.take(self.peek().map_or(0, char::len_utf8))
    }

    pub(super) fn take_while(&mut self, admits: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !admits(c)).unwrap_or(self.rest.len()))
    }

    /// What comes before the mark, which is passed too. Without one, all that is left.
    pub(super) fn take_through(&mut self, mark: &str) -> &'a str {
        let taken = self.take(self.rest.find(mark).unwrap_or(self.rest.len()));
        self.eat(mark);
        taken
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.sees(text);
        self.take(if is_there { text.len() } else { 0 });
        is_there
    }

    pub(super) fn skip_space(&mut self) {
        self.take_while(char::is_whitespace);
    }

    /// The error for what stands here.
    pub(super) fn unexpected<T>(&self) -> Result<T> {
        let near: String = self.rest.chars().take(20).take_while(|c| !c.is_control()).collect();
        Err(if near.is_empty() {
            "it ends too soon".to_owned()
        } else {
            format!("`{near}` is not understood")
        })
    }

    /// Goes one level down. The caller puts the depth back.
    pub(super) fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        Reading::Depth.admit(self.depth)
    }
}
