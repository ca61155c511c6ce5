//! Lets an initialiser configure a library object after it has put it into a field, as in
//! `static { FACTORY.setFeature(...); }`. The store waits, and the object does not escape, for as long as no
//! other code can read the field: the class is being initialised, or the constructor has kept `this` to itself.

use jarward_ir::{MethodRef, Symbol, sym};

use super::drafts::Kind;
use super::graph::{NodeId, Op};
use super::objects::Heap;
use super::state::{Home, Values};
use crate::program::{FieldId, constructor};

impl Heap<'_, '_> {
    /// Returns whether the store can wait.
    pub(super) fn defer_store(&mut self, home: Home, value: NodeId) -> bool {
        // The order of writes does not matter to a container.
        let is_worth_it = |class| {
            !self.drafts.program.classes.is_application(class)
                && !self.drafts.program.library.is_container(class)
        };
        if !self.drafts.exact_class(value).is_some_and(is_worth_it) || !self.is_being_initialised(home) {
            return false;
        }
        let object = self.state.object_mut(value).filter(|object| object.home.is_none());
        object.map(|object| object.home = Some(home)).is_some()
    }

    fn is_being_initialised(&self, (object, field): Home) -> bool {
        let (program, method) = (self.drafts.program, self.frames[0].method);
        let is_initialiser = match object {
            None => program.classes.method(method).name == sym!("<clinit>"),
            Some(this) => {
                program.classes.method(method).name == constructor()
                    && *self.drafts.op(this) == Op::Param(0)
                    && !self.history.has_shared_receiver
            }
        };
        // What an iteration leaves waiting would not reach the next.
        is_initialiser
            && program.classes.application_owner(field) == Some(program.classes.owner(method).name)
            && self.frames.iter().all(|frame| frame.headers.is_empty())
    }

    /// The object that waits to be stored there.
    pub(super) fn waiting_for(&self, home: Home) -> Option<NodeId> {
        self.state.heap.iter().find(|(_, object)| object.home == Some(home)).map(|&(node, _)| node)
    }

    /// What is asked of a caught exception is taken not to read the field.
    pub(super) fn before_call(&mut self, method: MethodRef, arguments: &[NodeId]) {
        let is_plain = |&value: &NodeId| {
            self.drafts.kind(value) != Kind::Object || matches!(self.drafts.op(value), Op::Catch(_))
        };
        if self.drafts.program.classes.is_application(method.class) || !arguments.iter().all(is_plain) {
            self.make_stores(None);
        }
    }

    /// The static initialiser of another class may read the field.
    pub(super) fn before_initialising(&mut self, class: Symbol) {
        let is_own = |method| self.drafts.program.classes.owner(method).name == class;
        if self.drafts.program.classes.is_application(class)
            && !self.frames.first().is_some_and(|it| is_own(it.method))
        {
            self.make_stores(None);
        }
    }

    /// Other code gets hold of a value that this method did not create.
    pub(super) fn before_sharing(&mut self, value: NodeId) {
        if !self.history.has_shared_receiver
            && self.drafts.lineage(value).any(|node| *self.drafts.op(node) == Op::Param(0))
        {
            self.history.has_shared_receiver = true;
            self.make_stores(None);
        }
    }

    /// Makes the stores that wait, for one field or for all.
    pub(super) fn make_stores(&mut self, field: Option<FieldId>) {
        let is_due = |(_, own): Home| field.is_none_or(|field| field == own);
        let due = self.state.heap.iter().filter(|(_, object)| object.home.is_some_and(is_due));
        let due: Values = due.map(|&(node, _)| node).collect();
        due.into_iter().for_each(|node| self.escape(node));
    }
}
