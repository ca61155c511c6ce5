//! Wraps a call in the nodes for its builtin typings (TA-Builtin).

use jarward_ir::{CallKind, MethodRef, Symbol, Type, sym};

use super::builder::Builder;
use super::drafts::Kind;
use super::graph::{BuiltinSite, NodeId, Op, SiteId, Test};
use super::state::Values;
use crate::guideline::{Builtin, Placeholder, Subject};
use crate::program::{Rules, Target, constructor};

impl Builder<'_> {
    /// The rules for a call whose receiver has the class `class`, if that is known.
    pub(super) fn rules_for(
        &self,
        kind: CallKind,
        method: MethodRef,
        class: Option<Symbol>,
    ) -> Option<Rules> {
        let program = self.program;
        let declared = program.builtins.rules(method);
        let Some(class) = class else { return declared };
        let further = program.builtins.further_rules(class, method);
        let mut rules: Vec<_> =
            declared.iter().chain(&further).flat_map(|rules| rules.iter().copied()).collect();
        if rules.is_empty() {
            return None;
        }
        let target = program.resolver.resolve(MethodRef { class, ..method }, kind == CallKind::Static);
        if matches!(target, Target::Code(target) if !program.classes.is_mockup_method(target)) {
            rules.retain(|&rule| !program.builtins.is_library_source(rule));
        }
        rules.sort_unstable();
        (!rules.is_empty()).then(|| rules.into())
    }

    pub(super) fn invoke_with(
        &mut self,
        rules: Option<Rules>,
        kind: CallKind,
        method: MethodRef,
        class: Option<Symbol>,
        arguments: &[NodeId],
    ) -> Option<NodeId> {
        let Some(rules) = rules else { return self.dispatch(None, kind, method, class, arguments) };
        let program = self.program;
        let builtins = || rules.iter().map(|&rule| program.builtins.builtin(rule));
        let site = BuiltinSite {
            method,
            shown: self.shown.unwrap_or(method),
            rules: rules.clone(),
            is_virtual: class.is_none(),
        };

        // The values of the call, at the positions of `$this`, `$1` and so on. They are kept in registers
        // across the call, where a constructor or a guard may replace them.
        let base = self.state.registers.len();
        self.state.registers.extend((kind == CallKind::Static).then_some(NodeId::NULL));
        self.state.registers.extend(arguments);
        let mut contents: Values = self.state.registers[base..].iter().map(|_| NodeId::NULL).collect();
        for position in builtins().flat_map(Builtin::texts).map(position) {
            if contents[position] == NodeId::NULL {
                let ty = position.checked_sub(1).map(|index| method.descriptor.parameters()[index]);
                contents[position] = self.operand_text(self.state.registers[base + position], ty);
            }
        }
        if site.is_virtual {
            contents[0] = self.state.registers[base];
        }
        if builtins().any(Builtin::has_events) {
            self.raise(None);
            self.emit_step(Op::Event(Box::new(site.clone())), &contents, Kind::Scalar);
            self.raise(None);
        }

        let before: Values = [NodeId::NULL].iter().chain(&self.state.registers[base..]).copied().collect();
        let here = self.drafts.site;
        let Some(mut result) = self.dispatch(Some(rules.clone()), kind, method, class, arguments) else {
            self.track(&site, &before, here);
            return None;
        };
        let values: Values = self.state.registers.drain(base..).collect();
        self.track(&site, &[result].iter().chain(&values).copied().collect::<Values>(), here);
        let with_contents = |first| -> Values { [first].iter().chain(&contents).copied().collect() };
        if builtins().any(|builtin| !builtin.returns.is_empty()) {
            let is_constructor = method.name == constructor();
            let (old, ty) = if is_constructor {
                (values[0], Type::Ref(method.class))
            } else {
                (result, method.descriptor.result())
            };
            self.heap().escape(old);
            let kind = if is_constructor { self.drafts.kind(old) } else { self.drafts.kind_of(ty) };
            let retagged = self.drafts.emit(Op::Retag(Box::new(site.clone())), &with_contents(old), kind);
            match kind {
                _ if is_constructor => self.state.replace(old, retagged),
                Kind::Scalar => {}
                _ => result = retagged,
            }
        }
        let mut confirmed: Vec<_> =
            builtins().flat_map(|builtin| &builtin.confirms).map(|&(which, _)| which).collect();
        confirmed.sort_unstable_by_key(|&which| position(which));
        confirmed.dedup();
        let mut test: Values = [result].into_iter().collect();
        for which in confirmed {
            let op = Op::Confirm(Box::new((site.clone(), which)));
            test.push(self.drafts.emit(op, &with_contents(values[position(which)]), Kind::Text));
        }
        if test.len() > 1 && method.descriptor.result() == Type::Boolean {
            return Some(self.drafts.emit(Op::Test(Test::Confirms), &test, Kind::Scalar));
        }
        test[1..].iter().for_each(|&confirm| self.guards().confirm(confirm));
        Some(result)
    }

    /// `values` are the result, the receiver and the arguments. An object among them need not escape for this.
    fn track(&mut self, call: &BuiltinSite, values: &[NodeId], site: Option<SiteId>) {
        let mut kept: Values = values.iter().map(|_| NodeId::NULL).collect();
        let subjects = call.rules.iter().flat_map(|&rule| self.program.builtins.builtin(rule).subjects());
        if subjects.map(tracked_position).map(|at| kept[at] = values[at]).count() > 0 {
            let node = self.drafts.emit(Op::Track(Box::new(call.clone())), &kept, Kind::Scalar);
            self.drafts.nodes[node.index()].site = site;
        }
    }

    /// The text that a placeholder stands for. A constant number or boolean is spelled out.
    fn operand_text(&mut self, value: NodeId, ty: Option<Type>) -> NodeId {
        match (ty, self.drafts.as_int(value)) {
            (Some(Type::Boolean), Some(known)) => {
                self.drafts.literal(if known == 0 { sym!("false") } else { sym!("true") })
            }
            (Some(Type::Char), _) => self.drafts.text_of_unit(value),
            (_, Some(known)) => self.drafts.literal(Symbol::new(&known.to_string())),
            _ if self.drafts.kind(value) == Kind::Scalar || ty == Some(Type::Long) => {
                self.drafts.unknown_text()
            }
            _ => self.heap().snapshot(value, false),
        }
    }
}

/// Where a placeholder's value is among the operands of an event.
pub(crate) fn position(placeholder: Placeholder) -> usize {
    match placeholder {
        Placeholder::This => 0,
        Placeholder::Argument(number) => number.into(),
    }
}

/// Where a value is among the operands of an [`Op::Track`].
pub(crate) fn tracked_position(subject: Subject) -> usize {
    match subject {
        Subject::Result => 0,
        Subject::Value(placeholder) => 1 + position(placeholder),
    }
}
