//! Applies the typing rules to the text that is followed, as if no other operand held input.

use smallvec::SmallVec;

use super::doubt;
use super::frames::Spot;
use super::payload::{Path, Payload};
use super::search::{Hit, HopId, Position, Search};
use crate::flow::{BuiltinSite, Narrowing, Op, TextOp};
use crate::guideline::{Builtin, Placeholder};
use crate::infer::Ty;
use crate::tag::Tag;

/// Through how many concatenations the literals of another operand are recovered.
const MAX_DEPTH: usize = 6;

impl Search<'_> {
    /// The text that a node brings in whatever its operands are: raw input, or a literal that is traced.
    pub(super) fn source_at(&self, source: Spot) -> Option<Payload> {
        let (types, op) = (&self.db.world.types, &self.frames.graph(source.0).node(source.1).op);
        let ty = match op {
            Op::Param(_) | Op::Literal(_) => self.frames.value(source),
            _ => self.frames.rules(source).suppose(op, &self.operands(source, None)),
        };
        let tag = types.tags.join(types.get(ty).text, types.get(ty).carried);
        match op {
            Op::Param(_) | Op::Retag(_) => {
                types.tags.is_raw(tag).then_some(Payload { path: Path::OUTSIDE, tag })
            }
            _ => types.tags.is_traced(tag).then_some(Payload { path: Path::TEXT, tag }),
        }
    }

    /// Whether a source is a bundled one that most guidelines about input ignore.
    pub(super) fn is_narrow(&self, source: Spot, tag: Tag) -> bool {
        let (program, tags) = (&self.db.world.program, &self.db.world.types.tags);
        let Op::Retag(site) = &self.frames.graph(source.0).node(source.1).op else { return false };
        let about_input =
            (0..program.guidelines.len()).filter(|&index| program.guidelines[index].input.is_some());
        let counting = about_input.clone().filter(|&index| tags.is_raw_for(tag, index));
        2 * counting.count() < about_input.count()
            && site.rules.iter().all(|&rule| program.builtin(rule).user_origin.is_none())
    }

    /// Follows text through a node that makes other text of it, or narrows it.
    pub(super) fn edit(&mut self, id: HopId, user: Spot, position: usize) {
        let (program, hop) = (&self.db.world.program, self.hops[id.index()]);
        let op = &self.frames.graph(user.0).node(user.1).op;
        if !hop.payload.path.is_open(program) && *op != Op::Text(TextOp::DeepContents) {
            return;
        }
        let operands = self.operands(user, Some((position, hop.payload.tag)));
        let tag = self.db.world.types.get(self.frames.rules(user).suppose(op, &operands)).text;
        let (path, price) = match op {
            Op::Narrow(_) | Op::Confirm(_) | Op::Retag(_) if position == 0 => (hop.payload.path, 0),
            Op::Retag(_) => (Path::OUTSIDE, 0),
            Op::Text(TextOp::Arithmetic) => (Path::TEXT, doubt::ARITHMETIC),
            _ => (Path::TEXT, 0),
        };
        if !tag.is_none() {
            // An encoder gives its letter to any text, but what was no input to a guideline stays none.
            let tags = &self.db.world.types.tags;
            let tag = tags.traced_as(tag, hop.payload.tag);
            let is_edit = matches!(op, Op::Text(TextOp::Replace | TextOp::ReplacePattern)) && position == 0;
            let tag = if is_edit { tags.in_order_of(tag, hop.payload.tag) } else { tag };
            self.push(hop.to(id, Position::Value(user)).with(Payload { path, tag }).at_a_price(price));
        }
    }

    pub(super) fn check(&mut self, hop: HopId, event: Spot, site: &BuiltinSite, position: usize) {
        let operands = self.operands(event, Some((position, self.hops[hop.index()].payload.tag)));
        let verdicts = self.frames.rules(event).suppose_event(site, &operands);
        self.hits.push(Hit { hop, event, verdicts });
    }

    /// The operands of a node without their input, but for one that is text with the given tag.
    fn operands(&self, (frame, node): Spot, given: Option<(usize, Tag)>) -> SmallVec<[Ty; 4]> {
        let (program, graph) = (&self.db.world.program, self.frames.graph(frame));
        let reads_receiver = |site: &BuiltinSite| {
            let builtins = site.rules.iter().map(|&rule| program.builtin(rule));
            builtins.flat_map(Builtin::placeholders).any(|which| which == Placeholder::This)
        };
        // These rules ask for the regions of their second operand.
        let needs_object = match &graph.node(node).op {
            Op::Narrow(Narrowing::Member) => true,
            Op::Retag(site) => site.is_virtual && !reads_receiver(site),
            _ => false,
        };
        let operand = |(position, &operand): (usize, _)| match given {
            Some((at, tag)) if graph.operands(node)[at] == operand => self.db.world.types.text(tag),
            _ if needs_object && position == 1 => self.frames.value((frame, operand)),
            _ => self.without_input((frame, operand), MAX_DEPTH),
        };
        graph.operands(node).iter().enumerate().map(operand).collect()
    }

    /// The type of a node as text, with unknown text wherever input or too much has been mixed in.
    fn without_input(&self, spot: Spot, depth: usize) -> Ty {
        let (types, graph) = (&self.db.world.types, self.frames.graph(spot.0));
        let (ty, op) = (self.frames.value(spot), &graph.node(spot.1).op);
        let value = types.get(ty);
        let is_blurred = !types.is_marked(ty) && types.tags.is_saturated(value.text);
        if value.regions.is_empty() && !types.tags.has_input(value.text) && !is_blurred {
            return ty;
        }
        if *op != Op::Concat || depth == 0 {
            return types.unknown_text;
        }
        let parts = graph.operands(spot.1).iter().map(|&part| self.without_input((spot.0, part), depth - 1));
        self.frames.rules(spot).suppose(op, &parts.collect::<SmallVec<[Ty; 4]>>())
    }
}
