//! Branches, jumps, exceptions and the end of a method.

use jarward_ir::{BlockId, Comparison, Expr, Operand, Reg, Symbol, Terminator, sym};
use smallvec::{SmallVec, smallvec};

use crate::flow::Exception;
use crate::objects::code::{test_for_zero, thrown_class};
use crate::objects::fact::{Age, Exit, Fact, Known, Path, Root};
use crate::program::throwable;

use super::{Course, Fault, Goal, Phase, Point, Walk, is_in_hand, path_of};

impl<'a> Walk<'a> {
    pub(super) fn terminate(&mut self, from: BlockId, mut course: Course) {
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

    pub(super) fn raise(&mut self, at: Point, exit: Exit, course: Course) {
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
    pub(super) fn catch(&mut self, at: Point, class: Symbol, exit: Exit, course: &Course) -> bool {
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
