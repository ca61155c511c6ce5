//! Derives from the bytecode of a dependency which of a method's operands can get where.
//!
//! A value is a set of objects. Each operand is one, with all that it holds; so is all static state, and so is what
//! each statement makes. Neither the order of statements nor the names of fields count.

use std::rc::Rc;
use std::sync::Arc;

use jarward_ir::{
    Body, Call, CallKind, Class, Expr, Flags, MethodRef, Operand, Reg, Symbol, Terminator, Type,
};
use rustc_hash::FxHashMap;

use crate::budget::Bound;
use crate::intern::bits;
use crate::program::{Program, Rest, Target, object, string};

/// Operands take the low bits, then comes the static state, and statements share the rest.
type Objects = u64;
const STATICS: usize = 15;
const OUTSIDE: Objects = (2 << STATICS) - 1;

/// What a call does with its operands and the static state.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Summary {
    result: Objects,
    /// What each of them may be given to hold.
    stored: [Objects; STATICS + 1],
}

impl Summary {
    /// Whether the operand can get into the result or into an argument, such as a buffer.
    pub(super) fn gives(&self, operand: usize, first_argument: usize) -> bool {
        let given = self.stored[first_argument..STATICS].iter().fold(self.result, |all, more| all | more);
        // What one call on an object leaves in static state, the next may give.
        given >> operand & 1 == 1 || operand < first_argument && given >> STATICS & 1 == 1
    }

    /// Whether the operand can get into the receiver, or where later calls on it may look.
    pub(super) fn keeps(&self, operand: usize) -> bool {
        (self.stored[0] | self.stored[STATICS]) >> operand & 1 == 1
    }

    fn giving(result: Objects) -> Self {
        Self { result, ..Self::default() }
    }

    /// Each operand gets everywhere.
    fn mixing(count: usize) -> Self {
        let all = (1 << count) - 1;
        Self { result: all, stored: std::array::from_fn(|at| if at < count { all } else { 0 }) }
    }
}

/// A call whose receiver has `exact` class, if that is known.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Callee {
    pub(super) kind: CallKind,
    pub(super) method: MethodRef,
    pub(super) exact: Option<Symbol>,
}

impl Callee {
    fn operand_types(self) -> impl Iterator<Item = Type> {
        let receiver = (self.kind != CallKind::Static).then_some(Type::Ref(self.method.class));
        receiver.into_iter().chain(self.method.descriptor.parameters().iter().copied())
    }
}

pub(super) struct Summaries<'a> {
    program: &'a Program,
    classes: FxHashMap<Symbol, Option<Rc<Class>>>,
    /// The depth is part of the key, so that no summary depends on which was asked for first.
    known: FxHashMap<(Callee, usize), Summary>,
}

