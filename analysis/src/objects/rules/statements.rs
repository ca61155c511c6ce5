//! Statements that run no other code: what they do to the paths of a fact.

use jarward_ir::{Call, CallKind, Constant, Expr, Line, MethodRef, Operand, Reg, Stmt, Symbol, Terminator};
use smallvec::{SmallVec, smallvec};

use crate::objects::atlas::creation;
use crate::objects::fact::{Age, Exit, Fact, Known, Path, Root};
use crate::program::FieldId;

use super::{Course, Point, Walk, path_of};

impl<'a> Walk<'a> {
    /// A statement that runs no other code. The second result is an object that it creates.
    pub(super) fn execute(&mut self, at: Point, stmt: &Stmt, mut course: Course) -> SmallVec<[Course; 1]> {
        if self.can_stumble(&stmt.expr, &course.fact) {
            self.raise(at, Exit::Stumbles, course.clone());
        }
        let (fact, mut known) = (&mut course.fact, SmallVec::<[_; 2]>::new());
        let value = match stmt.expr {
            Expr::Copy(Operand::Reg(from)) | Expr::Cast(Operand::Reg(from), _) => {
                known.extend(fact.known(from).filter(|it| !matches!(it, Known::SameAs(_))));
                Some(from.into())
            }
            Expr::Copy(constant) => {
                known.push(Known::IsZero(matches!(constant, Operand::Null | Operand::Int(0))));
                path_of(constant)
            }
            Expr::Constant(Constant::String(text)) => Some(Root::Constant(text).into()),
            Expr::Caught => return smallvec![course],
            Expr::InstanceOf(Operand::Reg(tested), class) => {
                known.extend(self.has_type(fact, tested, class).then_some(Known::IsZero(false)));
                None
            }
            Expr::LoadField { object, ref field } => self.field(object, **field),
            Expr::Call(ref call) => self.as_read(stmt.line, call).flatten(),
            Expr::StoreField { object, ref field, value } => {
                self.store(fact, self.field(object, **field), value);
                None
            }
            Expr::StoreElement { array, value, .. } => {
                if path_of(value).and_then(|it| fact.is_at(it)) == Some(true) {
                    fact.is_shared = true;
                    fact.is.extend(path_of(array).and_then(|it| it.then([FieldId::ELEMENT])));
                }
                None
            }
            _ => None,
        };
        let Some(target) = stmt.target else { return smallvec![course] };
        self.assign(fact, target, value);
        known.retain(|it| matches!(it, Known::Caught(_)) || self.code.is_flag(target));
        fact.known.extend(known.into_iter().map(|it| (target.0, it)));
        let Expr::New(class) = stmt.expr else { return smallvec![course] };
        let occasion = self.atlas.find(self.code.method, stmt.line, creation(class));
        if occasion.is_some() {
            fact.learn(target.into(), false);
        }
        let born = occasion.filter(|_| fact.age == Age::Unborn).map(|(id, occasion)| {
            let mut fact =
                Fact { age: Age::New, regions: occasion.created, debtor: Some(id), ..fact.clone() };
            fact.learn(target.into(), true);
            Course { fact, event: Some(id) }
        });
        [course].into_iter().chain(born).collect()
    }

    /// Paths through fields are of no use to a calm object, so they would only tell equal facts apart.
    pub(super) fn assign(&self, fact: &mut Fact, target: Reg, value: Option<Path>) {
        fact.assign(target.into(), value);
        if self.is_calm(fact) {
            fact.known.retain(|(_, known)| !matches!(known, Known::SameAs(_)));
        }
    }

    pub(super) fn store(&self, fact: &mut Fact, field: Option<Path>, value: Operand) {
        fact.is_shared |= path_of(value).and_then(|it| fact.is_at(it)) == Some(true);
        if let Some(field) = field.filter(|_| !self.is_calm(fact)) {
            let is_other = value == Operand::Null;
            fact.assign(field, path_of(value));
            is_other.then(|| fact.learn(field, false));
        }
    }

    fn field(&self, object: Option<Operand>, field: jarward_ir::FieldRef) -> Option<Path> {
        let field = self
            .program()
            .resolver
            .resolve_field(field)
            .filter(|&it| self.program().classes.is_application_field(it));
        object.map_or(Some(Root::Statics.into()), path_of)?.then([field?])
    }

    /// What a call reads, if it does nothing but give a field of its receiver or put a number in or out of its box.
    #[expect(clippy::option_option, reason = "the path may be unknown although the call only reads")]
    pub(super) fn as_read(&self, line: Line, call: &Call) -> Option<Option<Path>> {
        let ([operand], MethodRef { class, name, descriptor }) = (&*call.arguments, call.method) else {
            return None;
        };
        if self.atlas.find(self.code.method, line, call.method).is_some() {
            return None;
        }
        let is_number = descriptor.parameters().iter().all(|it| it.class().is_none());
        match (class.as_str(), name.as_str()) {
            ("java/lang/Long", "longValue") | ("java/lang/Integer", "intValue") => {
                return Some(path_of(*operand));
            }
            ("java/lang/Long" | "java/lang/Integer", "valueOf") if is_number => {
                return Some(path_of(*operand));
            }
            _ => {}
        }
        let mut callees = self.direct(line, call.method);
        let only =
            callees.next().filter(|_| callees.next().is_none() && !self.may_leave(line, call.method))?;
        let body = self.program().classes.method(only).body.as_ref()?;
        match (&*body.blocks[0].stmts, &body.blocks[0].terminator) {
            (
                [Stmt { target, expr: Expr::LoadField { object: Some(object), field }, .. }],
                &Terminator::Return(result),
            ) if *object == Operand::Reg(body.parameters[0]) && result == target.map(Operand::Reg) => {
                Some(self.field(Some(*operand), **field))
            }
            _ => None,
        }
    }

    /// Whether a register holds the object, and that is of a class.
    fn has_type(&self, fact: &Fact, register: Reg, class: Symbol) -> bool {
        fact.is_at(register.into()) == Some(true)
            && fact.regions.is_some_and(|it| self.atlas.aliases.are_all(it, class))
    }

    pub(super) fn can_stumble(&self, expr: &Expr, fact: &Fact) -> bool {
        match *expr {
            Expr::Cast(Operand::Reg(value), class) => !self.has_type(fact, value, class),
            Expr::LoadField { object, .. } | Expr::StoreField { object, .. } => {
                object.is_some_and(|object| self.may_be_null(object, fact))
            }
            Expr::Call(ref call) => {
                call.kind == CallKind::Virtual && self.may_be_null(call.arguments[0], fact)
            }
            Expr::New(_)
            | Expr::Concat(_)
            | Expr::Unknown(_)
            | Expr::MonitorEnter(_)
            | Expr::MonitorExit(_) => false,
            _ => expr.can_throw(),
        }
    }

    fn may_be_null(&self, operand: Operand, fact: &Fact) -> bool {
        let Operand::Reg(register) = operand else { return true };
        let is_receiver = self.code.parameter(register.0) == Some(0)
            && !self.program().classes.method(self.code.method).is_static();
        !is_receiver && fact.is_zero(register) != Some(false)
    }
}
