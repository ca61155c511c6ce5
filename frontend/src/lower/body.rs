//! Builds the blocks of a body from the reachable spans, and lowers the instructions that end them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cafebabe::attributes::{AttributeData, CodeData};
use cafebabe::bytecode::{JumpOffset, Opcode};
use jarward_ir::{Block, BlockId, Body, Comparison, Expr, Handler, Method, Operand, Reg, Symbol, Terminator};
use rustc_hash::FxHashMap;

use super::frame::{Frame, Shape, Width};
use super::layout::{Layout, SpanId};
use super::lines::Lines;
use super::subroutine::{Chain, Subroutines};
use super::{Budget, Host, Result, retarget};
use crate::class::ClassError;

pub(super) fn lower(host: &mut Host<'_>, method: &Method, code: &CodeData<'_>) -> Result<Body> {
    host.frame.start_method();
    let parameters = parameters(&mut host.frame, method);
    let mut budget = Budget::new();
    let layout = Layout::new(code, &mut budget)?;
    let builder = Builder {
        lines: Lines::new(code, host.source_map.as_ref()),
        subroutines: Subroutines::find(&layout),
        host,
        method: method.name,
        code: code.code,
        layout: &layout,
        budget,
        ids: FxHashMap::default(),
        shapes: Vec::with_capacity(layout.spans.len()),
        pending: BinaryHeap::new(),
    };
    let blocks = builder.build()?;
    let frame = &host.frame;
    Ok(Body { registers: frame.register_count(), parameters, blocks, local_names: local_names(frame, code) })
}

/// The parameters come first, so they are `r0`, `r1` and so on in every body.
fn parameters(frame: &mut Frame, method: &Method) -> Box<[Reg]> {
    let receiver = (!method.is_static()).then_some(Width::Single);
    let widths = receiver.into_iter().chain(method.descriptor.parameters().iter().copied().map(Width::of));
    let mut slot = 0_u16;
    widths
        .map(|width| {
            let register = frame.local(slot);
            slot = slot.saturating_add(width as u16);
            register
        })
        .collect()
}

fn local_names(frame: &Frame, code: &CodeData<'_>) -> Box<[(Reg, Symbol)]> {
    let tables = code.attributes.iter().filter_map(|attribute| match &attribute.data {
        AttributeData::LocalVariableTable(table) => Some(table),
        _ => None,
    });
    let mut names: Vec<_> = tables
        .flatten()
        .filter_map(|local| Some((frame.used_local(local.index)?, Symbol::new(&local.name))))
        .collect();
    names.sort_unstable();
    names.dedup();
    names.into()
}

/// How control comes to a span. One that is also jumped to gets a block of its own for each other way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Arrival {
    Start,
    Exception,
    Jump,
}

/// What a block stands for. Blocks are numbered in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    chain: Chain,
    span: SpanId,
    arrival: Arrival,
}

struct Builder<'a, 'class> {
    host: &'a mut Host<'class>,
    method: Symbol,
    code: &'a [u8],
    layout: &'a Layout<'a>,
    lines: Lines,
    subroutines: Subroutines,
    budget: Budget,
    /// Provisional ids, in the order of discovery.
    ids: FxHashMap<Place, BlockId>,
    /// The stack on entry, by provisional id.
    shapes: Vec<Shape>,
    pending: BinaryHeap<Reverse<(Place, BlockId)>>,
}

