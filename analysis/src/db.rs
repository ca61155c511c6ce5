//! The salsa database: its inputs, and the state that all queries share.
//!
//! Bodies reach queries only through [`ClassCode`], so a changed class invalidates just what read it.
//! Declarations are fixed for the life of a database.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use jarward_ir::{Body, Class, MethodRef, Symbol};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use salsa::Durability;

use crate::infer::{Limits, Tables, Types};
use crate::program::{MethodId, Program};

/// Something that has flow facts and entries in the method table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    Method(MethodId),
    /// A method as a framework runs it; the index is that of its body among the harnesses.
    Harness(MethodId, u32),
    /// A virtual call with many targets, shared by all its call sites.
    Dispatch(MethodRef),
    /// A call on an object of a class that has builtin typings which the named method lacks.
    Stub(Symbol, MethodRef),
}

impl Unit {
    pub(crate) fn method(self) -> Option<MethodId> {
        match self {
            Self::Method(method) | Self::Harness(method, _) => Some(method),
            Self::Dispatch(_) | Self::Stub(..) => None,
        }
    }
}

#[salsa::input]
pub(crate) struct ClassCode {
    pub(crate) class: Arc<Class>,
}

/// A [`Unit`] as the key of a query.
#[salsa::input]
pub(crate) struct Routine {
    #[returns(copy)]
    pub(crate) unit: Unit,
}

pub(crate) struct World {
    pub(crate) program: Program,
    pub(crate) types: Types,
    pub(crate) harnesses: Vec<Arc<Body>>,
    classes: OnceLock<Vec<ClassCode>>,
    methods: Vec<OnceLock<Routine>>,
    other_routines: Mutex<FxHashMap<Unit, Routine>>,
}

#[salsa::db]
pub(crate) trait Db: salsa::Database {
    fn world(&self) -> &World;
    fn tables(&self) -> &Tables;
    fn routine(&self, unit: Unit) -> Routine;
    fn body(&self, method: MethodId) -> Option<&Arc<Body>>;
}

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
    pub(crate) world: Arc<World>,
    /// Shared during a round, and changed only between rounds.
    pub(crate) tables: Arc<Tables>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn world(&self) -> &World {
        &self.world
    }

    fn tables(&self) -> &Tables {
        &self.tables
    }

    fn routine(&self, unit: Unit) -> Routine {
        let create = || Routine::builder(unit).durability(Durability::HIGH).new(self);
        match unit {
            Unit::Method(method) => *self.world.methods[method.index()].get_or_init(create),
            _ => *self
                .world
                .other_routines
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(unit)
                .or_insert_with(create),
        }
    }

    fn body(&self, method: MethodId) -> Option<&Arc<Body>> {
        let (class, position) = self.world.program.locate(method);
        self.world.classes.get()?[class.index()].class(self).methods[position].body.as_ref()
    }
}

impl Database {
    pub(crate) fn new(
        program: Program,
        harnesses: Vec<Arc<Body>>,
        limits: Limits,
        storage: salsa::Storage<Self>,
    ) -> Self {
        let types = Types::new(program.guidelines.clone());
        let tables = Arc::new(Tables::new(&program, limits));
        let methods = (0..program.method_count()).map(|_| OnceLock::new()).collect();
        let world = World {
            program,
            types,
            harnesses,
            classes: OnceLock::new(),
            methods,
            other_routines: Mutex::default(),
        };
        let db = Self { storage, world: Arc::new(world), tables };
        let input =
            |class: &Arc<Class>| ClassCode::builder(class.clone()).durability(Durability::HIGH).new(&db);
        db.world.classes.get_or_init(|| db.world.program.code().iter().map(input).collect());
        db
    }

    /// Maps the items on all threads, keeping their order. A few are not worth waking a thread for.
    pub(crate) fn par_map<T: Sync, R: Send>(
        &self,
        items: &[T],
        map: impl Fn(&Self, &T) -> R + Sync,
    ) -> Vec<R> {
        if items.len() < 8 || rayon::current_num_threads() == 1 {
            return items.iter().map(|item| map(self, item)).collect();
        }
        items
            .par_iter()
            .with_max_len(items.len().div_ceil(16).min(64))
            .map_with(self.clone(), |db, item| map(db, item))
            .collect()
    }

    /// Gives a class other bodies. Its declarations must be the same.
    #[cfg(test)]
    pub(crate) fn replace_bodies(&mut self, class: Class) {
        use salsa::Setter;
        let id = self.world.program.code_class(class.name).expect("the class is in the program");
        let input = self.world.classes.get().expect("set on creation")[id.index()];
        input.set_class(self).with_durability(Durability::HIGH).to(Arc::new(class));
    }
}
