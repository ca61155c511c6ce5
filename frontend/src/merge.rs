//! Joins the variants of a class into one class that can do whatever any of them does.

use std::sync::Arc;

use jarward_ir::{
    Block, BlockId, Body, Class, Comparison, Expr, Flags, Method, Operand, Reg, Stmt, Terminator, Type,
};
use rustc_hash::FxHashMap;

use crate::lower::retarget;

/// Takes the union of the members. Where declarations conflict, the earliest variant wins.
pub(crate) fn merge(mut class: Class, variants: Vec<Class>) -> Class {
    let mut methods: Vec<Vec<Method>> = Vec::new();
    let mut positions = FxHashMap::default();
    let mut add = |method: Method| {
        let position =
            *positions.entry((method.name, method.descriptor, method.is_static())).or_insert(methods.len());
        methods.resize_with(methods.len().max(position + 1), Vec::new);
        methods[position].push(method);
    };
    std::mem::take(&mut class.methods).into_iter().for_each(&mut add);
    for variant in variants {
        unite(&mut class.interfaces, variant.interfaces, |&name| name);
        unite(&mut class.annotations, variant.annotations, |annotation| annotation.class);
        unite(&mut class.fields, variant.fields, |field| (field.name, field.ty));
        variant.methods.into_iter().for_each(&mut add);
    }
    class.methods = methods.into_iter().filter_map(merge_method).collect();
    class
}

fn unite<T, Key: Eq + std::hash::Hash>(items: &mut Box<[T]>, more: Box<[T]>, key: impl Fn(&T) -> Key) {
    let mut seen = rustc_hash::FxHashSet::default();
    *items = std::mem::take(items).into_iter().chain(more).filter(|item| seen.insert(key(item))).collect();
}

fn merge_method(variants: Vec<Method>) -> Option<Method> {
    let mut bodies = Vec::new();
    for body in variants.iter().filter_map(|variant| variant.body.as_ref()) {
        if !bodies.contains(body) {
            bodies.push(Arc::clone(body));
        }
    }
    let mut variants = variants.into_iter();
    let mut method = variants.next()?;
    for variant in variants {
        unite(&mut method.throws, variant.throws, |&name| name);
        unite(&mut method.annotations, variant.annotations, |annotation| annotation.class);
    }
    method.body = if bodies.len() > 1 { Some(Arc::new(choice(&bodies))) } else { bodies.pop() };
    if method.body.is_some() {
        method.flags -= Flags::ABSTRACT | Flags::NATIVE;
    }
    Some(method)
}

/// A body that runs any one of several. They can share registers, since all number their parameters alike.
fn choice(bodies: &[Arc<Body>]) -> Body {
    let selector = Reg(bodies.iter().map(|body| body.registers).max().unwrap_or(0));
    let mut blocks = Vec::new();
    for (index, body) in bodies.iter().enumerate() {
        if index + 1 < bodies.len() {
            let (line, first) = (body.blocks[0].terminator_line, blocks.len() as u32 + 1);
            blocks.push(Block {
                stmts: [Stmt { target: Some(selector), expr: Expr::Unknown(Type::Boolean.into()), line }]
                    .into(),
                terminator: Terminator::If {
                    comparison: Comparison::Eq,
                    left: Operand::Reg(selector),
                    right: Operand::Int(0),
                    then: BlockId(first),
                    otherwise: BlockId(first + body.blocks.len() as u32),
                },
                terminator_line: line,
                handlers: Box::default(),
            });
        }
        let first = blocks.len();
        blocks.extend_from_slice(&body.blocks);
        blocks[first..].iter_mut().for_each(|block| retarget(block, |id| BlockId(id.0 + first as u32)));
    }
    Body {
        registers: selector.0 + 1,
        parameters: bodies[0].parameters.clone(),
        blocks: blocks.into(),
        local_names: bodies[0].local_names.clone(),
    }
}
