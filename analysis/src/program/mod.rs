//! The program as declared: its classes, their hierarchy, and what a call or a field name resolves to.
//!
//! *Code* classes are those whose bodies are analysed: the application and the mockups. They, their
//! methods and their fields have dense ids in a fixed order. Everything else is *library*.

mod builtins;
mod classes;
mod hierarchy;
mod implicit;
mod library;
mod mockups;
mod properties;
mod resolve;
mod select;
mod uses;

use std::sync::{Arc, OnceLock};

use jarward_frontend::ClassPath;
use jarward_ir::{Class, Symbol, Type, sym};

use self::builtins::Builtins;
pub(crate) use self::builtins::{Rule, Rules};
use self::classes::Classes;
pub(crate) use self::classes::{ClassId, FieldId, MethodId};
use self::hierarchy::Hierarchy;
use self::library::Library;
use self::mockups::Mockups;
pub(crate) use self::mockups::{Query, Rest};
use self::resolve::Resolver;
pub(crate) use self::resolve::Target;
use self::uses::Uses;
use crate::description::{Frameworks, Names};
use crate::guideline::Guideline;

pub(crate) fn object() -> Symbol {
    sym!("java/lang/Object")
}

pub(crate) fn string() -> Symbol {
    sym!("java/lang/String")
}

pub(crate) fn throwable() -> Symbol {
    sym!("java/lang/Throwable")
}

pub(crate) fn constructor() -> Symbol {
    sym!("<init>")
}

/// A part of a template that is not analysed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Unread {
    pub(crate) file: String,
    pub(crate) line: u32,
    pub(crate) cause: String,
}

/// Each part knows only those before it.
pub(crate) struct Program {
    pub(crate) class_path: Arc<ClassPath>,
    pub(crate) guidelines: Arc<[Guideline]>,
    pub(crate) frameworks: Arc<Frameworks>,
    pub(crate) classes: Arc<Classes>,
    pub(crate) mockups: Arc<Mockups>,
    pub(crate) hierarchy: Arc<Hierarchy>,
    pub(crate) builtins: Arc<Builtins>,
    pub(crate) resolver: Arc<Resolver>,
    pub(crate) library: Library,
    pub(crate) uses: Uses,
    pub(crate) unread: Vec<Unread>,
    properties: OnceLock<properties::Properties>,
}

impl Program {
    pub(crate) fn new(
        class_path: Arc<ClassPath>,
        mockups: Vec<Arc<Class>>,
        guidelines: Arc<[Guideline]>,
        frameworks: Arc<Frameworks>,
    ) -> Self {
        let mocked = mockups::mocked_names(&mockups);
        let classes = Arc::new(Classes::new(class_path.clone(), mockups, &mocked));
        let mockups = Arc::new(Mockups::new(classes.clone()));
        let hierarchy = Arc::new(Hierarchy::new(classes.clone(), mockups.clone()));
        let builtins = Arc::new(Builtins::new(classes.clone(), hierarchy.clone(), guidelines.clone()));
        let resolver =
            Arc::new(Resolver::new(classes.clone(), mockups.clone(), hierarchy.clone(), builtins.clone()));
        let library = Library::new(&resolver);
        let uses = Uses::scan(&resolver);
        Self {
            class_path,
            guidelines,
            frameworks,
            classes,
            mockups,
            hierarchy,
            builtins,
            resolver,
            library,
            uses,
            unread: Vec::new(),
            properties: OnceLock::new(),
        }
    }

    /// Whether the flow facts of an earlier program hold of this one, but for those that read a changed body. If so,
    /// their slots mean the same here.
    pub(crate) fn succeeds(&self, earlier: &Self) -> bool {
        Arc::ptr_eq(&self.guidelines, &earlier.guidelines)
            && Arc::ptr_eq(&self.frameworks, &earlier.frameworks)
            && self.classes.has_declarations_of(&earlier.classes)
            && self.uses.has_implicit_calls_of(&earlier.uses)
            && self.class_path.has_libraries_of(&earlier.class_path)
            && self.classes.adopt_slots(&earlier.classes)
    }

    /// Whether the type is one of the classes, or known to be below one.
    pub(crate) fn is_below(&self, ty: Type, classes: &Names) -> bool {
        ty.class()
            .is_some_and(|class| self.hierarchy.ancestry(class).order.iter().any(|&it| classes.contains(it)))
    }

    /// The values of a key in the application's properties and YAML files.
    pub(crate) fn property(&self, key: Symbol) -> &[Symbol] {
        let all = self.properties.get_or_init(|| properties::read(self.class_path.resources()));
        all.get(&key).map_or(&[], Vec::as_slice)
    }
}

/// Whether values of the type can have a tag or a region. An `int` can hold a character.
pub(crate) fn is_tracked(ty: Type) -> bool {
    matches!(ty, Type::Ref(_) | Type::Char | Type::Byte | Type::Int)
}