impl<'a> Summaries<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        Self { program, classes: FxHashMap::default(), known: FxHashMap::default() }
    }

    /// `None` unless the call surely runs one body, which is at hand.
    pub(super) fn derive(&mut self, callee: Callee) -> Option<Summary> {
        let is_known = callee.operand_types().count() <= STATICS && self.body(callee).is_some();
        is_known.then(|| self.summary(callee, 0))
    }

    fn body(&mut self, Callee { kind, method, exact }: Callee) -> Option<Arc<Body>> {
        let (program, start) = (self.program, exact.filter(|_| kind == CallKind::Virtual));
        let is_only =
            kind != CallKind::Virtual || start.is_some() || program.hierarchy.is_final(method.class);
        let ancestry = program.hierarchy.ancestry(start.unwrap_or(method.class));
        for &name in &ancestry.order {
            let load = || program.class_path.dependency_code(name).map(Rc::new);
            let class = self.classes.entry(name).or_insert_with(load).as_ref()?;
            if let Some(found) = class.method(method.name, method.descriptor) {
                let is_selected =
                    found.flags.intersects(Flags::PUBLIC | Flags::PROTECTED) || name == method.class;
                let is_sealed = found.flags.intersects(Flags::FINAL | Flags::PRIVATE);
                return found.body.clone().filter(|_| is_selected && (is_only || is_sealed));
            }
        }
        None
    }

    fn summary(&mut self, callee: Callee, depth: usize) -> Summary {
        if let Some(&known) = self.known.get(&(callee, depth)) {
            return known;
        }
        let summary = self.find_summary(callee, depth);
        self.known.insert((callee, depth), summary);
        summary
    }

    fn find_summary(&mut self, callee: Callee, depth: usize) -> Summary {
        let (program, count) = (self.program, callee.operand_types().count());
        let (method, mixing) = (callee.method, Summary::mixing(count));
        if let Some(class) = method.class.strip_prefix("jarward/") {
            match (class, method.name.as_str()) {
                ("mockup/Guards", _) => return Summary::default(),
                ("mockup/Slots", "any" | "at" | "get" | "copy") => return Summary::giving(1),
                ("mockup/Text", name) if name != "become" => return Summary::giving(mixing.result),
                ("mockup/Flow", "as" | "either" | "unknown") | ("model/Events", _) => {
                    return Summary::giving(mixing.result);
                }
                _ if class.starts_with("mockup/") => return mixing,
                _ => {}
            }
        }
        let is_callback =
            |ty: &Type| ty.class().is_some_and(|it| program.hierarchy.ancestry(it).is_interface);
        let body = match program.resolver.resolve(method, callee.kind == CallKind::Static) {
            _ if method.class == object() && callee.kind == CallKind::Special && count == 1 => {
                return Summary::giving(1);
            }
            Target::Code(code) if program.classes.is_mockup_method(code) => {
                program.classes.method(code).body.clone().filter(|body| body.parameters.len() == count)
            }
            Target::Library(Rest::Unmodelled) => self.body(callee),
            _ if method.descriptor.parameters().iter().any(is_callback) => None,
            Target::Library(Rest::Inert) => return Summary::default(),
            Target::Library(Rest::Pure) if callee.kind != CallKind::Special => {
                return Summary::giving(mixing.result);
            }
            _ => None,
        };
        let body = body.filter(|_| Bound::DerivedDepth.allows(depth + 1));
        body.map_or(mixing, |body| Walk::new(callee, &body).run(self, depth + 1))
    }
}

/// Finds the least sets of objects for one body.
struct Walk<'a> {
    callee: Callee,
    body: &'a Body,
    registers: Vec<Objects>,
    /// What each object holds directly.
    held: [Objects; Objects::BITS as usize],
    /// The objects that are no string and no number.
    changeable: Objects,
    thrown: Objects,
}

impl<'a> Walk<'a> {
    fn new(callee: Callee, body: &'a Body) -> Self {
        let mut registers = vec![0; body.registers as usize];
        body.parameters.iter().enumerate().for_each(|(at, reg)| registers[reg.0 as usize] |= 1 << at);
        let fixed = callee
            .operand_types()
            .enumerate()
            .filter(|&(at, ty)| !can_change(ty) && (at > 0 || callee.kind != CallKind::Special));
        let changeable = fixed.fold(Objects::MAX, |all, (at, _)| all & !(1 << at));
        Self { callee, body, registers, held: [0; _], changeable, thrown: 0 }
    }

    fn run(mut self, summaries: &mut Summaries, depth: usize) -> Summary {
        let mut result = 0;
        loop {
            let before = (self.registers.clone(), self.held, self.thrown);
            let statements = self.body.blocks.iter().flat_map(|block| &block.stmts);
            for (stmt, made) in statements.zip((STATICS + 1..Objects::BITS as usize).cycle()) {
                let value = self.evaluate(&stmt.expr, 1 << made, summaries, depth);
                stmt.target.into_iter().for_each(|target| self.registers[target.0 as usize] |= value);
            }
            for block in &self.body.blocks {
                match block.terminator {
                    Terminator::Return(Some(value)) => result |= self.deep(value),
                    Terminator::Throw(value) => self.thrown |= self.deep(value),
                    _ => {}
                }
            }
            if (&before.0, before.1, before.2) == (&self.registers, self.held, self.thrown) {
                let stored = std::array::from_fn(|at| self.closure(self.held[at]) & OUTSIDE & !(1 << at));
                return Summary { result: result & OUTSIDE, stored };
            }
        }
    }