impl Builder<'_, '_> {
    fn build(mut self) -> Result<Box<[Block]>> {
        let start = Place { chain: Chain::EMPTY, span: 0, arrival: Arrival::Start };
        let mut blocks = Vec::with_capacity(self.layout.spans.len());
        self.reach(start, &[])?;
        while let Some(Reverse((place, id))) = self.pending.pop() {
            blocks.push((place, id, self.block(place, id)?));
        }
        // The verifier and later passes keep a set of registers for each block.
        self.budget.spend(blocks.len() * (self.host.frame.register_count() as usize / 64))?;

        blocks.sort_by_key(|&(place, ..)| place);
        let mut final_ids = vec![BlockId(0); blocks.len()];
        for (position, (_, provisional, _)) in (0..).zip(&blocks) {
            final_ids[provisional.0 as usize] = BlockId(position);
        }
        let renumber = |(_, _, mut block)| {
            retarget(&mut block, |id| final_ids[id.0 as usize]);
            block
        };
        Ok(blocks.into_iter().map(renumber).collect())
    }

    /// The block for a place, which is queued if it is new.
    fn reach(&mut self, place: Place, shape: &[Width]) -> Result<BlockId> {
        self.budget.spend(1 + shape.len())?;
        let id = *self.ids.entry(place).or_insert_with(|| {
            let id = BlockId(self.shapes.len() as u32);
            self.shapes.push(Shape::from_slice(shape));
            self.pending.push(Reverse((place, id)));
            id
        });
        if self.shapes[id.0 as usize][..] != *shape {
            return Err(ClassError::new("paths meet with different operand stacks"));
        }
        Ok(id)
    }

    fn go_to(&mut self, from: Place, span: SpanId, shape: &[Width]) -> Result<BlockId> {
        let chain = self.subroutines.on_jump(from.chain, span);
        self.reach(Place { chain, span, arrival: Arrival::Jump }, shape)
    }

    fn jump(&mut self, from: Place, offset: JumpOffset, shape: &[Width]) -> Result<BlockId> {
        self.go_to(from, self.layout.jump(from.span, offset)?, shape)
    }

    fn block(&mut self, place: Place, id: BlockId) -> Result<Block> {
        let span = &self.layout.spans[place.span];
        let instructions = &self.layout.instructions[span.range.clone()];
        let frame = &mut self.host.frame;
        frame.start_block(&self.shapes[id.0 as usize]);
        frame.line = self.lines.at(instructions[0].0);
        if place.arrival == Arrival::Exception {
            frame.compute(Expr::Caught, Width::Single);
        }
        if place.arrival != Arrival::Jump && span.is_jumped_to {
            let ([], shape) = frame.settle()?;
            let target = self.reach(Place { arrival: Arrival::Jump, ..place }, &shape)?;
            return Ok(self.finish(Terminator::Goto(target), Box::default()));
        }

        let mut terminator = None;
        for (pc, opcode) in instructions {
            self.host.frame.line = self.lines.at(*pc);
            terminator = self.terminator(place, opcode)?;
            if terminator.is_none() {
                self.host.execute(opcode, &self.code[*pc..], self.method)?;
            }
            self.budget.spend(1 + self.host.frame.take_work())?;
        }
        let terminator = match terminator {
            Some(terminator) => terminator,
            None => {
                let ([], shape) = self.host.frame.settle()?;
                Terminator::Goto(self.go_to(place, self.layout.next(place.span)?, &shape)?)
            }
        };
        let handlers = span.handlers.iter().map(|&(class, span)| {
            let chain = self.subroutines.on_jump(place.chain, span);
            Ok(Handler {
                class,
                target: self.reach(Place { chain, span, arrival: Arrival::Exception }, &[])?,
            })
        });
        let handlers = handlers.collect::<Result<_>>()?;
        Ok(self.finish(terminator, handlers))
    }

    fn finish(&mut self, terminator: Terminator, handlers: Box<[Handler]>) -> Block {
        let frame = &mut self.host.frame;
        Block { stmts: frame.take_stmts(), terminator, terminator_line: frame.line, handlers }
    }

