//! Evaluates calls: by folding, by inlining, or by leaving a call node for the solver.

use jarward_ir::{CallKind, Flags, MethodRef, Symbol, Type};

use super::builder::Builder;
use super::drafts::Kind;
use super::graph::{CallSite, Dispatch, NodeId, Op, TextOp};
use super::shape::{Size, outline, shape};
use super::state::Values;
use crate::budget::Bound;
use crate::program::{MethodId, Query, Rest, Rules, Target, constructor, is_tracked, object, throwable};
use crate::unit::Unit;

impl Builder<'_> {
    /// The result of a call; `None` if it never returns.
    pub(super) fn invoke(
        &mut self,
        kind: CallKind,
        method: MethodRef,
        arguments: &[NodeId],
    ) -> Option<NodeId> {
        if kind == CallKind::Static {
            if let Some(intrinsics) = method.class.strip_prefix("jarward/mockup/") {
                return self.intrinsic(intrinsics, method, arguments);
            }
            self.initialise(method.class);
        }
        if method.class == object() && method.name == constructor() {
            return Some(NodeId::NULL);
        }
        if let Some(folded) = self.drafts.fold_call(kind, method, arguments) {
            return Some(folded);
        }
        if let Some(ordinal) = self.fold_ordinal(method, arguments) {
            return Some(ordinal);
        }
        if !self.in_mockup() && !self.program.classes.is_application(method.class) {
            arguments.iter().for_each(|&argument| self.heap().expose(argument));
        }
        let class = match kind {
            CallKind::Special if !self.in_mockup() => Some(
                self.program
                    .resolver
                    .select_special(self.program.classes.owner(self.frame().method).name, method),
            ),
            CallKind::Static | CallKind::Special => Some(method.class),
            CallKind::Virtual if arguments[0] == NodeId::NULL && !self.in_mockup() => return None,
            CallKind::Virtual => self.receiver_class(method, arguments[0]),
        };
        let rules = self.rules_for(kind, method, class);
        let getter = rules.as_ref().and_then(|rules| self.getter(rules, kind, method, arguments));
        let call = |builder: &mut Self| builder.invoke_with(rules, kind, method, class, arguments);
        match getter {
            Some(aspect) => self.get(arguments[0], aspect, call),
            None => call(self),
        }
    }

    /// The class whose method a virtual call surely runs.
    fn receiver_class(&self, method: MethodRef, receiver: NodeId) -> Option<Symbol> {
        let program = self.program;
        if let Some(owner) = program.resolver.private_owner(method) {
            return Some(owner);
        }
        if let Some(exact) = self.drafts.exact_class(receiver) {
            return Some(
                if program.classes.is_application(exact) || program.hierarchy.is_subtype(exact, method.class)
                {
                    program.resolver.select(exact, method)
                } else {
                    // The object is a view of itself, such as a list that is its own iterator.
                    let has_mockup = matches!(
                        program.resolver.resolve(MethodRef { class: exact, ..method }, false),
                        Target::Code(_)
                    );
                    if has_mockup { exact } else { method.class }
                },
            );
        }
        if self.drafts.kind(receiver) == Kind::Text {
            return program.hierarchy.text_class_for(method.class);
        }
        if program.hierarchy.is_text_class(method.class) {
            return (!program.resolver.is_overridden(method)).then_some(method.class);
        }
        if !program.classes.is_application(method.class)
            && program.hierarchy.is_final(method.class)
            && !program.mockups.has_refined_mockup(method.class)
        {
            return Some(method.class);
        }
        // A concrete application method that nothing overrides, or a private one of a mockup.
        let Target::Code(target) = program.resolver.resolve(method, false) else { return None };
        let is_private = program.classes.method(target).flags.contains(Flags::PRIVATE);
        let is_settled = || {
            !program.classes.is_mockup_method(target)
                && !program.hierarchy.ancestry(program.classes.owner(target).name).is_interface
                && !program.resolver.is_overridden(method)
        };
        let is_final = || {
            method.class == object()
                && matches!(method.name.as_str(), "getClass" | "notify" | "notifyAll" | "wait")
        };
        (is_private || is_settled() || is_final()).then_some(method.class)
    }

    /// Runs the call itself, apart from its builtin typings. `class` is the receiver's, if that is known.
    pub(super) fn dispatch(
        &mut self,
        rules: Option<Rules>,
        kind: CallKind,
        method: MethodRef,
        class: Option<Symbol>,
        arguments: &[NodeId],
    ) -> Option<NodeId> {
        let is_static = kind == CallKind::Static;
        let Some(class) = class else { return self.dispatch_unknown(rules, method, arguments) };
        let dispatch = if is_static { Dispatch::Static } else { Dispatch::Exact(class) };
        match self.program.resolver.resolve(MethodRef { class, ..method }, is_static) {
            Target::Code(target) => {
                let is_mockup = self.program.classes.is_mockup_method(target);
                if (is_mockup || rules.is_none()) && self.wants_inlining(target, arguments) {
                    let result = self.inline(target, arguments)?;
                    self.note_view(target, result, arguments);
                    return Some(if is_mockup { self.adapt_result(target, method, result) } else { result });
                }
                let never_returns =
                    rules.is_none() && outline(self.db, self.db.routine(&Unit::Method(target))).never_returns;
                let result = self.emit_call(method, dispatch, rules, arguments);
                (!never_returns).then_some(result)
            }
            Target::Library(rest) => Some(self.call_library(rest, rules, method, dispatch, arguments)),
        }
    }

    /// The answer of a guard, or of a query about checked elements, comes from its mockup. What the call does
    /// comes from whatever it dispatches to.
    fn dispatch_unknown(
        &mut self,
        rules: Option<Rules>,
        method: MethodRef,
        arguments: &[NodeId],
    ) -> Option<NodeId> {
        let program = self.program;
        let mockup = match program.resolver.resolve(method, false) {
            Target::Code(mockup) if program.classes.is_mockup_method(mockup) => mockup,
            _ => return Some(self.emit_call(method, Dispatch::Virtual, rules, arguments)),
        };
        let is_guard = program.mockups.is_guard(mockup);
        let is_test = method.descriptor.result() == Type::Boolean;
        if is_guard && !is_test && program.hierarchy.below(method.class).is_empty() {
            return self.dispatch(rules, CallKind::Virtual, method, Some(method.class), arguments);
        }
        let answers = match is_test {
            true => {
                is_guard
                    || program.hierarchy.is_text_mockup_method(mockup)
                        && program.hierarchy.is_text_class(method.class)
            }
            false => {
                program.mockups.query(mockup).is_some()
                    && self.drafts.checked_elements(&self.state, arguments[0]).is_some()
            }
        };
        let mut answer = None;
        if answers && self.wants_inlining(mockup, arguments) {
            let result = self.inline(mockup, arguments)?;
            answer = Some(self.adapt_result(mockup, method, result))
                .filter(|&answer| self.drafts.as_int(answer).is_none() && result != arguments[0]);
        }
        let result = self.emit_call(method, Dispatch::Virtual, rules, arguments);
        self.note_view(mockup, answer.unwrap_or(result), arguments);
        Some(answer.unwrap_or(result))
    }

    fn note_view(&mut self, method: MethodId, result: NodeId, arguments: &[NodeId]) {
        if self.program.classes.is_mockup_method(method)
            && self.program.mockups.query(method) == Some(Query::View)
            && let Some(&container) = arguments.first().filter(|&&container| container < result)
        {
            self.drafts.viewed.insert(result, container);
        }
    }

    fn wants_inlining(&self, target: MethodId, arguments: &[NodeId]) -> bool {
        let (program, depth) = (self.program, self.frames.len());
        if !Bound::Work.allows(self.work)
            || self.frames.iter().filter(|frame| frame.method == target).count()
                > usize::from(program.classes.is_mockup_method(target))
        {
            return false;
        }
        let routine = self.db.routine(&Unit::Method(target));
        let is_wanted = if program.classes.is_mockup_method(target) {
            Bound::MockupDepth.allows(depth + 1) && !program.mockups.is_fallback(target)
        } else {
            let outline = outline(self.db, routine);
            // An exception soon escapes, and so does an array of arguments.
            let is_kept =
                |class: Symbol| !class.starts_with('[') && !program.hierarchy.is_subtype(class, throwable());
            let is_fresh = |&argument: &NodeId| {
                self.state.object(argument).is_some()
                    && self.drafts.exact_class(argument).is_some_and(is_kept)
            };
            let keeps_an_object = || arguments.iter().any(is_fresh);
            Bound::InlinedDepth.allows(depth + 1)
                && Bound::Inlining.allows(self.work)
                && (outline.size == Size::Tiny
                    || outline.size == Size::Small && (outline.judges_text || keeps_an_object())
                    || outline.size <= Size::Medium && outline.only_judges)
        };
        is_wanted && shape(self.db, routine).is_some_and(|shape| !shape.is_irreducible)
    }

    fn inline(&mut self, target: MethodId, arguments: &[NodeId]) -> Option<NodeId> {
        let shape = shape(self.db, self.db.routine(&Unit::Method(target)))?;
        let mut arguments = Values::from_slice(arguments);
        let declared = self.program.classes.method(target);
        if !self.program.classes.is_mockup_method(target) {
            self.drafts.inlined.push(target);
        } else if !declared.is_static()
            && declared.name != constructor()
            && self.drafts.kind(arguments[0]) != Kind::Text
            && self.program.hierarchy.is_text_mockup_method(target)
        {
            // An application subclass of a text class keeps its text in its slots.
            let text = self.heap().snapshot(arguments[0], false);
            arguments[0] = self.drafts.emit_view(Op::Text(TextOp::Contents), &[text], Kind::Text);
        }
        self.walk(target, shape, &arguments)
    }

    /// The result types of a mockup and of the method that it stands for need not agree.
    fn adapt_result(&mut self, mockup: MethodId, method: MethodRef, result: NodeId) -> NodeId {
        match (self.program.classes.method(mockup).descriptor.result(), method.descriptor.result()) {
            (_, Type::Void) => result,
            (Type::Ref(_), Type::Ref(class)) => self.cast(result, class),
            (Type::Ref(_), Type::Char | Type::Byte | Type::Int) => {
                let text = self.heap().snapshot(result, false);
                self.drafts.emit(Op::Text(TextOp::Rearranged), &[text], Kind::Unit)
            }
            (own, wanted)
                if own == wanted || is_tracked(own) && is_tracked(wanted) && wanted.class().is_none() =>
            {
                result
            }
            (_, wanted) => self.drafts.unknown(wanted),
        }
    }

    fn call_library(
        &mut self,
        rest: Rest,
        rules: Option<Rules>,
        method: MethodRef,
        dispatch: Dispatch,
        arguments: &[NodeId],
    ) -> NodeId {
        let is_own = |builder: &Self, value| {
            builder
                .drafts
                .exact_class(value)
                .is_some_and(|class| builder.program.classes.code_class(class).is_some())
        };
        let mut arguments = Values::from_slice(arguments);
        if matches!(rest, Rest::Pure | Rest::Inert) {
            for argument in &mut arguments[usize::from(dispatch != Dispatch::Static)..] {
                if self.drafts.exact_class(*argument).is_some_and(|class| class.starts_with('[')) {
                    // It may sort or fill the array.
                    self.heap().forget_slots(*argument);
                }
                let is_buffer = self
                    .drafts
                    .exact_class(*argument)
                    .is_some_and(|class| matches!(class.as_str(), "[B" | "[C"));
                if !is_own(self, *argument) && !is_buffer {
                    *argument = self.heap().snapshot(*argument, false);
                }
            }
        }
        if method.name == constructor() {
            let receiver = arguments[0];
            if self.drafts.exact_class(receiver) == Some(method.class) {
                let built = self.emit_call(method, Dispatch::Construct, rules, &arguments[1..]);
                self.state.replace(receiver, built);
                return NodeId::NULL;
            }
            if arguments.len() == 1 {
                return NodeId::NULL;
            }
        }
        let is_plain = |&argument: &NodeId| self.drafts.kind(argument) != Kind::Object;
        let passed = &arguments[usize::from(dispatch != Dispatch::Static)..];
        if rest == Rest::Inert && passed.iter().all(is_plain) && !self.program.builtins.has_obligations() {
            return self.drafts.unknown(method.descriptor.result());
        }
        self.emit_call(method, dispatch, rules, &arguments)
    }

    pub(super) fn emit_call(
        &mut self,
        method: MethodRef,
        dispatch: Dispatch,
        rules: Option<Rules>,
        arguments: &[NodeId],
    ) -> NodeId {
        arguments.iter().for_each(|&argument| self.heap().escape(argument));
        self.heap().before_call(method, arguments);
        if !self.state.reads.is_empty() && !self.is_quiet(method, dispatch == Dispatch::Static, arguments) {
            self.heap().forget_reads(arguments);
        }
        let types = method.descriptor.parameters();
        let mut operands = Values::from_slice(arguments);
        for (operand, &ty) in operands.iter_mut().rev().zip(types.iter().rev()) {
            if !is_tracked(ty) {
                *operand = NodeId::NUMBER;
            }
        }
        let result = if dispatch == Dispatch::Construct {
            Type::Ref(method.class)
        } else {
            method.descriptor.result()
        };
        let handlers = self.raise(None).to_vec().into();
        let known = |(position, &argument): (u16, &NodeId)| Some((position, self.drafts.as_known(argument)?));
        let constants = (0..).zip(arguments).filter_map(known).collect();
        let shown = self.shown.unwrap_or(method);
        let site = CallSite { method, dispatch, shown, rules, handlers, constants };
        self.emit_step(Op::Call(Box::new(site)), &operands, self.drafts.kind_of(result))
    }
}
