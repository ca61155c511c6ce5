//! Sets of library classes, written as guidelines write them.

use std::sync::OnceLock;

use jarward_ir::{Annotation, Symbol, Type};

use crate::guideline::expand;
use crate::program::Program;

/// Binary names, in which braces list alternatives: `{javax,jakarta}.inject.{Inject, Named}`.
pub(super) struct Names {
    patterns: &'static [&'static str],
    classes: OnceLock<Vec<Symbol>>,
}

impl Names {
    pub(super) const fn new(patterns: &'static [&'static str]) -> Self {
        Self { patterns, classes: OnceLock::new() }
    }

    pub(super) fn classes(&self) -> &[Symbol] {
        self.classes.get_or_init(|| {
            let names =
                self.patterns.iter().flat_map(|pattern| expand(pattern).expect("its braces are closed"));
            names.map(|name| Symbol::new(&name.replace('.', "/"))).collect()
        })
    }

    pub(super) fn contains(&self, class: Symbol) -> bool {
        self.classes().contains(&class)
    }

    /// Whether the type is one of these or known to be below one.
    pub(super) fn covers(&self, program: &Program, ty: Type) -> bool {
        ty.class().is_some_and(|class| {
            program.hierarchy.ancestry(class).order.iter().any(|&name| self.contains(name))
        })
    }

    /// Read as names of packages: whether the class is in or below one.
    pub(super) fn enclose(&self, class: Symbol) -> bool {
        let mut rests = self.classes().iter().filter_map(|package| class.strip_prefix(package.as_str()));
        rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    /// The first of the annotations that is one of these.
    pub(super) fn find<'a>(&self, annotations: &'a [Annotation]) -> Option<&'a Annotation> {
        annotations.iter().find(|annotation| self.contains(annotation.class))
    }

    pub(super) fn are_among(&self, annotations: &[Annotation]) -> bool {
        self.find(annotations).is_some()
    }
}
