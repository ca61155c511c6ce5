//! Reads the annotations of mockup classes and matches calls to their methods.

use std::sync::Arc;

use jarward_ir::{
    Annotation, AnnotationValue, Class, Constant, Descriptor, Flags, Method, Symbol, Type, sym,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::Classes;
use super::{ClassId, MethodId, constructor, object};

/// What a library method does that has no mockup method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Rest {
    #[default]
    Unmodelled,
    Pure,
    Absorbing,
    Inert,
}

impl Rest {
    /// Whether the receiver takes in the text of the arguments.
    pub(crate) fn absorbs(self) -> bool {
        matches!(self, Self::Unmodelled | Self::Absorbing)
    }
}

/// What a mockup method gives that only reads a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Query {
    Answer,
    /// A container with just the same elements.
    View,
}

#[derive(Default)]
struct Declaration {
    stands_for: Vec<Symbol>,
    is_text: bool,
    is_clean: bool,
    is_nullable: bool,
    passes_every_cast: bool,
    rest: Rest,
}

pub(crate) struct Mockups {
    classes: Arc<Classes>,
    declarations: FxHashMap<ClassId, Declaration>,
    /// For each library class, the mockups that stand for it, each followed by those that it extends.
    by_class: FxHashMap<Symbol, Vec<ClassId>>,
    text_classes: Vec<Symbol>,
    /// The mockups that another one extends.
    extended: FxHashSet<ClassId>,
}

fn annotation(annotations: &[Annotation], class: Symbol) -> Option<&Annotation> {
    annotations.iter().find(|annotation| annotation.class == class)
}

fn is_set(annotation: &Annotation, element: &str) -> bool {
    annotation.values(element) == [AnnotationValue::Constant(Constant::Int(1))]
}

impl Declaration {
    fn of(class: &Class) -> Option<Self> {
        let mark = annotation(&class.annotations, sym!("jarward/mockup/Mockup"))?;
        let mut declaration = Self {
            is_text: is_set(mark, "text"),
            is_clean: is_set(mark, "clean"),
            is_nullable: is_set(mark, "nullable"),
            rest: match mark.names("rest").next().map(Symbol::as_str) {
                Some("PURE") => Rest::Pure,
                Some("ABSORBING") => Rest::Absorbing,
                Some("INERT") => Rest::Inert,
                _ => Rest::Unmodelled,
            },
            ..Self::default()
        };
        for name in mark.names("value").map(|name| name.replace('.', "/")) {
            let alternatives =
                name.split_once('{').and_then(|(head, rest)| Some((head, rest.split_once('}')?)));
            match alternatives {
                _ if name == "*" => declaration.passes_every_cast = true,
                Some((head, (choices, tail))) => declaration.stands_for.extend(
                    choices.split(',').map(|choice| Symbol::new(&[head, choice.trim(), tail].concat())),
                ),
                None => declaration.stands_for.push(Symbol::new(&name)),
            }
        }
        Some(declaration)
    }
}

/// Every class that one of the mockups stands for.
pub(super) fn mocked_names(mockups: &[Arc<Class>]) -> FxHashSet<Symbol> {
    mockups.iter().filter_map(|class| Declaration::of(class)).flat_map(|found| found.stands_for).collect()
}

impl Mockups {
    pub(super) fn new(all: Arc<Classes>) -> Self {
        let (code, first) = (all.code(), all.application_count);
        let classes =
            || code.iter().enumerate().skip(first).map(|(index, class)| (ClassId::new(index), class));
        let ids: FxHashMap<_, _> = classes().rev().map(|(id, class)| (class.name, id)).collect();
        let mut mockups = Self {
            classes: all.clone(),
            declarations: FxHashMap::default(),
            by_class: FxHashMap::default(),
            text_classes: Vec::new(),
            extended: classes().filter_map(|(_, class)| ids.get(&class.superclass?).copied()).collect(),
        };
        for (id, class) in classes() {
            let Some(declaration) = Declaration::of(class) else { continue };
            let superclass = |id: &ClassId| ids.get(&code[id.index()].superclass?).copied();
            let chain: Vec<_> = std::iter::successors(Some(id), superclass).take(ids.len()).collect();
            for &name in &declaration.stands_for {
                mockups.by_class.entry(name).or_default().extend(&chain);
            }
            if declaration.is_text {
                mockups.text_classes.extend(declaration.stands_for.iter().chain([&class.name]));
            }
            mockups.declarations.insert(id, declaration);
        }
        mockups
    }

    pub(super) fn standing_for(&self, class: Symbol) -> impl Iterator<Item = ClassId> {
        self.by_class.get(&class).into_iter().flatten().copied()
    }

