//! Finds the IR behind the names in a finding.

use std::sync::Arc;

use jarward_analysis::outcome::Location;
use jarward_ir::{Class, Expr, Method, Stmt, Symbol};
use rustc_hash::FxHashSet;

use super::identity;

/// The application's classes, sorted by name.
pub(crate) struct Program<'a>(pub(crate) &'a [Arc<Class>]);

impl<'a> Program<'a> {
    pub(super) fn named(&self, name: Symbol) -> Option<&'a Class> {
        Some(&self.0[self.0.binary_search_by_key(&name, |class| class.name).ok()?])
    }

    /// The statements on the line of a location, or of its whole method if it has no line.
    pub(super) fn statements_at(&self, location: &Location) -> impl Iterator<Item = &'a Stmt> {
        self.named(internal_name(&location.class))
            .into_iter()
            .flat_map(|class| &class.methods)
            .filter(|method| is_at(method, location))
            .flat_map(statements)
            .filter(|stmt| location.line.is_none_or(|line| stmt.line == line))
    }

    /// A method and all that is written inside it: its lambdas and anonymous classes, at any depth.
    pub(super) fn written_in(&self, class: &'a Class, method: &'a Method) -> Vec<(&'a Class, &'a Method)> {
        let outermost = class.name.split('$').next().unwrap_or_default();
        let is_inside = |other: &Class| {
            other.lambda_host.is_some()
                || other.name.strip_prefix(outermost).is_some_and(identity::has_anonymous_part)
        };
        let mut found = vec![(class, method)];
        let mut seen = FxHashSet::from_iter([(class.name, method.name, method.descriptor)]);
        let mut next = 0;
        while let Some(&(owner, method)) = found.get(next) {
            next += 1;
            let mut add = |class: &'a Class, method: &'a Method| {
                if seen.insert((class.name, method.name, method.descriptor)) {
                    found.push((class, method));
                }
            };
            for stmt in statements(method) {
                let created = match &stmt.expr {
                    Expr::New(name) => *name,
                    // Kotlin keeps a lambda that captures nothing in a static field of its class.
                    Expr::LoadField { object: None, field } if field.class != owner.name => field.class,
                    Expr::Call(call) if identity::is_lambda(&call.method.name) => {
                        if let Some(class) = self.named(call.method.class)
                            && let Some(lambda) = class.method(call.method.name, call.method.descriptor)
                        {
                            add(class, lambda);
                        }
                        continue;
                    }
                    _ => continue,
                };
                if let Some(class) = self.named(created).filter(|class| is_inside(class)) {
                    class.methods.iter().for_each(|method| add(class, method));
                }
            }
        }
        found
    }
}

pub(super) fn internal_name(class: &str) -> Symbol {
    Symbol::new(&class.replace('.', "/"))
}

fn is_at(method: &Method, location: &Location) -> bool {
    *method.name == *location.method && *method.descriptor.text() == *location.descriptor
}

fn statements(method: &Method) -> impl Iterator<Item = &Stmt> {
    method.body.iter().flat_map(|body| &body.blocks).flat_map(|block| &block.stmts)
}
