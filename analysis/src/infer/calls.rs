//! TA-Invoke: a call dispatches on the class of each region of its receiver.

use jarward_ir::{MethodRef, Symbol, Type};
use smallvec::SmallVec;

use super::methods::{Arguments, EdgeKind};
use super::regions::RegionKind;
use super::summary::{Evaluation, Note};
use super::types::{RefinedType, RegionSet, Ty};
use crate::db::Unit;
use crate::flow::{CallSite, Dispatch};
use crate::program::{FieldId, MethodId, Rest, Target, constructor, is_tracked, string};

/// Where a part of a call's receiver goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Route {
    Direct(Target),
    /// Through the builtin typings that this class has.
    Stub(Symbol),
    /// Through the dispatch that all sites of a call with many targets share.
    Shared,
}

/// The parts of a receiver, by route, in the order of their first regions.
#[derive(Default)]
pub(super) struct Routes {
    pub(super) parts: SmallVec<[(Route, RefinedType); 2]>,
    positions: rustc_hash::FxHashMap<Route, usize>,
}

impl Routes {
    fn part(&mut self, route: Route) -> &mut RefinedType {
        const SCANNED: usize = 8;
        let known = self.parts.iter().take(SCANNED).position(|(other, _)| *other == route);
        let position = known.or_else(|| self.positions.get(&route).copied()).unwrap_or_else(|| {
            if self.parts.len() >= SCANNED {
                self.positions.insert(route, self.parts.len());
            }
            self.parts.push((route, RefinedType::default()));
            self.parts.len() - 1
        });
        &mut self.parts[position].1
    }
}

