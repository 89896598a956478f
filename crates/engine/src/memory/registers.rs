//! The words that native code and Rust share, at fixed addresses.

use super::Address;
use super::object::{MAX_ARGUMENTS, Word};

#[derive(Clone, Copy)]
pub enum Register {
    /// Where the next object goes. While native code runs it is in the pinned register instead.
    HeapPointer,
    /// A soft limit: code allocates freely, and polls at its next entry or return.
    HeapLimit,
    StackLimit,
    /// The next free entry of the remembered set.
    Remembered,
    Fuel,
    /// The address of a byte that is not zero once the fuel has been withdrawn.
    Interrupt,
    /// The running machine, for calls into Rust.
    Machine,
    /// The frame pointer of the newest stub that has called into Rust.
    Frame,
    /// The expression that made the latest unknown call, for error messages.
    Site,
    /// The code that the interpreter wants run next.
    Target,
    /// The interpreter's pending work, as a list in the heap.
    Continuation,
    /// The closure of a call, then its arguments; or the value of a return.
    Arguments,
}

pub const PLACE: usize = 1;

#[derive(Clone, Copy)]
pub struct Registers(pub Address);

impl Registers {
    pub const BYTES: usize = 8 * (Register::Arguments as usize + 1 + MAX_ARGUMENTS);

    #[inline]
    pub fn get(self, register: Register) -> usize {
        self.0.get(register as usize)
    }

    #[inline]
    pub fn set(self, register: Register, value: usize) {
        self.0.set(register as usize, value);
    }

    #[inline]
    pub fn argument(self, index: usize) -> Word {
        Word(self.0.get(Register::Arguments as usize + index))
    }

    #[inline]
    pub fn set_argument(self, index: usize, value: Word) {
        self.0.set(Register::Arguments as usize + index, value.0);
    }

    /// Room for an object. The nursery has space past its limit for all that can be allocated
    /// between two polls.
    #[inline]
    pub fn allocate(self, words: usize) -> Address {
        let object = Address(self.get(Register::HeapPointer));
        self.set(Register::HeapPointer, object.word(words).0);
        object
    }

    /// Notes an old object that may point at young ones, or with [`PLACE`] added, one place of a
    /// cell. A large cell would take too long to scan whole.
    #[inline]
    pub fn remember(self, object: Address) {
        let entry = Address(self.get(Register::Remembered));
        entry.set(0, object.0);
        self.set(Register::Remembered, entry.word(1).0);
    }
}
