//! Mutable cells and arrays. Only the places that have been written take room, so making an array
//! of any length is one cheap step, and a limit on memory is met only gradually.

use rustc_hash::FxHashMap;

use super::value::Value;
use crate::list::LIVE_BYTES;

const PLACE_BYTES: usize = 2 * size_of::<(u64, Value)>();

pub struct Cell {
    pub length: u64,
    /// What the places hold that have not been written.
    pub initial: Value,
    written: FxHashMap<u64, Value>,
}

impl Cell {
    pub fn new(length: u64, initial: Value) -> Box<Cell> {
        LIVE_BYTES.set(LIVE_BYTES.get() + size_of::<Cell>());
        let written = FxHashMap::default();
        Box::new(Cell {
            length,
            initial,
            written,
        })
    }

    /// A packed array is a cell whose places hold 64 raw bits each.
    pub fn is_packed(&self) -> bool {
        matches!(self.initial, Value::Int(_))
    }

    pub fn get(&self, place: u64) -> &Value {
        self.written.get(&place).unwrap_or(&self.initial)
    }

    pub fn set(&mut self, place: u64, content: Value) {
        if self.length == 1 {
            self.initial = content;
        } else if self.written.insert(place, content).is_none() {
            LIVE_BYTES.set(LIVE_BYTES.get() + PLACE_BYTES);
        }
    }

    pub fn copy(&self) -> Box<Cell> {
        let mut copy = Cell::new(self.length, self.initial.clone());
        (self.written()).for_each(|place| copy.set(place, self.get(place).clone()));
        copy
    }

    /// The places that may hold something other than [`initial`](Self::initial).
    pub fn written(&self) -> impl Iterator<Item = u64> {
        self.written.keys().copied()
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.written.values().chain([&self.initial])
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - size_of::<Cell>() - self.written.len() * PLACE_BYTES);
    }
}
