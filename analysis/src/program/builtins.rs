//! Finds the builtin typings that apply to a method.

use std::sync::Arc;

use jarward_ir::{Annotation, Class, MethodRef, Symbol, Type};
use rustc_hash::FxHashMap;

use super::classes::Classes;
use super::constructor;
use super::hierarchy::Hierarchy;
use crate::guideline::{Builtin, Guideline, MethodPattern, Placeholder, Subject, WordPart};
use crate::intern::Memo;

/// One builtin of one guideline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rule {
    pub(crate) guideline: u32,
    builtin: u32,
}

/// The rules of a method, sorted, so that those of one guideline are adjacent. Never empty.
pub(crate) type Rules = Arc<[Rule]>;

pub(crate) struct Builtins {
    classes: Arc<Classes>,
    hierarchy: Arc<Hierarchy>,
    guidelines: Arc<[Guideline]>,
    /// The patterns by class, with `/` for each `$`, and each pattern's position in its builtin.
    named: FxHashMap<Symbol, Vec<(Rule, usize)>>,
    annotated: Vec<(Symbol, Rule)>,
    flat_names: Memo<Symbol, Symbol>,
    rules: Memo<MethodRef, Option<Rules>>,
    has_obligations: bool,
    minds_order: bool,
}

fn flatten(class: Symbol) -> Symbol {
    if class.contains('$') { Symbol::new(&class.replace('$', "/")) } else { class }
}

fn all_rules(guidelines: &[Guideline]) -> impl Iterator<Item = (Rule, &Builtin)> {
    (0..).zip(guidelines).flat_map(|(guideline, content)| {
        (0..).zip(&content.builtins).map(move |(builtin, content)| (Rule { guideline, builtin }, content))
    })
}

/// Whether a parameter type as a guideline spells it means the actual one.
fn spells(written: Type, actual: Type) -> bool {
    let dotted = |ty: Type| ty.to_string().replace('$', ".");
    written == actual || format!(".{}", dotted(actual)).ends_with(&format!(".{}", dotted(written)))
}

impl Builtins {
    pub(super) fn new(
        classes: Arc<Classes>,
        hierarchy: Arc<Hierarchy>,
        guidelines: Arc<[Guideline]>,
    ) -> Self {
        let mut index = Self {
            classes,
            hierarchy,
            guidelines: guidelines.clone(),
            named: FxHashMap::default(),
            annotated: Vec::new(),
            flat_names: Memo::default(),
            rules: Memo::default(),
            has_obligations: guidelines.iter().any(Guideline::has_obligation),
            minds_order: guidelines.iter().any(Guideline::minds_order),
        };
        for (rule, builtin) in all_rules(&guidelines) {
            for (position, pattern) in builtin.methods.iter().enumerate() {
                match *pattern {
                    MethodPattern::Named { class, .. } => {
                        index.named.entry(flatten(class)).or_default().push((rule, position));
                    }
                    MethodPattern::Annotated(class) => index.annotated.push((flatten(class), rule)),
                }
            }
        }
        index
    }

    pub(crate) fn builtin(&self, rule: Rule) -> &Builtin {
        &self.guidelines[rule.guideline as usize].builtins[rule.builtin as usize]
    }

    pub(crate) fn all_rules(&self) -> impl Iterator<Item = (Rule, &Builtin)> {
        all_rules(&self.guidelines)
    }

    /// Whether a builtin names a method of the class that may also be called through a supertype.
    pub(super) fn has_overriding_builtin(&self, class: Symbol) -> bool {
        let ancestry = self.hierarchy.ancestry(class);
        let is_inherited = |name: Option<Symbol>| {
            let declares =
                |above: Arc<Class>| above.methods.iter().any(|it| name.is_none_or(|name| it.name == name));
            ancestry.is_partial
                || ancestry.order[1..]
                    .iter()
                    .filter_map(|&above| self.classes.declaration(above))
                    .any(declares)
        };
        let patterns = self.named.get(&flatten(class)).into_iter().flatten();
        patterns.into_iter().any(|&(rule, at)| match self.builtin(rule).methods[at] {
            MethodPattern::Named { name, .. } => name != Some(constructor()) && is_inherited(name),
            MethodPattern::Annotated(_) => false,
        })
    }

