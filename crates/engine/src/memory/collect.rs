//! One copying collection, after Cheney.
//!
//! A minor collection copies the young objects that the roots, the stack and the remembered set
//! reach. A major one copies old objects too, and follows code to the top-level thunks that it
//! mentions, so that those which no code can reach any more let go of their values.

use std::ops::Range;

use super::frame::{self, FrameMaps};
use super::object::{FORWARDED, INDIRECTION, InfoRef, Kind, Word, shape_of, tag};
use super::{Address, PLACE, Register, Registers};
use crate::image::Image;

/// A stack of words that Rust holds across collections.
#[derive(Default)]
pub struct Roots {
    words: Vec<Word>,
    /// How many at the bottom are known to be old.
    clean: usize,
}

impl Roots {
    #[inline]
    pub fn push(&mut self, word: Word) {
        self.words.push(word);
    }

    #[inline]
    pub fn pop(&mut self) -> Word {
        let word = self.words.pop().expect("every pop has its push");
        self.clean = self.clean.min(self.words.len());
        word
    }

    pub fn words(&self) -> &[Word] {
        &self.words
    }
}

/// A range of addresses that is tested with one comparison.
#[derive(Clone, Copy)]
pub struct Extent {
    start: Address,
    size: usize,
}

impl Extent {
    pub fn new(Range { start, end }: Range<Address>) -> Extent {
        let size = end - start;
        Extent { start, size }
    }

    #[inline(always)]
    fn has(self, address: Address) -> bool {
        address - self.start < self.size
    }
}

pub struct Copier<'a, 'p, const MAJOR: bool> {
    pub from_young: Extent,
    pub from_old: Extent,
    /// The young objects that a minor collection promotes.
    pub aged: Extent,
    pub statics: Extent,
    pub young: Address,
    pub survivor_top: Address,
    pub old_top: Address,
    /// The headers of the program's constructors for what it may forget.
    pub memo: Option<[usize; 2]>,
    pub registers: Registers,
    pub image: &'a mut Image<'p>,
    /// Static objects that have been reached and not yet scanned.
    pub marked: Vec<Address>,
}

impl<const MAJOR: bool> Copier<'_, '_, MAJOR> {
    pub fn run(&mut self, roots: &mut Roots, frame: Address, maps: &FrameMaps, set: Address) {
        let (mut survivor_scan, mut old_scan) = (self.survivor_top, self.old_top);
        let set_end = self.registers.get(Register::Remembered);
        self.registers.set(Register::Remembered, set.0);
        if MAJOR {
            self.image.begin_marking();
            self.image.forget_caches(&mut self.marked);
        } else {
            // Each entry is written back at most once, so writing never overtakes reading.
            for entry in (set.0..set_end).step_by(8) {
                match Address(entry).get(0) {
                    entry if entry & PLACE != 0 => self.update_place(Address(entry - PLACE)),
                    object => _ = self.scan_old(Address(object)),
                }
            }
        }
        self.roots(roots);
        self.frames(frame, maps);
        loop {
            while survivor_scan < self.survivor_top {
                survivor_scan = self.scan(survivor_scan).0;
            }
            while old_scan < self.old_top {
                old_scan = self.scan_old(old_scan);
            }
            if let Some(object) = self.marked.pop() {
                self.scan_old(object);
            } else if survivor_scan == self.survivor_top {
                return;
            }
        }
    }

    #[inline(always)]
    fn is_young(&self, word: Word) -> bool {
        word.0 >= self.young.0 && word.tag() != tag::SMALL
    }

    fn roots(&mut self, roots: &mut Roots) {
        let first = if MAJOR { 0 } else { roots.clean };
        for word in &mut roots.words[first..] {
            *word = self.evacuate(*word);
        }
        let rest = roots.words[first..].iter();
        roots.clean = first + rest.take_while(|&&word| !self.is_young(word)).count();
    }

    /// Scans the stack. A minor collection stops at the first clean frame, which keeps deep
    /// recursion linear.
    fn frames(&mut self, frame: Address, maps: &FrameMaps) {
        let is_unmarked = |slots: &Address| slots.get(0) & frame::CLEAN == 0;
        let mut frames = frame::callers(frame);
        let mut clean = frames.clone();
        while let Some(slots) = frames.next().filter(|slots| MAJOR || is_unmarked(slots)) {
            let map = maps.get(slots);
            let (mut pointers, mut young) = (map.pointers, false);
            while pointers != 0 {
                young |= self.update(slots.word(pointers.trailing_zeros() as usize));
                pointers &= pointers - 1;
            }
            if young {
                clean = frames.clone();
            }
            if MAJOR {
                // Skipping an old indirection can make a clean frame point at a young object.
                slots.set(0, slots.get(0) & !frame::CLEAN);
                for &case in &map.pending {
                    self.image.mark_code(Kind::Branches(case), &mut self.marked);
                }
            }
        }
        for slots in clean.take_while(is_unmarked) {
            slots.set(0, slots.get(0) | frame::CLEAN);
        }
    }

