//! The flow facts of one method: a sparse graph of what moves references, text or events.
//!
//! Nodes are in SSA form. Their order is that of a reverse postorder walk, so only a [`Op::Phi`] has
//! operands that come later. The heap is flow-insensitive, so a load or a store has no position. Only
//! *steps* do: the calls, events, throws and returns that effects are composed from.

use std::ops::Range;

use jarward_ir::{Comparison, Line, MethodRef, Symbol, Type};

use super::format::Syntax;
use crate::guideline::Placeholder;
use crate::intern::id;
use crate::program::{ClassId, FieldId, MethodId, Rules, constructor};
use crate::regex::Outcome;
use crate::unit::Known;

id!(NodeId);
id!(StepId);
id!(SiteId);

impl NodeId {
    pub(crate) const NULL: Self = Self(0);
    /// Stands for every value that can have neither a tag nor a region.
    pub(crate) const NUMBER: Self = Self(1);
}

impl StepId {
    pub(crate) const ENTRY: Self = Self(0);
}

/// A line of an application method that is, or was inlined into, the graph's method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub(crate) method: MethodId,
    pub(crate) line: Line,
    /// The call that was inlined.
    pub(crate) caller: Option<SiteId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// Counted from the receiver.
    Param(u16),
    Null,
    Int(i32),
    Long(i64),
    Number,
    Literal(Symbol),
    Phi,
    Concat,
    New(Symbol),
    /// An object from outside, whose text is that of the operands.
    Unknown(Symbol),
    Cast(Symbol),
    /// `[object]`, or no operand for a static field.
    Load(FieldId),
    /// `[value, object]`, or `[value]` for a static field.
    Store(FieldId),
    /// `[container, key]`, or `[container]` for any slot.
    Get,
    /// `[value, container, key]`.
    Put,
    Text(TextOp),
    /// The answer of a guard about its operands. Only branches use it.
    Test(Test),
    /// The first operand, where a test of it and the other operands came out one way.
    Narrow(Narrowing),
    Call(Box<CallSite>),
    /// The `checks` and `emits` of builtins. The operands are the receiver's and arguments' contents.
    Event(Box<BuiltinSite>),
    /// The `returns` of builtins. The operands are the call's result and then those of an event.
    Retag(Box<BuiltinSite>),
    /// The `confirms` of builtins. The operands are the confirmed value and then those of an event.
    Confirm(Box<(BuiltinSite, Placeholder)>),
    /// Keeps the values of a call that builtins follow one by one: its result, its receiver and its arguments.
    Track(Box<BuiltinSite>),
    /// An exception of this class that enters a handler.
    Catch(Symbol),
    Throw(Box<ThrowSite>),
    Return,
}

const _: () = assert!(size_of::<Op>() <= 16);

