//! Which declaration a call or a field access means, by the rules of JVMS 5.4.3 to 5.4.6.
//!
//! Nearly always it is the nearest one of that name, which is all that the [`resolver`](super::resolve) looks for. So
//! these functions give the class from which looking by name is right.

use jarward_ir::{Flags, MethodRef, Symbol};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::object;
use super::resolve::Resolver;

fn package(class: Symbol) -> &'static str {
    class.as_str().rsplit_once('/').map_or("", |(package, _)| package)
}

impl Resolver {
    /// The application's declarations of a method in the supertypes of a class, nearest first, each with its flags.
    fn declarations(&self, class: Symbol, method: MethodRef) -> SmallVec<[(Symbol, Flags); 4]> {
        let declared = |&owner: &Symbol| {
            let found = self
                .classes
                .class(self.classes.application_class(owner)?)
                .method(method.name, method.descriptor)?;
            let is_hidden = found.flags.intersects(Flags::PRIVATE | Flags::STATIC)
                && owner != class
                && self.hierarchy.ancestry(owner).is_interface;
            (!is_hidden).then_some((owner, found.flags))
        };
        self.hierarchy.ancestry(class).order.iter().filter_map(declared).collect()
    }

    /// The class that declares the method which a call names, if that is private, so that the call does not dispatch.
    pub(crate) fn private_owner(&self, method: MethodRef) -> Option<Symbol> {
        self.classes.application_class(method.class)?;
        let &(owner, flags) = self.declarations(method.class, method).first()?;
        flags.contains(Flags::PRIVATE).then_some(owner)
    }

    /// Where to look for the method that a virtual call runs on an object of exactly the class `receiver`.
    pub(crate) fn select(&self, receiver: Symbol, method: MethodRef) -> Symbol {
        if !self.classes.is_application(receiver) || receiver == method.class {
            return receiver;
        }
        let is_open = |flags: Flags| {
            flags.intersects(Flags::PUBLIC | Flags::PROTECTED) && !flags.contains(Flags::STATIC)
        };
        let candidates = self.declarations(receiver, method);
        if candidates.iter().all(|&(_, flags)| is_open(flags)) {
            return receiver;
        }
        // A method of a library is open, or the application could not call it.
        let resolved = self.declarations(method.class, method).first().copied();
        let resolved @ (owner, flags) = resolved.unwrap_or((object(), Flags::PUBLIC));
        if flags.contains(Flags::PRIVATE) {
            return owner;
        }
        // JVMS 5.4.5: a method overrides one that it can see, and through that all which that one overrides.
        let is_class = |class| !self.hierarchy.ancestry(class).is_interface;
        let is_below =
            |class| class != owner && (!is_class(owner) || self.hierarchy.is_subtype(class, owner));
        let mut overriding = SmallVec::<[_; 4]>::from_slice(&[resolved]);
        for &(class, flags) in
            candidates.iter().rev().filter(|&&(class, _)| is_class(class) && is_below(class))
        {
            let sees = |&(above, flags): &(Symbol, Flags)| is_open(flags) || package(above) == package(class);
            if !flags.intersects(Flags::PRIVATE | Flags::STATIC) && overriding.iter().any(sees) {
                overriding.push((class, flags));
            }
        }
        let is_passed_over =
            |candidate: &&(Symbol, Flags)| is_class(candidate.0) && !overriding.contains(candidate);
        let skipped = candidates.iter().take_while(is_passed_over).count();
        if skipped == 0 { receiver } else { self.behind(&candidates, skipped).unwrap_or(method.class) }
    }

    /// Where to look once the first declarations, at least one, are passed over.
    fn behind(&self, candidates: &[(Symbol, Flags)], skipped: usize) -> Option<Symbol> {
        let (last, rest) = (candidates[skipped - 1].0, &candidates[skipped..]);
        let is_overridden =
            |owner| rest.iter().any(|&(other, _)| other != owner && self.hierarchy.is_subtype(other, owner));
        let is_selected = |&&(owner, flags): &&(Symbol, Flags)| {
            !self.hierarchy.ancestry(owner).is_interface
                || !flags.contains(Flags::ABSTRACT) && !is_overridden(owner)
        };
        let selected = rest.iter().find(is_selected).map(|&(owner, _)| owner);
        selected.or_else(|| self.superclass(last).filter(|&it| it != object()))
    }

    /// Where to look for the method that `invokespecial` runs from code of the class `caller`.
    pub(crate) fn select_special(&self, caller: Symbol, method: MethodRef) -> Symbol {
        let names_superclass = caller != method.class
            && !method.name.starts_with('<')
            && !self.hierarchy.ancestry(method.class).is_interface
            && self.hierarchy.is_subtype(caller, method.class);
        let Some(start) = self.superclass(caller).filter(|_| names_superclass) else { return method.class };
        if start == method.class {
            return start;
        }
        let candidates = self.declarations(start, method);
        let skipped = candidates.iter().take_while(|(_, flags)| flags.contains(Flags::STATIC)).count();
        if skipped == 0 { start } else { self.behind(&candidates, skipped).unwrap_or(method.class) }
    }

    fn superclass(&self, class: Symbol) -> Option<Symbol> {
        self.classes.declaration(class)?.superclass
    }

    /// The types in which a field is looked for, in order: each class comes before its interfaces, and those before
    /// its superclass.
    pub(super) fn field_owners(&self, class: Symbol) -> Vec<Symbol> {
        let (mut owners, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![class]);
        while let Some(name) = pending.pop() {
            if !seen.insert(name) {
                continue;
            }
            owners.push(name);
            if let Some(declared) = self.classes.declaration(name) {
                pending.extend(declared.superclass.iter().chain(declared.interfaces.iter().rev()));
            }
        }
        // A mockup also has the types that it stands for.
        owners.extend(self.hierarchy.ancestry(class).order.iter().filter(|name| !seen.contains(name)));
        owners
    }
}
