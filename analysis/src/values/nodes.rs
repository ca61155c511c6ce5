//! The rule and the inputs of each point.

use jarward_ir::{Flags, Type};

use super::exceptions::Exceptions;
use super::heap::Heap;
use super::library::LibraryCall;
use super::point::{Feed, Point, Port, Rule, Widening};
use crate::flow::{BuiltinSite, CallSite, Dispatch, Narrowing, Op, Reflection, TextOp, position};
use crate::program::{FieldId, Program};
use crate::regions::{
    Actual, EdgeKind, Kind, Note, Place, RECEIVER, Regions, Traits, VALUE, is_fluent, slots_read,
};
use crate::unit::Unit;

pub(super) struct Definitions<'a> {
    program: &'a Program,
    regions: &'a Regions,
    heap: Heap<'a>,
    exceptions: Exceptions<'a>,
}

impl<'a> Definitions<'a> {
    pub(super) fn new(program: &'a Program, regions: &'a Regions) -> Self {
        let (heap, exceptions) =
            rayon::join(|| Heap::new(program, regions), || Exceptions::new(program, regions));
        Self { program, regions, heap, exceptions }
    }

    /// Adds the inputs of a point to `feeds`, and gives its rule.
    pub(super) fn define(&mut self, point: Point, feeds: &mut Vec<Feed>) -> Rule {
        let regions = self.regions;
        let mut unary = |rule, input: Point| {
            feeds.push(input.into());
            rule
        };
        match point {
            Point::Nothing => {}
            Point::Unknown => return Rule::Unknown,
            Point::NullText => return Rule::NullText,
            Point::Node(place) => return self.node(place, feeds),
            Point::Unit(place) => return unary(Rule::Unit, Point::Node(place)),
            Point::Absorbed(place) => return unary(Rule::AnyWord, Point::Arguments(place)),
            Point::Made(place) => return unary(Rule::Mix, Point::Operands(place)),
            Point::Lent(place) => return unary(Rule::Mix, Point::Handed(place)),
            Point::Handed(place) => {
                LibraryCall::at(regions, place)
                    .into_iter()
                    .for_each(|call| call.feed_handed(self.program, feeds));
            }
            Point::Carried(place) => return unary(Rule::Carry, Point::Made(place)),
            Point::Buffered(place) => return unary(Rule::Marked, Point::Made(place)),
            Point::Contents(place) => {
                add(feeds, Point::value(regions, place));
                self.heap.read(place, FieldId::HELD, feeds);
            }
            Point::Spelled(place) => {
                add(feeds, Point::contents(regions, place).into_iter().chain([Point::NullText]));
            }
            Point::Operands(place) => self.operands(place, feeds),
            Point::Arguments(place) => {
                if let Some(call) = LibraryCall::at(regions, place) {
                    feeds.extend(call.given().map(|point| Feed::from(point).widened(call.absorption())));
                }
            }
            Point::Copied(place, field) => self.copied(place, field, feeds),
            Point::Out(instance, Port::Result) => {
                let returned = regions.summary(instance).returned.iter();
                add(feeds, returned.filter_map(|&node| Point::value(regions, Place { instance, node })));
            }
            Point::Out(instance, Port::Thrown(classes)) => {
                self.exceptions.feed_exit(instance, classes, feeds);
            }
            _ => self.heap.feed(point, feeds),
        }
        Rule::Join
    }

    fn value(&self, place: Place, position: usize) -> Option<Point> {
        Point::value(self.regions, self.regions.operand(place, position))
    }

    /// An operand as text, which it is taken to be even if it can hold none.
    fn text(&self, place: Place, position: usize) -> Point {
        Point::contents(self.regions, self.regions.operand(place, position)).unwrap_or(Point::Unknown)
    }

    fn node(&mut self, place: Place, feeds: &mut Vec<Feed>) -> Rule {
        let (regions, op) = (self.regions, self.regions.op(place));
        match op {
            &Op::Param(position) => return self.parameter(place, position, feeds),
            Op::Int(_) | Op::Literal(_) => return Rule::Operation,
            Op::Phi => {
                add(feeds, regions.operands(place).filter_map(|operand| Point::value(regions, operand)));
            }
            Op::Cast(_) | Op::Put | Op::Store(_) => add(feeds, self.value(place, 0)),
            &Op::Load(field) => self.load(regions.operands(place).next(), field, feeds),
            Op::Get => {
                let keys = regions
                    .operands(place)
                    .nth(1)
                    .map_or_else(|| [None].into_iter().collect(), |key| regions.keys(key));
                for slot in slots_read(self.program, &keys) {
                    self.load(Some(regions.operand(place, 0)), slot, feeds);
                }
            }
            Op::Unknown(_) => {
                feeds.push(Point::Operands(place).into());
                return if regions.traits(place).contains(Traits::TEXT) { Rule::Join } else { Rule::Carry };
            }
            Op::Catch(_) => {
                feeds.push(Point::Unknown.into());
                self.exceptions.feed_catch(place, feeds);
            }
            Op::Call(call) => self.call(place, call, feeds),
            Op::Concat => {
                let part = |(position, operand)| match regions.traits(operand).contains(Traits::NULL) {
                    true => Point::Spelled(operand),
                    false => self.text(place, position),
                };
                add(
                    feeds,
                    regions
                        .operands(place)
                        .enumerate()
                        .filter(|_| regions.constant(place).is_none())
                        .map(part),
                );
                return Rule::Operation;
            }
            &Op::Text(op) => return self.text_operation(place, op, feeds),
            &Op::Narrow(narrowing) => return self.narrow(place, narrowing, feeds),
            Op::Event(_) | Op::Retag(_) | Op::Confirm(_) => {
                let first = usize::from(!matches!(op, Op::Event(_)));
                add(feeds, (first == 1).then(|| self.value(place, 0).unwrap_or(Point::Unknown)));
                op.builtins().into_iter().for_each(|site| self.placeholders(place, site, first, feeds));
                return Rule::Operation;
            }
            _ => feeds.push(Point::Unknown.into()),
        }
        Rule::Join
    }