/// The intrinsics of `jarward.mockup.Text`, which documents them, and a few of the engine's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextOp {
    Unknown,
    Alike,
    Contents,
    DeepContents,
    Rearranged,
    /// Like `Rearranged`, for a part of one text.
    Piece,
    Decoded,
    Replace,
    ReplacePattern,
    Property,
    /// `[format, any argument]`, where the format was not a constant in the method itself.
    Format(Syntax),
    ClassOf,
    /// `[value, result of its toString]`.
    Stringify,
    /// Arithmetic on units.
    Arithmetic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Same,
    Member,
    Matches,
    Finds,
    Contains,
    IndexOf,
    LastIndexOf,
    /// One more than the last index.
    AfterLast,
    StartsWith,
    EndsWith,
    UnitMatches,
    /// `[answer, confirm nodes…]`: if the answer is true, each confirm node replaces its first operand.
    Confirms,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Narrowing {
    IsNull,
    /// TA-If: the same object as the second operand.
    Identical,
    /// Equal text to the second operand.
    EqualTo,
    /// `[text, container, members]`.
    Member,
    /// Text that one guideline takes for another spelling of the second operand.
    SpelledAs(u32),
    /// `[text, regular expression]`, and for a group, its number or name.
    Regex(Outcome),
    Lacks,
    StartsWith,
    UnitMatches,
    Unit(Comparison, i32),
    /// `Flow.guessed`, which rules nothing out.
    Guessed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CallSite {
    pub(crate) method: MethodRef,
    pub(crate) dispatch: Dispatch,
    /// The method that the application's instruction names, which an inlined mockup may hide.
    pub(crate) shown: MethodRef,
    pub(crate) rules: Option<Rules>,
    /// The [`Op::Catch`] nodes that cover the call, innermost first.
    pub(crate) handlers: Box<[NodeId]>,
    /// The constants among the operands, by position.
    pub(crate) constants: Box<[(u16, Known)]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dispatch {
    Static,
    /// The receiver's method is that of this class.
    Exact(Symbol),
    Virtual,
    /// Like `Virtual`, and never handed on to a shared dispatch.
    FanOut,
    /// Like `Virtual`, in a thread of its own.
    Spawn,
    /// A library that calls back its first argument, and never hands that on to a shared fan-out.
    CallBack,
    /// A library constructor with no mockup. It has no receiver, and returns the object.
    Construct,
    /// A method that is known by only its name and number of arguments.
    Named,
    /// `[class, name, receiver, value]`.
    Reflect(Reflection),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reflection {
    Initialise,
    Instantiate,
    Invoke,
    Read,
    Write,
    Copy,
}

impl CallSite {
    /// The declared type of the call's value.
    pub(crate) fn result(&self) -> Type {
        match self.dispatch {
            Dispatch::Construct => Type::Ref(self.method.class),
            _ => self.method.descriptor.result(),
        }
    }

    /// Whether the class of the receiver picks the target.
    pub(crate) fn dispatches(&self) -> bool {
        matches!(self.dispatch, Dispatch::Virtual | Dispatch::FanOut | Dispatch::Spawn | Dispatch::Named)
    }

    /// The position of the first operand that is no receiver.
    pub(crate) fn first_argument(&self) -> usize {
        usize::from(!matches!(self.dispatch, Dispatch::Static | Dispatch::CallBack | Dispatch::Construct))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BuiltinSite {
    pub(crate) method: MethodRef,
    pub(crate) shown: MethodRef,
    pub(crate) rules: Rules,
    /// Whether the call dispatches, so that an application override may run in place of a source.
    pub(crate) is_virtual: bool,
}

impl BuiltinSite {
    /// The declared type of what `returns` speaks of.
    pub(crate) fn result(&self) -> Type {
        match self.method.name == constructor() {
            true => Type::Ref(self.method.class),
            false => self.method.descriptor.result(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ThrowSite {
    /// The class of the exception, or a superclass.
    pub(crate) class: Symbol,
    /// Whether it is the application that throws, so that it counts as ending a run.
    pub(crate) is_explicit: bool,
    pub(crate) handlers: Box<[NodeId]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) op: Op,
    /// Where this node's operands start, and so where those of the one before it end.
    pub(super) first_operand: u32,
    site: u32,
    /// Whether another node has it as an operand.
    pub(crate) is_used: bool,
    /// Whether a branch compares it.
    pub(crate) is_tested: bool,
}

impl Node {
    pub(super) fn new(op: Op, first_operand: u32, site: Option<SiteId>) -> Self {
        Self {
            op,
            first_operand,
            site: site.map_or(u32::MAX, |site| site.0),
            is_used: false,
            is_tested: false,
        }
    }

    /// The innermost place in the application; `None` in the graph of a mockup.
    pub(crate) fn site(&self) -> Option<SiteId> {
        (self.site != u32::MAX).then_some(SiteId(self.site))
    }
}

impl Op {
    /// Whether its value is text that is no literal and holds no input.
    pub(crate) fn is_unknown_text(&self) -> bool {
        matches!(self, Self::Long(_) | Self::Number | Self::Test(_) | Self::Text(TextOp::Unknown))
    }

    /// The builtin typings that it applies.
    pub(crate) fn builtins(&self) -> Option<&BuiltinSite> {
        match self {
            Self::Event(site) | Self::Retag(site) => Some(site),
            Self::Confirm(confirm) => Some(&confirm.0),
            _ => None,
        }
    }

    pub(crate) fn handlers(&self) -> &[NodeId] {
        match self {
            Self::Call(call) => &call.handlers,
            Self::Throw(throw) => &throw.handlers,
            _ => &[],
        }
    }
}

/// Where the graph does not follow a value, so that a verdict may need an assumption.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Remark {
    /// A number that may be a character becomes a `long` or a `short`, or is boxed.
    HidesUnit,
    /// A number that may have come that way is used as a character or a byte.
    MakesUnit,
    /// What could have been changed is taken to be as it was checked.
    Recalls,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Graph {
    pub(crate) nodes: Box<[Node]>,
    pub(super) operands: Box<[NodeId]>,
    pub(crate) sites: Box<[Site]>,
    /// The node of each step; `None` for the entry and where control merely joins.
    pub(crate) steps: Box<[Option<NodeId>]>,
    /// Which step may follow which, sorted. An edge to a catch is taken by an implicit exception.
    pub(super) edges: Box<[(StepId, StepId)]>,
    /// The step of each catch node, sorted.
    pub(super) catches: Box<[(NodeId, StepId)]>,
    /// Classes whose static initialisers may have to run first.
    pub(crate) initialises: Box<[ClassId]>,
    /// The application methods that were inlined.
    pub(crate) inlined: Box<[MethodId]>,
    /// Each with its line, or in the graph of a mockup, with `None`.
    pub(crate) remarks: Box<[(Remark, Option<SiteId>)]>,
    /// The steps that a real library takes later than its mockup, by their numbers.
    pub(crate) deferred: Box<[Range<u32>]>,
    /// The object parameter that every return gives back. Each caller then takes its own argument as the
    /// result, so callers that share a key do not get each other's.
    pub(crate) returned_parameter: Option<u16>,
}

impl Graph {
    pub(crate) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    pub(crate) fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    pub(crate) fn operands(&self, node: NodeId) -> &[NodeId] {
        let end =
            self.nodes.get(node.index() + 1).map_or(self.operands.len(), |next| next.first_operand as usize);
        &self.operands[self.node(node).first_operand as usize..end]
    }

    pub(crate) fn successors(&self, step: StepId) -> impl Iterator<Item = StepId> {
        let first = self.edges.partition_point(|&(from, _)| from < step);
        self.edges[first..].iter().take_while(move |&&(from, _)| from == step).map(|&(_, to)| to)
    }

    pub(crate) fn has_handlers(&self) -> bool {
        !self.catches.is_empty()
    }

    pub(crate) fn step_of_catch(&self, catch: NodeId) -> StepId {
        self.catches[self.catches.partition_point(|&(other, _)| other < catch)].1
    }

    /// A site and the inlined calls that lead to it, innermost first.
    pub(crate) fn call_chain(&self, site: Option<SiteId>) -> impl Iterator<Item = Site> {
        let get = |site: Option<SiteId>| site.map(|site| self.sites[site.index()]);
        std::iter::successors(get(site), move |site| get(site.caller))
    }
}
