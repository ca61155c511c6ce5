//! Replays the first trace of each finding against the IR. It reads the JSON report, and shares no code with the
//! analysis.
//!
//! A trace is accepted if the line of each step has the instruction that it names, if within a method each step uses
//! a value that depends on the step before, if a call returns to the line that made it, if a call on `this` stays
//! within the receiver's class, and if no step is in a branch that the constant arguments of its call rule out.
//! Of a store and the load after it, only the field is compared. What a framework does is taken on trust.

mod code;
mod values;

use std::path::PathBuf;

use jarward_ir::{Call, CallKind, Expr};
use serde_json::Value;

use self::code::{Code, Place, is_named};
use self::values::{Known, Origin, Values};

/// A line for each finding whose first trace is refused, and how many traces were replayed.
pub fn replay(report: &Value, inputs: &[PathBuf]) -> (Vec<String>, usize) {
    let code = Code::load(inputs);
    let findings = report["findings"].as_array().expect("a JSON report").iter();
    // A trace without a source lists the events of a run, and no flow.
    let flows: Vec<_> = findings.filter(|finding| !finding["sources"][0].is_null()).collect();
    let refusal = |finding: &&Value| {
        let ends = [&finding["sources"][0]["name"], &finding["sink"]];
        let has_framework =
            ends.iter().any(|name| name.as_str().is_some_and(|name| name.starts_with("jarward.")));
        let mut replay = Replay { code: &code, calls: Vec::new(), text: Text::Nowhere, has_framework };
        let (step, cause) = finding["traces"][0]
            .as_array()?
            .iter()
            .find_map(|step| Some((step, replay.step(step).err()?)))?;
        let [sink, at] = [finding, step].map(|it| {
            format!("{}:{}", it["location"]["file"].as_str().unwrap_or("?"), it["location"]["line"])
        });
        Some(format!("{sink}: at {at} {}: {cause}", step["message"]))
    };
    (flows.iter().filter_map(refusal).collect(), flows.len())
}

/// Where the text is after a step.
#[derive(Clone)]
enum Text<'a> {
    Nowhere,
    /// In a value of this line.
    At(Place<'a>),
    /// In a parameter of the method with this name.
    Passed(&'a str),
    /// In the heap, and in this field if it is the application's.
    Stored(Option<&'a str>),
    Thrown,
}

/// A call that the trace is in.
struct Frame<'a> {
    place: Place<'a>,
    callee: &'a str,
    /// What every call on the line that may be meant passes.
    constants: Vec<Option<Known>>,
    /// The narrowest class that the callee's receiver is known to have.
    receiver: Option<&'a str>,
}

struct Replay<'a> {
    code: &'a Code,
    calls: Vec<Frame<'a>>,
    text: Text<'a>,
    /// Whether a framework is the source or the sink.
    has_framework: bool,
}

fn require(holds: bool, otherwise: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(otherwise.to_owned()) }
}

impl<'a> Replay<'a> {
    fn step(&mut self, step: &'a Value) -> Result<(), String> {
        let Some(place) = self.code.place(&step["location"]) else {
            // A repository or an injector that a framework writes has no lines, and is not in the input.
            (self.text, self.calls) = (Text::Nowhere, Vec::new());
            // Nor has a template any code there.
            let file = step["location"]["file"].as_str().unwrap_or_default();
            let is_compiled = file.ends_with(".java") || file.ends_with(".kt");
            return require(
                step["location"]["line"].is_null() || !is_compiled,
                "there is no code on that line",
            );
        };
        let message = step["message"].as_str().unwrap_or_default();
        let (verb, subject) = VERBS
            .iter()
            .find_map(|&verb| Some((verb, message.strip_prefix(verb)?.trim())))
            .ok_or("it says nothing known")?;
        let field = Some(subject).filter(|subject| !subject.contains(' '));
        match verb {
            "returned from" | "thrown by" => self.leave(place, subject)?,
            "comes from" | "caught" => {}
            _ => self.arrive(place)?,
        }
        let is_supplied = subject.starts_with("jarward.")
            || !subject.contains('.')
            || subject.starts_with('"')
            || self.is_generated(place);
        match (verb, field) {
            ("comes from" | "passes through" | "stored by" | "read by" | "reaches", _) => {
                require(
                    is_supplied || place.calls().any(|call| is_named(call.method, subject)),
                    "the line has no such call",
                )?;
            }
            ("stored in" | "read from", _) if self.is_generated(place) => {}
            ("stored in", Some(field)) => {
                require(place.has(|expr| accesses(expr, field, true)), "the line has no such store")?;
            }
            ("read from", Some(field)) => {
                require(place.has(|expr| accesses(expr, field, false)), "the line has no such load")?;
                require(
                    !matches!(self.text, Text::Stored(Some(stored)) if stored != field),
                    "another field was stored",
                )?;
            }
            _ => {}
        }
        self.text = match verb {
            "passed to" => {
                self.enter(place, subject)?;
                Text::Passed(subject)
            }
            "stored in" => Text::Stored(field),
            "stored by" => Text::Stored(None),
            "thrown in an exception" | "thrown by" => Text::Thrown,
            // A framework hands it to the method.
            "comes from" if is_supplied => Text::Nowhere,
            "read from" if field.is_none() && self.is_generated(place) => Text::Nowhere,
            _ => Text::At(place),
        };
        if let Text::Stored(_) = self.text {
            self.calls.clear();
        }
        Ok(())
    }