    /// Lowers an instruction if it transfers control.
    fn terminator(&mut self, place: Place, opcode: &Opcode<'_>) -> Result<Option<Terminator>> {
        use Comparison::*;
        use Opcode::*;
        const ZERO: Option<Operand> = Some(Operand::Int(0));
        let frame = &mut self.host.frame;
        Ok(Some(match *opcode {
            Return => Terminator::Return(None),
            Ireturn | Lreturn | Freturn | Dreturn | Areturn => Terminator::Return(Some(frame.pop()?)),
            Athrow => Terminator::Throw(frame.pop()?),
            Goto(offset) => {
                let ([], shape) = frame.settle()?;
                Terminator::Goto(self.jump(place, offset, &shape)?)
            }
            Ifeq(offset) => self.branch(place, Eq, ZERO, offset)?,
            Ifne(offset) => self.branch(place, Ne, ZERO, offset)?,
            Iflt(offset) => self.branch(place, Lt, ZERO, offset)?,
            Ifge(offset) => self.branch(place, Ge, ZERO, offset)?,
            Ifgt(offset) => self.branch(place, Gt, ZERO, offset)?,
            Ifle(offset) => self.branch(place, Le, ZERO, offset)?,
            Ifnull(offset) => self.branch(place, Eq, Some(Operand::Null), offset)?,
            Ifnonnull(offset) => self.branch(place, Ne, Some(Operand::Null), offset)?,
            IfIcmpeq(offset) | IfAcmpeq(offset) => self.branch(place, Eq, None, offset)?,
            IfIcmpne(offset) | IfAcmpne(offset) => self.branch(place, Ne, None, offset)?,
            IfIcmplt(offset) => self.branch(place, Lt, None, offset)?,
            IfIcmpge(offset) => self.branch(place, Ge, None, offset)?,
            IfIcmpgt(offset) => self.branch(place, Gt, None, offset)?,
            IfIcmple(offset) => self.branch(place, Le, None, offset)?,
            Tableswitch(ref table) => {
                self.switch(place, (table.low..=table.high).zip(table.jumps.iter().copied()), table.default)?
            }
            Lookupswitch(ref table) => {
                self.switch(place, table.match_offsets.iter().copied(), table.default)?
            }
            Jsr(offset) => {
                // The chain knows the return address, so any value can stand in for it.
                frame.push(Operand::Null, Width::Single);
                let ([], shape) = frame.settle()?;
                let span = self.layout.jump(place.span, offset)?;
                let chain = self.subroutines.on_call(place.chain, place.span, span, &mut self.budget)?;
                Terminator::Goto(self.reach(Place { chain, span, arrival: Arrival::Jump }, &shape)?)
            }
            Ret(slot) => {
                let ([], shape) = frame.settle()?;
                let (chain, span) = self.subroutines.on_return(self.layout, place.chain, slot)?;
                Terminator::Goto(self.go_to(Place { chain, ..place }, span, &shape)?)
            }
            _ => return Ok(None),
        }))
    }

    /// Compares the top of the stack with `constant`, or without one the two top values.
    fn branch(
        &mut self,
        place: Place,
        comparison: Comparison,
        constant: Option<Operand>,
        offset: JumpOffset,
    ) -> Result<Terminator> {
        if let Some(constant) = constant {
            self.host.frame.push(constant, Width::Single);
        }
        let ([left, right], shape) = self.host.frame.settle()?;
        let otherwise = self.go_to(place, self.layout.next(place.span)?, &shape)?;
        Ok(Terminator::If { comparison, left, right, then: self.jump(place, offset, &shape)?, otherwise })
    }

    fn switch(
        &mut self,
        place: Place,
        cases: impl Iterator<Item = (i32, JumpOffset)>,
        default: JumpOffset,
    ) -> Result<Terminator> {
        let ([value], shape) = self.host.frame.settle()?;
        let cases = cases.filter(|&(_, offset)| offset != default);
        let cases =
            cases.map(|(key, offset)| Ok((key, self.jump(place, offset, &shape)?))).collect::<Result<_>>()?;
        Ok(Terminator::Switch { value, cases, default: self.jump(place, default, &shape)? })
    }
}
