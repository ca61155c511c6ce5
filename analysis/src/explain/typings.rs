//! Prints the inferred field and method tables.

use std::collections::BTreeSet;

use jarward_ir::Type;
use rustc_hash::FxHashMap;

use super::locations::site_location;
use crate::effects::Runs;
use crate::guideline::BitSet;
use crate::intern::bits;
use crate::program::{Program, is_tracked};
use crate::regions::{CellId, InstanceId, Kind, Origin, Owner, Place, RegionId, Regions, VarId};
use crate::tag::Tags;
use crate::typing::{KeyId, Rules, Table, Typing};
use crate::values::{Point, Port, ValueFlow, VertexId};

pub(crate) struct GuidelineTables {
    pub(crate) tags: Tags,
    pub(crate) table: Table,
    pub(crate) runs: Runs,
}

/// `solve` gives the tables for a graph that has the points which are printed.
pub(crate) fn typings(
    program: &Program,
    regions: &Regions,
    solve: impl FnOnce(&[Point]) -> (ValueFlow, Vec<GuidelineTables>),
) -> String {
    let instances = || regions.reached().filter(|&instance| regions.unit(instance).is_application);
    let cells = || {
        (0..regions.cells.len()).map(CellId::new).filter(|&cell| !regions.set(regions.read(cell)).is_empty())
    };
    let points =
        instances().flat_map(|instance| signature(program, regions, instance)).filter_map(|(_, value)| value);
    let points = points.chain(cells().map(|cell| (regions.read(cell), Point::Read(cell))));
    let points: Vec<_> =
        points.filter(|&(var, _)| regions.traits_of(var).is_tagged()).map(|(_, point)| point).collect();
    let (values, guidelines) = solve(&points);
    let vertices = points.into_iter().zip(values.wanted.iter().copied()).collect();
    let printer = Printer { program, regions, values: &values, guidelines: &guidelines, vertices };
    let fields: BTreeSet<_> = cells().map(|cell| printer.field(cell)).collect();
    let methods: BTreeSet<_> = instances().map(|instance| printer.method(instance)).collect();
    ["Fields\n".into()].into_iter().chain(fields).chain(["\nMethods\n".into()]).chain(methods).collect()
}

/// The parameters and then the result, each with its declared type and, if it is used, where to look it up.
fn signature(
    program: &Program,
    regions: &Regions,
    instance: InstanceId,
) -> Vec<(Type, Option<(VarId, Point)>)> {
    let Some(method) = regions.unit(instance).unit.method() else { return Vec::new() };
    let parameter = |(index, declared)| {
        let place = regions.summary(instance).parameter(index).map(|node| Place { instance, node });
        (declared, place.map(|place| (regions.var(place), Point::Node(place))))
    };
    let declared = program.classes.method(method).descriptor.result();
    let result = match regions.graph(instance).returned_parameter {
        Some(index) => parameter((index.into(), declared)),
        None => (
            declared,
            is_tracked(declared).then(|| (regions.result(instance), Point::Out(instance, Port::Result))),
        ),
    };
    program.classes.parameter_types(method).enumerate().map(parameter).chain([result]).collect()
}

struct Printer<'a> {
    program: &'a Program,
    regions: &'a Regions,
    values: &'a ValueFlow,
    guidelines: &'a [GuidelineTables],
    vertices: FxHashMap<Point, VertexId>,
}

