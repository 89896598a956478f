//! The argument accumulator.
//!
//! Where the paper saves the accumulator and starts an empty one, this one is fenced off: the saved
//! arguments stay below the fence, and the first argument is the last item.

use lamella_stg::ExprId;

use super::heap::{Closure, Heap};
use super::value::{Normal, Outcome, Value};
use crate::Stop;

#[derive(Default)]
pub struct Arguments {
    /// Each with the application that supplied it.
    pub items: Vec<(Value, ExprId)>,
    pub fence: Fence,
}

/// Stands for a saved accumulator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fence(pub usize);

impl Arguments {
    #[inline]
    pub fn count(&self) -> usize {
        self.items.len() - self.fence.0
    }

    pub fn iter(&self) -> impl Iterator<Item = &Value> {
        (self.items[self.fence.0..].iter().rev()).map(|(value, _)| value)
    }

    /// From `q̄` makes `values q̄`.
    #[inline]
    pub fn push(&mut self, values: impl DoubleEndedIterator<Item = Value>, site: ExprId) {
        for value in values.rev() {
            self.items.push((value, site));
        }
    }

    /// Removes each argument that is asked for, from the first.
    #[inline]
    pub fn take(&mut self) -> impl Iterator<Item = Value> {
        std::iter::from_fn(|| {
            let any = self.count() > 0;
            self.items.pop_if(|_| any).map(|(value, _)| value)
        })
    }

    pub fn clear(&mut self) {
        self.items.truncate(self.fence.0);
    }

    /// Becomes ε, until [`restore`](Self::restore).
    #[inline]
    pub fn save(&mut self) -> Fence {
        std::mem::replace(&mut self.fence, Fence(self.items.len()))
    }

    /// From `q̄` makes `q̄` followed by what was saved.
    #[inline]
    pub fn restore(&mut self, saved: Fence) {
        self.fence = saved;
    }

    /// Ends a derivation: an exception drops the arguments, and a normal form must have none.
    pub fn conclude<'c>(
        &mut self,
        heap: &Heap<'c, impl Closure<'c>>,
        outcome: Outcome,
    ) -> Result<Outcome, Stop> {
        match &outcome {
            Outcome::Normal(normal) => self.refuse(heap, normal)?,
            Outcome::Thrown(_) => self.clear(),
        }
        Ok(outcome)
    }

    /// The side condition of the rules for constructors and literals: no argument waits.
    #[inline]
    pub fn refuse<'c>(
        &self,
        heap: &Heap<'c, impl Closure<'c>>,
        normal: &Normal,
    ) -> Result<(), Stop> {
        match self.count() {
            0 => Ok(()),
            _ => Err(heap.not_a_function(normal, self.items[self.items.len() - 1].1)),
        }
    }
}
