//! The regions that variables get, and the calls that follow from them.

use super::region::RegionTable;
use super::{CellId, Kind, Owner, Region, RegionId};
use crate::Analysis;
use crate::budget::Bound;
use crate::pipeline::Shared;
use crate::testing::{analyse, instances, sinks};

/// The regions of objects in the static field `T.kept`.
fn kept(analysis: &Analysis) -> Vec<Region> {
    let Shared { program, regions, .. } = analysis.shared();
    let is_kept = |&&cell: &&CellId| program.classes.field_name(regions.cells.get(cell).1) == "T.kept";
    let cell = *regions.cells.of(Owner::Static).iter().find(is_kept).unwrap();
    regions
        .set(regions.read(cell))
        .iter()
        .map(|&id| regions.regions.get(id))
        .filter(|it| it.is_object())
        .collect()
}

const KEEP: &str = "static Object kept; static void keep(Object o) { kept = o; }";

#[test]
fn a_call_dispatches_on_regions_and_not_on_the_declared_type() {
    let analysis = analyse(
        "interface Shape { void draw(); }
        static class Drawn implements Shape { public void draw() { Api.use(); if (Api.maybe()) draw(); } }
        static class Unused implements Shape { public void draw() { Api.sink(Api.in()); if (Api.maybe()) draw(); } }
        static Shape shape, other;
        static void run() { shape = new Drawn(); other = new Unused(); shape.draw(); }",
    );
    let shared = analysis.shared();
    let drawn = instances(shared, "draw")
        .into_iter()
        .map(|it| shared.regions.unit(it).unit.name(shared.program).class);
    assert!(drawn.clone().count() > 0 && drawn.into_iter().all(|class| class.as_str() == "T$Drawn"));
}

#[test]
fn a_factory_makes_a_region_for_each_call() {
    let analysis = analyse(&format!(
        "static class Box {{ Object value; }}
        static Box make() {{ try {{ return new Box(); }} finally {{ while (Api.maybe()) run(); }} }}
        {KEEP} static void run() {{ keep(make());\nkeep(make()); }}"
    ));
    assert_eq!(kept(&analysis).iter().filter(|region| region.kind == Kind::Site).count(), 2);
}

#[test]
fn many_regions_of_one_type_are_merged() {
    let calls = "keep(new Box());".repeat(Bound::ApplicationRegions.limit() + 1);
    let analysis = analyse(&format!("static class Box {{}} {KEEP} static void run() {{ {calls} }}"));
    let passed = kept(&analysis);
    assert_eq!(
        Vec::from_iter(passed.iter().map(|it| (it.kind, it.class.as_str()))),
        [(Kind::Merged, "T$Box")]
    );
}

#[test]
fn a_saturated_variable_keeps_two_regions_and_loses_no_flow() {
    let count = Bound::Regions.limit() + 1;
    let classes: String = (0..count).map(|n| format!("static class C{n} {{ String text; }}")).collect();
    let calls: String = (0..count).map(|n| format!("keep(new C{n}());")).collect();
    let analysis = analyse(&format!(
        "{classes} {KEEP}
        static void run() {{
            C0 own = new C0(); List<String> list = new ArrayList<>();
            keep(own); keep(list); {calls}
            own.text = Api.in(); list.add(Api.in());
            Api.sink(((C0) kept).text);
            Api.sink(((List<?>) kept).get(0));
            Api.sink(((C1) kept).text);
        }}"
    ));
    let passed = kept(&analysis);
    assert!(passed.len() == 2 && passed.iter().all(|region| region.is_widened()), "{passed:?}");
    assert!(matches!(sinks(&analysis), [1, 0, 2] | [1, 1, 1]), "only the field that no one sets is proved");
}

#[test]
fn the_unions_of_a_region_do_not_depend_on_the_order_in_which_it_joined_them() {
    let analysis = analyse("static void run() {}");
    let outers = [[1, 2], [2, 1]].map(|unions| {
        let mut table = RegionTable::new(analysis.shared().program);
        unions.into_iter().for_each(|union| table.add_member(RegionId(union), RegionId(0)));
        table.outers(RegionId(0)).to_vec()
    });
    assert_eq!(outers[0], outers[1]);
}
