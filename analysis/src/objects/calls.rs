//! The call graph as the statements of the application see it, without instances and without mockups.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use jarward_ir::{Expr, Line, MethodRef, Operand};
use rustc_hash::{FxHashMap, FxHashSet};

use super::throwing::{Echo, echo_along, is_kept_for_later, is_meant_to_throw, swallows, throws_unasked};
use crate::flow::{Dispatch, Op};
use crate::lists::Lists;
use crate::program::{FieldId, MethodId, Program, constructor};
use crate::regions::{EdgeKind, InstanceId, Note, Place, Regions};
use crate::unit::Unit;

/// What the calls on one line run.
#[derive(Default)]
pub(super) struct Targets {
    /// The methods that a call runs itself. Its name tells which.
    pub(super) direct: Vec<MethodId>,
    /// Those that a library, or the JVM, runs during one.
    pub(super) indirect: Vec<MethodId>,
    /// What becomes of the exceptions of each callee.
    echoes: BTreeMap<MethodId, Echo>,
    /// The calls that may also go to a library.
    pub(super) leaving: Vec<MethodRef>,
}

impl Targets {
    fn hear(&mut self, callee: MethodId, echo: Echo) {
        self.echoes.entry(callee).and_modify(|known| *known = echo.max(*known)).or_insert(echo);
    }
}

pub(super) struct Calls<'a> {
    program: &'a Program,
    lines: FxHashMap<(MethodId, Line), Targets>,
    callers: Lists<MethodId>,
    /// For each method, whether a `throw` of a new unchecked exception may end it.
    throws: Vec<Echo>,
    stores: FxHashMap<FieldId, Vec<MethodId>>,
    may_store: RefCell<FxHashMap<FieldId, Rc<[bool]>>>,
}

impl<'a> Calls<'a> {
    pub(super) fn new(program: &'a Program, regions: &Regions) -> Self {
        let mut lines = FxHashMap::<_, Targets>::default();
        let (mut units, mut behind) = (FxHashSet::default(), FxHashMap::default());
        for instance in regions.reached().filter(|&it| regions.unit(it).is_application) {
            let graph = regions.graph(instance);
            let inlined =
                graph.sites.iter().filter_map(|site| Some((graph.sites[site.caller?.index()], site.method)));
            for (call, callee) in
                inlined.filter(|_| !units.contains(&regions.instances[instance.index()].unit))
            {
                let targets = lines.entry((call.method, call.line)).or_default();
                let named = || named_at(program, call.method, call.line);
                let is_callback = program.classes.owner(callee).lambda_host.is_some()
                    || !named().any(|call| answers(program, callee, call));
                let is_kept = is_callback && named().any(|call| is_kept_for_later(program, call, callee));
                targets.direct.push(callee);
                targets.hear(callee, if is_kept { Echo::Never } else { Echo::Sure });
                targets.indirect.extend(is_callback.then_some(callee));
            }
            units.insert(regions.instances[instance.index()].unit);
            for place in regions.summary(instance).calls.iter().map(|&node| Place { instance, node }) {
                if let Some(site) = regions.sites(place).next() {
                    add_call(
                        program,
                        regions,
                        place,
                        lines.entry((site.method, site.line)).or_default(),
                        &mut behind,
                    );
                }
            }
        }
        for Targets { direct, indirect, .. } in lines.values_mut() {
            for callees in [direct, indirect] {
                callees.sort_unstable();
                callees.dedup();
            }
        }
        let callers = callers_by(program, &lines, |it| [&it.direct[..], &it.indirect].concat());
        let throwing =
            Vec::from_iter(program.classes.application_methods().filter(|&it| throws_unasked(program, it)));
        let [guessed, sure] = [Echo::Guessed, Echo::Sure].map(|least| {
            let heard = |it: &Targets| {
                it.echoes.iter().filter(|(_, echo)| **echo >= least).map(|(&it, _)| it).collect()
            };
            let is_open = |it| is_meant_to_throw(program, it) && !swallows(program, it);
            reaching_through(program, &callers_by(program, &lines, heard), throwing.iter().copied(), is_open)
        });
        let echo = |pair| match pair {
            (_, true) => Echo::Sure,
            (true, _) => Echo::Guessed,
            _ => Echo::Never,
        };
        let throws = guessed.into_iter().zip(sure).map(echo).collect();
        Self { program, lines, callers, throws, stores: stores(program), may_store: RefCell::default() }
    }

    pub(super) fn on_line(&self, method: MethodId, line: Line) -> Option<&Targets> {
        self.lines.get(&(method, line))
    }

    pub(super) fn callers(&self, method: MethodId) -> &[MethodId] {
        self.callers.get(method.index())
    }

    /// For each method, whether it is one of some, or can get to one.
    pub(super) fn reaching(&self, goals: impl Iterator<Item = MethodId>) -> Vec<bool> {
        reaching_through(self.program, &self.callers, goals, |_| true)
    }

    pub(super) fn echo(&self, method: MethodId, line: Line, callee: MethodId) -> Echo {
        self.on_line(method, line)
            .and_then(|targets| targets.echoes.get(&callee))
            .copied()
            .unwrap_or(Echo::Sure)
    }

    pub(super) fn may_throw(&self, method: MethodId) -> Echo {
        self.throws[method.index()]
    }

    pub(super) fn may_store(&self, method: MethodId, field: FieldId) -> bool {
        let Some(storing) = self.stores.get(&field) else { return false };
        self.may_store
            .borrow_mut()
            .entry(field)
            .or_insert_with(|| self.reaching(storing.iter().copied()).into())[method.index()]
    }
}

