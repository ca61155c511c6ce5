//! The call graph as the statements of the application see it, without instances and without mockups.

use std::cell::RefCell;
use std::rc::Rc;

use jarward_ir::{Expr, Line, MethodRef, Operand, Symbol, Terminator};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flow::{Dispatch, Exception, Op};
use crate::lists::Lists;
use crate::program::{FieldId, MethodId, Program, throwable};
use crate::regions::{EdgeKind, InstanceId, Note, Place, Regions};
use crate::unit::Unit;

/// What the calls on one line run.
#[derive(Default)]
pub(super) struct Targets {
    /// The methods that a call runs itself. Its name tells which.
    pub(super) direct: Vec<MethodId>,
    /// Those that a library, or the JVM, runs during one.
    pub(super) indirect: Vec<MethodId>,
    /// The calls that may also go to a library.
    pub(super) leaving: Vec<MethodRef>,
}

pub(super) struct Calls<'a> {
    program: &'a Program,
    lines: FxHashMap<(MethodId, Line), Targets>,
    callers: Lists<MethodId>,
    /// For each method, whether a `throw` of a new unchecked exception may end it.
    throws: Vec<bool>,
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
                let is_callback = program.classes.owner(callee).lambda_host.is_some()
                    || !is_named_at(program, call.method, call.line, callee);
                targets.direct.push(callee);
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
        let mut edges = Vec::new();
        for (&(caller, _), targets) in &mut lines {
            for callees in [&mut targets.direct, &mut targets.indirect] {
                callees.sort_unstable();
                callees.dedup();
                edges.extend(callees.iter().map(|callee| (callee.index(), caller)));
            }
        }
        edges.sort_unstable();
        edges.dedup();
        let callers = Lists::grouped(program.classes.method_count(), edges.iter().copied());
        let (throws, may_store) = Default::default();
        let mut calls = Self { program, lines, callers, throws, stores: stores(program), may_store };
        let throwing = program.classes.application_methods().filter(|&it| throws_unasked(program, it));
        calls.throws =
            calls.reaching_through(throwing, |it| is_meant_to_throw(program, it) && !swallows(program, it));
        calls
    }

    pub(super) fn on_line(&self, method: MethodId, line: Line) -> Option<&Targets> {
        self.lines.get(&(method, line))
    }

    pub(super) fn callers(&self, method: MethodId) -> &[MethodId] {
        self.callers.get(method.index())
    }

    /// For each method, whether it is one of some, or can get to one.
    pub(super) fn reaching(&self, goals: impl Iterator<Item = MethodId>) -> Vec<bool> {
        self.reaching_through(goals, |_| true)
    }

    fn reaching_through(
        &self,
        goals: impl Iterator<Item = MethodId>,
        is_open: impl Fn(MethodId) -> bool,
    ) -> Vec<bool> {
        let (mut reaches, mut pending) =
            (vec![false; self.program.classes.method_count()], Vec::from_iter(goals));
        while let Some(method) = pending.pop() {
            if is_open(method) && !std::mem::replace(&mut reaches[method.index()], true) {
                pending.extend(self.callers(method));
            }
        }
        reaches
    }

    pub(super) fn may_throw(&self, method: MethodId) -> bool {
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

/// `behind` remembers the methods of the application that an instance outside of it can get to.
fn add_call(
    program: &Program,
    regions: &Regions,
    place: Place,
    targets: &mut Targets,
    behind: &mut FxHashMap<InstanceId, Rc<[MethodId]>>,
) {
    let Op::Call(call) = regions.op(place) else { return };
    let is_own = call.shown == call.method && !matches!(call.dispatch, Dispatch::Reflect(_));
    let mut leaves = !is_own || regions.notes(place).any(|note| matches!(note, Note::Library(_)));
    for (_, edge) in regions.calls_at(place) {
        let (unit, is_direct) = (&regions.unit(edge.callee).unit, is_own && edge.kind == EdgeKind::Call);
        match unit.application_method(program) {
            Some(callee) if is_direct && !program.classes.method(callee).name.starts_with("<cl") => {
                targets.direct.push(callee);
            }
            Some(callee) => targets.indirect.push(callee),
            None if is_direct && matches!(unit, Unit::Dispatch(_) | Unit::Stub(..)) => {
                for &node in &regions.summary(edge.callee).calls {
                    add_call(program, regions, Place { instance: edge.callee, node }, targets, behind);
                }
            }
            None => {
                leaves = true;
                let callees =
                    behind.entry(edge.callee).or_insert_with(|| called_back(program, regions, edge.callee));
                targets.indirect.extend(callees.iter());
            }
        }
    }
    if leaves && !targets.leaving.contains(&call.shown) {
        targets.leaving.push(call.shown);
    }
}

fn called_back(program: &Program, regions: &Regions, mockup: InstanceId) -> Rc<[MethodId]> {
    let (mut seen, mut pending, mut found) = (FxHashSet::default(), vec![mockup], Vec::new());
    while let Some(instance) = pending.pop() {
        match regions.unit(instance).unit.application_method(program) {
            _ if !seen.insert(instance) => {}
            Some(method) => found.push(method),
            None => {
                let inlined = regions.graph(instance).sites.iter().filter(|site| site.caller.is_none());
                found.extend(inlined.map(|site| site.method));
                pending.extend(regions.calls_in(instance).map(|(_, edge)| edge.callee));
            }
        }
    }
    found.into()
}

/// Whether a line has a call that names the callee, so that no library has to run it.
fn is_named_at(program: &Program, caller: MethodId, line: Line, callee: MethodId) -> bool {
    let blocks = program.classes.method(caller).body.iter().flat_map(|body| &body.blocks);
    let mut on_line = blocks.flat_map(|block| &block.stmts).filter(|stmt| stmt.line == line);
    on_line.any(|stmt| matches!(&stmt.expr, Expr::Call(call) if answers(program, callee, call.method)))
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
        let new = body.parameters.first().filter(|_| declared.name == crate::program::constructor());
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

/// Whether a method throws a new exception that it neither catches nor declares.
fn throws_unasked(program: &Program, method: MethodId) -> bool {
    let declared = program.classes.method(method);
    declared.body.iter().flat_map(|body| &body.blocks).any(|block| {
        let is_unasked = |class: Symbol| {
            let handlers =
                block.handlers.iter().filter_map(|it| Some(((), it.class.filter(|&it| it != throwable())?)));
            Exception::Exactly(class).route(program, handlers).escapes
                && !declared.throws.iter().any(|&it| program.hierarchy.is_subtype(class, it))
                && !program.hierarchy.is_subtype(class, jarward_ir::sym!("java/lang/AssertionError"))
        };
        matches!(block.terminator, Terminator::Throw(_))
            && super::code::thrown_class(block).is_some_and(is_unasked)
    })
}

/// Whether a method throws nothing itself, and catches the unchecked exceptions of all its calls.
fn swallows(program: &Program, method: MethodId) -> bool {
    program.classes.method(method).body.iter().flat_map(|body| &body.blocks).all(|block| {
        let handlers = block.handlers.iter().map(|it| ((), it.class.unwrap_or_else(throwable)));
        let unchecked = Exception::AtOrBelow(jarward_ir::sym!("java/lang/RuntimeException"));
        let has_call = block.stmts.iter().any(|stmt| matches!(stmt.expr, Expr::Call(_)));
        !(matches!(block.terminator, Terminator::Throw(_))
            || has_call && unchecked.route(program, handlers).escapes)
    })
}

/// What the JVM calls unasked is not meant to throw.
pub(super) fn is_meant_to_throw(program: &Program, method: MethodId) -> bool {
    !matches!(program.classes.method(method).name.as_str(), "<clinit>" | "toString")
}
