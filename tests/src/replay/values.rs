//! Which values of a body depend on which, in the blocks that its constant arguments leave reachable.

use std::collections::BTreeSet;

use jarward_ir::{BlockId, Body, Call, Comparison, Constant, Expr, Line, Operand, Stmt, Terminator};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Known {
    Null,
    Int(i32),
}

#[derive(Clone, Copy)]
pub(super) enum Origin {
    Parameters,
    Line(Line),
}

/// The parameters are the first values, and each statement is a further one.
type ValueId = usize;
/// For each register, the values that it may hold.
type Registers = Vec<BTreeSet<ValueId>>;

pub(super) struct Values<'a> {
    body: &'a Body,
    constants: &'a [Option<Known>],
    stmts: Vec<&'a Stmt>,
    /// For each statement and operand, the values that it may be.
    operands: Vec<Vec<BTreeSet<ValueId>>>,
    /// The values that are returned or thrown, each with the line.
    leaving: BTreeSet<(Line, ValueId)>,
}

fn values_of(registers: &Registers, operand: Operand) -> BTreeSet<ValueId> {
    if let Operand::Reg(register) = operand {
        registers[register.0 as usize].clone()
    } else {
        BTreeSet::new()
    }
}

impl<'a> Values<'a> {
    /// Reaching definitions.
    pub(super) fn of(body: &'a Body, constants: &'a [Option<Known>]) -> Self {
        let stmts: Vec<_> = body.blocks.iter().flat_map(|block| &block.stmts).collect();
        let mut values = Self {
            body,
            constants,
            operands: vec![Vec::new(); stmts.len()],
            stmts,
            leaving: BTreeSet::new(),
        };
        let mut entry = vec![BTreeSet::new(); body.registers as usize];
        body.parameters
            .iter()
            .enumerate()
            .for_each(|(value, register)| _ = entry[register.0 as usize].insert(value));
        let mut entries: Vec<Option<Registers>> = vec![None; body.blocks.len()];
        let mut pending = BTreeSet::from([0]);
        entries[0] = Some(entry);
        while let Some(id) = pending.pop_first() {
            let (block, mut registers) = (&body.blocks[id], entries[id].clone().unwrap_or_default());
            let mut go_to = |target: BlockId, registers: &Registers| {
                let entry = &mut entries[target.0 as usize];
                let joined = entry.as_ref().map_or_else(
                    || registers.clone(),
                    |old| old.iter().zip(registers).map(|(a, b)| a | b).collect(),
                );
                pending.extend((entry.replace(joined) != *entry).then_some(target.0 as usize));
            };
            let first: usize = body.blocks[..id].iter().map(|block| block.stmts.len()).sum();
            for (position, stmt) in (first..).zip(&block.stmts) {
                block.handlers.iter().for_each(|handler| go_to(handler.target, &registers));
                values.operands[position].clear();
                stmt.expr.for_each_operand(|operand| {
                    values.operands[position].push(values_of(&registers, operand));
                });
                if let Some(target) = stmt.target {
                    registers[target.0 as usize] = BTreeSet::from([body.parameters.len() + position]);
                }
            }
            block.handlers.iter().for_each(|handler| go_to(handler.target, &registers));
            values
                .successors(&block.terminator, &registers)
                .into_iter()
                .for_each(|target| go_to(target, &registers));
            if let Terminator::Return(Some(value)) | Terminator::Throw(value) = block.terminator {
                values.leaving.extend(
                    values_of(&registers, value).into_iter().map(|value| (block.terminator_line, value)),
                );
            }
        }
        values
    }

