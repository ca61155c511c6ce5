//! Follows text within one method: to the users of a value, and back to the aliases of an object.

use jarward_ir::{Symbol, Type};

use super::calls::Exit;
use super::doubt::{self, Doubt};
use super::frames::Spot;
use super::keys::Key;
use super::payload::Path;
use super::search::{Hop, HopId, Position, Search};
use crate::explain::Link;
use crate::flow::{Narrowing, NodeId, Op};
use crate::program::{FieldId, throwable};

impl Search<'_> {
    /// The hop's value is the operand of `user` at this position.
    pub(super) fn use_at(&mut self, id: HopId, user: Spot, position: usize) {
        let (program, hop) = (&self.db.world.program, self.hops[id.index()]);
        let graph = self.frames.graph(user.0).clone();
        let (path, next) = (hop.payload.path, hop.to(id, Position::Value(user)));
        let (op, operands) = (&graph.node(user.1).op, graph.operands(user.1));
        match (op, position) {
            (Op::Phi | Op::Cast(_), _) => self.push(next),
            (Op::Narrow(Narrowing::IsNull), _) => {}
            (Op::Narrow(_) | Op::Confirm(_) | Op::Retag(_), 0) if path.outermost().is_some() => {
                self.push(next);
            }
            (Op::Narrow(_) | Op::Confirm(_), 0) | (Op::Concat | Op::Text(_) | Op::Retag(_), _) => {
                self.edit(id, user, position);
            }
            (Op::Unknown(_), _) if path.is_open(program) => {
                self.push(next.with(hop.payload.at(Path::OUTSIDE)));
            }
            (Op::Event(site), _) if path.is_open(program) => self.check(id, user, site, position),
            (&Op::Load(field), _) => {
                if let Some(inner) = path.read(|held| held == field) {
                    self.push(next.with(hop.payload.at(inner)).by(None, Link::Field(field)));
                }
            }
            (Op::Get, 0) => {
                let key = operands.get(1).map_or(Key::Unknown, |&key| self.key((user.0, key)));
                let is_slot = |held: FieldId| held == FieldId::ELEMENT || held.is_one_key();
                let Some(inner) = path.read(is_slot) else { return };
                let next = next.with(hop.payload.at(inner)).by(None, Link::Field(FieldId::ELEMENT));
                match path.outermost().filter(|held| held.is_one_key()) {
                    Some(slot) => {
                        self.under_key(next, key, slot).into_iter().for_each(|next| self.push(next));
                    }
                    None => self.push(next),
                }
            }
            (&Op::Store(field), 0) => self.write(id, user, operands.get(1).copied(), field, 0),
            (Op::Put, 0) => {
                let (slot, price) = self.slot(user, Some(operands[2]));
                self.write(id, user, Some(operands[1]), slot, price);
            }
            (Op::Call(call), _) => self.pass(id, user, call, position),
            (Op::Throw(site), _) => {
                self.push(hop.to(id, Position::Thrown(user, site.class)).at_a_price(doubt::THROWN));
            }
            (Op::Return, _) => self.leave(id, user, Exit::Result),
            _ => {}
        }
    }

    /// Text was written into the object of a node. Goes back to where that came from.
    pub(super) fn find_aliases(&mut self, id: HopId, spot: Spot) {
        let (hop, graph) = (self.hops[id.index()], self.frames.graph(spot.0).clone());
        let operands = graph.operands(spot.1);
        let same = match graph.node(spot.1).op {
            Op::Phi | Op::Cast(_) => operands,
            Op::Narrow(_) | Op::Confirm(_) | Op::Retag(_) => &operands[..1],
            Op::Load(field) => return self.write(id, spot, operands.first().copied(), field, 0),
            Op::Get => {
                let (slot, price) = self.slot(spot, operands.get(1).copied());
                return self.write(id, spot, Some(operands[0]), slot, price);
            }
            Op::Param(index) => return self.leave(id, spot, Exit::Parameter(index)),
            Op::Call(_) => return self.find_returned(id, spot),
            _ => return,
        };
        same.iter().for_each(|&operand| self.push(hop.to(id, Position::Written((spot.0, operand)))));
    }

    /// Hands an exception to the handlers of a node. Returns whether one of them surely catches it.
    pub(super) fn catch(&mut self, id: HopId, (frame, node): Spot, class: Symbol) -> bool {
        let (program, hop) = (&self.db.world.program, self.hops[id.index()]);
        let graph = self.frames.graph(frame).clone();
        graph.node(node).op.handlers().iter().any(|&handler| {
            let Op::Catch(caught) = graph.node(handler).op else { return false };
            let is_certain = caught == throwable() || program.is_subtype(class, caught);
            if is_certain || program.is_subtype(caught, class) {
                let next = hop.to(id, Position::Value((frame, handler)));
                self.push(next.by(None, Link::Throw));
            }
            is_certain
        })
    }

    /// The hop's value goes into a field of an object, or a static one, at the node `store`.
    fn write(&mut self, id: HopId, store: Spot, object: Option<NodeId>, field: FieldId, price: Doubt) {
        let (program, hop) = (&self.db.world.program, self.hops[id.index()]);
        // An `int` that is kept is a count or a position far more often than a character.
        if program.field(field).is_some_and(|(_, declared)| declared.ty == Type::Int) {
            return;
        }
        let next = match object.filter(|_| !self.index.goes_by_name(program, field)) {
            Some(object) => {
                let Some(path) = hop.payload.path.within(field) else { return };
                let prices = [program.is_application_field(field), hop.payload.path.outermost().is_some()];
                let price = prices.into_iter().filter(|&is_due| is_due).map(|_| doubt::NESTING).sum();
                hop.to(id, Position::Written((store.0, object))).with(hop.payload.at(path)).at_a_price(price)
            }
            None => {
                let is_table = object.is_none()
                    && program.is_application_field(field)
                    && hop.payload.path.outermost() == Some(FieldId::ELEMENT);
                let price = if is_table { doubt::STATIC_TABLE } else { doubt::FIELD_BY_NAME };
                let price = price + hop.awaits.map_or(0, |_| doubt::KEY_OF_A_CALLER);
                Hop { visit: None, awaits: None, ..hop.to(id, Position::Field(field)) }.at_a_price(price)
            }
        };
        self.push(next.by(Some(store), Link::Field(field)).at_a_price(price));
    }
}
