//! What the verdicts take on trust, and figures about the run.

use std::collections::{BTreeMap, BTreeSet};

use jarward_ir::{CallKind, Expr, MethodRef, Type};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::locations::{method_location, method_name, site_location};
use crate::db::Database;
use crate::effects::Reach;
use crate::flow::{Dispatch, Op, Site};
use crate::infer::Solver;
use crate::outcome::{Assumption, AssumptionKind, Statistics};
use crate::program::{Rest, Target};

pub(crate) fn assumptions(solver: &Solver, reach: &Reach) -> Vec<Assumption> {
    let (db, program, methods) = (&solver.db, &solver.db.world.program, &solver.db.tables.methods);
    let mut places = FxHashMap::<(AssumptionKind, MethodRef), BTreeSet<_>>::default();
    for &(key, node, kind, method) in &solver.state.assumptions {
        // What a mockup assumes is placed at a call of it.
        let mut callers =
            std::iter::successors(Some((key, node)), |&(key, _)| reach.callers(db, key).next()).take(8);
        let site = callers.find_map(|(key, node)| {
            let graph = &methods.unit_of(key).graph;
            let Op::Call(call) = &graph.node(node).op else { return None };
            Some((call.shown, graph.call_chain(graph.node(node).site()).next()?))
        });
        if let Some((shown, site)) = site.filter(|_| reach.root_of(key).is_some()) {
            let subject = if kind == AssumptionKind::UnresolvedReflection { shown } else { method };
            places.entry((kind, subject)).or_default().insert((site.method, site.line));
        }
    }
    for (method, site) in calls_without_target(db, reach) {
        places
            .entry((AssumptionKind::CallWithoutTarget, method))
            .or_default()
            .insert((site.method, site.line));
    }
    let mut by_name = BTreeMap::<_, BTreeSet<_>>::new();
    places.into_iter().for_each(|((kind, method), sites)| {
        by_name.entry((kind, method_name(method))).or_default().extend(sites);
    });
    let listed = by_name.into_iter().map(|((kind, subject), sites)| {
        let location =
            sites.first().map(|&(method, line)| site_location(program, Site { method, line, caller: None }));
        Assumption { kind, subject, count: sites.len(), location }
    });
    listed.chain(limits(db)).collect()
}

/// The virtual calls whose receiver is in no region, in every key of their method.
fn calls_without_target(db: &Database, reach: &Reach) -> Vec<(MethodRef, Site)> {
    let methods = &db.tables.methods;
    let mut keys_by_unit = vec![Vec::new(); methods.units.len()];
    reach.order.iter().for_each(|&key| keys_by_unit[methods.instance_of(key).unit.index()].push(key));
    let types = &db.world.types;
    let found = methods
        .units
        .par_iter()
        .zip(&keys_by_unit)
        .filter(|(_, keys)| !keys.is_empty())
        .flat_map_iter(|(unit, keys)| {
            unit.graph.node_ids().filter_map(move |node| {
                let Op::Call(call) = &unit.graph.node(node).op else { return None };
                let is_empty = |&key: &_| {
                    let receiver = types.get(methods.key(key).value(unit.graph.operands(node)[0]));
                    receiver.text.is_none() && receiver.regions.is_empty()
                };
                let is_own =
                    call.dispatch == Dispatch::Virtual && call.shown == call.method && call.rules.is_none();
                let site = unit.graph.call_chain(unit.graph.node(node).site()).next()?;
                (is_own && site.caller.is_none() && keys.iter().all(is_empty)).then_some((call.method, site))
            })
        });
    found.collect()
}

/// One entry for each class in which calls had to share a typing, and one for merged regions.
fn limits(db: &Database) -> Vec<Assumption> {
    let program = &db.world.program;
    let mut overflowed: Vec<_> = db
        .tables
        .methods
        .units
        .iter()
        .filter(|unit| unit.overflowed)
        .filter_map(|unit| unit.unit.method())
        .collect();
    overflowed.sort_unstable();
    let by_class = overflowed.chunk_by(|&left, &right| program.locate(left).0 == program.locate(right).0);
    let limit = |subject, count, location| Assumption {
        kind: AssumptionKind::LimitReached,
        subject,
        count,
        location,
    };
    let shared = by_class.map(|methods| {
        let subject = format!("typings of methods of {}", Type::Ref(program.owner(methods[0]).name));
        limit(subject, methods.len(), Some(method_location(program, methods[0])))
    });
    let merged = db.tables.regions.merged_count();
    (merged > 0)
        .then(|| limit("regions of library objects".into(), merged, None))
        .into_iter()
        .chain(shared)
        .collect()
}

pub(crate) fn statistics(solver: &Solver) -> Statistics {
    let (program, tables) = (&solver.db.world.program, &solver.db.tables);
    let reached: Vec<_> = program.application_methods().filter(|&method| solver.is_reached(method)).collect();
    let count_calls = |mut counts: FxHashMap<(MethodRef, bool), usize>, &method| {
        for stmt in
            program.method(method).body.iter().flat_map(|body| &body.blocks).flat_map(|block| &block.stmts)
        {
            if let Expr::Call(call) = &stmt.expr
                && !program.is_application(call.method.class)
            {
                *counts.entry((call.method, call.kind == CallKind::Static)).or_default() += 1;
            }
        }
        counts
    };
    let parts: Vec<_> = reached.par_iter().with_min_len(4096).fold(FxHashMap::default, count_calls).collect();

    let mut statistics = Statistics::default();
    let mut unmodelled = BTreeMap::<String, usize>::new();
    for ((method, is_static), count) in parts.into_iter().flatten() {
        let types = method.descriptor.parameters().iter().copied().chain([method.descriptor.result()]);
        if !types.into_iter().any(|ty| matches!(ty, Type::Ref(_) | Type::Char)) {
            continue;
        }
        let is_modelled = program.resolve(method, is_static) != Target::Library(Rest::Unmodelled);
        if program.class_path.is_jdk(method.class) {
            statistics.jdk_call_sites += count;
            statistics.modelled_jdk_call_sites += if is_modelled { count } else { 0 };
        }
        if !is_modelled {
            *unmodelled.entry(method_name(method)).or_default() += count;
        }
    }
    statistics.unmodelled = unmodelled.into_iter().collect();
    statistics.unmodelled.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    statistics.counts = vec![
        ("methods reached", reached.len()),
        ("flow nodes", tables.methods.units.iter().map(|unit| unit.graph.nodes.len()).sum()),
        ("method typings", tables.methods.keys.len()),
        ("methods at the typing limit", tables.methods.units.iter().filter(|unit| unit.overflowed).count()),
        ("call edges", tables.methods.keys.iter().map(|key| key.edges.len()).sum()),
        ("regions", tables.regions.len()),
        ("merged regions", tables.regions.merged_count()),
        ("field typings", tables.fields.cells.len()),
        ("rounds", solver.state.rounds as usize),
        ("summaries computed", solver.state.evaluations),
    ];
    statistics
}
