//! Subtyping, over a class path that may be incomplete.

use std::cmp::Reverse;
use std::sync::Arc;

use jarward_ir::{Field, Flags, Symbol, Type, sym};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::Classes;
use super::mockups::Mockups;
use super::{ClassId, MethodId, constructor, object, string, throwable};
use crate::intern::Memo;

pub(crate) struct Hierarchy {
    classes: Arc<Classes>,
    mockups: Arc<Mockups>,
    /// The ancestry of each code class.
    of_code: Vec<Arc<Ancestry>>,
    of_library: Memo<Symbol, Arc<Ancestry>>,
    /// For each type, the application classes at or below it, interfaces included.
    below: FxHashMap<Symbol, Vec<ClassId>>,
    is_plain: Vec<bool>,
    library_families: Memo<Symbol, Arc<[Symbol]>>,
    /// For each type that text can have, the text class that its calls dispatch on.
    text_classes: FxHashMap<Symbol, Symbol>,
}

/// The supertypes of a class.
pub(crate) struct Ancestry {
    /// In the order of method lookup: the class, its superclasses, interfaces from the most specific
    /// on, and `Object`.
    pub(crate) order: Box<[Symbol]>,
    /// Whether some of them could not be read, so that there may be more.
    pub(crate) is_partial: bool,
    pub(crate) is_interface: bool,
    is_final: bool,
}

impl Hierarchy {
    pub(super) fn new(classes: Arc<Classes>, mockups: Arc<Mockups>) -> Self {
        let (of_code, of_library, below, is_plain, library_families, text_classes) = Default::default();
        let mut hierarchy =
            Self { classes, mockups, of_code, of_library, below, is_plain, library_families, text_classes };
        hierarchy.index();
        hierarchy
    }

    fn index(&mut self) {
        self.of_code = self.classes.code().par_iter().map(|class| Arc::new(self.trace(class.name))).collect();
        for class in self.classes.application() {
            for &supertype in &self.of_code[class.index()].order {
                self.below.entry(supertype).or_default().push(class);
            }
        }
        let is_plain = |class| {
            let family = self.classes.declaration(self.family(self.classes.class(class).name));
            family.is_some_and(|family| family.superclass.is_none_or(|superclass| superclass == object()))
        };
        self.is_plain = self.classes.application().map(is_plain).collect();
        let texts: Vec<_> = std::iter::once(string()).chain(self.mockups.text_classes()).collect();
        let mut text_classes: FxHashMap<_, _> = texts.iter().map(|&class| (class, class)).collect();
        for &class in &texts {
            for &supertype in &self.ancestry(class).order {
                text_classes.entry(supertype).or_insert(class);
            }
        }
        self.text_classes = text_classes;
    }

    pub(crate) fn ancestry(&self, class: Symbol) -> Arc<Ancestry> {
        match self.classes.code_class(class).and_then(|class| self.of_code.get(class.index())) {
            Some(known) => known.clone(),
            None => self.of_library.get(class, || Arc::new(self.trace(class))),
        }
    }

    fn trace(&self, class: Symbol) -> Ancestry {
        if class.starts_with('[') {
            let order = [class, sym!("java/lang/Cloneable"), sym!("java/io/Serializable"), object()];
            return Ancestry { order: order.into(), is_partial: false, is_interface: false, is_final: false };
        }
        let flags = self.classes.declaration(class).map(|found| found.flags).unwrap_or_default();
        let mut seen = FxHashSet::from_iter([object()]);
        let mut order = Vec::new();
        let mut next = Some(class);
        while let Some(name) = next.filter(|&name| seen.insert(name)) {
            order.push(name);
            next = self.classes.declaration(name).and_then(|found| found.superclass);
        }
        let superclasses = order.len();
        let mut is_partial = false;
        let mut parents = FxHashMap::default();
        let mut visited = 0;
        while let Some(&name) = order.get(visited) {
            visited += 1;
            let mut direct =
                self.classes.code_class(name).map_or(&[][..], |id| self.mockups.stood_for_by(id)).to_vec();
            match self.classes.declaration(name) {
                Some(found) => direct.extend(found.superclass.iter().chain(&found.interfaces)),
                None => is_partial = true,
            }
            order.extend(direct.iter().filter(|&&parent| seen.insert(parent)));
            parents.insert(name, direct);
        }
        let heights = heights(&order[superclasses..], &parents);
        order[superclasses..].sort_by_key(|name| Reverse(heights.get(name).copied()));
        order.push(object());
        Ancestry {
            order: order.into(),
            is_partial,
            is_interface: flags.contains(Flags::INTERFACE),
            is_final: flags.contains(Flags::FINAL),
        }
    }

