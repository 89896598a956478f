//! Nested scopes, in which binding, finding and forgetting a name each take constant time.

use rustc_hash::FxHashMap;

use super::binding::Site;
use crate::name::{Fixity, Local, Symbol};

#[derive(Clone, Copy)]
pub struct Variable {
    pub local: Local,
    pub fixity: Fixity,
    /// Present if a declaration binds it, and not a lambda, an alternative or a statement.
    pub site: Option<Site>,
}

pub struct Locals<T> {
    /// Outermost first.
    entries: Vec<Entry<T>>,
    innermost: FxHashMap<Symbol, usize>,
}

struct Entry<T> {
    name: Symbol,
    value: T,
    shadows: Option<usize>,
}

/// The state of a scope at some moment.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl<T> Default for Locals<T> {
    fn default() -> Self {
        let (entries, innermost) = Default::default();
        Locals { entries, innermost }
    }
}

impl<T> Locals<T> {
    pub fn mark(&self) -> Mark {
        Mark(self.entries.len())
    }

    pub fn bind(&mut self, name: Symbol, value: T) {
        let shadows = self.innermost.insert(name, self.entries.len());
        self.entries.push(Entry {
            name,
            value,
            shadows,
        });
    }

    pub fn get(&self, name: Symbol) -> Option<&T> {
        Some(&self.entries[*self.innermost.get(&name)?].value)
    }

    /// The binding of a name, if it was made after `mark`.
    pub fn since(&mut self, mark: Mark, name: Symbol) -> Option<&mut T> {
        let index = *self.innermost.get(&name).filter(|&&it| it >= mark.0)?;
        Some(&mut self.entries[index].value)
    }

    pub fn unwind(&mut self, mark: Mark) {
        for entry in self.entries.drain(mark.0..).rev() {
            match entry.shadows {
                Some(outer) => self.innermost.insert(entry.name, outer),
                None => self.innermost.remove(&entry.name),
            };
        }
    }

    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.innermost.keys().copied()
    }
}