impl Evaluation<'_> {
    /// The part of a call's result that is known without a callee's entry.
    pub(super) fn call(&mut self, call: &CallSite, operands: &[Ty]) -> Ty {
        let method = call.method;
        let requests = self.demands.requests.len();
        let mut is_bypassed = false;
        let mut go = |this: &mut Self, route, receiver: Option<Ty>, arguments: &[Ty]| {
            let kind = if call.dispatch == Dispatch::Spawn { EdgeKind::Spawn } else { EdgeKind::Call };
            let result = this.follow(call, route, kind, receiver, arguments);
            is_bypassed |= result.is_some();
            result.unwrap_or_default()
        };
        let result = match call.dispatch {
            Dispatch::Reflect(reflection) => self.reflect(call, reflection, operands),
            Dispatch::Named => self.call_by_name(call, operands[0], &operands[1..]),
            Dispatch::Static => go(self, Route::Direct(self.program.resolve(method, true)), None, operands),
            Dispatch::Construct => {
                go(self, Route::Direct(self.program.resolve(method, false)), None, operands)
            }
            Dispatch::Exact(class) => {
                let target = self.program.resolve(MethodRef { class, ..method }, false);
                go(self, Route::Direct(target), Some(operands[0]), &operands[1..])
            }
            Dispatch::Virtual | Dispatch::FanOut | Dispatch::Spawn => {
                let carried = self.types.get(operands[0]).carried;
                let mut results: SmallVec<[Ty; 4]> = SmallVec::new();
                for (route, part) in self.routes(method, operands[0], call.dispatch != Dispatch::FanOut).parts
                {
                    let carried = self.lattice.carried_by(&part.regions, carried);
                    let receiver = self.types.intern(RefinedType { carried, ..part });
                    results.push(go(self, route, Some(receiver), &operands[1..]));
                }
                self.types.join_all(results)
            }
        };
        if is_bypassed
            && (self.demands.requests.len() > requests
                || !self.tables.methods.key(self.id).edges_of(self.node).is_empty())
        {
            self.demands.notes.push(Note::Bypass(self.node));
        }
        let result = self.types.join(result, std::mem::take(&mut self.known_result));
        self.coarsened(result, method.descriptor.result())
    }

    pub(super) fn routes(&self, method: MethodRef, receiver: Ty, may_share: bool) -> Routes {
        let (program, receiver) = (self.program, self.types.get(receiver));
        let route_to = |class, target| match program.further_rules(class, method) {
            Some(_) => Route::Stub(class),
            None => Route::Direct(target),
        };
        let route_for = |class| route_to(class, program.resolve(MethodRef { class, ..method }, false));
        let mut routes = Routes::default();
        if let Some(class) = program.text_class_for(method.class).filter(|_| !receiver.text.is_none()) {
            let part = routes.part(route_for(class));
            (part.text, part.constant) = (receiver.text, receiver.constant);
        }
        for &id in &receiver.regions {
            let region = self.tables.regions.get(id);
            let is_helper = || {
                program.code_class(method.class).is_some()
                    && !program.is_application(method.class)
                    && matches!(
                        program.resolve(MethodRef { class: region.class, ..method }, false),
                        Target::Code(_)
                    )
            };
            let is_below = || program.is_subtype(region.class, method.class) || is_helper();
            let bound = match region.kind {
                RegionKind::Site => {
                    let route = match route_for(region.class) {
                        _ if !program.may_be(region.class, method.class) && !self.is_in_mockup() => continue,
                        Route::Direct(Target::Library(_))
                            if !program.is_application(region.class) && !is_below() =>
                        {
                            route_for(method.class)
                        }
                        route => route,
                    };
                    routes.part(route).regions.push(id);
                    continue;
                }
                RegionKind::Any => region.class,
                RegionKind::Opaque => {
                    if is_below() {
                        region.class
                    } else {
                        method.class
                    }
                }
            };
            if region.kind == RegionKind::Opaque && !program.is_application(bound) {
                // Text from outside comes with an object, which for a text class has nothing to add.
                if !program.is_text_class(bound) {
                    routes.part(route_for(bound)).regions.push(id);
                }
                continue;
            }
            let carries_text = region.kind == RegionKind::Opaque && !receiver.carried.is_none();
            let targets = program.resolve_below(bound, method);
            if may_share && targets.len() > self.tables.limits.bounds().targets {
                routes
                    .part(Route::Shared)
                    .regions
                    .extend(self.tables.regions.of_outsiders(bound, carries_text));
                continue;
            }
            for &(target, class) in targets.iter() {
                // A caught exception keeps its own region for its message.
                let is_library = !matches!(target, Target::Code(code) if !program.is_mockup_method(code));
                let region = if region.kind == RegionKind::Opaque && is_library {
                    Some(id)
                } else {
                    self.tables.regions.of_outsiders(class, carries_text)
                };
                routes.part(route_to(class, target)).regions.extend(region);
            }
        }
        routes
    }

    fn is_in_mockup(&self) -> bool {
        let graph = self.graph();
        matches!(&graph.node(self.node).op, crate::flow::Op::Call(call) if call.shown != call.method)
            || graph.node(self.node).site().is_none()
    }

    /// Gives the result if the callee needs no entry in the method table.
    fn follow(
        &mut self,
        call: &CallSite,
        route: Route,
        kind: EdgeKind,
        receiver: Option<Ty>,
        arguments: &[Ty],
    ) -> Option<Ty> {
        let method = call.method;
        let unit = match route {
            Route::Direct(Target::Library(rest)) => {
                return Some(self.call_library(call, rest, receiver, arguments));
            }
            Route::Direct(Target::Code(target)) => {
                let result = self.call_method(target, kind, receiver, arguments, method.descriptor.result());
                let own = self.program.method(target).descriptor.result();
                if self.program.is_mockup_method(target) && !is_tracked(own) {
                    // The mockup leaves the result open.
                    let unknown = self.lattice.unknown(
                        method.descriptor.result(),
                        self.own_region(),
                        self.tags.unknown,
                    );
                    self.known_result = self.types.join(self.known_result, unknown);
                }
                return result;
            }
            Route::Stub(class) => Unit::Stub(class, method),
            Route::Shared => Unit::Dispatch(method),
        };
        let passed = arguments.iter().zip(method.descriptor.parameters());
        let arguments = receiver
            .into_iter()
            .chain(passed.map(|(&ty, &declared)| self.as_argument(ty, declared, route == Route::Shared)));
        self.request(unit, None, kind, arguments.collect(), method.descriptor.result());
        None
    }

    /// Calls one method. Gives its result, as the type `declared`, if it was evaluated in place.
    pub(super) fn call_method(
        &mut self,
        target: MethodId,
        kind: EdgeKind,
        receiver: Option<Ty>,
        arguments: &[Ty],
        declared: Type,
    ) -> Option<Ty> {
        let (program, unit) = (self.program, Unit::Method(target));
        let (callee, is_application) = (program.method(target), !program.is_mockup_method(target));
        let mut adapted: Arguments = receiver.filter(|_| !callee.is_static()).into_iter().collect();
        let first = adapted.len();
        if !is_application && program.is_fallback(target) {
            adapted.push(self.types.join_all(arguments.iter().copied()));
        } else {
            let passed = arguments.iter().zip(callee.descriptor.parameters());
            adapted.extend(passed.map(|(&ty, &declared)| self.as_argument(ty, declared, is_application)));
        }
        let regions =
            receiver.filter(|_| first == 1).map_or(&[][..], |receiver| &self.types.get(receiver).regions);
        if !regions.is_empty() && callee.name != constructor() && program.is_text_mockup_method(target) {
            adapted[0] = {
                let text = self.contents(adapted[0]);
                self.types.text(text)
            };
        }

        let graph = self.graph_of(unit);
        if let Some(&returned) = graph.returned_parameter.and_then(|index| adapted.get(usize::from(index))) {
            match kind {
                EdgeKind::Callback => self.write(self.own_region(), FieldId::ELEMENT, returned),
                _ => {
                    self.known_result =
                        self.types.join(self.known_result, self.as_result(returned, declared));
                }
            }
        }
        // The search for input needs every read of a field of the application to be in a key.
        if graph.is_leaf && !(is_application && self.tables.limits.is_coarse()) {
            if self.tables.methods.find_unit(unit).is_none() {
                self.demands.notes.push(Note::Leaf(unit, graph.clone()));
            }
            let result = self.evaluate_leaf(target, graph, &adapted);
            return Some(self.as_result(result, declared));
        }
        if is_application && (1..=self.tables.limits.bounds().receivers).contains(&regions.len()) {
            for &region in regions {
                let mut arguments = adapted.clone();
                arguments[0] =
                    self.types.with(adapted[0], |ty| ty.regions = RegionSet::from_slice(&[region]));
                self.request(unit, Some(region), kind, arguments, declared);
            }
        } else {
            self.request(unit, None, kind, adapted, declared);
        }
        None
    }

    /// The type with which a value enters a parameter or a field. Mockups may reinterpret objects, and
    /// they tell one constant `int` from another.
    pub(super) fn as_argument(&self, ty: Ty, declared: Type, is_application: bool) -> Ty {
        match declared {
            Type::Int | Type::Byte if is_application && !self.types.is_marked(ty) => self.types.unknown_text,
            Type::Ref(_) if !is_application => ty,
            _ => self.coarsened(self.lattice.filter(ty, declared), declared),
        }
    }

    /// At the tightest limits, a variable of an application type holds any object of that type from the
    /// start. It would get there in the end, one change at a time.
    pub(super) fn coarsened(&self, ty: Ty, declared: Type) -> Ty {
        match declared {
            Type::Ref(class) if self.tables.limits.is_coarse() => self.lattice.with_any(ty, class),
            _ => ty,
        }
    }

    pub(super) fn as_result(&self, ty: Ty, declared: Type) -> Ty {
        match declared {
            Type::Ref(class) if class != string() && self.is_in_mockup() => ty,
            _ => self.coarsened(self.lattice.filter(ty, declared), declared),
        }
    }

    /// `Flow.call`.
    fn call_by_name(&mut self, call: &CallSite, receiver: Ty, arguments: &[Ty]) -> Ty {
        let value = self.types.get(receiver);
        let mut results: SmallVec<[Ty; 4]> = SmallVec::new();
        for &id in &value.regions {
            let region = self.tables.regions.get(id);
            let part = self.types.objects(RegionSet::from_slice(&[id]), value.carried);
            let targets = self.methods_named(region.class, region.kind == RegionKind::Any, |method| {
                method.name == call.method.name
                    && method.descriptor.parameters().len() == arguments.len()
                    && !method.is_static()
            });
            if targets.is_empty() {
                results.push(self.call_library(call, Rest::Pure, Some(part), arguments));
            }
            for target in targets {
                let part = self.as_argument(
                    part,
                    Type::Ref(self.program.owner(target).name),
                    !self.program.is_mockup_method(target),
                );
                results.extend(self.call_method(
                    target,
                    EdgeKind::Call,
                    Some(part),
                    arguments,
                    call.method.descriptor.result(),
                ));
            }
        }
        if !results.is_empty() {
            self.demands.notes.push(Note::Bypass(self.node));
        }
        self.types.join_all(results)
    }
}