    pub(super) fn stood_for_by(&self, mockup: ClassId) -> &[Symbol] {
        self.declarations.get(&mockup).map_or(&[], |declaration| &declaration.stands_for)
    }

    pub(super) fn text_classes(&self) -> impl Iterator<Item = Symbol> {
        self.text_classes.iter().copied()
    }

    pub(super) fn passes_every_cast(&self, class: Option<ClassId>) -> bool {
        class.and_then(|class| self.declarations.get(&class)).is_some_and(|found| found.passes_every_cast)
    }

    /// What the mockups that name `class` say of its other methods.
    pub(super) fn rest(&self, class: Symbol) -> Rest {
        let declarations = self.standing_for(class).filter_map(|mockup| self.declarations.get(&mockup));
        let mut rests =
            declarations.filter(|found| found.stands_for.contains(&class)).map(|found| found.rest);
        rests.find(|&rest| rest != Rest::Unmodelled).unwrap_or_default()
    }
}

/// How many parameters of a mockup method equal those of the call; `None` if it does not match.
fn fit(mockup: &Method, name: Symbol, descriptor: Descriptor, is_static: bool) -> Option<usize> {
    let (own, called) = (mockup.descriptor.parameters(), descriptor.parameters());
    let hidden = Flags::PRIVATE | Flags::SYNTHETIC;
    if own.len() != called.len() || mockup.is_static() != is_static || mockup.flags.intersects(hidden) {
        return None;
    }
    let answers = match annotation(&mockup.annotations, sym!("jarward/mockup/Named")) {
        Some(named) => named.names("value").any(|alias| alias == name),
        None => mockup.name == name,
    };
    if !answers || mockup.body.is_none() {
        return None;
    }
    own.iter().zip(called).try_fold(0, |equal, pair| match pair {
        (own, called) if own == called => Some(equal + 1),
        (&Type::Ref(class), Type::Ref(_)) if class == object() => Some(equal),
        (Type::Int, Type::Byte | Type::Short) => Some(equal),
        _ => None,
    })
}

impl Mockups {
    /// The best match for a call among the methods of `mockups`; the earlier one wins a tie.
    pub(super) fn match_mockup(
        &self,
        mockups: impl Iterator<Item = ClassId>,
        name: Symbol,
        descriptor: Descriptor,
        is_static: bool,
    ) -> Option<MethodId> {
        let mut best = None;
        for mockup in mockups {
            // A subclass's constructors do its own initialising, so those that it inherits must not match.
            let is_inherited = self.stood_for_by(mockup).is_empty();
            for (id, method) in self.classes.methods_of(mockup) {
                if is_inherited && method.name == constructor() {
                    continue;
                }
                let score = fit(method, name, descriptor, is_static);
                if score > best.map(|(score, _)| score) {
                    best = score.map(|score| (score, id));
                }
            }
        }
        best.map(|(_, id)| id)
    }

    pub(super) fn fallback_of(&self, mockup: ClassId) -> Option<MethodId> {
        self.classes.methods_of(mockup).map(|(id, _)| id).find(|&id| self.is_fallback(id))
    }

    pub(crate) fn is_fallback(&self, method: MethodId) -> bool {
        annotation(&self.classes.method(method).annotations, sym!("jarward/mockup/Fallback")).is_some()
    }

    pub(crate) fn is_lazy(&self, method: MethodId) -> bool {
        annotation(&self.classes.method(method).annotations, sym!("jarward/mockup/Lazy")).is_some()
    }

    pub(crate) fn is_guard(&self, method: MethodId) -> bool {
        annotation(&self.classes.method(method).annotations, sym!("jarward/mockup/Guard")).is_some()
    }

    pub(crate) fn query(&self, method: MethodId) -> Option<Query> {
        let mark = annotation(&self.classes.method(method).annotations, sym!("jarward/mockup/Query"))?;
        Some(if is_set(mark, "view") { Query::View } else { Query::Answer })
    }

    /// Whether some mockup extends the one that stands for the class.
    pub(crate) fn has_refined_mockup(&self, class: Symbol) -> bool {
        self.standing_for(class).next().is_some_and(|mockup| self.extended.contains(&mockup))
    }

    /// Whether null is followed in the variables of the class, as it is in those of text.
    pub(crate) fn is_nullable(&self, class: Symbol) -> bool {
        self.standing_for(class)
            .next()
            .and_then(|id| self.declarations.get(&id))
            .is_some_and(|found| found.is_nullable)
    }

    /// Whether the text of the class is never input, as that of a number or a date is not.
    pub(crate) fn is_clean_text(&self, class: Symbol) -> bool {
        let mut declarations = self.standing_for(class).filter_map(|id| self.declarations.get(&id));
        declarations.next().is_some_and(|found| found.is_text && found.is_clean)
    }
}
