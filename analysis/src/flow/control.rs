//! Walks the blocks of a body, and routes states along jumps, returns and exceptions.

use std::hash::BuildHasher;
use std::rc::Rc;

use jarward_ir::{BlockId, CallKind, Comparison, Handler, MethodRef, Symbol, Terminator, Type};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::builder::Builder;
use super::drafts::Kind;
use super::exceptions::Exception;
use super::frame::Frame;
use super::graph::{Dispatch, NodeId, Op, StepId, ThrowSite};
use super::shape::Shape;
use super::state::{Fact, State, Values};
use crate::budget::Bound;
use crate::program::{MethodId, is_tracked, throwable};
use crate::unit::Unit;

impl<'db> Builder<'db> {
    pub(super) fn build(&mut self, unit: &Unit, shape: Option<&'db Shape>) {
        let receiver_and = |method: MethodRef| {
            [Type::Ref(method.class)].into_iter().chain(method.descriptor.parameters().iter().copied())
        };
        let result = match (unit, shape) {
            (Unit::Specialised(method, constants), Some(shape)) => {
                let mut parameters = self.parameters(self.program.classes.parameter_types(*method));
                for &(position, known) in constants.iter() {
                    parameters[usize::from(position)] = self.drafts.known(known);
                }
                self.walk(*method, shape, &parameters)
            }
            (&(Unit::Method(method) | Unit::Harness(method, _)), Some(shape)) => {
                let parameters = self.parameters(self.program.classes.parameter_types(method));
                self.walk(method, shape, &parameters)
            }
            (&Unit::Dispatch(method), _) => {
                let parameters = self.parameters(receiver_and(method));
                Some(self.emit_call(method, Dispatch::FanOut, None, &parameters))
            }
            (Unit::Callbacks { .. }, _) => {
                let method = unit.name(self.program);
                let parameters = self.parameters(method.descriptor.parameters().iter().copied());
                Some(self.emit_call(method, Dispatch::CallBack, None, &parameters))
            }
            (&Unit::Stub(class, method), _) => {
                let parameters = self.parameters(receiver_and(method));
                let rules = self.program.builtins.further_rules(class, method);
                self.invoke_with(rules, CallKind::Virtual, method, Some(class), &parameters)
            }
            (_, None) => Some(NodeId::NULL),
        };
        if let Some(result) = result {
            self.emit_return(result);
        }
    }

    pub(super) fn parameters(&mut self, types: impl Iterator<Item = Type>) -> Values {
        let parameter = |(index, ty)| {
            if is_tracked(ty) {
                let parameter = self.drafts.emit(Op::Param(index), &[], self.drafts.kind_of(ty));
                if ty == Type::Char { self.drafts.character(parameter) } else { parameter }
            } else {
                self.drafts.number()
            }
        };
        (0..).zip(types).map(parameter).collect()
    }

    fn emit_return(&mut self, result: NodeId) {
        self.heap().escape(result);
        self.heap().make_stores(None);
        self.emit_step(Op::Return, &[result], Kind::Scalar);
    }

    /// Walks a method from the current state. Gives its result if it is inlined and can return.
    pub(super) fn walk(
        &mut self,
        method: MethodId,
        shape: &'db Shape,
        arguments: &[NodeId],
    ) -> Option<NodeId> {
        let (base, caller, path, shown) =
            (self.state.registers.len(), self.drafts.site, self.position, self.shown);
        let size = base + shape.body.registers as usize;
        self.state.registers.resize(size, NodeId::NULL);
        for (register, &argument) in shape.body.parameters.iter().zip(arguments) {
            self.state.registers[base + register.0 as usize] = argument;
        }
        self.frames.push(Frame {
            method,
            is_mockup: self.program.classes.is_mockup_method(method),
            shape,
            base,
            block: BlockId(0),
            caller,
            path,
            waiting: if shape.order.len() > 1 {
                vec![SmallVec::new(); shape.body.blocks.len()]
            } else {
                Vec::new()
            },
            headers: Vec::new(),
            catches: Vec::new(),
            returns: SmallVec::new(),
        });
        let (depth, first_step) = (self.frames.len() - 1, self.drafts.steps.len() as u32);
        let is_lazy = self.in_mockup() && self.program.mockups.is_lazy(method);
        if is_lazy {
            arguments
                .iter()
                .skip(usize::from(!self.program.classes.method(method).is_static()))
                .for_each(|&it| self.heap().escape_parts(it));
        }
        self.walk_block(BlockId(0));
        for &block in &shape.order[1..] {
            self.frames[depth].block = block;
            let mut waiting = std::mem::take(&mut self.frames[depth].waiting[block.0 as usize]);
            if waiting.is_empty() && shape.is_irreducible && shape.is_header(block) {
                // Such a header may be entered from later blocks only.
                waiting.push(State {
                    registers: vec![NodeId::NULL; size],
                    step: self.drafts.new_step(None),
                    ..State::default()
                });
            }
            if !waiting.is_empty() {
                self.heap().merge(waiting);
                self.walk_block(block);
            }
        }
        self.drafts.deferred.extend(is_lazy.then_some(first_step..self.drafts.steps.len() as u32));
        let returns = self.frames.pop()?.returns;
        (self.drafts.site, self.position, self.shown) = (caller, path, shown);
        if returns.is_empty() {
            return None;
        }
        self.heap().merge(returns);
        self.state.registers.pop()
    }

