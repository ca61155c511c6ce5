//! Runs the filters of a handler before it, for the guidelines on the order of steps.
//!
//! Each filter gets a *passage*: a copy of its method that returns where the request is let through, and nowhere
//! else. The filter's own run, as an entry point, covers all its other ways.

mod mapping;

use jarward_ir::{
    Block, Body, Call, CallKind, Class, Comparison, Descriptor, Expr, MethodRef, Operand, Symbol, Terminator,
    Type, sym,
};

use self::mapping::{Mapped, Paths};
use super::code::{self, Code, Editor};
use super::selection::Selected;
use super::{EntryPoint, Generated, Survey};
use crate::description::Filter;
use crate::program::{MethodId, Program, object};

fn passage_class(filter: Symbol) -> Symbol {
    Symbol::new(&format!("{filter}$$Passage"))
}

pub(super) fn generate(survey: &Survey, generated: &mut Generated) {
    let program = survey.program;
    for Mapped { filter, class, method, .. } in mapping::all(survey) {
        let (declared, owner) = (program.classes.method(method), program.classes.owner(method));
        if let Some(body) = passage(program, filter, class, method) {
            let copy = code::method_with((declared.name, declared.descriptor), body);
            // Reports place its code where the filter's is.
            let lambda_host = Some((owner.name, declared.name));
            generated.add(Class {
                lambda_host,
                ..code::class(passage_class(class), owner.source_file, vec![copy])
            });
        }
    }
}

/// `None` if the chain is handed on, so that it cannot be told where the request is let through.
fn passage(program: &Program, filter: &Filter, class: Symbol, method: MethodId) -> Option<Body> {
    let is_chain = |ty: &Type| ty.class().is_some_and(|class| filter.chain.contains(class));
    let proceeds = |expr: &Expr| matches!(expr, Expr::Call(call) if filter.chain.contains(call.method.class));
    let hands_on = |expr: &Expr| match expr {
        Expr::Call(call) => call.method.descriptor.parameters().iter().any(is_chain),
        Expr::StoreField { field, .. } => is_chain(&field.ty),
        _ => false,
    };
    let mut body = code::harness(program, method, |_| ());
    let mut statements = body.blocks.iter().flat_map(|block| &block.stmts);
    if statements.clone().any(|it| hands_on(&it.expr))
        || !filter.chain.is_empty() && !statements.any(|it| proceeds(&it.expr))
    {
        return None;
    }
    let (receiver, count) = (Operand::Reg(*body.parameters.first()?), body.blocks.len());
    let result =
        (program.classes.method(method).descriptor.result() != Type::Void).then_some(Operand::Int(1));
    let mut editor = Editor::new(program, &mut body);
    let [passes, stops] = [true, false].map(|passes| {
        let block = editor.block(0, |code| {
            (!passes).then(|| never_return(code));
            Terminator::Return(result)
        });
        editor.push(block)
    });
    for Block { stmts, terminator, .. } in &mut body.blocks[..count] {
        match (stmts.iter().position(|it| proceeds(&it.expr)), &*terminator) {
            (Some(position), _) => {
                (*stmts, *terminator) = (stmts[..position].into(), Terminator::Goto(passes));
            }
            (None, &Terminator::Return(Some(left))) if filter.chain.is_empty() => {
                let (comparison, right) = (Comparison::Ne, Operand::Int(0));
                *terminator = Terminator::If { comparison, left, right, then: passes, otherwise: stops };
            }
            (None, Terminator::Return(_)) if !filter.chain.is_empty() => {
                *terminator = Terminator::Goto(stops);
            }
            _ => {}
        }
    }
    Editor::new(program, &mut body).at_start(|code| {
        let real = code.unknown(Type::Ref(class));
        code.assign(receiver, real);
    });
    Some(body)
}

/// A call on null ends a path, and unlike a `throw` it ends no run.
fn never_return(code: &mut Code) {
    let descriptor = Descriptor::parse("()I").expect("it is well-formed");
    let method = MethodRef { class: object(), name: sym!("hashCode"), descriptor };
    code.perform(Expr::Call(Box::new(Call {
        kind: CallKind::Virtual,
        method,
        arguments: [Operand::Null].into(),
    })));
}

/// The filters that have a passage.
pub(super) struct Chains<'a> {
    survey: &'a Survey<'a>,
    filters: Vec<Mapped<'a>>,
}

impl<'a> Chains<'a> {
    pub(super) fn new(survey: &'a Survey) -> Self {
        let mut filters = mapping::all(survey);
        filters.retain(|it| survey.program.classes.is_application(passage_class(it.class)));
        Self { survey, filters }
    }

    /// Starts an entry point with the passages of the filters that all its requests go through.
    pub(super) fn run_before(&self, selected: &Selected, entry: &mut EntryPoint) {
        let program = self.survey.program;
        let kinds = selected.handler.filters.iter();
        let mut filters: Vec<_> =
            kinds.flat_map(|name| self.filters.iter().filter(move |it| it.filter.name == name)).collect();
        filters.retain(|it| {
            it.class != selected.member.class && it.covers(&Paths::of(self.survey, selected, it.filter))
        });
        if filters.is_empty() {
            return;
        }
        let body = entry.harness.get_or_insert_with(|| code::harness(program, entry.method, |_| ()));
        Editor::new(program, body).at_start(|code| {
            for &&Mapped { class, method, .. } in &filters {
                let method = MethodRef { class: passage_class(class), ..program.classes.method_ref(method) };
                let mut arguments = vec![code.emit(Expr::New(method.class))];
                arguments.extend(method.descriptor.parameters().iter().map(|&ty| code.unknown(ty)));
                code.call(CallKind::Special, method, &arguments);
            }
        });
    }
}
