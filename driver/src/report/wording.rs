//! The sentences that all report formats share.

use jarward_analysis::guideline::{Automaton, Severity};
use jarward_analysis::outcome::{AssumptionKind, Ending, Failure, Finding, Sinks, Verdict};

use crate::console::counted;

pub(super) const UNPROVEN: &str = "An unproven call was not proved safe, and input can get to it only by a step \
    that the analysis had to widen.";

pub(crate) const NO_SOURCE: &str = "no source was reached";

/// What a user must know first of an assumption, if it is that a server hands the application no input.
pub(crate) fn undescribed(kind: AssumptionKind, library: &str) -> Option<String> {
    (kind == AssumptionKind::UndescribedServer).then(|| {
        format!(
            "the application serves requests through {library}, which jarward has no description of. Nothing \
             that comes from it counts as input, so flaws will be missed. Name the methods that return input in \
             jarward.toml, each as [[source]] method = \"{library}.CLASS.METHOD\". For handlers that get input as \
             parameters, describe the framework in a file, and name that with framework = \"FILE\"."
        )
    })
}

/// The counts that are not zero, as "8 proved, 2 violated".
pub(super) fn sinks(sinks: Sinks) -> String {
    let parts = [(sinks.proved, "proved"), (sinks.violated, "violated"), (sinks.unproven, "unproven")];
    let parts = parts.into_iter().filter(|&(count, _)| count > 0);
    parts.map(|(count, outcome)| format!("{count} {outcome}")).collect::<Vec<_>>().join(", ")
}

/// What came from where: one line, the headline of a finding.
pub(super) fn message(finding: &Finding) -> String {
    let state = &finding.failure.state;
    let sink = finding.sink.as_deref().map(short_name);
    let Some((nearest, others)) = finding.sources.split_first() else {
        return match (sink, &finding.failure.letter) {
            (Some(sink), _) if finding.is_unproven => format!("this call of {sink} was not proved safe"),
            (Some(sink), _) if finding.failure.ending == Some(Ending::Dropped) => {
                format!("the object of {sink} can be left in state `{state}`")
            }
            (sink, _) if finding.failure.ending == Some(Ending::Never) => {
                let after = sink.map_or_else(String::new, |sink| format!("after {sink}, "));
                format!("{after}a run can go on for ever without a recurring state")
            }
            (Some(sink), _) => format!("{sink} can be called in state `{state}`, where that is not allowed"),
            (None, Some(_)) => format!("the result is not allowed in state `{state}`"),
            (None, None) => format!("the run can end in state `{state}`"),
        };
    };
    let origin = match &nearest.name {
        literal if literal.starts_with('"') => format!("the literal {literal}"),
        method => format!("data from {}", short_name(method)),
    };
    let others = match others.len() {
        0 => String::new(),
        count => format!(" (and {})", counted(count, "other source")),
    };
    match sink {
        Some(sink) => format!("{origin}{others} reaches {sink}"),
        None => format!("{origin}{others} reaches the end of the run"),
    }
}

/// Why the guideline rejects the word.
pub(super) fn reason(failure: &Failure, automaton: &Automaton) -> String {
    let state = &failure.state;
    let word = match failure.word.as_slice() {
        [] => "the empty word".to_owned(),
        letters => format!("the word `{}`", letters.join(" ")),
    };
    match (&failure.letter, automaton.is_monoid) {
        _ if failure.ending == Some(Ending::Never) => {
            format!("{word} leads to state `{state}`, and from there no recurring state need ever follow")
        }
        (Some(letter), false) => format!("{word} is rejected: state `{state}` has no move for `{letter}`"),
        (Some(letter), true) => {
            format!("{word} is rejected: after `{state}`, `{letter}` leaves no way to an allowed element")
        }
        (None, false) => format!("{word} ends in state `{state}`, which does not accept"),
        (None, true) => format!("{word} is the element `{state}`, which is not allowed"),
    }
}

/// `PrintWriter.println` for `java.io.PrintWriter.println`. Anything but such a name stays as it is.
pub(crate) fn short_name(name: &str) -> &str {
    let (path, _) = name.split_once('(').unwrap_or((name, ""));
    match path.rmatch_indices('.').nth(1) {
        Some((dot, _)) if !path.contains([' ', '"']) => &name[dot + 1..],
        _ => name,
    }
}