    fn walk_block(&mut self, id: BlockId) -> Option<()> {
        let &Frame { shape, base, path, .. } = self.frame();
        let block = shape.block(id);
        let position = FxBuildHasher.hash_one((path, id));
        self.position = position;
        if shape.is_header(id) {
            self.open_loop(id);
        }
        self.work += if self.frames.len() > 1 { block.stmts.len() + 1 } else { 0 };
        for (index, stmt) in block.stmts.iter().enumerate() {
            self.position = FxBuildHasher.hash_one((position, index));
            self.move_to_line(stmt.line);
            if stmt.expr.can_throw() && !self.in_mockup() {
                self.raise(None);
            }
            let value = self.evaluate(&stmt.expr)?;
            if index == 0 && !shape.each.is_empty() {
                self.note_element(id, value);
            }
            if let Some(target) = stmt.target {
                self.state.registers[base + target.0 as usize] = value;
            }
        }
        self.move_to_line(block.terminator_line);
        self.terminate(&block.terminator);
        Some(())
    }

    fn terminate(&mut self, terminator: &Terminator) {
        match *terminator {
            Terminator::Goto(target) => self.jump(target),
            Terminator::If { comparison, left, right, then, otherwise } => {
                let fact = Fact(comparison, self.value(left), self.value(right));
                self.branch(fact, then);
                if self.guards().assume(fact.negated()).is_some() {
                    self.jump(otherwise);
                }
            }
            Terminator::Switch { value, ref cases, default } => self.switch(value, cases, default),
            Terminator::Return(value) => {
                let result = value.map_or(NodeId::NULL, |value| self.value(value));
                if self.frames.len() == 1 {
                    return self.emit_return(result);
                }
                let mut state = std::mem::take(&mut self.state);
                state.registers.truncate(self.frame().base);
                state.registers.push(result);
                state.collect_garbage();
                self.frames
                    .last_mut()
                    .into_iter()
                    .zip([state])
                    .for_each(|(frame, state)| frame.returns.push(state));
            }
            Terminator::Throw(value) => {
                let exception = self.value(value);
                self.throw(exception);
            }
        }
    }

    fn switch(&mut self, value: jarward_ir::Operand, cases: &[(i32, BlockId)], default: BlockId) {
        let mut value = self.value(value);
        if let Some(known) = self.drafts.as_int(value) {
            return self
                .jump(cases.iter().find(|&&(case, _)| case == known).map_or(default, |&(_, target)| target));
        }
        let can_learn = Bound::Cases.allows(cases.len())
            && (self.drafts.kind(value) == Kind::Unit || *self.drafts.op(value) == Op::Phi);
        if !can_learn {
            let mut targets: Vec<_> = cases.iter().map(|&(_, target)| target).chain([default]).collect();
            targets.sort_unstable();
            targets.dedup();
            let (depth, state) = (self.frames.len() - 1, std::mem::take(&mut self.state));
            return targets.into_iter().for_each(|target| self.send(depth, target, state.clone()));
        }
        for &(case, target) in cases {
            let fact = Fact(Comparison::Eq, value, self.drafts.int(case));
            self.branch(fact, target);
        }
        for &(case, _) in cases {
            let fact = Fact(Comparison::Ne, value, self.drafts.int(case));
            let Some(narrowed) = self.guards().assume(fact) else { return };
            value = narrowed;
        }
        self.jump(default);
    }

    /// Jumps with a copy of the state in which the fact holds.
    fn branch(&mut self, fact: Fact, target: BlockId) {
        if self.drafts.decide(fact) != Some(false) {
            let other = self.state.clone();
            if self.guards().assume(fact).is_some() {
                self.jump(target);
            }
            self.state = other;
        }
    }

