//! The salsa database and its inputs.
//!
//! Bodies reach queries only through [`ClassCode`], so a changed class invalidates just what read it.
//! Declarations are fixed for the life of a database.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use jarward_ir::{Body, Class};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use salsa::Durability;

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
}

#[salsa::db]
pub(crate) trait Db: salsa::Database {
    fn program(&self) -> &Program;
    fn routine(&self, unit: &Unit) -> Routine;
    fn body(&self, method: MethodId) -> Option<&Arc<Body>>;
    fn harness(&self, index: u32) -> &Arc<Body>;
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
}

impl Database {
    pub(crate) fn new(program: Program, harnesses: Vec<Arc<Body>>, storage: salsa::Storage<Self>) -> Self {
        let methods = (0..program.classes.method_count()).map(|_| OnceLock::new()).collect();
        let world =
            World { program, harnesses, classes: OnceLock::new(), methods, other_routines: Mutex::default() };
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

    /// Gives a class other bodies. Its declarations must be the same.
    #[cfg(test)]
    pub(crate) fn replace_bodies(&mut self, class: Class) {
        use salsa::Setter;
        let id = self.world.program.classes.code_class(class.name).expect("the class is in the program");
        let input = self.world.classes.get().expect("set on creation")[id.index()];
        input.set_class(self).with_durability(Durability::HIGH).to(Arc::new(class));
    }
}
