//! Prints the inferred field and method tables.

use std::collections::BTreeSet;

use jarward_ir::Type;

use super::locations::site_location;
use crate::db::Database;
use crate::effects::Effects;
use crate::guideline::BitSet;
use crate::infer::{KeyId, RegionId, RegionKind, Ty};
use crate::intern::bits;
use crate::program::is_tracked;
use crate::tag::Tag;

pub(crate) fn typings(db: &Database, effects: &Effects) -> String {
    let program = &db.world.program;
    let mut fields = BTreeSet::new();
    for cell in db.tables.fields.cells.iter().filter(|cell| cell.ty != Ty::EMPTY) {
        let (address, field) = (cell.address, program.field(cell.address.field));
        let is_static = field.is_some_and(|(_, field)| field.flags.contains(jarward_ir::Flags::STATIC));
        let stands_for_others = db.tables.regions.stands_for_others(address.region);
        if address.is_shared == stands_for_others {
            let owner = if is_static { "static".into() } else { region(db, address.region) };
            fields.insert(format!(
                "  {} in {owner}: {}\n",
                program.field_name(address.field),
                ty(db, cell.ty)
            ));
        }
    }
    let methods: BTreeSet<_> =
        effects.reach.order.iter().filter_map(|&key| method(db, effects, key)).collect();
    ["Fields\n".into()].into_iter().chain(fields).chain(["\nMethods\n".into()]).chain(methods).collect()
}

fn method(db: &Database, effects: &Effects, id: KeyId) -> Option<String> {
    let (program, key) = (&db.world.program, db.tables.methods.key(id));
    let method =
        db.tables.methods.unit_of(id).unit.method().filter(|&method| !program.is_mockup_method(method))?;
    let typed =
        |declared: Type, value| if is_tracked(declared) { ty(db, value) } else { declared.to_string() };
    let arguments: Vec<_> = program
        .parameter_types(method)
        .zip(&key.arguments)
        .map(|(declared, &value)| typed(declared, value))
        .collect();
    let result = typed(program.method(method).descriptor.result(), key.result);
    let mut text = format!("  {}\n    ({}) -> {result}\n", program.method_ref(method), arguments.join(", "));
    for (guideline, traces) in program.guidelines.iter().zip(&effects.traces) {
        let names = &guideline.automaton.states;
        for (state, effect) in traces.iter().flat_map(|traces| traces.effects_of(db, id)) {
            let thrown = effect.thrown.iter().fold(0, |all, (_, states)| all | states);
            let throws = if thrown == 0 {
                String::new()
            } else {
                format!(", throws in {{{}}}", listed(names, thrown))
            };
            text += &format!(
                "    effect on {}: {} -> {{{}}}{throws}\n",
                guideline.name,
                names[usize::from(state)],
                listed(names, effect.normal)
            );
        }
    }
    Some(text)
}

fn listed(names: &[String], set: BitSet) -> String {
    bits(set).map(|index| names[index].as_str()).collect::<Vec<_>>().join(", ")
}

fn ty(db: &Database, ty: Ty) -> String {
    let ty = db.world.types.get(ty);
    let text = (!ty.text.is_none())
        .then(|| ty.constant.map_or_else(|| format!("text{}", tag(db, ty.text)), |text| format!("{text:?}")));
    let regions: BTreeSet<_> = ty.regions.iter().map(|&id| region(db, id)).collect();
    let carried =
        db.world.types.tags.is_notable(ty.carried).then(|| format!("holding{}", tag(db, ty.carried)));
    let parts: Vec<_> =
        text.into_iter().chain(regions).chain(carried).chain(ty.is_nullable.then(|| "null".into())).collect();
    format!("{{{}}}", parts.join(", "))
}

/// The letters that builtins gave the text, with the guidelines that share the same ones together.
fn tag(db: &Database, tag: Tag) -> String {
    let tags = &db.world.types.tags;
    let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
    for (index, guideline) in db.world.program.guidelines.iter().enumerate() {
        let letters = listed(&guideline.automaton.letters, tags.letters(tag, index) & tags.marks(index));
        match groups.iter_mut().find(|(other, _)| *other == letters) {
            Some((_, names)) => names.push(&guideline.name),
            None => groups.push((letters, vec![&guideline.name])),
        }
    }
    groups.retain(|(letters, _)| !letters.is_empty());
    let name = |(letters, names): &(String, Vec<&str>)| {
        if groups.len() == 1 { letters.clone() } else { format!("{letters} for {}", names.join(" ")) }
    };
    if groups.is_empty() {
        String::new()
    } else {
        format!("[{}]", groups.iter().map(name).collect::<Vec<_>>().join("; "))
    }
}

fn region(db: &Database, id: RegionId) -> String {
    let (methods, region) = (&db.tables.methods, db.tables.regions.get(id));
    let place = region.origin.and_then(|(instance, node)| {
        let instance = &methods.instances[instance.index()];
        let graph = &methods.units[instance.unit.index()].graph;
        let location = graph
            .call_chain(graph.node(node).site())
            .next()
            .map(|site| site_location(&db.world.program, site));
        let line = location
            .map(|at| format!("{}:{}", at.file.rsplit('/').next().unwrap_or_default(), at.line.unwrap_or(0)));
        let context =
            Some(instance.context.0).filter(|&context| context != 0).map(|context| format!("#{context}"));
        line.into_iter().chain(context).reduce(|line, context| line + &context)
    });
    let prefix = match region.kind {
        _ if region.is_merged => "merged ",
        RegionKind::Site => "",
        RegionKind::Opaque => "unknown ",
        RegionKind::Any => "any ",
    };
    format!(
        "{prefix}{}{}",
        Type::Ref(region.class),
        place.map(|place| format!("@{place}")).unwrap_or_default()
    )
}
