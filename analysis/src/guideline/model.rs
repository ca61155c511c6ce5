//! A guideline as the inference sees it: names are resolved and every index is valid.

use jarward_ir::{Symbol, Type};

use super::{ConstantPattern, Literals};

/// The most states, and the most letters, that a guideline can have.
pub const MAX_STATES: usize = 64;

/// An index into [`Automaton::states`].
pub type State = u8;
/// An index into [`Automaton::letters`].
pub type Letter = u8;
/// A set of states or of letters, one bit each.
pub type BitSet = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Low,
    Medium,
    High,
    Critical,
}

#[derive(Debug)]
pub struct Guideline {
    pub name: String,
    pub description: String,
    pub severity: Severity,
    pub cwe: Option<u32>,
    pub help: Option<String>,
    /// The guideline that alone reports a call at which both fail.
    pub yields_to: Option<String>,
    pub automaton: Automaton,
    pub literals: Literals,
    /// The word of text that is neither a literal nor from a builtin: digits, settings, database rows.
    pub unknown_text: Vec<Letter>,
    pub input: Option<Input>,
    pub builtins: Vec<Builtin>,
    pub examples: Option<Examples>,
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: Vec<String>,
    pub letters: Vec<String>,
    pub start: State,
    pub accepting: BitSet,
    /// The states of which an endless run must visit one again and again, if that is demanded.
    pub recurring: Option<BitSet>,
    /// `moves[state][letter]`; a missing move is a violation. A monoid has every move.
    pub moves: Vec<Vec<Option<State>>>,
    /// The elements of a monoid from which no allowed one can be reached; empty for an automaton.
    pub doomed: BitSet,
    pub is_monoid: bool,
}

/// Java statements for the body of a servlet's `doGet(request, response)`, after any `import` lines.
#[derive(Clone, Debug)]
pub struct Examples {
    pub bad: String,
    pub good: String,
}

/// Says which letters stand for outside input. Guards and decoding act only on guidelines that have it.
#[derive(Clone, Debug)]
pub struct Input {
    pub raw: Letter,
    /// The letter that stands before `raw` in the argument of a public method, where that counts as input.
    pub argument: Option<Letter>,
    /// The letters that decoding turns back into `raw`. Includes those of the filters.
    pub encoded: BitSet,
    /// The first filter that a value passes gives its letter.
    pub filters: Vec<Filter>,
}

/// Input that is known to contain none of the strings in `without` has `letter` in place of its own.
#[derive(Clone, Debug)]
pub struct Filter {
    pub without: Vec<String>,
    pub letter: Letter,
}

/// A value of a call: `$this`, or `$1`, `$2`, … counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Placeholder {
    This,
    Argument(u8),
}

/// A value of a call that has an automaton of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    Value(Placeholder),
    Result,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WordPart {
    Letter(Letter),
    Value(Placeholder),
}

pub type Word = Vec<WordPart>;

/// One case of a method's typing. Each list of words means any one of them; an empty list is absent.
///
/// The case does not apply to an overload that lacks one of its placeholders.
#[derive(Clone, Debug, Default)]
pub struct Builtin {
    pub methods: Vec<MethodPattern>,
    /// Applies where each value can lead from the start to one of these states.
    pub when: Vec<(Placeholder, BitSet)>,
    /// Applies where each value is a constant whose text matches. Booleans read `true` and `false`.
    pub constants: Vec<(Placeholder, ConstantPattern)>,
    /// Applies only where no other case of this guideline surely does, such as when a value that they
    /// match against `constants` is not a constant.
    pub otherwise: bool,
    /// Also applies, whatever `when` says, where this value has no letter of input.
    pub or_without_input: Option<Placeholder>,
    /// A value of which the result is another spelling: what is confirmed of the result holds of it too.
    pub same_as: Option<Placeholder>,
    pub returns: Vec<Word>,
    pub emits: Vec<Word>,
    /// The one value whose automaton `emits` moves.
    pub on: Option<Subject>,
    /// Values, each with another whose events move it too from then on.
    pub owner: Vec<(Subject, Subject)>,
    pub checks: Vec<Word>,
    /// The new tag of a value where the call returned `true`, or for any other method, returned at all.
    pub confirms: Vec<(Placeholder, Vec<Word>)>,
    /// `file:line` if a user wrote it, for the warning that it matches no method.
    pub user_origin: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MethodPattern {
    /// A method and its overrides. Constructors are `<init>`, and `name` is `None` for every method.
    ///
    /// `class` is the name as written with `/` for each `.`, so it may have a `/` where a nested class
    /// has a `$`. The same holds for the parameters, which may also be bare simple names.
    Named { class: Symbol, name: Option<Symbol>, parameters: Option<Vec<Type>> },
    /// Every method that has this annotation, or whose class has it.
    Annotated(Symbol),
}

impl Guideline {
    /// Whether the events of a run form one word.
    pub(crate) fn has_trace(&self) -> bool {
        !self.follows_objects() && self.builtins.iter().any(|builtin| !builtin.emits.is_empty())
    }

