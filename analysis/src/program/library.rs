//! How much the class of a library object matters, as far as mockups and builtins say.

use std::sync::Arc;

use jarward_ir::{Symbol, Type};

use super::builtins::Builtins;
use super::classes::Classes;
use super::hierarchy::Hierarchy;
use super::mockups::Mockups;
use super::resolve::Resolver;
use super::{ClassId, FieldId, object, string};
use crate::intern::Memo;

pub(crate) struct Library {
    classes: Arc<Classes>,
    mockups: Arc<Mockups>,
    hierarchy: Arc<Hierarchy>,
    builtins: Arc<Builtins>,
    resolver: Arc<Resolver>,
    can_do_without: Memo<(Symbol, bool), bool>,
}

impl Library {
    pub(super) fn new(resolver: &Arc<Resolver>) -> Self {
        Self {
            classes: resolver.classes.clone(),
            mockups: resolver.mockups.clone(),
            hierarchy: resolver.hierarchy.clone(),
            builtins: resolver.builtins.clone(),
            resolver: resolver.clone(),
            can_do_without: Memo::default(),
        }
    }

    /// Whether objects of exactly this library class behave the same when calls on them go by declared type.
    /// That fails where one mockup refines another, as that of a response's writer does.
    pub(crate) fn can_lose_class(&self, class: Symbol) -> bool {
        let stands_alone = |mockup: ClassId| self.classes.class(mockup).superclass == Some(object());
        if let Some(mockup) = self.classes.code_class(class) {
            let named = self.mockups.stood_for_by(mockup).first();
            return stands_alone(mockup)
                && named.is_some_and(|&named| self.mockups.standing_for(named).next() == Some(mockup));
        }
        self.hierarchy
            .ancestry(class)
            .order
            .iter()
            .find_map(|&name| self.mockups.standing_for(name).next())
            .is_none_or(stands_alone)
    }

    /// Whether a mockup stands for the class, or for a supertype other than `Object`.
    pub(crate) fn has_mockup(&self, class: Symbol) -> bool {
        let ancestry = self.hierarchy.ancestry(class);
        ancestry
            .order
            .iter()
            .any(|&name| name != object() && self.mockups.standing_for(name).next().is_some())
    }

    /// Whether objects of a library class only hold others, and have no text of their own.
    pub(crate) fn is_container(&self, class: Symbol) -> bool {
        let is_text = |&field: &FieldId| {
            self.classes.field(field).is_some_and(|(_, field)| field.ty == Type::Ref(string()))
        };
        self.can_lose_class(class) && !self.resolver.instance_fields(class).iter().any(is_text)
    }

    /// Whether the objects of a library class can be taken to have just their declared types. They cannot if that
    /// hides a builtin, or if they are `built_here` and a mockup of their own has set them up.
    pub(crate) fn can_do_without(&self, class: Symbol, built_here: bool) -> bool {
        self.can_do_without.get((class, built_here), || {
            let hides_builtins = self
                .hierarchy
                .ancestry(class)
                .order
                .iter()
                .any(|&name| self.builtins.has_overriding_builtin(name));
            // Which types a proxy has cannot be read.
            let is_proxy = self.mockups.passes_every_cast(self.classes.code_class(class));
            is_proxy
                || !hides_builtins
                    && (self.can_lose_class(class) || !built_here && self.classes.code_class(class).is_none())
        })
    }
}