    fn jump(&mut self, target: BlockId) {
        let state = std::mem::take(&mut self.state);
        self.send(self.frames.len() - 1, target, state);
    }

    /// Hands a state to a block of the frame `depth`.
    fn send(&mut self, depth: usize, target: BlockId, mut state: State) {
        let &Frame { shape, base, block, .. } = &self.frames[depth];
        state.registers.truncate(base + shape.body.registers as usize);
        for (index, register) in state.registers[base..].iter_mut().enumerate() {
            if !shape.is_live(target, index) {
                *register = NodeId::NULL;
            }
        }
        state.collect_garbage();
        self.note_exit(depth, target, &mut state);
        if shape.is_back_edge(block, target) {
            return self.close_loop(depth, target, state);
        }
        let waiting = &mut self.frames[depth].waiting[target.0 as usize];
        let same_heap = |last: &State| {
            last.heap.len() == state.heap.len()
                && last.heap.iter().zip(&state.heap).all(|(a, b)| Rc::ptr_eq(&a.1, &b.1))
        };
        let repeats = |last: &State| {
            last.step == state.step
                && last.facts == state.facts
                && last.reads == state.reads
                && last.registers == state.registers
                && same_heap(last)
        };
        if !waiting.iter().rev().take(4).any(repeats) {
            waiting.push(state);
        }
    }

    fn throw(&mut self, exception: NodeId) {
        self.heap().escape(exception);
        let exact = self.drafts.exact_class(exception);
        let caught = self.drafts.lineage(exception).find_map(|value| match *self.drafts.op(value) {
            Op::Catch(class) | Op::Cast(class) => Some(class),
            _ => None,
        });
        let site = ThrowSite {
            class: exact.or(caught).unwrap_or_else(throwable),
            is_explicit: !self.in_mockup(),
            handlers: [].into(),
        };
        let node = self.emit_step(Op::Throw(Box::new(site)), &[exception], Kind::Scalar);
        let handlers = self.raise(exact);
        if let Op::Throw(site) = &mut self.drafts.nodes[node.index()].op {
            site.handlers = handlers.to_vec().into();
        }
    }

    /// Lets an exception, of the class `exact` or of any, enter the handlers that cover this point.
    /// Gives their catch nodes.
    pub(super) fn raise(&mut self, exact: Option<Symbol>) -> Values {
        let covering = self.frames.iter().enumerate().rev().flat_map(|(depth, frame)| {
            frame.shape.block(frame.block).handlers.iter().map(move |&Handler { class, target }| {
                let class = class.unwrap_or_else(throwable);
                ((depth, target, class), class)
            })
        });
        let route = exact.map_or_else(Exception::any, Exception::Exactly).route(self.program, covering);
        let enter = |(depth, target, class)| {
            let (node, step) = self.catch(depth, target, class);
            self.drafts.edges.push((self.state.step, step));
            let (registers, heap) = (self.state.registers.clone(), self.state.heap.clone());
            self.send(depth, target, State { registers, heap, step, ..State::default() });
            node
        };
        route.handlers.into_iter().map(enter).collect()
    }

    fn catch(&mut self, depth: usize, target: BlockId, class: Symbol) -> (NodeId, StepId) {
        let known = self.frames[depth].catches.iter().find(|catch| (catch.0, catch.1) == (target, class));
        if let Some(&(_, _, node, step)) = known {
            return (node, step);
        }
        let node = self.drafts.emit(Op::Catch(class), &[], Kind::Object);
        let step = self.drafts.new_step(Some(node));
        self.frames[depth].catches.push((target, class, node, step));
        (node, step)
    }

    /// The exception that entered the current handler, from the blocks before it or from itself.
    pub(super) fn caught(&mut self) -> NodeId {
        let &Frame { shape, block, .. } = self.frame();
        let handlers = shape.body.blocks.iter().flat_map(|covered| &covered.handlers);
        let mut classes: SmallVec<[_; 2]> = handlers
            .filter(|handler| handler.target == block)
            .map(|handler| handler.class.unwrap_or_else(throwable))
            .collect();
        classes.sort_unstable();
        classes.dedup();
        let depth = self.frames.len() - 1;
        let catches: Values = classes.into_iter().map(|class| self.catch(depth, block, class).0).collect();
        catches.iter().for_each(|catch| self.drafts.nodes[catch.index()].site = self.drafts.site);
        self.heap().any_of(&catches)
    }
}
