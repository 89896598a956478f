//! Which earlier statements a program must perform again, since no heap outlives its run.
//!
//! It needs those whose variables it mentions, however indirectly. If such a variable may be mutable,
//! it also needs every statement that could reach it, as any of them may have changed it.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::core;
use crate::name::Symbol;

/// Modules are known by their index in the prompt, and a statement by that of its module.
#[derive(Default)]
pub struct History {
    indices: FxHashMap<Symbol, usize>,
    /// For each module, the statements that its code reaches, and itself if it is one.
    reached: Vec<BTreeSet<usize>>,
    /// The statements that have bound something mutable.
    mutable: BTreeSet<usize>,
}

impl History {
    pub fn add(&mut self, name: Symbol, code: &core::Module) {
        let mentioned = code.globals().filter_map(|it| self.indices.get(&it.module));
        let mentioned: BTreeSet<_> = mentioned.collect();
        let reached = mentioned
            .into_iter()
            .flat_map(|&index| &self.reached[index]);
        let reached = reached.copied().collect();
        self.indices.insert(name, self.reached.len());
        self.reached.push(reached);
    }

    pub fn mark_statement(&mut self, index: usize, is_mutable: bool) {
        self.reached[index].insert(index);
        self.mutable.extend(is_mutable.then_some(index));
    }

    pub fn truncate(&mut self, count: usize) {
        self.indices.retain(|_, &mut index| index < count);
        self.reached.truncate(count);
        self.mutable.split_off(&count);
    }

    /// Whether a module's code can reach something mutable that an earlier statement has bound.
    pub fn may_mutate(&self, index: usize) -> bool {
        let mut earlier = self.reached[index].range(..index);
        earlier.any(|it| self.mutable.contains(it))
    }

    /// The statements to perform, in order, for a module's code to run.
    pub fn needed(&self, index: usize) -> BTreeSet<usize> {
        let mut needed = self.reached[index].clone();
        loop {
            let (count, shared) = (needed.len(), &needed & &self.mutable);
            for (other, reached) in self.reached.iter().enumerate() {
                if reached.contains(&other) && !reached.is_disjoint(&shared) {
                    needed.extend(reached);
                }
            }
            if needed.len() == count {
                return needed;
            }
        }
    }
}
