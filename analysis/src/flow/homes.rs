//! Lets an initialiser configure an object after it has put it into a field, as in
//! `static { FACTORY.setFeature(...); }`. No other code can read the field yet, so the store waits until some
//! may run, and the object does not escape before that.

use jarward_ir::{MethodRef, sym};

use super::builder::{Builder, Kind, Values};
use super::graph::{NodeId, Op};
use crate::program::{FieldId, constructor};

/// The field that an object is to be stored in once it escapes, and the object that has the field.
pub(super) type Home = (Option<NodeId>, FieldId);

impl Builder<'_> {
    /// Returns whether the store can wait.
    pub(super) fn defer_store(&mut self, home: Home, value: NodeId) -> bool {
        let has_state = |class| !self.program.is_application(class) && !self.program.is_container(class);
        if !self.exact_class(value).is_some_and(has_state) || !self.is_being_initialised(home) {
            return false;
        }
        let object = self.object_mut(value).filter(|object| object.home.is_none());
        object.map(|object| object.home = Some(home)).is_some()
    }

    fn is_being_initialised(&self, (object, field): Home) -> bool {
        let (program, method) = (self.program, self.frames[0].method);
        let is_initialiser = match object {
            None => program.method(method).name == sym!("<clinit>"),
            Some(this) => program.method(method).name == constructor() && *self.op(this) == Op::Param(0),
        };
        // What an iteration leaves waiting would not reach the next.
        is_initialiser
            && program.application_owner(field) == Some(program.owner(method).name)
            && self.frames.iter().all(|frame| frame.headers.is_empty())
    }

    /// The object that waits to be stored there.
    pub(super) fn waiting_for(&self, home: Home) -> Option<NodeId> {
        self.state.heap.iter().find(|(_, object)| object.home == Some(home)).map(|&(node, _)| node)
    }

    /// Whether a call may lead to code that reads a field. What is asked of a caught exception does not count.
    pub(super) fn may_run_application(&self, method: MethodRef, arguments: &[NodeId]) -> bool {
        let is_plain =
            |&value: &NodeId| self.kind(value) != Kind::Object || matches!(self.op(value), Op::Catch(_));
        self.program.is_application(method.class) || !arguments.iter().all(is_plain)
    }

    /// Makes the stores that wait, for one field or for all.
    pub(super) fn make_stores(&mut self, field: Option<FieldId>) {
        let is_due = |(_, own): Home| field.is_none_or(|field| field == own);
        let due = self.state.heap.iter().filter(|(_, object)| object.home.is_some_and(is_due));
        let due: Values = due.map(|&(node, _)| node).collect();
        due.into_iter().for_each(|node| self.escape(node));
    }
}
