//! A file that is the entity of a JAX-RS response is opened. The analysis takes a file for the text of its path,
//! so only the types in the calling method tell it from a page.

use jarward_ir::{Body, Expr, MethodRef, Operand, Reg, Type};
use rustc_hash::FxHashSet;

use super::Generated;
use super::code::Editor;
use super::names::Names;
use crate::program::{Program, object};

pub(super) static FILES: Names = Names::new(&["java.{io.File, nio.file.Path}"]);
static RESPONSES: Names = Names::new(&["{javax,jakarta}.ws.rs.core.Response{, $ResponseBuilder}"]);

fn takes_entity(method: MethodRef) -> bool {
    RESPONSES.contains(method.class) && method.descriptor.parameters().first() == Some(&Type::Ref(object()))
}

pub(super) fn generate(program: &Program, generated: &mut Generated) {
    for id in program.classes.application_methods() {
        let Some(body) = &program.classes.method(id).body else { continue };
        let mut statements = body.blocks.iter().flat_map(|block| &block.stmts);
        if !statements.any(|it| matches!(&it.expr, Expr::Call(call) if takes_entity(call.method))) {
            continue;
        }
        let (files, others) = registers(program, body, program.classes.parameter_types(id));
        let Some(body) = (!files.is_empty()).then(|| generated.body(program, id)).flatten() else { continue };
        Editor::new(program, body).at_calls(|code, call, _| {
            let position = call.arguments.len().checked_sub(call.method.descriptor.parameters().len())?;
            let Operand::Reg(entity) = *call.arguments.get(position)? else { return None };
            if !takes_entity(call.method) || !files.contains(&entity) {
                return None;
            }
            code.model("JaxRs.responseFile", &[Operand::Reg(entity)]);
            // Its path is not the body.
            let mut arguments = call.arguments.to_vec();
            arguments[position] = Operand::Null;
            (!others.contains(&entity)).then(|| code.call(call.kind, call.method, &arguments))
        });
    }
}

/// The registers that may hold a file, and those that may hold something else.
fn registers(
    program: &Program,
    body: &Body,
    parameters: impl Iterator<Item = Type>,
) -> (FxHashSet<Reg>, FxHashSet<Reg>) {
    let mut typed: Vec<_> = body.parameters.iter().copied().zip(parameters).collect();
    let mut copies = Vec::new();
    for statement in body.blocks.iter().flat_map(|block| &block.stmts) {
        let Some(target) = statement.target else { continue };
        match &statement.expr {
            &Expr::Copy(Operand::Reg(source)) => copies.push((source, target)),
            Expr::Copy(_) => {}
            &Expr::New(class) | &Expr::Cast(_, class) => typed.push((target, Type::Ref(class))),
            Expr::Call(call) => typed.push((target, call.method.descriptor.result())),
            Expr::LoadField { field, .. } => typed.push((target, field.ty)),
            _ => typed.push((target, Type::Ref(object()))),
        }
    }
    let holding = |is_file| {
        let seeds = typed.iter().filter(|&&(_, ty)| FILES.covers(program, ty) == is_file);
        let mut found: FxHashSet<_> = seeds.map(|&(register, _)| register).collect();
        while copies.iter().any(|&(source, target)| found.contains(&source) && found.insert(target)) {}
        found
    };
    (holding(true), holding(false))
}
