//! Reads and writes of the field table, as one evaluation sees it.

use jarward_ir::{Flags, Symbol, Type};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::fields::{Address, Watch};
use super::held::Holder;
use super::regions::{Region, RegionId, RegionKind};
use super::summary::{Evaluation, Write};
use super::types::{RegionSet, Ty};
use crate::program::{FieldId, object};
use crate::tag::Tag;

/// An explanation walks this many regions, and takes only the first causes of what the others hold.
const MAX_EXPLAINED_REGIONS: usize = 12;
/// The fields of subclasses are looked into only if there are no more of them than this.
pub(super) const MAX_SUBCLASSES: usize = 8;

type Parts = SmallVec<[Ty; 8]>;

impl Evaluation<'_> {
    fn watch(&mut self, watch: Watch) {
        let read = (self.node, watch);
        if !self.demands.reads.iter().rev().take(4).any(|earlier| *earlier == read) {
            self.demands.reads.push(read);
        }
    }

    /// If a merged region comes to stand for this one, there are more cells to read.
    fn watch_merger(&mut self, id: RegionId) {
        let regions = &self.tables.regions;
        if id != RegionId::POOL
            && regions.get(id).kind != RegionKind::Any
            && regions.merged_into(id).is_none()
        {
            self.watch(Watch::Merger(RegionId::new(id.index())));
        }
    }

    fn read(&mut self, address: Address) -> Ty {
        self.watch(Watch::Cell(address));
        let Some(cell) = self.tables.fields.find(address) else { return Ty::EMPTY };
        self.trace.iter_mut().for_each(|trace| trace.push(cell));
        self.tables.fields.cells[cell.index()].ty
    }

    fn homes(&self, region: RegionId) -> RegionSet {
        self.tables.regions.homes(self.program, region)
    }

    /// TA-GetF; `object` is `None` for a static field.
    pub(super) fn load(&mut self, object: Option<Ty>, field: FieldId) -> Ty {
        let mut parts = Parts::new();
        let declared = self.program.field(field).map(|(_, declared)| declared);
        let Some(declared) = declared.filter(|_| self.program.is_application_field(field)) else {
            match object {
                Some(object) => self.load_library_field(object, field, &mut parts),
                None => parts.push(self.read(Address::own(RegionId::ANY, field))),
            }
            return self.types.join_all(parts);
        };
        let object = object.map(|object| self.types.get(object));
        let regions = object.map_or(&[RegionId::ANY][..], |object| &object.regions);
        let is_unknown = |&region: &RegionId| self.tables.regions.get(region).kind != RegionKind::Site;
        let outside = self.tables.regions.of_field(field);
        if regions.iter().any(is_unknown) {
            parts.push(self.read(Address::own(RegionId::ANY, field)));
        } else if !regions.is_empty() {
            parts.push(self.read(Address::shared(RegionId::ANY, field)));
            parts.extend(regions.iter().map(|&region| self.read(Address::own(region, field))));
        } else {
            return self.coarsened(Ty::EMPTY, declared.ty);
        }
        if self.program.is_set_from_outside(field) {
            parts.push(self.lattice.unknown(declared.ty, outside, self.tags.unknown));
        }
        let is_opaque = |&region: &RegionId| self.tables.regions.get(region).kind == RegionKind::Opaque;
        if let Some(carried) = object
            .map(|object| object.carried)
            .filter(|carried| !carried.is_none() && regions.iter().any(is_opaque))
        {
            parts.push(self.lattice.unknown(declared.ty, outside, carried));
        }
        if !declared.flags.contains(Flags::FINAL) {
            parts.push(Ty::NULL);
        }
        let joined = if let [left, right] = parts[..] {
            self.types.join(left, right)
        } else {
            self.types.join_all(parts)
        };
        self.coarsened(self.lattice.filter(joined, declared.ty), declared.ty)
    }

    fn load_library_field(&mut self, container: Ty, field: FieldId, parts: &mut Parts) {
        let container = self.types.get(container);
        let declared = self.program.field(field).map(|(_, declared)| declared.ty);
        for &id in &container.regions {
            for home in self.homes(id) {
                self.watch_merger(home);
                parts.push(self.read(Address::own(home, field)));
                for summary in self.tables.regions.summaries(self.program, home) {
                    self.watch_merger(summary);
                    parts.push(self.read(Address::shared(summary, field)));
                }
            }
            let region = self.tables.regions.get(id);
            if declared.is_none() && matches!(Type::element_of(region.class), Some(Type::Ref(_))) {
                parts.push(Ty::NULL);
            }
            let is_readable = declared.is_some() || field == FieldId::ELEMENT;
            if is_readable
                && (region.kind == RegionKind::Opaque
                    || region.kind == RegionKind::Site && self.tags.is_notable(container.carried))
            {
                // Only an opaque region has an inside of its own.
                let id = if region.kind == RegionKind::Opaque { id } else { self.tables.regions.outside() };
                let ty = declared.or_else(|| Type::element_of(region.class)).unwrap_or(Type::Ref(object()));
                let content = if container.carried.is_none() { self.tags.unknown } else { container.carried };
                parts.push(self.lattice.unknown(ty, id.inside(), content));
            }
        }
    }

    /// TA-SetF: widens the field in every region that the object may be in.
    pub(super) fn store(&mut self, object: Option<Ty>, field: FieldId, value: Ty) {
        let is_application = self.program.is_application_field(field);
        let ty = match self.program.field(field) {
            Some((_, declared)) if is_application => self.as_argument(value, declared.ty, true),
            _ => value,
        };
        if ty == Ty::EMPTY {
            return;
        }
        let Some(object) = object else { return self.write(RegionId::ANY, field, ty) };
        let regions = &self.types.get(object).regions;
        if !is_application {
            let homes: RegionSet = regions.iter().flat_map(|&region| self.homes(region)).collect();
            homes.into_iter().for_each(|home| self.write(home, field, ty));
        } else if regions.iter().any(|&region| self.tables.regions.get(region).kind != RegionKind::Site) {
            self.write(RegionId::ANY, field, ty);
        } else {
            regions.iter().for_each(|&region| self.write(region, field, ty));
        }
    }

    /// Asks for a write, unless it would neither change the table nor help to explain a finding.
    pub(super) fn write(&mut self, region: RegionId, field: FieldId, ty: Ty) {
        let is_shared = self.tables.regions.stands_for_others(region);
        let old = self.tables.fields.get(Address { region, field, is_shared });
        if self.lists_all_writes
            || self.types.is_notable(ty) && !self.tables.limits.is_coarse()
            || !self.lattice.includes(old, ty)
        {
            self.demands.writes.push(Write { node: self.node, region, field, ty });
        }
    }

    /// The slot of a key: `Some(None)` if it is not a constant, and `None` if there is no key yet.
    fn slot(&mut self, key: Ty) -> Option<Option<FieldId>> {
        let key = self.types.get(key);
        if key.text.is_none() && key.regions.is_empty() {
            self.demands.starved.push(self.node);
            return self.is_lenient.then_some(None);
        }
        Some(key.constant.filter(|_| key.regions.is_empty()).map(|key| self.program.slot(key)))
    }

    /// `Slots.get`, or `Slots.any` if there is no key.
    pub(super) fn get(&mut self, container: Ty, key: Option<Ty>) -> Ty {
        let Some(slot) = key.map_or(Some(None), |key| self.slot(key)) else { return Ty::EMPTY };
        let mut parts = Parts::new();
        self.load_library_field(container, FieldId::ELEMENT, &mut parts);
        self.load_library_field(container, slot.unwrap_or(FieldId::KEYED), &mut parts);
        parts.extend(key.map(|_| Ty::NULL));
        self.types.join_all(parts)
    }

    pub(super) fn put(&mut self, container: Ty, key: Ty, value: Ty) {
        match self.slot(key) {
            Some(Some(slot)) => {
                [slot, FieldId::KEYED]
                    .into_iter()
                    .for_each(|field| self.store(Some(container), field, value));
            }
            Some(None) => self.store(Some(container), FieldId::ELEMENT, value),
            None => {}
        }
    }

    /// The join of the texts in a value: `Text.contents`.
    pub(super) fn contents(&mut self, ty: Ty) -> Tag {
        self.contents_within(ty, 0)
    }

    /// Like [`Self::contents`], through up to `depth` fields of the application.
    pub(super) fn contents_within(&mut self, ty: Ty, depth: usize) -> Tag {
        if self.types.get(ty).regions.is_empty() {
            return self.types.get(ty).text;
        }
        if depth == 0 && self.trace.is_none() {
            return self.cached_contents(ty);
        }
        let mut all = Tag::NONE;
        let mut seen = FxHashSet::default();
        let mut pending = std::collections::VecDeque::from([(ty, depth)]);
        while let Some((ty, depth)) = pending.pop_front() {
            if depth == 0 && self.trace.is_none() {
                all = self.tags.join(all, self.cached_contents(ty));
                continue;
            }
            if self.skips_plain_objects && seen.len() > MAX_EXPLAINED_REGIONS {
                self.cached_contents(ty);
                continue;
            }
            let value = self.types.get(ty);
            all = self.tags.join(all, self.tags.join(value.text, value.carried));
            for &id in value.regions.iter().filter(|&&id| seen.insert(id)) {
                let region = self.tables.regions.get(id);
                if region.kind == RegionKind::Opaque && value.carried.is_none() {
                    all = self.tags.join(all, self.tags.unknown);
                }
                // The application objects in a merged region are too many to look into.
                let within = if region.is_merged || region.kind == RegionKind::Any { 0 } else { depth };
                for home in self.homes(id) {
                    self.read_library_cells(home, false, |ty| pending.push_back((ty, within)));
                    for summary in self.tables.regions.summaries(self.program, home) {
                        self.read_library_cells(summary, true, |ty| pending.push_back((ty, 0)));
                    }
                }
                if depth > 0 && region.kind != RegionKind::Opaque {
                    let object = self.types.objects([id].into_iter().collect(), Tag::NONE);
                    for field in self.application_fields(region.class, region.kind) {
                        pending.push_back((self.load(Some(object), field), depth - 1));
                    }
                }
            }
        }
        all
    }

    fn cached_contents(&mut self, ty: Ty) -> Tag {
        let (tags, value, regions) = (self.tags, self.types.get(ty), &self.tables.regions);
        let mut all = tags.join(value.text, value.carried);
        for &id in &value.regions {
            if regions.get(id).kind == RegionKind::Opaque && value.carried.is_none() {
                all = tags.join(all, tags.unknown);
            }
            for home in self.homes(id) {
                let shared = regions.summaries(self.program, home).map(|summary| Holder::new(summary, true));
                for holder in shared.chain([Holder::new(home, false)]) {
                    self.watch(Watch::Held(holder));
                    self.trace.iter_mut().for_each(|trace| trace.extend(self.tables.held.causes(holder)));
                    all = tags.join(all, self.tables.held.get(holder));
                }
            }
        }
        all
    }

    fn read_library_cells(&mut self, region: RegionId, is_shared: bool, mut visit: impl FnMut(Ty)) {
        if self.skips_plain_objects
            && !self.tags.is_notable(self.tables.held.get(Holder::new(region, is_shared)))
        {
            return;
        }
        self.watch(Watch::region(region));
        for id in self.tables.fields.library_cells(region) {
            let cell = &self.tables.fields.cells[id.index()];
            if cell.address.is_shared == is_shared && !cell.address.field.is_one_key() {
                self.trace.iter_mut().for_each(|trace| trace.push(id));
                visit(cell.ty);
            }
        }
    }

    /// The fields of an object of the class, and of its subclasses if the class is a bound with few.
    pub(super) fn application_fields(&self, class: Symbol, kind: RegionKind) -> Vec<FieldId> {
        let below = self.program.below(class);
        let subclasses = below.iter().filter(|_| kind == RegionKind::Any && below.len() <= MAX_SUBCLASSES);
        let classes = subclasses.map(|&below| self.program.class(below).name).chain([class]);
        let mut fields: Vec<_> =
            classes.flat_map(|class| self.program.instance_fields(class).to_vec()).collect();
        fields.retain(|&field| self.program.is_application_field(field));
        fields.sort_unstable();
        fields.dedup();
        fields
    }

    /// The exceptions that are worth following to their handlers, as unknown ones of their classes that
    /// carry their text. To a handler, the others are unknown exceptions of the class that it catches.
    pub(super) fn notable_exceptions(&mut self, thrown: Ty) -> Ty {
        let (thrown, regions) = (self.types.get(thrown), &self.tables.regions);
        let (mut classes, mut carried) = (RegionSet::new(), Tag::NONE);
        for &id in &thrown.regions {
            let one = self.types.objects(RegionSet::from_slice(&[id]), thrown.carried);
            let mut contents = self.contents(one);
            let Region { class, kind, .. } = regions.get(id);
            for field in
                self.application_fields(class, kind).into_iter().filter(|_| kind != RegionKind::Opaque)
            {
                let value = self.load(Some(one), field);
                contents = self.tags.join(contents, self.contents(value));
            }
            if self.tags.is_worth_carrying(contents) || self.program.overrides_library(class) {
                // The region of an application class has the text in its own fields.
                let region = regions.of_exception(self.program, class);
                if regions.get(region).kind == RegionKind::Opaque {
                    carried = self.tags.join(carried, contents);
                }
                classes.push(region);
            }
        }
        self.types.objects(classes, self.tags.any_word(carried))
    }
}
