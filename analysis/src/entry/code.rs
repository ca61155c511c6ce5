//! Writes IR: straight-line code, and the places in a body where it can go.

use std::sync::Arc;

use jarward_ir::{
    Block, BlockId, Body, Call, CallKind, Class, ConcatPart, Constant, Descriptor, ElementKind, Expr, Flags,
    Line, Method, MethodRef, Operand, Reg, Stmt, Symbol, Terminator, Type, sym,
};

use super::EntryPoint;
use crate::description::locate;
use crate::program::{MethodId, Program, object, string};

const FLOW: &str = "jarward/mockup/Flow";
const TEXT: &str = "jarward/mockup/Text";

/// Statements in the making.
pub(super) struct Code<'a> {
    pub(super) program: &'a Program,
    registers: &'a mut u32,
    pub(super) line: Line,
    statements: Vec<Stmt>,
}

impl<'a> Code<'a> {
    pub(super) fn new(program: &'a Program, registers: &'a mut u32, line: Line) -> Self {
        Self { program, registers, line, statements: Vec::new() }
    }

    /// Makes a block, which no handler covers, of the statements so far.
    pub(super) fn end_block(&mut self, terminator: Terminator) -> Block {
        let stmts = std::mem::take(&mut self.statements).into();
        Block { stmts, terminator, terminator_line: self.line, handlers: [].into() }
    }

    pub(super) fn register_count(&self) -> usize {
        *self.registers as usize
    }

    pub(super) fn register(&mut self) -> Reg {
        *self.registers += 1;
        Reg(*self.registers - 1)
    }

    pub(super) fn emit(&mut self, expr: Expr) -> Operand {
        let target = self.register();
        self.statements.push(Stmt { target: Some(target), expr, line: self.line });
        Operand::Reg(target)
    }

    pub(super) fn perform(&mut self, expr: Expr) {
        self.statements.push(Stmt { target: None, expr, line: self.line });
    }

    pub(super) fn assign(&mut self, variable: Operand, value: Operand) {
        if let Operand::Reg(target) = variable {
            self.statements.push(Stmt { target: Some(target), expr: Expr::Copy(value), line: self.line });
        }
    }

    pub(super) fn text(&mut self, text: &str) -> Operand {
        self.emit(Expr::Constant(Constant::String(Symbol::new(text))))
    }

    pub(super) fn concat(&mut self, texts: impl IntoIterator<Item = Operand>) -> Operand {
        let parts = texts.into_iter().map(|text| ConcatPart::Value(text, Type::Ref(string())));
        self.emit(Expr::Concat(parts.collect()))
    }

    pub(super) fn unknown(&mut self, ty: Type) -> Operand {
        self.emit(Expr::Unknown(Box::new(ty)))
    }

    pub(super) fn cast(&mut self, value: Operand, ty: Type) -> Operand {
        ty.class().map_or(value, |class| self.emit(Expr::Cast(value, class)))
    }

    /// The part of a value that has the class, or null. Unlike a cast, it may be applied to anything.
    pub(super) fn select(&mut self, value: Operand, class: Symbol) -> Operand {
        let nullable = self.either(value, Operand::Null);
        self.emit(Expr::Cast(nullable, class))
    }

    pub(super) fn either(&mut self, first: Operand, second: Operand) -> Operand {
        self.call_by_name(FLOW, "either", &[first, second])
    }

    pub(super) fn any_of(&mut self, values: impl IntoIterator<Item = Operand>) -> Option<Operand> {
        values.into_iter().reduce(|first, second| self.either(first, second))
    }

    /// Any text in the value, at any depth.
    pub(super) fn contents(&mut self, value: Operand) -> Operand {
        self.call_by_name(TEXT, "deepContents", &[value])
    }

    /// An object of the class, all of whose text is like `content`.
    pub(super) fn filled(&mut self, class: Symbol, content: Operand) -> Operand {
        let name = self.emit(Expr::Constant(Constant::Class(class)));
        self.call_by_name(FLOW, "unknown", &[name, content])
    }

    pub(super) fn call(&mut self, kind: CallKind, method: MethodRef, arguments: &[Operand]) -> Operand {
        let call = Expr::Call(Box::new(Call { kind, method, arguments: arguments.into() }));
        if method.descriptor.result() != Type::Void {
            return self.emit(call);
        }
        self.perform(call);
        Operand::Null
    }

    /// Calls a method of the application. A static one ignores the receiver.
    pub(super) fn invoke(&mut self, method: MethodId, receiver: Operand, arguments: &[Operand]) -> Operand {
        let target = self.program.classes.method_ref(method);
        if self.program.classes.method(method).is_static() {
            return self.call(CallKind::Static, target, arguments);
        }
        self.call(CallKind::Virtual, target, &[&[receiver], arguments].concat())
    }

