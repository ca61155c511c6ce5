//! Work for the threads that would wait while one merges: the flow facts that later rounds will ask for.
//!
//! Flow facts do not depend on the tables, so who computes them and when changes no result.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::Tables;
use crate::db::{Database, Db, Unit};
use crate::flow::flow_facts;
use crate::program::MethodId;

pub(super) struct Idle {
    /// Stands in for the tables that are being changed.
    tables: Arc<Tables>,
    next_method: AtomicUsize,
}

impl Idle {
    pub(super) fn new(db: &Database) -> Self {
        Self { tables: Arc::new(Tables::empty(db.tables.limits)), next_method: AtomicUsize::new(0) }
    }

    /// A handle for [`Self::work_during`].
    pub(super) fn handle(&self, db: &Database) -> Database {
        let mut handle = db.clone();
        handle.tables = self.tables.clone();
        handle
    }

    /// Runs `merge`, while other threads free `garbage` and compute flow facts until it is done.
    pub(super) fn work_during(&self, merge: impl FnOnce() + Send, db: Database, garbage: impl Send) {
        let is_done = &AtomicBool::new(false);
        let prepare = |db: &mut Database, _| {
            while !is_done.load(Relaxed) {
                let index = self.next_method.fetch_add(1, Relaxed);
                if db.world.program.application_methods().len() <= index {
                    return;
                }
                let method = MethodId::new(index);
                if db.world.program.method(method).body.is_some() {
                    flow_facts(db, db.routine(Unit::Method(method)));
                }
            }
        };
        let merge = || {
            merge();
            is_done.store(true, Relaxed);
        };
        rayon::join(merge, move || {
            drop(garbage);
            (1..rayon::current_num_threads()).into_par_iter().for_each_with(db, prepare);
        });
    }
}
