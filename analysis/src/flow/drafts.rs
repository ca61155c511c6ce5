//! The graph while it is being made: its nodes, sites and steps. Knows nothing of where the walk is.

use std::ops::Range;

use jarward_ir::{Flags, Symbol, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{NodeId, Op, Remark, Site, SiteId, StepId, TextOp};
use super::state::{Fact, Facts, Values};
use crate::budget::Bound;
use crate::program::{ClassId, FieldId, MethodId, Program};
use crate::unit::Known;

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
    /// Whether it is a number that was declared as a character, or computed from one.
    pub(super) is_character: bool,
    /// Whether it is a literal that stands for an object of another class than `String`.
    pub(super) is_disguised: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Shared {
    Int(i32),
    Long(i64),
    UnknownText,
}

pub(super) struct Drafts<'db> {
    pub(super) program: &'db Program,
    pub(super) nodes: Vec<Draft>,
    shared: FxHashMap<Shared, NodeId>,
    pub(super) sites: Vec<Site>,
    /// That of the next node.
    pub(super) site: Option<SiteId>,
    pub(super) steps: Vec<Option<NodeId>>,
    pub(super) edges: Vec<(StepId, StepId)>,
    /// For each merge, the facts of its predecessors.
    pub(super) merges: Vec<Vec<Facts>>,
    /// Every fact that some branch has assumed.
    pub(super) assumed: FxHashSet<Fact>,
    pub(super) initialises: Vec<ClassId>,
    pub(super) inlined: Vec<MethodId>,
    pub(super) remarks: Vec<(Remark, Option<SiteId>)>,
    pub(super) deferred: Vec<Range<u32>>,
    /// For each iterator or stream of all elements of a container, that container.
    pub(super) viewed: FxHashMap<NodeId, NodeId>,
    /// The phis of `Flow.either`.
    pub(super) aliases: FxHashSet<NodeId>,
    /// For each piece from `Text.leading`: the whole, and what stands before and after the piece.
    pub(super) wholes: FxHashMap<NodeId, [NodeId; 3]>,
}

impl<'db> Drafts<'db> {
    pub(super) fn new(program: &'db Program) -> Self {
        let (shared, sites, edges, merges, assumed, initialises, inlined) = Default::default();
        let (nodes, steps) = (Vec::with_capacity(32), vec![None]);
        let mut drafts = Self {
            program,
            nodes,
            shared,
            sites,
            site: None,
            steps,
            edges,
            merges,
            assumed,
            initialises,
            inlined,
            remarks: Vec::new(),
            deferred: Vec::new(),
            viewed: FxHashMap::default(),
            aliases: FxHashSet::default(),
            wholes: FxHashMap::default(),
        };
        drafts.emit(Op::Null, &[], Kind::Text);
        drafts.emit(Op::Number, &[], Kind::Scalar);
        drafts
    }

    pub(super) fn emit(&mut self, op: Op, operands: &[NodeId], kind: Kind) -> NodeId {
        let is_character =
            kind == Kind::Unit && operands.iter().any(|it| self.nodes[it.index()].is_character);
        self.nodes.push(Draft {
            op,
            operands: Values::from_slice(operands),
            site: self.site,
            kind,
            parent: None,
            gate: None,
            is_character,
            is_disguised: false,
        });
        NodeId::new(self.nodes.len() - 1)
    }

