//! Prints flow facts: a line for each node, and then one for each step with those that may follow it.

use std::fmt;

use jarward_ir::Type;

use super::graph::{Graph, Op, StepId};
use crate::program::Program;

impl Graph {
    pub(crate) fn display<'a>(&'a self, program: &'a Program) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| {
            for id in self.node_ids() {
                let op = &self.node(id).op;
                write!(f, "n{} = {}", id.0, name(program, op))?;
                self.operands(id).iter().try_for_each(|operand| write!(f, " n{}", operand.0))?;
                op.handlers().iter().try_for_each(|handler| write!(f, " catch n{}", handler.0))?;
                writeln!(f)?;
            }
            for (step, node) in self.steps.iter().enumerate() {
                write!(f, "s{step}{} ->", node.map_or(String::new(), |node| format!(" n{}", node.0)))?;
                self.successors(StepId::new(step)).try_for_each(|next| write!(f, " s{}", next.0))?;
                writeln!(f)?;
            }
            Ok(())
        })
    }
}

fn name(program: &Program, op: &Op) -> String {
    match op {
        Op::Literal(text) => format!("{:?}", text.as_str()),
        Op::New(class) => format!("new {}", Type::Ref(*class)),
        Op::Unknown(class) => format!("unknown {}", Type::Ref(*class)),
        Op::Cast(class) => format!("cast {}", Type::Ref(*class)),
        Op::Catch(class) => format!("caught {}", Type::Ref(*class)),
        Op::Throw(site) => format!("throw {}", Type::Ref(site.class)),
        Op::Load(field) => format!("load {}", program.classes.field_name(*field)),
        Op::Store(field) => format!("store {}", program.classes.field_name(*field)),
        Op::Call(call) => format!("call {}", call.method),
        Op::Event(site) => format!("event {}", site.method),
        Op::Track(site) => format!("track {}", site.method),
        Op::Retag(site) => format!("retag {}", site.method),
        Op::Confirm(confirm) => format!("confirm {}", confirm.0.method),
        _ => format!("{op:?}").to_lowercase(),
    }
}