    /// Whether `class` is known to be `supertype` or below it.
    pub(crate) fn is_subtype(&self, class: Symbol, supertype: Symbol) -> bool {
        if class == supertype || supertype == object() {
            return true;
        }
        if let Some(known) = self.classes.code_class(class) {
            return self.of_code[known.index()].order.contains(&supertype);
        }
        match (Type::element_of(class), Type::element_of(supertype)) {
            (Some(Type::Ref(element)), Some(Type::Ref(wider))) => self.is_subtype(element, wider),
            _ => self.ancestry(class).order.contains(&supertype),
        }
    }

    /// Whether an object of exactly the class `class` may pass a cast to `ty`.
    pub(crate) fn may_be(&self, class: Symbol, ty: Symbol) -> bool {
        if self.is_subtype(class, ty) {
            return true;
        }
        if class.starts_with('[') || ty.starts_with('[') {
            // Mockups return an `Object[]` for an array of any reference type.
            return matches!(
                (Type::element_of(class), Type::element_of(ty)),
                (Some(Type::Ref(_)), Some(Type::Ref(_)))
            );
        }
        if self.mockups.passes_every_cast(self.classes.code_class(class)) {
            let ancestry = self.ancestry(ty);
            return ancestry.is_interface || self.classes.declaration(ty).is_none();
        }
        if self.classes.is_application(ty) || ty == string() {
            return false;
        }
        let ancestry = self.ancestry(class);
        let also_stands_for = |mockup| self.is_subtype(self.classes.class(mockup).name, ty);
        ancestry.is_partial
            || ancestry.order.iter().any(|&name| self.mockups.standing_for(name).any(also_stands_for))
    }

    /// Whether an object of the library type `declared`, or of a subtype, may pass a cast to `ty`.
    pub(crate) fn may_overlap(&self, declared: Symbol, ty: Symbol) -> bool {
        if self.may_be(declared, ty) || self.is_subtype(ty, declared) {
            return true;
        }
        let (left, right) = (self.ancestry(declared), self.ancestry(ty));
        let has_arrays = declared.starts_with('[') || ty.starts_with('[');
        !has_arrays && (left.is_interface || right.is_interface || right.is_partial)
    }

    /// Whether an object of the types `ty` and `bound` is better looked for below `ty`. It is not if that is a
    /// library's, since a class of the application may have it through a supertype that could not be read.
    pub(crate) fn is_narrower(&self, ty: Symbol, bound: Symbol) -> bool {
        self.below(ty).len() < self.below(bound).len()
            && (self.classes.is_application(ty) || !self.classes.is_application(bound))
    }

    /// The application classes and interfaces at or below a type, by name.
    pub(crate) fn below(&self, ty: Symbol) -> &[ClassId] {
        self.below.get(&ty).map_or(&[], Vec::as_slice)
    }

    /// The types that have an application class at or below them, by name.
    pub(crate) fn inhabited_types(&self) -> Vec<Symbol> {
        let mut types: Vec<_> = self.below.keys().copied().collect();
        types.par_sort_unstable();
        types
    }

    pub(crate) fn is_final(&self, class: Symbol) -> bool {
        self.ancestry(class).is_final
    }

    pub(crate) fn is_concrete(&self, class: ClassId) -> bool {
        !self.classes.class(class).flags.intersects(Flags::ABSTRACT | Flags::INTERFACE)
    }

    /// The topmost application superclass of an application class.
    pub(crate) fn family(&self, class: Symbol) -> Symbol {
        let ancestry = self.ancestry(class);
        let is_class =
            |name| self.classes.application_class(name).is_some() && !self.ancestry(name).is_interface;
        ancestry.order.iter().copied().take_while(|&name| is_class(name)).last().unwrap_or(class)
    }

    /// Whether a class is the application's and extends no library class but `Object`.
    pub(crate) fn is_plain(&self, class: Symbol) -> bool {
        self.classes.application_class(class).is_some_and(|class| self.is_plain[class.index()])
    }

