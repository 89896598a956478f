//! A program as a function of a sequence of numbers, one for each choice.
//!
//! The choice 0 is always the simplest, and so is every choice past the end, which makes programs
//! shrink.

use proptest::prelude::*;
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::TestRunner;

pub type Choices = std::vec::IntoIter<u8>;

/// What `write` makes of up to `most` choices.
pub fn programs(most: usize, write: fn(Choices) -> String) -> impl Strategy<Value = String> {
    Programs { most, write }
}

#[derive(Clone, Copy, Debug)]
struct Programs {
    most: usize,
    write: fn(Choices) -> String,
}

impl Strategy for Programs {
    type Tree = Shrinker;
    type Value = String;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let choices = (0..self.most, prop::collection::vec(any::<u8>(), self.most));
        let (count, mut choices) = choices.new_tree(runner)?.current();
        choices.truncate(count);
        let first = (choices.clone(), (self.write)(choices.into_iter()));
        Ok(Shrinker {
            write: self.write,
            failing: first.clone(),
            current: first,
            edits: Vec::new(),
            has_shrunk: true,
        })
    }
}

/// Zeroes or removes ever shorter runs of choices. Running a program is slow, so an edit is tried
/// only if it makes the text shorter.
struct Shrinker {
    write: fn(Choices) -> String,
    failing: (Vec<u8>, String),
    current: (Vec<u8>, String),
    /// What is left of this round, last first: a run's start and length, and whether it is removed.
    edits: Vec<(usize, usize, bool)>,
    has_shrunk: bool,
}

impl Shrinker {
    fn advance(&mut self) -> bool {
        loop {
            let count = self.failing.0.len();
            if self.edits.is_empty() && std::mem::take(&mut self.has_shrunk) {
                for length in (0..usize::BITS - count.leading_zeros()).map(|it| 1 << it) {
                    let runs = (0..count).step_by(length).map(|start| (start, length));
                    (self.edits).extend(runs.flat_map(|(a, b)| [(a, b, true), (a, b, false)]));
                }
            }
            let Some((start, length, is_removed)) = self.edits.pop() else {
                self.current = self.failing.clone();
                return false;
            };
            let (mut choices, run) = (
                self.failing.0.clone(),
                start.min(count)..count.min(start + length),
            );
            match is_removed {
                true => drop(choices.drain(run)),
                false => choices[run].fill(0),
            }
            let text = (self.write)(choices.clone().into_iter());
            if text.len() < self.failing.1.len() {
                self.current = (choices, text);
                return true;
            }
        }
    }
}

impl ValueTree for Shrinker {
    type Value = String;

    fn current(&self) -> String {
        self.current.1.clone()
    }

    fn simplify(&mut self) -> bool {
        (self.failing, self.has_shrunk) = (self.current.clone(), true);
        self.advance()
    }

    fn complicate(&mut self) -> bool {
        self.advance()
    }
}

pub trait Choose {
    fn choices(&mut self) -> &mut Choices;

    fn below(&mut self, bound: usize) -> usize {
        (usize::from(self.choices().next().unwrap_or(0)) * bound) >> 8
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// One of `items` if there is any, most likely a late one.
    fn recent<T>(&mut self, mut items: Vec<T>) -> Option<T> {
        let back = self.below(items.len()).min(self.below(items.len()));
        items.truncate(items.len() - back);
        items.pop()
    }
}