    /// The texts that the placeholders of builtins stand for, from the operand `first` on.
    fn placeholders(&self, place: Place, site: &BuiltinSite, first: usize, feeds: &mut Vec<Feed>) {
        let start = feeds.len();
        add(feeds, (first..self.regions.operands(place).len()).map(|_| Point::Unknown));
        for which in
            site.rules.iter().flat_map(|&rule| self.program.builtins.builtin(rule).tagged()).map(position)
        {
            feeds[start + which] = self.text(place, first + which).into();
        }
    }

    fn parameter(&self, place: Place, position: u16, feeds: &mut Vec<Feed>) -> Rule {
        let (program, regions) = (self.program, self.regions);
        let unit = regions.unit(place.instance);
        let method = unit.unit.method();
        let declared = method.and_then(|method| program.classes.parameter_types(method).nth(position.into()));
        if let Some(root) = regions.root(place.instance) {
            let is_receiver =
                position == 0 && method.is_some_and(|method| !program.classes.method(method).is_static());
            // A caller writes the name of a class in its code.
            let is_plain =
                [Some(Type::Int), Some(Type::Ref(jarward_ir::sym!("java/lang/Class")))].contains(&declared);
            let is_input = root.takes_input && !is_receiver && !is_plain;
            return if is_input { Rule::Input } else { Rule::Unknown };
        }
        let takes_text = position == 0 && method.is_some_and(|method| program.hierarchy.takes_text(method));
        for &id in regions.callers(place.instance) {
            let edge = regions.edge(id);
            let mut pass =
                |point: Option<Point>| feeds.extend(point.map(|point| Feed::across(regions, id, point)));
            match edge.actual(position.into()) {
                Actual::Operands(positions) => {
                    for operand in regions.operands(edge.call).take(positions.end).skip(positions.start) {
                        pass(match takes_text {
                            true => Point::contents(regions, operand),
                            false => Point::value(regions, operand),
                        });
                    }
                }
                Actual::Unknown => {
                    let call = LibraryCall::at(regions, edge.call).filter(|call| call.passes());
                    let is_among_many = [edge.call.instance, edge.callee]
                        .iter()
                        .any(|&it| matches!(regions.unit(it).unit, Unit::Callbacks { .. }));
                    pass(Some(match call {
                        None => Point::Unknown,
                        Some(_) if is_among_many => Point::Lent(edge.call),
                        Some(call) => call.made_for(regions.traits(place)),
                    }));
                }
            }
        }
        Rule::Join
    }

    /// TA-GetF; `object` is `None` for a static field.
    fn load(&mut self, object: Option<Place>, field: FieldId, feeds: &mut Vec<Feed>) {
        let is_own = self.program.classes.is_application_field(field);
        add(feeds, (is_own && self.program.uses.is_set_from_outside(field)).then_some(Point::Unknown));
        let Some(object) = object else { return self.heap.read_static(field, feeds) };
        self.heap.read(object, field, feeds);
        let is_readable = field == FieldId::ELEMENT || self.program.classes.field(field).is_some();
        if is_readable && self.regions.traits(object).contains(Traits::CARRYING) {
            feeds.push(Point::Node(object).into());
        }
    }

