//! The salsa database and its inputs.
//!
//! Bodies reach queries only through [`ClassCode`], so a changed class invalidates just what read it.
//! All else that they read is the same for every program that a database [takes over](Database::take_over).

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use jarward_ir::{Body, Class};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use crate::program::{MethodId, Program};
use crate::unit::Unit;

#[salsa::input]
pub(crate) struct ClassCode {
    pub(crate) class: Arc<Class>,
}

/// A [`Unit`] as the key of a query.
#[salsa::input]
pub(crate) struct Routine {
    pub(crate) unit: Unit,
}

struct World {
    program: Program,
    harnesses: Vec<Arc<Body>>,
    classes: OnceLock<Vec<ClassCode>>,
    methods: Vec<OnceLock<Routine>>,
    other_routines: Mutex<FxHashMap<Unit, Routine>>,
    queries: AtomicUsize,
}

#[salsa::db]
pub(crate) trait Db: salsa::Database {
    fn program(&self) -> &Program;
    fn routine(&self, unit: &Unit) -> Routine;
    fn body(&self, method: MethodId) -> Option<&Arc<Body>>;
    fn harness(&self, index: u32) -> &Arc<Body>;
    fn count_query(&self);
}

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
    world: Arc<World>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn program(&self) -> &Program {
        &self.world.program
    }

    fn routine(&self, unit: &Unit) -> Routine {
        let create = || Routine::builder(unit.clone()).durability(Durability::HIGH).new(self);
        match unit {
            Unit::Method(method) => *self.world.methods[method.index()].get_or_init(create),
            _ => {
                let mut others = self.world.other_routines.lock().unwrap_or_else(PoisonError::into_inner);
                *others.entry(unit.clone()).or_insert_with(create)
            }
        }
    }

    fn body(&self, method: MethodId) -> Option<&Arc<Body>> {
        let (class, position) = self.world.program.classes.locate(method);
        self.world.classes.get()?[class.index()].class(self).methods[position].body.as_ref()
    }

    fn harness(&self, index: u32) -> &Arc<Body> {
        &self.world.harnesses[index as usize]
    }

    fn count_query(&self) {
        self.world.queries.fetch_add(1, Ordering::Relaxed);
    }
}

impl Database {
    pub(crate) fn new(program: Program, harnesses: Vec<Arc<Body>>, storage: salsa::Storage<Self>) -> Self {
        let methods = (0..program.classes.method_count()).map(|_| OnceLock::new()).collect();
        let (classes, other_routines, queries) = Default::default();
        let world = World { program, harnesses, classes, methods, other_routines, queries };
        let db = Self { storage, world: Arc::new(world) };
        let input =
            |class: &Arc<Class>| ClassCode::builder(class.clone()).durability(Durability::HIGH).new(&db);
        db.world.classes.get_or_init(|| db.world.program.classes.code().iter().map(input).collect());
        db
    }

    pub(crate) fn harnesses(&self) -> &[Arc<Body>] {
        &self.world.harnesses
    }

    /// Maps the items on all threads, keeping their order.
    pub(crate) fn par_map<T: Sync, R: Send>(
        &self,
        items: &[T],
        map: impl Fn(&Self, &T) -> R + Sync,
    ) -> Vec<R> {
        items.par_iter().with_max_len(64).map_with(self.clone(), |db, item| map(db, item)).collect()
    }

    /// How many graphs and summaries have been computed for the present program.
    pub(crate) fn query_count(&self) -> usize {
        self.world.queries.load(Ordering::Relaxed)
    }

    /// A database for another program. It keeps the results of this one if only bodies have changed.
    pub(crate) fn take_over(mut self, program: Program, harnesses: Vec<Arc<Body>>) -> Self {
        let is_alike = |world: &&mut World| world.harnesses == harnesses && program.succeeds(&world.program);
        let Some(world) = Arc::get_mut(&mut self.world).filter(is_alike) else {
            drop(self);
            return Self::new(program, harnesses, salsa::Storage::default());
        };
        (world.program, world.queries) = (program, AtomicUsize::new(0));
        let world = self.world.clone();
        for (input, class) in world.classes.get().into_iter().flatten().zip(world.program.classes.code()) {
            if input.class(&self) != class {
                input.set_class(&mut self).with_durability(Durability::HIGH).to(class.clone());
            }
        }
        self
    }
}