    /// Evacuates the word at `place`, and tells whether it is young afterwards.
    #[inline(always)]
    fn update(&mut self, place: Address) -> bool {
        let word = self.evacuate(Word(place.get(0)));
        place.set(0, word.0);
        self.is_young(word)
    }

    /// Updates an object's fields. Gives its end, and whether it points at a young object.
    #[inline(always)]
    fn scan(&mut self, object: Address) -> (Address, bool) {
        let header = object.get(0);
        if header == INDIRECTION {
            return (object.word(2), self.update(object.word(1)));
        }
        if MAJOR
            && let Some([known, forgotten]) = self.memo
            && header == known
        {
            object.set(0, forgotten);
            object.set(1, Word::ZERO.0);
        }
        let shape = shape_of(header);
        let mut young = false;
        for field in 1..=shape.pointers as usize {
            young |= self.update(object.word(field));
        }
        if MAJOR && header == InfoRef::of(header).header() {
            (self.image).mark_code(InfoRef::of(header).kind, &mut self.marked);
        }
        let words = match shape.words {
            0 => self.scan_irregular(object),
            words => words as usize,
        };
        (object.word(words), young)
    }

    /// Updates the places of a cell. Gives the size of any irregular object.
    #[inline(never)]
    fn scan_irregular(&mut self, object: Address) -> usize {
        let words = irregular_size(object);
        if InfoRef::of(object.get(0)).kind == Kind::Cell {
            (2..words).for_each(|place| self.update_place(object.word(place)));
        }
        words
    }

    fn update_place(&mut self, place: Address) {
        if self.update(place) && place < self.young {
            self.registers.remember(place + PLACE);
        }
    }

    #[inline(always)]
    fn scan_old(&mut self, object: Address) -> Address {
        let (end, young) = self.scan(object);
        if young {
            self.registers.remember(object);
        }
        end
    }

    /// The word that stands for `word` after the collection.
    #[inline(always)]
    fn evacuate(&mut self, mut word: Word) -> Word {
        loop {
            let object = word.object();
            if word.tag() == tag::SMALL {
                return word;
            }
            if !(self.from_young.has(object) || MAJOR && self.from_old.has(object)) {
                if MAJOR && self.statics.has(object) {
                    self.image.mark_static(object, &mut self.marked);
                }
                return word;
            }
            let header = object.get(0);
            if header & FORWARDED != 0 {
                return Word((header - FORWARDED) | word.tag());
            }
            if header == INDIRECTION {
                word = Word(object.get(1));
                continue;
            }
            let words = match shape_of(header).words {
                0 if self.select(word) => continue,
                0 => irregular_size(object),
                words => words as usize,
            };
            let promote = match MAJOR {
                true => object < self.young,
                false => self.aged.has(object),
            };
            let top = match promote {
                true => &mut self.old_top,
                false => &mut self.survivor_top,
            };
            let copy = std::mem::replace(top, top.word(words));
            copy_words(object, copy, words);
            object.set(0, copy.0 | FORWARDED);
            return Word::tagged(copy, word.tag());
        }
    }

    /// Turns a selector thunk whose record is evaluated into an indirection to the field, so that
    /// it does not keep the other fields alive.
    #[cold]
    fn select(&self, thunk: Word) -> bool {
        let Kind::Selector(_, constructor, field) = thunk.kind() else {
            return false;
        };
        let mut record = thunk.field(0).resolved();
        if record.tag() != tag::CONSTRUCTOR {
            return false;
        }
        if record.header() & FORWARDED != 0 {
            record = Word(record.header() - FORWARDED);
        }
        if record.kind() != Kind::Constructor(constructor) {
            return false;
        }
        // A field that is this very thunk is a loop; one that is by name must still be shared.
        let value = record.field(field.into()).resolved();
        if value == thunk || value.tag() == tag::BY_NAME {
            return false;
        }
        thunk.object().set(0, INDIRECTION);
        thunk.set_field(0, value);
        true
    }
}

#[cold]
fn irregular_size(object: Address) -> usize {
    match InfoRef::of(object.get(0)).kind {
        Kind::Integer => 2 + object.get(1) / 2,
        Kind::Cell | Kind::Packed => 2 + object.get(1),
        _ => 2,
    }
}

/// Copies in blocks of four words, so that most objects take no loop. Every space has room past
/// its last object for the excess.
#[inline(always)]
fn copy_words(from: Address, to: Address, words: usize) {
    let mut done = 0;
    while done < words {
        // SAFETY: the two spaces are distinct and both mapped past the object; what is written
        // past the copy is free space.
        unsafe {
            let block = from.word(done).pointer::<[usize; 4]>().read_volatile();
            to.word(done).pointer::<[usize; 4]>().write(block);
        }
        done += 4;
    }
}
