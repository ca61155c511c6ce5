//! The lattice laws of refined types, on which the solver's result and its termination rest.

use std::sync::Arc;

use jarward_frontend::ClassPath;
use jarward_ir::{Symbol, Type};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{Lattice, RegionId, RegionKind, Regions, Ty, Types};
use crate::program::Program;
use crate::tag::Tag;
use crate::tag::tests::{Text, guidelines, text};

/// One kind of value. A type is the join of several.
#[derive(Clone, Debug)]
enum Part {
    Null,
    Constant(&'static str),
    Text(Text),
    Objects(Vec<usize>, Text),
}

fn parts() -> impl Strategy<Value = Vec<Part>> {
    let part = prop_oneof![
        Just(Part::Null),
        proptest::sample::select(&["", "a", "z"][..]).prop_map(Part::Constant),
        text().prop_map(Part::Text),
        (vec(0..6usize, 0..4), text()).prop_map(|(regions, carried)| Part::Objects(regions, carried)),
    ];
    vec(part, 0..3)
}

fn ty(types: &Types, parts: &[Part]) -> Ty {
    types.join_all(parts.iter().map(|part| match part {
        Part::Null => Ty::NULL,
        Part::Constant(text) => types.literal(Symbol::new(text)),
        Part::Text(text) => types.text(text.tag(&types.tags)),
        Part::Objects(regions, carried) => {
            types.objects(regions.iter().copied().map(RegionId::new).collect(), carried.tag(&types.tags))
        }
    }))
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn join_makes_a_semilattice(guidelines in guidelines(), parts in [parts(), parts(), parts()]) {
        let types = Types::new(guidelines);
        let [a, b, c] = parts.map(|parts| ty(&types, &parts));
        prop_assert_eq!([types.join(a, a), types.join(a, Ty::EMPTY)], [a; 2]);
        prop_assert_eq!(types.join(a, b), types.join(b, a));
        prop_assert_eq!(types.join(types.join(a, b), c), types.join(a, types.join(b, c)));
        prop_assert_eq!(types.join(types.join(a, b), a), types.join(a, b));
        prop_assert_eq!(types.join_all([a, b, c]), types.join(types.join(a, b), c));
    }

    #[test]
    fn a_join_holds_the_values_of_its_operands(guidelines in guidelines(), parts in [parts(), parts()]) {
        let types = Types::new(guidelines);
        let operands = parts.map(|parts| ty(&types, &parts));
        let joined = types.get(types.join(operands[0], operands[1]));
        for operand in operands.map(|operand| types.get(operand)) {
            prop_assert_eq!(types.tags.join(operand.text, joined.text), joined.text);
            prop_assert_eq!(types.tags.join(operand.carried, joined.carried), joined.carried);
            prop_assert!(operand.regions.iter().all(|region| joined.regions.contains(region)));
            prop_assert!(joined.is_nullable || !operand.is_nullable);
            prop_assert!(joined.constant.is_none() || operand.text.is_none() || joined.constant == operand.constant);
        }
    }
}

/// A run that starts again keeps its interned types, and numbers its regions anew.
#[test]
fn a_cast_goes_by_the_regions_of_its_own_table() {
    let program = Program::new(Arc::new(ClassPath::from_classes(Vec::new())), Vec::new(), Arc::new([]));
    let (types, wanted) = (Types::new(Arc::new([])), Symbol::new("[I"));
    let cast = ["[I", "[J"].map(|class| {
        let mut regions = Regions::new(&program);
        let site = regions.add(Symbol::new(class), RegionKind::Site, None);
        let ty = types.objects([site].into_iter().collect(), Tag::NONE);
        (ty, Lattice { program: &program, types: &types, regions: &regions }.filter(ty, Type::Ref(wanted)))
    });
    let ty = cast[0].0;
    assert_eq!(cast, [(ty, ty), (ty, Ty::EMPTY)]);
}
