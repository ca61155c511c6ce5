//! What a run found, as plain data. Every list is sorted by names and positions.
//!
//! Strings may come from a jar and are not escaped.

use std::time::Duration;

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// One for each guideline, in the order in which they were given.
    pub verdicts: Vec<Verdict>,
    /// Likewise.
    pub sinks: Vec<Sinks>,
    /// Likewise, whether it follows text from sources, of which none was reached.
    pub lack_sources: Vec<bool>,
    pub findings: Vec<Finding>,
    pub assumptions: Vec<Assumption>,
    /// Problems with the settings, such as a builtin that matches no method.
    pub warnings: Vec<String>,
    pub entry_points: usize,
    /// Methods that no entry point reaches and that were checked with unknown arguments.
    pub unreached_roots: usize,
    pub statistics: Statistics,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Violated,
    /// All of its findings are unproven.
    Unproven,
    Holds,
    NotExercised,
}

/// What became of the calls at which a guideline could be broken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Sinks {
    pub proved: usize,
    pub violated: usize,
    pub unproven: usize,
}

/// A place in the application.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// `com.shop.Cart$Item`. Code of a lambda's stand-in class is placed in the class that creates it.
    pub class: String,
    pub method: String,
    /// The JVM descriptor of the method.
    pub descriptor: String,
    /// `com/shop/Cart.java`; guessed from the class name if the class file does not say.
    pub file: String,
    pub line: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// An index into the guidelines of the run.
    pub guideline: usize,
    pub location: Location,
    /// The method whose call fails, as `java.io.PrintWriter.println`; `None` where a run ends.
    pub sink: Option<String>,
    pub failure: Failure,
    /// Where a run that fails here starts.
    pub entry: Location,
    /// Whether `entry` is merely a method that nothing was seen to call.
    pub entry_is_unreached: bool,
    /// Whether the call is neither cleared nor reached by a path that has no widened step.
    pub is_unproven: bool,
    /// If it is unproven, the step that makes it so.
    pub widened: Option<Step>,
    /// The sources that reach the sink, nearest first. Those far behind the first are left out.
    pub sources: Vec<Source>,
    /// If they are asked for and some may have been left out: all others that may reach it.
    pub further_sources: Vec<Source>,
    /// The steps from each of the first few sources, or the events in order. Each ends at `location`.
    pub traces: Vec<Vec<Step>>,
    /// The short form of each trace.
    pub outlines: Vec<Vec<Stretch>>,
    /// The places that all paths which were found pass: those in helpers, then the others from the sources on.
    pub chokes: Vec<Choke>,
    /// Whether the search has found every path that has no widened step.
    pub has_all_paths: bool,
}

/// A step that stands for some in a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub step: Step,
    pub count: usize,
}

/// A place at which one check could stand.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Choke {
    pub location: Location,
    /// The name of the parameter to check, where that is the start of a method.
    pub parameter: Option<String>,
    /// Tells the sources on one line apart.
    pub source: Option<usize>,
    /// Whether the text goes back from there to the caller that passed it.
    pub is_in_helper: bool,
}

/// Why a call keeps to a guideline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    /// An index into the guidelines of the run.
    pub guideline: usize,
    pub location: Location,
    pub sink: String,
    /// The guards, sanitizers and constants that it rests on.
    pub reasons: Vec<Step>,
}

/// Why the automaton rejects.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// Letters that lead from the start to `state`, followed by the offending one if there is one.
    pub word: Vec<String>,
    pub state: String,
    /// The letter for which `state` has no move; `None` if the word ends in `state`, which does not accept.
    pub letter: Option<String>,
    /// What becomes of the word, if it is neither refused nor that of a run which ends.
    pub ending: Option<Ending>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ending {
    /// Its object is dropped.
    Dropped,
    /// The run goes on for ever without a recurring state.
    Never,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Source {
    pub location: Location,
    /// The method that returns the text, or the literal in quotes.
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub location: Location,
    /// A phrase such as "passed to com.shop.Db.query".
    pub message: String,
}

/// Something that a verdict takes on trust.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Assumption {
    pub kind: AssumptionKind,
    /// The method, class or field concerned.
    pub subject: String,
    /// How many places rely on it.
    pub count: usize,
    /// The first of those places.
    pub location: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum AssumptionKind {
    /// A library method with no model only passes tags on and calls what it is handed.
    UnmodelledCall,
    /// A native method of the application behaves like a library method with no model.
    NativeCode,
    /// Reflection whose target is not known calls nothing.
    UnresolvedReflection,
    /// A call whose receiver is in no region does nothing.
    CallWithoutTarget,
    /// A class that could not be read does nothing.
    UnreadableClass,
    /// A number that is used as a character has no input from a `long`, a `short` or a box of another method.
    HiddenCharacter,
    /// The events of a stream's stage happen where it is declared, and those of `equals`, `hashCode` and `compareTo`
    /// in a run of their own.
    CallbackOrder,
    /// What is added to a caught exception is read only through that reference, or after it is thrown again.
    ChangedException,
    /// What is read again after a check is what was checked.
    UnchangedSinceCheck,
    /// An obligation is met by a library with no model, or by code that reads its object from the heap.
    PassedObligation,
    /// A loop over an array or a collection, or a counted one, ends.
    EndingLoop,
    /// No other thread moves the automaton of an object while a run uses it.
    OneRunAtATime,
    /// A server library that nothing describes hands the application no input.
    UndescribedServer,
    /// A part of a template that could not be read writes no input, and does nothing else.
    UnreadTemplate,
    /// Objects of too many classes have any class that is known to be of their type. A library that is handed one
    /// as `Object`, or as a type that could not be read, calls none of its methods, and reflection finds no member.
    LimitReached,
}

/// Figures for `--stats`. Only the times differ between two runs on one input.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub passes: Vec<(&'static str, Duration)>,
    pub counts: Vec<(&'static str, usize)>,
    /// Reached call sites of JDK methods that pass text or objects, and how many of them have a model.
    pub jdk_call_sites: usize,
    pub modelled_jdk_call_sites: usize,
    /// Library methods with no model and their numbers of call sites, most frequent first.
    pub unmodelled: Vec<(String, usize)>,
}

/// Told of the passes as they run. Called from several threads.
pub trait Progress: Sync {
    /// A pass starts; `total` is its number of work items if that is known.
    fn start(&self, pass: &'static str, total: Option<u64>);
    fn advance(&self, items: u64);
}

impl Progress for () {
    fn start(&self, _: &'static str, _: Option<u64>) {}
    fn advance(&self, _: u64) {}
}
