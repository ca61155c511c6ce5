//! Finds the code that a call runs, and the field that an instruction means.

use std::sync::Arc;

use jarward_ir::{FieldRef, Flags, Method, MethodRef, Symbol, sym};
use rustc_hash::FxHashMap;

use super::builtins::Builtins;
use super::classes::Classes;
use super::hierarchy::Hierarchy;
use super::mockups::Mockups;
use super::{FieldId, MethodId, Rest, constructor, object, throwable};
use crate::intern::Memo;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    /// A method of the application or of a mockup.
    Code(MethodId),
    /// A method with no body to analyse.
    Library(Rest),
}

/// The targets of a call on an unknown application object, each with a class that bounds its receivers.
pub(crate) type Targets = Arc<[(Target, Symbol)]>;

pub(crate) struct Resolver {
    pub(super) classes: Arc<Classes>,
    pub(super) mockups: Arc<Mockups>,
    pub(super) hierarchy: Arc<Hierarchy>,
    pub(super) builtins: Arc<Builtins>,
    resolved_fields: Memo<FieldRef, Option<FieldId>>,
    exact: Memo<(MethodRef, bool), Target>,
    below: Memo<(Symbol, MethodRef), Targets>,
    overridden: Memo<MethodRef, bool>,
    callbacks: Memo<(Symbol, Symbol), Arc<[MethodId]>>,
    callbacks_below: Memo<(Symbol, Symbol), Arc<[MethodId]>>,
    instance_fields: Memo<Symbol, Arc<[FieldId]>>,
}

impl Resolver {
    pub(super) fn new(
        classes: Arc<Classes>,
        mockups: Arc<Mockups>,
        hierarchy: Arc<Hierarchy>,
        builtins: Arc<Builtins>,
    ) -> Self {
        let (resolved_fields, exact, below, overridden, callbacks, callbacks_below, instance_fields) =
            Default::default();
        Self {
            classes,
            mockups,
            hierarchy,
            builtins,
            resolved_fields,
            exact,
            below,
            overridden,
            callbacks,
            callbacks_below,
            instance_fields,
        }
    }

    /// The nearest method of that name in `method.class` or above. [`Self::select`] says where a call starts to look.
    pub(crate) fn resolve(&self, method: MethodRef, is_static: bool) -> Target {
        self.exact.get((method, is_static), || self.look_up(method, is_static))
    }

    fn look_up(&self, method: MethodRef, is_static: bool) -> Target {
        let MethodRef { class, name, descriptor } = method;
        let ancestry = self.hierarchy.ancestry(class);
        // The constructors of the library's exceptions are all alike.
        let is_inherited = name != constructor()
            || self.classes.code_class(class).is_none() && self.hierarchy.is_subtype(class, throwable());
        let order = if is_inherited { &ancestry.order[..] } else { &ancestry.order[..1] };
        let mut rest = None;
        let mut fallback = None;
        for &supertype in order {
            let code = self.classes.code_class(supertype);
            if let Some(declared) = code.and_then(|code| self.classes.declared_method(code, name, descriptor))
            {
                match self.classes.method(declared) {
                    Method { flags, .. }
                        if flags.intersects(Flags::PRIVATE | Flags::STATIC)
                            && supertype != class
                            && self.hierarchy.ancestry(supertype).is_interface => {}
                    Method { body: Some(_), .. } => return Target::Code(declared),
                    Method { flags, .. } if flags.contains(Flags::ABSTRACT) => {}
                    _ if self.classes.is_mockup_method(declared) => return Target::Library(Rest::Inert),
                    _ => return Target::Library(Rest::Unmodelled),
                }
            }
            if self.classes.is_application(supertype) || name == constructor() && supertype == object() {
                continue;
            }
            let mockups = || code.into_iter().chain(self.mockups.standing_for(supertype));
            if let Some(found) = self.mockups.match_mockup(mockups(), name, descriptor, is_static) {
                return Target::Code(found);
            }
            if !is_static && name != constructor() {
                fallback = fallback.or_else(|| mockups().find_map(|mockup| self.mockups.fallback_of(mockup)));
            }
            // `rest` speaks for the methods that the named class has, not for those that a subclass adds.
            let said = self.mockups.rest(supertype);
            if rest.is_none()
                && said != Rest::Unmodelled
                && (supertype == class || self.may_have(supertype, method))
            {
                rest = Some(said);
            }
        }
        fallback.map_or(Target::Library(rest.unwrap_or_default()), Target::Code)
    }