    /// Whether each object has an automaton of its own.
    pub(crate) fn follows_objects(&self) -> bool {
        self.builtins.iter().any(|builtin| builtin.on.is_some())
    }

    /// Whether it needs more than the effects of whole runs.
    pub(crate) fn has_lives(&self) -> bool {
        self.follows_objects() || self.automaton.recurring.is_some()
    }

    /// Whether it is about the order of steps, other than those that write a page.
    pub(crate) fn minds_order(&self) -> bool {
        let can_refuse =
            self.automaton.doomed != 0 || self.automaton.moves.iter().flatten().any(Option::is_none);
        self.has_trace() && !self.is_about_a_page() || self.follows_objects() && can_refuse
    }

    /// Whether its trace is text, such as a page, rather than the order of some steps.
    pub(crate) fn is_about_a_page(&self) -> bool {
        let mut parts = self.builtins.iter().flat_map(|builtin| &builtin.emits).flatten();
        parts.any(|part| matches!(part, WordPart::Value(_)))
    }

    /// Whether a run can end too early.
    pub(crate) fn has_obligation(&self) -> bool {
        let automaton = &self.automaton;
        self.has_trace()
            && (automaton.accepting | automaton.doomed).count_ones() as usize != automaton.states.len()
    }
}

impl Builtin {
    /// Every placeholder that the case mentions, with repeats.
    pub(crate) fn placeholders(&self) -> impl Iterator<Item = Placeholder> {
        let values =
            self.subjects().filter_map(|it| if let Subject::Value(value) = it { Some(value) } else { None });
        self.texts().chain(values)
    }

    /// The values that it follows one by one, with repeats.
    pub(crate) fn subjects(&self) -> impl Iterator<Item = Subject> {
        self.on.into_iter().chain(self.owner.iter().flat_map(|&(part, owner)| [part, owner]))
    }

    /// The placeholders that stand for text, with repeats.
    pub(crate) fn texts(&self) -> impl Iterator<Item = Placeholder> {
        let constants = self.constants.iter().map(|(placeholder, _)| *placeholder);
        let confirmed = self.confirms.iter().map(|(placeholder, _)| *placeholder);
        self.tagged().chain(self.same_as).chain(constants).chain(confirmed)
    }

    /// The placeholders whose tags the case looks at, with repeats.
    pub(crate) fn tagged(&self) -> impl Iterator<Item = Placeholder> {
        let confirmed = self.confirms.iter().flat_map(|(_, words)| words);
        let words = self.returns.iter().chain(&self.emits).chain(&self.checks).chain(confirmed);
        let in_words = words.flatten().filter_map(|part| match part {
            WordPart::Value(placeholder) => Some(*placeholder),
            WordPart::Letter(_) => None,
        });
        in_words.chain(self.when.iter().map(|(placeholder, _)| *placeholder))
    }

    pub(crate) fn has_events(&self) -> bool {
        !self.emits.is_empty() || !self.checks.is_empty()
    }
}

impl Automaton {
    /// Whether a letter is a violation in a state.
    pub(crate) fn rejects(&self, state: usize, letter: usize) -> bool {
        self.moves[state][letter].is_none_or(|next| self.doomed >> next & 1 == 1)
    }
}
