//! Takes out the joins that have no input, and those that merely copy one and are no step of a trace. Then puts
//! the vertices of each instance side by side, since every later pass is as quick as its memory is near.

use super::graph::{Input, ValueFlow, VertexId};
use super::point::{Point, Rule};
use crate::flow::Op;
use crate::lists::Lists;
use crate::regions::Regions;

/// Each round can find copies that the one before has left with one input.
const ROUNDS: usize = 2;

pub(super) fn simplify(regions: &Regions, graph: &ValueFlow) -> ValueFlow {
    let mut originals = Originals(graph.ids().collect());
    let mut is_wanted = vec![false; graph.len()];
    graph.wanted.iter().for_each(|wanted| is_wanted[wanted.index()] = true);
    let joins = graph
        .ids()
        .rev()
        .filter(|&it| graph.rule(it) == Rule::Join && !is_wanted[it.index()] && it != VertexId::NOTHING);
    let mut joins: Vec<_> = joins.collect();
    for _ in 0..ROUNDS {
        joins.retain(|&vertex| !originals.replace(regions, graph, vertex));
    }
    let shared = regions.instances.len();
    let kept = graph
        .ids()
        .rev()
        .filter(|&vertex| originals.0[vertex.index()] == vertex && vertex > VertexId::UNKNOWN);
    let by_instance = Lists::grouped(
        shared + 1,
        kept.map(|it| (graph.instance(it).map_or(shared, |host| host.index()), it)),
    );
    let order: Vec<_> =
        [VertexId::NOTHING, VertexId::UNKNOWN].into_iter().chain(by_instance.into_items()).collect();
    let mut ids = vec![VertexId::NOTHING; graph.len()];
    order.iter().enumerate().for_each(|(new, old)| ids[old.index()] = VertexId::new(new));
    graph.ids().for_each(|old| ids[old.index()] = ids[originals.find(old).index()]);

    let (mut lists, mut inputs) = (Lists::default(), Vec::new());
    for &old in &order {
        inputs.extend(
            graph
                .inputs(old)
                .iter()
                .map(|input| Input::new(ids[input.from.index()], input.via(), input.widening)),
        );
        if graph.rule(old) == Rule::Join {
            inputs.retain(|input| {
                input.from != VertexId::NOTHING && (input.from != ids[old.index()] || input.via().is_some())
            });
            // Of two equal inputs, the less widened one stays.
            inputs.sort_unstable_by_key(|input| {
                (input.via(), input.from, input.widening.is_some(), input.is_rough())
            });
            inputs.dedup_by_key(|input| (input.via(), input.from));
        }
        lists.push(inputs.drain(..));
    }
    let uses = (0..order.len()).flat_map(|user| {
        let sure = lists.get(user).iter().filter(|input: &&Input| input.widening.is_none());
        sure.map(move |input| (input.from.index(), VertexId::new(user)))
    });
    ValueFlow {
        points: order.iter().map(|&old| graph.point(old)).collect(),
        vertices: order.iter().map(|old| graph.vertices[old.index()]).collect(),
        uses: Lists::grouped(order.len(), uses),
        events: graph.events.iter().map(|&(place, event)| (place, ids[event.index()])).collect(),
        wanted: graph.wanted.iter().map(|wanted| ids[wanted.index()]).collect(),
        inputs: lists,
    }
}

/// For each vertex, itself or one that it copies.
struct Originals(Vec<VertexId>);

impl Originals {
    fn find(&mut self, mut vertex: VertexId) -> VertexId {
        while self.0[vertex.index()] != vertex {
            let next = self.0[vertex.index()];
            self.0[vertex.index()] = self.0[next.index()];
            vertex = next;
        }
        vertex
    }

    /// Returns whether the join can be done without.
    fn replace(&mut self, regions: &Regions, graph: &ValueFlow, join: VertexId) -> bool {
        let mut only = VertexId::NOTHING;
        for input in graph.inputs(join) {
            let from = self.find(input.from);
            let is_local = input.via().is_none();
            if from == VertexId::NOTHING || from == join && is_local {
                continue;
            }
            let is_plain = is_local
                && input.widening.is_none()
                && graph.vertices[from.index()].instance == graph.vertices[join.index()].instance;
            if only != VertexId::NOTHING && only != from || !(is_plain || from == VertexId::UNKNOWN) {
                return false;
            }
            only = from;
        }
        let is_needless = only <= VertexId::UNKNOWN || !is_step(regions, graph.point(join));
        if is_needless {
            self.0[join.index()] = only;
        }
        is_needless
    }
}

/// Whether the wording of a trace looks for the point.
fn is_step(regions: &Regions, point: Point) -> bool {
    match point {
        Point::Node(place) => match regions.op(place) {
            Op::Phi | Op::Cast(_) => false,
            Op::Store(_) | Op::Put => true,
            _ => regions.unit(place.instance).is_application,
        },
        Point::Out(instance, _) => regions.host(instance) == instance,
        Point::Own(..) | Point::Copied(..) => true,
        _ => false,
    }
}
