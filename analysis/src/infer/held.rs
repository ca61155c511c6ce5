//! The text that each library object holds at any depth, kept up to date as the field table grows.
//!
//! This is only a cache of a walk over the field table. Without it, every call of a method with no model
//! would walk all that its arguments reach, again on every change.

use rustc_hash::{FxHashMap, FxHashSet};

use smallvec::SmallVec;

use super::fields::{CellId, Watch};
use super::regions::{RegionId, RegionKind};
use super::solver::Merge;
use super::types::Ty;
use crate::tag::Tag;

/// The own or the shared library cells of a region and its inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Holder(u32);

impl Holder {
    pub(super) fn new(region: RegionId, is_shared: bool) -> Self {
        Self((region.index() as u32) << 1 | u32::from(is_shared))
    }
}

const MAX_CAUSES: usize = 8;

type Causes = SmallVec<[CellId; 2]>;

#[derive(Default)]
struct Held {
    text: Tag,
    changes: u32,
    /// The holders of objects in the region.
    outer: Vec<Holder>,
    /// The cells, at any depth, that first brought each of its notable letters. Explanations start there.
    causes: Causes,
}

#[derive(Default)]
pub(crate) struct HeldText {
    holders: FxHashMap<Holder, Held>,
    nested: FxHashSet<(Holder, Holder)>,
}

impl HeldText {
    pub(super) fn causes(&self, holder: Holder) -> &[CellId] {
        self.holders.get(&holder).map_or(&[], |held| &held.causes)
    }

    pub(super) fn get(&self, holder: Holder) -> Tag {
        self.holders.get(&holder).map_or(Tag::NONE, |held| held.text)
    }

    pub(super) fn set(&mut self, holder: Holder, text: Tag) {
        self.holders.entry(holder).or_default().text = text;
    }
}

impl Merge<'_> {
    /// Takes note that a cell of the holder grew from `old` to `new`.
    pub(super) fn hold(&mut self, holder: Holder, cell: CellId, old: Ty, new: Ty) {
        let (tags, old, new) = (&self.types.tags, self.types.get(old), self.types.get(new));
        let mut text = tags.join(new.text, new.carried);
        for &id in new.regions.iter().filter(|region| old.regions.binary_search(region).is_err()) {
            if self.tables.regions.get(id).kind == RegionKind::Opaque {
                text = tags.join(text, tags.unknown);
            }
            for home in self.tables.regions.homes(self.program, id) {
                self.nest(Holder::new(home, false), holder);
                self.nest_summaries(home, holder);
            }
        }
        self.add_text(holder, text, Causes::from_slice(&[cell]));
    }

    /// What is stored through the regions that stand for `region` is also held by `outer`.
    pub(super) fn nest_summaries(&mut self, region: RegionId, outer: Holder) {
        let summaries: super::types::RegionSet =
            self.tables.regions.summaries(self.program, region).collect();
        summaries.into_iter().for_each(|summary| self.nest(Holder::new(summary, true), outer));
    }

    fn nest(&mut self, inner: Holder, outer: Holder) {
        if inner != outer && self.tables.held.nested.insert((inner, outer)) {
            let held = self.tables.held.holders.entry(inner).or_default();
            held.outer.push(outer);
            let (text, causes) = (held.text, held.causes.clone());
            self.add_text(outer, text, causes);
        }
    }

    fn add_text(&mut self, holder: Holder, text: Tag, causes: Causes) {
        let mut pending = vec![(holder, text)];
        while let Some((holder, text)) = pending.pop().filter(|(_, text)| !text.is_none()) {
            let held = self.tables.held.holders.entry(holder).or_default();
            let grown = self.tables.limits.grow_text(&self.types.tags, held.text, text, held.changes);
            if grown != held.text {
                if self.types.tags.adds_notable_letters(held.text, grown) {
                    let new = causes.iter().filter(|cause| !held.causes.contains(cause));
                    let new: Causes = new.take(MAX_CAUSES - held.causes.len()).copied().collect();
                    held.causes.extend(new);
                }
                (held.text, held.changes) = (grown, held.changes + 1);
                pending.extend(held.outer.iter().map(|&outer| (outer, grown)));
                self.wake_readers(Watch::Held(holder));
            }
        }
    }
}
