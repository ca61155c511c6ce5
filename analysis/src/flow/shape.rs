//! The control-flow shape of a body: block order, live registers and loops.

use std::sync::Arc;

use jarward_ir::{Block, BlockId, Body, CallKind, Expr, Operand, Reg, Terminator, Type};

use super::each::{Each, Loop};
use crate::db::{Db, Routine};
use crate::program::string;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(super) body: Arc<Body>,
    /// The reachable blocks in reverse postorder.
    pub(crate) order: Vec<BlockId>,
    position: Vec<u32>,
    live: RegisterSets,
    /// For each loop header, the registers that its loop assigns.
    assigned: RegisterSets,
    is_header: Vec<bool>,
    pub(super) each: Vec<Each>,
    /// Whether some loop has two entries, as in the state machine of a coroutine.
    pub(crate) is_irreducible: bool,
}

/// One set of registers for each block.
#[derive(Debug, PartialEq, Eq)]
struct RegisterSets {
    words: usize,
    bits: Vec<u64>,
}

impl RegisterSets {
    fn new(body: &Body) -> Self {
        let words = (body.registers as usize).div_ceil(64);
        Self { words, bits: vec![0; words * body.blocks.len()] }
    }

    fn row(&self, block: BlockId) -> &[u64] {
        &self.bits[block.0 as usize * self.words..][..self.words]
    }

    fn row_mut(&mut self, block: BlockId) -> &mut [u64] {
        &mut self.bits[block.0 as usize * self.words..][..self.words]
    }

    fn contains(&self, block: BlockId, register: usize) -> bool {
        self.row(block)[register / 64] >> (register % 64) & 1 == 1
    }
}

fn set(row: &mut [u64], Reg(register): Reg, value: bool) {
    let (word, bit) = (&mut row[register as usize / 64], 1 << (register % 64));
    *word = if value { *word | bit } else { *word & !bit };
}

impl Shape {
    pub(crate) fn new(body: Arc<Body>) -> Self {
        let order = reverse_postorder(&body);
        let mut position = vec![u32::MAX; body.blocks.len()];
        (0..).zip(&order).for_each(|(index, block)| position[block.0 as usize] = index);
        let mut shape = Self {
            live: RegisterSets::new(&body),
            assigned: RegisterSets::new(&body),
            is_header: vec![false; body.blocks.len()],
            each: Vec::new(),
            is_irreducible: false,
            body,
            order,
            position,
        };
        shape.find_loops();
        shape.find_live_registers();
        shape
    }

    pub(super) fn block(&self, block: BlockId) -> &Block {
        &self.body.blocks[block.0 as usize]
    }

    pub(crate) fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.position[to.0 as usize] <= self.position[from.0 as usize]
    }

    pub(super) fn is_header(&self, block: BlockId) -> bool {
        self.is_header[block.0 as usize]
    }

    pub(crate) fn is_live(&self, block: BlockId, register: usize) -> bool {
        self.live.contains(block, register)
    }

    pub(super) fn loop_assigns(&self, header: BlockId, register: usize) -> bool {
        self.is_irreducible || self.assigned.contains(header, register)
    }

    fn edges(&self) -> impl Iterator<Item = (BlockId, BlockId)> {
        self.order.iter().flat_map(|&from| self.block(from).successors().map(move |to| (from, to)))
    }

    /// Walks back from each back edge to its header. A walk that gets past it has found a second entry.
    fn find_loops(&mut self) {
        let mut back_edges: Vec<_> = self.edges().filter(|&(from, to)| self.is_back_edge(from, to)).collect();
        if back_edges.is_empty() {
            return;
        }
        back_edges.sort_unstable_by_key(|&(_, header)| header);
        let mut predecessors = vec![Vec::new(); self.body.blocks.len()];
        self.edges().for_each(|(from, to)| predecessors[to.0 as usize].push(from));
        let mut seen_for = vec![None; self.body.blocks.len()];
        for latches in back_edges.chunk_by(|left, right| left.1 == right.1) {
            let (header, mut members) = (latches[0].1, Vec::new());
            self.is_header[header.0 as usize] = true;
            let mut pending: Vec<_> = latches.iter().map(|&(latch, _)| latch).chain([header]).collect();
            while let Some(block) = pending.pop().filter(|_| !self.is_irreducible) {
                if seen_for[block.0 as usize].replace(header) == Some(header) {
                    continue;
                }
                members.push(block);
                self.is_irreducible |= !self.is_back_edge(block, header);
                for target in self.body.blocks[block.0 as usize].stmts.iter().filter_map(|stmt| stmt.target) {
                    set(self.assigned.row_mut(header), target, true);
                }
                if block != header {
                    pending.extend(&predecessors[block.0 as usize]);
                }
            }
            let mut entries =
                predecessors[header.0 as usize].iter().filter(|&&it| !self.is_back_edge(it, header));
            if let (Some(&before), None) = (entries.next(), entries.next()) {
                let each = Loop { all: &self.body.blocks, header, before, members: &members }.as_each();
                self.each.extend(each.filter(|each| predecessors[each.body.0 as usize] == [header]));
            }
        }
        self.each.retain(|_| !self.is_irreducible);
    }

    fn find_live_registers(&mut self) {
        let has_loops = self.is_header.contains(&true);
        let mut row = vec![0; self.live.words];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in self.order.iter().rev() {
                let block = &self.body.blocks[id.0 as usize];
                let add = |row: &mut [u64], target| {
                    row.iter_mut().zip(self.live.row(target)).for_each(|(a, b)| *a |= b);
                };
                let read = |row: &mut [u64], operand| {
                    if let Operand::Reg(register) = operand {
                        set(row, register, true);
                    }
                };
                row.fill(0);
                block.terminator.targets().for_each(|target| add(&mut row, target));
                block.terminator.for_each_operand(|operand| read(&mut row, operand));
                for stmt in block.stmts.iter().rev() {
                    stmt.target.into_iter().for_each(|target| set(&mut row, target, false));
                    stmt.expr.for_each_operand(|operand| read(&mut row, operand));
                }
                block.handlers.iter().for_each(|handler| add(&mut row, handler.target));
                changed |= has_loops && self.live.row(id) != row;
                self.live.row_mut(id).copy_from_slice(&row);
            }
        }
    }
}

