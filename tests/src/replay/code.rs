//! Finds the instructions behind the names and lines of a report.

use std::collections::HashMap;
use std::path::PathBuf;

use jarward_frontend::{ClassPath, LoadOptions};
use jarward_ir::{Body, Call, CallKind, Class, Expr, Line, Method, MethodRef, Symbol, Terminator};
use serde_json::Value;

/// How a trace names the body of a lambda, and the class that stands for it.
pub(super) const LAMBDA: &str = "a lambda";

pub(super) struct Code {
    classes: ClassPath,
    /// The positions of the classes that a report calls by a name: one of that name, and those of its lambdas.
    by_name: HashMap<String, Vec<usize>>,
}

/// A line of a method.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    code: &'a Code,
    pub(super) class: &'a str,
    method: &'a str,
    descriptor: &'a str,
    pub(super) line: Line,
}

fn dotted(class: Symbol) -> String {
    class.replace('/', ".")
}

/// The class in the name of a method, which is `Class.name` or `new Class`.
pub(super) fn class_of(method: &str) -> Option<&str> {
    method.strip_prefix("new ").or_else(|| Some(method.rsplit_once('.')?.0))
}

fn name_of(method: &str) -> &str {
    if method.starts_with("new ") { "<init>" } else { method.rsplit('.').next().unwrap_or(method) }
}

pub(super) fn is_named(method: MethodRef, spelled: &str) -> bool {
    *method.name == *name_of(spelled)
        && (method.class.starts_with('[') || class_of(spelled) == Some(&dotted(method.class)))
}

impl Code {
    pub(super) fn load(inputs: &[PathBuf]) -> Self {
        let options = LoadOptions { paths: inputs.to_vec(), ..LoadOptions::default() };
        let classes = jarward_frontend::load(&options, &|_| {}).expect("the inputs can be read");
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for (position, class) in classes.application().iter().enumerate() {
            by_name
                .entry(dotted(class.lambda_host.map_or(class.name, |(host, _)| host)))
                .or_default()
                .push(position);
        }
        Self { classes, by_name }
    }

    pub(super) fn place<'a>(&'a self, location: &'a Value) -> Option<Place<'a>> {
        let [class, method, descriptor] = ["class", "method", "descriptor"].map(|key| location[key].as_str());
        let line = location["line"].as_u64().unwrap_or(0) as Line;
        let place = Place { code: self, class: class?, method: method?, descriptor: descriptor?, line };
        let mut blocks = place.bodies().flat_map(|body| &body.blocks);
        blocks
            .any(|block| block.terminator_line == line || block.stmts.iter().any(|stmt| stmt.line == line))
            .then_some(place)
    }

    fn with_lambdas(&self, name: &str) -> impl Iterator<Item = &Class> + use<'_> {
        self.by_name.get(name).into_iter().flatten().map(|&position| &*self.classes.application()[position])
    }

    fn class(&self, name: &str) -> Option<&Class> {
        self.with_lambdas(name).find(|class| class.lambda_host.is_none())
    }

    /// The class and those above it, as far as they are the application's, and the first that are not.
    fn ancestry(&self, name: &str) -> Vec<String> {
        let (mut all, mut next) = (vec![name.to_owned()], 0);
        while let Some(name) = all.get(next) {
            let parents = self
                .class(name)
                .into_iter()
                .flat_map(|class| class.superclass.iter().chain(&class.interfaces));
            let parents: Vec<_> =
                parents.map(|&parent| dotted(parent)).filter(|parent| !all.contains(parent)).collect();
            all.extend(parents);
            next += 1;
        }
        all
    }

    pub(super) fn is_subtype(&self, class: &str, supertype: &str) -> bool {
        self.ancestry(class).iter().any(|above| above == supertype)
    }

    /// Whether one object can have both types.
    pub(super) fn may_overlap(&self, left: &str, right: &str) -> bool {
        let has_both = |class: &str| [left, right].iter().all(|ty| self.is_subtype(class, ty));
        has_both(left) || has_both(right) || self.by_name.keys().any(|class| has_both(class))
    }

    /// Whether a call names a method, or one that it overrides or inherits.
    pub(super) fn may_run(&self, call: &Call, callee: &str) -> bool {
        let named = dotted(call.method.class);
        let Some(class) = class_of(callee) else {
            return call.kind == CallKind::Virtual
                || call.method.name.starts_with("lambda$")
                || call.method.class.contains("$$Lambda");
        };
        let may_dispatch = || {
            call.kind == CallKind::Virtual
                && (self.class(&named).is_none() || self.may_overlap(&named, class))
        };
        *call.method.name == *name_of(callee) && (self.is_subtype(&named, class) || may_dispatch())
    }

    /// Whether a call may go to a library, or through a proxy, which may then call the application.
    pub(super) fn may_call_back(&self, call: &Call) -> bool {
        let ancestry = self.ancestry(&dotted(call.method.class));
        let mut declared = ancestry
            .iter()
            .filter_map(|name| self.class(name)?.method(call.method.name, call.method.descriptor));
        declared.next().is_none_or(|method| method.body.is_none())
    }
}

