//! A tag that only grows, and widens if it does so too often.

use std::hash::BuildHasher;
use std::mem::replace;

use rustc_hash::FxBuildHasher;

use crate::budget::Bound;
use crate::tag::{Tag, Tags};

#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub(super) tag: Tag,
    changes: u8,
    spoilt_changes: u8,
    /// Whether it has grown since its users last heard of it.
    has_news: bool,
    pub(super) is_pending: bool,
    /// Whether an input of its rule has grown.
    pub(super) is_stale: bool,
    /// Whether its rule has stopped waiting for text.
    pub(super) is_lenient: bool,
}

impl Slot {
    /// Returns whether it has grown. `rough` gives a tag that it can never outgrow.
    pub(super) fn raise(&mut self, joins: &mut Joins, tag: Tag, rough: impl FnOnce() -> Tag) -> bool {
        let (joined, tags) = (joins.join(self.tag, tag), joins.tags);
        if joined == self.tag {
            return false;
        }
        self.changes = self.changes.saturating_add(1);
        self.spoilt_changes = self.spoilt_changes.saturating_add(tags.is_spoilt(joined).into());
        self.tag = match joined {
            _ if !Bound::SpoiltGrowth.allows(self.spoilt_changes.into()) => {
                tags.any_word(joins.join(joined, rough()))
            }
            _ if !Bound::Growth.allows(self.changes.into()) => tags.widened(joined),
            _ => joined,
        };
        self.has_news = true;
        true
    }

    /// Ends its turn, and gives its tag if that is news.
    pub(super) fn take_news(&mut self) -> Option<Tag> {
        self.is_pending = false;
        replace(&mut self.has_news, false).then_some(self.tag)
    }
}

/// The latest joins. The solver does little else, so it keeps them nearer than [`Tags`] can.
pub(super) struct Joins<'a> {
    tags: &'a Tags,
    latest: Box<[[Tag; 3]]>,
}

impl<'a> Joins<'a> {
    const COUNT: usize = 1 << 10;

    pub(super) fn new(tags: &'a Tags) -> Self {
        Self { tags, latest: vec![[Tag::NONE; 3]; Self::COUNT].into() }
    }

    pub(super) fn join(&mut self, left: Tag, right: Tag) -> Tag {
        if left == right || right.is_none() {
            return left;
        }
        let entry = &mut self.latest[FxBuildHasher.hash_one((left, right)) as usize % Self::COUNT];
        if entry[..2] != [left, right] {
            *entry = [left, right, self.tags.join(left, right)];
        }
        entry[2]
    }
}
