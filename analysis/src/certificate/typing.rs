//! Checks each entry of the method table by itself, visiting each node once.

use std::sync::Arc;

use jarward_ir::Type;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::format::Document;
use super::inclusion::{includes, is_stored};
use super::{CertificateError, Result, describe, require, unit_name};
use crate::db::{Database, Unit};
use crate::explain::method_name;
use crate::flow::{Graph, NodeId, Op};
use crate::infer::{EdgeKind, Evaluation, KeyId, Lattice, Premise, RegionId, Ty, Verdicts};
use crate::outcome::AssumptionKind;
use crate::program::{ClassId, FieldId};

/// What the rules showed of a typing, for the checks of coverage and of effects. Lists are in node order.
#[derive(Default)]
pub(super) struct Checked {
    /// The calls that the rules ask for, each with a typing that covers it.
    pub(super) calls: Vec<(NodeId, EdgeKind, KeyId)>,
    /// The call nodes that can also complete without a callee.
    pub(super) bypasses: Vec<NodeId>,
    pub(super) events: Vec<(NodeId, Verdicts)>,
    /// The methods that were typed in place.
    pub(super) leaves: FxHashMap<Unit, Arc<Graph>>,
    /// The classes that reflection initialises.
    pub(super) initialises: Vec<ClassId>,
}

type Assumptions<'a> = FxHashSet<(AssumptionKind, &'a str)>;

pub(super) fn check_all(db: &Database, document: &Document) -> Result<Vec<Checked>> {
    let assumptions: Assumptions =
        document.assumptions.iter().map(|(kind, subject)| (*kind, &**subject)).collect();
    let keys: Vec<_> = (0..document.typings.len()).map(KeyId::new).collect();
    let checked = db.par_map(&keys, |db, &id| {
        let mut callees = FxHashMap::<_, SmallVec<_>>::default();
        for &(node, kind, callee) in &document.typings[id.index()].calls {
            let unit = db.tables.methods.unit_of(KeyId(callee)).unit;
            callees.entry((NodeId(node), kind as u8, unit)).or_default().push(KeyId(callee));
        }
        let graph = &db.tables.methods.unit_of(id).graph;
        let (rules, checked) = (Evaluation::of_solved(db, id), Checked::default());
        let mut checker = Checker { db, assumptions: &assumptions, id, graph, callees, rules, checked };
        graph.node_ids().try_for_each(|node| checker.node(node)).map(|()| checker.checked)
    });
    checked.into_iter().collect()
}

struct Checker<'a> {
    db: &'a Database,
    assumptions: &'a Assumptions<'a>,
    id: KeyId,
    graph: &'a Graph,
    /// The typings that the certificate offers for each call.
    callees: FxHashMap<(NodeId, u8, Unit), SmallVec<[KeyId; 1]>>,
    rules: Evaluation<'a>,
    checked: Checked,
}

