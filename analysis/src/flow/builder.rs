//! The partial evaluator's state, and how it makes nodes.

use std::rc::Rc;

use jarward_ir::{BlockId, Comparison, Line, MethodRef, Operand, Symbol, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::graph::{NodeId, Op, Site, SiteId, StepId, TextOp};
use super::merge::Header;
use super::objects::{Assignment, Object, Place, Read};
use super::shape::Shape;
use crate::db::Db;
use crate::program::{ClassId, MethodId, Program};

pub(super) type Values = SmallVec<[NodeId; 4]>;

/// What a value can be, as far as its static type says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A number or boolean with no tag.
    Scalar,
    /// An `int` that may be a character or a byte of some text.
    Unit,
    /// Text or null.
    Text,
    Object,
}

pub(super) struct Draft {
    pub(super) op: Op,
    pub(super) operands: Values,
    pub(super) site: Option<SiteId>,
    pub(super) kind: Kind,
    /// A value of which this one is a narrower view.
    pub(super) parent: Option<NodeId>,
    /// For a phi: its merge, and which predecessors of that its operands come from.
    pub(super) gate: Option<(u32, u64)>,
}

/// A comparison that is known to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Fact(pub(super) Comparison, pub(super) NodeId, pub(super) NodeId);

pub(super) type Facts = SmallVec<[Fact; 2]>;

/// What holds at one point of the walk.
#[derive(Clone)]
pub(super) struct State {
    /// The registers of all frames, outermost first. A dead one is null.
    pub(super) registers: Vec<NodeId>,
    /// The objects that have not escaped, by their [`Op::New`] nodes in ascending order.
    pub(super) heap: SmallVec<[(NodeId, Rc<Object>); 2]>,
    pub(super) facts: Facts,
    /// The last few reads of text from final fields, so that a guard on one read holds of the next.
    pub(super) reads: SmallVec<[Read; 2]>,
    pub(super) step: StepId,
}

impl Default for State {
    fn default() -> Self {
        let (heap, facts, reads) = Default::default();
        Self { registers: Vec::new(), heap, facts, reads, step: StepId::ENTRY }
    }
}

/// The method being walked, or one that is being inlined.
pub(super) struct Frame<'db> {
    pub(super) method: MethodId,
    pub(super) is_mockup: bool,
    pub(super) shape: &'db Shape,
    /// Where its registers start.
    pub(super) base: usize,
    pub(super) block: BlockId,
    pub(super) caller: Option<SiteId>,
    /// Identifies the inlined call, from one walk to the next.
    pub(super) path: u64,
    /// The states that wait at each block.
    pub(super) waiting: Vec<SmallVec<[State; 1]>>,
    pub(super) headers: Vec<Header>,
    /// For each handler block and class: the catch node and its step.
    pub(super) catches: Vec<(BlockId, Symbol, NodeId, StepId)>,
    /// The states at its returns, each with the result as one more register.
    pub(super) returns: SmallVec<[State; 1]>,
}

/// What earlier walks learned about objects in loops. An object goes by its [`Builder::position`].
#[derive(Default)]
pub(super) struct Guesses {
    pub(super) varying: FxHashSet<(u64, Place)>,
    /// Objects that escape within a loop, with the position of that loop's header.
    pub(super) escaping: FxHashSet<(u64, u64)>,
    pub(super) all_escape: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Shared {
    Int(i32),
    Long(i64),
    UnknownText,
}

pub(super) struct Builder<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) program: &'db Program,
    pub(super) state: State,
    pub(super) frames: Vec<Frame<'db>>,
    pub(super) nodes: Vec<Draft>,
    shared: FxHashMap<Shared, NodeId>,
    pub(super) sites: Vec<Site>,
    pub(super) site: Option<SiteId>,
    /// What was put into each object before it escaped, so that its stores can name those lines.
    pub(super) assignments: FxHashMap<NodeId, SmallVec<[Assignment; 2]>>,
    /// Whether other code may have got hold of the first parameter, on any path so far.
    pub(super) has_shared_receiver: bool,
    /// Identifies the current statement, from one walk to the next.
    pub(super) position: u64,
    /// The call that the innermost application frame is at.
    pub(super) shown: Option<MethodRef>,
    pub(super) steps: Vec<Option<NodeId>>,
    pub(super) edges: Vec<(StepId, StepId)>,
    /// For each merge, the facts of its predecessors.
    pub(super) merges: Vec<Vec<Facts>>,
    /// Every fact that some branch has assumed.
    pub(super) assumed: FxHashSet<Fact>,
    pub(super) initialises: Vec<ClassId>,
    pub(super) inlined: Vec<MethodId>,
    /// How many statements of inlined methods were walked.
    pub(super) work: usize,
    pub(super) guesses: Guesses,
    pub(super) guessed_wrong: bool,
}

