//! One scan for the annotations that the application uses, so that an unused framework costs a lookup.

use jarward_ir::{Annotation, Class, Flags, Method, Symbol};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::EntryPoint;
use super::names::Names;
use crate::program::{ClassId, MethodId, Program};

pub(super) struct Survey<'a> {
    pub(super) program: &'a Program,
    annotations: FxHashMap<Symbol, Usage>,
}

struct Usage {
    /// The classes that have the annotation, on themselves or on a member.
    classes: Vec<ClassId>,
    /// The annotations of its own declaration, and theirs in turn, nearest first.
    meta: Vec<Annotation>,
}

/// Methods that a framework calls on every class of some types.
pub(super) struct Callbacks {
    pub(super) types: Names,
    pub(super) methods: &'static [&'static str],
}

impl<'a> Survey<'a> {
    pub(super) fn of(program: &'a Program) -> Self {
        let classes: Vec<_> = program.classes.application().collect();
        let used: Vec<_> =
            classes.par_iter().map(|&class| annotations_in(program.classes.class(class))).collect();
        let mut annotations = FxHashMap::default();
        for (class, names) in classes.into_iter().zip(used) {
            for name in names {
                let first_use = || Usage { classes: Vec::new(), meta: meta_annotations(program, name) };
                annotations.entry(name).or_insert_with(first_use).classes.push(class);
            }
        }
        Self { program, annotations }
    }

    /// The classes that use one of the annotations anywhere, or one that is annotated with it; by name.
    pub(super) fn using(&self, names: &Names) -> Vec<ClassId> {
        let usages = self.annotations.iter();
        let matching = usages.filter(|(name, usage)| names.contains(**name) || names.are_among(&usage.meta));
        sorted(matching.flat_map(|(_, usage)| usage.classes.iter().copied()))
    }

    /// The annotations, each followed by its meta-annotations.
    pub(super) fn expand<'b>(
        &self,
        annotations: impl IntoIterator<Item = &'b Annotation>,
    ) -> Vec<Annotation> {
        let mut all = Vec::new();
        for annotation in annotations {
            all.push(annotation.clone());
            match self.annotations.get(&annotation.class) {
                Some(usage) => all.extend_from_slice(&usage.meta),
                None => all.extend(meta_annotations(self.program, annotation.class)),
            }
        }
        all
    }

    /// The expanded annotations of a class and of its supertypes, nearest first.
    pub(super) fn class_annotations(&self, class: Symbol) -> Vec<Annotation> {
        let ancestry = self.program.hierarchy.ancestry(class);
        let declarations = ancestry.order.iter().filter_map(|&name| self.program.classes.declaration(name));
        declarations.flat_map(|declaration| self.expand(&declaration.annotations)).collect()
    }

    /// The concrete application classes at or below any of the types, by name.
    pub(super) fn concrete(&self, types: impl IntoIterator<Item = Symbol>) -> Vec<Symbol> {
        let below = sorted(types.into_iter().flat_map(|ty| self.program.hierarchy.below(ty)).copied());
        let concrete = below.into_iter().filter(|&class| self.program.hierarchy.is_concrete(class));
        concrete.map(|class| self.program.classes.class(class).name).collect()
    }

    /// The concrete classes that use one of the annotations or inherit from a class that does.
    pub(super) fn inheriting(&self, names: &Names) -> Vec<Symbol> {
        self.concrete(self.using(names).into_iter().map(|class| self.program.classes.class(class).name))
    }

    /// The instance methods that the application wrote for a class or for its supertypes.
    pub(super) fn methods(&self, class: Symbol, wanted: impl Fn(&Method) -> bool) -> Vec<MethodId> {
        self.written(class, |method| !method.is_static() && wanted(method))
    }

    /// Like [`Self::methods`], static ones included.
    pub(super) fn written(&self, class: Symbol, wanted: impl Fn(&Method) -> bool) -> Vec<MethodId> {
        let mut methods = self.program.resolver.visible_methods(class, wanted);
        // Only now, since a bridge hides the generic method that it overrides.
        methods.retain(|&method| {
            !self.program.classes.method(method).flags.contains(Flags::SYNTHETIC)
                && !self.program.classes.is_mockup_method(method)
        });
        methods
    }

    pub(super) fn callbacks(&self, callbacks: &Callbacks) -> Vec<EntryPoint> {
        let on = |class| {
            let methods = self.methods(class, |method| callbacks.methods.contains(&method.name.as_str()));
            methods.into_iter().map(move |method| EntryPoint::new(method, class))
        };
        self.concrete(callbacks.types.classes().iter().copied()).into_iter().flat_map(on).collect()
    }
}

fn sorted(classes: impl Iterator<Item = ClassId>) -> Vec<ClassId> {
    let mut classes: Vec<_> = classes.collect();
    classes.sort_unstable();
    classes.dedup();
    classes
}

fn annotations_in(class: &Class) -> SmallVec<[Symbol; 4]> {
    let on_fields = class.fields.iter().flat_map(|field| &field.annotations);
    let on_methods = class.methods.iter().flat_map(|method| &method.annotations);
    let mut names = SmallVec::new();
    for annotation in class.annotations.iter().chain(on_fields).chain(on_methods) {
        if !names.contains(&annotation.class) {
            names.push(annotation.class);
        }
    }
    names
}

fn meta_annotations(program: &Program, annotation: Symbol) -> Vec<Annotation> {
    let (mut found, mut seen) = (Vec::<Annotation>::new(), FxHashSet::from_iter([annotation]));
    let (mut next, mut visited) = (Some(annotation), 0);
    while let Some(class) = next {
        if let Some(declaration) = program.classes.declaration(class) {
            let is_new = |meta: &&Annotation| !meta.class.starts_with("java/") && seen.insert(meta.class);
            found.extend(declaration.annotations.iter().filter(is_new).cloned());
        }
        next = found.get(visited).map(|meta| meta.class);
        visited += 1;
    }
    found
}