impl Checker<'_> {
    fn node(&mut self, node: NodeId) -> Result {
        let key = self.db.tables.methods.key(self.id);
        let (ty, premises) = self.rules.apply_rule(node);
        match &self.graph.node(node).op {
            Op::Return => {
                let returned = self.graph.operands(node).first().map_or(Ty::EMPTY, |&value| key.value(value));
                self.within(node, "the result", key.result, returned)?;
            }
            Op::Throw(_) => self.throw(node, ty)?,
            Op::Event(_) => {
                let events = Evaluation::of_solved(self.db, self.id).verdicts(node);
                self.checked.events.extend(events.into_iter().map(|event| (node, event)));
            }
            _ => self.within(node, "the node", key.value(node), ty)?,
        }
        premises.into_iter().try_for_each(|premise| self.premise(node, premise))
    }

    fn premise(&mut self, node: NodeId, premise: Premise) -> Result {
        match premise {
            Premise::Call(unit, kind, arguments) => self.call(node, unit, kind, &arguments)?,
            Premise::Write(region, field, ty) => self.write(node, region, field, ty)?,
            Premise::Leaf(unit, graph) => drop(self.checked.leaves.insert(unit, graph)),
            Premise::Bypass => self.checked.bypasses.push(node),
            Premise::Initialise(class) => self.checked.initialises.push(class),
            // What a mockup assumes goes with the trust in that mockup.
            Premise::Assumption(..) if self.graph.node(node).site().is_none() => {}
            Premise::Assumption(kind, method) => {
                let subject = method_name(method);
                require!(
                    self.assumptions.contains(&(kind, subject.as_str())),
                    "{}: the assumption about {subject} is not listed",
                    self.place(node)
                );
            }
        }
        Ok(())
    }

    /// TA-Invoke: a typing of the callee takes these arguments, and what it gives is included here.
    fn call(&mut self, node: NodeId, unit: Unit, kind: EdgeKind, arguments: &[Ty]) -> Result {
        let (db, methods) = (self.db, &self.db.tables.methods);
        let takes_arguments = |&&callee: &&KeyId| {
            let parameters = &methods.key(callee).arguments;
            let parameter = |index| parameters.get(index).copied().unwrap_or_default();
            arguments.iter().enumerate().all(|(index, &argument)| includes(db, parameter(index), argument))
        };
        let offered = self.callees.get(&(node, kind as u8, unit)).map_or(&[][..], |keys| keys);
        let Some(&id) = offered.iter().find(takes_arguments) else {
            let callee = unit_name(&db.world.program, unit);
            let message = format!("{}: no typing of {callee} covers the call", self.place(node));
            return Err(CertificateError::Rejected(message));
        };
        self.checked.calls.push((node, kind, id));
        let callee = methods.key(id);
        match kind {
            EdgeKind::Call if self.graph.node(node).is_used => {
                // To narrow the result by its declared type is sound, and so is not to.
                let stored = methods.key(self.id).value(node);
                if !includes(db, stored, callee.result) {
                    let returned = self.rules.returned(node, callee.result);
                    self.within(node, "the call", stored, returned)?;
                }
            }
            EdgeKind::Call => {}
            EdgeKind::Callback => {
                self.write(node, methods.region(self.id, node), FieldId::ELEMENT, callee.result)?;
            }
            EdgeKind::Spawn => return Ok(()),
        }
        self.throw(node, callee.thrown)
    }

    /// TA-SetF.
    fn write(&self, node: NodeId, region: RegionId, field: FieldId, ty: Ty) -> Result {
        require!(
            is_stored(self.db, region, field, ty),
            "{}: the type of the field {} is too narrow",
            self.place(node),
            self.db.world.program.field_name(field)
        );
        Ok(())
    }

    /// Each handler includes what it may catch, and the typing what none of them surely does.
    fn throw(&self, node: NodeId, mut ty: Ty) -> Result {
        let (program, types, regions) =
            (&self.db.world.program, &self.db.world.types, &self.db.tables.regions);
        let key = self.db.tables.methods.key(self.id);
        for &handler in self.graph.node(node).op.handlers() {
            let Op::Catch(class) = self.graph.node(handler).op else { continue };
            let caught = Lattice { program, types, regions }.filter(ty, Type::Ref(class));
            self.within(node, "a handler", key.value(handler), caught)?;
            ty = types
                .with(ty, |ty| ty.regions.retain(|id| !program.is_subtype(regions.get(*id).class, class)));
        }
        self.within(node, "the exceptions", key.thrown, ty)
    }

    fn within(&self, node: NodeId, what: &str, stored: Ty, derived: Ty) -> Result {
        require!(
            includes(self.db, stored, derived),
            "{}: the type of {what} is too narrow",
            self.place(node)
        );
        Ok(())
    }

    fn place(&self, node: NodeId) -> String {
        let site = self.graph.call_chain(self.graph.node(node).site()).last().filter(|site| site.line != 0);
        let line = site.map(|site| format!(" (line {})", site.line)).unwrap_or_default();
        format!("{}, node {}{line}", describe(self.db, self.id), node.0)
    }
}
