//! A file that is the entity of a response is opened. The analysis takes a file for the text of its path,
//! so only the types in the calling method tell it from a page.

use jarward_ir::{BlockId, Body, Call, Expr, Operand, Stmt, Type};

use super::Generated;
use super::code::Editor;
use crate::description::{Model, Names};
use crate::program::{Program, object};

/// What a register may hold, as bits.
type Kinds = u8;
const FILE: Kinds = 1;
const OTHER: Kinds = 2;

/// The position of the entity among the arguments, if the call sets one.
fn entity_of(builders: &Names, call: &Call) -> Option<usize> {
    let parameters = call.method.descriptor.parameters();
    (builders.contains(call.method.class) && parameters.first() == Some(&Type::Ref(object())))
        .then(|| call.arguments.len() - parameters.len())
}

fn entity_in(builders: &Names, statement: &Stmt) -> Option<Operand> {
    let Expr::Call(call) = &statement.expr else { return None };
    Some(call.arguments[entity_of(builders, call)?])
}

pub(super) fn generate(program: &Program, generated: &mut Generated) {
    for results in program.frameworks.descriptions.iter().flat_map(|it| it.results.values()) {
        let is_used = || program.uses.named_methods().any(|method| results.builders.contains(method.class));
        if let Some(send) = results.file.as_ref().filter(|_| is_used()) {
            open_files(program, &results.builders, send, generated);
        }
    }
}

fn open_files(program: &Program, builders: &Names, send: &Model, generated: &mut Generated) {
    for id in program.classes.application_methods() {
        let Some(body) = &program.classes.method(id).body else { continue };
        if !body.blocks.iter().flat_map(|block| &block.stmts).any(|it| entity_in(builders, it).is_some()) {
            continue;
        }
        let entities = entities(program, builders, body, program.classes.parameter_types(id));
        let sends_a_file = entities.iter().any(|kinds| kinds & FILE != 0);
        let Some(body) = sends_a_file.then(|| generated.body(program, id)).flatten() else { continue };
        let mut entities = entities.into_iter();
        Editor::new(program, body).at_calls(|code, call, _| {
            let position = entity_of(builders, call)?;
            let kinds = entities.next().filter(|kinds| kinds & FILE != 0)?;
            code.model(send.name(), &[call.arguments[position]]);
            // Its path is not the body.
            let mut arguments = call.arguments.to_vec();
            arguments[position] = Operand::Null;
            (kinds == FILE).then(|| code.call(call.kind, call.method, &arguments))
        });
    }
}

/// What each call that sets an entity may be given, in the order of the blocks.
fn entities(
    program: &Program,
    builders: &Names,
    body: &Body,
    parameters: impl Iterator<Item = Type>,
) -> Vec<Kinds> {
    let of_type = |ty| if program.is_below(ty, &program.frameworks.roles.files) { FILE } else { OTHER };
    let held = |registers: &[Kinds], operand| match operand {
        Operand::Reg(register) => registers[register.0 as usize],
        _ => 0,
    };
    let step = |registers: &mut [Kinds], statement: &Stmt| {
        let Some(target) = statement.target else { return };
        registers[target.0 as usize] = match &statement.expr {
            &Expr::Copy(source) => held(registers, source),
            &Expr::New(class) | &Expr::Cast(_, class) => of_type(Type::Ref(class)),
            Expr::Call(call) => of_type(call.method.descriptor.result()),
            Expr::LoadField { field, .. } => of_type(field.ty),
            _ => OTHER,
        };
    };

    let mut starts = vec![vec![0; body.registers as usize]; body.blocks.len()];
    body.parameters
        .iter()
        .zip(parameters)
        .for_each(|(register, ty)| starts[0][register.0 as usize] = of_type(ty));
    let mut pending: Vec<_> = (0..body.blocks.len()).rev().collect();
    while let Some(index) = pending.pop() {
        let (block, mut registers) = (&body.blocks[index], starts[index].clone());
        let mut reach = |target: BlockId, registers: &[Kinds]| {
            let start = &mut starts[target.0 as usize];
            if start.iter().zip(registers).any(|(old, new)| new & !old != 0) {
                start.iter_mut().zip(registers).for_each(|(old, new)| *old |= new);
                pending.push(target.0 as usize);
            }
        };
        for statement in &block.stmts {
            block.handlers.iter().for_each(|handler| reach(handler.target, &registers));
            step(&mut registers, statement);
        }
        block.successors().for_each(|target| reach(target, &registers));
    }

    let mut found = Vec::new();
    for (block, mut registers) in body.blocks.iter().zip(starts) {
        for statement in &block.stmts {
            found.extend(entity_in(builders, statement).map(|entity| held(&registers, entity)));
            step(&mut registers, statement);
        }
    }
    found
}
