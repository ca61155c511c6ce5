//! What one statement does to a fact. The solver and the audit of certificates share these rules.

use jarward_ir::{
    BlockId, Body, Call, CallKind, Comparison, Constant, Expr, Line, MethodRef, Operand, Reg, Stmt, Symbol,
    Terminator, sym,
};
use serde::{Deserialize, Serialize};
use smallvec::{SmallVec, smallvec};

use super::atlas::{Atlas, Event, Occasion, OccasionId, Timing, creation, operand};
use super::calls::answers;
use super::code::{Code, test_for_zero, thrown_class};
use super::fact::{Age, Exit, Fact, Known, Path, Root};
use crate::flow::{Exception, Site};
use crate::guideline::Subject;
use crate::program::{FieldId, MethodId, Program, Rest, Target, throwable};
use crate::tag::Tag;

/// A statement, or with the index after the last one, the end of a block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Point {
    pub(super) block: u32,
    pub(super) index: u32,
    pub(super) phase: Phase,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) enum Phase {
    #[default]
    Before,
    /// The library that the statement calls is running.
    Within,
    /// The method is over.
    Left(Exit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The automaton refuses these words.
    Refuses(Tag),
    /// The object is left in a state that does not accept, and whether that is by an exception.
    Dropped(bool),
    /// A run can go on for ever without a recurring state.
    Endless,
}

/// How a callee gets to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Manner {
    Call,
    /// Any number of times before the statement goes on.
    Callback,
}

pub(super) enum Goal {
    At(Point),
    /// A jump back in a loop, and whether the loop is one that ends.
    Again(Point, bool),
    Enters {
        call: Point,
        manner: Manner,
        callee: MethodId,
        entry: Fact,
    },
    Breaks(OccasionId, Fault),
    /// Nothing here meets the obligation from that call, but whoever has the object now can.
    Trusts(OccasionId),
}

pub(super) struct Move {
    pub(super) goal: Goal,
    pub(super) fact: Fact,
    /// The call whose event has moved the object on the way.
    pub(super) event: Option<OccasionId>,
}

/// A fact in the course of one move.
#[derive(Clone)]
struct Course {
    fact: Fact,
    event: Option<OccasionId>,
}

pub(super) struct Walk<'a> {
    pub(super) atlas: &'a Atlas<'a>,
    pub(super) code: &'a Code,
    /// Whether an object here was made in this call of the method, so that no caller has it yet.
    pub(super) is_maker: bool,
    pub(super) moves: Vec<Move>,
}

