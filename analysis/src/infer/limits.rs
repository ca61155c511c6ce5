//! The limits that keep the tables small. Reaching one costs precision and never soundness.
//!
//! They depend on the size of the program and on counts of work, never on the clock.

use jarward_ir::Symbol;
use rustc_hash::FxHashMap;

use super::regions::{RegionId, RegionKind};
use super::solver::Merge;
use super::types::{RegionSet, Ty};
use crate::db::Unit;
use crate::options::Level;
use crate::program::{MethodId, Program, object};
use crate::tag::{Tag, Tags};

/// A program with at most this many methods starts with the loose limits.
const SMALL_PROGRAM: usize = 5_000;
/// A program with more methods than this starts with the coarse ones.
const HUGE_PROGRAM: usize = 100_000;
/// Once calls share the keys of more methods than this, the finer levels have little left to offer.
const MAX_OVERFLOWS: usize = 600;
/// How many summaries may be computed again at any level, beside those for each method reached.
const BASE_ALLOWANCE: usize = 10_000;

#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Limits {
    /// The level that the run started at. Flow facts are computed once, so they keep to that.
    first: Level,
    level: Level,
    /// Whether the level stays whatever it costs.
    #[serde(skip)]
    is_fixed: bool,
}

pub(super) struct Bounds {
    /// How many statements a method may inline before it takes only mockups.
    inlining: usize,
    /// The most targets of a call on an unknown object before its sites share one dispatch.
    pub(super) targets: usize,
    /// The most receiver regions that get a key each.
    pub(super) receivers: usize,
    /// The most regions of the application, and of libraries, in a type that is stored in a table.
    application_width: usize,
    library_width: usize,
    /// The most keys of an application method without, and with, a marked argument.
    keys: [u32; 2],
    /// The most keys of a mockup method.
    mockup_keys: u32,
    /// How often stored text may grow before it forgets the order of its letters.
    patience: u32,
    /// How many summaries may be computed again for each method reached. There may be twice as many keys.
    allowance: usize,
}

const BOUNDS: [Bounds; 3] = [
    Bounds {
        inlining: 1_500,
        targets: 16,
        receivers: 8,
        application_width: 64,
        library_width: 64,
        keys: [64, 256],
        mockup_keys: 100_000,
        patience: 24,
        allowance: 6,
    },
    Bounds {
        inlining: 200,
        targets: 4,
        receivers: 0,
        application_width: 4,
        library_width: 12,
        keys: [2, 8],
        mockup_keys: 20_000,
        patience: 3,
        allowance: 4,
    },
    Bounds {
        inlining: 40,
        targets: 2,
        receivers: 0,
        application_width: 1,
        library_width: 4,
        keys: [0, 0],
        mockup_keys: 1_000,
        patience: 0,
        allowance: 0,
    },
];

impl Limits {
    pub(crate) fn new(program: &Program, chosen: Option<Level>) -> Self {
        let level = chosen.unwrap_or(match program.application_methods().len() {
            ..=SMALL_PROGRAM => Level::Loose,
            methods if methods <= HUGE_PROGRAM => Level::Middle,
            _ => Level::Coarse,
        });
        Self { first: level, level, is_fixed: chosen.is_some() }
    }

    pub(super) fn tighter(self) -> Self {
        Self { level: if self.level == Level::Loose { Level::Middle } else { Level::Coarse }, ..self }
    }

    pub(crate) fn is_coarse(&self) -> bool {
        self.level == Level::Coarse
    }

    pub(crate) fn inlining(&self) -> usize {
        BOUNDS[self.first as usize].inlining
    }

    pub(super) fn bounds(&self) -> &'static Bounds {
        &BOUNDS[self.level as usize]
    }

    /// How many keys a unit may have before its calls share.
    pub(super) fn keys_for(&self, program: &Program, unit: Unit, is_marked: bool) -> u32 {
        match unit {
            Unit::Stub(..) => self.bounds().mockup_keys,
            Unit::Method(method) if program.is_mockup_method(method) => self.bounds().mockup_keys,
            // An array of arguments is never marked itself, whatever it holds.
            Unit::Method(method) if !self.is_coarse() && takes_array(program, method) => {
                self.bounds().keys[1]
            }
            _ => self.bounds().keys[usize::from(is_marked)],
        }
    }

    /// The join of stored text and more. `changes` counts how often it has grown.
    pub(super) fn grow_text(&self, tags: &Tags, old: Tag, added: Tag, changes: u32) -> Tag {
        let joined = tags.join(old, added);
        match joined {
            _ if joined == old => old,
            _ if self.is_coarse() && (!old.is_none() || tags.is_raw(joined)) => tags.saturated(joined),
            _ if old.is_none() || changes < self.bounds().patience => joined,
            _ => tags.widen(old, joined),
        }
    }
}

fn takes_array(program: &Program, method: MethodId) -> bool {
    let last = program.method(method).descriptor.parameters().last();
    last.and_then(|ty| ty.class()).is_some_and(|class| class.starts_with("[L"))
}

