//! A method as a framework sees it: with generic types, and with the annotations that it inherits.

use jarward_ir::{Annotation, Expr, Flags, Method, Operand, Symbol};

use super::signature::Generic;
use super::{EntryPoint, Survey};
use crate::program::{MethodId, constructor};

pub(super) struct Member {
    pub(super) id: MethodId,
    /// The class of the receiver.
    pub(super) class: Symbol,
    /// Its own and then those of the methods that it overrides, with meta-annotations.
    pub(super) annotations: Vec<Annotation>,
    pub(super) parameters: Vec<Parameter>,
    pub(super) result: Generic,
    /// `this` in the method's body.
    pub(super) receiver: Operand,
}

#[derive(Clone)]
pub(super) struct Parameter {
    pub(super) ty: Generic,
    pub(super) annotations: Vec<Annotation>,
    /// Its register in the method's body.
    pub(super) value: Operand,
    /// From the debug information.
    pub(super) name: Option<Symbol>,
}

impl Member {
    pub(super) fn new(survey: &Survey, class: Symbol, id: MethodId) -> Self {
        let (program, method) = (survey.program, survey.program.classes.method(id));
        let ancestry = program.hierarchy.ancestry(class);
        let owners: Vec<_> =
            ancestry.order.iter().filter_map(|&name| program.classes.declaration(name)).collect();
        let namesakes =
            owners.iter().flat_map(|owner| &owner.methods).filter(|other| other.name == method.name);
        let bridges: Vec<_> = namesakes.clone().filter(|other| is_bridge_to(other, method)).collect();
        let is_overridden = |other: &&Method| {
            let mut same = bridges.iter().copied().chain([method]);
            method.name != constructor()
                && !method.is_static()
                && same.any(|own| own.descriptor.parameters() == other.descriptor.parameters())
        };
        let declarations: Vec<_> = [method].into_iter().chain(namesakes.filter(is_overridden)).collect();

        let (types, result) = Generic::of_method(method);
        let registers = method.body.as_ref().map_or(&[][..], |body| &body.parameters);
        let value =
            |index: usize| registers.get(index).map_or(Operand::Null, |&register| Operand::Reg(register));
        let parameter = |(index, ty)| {
            let declared = declarations.iter().filter_map(|method| method.parameter_annotations.get(index));
            let value = value(index + usize::from(!method.is_static()));
            let mut names = method.body.iter().flat_map(|body| &body.local_names);
            let name = names.find(|&&(register, _)| Operand::Reg(register) == value).map(|&(_, name)| name);
            Parameter { ty, annotations: survey.expand(declared.flatten()), value, name }
        };
        Self {
            id,
            class,
            annotations: survey.expand(declarations.iter().flat_map(|method| &method.annotations)),
            parameters: types.into_iter().enumerate().map(parameter).collect(),
            result,
            receiver: if method.is_static() { Operand::Null } else { value(0) },
        }
    }

    /// The instance methods of a class, declared or inherited.
    pub(super) fn all(survey: &Survey, class: Symbol) -> Vec<Self> {
        survey.methods(class, |_| true).into_iter().map(|id| Self::new(survey, class, id)).collect()
    }

    pub(super) fn entry_point(&self) -> EntryPoint {
        EntryPoint::new(self.id, self.class)
    }
}

/// Whether the compiler made `bridge` so that `method` overrides a generic one.
fn is_bridge_to(bridge: &Method, method: &Method) -> bool {
    let mut statements = bridge.body.iter().flat_map(|body| &body.blocks).flat_map(|block| &block.stmts);
    bridge.flags.contains(Flags::BRIDGE)
        && statements.any(|statement| {
            matches!(&statement.expr, Expr::Call(call) if call.method.descriptor == method.descriptor)
        })
}
