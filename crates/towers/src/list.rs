//! The persistent list of the papers' environments and stacks.
//!
//! Lists share their tails, are freed as soon as they are unreachable, and may be nested to any
//! depth without their drop overflowing the stack.

use std::cell::Cell;
use std::rc::Rc;

use lamella_source::deeper;

thread_local! {
    pub(crate) static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// How many bytes all this thread's lists and large integers hold.
pub fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

pub struct List<T>(Option<Rc<(T, List<T>)>>);

impl<T> List<T> {
    /// With the reference counts and the allocator's header.
    const CELL_BYTES: usize = size_of::<(T, List<T>)>() + 3 * size_of::<usize>();

    /// `head :: self`
    #[inline]
    pub fn cons(self, head: T) -> List<T> {
        LIVE_BYTES.set(LIVE_BYTES.get() + Self::CELL_BYTES);
        List(Some(Rc::new((head, self))))
    }

    #[inline]
    pub fn split(&self) -> Option<(&T, &List<T>)> {
        self.0.as_deref().map(|(head, tail)| (head, tail))
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, tail)| tail.split()).map(|(head, _)| head)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.iter().nth(index)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Equal for two live lists if and only if they are the same cells.
    pub fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |cell| Rc::as_ptr(cell).addr())
    }

    fn free(&mut self) {
        while let Some((_head, mut tail)) = self.0.take().and_then(Rc::into_inner) {
            LIVE_BYTES.set(LIVE_BYTES.get() - Self::CELL_BYTES);
            self.0 = tail.0.take();
        }
    }
}

impl<T> Default for List<T> {
    fn default() -> List<T> {
        List(None)
    }
}

impl<T> Clone for List<T> {
    #[inline]
    fn clone(&self) -> List<T> {
        List(self.0.clone())
    }
}

impl<T> Drop for List<T> {
    #[inline]
    fn drop(&mut self) {
        if (self.0.as_ref()).is_some_and(|cell| Rc::strong_count(cell) == 1) {
            deeper(|| self.free());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Nest(#[expect(dead_code, reason = "it is there to be dropped")] List<Nest>);

    #[test]
    fn long_and_deep_lists_are_freed() {
        let long = (0..1_000_000).fold(List::default(), List::cons);
        let deep = (0..1_000_000).fold(List::default(), |it, _| List::default().cons(Nest(it)));
        assert_eq!(long.get(999_999), Some(&0));
        assert!(live_bytes() > 2_000_000);
        drop((long, deep));
        assert_eq!(live_bytes(), 0);
    }
}
