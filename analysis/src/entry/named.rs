//! The entry points that the user names.

use jarward_ir::{Flags, Symbol, Type};

use super::EntryPoint;
use crate::options::AnalysisError;
use crate::program::Program;

pub(super) fn entry_points(program: &Program, entries: &[String]) -> Result<Vec<EntryPoint>, AnalysisError> {
    let mut found = Vec::new();
    for entry in entries {
        found.extend(
            resolve(program, entry)
                .map_err(|cause| AnalysisError::BadEntry { entry: entry.clone(), cause })?,
        );
    }
    Ok(found)
}

fn resolve(program: &Program, entry: &str) -> Result<Vec<EntryPoint>, String> {
    let (written, name) = entry.split_once('#').ok_or("expected CLASS#METHOD or CLASS#*")?;
    let flatten = |class: &str| class.replace(['/', '$'], ".");
    let classes = || program.classes.application().map(|class| program.classes.class(class).name);
    let class = classes().find(|class| flatten(class) == flatten(written)).ok_or_else(|| {
        let simple = format!(".{}", flatten(written).rsplit('.').next().unwrap_or_default());
        let similar = classes().find(|class| flatten(class).ends_with(&simple));
        let hint =
            similar.map(|class: Symbol| format!("; did you mean {}?", Type::Ref(class))).unwrap_or_default();
        format!("the application has no class {written}{hint}")
    })?;
    let methods = program.resolver.visible_methods(class, |method| match name {
        "*" => method.flags.contains(Flags::PUBLIC) && !method.flags.contains(Flags::SYNTHETIC),
        _ => method.name.as_str() == name,
    });
    if methods.is_empty() {
        let wanted = if name == "*" { "public method".into() } else { format!("method {name}") };
        return Err(format!("{written} has no {wanted} with a body"));
    }
    Ok(methods.into_iter().map(|method| EntryPoint::new(method, class)).collect())
}
