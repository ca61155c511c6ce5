//! The method table and the field table of one guideline.

use smallvec::SmallVec;

use super::builtins::Verdict;
use super::rules::Rules;
use super::slice::Slice;
use crate::guideline::Subject;
use crate::intern::id;
use crate::lists::Lists;
use crate::regions::{EdgeId, InstanceId, Regions};
use crate::tag::Tag;
use crate::values::{Input, VertexId};

id!(KeyId);

/// An entry of the method table: the tags in an instance, for some tags at its entries.
pub(crate) struct Key {
    /// The position of the instance's part in the slice.
    pub(crate) part: u32,
    /// One for each vertex of the part.
    pub(crate) tags: Box<[Tag]>,
    /// One for each call of the part.
    pub(crate) callees: Box<[KeyId]>,
}

/// An instance under one of the keys of its host. One outside the slice has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub(crate) struct Typing {
    pub(crate) instance: InstanceId,
    pub(crate) key: Option<KeyId>,
}

pub(crate) struct Table {
    pub(crate) slice: Slice,
    pub(crate) keys: Vec<Key>,
    /// One for each shared vertex of the slice.
    pub(crate) shared: Vec<Tag>,
    keys_of_parts: Lists<KeyId>,
    callers: Lists<(KeyId, EdgeId)>,
}

impl Table {
    /// Every position in `keys` must be valid.
    pub(crate) fn new(slice: Slice, keys: Vec<Key>, shared: Vec<Tag>) -> Self {
        let numbered = || keys.iter().enumerate().map(|(id, key)| (KeyId::new(id), key));
        let calls = numbered().flat_map(|(id, key)| {
            let calls = key.callees.iter().zip(&slice.parts[key.part as usize].calls);
            calls.map(move |(callee, call)| (callee.index(), (id, call.edge)))
        });
        Self {
            keys_of_parts: Lists::grouped(
                slice.parts.len(),
                numbered().map(|(id, key)| (key.part as usize, id)),
            ),
            callers: Lists::grouped(keys.len(), calls),
            slice,
            keys,
            shared,
        }
    }

    pub(crate) fn typing(&self, key: KeyId) -> Typing {
        Typing { instance: self.slice.parts[self.keys[key.index()].part as usize].instance, key: Some(key) }
    }

    /// The keys of an instance that is its own host; none if it is outside the slice.
    pub(crate) fn keys_of(&self, instance: InstanceId) -> &[KeyId] {
        self.slice.part(instance).map_or(&[], |part| self.keys_of_parts.get(part.index()))
    }

    /// The typing of an instance whose tags do not depend on its caller.
    pub(crate) fn only_typing(&self, instance: InstanceId) -> Typing {
        Typing { instance, key: self.keys_of(instance).first().copied() }
    }

    /// The typing that a call uses.
    pub(crate) fn callee(&self, regions: &Regions, caller: Option<KeyId>, edge: EdgeId) -> Typing {
        let instance = regions.edge(edge).callee;
        if regions.host(instance) != instance {
            return Typing { instance, key: caller };
        }
        let listed = caller.zip(self.slice.call(edge));
        let listed = listed.map(|(caller, (_, position))| self.keys[caller.index()].callees[position as usize]);
        listed.map_or_else(|| self.only_typing(instance), |key| self.typing(key))
    }

    pub(crate) fn callers(&self, key: KeyId) -> &[(KeyId, EdgeId)] {
        self.callers.get(key.index())
    }

    /// The tag of a vertex: under `key` if it is in an instance.
    pub(crate) fn tag(&self, rules: Rules, key: Option<KeyId>, vertex: VertexId) -> Tag {
        match (self.slice.slot(vertex), key.filter(|_| rules.values.instance(vertex).is_some())) {
            (None, _) => rules.tags.unknown,
            (Some(slot), None) => self.shared[slot as usize],
            (Some(slot), Some(key)) => self.keys[key.index()].tags[slot as usize],
        }
    }

    /// The tag that comes in by an input, whose vertex is under `key` if it is in an instance.
    pub(crate) fn incoming(&self, rules: Rules, key: Option<KeyId>, input: Input) -> Tag {
        self.slice.outside(input).unwrap_or_else(|| self.tag(rules, key, input.from))
    }

    /// The tags that the rule of a vertex is applied to.
    pub(crate) fn inputs(&self, rules: Rules, key: Option<KeyId>, vertex: VertexId) -> SmallVec<[Tag; 4]> {
        rules.inputs(vertex, |input| self.incoming(rules, key, input))
    }

    /// What an event of the slice emits on one of its values under any key.
    pub(crate) fn emitted(&self, rules: Rules, event: VertexId, on: Option<Subject>) -> Option<Tag> {
        let keys = self.keys_of(rules.values.instance(event)?).iter();
        let each: Vec<_> =
            keys.map(|&key| rules.emitted(event, &self.inputs(rules, Some(key), event), on)).collect();
        let words = each.iter().map(|words| words.unwrap_or(Tag::EMPTY));
        each.iter().any(Option::is_some).then(|| rules.tags.join_all(words))
    }

    /// What an event of the slice checks and emits under each key of its instance.
    pub(crate) fn verdicts<'a>(
        &'a self,
        rules: Rules<'a>,
        event: VertexId,
    ) -> impl Iterator<Item = (KeyId, Verdict)> + 'a {
        let instance = self.slice.slot(event).and(rules.values.instance(event));
        let keys = instance.map_or(&[][..], |instance| self.keys_of(instance)).iter();
        keys.map(move |&key| (key, rules.verdict(event, &self.inputs(rules, Some(key), event))))
    }
}
