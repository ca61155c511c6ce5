//! Finds the loops that go through all elements of an array or an `Iterable`.

use jarward_ir::{
    BinaryOp, Block, BlockId, Call, Comparison, ElementKind, Expr, Operand, Reg, Stmt, Terminator,
};

/// Such a loop, whose header leaves for `exit` once there is no element left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Each {
    pub(super) header: BlockId,
    /// The array or the iterator.
    pub(super) container: Reg,
    /// Its first statement gives the next element.
    pub(super) body: BlockId,
    pub(super) exit: BlockId,
}

/// The blocks of a loop.
pub(super) struct Loop<'a> {
    pub(super) all: &'a [Block],
    pub(super) header: BlockId,
    /// The only block that enters it.
    pub(super) before: BlockId,
    pub(super) members: &'a [BlockId],
}

impl Loop<'_> {
    pub(super) fn as_each(&self) -> Option<Each> {
        let Terminator::If { comparison, left: Operand::Reg(left), right, then: exit, otherwise: body } =
            self.block(self.header).terminator
        else {
            return None;
        };
        let first = &self.block(body).stmts.first()?.expr;
        let container = match (comparison, right) {
            (Comparison::Eq, Operand::Int(0)) => self.iterated(left, first)?,
            (Comparison::Ge, Operand::Reg(length)) => self.indexed(left, length, first)?,
            _ => return None,
        };
        let is_sound = !self.members.contains(&exit) && self.assignments(container).next().is_none();
        is_sound.then_some(Each { header: self.header, container, body, exit })
    }

    fn block(&self, block: BlockId) -> &Block {
        &self.all[block.0 as usize]
    }

    fn statements(&self) -> impl Iterator<Item = &Stmt> {
        self.members.iter().flat_map(|&block| &self.block(block).stmts)
    }

    fn assignments(&self, register: Reg) -> impl Iterator<Item = &Stmt> {
        self.statements().filter(move |it| it.target == Some(register))
    }

    /// The new iterator that is asked for nothing but one element in each round.
    fn iterated(&self, answer: Reg, first: &Expr) -> Option<Reg> {
        let ([asked], made) = (&*self.block(self.header).stmts, self.block(self.before).stmts.last()?) else {
            return None;
        };
        let (iterator, mut uses) = (made.target?, 0);
        let mut count = |operand| uses += usize::from(operand == Operand::Reg(iterator));
        self.statements().for_each(|it| it.expr.for_each_operand(&mut count));
        let is_plain = asked.target == Some(answer)
            && [receiver(&asked.expr, "hasNext"), receiver(first, "next")] == [Some(iterator); 2]
            && uses == 2
            && self.assignments(iterator).next().is_none();
        receiver(&made.expr, "iterator").filter(|_| is_plain).and(Some(iterator))
    }

    /// The array whose positions an index counts from 0.
    fn indexed(&self, index: Reg, length: Reg, first: &Expr) -> Option<Reg> {
        let &Expr::LoadElement { kind: ElementKind::Reference, array: Operand::Reg(array), index: used } =
            first
        else {
            return None;
        };
        let is = |stmt: &Stmt, target, expr| stmt.target == Some(target) && stmt.expr == expr;
        let is_measure = |stmt| is(stmt, length, Expr::ArrayLength(Operand::Reg(array)));
        let (start, earlier) = self.block(self.before).stmts.split_last()?;
        let is_measured = match &*self.block(self.header).stmts {
            [] => earlier.last().is_some_and(is_measure) && self.assignments(length).next().is_none(),
            [measure] => is_measure(measure),
            _ => false,
        };
        let is_step = |stmt: &Stmt| {
            stmt.target == Some(index)
                && matches!(stmt.expr, Expr::Binary(BinaryOp::Add, _, Operand::Reg(old), Operand::Int(1)) if old == index)
        };
        let ends_in_step = |&block: &BlockId| {
            let block = self.block(block);
            block.terminator == Terminator::Goto(self.header) && block.stmts.last().is_some_and(is_step)
        };
        let counts = is(start, index, Expr::Copy(Operand::Int(0)))
            && self.assignments(index).count() == 1
            && self.members.iter().any(ends_in_step);
        (is_measured && counts && used == Operand::Reg(index)).then_some(array)
    }
}

fn receiver(expr: &Expr, name: &str) -> Option<Reg> {
    let Expr::Call(call) = expr else { return None };
    let Call { method, arguments, .. } = &**call;
    match **arguments {
        [Operand::Reg(receiver)] if method.name.as_str() == name && method.class.starts_with("java/") => {
            Some(receiver)
        }
        _ => None,
    }
}
