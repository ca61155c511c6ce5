//! What one statement does to a fact. The solver and the audit of certificates share these rules.

mod calls;
mod control;
mod events;
mod statements;

use jarward_ir::{BlockId, Call, Expr, Line, MethodRef, Operand, Stmt, Symbol, sym};
use serde::{Deserialize, Serialize};

use super::atlas::{Atlas, OccasionId, operand};
use super::calls::answers;
use super::code::Code;
use super::fact::{Age, Exit, Fact, Path, Root};
use crate::flow::Site;
use crate::guideline::Subject;
use crate::program::{MethodId, Program};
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
        entry: Box<Fact>,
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
                self.invoke(at, stmt.line, call, course);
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