impl<'a> Walk<'a> {
    fn program(&self) -> &'a Program {
        self.atlas.rules.program
    }

    fn push(&mut self, goal: Goal, Course { mut fact, event }: Course) {
        fact.tidy();
        self.moves.push(Move { goal, fact, event });
    }

    fn is_calm(&self, fact: &Fact) -> bool {
        self.atlas.calm >> fact.state & 1 == 1
    }

    fn owes(&self, fact: &Fact) -> Option<OccasionId> {
        fact.debtor.filter(|_| self.atlas.rules.tags.automaton().accepting >> fact.state & 1 == 0)
    }

    /// Whether an endless run from here on would break the guideline.
    fn is_waiting(&self, fact: &Fact) -> bool {
        let recurring = self.atlas.rules.tags.automaton().recurring;
        fact.age != Age::Unborn && recurring.is_some_and(|states| states >> fact.state & 1 == 0)
    }

    fn statement(&self, at: Point) -> Option<&'a Stmt> {
        self.code.block(BlockId(at.block)).stmts.get(at.index as usize)
    }

    /// The moves from a point at which facts are kept.
    pub(super) fn start(&mut self, at: Point, fact: Fact) {
        let course = Course { fact, event: None };
        let Some(stmt) = self.statement(at).filter(|stmt| self.is_stop(stmt)) else {
            return self.run(at, course);
        };
        if at.phase == Phase::Within {
            return self.in_library(at, stmt, course);
        }
        for initialiser in self.indirect(stmt.line, true) {
            self.call(at, Manner::Callback, initialiser, &course);
        }
        match &stmt.expr {
            Expr::Call(call) if self.as_read(stmt.line, call).is_none() => {
                self.invoke(at, stmt.line, call, course)
            }
            Expr::Concat(_) => self.push(Goal::At(Point { phase: Phase::Within, ..at }), course),
            _ => self.execute(at, stmt, course).into_iter().for_each(|course| self.go_on(at, course)),
        }
    }

    /// Whether other code may run during a statement.
    fn is_stop(&self, stmt: &Stmt) -> bool {
        match stmt.expr {
            Expr::Call(_) => true,
            Expr::Concat(_) => self.indirect(stmt.line, false).next().is_some(),
            Expr::New(_) | Expr::LoadField { object: None, .. } | Expr::StoreField { object: None, .. } => {
                self.indirect(stmt.line, true).next().is_some()
            }
            _ => false,
        }
    }

    fn indirect(&self, line: Line, initialises: bool) -> impl Iterator<Item = MethodId> + use<'a> {
        let (program, targets) = (self.program(), self.atlas.calls.on_line(self.code.method, line));
        let callees = targets.into_iter().flat_map(|it| &it.indirect).copied();
        callees.filter(move |&it| (program.classes.method(it).name == sym!("<clinit>")) == initialises)
    }

    fn direct(&self, line: Line, call: MethodRef) -> impl Iterator<Item = MethodId> + use<'a> {
        let (program, targets) = (self.program(), self.atlas.calls.on_line(self.code.method, line));
        targets.into_iter().flat_map(|it| &it.direct).copied().filter(move |&it| answers(program, it, call))
    }

    fn go_on(&mut self, done: Point, course: Course) {
        if course.fact.age == Age::Unborn || !self.is_calm(&course.fact) || self.owes(&course.fact).is_some()
        {
            self.run(Point { index: done.index + 1, phase: Phase::Before, ..done }, course);
        }
    }

    /// Goes as far as the next call, or else to the end of the block.
    fn run(&mut self, mut at: Point, mut course: Course) {
        while let Some(stmt) = self.statement(at) {
            if self.is_stop(stmt) {
                return self.push(Goal::At(at), course);
            }
            let mut courses = self.execute(at, stmt, course);
            course = courses.remove(0);
            at.index += 1;
            courses.into_iter().for_each(|born| self.push(Goal::At(at), born));
        }
        self.terminate(BlockId(at.block), course);
    }

    /// A statement that runs no other code. The second result is an object that it creates.
    fn execute(&mut self, at: Point, stmt: &Stmt, mut course: Course) -> SmallVec<[Course; 1]> {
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
    fn assign(&self, fact: &mut Fact, target: Reg, value: Option<Path>) {
        fact.assign(target.into(), value);
        if self.is_calm(fact) {
            fact.known.retain(|(_, known)| !matches!(known, Known::SameAs(_)));
        }
    }

    fn store(&self, fact: &mut Fact, field: Option<Path>, value: Operand) {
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
    fn as_read(&self, line: Line, call: &Call) -> Option<Option<Path>> {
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

    fn can_stumble(&self, expr: &Expr, fact: &Fact) -> bool {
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

    fn terminate(&mut self, from: BlockId, mut course: Course) {
        let block = self.code.block(from);
        if let (Some((tested, if_zero)), &Terminator::If { then, otherwise, .. }) =
            (test_for_zero(&block.terminator), &block.terminator)
        {
            for (is_zero, target) in [(if_zero, then), (!if_zero, otherwise)] {
                let (mut course, known) = (course.clone(), course.fact.is_zero(tested));
                if known.is_none() && self.code.is_flag(tested) {
                    course.fact.known.push((tested.0, Known::IsZero(is_zero)));
                }
                (known != Some(!is_zero)).then(|| self.jump(from, target, course));
            }
            return;
        }
        let is_object = |operand| path_of(operand).and_then(|it| course.fact.is_at(it));
        match block.terminator {
            Terminator::If {
                comparison: comparison @ (Comparison::Eq | Comparison::Ne),
                left,
                right,
                then,
                otherwise,
            } if is_object(left).zip(is_object(right)).is_some_and(|(left, right)| left != right)
                && course.fact.age != Age::Outside =>
            {
                self.jump(from, if comparison == Comparison::Eq { otherwise } else { then }, course);
            }
            Terminator::Return(value) => {
                course.fact.assign(Root::Result.into(), value.and_then(path_of));
                self.leave(Exit::Returns, course);
            }
            Terminator::Throw(value) => {
                let Operand::Reg(thrown) = value else { return };
                let caught = course
                    .fact
                    .known(thrown)
                    .find_map(|it| if let Known::Caught(exit) = it { Some(exit) } else { None });
                let exit =
                    caught.unwrap_or_else(|| Exit::Throws(thrown_class(block).unwrap_or_else(throwable)));
                self.store(&mut course.fact, None, value);
                self.raise(
                    Point { block: from.0, index: block.stmts.len() as u32, phase: Phase::Before },
                    exit,
                    course,
                );
            }
            _ => block.terminator.targets().for_each(|target| self.jump(from, target, course.clone())),
        }
    }

    fn jump(&mut self, from: BlockId, to: BlockId, mut course: Course) {
        let caught =
            self.code.block(to).stmts.first().filter(|it| it.expr == Expr::Caught).and_then(|it| it.target);
        let is_dead = |register| !self.code.is_live(to, register) && caught != Some(Reg(register));
        course.fact.forget(|path| matches!(path.0, Root::Register(register) if is_dead(register)));
        if !course.fact.is_unwinding() && !self.is_still_wanted(&mut course, caught.is_some()) {
            return;
        }
        let to_point = Point { block: to.0, ..Point::default() };
        match self.code.is_back_edge(from, to) && caught.is_none() && self.is_waiting(&course.fact) {
            true => self.push(Goal::Again(to_point, self.code.ends(from, to)), course),
            false => self.push(Goal::At(to_point), course),
        }
    }

    /// Settles the obligation of a new object that no register has any more.
    fn is_still_wanted(&mut self, course: &mut Course, is_thrown: bool) -> bool {
        let fact = &course.fact;
        if !self.is_maker || fact.age != Age::New || fact.is.iter().any(|&path| is_in_hand(path)) {
            return true;
        }
        if let Some(debtor) = self.owes(fact) {
            let is_settled_later = fact.is_shared
                && !fact.is_widened
                && fact
                    .regions
                    .is_some_and(|regions| self.atlas.aliases.may_be(self.atlas.settled_later, regions));
            let goal = if is_settled_later {
                Goal::Trusts(debtor)
            } else {
                Goal::Breaks(debtor, Fault::Dropped(is_thrown))
            };
            self.push(goal, course.clone());
            course.fact.debtor = None;
        }
        !self.is_calm(&course.fact) && (course.fact.is_shared || self.atlas.has_common_events)
    }

    fn raise(&mut self, at: Point, exit: Exit, course: Course) {
        let classes: SmallVec<[_; 2]> = match exit {
            Exit::Throws(class) => smallvec![class],
            _ => smallvec![sym!("java/lang/RuntimeException"), sym!("java/lang/Error")],
        };
        // A run that is dying does not come to a proper end because its clean-up fails too.
        let exit =
            if course.fact.is_unwinding() && self.statement(at).is_some() { Exit::Stumbles } else { exit };
        if classes.into_iter().fold(false, |escapes, class| self.catch(at, class, exit, &course) | escapes) {
            self.leave(exit, course);
        }
    }

    /// Offers an exception to the handlers. Returns whether it may pass them all.
    fn catch(&mut self, at: Point, class: Symbol, exit: Exit, course: &Course) -> bool {
        let handlers = self.code.block(BlockId(at.block)).handlers.iter();
        let handlers = handlers.map(|it| (it.target, it.class.unwrap_or_else(throwable)));
        let route = Exception::AtOrBelow(class).route(self.program(), handlers);
        for handler in route.handlers {
            let mut course = course.clone();
            if let Some(register) = self.code.block(handler).stmts.first().and_then(|it| it.target) {
                course.fact.assign(register.into(), None);
                course.fact.known.push((register.0, Known::Caught(exit)));
            }
            self.jump(BlockId(at.block), handler, course);
        }
        route.escapes
    }

    /// What is left speaks of the parameters by their positions.
    fn leave(&mut self, exit: Exit, mut course: Course) {
        if course.fact.age == Age::Unborn {
            return;
        }
        let positional = |paths: &[Path]| {
            let kept = paths.iter().filter_map(|&Path(root, fields)| match root {
                Root::Register(register) => {
                    Some(Path(Root::Register(self.code.parameter(register)? as u32), fields))
                }
                _ => Some(Path(root, fields)),
            });
            kept.collect()
        };
        let fact = &course.fact;
        course.fact = Fact { is: positional(&fact.is), is_not: positional(&fact.is_not), ..fact.bare() };
        if exit == Exit::Stumbles && self.is_maker && !course.fact.is.iter().any(|&path| is_in_hand(path)) {
            course.fact.debtor = None;
        }
        if self.is_still_wanted(&mut course, exit != Exit::Returns) {
            self.push(Goal::At(Point { phase: Phase::Left(exit), ..Point::default() }), course);
        }
    }
}

/// Calls.
impl<'a> Walk<'a> {
    fn occasion(&self, stmt: &'a Stmt) -> Option<(&'a Call, OccasionId, &'a Occasion)> {
        let Expr::Call(call) = &stmt.expr else { return None };
        self.atlas
            .find(self.code.method, stmt.line, call.method)
            .map(|(id, occasion)| (&**call, id, occasion))
    }

    fn may_leave(&self, line: Line, call: MethodRef) -> bool {
        let targets = self.atlas.calls.on_line(self.code.method, line);
        self.direct(line, call).next().is_none() || targets.is_some_and(|it| it.leaving.contains(&call))
    }

    fn invoke(&mut self, at: Point, line: Line, call: &Call, course: Course) {
        let Some(stmt) = self.statement(at) else { return };
        let occasion = self.occasion(stmt).map(|(.., occasion)| occasion);
        let replaces_body = |event: &Event| {
            event.timing != Timing::Within && (event.on.is_none() || event.timing != Timing::Before)
        };
        let is_replaced = occasion.is_some_and(|it| it.events.iter().any(replaces_body));
        let receiver = call.arguments.first().copied().and_then(path_of);
        if self.can_stumble(&stmt.expr, &course.fact)
            && receiver.is_none_or(|it| course.fact.is_at(it) != Some(true))
        {
            self.raise(at, Exit::Stumbles, course.clone());
        }
        for course in self.apply_all(stmt, Timing::Before, course) {
            if is_replaced || course.event.is_some() {
                self.raise_from_library(at, call.method, &course);
                self.finish(at, course, &[]);
                continue;
            }
            self.direct(line, call.method).for_each(|callee| self.call(at, Manner::Call, callee, &course));
            if self.may_leave(line, call.method) {
                let is_described =
                    occasion.is_some_and(|it| it.events.iter().all(|it| it.timing != Timing::Within));
                let course = if is_described { course } else { self.hand_to_library(stmt, call, course) };
                match self.indirect(line, false).next().is_some() || !is_described && occasion.is_some() {
                    true => self.push(Goal::At(Point { phase: Phase::Within, ..at }), course),
                    false => self.in_library(at, stmt, course),
                }
            }
        }
    }

    /// A library may keep what it is given. One with no model is also trusted to meet its obligation.
    fn hand_to_library(&mut self, stmt: &Stmt, call: &Call, mut course: Course) -> Course {
        let (is_static, fact) = (call.kind == CallKind::Static, &course.fact);
        let is_passed =
            |&argument: &Operand| fact.is.iter().any(|path| Some(path.0) == path_of(argument).map(|it| it.0));
        let is_argument = call.arguments[usize::from(!is_static)..].iter().any(is_passed);
        let is_fluent =
            stmt.target.is_some() && call.method.descriptor.result().class() == Some(call.method.class);
        course.fact.is_shared |= is_argument || is_fluent && call.arguments.first().is_some_and(is_passed);
        if let Some(debtor) = self.owes(&course.fact).filter(|_| is_argument && course.fact.age == Age::New)
            && self.program().resolver.resolve(call.method, is_static) == Target::Library(Rest::Unmodelled)
        {
            self.push(Goal::Trusts(debtor), course.clone());
            course.fact.debtor = None;
        }
        course
    }

    fn in_library(&mut self, at: Point, stmt: &'a Stmt, course: Course) {
        self.indirect(stmt.line, false).for_each(|callee| self.call(at, Manner::Callback, callee, &course));
        for moved in self
            .apply_all(stmt, Timing::Within, course.clone())
            .into_iter()
            .filter(|it| it.event != course.event)
        {
            self.push(Goal::At(at), moved);
        }
        if let Expr::Call(call) = &stmt.expr {
            self.raise_from_library(at, call.method, &course);
        }
        self.finish(at, course, &[]);
    }

    fn raise_from_library(&mut self, at: Point, method: MethodRef, course: &Course) {
        if self.is_calm(&course.fact) && self.owes(&course.fact).is_none() && course.fact.age != Age::Unborn {
            return;
        }
        if let Some(declared) = self.program().resolver.find_declaration(method, |it| it.throws.clone()) {
            declared.iter().for_each(|&class| self.raise(at, Exit::Throws(class), course.clone()));
        } else {
            self.catch(at, throwable(), Exit::Stumbles, course);
        }
        let only_wraps =
            self.statement(at).and_then(|stmt| self.occasion(stmt)).is_some_and(|(.., it)| !it.has_events());
        if !only_wraps {
            self.raise(at, Exit::Stumbles, course.clone());
        }
    }

    /// The call has returned. `learnt` says of paths from its result whether they lead to the object.
    fn finish(&mut self, at: Point, mut course: Course, learnt: &[(Path, bool)]) {
        let Some(stmt) = self.statement(at) else { return };
        learnt.iter().for_each(|&(path, is_object)| course.fact.learn(path, is_object));
        let mut courses = self.apply_all(stmt, Timing::After, course);
        if let Some((call, id, occasion)) = self.occasion(stmt) {
            for event in occasion.events.iter().filter(|event| event.timing == Timing::Birth) {
                courses =
                    courses.into_iter().flat_map(|course| self.give_birth(call, id, event, course)).collect();
            }
            for Course { fact, .. } in &mut courses {
                let paths = occasion
                    .owners
                    .iter()
                    .map(|&(part, owner)| (subject_path(call, part), subject_path(call, owner)));
                for (part, owner) in paths.filter_map(|(part, owner)| part.zip(owner)) {
                    (fact.is_at(part) == Some(true)).then(|| fact.learn(owner, true));
                }
            }
        }
        for mut course in courses {
            stmt.target
                .into_iter()
                .for_each(|it| self.assign(&mut course.fact, it, Some(Root::Result.into())));
            course.fact.forget(|path| path.0 == Root::Result);
            self.go_on(at, course);
        }
    }

    fn give_birth(&mut self, call: &Call, id: OccasionId, event: &Event, mut course: Course) -> Vec<Course> {
        let Some((path, regions)) =
            event.on.and_then(|(it, regions)| Some((subject_path(call, it)?, regions)))
        else {
            return vec![course];
        };
        let mut born =
            Fact { age: Age::New, regions: Some(regions), debtor: Some(id), ..course.fact.clone() };
        born.learn(path, true);
        let born = (course.fact.age == Age::Unborn).then(|| self.step(id, event, &born));
        course.fact.learn(path, false);
        born.into_iter().flatten().chain([course]).collect()
    }

    fn apply_all(&mut self, stmt: &'a Stmt, timing: Timing, course: Course) -> Vec<Course> {
        let occasion = self.occasion(stmt).filter(|_| course.fact.age != Age::Unborn);
        let mut courses = vec![course];
        if let Some((call, id, occasion)) = occasion {
            for event in occasion.events.iter().filter(|event| event.timing == timing) {
                courses =
                    courses.into_iter().flat_map(|course| self.apply(call, id, event, course)).collect();
            }
        }
        courses
    }

    /// Where it is not known whether the event is the object's, there is a fact for each case.
    fn apply(&mut self, call: &Call, id: OccasionId, event: &Event, mut course: Course) -> Vec<Course> {
        let Some((subject, value)) = event.on else {
            let skipped = (event.timing == Timing::Within || !event.is_declared).then(|| course.clone());
            return self.step(id, event, &course.fact).into_iter().chain(skipped).collect();
        };
        let (fact, atlas) = (&mut course.fact, self.atlas);
        let path = subject_path(call, subject).filter(|_| event.timing != Timing::Within);
        let is_element =
            path.and_then(|it| it.then([FieldId::ELEMENT])).is_some_and(|it| fact.is.contains(&it));
        let may_be =
            || fact.regions.map_or_else(|| atlas.has_outside(value), |it| atlas.aliases.may_be(value, it));
        match path.and_then(|path| fact.is_at(path)) {
            Some(true) if event.is_declared || fact.age == Age::New && may_be() => {
                return self.step(id, event, fact);
            }
            _ if is_element => return self.step(id, event, fact),
            Some(false) => return vec![course],
            _ if !fact.is_shared || self.is_calm(fact) || !may_be() => return vec![course],
            _ => {}
        }
        let mut chosen = Fact { regions: fact.regions.or(Some(value)), ..fact.clone() };
        if let Some(path) = path {
            chosen.learn(path, true);
            event.is_declared.then(|| fact.learn(path, false));
        }
        self.step(id, event, &chosen).into_iter().chain([course]).collect()
    }

    /// Moves the object's automaton.
    fn step(&mut self, id: OccasionId, event: &Event, fact: &Fact) -> Vec<Course> {
        let (tags, automaton) = (self.atlas.rules.tags, self.atlas.rules.tags.automaton());
        if tags.words(event.words).failing(automaton, 1 << fact.state) != 0 {
            self.push(
                Goal::Breaks(id, Fault::Refuses(event.words)),
                Course { fact: fact.clone(), event: None },
            );
        }
        let moved = |state| {
            let debtor = match fact.age {
                Age::New => fact.debtor,
                _ if automaton.accepting >> state & 1 == 1 || !tags.guideline().follows_objects() => None,
                _ if state == fact.state
                    || fact.age == Age::Resting && automaton.accepting >> fact.state & 1 == 0 =>
                {
                    fact.debtor
                }
                _ => fact.debtor.or(Some(id)),
            };
            Course { fact: Fact { state, debtor, ..fact.clone() }, event: Some(id) }
        };
        self.atlas.after(event.words, fact.state).map(moved).collect()
    }

    /// The operands of a statement by the positions of the callee's parameters. A library is taken to call back on the
    /// one argument that has fields of the callee's class.
    fn arguments(&self, at: Point, manner: Manner, callee: MethodId, fact: &Fact) -> &'a [Operand] {
        let Some(Stmt { expr: Expr::Call(call), .. }) = self.statement(at) else { return &[] };
        let classes = &self.program().classes;
        let has_fields = |argument: &&Operand| {
            let first = fact.paths().filter(|path| Some(path.0) == path_of(**argument).map(|it| it.0));
            first
                .filter_map(|it| classes.application_owner(it.1[0]?))
                .any(|it| it == classes.owner(callee).name)
        };
        let mut receivers =
            call.arguments.iter().filter(has_fields).filter(|_| !classes.method(callee).is_static());
        match manner {
            Manner::Call => &call.arguments,
            Manner::Callback => {
                receivers.next().filter(|_| receivers.next().is_none()).map_or(&[], std::slice::from_ref)
            }
        }
    }

    /// Enters a callee that could do something to the object, and steps over any other.
    fn call(&mut self, at: Point, manner: Manner, callee: MethodId, course: &Course) {
        let (fact, declared) = (&course.fact, self.program().classes.method(callee));
        let Some(body) = &declared.body else { return };
        let arguments = self.arguments(at, manner, callee, fact);
        let mut entry = fact.bare();
        for (paths, passed) in [(&fact.is, &mut entry.is), (&fact.is_not, &mut entry.is_not)] {
            passed
                .extend(paths.iter().filter(|it| matches!(it.0, Root::Statics | Root::Constant(_))).copied());
            for (argument, &parameter) in arguments.iter().zip(&body.parameters) {
                passed.extend(paths.iter().filter_map(|it| it.moved(path_of(*argument)?, parameter.into())));
            }
        }
        for (&argument, &parameter) in
            arguments.iter().zip(&body.parameters).filter(|_| fact.age != Age::Unborn)
        {
            if let Some(is_object) = path_of(argument).and_then(|it| fact.is_at(it)) {
                entry.learn(parameter.into(), is_object);
            }
            entry.known.extend(
                matches!(argument, Operand::Int(0 | 1))
                    .then_some((parameter.0, Known::IsZero(argument == Operand::Int(0)))),
            );
        }
        let can_meet = !self.is_calm(fact) && (fact.is_shared || self.atlas.has_common_events);
        let is_entered = entry.is.iter().any(|&path| is_in_hand(path) && (fact.age == Age::New || can_meet))
            || can_meet && fact.age != Age::Unborn && self.atlas.is_eventful[callee.index()]
            || can_meet && entry.is_not.iter().any(|&path| is_in_hand(path) && stores(body, path))
            || self.is_waiting(fact);
        if is_entered || fact.age == Age::Unborn {
            entry.tidy();
            self.push(Goal::Enters { call: at, manner, callee, entry }, course.clone());
        }
        if is_entered {
            return;
        }
        let mut course = course.clone();
        course.fact.forget(|path| path.fields().any(|field| self.atlas.calls.may_store(callee, field)));
        let unasked = self.atlas.calls.may_throw(callee).then(|| sym!("java/lang/RuntimeException"));
        for exit in declared.throws.iter().copied().chain(unasked).map(Exit::Throws).chain([Exit::Stumbles]) {
            self.raise(at, exit, course.clone());
        }
        match manner {
            Manner::Call => self.finish(at, course, &[]),
            Manner::Callback if course.fact != *fact => self.push(Goal::At(at), course),
            Manner::Callback => {}
        }
    }

    /// Goes on after a callee that was entered with the fact `before`, and was left with the fact `after`.
    pub(super) fn resume(
        &mut self,
        at: Point,
        manner: Manner,
        callee: MethodId,
        before: &Fact,
        exit: Exit,
        after: &Fact,
    ) {
        let arguments = self.arguments(at, manner, callee, before);
        let mut fact = Fact {
            is: before.is.clone(),
            is_not: before.is_not.clone(),
            known: before.known.clone(),
            ..*after
        };
        fact.forget(|path| path.fields().any(|field| self.atlas.calls.may_store(callee, field)));
        let here = |path: Path| match path.0 {
            Root::Register(position) => {
                path.moved(Reg(position).into(), path_of(*arguments.get(position as usize)?)?)
            }
            _ => Some(path),
        };
        let learnt = after.is.iter().map(|&it| (it, true)).chain(after.is_not.iter().map(|&it| (it, false)));
        let (of_result, of_others): (Vec<_>, Vec<_>) = learnt.partition(|(path, _)| path.0 == Root::Result);
        for (path, is_object) in
            of_others.into_iter().filter_map(|(path, is_object)| Some((here(path)?, is_object)))
        {
            fact.learn(path, is_object);
        }
        let mut course = Course { fact, event: None };
        match (exit, manner) {
            (Exit::Returns, Manner::Call) => self.finish(at, course, &of_result),
            (Exit::Returns, Manner::Callback) => {
                if of_result.iter().any(|&(path, is_object)| is_object && path.is_plain()) {
                    self.owes(&course.fact)
                        .into_iter()
                        .for_each(|it| self.push(Goal::Trusts(it), course.clone()));
                    (course.fact.is_shared, course.fact.debtor) = (true, None);
                }
                self.push(Goal::At(at), course);
            }
            _ => self.raise(at, exit, course),
        }
    }

    pub(super) fn site(&self, at: Point) -> Site {
        let line =
            self.statement(at).map_or(self.code.block(BlockId(at.block)).terminator_line, |it| it.line);
        Site { method: self.code.method, line, caller: None }
    }
}

/// Whether code has the object itself at hand, and not only something that holds it.
fn is_in_hand(path: Path) -> bool {
    path.is_plain() && matches!(path.0, Root::Register(_) | Root::Result)
}

/// Whether a body puts the value of a register into a field.
fn stores(body: &Body, path: Path) -> bool {
    let mut statements = body.blocks.iter().flat_map(|block| &block.stmts);
    statements.any(|stmt| matches!(stmt.expr, Expr::StoreField { value, .. } if path_of(value) == Some(path)))
}

fn path_of(operand: Operand) -> Option<Path> {
    match operand {
        Operand::Reg(register) => Some(register.into()),
        Operand::Int(number) => Some(Root::Constant(Symbol::new(&number.to_string())).into()),
        Operand::Null => None,
    }
}

fn subject_path(call: &Call, subject: Subject) -> Option<Path> {
    if subject == Subject::Result { Some(Root::Result.into()) } else { path_of(operand(call, subject)?) }
}
