//! What is known of one object at one statement.

use jarward_ir::{Reg, Symbol};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::aliases::SetId;
use super::atlas::OccasionId;
use crate::budget::Bound;
use crate::guideline::State;
use crate::program::FieldId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) enum Root {
    Register(u32),
    /// What the method returns.
    Result,
    /// The owner of the static fields.
    Statics,
    Constant(#[serde(with = "spelled")] Symbol),
}

/// A root and the fields that are read from it. [`FieldId::ELEMENT`] stands for some element of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Path(pub(super) Root, pub(super) [Option<FieldId>; 2]);

impl From<Root> for Path {
    fn from(root: Root) -> Self {
        Self(root, [None; 2])
    }
}

impl From<Reg> for Path {
    fn from(Reg(register): Reg) -> Self {
        Root::Register(register).into()
    }
}

impl Path {
    pub(super) fn fields(self) -> impl Iterator<Item = FieldId> {
        self.1.into_iter().flatten()
    }

    pub(super) fn is_plain(self) -> bool {
        self.1[0].is_none()
    }

    /// `None` if that is too long to keep.
    pub(super) fn then(self, fields: impl IntoIterator<Item = FieldId>) -> Option<Self> {
        let mut all = self.fields().chain(fields);
        Some(Self(self.0, [all.next(), all.next()])).filter(|_| all.next().is_none())
    }

    /// The same path by way of `new`, if it starts with `old`.
    pub(super) fn moved(self, old: Self, new: Self) -> Option<Self> {
        let mut rest = self.fields();
        (self.0 == old.0 && old.fields().all(|field| rest.next() == Some(field))).then(|| new.then(rest))?
    }
}

/// How a method is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) enum Exit {
    Returns,
    /// By a `throw` or a declared exception, of this class or a subclass.
    Throws(#[serde(with = "spelled")] Symbol),
    /// By an unchecked exception that nothing announces. It enters handlers, but does not count as an end.
    Stumbles,
}

/// What a register holds, whichever object is being followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) enum Known {
    /// Whether it is zero, false or null.
    IsZero(bool),
    Caught(Exit),
    SameAs(Path),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) enum Age {
    /// There is no object yet. This fact finds the places where one is made.
    Unborn,
    /// It was made in this run.
    New,
    /// An earlier run has made it, and left it in the heap.
    Resting,
    /// It comes from outside, or it is a text, or the run itself.
    Outside,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Fact {
    pub(super) age: Age,
    pub(super) state: State,
    /// Its regions; `None` until an event has picked one of the objects from outside.
    pub(super) regions: Option<SetId>,
    /// The call to blame if it is left in a state that does not accept.
    pub(super) debtor: Option<OccasionId>,
    /// Whether other ways than those in `is` may lead to it.
    pub(super) is_shared: bool,
    /// Whether a bound has made it forget something.
    pub(super) is_widened: bool,
    /// Whether it follows an exception from a method that a library is only guessed to call.
    pub(super) is_guessed: bool,
    pub(super) is: SmallVec<[Path; 2]>,
    pub(super) is_not: SmallVec<[Path; 2]>,
    pub(super) known: SmallVec<[(u32, Known); 2]>,
}

impl Fact {
    pub(super) fn new(age: Age, state: State) -> Self {
        let (is, is_not, known) = Default::default();
        let is_shared = matches!(age, Age::Resting | Age::Outside);
        Self {
            age,
            state,
            regions: None,
            debtor: None,
            is_shared,
            is_widened: false,
            is_guessed: false,
            is,
            is_not,
            known,
        }
    }

    /// The same object, with no knowledge that is about one method.
    pub(super) fn bare(&self) -> Self {
        let (is, is_not, known) = Default::default();
        Self { is, is_not, known, ..*self }
    }

    pub(super) fn doubt(&self) -> Option<&'static str> {
        let widened =
            self.is_widened.then_some("the object has too many aliases on the way, so they are forgotten");
        widened.or(self
            .is_guessed
            .then_some("a library method with no model is taken to run a callback that throws"))
    }

    /// What stands for this fact, and for many like it, once there are too many.
    pub(super) fn widened(&self) -> Self {
        let is_born = self.age != Age::Unborn;
        Self { is_shared: is_born, is_widened: is_born, ..self.bare() }
    }

    /// Whether the path leads to the object, if that is known.
    pub(super) fn is_at(&self, path: Path) -> Option<bool> {
        let is_constant = |path: &Path| matches!(path.0, Root::Constant(_));
        let decide = |path: Path| match () {
            () if self.is.contains(&path) => Some(true),
            () if self.is_not.contains(&path) || is_constant(&path) && self.is.iter().any(is_constant) => {
                Some(false)
            }
            () => None,
        };
        decide(path).or_else(|| decide(self.origin(path)?)).or((!self.is_shared).then_some(false))
    }

    /// The same path from where its register was read.
    fn origin(&self, path: Path) -> Option<Path> {
        self.known.iter().find_map(|&(register, known)| match known {
            Known::SameAs(origin) => path.moved(Reg(register).into(), origin),
            _ => None,
        })
    }

    /// Notes whether a path leads to the object, and so whether those do that are known to be equal to it.
    pub(super) fn learn(&mut self, path: Path, is_object: bool) {
        let origin = self.origin(path).unwrap_or(path);
        let equal = self.known.iter().filter_map(|&(register, known)| match known {
            Known::SameAs(other) => origin.moved(other, Reg(register).into()),
            _ => None,
        });
        let paths: SmallVec<[_; 4]> = equal.chain([origin, path]).collect();
        if is_object {
            self.is.extend(paths);
        } else if self.is_shared {
            self.is_not.extend(paths);
        }
    }

    pub(super) fn known(&self, Reg(register): Reg) -> impl Iterator<Item = Known> {
        self.known.iter().filter(move |&&(other, _)| other == register).map(|&(_, known)| known)
    }

    pub(super) fn is_zero(&self, register: Reg) -> Option<bool> {
        let is_base = self.is.iter().any(|path| path.0 == Root::Register(register.0));
        let noted =
            self.known(register).find_map(|it| if let Known::IsZero(is) = it { Some(is) } else { None });
        noted.or((is_base && self.age != Age::Outside).then_some(false))
    }

    /// Whether a handler still has an exception that nothing announced.
    pub(super) fn is_unwinding(&self) -> bool {
        self.known.iter().any(|&(_, known)| known == Known::Caught(Exit::Stumbles))
    }

    /// Forgets the paths that `is_lost` picks, and what was known by way of them.
    pub(super) fn forget(&mut self, is_lost: impl Fn(Path) -> bool) {
        self.is.retain(|&mut path| !is_lost(path));
        self.is_not.retain(|&mut path| !is_lost(path));
        self.known.retain(|&mut (register, known)| {
            !(is_lost(Reg(register).into()) || matches!(known, Known::SameAs(path) if is_lost(path)))
        });
    }

    /// Writes the value at the end of one path to another, which then leads nowhere else.
    pub(super) fn assign(&mut self, to: Path, from: Option<Path>) {
        let moved = |paths: &[Path]| -> SmallVec<[_; 2]> {
            let starts = from.into_iter().flat_map(|from| [Some(from), self.origin(from)]).flatten();
            starts.flat_map(|start| paths.iter().filter_map(move |path| path.moved(start, to))).collect()
        };
        let (is, is_not) = (moved(&self.is), moved(&self.is_not));
        let origin = from.map(|from| self.origin(from).unwrap_or(from));
        let is_lost = |path: Path| match to.fields().last() {
            Some(written) => path.fields().any(|field| field == written),
            None => path.0 == to.0,
        };
        self.forget(is_lost);
        if let (Path(Root::Register(register), [None, _]), Some(origin)) = (to, origin)
            && self.is_shared
            && !is_lost(origin)
        {
            self.known.push((register, Known::SameAs(origin)));
        }
        is.into_iter().for_each(|path| self.learn(path, true));
        is_not.into_iter().for_each(|path| self.learn(path, false));
    }

    /// Makes equal facts look the same, and keeps each within its bounds.
    pub(super) fn tidy(&mut self) {
        let excess = self.known.len().saturating_sub(Bound::Aliases.limit());
        self.known.drain(..excess);
        self.known.sort_unstable();
        self.known.dedup();
        for paths in [&mut self.is, &mut self.is_not] {
            paths.sort_unstable_by_key(|path| (path.fields().count(), *path));
            paths.dedup();
        }
        if !Bound::Aliases.allows(self.is.len().max(self.is_not.len())) {
            (self.is_shared, self.is_widened) = (true, true);
            self.is.truncate(Bound::Aliases.limit());
            self.is_not.truncate(Bound::Aliases.limit());
        }
    }

    /// Every path that it mentions.
    pub(super) fn paths(&self) -> impl Iterator<Item = Path> {
        let known = self.known.iter().flat_map(|&(register, known)| {
            [Some(Reg(register).into()), if let Known::SameAs(path) = known { Some(path) } else { None }]
        });
        self.is.iter().chain(&self.is_not).copied().chain(known.flatten())
    }
}

