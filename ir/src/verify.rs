//! Checks the invariants of a method body on which later passes rely.

use crate::{Block, BlockId, Body, CallKind, Expr, Method, Operand, Reg, Stmt, Terminator, Type};

/// The first broken invariant of a body.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{block}: {fault}")]
pub struct VerifyError {
    block: BlockId,
    fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Fault {
    #[error("the body has no entry block")]
    Empty,
    #[error("the parameters do not match the descriptor")]
    Parameters,
    #[error("{0} is out of range")]
    RegisterRange(Reg),
    #[error("{0} may be read before it is assigned")]
    Unassigned(Reg),
    #[error("{0} is the entry block or does not exist")]
    Target(BlockId),
    #[error("jump to the handler {0}")]
    JumpToHandler(BlockId),
    #[error("the handler {0} does not start with `caught`")]
    NotAHandler(BlockId),
    #[error("`caught` is not at the start of a handler")]
    StrayCaught,
    #[error("the arguments of a call do not match its descriptor")]
    Arguments,
    #[error("a statement without a value has a target")]
    NoValue,
    #[error("the return does not match the descriptor")]
    Return,
}

/// Checks that registers are in range and assigned before use, that jumps and handlers lead where they
/// may, and that calls and returns fit their descriptors. A method without a body passes.
pub fn verify(method: &Method) -> Result<(), VerifyError> {
    let Some(body) = &method.body else { return Ok(()) };
    check_entry(method, body).map_err(|fault| VerifyError { block: BlockId(0), fault })?;
    for (id, block) in (0..).map(BlockId).zip(&body.blocks) {
        check_block(method, body, block).map_err(|fault| VerifyError { block: id, fault })?;
    }
    check_assignments(body)
}

fn require(condition: bool, fault: Fault) -> Result<(), Fault> {
    if condition { Ok(()) } else { Err(fault) }
}

fn is_handler(block: &Block) -> bool {
    matches!(block.stmts.first(), Some(Stmt { expr: Expr::Caught, .. }))
}

fn check_entry(method: &Method, body: &Body) -> Result<(), Fault> {
    require(!is_handler(body.blocks.first().ok_or(Fault::Empty)?), Fault::StrayCaught)?;
    let expected = method.descriptor.parameters().len() + usize::from(!method.is_static());
    require(body.parameters.len() == expected, Fault::Parameters)?;
    let named = body.local_names.iter().map(|(register, _)| register);
    body.parameters.iter().chain(named).try_for_each(|&register| check_range(body, register))
}

fn check_range(body: &Body, register: Reg) -> Result<(), Fault> {
    require(register.0 < body.registers, Fault::RegisterRange(register))
}

fn check_block(method: &Method, body: &Body, block: &Block) -> Result<(), Fault> {
    for_each_access(block, |(Access::Read(register) | Access::Write(register))| check_range(body, register))?;
    for (index, stmt) in block.stmts.iter().enumerate() {
        match &stmt.expr {
            Expr::Caught => require(index == 0, Fault::StrayCaught)?,
            Expr::Call(call) => {
                let descriptor = call.method.descriptor;
                let expected = descriptor.parameters().len() + usize::from(call.kind != CallKind::Static);
                require(call.arguments.len() == expected, Fault::Arguments)?;
                require(stmt.target.is_none() || descriptor.result() != Type::Void, Fault::NoValue)?;
            }
            Expr::StoreElement { .. }
            | Expr::StoreField { .. }
            | Expr::MonitorEnter(_)
            | Expr::MonitorExit(_) => {
                require(stmt.target.is_none(), Fault::NoValue)?;
            }
            _ => {}
        }
    }
    if let Terminator::Return(value) = block.terminator {
        require(value.is_none() == (method.descriptor.result() == Type::Void), Fault::Return)?;
    }
    let successor =
        |id: BlockId| body.blocks.get(id.0 as usize).filter(|_| id.0 != 0).ok_or(Fault::Target(id));
    for target in block.terminator.targets() {
        require(!is_handler(successor(target)?), Fault::JumpToHandler(target))?;
    }
    for handler in &block.handlers {
        require(is_handler(successor(handler.target)?), Fault::NotAHandler(handler.target))?;
    }
    Ok(())
}

enum Access {
    Read(Reg),
    Write(Reg),
}

/// Visits the block's reads and writes of registers in order, up to the first fault.
fn for_each_access(block: &Block, mut visit: impl FnMut(Access) -> Result<(), Fault>) -> Result<(), Fault> {
    let mut outcome = Ok(());
    let mut access = |access: fn(Reg) -> Access, operand| {
        if let (Ok(()), Operand::Reg(register)) = (&outcome, operand) {
            outcome = visit(access(register));
        }
    };
    for stmt in &block.stmts {
        stmt.expr.for_each_operand(|operand| access(Access::Read, operand));
        if let Some(target) = stmt.target {
            access(Access::Write, Operand::Reg(target));
        }
    }
    block.terminator.for_each_operand(|operand| access(Access::Read, operand));
    outcome
}

/// Definite assignment, as a forward must-analysis over one bit set for each block.
fn check_assignments(body: &Body) -> Result<(), VerifyError> {
    let words = (body.registers as usize).div_ceil(64);
    let row = |block: usize| block * words..(block + 1) * words;
    let bit = |register: Reg| (register.0 as usize / 64, 1_u64 << (register.0 % 64));

    let mut on_entry = vec![u64::MAX; words * body.blocks.len()];
    on_entry[row(0)].fill(0);
    for (word, mask) in body.parameters.iter().copied().map(bit) {
        on_entry[word] |= mask;
    }
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        Unreached,
        Dirty,
        Clean,
    }
    let mut states = vec![State::Unreached; body.blocks.len()];
    states[0] = State::Dirty;
    let mut assigned = vec![0; words];
    let mut next = 0;
    while let Some(index) = (next..states.len()).find(|&index| states[index] == State::Dirty) {
        states[index] = State::Clean;
        next = index + 1;
        assigned.copy_from_slice(&on_entry[row(index)]);
        let mut flow = |assigned: &[u64], BlockId(target)| {
            let target = target as usize;
            let mut changed = states[target] == State::Unreached;
            for (known, incoming) in on_entry[row(target)].iter_mut().zip(assigned) {
                changed |= *known & !incoming != 0;
                *known &= incoming;
            }
            if changed {
                states[target] = State::Dirty;
                next = next.min(target);
            }
        };
        let block = &body.blocks[index];
        block.handlers.iter().for_each(|handler| flow(&assigned, handler.target));
        for_each_access(block, |access| match access {
            Access::Read(register) => {
                let (word, mask) = bit(register);
                require(assigned[word] & mask != 0, Fault::Unassigned(register))
            }
            Access::Write(register) => {
                let (word, mask) = bit(register);
                assigned[word] |= mask;
                Ok(())
            }
        })
        .map_err(|fault| VerifyError { block: BlockId(index as u32), fault })?;
        block.terminator.targets().for_each(|target| flow(&assigned, target));
    }
    Ok(())
}
