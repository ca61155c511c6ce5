//! The symbolic stack against a real one: random bytecode must compute the same before and after lowering.

use jarward_frontend::lower_class;
use jarward_ir::{BinaryOp, Body, Comparison, Expr, Operand, Terminator};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::assembler::Assembler;
use crate::assembler::op::*;

/// Bytecode, and the state after running it.
struct Machine {
    code: Vec<u8>,
    stack: Vec<i32>,
    locals: [i32; 3],
}

impl Machine {
    /// Appends and runs the instruction that `choice` picks, if the stack is deep enough for it.
    fn step(&mut self, choice: u8, operand: u8) {
        let (depth, slot) = (self.stack.len(), operand % 3);
        let local = &mut self.locals[usize::from(slot)];
        let stack = &mut self.stack;
        let bytes: &[u8] = match choice {
            0 => {
                stack.push((operand as i8).into());
                &[BIPUSH, operand]
            }
            1 | 2 => {
                stack.push(*local);
                &[ILOAD, slot]
            }
            3 | 4 if depth >= 1 => {
                *local = stack.remove(depth - 1);
                &[ISTORE, slot]
            }
            5 => {
                *local = local.wrapping_add(5);
                &[IINC, slot, 5]
            }
            6 | 7 if depth >= 2 => {
                let right = stack.remove(depth - 1);
                stack[depth - 2] = stack[depth - 2].wrapping_sub(right);
                &[ISUB]
            }
            8 if depth >= 2 => {
                stack.swap(depth - 1, depth - 2);
                &[SWAP]
            }
            9 | 10 => {
                let variant = operand % 6;
                let (copied, under) = (usize::from(variant / 3 + 1), usize::from(variant % 3));
                let Some(at) = depth.checked_sub(copied + under) else { return };
                stack.splice(at..at, stack[depth - copied..].to_vec());
                &[DUP + variant]
            }
            11 if depth >= 1 => {
                stack.pop();
                &[POP]
            }
            12 => &[GOTO, 0, 3],
            13 if depth >= 1 => {
                if stack.remove(depth - 1) >= 0 {
                    *local = local.wrapping_add(9);
                }
                &[IFLT, 0, 6, IINC, slot, 9]
            }
            _ => return,
        };
        self.code.extend(bytes);
    }
}

/// Runs a body that only copies, adds, subtracts and branches.
fn run(body: &Body, arguments: [i32; 3]) -> i32 {
    let mut registers = vec![0; body.registers as usize];
    body.parameters
        .iter()
        .zip(arguments)
        .for_each(|(register, value)| registers[register.0 as usize] = value);
    let value = |registers: &[i32], operand| match operand {
        Operand::Reg(register) => registers[register.0 as usize],
        Operand::Int(value) => value,
        Operand::Null => 0,
    };
    let mut block = &body.blocks[0];
    loop {
        for stmt in &block.stmts {
            let read = |operand| value(&registers, operand);
            registers[stmt.target.unwrap().0 as usize] = match stmt.expr {
                Expr::Copy(operand) => read(operand),
                Expr::Binary(BinaryOp::Add, _, left, right) => read(left).wrapping_add(read(right)),
                Expr::Binary(BinaryOp::Sub, _, left, right) => read(left).wrapping_sub(read(right)),
                _ => panic!("unexpected {stmt}"),
            };
        }
        let next = match block.terminator {
            Terminator::Goto(target) => target,
            Terminator::If { comparison: Comparison::Lt, left, right, then, otherwise } => {
                if value(&registers, left) < value(&registers, right) { then } else { otherwise }
            }
            Terminator::Return(Some(operand)) => return value(&registers, operand),
            ref other => panic!("unexpected {other}"),
        };
        block = &body.blocks[next.0 as usize];
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn lowering_keeps_the_result(arguments: [i32; 3], steps in prop::collection::vec((0..14_u8, any::<u8>()), 0..60)) {
        let mut machine = Machine { code: Vec::new(), stack: Vec::new(), locals: arguments };
        steps.into_iter().for_each(|(choice, operand)| machine.step(choice, operand));
        // Every local and every value on the stack has a part in the result.
        (0..3).for_each(|slot| machine.step(1, slot));
        while machine.stack.len() > 1 {
            machine.step(6, 0);
        }
        machine.code.push(IRETURN);
        let classes = lower_class(&Assembler::default().method("run", &machine.code, &[]).finish("A")).unwrap();
        let method = &classes[0].methods[0];
        prop_assert_eq!(run(method.body.as_ref().unwrap(), arguments), machine.stack[0], "\n{}", method);
    }
}
