//! The application of a rule to one node.

use jarward_ir::{Symbol, Type};
use smallvec::SmallVec;

use super::demands::Demands;
use super::region::{Kind, Origin, Region, RegionId};
use super::summary::Place;
use super::tables::{RegionSet, Tables, VarId};
use crate::flow::{Exception, Graph, Op};
use crate::program::{Program, is_tracked, object};

pub(super) struct Rule<'a, D> {
    pub(super) program: &'a Program,
    pub(super) graph: &'a Graph,
    pub(super) place: Place,
    pub(super) to: &'a mut D,
}

impl<'a, D: Demands> Rule<'a, D> {
    pub(super) fn tables(&self) -> &Tables {
        self.to.tables()
    }

    pub(super) fn op(&self) -> &'a Op {
        &self.graph.node(self.place.node).op
    }

    pub(super) fn own(&self) -> VarId {
        self.tables().var(self.place)
    }

    pub(super) fn operand_count(&self) -> usize {
        self.graph.operands(self.place.node).len()
    }

    pub(super) fn operand_place(&self, position: usize) -> Place {
        self.place.with(self.graph.operands(self.place.node)[position])
    }

    pub(super) fn operand(&self, position: usize) -> VarId {
        self.tables().var(self.operand_place(position))
    }

    pub(super) fn regions_of(&self, position: usize) -> RegionSet {
        RegionSet::from_slice(self.tables().set(self.operand(position)))
    }

    /// The constants that an operand may be, and `None` for any other text. Empty while it has none.
    pub(super) fn constants(&mut self, position: usize) -> SmallVec<[Option<Symbol>; 2]> {
        let mut constants = self.tables().constants(self.operand_place(position));
        if constants.is_empty() && self.to.gives_up_waiting(self.place) {
            constants.push(None);
        }
        constants
    }

    /// ψ: the region of the objects that the node creates.
    pub(super) fn own_region(&self, kind: Kind, class: Symbol) -> Region {
        Region { kind, class, origin: Origin::Node(self.place) }
    }

    pub(super) fn add_new(&mut self, var: VarId, region: Region) {
        if let Some(id) = self.to.region(region) {
            self.to.add(var, id);
        }
    }

    pub(super) fn add_unknown(&mut self, var: VarId, declared: Type, region: Region) {
        add_unknown(self.program, self.to, var, declared, region);
    }

    /// The node's value comes from outside.
    pub(super) fn add_unknown_result(&mut self, declared: Type) {
        let class = declared.class().unwrap_or_else(object);
        self.add_unknown(self.own(), declared, self.own_region(Kind::Opaque, class));
    }

    /// The variables that an exception from this node reaches: handlers, and the exit of the instance.
    pub(super) fn exits(&self, exception: Exception) -> SmallVec<[VarId; 4]> {
        let (route, tables) = (self.graph.route(self.program, self.place.node, exception), self.tables());
        let handlers = route.handlers.into_iter().map(|handler| tables.var(self.place.with(handler)));
        handlers.chain(route.escapes.then(|| tables.thrown(self.place.instance))).collect()
    }
}

/// Adds a value from outside. If it can be a library object, that is in the region `region`.
pub(super) fn add_unknown(
    program: &Program,
    to: &mut impl Demands,
    var: VarId,
    declared: Type,
    region: Region,
) {
    let regions = match declared {
        Type::Ref(class) if program.mockups.is_clean_text(class) => [Some(RegionId::CLEAN), None],
        Type::Ref(class) if program.hierarchy.is_text_class(class) => [Some(RegionId::TEXT), None],
        Type::Ref(class) if program.classes.is_application(class) => {
            to.tables().regions.outsiders(Kind::Any, class)
        }
        Type::Ref(class) => {
            [program.hierarchy.text_class_for(class).map(|_| RegionId::TEXT), to.region(region)]
        }
        _ => [is_tracked(declared).then_some(RegionId::TEXT), None],
    };
    regions.into_iter().flatten().for_each(|id| to.add(var, id));
}
