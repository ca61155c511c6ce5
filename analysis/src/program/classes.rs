//! The classes as they are declared, and the ids of those that are code.

use std::ops::Range;
use std::sync::Arc;

use jarward_frontend::ClassPath;
use jarward_ir::{Class, Descriptor, Field, Method, MethodRef, Symbol, Type};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::intern::{Interner, id};

id!(ClassId);
id!(MethodId);
id!(
    /// A declared field, or one of the slots that every object has.
    FieldId
);

impl FieldId {
    /// What is stored at a position or under an unknown key, and text that a library object took in.
    pub(crate) const ELEMENT: Self = Self(u32::MAX);
    /// What is stored under any constant key.
    pub(crate) const KEYED: Self = Self(u32::MAX - 1);
    /// No slot, but all text in the slots and library fields of an object, at any depth.
    pub(crate) const HELD: Self = Self(u32::MAX - 2);
    /// Ids from here on stand for one constant key each.
    pub(crate) const FIRST_KEY: u32 = 1 << 31;

    pub(crate) fn is_one_key(self) -> bool {
        (Self::FIRST_KEY..Self::HELD.0).contains(&self.0)
    }
}

pub(crate) struct Classes {
    class_path: Arc<ClassPath>,
    /// The application by name, then the mockups by precedence.
    code: Vec<Arc<Class>>,
    pub(super) application_count: usize,
    by_name: FxHashMap<Symbol, ClassId>,
    /// The application's classes, spelled with dots.
    application_names: FxHashSet<Symbol>,
    /// Classes of the input that a mockup stands for. They count as library.
    replaced: FxHashMap<Symbol, Arc<Class>>,
    methods: Members,
    fields: Members,
    keys: Interner<Symbol>,
}

/// Numbers the methods, or the fields, of all code classes.
struct Members {
    first: Vec<u32>,
    owner: Vec<ClassId>,
}

impl Members {
    fn new(code: &[Arc<Class>], count: impl Fn(&Class) -> usize) -> Self {
        let mut members = Self { first: vec![0], owner: Vec::new() };
        for (index, class) in code.iter().enumerate() {
            members.owner.extend(std::iter::repeat_n(ClassId::new(index), count(class)));
            members.first.push(members.owner.len() as u32);
        }
        members
    }

    fn of(&self, class: ClassId) -> Range<u32> {
        self.first[class.index()]..self.first[class.index() + 1]
    }

    fn locate(&self, member: u32) -> (ClassId, usize) {
        let class = self.owner[member as usize];
        (class, (member - self.first[class.index()]) as usize)
    }
}

impl Classes {
    /// `mocked` has the names that the mockups stand for.
    pub(super) fn new(
        class_path: Arc<ClassPath>,
        mockups: Vec<Arc<Class>>,
        mocked: &FxHashSet<Symbol>,
    ) -> Self {
        let (replaced, mut code): (Vec<_>, Vec<_>) =
            class_path.application().iter().cloned().partition(|class| mocked.contains(&class.name));
        let application_names = code.iter().map(|class| Symbol::new(&class.name.replace('/', "."))).collect();
        let application_count = code.len();
        code.extend(mockups);
        let mut by_name = FxHashMap::default();
        for (index, class) in code.iter().enumerate() {
            by_name.entry(class.name).or_insert(ClassId::new(index));
        }
        Self {
            class_path,
            application_count,
            by_name,
            application_names,
            replaced: replaced.into_iter().map(|class| (class.name, class)).collect(),
            methods: Members::new(&code, |class| class.methods.len()),
            fields: Members::new(&code, |class| class.fields.len()),
            keys: Interner::default(),
            code,
        }
    }

    /// Whether the two differ at most in the bodies of the application.
    pub(super) fn has_declarations_of(&self, other: &Self) -> bool {
        let declared = |class: &Class| {
            let methods = class.methods.iter().map(|it| Method { body: None, ..it.clone() });
            let has_body: Vec<_> = class.methods.iter().map(|it| it.body.is_some()).collect();
            (Class { methods: methods.collect(), ..class.clone() }, has_body)
        };
        let count = self.application_count;
        count == other.application_count
            && self.code[count..] == other.code[count..]
            && self.replaced == other.replaced
            && self.code[..count]
                .par_iter()
                .zip(&other.code)
                .all(|(own, other)| declared(own) == declared(other))
    }

    /// Gives each constant key the slot that it had before. Returns whether that was still possible.
    pub(super) fn adopt_slots(&self, earlier: &Self) -> bool {
        (0..earlier.keys.len()).all(|id| self.keys.intern(*earlier.keys.get(id)) == id)
    }

    /// The types of a method's receiver, if it has one, and of its parameters.
    pub(crate) fn parameter_types(&self, method: MethodId) -> impl Iterator<Item = Type> {
        let declared = self.method(method);
        let receiver = (!declared.is_static()).then(|| Type::Ref(self.owner(method).name));
        receiver.into_iter().chain(declared.descriptor.parameters().iter().copied())
    }

