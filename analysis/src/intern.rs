//! Interning and memoization that threads share.
//!
//! An interned id depends on which thread came first. It may be hashed and compared for equality, and
//! must never order anything.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use thread_local::ThreadLocal;

/// Declares a typed `u32` index.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        pub(crate) struct $name(pub(crate) u32);

        #[allow(dead_code, reason = "not every id needs both conversions")]
        impl $name {
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

pub(crate) struct Interner<T> {
    values: boxcar::Vec<T>,
    shards: [Mutex<HashTable<(u32, u32)>>; 32],
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: boxcar::Vec::new(), shards: Default::default() }
    }
}

impl<T: Hash + Eq> Interner<T> {
    pub(crate) fn intern(&self, value: T) -> u32 {
        let hash = FxBuildHasher.hash_one(&value);
        let shard = &self.shards[(hash >> 40) as usize % self.shards.len()];
        let mut shard = shard.lock().unwrap_or_else(PoisonError::into_inner);
        // Entries keep half of the hash, so that growing a table does not touch the values.
        let half = hash as u32;
        let spread = |half: u32| u64::from(half).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let same = |&(other, id): &(u32, u32)| other == half && self.values[id as usize] == value;
        if let Some(&(_, id)) = shard.find(spread(half), same) {
            return id;
        }
        let id = self.values.push(value) as u32;
        shard.insert_unique(spread(half), (half, id), |&(half, _)| spread(half));
        id
    }

    pub(crate) fn len(&self) -> u32 {
        self.values.count() as u32
    }

    pub(crate) fn get(&self, id: u32) -> &T {
        &self.values[id as usize]
    }
}

/// The results of a pure function. Each thread keeps its own, so that a hit takes no lock.
pub(crate) struct Memo<K: Send, V: Send>(ThreadLocal<RefCell<FxHashMap<K, V>>>);

impl<K: Send, V: Send> Default for Memo<K, V> {
    fn default() -> Self {
        Self(ThreadLocal::new())
    }
}

impl<K: Hash + Eq + Send, V: Clone + Send> Memo<K, V> {
    pub(crate) fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let results = self.0.get_or_default();
        if let Some(known) = results.borrow().get(&key) {
            return known.clone();
        }
        let value = compute();
        results.borrow_mut().insert(key, value.clone());
        value
    }
}

/// The indices of the set bits, lowest first.
pub(crate) fn bits(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}
