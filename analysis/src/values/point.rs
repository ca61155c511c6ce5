//! What a vertex of the value-flow graph stands for, and how it gets its tag.

use crate::intern::id;
use crate::program::FieldId;
use crate::regions::{CellId, Edge, EdgeId, InstanceId, Owner, Place, RegionId, Regions, Traits};
use crate::unit::Unit;

id!(
    /// A set of classes of exceptions.
    ThrownId
);

/// A way into or out of an instance, other than a parameter itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Port {
    Result,
    /// The text in the exceptions of some classes.
    Thrown(ThrownId),
    /// A field of the parameter at this position.
    Field(u16, FieldId),
    /// A field of the new object that is returned.
    ResultField(FieldId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Point {
    /// No text at all.
    Nothing,
    /// Text that is no literal and comes from no builtin.
    Unknown,
    /// What a concatenation makes of null.
    NullText,

    /// The text that a node's value is, or carries. For a store, that which it stores.
    Node(Place),
    /// The same, with all that its library objects hold: `Text.contents`.
    Contents(Place),
    /// The contents, or "null".
    Spelled(Place),
    /// A number, which is unknown text unless it is a character of input.
    Unit(Place),
    /// The join of all that goes into a node.
    Operands(Place),
    /// The join of the arguments of a call into a library.
    Arguments(Place),
    /// What the receiver of that call takes in.
    Absorbed(Place),
    /// What the library makes of the receiver, the arguments and the results of callbacks.
    Made(Place),
    /// The join of the receiver and the arguments of that call.
    Handed(Place),
    /// What it makes of those alone. A library that may call many methods is not taken to pass them each other's results.
    Lent(Place),
    /// What an object carries that is built from the text which is made or thrown at a node.
    Carried(Place),
    /// What the call writes to buffers.
    Buffered(Place),
    /// A field of the objects at a node.
    Field(Place, FieldId),
    /// What a bean copy puts into a field of its target.
    Copied(Place, FieldId),
    /// A field of the object that a node creates, in one run of the instance.
    Own(Place, FieldId),

    In(InstanceId, Port),
    Out(InstanceId, Port),
    /// The caller's side of a port, where the object is known by regions alone.
    Passed(EdgeId, Port),
    /// The caller's side of a port that writes to cells.
    Returned(EdgeId, Port),

    Written(CellId),
    Read(CellId),
    /// All text in an owner's library objects, but for that which only their creators put there.
    HeldWritten(Owner),
    Held(Owner),
    /// All text that is put into the objects of a union through it, or through one that it is in.
    Above(RegionId),
    /// Likewise, through the fields of the application.
    DeepAbove(RegionId),
    /// All text in a region's objects, also through the fields of the application.
    Deep(RegionId),
}

impl Point {
    /// The node that it belongs to.
    pub(crate) fn place(self) -> Option<Place> {
        use Point::*;
        match self {
            Node(place) | Contents(place) | Spelled(place) | Unit(place) | Operands(place) => Some(place),
            Arguments(place) | Absorbed(place) | Made(place) | Carried(place) | Buffered(place) => {
                Some(place)
            }
            Handed(place) | Lent(place) | Field(place, _) | Copied(place, _) | Own(place, _) => Some(place),
            _ => None,
        }
    }

    /// The field or slot that it is on the way through, from a store to a load.
    pub(crate) fn field(self, regions: &Regions) -> Option<FieldId> {
        use Point::*;
        match self {
            Field(_, field) | Own(_, field) => Some(field),
            In(_, port) | Out(_, port) | Passed(_, port) | Returned(_, port) => match port {
                Port::Field(_, field) | Port::ResultField(field) => Some(field),
                Port::Result | Port::Thrown(_) => None,
            },
            Written(cell) | Read(cell) => Some(regions.cells.get(cell).1),
            HeldWritten(_) | Held(_) | Above(_) | DeepAbove(_) | Deep(_) => Some(FieldId::HELD),
            _ => None,
        }
    }

    /// The instance that it is in, of which a mockup counts as part. `None` if the whole program shares it.
    pub(super) fn host(self, regions: &Regions) -> Option<InstanceId> {
        let instance = match self {
            Self::In(instance, _) | Self::Out(instance, _) => Some(instance),
            Self::Passed(edge, _) | Self::Returned(edge, _) => Some(regions.edge(edge).call.instance),
            _ => self.place().map(|place| place.instance),
        };
        instance.map(|instance| regions.host(instance))
    }

    /// The tag of a node's value, if it can have one.
    pub(super) fn value(regions: &Regions, place: Place) -> Option<Self> {
        let traits = regions.traits(place);
        match regions.op(place) {
            op if op.is_unknown_text() => Some(Self::Unknown),
            _ if traits.is_tagged() => Some(Self::Node(place)),
            _ => traits.contains(Traits::CLEAN).then_some(Self::Unknown),
        }
    }

    /// The text in a node's value, if it can have any.
    pub(super) fn contents(regions: &Regions, place: Place) -> Option<Self> {
        match regions.traits(place).contains(Traits::HOLDER) {
            true => Some(Self::Contents(place)),
            false => Self::value(regions, place),
        }
    }
}

/// How the tag of a vertex follows from those of its inputs. Only a join has inputs across a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Join,
    Unknown,
    NullText,
    /// A parameter that counts as input.
    Input,
    /// Any word over the letters of its input.
    AnyWord,
    /// Likewise, unless that is just unknown text.
    Mix,
    /// Its input if that is worth carrying, and else unknown text.
    Carry,
    /// Its input if that has a mark, and else unknown text.
    Unit,
    /// Its input if that has a mark, and else nothing.
    Marked,
    /// The typing rule of its node's operation.
    Operation,
}

/// Why a step is in the graph although nothing shows that it can happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Widening {
    /// A variable had objects of too many classes, and was taken to hold any of its type.
    Classes,
    /// A serialiser was taken to write the fields of every object of a class.
    Depth,
    /// A library was taken to call any of many methods of an object that it is handed.
    Callbacks,
    /// A method with no model was taken to keep its argument, although the call asks its receiver for something.
    Absorption,
    /// A method with no model was taken to put what it was given into one certain part of its result.
    Parts,
    /// A getter with no model was taken to give what a setter of another name was given.
    Property,
    /// A method with no model was taken to make what it looks up of the key that it is given.
    Lookup,
    /// A builder of addresses with no model was taken to put a part of the path or the query anywhere, as it is.
    Address,
    /// Reflection whose target is not known was taken to give its arguments back.
    Reflection,
}

/// An input of a vertex, before the graph is numbered.
#[derive(Clone, Copy, Debug)]
pub(super) struct Feed {
    pub(super) from: Point,
    /// The call that it crosses.
    pub(super) via: Option<EdgeId>,
    pub(super) widening: Option<Widening>,
}

impl From<Point> for Feed {
    fn from(from: Point) -> Self {
        Self { from, via: None, widening: None }
    }
}

impl Feed {
    pub(super) fn across(regions: &Regions, edge: EdgeId, from: Point) -> Self {
        let Edge { callee, is_widened, .. } = *regions.edge(edge);
        let is_hosted = regions.host(callee) != callee;
        let widening = match regions.unit(callee).unit {
            Unit::Callbacks { are_guessed: true, .. } => Some(Widening::Callbacks),
            _ => is_widened.then_some(Widening::Classes),
        };
        Self { from, via: (!is_hosted).then_some(edge), widening }
    }

    pub(super) fn widened(self, widening: Option<Widening>) -> Self {
        Self { widening: self.widening.or(widening), ..self }
    }
}
