//! `jarward ir`: prints or verifies the three-address IR.

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::{Result, ensure};
use jarward_frontend::LoadOptions;
use jarward_ir::{Class, MethodRef};
use rayon::prelude::*;

use crate::console::{counted, printable, printable_lines, suggestion};
use crate::options::IrOptions;
use crate::{Status, output, pipeline};

/// How many classes are printed to memory before they are written out.
const BATCH: usize = 256;

pub(super) fn run(options: &IrOptions) -> Result<Status> {
    pipeline::on_threads(None, || {
        let input =
            LoadOptions { paths: vec![options.path.clone()], classpath: Vec::new(), analyze: Vec::new() };
        let loaded = &*Box::leak(Box::new(jarward_frontend::load(&input, &|_| {})?));
        pipeline::warn_of_damage(loaded);
        let classes = match &options.selection {
            Some(selection) => select(loaded.application(), selection)?,
            None => loaded.application().iter().map(|class| Cow::Borrowed(&**class)).collect(),
        };
        let unreadable = loaded.damage().len();
        if options.verify {
            return verify(&classes, unreadable);
        }
        for batch in classes.chunks(BATCH) {
            let text: String = batch.par_iter().map(|class| format!("{class}\n")).collect();
            output::print(&printable_lines(&text))?;
        }
        Ok(if unreadable > 0 { Status::Incomplete } else { Status::Clean })
    })
}

/// The classes that `CLASS[#METHOD]` names, with only that method. The package may be left out.
fn select<'a>(classes: &'a [Arc<Class>], selection: &str) -> Result<Vec<Cow<'a, Class>>> {
    let (wanted, method) = selection.split_once('#').unwrap_or((selection, "*"));
    let dotted = |name: &str| format!(".{}", name.replace(['/', '$'], "."));
    let (names, tail): (Vec<_>, _) =
        (classes.iter().map(|class| dotted(&class.name)).collect(), dotted(wanted));
    let is_exact = names.contains(&tail);
    let named = names
        .iter()
        .zip(classes)
        .filter(|(name, _)| if is_exact { **name == tail } else { name.ends_with(&tail) });
    let mut selected: Vec<_> = named.map(|(_, class)| Cow::Borrowed(&**class)).collect();
    let known = names.iter().map(|name| &name[1..]);
    ensure!(!selected.is_empty(), "there is no class `{wanted}`{}", suggestion(wanted, known));

    if method != "*" {
        let known: Vec<_> =
            selected.iter().flat_map(|class| &class.methods).map(|own| own.name.as_str()).collect();
        ensure!(known.contains(&method), "`{wanted}` has no method `{method}`{}", suggestion(method, known));
        for class in selected.iter_mut().map(Cow::to_mut) {
            class.fields = Box::default();
            class.methods = class.methods.iter().filter(|own| *own.name == *method).cloned().collect();
        }
        selected.retain(|class| !class.methods.is_empty());
    }
    Ok(selected)
}

fn verify(classes: &[Cow<'_, Class>], unreadable: usize) -> Result<Status> {
    let failures = classes.par_iter().flat_map_iter(|class| {
        class.methods.iter().filter_map(|method| {
            let error = jarward_ir::verify(method).err()?;
            let method = MethodRef { class: class.name, name: method.name, descriptor: method.descriptor };
            Some(format!("{}\n", printable(&format!("{method}: {error}"))))
        })
    });
    let failures: Vec<String> = failures.collect();
    let declared = || classes.iter().filter(|class| class.lambda_host.is_none());
    let methods = declared().flat_map(|class| &class.methods).filter(|method| method.body.is_some());
    let failed = failures.len() + unreadable;
    let counts = [
        counted(declared().count(), "class"),
        counted(methods.count(), "method"),
        counted(failed, "failure"),
    ];
    output::print(&format!("{}{}\n", failures.concat(), counts.join(", ")))?;
    Ok(if failed > 0 { Status::Findings } else { Status::Clean })
}
