//! Calls: into a callee and back, over one that cannot matter, and into a library.

use jarward_ir::{Body, Call, CallKind, Expr, Line, MethodRef, Operand, Reg, Stmt, sym};

use crate::objects::atlas::{Event, Timing};
use crate::objects::fact::{Age, Exit, Fact, Known, Path, Root};
use crate::objects::throwing::{Echo, is_meant_to_throw};
use crate::program::{MethodId, Rest, Target, throwable};

use super::{Course, Goal, Manner, Phase, Point, Walk, is_in_hand, path_of, subject_path};

impl<'a> Walk<'a> {
    pub(super) fn may_leave(&self, line: Line, call: MethodRef) -> bool {
        let targets = self.atlas.calls.on_line(self.code.method, line);
        self.direct(line, call).next().is_none() || targets.is_some_and(|it| it.leaving.contains(&call))
    }

    pub(super) fn invoke(&mut self, at: Point, line: Line, call: &Call, course: Course) {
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

    pub(super) fn in_library(&mut self, at: Point, stmt: &'a Stmt, course: Course) {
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
    pub(super) fn call(&mut self, at: Point, manner: Manner, callee: MethodId, course: &Course) {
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
            self.push(Goal::Enters { call: at, manner, callee, entry: Box::new(entry) }, course.clone());
        }
        if is_entered {
            return;
        }
        let mut course = course.clone();
        course.fact.forget(|path| path.fields().any(|field| self.atlas.calls.may_store(callee, field)));
        let unasked = (sym!("java/lang/RuntimeException"), self.atlas.calls.may_throw(callee));
        for (class, own) in declared.throws.iter().map(|&class| (class, Echo::Sure)).chain([unasked]) {
            self.raise_from_callee(
                at,
                manner,
                (Exit::Throws(class), own.min(self.echo(at, manner, callee))),
                course.clone(),
            );
        }
        self.raise(at, Exit::Stumbles, course.clone());
        match manner {
            Manner::Call => self.finish(at, course, &[]),
            Manner::Callback if course.fact != *fact => self.push(Goal::At(at), course),
            Manner::Callback => {}
        }
    }

    /// Goes on after a callee that was entered with the fact `before`, and was left with the fact `after`.
    pub(in crate::objects) fn resume(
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
            _ if !is_meant_to_throw(self.program(), callee) => self.raise(at, Exit::Stumbles, course),
            (Exit::Stumbles, _) => self.raise(at, exit, course),
            _ => match self.echo(at, manner, callee) {
                Echo::Never => self.push(Goal::At(at), course),
                echo => self.raise_from_callee(at, manner, (exit, echo), course),
            },
        }
    }

    fn echo(&self, at: Point, manner: Manner, callee: MethodId) -> Echo {
        let callback = self.statement(at).filter(|_| manner == Manner::Callback);
        callback.map_or(Echo::Sure, |stmt| self.atlas.calls.echo(self.code.method, stmt.line, callee))
    }

    /// The checked exception of a callback comes out of a library only as one that the library declares, or wrapped.
    fn raise_from_callee(
        &mut self,
        at: Point,
        manner: Manner,
        (exit, echo): (Exit, Echo),
        mut course: Course,
    ) {
        course.fact.is_guessed |= echo == Echo::Guessed;
        let hierarchy = &self.program().hierarchy;
        let is_checked = |class| {
            let unchecked = [sym!("java/lang/RuntimeException"), sym!("java/lang/Error")];
            !unchecked.into_iter().any(|it| hierarchy.may_be(class, it) || hierarchy.is_subtype(it, class))
        };
        match (manner, exit, self.statement(at)) {
            _ if echo == Echo::Never => {}
            (Manner::Callback, Exit::Throws(class), Some(Stmt { expr: Expr::Call(call), .. }))
                if is_checked(class) =>
            {
                self.raise_from_library(at, call.method, &course);
            }
            _ => self.raise(at, exit, course),
        }
    }
}

/// Whether a body puts the value of a register into a field.
fn stores(body: &Body, path: Path) -> bool {
    let mut statements = body.blocks.iter().flat_map(|block| &block.stmts);
    statements.any(|stmt| matches!(stmt.expr, Expr::StoreField { value, .. } if path_of(value) == Some(path)))
}
