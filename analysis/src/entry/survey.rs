//! One scan for the annotations that the application uses, so that an unused framework costs a lookup.

use jarward_ir::{Annotation, Class, Flags, Method, Symbol};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::description::{Engine, Names, Roles};
use crate::program::{ClassId, MethodId, Program};
use crate::template;

pub(super) struct Survey<'a> {
    pub(super) program: &'a Program,
    annotations: FxHashMap<Symbol, Usage>,
    engines: Vec<&'a Engine>,
}

struct Usage {
    /// The classes that have the annotation, on themselves, a member or a parameter.
    classes: Vec<ClassId>,
    /// The annotations of its own declaration, and theirs in turn, nearest first.
    meta: Vec<Annotation>,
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
        let used: Vec<_> = template::files(&program.frameworks, &program.class_path).collect();
        let is_used = |&engine: &&Engine| used.iter().any(|&(_, own)| std::ptr::eq(own, engine));
        Self {
            program,
            annotations,
            engines: program.frameworks.all(|it| &it.engine).filter(is_used).collect(),
        }
    }

    /// The classes that use one of the annotations anywhere, or one that is annotated with it; by name.
    pub(super) fn using(&self, names: &Names) -> Vec<ClassId> {
        let usages = self.annotations.iter().filter(|_| !names.is_empty());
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

    /// The classes that declare a method of one of the names.
    pub(super) fn declaring(&self, names: &Names) -> Vec<Symbol> {
        let classes = self.program.classes.application().map(|class| self.program.classes.class(class));
        classes
            .filter(|it| it.methods.iter().any(|method| names.contains(method.name)))
            .map(|it| it.name)
            .collect()
    }

    pub(super) fn roles(&self) -> &'a Roles {
        &self.program.frameworks.roles
    }

    /// The engines for which the application has templates.
    pub(super) fn engines(&self) -> &[&'a Engine] {
        &self.engines
    }

    pub(super) fn has_templates(&self) -> bool {
        !self.engines().is_empty()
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
    let on_parameters = class.methods.iter().flat_map(|method| &method.parameter_annotations).flatten();
    let mut names = SmallVec::new();
    for annotation in class.annotations.iter().chain(on_fields).chain(on_methods).chain(on_parameters) {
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
