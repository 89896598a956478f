//! The spaces of the heap, and when to collect which.
//!
//! ```text
//! registers | statics | old | old | survivors | nursery | survivors | remembered set | stack
//! ```
//!
//! An object is born in the nursery, moves to the survivors at its first collection, and is old
//! after its second. That wait keeps the tail of a lazy stream from being promoted, which would
//! drag every later cell after it. All young spaces lie above all old ones, so the write barrier is
//! one comparison.

use std::ops::Range;
use std::time::Instant;

use lamella_stg::Constructor;

use super::collect::{Copier, Extent, Roots};
use super::frame::FrameMaps;
use super::{Address, Region, Register, Registers};
use crate::error::{Error, system};
use crate::image::Image;
use crate::{Options, Statistics};

/// Fits the second-level cache.
const SMALLEST_NURSERY: usize = 512 << 10;
/// The nursery may grow to half of what the last major collection kept, within these limits.
const LARGEST_NURSERY: Range<usize> = 8 << 20..32 << 20;
const LARGE_OBJECT: usize = 512 << 10;
/// The old generation is left alone until it holds this much.
const FIRST_MAJOR: usize = 8 << 20;
/// Room under the stack limit for the Rust that native code calls, Cranelift included.
const STACK_MARGIN: usize = 16 << 20;
/// More than any one native frame, so that an entry which fails its check is sure to poll.
const FRAME_MARGIN: usize = 64 << 10;
/// Low addresses make for short instructions.
const LOW_ADDRESS: usize = 0x2000_0000;

pub struct Heap {
    region: Region,
    pub registers: Registers,
    pub statics: Range<Address>,
    /// The old space in use, up to its last object, and the start of the other.
    old: (Range<Address>, Address),
    survivors: (Range<Address>, Address),
    nursery: Address,
    nursery_size: usize,
    pub young: Address,
    remembered: Address,
    pub stack: Range<Address>,
    max_memory: usize,
    /// What the host holds on the program's behalf.
    pub host_memory: usize,
    major_threshold: usize,
    stress: bool,
}

impl Heap {
    /// `burst` bounds what the program can allocate between two polls.
    pub fn new(statics: usize, burst: usize, options: &Options) -> Result<Heap, Error> {
        let mut max_memory = options.max_memory.min(1 << 43);
        let (mut region, space) = loop {
            let space = max_memory + max_memory / 4 + burst;
            let mut parts = [space; 9];
            (parts[0], parts[1]) = (Registers::BYTES + statics, STACK_MARGIN);
            match Region::reserve(LOW_ADDRESS, &parts) {
                Ok(region) => break (region, space),
                // The address space is limited, so make do with less.
                Err(_) if max_memory > FIRST_MAJOR => max_memory /= 2,
                Err(error) => return Err(system(error)),
            }
        };
        let low = region.part(Registers::BYTES + statics);
        let [old, other_old, young, nursery, other_young, remembered] = [(); 6].map(|()| {
            let part = region.part(space);
            // A short run should not pay for clearing a huge page.
            region.prefer_huge_pages(part.start + Region::GRAIN..part.end);
            part.start
        });
        let stack = region.part(STACK_MARGIN).end..region.part(space).end;
        region.prefer_huge_pages(stack.start..Address(stack.end.0 - Region::GRAIN));
        let heap = Heap {
            region,
            registers: Registers(low.start),
            statics: low.start + Registers::BYTES..low.end,
            old: (old..old, other_old),
            survivors: (young..young, other_young),
            nursery,
            nursery_size: SMALLEST_NURSERY.min(max_memory / 16),
            young,
            remembered,
            stack,
            max_memory,
            host_memory: 0,
            major_threshold: FIRST_MAJOR,
            stress: options.stress,
        };
        heap.registers.set(Register::Remembered, remembered.0);
        heap.reset_limits();
        Ok(heap)
    }

    fn reset_limits(&self) {
        let room = if self.stress { 0 } else { self.nursery_size };
        let stack = self.max_memory.saturating_sub(self.heap_footprint());
        (self.registers).set(Register::HeapPointer, self.nursery.0);
        (self.registers).set(Register::HeapLimit, self.nursery.0 + room);
        (self.registers).set(Register::StackLimit, self.stack.end.0 - stack);
    }

    fn frame(&self) -> Address {
        Address(self.registers.get(Register::Frame))
    }

    fn stack_size(&self) -> usize {
        match self.frame() {
            Address(0) => 0,
            frame => self.stack.end - frame + FRAME_MARGIN,
        }
    }

    /// The bytes allocated since the last collection.
    pub fn fresh(&self) -> usize {
        self.registers.get(Register::HeapPointer) - self.nursery.0
    }

    fn kept(&self) -> usize {
        (self.old.0.end - self.old.0.start) + (self.survivors.0.end - self.survivors.0.start)
    }

    /// What is kept counts twice, since a major collection may have to copy all of it.
    fn heap_footprint(&self) -> usize {
        self.nursery_size + 2 * self.kept() + self.host_memory
    }

    fn footprint(&self) -> usize {
        self.heap_footprint() + self.stack_size()
    }