    fn successors(&self, terminator: &Terminator, registers: &Registers) -> Vec<BlockId> {
        let known = |operand| match Vec::from_iter(values_of(registers, operand))[..] {
            [value] => *self.constants.get(value).filter(|_| value < self.body.parameters.len())?,
            _ => literal(operand),
        };
        match *terminator {
            Terminator::Goto(target) => vec![target],
            Terminator::If { comparison, left, right, then, otherwise } => {
                match (known(left), known(right)) {
                    (Some(Known::Int(left)), Some(Known::Int(right))) => {
                        vec![if comparison.holds(left, right) { then } else { otherwise }]
                    }
                    (Some(Known::Null), Some(Known::Null)) => {
                        vec![if comparison == Comparison::Eq { then } else { otherwise }]
                    }
                    _ => vec![then, otherwise],
                }
            }
            Terminator::Switch { value, ref cases, default } => match known(value) {
                Some(Known::Int(value)) => {
                    vec![cases.iter().find(|case| case.0 == value).map_or(default, |case| case.1)]
                }
                _ => cases.iter().map(|case| case.1).chain([default]).collect(),
            },
            Terminator::Return(_) | Terminator::Throw(_) => Vec::new(),
        }
    }

    fn operands_of(&self, call: &Call) -> &[BTreeSet<ValueId>] {
        let position = self
            .stmts
            .iter()
            .position(|stmt| matches!(&stmt.expr, Expr::Call(own) if std::ptr::eq(&**own, call)));
        position.map_or(&[], |position| &self.operands[position])
    }

    pub(super) fn is_on_receiver(&self, call: &Call) -> bool {
        self.operands_of(call).first().is_some_and(|receiver| receiver.iter().eq(&[0]))
    }

    /// What a call of the body passes, as far as that is constant.
    pub(super) fn constants(&self, call: &Call) -> Vec<Option<Known>> {
        let known = |(&operand, values): (&Operand, &BTreeSet<ValueId>)| match Vec::from_iter(values)[..] {
            [&value] => match self.stmts[value.checked_sub(self.body.parameters.len())?].expr {
                Expr::Constant(Constant::Int(value)) => Some(Known::Int(value)),
                Expr::Copy(operand) => literal(operand),
                _ => None,
            },
            _ => literal(operand),
        };
        call.arguments.iter().zip(self.operands_of(call)).map(known).collect()
    }

    /// Whether something on a line uses a value that depends on the origin. A call or a store may put such a value
    /// into its other operands, and so into the objects that those were read from.
    pub(super) fn reach(&self, origin: Origin, line: Line) -> bool {
        let first = self.body.parameters.len();
        let numbered = || {
            (first..)
                .zip(&self.stmts)
                .zip(&self.operands)
                .map(|((value, stmt), operands)| (value, *stmt, operands))
        };
        let (mut holding, mut changed) = (BTreeSet::new(), BTreeSet::new());
        match origin {
            Origin::Parameters => holding.extend(0..first),
            Origin::Line(start) if start == line => return true,
            Origin::Line(start) => {
                for (value, _, operands) in numbered().filter(|(_, stmt, _)| stmt.line == start) {
                    holding.extend(operands.iter().flatten().copied().chain([value]));
                }
                changed.clone_from(&holding);
            }
        }
        let mut size = 0;
        while std::mem::replace(&mut size, holding.len() + changed.len()) != size {
            for (value, stmt, operands) in numbered() {
                let (all, may_change) =
                    (|| operands.iter().flatten().copied(), may_change_operands(&stmt.expr));
                let is_given = all().any(|operand| holding.contains(&operand));
                holding.extend(is_given.then_some(value));
                if is_given && may_change || changed.contains(&value) {
                    holding.extend(all());
                    changed.extend(all());
                }
            }
        }
        numbered().any(|(_, stmt, operands)| {
            stmt.line == line && operands.iter().flatten().any(|it| holding.contains(it))
        }) || self.leaving.iter().any(|(at, value)| *at == line && holding.contains(value))
    }
}

fn may_change_operands(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(_) | Expr::StoreField { .. } | Expr::StoreElement { .. })
}

fn literal(operand: Operand) -> Option<Known> {
    match operand {
        Operand::Int(value) => Some(Known::Int(value)),
        Operand::Null => Some(Known::Null),
        Operand::Reg(_) => None,
    }
}
