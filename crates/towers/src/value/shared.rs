//! Shared nodes, and a memory of facts about them.
//!
//! Substitution copies only the nodes above the variable, so terms and programs are graphs that may
//! stand for exponentially large trees. Whatever walks one must visit each node once.

use std::hash::Hash;
use std::ops::Deref;

use rustc_hash::FxHashMap;

use crate::list::List;

/// A list of one cell, so that it is counted as memory and dropped at any depth.
pub struct Shared<T>(List<T>);

impl<T> Shared<T> {
    pub fn new(node: T) -> Shared<T> {
        Shared(List::default().cons(node))
    }

    /// Equal for two live nodes if and only if they are the same.
    pub fn identity(&self) -> usize {
        self.0.identity()
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Shared<T> {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.split().expect("the list has its one cell").0
    }
}

/// Facts keyed by identities. Each value holds the nodes of its key, so that no identity is reused.
pub struct Memo<K, V> {
    pub facts: FxHashMap<K, V>,
    limit: usize,
    forgot: bool,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Memo<K, V> {
        Memo {
            facts: FxHashMap::default(),
            limit: 0,
            forgot: true,
        }
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    /// Called between tests of a relation. Forgets everything once there are many more facts than
    /// one test from nothing needs, so that dead nodes are freed at a constant cost for each fact.
    pub fn age(&mut self) {
        if self.forgot {
            self.limit = self.limit.max(3 * self.facts.len() + 4096);
        }
        self.forgot = self.facts.len() > self.limit;
        if self.forgot {
            self.facts.clear();
        }
    }
}
