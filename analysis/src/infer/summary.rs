//! The paper's `typeff'`: runs the flow facts of one key against the tables.
//!
//! A summary starts from the key's previous one and evaluates only the nodes whose inputs changed. It
//! never asks for another summary, so queries have no cycles and the stack stays shallow.

use std::sync::{Arc, Mutex, PoisonError};

use jarward_ir::{MethodRef, Symbol, Type};
use smallvec::SmallVec;

use super::Tables;
use super::fields::Watch;
use super::methods::{Arguments, Key, KeyId, Wake};
use super::probe::InPlace;
use super::regions::RegionId;
use super::requests::Request;
use super::types::{Lattice, Ty, Types};
use crate::db::{Db, Unit};
use crate::flow::{Graph, NodeId, Op};
use crate::outcome::AssumptionKind;
use crate::program::{ClassId, FieldId, MethodId, Program};
use crate::tag::{Tag, Tags};

/// A key as the argument of a query. The solver advances `round` when something that it read has changed.
#[salsa::input]
pub(crate) struct Entry {
    #[returns(copy)]
    key: KeyId,
    #[returns(copy)]
    pub(super) round: u32,
}

pub(super) struct Write {
    pub(super) node: NodeId,
    pub(super) region: RegionId,
    pub(super) field: FieldId,
    pub(super) ty: Ty,
}

/// What else an evaluation came across.
pub(super) enum Note {
    /// A method was evaluated in place.
    Leaf(Unit, Arc<Graph>),
    Bypass(NodeId),
    Initialise(ClassId),
    Assumption(NodeId, AssumptionKind, MethodRef),
}

/// What the evaluated nodes ask of the tables.
#[derive(Default)]
pub(crate) struct Demands {
    pub(crate) reads: Vec<(NodeId, Watch)>,
    pub(super) writes: Vec<Write>,
    pub(super) requests: Vec<Request>,
    pub(super) notes: Vec<Note>,
    /// The nodes that wait for text.
    pub(super) starved: Vec<NodeId>,
}

pub(super) struct Summary {
    pub(super) values: Arc<[Ty]>,
    /// Empty, like `thrown`, unless it adds to what the key has.
    pub(super) result: Ty,
    pub(super) thrown: Ty,
    pub(super) demands: Demands,
}

/// A summary until the solver takes it into the tables, which then hold all that is left to know.
pub(super) struct Handover(Mutex<Option<Box<Summary>>>);

impl Handover {
    pub(super) fn take(&self) -> Summary {
        let summary = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        *summary.expect("the solver asks once for each round of an entry")
    }
}

/// A query, so that a key runs again only after the solver has seen one of its inputs change.
#[salsa::tracked(no_eq)]
pub(super) fn summary(db: &dyn Db, entry: Entry) -> Handover {
    entry.round(db);
    Handover(Mutex::new(Some(Box::new(Evaluation::new(db, entry.key(db)).run()))))
}

pub(crate) struct Evaluation<'a> {
    pub(super) db: &'a dyn Db,
    pub(super) program: &'a Program,
    pub(super) types: &'a Types,
    pub(super) tags: &'a Tags,
    pub(super) tables: &'a Tables,
    pub(super) lattice: Lattice<'a>,
    pub(super) id: KeyId,
    key: &'a Key,
    /// The node of the key that is being evaluated.
    pub(super) node: NodeId,
    pub(super) is_lenient: bool,
    /// Whether walks over the field table may leave out objects that hold no notable text.
    pub(super) skips_plain_objects: bool,
    /// Whether to ask even for the writes that the field table already includes.
    pub(super) lists_all_writes: bool,
    /// The part of the current call's result that does not depend on its callees' entries.
    pub(super) known_result: Ty,
    pub(crate) demands: Demands,
    /// The cells that were read, if someone wants to know.
    pub(crate) trace: Option<Vec<super::fields::CellId>>,
    /// The callees that were evaluated in place, if someone wants to know.
    pub(super) in_place: Option<Vec<InPlace>>,
}

impl<'a> Evaluation<'a> {
    fn new(db: &'a dyn Db, id: KeyId) -> Self {
        let (world, tables) = (db.world(), db.tables());
        let (program, types, key) = (&world.program, &world.types, tables.methods.key(id));
        Self {
            db,
            program,
            types,
            tags: &types.tags,
            tables,
            lattice: Lattice { program, types, regions: &tables.regions },
            id,
            key,
            node: NodeId::NULL,
            is_lenient: key.is_lenient,
            demands: Demands::default(),
            trace: None,
            in_place: None,
            known_result: Ty::EMPTY,
            skips_plain_objects: false,
            lists_all_writes: false,
        }
    }

