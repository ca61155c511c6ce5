//! TA-Invoke: a call dispatches on the class of each region of its receiver.

use jarward_ir::{MethodRef, Symbol};
use smallvec::{SmallVec, smallvec};

use super::region::{Kind, RegionId, RegionTable};
use super::route::{Fan, Route};
use super::summary::Place;
use super::tables::Tables;
use crate::budget::Bound;
use crate::program::{Program, Target};

/// A call, as far as its dispatch goes.
#[derive(Clone, Copy)]
pub(super) struct Virtual {
    pub(super) method: MethodRef,
    /// Mockups reinterpret objects, so a receiver there need not have the method's class.
    pub(super) is_in_mockup: bool,
    pub(super) may_share: bool,
}

/// The routes of a region's objects, each with the region of those that take it.
pub(super) type Routes = SmallVec<[(Route, RegionId); 2]>;

impl Virtual {
    pub(super) fn routes(self, program: &Program, table: &RegionTable, id: RegionId) -> Routes {
        let (method, region) = (self.method, table.get(id));
        let target_for = |class| {
            program
                .resolver
                .resolve(MethodRef { class: program.resolver.select(class, method), ..method }, false)
        };
        let route_for = |class| self.route_to(program, class, target_for(class));
        let is_helper = || {
            program.classes.code_class(method.class).is_some()
                && !program.classes.is_application(method.class)
                && matches!(target_for(region.class), Target::Code(_))
        };
        let is_below = || program.hierarchy.is_subtype(region.class, method.class) || is_helper();
        let route = match region.kind {
            Kind::Null | Kind::Carrier => None,
            Kind::Text | Kind::Clean | Kind::Literal => {
                program.hierarchy.text_class_for(method.class).map(route_for)
            }
            Kind::Site if !self.is_in_mockup && !program.hierarchy.may_be(region.class, method.class) => None,
            Kind::Site => Some(match route_for(region.class) {
                Route::Direct(Target::Library(_))
                    if !program.classes.is_application(region.class) && !is_below() =>
                {
                    route_for(method.class)
                }
                route => route,
            }),
            Kind::Any | Kind::Merged | Kind::Widened => {
                return self.routes_below(program, table, id, region.class);
            }
            Kind::Opaque => match if is_below() { region.class } else { method.class } {
                bound if program.classes.is_application(bound) => {
                    return self.routes_below(program, table, id, bound);
                }
                // Text from outside comes with an object, which for a text class has nothing to add.
                bound => (!program.hierarchy.is_text_class(bound)).then(|| route_for(bound)),
            },
        };
        route.map_or_else(Routes::new, |route| smallvec![(route, id)])
    }

    fn route_to(self, program: &Program, class: Symbol, target: Target) -> Route {
        program
            .builtins
            .further_rules(class, self.method)
            .map_or(Route::Direct(target), |_| Route::Stub(class))
    }

    /// The routes of an application object of which only a supertype is known.
    fn routes_below(self, program: &Program, table: &RegionTable, id: RegionId, bound: Symbol) -> Routes {
        let kind = table.get(id).application_kind();
        let (is_shared, direct) =
            table.fans.get((bound, self.method, self.may_share), || self.fan(program, bound));
        let mut routes = Routes::new();
        routes.extend(table.any_like(kind, bound).filter(|_| is_shared).map(|all| (Route::Shared, all)));
        for &(route, class, is_own) in direct.iter() {
            // A caught exception keeps its own region for its message.
            let region = if table.get(id).kind == Kind::Opaque && !is_own {
                Some(id)
            } else {
                table.any_like(kind, class)
            };
            routes.extend(region.map(|region| (route, region)));
        }
        routes
    }

    fn fan(self, program: &Program, bound: Symbol) -> Fan {
        let targets = program.resolver.resolve_below(bound, self.method);
        let is_shared = self.may_share && !Bound::Targets.allows(targets.len());
        let routes = targets.iter().map(|&(target, class)| {
            let route = self.route_to(program, class, target);
            let is_own =
                matches!(route, Route::Direct(Target::Code(code)) if !program.classes.is_mockup_method(code));
            (route, class, is_own)
        });
        // A shared dispatch leads to the application alone, so that every mockup has one place there.
        let is_direct =
            |&(.., is_own): &(_, _, bool)| if self.may_share { !(is_shared && is_own) } else { is_own };
        (is_shared, routes.filter(is_direct).collect())
    }
}

/// Whether a call of `method` on a receiver may run code of the application, and whether it may run other.
pub(crate) fn overrides(
    program: &Program,
    tables: &Tables,
    method: MethodRef,
    receiver: Place,
) -> (bool, bool) {
    let call = Virtual { method, is_in_mockup: false, may_share: true };
    let routes = tables.regions_at(receiver).flat_map(|(id, _)| call.routes(program, &tables.regions, id));
    routes.fold((false, false), |(own, other), (route, _)| match route {
        Route::Direct(Target::Code(code)) if !program.classes.is_mockup_method(code) => (true, other),
        Route::Shared => (true, other),
        _ => (own, true),
    })
}
