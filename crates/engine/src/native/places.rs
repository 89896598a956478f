//! Where each variable is at one point of the code being compiled.
//!
//! A field is loaded only when it is needed, and a variable is spilled only once. No tagged word
//! stays in a register across a call that may collect: all that is live goes to the frame's slots.

use cranelift_codegen::ir::{Block, Value};
use lamella_stg::Atom;
use rustc_hash::FxHashMap;

use super::emit::Emitter;
use crate::memory::Address;
use crate::memory::frame::MAX_SLOTS;

/// Something that the code can name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Atom(Atom),
    /// An argument beyond the function's parameters, which its result is applied to.
    Extra(usize),
    /// A value that the next step of the translation takes over.
    Result,
}

/// How to get a variable without going to its slot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Value(Value),
    /// A word at this offset from a value.
    Field(Value, isize),
    /// A word at this offset from what is at the first offset from a value.
    Nested(Value, isize, isize),
    Memory(Address),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Place {
    source: Option<Source>,
    slot: Option<usize>,
}

#[derive(Clone, Default)]
pub struct Places {
    places: FxHashMap<Key, Place>,
    /// The heap pointer when this stretch began to allocate, and the bytes that it has taken since.
    heap: Option<(Value, isize)>,
}

/// A path that has reached the point where it joins others, with the values that it brings.
pub struct Arrival {
    pub block: Block,
    pub places: Places,
    pub values: Vec<Value>,
}

impl Places {
    pub fn define(&mut self, key: Key, source: Source) {
        let (source, slot) = (Some(source), None);
        self.places.insert(key, Place { source, slot });
    }

    pub fn fetch(&mut self, e: &mut Emitter, key: Key) -> Value {
        let place = self.places.get_mut(&key).expect("what is used is live");
        let value = match (place.source, place.slot) {
            (Some(Source::Value(value)), _) => value,
            (Some(Source::Field(base, offset)), _) => e.load(base, offset),
            (Some(Source::Nested(base, outer, inner)), _) => {
                let base = e.load(base, outer);
                e.load(base, inner)
            }
            (Some(Source::Memory(address)), _) => e.load_absolute(address),
            (None, slot) => e.load_slot(slot.expect("a variable is somewhere")),
        };
        place.source = Some(Source::Value(value));
        value
    }

    /// Like [`fetch`](Self::fetch), but a later use loads it again, which frees a register.
    pub fn peek(&mut self, e: &mut Emitter, key: Key) -> Value {
        let before = self.places[&key];
        let value = self.fetch(e, key);
        self.places.insert(key, before);
        value
    }

    /// Room for an object, as an offset from a value.
    pub fn allocate(&mut self, e: &mut Emitter, words: usize) -> (Value, isize) {
        let (base, taken) = self.heap.unwrap_or_else(|| (e.heap_pointer(), 0));
        self.heap = Some((base, taken + 8 * words as isize));
        (base, taken)
    }

    /// Brings the pinned register up to date, before anything else can see it.
    pub fn commit_heap(&mut self, e: &mut Emitter) {
        if let Some((base, taken)) = self.heap.take() {
            let next = e.offset(base, taken);
            e.set_heap_pointer(next);
        }
    }

    /// Puts `live` in slots, and forgets all else. Gives the slot of each, unless there are too
    /// many.
    pub fn spill(&mut self, e: &mut Emitter, live: &[Key]) -> Option<Vec<usize>> {
        let kept = live.iter().filter_map(|key| self.places[key].slot);
        let mut taken = kept.fold(1u64, |taken, slot| taken | 1 << slot);
        let mut slots = Vec::new();
        for &key in live {
            slots.push(match self.places[&key].slot {
                Some(slot) => slot,
                None => {
                    let slot = Some(taken.trailing_ones() as usize).filter(|&it| it < MAX_SLOTS)?;
                    taken |= 1 << slot;
                    let value = self.fetch(e, key);
                    e.store_slot(slot, value);
                    slot
                }
            });
        }
        let spilled = |&slot| Place {
            source: None,
            slot: Some(slot),
        };
        self.places = live
            .iter()
            .copied()
            .zip(slots.iter().map(spilled))
            .collect();
        Some(slots)
    }

    /// Joins paths, and goes on after them. What is not in the same place on all of them travels
    /// as a block parameter. Gives nothing if there is no path.
    pub fn merge(
        e: &mut Emitter,
        mut arrivals: Vec<Arrival>,
        live: &[Key],
    ) -> Option<(Places, Vec<Value>)> {
        if arrivals.len() <= 1 {
            let only = arrivals.pop()?;
            e.switch_to(only.block);
            return Some((only.places, only.values));
        }
        let block = e.block_after(&arrivals.iter().map(|it| it.block).collect::<Vec<_>>());
        let parameter = |at: usize| match arrivals.iter().any(|it| e.is_double(it.values[at])) {
            true => e.double_parameter(block),
            false => e.parameter(block),
        };
        let values: Vec<_> = (0..arrivals[0].values.len()).map(parameter).collect();
        let (mut merged, mut passed) = (Places::default(), Vec::new());
        for &key in live {
            let all = arrivals.iter().map(|arrival| arrival.places.places[&key]);
            let common = all.reduce(|one, other| Place {
                source: one.source.filter(|_| one.source == other.source),
                slot: one.slot.filter(|_| one.slot == other.slot),
            });
            match common.filter(|&place| place != Place::default()) {
                Some(place) => drop(merged.places.insert(key, place)),
                None => {
                    merged.define(key, Source::Value(e.parameter(block)));
                    passed.push(key);
                }
            }
        }
        for mut arrival in arrivals {
            e.switch_to(arrival.block);
            arrival.places.commit_heap(e);
            (arrival.values).extend(passed.iter().map(|&key| arrival.places.fetch(e, key)));
            e.jump(block, &arrival.values);
        }
        e.switch_to(block);
        Some((merged, values.into_iter().map(|it| e.word(it)).collect()))
    }
}
