//! Where the object of a load or a store comes from, which decides how precisely the access is matched.

use smallvec::SmallVec;

use crate::flow::{Dispatch, Op};
use crate::program::{FieldId, Program};
use crate::regions::{Actual, Edge, EdgeKind, InstanceId, Place, Regions, Traits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Base {
    /// The caller passed it, so the access is a port and happens to the caller's object.
    Parameter(u16),
    /// This node creates it, or calls something that does. Two runs of the instance never share it.
    Fresh(Place),
    /// It is known by its regions alone.
    Regions,
    /// Likewise, for just those regions that stand for all objects of a class.
    Classes,
}

pub(super) struct Bases<'a> {
    program: &'a Program,
    regions: &'a Regions,
    /// For each instance, whether every object that it returns is one that it creates.
    returns_fresh: Vec<bool>,
}

impl<'a> Bases<'a> {
    pub(super) fn new(program: &'a Program, regions: &'a Regions) -> Self {
        let mut bases = Self { program, regions, returns_fresh: vec![true; regions.instances.len()] };
        let mut pending: Vec<_> = regions.reached().collect();
        let mut is_pending = vec![true; regions.instances.len()];
        while let Some(instance) = pending.pop() {
            is_pending[instance.index()] = false;
            let returns_fresh = regions.graph(instance).returned_parameter.is_none()
                && bases.returned(instance).all(|origin| bases.is_fresh(origin));
            if !returns_fresh {
                bases.returns_fresh[instance.index()] = false;
                for caller in regions.callers(instance).iter().map(|&edge| regions.edge(edge).call.instance) {
                    if bases.returns_fresh[caller.index()]
                        && !std::mem::replace(&mut is_pending[caller.index()], true)
                    {
                        pending.push(caller);
                    }
                }
            }
        }
        bases
    }

    /// The nodes that the objects which an instance returns come from.
    pub(super) fn returned(&self, instance: InstanceId) -> impl Iterator<Item = Place> {
        self.regions
            .summary(instance)
            .returned
            .iter()
            .flat_map(move |&node| self.origins(Place { instance, node }))
    }

    /// The nodes that the objects at a node come from. A call that hands back an argument is looked through.
    fn origins(&self, place: Place) -> SmallVec<[Place; 2]> {
        let regions = self.regions;
        let (mut origins, mut seen) = (SmallVec::new(), SmallVec::<[Place; 4]>::from_slice(&[place]));
        let mut next = 0;
        while let Some(&value) = seen.get(next) {
            next += 1;
            for origin in
                regions.summary(place.instance).origins(value.node).iter().map(|&node| place.with(node))
            {
                match self.handed_back(origin) {
                    _ if !regions.traits(origin).intersects(Traits::EXACT | Traits::ANY) => {}
                    Some(argument) => seen.extend((!seen.contains(&argument)).then_some(argument)),
                    None => origins.extend((!origins.contains(&origin)).then_some(origin)),
                }
            }
        }
        origins
    }

    /// The argument that every callee of a call returns.
    fn handed_back(&self, call: Place) -> Option<Place> {
        let regions = self.regions;
        let is_plain = matches!(regions.op(call), Op::Call(_)) && regions.notes(call).next().is_none();
        let returned = |edge: &Edge| actual(regions, edge, regions.graph(edge.callee).returned_parameter?);
        let mut arguments = is_plain.then(|| regions.calls_at(call))?.map(|(_, edge)| returned(edge));
        let first = arguments.next()??;
        arguments.all(|other| other == Some(first)).then_some(first)
    }

    fn is_fresh(&self, origin: Place) -> bool {
        let regions = self.regions;
        match regions.op(origin) {
            _ if regions.traits(origin).contains(Traits::ANY) => false,
            Op::New(_) => true,
            Op::Call(call) if call.dispatch == Dispatch::Construct => true,
            Op::Call(_) => {
                regions.notes(origin).next().is_none()
                    && regions.calls_at(origin).all(|(_, edge)| self.returns_fresh[edge.callee.index()])
            }
            _ => false,
        }
    }

    /// The bases of an access to a field of the objects at a node. Without `may_be_port`, none is a parameter.
    pub(super) fn of(&self, object: Place, field: FieldId, may_be_port: bool) -> SmallVec<[Base; 2]> {
        let (regions, traits) = (self.regions, self.regions.traits(object));
        // Such regions may stand for a caller's that have no cell for the field.
        let hides_cells =
            traits.contains(Traits::MERGED) || traits.contains(Traits::UNION) && field.is_one_key();
        if !traits.contains(Traits::EXACT) || hides_cells {
            return SmallVec::from_slice(&[Base::Regions]);
        }
        let mut bases = SmallVec::new();
        for origin in self.origins(object) {
            let base = match *regions.op(origin) {
                Op::Param(position) if may_be_port && regions.root(object.instance).is_none() => {
                    Base::Parameter(position)
                }
                _ if self.is_fresh(origin) => Base::Fresh(origin),
                _ => Base::Regions,
            };
            bases.extend((!bases.contains(&base)).then_some(base));
        }
        // A cast may have put such a region in place of the caller's, and their slots are not the same.
        let has_classes = traits.contains(Traits::ANY) && !self.program.classes.is_application_field(field);
        bases.extend((has_classes && !bases.contains(&Base::Regions)).then_some(Base::Classes));
        bases
    }
}

/// The one operand that a plain call passes for a parameter. Other calls may run after their caller has returned.
pub(super) fn actual(regions: &Regions, edge: &Edge, parameter: u16) -> Option<Place> {
    match edge.actual(parameter.into()) {
        Actual::Operands(positions) if edge.kind == EdgeKind::Call && positions.len() == 1 => {
            regions.operands(edge.call).nth(positions.start)
        }
        _ => None,
    }
}
