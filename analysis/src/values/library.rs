//! The text that goes through a library method with no mockup code.

use jarward_ir::Type;

use super::graph::{ValueFlow, VertexId};
use super::point::{Feed, Point, Port, Widening};
use crate::flow::{CallSite, Dispatch, Op};
use crate::program::{FieldId, Program, Rest, is_tracked};
use crate::regions::{
    EdgeKind, Note, Place, RECEIVER, Regions, Traits, VALUE, VarId, gotten_property, is_fluent,
    seems_to_encode, seems_to_keep_nothing, seems_to_look_up,
};

/// A call that may run such a method, or reflection whose target is not known.
#[derive(Clone, Copy)]
pub(super) struct LibraryCall<'a> {
    regions: &'a Regions,
    place: Place,
    pub(super) site: &'a CallSite,
    /// Whether text goes from the operands to the result.
    passes: bool,
    /// Whether it also goes into the receiver and into buffers.
    pub(super) absorbs: bool,
    /// Whether nothing is known of the method.
    pub(super) is_unmodelled: bool,
}

impl<'a> LibraryCall<'a> {
    pub(super) fn at(regions: &'a Regions, place: Place) -> Option<Self> {
        let Op::Call(site) = regions.op(place) else { return None };
        let rests = regions.notes(place).filter_map(|note| match note {
            Note::Library(rest) => Some(rest),
            Note::Unresolved => Some(Rest::Pure),
            _ => None,
        });
        let has = |wanted: fn(Rest) -> bool| rests.clone().any(wanted);
        has(|_| true).then(|| Self {
            regions,
            place,
            site,
            passes: has(|rest| rest != Rest::Inert),
            absorbs: has(Rest::absorbs),
            is_unmodelled: has(|rest| rest == Rest::Unmodelled) && site.rules.is_none(),
        })
    }

    /// The arguments, each with its declared type.
    pub(super) fn arguments(self) -> impl Iterator<Item = (Place, Type)> {
        let operands = self.regions.operands(self.place).skip(self.site.first_argument());
        operands.zip(self.site.method.descriptor.parameters().iter().copied())
    }

    /// The text in the arguments. A number counts only as a character.
    pub(super) fn given(self) -> impl Iterator<Item = Point> {
        self.arguments().filter(move |&(_, declared)| self.passes && is_tracked(declared)).filter_map(
            move |(argument, declared)| match declared {
                Type::Ref(_) | Type::Char => Point::contents(self.regions, argument),
                _ => (Point::value(self.regions, argument)? != Point::Unknown
                    && !matches!(self.regions.op(argument), Op::Int(_)))
                .then_some(Point::Unit(argument)),
            },
        )
    }

    /// The text that the call hands to the library.
    pub(super) fn feed_handed(self, program: &Program, feeds: &mut Vec<Feed>) {
        let contents = |position| {
            Point::contents(self.regions, self.regions.operand(self.place, position)).map(Feed::from)
        };
        feeds.push(Point::Unknown.into());
        if let Dispatch::Reflect(_) = self.site.dispatch {
            let value = contents(VALUE).map(|feed| feed.widened(Some(Widening::Reflection)));
            return feeds.extend(contents(RECEIVER).into_iter().chain(value));
        }
        let lookup = (self.is_unmodelled && seems_to_look_up(program, self.site)).then_some(Widening::Lookup);
        feeds.extend(self.given().map(|point| Feed::from(point).widened(lookup.or(self.encoding()))));
        let Some(all) = (self.passes && self.site.first_argument() == 1).then(|| contents(0)).flatten()
        else {
            return;
        };
        match (self.property(program), all.from) {
            (Some(property), Point::Contents(receiver)) => {
                let slots = property.map(|slot| Point::Field(receiver, slot));
                feeds.extend(slots.into_iter().chain(Point::value(self.regions, receiver)).map(Feed::from));
                feeds.push(all.widened(Some(Widening::Property)));
            }
            _ => feeds.push(all),
        }
    }

    /// The property that the call gets from an object which no mockup fills.
    fn property(self, program: &Program) -> Option<[FieldId; 3]> {
        let class = self.site.method.class;
        gotten_property(program, self.site)
            .filter(|_| self.is_unmodelled && !program.library.has_mockup(class))
    }

    /// All that the library has to make its result of. `held` adds what the objects in a callback's result hold.
    pub(super) fn feed_operands(
        self,
        program: &Program,
        feeds: &mut Vec<Feed>,
        mut held: impl FnMut(VarId, &mut Vec<Feed>),
    ) {
        let (regions, place) = (self.regions, self.place);
        self.feed_handed(program, feeds);
        for (id, edge) in regions.calls_at(place).filter(|(_, edge)| edge.kind == EdgeKind::Callback) {
            let result = regions.result(edge.callee);
            if regions.traits_of(result).is_tagged() {
                feeds.push(Feed::across(regions, id, Point::Out(edge.callee, Port::Result)));
            }
            let (first, widening) = (feeds.len(), Feed::across(regions, id, Point::Nothing).widening);
            held(result, feeds);
            feeds[first..].iter_mut().for_each(|feed| *feed = feed.widened(widening));
        }
    }

    /// The tag of a value that the library makes up, for a variable with these traits.
    pub(super) fn made_for(self, traits: Traits) -> Point {
        match traits.contains(Traits::TEXT) {
            true => Point::Made(self.place),
            false => Point::Carried(self.place),
        }
    }

    pub(super) fn passes(self) -> bool {
        self.passes
    }

    /// Why the receiver is only taken to keep the arguments: the call asks it for something, and is no builder's step.
    pub(super) fn absorption(self) -> Option<Widening> {
        let node = self.regions.graph(self.place.instance).node(self.place.node);
        let asks = (node.is_used || node.is_tested) && !is_fluent(self.site);
        (self.is_unmodelled && (asks || seems_to_keep_nothing(self.site)))
            .then_some(Widening::Absorption)
            .or(self.encoding())
    }

    fn encoding(self) -> Option<Widening> {
        (self.is_unmodelled && seems_to_encode(self.site)).then_some(Widening::Address)
    }
}

impl ValueFlow {
    /// Whether a vertex is the result of a method with no model that takes only constants. It then has no text to join
    /// to that of its receiver, in which all that it was given before is mixed already.
    pub(crate) fn is_getter(&self, program: &Program, regions: &Regions, vertex: VertexId) -> bool {
        let Point::Made(place) = self.point(vertex) else { return false };
        LibraryCall::at(regions, place).is_some_and(|call| {
            let is_constant = |at: usize| {
                let operand = regions.operand(place, at);
                let is_static = regions.operands(operand).len() == 0;
                call.site.constants.iter().any(|it| usize::from(it.0) == at)
                    || matches!(regions.op(operand), &Op::Load(field) if is_static && !program.classes.is_application_field(field))
            };
            call.absorbs
                && !matches!(call.site.dispatch, Dispatch::Reflect(_))
                && !program.library.has_mockup(call.site.method.class)
                && (call.site.first_argument()..regions.operands(place).len()).all(is_constant)
        })
    }
}
