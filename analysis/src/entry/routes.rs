//! The regular expressions of the variables in routes, such as `/items/{id:[0-9]+}`.

use jarward_ir::{Annotation, Symbol};

use crate::description::Names;

/// What a variable must match. `levels` are the annotations of a method and of its class, and all paths of the
/// first of `mappings` that has the variable must restrict it.
pub(super) fn pattern(mappings: &Names, levels: [&[Annotation]; 2], variable: &str) -> Option<Symbol> {
    let paths = |annotations: &[Annotation]| {
        let own = annotations.iter().filter(|it| mappings.contains(it.class));
        own.map(|it| it.names("value").chain(it.names("path")).collect()).find(|all: &Vec<_>| !all.is_empty())
    };
    let declares = |path: &Symbol| variables(path).any(|(name, _)| name == variable);
    let paths = levels.into_iter().filter_map(paths).find(|paths| paths.iter().any(declares))?;
    let of_path = |path: &Symbol| {
        let regex = variables(path).filter(|&(name, _)| name == variable).last()?.1?;
        (!path.contains("${")).then(|| format!("(?:{regex})"))
    };
    Some(Symbol::new(&paths.iter().map(of_path).collect::<Option<Vec<_>>>()?.join("|")))
}

/// The names in a path, each with its expression.
fn variables(mut path: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    std::iter::from_fn(move || {
        let (inside, mut depth) = (path.split_once('{')?.1, 1);
        let end = inside.find(|c| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth == 0
        })?;
        path = &inside[end..];
        let parts = inside[..end].split_once(':');
        Some(parts.map_or((inside[..end].trim(), None), |(name, regex)| (name.trim(), Some(regex.trim()))))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_expression_may_have_braces_of_its_own() {
        let found: Vec<_> = super::variables("/{a:[0-9]{2}}/{ b }/{c").collect();
        assert_eq!(found, [("a", Some("[0-9]{2}")), ("b", None)]);
    }
}