    /// An evaluation for looking at single nodes once the tables are complete.
    pub(crate) fn of_solved(db: &'a dyn Db, id: KeyId) -> Self {
        Self { is_lenient: true, trace: Some(Vec::new()), ..Self::new(db, id) }
    }

    pub(super) fn graph(&self) -> &'a Graph {
        &self.tables.methods.unit_of(self.id).graph
    }

    pub(super) fn operand_types(&self, node: NodeId) -> Arguments {
        self.graph().operands(node).iter().map(|&operand| self.key.value(operand)).collect()
    }

    fn run(mut self) -> Summary {
        let (graph, key) = (self.graph(), self.key);
        let mut flow = Sweep {
            values: key.values.as_deref().map_or_else(|| vec![Ty::EMPTY; graph.nodes.len()], <[Ty]>::to_vec),
            changed_at: vec![0; graph.nodes.len()],
            pass: 1,
            result: key.result,
            thrown: key.thrown,
            goes_again: false,
        };
        let mut is_pending = vec![key.values.is_none(); graph.nodes.len()];
        for &(node, wake) in &key.inbox {
            self.node = node;
            match (wake, &graph.node(node).op) {
                (Wake::Recheck, _) => is_pending[node.index()] = true,
                (Wake::Returned(ty), Op::Call(call)) => {
                    let ty = self.as_result(ty, call.method.descriptor.result());
                    flow.add(self.types, node, ty);
                }
                (Wake::Thrown(ty), op) => self.route_exception(&mut flow, ty, op.handlers()),
                (Wake::Returned(_), _) => {}
            }
        }
        // Values reach a phi or a catch from later nodes, so the sweep repeats until they stop.
        let has_phis_ahead = |node: NodeId| graph.operands(node).iter().any(|&operand| operand >= node);
        let mut loops: SmallVec<[NodeId; 8]> = SmallVec::new();
        loop {
            for node in graph.node_ids() {
                let (op, operands) = (&graph.node(node).op, graph.operands(node));
                let is_stale = |operand: &NodeId| {
                    flow.changed_at[operand.index()] + u32::from(*operand >= node) >= flow.pass
                        && flow.changed_at[operand.index()] != 0
                };
                if flow.pass == 1 && *op == Op::Phi && has_phis_ahead(node) {
                    loops.push(node);
                }
                if !(std::mem::take(&mut is_pending[node.index()])
                    || matches!(op, Op::Param(_))
                    || operands.iter().any(is_stale))
                {
                    continue;
                }
                self.node = node;
                let operands: Arguments =
                    operands.iter().map(|operand| flow.values[operand.index()]).collect();
                match op {
                    Op::Return => {
                        flow.result =
                            self.types.join(flow.result, operands.first().copied().unwrap_or_default());
                    }
                    Op::Throw(site) => {
                        let notable = self.notable_exceptions(operands[0]);
                        self.route_exception(&mut flow, notable, &site.handlers);
                    }
                    _ => {
                        let ty = self.transfer(op, &operands, &key.arguments);
                        flow.add(self.types, node, ty);
                    }
                }
            }
            if !std::mem::take(&mut flow.goes_again)
                && !loops.iter().any(|&phi| {
                    graph.operands(phi).iter().any(|&o| o >= phi && flow.changed_at[o.index()] == flow.pass)
                })
            {
                break;
            }
            flow.pass += 1;
        }
        self.settle_requests();
        Summary {
            values: flow.values.into(),
            result: if self.lattice.includes(key.result, flow.result) { Ty::EMPTY } else { flow.result },
            thrown: if self.lattice.includes(key.thrown, flow.thrown) { Ty::EMPTY } else { flow.thrown },
            demands: self.demands,
        }
    }

    /// Hands exceptions to the handlers that may catch them, and the rest to the caller.
    fn route_exception(&mut self, flow: &mut Sweep, mut ty: Ty, handlers: &[NodeId]) {
        for &handler in handlers {
            let Op::Catch(class) = self.graph().node(handler).op else { continue };
            if flow.add(self.types, handler, self.lattice.filter(ty, Type::Ref(class))) {
                // Its users may have been passed already.
                flow.changed_at[handler.index()] = flow.pass + 1;
                flow.goes_again = true;
            }
            let is_caught =
                |region: RegionId| self.program.is_subtype(self.tables.regions.get(region).class, class);
            ty = self.types.with(ty, |ty| ty.regions.retain(|region| !is_caught(*region)));
        }
        flow.thrown = self.types.join(flow.thrown, ty);
    }

    /// The type of a node, given those of its operands and of the method's arguments.
    pub(super) fn transfer(&mut self, op: &Op, operands: &[Ty], arguments: &[Ty]) -> Ty {
        let types = self.types;
        match *op {
            Op::Param(index) => arguments.get(usize::from(index)).copied().unwrap_or_default(),
            Op::Null => Ty::NULL,
            Op::Int(code) => match u8::try_from(code) {
                Ok(code) => {
                    types.text(self.tags.literal(Symbol::new(char::from(code).encode_utf8(&mut [0; 2]))))
                }
                Err(_) => types.unknown_text,
            },
            Op::Long(_) | Op::Number | Op::Test(_) => types.unknown_text,
            Op::Literal(text) => types.literal(text),
            Op::Phi => match *operands {
                [left, right] => types.join(left, right),
                _ => types.join_all(operands.iter().copied()),
            },
            Op::Concat => self.concat(operands),
            Op::New(_) | Op::Catch(_) => types.objects([self.own_region()].into_iter().collect(), Tag::NONE),
            Op::Unknown(class) => {
                let content = operands
                    .iter()
                    .fold(self.tags.unknown, |all, &ty| self.tags.join(all, self.contents(ty)));
                self.lattice.unknown(Type::Ref(class), self.own_region(), content)
            }
            Op::Cast(class) => {
                self.coarsened(self.lattice.filter(operands[0], Type::Ref(class)), Type::Ref(class))
            }
            Op::Load(field) => self.load(operands.first().copied(), field),
            Op::Get => self.get(operands[0], operands.get(1).copied()),
            Op::Store(field) => {
                self.store(operands.get(1).copied(), field, operands[0]);
                Ty::EMPTY
            }
            Op::Put => {
                self.put(operands[1], operands[2], operands[0]);
                Ty::EMPTY
            }
            Op::Text(op) => self.text_op(op, operands),
            Op::Narrow(narrowing) => self.narrow(narrowing, operands),
            Op::Call(ref call) => self.call(call, operands),
            Op::Retag(ref site) => self.retag(site, operands[0], &operands[1..]),
            Op::Confirm(ref confirm) => self.confirm(&confirm.0, confirm.1, operands[0], &operands[1..]),
            Op::Event(_) | Op::Throw(_) | Op::Return => Ty::EMPTY,
        }
    }

    /// Evaluates a leaf as part of the current node, which gives it a typing for each call at no cost.
    pub(super) fn evaluate_leaf(&mut self, method: MethodId, graph: &Arc<Graph>, arguments: &[Ty]) -> Ty {
        let mut values: SmallVec<[Ty; 24]> = graph.nodes.iter().map(|_| Ty::EMPTY).collect();
        let mut result = Ty::EMPTY;
        loop {
            let (mut changed, mut has_loop) = (false, false);
            for node in graph.node_ids() {
                let operands: Arguments =
                    graph.operands(node).iter().map(|operand| values[operand.index()]).collect();
                has_loop |= graph.operands(node).iter().any(|&operand| operand >= node);
                let ty = match &graph.node(node).op {
                    Op::Return => {
                        result = self.types.join(result, operands.first().copied().unwrap_or_default());
                        continue;
                    }
                    op => self.transfer(op, &operands, arguments),
                };
                let joined = self.types.join(values[node.index()], ty);
                changed |= std::mem::replace(&mut values[node.index()], joined) != joined;
            }
            if !(changed && has_loop) {
                let leaf = || InPlace::Leaf(method, graph.clone(), values.as_slice().into());
                self.in_place.iter_mut().for_each(|all| all.push(leaf()));
                return result;
            }
        }
    }

    pub(super) fn own_region(&self) -> RegionId {
        self.tables.methods.region(self.id, self.node)
    }

    pub(super) fn assume(&mut self, kind: AssumptionKind, method: MethodRef) {
        self.demands.notes.push(Note::Assumption(self.node, kind, method));
    }
}

/// The types of a key's nodes while they are being recomputed.
struct Sweep {
    values: Vec<Ty>,
    /// The pass in which each node last changed; 0 if it has not.
    changed_at: Vec<u32>,
    pass: u32,
    result: Ty,
    thrown: Ty,
    goes_again: bool,
}

impl Sweep {
    fn add(&mut self, types: &Types, node: NodeId, ty: Ty) -> bool {
        let joined = types.join(self.values[node.index()], ty);
        let changed = std::mem::replace(&mut self.values[node.index()], joined) != joined;
        if changed {
            self.changed_at[node.index()] = self.changed_at[node.index()].max(self.pass);
        }
        changed
    }
}
