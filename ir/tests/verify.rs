//! Each invariant of a body, broken on its own.

use jarward_ir::*;

fn block(stmts: &[(u32, Expr)], terminator: Terminator) -> Block {
    let stmts =
        stmts.iter().map(|(target, expr)| Stmt { target: Some(Reg(*target)), expr: expr.clone(), line: 0 });
    Block { stmts: stmts.collect(), terminator, terminator_line: 0, handlers: Box::default() }
}

fn covered(block: Block, target: u32) -> Block {
    Block { handlers: [Handler { class: None, target: BlockId(target) }].into(), ..block }
}

fn goto(target: u32) -> Terminator {
    Terminator::Goto(BlockId(target))
}

fn branch(then: u32, otherwise: u32) -> Terminator {
    let (left, right) = (Operand::Reg(Reg(0)), Operand::Int(0));
    Terminator::If {
        comparison: Comparison::Eq,
        left,
        right,
        then: BlockId(then),
        otherwise: BlockId(otherwise),
    }
}

fn give(register: u32) -> Terminator {
    Terminator::Return(Some(Operand::Reg(Reg(register))))
}

const ONE: Expr = Expr::Copy(Operand::Int(1));

/// The verdict on `static int run(int r0)` with three registers.
fn verdict(blocks: &[Block]) -> String {
    let body = Body {
        registers: 3,
        parameters: [Reg(0)].into(),
        blocks: blocks.into(),
        local_names: Box::default(),
    };
    let method = Method {
        name: sym!("run"),
        descriptor: Descriptor::parse("(I)I").unwrap(),
        flags: Flags::STATIC,
        generic_signature: None,
        throws: Box::default(),
        annotations: Box::default(),
        parameter_annotations: Box::default(),
        body: Some(body.into()),
    };
    verify(&method).map_or_else(|error| error.to_string(), |()| "ok".to_owned())
}

#[test]
fn a_register_must_be_assigned_on_every_path() {
    let diamond = |left, right| {
        verdict(&[
            block(&[], branch(2, 3)),
            block(&[], give(1)),
            block(&[(left, ONE)], goto(1)),
            block(&[(right, ONE)], goto(1)),
        ])
    };
    assert_eq!(diamond(1, 1), "ok");
    assert_eq!(diamond(1, 2), "b1: r1 may be read before it is assigned");
}

#[test]
fn a_handler_cannot_rely_on_the_block_that_it_covers() {
    let reading = |register| {
        verdict(&[covered(block(&[(1, ONE)], give(1)), 1), block(&[(2, Expr::Caught)], give(register))])
    };
    assert_eq!(reading(2), "ok");
    assert_eq!(reading(1), "b1: r1 may be read before it is assigned");
}

#[test]
fn edges_lead_only_where_they_may() {
    let handler = block(&[(1, Expr::Caught)], give(0));
    assert_eq!(verdict(&[block(&[], goto(0))]), "b0: b0 is the entry block or does not exist");
    assert_eq!(verdict(&[block(&[], goto(1))]), "b0: b1 is the entry block or does not exist");
    assert_eq!(verdict(&[block(&[], goto(1)), handler]), "b0: jump to the handler b1");
    assert_eq!(
        verdict(&[covered(block(&[], give(0)), 1), block(&[], give(0))]),
        "b0: the handler b1 does not start with `caught`"
    );
}

#[test]
fn statements_are_well_formed() {
    let method =
        MethodRef { class: sym!("A"), name: sym!("f"), descriptor: Descriptor::parse("(I)V").unwrap() };
    let call = |kind| Expr::Call(Box::new(Call { kind, method, arguments: [Operand::Int(0)].into() }));
    let of = |stmts: &[(u32, Expr)]| verdict(&[block(stmts, give(0))]);
    assert_eq!(of(&[(3, ONE)]), "b0: r3 is out of range");
    assert_eq!(of(&[(1, ONE), (1, Expr::Caught)]), "b0: `caught` is not at the start of a handler");
    assert_eq!(
        of(&[(1, call(CallKind::Virtual))]),
        "b0: the arguments of a call do not match its descriptor"
    );
    assert_eq!(of(&[(1, call(CallKind::Static))]), "b0: a statement without a value has a target");
    assert_eq!(
        verdict(&[block(&[], Terminator::Return(None))]),
        "b0: the return does not match the descriptor"
    );
    assert_eq!(verdict(&[]), "b0: the body has no entry block");
}