    fn may_have(&self, class: Symbol, method: MethodRef) -> bool {
        self.hierarchy.ancestry(class).is_partial
            || self.find_declaration(MethodRef { class, ..method }, |_| ()).is_some()
    }

    /// Looks at the nearest declaration of a method, if its class can be read.
    pub(crate) fn find_declaration<R>(&self, method: MethodRef, read: impl Fn(&Method) -> R) -> Option<R> {
        let ancestry = self.hierarchy.ancestry(method.class);
        let mut classes = ancestry.order.iter().filter_map(|&class| self.classes.declaration(class));
        classes.find_map(|class| class.method(method.name, method.descriptor).map(&read))
    }

    /// What a virtual call of `method` may run on an application object of the type `bound`.
    pub(crate) fn resolve_below(&self, bound: Symbol, method: MethodRef) -> Targets {
        self.below.get((bound, method), || {
            let (narrow, wide) = if self.hierarchy.is_narrower(method.class, bound) {
                (method.class, bound)
            } else {
                (bound, method.class)
            };
            let mut targets: Vec<(Target, Symbol)> = Vec::new();
            let mut positions = FxHashMap::default();
            for &id in self.hierarchy.below(narrow) {
                let class = self.classes.class(id).name;
                // An abstract class with no subclass here may have one elsewhere.
                let is_open = self.hierarchy.below(class).len() == 1 && class == narrow;
                if !(self.hierarchy.is_concrete(id) || is_open) || !self.hierarchy.may_be(class, wide) {
                    continue;
                }
                let exact = MethodRef { class, ..method };
                let target = self.look_up(MethodRef { class: self.select(class, method), ..method }, false);
                let position =
                    *positions.entry((target, self.builtins.rules(exact))).or_insert(targets.len());
                match (targets.get_mut(position), target) {
                    (None, _) => targets.push((target, class)),
                    (Some((_, shared)), Target::Code(code)) if !self.classes.is_mockup_method(code) => {
                        let owner = self.classes.owner(code).name;
                        *shared = if self.hierarchy.is_subtype(owner, narrow) { owner } else { narrow };
                    }
                    (Some((_, shared)), _) => {
                        let family = self.hierarchy.family(class);
                        *shared = if self.hierarchy.is_subtype(*shared, family) { family } else { narrow };
                    }
                }
            }
            targets.into()
        })
    }

    /// Whether an application class below `method.class` declares the method again.
    pub(crate) fn is_overridden(&self, method: MethodRef) -> bool {
        self.overridden.get(method, || {
            let mut below = self.hierarchy.below(method.class).iter().map(|&class| self.classes.class(class));
            below.any(|class| {
                class.name != method.class && class.method(method.name, method.descriptor).is_some()
            })
        })
    }

    /// Whether an exception class of the application has its own code for what a handler may call.
    pub(crate) fn overrides_library(&self, exception: Symbol) -> bool {
        let to_string = || self.visible_methods(exception, |method| method.name == sym!("toString"));
        self.classes.is_application(exception)
            && !(self.callbacks(exception, throwable()).is_empty() && to_string().is_empty())
    }