impl Printer<'_> {
    fn field(&self, cell: CellId) -> String {
        let (owner, field) = self.regions.cells.get(cell);
        let owner = match owner {
            Owner::Static => "static".into(),
            Owner::Region(region) => self.region(region),
            Owner::Class(class) => format!("any {}", Type::Ref(class)),
        };
        let head = format!(
            "  {} in {owner}: {}\n",
            self.program.classes.field_name(field),
            self.set(self.regions.read(cell))
        );
        let marked =
            self.guidelines.iter().filter_map(|it| Some((self.marks(it, None, Point::Read(cell))?, it)));
        head + &by_guideline(marked)
    }

    fn method(&self, instance: InstanceId) -> String {
        let signature = signature(self.program, self.regions, instance);
        let spell = |mut parts: Vec<String>| {
            let result = parts.pop().unwrap_or_default();
            format!("({}) -> {result}", parts.join(", "))
        };
        let typed = signature
            .iter()
            .map(|&(declared, value)| value.map_or(declared.to_string(), |(var, _)| self.set(var)));
        let mut text = format!(
            "  {}\n    {}\n",
            self.regions.unit(instance).unit.name(self.program),
            spell(typed.collect())
        );
        let keys = self
            .guidelines
            .iter()
            .flat_map(|it| it.table.keys_of(instance).iter().map(move |&key| (key, it)));
        text += &by_guideline(keys.filter_map(|(key, it)| {
            let marks = signature.iter().map(|&(_, value)| self.marks(it, Some(key), value?.1));
            let spelled = || spell(marks.clone().map(|marks| marks.unwrap_or("_".into())).collect());
            marks.clone().any(|marks| marks.is_some()).then(|| (spelled(), it))
        }));
        for GuidelineTables { tags, table, runs } in self.guidelines {
            let (name, states) = (&tags.guideline().name, &tags.automaton().states);
            let keys = table.keys_of(instance).iter().copied().map(Some).chain([None]);
            let mut lines = BTreeSet::new();
            for run in keys.filter_map(|key| runs.of(Typing { instance, key })) {
                let thrown = tags.join_all(run.effect.thrown.iter().map(|&(_, relation)| relation));
                for state in bits(run.entered) {
                    let [normal, thrown] = [run.effect.normal, thrown]
                        .map(|it| listed(states, tags.words(it).after(1 << state)));
                    let throws = if thrown.is_empty() { thrown } else { format!(", throws in {{{thrown}}}") };
                    lines
                        .insert(format!("    effect on {name}: {} -> {{{normal}}}{throws}\n", states[state]));
                }
            }
            text.extend(lines);
        }
        text
    }

    /// The letters that builtins gave the text at a point, if there are any.
    fn marks(
        &self,
        GuidelineTables { tags, table, .. }: &GuidelineTables,
        key: Option<KeyId>,
        point: Point,
    ) -> Option<String> {
        let rules = Rules { program: self.program, regions: self.regions, values: self.values, tags };
        let marks = tags.letters(table.tag(rules, key, *self.vertices.get(&point)?)) & tags.roles.marks;
        (marks != 0).then(|| format!("[{}]", listed(&tags.automaton().letters, marks)))
    }

    fn set(&self, var: VarId) -> String {
        let regions: BTreeSet<_> = self.regions.set(var).iter().map(|&id| self.region(id)).collect();
        format!("{{{}}}", Vec::from_iter(regions).join(", "))
    }

    fn region(&self, id: RegionId) -> String {
        let region = self.regions.regions.get(id);
        let prefix = match region.kind {
            Kind::Null => return "null".into(),
            Kind::Text => return "text".into(),
            Kind::Clean => return "clean text".into(),
            Kind::Carrier => return "built outside".into(),
            Kind::Literal => return format!("{:?}", region.class.as_str()),
            _ if region.is_union() => "several ",
            Kind::Site => "",
            Kind::Opaque => "unknown ",
            Kind::Any | Kind::Merged | Kind::Widened => "any ",
        };
        let place = match region.origin {
            Origin::Node(place) => self.regions.in_application(place),
            _ => None,
        };
        let place = place.and_then(|place| {
            let at = site_location(self.program, self.regions.sites(place).next()?);
            let (file, context) =
                (at.file.rsplit('/').next()?, self.regions.instances[place.instance.index()].context);
            Some(format!(
                "@{file}:{}{}",
                at.line.unwrap_or(0),
                if context.0 == 0 { String::new() } else { format!("#{}", context.0) }
            ))
        });
        format!("{prefix}{}{}", Type::Ref(region.class), place.unwrap_or_default())
    }
}

/// One line for each distinct typing, with the guidelines that have it.
fn by_guideline<'a>(typings: impl Iterator<Item = (String, &'a GuidelineTables)>) -> String {
    let mut lines = std::collections::BTreeMap::<_, Vec<&str>>::new();
    for (typing, tables) in typings {
        let names = lines.entry(typing).or_default();
        names.extend(Some(tables.tags.guideline().name.as_str()).filter(|name| !names.contains(name)));
    }
    lines.into_iter().map(|(typing, names)| format!("    {typing} for {}\n", names.join(" "))).collect()
}

fn listed(names: &[String], set: BitSet) -> String {
    bits(set).map(|index| names[index].as_str()).collect::<Vec<_>>().join(", ")
}
