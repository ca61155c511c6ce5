//! The typing rules, for tables that are given and not solved: all that certificates use of the inference.

use std::sync::Arc;

use jarward_ir::{MethodRef, Symbol};

use super::Tables;
use super::context::ContextId;
use super::fields::Address;
use super::held::Holder;
use super::methods::{Arguments, EdgeKind, Instance, InstanceId, KeyId};
use super::regions::{RegionId, RegionKind};
use super::summary::{Evaluation, Note};
use super::types::Ty;
use crate::db::Unit;
use crate::flow::{Graph, NodeId, Op};
use crate::outcome::AssumptionKind;
use crate::program::{ClassId, FieldId, Program};
use crate::tag::Tag;

/// What the rule of a node asks for, beside the node's own type.
pub(crate) enum Premise {
    Call(Unit, EdgeKind, Arguments),
    Write(RegionId, FieldId, Ty),
    /// A method was typed in place.
    Leaf(Unit, Arc<Graph>),
    /// The call can also complete without any of its callees.
    Bypass,
    Initialise(ClassId),
    Assumption(AssumptionKind, MethodRef),
}

/// An entry of the method table.
pub(crate) struct Typing {
    pub(crate) first_region: usize,
    pub(crate) arguments: Arguments,
    pub(crate) values: Arc<[Ty]>,
    pub(crate) result: Ty,
    pub(crate) thrown: Ty,
}

impl Tables {
    pub(crate) fn give_region(&mut self, class: Symbol, kind: RegionKind, is_merged: bool) -> RegionId {
        if is_merged { self.regions.add_merged(class, kind) } else { self.regions.add(class, kind, None) }
    }

    pub(crate) fn give_merger(&mut self, region: RegionId, merged: RegionId) {
        self.regions.set_merged_into(region, merged);
    }

    pub(crate) fn give_cell(&mut self, program: &Program, address: Address, ty: Ty) {
        let cell = self.fields.create(address, !program.is_application_field(address.field));
        self.fields.cells[cell.index()].ty = ty;
    }

    pub(crate) fn give_held_text(&mut self, region: RegionId, is_shared: bool, text: Tag) {
        self.held.set(Holder::new(region, is_shared), text);
    }

    /// The text in the own or the shared library cells of a region, at any depth.
    pub(crate) fn held_text(&self, region: RegionId, is_shared: bool) -> Tag {
        self.held.get(Holder::new(region, is_shared))
    }

    pub(crate) fn give_typing(&mut self, unit: Unit, graph: &Arc<Graph>, typing: Typing) {
        let methods = &mut self.methods;
        let unit = methods.find_unit(unit).unwrap_or_else(|| methods.add_unit(unit, graph));
        let Typing { first_region, arguments, values, result, thrown } = typing;
        methods.instances.push(Instance { unit, context: ContextId::EMPTY, first_region });
        let id = methods.add(InstanceId::new(methods.instances.len() - 1), arguments, true);
        let key = methods.key_mut(id);
        (key.values, key.result, key.thrown) = (Some(values), result, thrown);
    }

    /// The regions that a key creates are numbered from this one on.
    pub(crate) fn first_region(&self, key: KeyId) -> usize {
        self.methods.instance_of(key).first_region
    }

    pub(crate) fn merged_into(&self, region: RegionId) -> Option<RegionId> {
        self.regions.merged_into(region)
    }

    /// The regions through which the library fields of this one can be read as well.
    pub(crate) fn summaries(&self, program: &Program, region: RegionId) -> impl Iterator<Item = RegionId> {
        self.regions.summaries(program, region)
    }
}

impl Evaluation<'_> {
    /// Applies the rule of a node to the stored types of its operands. For a `throw`, the type is that of
    /// the exceptions to follow.
    pub(crate) fn apply_rule(&mut self, node: NodeId) -> (Ty, Vec<Premise>) {
        (self.node, self.trace, self.lists_all_writes) = (node, None, true);
        let operands = self.operand_types(node);
        let ty = match &self.graph().node(node).op {
            Op::Throw(_) => self.notable_exceptions(operands[0]),
            op => self.transfer(op, &operands, &self.tables.methods.key(self.id).arguments),
        };
        let demands = std::mem::take(&mut self.demands);
        let calls =
            demands.requests.into_iter().map(|call| Premise::Call(call.unit, call.kind, call.arguments));
        let writes =
            demands.writes.into_iter().map(|write| Premise::Write(write.region, write.field, write.ty));
        let notes = demands.notes.into_iter().map(|note| match note {
            Note::Leaf(unit, graph) => Premise::Leaf(unit, graph),
            Note::Bypass(_) => Premise::Bypass,
            Note::Initialise(class) => Premise::Initialise(class),
            Note::Assumption(_, kind, method) => Premise::Assumption(kind, method),
        });
        (ty, calls.chain(writes).chain(notes).collect())
    }

    /// The text in a value, with what its objects hold taken from the table.
    pub(crate) fn text_within(&mut self, ty: Ty) -> Tag {
        self.trace = None;
        self.demands.reads.clear();
        self.contents(ty)
    }

    /// What a callee's result gives to the call node.
    pub(crate) fn returned(&mut self, node: NodeId, result: Ty) -> Ty {
        let Op::Call(call) = &self.graph().node(node).op else { return result };
        self.node = node;
        self.as_result(result, call.method.descriptor.result())
    }
}
