//! One scan of the reached code for sources, for reads of fields and for allocations.

use jarward_ir::{Flags, Symbol, Type};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::db::Database;
use crate::effects::{Place, Reach};
use crate::flow::{Op, TextOp};
use crate::program::{FieldId, Program, object};

/// The objects of a class that is created in more places than this are told apart.
const MAX_ALIKE_SITES: usize = 4;

pub(super) struct Index {
    /// The nodes that may bring in input.
    pub(super) sources: Vec<Place>,
    /// The reads of static fields and of the application's, by field.
    reads: Vec<(FieldId, Place)>,
    /// How many lines of the application create each class.
    allocations: FxHashMap<Symbol, usize>,
}

impl Index {
    pub(super) fn new(db: &Database, reach: &Reach) -> Self {
        let (program, types, methods) = (&db.world.program, &db.world.types, &db.tables.methods);
        let scanned: Vec<_> = (reach.order.par_chunks(256))
            .map(|keys| {
                let (mut sources, mut reads, mut allocations) = (Vec::new(), Vec::new(), Vec::new());
                for &key in keys {
                    let graph = &methods.unit_of(key).graph;
                    let is_traced = |node| {
                        let ty = types.get(methods.key(key).value(node));
                        types.tags.is_traced(ty.text) || types.tags.is_traced(ty.carried)
                    };
                    for node in graph.node_ids() {
                        match graph.node(node).op {
                            Op::Retag(_) | Op::Literal(_) | Op::Text(TextOp::Property) if is_traced(node) => {
                                sources.push((key, node));
                            }
                            Op::Param(_) if methods.key(key).root.is_some() && is_traced(node) => {
                                sources.push((key, node));
                            }
                            Op::Load(field)
                                if program.is_application_field(field) || graph.operands(node).is_empty() =>
                            {
                                reads.push((field, (key, node)));
                            }
                            Op::New(class) if program.is_application(class) => {
                                let site = graph.call_chain(graph.node(node).site()).next();
                                allocations.extend(site.map(|site| (class, site.method, site.line)));
                            }
                            _ => {}
                        }
                    }
                }
                (sources, reads, allocations)
            })
            .collect();
        let mut index = Self { sources: Vec::new(), reads: Vec::new(), allocations: FxHashMap::default() };
        let mut sites = rustc_hash::FxHashSet::default();
        for (sources, reads, allocations) in scanned {
            index.sources.extend(sources);
            index.reads.extend(reads);
            for site in allocations.into_iter().filter(|&site| sites.insert(site)) {
                *index.allocations.entry(site.0).or_default() += 1;
            }
        }
        index.reads.par_sort_unstable();
        index
    }

    pub(super) fn reads_of(&self, field: FieldId) -> impl Iterator<Item = Place> {
        let first = self.reads.partition_point(|&(other, _)| other < field);
        self.reads[first..].iter().take_while(move |&&(other, _)| other == field).map(|&(_, place)| place)
    }

    /// Whether any read of an instance field is likely to see any write. That is so where all objects of
    /// the class play one part, and not for a container or a value that is used all over.
    pub(super) fn goes_by_name(&self, program: &Program, field: FieldId) -> bool {
        let (Some(owner), Some((_, declared))) = (program.application_owner(field), program.field(field))
        else {
            return false;
        };
        let sites = |&class: &_| self.allocations.get(&program.class(class).name).copied().unwrap_or(0);
        let is_generic = declared.ty == Type::Ref(object()) && !declared.flags.contains(Flags::SYNTHETIC);
        !is_generic && program.below(owner).iter().map(sites).sum::<usize>() <= MAX_ALIKE_SITES
    }
}
