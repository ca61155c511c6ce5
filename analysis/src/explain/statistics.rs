//! Figures about a run, for `--stats`.

use std::collections::BTreeMap;

use jarward_ir::{CallKind, Expr, MethodRef, Type};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::locations::method_name;
use crate::outcome::Statistics;
use crate::program::{Program, Rest, Target};
use crate::regions::Regions;
use crate::values::ValueFlow;

pub(crate) fn statistics(program: &Program, regions: &Regions, values: &ValueFlow) -> Statistics {
    let is_reached = regions.reached_methods(program);
    let reached: Vec<_> =
        program.classes.application_methods().filter(|method| is_reached[method.index()]).collect();
    let count_calls = |mut counts: FxHashMap<(MethodRef, bool), usize>, &method| {
        for stmt in program
            .classes
            .method(method)
            .body
            .iter()
            .flat_map(|body| &body.blocks)
            .flat_map(|block| &block.stmts)
        {
            if let Expr::Call(call) = &stmt.expr
                && !program.classes.is_application(call.method.class)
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
        let is_modelled = program.resolver.resolve(method, is_static) != Target::Library(Rest::Unmodelled);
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
        ("flow nodes", regions.units.iter().map(|unit| unit.summary.graph.nodes.len()).sum()),
        ("instances", regions.instances.len()),
        ("call edges", regions.edges.len()),
        ("regions", regions.regions.len()),
        ("field typings", regions.cells.len()),
        ("variables", regions.var_count()),
        ("regions in variables", regions.set_sizes()),
        ("value-flow vertices", values.len()),
        ("value-flow edges", values.edge_count()),
    ];
    statistics
}
