//! Finds the code that a call runs.

use std::sync::Arc;

use jarward_ir::{Flags, Method, MethodRef, Symbol, Type, sym};
use rustc_hash::FxHashMap;

use super::{FieldId, MethodId, Program, Rest, constructor, object, throwable};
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

#[derive(Default)]
pub(super) struct Caches {
    exact: Memo<(MethodRef, bool), Target>,
    below: Memo<(Symbol, MethodRef), Targets>,
    overridden: Memo<MethodRef, bool>,
    callbacks: Memo<(Symbol, Symbol), Arc<[MethodId]>>,
    callbacks_below: Memo<(Symbol, Symbol), Arc<[MethodId]>>,
    pub(super) can_do_without: Memo<(Symbol, bool), bool>,
    pub(super) instance_fields: Memo<Symbol, Arc<[FieldId]>>,
}

impl Program {
    /// What runs when `method` is called on an object of exactly `method.class`, or statically.
    pub(crate) fn resolve(&self, method: MethodRef, is_static: bool) -> Target {
        self.resolved.exact.get((method, is_static), || self.look_up(method, is_static))
    }

    fn look_up(&self, method: MethodRef, is_static: bool) -> Target {
        let MethodRef { class, name, descriptor } = method;
        let ancestry = self.ancestry(class);
        // The constructors of the library's exceptions are all alike.
        let is_inherited =
            name != constructor() || self.code_class(class).is_none() && self.is_subtype(class, throwable());
        let order = if is_inherited { &ancestry.order[..] } else { &ancestry.order[..1] };
        let mut rest = None;
        let mut fallback = None;
        for &supertype in order {
            let code = self.code_class(supertype);
            if let Some(declared) = code.and_then(|code| self.declared_method(code, name, descriptor)) {
                match self.method(declared) {
                    Method { body: Some(_), .. } => return Target::Code(declared),
                    Method { flags, .. } if flags.contains(Flags::ABSTRACT) => {}
                    _ if self.is_mockup_method(declared) => return Target::Library(Rest::Inert),
                    _ => return Target::Library(Rest::Unmodelled),
                }
            }
            if self.is_application(supertype) || name == constructor() && supertype == object() {
                continue;
            }
            let mockups = || code.into_iter().chain(self.mockups.standing_for(supertype));
            if let Some(found) = self.match_mockup(mockups(), name, descriptor, is_static) {
                return Target::Code(found);
            }
            if !is_static && name != constructor() {
                fallback = fallback.or_else(|| mockups().find_map(|mockup| self.fallback_of(mockup)));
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
        self.ancestry(class).is_partial
            || self.find_declaration(MethodRef { class, ..method }, |_| ()).is_some()
    }

    /// Looks at the nearest declaration of a method, if its class can be read.
    pub(crate) fn find_declaration<R>(&self, method: MethodRef, read: impl Fn(&Method) -> R) -> Option<R> {
        let ancestry = self.ancestry(method.class);
        let mut classes = ancestry.order.iter().filter_map(|&class| self.declaration(class));
        classes.find_map(|class| class.method(method.name, method.descriptor).map(&read))
    }

    /// What a virtual call of `method` may run on an application object of the type `bound`.
    pub(crate) fn resolve_below(&self, bound: Symbol, method: MethodRef) -> Targets {
        self.resolved.below.get((bound, method), || {
            let (narrow, wide) = if self.is_narrower(method.class, bound) {
                (method.class, bound)
            } else {
                (bound, method.class)
            };
            let mut targets: Vec<(Target, Symbol)> = Vec::new();
            let mut positions = FxHashMap::default();
            for &id in self.below(narrow) {
                let class = self.class(id).name;
                // An abstract class with no subclass here may have one elsewhere.
                let is_open = self.below(class).len() == 1 && class == narrow;
                if !(self.is_concrete(id) || is_open) || !self.may_be(class, wide) {
                    continue;
                }
                let exact = MethodRef { class, ..method };
                let target = self.look_up(exact, false);
                let position = *positions.entry((target, self.rules(exact))).or_insert(targets.len());
                match (targets.get_mut(position), target) {
                    (None, _) => targets.push((target, class)),
                    (Some((_, shared)), Target::Code(code)) if !self.is_mockup_method(code) => {
                        let owner = self.owner(code).name;
                        *shared = if self.is_subtype(owner, narrow) { owner } else { narrow };
                    }
                    (Some((_, shared)), _) => {
                        let family = self.family(class);
                        *shared = if self.is_subtype(*shared, family) { family } else { narrow };
                    }
                }
            }
            targets.into()
        })
    }

    /// Whether an application class below `method.class` declares the method again.
    pub(crate) fn is_overridden(&self, method: MethodRef) -> bool {
        self.resolved.overridden.get(method, || {
            let mut below = self.below(method.class).iter().map(|&class| self.class(class));
            below.any(|class| {
                class.name != method.class && class.method(method.name, method.descriptor).is_some()
            })
        })
    }

    /// Whether an exception class of the application has its own code for what a handler may call.
    pub(crate) fn overrides_library(&self, exception: Symbol) -> bool {
        let to_string = || self.visible_methods(exception, |method| method.name == sym!("toString"));
        self.is_application(exception)
            && !(self.callbacks(exception, throwable()).is_empty() && to_string().is_empty())
    }

    /// The methods that a library may call on an object of `class` that it is handed as a `parameter`.
    pub(crate) fn callbacks(&self, class: Symbol, parameter: Symbol) -> Arc<[MethodId]> {
        self.resolved.callbacks.get((class, parameter), || {
            let is_lambda = self.code_class(class).is_some_and(|id| self.class(id).lambda_host.is_some());
            let is_unknown = self.ancestry(parameter).is_partial;
            let is_known_to = |class, method: &Method| {
                let method = MethodRef { class, name: method.name, descriptor: method.descriptor };
                self.find_declaration(method, |_| ()).is_some()
            };
            // A library's adapter implements the parameter's type by calling methods of its own.
            let ancestry = self.ancestry(class);
            let adapter = ancestry.order.iter().copied().find(|&base| {
                !self.is_application(base) && !self.ancestry(base).is_interface && parameter != object()
            });
            let adapter = adapter.filter(|&base| self.is_subtype(base, parameter)).unwrap_or(parameter);
            let mut found = self.visible_methods(class, |method| {
                !method.is_static()
                    && method.flags.intersects(Flags::PUBLIC | Flags::PROTECTED)
                    && (is_lambda || is_unknown || is_known_to(adapter, method))
                    && !is_known_to(object(), method)
            });
            found.retain(|&method| !self.is_mockup_method(method) || is_lambda);
            found.into()
        })
    }

    /// Likewise, for any application object of the type `bound`.
    pub(crate) fn callbacks_below(&self, bound: Symbol, parameter: Symbol) -> Arc<[MethodId]> {
        self.resolved.callbacks_below.get((bound, parameter), || {
            let classes = self.below(bound).iter().map(|&class| self.class(class).name);
            let classes = classes.filter(|&class| self.may_be(class, parameter));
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
        for owner in self.ancestry(class).order.iter().filter_map(|&name| self.code_class(name)) {
            for (id, method) in self.methods_of(owner) {
                if method.body.is_none() || method.name.starts_with('<') || !wanted(method) {
                    continue;
                }
                let mut earlier = found.iter().map(|&earlier| self.method(earlier));
                if !earlier
                    .any(|earlier| earlier.name == method.name && earlier.descriptor == method.descriptor)
                {
                    found.push(id);
                }
            }
        }
        found
    }

    /// The types of a method's receiver, if it has one, and of its parameters.
    pub(crate) fn parameter_types(&self, method: MethodId) -> impl Iterator<Item = Type> {
        let declared = self.method(method);
        let receiver = (!declared.is_static()).then(|| Type::Ref(self.owner(method).name));
        receiver.into_iter().chain(declared.descriptor.parameters().iter().copied())
    }
}
