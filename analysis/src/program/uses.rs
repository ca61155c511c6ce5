//! One scan of the application for the methods that it names and the fields that it writes.

use jarward_ir::{Descriptor, Expr, Flags, MethodRef, Symbol};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{FieldId, MethodId, Program, throwable};
use crate::guideline::{BitSet, WordPart};

#[derive(Default)]
pub(super) struct Uses {
    /// How many call instructions name each method.
    calls: FxHashMap<MethodRef, u32>,
    /// For each signature, the classes on which it is called.
    callers_of: FxHashMap<(Symbol, Descriptor), Vec<Symbol>>,
    written: FxHashSet<FieldId>,
    created: FxHashSet<Symbol>,
}

impl Uses {
    pub(super) fn scan(program: &Program) -> Self {
        let classes = &program.code[..program.application_count];
        let chunks = classes.par_chunks(classes.len().div_ceil(rayon::current_num_threads() * 2).max(1));
        let scanned = chunks.map(|classes| {
            let mut uses = Self::default();
            let bodies =
                classes.iter().flat_map(|class| &class.methods).filter_map(|method| method.body.as_ref());
            for stmt in bodies.flat_map(|body| &body.blocks).flat_map(|block| &block.stmts) {
                match &stmt.expr {
                    Expr::Call(call) => *uses.calls.entry(call.method).or_default() += 1,
                    Expr::StoreField { field, .. } => uses.written.extend(program.resolve_field(**field)),
                    Expr::New(class) => _ = uses.created.insert(*class),
                    _ => {}
                }
            }
            uses
        });
        let merged = scanned.reduce_with(|mut all, part| {
            part.calls.into_iter().for_each(|(method, count)| *all.calls.entry(method).or_default() += count);
            all.written.extend(part.written);
            all.created.extend(part.created);
            all
        });
        let mut uses = merged.unwrap_or_default();
        for method in uses.calls.keys() {
            uses.callers_of.entry((method.name, method.descriptor)).or_default().push(method.class);
        }
        uses
    }
}

impl Program {
    /// Every method that an instruction of the application names, in no fixed order.
    pub(crate) fn named_methods(&self) -> impl Iterator<Item = MethodRef> {
        self.uses.calls.keys().copied()
    }

    /// For each guideline, the letters that the library methods which the application names give to text.
    pub(crate) fn named_letters(&self) -> Vec<BitSet> {
        let named: Vec<_> =
            self.named_methods().filter(|method| !self.is_application(method.class)).collect();
        let rules: Vec<_> = named.par_iter().filter_map(|&method| self.rules(method)).collect();
        let mut letters = vec![0; self.guidelines.len()];
        for &rule in rules.iter().flat_map(|rules| rules.iter()) {
            for part in self.builtin(rule).returns.iter().flatten() {
                if let WordPart::Letter(letter) = part {
                    letters[rule.guideline as usize] |= 1 << letter;
                }
            }
        }
        letters
    }

    /// The library's exception classes that the application creates, or a mockup does.
    pub(crate) fn library_exceptions(&self) -> Vec<Symbol> {
        let bodies = self.code[self.application_count..].iter().flat_map(|class| &class.methods);
        let stmts = bodies
            .filter_map(|method| method.body.as_ref())
            .flat_map(|body| &body.blocks)
            .flat_map(|block| &block.stmts);
        let by_mockups =
            stmts.filter_map(|stmt| if let Expr::New(class) = stmt.expr { Some(class) } else { None });
        let mut classes: Vec<_> =
            self.uses.created.iter().copied().chain(by_mockups).chain([throwable()]).collect();
        classes.retain(|class| {
            class.ends_with("Exception") || class.ends_with("Error") || *class == throwable()
        });
        classes.retain(|&class| !self.is_application(class));
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// Whether some call instruction of the application could run the method.
    pub(crate) fn may_be_called(&self, method: MethodId) -> bool {
        let method = self.method_ref(method);
        if self.uses.calls.contains_key(&method) {
            return true;
        }
        let is_related =
            |&named: &Symbol| self.is_subtype(method.class, named) || self.is_subtype(named, method.class);
        !method.name.starts_with('<')
            && self
                .uses
                .callers_of
                .get(&(method.name, method.descriptor))
                .is_some_and(|all| all.iter().any(is_related))
    }

    /// Whether something other than the application's own code is expected to set the field.
    pub(crate) fn is_set_from_outside(&self, field: FieldId) -> bool {
        self.field(field).is_some_and(|(_, declared)| {
            let is_injected = !declared.annotations.is_empty() && !declared.flags.contains(Flags::FINAL);
            is_injected || !self.uses.written.contains(&field)
        })
    }
}
