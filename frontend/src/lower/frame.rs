//! The symbolic operand stack, and the statements emitted for the block at hand.
//!
//! The stack holds operands, so loading a local or a small constant emits nothing. In return, a register
//! that the stack still refers to is copied away before it is overwritten. Between blocks, the value at
//! depth `i` is in temporary `i`. Locals and temporaries get their registers on first use.

use jarward_ir::{Expr, Line, Operand, Reg, Stmt, Type};
use smallvec::SmallVec;

use super::Result;
use crate::class::ClassError;

/// How many slots of the JVM's stack a value takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    Single = 1,
    Double = 2,
}

impl Width {
    pub(super) fn of(ty: Type) -> Self {
        if matches!(ty, Type::Long | Type::Double) { Self::Double } else { Self::Single }
    }
}

/// The stack between two blocks.
pub(super) type Shape = SmallVec<[Width; 16]>;

#[derive(Default)]
pub(super) struct Frame {
    /// The line of the statements to come.
    pub(super) line: Line,
    stmts: Vec<Stmt>,
    stack: Vec<(Operand, Width)>,
    locals: Vec<Option<Reg>>,
    temporaries: Vec<Option<Reg>>,
    registers: Vec<Register>,
    /// Steps spent on searching the stack since [`Self::take_work`].
    work: usize,
}

struct Register {
    is_temporary: bool,
    /// How many entries of the stack refer to it.
    references: u32,
}

impl Frame {
    pub(super) fn start_method(&mut self) {
        self.stmts.clear();
        self.stack.clear();
        self.locals.clear();
        self.temporaries.clear();
        self.registers.clear();
        self.work = 0;
    }

    pub(super) fn start_block(&mut self, shape: &[Width]) {
        while self.pop_entry().is_some() {}
        for (depth, &width) in shape.iter().enumerate() {
            let temporary = self.temporary(depth);
            self.push(Operand::Reg(temporary), width);
        }
    }

    pub(super) fn take_stmts(&mut self) -> Box<[Stmt]> {
        self.stmts.drain(..).collect()
    }

    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub(super) fn register_count(&self) -> u32 {
        self.registers.len() as u32
    }

    pub(super) fn local(&mut self, slot: u16) -> Reg {
        register_at(&mut self.locals, slot.into(), &mut self.registers, false)
    }

    /// The register of a local that the code has used.
    pub(super) fn used_local(&self, slot: u16) -> Option<Reg> {
        *self.locals.get(usize::from(slot))?
    }

    fn temporary(&mut self, depth: usize) -> Reg {
        register_at(&mut self.temporaries, depth, &mut self.registers, true)
    }

    fn is_on_stack(&self, register: Reg) -> bool {
        self.registers[register.0 as usize].references > 0
    }

    /// The first temporary from `depth` on that the stack does not refer to.
    fn free_temporary(&mut self, mut depth: usize) -> Reg {
        loop {
            let temporary = self.temporary(depth);
            if !self.is_on_stack(temporary) {
                return temporary;
            }
            depth += 1;
            self.work += 1;
        }
    }

    fn count(&mut self, operand: Operand, change: i32) {
        if let Operand::Reg(register) = operand {
            let references = &mut self.registers[register.0 as usize].references;
            *references = references.wrapping_add_signed(change);
        }
    }

    pub(super) fn push(&mut self, operand: Operand, width: Width) {
        self.count(operand, 1);
        self.stack.push((operand, width));
    }

    fn pop_entry(&mut self) -> Option<(Operand, Width)> {
        self.stack.pop().inspect(|&(operand, _)| self.count(operand, -1))
    }

    pub(super) fn pop(&mut self) -> Result<Operand> {
        self.pop_entry().map(|(operand, _)| operand).ok_or_else(underflow)
    }

    /// The top `N` values, deepest first.
    pub(super) fn pop_array<const N: usize>(&mut self) -> Result<[Operand; N]> {
        let mut operands = [Operand::Null; N];
        self.pop_into(&mut operands).map(|()| operands)
    }

    /// The top `count` values, deepest first.
    pub(super) fn pop_many(&mut self, count: usize) -> Result<Box<[Operand]>> {
        let mut operands = vec![Operand::Null; count].into_boxed_slice();
        self.pop_into(&mut operands).map(|()| operands)
    }

    fn pop_into(&mut self, operands: &mut [Operand]) -> Result<()> {
        operands.iter_mut().rev().try_for_each(|operand| self.pop().map(|popped| *operand = popped))
    }

    pub(super) fn peek(&self) -> Result<Operand> {
        self.stack.last().map(|&(operand, _)| operand).ok_or_else(underflow)
    }

    /// The depth at which the top `slots` slots start.
    fn depth_below(&self, slots: usize) -> Result<usize> {
        let (mut depth, mut covered) = (self.stack.len(), 0);
        while covered < slots {
            depth = depth.checked_sub(1).ok_or_else(underflow)?;
            covered += self.stack[depth].1 as usize;
        }
        if covered == slots {
            Ok(depth)
        } else {
            Err(ClassError::new("a long or double is split on the stack"))
        }
    }