    fn evaluate(&mut self, expr: &Expr, made: Objects, summaries: &mut Summaries, depth: usize) -> Objects {
        match *expr {
            Expr::New(_) | Expr::NewArray { .. } => made,
            Expr::Caught => self.thrown,
            Expr::ArrayLength(_) | Expr::InstanceOf(..) => 0,
            Expr::LoadField { object: None, .. } => self.closure(1 << STATICS),
            Expr::StoreField { object, value, .. } => {
                self.store(object.map_or(1 << STATICS, |object| self.value(object)), self.value(value));
                0
            }
            Expr::StoreElement { array, value, .. } => {
                self.store(self.value(array), self.value(value));
                0
            }
            Expr::Copy(value) | Expr::Cast(value, _) => self.value(value),
            Expr::Call(ref call) => self.call(call, made, summaries, depth),
            _ => {
                let mut all = 0;
                expr.for_each_operand(|operand| all |= self.deep(operand));
                all
            }
        }
    }

    fn call(&mut self, call: &Call, made: Objects, summaries: &mut Summaries, depth: usize) -> Objects {
        let exact = call.arguments.first().filter(|_| call.kind != CallKind::Static);
        let exact = exact.and_then(|&receiver| self.exact_class(receiver));
        let callee = Callee { kind: call.kind, method: call.method, exact };
        let mut actuals: Vec<_> = call.arguments.iter().map(|&argument| self.deep(argument)).collect();
        let all = actuals.iter().fold(0, |all, more| all | more);
        self.thrown |= all;
        if actuals.len() > STATICS {
            self.store(all, all);
            return all | made;
        }
        let summary = summaries.summary(callee, depth);
        actuals.resize(STATICS, 0);
        actuals.push(self.closure(1 << STATICS));
        let actual = |formals| bits(formals).fold(0, |all, formal| all | actuals[formal]);
        let changing = callee.operand_types().map(can_change).enumerate().chain([(STATICS, true)]);
        for (at, _) in changing.filter(|&(at, can)| can || at == 0 && call.kind == CallKind::Special) {
            self.store(actuals[at], actual(summary.stored[at]));
        }
        match call.method.descriptor.result() {
            Type::Boolean | Type::Void => 0,
            // Two results may be one object that the callee has also put elsewhere.
            _ => actual(summary.result) | made,
        }
    }

    /// The class of the receiver, or of a register that only ever gets new objects of one class.
    fn exact_class(&self, operand: Operand) -> Option<Symbol> {
        let Operand::Reg(register) = operand else { return None };
        let statements = self.body.blocks.iter().flat_map(|block| &block.stmts);
        let class = |expr: &Expr| if let Expr::New(class) = *expr { Some(class) } else { None };
        let assigned = statements.filter(|stmt| stmt.target == Some(register)).map(|stmt| class(&stmt.expr));
        let passed = self.body.parameters.iter().position(|&it: &Reg| it == register);
        let mut classes = passed.map(|at| self.callee.exact.filter(|_| at == 0)).into_iter().chain(assigned);
        classes.next()?.filter(|&first| classes.all(|class| class == Some(first)))
    }

    fn value(&self, operand: Operand) -> Objects {
        if let Operand::Reg(register) = operand { self.registers[register.0 as usize] } else { 0 }
    }

    fn deep(&self, operand: Operand) -> Objects {
        self.closure(self.value(operand))
    }

    fn closure(&self, objects: Objects) -> Objects {
        let more = bits(objects).fold(objects, |all, object| all | self.held[object]);
        if more == objects { objects } else { self.closure(more) }
    }

    fn store(&mut self, holders: Objects, value: Objects) {
        bits(holders & self.changeable).for_each(|holder| self.held[holder] |= value);
    }
}

fn can_change(ty: Type) -> bool {
    ty.class().is_some_and(|class| class != string())
}
