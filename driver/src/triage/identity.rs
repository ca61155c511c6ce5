//! What makes a finding the same one in a later run: no line numbers, and no numbers that compilers make up.

use jarward_analysis::outcome::{Finding, Location};
use jarward_ir::{ConcatPart, Constant, Descriptor, Expr};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::program::{Program, internal_name};

/// One entry of a baseline.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub(super) method: String,
    pub(super) guideline: String,
    pub(super) sink: Option<String>,
    /// A digest of the calls and literals on the line, which tells apart the findings of one method.
    pub(super) code: String,
    /// Sorted, with a repeat for each further source of the same name in one method.
    pub(super) sources: Vec<String>,
}

impl Identity {
    pub(super) fn of(finding: &Finding, guideline: &str, program: &Program<'_>) -> Self {
        let sources = finding.sources.iter().chain(&finding.further_sources);
        let mut sources: Vec<_> =
            sources.map(|source| format!("{} in {}", source.name, stable_method(&source.location))).collect();
        sources.sort();
        Self {
            method: stable_method(&finding.location),
            guideline: guideline.to_owned(),
            sink: finding.sink.clone(),
            code: code_digest(&finding.location, program),
            sources,
        }
    }

    /// Whether the classes of the sink and of all sources are in the program.
    pub(super) fn is_within(&self, program: &Program<'_>) -> bool {
        let sources = self.sources.iter().filter_map(|source| source.rsplit(" in ").next());
        sources.chain([self.method.as_str()]).all(|method| {
            let name = method.split('(').next().unwrap_or_default();
            let class = name.rsplit_once('.').map_or(name, |(class, _)| class);
            program.named(internal_name(class.split('$').next().unwrap_or_default())).is_some()
        })
    }

    /// Findings with different keys are never the same.
    pub(super) fn key(&self) -> (&str, &str, Option<&str>) {
        (&self.method, &self.guideline, self.sink.as_deref())
    }
}

/// Gives each finding of a run its own fingerprint; those that look alike are numbered in order.
#[derive(Default)]
pub(super) struct Fingerprints(FxHashMap<String, usize>);

impl Fingerprints {
    pub(super) fn next(&mut self, identity: &Identity) -> String {
        let (method, guideline, sink) = identity.key();
        let digest = digest([method, guideline, sink.unwrap_or_default(), &identity.code], 12);
        let count = self.0.entry(digest.clone()).or_default();
        *count += 1;
        format!("{digest}:{count}")
    }
}

fn code_digest(location: &Location, program: &Program<'_>) -> String {
    let mut words = Vec::new();
    for stmt in program.statements_at(location) {
        match &stmt.expr {
            Expr::Constant(Constant::String(literal)) => words.push(literal.as_str()),
            Expr::Call(call) if !call.method.name.contains('$') => words.push(call.method.name.as_str()),
            Expr::Concat(parts) => words.extend(parts.iter().filter_map(|part| match part {
                ConcatPart::Literal(literal) => Some(literal.as_str()),
                ConcatPart::Value(..) => None,
            })),
            _ => {}
        }
    }
    // A `finally` block is compiled once for each way out of its `try`.
    words.sort_unstable();
    words.dedup();
    digest(words, 4)
}

fn digest<'a>(words: impl IntoIterator<Item = &'a str>, bytes: usize) -> String {
    let mut hasher = Sha256::new();
    for word in words {
        hasher.update(word);
        hasher.update([0xFF]);
    }
    hasher.finalize()[..bytes].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// `com.shop.Cart.add(int)`. A lambda has no parameter list, which changes with what it captures.
fn stable_method(location: &Location) -> String {
    let class = without_numbers(&location.class);
    if is_lambda(&location.method) {
        return format!("{class}.{}", without_numbers(&location.method));
    }
    let parameters = Descriptor::parse(&location.descriptor).map_or(&[][..], Descriptor::parameters);
    let parameters: Vec<_> = parameters.iter().map(|ty| without_numbers(&ty.to_string())).collect();
    format!("{class}.{}({})", without_numbers(&location.method), parameters.join(", "))
}

/// Whether a method holds the body of a lambda, by the names that Java, Kotlin and Scala give them.
pub(super) fn is_lambda(method: &str) -> bool {
    method.starts_with("lambda$") || method.contains("$lambda") || method.contains("$anonfun$")
}

/// Whether the nested part of a class name, such as `$Item$1`, passes through a class with no name.
pub(super) fn has_anonymous_part(nested: &str) -> bool {
    nested.starts_with('$') && nested.split('$').any(|part| part.starts_with(|c: char| c.is_ascii_digit()))
}

/// Replaces the counters in `Cart$2`, `Cart$1Local`, `lambda$add$7` and `add$lambda-3` by `#`.
fn without_numbers(name: &str) -> String {
    let mut parts = name.split('$');
    let mut stable = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (prefix, part) = part.strip_prefix("lambda-").map_or(("$", part), |rest| ("$lambda$", rest));
        // A serializable lambda has a hash of its signature before the counter.
        let is_hash = name.starts_with("lambda$") && part.len() >= 6 && u32::from_str_radix(part, 16).is_ok();
        let rest = if is_hash { "" } else { part.trim_start_matches(|c: char| c.is_ascii_digit()) };
        stable.extend([prefix, if rest.len() < part.len() { "#" } else { "" }, rest]);
    }
    stable
}

#[cfg(test)]
mod tests {
    use super::without_numbers;

    #[test]
    fn only_the_numbers_that_compilers_make_up_are_dropped() {
        for (name, stable) in [
            ("v2.Sha256$Part2", "v2.Sha256$Part2"),
            ("Cart$12$3Local", "Cart$#$#Local"),
            ("lambda$get2$7", "lambda$get2$#"),
            ("lambda$get$c3a8f2e1$1", "lambda$get$#$#"),
            ("get$lambda-3", "get$lambda$#"),
            ("get$lambda$4", "get$lambda$#"),
            ("$anonfun$get$1", "$anonfun$get$#"),
        ] {
            assert_eq!(without_numbers(name), stable);
        }
    }
}
