//! What a rule can ask of the tables. The solver grants it, and the closing pass looks it up.

use std::ops::Range;

use super::cells::{CellId, Owner};
use super::context::{Context, ContextId};
use super::region::{Region, RegionId};
use super::summary::{InstanceId, Place, UnitId};
use super::tables::{Tables, VarId};
use crate::db::Db;
use crate::outcome::AssumptionKind;
use crate::program::{ClassId, FieldId, Rest};
use crate::unit::Unit;

/// A method that gives `None` has refused: because of a bound, or because the tables lack the entry.
pub(super) trait Demands {
    fn db(&self) -> &dyn Db;

    fn tables(&self) -> &Tables;

    /// The variable must have the part of the region that its declared type allows.
    fn add(&mut self, var: VarId, region: RegionId);

    /// Likewise, for every region of `from`.
    fn flow(&mut self, from: VarId, to: VarId);

    fn region(&mut self, region: Region) -> Option<RegionId>;

    fn cell(&mut self, owner: Owner, field: FieldId) -> Option<CellId>;

    /// Only a specialised unit may be refused.
    fn unit(&mut self, unit: &Unit) -> Option<UnitId>;

    fn context(&mut self, context: Context) -> Option<ContextId>;

    /// The unit in that context, or else in a wider one.
    fn instance(&mut self, unit: UnitId, context: Option<ContextId>) -> Option<InstanceId>;

    /// Adds a call to the call graph. Returns whether it is new.
    fn connect(&mut self, edge: Edge) -> bool;

    /// Returns whether the node had no such note.
    fn note(&mut self, place: Place, note: Note) -> bool;

    /// Whether the call has a [`Note::Library`] so far.
    fn calls_library(&self, place: Place) -> bool;

    fn initialise(&mut self, class: ClassId);

    /// A rule lacks text for an operand. Returns whether none will come, so that it is to take it as unknown.
    fn gives_up_waiting(&mut self, place: Place) -> bool;
}

/// A call from a node to an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) call: Place,
    pub(crate) callee: InstanceId,
    pub(crate) kind: EdgeKind,
    pub(super) binding: Binding,
    /// Whether only a widened region of the receiver leads to the callee.
    pub(crate) is_widened: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum EdgeKind {
    Call,
    /// A library method may call it any number of times.
    Callback,
    /// It runs in another thread.
    Spawn,
}

/// Which operands of a call become which parameters of its callee.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Binding {
    pub(super) receiver: Receiver,
    pub(super) arguments: Arguments,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Receiver {
    /// The callee is static.
    None,
    Operand(u16),
    /// The call creates it.
    Created,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Arguments {
    /// One each, from this operand on.
    From(u16),
    /// All operands from this one on are the one parameter.
    Gathered(u16),
    /// This operand is every parameter.
    Spread(u16),
    /// A library makes them up.
    Unknown,
}

/// What a call passes for one parameter.
pub(crate) enum Actual {
    /// Any of the operands at these positions, as far as the call has them.
    Operands(Range<usize>),
    /// A value that a library makes of all that it was given.
    Unknown,
}

impl Edge {
    pub(crate) fn actual(&self, parameter: usize) -> Actual {
        let one = |position: usize| Actual::Operands(position..position + 1);
        let index = match (self.binding.receiver, parameter) {
            (Receiver::None, _) => parameter,
            (Receiver::Operand(position), 0) => return one(position.into()),
            (Receiver::Created, 0) => return Actual::Operands(0..0),
            _ => parameter - 1,
        };
        match self.binding.arguments {
            Arguments::From(first) => one(usize::from(first) + index),
            Arguments::Gathered(first) => Actual::Operands(first.into()..usize::MAX),
            Arguments::Spread(position) => one(position.into()),
            Arguments::Unknown => Actual::Unknown,
        }
    }
}

/// What a call does besides entering instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Note {
    /// It runs a method that has no code.
    Library(Rest),
    /// It runs a mockup that leaves the result open.
    OpenResult,
    /// Reflection whose target is not known makes its result of what it is given.
    Unresolved,
    /// Reflection reads or writes this field.
    Access(FieldId),
    /// A bean copy moves the first field of its source to the second of its target.
    Copy(FieldId, FieldId),
    /// A bean copy fills this field of its target from the text in its source.
    Fill(FieldId),
    Assumption(AssumptionKind),
}