    /// The rules for a method of `method.class`, or for one that it overrides.
    pub(crate) fn rules(&self, method: MethodRef) -> Option<Rules> {
        self.rules.get(method, || {
            let ancestry = self.hierarchy.ancestry(method.class);
            let classes =
                if method.name == constructor() { &ancestry.order[..1] } else { &ancestry.order[..] };
            let mut rules = Vec::new();
            for &class in classes {
                // A mockup class stands for many library classes at once, and is an instance of only one.
                if class != method.class
                    && self.classes.code_class(method.class).is_some()
                    && !self.classes.is_application(method.class)
                {
                    break;
                }
                let flat = self.flat_names.get(class, || flatten(class));
                let patterns = self.named.get(&flat).into_iter().flatten();
                let matching = patterns.filter(|&&(rule, at)| names(&self.builtin(rule).methods[at], method));
                rules.extend(matching.map(|&(rule, _)| rule));
                self.add_annotated(class, method, &mut rules);
            }
            let arity = method.descriptor.parameters().len();
            let is_missing =
                |placeholder| matches!(placeholder, Placeholder::Argument(n) if usize::from(n) > arity);
            rules.retain(|&rule| !self.builtin(rule).placeholders().any(is_missing));
            let lacks_result = |it| it == Subject::Result && method.descriptor.result() == Type::Void;
            rules.retain(|&rule| !self.builtin(rule).subjects().any(lacks_result));
            rules.sort_unstable();
            rules.dedup();
            (!rules.is_empty()).then(|| rules.into())
        })
    }

    fn add_annotated(&self, class: Symbol, method: MethodRef, rules: &mut Vec<Rule>) {
        if self.annotated.is_empty() {
            return;
        }
        let Some(declaration) = self.classes.declaration(class) else { return };
        let declared = declaration.method(method.name, method.descriptor);
        // An interface's annotation also covers what it inherits, as that of a repository does.
        let is_covered = method.name != constructor()
            && (declared.is_some() || self.hierarchy.ancestry(class).is_interface && class == method.class);
        let on_class: &[Annotation] = if is_covered { &declaration.annotations } else { &[] };
        for annotation in declared.into_iter().flat_map(|found| &found.annotations).chain(on_class) {
            let flat = flatten(annotation.class);
            rules.extend(self.annotated.iter().filter(|(name, _)| *name == flat).map(|&(_, rule)| rule));
        }
    }

    /// The rules that apply to `method` on an object of `class`, and not already to `method` as named.
    pub(crate) fn further_rules(&self, class: Symbol, method: MethodRef) -> Option<Rules> {
        if class == method.class {
            return None;
        }
        let actual = self.rules(MethodRef { class, ..method })?;
        let Some(declared) = self.rules(method) else { return Some(actual) };
        let further: Rules = actual.iter().copied().filter(|rule| !declared.contains(rule)).collect();
        (!further.is_empty()).then_some(further)
    }

    /// Whether the rule only says that a library method returns input. An override's body wins over it.
    pub(crate) fn is_library_source(&self, rule: Rule) -> bool {
        let builtin = self.builtin(rule);
        let raw = self.guidelines[rule.guideline as usize].input.as_ref().map(|input| input.raw);
        let is_source = |word: &Vec<WordPart>| raw.is_none_or(|raw| word.contains(&WordPart::Letter(raw)));
        let is_library = |pattern: &MethodPattern| matches!(pattern, MethodPattern::Named { class, .. } if !self.classes.is_application(*class));
        !builtin.has_events()
            && builtin.returns.iter().any(is_source)
            && builtin.methods.iter().all(is_library)
    }

    /// Whether some guideline is about the order of steps, other than those that write a page.
    pub(crate) fn minds_order(&self) -> bool {
        self.minds_order
    }

    /// Whether some guideline says how a run must end, so that it matters which calls can end one.
    pub(crate) fn has_obligations(&self) -> bool {
        self.has_obligations
    }
}

fn names(pattern: &MethodPattern, method: MethodRef) -> bool {
    let MethodPattern::Named { name, parameters, .. } = pattern else { return false };
    let actual = method.descriptor.parameters();
    name.map_or(!method.name.starts_with('<'), |name| name == method.name)
        && parameters.as_ref().is_none_or(|written| {
            written.len() == actual.len()
                && written.iter().zip(actual).all(|(&written, &actual)| spells(written, actual))
        })
}