impl Merge<'_> {
    pub(super) fn is_over_allowance(&self) -> bool {
        let (limits, methods) = (self.tables.limits, &self.tables.methods);
        let (keys, allowance) = (methods.keys.len(), limits.bounds().allowance * methods.units.len());
        let is_over = self.state.evaluations.saturating_sub(keys) > BASE_ALLOWANCE + allowance
            || keys > BASE_ALLOWANCE + 2 * allowance
            || self.state.overflows > MAX_OVERFLOWS;
        is_over && !limits.is_fixed && !limits.is_coarse()
    }

    /// The join of a stored type and another, within the limits. `changes` counts how often it grew.
    pub(super) fn grow(&mut self, old: Ty, added: Ty, changes: u32) -> Ty {
        let joined = self.types.join(old, added);
        if joined == old {
            return old;
        }
        let (types, limits, before) = (self.types, self.tables.limits, self.types.get(old));
        let widened = types.with(joined, |ty| {
            ty.text = limits.grow_text(&types.tags, before.text, ty.text, changes);
            ty.carried = limits.grow_text(&types.tags, before.carried, ty.carried, changes);
        });
        let narrowed = self.narrow_enough(widened);
        if limits.is_coarse() { self.with_all_input(narrowed) } else { narrowed }
    }

    /// The type with all input that has been seen in place of its own, and in the pool if it has that. It
    /// would get there in the end, one change at a time.
    fn with_all_input(&mut self, ty: Ty) -> Ty {
        let (tags, all) = (&self.types.tags, &mut self.state.all_input);
        self.types.with(ty, |ty| {
            let is_pooled = ty.regions.contains(&RegionId::POOL);
            for (tag, is_due) in [(&mut ty.text, false), (&mut ty.carried, is_pooled)] {
                if tags.is_raw(*tag) {
                    *all = tags.saturated(tags.join(*all, *tag));
                    *tag = *all;
                } else if is_due && !all.is_none() {
                    *tag = tags.saturated(tags.join(*all, *tag));
                }
            }
        })
    }

    /// The type with no region that another of its regions stands for, and with no more than the limit.
    pub(super) fn narrow_enough(&mut self, ty: Ty) -> Ty {
        if self.types.get(ty).regions.len() <= usize::from(!self.tables.limits.is_coarse()) {
            return ty;
        }
        if let Some(&known) = self.state.narrowed.get(&ty) {
            return known;
        }
        let regions = &self.types.get(ty).regions;
        let (mut own, mut library): (RegionSet, RegionSet) =
            regions.iter().copied().partition(|&id| self.is_application(id));
        let &Bounds { application_width, library_width, .. } = self.tables.limits.bounds();
        for coarsen in [Self::merge_by_class, Self::merge_by_family, Self::merge_all] {
            self.absorb(&mut own);
            if own.len() > application_width {
                coarsen(self, &mut own);
            }
        }
        self.merge_library_regions(&mut library, library_width);
        let regions = own.into_iter().chain(library).collect();
        let narrowed = self.types.with(ty, |ty| ty.regions = regions);
        self.state.narrowed.insert(ty, narrowed);
        narrowed
    }

    fn is_application(&self, region: RegionId) -> bool {
        let region = self.tables.regions.get(region);
        region.kind == RegionKind::Any
            || region.kind == RegionKind::Site && self.program.is_application(region.class)
    }

    /// Drops the application regions that another one in the set stands for.
    fn absorb(&self, regions: &mut RegionSet) {
        regions.sort_unstable();
        regions.dedup();
        let table = &self.tables.regions;
        let bounds: RegionSet =
            regions.iter().copied().filter(|&id| table.get(id).kind == RegionKind::Any).collect();
        let is_below =
            |id, bound| id != bound && self.program.is_subtype(table.get(id).class, table.get(bound).class);
        for bound in bounds {
            if regions.contains(&bound) {
                regions.retain(|id| !is_below(*id, bound));
            }
        }
    }

    fn merge_by_class(&self, regions: &mut RegionSet) {
        let class_of = |id| self.tables.regions.get(id).class;
        let mut counts = FxHashMap::<Symbol, usize>::default();
        regions.iter().for_each(|&id| *counts.entry(class_of(id)).or_default() += 1);
        regions
            .iter_mut()
            .filter(|id| counts[&class_of(**id)] > 1)
            .for_each(|id| *id = self.any(class_of(*id)));
    }

    /// Replaces application regions by the narrowest supertype that they share with another one.
    fn merge_by_family(&self, regions: &mut RegionSet) {
        let ancestry = |id: RegionId| self.program.ancestry(self.tables.regions.get(id).class);
        let mut counts = FxHashMap::<Symbol, usize>::default();
        let mut total = 0;
        for &id in regions.iter() {
            total += 1;
            ancestry(id).order.iter().for_each(|&supertype| *counts.entry(supertype).or_default() += 1);
        }
        let is_marker = |class: Symbol| {
            class == object()
                || self.program.declaration(class).is_some_and(|c| {
                    c.methods.is_empty()
                        && c.superclass == Some(object())
                        && !self.program.is_application(class)
                })
        };
        for id in regions {
            let ancestry = ancestry(*id);
            let shared = |least| {
                let candidates = ancestry
                    .order
                    .iter()
                    .copied()
                    .filter(|&class| counts[&class] >= least && !is_marker(class));
                candidates.min_by_key(|&class| self.program.below(class).len())
            };
            *id = shared(total.max(2)).or_else(|| shared(2)).map_or(*id, |class| self.any(class));
        }
    }

    fn merge_all(&self, regions: &mut RegionSet) {
        *regions = RegionSet::from_slice(&[RegionId::ANY]);
    }

    fn any(&self, class: Symbol) -> RegionId {
        self.tables.regions.any(class).unwrap_or(RegionId::ANY)
    }
}
