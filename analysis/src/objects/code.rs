//! What the rules need to know of one body.

use std::cell::RefCell;
use std::sync::Arc;

use jarward_ir::{BinaryOp, Block, BlockId, Body, Comparison, Expr, Operand, Reg, Symbol, Terminator};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flow::Shape;
use crate::program::MethodId;

pub(super) struct Code {
    pub(super) method: MethodId,
    pub(super) body: Arc<Body>,
    shape: Shape,
    /// For each register, how many statements assign it.
    assignments: Vec<u32>,
    /// For each register, whether it is worth knowing if it is zero.
    is_flag: Vec<bool>,
    ending: RefCell<FxHashMap<(BlockId, BlockId), bool>>,
}

impl Code {
    pub(super) fn new(method: MethodId, body: Arc<Body>) -> Self {
        let count = body.registers as usize;
        let (mut assignments, mut tests, mut is_set) = (vec![0; count], vec![0; count], vec![false; count]);
        for block in &body.blocks {
            for (Reg(target), expr) in block.stmts.iter().filter_map(|it| Some((it.target?, &it.expr))) {
                assignments[target as usize] += 1;
                is_set[target as usize] |=
                    matches!(expr, Expr::Copy(Operand::Int(0 | 1) | Operand::Null) | Expr::InstanceOf(..));
            }
            test_for_zero(&block.terminator)
                .into_iter()
                .for_each(|(Reg(tested), _)| tests[tested as usize] += 1);
        }
        body.parameters.iter().for_each(|&Reg(parameter)| is_set[parameter as usize] = true);
        let is_flag =
            tests.into_iter().zip(is_set).map(|(tests, is_set)| tests > u32::from(!is_set)).collect();
        Self {
            method,
            shape: Shape::new(body.clone()),
            body,
            assignments,
            is_flag,
            ending: RefCell::default(),
        }
    }

    pub(super) fn block(&self, block: BlockId) -> &Block {
        &self.body.blocks[block.0 as usize]
    }

    pub(super) fn is_flag(&self, Reg(register): Reg) -> bool {
        self.is_flag[register as usize]
    }

    /// The position of the parameter that a register holds from start to end.
    pub(super) fn parameter(&self, register: u32) -> Option<usize> {
        let position = self.body.parameters.iter().position(|&it| it == Reg(register));
        position.filter(|_| self.assignments[register as usize] == 0)
    }

    /// A parameter stays live for the sake of the caller.
    pub(super) fn is_live(&self, block: BlockId, register: u32) -> bool {
        self.shape.is_live(block, register as usize) || self.parameter(register).is_some()
    }

    pub(super) fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.shape.is_back_edge(from, to)
    }

    /// Whether a jump back belongs to a loop that counts towards a bound, or that asks an iterator for more.
    pub(super) fn ends(&self, latch: BlockId, header: BlockId) -> bool {
        *self.ending.borrow_mut().entry((latch, header)).or_insert_with(|| self.is_bounded(latch, header))
    }

    fn is_bounded(&self, latch: BlockId, header: BlockId) -> bool {
        let (members, head) = (self.members(header), self.block(header));
        let Terminator::If { comparison, left: Operand::Reg(left), right, then, otherwise } = head.terminator
        else {
            return false;
        };
        let asks = |expr: &Expr| {
            matches!(expr, Expr::Call(call) if call.method.class.starts_with("java/util/")
                && matches!(call.method.name.as_str(), "hasNext" | "hasPrevious" | "hasMoreElements"))
        };
        if self.shape.is_irreducible || members.contains(&then) || !members.contains(&otherwise) {
            return false;
        }
        let assigned = |block: BlockId, register| {
            self.block(block).stmts.iter().filter(move |it| it.target == Some(register))
        };
        let counts = |stmt: &jarward_ir::Stmt| {
            let step = match stmt.expr {
                Expr::Binary(BinaryOp::Add, _, old, Operand::Int(step)) if old == Operand::Reg(left) => {
                    step.signum()
                }
                Expr::Binary(BinaryOp::Sub, _, old, Operand::Int(step)) if old == Operand::Reg(left) => {
                    -step.signum()
                }
                _ => 0,
            };
            matches!(
                (comparison, step),
                (Comparison::Ge | Comparison::Gt, 1) | (Comparison::Le | Comparison::Lt, -1)
            )
        };
        let is_fixed = |bound| members.iter().all(|&it| it == header || assigned(it, bound).next().is_none());
        comparison == Comparison::Eq && assigned(header, left).any(|stmt| asks(&stmt.expr))
            || assigned(latch, left).next().is_some()
                && members.iter().all(|&block| assigned(block, left).all(counts))
                && (if let Operand::Reg(bound) = right { is_fixed(bound) } else { true })
    }

    /// The blocks from which a run can get back to a header without leaving its loop.
    fn members(&self, header: BlockId) -> FxHashSet<BlockId> {
        let before = |block| {
            self.shape
                .order
                .iter()
                .copied()
                .filter(move |&it| self.block(it).successors().any(|to| to == block))
        };
        let mut pending: Vec<_> = before(header).filter(|&latch| self.is_back_edge(latch, header)).collect();
        let mut members = FxHashSet::from_iter([header]);
        while let Some(block) = pending.pop() {
            if members.insert(block) {
                pending.extend(before(block));
            }
        }
        members
    }
}

/// The register that a branch compares with zero or null, and whether it jumps if that is what it holds.
pub(super) fn test_for_zero(terminator: &Terminator) -> Option<(Reg, bool)> {
    match *terminator {
        Terminator::If {
            comparison: comparison @ (Comparison::Eq | Comparison::Ne),
            left: Operand::Reg(tested),
            right: Operand::Int(0) | Operand::Null,
            ..
        } => Some((tested, comparison == Comparison::Eq)),
        _ => None,
    }
}

/// The class of the exception that a block throws, if the block creates it.
pub(super) fn thrown_class(block: &Block) -> Option<Symbol> {
    let Terminator::Throw(Operand::Reg(thrown)) = block.terminator else { return None };
    match &block.stmts.iter().rfind(|stmt| stmt.target == Some(thrown))?.expr {
        &Expr::New(class) => Some(class),
        Expr::Call(call) => call.method.descriptor.result().class(),
        _ => None,
    }
}
