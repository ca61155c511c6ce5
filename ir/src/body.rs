//! Method bodies: basic blocks of three-address statements over untyped registers.
//!
//! Registers may be assigned many times, and a `long` or `double` takes one. Block 0 is the entry and
//! nothing jumps to it. Subroutines and `invokedynamic` are gone by the time a body exists.

use crate::{FieldRef, MethodRef, Symbol, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reg(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Body {
    /// Every register of the body is below this number.
    pub registers: u32,
    /// The receiver, if there is one, and then the parameters.
    pub parameters: Box<[Reg]>,
    pub blocks: Box<[Block]>,
    /// Names from the debug information. One register may have several.
    pub local_names: Box<[(Reg, Symbol)]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub stmts: Box<[Stmt]>,
    pub terminator: Terminator,
    pub terminator_line: Line,
    /// The handlers that cover the whole block, in the order in which the JVM tries them.
    pub handlers: Box<[Handler]>,
}

/// A line of the class's source file; 0 where the class file does not say.
pub type Line = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler {
    /// `None` catches everything.
    pub class: Option<Symbol>,
    /// Starts with [`Expr::Caught`], and is entered by exceptions only.
    pub target: BlockId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Reg(Reg),
    /// An `int`, or anything narrower.
    Int(i32),
    Null,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stmt {
    /// Where the value goes, if the expression has one.
    pub target: Option<Reg>,
    pub expr: Expr,
    pub line: Line,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    Copy(Operand),
    Constant(Constant),
    /// A value of which only the type is known: a method handle, a dynamic constant, the index that a
    /// pattern switch picks.
    Unknown(Box<Type>),
    /// The exception that entered this handler.
    Caught,
    Binary(BinaryOp, Numeric, Operand, Operand),
    Negate(Numeric, Operand),
    Convert {
        from: Numeric,
        to: Numeric,
        value: Operand,
    },
    /// String concatenation. Parts of reference type stand for `String.valueOf(part)`.
    Concat(Box<[ConcatPart]>),
    New(Symbol),
    /// `class` is the array class; there is one length for each dimension that is allocated.
    NewArray {
        class: Symbol,
        lengths: Box<[Operand]>,
    },
    ArrayLength(Operand),
    LoadElement {
        kind: ElementKind,
        array: Operand,
        index: Operand,
    },
    StoreElement {
        kind: ElementKind,
        array: Operand,
        index: Operand,
        value: Operand,
    },
    /// `object` is `None` for a static field.
    LoadField {
        object: Option<Operand>,
        field: Box<FieldRef>,
    },
    StoreField {
        object: Option<Operand>,
        field: Box<FieldRef>,
        value: Operand,
    },
    Cast(Operand, Symbol),
    InstanceOf(Operand, Symbol),
    Call(Box<Call>),
    MonitorEnter(Operand),
    MonitorExit(Operand),
}

const _: () = assert!(size_of::<Stmt>() <= 48);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(i32),
    Long(i64),
    /// The bits of a `float`.
    Float(u32),
    /// The bits of a `double`.
    Double(u64),
    String(Symbol),
    Class(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConcatPart {
    Literal(Symbol),
    Value(Operand, Type),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub kind: CallKind,
    pub method: MethodRef,
    /// The receiver, unless the call is static, and then the arguments.
    pub arguments: Box<[Operand]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CallKind {
    Static,
    /// Constructors, `super` calls and older private calls: no dispatch.
    Special,
    /// `invokevirtual` and `invokeinterface`.
    Virtual,
}

/// `Byte`, `Char` and `Short` occur only as the target of a conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numeric {
    Byte,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ElementKind {
    /// `Byte` also stands for `boolean`.
    Primitive(Numeric),
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Ushr,
    /// Yields -1, 0 or 1.
    Compare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Ge,
    Gt,
    Le,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Terminator {
    Goto(BlockId),
    /// Compares two `int`s or two references.
    If {
        comparison: Comparison,
        left: Operand,
        right: Operand,
        then: BlockId,
        otherwise: BlockId,
    },
    Switch {
        value: Operand,
        cases: Box<[(i32, BlockId)]>,
        default: BlockId,
    },
    Return(Option<Operand>),
    Throw(Operand),
}

impl Comparison {
    pub fn holds(self, left: i32, right: i32) -> bool {
        match self {
            Self::Eq => left == right,
            Self::Ne => left != right,
            Self::Lt => left < right,
            Self::Ge => left >= right,
            Self::Gt => left > right,
            Self::Le => left <= right,
        }
    }
}

impl Expr {
    /// Visits every operand that the expression reads.
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Self::Constant(_) | Self::Unknown(_) | Self::Caught | Self::New(_) => {}
            Self::Copy(value)
            | Self::Negate(_, value)
            | Self::Convert { value, .. }
            | Self::ArrayLength(value)
            | Self::Cast(value, _)
            | Self::InstanceOf(value, _)
            | Self::MonitorEnter(value)
            | Self::MonitorExit(value) => visit(*value),
            Self::Binary(_, _, left, right) | Self::LoadElement { array: left, index: right, .. } => {
                [*left, *right].into_iter().for_each(visit);
            }
            Self::StoreElement { array, index, value, .. } => {
                [*array, *index, *value].into_iter().for_each(visit);
            }
            Self::LoadField { object, .. } => object.iter().copied().for_each(visit),
            Self::StoreField { object, value, .. } => object.iter().chain([value]).copied().for_each(visit),
            Self::NewArray { lengths, .. } => lengths.iter().copied().for_each(visit),
            Self::Call(call) => call.arguments.iter().copied().for_each(visit),
            Self::Concat(parts) => {
                for part in parts {
                    if let ConcatPart::Value(value, _) = part {
                        visit(*value);
                    }
                }
            }
        }
    }

    /// Whether evaluating the expression can raise an exception, errors of the JVM itself aside.
    pub fn can_throw(&self) -> bool {
        match self {
            Self::Binary(op, ..) => matches!(op, BinaryOp::Div | BinaryOp::Rem),
            Self::Copy(_)
            | Self::Constant(_)
            | Self::Caught
            | Self::Negate(..)
            | Self::Convert { .. }
            | Self::InstanceOf(..) => false,
            _ => true,
        }
    }
}

impl Terminator {
    /// Visits every operand that the terminator reads.
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Self::Goto(_) | Self::Return(None) => {}
            Self::If { left, right, .. } => [*left, *right].into_iter().for_each(visit),
            Self::Switch { value, .. } | Self::Return(Some(value)) | Self::Throw(value) => visit(*value),
        }
    }

    /// The blocks that it can jump to, with repeats.
    pub fn targets(&self) -> impl Iterator<Item = BlockId> {
        let (cases, rest): (&[_], _) = match self {
            Self::Goto(target) => (&[], [Some(*target), None]),
            Self::If { then, otherwise, .. } => (&[], [Some(*then), Some(*otherwise)]),
            Self::Switch { cases, default, .. } => (cases, [Some(*default), None]),
            Self::Return(_) | Self::Throw(_) => (&[], [None, None]),
        };
        cases.iter().map(|&(_, target)| target).chain(rest.into_iter().flatten())
    }
}

impl Block {
    /// The targets of the terminator and of the handlers, with repeats.
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        self.terminator.targets().chain(self.handlers.iter().map(|handler| handler.target))
    }
}
