//! The value-flow graph as the rough pass needs it, for all guidelines at once.
//!
//! To that pass most rules are joins. Joins on a cycle have one tag, and so have those with the same inputs
//! (Hardekopf and Lin, SAS 2007). Each such class of vertices is one *knot*, and there are few of them.

use jarward_ir::Symbol;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::rules::character;
use crate::flow::{Op, TextOp};
use crate::intern::id;
use crate::lists::Lists;
use crate::program::Program;
use crate::regions::Regions;
use crate::tag::Letters;
use crate::values::{Rule, ValueFlow, VertexId, components};

id!(KnotId);

impl KnotId {
    /// The vertices that no source of any guideline reaches.
    const PLAIN: Self = Self(0);
}

pub(crate) struct Outline {
    knots: Vec<KnotId>,
    /// The vertex of each knot that has a rule of its own, and `None` for a join.
    pub(super) vertices: Vec<Option<VertexId>>,
    pub(super) users: Lists<KnotId>,
}

/// Whether a vertex can have a letter that its inputs lack, or lack one that they have.
fn has_own_rule(
    regions: &Regions,
    values: &ValueFlow,
    is_sourced: impl Fn(Symbol) -> bool,
    vertex: VertexId,
) -> bool {
    match values.operation(regions, vertex) {
        None => matches!(values.rule(vertex), Rule::Input | Rule::NullText),
        Some((_, &Op::Literal(text))) => is_sourced(text),
        Some((_, &Op::Int(code))) => character(code).is_some_and(is_sourced),
        Some((_, Op::Concat)) => values.inputs(vertex).is_empty(),
        Some((_, op)) => !matches!(op, Op::Text(TextOp::Rearranged | TextOp::Piece)),
    }
}

impl Outline {
    pub(crate) fn new(program: &Program, regions: &Regions, values: &ValueFlow) -> Self {
        let roles = program.guidelines.iter().map(|guideline| (guideline, Letters::of(guideline)));
        let judging: Vec<_> = roles.filter(|(_, roles)| roles.are_literals_sourced).collect();
        let is_sourced = |text: Symbol| {
            judging.iter().any(|(guideline, roles)| {
                guideline.literals.word(&text).iter().any(|letter| roles.plain >> letter & 1 == 0)
            })
        };
        let (mut knots, mut vertices) = (vec![KnotId::PLAIN; values.len()], vec![None]);
        let mut is_join = vec![true; values.len()];
        for vertex in values.ids().filter(|&vertex| has_own_rule(regions, values, is_sourced, vertex)) {
            (is_join[vertex.index()], knots[vertex.index()]) = (false, KnotId::new(vertices.len()));
            vertices.push(Some(vertex));
        }
        let (mut by_inputs, mut edges) = (FxHashMap::<SmallVec<[KnotId; 4]>, _>::default(), Vec::new());
        components(
            values,
            &is_join,
            |_| true,
            |component| {
                let inputs = component
                    .iter()
                    .flat_map(|&vertex| values.inputs(vertex))
                    .map(|input| knots[input.from.index()]);
                let mut inputs: SmallVec<[_; 4]> = inputs.filter(|&knot| knot != KnotId::PLAIN).collect();
                inputs.sort_unstable();
                inputs.dedup();
                let knot = match inputs[..] {
                    [] => KnotId::PLAIN,
                    [only] => only,
                    _ => *by_inputs.entry(inputs).or_insert_with_key(|inputs| {
                        edges.extend(inputs.iter().map(|input| (input.index(), KnotId::new(vertices.len()))));
                        vertices.push(None);
                        KnotId::new(vertices.len() - 1)
                    }),
                };
                component.iter().for_each(|vertex| knots[vertex.index()] = knot);
            },
        );
        for &vertex in vertices.iter().flatten() {
            edges.extend(
                values
                    .inputs(vertex)
                    .iter()
                    .map(|input| (knots[input.from.index()].index(), knots[vertex.index()])),
            );
        }
        Self { users: Lists::grouped(vertices.len(), edges.into_iter()), knots, vertices }
    }

    pub(super) fn knot(&self, vertex: VertexId) -> KnotId {
        self.knots[vertex.index()]
    }
}
