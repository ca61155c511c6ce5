//! What the search follows: a text, and where in a value it is.

use jarward_ir::Symbol;

use crate::db::Database;
use crate::effects::is_rejected;
use crate::infer::{RegionId, RegionKind, Ty};
use crate::program::{FieldId, Program};
use crate::tag::Tag;

/// Text is followed through at most this many nested objects.
const MAX_DEPTH: usize = 3;
/// In how many parts of one value it is followed, and in objects of how many classes.
const MAX_PATHS: usize = 4;
const MAX_CLASSES: usize = 12;

/// The fields that lead from a value to the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Path {
    /// The innermost first.
    fields: [FieldId; MAX_DEPTH],
    depth: u8,
    /// Whether they end at an object from outside, all of whose text is input.
    ends_outside: bool,
    /// The class of the value, if its allocation was seen.
    pub(super) class: Option<Symbol>,
}

impl Path {
    pub(super) const TEXT: Self =
        Self { fields: [FieldId::ELEMENT; MAX_DEPTH], depth: 0, ends_outside: false, class: None };
    pub(super) const OUTSIDE: Self = Self { ends_outside: true, ..Self::TEXT };

    fn fields(&self) -> &[FieldId] {
        &self.fields[..self.depth.into()]
    }

    fn has_fields_of(&self, other: &Self) -> bool {
        self.fields() == other.fields()
    }

    pub(super) fn outermost(self) -> Option<FieldId> {
        self.fields().last().copied()
    }

    pub(super) fn of_class(self, class: Option<Symbol>) -> Self {
        Self { class, ..self }
    }

    /// The path from an object that has the value in this field.
    pub(super) fn within(mut self, field: FieldId) -> Option<Self> {
        *self.fields.get_mut(usize::from(self.depth))? = field;
        Some(Self { depth: self.depth + 1, class: None, ..self })
    }

    /// The path from what is read out of the value, if the read takes its outermost field.
    pub(super) fn read(mut self, is_read: impl FnOnce(FieldId) -> bool) -> Option<Self> {
        let Some(field) = self.outermost() else { return self.ends_outside.then_some(self) };
        self.depth -= 1;
        self.fields[usize::from(self.depth)] = FieldId::ELEMENT;
        is_read(field).then_some(Self { class: None, ..self })
    }

    /// Whether a library that is given the value can get at the text.
    pub(super) fn is_open(self, program: &Program) -> bool {
        !self.fields().iter().any(|&field| program.is_application_field(field))
    }

    /// The path in a value of the inferred type; `None` if no such value can hold the text there.
    pub(super) fn fit(self, db: &Database, ty: Ty) -> Option<Self> {
        let (program, types) = (&db.world.program, &db.world.types);
        let ty = types.get(ty);
        let has = |test: &dyn Fn(RegionKind, _) -> bool| {
            let region = |&id: &RegionId| db.tables.regions.get(id);
            ty.regions.iter().map(region).any(|region| test(region.kind, region.class))
        };
        let fits = match self.outermost() {
            None if self.ends_outside
                && has(&|kind, class| {
                    kind == RegionKind::Opaque || kind == RegionKind::Site && !program.is_application(class)
                }) =>
            {
                true
            }
            None => {
                return types.tags.is_traced(ty.text).then_some(Self::TEXT);
            }
            Some(field) => match program.application_owner(field) {
                Some(owner) => has(&|kind, class| match (kind, self.class) {
                    (RegionKind::Site, Some(exact)) => class == exact,
                    (RegionKind::Site, None) => program.is_subtype(class, owner),
                    (_, Some(exact)) => program.is_subtype(exact, class),
                    (_, None) => program.are_related(class, owner),
                }),
                None => has(&|_, class| !program.is_plain(class)),
            },
        };
        fits.then_some(self)
    }
}

/// Whether a place that text has reached by these paths is to take one more.
pub(super) fn has_room<'a>(known: impl Iterator<Item = &'a Path> + Clone, new: &Path) -> bool {
    let nested = known.filter(|path| path.depth > 0);
    let alike = nested.clone().filter(|path| path.has_fields_of(new)).count();
    new.depth == 0 || if alike > 0 { alike < MAX_CLASSES } else { nested.count() < MAX_PATHS }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Payload {
    pub(super) path: Path,
    pub(super) tag: Tag,
}

impl Payload {
    pub(super) fn at(self, path: Path) -> Self {
        Self { path, ..self }
    }
}

/// What sets a tag apart from others. A place is visited again only by text with a trait that is new there.
pub(super) type Traits = u128;

/// For each guideline with traced letters: whether the text is raw input, has other marks, and is rejected.
pub(super) fn traits(db: &Database, tag: Tag) -> Traits {
    let (tags, mut traits) = (&db.world.types.tags, 0);
    for (index, guideline) in db.world.program.guidelines.iter().enumerate() {
        let words = tags.words(tags.component(tag, index));
        if words.letters & tags.traced_letters(index) == 0 {
            continue;
        }
        let raw = guideline.input.as_ref().map_or(words.letters, |input| 1 << input.raw);
        let (marks, is_rejected) =
            (words.letters & tags.marks(index), is_rejected(&guideline.automaton, words));
        let own = [words.letters & raw != 0, marks & !raw != 0, is_rejected];
        let own = own.into_iter().fold(0, |all, has| all << 1 | Traits::from(has));
        traits |= own.rotate_left(3 * index as u32);
    }
    traits
}