    fn call(&mut self, place: Place, call: &CallSite, feeds: &mut Vec<Feed>) {
        let regions = self.regions;
        for (id, edge) in regions.calls_at(place).filter(|(_, edge)| edge.kind != EdgeKind::Callback) {
            let result = regions.traits_of(regions.result(edge.callee));
            if result.is_tagged() {
                feeds.push(Feed::across(regions, id, Point::Out(edge.callee, Port::Result)));
            }
            add(feeds, result.contains(Traits::CLEAN).then_some(Point::Unknown));
            let returned =
                regions.graph(edge.callee).returned_parameter.map(|index| edge.actual(index.into()));
            if let Some(Actual::Operands(positions)) = returned {
                let operands = regions.operands(place).take(positions.end).skip(positions.start);
                add(feeds, operands.filter_map(|operand| Point::value(regions, operand)));
            }
        }
        if let Some(library) = LibraryCall::at(regions, place) {
            feeds.push(library.made_for(regions.traits(place)).into());
            add(feeds, (library.absorbs && is_fluent(call)).then(|| self.value(place, 0)).flatten());
        }
        for note in regions.notes(place) {
            match note {
                Note::OpenResult => feeds.push(Point::Unknown.into()),
                Note::Access(field) if call.dispatch == Dispatch::Reflect(Reflection::Read) => {
                    let is_static = self
                        .program
                        .classes
                        .field(field)
                        .is_some_and(|(_, it)| it.flags.contains(Flags::STATIC));
                    self.load((!is_static).then(|| regions.operand(place, RECEIVER)), field, feeds);
                }
                _ => {}
            }
        }
    }

    /// What reflection writes to a field.
    fn copied(&mut self, place: Place, field: FieldId, feeds: &mut Vec<Feed>) {
        let (regions, value) = (self.regions, self.regions.operand(place, VALUE));
        for note in regions.notes(place) {
            match note {
                Note::Access(to) if to == field => add(feeds, Point::value(regions, value)),
                Note::Copy(from, to) if to == field => self.load(Some(value), from, feeds),
                Note::Fill(to) if to == field => {
                    add(feeds, Point::contents(regions, value));
                    self.heap.read_deep(regions.var(value), None, feeds);
                }
                _ => {}
            }
        }
    }

    fn operands(&mut self, place: Place, feeds: &mut Vec<Feed>) {
        let (regions, op) = (self.regions, self.regions.op(place));
        if let Some(call) = LibraryCall::at(regions, place) {
            return call
                .feed_operands(self.program, feeds, |objects, feeds| self.heap.read_held(objects, feeds));
        }
        add(feeds, matches!(op, Op::Unknown(_) | Op::Throw(_)).then_some(Point::Unknown));
        for operand in regions.operands(place) {
            add(feeds, Point::contents(regions, operand));
            if *op == Op::Text(TextOp::DeepContents) {
                self.heap.read_deep(regions.var(operand), None, feeds);
            }
        }
    }

    fn text_operation(&mut self, place: Place, op: TextOp, feeds: &mut Vec<Feed>) -> Rule {
        let count = self.regions.operands(place).len();
        match op {
            TextOp::Unknown => return Rule::Unknown,
            TextOp::Alike | TextOp::Contents | TextOp::DeepContents => {
                self.operands(place, feeds);
                return Rule::Join;
            }
            TextOp::Stringify => {
                add(feeds, self.value(place, 1));
                return Rule::Join;
            }
            TextOp::Rearranged | TextOp::Piece | TextOp::Decoded | TextOp::Arithmetic => {
                feeds.push(if count == 1 { self.text(place, 0) } else { Point::Operands(place) }.into());
            }
            TextOp::Property => add(feeds, self.value(place, 1)),
            TextOp::ClassOf => {}
            TextOp::Replace | TextOp::ReplacePattern if self.regions.constant(place).is_some() => {}
            // What is replaced leaves no trace in the result.
            TextOp::Replace | TextOp::ReplacePattern => {
                add(feeds, [self.text(place, 0), self.text(place, 2)]);
            }
            TextOp::Format(_) => add(feeds, [self.text(place, 0), self.text(place, 1)]),
        }
        Rule::Operation
    }

    /// The guarded value, and the text that it was compared with if its tag matters.
    fn narrow(&self, place: Place, narrowing: Narrowing, feeds: &mut Vec<Feed>) -> Rule {
        // An object of the application decides for itself what it equals or contains.
        let is_own = |position| {
            let mut regions = self.regions.regions_at(self.regions.operand(place, position));
            regions.any(|(_, it)| {
                it.is_any() || it.kind == Kind::Site && self.program.classes.is_application(it.class)
            })
        };
        add(feeds, self.value(place, 0));
        let other = match narrowing {
            _ if feeds.is_empty() => return Rule::Join,
            Narrowing::IsNull | Narrowing::Identical => return Rule::Join,
            Narrowing::Guessed => {
                feeds.iter_mut().for_each(|feed| feed.widening = Some(Widening::Parts));
                return Rule::Join;
            }
            Narrowing::Member | Narrowing::EqualTo | Narrowing::SpelledAs(_) if is_own(1) => {
                return Rule::Join;
            }
            Narrowing::Member => Some(2),
            Narrowing::EqualTo | Narrowing::SpelledAs(_) | Narrowing::StartsWith => Some(1),
            _ => None,
        };
        add(feeds, other.map(|position| self.text(place, position)));
        Rule::Operation
    }
}

fn add(feeds: &mut Vec<Feed>, points: impl IntoIterator<Item = Point>) {
    feeds.extend(points.into_iter().map(Feed::from));
}
