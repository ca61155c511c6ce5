//! Suppressions: entries of `jarward.toml`, and annotations in the code.

use anyhow::{Result, ensure};
use jarward_analysis::guideline::Guideline;
use jarward_analysis::outcome::Location;
use jarward_ir::{Annotation, Class, Flags, Method, Symbol, Type};
use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::{Program, Standing, Triaged};
use crate::console;
use crate::options::{List, ProjectFile};

/// The simple names of the annotations that suppress, whatever their package.
const ANNOTATIONS: [&str; 2] = ["SuppressJarward", "SuppressFBWarnings"];

/// A `[[suppress]]` table.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SuppressionEntry {
    guideline: List<String>,
    /// A class, or `package.*`.
    class: String,
    method: Option<String>,
    reason: String,
}

impl SuppressionEntry {
    /// Rejects what the types of the keys let through. `place` is where the entry is written.
    pub(crate) fn validate(&self, place: &str, guidelines: &[&str]) -> Result<()> {
        ensure!(!self.guideline.0.is_empty(), "{place}: a suppression needs a guideline");
        for name in &self.guideline.0 {
            let suggestion = || console::suggestion(name, guidelines.iter().copied());
            ensure!(
                guidelines.contains(&name.as_str()),
                "{place}: unknown guideline `{name}`{}",
                suggestion()
            );
        }
        ensure!(!self.reason.trim().is_empty(), "{place}: a suppression needs a reason");
        Ok(())
    }

    fn names(&self, class: &str) -> bool {
        match self.class.strip_suffix('*') {
            Some(prefix) => class.starts_with(prefix),
            None => class.replace('$', ".") == self.class.replace('$', "."),
        }
    }
}

/// The suppressions of a run, for the guidelines that it checks.
pub(crate) struct Suppressions(Vec<Suppression>);

struct Suppression {
    guideline: usize,
    scope: Scope,
    /// What to say if it hides nothing; `None` for one that was written for another tool.
    if_unused: Option<String>,
}

enum Scope {
    /// With their nested classes.
    Classes(Vec<String>),
    /// By class, name and descriptor.
    Methods(FxHashSet<(String, String, String)>),
}

impl Suppressions {
    pub(crate) fn collect(
        file: Option<&ProjectFile>,
        program: &Program<'_>,
        guidelines: &[Guideline],
    ) -> Self {
        let mut all = Self(Vec::new());
        for (place, entry) in file.into_iter().flat_map(ProjectFile::suppressions) {
            let named = guidelines.iter().enumerate().filter(|(_, it)| entry.guideline.0.contains(&it.name));
            for (index, guideline) in named {
                all.add_entry(&place, entry, program, (index, &guideline.name));
            }
        }
        for class in program.0 {
            let name = || dotted(class.name);
            all.add_annotated(&class.annotations, guidelines, name, || Scope::Classes(vec![name()]));
            // A bridge method gets a copy of its target's annotations.
            for method in class.methods.iter().filter(|method| !method.flags.contains(Flags::BRIDGE)) {
                let scope = || Scope::of_methods(program, [(&**class, method)]);
                all.add_annotated(
                    &method.annotations,
                    guidelines,
                    || format!("{}.{}", name(), method.name),
                    scope,
                );
            }
        }
        all
    }

    fn add_entry(
        &mut self,
        place: &str,
        entry: &SuppressionEntry,
        program: &Program<'_>,
        (guideline, name): (usize, &str),
    ) {
        let classes = program.0.iter().map(|class| &**class).filter(|class| entry.names(&dotted(class.name)));
        let scope = match &entry.method {
            None => Scope::Classes(classes.map(|class| dotted(class.name)).collect()),
            Some(name) => {
                let methods =
                    classes.flat_map(|class| class.methods.iter().map(move |method| (class, method)));
                Scope::of_methods(program, methods.filter(|(_, method)| *method.name == **name))
            }
        };
        let method = entry.method.as_ref().map_or_else(String::new, |method| format!(".{method}"));
        let if_unused = format!("{place}: unused suppression of {name} in {}{method}", entry.class);
        self.0.push(Suppression { guideline, scope, if_unused: Some(if_unused) });
    }

    fn add_annotated(
        &mut self,
        annotations: &[Annotation],
        guidelines: &[Guideline],
        place: impl Fn() -> String,
        scope: impl Fn() -> Scope,
    ) {
        for annotation in annotations {
            let simple_name = annotation.class.rsplit(['/', '$']).next().unwrap_or_default();
            if !ANNOTATIONS.contains(&simple_name) {
                continue;
            }
            for value in annotation.names("value") {
                for (guideline, Guideline { name, .. }) in guidelines.iter().enumerate() {
                    let if_unused = if *value == **name {
                        Some(format!("unused suppression: @{simple_name}(\"{name}\") on {}", place()))
                    } else if is_bug_pattern_of(&value, name) {
                        None
                    } else {
                        continue;
                    };
                    self.0.push(Suppression { guideline, scope: scope(), if_unused });
                }
            }
        }
    }

    /// Hides the findings that a suppression covers, and returns a warning for each unused one.
    pub(crate) fn apply(self, findings: &mut [Triaged<'_>]) -> Vec<String> {
        let mut warnings = Vec::new();
        for Suppression { guideline, scope, mut if_unused } in self.0 {
            for triaged in &mut *findings {
                if triaged.finding.guideline == guideline && scope.contains(&triaged.finding.location) {
                    triaged.standing = Standing::Suppressed;
                    if_unused = None;
                }
            }
            warnings.extend(if_unused);
        }
        warnings
    }
}

impl Scope {
    fn of_methods<'a>(
        program: &Program<'a>,
        methods: impl IntoIterator<Item = (&'a Class, &'a Method)>,
    ) -> Self {
        let inside = methods.into_iter().flat_map(|(class, method)| program.written_in(class, method));
        let key = |(class, method): (&Class, &Method)| {
            (dotted(class.name), method.name.to_string(), method.descriptor.text().to_string())
        };
        Self::Methods(inside.map(key).collect())
    }

    fn contains(&self, at: &Location) -> bool {
        match self {
            Self::Classes(classes) => classes.iter().any(|class| {
                at.class
                    .strip_prefix(class)
                    .is_some_and(|nested| nested.is_empty() || nested.starts_with('$'))
            }),
            Self::Methods(methods) => {
                methods.contains(&(at.class.clone(), at.method.clone(), at.descriptor.clone()))
            }
        }
    }
}

/// SpotBugs names its patterns like `SQL_INJECTION_JDBC`, which covers the guideline `sql-injection`.
fn is_bug_pattern_of(pattern: &str, guideline: &str) -> bool {
    let prefix = guideline.to_uppercase().replace('-', "_");
    pattern.strip_prefix(&prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with('_'))
}

fn dotted(class: Symbol) -> String {
    Type::Ref(class).to_string()
}