    /// Emits a narrower view of the first operand.
    pub(super) fn emit_view(&mut self, op: Op, operands: &[NodeId], kind: Kind) -> NodeId {
        let view = self.emit(op, operands, kind);
        self.nodes[view.index()].parent = Some(operands[0]);
        view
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

    /// A literal for an object that only prints as this text, such as a class or a boxed character.
    pub(super) fn disguised(&mut self, text: Symbol) -> NodeId {
        let node = self.literal(text);
        self.nodes[node.index()].is_disguised = true;
        node
    }

    /// Notes that a number has the type `char`.
    pub(super) fn character(&mut self, unit: NodeId) -> NodeId {
        self.nodes[unit.index()].is_character |= self.kind(unit) == Kind::Unit;
        unit
    }

    /// Notes a remark about the current line.
    pub(super) fn remark(&mut self, remark: Remark) {
        self.remarks.push((remark, self.site));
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
            Type::Ref(class)
                if self.program.hierarchy.is_text_class(class)
                    && self.program.hierarchy.below(class).is_empty() =>
            {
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

    /// The field of a constant of one of the application's enums.
    pub(super) fn as_enum(&self, node: NodeId) -> Option<FieldId> {
        let Op::Load(field) = *self.op(node) else { return None };
        let (_, declared) = self.program.classes.field(field)?;
        declared.flags.contains(Flags::ENUM | Flags::STATIC | Flags::FINAL).then_some(field)
    }

    pub(super) fn as_known(&self, node: NodeId) -> Option<Known> {
        Some(match *self.op(node) {
            Op::Null => Known::Null,
            Op::Int(value) => Known::Int(value),
            Op::Literal(text) if self.nodes[node.index()].is_disguised => Known::Printed(text),
            Op::Literal(text) => Known::Text(text),
            _ => Known::Enum(self.as_enum(node)?),
        })
    }

    pub(super) fn known(&mut self, known: Known) -> NodeId {
        match known {
            Known::Null => NodeId::NULL,
            Known::Int(value) => self.int(value),
            Known::Text(text) => self.literal(text),
            Known::Printed(text) => self.disguised(text),
            Known::Enum(field) => self.emit(Op::Load(field), &[], Kind::Object),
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
        std::iter::successors(Some(node), |node| self.nodes[node.index()].parent).take(Bound::Views.limit())
    }

    pub(super) fn is_view_of(&self, view: NodeId, value: NodeId) -> bool {
        view >= value && self.lineage(view).any(|ancestor| ancestor == value)
    }

    pub(super) fn common_kind(&self, values: &[NodeId]) -> Kind {
        let kinds = values.iter().map(|&value| match self.op(value) {
            // A choice between characters is a unit.
            Op::Int(9..=126) => Kind::Unit,
            _ => self.kind(value),
        });
        let join = |left, right| match (left, right) {
            _ if left == right => left,
            (Kind::Scalar | Kind::Unit, Kind::Scalar | Kind::Unit) => Kind::Unit,
            _ => Kind::Object,
        };
        kinds.reduce(join).unwrap_or(Kind::Object)
    }

    /// The phi of the inputs. Aliases share one, which is looked for from `first_phi` on.
    pub(super) fn phi(&mut self, inputs: &[NodeId], gate: Option<(u32, u64)>, first_phi: usize) -> NodeId {
        let is_same = |&input: &NodeId| {
            input == inputs[0]
                || self.as_literal(input).is_some_and(|text| {
                    self.as_literal(inputs[0]) == Some(text) && !self.nodes[input.index()].is_disguised
                })
        };
        if inputs.iter().all(is_same) {
            return inputs[0];
        }
        let mut recent =
            self.nodes.iter().enumerate().skip(first_phi).rev().take(Bound::SearchedNodes.limit());
        if let Some((known, _)) = recent.find(|(_, node)| node.op == Op::Phi && *node.operands == *inputs) {
            return NodeId::new(known);
        }
        let parent = self
            .lineage(inputs[0])
            .find(|&shared| inputs.iter().all(|&input| self.is_view_of(input, shared)));
        let phi = self.emit(Op::Phi, inputs, self.common_kind(inputs));
        let draft = &mut self.nodes[phi.index()];
        (draft.parent, draft.gate) = (parent, gate);
        phi
    }

    pub(super) fn open_phi(&mut self, initial: NodeId) -> NodeId {
        let kind =
            if matches!(self.kind(initial), Kind::Scalar | Kind::Unit) { Kind::Unit } else { Kind::Object };
        self.emit(Op::Phi, &[initial], kind)
    }
}
