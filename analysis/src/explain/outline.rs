//! Folds a trace to the steps that a reader needs first.

use super::locations::simple_name;
use crate::outcome::{Location, Step, Stretch};

/// Beyond this length, the least telling steps are folded into those after them.
const LONGEST: usize = 10;

/// What happens at a step, from the least telling kind on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verb {
    ReturnedFrom,
    PassesThrough,
    ReadBy,
    ReadFrom,
    PassedTo,
    ThrownBy,
    /// The subject says it all.
    Other,
    StoredBy,
    Changed,
    StoredIn,
    ComesFrom,
    Reaches,
}

/// A step that is not yet put into words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Stage {
    pub(super) location: Location,
    pub(super) verb: Verb,
    pub(super) subject: String,
    /// The parameter that it is passed as, or the constant that a source is asked for.
    pub(super) name: Option<String>,
}

impl Stage {
    pub(super) fn step(&self) -> Step {
        self.worded(&self.subject)
    }

    fn short_step(&self) -> Step {
        let subject = simple_name(&self.subject);
        self.worded(&match (self.verb, &self.name) {
            (Verb::ComesFrom, Some(key)) => format!("{subject}({key:?})"),
            (Verb::PassedTo, Some(parameter)) => format!("{subject} as `{parameter}`"),
            _ => subject,
        })
    }

    fn worded(&self, subject: &str) -> Step {
        let verb = match self.verb {
            Verb::ReturnedFrom => "returned from ",
            Verb::PassesThrough => "passes through ",
            Verb::ReadBy => "read by ",
            Verb::ReadFrom => "read from ",
            Verb::PassedTo => "passed to ",
            Verb::ThrownBy => "thrown by ",
            Verb::StoredBy => "stored by ",
            Verb::StoredIn => "stored in ",
            Verb::ComesFrom => "comes from ",
            Verb::Reaches => "reaches ",
            Verb::Other | Verb::Changed => "",
        };
        Step { location: self.location.clone(), message: format!("{verb}{subject}") }
    }
}

/// Each stretch stands for itself and for the steps since the one before.
pub(super) fn outline(stages: &[Stage]) -> Vec<Stretch> {
    let mut folded = without_calls(stages);
    // A chain of calls is told by its last, and a load by the store before it.
    for at in (1..folded.len().saturating_sub(1)).rev() {
        let is_told = match [at - 1, at, at + 1].map(|at| folded[at].0.verb) {
            [Verb::StoredIn | Verb::StoredBy, Verb::ReadFrom, _] => folded.len() > LONGEST / 2,
            [_, own @ (Verb::PassedTo | Verb::ReturnedFrom), next] => own == next && stages.len() > LONGEST,
            _ => false,
        };
        if is_told {
            fold_into_next(&mut folded, at);
        }
    }
    while folded.len() > LONGEST {
        let (last, last_change) =
            (folded.len() - 1, folded.iter().rposition(|(it, _)| it.verb == Verb::Changed));
        let worth = |&at: &usize| (Some(at) == last_change, folded[at].0.verb, last.abs_diff(2 * at));
        (1..last).min_by_key(worth).into_iter().for_each(|at| fold_into_next(&mut folded, at));
    }
    folded.into_iter().map(|(stage, count)| Stretch { step: stage.short_step(), count }).collect()
}

fn fold_into_next(folded: &mut Vec<(Stage, usize)>, at: usize) {
    let (_, count) = folded.remove(at);
    folded[at].1 += count;
}

/// The stages with their counts, where a call that hands the text back is one.
fn without_calls(stages: &[Stage]) -> Vec<(Stage, usize)> {
    let mut folded: Vec<(Stage, usize)> = Vec::new();
    for stage in stages {
        let call = folded.iter().rposition(|(it, _)| it.verb == Verb::PassedTo).filter(|&call| {
            let entered = &folded[call].0;
            stage.verb == Verb::ReturnedFrom
                && (&entered.location, &entered.subject) == (&stage.location, &stage.subject)
        });
        let count = 1 + call.map_or(0, |call| folded.drain(call..).map(|(_, count)| count).sum());
        folded
            .push((Stage { verb: call.map_or(stage.verb, |_| Verb::PassesThrough), ..stage.clone() }, count));
    }
    folded
}

#[cfg(test)]
mod tests {
    use super::*;

    fn told(steps: &[(Verb, &str)]) -> Vec<(String, usize)> {
        let [class, method, descriptor, file] = Default::default();
        let location = Location { class, method, descriptor, file, line: None };
        let stage = |&(verb, subject): &(_, &str)| Stage {
            location: location.clone(),
            verb,
            subject: subject.into(),
            name: None,
        };
        outline(&Vec::from_iter(steps.iter().map(stage)))
            .into_iter()
            .map(|it| (it.step.message, it.count))
            .collect()
    }

    #[test]
    fn a_call_that_hands_the_text_back_is_one_step() {
        let steps = [
            (Verb::ComesFrom, "a.In.get"),
            (Verb::PassedTo, "a.Text.trim"),
            (Verb::PassedTo, "new a.Span"),
            (Verb::ReturnedFrom, "new a.Span"),
            (Verb::ReturnedFrom, "a.Text.trim"),
            (Verb::Reaches, "new a.File"),
        ];
        let expected = [("comes from In.get", 1), ("passes through Text.trim", 4), ("reaches new File", 1)];
        assert_eq!(told(&steps), expected.map(|(message, count)| (message.to_owned(), count)));
    }

    #[test]
    fn a_long_trace_keeps_its_ends_and_its_last_change_and_counts_every_step() {
        let stores = [(Verb::PassedTo, "B.set"), (Verb::StoredIn, "B.f"), (Verb::ReadFrom, "B.f")].repeat(20);
        let steps = [
            &[(Verb::ComesFrom, "In.get"), (Verb::Changed, "edited")],
            &stores[..],
            &[(Verb::Reaches, "Db.run")],
        ]
        .concat();
        let told = told(&steps);
        assert_eq!((told.len(), told.iter().map(|(_, count)| count).sum()), (LONGEST, steps.len()));
        assert_eq!(
            [&told[0].0, &told[1].0, &told[LONGEST - 1].0],
            ["comes from In.get", "edited", "reaches Db.run"]
        );
    }
}