    fn is_generated(&self, place: Place) -> bool {
        place.is_at_an_end() && (self.has_framework || place.is_annotated())
    }

    /// The text must get to a use on the line, from where it is.
    fn arrive(&mut self, place: Place<'a>) -> Result<(), String> {
        let origin = match self.text {
            Text::At(before) if before.is_in_method_of(place) => Origin::Line(before.line),
            Text::At(_) => return Err("no call or store leads here from the step before".into()),
            Text::Passed(callee) => {
                require(place.is_in(callee), "it is not in the method that was called")?;
                Origin::Parameters
            }
            Text::Nowhere | Text::Stored(_) | Text::Thrown => return Ok(()),
        };
        let reaches =
            |constants| place.bodies().any(|body| Values::of(body, constants).reach(origin, place.line));
        require(reaches(&[]), "no value here depends on the step before")?;
        let frame = self.calls.last().filter(|frame| place.is_in(frame.callee));
        require(
            frame.is_none_or(|frame| reaches(&frame.constants)),
            "the constant arguments of the call rule this out",
        )
    }

    /// The calls on a line that may run a method: by its name, or by way of a library.
    fn calls_of(&self, place: Place<'a>, callee: &str) -> Result<Vec<&'a Call>, String> {
        let named: Vec<_> = place.calls().filter(|call| self.code.may_run(call, callee)).collect();
        let is_indirect = || {
            self.is_generated(place)
                || place.has(|expr| matches!(expr, Expr::Concat(_)))
                || place.calls().any(|call| self.code.may_call_back(call))
        };
        require(!named.is_empty() || is_indirect(), "no call on the line can run that method")?;
        Ok(named)
    }

    fn enter(&mut self, place: Place<'a>, callee: &'a str) -> Result<(), String> {
        let (calls, mut receiver) = (self.calls_of(place, callee)?, code::class_of(callee));
        let values: Vec<_> = place.bodies().map(|body| Values::of(body, &[])).collect();
        let is_on_this = |call: &&Call| {
            call.kind != CallKind::Static
                && !place.is_static()
                && values.iter().any(|it| it.is_on_receiver(call))
        };
        if let Some(called) = receiver.filter(|_| !calls.is_empty() && calls.iter().all(is_on_this)) {
            let known =
                self.calls.last().filter(|frame| place.is_in(frame.callee)).and_then(|frame| frame.receiver);
            let known = known.unwrap_or(place.class);
            require(self.code.may_overlap(known, called), "the receiver cannot have that class")?;
            receiver = Some(if self.code.is_subtype(called, known) { called } else { known });
        }
        let constants = match (&calls[..], &values[..]) {
            ([call], [values]) if callee != code::LAMBDA => values.constants(call),
            _ => Vec::new(),
        };
        self.calls.push(Frame { place, callee, constants, receiver });
        Ok(())
    }

    fn leave(&mut self, place: Place<'a>, callee: &'a str) -> Result<(), String> {
        self.calls_of(place, callee)?;
        let is_left = match self.text {
            Text::At(before) => before.is_in(callee),
            Text::Passed(entered) => entered == callee,
            Text::Nowhere | Text::Stored(_) | Text::Thrown => true,
        };
        require(is_left, "the step before is not in that method")?;
        let is_caller = |frame: Frame| {
            frame.callee == callee && frame.place.is_in_method_of(place) && frame.place.line == place.line
        };
        require(self.calls.pop().is_none_or(is_caller), "the method was entered by another call")
    }
}

const VERBS: [&str; 15] = [
    "comes from",
    "passed to",
    "returned from",
    "passes through",
    "stored in",
    "stored by",
    "read from",
    "read by",
    "thrown in an exception",
    "thrown by",
    "caught",
    "joined to",
    "edited",
    "decoded",
    "reaches",
];

/// Whether an instruction stores or loads a field that is spelled `Class.name`. It may name a subclass.
fn accesses(expr: &Expr, spelled: &str, is_store: bool) -> bool {
    match (expr, is_store) {
        (Expr::StoreField { field, .. }, true) | (Expr::LoadField { field, .. }, false) => {
            spelled.rsplit('.').next() == Some(&field.name)
        }
        _ => false,
    }
}
