//! The intrinsics of `jarward.mockup.Reflect`.

use jarward_ir::{Flags, Method, Symbol, Type};
use smallvec::SmallVec;

use super::heap::MAX_SUBCLASSES;
use super::methods::{Arguments, EdgeKind};
use super::regions::{Region, RegionId, RegionKind};
use super::summary::{Evaluation, Note};
use super::types::{RegionSet, Ty};
use crate::flow::{CallSite, Reflection};
use crate::outcome::AssumptionKind;
use crate::program::{FieldId, MethodId, constructor, object};
use crate::tag::Tag;

/// A member of an unknown object is looked for only if that can be of no more classes than this.
const MAX_CLASSES: usize = 64;
/// `Reflect.ANY_METHOD`.
const ANY_METHOD: &str = "*";

impl Evaluation<'_> {
    pub(super) fn reflect(&mut self, call: &CallSite, reflection: Reflection, operands: &[Ty]) -> Ty {
        let &[class, name, receiver, value] = operands else { return Ty::EMPTY };
        let Some(class) = self.text(class) else { return Ty::EMPTY };
        let class = class.constant.map(|name| Symbol::new(&name.replace('.', "/")));
        let name = match reflection {
            Reflection::Initialise | Reflection::Instantiate | Reflection::Copy => None,
            _ => match self.text(name) {
                Some(name) => name.constant,
                None => return Ty::EMPTY,
            },
        };
        let own_class = class.and_then(|class| self.program.application_class(class));
        self.demands.notes.extend(own_class.map(Note::Initialise));
        self.demands.notes.push(Note::Bypass(self.node));
        let resolved = match reflection {
            Reflection::Initialise => class.map(|_| Ty::EMPTY),
            Reflection::Copy => self.copy(value, receiver).then_some(Ty::EMPTY),
            Reflection::Instantiate => {
                class.filter(|_| own_class.is_some()).map(|class| self.instantiate(class, value))
            }
            Reflection::Invoke => self.invoke(class, name, receiver, value),
            Reflection::Read | Reflection::Write => {
                self.access(class, name, receiver, (reflection == Reflection::Write).then_some(value))
            }
        };
        resolved.unwrap_or_else(|| {
            if class.is_none() || reflection != Reflection::Instantiate {
                self.assume(AssumptionKind::UnresolvedReflection, call.shown);
            }
            let given = [receiver, value]
                .into_iter()
                .fold(self.tags.unknown, |all, ty| self.tags.join(all, self.contents(ty)));
            self.lattice.unknown(Type::Ref(object()), self.own_region(), self.tags.any_word(given))
        })
    }

    fn instantiate(&mut self, class: Symbol, argument: Ty) -> Ty {
        let instance = self.types.objects(self.tables.regions.any(class).into_iter().collect(), Tag::NONE);
        let methods =
            self.program.code_class(class).into_iter().flat_map(|class| self.program.methods_of(class));
        for (target, _) in methods.filter(|(_, method)| method.name == constructor() && method.body.is_some())
        {
            self.call_with(target, instance, argument);
        }
        instance
    }

    fn call_with(&mut self, target: MethodId, receiver: Ty, argument: Ty) -> Option<Ty> {
        let arguments: Arguments =
            self.program.method(target).descriptor.parameters().iter().map(|_| argument).collect();
        let receiver = self.lattice.filter(receiver, Type::Ref(self.program.owner(target).name));
        self.call_method(target, EdgeKind::Call, Some(receiver), &arguments, Type::Ref(object()))
    }

    /// The classes in which to look for a member, each with whether its subclasses count.
    fn owners(
        &self,
        class: Option<Symbol>,
        name: Option<Symbol>,
        receiver: Ty,
    ) -> SmallVec<[(Symbol, bool); 4]> {
        let regions = self.types.get(receiver).regions.iter().map(|&region| self.tables.regions.get(region));
        let actual = regions.filter(|region| {
            name.is_some() && class.is_none_or(|class| self.program.is_subtype(region.class, class))
        });
        class
            .map(|class| (class, false))
            .into_iter()
            .chain(actual.map(|region| (region.class, region.kind == RegionKind::Any)))
            .collect()
    }

    fn invoke(
        &mut self,
        class: Option<Symbol>,
        name: Option<Symbol>,
        receiver: Ty,
        argument: Ty,
    ) -> Option<Ty> {
        let exact = name.filter(|name| &**name != ANY_METHOD);
        let is_wanted =
            |method: &Method| exact.map_or(method.flags.contains(Flags::PUBLIC), |name| name == method.name);
        let owners = self.owners(class, name, receiver);
        let mut targets: Vec<_> = owners
            .into_iter()
            .flat_map(|(class, is_bound)| self.methods_named(class, is_bound, is_wanted))
            .collect();
        targets.retain(|&target| !self.program.is_mockup_method(target));
        targets.sort_unstable();
        targets.dedup();
        let results: Vec<_> =
            targets.iter().filter_map(|&target| self.call_with(target, receiver, argument)).collect();
        (!targets.is_empty()).then(|| self.types.join_all(results))
    }

    /// The wanted methods of a class, and if it `is_bound`, of the classes below it.
    pub(super) fn methods_named(
        &self,
        class: Symbol,
        is_bound: bool,
        wanted: impl Fn(&Method) -> bool,
    ) -> Vec<MethodId> {
        let below = self.program.below(class);
        let subclasses =
            below.iter().filter(|_| is_bound && (below.len() <= MAX_CLASSES || class != object()));
        let classes = subclasses.map(|&below| self.program.class(below).name).chain([class]);
        let mut methods: Vec<_> =
            classes.flat_map(|class| self.program.visible_methods(class, &wanted)).collect();
        methods.sort_unstable();
        methods.dedup();
        methods
    }

    /// Copies between the fields of the same name. Returns whether all the objects' classes are known.
    fn copy(&mut self, source: Ty, target: Ty) -> bool {
        let (program, regions) = (self.program, &self.tables.regions);
        let fields_of = |this: &Self, ty| {
            let regions = this.types.get(ty).regions.iter().map(|&id| regions.get(id));
            let fields = regions.flat_map(|region| this.application_fields(region.class, region.kind));
            fields.filter_map(|id| Some((id, program.field(id)?.1))).collect::<Vec<_>>()
        };
        let (sources, text) = (fields_of(self, source), self.contents(source));
        let is_foreign = |&id: &RegionId| !program.is_application(regions.get(id).class);
        let has_text = !text.is_none() && self.types.get(source).regions.iter().any(is_foreign);
        for (field, declared) in fields_of(self, target) {
            for &(namesake, _) in sources.iter().filter(|(_, other)| other.name == declared.name) {
                let value = self.load(Some(source), namesake);
                self.store(Some(target), field, value);
            }
            if has_text {
                self.store(Some(target), field, self.lattice.unknown(declared.ty, self.own_region(), text));
            }
        }
        let is_vague = |&id: &RegionId| {
            let Region { class, kind, .. } = regions.get(id);
            kind == RegionKind::Any && program.below(class).len() > MAX_SUBCLASSES
        };
        let [sources, targets] = [source, target].map(|ty| &self.types.get(ty).regions);
        !sources.iter().chain(targets).any(is_vague) && !targets.iter().any(is_foreign)
    }

    /// Reads a field, or writes `value` to it.
    fn access(
        &mut self,
        class: Option<Symbol>,
        name: Option<Symbol>,
        object: Ty,
        value: Option<Ty>,
    ) -> Option<Ty> {
        let program = self.program;
        let mut fields: Vec<(FieldId, bool)> = Vec::new();
        for (owner, _) in self.owners(class, name, object) {
            for declarer in
                program.ancestry(owner).order.iter().filter_map(|&class| program.application_class(class))
            {
                let named = program
                    .fields_of(declarer)
                    .filter(|(_, field)| name.is_none_or(|name| name == field.name));
                fields.extend(named.map(|(id, field)| (id, field.flags.contains(Flags::STATIC))));
            }
        }
        let mut results = Vec::new();
        for &(field, is_static) in &fields {
            let object = (!is_static).then(|| {
                self.types.objects(
                    RegionSet::from_slice(&self.types.get(object).regions),
                    self.types.get(object).carried,
                )
            });
            match value {
                Some(value) => self.store(object, field, value),
                None => results.push(self.load(object, field)),
            }
        }
        (!fields.is_empty()).then(|| self.types.join_all(results))
    }
}
