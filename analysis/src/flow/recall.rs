//! Lets a check hold of what is read again: a field, a part of a request, or the elements of a container.
//!
//! The state remembers the value of each read, where guards narrow it like any other. It forgets the value at
//! whatever could write there. What other threads do is left to an assumption.

use jarward_ir::{CallKind, Flags, MethodRef, Type};

use super::builder::Builder;
use super::drafts::{Drafts, Kind};
use super::graph::{Narrowing, NodeId, Op, Remark};
use super::objects::Heap;
use super::state::{Aspect, Read, State};
use crate::budget::Bound;
use crate::program::{FieldId, Rest, Rules, Target, object};

impl Drafts<'_> {
    /// Whether a guard has narrowed the value on every way here.
    pub(super) fn is_checked(&self, value: NodeId) -> bool {
        self.is_narrowed(value, Bound::Views.limit().ilog2())
            && *self.op(value) != Op::Narrow(Narrowing::IsNull)
    }

    fn is_narrowed(&self, value: NodeId, depth: u32) -> bool {
        let draft = &self.nodes[value.index()];
        match draft.op {
            Op::Narrow(Narrowing::Identical | Narrowing::Guessed) => false,
            Op::Narrow(_) | Op::Confirm(_) => true,
            Op::Phi if depth > 0 => {
                draft.operands.iter().all(|&it| it == NodeId::NULL || self.is_narrowed(it, depth - 1))
            }
            _ => false,
        }
    }

    /// A container, and then each that has just the same elements.
    fn same_elements(&self, container: NodeId) -> impl Iterator<Item = NodeId> {
        let next = |&node: &NodeId| match self.op(node) {
            Op::Cast(_) => self.nodes[node.index()].parent,
            _ => self.viewed.get(&node).copied(),
        };
        std::iter::successors(Some(container), next).take(Bound::Views.limit())
    }

    /// The node under which the state remembers the elements of a container.
    pub(super) fn owner_of_elements(&self, container: NodeId) -> NodeId {
        self.same_elements(container).last().unwrap_or(container)
    }

    /// What each element of a container is like, if they were all checked.
    pub(super) fn checked_elements(&self, state: &State, container: NodeId) -> Option<NodeId> {
        state.reads.iter().find(|read| read.aspect == Aspect::Elements)?;
        let owner = self.owner_of_elements(container);
        let own = state.read(owner, Aspect::Elements).filter(|&value| self.is_checked(value));
        // A mockup's alias for a part of a container.
        own.or_else(|| match (self.op(owner), &self.nodes[owner.index()].operands[..]) {
            (Op::Phi, &[NodeId::NULL, whole]) if whole < owner && self.aliases.contains(&owner) => {
                self.checked_elements(state, whole)
            }
            _ => None,
        })
    }

    /// Notes a read. If there are too many, one that was not checked goes first.
    pub(super) fn remember(&self, state: &mut State, read: Read) {
        state.reads.retain(|other| (other.object, other.aspect) != (read.object, read.aspect));
        if !Bound::Reads.allows(state.reads.len() + 1) {
            let is_idle = |it: &Read| it.aspect != Aspect::Current && !self.is_checked(it.value);
            state.reads.remove(state.reads.iter().position(is_idle).unwrap_or(0));
        }
        state.reads.push(read);
    }
}

impl Heap<'_, '_> {
    /// The checked value of an aspect, or else the one that `read` gives.
    fn recall(&mut self, object: NodeId, aspect: Aspect, read: impl FnOnce(&mut Drafts) -> NodeId) -> NodeId {
        match self.state.read(object, aspect) {
            Some(value) if matches!(aspect, Aspect::FinalField(_)) => value,
            Some(value) if self.drafts.is_checked(value) => {
                self.drafts.remark(Remark::Recalls);
                value
            }
            _ => {
                let value = read(self.drafts);
                self.drafts.remember(self.state, Read { object, aspect, value });
                value
            }
        }
    }

    /// Loads text from a field of an object that has escaped. All requests may share the method's own receiver, as they
    /// do a servlet, and any object that was itself in a field.
    pub(super) fn load_text(&mut self, object: NodeId, field: FieldId) -> NodeId {
        let (classes, load) =
            (&self.drafts.program.classes, |it: &mut Drafts| it.emit(Op::Load(field), &[object], Kind::Text));
        let is_shared = || {
            self.drafts.lineage(object).any(|origin| match self.drafts.op(origin) {
                Op::Param(0) => !classes.method(self.frames[0].method).is_static(),
                op => matches!(op, Op::Load(from) if *from != FieldId::ELEMENT),
            })
        };
        match classes.field(field).filter(|_| classes.is_application_field(field)).map(|(_, it)| it.flags) {
            Some(flags) if flags.contains(Flags::FINAL) => {
                self.recall(object, Aspect::FinalField(field), load)
            }
            Some(flags) if !flags.contains(Flags::VOLATILE) && !is_shared() => {
                self.recall(object, Aspect::Field(field), load)
            }
            _ => load(self.drafts),
        }
    }

