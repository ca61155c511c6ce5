//! The calls that the guideline names: which object they concern, and where they move it.

use jarward_ir::{Call, Expr, Stmt};

use crate::objects::atlas::{Event, Occasion, OccasionId, Timing};
use crate::objects::fact::{Age, Fact};
use crate::program::FieldId;

use super::{Course, Fault, Goal, Walk, subject_path};

impl<'a> Walk<'a> {
    pub(super) fn occasion(&self, stmt: &'a Stmt) -> Option<(&'a Call, OccasionId, &'a Occasion)> {
        let Expr::Call(call) = &stmt.expr else { return None };
        self.atlas
            .find(self.code.method, stmt.line, call.method)
            .map(|(id, occasion)| (&**call, id, occasion))
    }

    pub(super) fn give_birth(
        &mut self,
        call: &Call,
        id: OccasionId,
        event: &Event,
        mut course: Course,
    ) -> Vec<Course> {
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

    pub(super) fn apply_all(&mut self, stmt: &'a Stmt, timing: Timing, course: Course) -> Vec<Course> {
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
}
