//! One scan of the application for the methods that it names and the fields that it writes.

use std::sync::Arc;

use jarward_ir::{Descriptor, Expr, Flags, MethodRef, Symbol};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::Classes;
use super::hierarchy::Hierarchy;
use super::implicit::implicit_methods;
use super::resolve::Resolver;
use super::{ClassId, FieldId, MethodId};

pub(crate) struct Uses {
    classes: Arc<Classes>,
    hierarchy: Arc<Hierarchy>,
    named: Named,
    /// For each class that declares or inherits any, the methods that a library may call unasked.
    implicit: FxHashMap<Symbol, Vec<MethodId>>,
}

#[derive(Default)]
struct Named {
    /// How many call instructions name each method.
    calls: FxHashMap<MethodRef, u32>,
    /// For each signature, the classes on which it is called.
    callers_of: FxHashMap<(Symbol, Descriptor), Vec<Symbol>>,
    written: FxHashSet<FieldId>,
}

impl Named {
    fn scan(resolver: &Resolver) -> Self {
        let classes = &resolver.classes.code()[..resolver.classes.application_count];
        let chunks = classes.par_chunks(classes.len().div_ceil(rayon::current_num_threads() * 2).max(1));
        let scanned = chunks.map(|classes| {
            let mut uses = Self::default();
            let bodies =
                classes.iter().flat_map(|class| &class.methods).filter_map(|method| method.body.as_ref());
            for stmt in bodies.flat_map(|body| &body.blocks).flat_map(|block| &block.stmts) {
                match &stmt.expr {
                    Expr::Call(call) => *uses.calls.entry(call.method).or_default() += 1,
                    Expr::StoreField { field, .. } => uses.written.extend(resolver.resolve_field(**field)),
                    _ => {}
                }
            }
            uses
        });
        let merged = scanned.reduce_with(|mut all, part| {
            part.calls.into_iter().for_each(|(method, count)| *all.calls.entry(method).or_default() += count);
            all.written.extend(part.written);
            all
        });
        let mut uses = merged.unwrap_or_default();
        for method in uses.calls.keys() {
            uses.callers_of.entry((method.name, method.descriptor)).or_default().push(method.class);
        }
        uses
    }
}

impl Uses {
    pub(super) fn scan(resolver: &Resolver) -> Self {
        let mut implicit = FxHashMap::<_, Vec<_>>::default();
        for method in implicit_methods(resolver) {
            for &class in resolver.hierarchy.below(resolver.classes.owner(method).name) {
                implicit.entry(resolver.classes.class(class).name).or_default().push(method);
            }
        }
        Self {
            implicit,
            classes: resolver.classes.clone(),
            hierarchy: resolver.hierarchy.clone(),
            named: Named::scan(resolver),
        }
    }

    /// Every method that an instruction of the application names, in no fixed order.
    pub(crate) fn named_methods(&self) -> impl Iterator<Item = MethodRef> {
        self.named.calls.keys().copied()
    }

    pub(crate) fn has_implicit_calls(&self, class: Symbol) -> bool {
        self.implicit.contains_key(&class)
    }

    pub(super) fn has_implicit_calls_of(&self, other: &Self) -> bool {
        self.implicit == other.implicit
    }

    pub(crate) fn is_implicit(&self, method: MethodId) -> bool {
        self.implicit.get(&self.classes.owner(method).name).is_some_and(|all| all.contains(&method))
    }

    /// The methods that can run with no call in the application once a class is used.
    pub(crate) fn called_unasked(&self, class: ClassId) -> Vec<MethodId> {
        let implicit = self.implicit.get(&self.classes.class(class).name).into_iter().flatten().copied();
        self.hierarchy.initialisers(class).into_iter().chain(implicit).collect()
    }

    /// Whether some call instruction of the application could run the method.
    pub(crate) fn may_be_called(&self, method: MethodId) -> bool {
        let method = self.classes.method_ref(method);
        if self.named.calls.contains_key(&method) {
            return true;
        }
        let is_related = |&named: &Symbol| {
            self.hierarchy.is_subtype(method.class, named) || self.hierarchy.is_subtype(named, method.class)
        };
        !method.name.starts_with('<')
            && self
                .named
                .callers_of
                .get(&(method.name, method.descriptor))
                .is_some_and(|all| all.iter().any(is_related))
    }

    /// Whether something other than the application's own code is expected to set the field.
    pub(crate) fn is_set_from_outside(&self, field: FieldId) -> bool {
        self.classes.field(field).is_some_and(|(_, declared)| {
            let is_injected = !declared.annotations.is_empty() && !declared.flags.contains(Flags::FINAL);
            is_injected || !self.named.written.contains(&field)
        })
    }
}