    /// Calls a static method, such as `Spring.view`, of a mockup.
    pub(super) fn model(&mut self, name: &str, arguments: &[Operand]) -> Operand {
        let (class, name) = locate(name);
        let program = self.program;
        let mut methods =
            program.classes.code_class(class).into_iter().flat_map(|id| program.classes.methods_of(id));
        let fits = |method: &Method| {
            method.name.as_str() == name && method.descriptor.parameters().len() == arguments.len()
        };
        match methods.find(|(_, method)| fits(method)) {
            Some((method, _)) => self.invoke(method, Operand::Null, arguments),
            None => self.call_by_name(&class, name, arguments),
        }
    }

    /// An array of the values.
    pub(super) fn array(&mut self, values: &[Operand]) -> Operand {
        self.array_of(sym!("[Ljava/lang/Object;"), values)
    }

    pub(super) fn array_of(&mut self, class: Symbol, values: &[Operand]) -> Operand {
        let lengths = [Operand::Int(values.len() as i32)].into();
        let array = self.emit(Expr::NewArray { class, lengths });
        for (index, &value) in (0..).zip(values) {
            let index = Operand::Int(index);
            self.perform(Expr::StoreElement { kind: ElementKind::Reference, array, index, value });
        }
        array
    }

    /// Calls the methods of the receiver's class that have this name and number of parameters.
    pub(super) fn call_named(&mut self, receiver: Operand, name: &str, arguments: &[Operand]) -> Operand {
        let operands = [receiver, self.text(name), self.array(arguments)];
        self.call_by_name(FLOW, "call", &operands)
    }

    /// Intrinsics go by name and number of arguments. Anything else is listed as a method with no model.
    fn call_by_name(&mut self, class: &str, name: &str, arguments: &[Operand]) -> Operand {
        let descriptor = format!("({})Ljava/lang/Object;", "Ljava/lang/Object;".repeat(arguments.len()));
        let descriptor = Descriptor::parse(&descriptor).expect("it is well-formed");
        let method = MethodRef { class: Symbol::new(class), name: Symbol::new(name), descriptor };
        self.call(CallKind::Static, method, arguments)
    }
}

/// Adds code to a body.
pub(super) struct Editor<'a> {
    program: &'a Program,
    body: &'a mut Body,
}

impl<'a> Editor<'a> {
    pub(super) fn new(program: &'a Program, body: &'a mut Body) -> Self {
        Self { program, body }
    }

    /// A block that no handler covers, and which ends as `write` says.
    pub(super) fn block(&mut self, line: Line, write: impl FnOnce(&mut Code) -> Terminator) -> Block {
        let mut code = Code::new(self.program, &mut self.body.registers, line);
        let terminator = write(&mut code);
        code.end_block(terminator)
    }

    /// A register that nothing uses yet.
    pub(super) fn variable(&mut self) -> Operand {
        Operand::Reg(Code::new(self.program, &mut self.body.registers, 0).register())
    }

    pub(super) fn push(&mut self, block: Block) -> BlockId {
        let mut blocks = std::mem::take(&mut self.body.blocks).into_vec();
        blocks.push(block);
        self.body.blocks = blocks.into();
        BlockId(self.body.blocks.len() as u32 - 1)
    }

    pub(super) fn first_line(&self) -> Line {
        let lines = |block: &Block| block.stmts.first().map_or(block.terminator_line, |first| first.line);
        self.body.blocks.iter().map(lines).filter(|&line| line != 0).min().unwrap_or(0)
    }

    /// Makes the block the first one. Nothing jumps to the old one, which moves to the end.
    pub(super) fn start_with(&mut self, write: impl FnOnce(&mut Code, BlockId) -> Terminator) {
        let old = BlockId(self.body.blocks.len() as u32);
        let start = self.block(self.first_line(), |code| write(code, old));
        self.push(start);
        self.body.blocks.swap(0, old.0 as usize);
    }

    pub(super) fn at_start(&mut self, write: impl FnOnce(&mut Code)) {
        self.start_with(|code, old| {
            write(code);
            Terminator::Goto(old)
        });
    }

    /// `write` gets each value that is returned, and the statements of its block.
    pub(super) fn at_returns(&mut self, mut write: impl FnMut(&mut Code, Operand, &[Stmt])) {
        for index in 0..self.body.blocks.len() {
            let Block { terminator: Terminator::Return(Some(value)), terminator_line: line, .. } =
                self.body.blocks[index]
            else {
                continue;
            };
            let before = self.body.blocks[index].stmts.clone();
            let end = self.block(line, |code| {
                write(code, value, &before);
                Terminator::Return(Some(value))
            });
            self.body.blocks[index].terminator = Terminator::Goto(self.push(end));
        }
    }