    /// The `pop` family.
    pub(super) fn discard(&mut self, slots: usize) -> Result<()> {
        (self.depth_below(slots)?..self.stack.len()).try_for_each(|_| self.pop().map(drop))
    }

    /// The `dup` family: copies the top `slots` slots to below the `under` slots that follow them.
    pub(super) fn duplicate(&mut self, slots: usize, under: usize) -> Result<()> {
        let (copied, destination) =
            (self.depth_below(slots)?..self.stack.len(), self.depth_below(slots + under)?);
        for depth in copied.clone() {
            let (operand, width) = self.stack[depth];
            self.push(operand, width);
        }
        self.stack[destination..].rotate_right(copied.len());
        Ok(())
    }

    pub(super) fn swap(&mut self) -> Result<()> {
        self.duplicate(1, 1)?;
        self.discard(1)
    }

    fn emit(&mut self, target: Option<Reg>, expr: Expr) {
        self.stmts.push(Stmt { target, expr, line: self.line });
    }

    /// Emits an expression that has no value.
    pub(super) fn perform(&mut self, expr: Expr) {
        self.emit(None, expr);
    }

    /// Emits an expression and pushes its value.
    pub(super) fn compute(&mut self, expr: Expr, width: Width) {
        let target = self.free_temporary(self.stack.len());
        self.emit(Some(target), expr);
        self.push(Operand::Reg(target), width);
    }

    /// Emits an expression and pushes its value, unless `ty` is `void`.
    pub(super) fn evaluate(&mut self, expr: Expr, ty: Type) {
        if ty == Type::Void { self.perform(expr) } else { self.compute(expr, Width::of(ty)) }
    }

    pub(super) fn load(&mut self, slot: u16, width: Width) {
        let local = self.local(slot);
        self.push(Operand::Reg(local), width);
    }

    /// Pops into a local. A value that has only just been computed is computed straight into it.
    pub(super) fn store(&mut self, slot: u16) -> Result<()> {
        let local = self.local(slot);
        if let Operand::Reg(value) = self.peek()?
            && self.registers[value.0 as usize].is_temporary
            && !self.is_on_stack(local)
            && let Some(last) = self.stmts.last_mut().filter(|last| last.target == Some(value))
        {
            last.target = Some(local);
            self.pop()?;
            self.redirect(value, local);
        } else {
            self.vacate(local);
            let value = self.pop()?;
            self.emit(Some(local), Expr::Copy(value));
        }
        Ok(())
    }

    /// Assigns to a local an expression that reads no temporary.
    pub(super) fn assign(&mut self, local: Reg, expr: Expr) {
        self.vacate(local);
        self.emit(Some(local), expr);
    }

    /// Makes sure that the stack does not refer to `register`.
    fn vacate(&mut self, register: Reg) {
        if self.is_on_stack(register) {
            let depth = self.stack.iter().position(|&(operand, _)| operand == Operand::Reg(register));
            let copy = self.free_temporary(depth.unwrap_or_default());
            self.emit(Some(copy), Expr::Copy(Operand::Reg(register)));
            self.redirect(register, copy);
        }
    }

    fn redirect(&mut self, from: Reg, to: Reg) {
        if self.is_on_stack(from) {
            self.work += self.stack.len() / 16;
            (0..self.stack.len()).for_each(|depth| {
                if self.stack[depth].0 == Operand::Reg(from) {
                    self.replace(depth, to);
                }
            });
        }
    }

    fn replace(&mut self, depth: usize, register: Reg) {
        let old = std::mem::replace(&mut self.stack[depth].0, Operand::Reg(register));
        self.count(old, -1);
        self.count(Operand::Reg(register), 1);
    }

    /// Ends a block: pops the `N` operands of its terminator, and moves what remains to where the next
    /// block expects it.
    pub(super) fn settle<const N: usize>(&mut self) -> Result<([Operand; N], Shape)> {
        let remaining = self.stack.len().checked_sub(N).ok_or_else(underflow)?;
        self.work += remaining;
        for depth in 0..remaining {
            let home = self.temporary(depth);
            if self.stack[depth].0 != Operand::Reg(home) {
                self.vacate(home);
                self.emit(Some(home), Expr::Copy(self.stack[depth].0));
                self.replace(depth, home);
            }
        }
        Ok((self.pop_array()?, self.stack.iter().map(|&(_, width)| width).collect()))
    }
}

fn register_at(
    table: &mut Vec<Option<Reg>>,
    index: usize,
    registers: &mut Vec<Register>,
    is_temporary: bool,
) -> Reg {
    if index >= table.len() {
        table.resize(index + 1, None);
    }
    *table[index].get_or_insert_with(|| {
        registers.push(Register { is_temporary, references: 0 });
        Reg(registers.len() as u32 - 1)
    })
}

fn underflow() -> ClassError {
    ClassError::new("the operand stack runs empty")
}
