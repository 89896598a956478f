//! The relation of the paper's section 9, between `stored-program` and `untagged`: each word is
//! the cell above it, without its tag.

use std::marker::PhantomData;

use super::store::Cell;
use super::stored::{self, StoredMachine};
use super::untagged::{self, UntaggedMachine};
use super::{require, same_instruction};
use crate::{Clause, Refinement};

#[derive(Default)]
pub(super) struct Erasure<'c>(PhantomData<&'c ()>);

impl<'c> Refinement for Erasure<'c> {
    type Upper = StoredMachine<'c>;
    type Lower = UntaggedMachine<'c>;

    fn lags(
        &mut self,
        rule: untagged::Rule,
        taken: &[stored::Rule],
        _: &StoredMachine,
        _: &UntaggedMachine,
    ) -> Result<bool, Clause> {
        same_instruction(rule, taken)
    }

    fn relate(&mut self, upper: &StoredMachine, lower: &UntaggedMachine) -> Result<(), Clause> {
        require(
            (lower.ip, lower.up, lower.kp) == (upper.ip, upper.up, upper.kp),
            "ip = ip', up = up' and kp = kp'",
        )?;
        lower.store.compare(&upper.store, |p, (word, cell)| {
            let erased = match *cell {
                Cell::Integer(ref integer) => integer.clone(),
                Cell::Closure(up, body) => lower.pack(up, body.0 + 1),
                Cell::Continuation(kp) => kp.0.into(),
                Cell::Pointer(address) => lower.pack(address, 0),
                Cell::Program(next) => (next.0 as i64).into(),
            };
            match *word == erased {
                true => Ok(()),
                false => Err(format!("σ({p}) is σ'({p}) without its tag").into()),
            }
        })
    }
}
