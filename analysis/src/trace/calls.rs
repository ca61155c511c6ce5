//! Follows text into and out of methods. A callee is walked once for each way in, whoever calls it.

use std::ops::Range;

use jarward_ir::{MethodRef, Symbol};
use smallvec::SmallVec;

use super::doubt::{self, Doubt};
use super::frames::{Callee, FrameId, Spot, spot};
use super::payload::{Path, Payload, Traits, has_room};
use super::search::{Hop, HopId, Position, Search, VisitId, Way};
use crate::explain::Link;
use crate::flow::{CallSite, Dispatch, NodeId, Op, Reflection};
use crate::infer::{EdgeKind, RegionKind};
use crate::program::{FieldId, Rest, Target};

/// An object with more methods that a library might call is not meant as a callback.
const MAX_CALLBACKS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Door {
    Parameter(u16),
    /// The caller wrote to the object that it got back.
    Result,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Exit {
    Result,
    Thrown(Symbol),
    /// The callee wrote to the object that it was given.
    Parameter(u16),
}

/// What tells the visits through one door apart.
pub(super) struct WayIn {
    path: Path,
    traits: Traits,
    visit: VisitId,
}

/// The walk of a callee from one door.
pub(super) struct Visit {
    /// The hops that enter. The walk goes on from the first.
    pub(super) callers: SmallVec<[HopId; 1]>,
    exits: Vec<(HopId, Spot, Exit)>,
}

impl Search<'_> {
    /// The hop's value is an operand of a call.
    pub(super) fn pass(&mut self, id: HopId, at: Spot, call: &CallSite, operand: usize) {
        let (program, hop) = (&self.db.world.program, self.hops[id.index()]);
        let has_receiver = !matches!(call.dispatch, Dispatch::Static | Dispatch::Construct);
        // The field that holds the text tells the receiver's class, and with it the target.
        let outermost = hop.payload.path.outermost().filter(|_| has_receiver && operand == 0);
        let is_known = outermost.is_some_and(|field| program.is_application_field(field));
        let callees = self.frames.callees(at);
        for &callee in callees.iter() {
            match callee {
                Callee::Library(rest) => {
                    self.pass_to_library(id, at, call, rest, has_receiver && operand == 0);
                }
                Callee::Code(frame, EdgeKind::Callback)
                    if callees.len() <= MAX_CALLBACKS + 1 && hop.payload.path.is_open(program) =>
                {
                    let count = self.frames.method(frame).map_or(0, |m| program.parameter_types(m).count());
                    for index in 1..count as u16 {
                        let next = hop.to(id, Position::Entering(at, frame, Door::Parameter(index)));
                        self.push(
                            next.with(hop.payload.at(Path::OUTSIDE)).at_a_price(doubt::UNMODELLED_ARGUMENT),
                        );
                    }
                }
                Callee::Code(_, EdgeKind::Callback) => {}
                Callee::Code(frame, _) if is_known && !self.is_target(call, hop.payload.path, frame) => {}
                Callee::Code(frame, _) => {
                    let Some(price) = is_known.then_some(0).or_else(|| self.price(at, frame)) else {
                        continue;
                    };
                    for index in self.parameters(at, frame, operand) {
                        if self.has_use_for(frame, index, hop.payload.path) {
                            let next = hop.to(id, Position::Entering(at, frame, Door::Parameter(index)));
                            self.push(next.at_a_price(price));
                        }
                        if self.frames.graph(frame).returned_parameter == Some(index) {
                            self.push(hop.to(id, Position::Value(at)).at_a_price(price));
                        }
                    }
                }
            }
        }
    }

    /// Whether a call may run the callee on the receiver that the path starts at.
    fn is_target(&self, call: &CallSite, receiver: Path, callee: FrameId) -> bool {
        let (Some(class), Some(callee)) = (receiver.class, self.frames.method(callee)) else { return true };
        !matches!(call.dispatch, Dispatch::Virtual | Dispatch::FanOut)
            || self.db.world.program.resolve(MethodRef { class, ..call.method }, false)
                == Target::Code(callee)
    }

    fn has_use_for(&self, callee: FrameId, index: u16, path: Path) -> bool {
        let graph = self.frames.graph(callee);
        let parameter = graph.node_ids().find(|&node| graph.node(node).op == Op::Param(index));
        parameter.is_some_and(|node| path.fit(self.db, self.frames.value((callee, node))).is_some())
    }

    fn pass_to_library(&mut self, id: HopId, at: Spot, call: &CallSite, rest: Rest, is_receiver: bool) {
        let (program, hop) = (&self.db.world.program, self.hops[id.index()]);
        if rest == Rest::Inert || !hop.payload.path.is_open(program) {
            return;
        }
        let is_static = matches!(call.dispatch, Dispatch::Static | Dispatch::Construct);
        let result = call.method.descriptor.result().class();
        let gives_other_object =
            result.is_some_and(|class| class != call.method.class && program.text_class_for(class).is_none());
        let price = match rest {
            Rest::Unmodelled if call.rules.is_some() => 0,
            Rest::Unmodelled if is_static || is_receiver => doubt::UNMODELLED,
            Rest::Unmodelled if gives_other_object => doubt::LOOKUP,
            Rest::Unmodelled => doubt::UNMODELLED_ARGUMENT,
            _ => 0,
        };
        let tag = self.db.world.types.tags.any_word(hop.payload.tag);
        let next = |position, path| hop.to(id, position).with(Payload { path, tag }).at_a_price(price);
        self.push(next(Position::Value(at), Path::OUTSIDE));
        if is_static || is_receiver || rest == Rest::Pure {
            return;
        }
        // A library object that the method has just obtained is likely to be a builder. Any other is more
        // likely a service, which does not hand back what it is asked.
        let graph = self.frames.graph(at.0);
        let receiver = graph.operands(at.1)[0];
        if rest == Rest::Absorbing || matches!(graph.node(receiver).op, Op::Call(_) | Op::New(_)) {
            let stored = next(Position::Value((at.0, receiver)), Path::OUTSIDE);
            self.push(stored.by(Some(at), Link::Alias));
        }
    }

    /// Text was written to the result of a call. Goes back to what the callees return.
    pub(super) fn find_returned(&mut self, id: HopId, at: Spot) {
        let hop = self.hops[id.index()];
        let callees = self.frames.callees(at);
        for &callee in callees.iter() {
            let Callee::Code(frame, EdgeKind::Call) = callee else { continue };
            let Some(price) = self.price(at, frame) else { continue };
            let is_choice = callees.len() > 1 && !self.frames.is_mockup(frame);
            let price = price + if is_choice { doubt::ALIAS_IN_A_CALLEE } else { 0 };
            let position = match self.frames.graph(frame).returned_parameter {
                Some(index) => self.operand(at, frame, index).map(Position::Written),
                None => Some(Position::Entering(at, frame, Door::Result)),
            };
            position.into_iter().for_each(|position| self.push(hop.to(id, position).at_a_price(price)));
        }
    }

    pub(super) fn enter(&mut self, id: HopId, callee: FrameId, door: Door) {
        let hop = self.hops[id.index()];
        let (new, traits) = (VisitId::new(self.visits.len()), self.traits_of(hop.payload.tag));
        let is_mockup = self.frames.is_mockup(callee);
        let (path, known) = (hop.payload.path, self.visit_ids.entry((callee, door)).or_default());
        if let Some(&WayIn { visit, .. }) =
            known.iter().find(|known| (known.path, known.traits) == (path, traits))
        {
            self.visits[visit.index()].callers.push(id);
            let exits = self.visits[visit.index()].exits.clone();
            return exits.into_iter().for_each(|exit| self.go_back(visit, id, exit));
        }
        if !is_mockup && !has_room(known.iter().map(|known| &known.path), &path) {
            return;
        }
        known.push(WayIn { path, traits, visit: new });
        self.visits.push(Visit { callers: [id].into(), exits: Vec::new() });
        let graph = self.frames.graph(callee).clone();
        for node in graph.node_ids() {
            let position = match (door, &graph.node(node).op, graph.operands(node)) {
                (Door::Parameter(wanted), &Op::Param(index), _) if index == wanted => {
                    Position::Value((callee, node))
                }
                (Door::Result, Op::Return, &[returned]) => Position::Written((callee, returned)),
                _ => continue,
            };
            self.push(
                Hop { visit: Some(new), awaits: None, ..hop.to(id, position) }.by(None, Link::Argument(None)),
            );
        }
    }

    /// The hop's text leaves its method at a node.
    pub(super) fn leave(&mut self, id: HopId, from: Spot, exit: Exit) {
        let hop = self.hops[id.index()];
        if let Some(visit) = hop.visit {
            self.visits[visit.index()].exits.push((id, from, exit));
            let callers = self.visits[visit.index()].callers.clone();
            return callers.into_iter().for_each(|caller| self.go_back(visit, caller, (id, from, exit)));
        }
        for call in self.reach.callers(self.db, self.frames.place(from).0).map(spot) {
            if let Some((next, price)) = self.after(id, from, exit, call).zip(self.price(call, from.0)) {
                self.push(next.at_a_price(price));
            }
        }
    }

    /// Takes an exit of a visit to one of its callers.
    fn go_back(&mut self, visit: VisitId, caller: HopId, (id, from, exit): (HopId, Spot, Exit)) {
        let (entering, first) = (self.hops[caller.index()], self.visits[visit.index()].callers[0]);
        let Position::Entering(call, _, door) = entering.position else { return };
        // An object from outside is all input already.
        if entering.payload.path == Path::OUTSIDE
            && matches!(exit, Exit::Parameter(index) if door == Door::Parameter(index))
        {
            return;
        }
        let Some(next) = self.after(id, from, exit, call) else { return };
        let inside = next.doubt.saturating_sub(self.hops[first.index()].doubt);
        let way = Way { call: Some(caller), ..next.way };
        let awaits = next.awaits.or(entering.awaits);
        self.push(
            Hop { visit: entering.visit, awaits, doubt: entering.doubt, way, ..next }.at_a_price(inside),
        );
    }

    /// The hop at a call after one that leaves its callee.
    fn after(&self, id: HopId, from: Spot, exit: Exit, call: Spot) -> Option<Hop> {
        let hop = self.hops[id.index()];
        Some(match exit {
            Exit::Result if self.frames.is_leaf(from.0) && hop.way.link != Link::Operand => {
                hop.to(id, Position::Value(call)).by(None, Link::Field(FieldId::ELEMENT))
            }
            Exit::Result if self.frames.is_leaf(from.0) => hop.to(id, Position::Value(call)),
            Exit::Result => {
                let next = hop.to(id, Position::Value(call)).by(Some(from), Link::Return);
                let Some((index, slot)) = hop.awaits else { return Some(next) };
                self.under_key(
                    Hop { awaits: None, ..next },
                    self.key(self.operand(call, from.0, index)?),
                    slot,
                )?
            }
            _ if hop.awaits.is_some() && !self.frames.is_leaf(from.0) => return None,
            Exit::Thrown(class) => hop.to(id, Position::Thrown(call, class)).by(None, Link::Throw),
            Exit::Parameter(index) => hop.to(id, Position::Written(self.operand(call, from.0, index)?)),
        })
    }

    /// The price of the edge from a call to a callee; `None` if the edge is a mere guess. It is one where
    /// all that is known of the receiver is a library type, which unrelated classes implement.
    fn price(&self, call: Spot, callee: FrameId) -> Option<Doubt> {
        let (program, tables, graph) = (&self.db.world.program, &self.db.tables, self.frames.graph(call.0));
        let Op::Call(site) = &graph.node(call.1).op else { return None };
        if self.frames.is_mockup(callee)
            || matches!(site.dispatch, Dispatch::Static | Dispatch::Construct | Dispatch::Exact(_))
        {
            return Some(0);
        }
        if !program.is_application(site.method.class) && !matches!(site.dispatch, Dispatch::Reflect(_)) {
            let receiver = self.frames.value((call.0, graph.operands(call.1)[0]));
            let mut regions =
                self.db.world.types.get(receiver).regions.iter().map(|&id| tables.regions.get(id));
            if regions.any(|region| region.kind == RegionKind::Any && !program.is_application(region.class)) {
                return None;
            }
        }
        let (key, node) = self.frames.place(call);
        Some(doubt::of_dispatch(tables.methods.key(key).edges_of(node).len()))
    }

    /// The parameters of a callee that get an operand of the call.
    fn parameters(&self, (frame, node): Spot, callee: FrameId, operand: usize) -> Range<u16> {
        let (program, graph) = (&self.db.world.program, self.frames.graph(frame));
        let only = |index: usize| index as u16..index as u16 + 1;
        let (Some(method), Op::Call(call)) = (self.frames.method(callee), &graph.node(node).op) else {
            return only(operand);
        };
        let (count, first) = (program.parameter_types(method).count(), !program.method(method).is_static());
        match (call.dispatch, operand) {
            (Dispatch::Reflect(Reflection::Invoke), 2) => 0..first.into(),
            (Dispatch::Reflect(_), 3) => first.into()..count as u16,
            (Dispatch::Reflect(_), _) => 0..0,
            _ if program.is_mockup_method(method) && program.is_fallback(method) => only(operand.min(1)),
            // A static mockup may stand for an instance method.
            _ => (operand + count).checked_sub(graph.operands(node).len()).map_or(0..0, only),
        }
    }

    /// The operand of a call that a parameter of the callee gets.
    pub(super) fn operand(&self, call: Spot, callee: FrameId, parameter: u16) -> Option<Spot> {
        let mut operands = self.frames.graph(call.0).operands(call.1).iter().enumerate();
        let gets =
            |&(position, _): &(usize, &NodeId)| self.parameters(call, callee, position).contains(&parameter);
        operands.find(gets).map(|(_, &operand)| (call.0, operand))
    }
}
