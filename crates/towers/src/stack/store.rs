//! The store σ of the three lower levels: one stack of cells, at the addresses 1 to `sp`.
//!
//! A call and a `catch` each make a frame of five cells, with the local stack above it:
//!
//! ```text
//!            after jsr                after save-cont
//! kp     →   return address           return address
//! kp - 1     the caller's up          the caller's up
//! kp - 2     the caller's kp          the caller's kp       (the dynamic link)
//! up     →   the argument             ⟨cont, kp⟩
//! up - 1     ⟨proc, closure up' π⟩    up'                   (the static link is up')
//! ```

use std::fmt;
use std::ops::{Add, Sub};

use super::compiler::Location;
use super::fault::{Fault, Kind};
use crate::integer::Integer;
use crate::list::live_bytes;
use crate::{Clause, Cost, Panel};

/// The untagged machine takes any word for one, so arithmetic on addresses saturates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address(pub i64);

impl Address {
    pub const EMPTY_DISPLAY: Address = Address(-1);
    pub const INITIAL_CONTINUATION: Address = Address(0);
}

impl Add<i64> for Address {
    type Output = Address;

    fn add(self, offset: i64) -> Address {
        Address(self.0.saturating_add(offset))
    }
}

impl Sub<i64> for Address {
    type Output = Address;

    fn sub(self, offset: i64) -> Address {
        Address(self.0.saturating_sub(offset))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

pub(super) struct Store<T> {
    cells: Vec<T>,
    /// How many cells at the bottom are as they were at the last [`unchanged`](Self::unchanged).
    floor: std::cell::Cell<usize>,
}

impl<T> Store<T> {
    pub fn new() -> Store<T> {
        let (cells, floor) = Default::default();
        Store { cells, floor }
    }

    pub fn sp(&self) -> Address {
        Address(self.cells.len() as i64)
    }

    /// σ(address)
    #[inline]
    pub fn read(&self, address: Address) -> Result<&T, Fault> {
        let index = usize::try_from((address - 1).0).ok();
        (index.and_then(|index| self.cells.get(index))).ok_or(Fault::WildPointer)
    }

    #[inline]
    pub fn push(&mut self, cell: T) {
        self.cells.push(cell);
    }

    /// Lowers `sp`, and frees what was above it.
    #[inline]
    pub fn cut(&mut self, sp: Address) -> Result<(), Fault> {
        let length = usize::try_from(sp.0).map_err(|_| Fault::WildPointer)?;
        self.cells.truncate(length);
        self.floor.set(self.floor.get().min(length));
        Ok(())
    }

    /// σ[cell/at], with `at` as the new `sp`.
    #[inline]
    pub fn put(&mut self, at: Address, cell: T) -> Result<(), Fault> {
        self.cut(at - 1)?;
        self.push(cell);
        Ok(())
    }

    /// The `p` for which the store agrees up to `p` with the store at the last call. By the paper's
    /// Lemma 1, whatever lay wholly below it then need not be looked at again.
    pub fn unchanged(&self) -> Address {
        Address(self.floor.replace(self.cells.len()) as i64)
    }

    /// Tests that two stores are as high, and applies `test` wherever either has changed.
    pub fn compare<U>(
        &self,
        other: &Store<U>,
        mut test: impl FnMut(Address, (&T, &U)) -> Result<(), Clause>,
    ) -> Result<(), Clause> {
        super::require(self.sp() == other.sp(), "sp = sp'")?;
        let from = self.unchanged().min(other.unchanged());
        let changed = self.cells[from.0 as usize..]
            .iter()
            .zip(&other.cells[from.0 as usize..]);
        ((1..).zip(changed)).try_for_each(|(offset, cells)| test(from + offset, cells))
    }

    pub fn cost(&self, frames: u64) -> Cost {
        Cost {
            depth: self.cells.len(),
            allocations: frames,
            memory: size_of_val(&self.cells[..]) + live_bytes(),
        }
    }

    /// The registers, and the top of the stack.
    pub fn panels(&self, up: Address, kp: Address, show: impl Fn(&T) -> String) -> [Panel; 2] {
        let line = |(index, cell): (usize, &T)| {
            let address = Address(index as i64 + 1);
            let mark = |register, name| if address == register { name } else { "" };
            format!(
                "{address}: {}{}{}",
                show(cell),
                mark(up, "  ← up"),
                mark(kp, "  ← kp")
            )
        };
        [
            Panel::new(
                "registers",
                [format!("up = {up}, sp = {}, kp = {kp}", self.sp())],
            ),
            Panel::new("stack", self.cells.iter().enumerate().rev().map(line)),
        ]
    }
}

/// A tagged cell, in which a `P` stands for a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cell<P> {
    Integer(Integer),
    /// ⟨proc, closure up π⟩
    Closure(Address, P),
    /// ⟨cont, kp⟩
    Continuation(Address),
    /// A saved `up` or `kp`.
    Pointer(Address),
    /// A return address.
    Program(P),
}

impl<P: Copy> Cell<P> {
    /// Why the cell is not the value that an instruction needs.
    pub fn refuse(&self, fault: fn(Kind) -> Fault) -> Fault {
        match self {
            Cell::Integer(_) => fault(Kind::Integer),
            Cell::Closure(..) => fault(Kind::Procedure),
            Cell::Continuation(_) => fault(Kind::Continuation),
            Cell::Pointer(_) | Cell::Program(_) => Fault::WrongCell,
        }
    }

