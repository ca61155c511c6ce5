//! TA-Cast: the part of a region that a variable of some declared type can hold.

use jarward_ir::{Symbol, Type};

use super::region::{Kind, Region, RegionId, RegionTable};
use crate::program::{Program, is_tracked, object};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Filter {
    All,
    Nothing,
    /// A number that may be a character.
    Unit,
    Class(Symbol),
}

impl Filter {
    pub(super) fn of(declared: Type) -> Self {
        match declared {
            Type::Ref(class) if class == object() => Self::All,
            Type::Ref(class) => Self::Class(class),
            _ if is_tracked(declared) => Self::Unit,
            _ => Self::Nothing,
        }
    }

    /// Mockups reinterpret objects freely, so their variables take any.
    pub(super) fn in_mockup(declared: Type) -> Self {
        if declared.class().is_some() { Self::All } else { Self::of(declared) }
    }

    pub(super) fn apply(self, program: &Program, table: &RegionTable, id: RegionId) -> [Option<RegionId>; 2] {
        let region = table.get(id);
        let wanted = match self {
            Self::All => return [Some(id), None],
            Self::Nothing => return [None; 2],
            Self::Unit if region.kind == Kind::Literal => return [Some(RegionId::TEXT), None],
            Self::Unit => return [region.is_text().then_some(id), None],
            Self::Class(wanted) => wanted,
        };
        let kept = match region.kind {
            Kind::Null if program.mockups.is_nullable(wanted) => Some(id),
            Kind::Null | Kind::Clean => program.hierarchy.text_class_for(wanted).map(|_| id),
            Kind::Text | Kind::Literal if program.mockups.is_clean_text(wanted) => Some(RegionId::CLEAN),
            Kind::Text | Kind::Literal => program.hierarchy.text_class_for(wanted).map(|_| id),
            Kind::Carrier => {
                (!program.hierarchy.is_text_class(wanted) && !program.hierarchy.is_enum(wanted)).then_some(id)
            }
            _ if program.hierarchy.is_subtype(region.class, wanted) => Some(id),
            Kind::Site => program.hierarchy.may_be(region.class, wanted).then_some(id),
            Kind::Opaque if program.classes.is_application(wanted) => {
                let is_possible = program.hierarchy.is_subtype(wanted, region.class)
                    || program.hierarchy.ancestry(wanted).is_interface
                    || program.hierarchy.ancestry(wanted).is_partial;
                return if is_possible {
                    table.outsiders(region.application_kind(), wanted)
                } else {
                    [None; 2]
                };
            }
            Kind::Opaque => (!program.hierarchy.is_text_class(wanted)
                && program.hierarchy.may_overlap(region.class, wanted))
            .then_some(id),
            Kind::Any | Kind::Merged | Kind::Widened => narrow_any(program, table, region, wanted),
        };
        [kept, None]
    }
}

fn narrow_any(program: &Program, table: &RegionTable, region: Region, wanted: Symbol) -> Option<RegionId> {
    let has = |bound, ty| {
        program
            .hierarchy
            .below(bound)
            .iter()
            .any(|&below| program.hierarchy.may_be(program.classes.class(below).name, ty))
    };
    let class = match region.class {
        bound if program.hierarchy.is_subtype(wanted, bound) => Some(wanted),
        bound
            if program.hierarchy.below(wanted).is_empty()
                || !program.hierarchy.is_narrower(wanted, bound) =>
        {
            has(bound, wanted).then_some(bound)
        }
        bound => has(wanted, bound).then_some(wanted),
    };
    table.any_like(region.kind, class?)
}
