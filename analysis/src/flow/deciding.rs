//! Which parameters decide the branches of a method, so that a constant argument is worth a walk of its own.

use jarward_ir::{Expr, Operand, Terminator, Type, sym};

use crate::db::{Db, Routine};
use crate::program::string;

/// A bit for each parameter, counted from the receiver, that a branch tests. A flag that is handed on to the
/// application counts too. A query, so that callers do not depend on the rest of the body.
#[salsa::tracked(returns(copy))]
pub(crate) fn deciding_parameters(db: &dyn Db, routine: Routine) -> u64 {
    let program = db.program();
    let Some((method, body)) = routine.unit(db).method().and_then(|method| Some((method, db.body(method)?)))
    else {
        return 0;
    };
    let mut copies = vec![0u64; body.registers as usize];
    let mut flags = 0;
    for (position, (register, ty)) in
        (0..64).zip(body.parameters.iter().zip(program.classes.parameter_types(method)))
    {
        copies[register.0 as usize] = 1 << position;
        let is_choice = |class| class == sym!("java/lang/Boolean") || program.hierarchy.is_enum(class);
        flags |= u64::from(ty == Type::Boolean || ty.class().is_some_and(is_choice)) << position;
    }
    let of = |copies: &[u64], operand| match operand {
        Operand::Reg(register) => copies[register.0 as usize],
        _ => 0,
    };
    let mut deciding = 0;
    for block in &body.blocks {
        for stmt in &block.stmts {
            match (&stmt.expr, stmt.target) {
                (&Expr::Copy(value), Some(target)) => copies[target.0 as usize] |= of(&copies, value),
                (Expr::Call(call), _) => {
                    let passed = call.arguments.iter().fold(0, |all, &argument| all | of(&copies, argument));
                    let compares = call.method.class == string()
                        && matches!(&*call.method.name, "equals" | "equalsIgnoreCase" | "hashCode");
                    let unwraps = matches!(&*call.method.name, "ordinal" | "booleanValue" | "equals")
                        && passed & flags != 0;
                    match compares || unwraps {
                        true => deciding |= passed,
                        false if program.classes.is_application(call.method.class) => {
                            deciding |= passed & flags;
                        }
                        false => {}
                    }
                }
                _ => {}
            }
        }
        match block.terminator {
            Terminator::If { left, right, .. } => deciding |= of(&copies, left) | of(&copies, right),
            Terminator::Switch { value, .. } => deciding |= of(&copies, value),
            _ => {}
        }
    }
    deciding
}