    /// `write` gets each call, and the statements of its block that come before it. If it gives a value,
    /// that takes the place of the call.
    pub(super) fn at_calls(&mut self, mut write: impl FnMut(&mut Code, &Call, &[Stmt]) -> Option<Operand>) {
        for block in &mut self.body.blocks {
            let mut code = Code::new(self.program, &mut self.body.registers, 0);
            for (index, statement) in block.stmts.iter().enumerate() {
                let mut statement = statement.clone();
                code.line = statement.line;
                if let Expr::Call(call) = &statement.expr
                    && let Some(value) = write(&mut code, call, &block.stmts[..index])
                {
                    statement.expr = Expr::Copy(value);
                }
                code.statements.push(statement);
            }
            block.stmts = code.statements.into();
        }
    }
}

/// The string constant that these statements leave in the operand.
pub(super) fn constant(operand: Operand, statements: &[Stmt]) -> Option<Symbol> {
    match *definition(operand, statements)?.0 {
        Expr::Constant(Constant::String(text)) => Some(text),
        _ => None,
    }
}

/// The constant with which the text starts that these statements leave in the operand.
pub(super) fn leading_text(operand: Operand, statements: &[Stmt]) -> Option<Symbol> {
    match definition(operand, statements)?.0 {
        &Expr::Constant(Constant::String(text)) => Some(text),
        Expr::Concat(parts) => match parts.first()? {
            &ConcatPart::Literal(text) => Some(text),
            ConcatPart::Value(..) => None,
        },
        _ => None,
    }
}

/// The expression whose value these statements leave in the operand, and the statements before it.
pub(super) fn definition(mut operand: Operand, mut statements: &[Stmt]) -> Option<(&Expr, &[Stmt])> {
    loop {
        let position = statements.iter().rposition(|it| it.target.map(Operand::Reg) == Some(operand))?;
        let (expr, before) = (&statements[position].expr, &statements[..position]);
        match *expr {
            Expr::Copy(source) | Expr::Cast(source, _) => (operand, statements) = (source, before),
            _ => return Some((expr, before)),
        }
    }
}

/// A changed copy of the body of a method, which must have one.
pub(super) fn harness(program: &Program, method: MethodId, edit: impl FnOnce(&mut Editor)) -> Body {
    let mut body =
        Body::clone(program.classes.method(method).body.as_ref().expect("an entry point has a body"));
    edit(&mut Editor::new(program, &mut body));
    body
}

/// A new instance method. `write` gets the receiver and the parameters, and gives the result.
pub(super) fn method(
    program: &Program,
    (name, descriptor): (Symbol, Descriptor),
    write: impl FnOnce(&mut Code, &[Operand]) -> Operand,
) -> Method {
    let registers = descriptor.parameters().len() as u32 + 1;
    let parameters = (0..registers).map(Reg);
    let mut body = Body {
        registers,
        parameters: parameters.clone().collect(),
        blocks: [].into(),
        local_names: [].into(),
    };
    let mut editor = Editor::new(program, &mut body);
    let block = editor.block(0, |code| {
        let result = write(code, &parameters.map(Operand::Reg).collect::<Vec<_>>());
        Terminator::Return((descriptor.result() != Type::Void).then_some(result))
    });
    editor.push(block);
    method_with((name, descriptor), body)
}

pub(super) fn method_with((name, descriptor): (Symbol, Descriptor), body: Body) -> Method {
    Method {
        name,
        descriptor,
        flags: Flags::PUBLIC | Flags::SYNTHETIC,
        generic_signature: None,
        throws: [].into(),
        annotations: [].into(),
        parameter_annotations: [].into(),
        body: Some(Arc::new(body)),
    }
}

/// A new class that extends no other.
pub(super) fn class(name: Symbol, source_file: Option<Symbol>, methods: Vec<Method>) -> Class {
    Class {
        name,
        flags: Flags::FINAL | Flags::SYNTHETIC,
        superclass: Some(object()),
        interfaces: [].into(),
        generic_signature: None,
        source_file,
        lambda_host: None,
        annotations: [].into(),
        fields: [].into(),
        methods: methods.into(),
    }
}

/// The class for the code of a file that is no class file. Reports place its lines in that file.
pub(super) fn class_of_file(path: &str, methods: Vec<Method>) -> Class {
    class(name_for_file(path), path.rsplit('/').next().map(Symbol::new), methods)
}

/// The methods of that name in the classes for files.
pub(super) fn generated_entry_points(program: &Program, name: Symbol) -> Vec<EntryPoint> {
    let classes = program.classes.application().filter(|&it| program.classes.class(it).name.contains('.'));
    let methods = classes.flat_map(|class| program.classes.methods_of(class));
    let named =
        methods.filter(|(_, method)| method.name == name && method.body.is_some() && !method.is_static());
    named.map(|(id, _)| EntryPoint::new(id, program.classes.owner(id).name)).collect()
}

/// No compiled class has a `.` in its name.
pub(super) fn name_for_file(path: &str) -> Symbol {
    Symbol::new(&path.trim_start_matches('[').replace(';', "_"))
}

/// Adds a member at the end, so that the others keep their positions.
pub(super) fn append<T>(members: &mut Box<[T]>, member: T) {
    *members = std::mem::take(members).into_iter().chain([member]).collect();
}