    /// Whether an object of this size can be allocated before the next poll.
    pub fn has_room_for(&self, bytes: usize) -> bool {
        self.kept() + self.fresh() + bytes <= self.max_memory
    }

    /// Room for an array, whose places may be young. A large one starts old, since copying it on
    /// its way there would treble its cost.
    pub fn allocate_array(&mut self, words: usize) -> Address {
        if 8 * words < LARGE_OBJECT {
            return self.registers.allocate(words);
        }
        let object = self.old.0.end;
        self.old.0.end = object.word(words);
        self.registers.remember(object);
        // The next poll weighs the old generation.
        self.registers.set(Register::HeapLimit, 0);
        object
    }

    #[inline]
    pub fn needs_collection(&self) -> bool {
        let get = |register| self.registers.get(register);
        get(Register::HeapPointer) > get(Register::HeapLimit)
            || self.stack_size() > self.stack.end.0 - get(Register::StackLimit)
    }

    pub fn is_over_budget(&self) -> bool {
        self.footprint() > self.max_memory
    }

    /// Empties the nursery, and collects the old generation too if it has grown enough.
    pub fn collect(
        &mut self,
        roots: &mut Roots,
        maps: &FrameMaps,
        image: &mut Image,
        statistics: &mut Statistics,
    ) -> Result<(), Error> {
        let started = Instant::now();
        let fresh = self.fresh();
        statistics.allocated += fresh as u64;
        statistics.peak_stack = statistics.peak_stack.max(self.stack_size());
        let copied = self.copy::<false>(roots, maps, image);
        statistics.copied += copied as u64;
        statistics.minor_collections += 1;
        self.resize_nursery(fresh, copied);
        let major = self.old.0.end - self.old.0.start > self.major_threshold
            || self.is_over_budget()
            || (self.stress
                && statistics
                    .minor_collections
                    .is_multiple_of(self.stress_period()));
        if major {
            self.reset_limits();
            statistics.copied += self.copy::<true>(roots, maps, image) as u64;
            statistics.major_collections += 1;
            statistics.peak_live = statistics.peak_live.max(self.kept());
            self.major_threshold = FIRST_MAJOR.max(2 * self.kept() + self.stack_size());
            let unused = self.stack.end.0 - self.stack_size() - Region::GRAIN;
            self.region.release(self.stack.start..Address(unused));
        }
        self.reset_limits();
        statistics.collecting += started.elapsed();
        // With less to spare than this, the run would do little but collect.
        if major && self.footprint() > self.max_memory - self.max_memory / 16 {
            return Err(Error::Memory);
        }
        Ok(())
    }

    /// Under stress, how many minor collections there are for each major one. It grows with the cost
    /// of that, so that a run stays linear.
    fn stress_period(&self) -> u64 {
        let bytes = self.kept() + self.stack_size().saturating_sub(FRAME_MARGIN);
        (bytes / 1024).next_power_of_two().max(8) as u64
    }

    /// A larger nursery gives objects longer to die, and a smaller one stays in the cache.
    fn resize_nursery(&mut self, fresh: usize, copied: usize) {
        let largest = (self.major_threshold / 4).clamp(LARGEST_NURSERY.start, LARGEST_NURSERY.end);
        let largest = largest.min(self.max_memory / 16);
        if copied > fresh / 32 {
            self.nursery_size = largest.min(self.nursery_size * 2);
        } else if copied < fresh / 256 {
            self.nursery_size = largest.min(SMALLEST_NURSERY.max(self.nursery_size / 2));
        }
    }

    /// Makes one collection, and gives the number of bytes that it copied.
    fn copy<const MAJOR: bool>(
        &mut self,
        roots: &mut Roots,
        maps: &FrameMaps,
        image: &mut Image,
    ) -> usize {
        let (old, other_old) = self.old.clone();
        let (survivors, other_survivors) = self.survivors.clone();
        let nursery = self.nursery..self.nursery + self.fresh();
        let promoted = if MAJOR { other_old } else { old.end };
        let header = |it: Constructor| image.constructors[it.index()].info.header();
        let mut copier = Copier::<MAJOR> {
            from_young: Extent::new(
                survivors.start.min(nursery.start)..survivors.end.max(nursery.end),
            ),
            from_old: Extent::new(old.clone()),
            aged: Extent::new(survivors.clone()),
            statics: Extent::new(self.statics.clone()),
            young: self.young,
            survivor_top: other_survivors,
            old_top: promoted,
            memo: image.program.memo.map(|it| it.map(header)),
            registers: self.registers,
            image,
            marked: Vec::new(),
        };
        copier.run(roots, self.frame(), maps, self.remembered);
        let (survivor_top, old_top) = (copier.survivor_top, copier.old_top);
        self.survivors = (other_survivors..survivor_top, survivors.start);
        self.old.0.end = old_top;
        if MAJOR {
            self.old = (other_old..old_top, old.start);
            self.region
                .release(old.start + Region::GRAIN..old.end + Region::GRAIN);
        }
        (survivor_top - other_survivors) + (old_top - promoted)
    }
}