fn callers_by(
    program: &Program,
    lines: &FxHashMap<(MethodId, Line), Targets>,
    callees: impl Fn(&Targets) -> Vec<MethodId>,
) -> Lists<MethodId> {
    let edges = lines
        .iter()
        .flat_map(|(&(caller, _), it)| callees(it).into_iter().map(move |it| (it.index(), caller)));
    let mut edges: Vec<_> = edges.collect();
    edges.sort_unstable();
    edges.dedup();
    Lists::grouped(program.classes.method_count(), edges.iter().copied())
}

fn reaching_through(
    program: &Program,
    callers: &Lists<MethodId>,
    goals: impl Iterator<Item = MethodId>,
    is_open: impl Fn(MethodId) -> bool,
) -> Vec<bool> {
    let (mut reaches, mut pending) = (vec![false; program.classes.method_count()], Vec::from_iter(goals));
    while let Some(method) = pending.pop() {
        if is_open(method) && !std::mem::replace(&mut reaches[method.index()], true) {
            pending.extend(callers.get(method.index()));
        }
    }
    reaches
}

type Behind = Rc<[(MethodId, Echo)]>;

/// `behind` remembers the methods of the application that an instance outside of it can get to.
fn add_call(
    program: &Program,
    regions: &Regions,
    place: Place,
    targets: &mut Targets,
    behind: &mut FxHashMap<InstanceId, Behind>,
) {
    let Op::Call(call) = regions.op(place) else { return };
    let is_own = call.shown == call.method && !matches!(call.dispatch, Dispatch::Reflect(_));
    let mut leaves = !is_own || regions.notes(place).any(|note| matches!(note, Note::Library(_)));
    for (_, edge) in regions.calls_at(place) {
        let (unit, is_direct) = (&regions.unit(edge.callee).unit, is_own && edge.kind == EdgeKind::Call);
        let mut call_back = |(callee, echo): (MethodId, Echo)| {
            let is_kept = is_kept_for_later(program, call.shown, callee);
            targets.indirect.push(callee);
            targets.hear(callee, if is_kept { Echo::Never } else { echo.min(echo_along(regions, edge)) });
        };
        match unit.application_method(program) {
            Some(callee) if is_direct && !program.classes.method(callee).name.starts_with("<cl") => {
                targets.direct.push(callee);
                targets.hear(callee, Echo::Sure);
            }
            Some(callee) => call_back((callee, Echo::Sure)),
            None if is_direct && matches!(unit, Unit::Dispatch(_) | Unit::Stub(..)) => {
                for &node in &regions.summary(edge.callee).calls {
                    add_call(program, regions, Place { instance: edge.callee, node }, targets, behind);
                }
            }
            None => {
                leaves = true;
                let callees =
                    behind.entry(edge.callee).or_insert_with(|| called_back(program, regions, edge.callee));
                callees.iter().copied().for_each(call_back);
            }
        }
    }
    if leaves && !targets.leaving.contains(&call.shown) {
        targets.leaving.push(call.shown);
    }
}

fn called_back(program: &Program, regions: &Regions, mockup: InstanceId) -> Behind {
    let (mut seen, mut pending, mut found) = (FxHashSet::default(), vec![(mockup, Echo::Sure)], Vec::new());
    while let Some((instance, echo)) = pending.pop() {
        match regions.unit(instance).unit.application_method(program) {
            _ if !seen.insert((instance, echo)) => {}
            Some(method) => found.push((method, echo)),
            None => {
                let inlined = regions.graph(instance).sites.iter().filter(|site| site.caller.is_none());
                found.extend(inlined.map(|site| (site.method, echo)));
                let calls = regions.calls_in(instance);
                pending.extend(calls.map(|(_, edge)| (edge.callee, echo.min(echo_along(regions, edge)))));
            }
        }
    }
    found.into()
}

/// The methods that the calls on a line name.
fn named_at(program: &Program, caller: MethodId, line: Line) -> impl Iterator<Item = MethodRef> {
    let blocks = program.classes.method(caller).body.iter().flat_map(|body| &body.blocks);
    let on_line = blocks.flat_map(|block| &block.stmts).filter(move |stmt| stmt.line == line);
    on_line.filter_map(|stmt| if let Expr::Call(call) = &stmt.expr { Some(call.method) } else { None })
}

pub(super) fn answers(program: &Program, callee: MethodId, call: MethodRef) -> bool {
    let declared = program.classes.method(callee);
    (declared.name, declared.descriptor) == (call.name, call.descriptor)
        && (program.hierarchy.may_be(program.classes.owner(callee).name, call.class)
            || program.hierarchy.is_subtype(call.class, program.classes.owner(callee).name))
}

/// The methods that write each field. A constructor writes only to an object that no path leads through yet.
fn stores(program: &Program) -> FxHashMap<FieldId, Vec<MethodId>> {
    let mut stores = FxHashMap::<_, Vec<_>>::default();
    for method in program.classes.application_methods() {
        let declared = program.classes.method(method);
        let Some(body) = &declared.body else { continue };
        let new = body.parameters.first().filter(|_| declared.name == constructor());
        for stmt in body.blocks.iter().flat_map(|block| &block.stmts) {
            if let Expr::StoreField { object, field, .. } = &stmt.expr
                && (new.is_none() || *object != new.map(|&it| Operand::Reg(it)))
                && let Some(field) = program.resolver.resolve_field(**field)
            {
                stores.entry(field).or_default().push(method);
            }
        }
    }
    stores
}
