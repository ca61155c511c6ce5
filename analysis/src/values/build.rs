//! Finds the points that the events depend on.

use rustc_hash::FxHashMap;

use super::graph::{Input, SHARED, ValueFlow, Vertex, VertexId};
use super::nodes::Definitions;
use super::point::{Point, Rule};
use super::refute::refute;
use super::simplify::simplify;
use crate::flow::Op;
use crate::outcome::Progress;
use crate::program::Program;
use crate::regions::{Place, Regions};

/// How many vertices make one step of progress.
const ANNOUNCED: usize = 1 << 12;

/// The graph behind the events, and behind the points that are `wanted` besides.
pub(crate) fn value_flow(
    program: &Program,
    regions: &Regions,
    wanted: &[Point],
    progress: &dyn Progress,
) -> ValueFlow {
    let (mut definitions, mut graph) = (Definitions::new(program, regions), ValueFlow::default());
    let mut ids = Ids { regions, of_nodes: vec![None; regions.var_count()], of_others: FxHashMap::default() };
    [Point::Nothing, Point::Unknown].into_iter().for_each(|point| _ = ids.number(&mut graph.points, point));
    for instance in regions.reached() {
        for place in regions.summary(instance).events.iter().map(|&node| Place { instance, node }) {
            graph.events.push((place, ids.number(&mut graph.points, Point::Node(place))));
        }
    }
    graph.wanted = wanted.iter().map(|&point| ids.number(&mut graph.points, point)).collect();
    let (mut feeds, mut inputs) = (Vec::new(), Vec::new());
    while let Some(&point) = graph.points.get(graph.vertices.len()) {
        let rule = definitions.define(point, &mut feeds);
        let (op, entered) = match point {
            Point::Node(place) => (Some(regions.op(place)), Some(place.instance)),
            Point::In(instance, _) => (None, Some(instance)),
            _ => (None, None),
        };
        let host = point.host(regions);
        graph.vertices.push(Vertex {
            rule,
            instance: host.unwrap_or(SHARED),
            is_entry: rule == Rule::Join
                && entered.is_some()
                && entered == host
                && matches!(op, None | Some(Op::Param(_))),
            has_builtins: op.is_some_and(|op| op.builtins().is_some()),
        });
        inputs.extend(
            feeds.drain(..).map(|it| Input::new(ids.number(&mut graph.points, it.from), it.via, it.widening)),
        );
        graph.inputs.push(inputs.drain(..));
        if graph.len().is_multiple_of(ANNOUNCED) {
            progress.advance(ANNOUNCED as u64);
        }
    }
    drop((definitions, ids));
    refute(program, regions, &mut graph);
    simplify(regions, &graph)
}

struct Ids<'a> {
    regions: &'a Regions,
    /// By their variables, since most points are nodes.
    of_nodes: Vec<Option<std::num::NonZeroU32>>,
    of_others: FxHashMap<Point, VertexId>,
}

impl Ids<'_> {
    fn number(&mut self, points: &mut Vec<Point>, point: Point) -> VertexId {
        let mut add = || {
            points.push(point);
            VertexId::new(points.len() - 1)
        };
        let Point::Node(place) = point else { return *self.of_others.entry(point).or_insert_with(add) };
        let known = &mut self.of_nodes[self.regions.var(place).index()];
        *known = known.or_else(|| std::num::NonZeroU32::new(add().0));
        VertexId(known.map_or(0, u32::from))
    }
}