mod spelled {
    use jarward_ir::Symbol;
    use serde::{Deserialize, Deserializer, Serializer};

    #[expect(clippy::trivially_copy_pass_by_ref, reason = "serde passes a reference")]
    pub(super) fn serialize<S: Serializer>(symbol: &Symbol, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(symbol)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Symbol, D::Error> {
        String::deserialize(deserializer).map(|text| Symbol::new(&text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn field(register: u32, field: u32) -> Path {
        Path(Root::Register(register), [Some(FieldId(field)), None])
    }

    #[test]
    fn what_is_learnt_of_one_read_holds_of_the_next_until_the_field_is_written() {
        let mut fact = Fact::new(Age::Outside, 0);
        fact.assign(Reg(1).into(), Some(field(0, 7)));
        fact.learn(Reg(1).into(), true);
        fact.assign(Reg(2).into(), Some(field(0, 7)));
        assert_eq!(fact.is_at(Reg(2).into()), Some(true));

        fact.assign(field(5, 7), None);
        fact.assign(Reg(3).into(), Some(field(0, 7)));
        assert_eq!([Reg(2), Reg(3)].map(|it| fact.is_at(it.into())), [Some(true), None]);
    }

    #[test]
    fn nothing_else_leads_to_an_object_that_is_not_shared() {
        let mut fact = Fact::new(Age::New, 0);
        fact.learn(Reg(1).into(), true);
        fact.assign(Reg(2).into(), Some(Reg(1).into()));
        fact.assign(Reg(1).into(), None);
        assert_eq!([Reg(1), Reg(2)].map(|it| fact.is_at(it.into())), [Some(false), Some(true)]);
    }
}
