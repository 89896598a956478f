//! The store, `σ ::= [] | σ ▷ k`: a stack of integers, which a location indexes from the bottom.

use std::fmt;

use crate::Panel;
use crate::integer::Integer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location(usize);

impl Location {
    pub fn index(self) -> usize {
        self.0
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "ℓ{}", self.0)
    }
}

#[derive(Default)]
pub struct Store(Vec<Integer>);

impl Store {
    /// Makes it `σ ▷ 0`, and gives `|σ|`.
    pub fn allocate(&mut self) -> Location {
        self.0.push(0.into());
        Location(self.0.len() - 1)
    }

    /// Makes `σ ▷ k` into `σ`.
    pub fn deallocate(&mut self) -> Option<Integer> {
        self.0.pop()
    }

    #[inline]
    pub fn cell(&mut self, location: Location) -> Option<&mut Integer> {
        self.0.get_mut(location.0)
    }

    /// The oldest first.
    pub fn cells(&self) -> &[Integer] {
        &self.0
    }

    pub fn memory(&self) -> usize {
        size_of_val(self.cells())
    }

    pub fn panel(&self) -> Panel {
        let cells = self.0.iter().enumerate().rev();
        let line = |(at, k): (usize, &Integer)| format!("{} = {}", Location(at), k.excerpt());
        Panel::new("store", cells.map(line))
    }
}
