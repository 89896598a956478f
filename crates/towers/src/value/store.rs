//! The heap of section 10, with a collector.
//!
//! A cell never moves and never changes while it can be reached. So collection keeps `a ≫ E` for
//! every address in the state, and `put` extends the heap as the paper requires.

use super::code::Label;

/// An environment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address(pub u32);

impl Address {
    pub const EMPTY: Address = Address(0);
}

/// `(p, a)`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeapClosure {
    pub label: Label,
    pub environment: Address,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub head: HeapClosure,
    pub tail: Address,
}

/// How many cells there are before the first collection.
const FIRST_SIZE: usize = 1 << 10;

#[derive(Default)]
pub struct Heap {
    /// The cell at address `n + 1` is the `n`th.
    pub cells: Vec<Cell>,
    /// Unreachable cells, which `put` takes first.
    free: Vec<Address>,
    /// The heap may grow to this many cells before it is collected again.
    room: usize,
    pub allocations: u64,
    pub collections: u64,
}

impl Heap {
    /// `H[a]`, or nothing for the empty environment.
    #[inline]
    pub fn get(&self, address: Address) -> Option<Cell> {
        self.cells.get(address.0.checked_sub(1)? as usize).copied()
    }

    pub fn environment(&self, address: Address) -> impl Iterator<Item = (Address, Cell)> {
        let entry = |address| Some((address, self.get(address)?));
        std::iter::successors(entry(address), move |(_, cell)| entry(cell.tail))
    }

    /// `H[a, n]`
    #[inline]
    pub fn lookup(&self, mut address: Address, index: u32) -> Option<HeapClosure> {
        for _ in 0..index {
            address = self.get(address)?.tail;
        }
        Some(self.get(address)?.head)
    }

    /// Gives nothing if every address is taken.
    #[inline]
    pub fn put(&mut self, cell: Cell) -> Option<Address> {
        self.allocations += 1;
        if let Some(address) = self.free.pop() {
            self.cells[address.0 as usize - 1] = cell;
            return Some(address);
        }
        self.cells.push(cell);
        u32::try_from(self.cells.len()).ok().map(Address)
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.free.is_empty() && self.cells.len() >= self.room.max(FIRST_SIZE)
    }

    /// Frees the cells that `roots` do not reach, and leaves room for as many cells again as it
    /// looked at, so that the cost for each allocation is constant.
    #[cold]
    pub fn collect(&mut self, roots: impl Iterator<Item = Address>) {
        let mut reached = vec![false; self.cells.len() + 1];
        let mut pending = Vec::new();
        self.room = 0;
        for root in roots {
            self.room += 1;
            pending.push(root);
            while let Some(address) = pending.pop() {
                if !std::mem::replace(&mut reached[address.0 as usize], true)
                    && let Some(cell) = self.get(address)
                {
                    self.room += 2;
                    pending.extend([cell.head.environment, cell.tail]);
                }
            }
        }
        let last = reached.iter().rposition(|&reached| reached).unwrap_or(0);
        self.cells.truncate(last);
        let unreached = (1..last).rev().filter(|&address| !reached[address]);
        self.free = unreached.map(|address| Address(address as u32)).collect();
        self.collections += 1;
    }

    pub fn bytes(&self) -> usize {
        self.cells.len() * size_of::<Cell>() + self.free.len() * size_of::<Address>()
    }
}