    /// The methods that a library may call on an object of `class` that it is handed as a `parameter`.
    pub(crate) fn callbacks(&self, class: Symbol, parameter: Symbol) -> Arc<[MethodId]> {
        self.callbacks.get((class, parameter), || {
            let is_lambda =
                self.classes.code_class(class).is_some_and(|id| self.classes.class(id).lambda_host.is_some());
            let is_unknown = self.hierarchy.ancestry(parameter).is_partial;
            let is_known_to = |class, method: &Method| {
                let method = MethodRef { class, name: method.name, descriptor: method.descriptor };
                self.find_declaration(method, |_| ()).is_some()
            };
            // A library's adapter implements the parameter's type by calling methods of its own.
            let ancestry = self.hierarchy.ancestry(class);
            let adapter = ancestry.order.iter().copied().find(|&base| {
                !self.classes.is_application(base)
                    && !self.hierarchy.ancestry(base).is_interface
                    && parameter != object()
            });
            let adapter =
                adapter.filter(|&base| self.hierarchy.is_subtype(base, parameter)).unwrap_or(parameter);
            let mut found = self.visible_methods(class, |method| {
                !method.is_static()
                    && method.flags.intersects(Flags::PUBLIC | Flags::PROTECTED)
                    && (is_lambda || is_unknown || is_known_to(adapter, method))
                    && !is_known_to(object(), method)
            });
            found.retain(|&method| !self.classes.is_mockup_method(method) || is_lambda);
            found.into()
        })
    }

    /// Likewise, for any application object of the type `bound`.
    pub(crate) fn callbacks_below(&self, bound: Symbol, parameter: Symbol) -> Arc<[MethodId]> {
        self.callbacks_below.get((bound, parameter), || {
            let classes = self.hierarchy.below(bound).iter().map(|&class| self.classes.class(class).name);
            let classes = classes.filter(|&class| self.hierarchy.may_be(class, parameter));
            let mut found: Vec<_> =
                classes.flat_map(|class| self.callbacks(class, parameter).to_vec()).collect();
            found.sort_unstable();
            found.dedup();
            found.into()
        })
    }

    /// The methods with a body that a code class declares or inherits, constructors aside.
    pub(crate) fn visible_methods(&self, class: Symbol, wanted: impl Fn(&Method) -> bool) -> Vec<MethodId> {
        let mut found: Vec<MethodId> = Vec::new();
        for owner in
            self.hierarchy.ancestry(class).order.iter().filter_map(|&name| self.classes.code_class(name))
        {
            for (id, method) in self.classes.methods_of(owner) {
                if method.body.is_none() || method.name.starts_with('<') || !wanted(method) {
                    continue;
                }
                let mut earlier = found.iter().map(|&earlier| self.classes.method(earlier));
                if !earlier
                    .any(|earlier| earlier.name == method.name && earlier.descriptor == method.descriptor)
                {
                    found.push(id);
                }
            }
        }
        found
    }

    /// The instance fields that an object of the class has: from mockups, and from the application.
    pub(crate) fn instance_fields(&self, class: Symbol) -> Arc<[FieldId]> {
        self.instance_fields.get(class, || {
            let ancestry = self.hierarchy.ancestry(class);
            let owners = ancestry.order.iter().flat_map(|&name| {
                self.classes.code_class(name).into_iter().chain(self.mockups.standing_for(name))
            });
            let mut fields: Vec<_> = owners
                .flat_map(|owner| self.classes.fields_of(owner))
                .filter(|(_, field)| !field.flags.contains(Flags::STATIC) && field.ty.class().is_some())
                .map(|(id, _)| id)
                .collect();
            fields.sort_unstable();
            fields.dedup();
            fields.into()
        })
    }

    /// The field of a code class that an instruction means. A mockup's field answers to its name alone.
    pub(crate) fn resolve_field(&self, field: FieldRef) -> Option<FieldId> {
        self.resolved_fields.get(field, || {
            let find = |class, any_type: bool| {
                let mut fields = self.classes.fields_of(class);
                fields.find(|(_, found)| found.name == field.name && (any_type || found.ty == field.ty))
            };
            let found = self.field_owners(field.class).into_iter().find_map(|name| {
                let declared = self.classes.code_class(name).and_then(|class| find(class, false));
                declared.or_else(|| self.mockups.standing_for(name).find_map(|mockup| find(mockup, true)))
            });
            found.map(|(id, _)| id)
        })
    }
}