    pub(crate) fn code(&self) -> &[Arc<Class>] {
        &self.code
    }

    pub(crate) fn application(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.application_count).map(ClassId::new)
    }

    pub(crate) fn replaced_classes(&self) -> impl Iterator<Item = Symbol> {
        self.replaced.keys().copied()
    }

    pub(crate) fn class(&self, class: ClassId) -> &Class {
        &self.code[class.index()]
    }

    pub(crate) fn code_class(&self, name: Symbol) -> Option<ClassId> {
        self.by_name.get(&name).copied()
    }

    pub(crate) fn application_class(&self, name: Symbol) -> Option<ClassId> {
        self.code_class(name).filter(|class| class.index() < self.application_count)
    }

    pub(crate) fn is_application(&self, name: Symbol) -> bool {
        self.application_class(name).is_some()
    }

    /// The declaration of any class, if there is one to be had.
    pub(crate) fn declaration(&self, name: Symbol) -> Option<Arc<Class>> {
        match self.code_class(name) {
            Some(class) => Some(self.code[class.index()].clone()),
            None => self.replaced.get(&name).cloned().or_else(|| self.class_path.library(name)),
        }
    }

    pub(crate) fn method_count(&self) -> usize {
        self.methods.owner.len()
    }

    pub(crate) fn application_methods(&self) -> impl ExactSizeIterator<Item = MethodId> + use<> {
        (0..self.methods.first[self.application_count]).map(MethodId)
    }

    pub(crate) fn methods_of(&self, class: ClassId) -> impl Iterator<Item = (MethodId, &Method)> {
        self.methods.of(class).map(MethodId).zip(&self.class(class).methods)
    }

    /// The method's class, and its position there.
    pub(crate) fn locate(&self, method: MethodId) -> (ClassId, usize) {
        self.methods.locate(method.0)
    }

    pub(crate) fn owner(&self, method: MethodId) -> &Class {
        self.class(self.locate(method).0)
    }

    pub(crate) fn method(&self, method: MethodId) -> &Method {
        let (class, position) = self.locate(method);
        &self.class(class).methods[position]
    }

    pub(crate) fn method_ref(&self, method: MethodId) -> MethodRef {
        let &Method { name, descriptor, .. } = self.method(method);
        MethodRef { class: self.owner(method).name, name, descriptor }
    }

    pub(crate) fn declared_method(
        &self,
        class: ClassId,
        name: Symbol,
        descriptor: Descriptor,
    ) -> Option<MethodId> {
        let same = |method: &Method| method.name == name && method.descriptor == descriptor;
        self.methods_of(class).find(|(_, method)| same(method)).map(|(id, _)| id)
    }

    /// Whether a constant is the name by which reflection finds a class of the application.
    pub(crate) fn names_application_class(&self, text: Symbol) -> bool {
        self.application_names.contains(&text)
    }

    pub(crate) fn is_mockup_method(&self, method: MethodId) -> bool {
        method.0 >= self.methods.first[self.application_count]
    }

    pub(crate) fn field_count(&self) -> usize {
        self.fields.owner.len()
    }

    pub(crate) fn fields_of(&self, class: ClassId) -> impl Iterator<Item = (FieldId, &Field)> {
        self.fields.of(class).map(FieldId).zip(&self.class(class).fields)
    }

    /// The declaration of a field and its class; `None` for a slot.
    pub(crate) fn field(&self, field: FieldId) -> Option<(ClassId, &Field)> {
        (field.0 < FieldId::FIRST_KEY).then(|| {
            let (class, position) = self.fields.locate(field.0);
            (class, &self.class(class).fields[position])
        })
    }

    pub(crate) fn is_application_field(&self, field: FieldId) -> bool {
        field.0 < self.fields.first[self.application_count]
    }

    /// The class that declares a field of the application.
    pub(crate) fn application_owner(&self, field: FieldId) -> Option<Symbol> {
        self.is_application_field(field).then(|| self.class(self.fields.locate(field.0).0).name)
    }

    /// The slot for a constant key.
    pub(crate) fn slot(&self, key: Symbol) -> FieldId {
        FieldId(FieldId::FIRST_KEY + self.keys.intern(key))
    }

    /// The constant key that a slot is for.
    pub(crate) fn key_of(&self, slot: FieldId) -> Symbol {
        *self.keys.get(slot.0 - FieldId::FIRST_KEY)
    }

    pub(crate) fn field_name(&self, field: FieldId) -> String {
        match (self.field(field), field) {
            (Some((owner, declared)), _) if self.is_application_field(field) => {
                format!("{}.{}", Type::Ref(self.class(owner).name), declared.name)
            }
            (Some((_, declared)), _) => declared.name.to_string(),
            (None, FieldId::ELEMENT) => "[]".into(),
            (None, FieldId::KEYED | FieldId::HELD) => "[any key]".into(),
            (None, slot) => format!("[{:?}]", self.key_of(slot)),
        }
    }
}