    pub fn integer(&self, fault: fn(Kind) -> Fault) -> Result<&Integer, Fault> {
        match self {
            Cell::Integer(integer) => Ok(integer),
            other => Err(other.refuse(fault)),
        }
    }

    /// The cell, unless it is one of the registers that a frame saves.
    pub fn value(&self) -> Result<&Cell<P>, Fault> {
        match self {
            Cell::Pointer(_) | Cell::Program(_) => Err(Fault::WrongCell),
            value => Ok(value),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Cell::Integer(integer) if integer.is_zero())
    }

    pub fn show(&self, procedure: impl Fn(P) -> String, program: impl Fn(P) -> String) -> String {
        match self {
            Cell::Integer(integer) => integer.excerpt(),
            Cell::Closure(up, body) => format!("procedure {}, up {up}", procedure(*body)),
            Cell::Continuation(kp) => format!("continuation, kp {kp}"),
            Cell::Pointer(address) => format!("pointer {address}"),
            Cell::Program(next) => format!("return to {}", program(*next)),
        }
    }
}

/// The auxiliaries of the paper's Figures 3 and 4.
impl<P: Copy> Store<Cell<P>> {
    /// `σ(find ⟨n, m⟩ up σ)`: follows `n` static links, and goes `m` cells down.
    pub fn lookup(&self, location: Location, mut up: Address) -> Result<&Cell<P>, Fault> {
        for _ in 0..location.links {
            let (Cell::Closure(link, _) | Cell::Pointer(link)) = *self.read(up - 1)? else {
                return Err(Fault::WrongCell);
            };
            up = link;
        }
        self.read(up - location.slot.into())?.value()
    }

    /// `push-cont`: σ[kp/sp+1, up/sp+2, π/sp+3]
    pub fn push_continuation(&mut self, next: P, up: Address, kp: Address) {
        (self.cells).extend([Cell::Pointer(kp), Cell::Pointer(up), Cell::Program(next)]);
    }

    /// The π, `up` and `kp` that `push-cont` saved at `kp`.
    pub fn saved(&self, kp: Address) -> Result<(P, Address, Address), Fault> {
        match (self.read(kp)?, self.read(kp - 1)?, self.read(kp - 2)?) {
            (&Cell::Program(next), &Cell::Pointer(up), &Cell::Pointer(kp)) => Ok((next, up, kp)),
            _ => Err(Fault::WrongCell),
        }
    }

    /// The integer on top, which in a final state is the program's result.
    pub fn result(&self) -> Option<&Integer> {
        self.cells.last()?.integer(Fault::NonIntegerResult).ok()
    }
}