impl<'db> Builder<'db> {
    pub(super) fn new(db: &'db dyn Db, guesses: Guesses) -> Self {
        let mut builder = Self {
            db,
            program: db.program(),
            state: State::default(),
            frames: Vec::new(),
            nodes: Vec::with_capacity(32),
            shared: FxHashMap::default(),
            sites: Vec::new(),
            site: None,
            assignments: FxHashMap::default(),
            has_shared_receiver: false,
            position: 0,
            shown: None,
            steps: vec![None],
            edges: Vec::new(),
            merges: Vec::new(),
            assumed: FxHashSet::default(),
            initialises: Vec::new(),
            inlined: Vec::new(),
            work: 0,
            guesses,
            guessed_wrong: false,
        };
        builder.emit(Op::Null, &[], Kind::Text);
        builder.emit(Op::Number, &[], Kind::Scalar);
        builder
    }

    pub(super) fn frame(&self) -> &Frame<'db> {
        self.frames.last().expect("statements are walked in a frame")
    }

    pub(super) fn in_mockup(&self) -> bool {
        self.frames.last().is_none_or(|frame| frame.is_mockup)
    }

    pub(super) fn move_to_line(&mut self, line: Line) {
        let &Frame { method, caller, is_mockup, .. } = self.frame();
        let site = Site { method, line, caller };
        if !is_mockup && self.site.is_none_or(|current| self.sites[current.index()] != site) {
            self.site = Some(SiteId::new(self.sites.len()));
            self.sites.push(site);
        }
    }

    pub(super) fn emit(&mut self, op: Op, operands: &[NodeId], kind: Kind) -> NodeId {
        self.nodes.push(Draft {
            op,
            operands: Values::from_slice(operands),
            site: self.site,
            kind,
            parent: None,
            gate: None,
        });
        NodeId::new(self.nodes.len() - 1)
    }

    /// Emits a narrower view of the first operand.
    pub(super) fn emit_view(&mut self, op: Op, operands: &[NodeId], kind: Kind) -> NodeId {
        let view = self.emit(op, operands, kind);
        self.nodes[view.index()].parent = Some(operands[0]);
        view
    }

    /// Emits a node that happens at this point of the run.
    pub(super) fn emit_step(&mut self, op: Op, operands: &[NodeId], kind: Kind) -> NodeId {
        let node = self.emit(op, operands, kind);
        let step = self.new_step(Some(node));
        self.edges.push((self.state.step, step));
        self.state.step = step;
        node
    }

    pub(super) fn new_step(&mut self, node: Option<NodeId>) -> StepId {
        self.steps.push(node);
        StepId::new(self.steps.len() - 1)
    }

    fn share(&mut self, key: Shared, op: Op, kind: Kind) -> NodeId {
        let next = NodeId::new(self.nodes.len());
        let node = *self.shared.entry(key).or_insert(next);
        if node == next { self.emit(op, &[], kind) } else { node }
    }

    pub(super) fn int(&mut self, value: i32) -> NodeId {
        self.share(Shared::Int(value), Op::Int(value), Kind::Scalar)
    }

    pub(super) fn long(&mut self, value: i64) -> NodeId {
        self.share(Shared::Long(value), Op::Long(value), Kind::Scalar)
    }

    /// Literals are not shared, so that a finding can name the line of each.
    pub(super) fn literal(&mut self, text: Symbol) -> NodeId {
        self.emit(Op::Literal(text), &[], Kind::Text)
    }

    pub(super) fn unknown_text(&mut self) -> NodeId {
        self.share(Shared::UnknownText, Op::Text(TextOp::Unknown), Kind::Text)
    }

    /// A number of its own, so that what a branch learns of it holds of no other.
    pub(super) fn number(&mut self) -> NodeId {
        self.emit(Op::Number, &[], Kind::Scalar)
    }

    /// A value from outside that holds no input.
    pub(super) fn unknown(&mut self, ty: Type) -> NodeId {
        match (ty, self.kind_of(ty)) {
            (_, Kind::Text) => self.emit(Op::Text(TextOp::Unknown), &[], Kind::Text),
            (Type::Ref(class), kind) => self.emit(Op::Unknown(class), &[], kind),
            _ => self.number(),
        }
    }

    pub(super) fn kind_of(&self, ty: Type) -> Kind {
        match ty {
            Type::Ref(class) if self.program.is_text_class(class) && self.program.below(class).is_empty() => {
                Kind::Text
            }
            Type::Ref(_) => Kind::Object,
            Type::Char | Type::Byte | Type::Int => Kind::Unit,
            _ => Kind::Scalar,
        }
    }

    pub(super) fn op(&self, node: NodeId) -> &Op {
        &self.nodes[node.index()].op
    }

    pub(super) fn kind(&self, node: NodeId) -> Kind {
        self.nodes[node.index()].kind
    }

    pub(super) fn as_int(&self, node: NodeId) -> Option<i32> {
        match *self.op(node) {
            Op::Int(value) => Some(value),
            _ => None,
        }
    }

    pub(super) fn as_literal(&self, node: NodeId) -> Option<Symbol> {
        match *self.op(node) {
            Op::Literal(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn exact_class(&self, node: NodeId) -> Option<Symbol> {
        match *self.op(node) {
            Op::New(class) => Some(class),
            _ => None,
        }
    }

    /// The value, and then each value of which it is a view. A long chain is cut short.
    pub(super) fn lineage(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |node| self.nodes[node.index()].parent).take(24)
    }

    pub(super) fn is_view_of(&self, view: NodeId, value: NodeId) -> bool {
        view >= value && self.lineage(view).any(|ancestor| ancestor == value)
    }

    pub(super) fn value(&mut self, operand: Operand) -> NodeId {
        match operand {
            Operand::Reg(register) => self.state.registers[self.frame().base + register.0 as usize],
            Operand::Int(value) => self.int(value),
            Operand::Null => NodeId::NULL,
        }
    }

    /// Puts `new` wherever the state holds `old`.
    pub(super) fn replace(&mut self, old: NodeId, new: NodeId) {
        let read = self.state.reads.iter_mut().map(|read| &mut read.value);
        self.state
            .registers
            .iter_mut()
            .chain(read)
            .filter(|value| **value == old)
            .for_each(|value| *value = new);
        for (_, object) in &mut self.state.heap {
            if object.values().any(|value| value == old) {
                Rc::make_mut(object)
                    .values_mut()
                    .filter(|value| **value == old)
                    .for_each(|value| *value = new);
            }
        }
    }

    /// The distinct values in the state that `wanted` picks.
    pub(super) fn held_values(&self, wanted: impl Fn(NodeId) -> bool) -> Values {
        let in_objects = self.state.heap.iter().flat_map(|(_, object)| object.values());
        let elsewhere = in_objects.chain(self.state.reads.iter().map(|read| read.value));
        let mut held: Values =
            self.state.registers.iter().copied().chain(elsewhere).filter(|&v| wanted(v)).collect();
        held.sort_unstable();
        held.dedup();
        held
    }

    /// Notes that the class's static initialiser runs.
    pub(super) fn initialise(&mut self, class: Symbol) {
        self.before_initialising(class);
        if let Some(class) =
            self.program.code_class(class).filter(|class| self.initialises.last() != Some(class))
        {
            self.initialises.push(class);
        }
    }
}