    /// An element of a container all of whose elements were checked. A guard on it says nothing of the others.
    pub(super) fn recall_element(&mut self, container: NodeId) -> Option<NodeId> {
        let each = self.drafts.checked_elements(self.state, container)?;
        if self.state.object(container).is_none() {
            self.drafts.remark(Remark::Recalls);
        }
        Some(self.drafts.emit(Op::Phi, &[each], Kind::Object))
    }

    /// Notes a value for the elements of a container.
    pub(super) fn remember_elements(&mut self, container: NodeId, aspect: Aspect, value: NodeId) {
        self.escape(value);
        let object = self.drafts.owner_of_elements(container);
        self.drafts.remember(self.state, Read { object, aspect, value });
    }

    /// A slot is written. Of containers that have escaped, any two may be the same.
    pub(super) fn forget_elements(&mut self, container: NodeId) {
        let (is_local, owner) =
            (self.state.object(container).is_some(), self.drafts.owner_of_elements(container));
        self.state.reads.retain(|read| {
            !matches!(read.aspect, Aspect::Elements | Aspect::Current)
                || is_local && read.object != container && read.object != owner
        });
    }

    /// A field of an object that has escaped is written. That of a mockup may be what a getter gives.
    pub(super) fn forget_field(&mut self, object: Option<NodeId>, field: FieldId) {
        let is_own = self.drafts.program.classes.is_application_field(field);
        self.state.reads.retain(|read| match read.aspect {
            Aspect::FinalField(other) | Aspect::Field(other) => other != field,
            Aspect::Getter(..) => is_own || Some(read.object) != object,
            Aspect::Elements | Aspect::Current => true,
        });
    }

    /// Code runs that may write anything. Even a final field is open to the reflection of one that gets its object.
    pub(super) fn forget_reads(&mut self, arguments: &[NodeId]) {
        let is_passed = |object| arguments.iter().any(|&it| self.drafts.is_view_of(it, object));
        self.state.reads.retain(|read| {
            matches!(read.aspect, Aspect::FinalField(_) | Aspect::Getter(..)) && !is_passed(read.object)
        });
    }
}

impl Builder<'_> {
    /// Whether a call that is left for the solver changes nothing that the state remembers.
    pub(super) fn is_quiet(&self, method: MethodRef, is_static: bool, arguments: &[NodeId]) -> bool {
        let program = self.program;
        let are_plain = |values: &[NodeId]| values.iter().all(|&it| self.drafts.kind(it) != Kind::Object);
        !program.classes.is_application(method.class)
            && (are_plain(arguments)
                || method.class == object() && matches!(&*method.name, "toString" | "hashCode" | "equals")
                || match program.resolver.resolve(method, is_static) {
                    Target::Code(mockup) => {
                        program.mockups.is_guard(mockup) || program.mockups.query(mockup).is_some()
                    }
                    Target::Library(Rest::Inert) => {
                        method.class != object() && !is_static && are_plain(&arguments[1..])
                    }
                    Target::Library(_) => false,
                })
    }

    /// The aspect that a call reads, if it gets a part of a request by a constant name or by none.
    pub(super) fn getter(
        &self,
        rules: &Rules,
        kind: CallKind,
        method: MethodRef,
        arguments: &[NodeId],
    ) -> Option<Aspect> {
        let is_getter = kind == CallKind::Virtual
            && !self.in_mockup()
            && method.name.starts_with("get")
            && matches!(method.descriptor.result(), ty @ Type::Ref(_) if self.drafts.kind_of(ty) == Kind::Text)
            && self.drafts.kind(arguments[0]) == Kind::Object
            && !method.name.starts_with("getNext")
            && rules.iter().any(|&rule| {
                self.program.guidelines[rule.guideline as usize].input.is_some()
                    && self.program.builtins.is_library_source(rule)
            });
        match *arguments {
            [_] if is_getter => Some(Aspect::Getter(method.name, None)),
            [_, name] if is_getter => Some(Aspect::Getter(method.name, Some(self.drafts.as_literal(name)?))),
            _ => None,
        }
    }

    /// Makes such a call.
    pub(super) fn get(
        &mut self,
        receiver: NodeId,
        aspect: Aspect,
        call: impl FnOnce(&mut Self) -> Option<NodeId>,
    ) -> Option<NodeId> {
        let before = self.state.reads.clone();
        let result = call(self)?;
        self.state.reads = before;
        Some(self.heap().recall(receiver, aspect, |_| result))
    }
}
