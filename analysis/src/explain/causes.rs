//! One step backwards: the nodes from which a node gets a letter.

use std::sync::Arc;

use crate::db::Database;
use crate::effects::Place;
use crate::flow::{Dispatch, Graph, NodeId, Op};
use crate::guideline::BitSet;
use crate::infer::{CellId, EdgeKind, Evaluation, KeyId, Ty};
use crate::intern::Memo;
use crate::program::FieldId;

/// How the text gets from a hop to the one that it was found from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    /// As an operand. The sink itself also has this.
    Operand,
    /// From this call, to a parameter of the callee. If it is known, the operand that is passed.
    Argument(Option<NodeId>),
    /// From this return, to the call.
    Return,
    /// From this throw, or this call that throws, to a handler or a caller.
    Throw,
    /// From this write, to a read.
    Field(FieldId),
    /// From this call, to an object that takes the text in.
    Alias,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cause {
    pub(super) place: Place,
    pub(super) link: Link,
    /// The round in which the field, parameter or result in between became notable.
    pub(super) round: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub(super) place: Place,
    /// How the text goes on from there.
    pub(super) link: Link,
    pub(super) guideline: usize,
    pub(super) letters: BitSet,
    /// How many callers, callees or writers to give, earliest first.
    pub(super) breadth: usize,
}

/// The flows of many findings pass the same nodes.
pub(super) type Causes = Memo<Question, Arc<[Cause]>>;

fn graph(db: &Database, key: KeyId) -> &Graph {
    &db.tables.methods.unit_of(key).graph
}

impl Question {
    fn has(self, db: &Database, ty: Ty) -> bool {
        let (ty, tags) = (db.world.types.get(ty), &db.world.types.tags);
        (tags.letters(ty.text, self.guideline) | tags.letters(ty.carried, self.guideline)) & self.letters != 0
    }

    fn has_at(self, db: &Database, (key, node): Place) -> bool {
        self.has(db, db.tables.methods.key(key).value(node))
    }

    pub(super) fn causes(self, db: &Database) -> Vec<Cause> {
        let (id, node) = self.place;
        let (key, graph) = (db.tables.methods.key(id), graph(db, id));
        let all = graph.operands(node);
        let operands = |operands: &[NodeId]| -> Vec<_> {
            let carrying =
                operands.iter().map(|&operand| (id, operand)).filter(|&place| self.has_at(db, place));
            carrying.map(|place| Cause { place, link: Link::Operand, round: None }).collect()
        };
        match (&graph.node(node).op, self.link) {
            (_, Link::Argument(Some(operand))) => operands(&[operand]),
            (Op::Param(_), _) => {
                let calls = key.callers.iter().map(|caller| (caller.key, caller.node));
                calls.filter_map(|call| self.passed_by(db, call)).take(self.breadth).collect()
            }
            (Op::Catch(_), _) => {
                let throwing =
                    graph.node_ids().filter(|&other| graph.node(other).op.handlers().contains(&node));
                throwing.map(|other| Cause { place: (id, other), link: Link::Throw, round: None }).collect()
            }
            (Op::Call(_), Link::Throw) => {
                let callees = key.edges_of(node).iter().map(|edge| edge.callee);
                let throwing = callees.filter(|&callee| self.has(db, db.tables.methods.key(callee).thrown));
                let is_exit = |op: &Op| matches!(op, Op::Call(_) | Op::Throw(_));
                throwing
                    .take(self.breadth)
                    .flat_map(|callee| exits(db, callee, is_exit, Link::Throw, None))
                    .collect()
            }
            (Op::Call(_), link) => {
                let edges = key.edges_of(node);
                let is_direct = link != Link::Operand
                    || key.bypasses.contains(&node)
                    || edges.iter().all(|edge| edge.kind != EdgeKind::Call)
                    || edges.iter().any(|edge| self::graph(db, edge.callee).returned_parameter.is_some());
                let mut causes =
                    self.returns(db, if link == Link::Operand { EdgeKind::Call } else { EdgeKind::Callback });
                if is_direct {
                    causes.extend(operands(all).into_iter().chain(self.writes(db)));
                }
                causes
            }
            (Op::Store(_) | Op::Put | Op::Narrow(_) | Op::Confirm(_), _) => operands(&all[..1]),
            (Op::Phi | Op::Cast(_) | Op::Return, _) => operands(all),
            _ => operands(all).into_iter().chain(self.writes(db)).collect(),
        }
    }

