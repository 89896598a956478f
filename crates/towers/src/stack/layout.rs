//! The storage layout relations of the paper's section 6, between `bytecode` and `stack`.
//!
//! Each relation has a `limit`, and holds only if all that it reads lies at or below it. That is
//! the paper's `up < p` and `p' < p`, and it makes Lemma 1 true: what was shown of the part of the
//! store that a step left alone still holds, so each step costs only what it wrote.

use std::marker::PhantomData;

use lamella_source::deeper;

use super::bytecode::{self, BytecodeMachine, Continuation, Display, Extension, Locals, Value};
use super::compiler::Code;
use super::concrete::{self, StackMachine};
use super::store::{Address, Cell};
use super::{require, same_instruction};
use crate::list::List;
use crate::{Clause, Refinement};

type Store = super::store::Store<Cell<Code>>;
type Tested = Result<(), Clause>;

/// The lists that stretches of the store are known to represent, in order of their top cell.
struct Known<T>(Vec<(Address, Address, List<T>)>);

impl<T> Default for Known<T> {
    fn default() -> Known<T> {
        Known(Vec::new())
    }
}

impl<T> Known<T> {
    fn has(&self, top: Address, base: Address, list: &List<T>) -> bool {
        // Most questions are about the last few entries.
        let recent = self.0.len().saturating_sub(4);
        let entries = match self.0.get(recent) {
            Some(entry) if entry.0 <= top => &self.0[recent..],
            _ => &self.0[..recent],
        };
        let found = entries.binary_search_by_key(&top, |entry| entry.0);
        found.is_ok_and(|at| entries[at].1 == base && entries[at].2.identity() == list.identity())
    }

    fn add(&mut self, top: Address, base: Address, list: &List<T>) {
        if self.0.last().is_none_or(|entry| entry.0 < top) {
            self.0.push((top, base, list.clone()));
        }
    }

    fn forget_above(&mut self, top: Address) {
        while self.0.pop_if(|entry| entry.0 > top).is_some() {}
    }
}

#[derive(Default)]
pub(super) struct Layout<'c> {
    locals: Known<Value>,
    displays: Known<Extension>,
    continuations: Known<bytecode::Saved>,
    machines: PhantomData<&'c ()>,
}

impl Layout<'_> {
    /// σ ⊨V p ≃ v
    fn value(&mut self, store: &Store, p: Address, value: &Value) -> Tested {
        match (store.read(p), value) {
            (Ok(Cell::Integer(cell)), Value::Integer(integer)) if cell == integer => Ok(()),
            (Ok(Cell::Closure(up, cell)), Value::Closure(display, body)) if cell == body => {
                self.display(store, *up, display, p - 1)
            }
            (Ok(Cell::Continuation(kp)), Value::Continuation(saved)) if !saved.is_empty() => {
                self.continuation(store, *kp, saved, p - 1)
            }
            _ => Err(format!("σ ⊨V {p} ≃ v: the cell holds the value").into()),
        }
    }

    /// σ ⊨Z ⟨p, base⟩ ≃ ζ
    fn locals(&mut self, store: &Store, p: Address, base: Address, locals: &Locals) -> Tested {
        let clause = "σ ⊨Z ⟨p, p'⟩ ≃ ζ: there is one cell for each value of the local stack";
        let Some((top, rest)) = locals.split() else {
            return require(p == base, clause);
        };
        if !self.locals.has(p, base, locals) {
            require(p > base, clause)?;
            deeper(|| self.locals(store, p - 1, base, rest))?;
            self.value(store, p, top)?;
            self.locals.add(p, base, locals);
        }
        Ok(())
    }

    /// σ ⊨U p ≃ u
    fn display(&mut self, store: &Store, p: Address, display: &Display, limit: Address) -> Tested {
        let broken = |what| Err(format!("σ ⊨U {p} ≃ u: {what}").into());
        let Some((extension, rest)) = display.split() else {
            return match p {
                Address::EMPTY_DISPLAY => Ok(()),
                _ => broken("the static chain ends where the display does"),
            };
        };
        if p + 3 > limit {
            return broken("a frame lies below whatever points to it");
        }
        if self.displays.has(p + 3, p, display) {
            return Ok(());
        }
        deeper(|| match (extension, store.read(p), store.read(p - 1)) {
            (Extension(argument, Some(procedure)), _, Ok(Cell::Closure(link, _))) => {
                self.display(store, *link, rest, p - 2)?;
                self.value(store, p - 1, procedure)?;
                self.value(store, p, argument)
            }
            (
                Extension(Value::Continuation(saved), None),
                Ok(Cell::Continuation(kp)),
                Ok(Cell::Pointer(link)),
            ) if *kp == p + 3 => {
                self.display(store, *link, rest, p - 2)?;
                self.continuation(store, *kp, saved, p + 3)
            }
            _ => broken("the cells are the frame of a call or of a `catch`"),
        })?;
        self.displays.add(p + 3, p, display);
        Ok(())
    }

    /// σ ⊨K p ≃ κ
    fn continuation(
        &mut self,
        store: &Store,
        p: Address,
        continuation: &Continuation,
        limit: Address,
    ) -> Tested {
        let broken = |what| Err(format!("σ ⊨K {p} ≃ κ: {what}").into());
        let Some((saved, rest)) = continuation.split() else {
            return match p {
                Address::INITIAL_CONTINUATION => Ok(()),
                _ => broken("the dynamic chain ends where the continuation does"),
            };
        };
        if p > limit {
            return broken("a frame lies below whatever points to it");
        }
        if self.continuations.has(p, p, continuation) {
            return Ok(());
        }
        deeper(|| match store.saved(p) {
            Ok((code, up, kp)) if code == saved.code => {
                self.continuation(store, kp, rest, p - 5)?;
                self.display(store, up, &saved.display, p - 5)?;
                self.locals(store, p - 5, kp, &saved.locals)
            }
            _ => broken("the cells hold the return address and the caller's registers"),
        })?;
        self.continuations.add(p, p, continuation);
        Ok(())
    }
}

impl<'c> Refinement for Layout<'c> {
    type Upper = BytecodeMachine<'c>;
    type Lower = StackMachine<'c>;

    fn lags(
        &mut self,
        rule: concrete::Rule,
        taken: &[bytecode::Rule],
        _: &BytecodeMachine,
        _: &StackMachine,
    ) -> Result<bool, Clause> {
        same_instruction(rule, taken)
    }

    /// The paper's Definition 1.
    fn relate(&mut self, upper: &BytecodeMachine, lower: &StackMachine) -> Tested {
        let (store, unchanged) = (&lower.store, lower.store.unchanged());
        self.locals.forget_above(unchanged);
        self.displays.forget_above(unchanged);
        self.continuations.forget_above(unchanged);
        require(
            lower.code == upper.code,
            "π = π': both levels have the same code",
        )?;
        self.display(store, lower.up, &upper.display, lower.kp)?;
        self.locals(store, store.sp(), lower.kp, &upper.locals)?;
        self.continuation(store, lower.kp, &upper.continuation, store.sp())
    }
}