impl<'a> Place<'a> {
    fn methods(self) -> impl Iterator<Item = (&'a Class, &'a Method)> {
        let all = self
            .code
            .with_lambdas(self.class)
            .flat_map(|class| class.methods.iter().map(move |method| (class, method)));
        all.filter(move |(class, method)| {
            *class.lambda_host.map_or(method.name, |(_, host)| host) == *self.method
                && *method.descriptor.text() == *self.descriptor
        })
    }

    /// There are several if the lambdas of a method have the same type.
    pub(super) fn bodies(self) -> impl Iterator<Item = &'a Body> {
        self.methods().filter_map(|(_, method)| method.body.as_deref())
    }

    fn expressions(self) -> impl Iterator<Item = &'a Expr> {
        let stmts = self.bodies().flat_map(|body| &body.blocks).flat_map(|block| &block.stmts);
        stmts.filter(move |stmt| stmt.line == self.line).map(|stmt| &stmt.expr)
    }

    pub(super) fn has(self, is_wanted: impl Fn(&Expr) -> bool) -> bool {
        self.expressions().any(is_wanted)
    }

    pub(super) fn calls(self) -> impl Iterator<Item = &'a Call> {
        self.expressions().filter_map(|expr| if let Expr::Call(call) = expr { Some(&**call) } else { None })
    }

    pub(super) fn is_static(self) -> bool {
        self.methods().any(|(class, method)| method.is_static() || class.lambda_host.is_some())
    }

    /// Whether it is the first line of its method or one that returns, where a framework's own steps are placed.
    pub(super) fn is_at_an_end(self) -> bool {
        let blocks = || self.bodies().flat_map(|body| &body.blocks);
        let mut lines = blocks()
            .flat_map(|block| block.stmts.iter().map(|stmt| stmt.line).chain([block.terminator_line]));
        lines.all(|line| line == 0 || line >= self.line)
            || blocks().any(|block| {
                matches!(block.terminator, Terminator::Return(_)) && block.terminator_line == self.line
            })
    }

    pub(super) fn is_annotated(self) -> bool {
        self.methods().any(|(class, method)| !method.annotations.is_empty() || !class.annotations.is_empty())
    }

    pub(super) fn is_in_method_of(self, other: Self) -> bool {
        (self.class, self.method, self.descriptor) == (other.class, other.method, other.descriptor)
    }

    pub(super) fn is_in(self, method: &str) -> bool {
        match method {
            LAMBDA => {
                self.method.starts_with("lambda$")
                    || self.methods().any(|(class, _)| class.lambda_host.is_some())
            }
            _ => class_of(method) == Some(self.class) && name_of(method) == self.method,
        }
    }
}