    /// If the node is a parameter: the call as its cause, unless that passes none of the letters.
    pub(super) fn passed_by(self, db: &Database, call: Place) -> Option<Cause> {
        let Op::Param(position) = graph(db, self.place.0).node(self.place.1).op else { return None };
        let (callee, caller) = (db.tables.methods.key(self.place.0), graph(db, call.0));
        let operands = caller.operands(call.1);
        let is_reflective = matches!(&caller.node(call.1).op, Op::Call(site) if matches!(site.dispatch, Dispatch::Reflect(_)));
        let is_plain = !is_reflective
            && callee.arguments.len() == operands.len()
            && db
                .tables
                .methods
                .key(call.0)
                .edges_of(call.1)
                .first()
                .is_some_and(|edge| edge.kind != EdgeKind::Callback);
        let passed = is_plain.then(|| operands[usize::from(position)]);
        let has_letter = passed.is_none_or(|operand| self.has_at(db, (call.0, operand)));
        has_letter.then_some(Cause {
            place: call,
            link: Link::Argument(passed),
            round: Some(callee.created_in),
        })
    }

    fn returns(self, db: &Database, kind: EdgeKind) -> Vec<Cause> {
        let methods = &db.tables.methods;
        let edges = methods.key(self.place.0).edges_of(self.place.1).iter().filter(|edge| edge.kind == kind);
        let mut callees: Vec<_> = edges
            .map(|edge| edge.callee)
            .filter(|&callee| self.has(db, methods.key(callee).result))
            .collect();
        callees.sort_by_key(|&callee| methods.key(callee).notable_since);
        let returns = |callee| {
            exits(db, callee, |op| *op == Op::Return, Link::Return, Some(methods.key(callee).notable_since))
        };
        callees.into_iter().take(self.breadth).flat_map(returns).collect()
    }

    /// The writes to the cells that the node reads.
    fn writes(self, db: &Database) -> Vec<Cause> {
        let (fields, mut evaluation) = (&db.tables.fields, Evaluation::of_solved(db, self.place.0));
        evaluation.replay(self.place.1);
        let cell = |id: CellId| &fields.cells[id.index()];
        let mut cells = evaluation.trace.unwrap_or_default();
        cells.sort_unstable();
        cells.dedup();
        cells.retain(|&id| self.has(db, cell(id).ty));
        cells.sort_by_key(|&id| cell(id).notable_since);
        let may_write = |&&(key, node): &&Place| {
            let graph = graph(db, key);
            !matches!(graph.node(node).op, Op::Store(_) | Op::Put)
                || self.has_at(db, (key, graph.operands(node)[0]))
        };
        let writes = |id| {
            let (link, round) = (Link::Field(cell(id).address.field), Some(cell(id).notable_since));
            fields.writers(id).iter().filter(may_write).take(self.breadth).map(move |&place| Cause {
                place,
                link,
                round,
            })
        };
        cells.into_iter().take(self.breadth).flat_map(writes).collect()
    }
}

fn exits(
    db: &Database,
    key: KeyId,
    is_exit: impl Fn(&Op) -> bool,
    link: Link,
    round: Option<u32>,
) -> impl Iterator<Item = Cause> {
    let graph = graph(db, key);
    graph.node_ids().filter(move |&node| is_exit(&graph.node(node).op)).map(move |node| Cause {
        place: (key, node),
        link,
        round,
    })
}
