//! Checks that no code is left out: entry points, static initialisers, and methods that nothing calls.

use jarward_ir::{Symbol, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::format::Document;
use super::inclusion::includes;
use super::typing::Checked;
use super::{CertificateError, Result, describe, require, unit_name};
use crate::Options;
use crate::db::{Database, Unit};
use crate::entry::Root;
use crate::infer::{KeyId, Lattice, RegionId, RegionKind, RootKind, Ty};
use crate::program::ClassId;

/// Gives the places where runs start: a position among the document's roots, and in which role.
pub(super) fn check(
    db: &Database,
    document: &Document,
    options: &Options,
    entry_points: &[Root],
    typings: &[Checked],
) -> Result<Vec<(usize, RootKind)>> {
    let (program, methods) = (&db.world.program, &db.tables.methods);
    let mut stored = FxHashMap::<Unit, Vec<usize>>::default();
    for (index, root) in document.roots.iter().enumerate() {
        stored.entry(methods.unit_of(KeyId(root.typing)).unit).or_default().push(index);
    }
    let mut starts: Vec<_> = document.roots.iter().map(|root| root.kind).enumerate().collect();
    let mut cover = |root: &Root, role: &str| {
        let mut candidates = stored.get(&root.unit).into_iter().flatten();
        let found = candidates.find(|&&index| takes_any_call(db, KeyId(document.roots[index].typing), root));
        let missing = || format!("no typing covers the {role} {}", unit_name(program, root.unit));
        starts.push((*found.ok_or_else(|| CertificateError::Rejected(missing()))?, root.kind));
        Ok::<_, CertificateError>(())
    };
    entry_points.iter().try_for_each(|root| cover(root, "entry point"))?;

    let mut is_typed = vec![false; program.method_count()];
    let mut used: Vec<ClassId> = typings.iter().flat_map(|typing| &typing.initialises).copied().collect();
    let leaves = typings.iter().flat_map(|typing| &typing.leaves);
    for (unit, graph) in methods.units.iter().map(|data| (&data.unit, &data.graph)).chain(leaves) {
        unit.method().iter().chain(&graph.inlined).for_each(|method| is_typed[method.index()] = true);
        used.extend(unit.method().map(|method| program.locate(method).0).iter().chain(&graph.initialises));
    }
    used.sort_unstable();
    used.dedup();
    for class in used {
        let ancestry = program.ancestry(program.class(class).name);
        let initialisers =
            ancestry.order.iter().filter_map(|&name| program.initialiser(program.code_class(name)?));
        for initialiser in initialisers {
            cover(&Root::new(initialiser, RootKind::Support), "static initialiser")?;
        }
    }
    for method in program.application_methods().filter(|_| options.entries.is_empty()) {
        require!(
            is_typed[method.index()] || program.method(method).body.is_none(),
            "no typing covers the method {}",
            program.method_ref(method)
        );
    }
    check_connected(db, document)?;
    starts.sort_unstable_by_key(|&(index, kind)| (index, kind as u8));
    starts.dedup();
    Ok(starts)
}

/// Whether the typing's parameters include the unknown values that a root is called with.
fn takes_any_call(db: &Database, key: KeyId, root: &Root) -> bool {
    let (program, types, regions) = (&db.world.program, &db.world.types, &db.tables.regions);
    let Some(method) = root.unit.method() else { return false };
    program.parameter_types(method).enumerate().all(|(index, declared)| {
        let stored = db.tables.methods.key(key).arguments.get(index).copied().unwrap_or_default();
        let is_receiver = index == 0 && !program.method(method).is_static();
        let declared = root.receiver.filter(|_| is_receiver).map_or(declared, Type::Ref);
        let is_input = root.takes_input && !is_receiver && declared != Type::Int;
        let content = if is_input { types.tags.input() } else { types.tags.unknown };
        let is_library = |&class: &Symbol| !program.is_application(class) && !program.is_text_class(class);
        let region = declared
            .class()
            .filter(is_library)
            .map_or(Some(RegionId::ANY), |class| opaque(db, stored, class));
        let unknown = |region| Lattice { program, types, regions }.unknown(declared, region, content);
        region.is_some_and(|region| includes(db, stored, unknown(region)))
    })
}

/// The region that the certificate chose for an object of a library class from outside.
fn opaque(db: &Database, ty: Ty, class: Symbol) -> Option<RegionId> {
    db.world.types.get(ty).regions.iter().copied().find(|&id| {
        let region = db.tables.regions.get(id);
        (region.class, region.kind) == (class, RegionKind::Opaque)
    })
}

/// A typing that nothing leads to must not pass for that of its method.
fn check_connected(db: &Database, document: &Document) -> Result {
    let mut known: FxHashSet<_> = document.roots.iter().map(|root| root.typing).collect();
    for (id, typing) in (0..).zip(&document.typings) {
        require!(
            known.contains(&id),
            "{} is no root, and no earlier typing calls it",
            describe(db, KeyId(id))
        );
        known.extend(typing.calls.iter().map(|call| call.2));
    }
    for root in document.roots.iter().filter(|root| root.kind == RootKind::Unreached) {
        let key = KeyId(root.typing);
        let unknown = db.tables.methods.unit_of(key).unit.method().map(|method| Root::new(method, root.kind));
        let is_open =
            |takes_input| unknown.is_some_and(|root| takes_any_call(db, key, &Root { takes_input, ..root }));
        require!(is_open(false) || is_open(true), "{} does not take unknown arguments", describe(db, key));
    }
    Ok(())
}