fn reverse_postorder(body: &Body) -> Vec<BlockId> {
    let mut seen = vec![false; body.blocks.len()];
    let mut order = Vec::with_capacity(body.blocks.len());
    let mut pending = vec![(BlockId(0), false)];
    while let Some((block, is_finished)) = pending.pop() {
        if is_finished {
            order.push(block);
        } else if !std::mem::replace(&mut seen[block.0 as usize], true) {
            pending.push((block, true));
            let successors = body.blocks[block.0 as usize].successors();
            pending.extend(successors.filter(|next| !seen[next.0 as usize]).map(|next| (next, false)));
        }
    }
    order.reverse();
    order
}

/// What a caller needs to decide on inlining.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Outline {
    pub(super) size: Size,
    pub(super) never_returns: bool,
    /// Whether it looks like a validator: it judges text, and answers with a boolean or by throwing.
    pub(super) judges_text: bool,
    /// Whether it answers that way of anything, stores nothing, and calls no method of an application object but getters.
    pub(super) only_judges: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Size {
    /// An accessor or a forwarder.
    Tiny,
    Small,
    /// Worth inlining only if it does nothing but judge.
    Medium,
    #[default]
    Large,
}

/// A query, so that a change to a method leaves alone the callers that only decided against inlining it.
#[salsa::tracked(returns(copy))]
pub(super) fn outline(db: &dyn Db, routine: Routine) -> Outline {
    let program = db.program();
    let Some((method, body)) = routine.unit(db).method().and_then(|method| Some((method, db.body(method)?)))
    else {
        return Outline::default();
    };
    let terminators = || body.blocks.iter().map(|block| &block.terminator);
    let calls =
        body.blocks.iter().flat_map(|block| &block.stmts).filter(|stmt| matches!(stmt.expr, Expr::Call(_)));
    let descriptor = program.classes.method(method).descriptor;
    let is_text = |ty: &Type| {
        let is_address = |class| {
            class != string() && program.hierarchy.is_text_class(class) && !class.starts_with("java/lang/")
        };
        *ty == Type::Char || ty.class().is_some_and(|class| class == string() || is_address(class))
    };
    let throws = terminators().any(|terminator| matches!(terminator, Terminator::Throw(_)));
    let answers = descriptor.result() == Type::Boolean || descriptor.result() == Type::Void && throws;
    let expressions = || body.blocks.iter().flat_map(|block| &block.stmts).map(|stmt| &stmt.expr);
    let tests_text = |expr: &Expr| {
        matches!(expr, Expr::Call(call) if call.method.descriptor.result() == Type::Boolean
            && ["contains", "matches", "find", "startsWith", "allMatch", "anyMatch", "noneMatch"].contains(&&*call.method.name))
    };
    let is_passive = |expr: &Expr| match expr {
        Expr::StoreField { .. } | Expr::MonitorEnter(_) => false,
        Expr::Call(call) => {
            !program.classes.is_application(call.method.class)
                || call.kind != CallKind::Virtual
                || call.method.name.starts_with("get") && call.arguments.len() == 1
        }
        _ => true,
    };
    Outline {
        size: match body.blocks.iter().map(|block| block.stmts.len() + 1).sum::<usize>() {
            count if count <= 5 && calls.count() <= 1 => Size::Tiny,
            ..=48 => Size::Small,
            49..=240 => Size::Medium,
            _ => Size::Large,
        },
        never_returns: !terminators().any(|terminator| matches!(terminator, Terminator::Return(_))),
        judges_text: answers && descriptor.parameters().iter().any(is_text),
        only_judges: answers && expressions().any(tests_text) && expressions().all(is_passive),
    }
}

/// A query, because a method that is inlined at all is usually inlined many times.
#[salsa::tracked(returns(as_ref))]
pub(super) fn shape(db: &dyn Db, routine: Routine) -> Option<Shape> {
    Some(Shape::new(db.body(routine.unit(db).method()?)?.clone()))
}
