//! Objects, frames, the heap and its collector.

mod collect;
pub mod frame;
mod heap;
pub mod object;
mod region;
mod registers;

pub use collect::Roots;
pub use heap::Heap;
pub use region::{Address, Region, peak_memory, physical_memory};
pub use registers::{PLACE, Register, Registers};
