//! Interned names, types and descriptors. All are `Copy` and compare in constant time.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{LazyLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use ustr::Ustr;

/// An interned string. Classes go by their internal names: `java/lang/String`, `[I`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(Ustr);

/// By address, which spares a read of memory. So the order of a hash table differs from run to run.
impl Hash for Symbol {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.0.as_char_ptr() as usize);
    }
}

impl Symbol {
    pub fn new(text: &str) -> Self {
        Self(Ustr::from(text))
    }

    pub fn as_str(self) -> &'static str {
        self.0.as_str()
    }
}

/// The symbol of a string literal, interned once.
#[macro_export]
macro_rules! sym {
    ($text:expr) => {{
        static SYMBOL: std::sync::LazyLock<$crate::Symbol> =
            std::sync::LazyLock::new(|| $crate::Symbol::new($text));
        *SYMBOL
    }};
}

impl Deref for Symbol {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

/// A JVM type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    Void,
    Boolean,
    Byte,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
    /// A class, an interface or an array class.
    Ref(Symbol),
}

impl Type {
    /// Parses a field descriptor, or `V`.
    pub fn parse(descriptor: &str) -> Option<Self> {
        Self::parse_prefix(descriptor).filter(|(_, rest)| rest.is_empty()).map(|(parsed, _)| parsed)
    }

    fn parse_prefix(text: &str) -> Option<(Self, &str)> {
        let rank = text.bytes().take_while(|&byte| byte == b'[').count();
        let (primitive, end) = match text.as_bytes().get(rank)? {
            b'L' => (None, text.find(';')? + 1),
            b'V' if rank == 0 => (Some(Self::Void), 1),
            b'Z' => (Some(Self::Boolean), rank + 1),
            b'B' => (Some(Self::Byte), rank + 1),
            b'C' => (Some(Self::Char), rank + 1),
            b'S' => (Some(Self::Short), rank + 1),
            b'I' => (Some(Self::Int), rank + 1),
            b'J' => (Some(Self::Long), rank + 1),
            b'F' => (Some(Self::Float), rank + 1),
            b'D' => (Some(Self::Double), rank + 1),
            _ => return None,
        };
        let parsed = match primitive {
            _ if rank > 0 => Self::Ref(Symbol::new(&text[..end])),
            Some(primitive) => primitive,
            None => Self::Ref(Symbol::new(&text[1..end - 1])),
        };
        Some((parsed, &text[end..]))
    }

    /// The type of the elements of the array class `class`.
    pub fn element_of(class: Symbol) -> Option<Self> {
        Self::parse(class.strip_prefix('[')?)
    }

    pub fn class(self) -> Option<Symbol> {
        match self {
            Self::Ref(class) => Some(class),
            _ => None,
        }
    }
}

/// Prints the type as Java source would, with `$` before nested classes.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::Void => "void",
            Self::Boolean => "boolean",
            Self::Byte => "byte",
            Self::Char => "char",
            Self::Short => "short",
            Self::Int => "int",
            Self::Long => "long",
            Self::Float => "float",
            Self::Double => "double",
            Self::Ref(class) => {
                let base = class.trim_start_matches('[');
                let rank = class.len() - base.len();
                return match Self::parse(base).filter(|_| rank > 0) {
                    Some(element) => write!(f, "{element}{}", "[]".repeat(rank)),
                    None => f.write_str(&class.replace('/', ".")),
                };
            }
        })
    }
}

/// An interned, parsed method descriptor.
#[derive(Clone, Copy)]
pub struct Descriptor(&'static ParsedDescriptor);

struct ParsedDescriptor {
    text: Symbol,
    parameters: Box<[Type]>,
    result: Type,
}

impl Descriptor {
    /// Parses `(Ljava/lang/String;I)V` and its like.
    pub fn parse(text: &str) -> Option<Self> {
        type Shard = RwLock<FxHashMap<Symbol, Descriptor>>;
        static SHARDS: LazyLock<[Shard; 32]> = LazyLock::new(Default::default);

        let text = Symbol::new(text);
        let shard = &SHARDS[text.0.precomputed_hash() as usize % SHARDS.len()];
        if let Some(&known) = shard.read().unwrap_or_else(PoisonError::into_inner).get(&text) {
            return Some(known);
        }
        let mut rest = text.strip_prefix('(')?;
        let mut parameters = Vec::new();
        while !rest.starts_with(')') {
            let (parameter, tail) = Type::parse_prefix(rest).filter(|(parsed, _)| *parsed != Type::Void)?;
            parameters.push(parameter);
            rest = tail;
        }
        let parsed =
            ParsedDescriptor { text, parameters: parameters.into(), result: Type::parse(&rest[1..])? };
        let mut shard = shard.write().unwrap_or_else(PoisonError::into_inner);
        Some(*shard.entry(text).or_insert_with(|| Self(Box::leak(Box::new(parsed)))))
    }

    pub fn text(self) -> Symbol {
        self.0.text
    }

    /// The declared parameters, without the receiver.
    pub fn parameters(self) -> &'static [Type] {
        &self.0.parameters
    }

    pub fn result(self) -> Type {
        self.0.result
    }
}

impl PartialEq for Descriptor {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Descriptor {}

impl Hash for Descriptor {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl Ord for Descriptor {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.text().cmp(&other.text())
    }
}

impl PartialOrd for Descriptor {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Descriptor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

/// A method as an instruction names it; `class` may only inherit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MethodRef {
    pub class: Symbol,
    pub name: Symbol,
    pub descriptor: Descriptor,
}

/// Prints `java.util.List.add(int, java.lang.Object)`.
impl fmt::Display for MethodRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}(", Type::Ref(self.class), self.name)?;
        for (index, parameter) in self.descriptor.parameters().iter().enumerate() {
            write!(f, "{}{parameter}", if index == 0 { "" } else { ", " })?;
        }
        f.write_str(")")
    }
}

/// A field as an instruction names it; `class` may only inherit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldRef {
    pub class: Symbol,
    pub name: Symbol,
    pub ty: Type,
}

impl fmt::Display for FieldRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", Type::Ref(self.class), self.name)
    }
}
