//! Lowers the bytecode of methods to the three-address IR.
//!
//! [`layout`] cuts the code into spans, [`body`] walks the reachable ones, and [`instruction`] runs each on
//! the symbolic operand stack of a [`frame`].

mod body;
mod dynamic;
mod frame;
mod instruction;
mod lambda;
mod layout;
mod lines;
mod subroutine;

use cafebabe::ClassFile;
use cafebabe::attributes::{BootstrapMethodEntry, CodeData};
use jarward_ir::{Block, BlockId, Body, Class, FieldRef, Method, MethodRef, Symbol, Terminator};
use rustc_hash::FxHashMap;

use self::frame::Frame;
use self::lines::SourceMap;
use crate::class::{ClassError, attribute};

type Result<T> = std::result::Result<T, ClassError>;

/// What the methods of one class share while they are lowered.
pub(crate) struct Host<'a> {
    file: &'a ClassFile<'a>,
    name: Symbol,
    /// The file that the lines of the bodies refer to.
    pub(crate) source_file: Option<Symbol>,
    source_map: Option<SourceMap>,
    bootstraps: &'a [BootstrapMethodEntry<'a>],
    /// The members met so far, by their index in the constant pool. This saves interning their names again.
    fields: FxHashMap<u16, FieldRef>,
    methods: FxHashMap<u16, MethodRef>,
    /// Kept from method to method for its buffers.
    frame: Frame,
    /// For all `invokedynamic` instructions of the class.
    linking: Budget,
    pub(crate) lambdas: Vec<Class>,
}

impl<'a> Host<'a> {
    pub(crate) fn new(file: &'a ClassFile<'a>, class: &Class) -> Self {
        let source_map = attribute!(file.attributes, SourceDebugExtension)
            .and_then(|text| SourceMap::parse(text, &class.name));
        Self {
            file,
            name: class.name,
            source_file: source_map.as_ref().map(|map| map.file).or(class.source_file),
            source_map,
            bootstraps: attribute!(file.attributes, BootstrapMethods).map_or(&[], Vec::as_slice),
            fields: FxHashMap::default(),
            methods: FxHashMap::default(),
            frame: Frame::default(),
            linking: Budget::new(),
            lambdas: Vec::new(),
        }
    }

    pub(crate) fn lower(&mut self, method: &Method, code: &CodeData<'_>) -> Result<Body> {
        body::lower(self, method, code)
    }
}

/// Bounds work that is not linear in the size of the code: handlers times blocks, stack depth times blocks,
/// copies of subroutines, call sites times bootstrap arguments. It is 64 steps for each byte that a method
/// may have.
struct Budget(usize);

impl Budget {
    fn new() -> Self {
        Self(1 << 22)
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.0 = self.0.checked_sub(work).ok_or_else(|| ClassError::new("its code is too intricate"))?;
        Ok(())
    }
}

/// Rewrites the ids of the blocks that `block` leads to.
pub(crate) fn retarget(block: &mut Block, new_id: impl Fn(BlockId) -> BlockId) {
    let rewrite = |target: &mut BlockId| *target = new_id(*target);
    block.handlers.iter_mut().for_each(|handler| rewrite(&mut handler.target));
    match &mut block.terminator {
        Terminator::Goto(target) => rewrite(target),
        Terminator::If { then, otherwise, .. } => [then, otherwise].into_iter().for_each(rewrite),
        Terminator::Switch { cases, default, .. } => {
            cases.iter_mut().map(|(_, target)| target).chain([default]).for_each(rewrite);
        }
        Terminator::Return(_) | Terminator::Throw(_) => {}
    }
}
