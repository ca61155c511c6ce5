//! A first pass over the whole value-flow graph, which knows neither calls from each other nor the order of letters.
//!
//! It clears most events by itself. It also stands in for the exact tags behind the widest steps, where
//! no finding can come from.

use std::collections::BTreeSet;
use std::mem::replace;
use std::sync::Arc;

use super::outline::{KnotId, Outline};
use super::rules::Rules;
use crate::tag::Tag;
use crate::values::VertexId;

/// For each vertex, any word over the plain letters and those others that can get there.
pub(crate) struct Rough {
    outline: Arc<Outline>,
    /// One for each knot.
    pub(crate) tags: Vec<Tag>,
    /// The tag of text that no source reaches.
    pub(crate) plain: Tag,
}

impl Rough {
    /// Tags in which no source reaches anything.
    pub(crate) fn plain(rules: Rules, outline: Arc<Outline>) -> Self {
        let plain = rules.tags.any_plain();
        Self { tags: vec![plain; if rules.has_work() { outline.vertices.len() } else { 0 }], outline, plain }
    }

    pub(crate) fn solve(rules: Rules, outline: &Arc<Outline>) -> Self {
        let (tags, mut rough) = (rules.tags, Self::plain(rules, outline.clone()));
        let is_source =
            |&knot: &usize| outline.vertices[knot].is_some_and(|vertex| rules.may_be_source(vertex));
        // Joins are numbered after their inputs. A round goes through them in that order.
        let mut next_round: BTreeSet<_> = (0..rough.tags.len()).filter(is_source).map(KnotId::new).collect();
        while !next_round.is_empty() {
            let mut pending = std::mem::take(&mut next_round);
            while let Some(knot) = pending.pop_first() {
                if let Some(vertex) = outline.vertices[knot.index()]
                    && !rough.raise(rules, knot, tags.any_word(rough.apply(rules, vertex)))
                {
                    continue;
                }
                for &user in outline.users.get(knot.index()) {
                    if outline.vertices[user.index()].is_some() {
                        next_round.insert(user);
                    } else if rough.raise(rules, user, rough.tags[knot.index()]) {
                        pending.insert(user);
                    }
                }
            }
        }
        rough
    }

    /// Returns whether the knot's tag has grown.
    fn raise(&mut self, rules: Rules, knot: KnotId, tag: Tag) -> bool {
        let old = self.tags[knot.index()];
        old != tag
            && replace(&mut self.tags[knot.index()], rules.tags.any_word(rules.tags.join(old, tag)))
                != self.tags[knot.index()]
    }

    /// A vertex whose tag lacks what its rule gives, if there is one. It does not rely on the outline.
    pub(crate) fn fault(&self, rules: Rules) -> Option<VertexId> {
        let has_source = |vertex| rules.values.inputs(vertex).iter().any(|input| self.is_reached(input.from));
        let is_wrong = |&vertex: &VertexId| {
            (rules.may_be_source(vertex) || has_source(vertex))
                && !rules.tags.includes(self.tag(vertex), rules.tags.any_word(self.apply(rules, vertex)))
                || !rules.tags.includes(self.tag(vertex), self.plain)
        };
        rules.values.ids().filter(|_| !self.tags.is_empty()).find(is_wrong)
    }

    fn apply(&self, rules: Rules, vertex: VertexId) -> Tag {
        rules.apply(vertex, &rules.inputs(vertex, |input| self.tag(input.from)))
    }

    pub(crate) fn tag(&self, vertex: VertexId) -> Tag {
        self.tags[self.outline.knot(vertex).index()]
    }

    pub(crate) fn is_reached(&self, vertex: VertexId) -> bool {
        self.tag(vertex) != self.plain
    }
}
