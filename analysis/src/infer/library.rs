//! The typing of a library method that has no mockup code.

use jarward_ir::{Flags, Type};

use super::methods::{Arguments, EdgeKind};
use super::probe::InPlace;
use super::regions::RegionKind;
use super::summary::Evaluation;
use super::types::{RegionSet, Ty};
use crate::flow::{CallSite, Dispatch};
use crate::outcome::AssumptionKind;
use crate::program::{FieldId, Rest, is_tracked, object, string};
use crate::tag::Tag;

/// An unknown application object is called back only if it can be of no more classes than this.
const MAX_CALLBACK_CLASSES: usize = 4;

impl Evaluation<'_> {
    /// Passes the tags of the receiver and the arguments to the result and the receiver, as far as `rest`
    /// allows, and calls the callbacks among the arguments.
    pub(super) fn call_library(
        &mut self,
        call: &CallSite,
        rest: Rest,
        receiver: Option<Ty>,
        arguments: &[Ty],
    ) -> Ty {
        let (tags, method) = (self.tags, call.method);
        self.in_place.iter_mut().for_each(|all| all.push(InPlace::Library(rest)));
        let declared = if call.dispatch == Dispatch::Construct {
            Type::Ref(method.class)
        } else {
            method.descriptor.result()
        };
        let passed = || arguments.iter().copied().zip(method.descriptor.parameters().iter().copied());
        let is_silent = !is_tracked(declared) && !passed().any(|(_, ty)| is_tracked(ty));
        if rest == Rest::Unmodelled && call.rules.is_none() && !is_silent {
            let is_native = self.program.is_application(method.class)
                && self.program.find_declaration(method, |found| found.flags.contains(Flags::NATIVE))
                    == Some(true);
            self.assume(
                if is_native { AssumptionKind::NativeCode } else { AssumptionKind::UnmodelledCall },
                method,
            );
        }

        let absorbs = matches!(rest, Rest::Unmodelled | Rest::Absorbing);
        let has_callbacks = passed().any(|(ty, declared)| self.may_hold_callback(ty, declared));
        let buffers = || {
            passed().filter(|(_, ty)| {
                rest != Rest::Inert && ty.class().is_some_and(|class| matches!(&*class, "[B" | "[C"))
            })
        };
        let is_used = is_tracked(declared) || has_callbacks || buffers().next().is_some();
        let mut given = Tag::NONE;
        if rest != Rest::Inert && (is_used || absorbs && receiver.is_some()) {
            for (ty, declared) in passed() {
                if matches!(declared, Type::Ref(_) | Type::Char) || self.types.is_marked(ty) {
                    given = tags.join(given, self.contents(ty));
                }
            }
        }
        let mut all = tags.join(given, tags.unknown);
        if let Some(receiver) = receiver.filter(|_| rest != Rest::Inert && is_used) {
            all = tags.join(all, self.contents(receiver));
        }
        if let Some(receiver) = receiver.filter(|_| absorbs && !given.is_none() && given != tags.unknown) {
            self.absorb(receiver, tags.any_word(given));
        }
        if has_callbacks {
            // What callbacks return is kept in the region of the call's result.
            let returned =
                self.contents(self.types.objects(RegionSet::from_slice(&[self.own_region()]), Tag::NONE));
            all = tags.join(all, returned);
        }
        let all = if all == tags.unknown { all } else { tags.any_word(all) };
        for (ty, declared) in passed().filter(|_| has_callbacks) {
            self.call_back(ty, declared, if rest == Rest::Inert { tags.unknown } else { all });
        }
        if absorbs && tags.is_marked(all) {
            buffers()
                .for_each(|(buffer, _)| self.store(Some(buffer), FieldId::ELEMENT, self.types.text(all)));
        }

        let result = self.lattice.unknown(declared, self.own_region(), all);
        match receiver {
            // A fluent method returns its receiver.
            Some(receiver) if absorbs && declared == Type::Ref(method.class) => {
                self.types.join(result, self.lattice.filter(receiver, declared))
            }
            _ => result,
        }
    }

    fn absorb(&mut self, receiver: Ty, text: Tag) {
        let text = self.types.text(text);
        self.store(Some(receiver), FieldId::ELEMENT, text);
        for &id in &self.types.get(receiver).regions {
            let class = self.tables.regions.get(id).class;
            for &field in self
                .program
                .instance_fields(class)
                .iter()
                .filter(|&&field| !self.program.is_application_field(field))
            {
                if self.program.field(field).is_some_and(|(_, declared)| declared.ty == Type::Ref(string())) {
                    self.store(
                        Some(self.types.objects(RegionSet::from_slice(&[id]), Tag::NONE)),
                        field,
                        text,
                    );
                }
            }
        }
    }

    fn may_hold_callback(&self, ty: Ty, declared: Type) -> bool {
        let has_code = |&region| {
            let region = self.tables.regions.get(region);
            region.kind != RegionKind::Opaque && self.program.code_class(region.class).is_some()
        };
        declared.class().is_some() && self.types.get(ty).regions.iter().any(has_code)
    }

    fn call_back(&mut self, ty: Ty, declared: Type, content: Tag) {
        let (program, value) = (self.program, self.types.get(ty));
        let parameter = declared.class().unwrap_or_else(object);
        for &id in &value.regions {
            let region = self.tables.regions.get(id);
            let below = program.below(region.class);
            let classes: Vec<_> = match region.kind {
                RegionKind::Site if program.code_class(region.class).is_some() => {
                    vec![(region.class, Some(id))]
                }
                RegionKind::Any if below.len() <= MAX_CALLBACK_CLASSES => below
                    .iter()
                    .map(|&class| program.class(class).name)
                    .map(|class| (class, self.tables.regions.any(class)))
                    .collect(),
                _ => continue,
            };
            for (class, region) in classes {
                let receiver = self.types.objects(region.into_iter().collect(), value.carried);
                for &target in program.callbacks(class, parameter).iter() {
                    let descriptor = program.method(target).descriptor;
                    let unknown = |&ty: &Type| self.lattice.unknown(ty, self.own_region().inside(), content);
                    let arguments: Arguments = descriptor.parameters().iter().map(unknown).collect();
                    if let Some(result) = self.call_method(
                        target,
                        EdgeKind::Callback,
                        Some(receiver),
                        &arguments,
                        descriptor.result(),
                    ) {
                        self.write(self.own_region(), FieldId::ELEMENT, result);
                    }
                }
            }
        }
    }
}
