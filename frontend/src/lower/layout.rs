//! Cuts bytecode into spans: runs of instructions with one way in and one set of handlers.

use std::ops::Range;

use cafebabe::attributes::CodeData;
use cafebabe::bytecode::{JumpOffset, Opcode};
use jarward_ir::Symbol;
use smallvec::SmallVec;

use super::{Budget, Result};
use crate::class::ClassError;

/// An opcode and its offset in the code.
pub(super) type Instruction<'a> = (usize, Opcode<'a>);

/// An index into [`Layout::spans`].
pub(super) type SpanId = usize;

pub(super) struct Span {
    pc: usize,
    /// Indices into [`Layout::instructions`]; never empty.
    pub(super) range: Range<usize>,
    /// Whether anything but an exception or the start of the method may lead here.
    pub(super) is_jumped_to: bool,
    /// The caught class and the handler, in the order of the exception table.
    pub(super) handlers: SmallVec<[(Option<Symbol>, SpanId); 1]>,
}

pub(super) struct Layout<'a> {
    pub(super) instructions: &'a [Instruction<'a>],
    /// In the order of the code; never empty.
    pub(super) spans: Vec<Span>,
    pub(super) has_subroutines: bool,
}

impl<'a> Layout<'a> {
    pub(super) fn new(code: &'a CodeData<'a>, budget: &mut Budget) -> Result<Self> {
        let instructions = code.bytecode.as_ref().map_or(&[][..], |bytecode| &bytecode.opcodes);
        if instructions.is_empty() {
            return Err(ClassError::new("its code is empty"));
        }
        // The offsets at which spans start, each with whether a jump leads there.
        let mut cuts = SmallVec::<[(usize, bool); 16]>::new();
        let mut has_subroutines = false;
        for (index, (pc, opcode)) in instructions.iter().enumerate() {
            let before = cuts.len();
            for_each_jump(opcode, |offset| cuts.push((pc.wrapping_add_signed(offset as isize), true)));
            if cuts.len() > before || !falls_through(opcode) {
                cuts.extend(instructions.get(index + 1).map(|&(next, _)| (next, false)));
            }
            has_subroutines |= matches!(opcode, Opcode::Jsr(_));
        }
        for entry in &code.exception_table {
            cuts.extend([entry.start_pc, entry.end_pc, entry.handler_pc].map(|pc| (pc.into(), false)));
        }
        cuts.push((0, false));
        cuts.retain(|&mut (pc, _)| pc != code.code.len());
        cuts.sort_unstable_by_key(|&(pc, is_jump)| (pc, !is_jump));
        cuts.dedup_by_key(|&mut (pc, _)| pc);

        let mut spans = Vec::<Span>::with_capacity(cuts.len());
        for (pc, mut is_jumped_to) in cuts {
            let start =
                instructions.binary_search_by_key(&pc, |&(pc, _)| pc).map_err(|_| no_instruction(pc))?;
            if let Some(previous) = spans.last_mut() {
                previous.range.end = start;
                is_jumped_to |= falls_through(&instructions[start - 1].1);
            }
            spans.push(Span {
                pc,
                range: start..instructions.len(),
                is_jumped_to,
                handlers: SmallVec::new(),
            });
        }
        let mut layout = Self { instructions, spans, has_subroutines };
        for entry in &code.exception_table {
            let handler =
                (entry.catch_type.as_deref().map(Symbol::new), layout.span_at(entry.handler_pc.into())?);
            let first = layout.spans.partition_point(|span| span.pc < entry.start_pc.into());
            for span in layout.spans[first..].iter_mut().take_while(|span| span.pc < entry.end_pc.into()) {
                budget.spend(1)?;
                span.handlers.push(handler);
            }
        }
        Ok(layout)
    }

    fn span_at(&self, pc: usize) -> Result<SpanId> {
        self.spans.binary_search_by_key(&pc, |span| span.pc).map_err(|_| no_instruction(pc))
    }

    pub(super) fn last(&self, span: SpanId) -> &'a Instruction<'a> {
        &self.instructions[self.spans[span].range.end - 1]
    }

    /// Where a jump at the end of `span` leads.
    pub(super) fn jump(&self, span: SpanId, offset: JumpOffset) -> Result<SpanId> {
        self.span_at(self.last(span).0.wrapping_add_signed(offset as isize))
    }

    pub(super) fn next(&self, span: SpanId) -> Result<SpanId> {
        Some(span + 1)
            .filter(|&next| next < self.spans.len())
            .ok_or_else(|| ClassError::new("control runs off its end"))
    }
}

fn no_instruction(pc: usize) -> ClassError {
    ClassError::new(format!("no instruction starts at offset {pc}"))
}

/// Whether the next instruction can run after this one, at once or on return from a subroutine.
pub(super) fn falls_through(opcode: &Opcode<'_>) -> bool {
    use Opcode::*;
    !matches!(
        opcode,
        Goto(_)
            | Tableswitch(_)
            | Lookupswitch(_)
            | Ret(_)
            | Athrow
            | Return
            | Ireturn
            | Lreturn
            | Freturn
            | Dreturn
            | Areturn
    )
}

pub(super) fn for_each_jump(opcode: &Opcode<'_>, mut visit: impl FnMut(JumpOffset)) {
    use Opcode::*;
    match opcode {
        Goto(offset) | Jsr(offset) | Ifnull(offset) | Ifnonnull(offset) => visit(*offset),
        Ifeq(offset) | Ifne(offset) | Iflt(offset) | Ifge(offset) | Ifgt(offset) | Ifle(offset) => {
            visit(*offset);
        }
        IfAcmpeq(offset) | IfAcmpne(offset) | IfIcmpeq(offset) | IfIcmpne(offset) => visit(*offset),
        IfIcmplt(offset) | IfIcmpge(offset) | IfIcmpgt(offset) | IfIcmple(offset) => visit(*offset),
        Tableswitch(table) => table.jumps.iter().copied().chain([table.default]).for_each(visit),
        Lookupswitch(table) => {
            table.match_offsets.iter().map(|&(_, offset)| offset).chain([table.default]).for_each(visit);
        }
        _ => {}
    }
}
