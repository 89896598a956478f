//! The persistent list of the papers' environments and stacks.
//!
//! Lists share their tails, are freed as soon as they are unreachable, and may be nested to any
//! depth without their drop overflowing the stack.

use std::cell::Cell;
use std::rc::Rc;

use lamella_source::deeper;
use rustc_hash::FxHashMap;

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

impl<T: Clone> List<T> {
    /// Moves the head to the front of `onto`, in the same cell unless that is shared. Returns
    /// whether there was a head.
    #[inline]
    pub fn move_head(&mut self, onto: &mut List<T>) -> bool {
        let Some(cell) = &mut self.0 else {
            return false;
        };
        if let Some((_, tail)) = Rc::get_mut(cell) {
            std::mem::swap(tail, onto);
            std::mem::swap(self, onto);
        } else {
            *onto = std::mem::take(onto).cons(cell.0.clone());
            *self = cell.1.clone();
        }
        true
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

/// Tests that the lists of two levels are related cell by cell. It remembers the cells that it has
/// compared, so a test after every step takes constant time on average.
pub struct Pairing<A, B> {
    /// Holding the cells keeps their identities from being reused.
    related: FxHashMap<(usize, usize), (List<A>, List<B>)>,
    /// At this many pairs all are forgotten, so that dead cells are freed.
    limit: usize,
}

impl<A, B> Default for Pairing<A, B> {
    fn default() -> Pairing<A, B> {
        Pairing {
            related: FxHashMap::default(),
            limit: 0,
        }
    }
}

impl<A, B> Pairing<A, B> {
    /// Whether the two lists of each pair in `pending` are equally long and have related items.
    /// `items` compares two items, and adds the lists inside them to `pending`. Once the answer
    /// has been no, later answers mean nothing.
    pub fn holds<'a>(
        &mut self,
        mut pending: Vec<(&'a List<A>, &'a List<B>)>,
        mut items: impl FnMut(&'a A, &'a B, &mut Vec<(&'a List<A>, &'a List<B>)>) -> bool,
    ) -> bool {
        let forget = self.related.len() >= self.limit;
        if forget {
            self.related.clear();
        }
        while let Some((upper, lower)) = pending.pop() {
            let key = (upper.identity(), lower.identity());
            match (upper.split(), lower.split()) {
                (None, None) => {}
                _ if self.related.contains_key(&key) => {}
                (Some((a, above)), Some((b, below))) if items(a, b, &mut pending) => {
                    self.related.insert(key, (upper.clone(), lower.clone()));
                    pending.push((above, below));
                }
                _ => return false,
            }
        }
        if forget {
            self.limit = self.limit.max(2 * self.related.len() + 4096);
        }
        true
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

    #[test]
    fn moving_a_head_leaves_a_shared_list_as_it_was() {
        let shared = List::default().cons(2);
        let (mut from, mut onto) = (shared.clone().cons(1), List::default());
        while from.move_head(&mut onto) {}
        assert_eq!(onto.iter().collect::<Vec<_>>(), [&2, &1]);
        assert_eq!(shared.iter().collect::<Vec<_>>(), [&2]);
    }

    #[test]
    fn a_pairing_compares_each_pair_of_cells_once() {
        let [upper, lower] = [(); 2].map(|()| (0..100).fold(List::default(), List::cons));
        let (mut pairing, mut comparisons) = (Pairing::default(), 0);
        let mut holds = |a, b| {
            let (upper, lower) = (upper.clone().cons(a), lower.clone().cons(b));
            pairing.holds(vec![(&upper, &lower)], |a, b, _| {
                comparisons += 1;
                a == b
            })
        };
        assert!(holds(7, 7) && holds(8, 8) && !holds(8, 9));
        assert_eq!(comparisons, 103);
    }
}