pub(crate) fn severity(severity: Severity) -> &'static str {
    match severity {
        Severity::Low => "low",
        Severity::Medium => "medium",
        Severity::High => "high",
        Severity::Critical => "critical",
    }
}

pub(super) fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Violated => "violated",
        Verdict::Unproven => "unproven",
        Verdict::Holds => "holds",
        Verdict::NotExercised => "not exercised",
    }
}

/// How reports speak of one kind of assumption.
pub(super) struct AssumptionWords {
    /// The name in the JSON report.
    pub(super) id: &'static str,
    /// What each subject is.
    pub(super) noun: &'static str,
    pub(super) meaning: &'static str,
}

pub(super) fn assumption(kind: AssumptionKind) -> AssumptionWords {
    let (id, noun, meaning) = match kind {
        AssumptionKind::UnmodelledCall => (
            "unmodelled-call",
            "unmodelled library method",
            "A library method with no model only passes data on and calls what it is handed.",
        ),
        AssumptionKind::NativeCode => (
            "native-code",
            "native method",
            "A native method only passes data on and calls what it is handed.",
        ),
        AssumptionKind::UnresolvedReflection => (
            "unresolved-reflection",
            "unresolved reflective call",
            "Reflection whose target is not known calls nothing.",
        ),
        AssumptionKind::CallWithoutTarget => (
            "call-without-target",
            "targetless call",
            "A call on a receiver that no known object reaches does nothing.",
        ),
        AssumptionKind::UnreadableClass => {
            ("unreadable-class", "unreadable class", "A class that could not be read does nothing.")
        }
        AssumptionKind::HiddenCharacter => (
            "hidden-character",
            "number-to-text class",
            "A number that is used as a character or a byte has not brought input from another method as a `long`, a \
             `short` or a boxed number.",
        ),
        AssumptionKind::CallbackOrder => (
            "callback-order",
            "unordered callback",
            "The events of a stream's stage happen where it is declared, and those of `equals`, `hashCode` and \
             `compareTo` in a run of their own.",
        ),
        AssumptionKind::ChangedException => (
            "changed-exception",
            "changed exception",
            "What is added to a caught exception is not read through a reference from before it was thrown.",
        ),
        AssumptionKind::UnchangedSinceCheck => (
            "unchanged-since-check",
            "re-reading class",
            "A field, an element or a part of a request that is read again after a check has not been changed by \
             another thread, a static initialiser or an override of a library's method.",
        ),
        AssumptionKind::PassedObligation => (
            "passed-obligation",
            "passed obligation",
            "An unfinished object is finished by the library with no model that it is given to, or by the code that \
             can finish it after reading it from a field or a container.",
        ),
        AssumptionKind::EndingLoop => {
            ("ending-loop", "ending loop", "A loop over an array or a collection, or a counted one, ends.")
        }
        AssumptionKind::OneRunAtATime => (
            "one-run-at-a-time",
            "shared object",
            "No other thread moves the automaton of an object while a run uses it.",
        ),
        AssumptionKind::UndescribedServer => (
            "undescribed-server",
            "undescribed server",
            "A server library with no description hands the application no input.",
        ),
        AssumptionKind::UnreadTemplate => (
            "unread-template",
            "partly read template",
            "A part of a template that could not be read writes no input, and does nothing else.",
        ),
        AssumptionKind::LimitReached => (
            "limit-reached",
            "size limit",
            "Objects of too many classes are taken to have any class that is known to be of their type. A \
             library that is handed one as `Object`, or as a type that could not be read, calls none of its methods, \
             and reflection finds none of its members.",
        ),
    };
    AssumptionWords { id, noun, meaning }
}

#[cfg(test)]
mod tests {
    use super::short_name;

    #[test]
    fn only_method_names_lose_their_package() {
        assert_eq!(short_name("java.io.PrintWriter.println"), "PrintWriter.println");
        assert_eq!(short_name("a.b.C.<init>(java.lang.String)"), "C.<init>(java.lang.String)");
        assert_eq!(short_name("parameter 1 of a.b.C.m"), "parameter 1 of a.b.C.m");
        assert_eq!(short_name("C.m"), "C.m");
    }
}