    /// The application classes that a library can fill from text: beans, records and their like.
    pub(crate) fn data_classes(&self) -> Vec<Symbol> {
        let is_data = |&id: &ClassId| {
            let class = self.classes.class(id);
            let constructors = || class.methods.iter().filter(|method| method.name == constructor());
            let is_plain_value = |field: &Field| {
                field.flags.contains(Flags::STATIC)
                    || field.ty.class().is_none_or(|ty| {
                        !self.classes.is_application(ty)
                            || self.is_enum(ty)
                            || self.classes.application_class(ty).is_some_and(|ty| self.is_concrete(ty))
                    })
            };
            let is_built_by_name = constructors()
                .any(|method| method.descriptor.parameters().is_empty() || !method.annotations.is_empty());
            let is_immutable = || {
                class.fields.iter().all(|field| {
                    field.flags.intersects(Flags::FINAL | Flags::STATIC) && is_plain_value(field)
                })
            };
            match self.is_concrete(id) {
                _ if class.lambda_host.is_some()
                    || self.is_enum(class.name)
                    || self.is_subtype(class.name, throwable()) =>
                {
                    false
                }
                true => {
                    is_built_by_name || is_immutable() || class.superclass == Some(sym!("java/lang/Record"))
                }
                // An annotation may name the subclasses to choose from.
                false => class.annotations.iter().any(|annotation| {
                    !annotation.class.starts_with("kotlin/") && !annotation.class.starts_with("java/")
                }),
            }
        };
        self.classes.application().filter(is_data).map(|class| self.classes.class(class).name).collect()
    }

    /// The families at or below a type whose objects can have library fields. `Object` stands for them all.
    pub(crate) fn library_families(&self, ty: Symbol) -> Arc<[Symbol]> {
        self.library_families.get(ty, || {
            if ty == object() {
                return [ty].into();
            }
            let below = self.below(ty).iter();
            let mut families: Vec<_> =
                below.map(|&class| self.family(self.classes.class(class).name)).collect();
            families.sort_unstable();
            families.dedup();
            families.retain(|&family| {
                !self.is_plain(family) || self.below(ty).len() == 1 && self.ancestry(ty).is_interface
            });
            families.into()
        })
    }

    /// The text class that stands for text of the type `ty`; `None` if text cannot have that type.
    pub(crate) fn text_class_for(&self, ty: Symbol) -> Option<Symbol> {
        self.text_classes.get(&ty).copied()
    }

    /// Whether every library instance of the class is text.
    pub(crate) fn is_text_class(&self, class: Symbol) -> bool {
        self.text_class_for(class) == Some(class)
    }

    pub(crate) fn is_text_mockup_method(&self, method: MethodId) -> bool {
        self.classes.is_mockup_method(method) && self.is_text_class(self.classes.owner(method).name)
    }

    /// Whether the method is a mockup whose receiver is text, even if it is called on an object.
    pub(crate) fn takes_text(&self, method: MethodId) -> bool {
        let declared = self.classes.method(method);
        self.is_text_mockup_method(method) && !declared.is_static() && declared.name != constructor()
    }

    /// The static initialisers that may run when the class is first used: its own, and those of its supertypes.
    pub(crate) fn initialisers(&self, class: ClassId) -> Vec<MethodId> {
        let ancestry = self.ancestry(self.classes.class(class).name);
        let classes = ancestry.order.iter().filter_map(|&name| self.classes.code_class(name));
        let methods = classes.flat_map(|class| self.classes.methods_of(class));
        methods.filter(|(_, method)| method.name == sym!("<clinit>")).map(|(id, _)| id).collect()
    }

    pub(crate) fn is_enum(&self, name: Symbol) -> bool {
        self.is_subtype(name, sym!("java/lang/Enum"))
    }
}

/// The length of the longest chain of supertypes above each type; a cycle merely ends the search.
fn heights(types: &[Symbol], parents: &FxHashMap<Symbol, Vec<Symbol>>) -> FxHashMap<Symbol, usize> {
    let mut heights: FxHashMap<_, _> = types.iter().map(|&name| (name, 0)).collect();
    for _ in 0..types.len() {
        let mut changed = false;
        for name in types.iter().rev() {
            let above =
                parents[name].iter().filter_map(|parent| heights.get(parent)).max().map_or(0, |top| top + 1);
            changed |= heights.insert(*name, above) != Some(above);
        }
        if !changed {
            break;
        }
    }
    heights
}
