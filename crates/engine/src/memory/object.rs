//! The layout of words, objects and info tables.
//!
//! An object is a header and then its fields, the tagged ones first. The header is one of
//! - the address of an [`Info`], which is a multiple of 16;
//! - that address plus [`BLACK_HOLE`], for a thunk under evaluation;
//! - [`INDIRECTION`], for a thunk whose first field now stands for it;
//! - during a collection, the address of its copy plus [`FORWARDED`].

use std::cell::Cell;
use std::mem::offset_of;

use lamella_stg::{Constructor, ExprId, Var};

use super::Address;

/// The most arguments that one native call passes. Longer calls are split.
pub const MAX_ARGUMENTS: usize = 12;

pub const INDIRECTION: usize = 0;
pub const FORWARDED: usize = 1;
/// Shifts an info by one word, so that its second shape and entry are read for the first.
pub const BLACK_HOLE: usize = 8;

/// The low bits of a word.
pub mod tag {
    pub const THUNK: usize = 0;
    pub const BY_NAME: usize = 1;
    /// A function, a partial application or a symbol.
    pub const FUNCTION: usize = 2;
    pub const CONSTRUCTOR: usize = 3;
    /// A big integer, a cell, a packed array or a continuation.
    pub const BOXED: usize = 4;
    /// The other 61 bits are an integer. A big integer is never in that range.
    pub const SMALL: usize = 7;
    pub const MASK: usize = 7;
    /// A word is a value if it has one of these bits.
    pub const EVALUATED: usize = 6;
}

/// A tagged word, or a raw value where a variable's representation says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(pub usize);

impl Word {
    pub const ZERO: Word = Word::small(0);

    #[inline]
    pub const fn small(value: i64) -> Word {
        Word((value << 3) as usize | tag::SMALL)
    }

    #[inline]
    pub fn try_small(value: i64) -> Option<Word> {
        (value << 3 >> 3 == value).then_some(Word::small(value))
    }

    #[inline]
    pub fn as_small(self) -> Option<i64> {
        (self.tag() == tag::SMALL).then_some(self.0 as i64 >> 3)
    }

    #[inline]
    pub fn tagged(object: Address, tag: usize) -> Word {
        Word(object.0 | tag)
    }

    #[inline]
    pub fn tag(self) -> usize {
        self.0 & tag::MASK
    }

    #[inline]
    pub fn is_evaluated(self) -> bool {
        self.0 & tag::EVALUATED != 0
    }

    #[inline]
    pub fn object(self) -> Address {
        Address(self.0 & !tag::MASK)
    }

    #[inline]
    pub fn header(self) -> usize {
        self.object().get(0)
    }

    #[inline]
    pub fn field(self, index: usize) -> Word {
        Word(self.object().get(1 + index))
    }

    #[inline]
    pub fn set_field(self, index: usize, value: Word) {
        self.object().set(1 + index, value.0);
    }

    /// The word at the end of any indirections.
    #[inline]
    pub fn resolved(mut self) -> Word {
        while self.tag() == tag::THUNK && self.header() == INDIRECTION {
            self = self.field(0);
        }
        self
    }

    /// What a resolved word points at. A small integer is of the kind [`Kind::Integer`].
    #[inline]
    pub fn kind(self) -> Kind {
        match self.tag() {
            tag::SMALL => Kind::Integer,
            _ => InfoRef::of(self.header()).kind,
        }
    }
}

/// What an object is. The comments list its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A function or a thunk of either sort: what the binding captures.
    Closure(Var),
    /// A thunk that only picks one field, counted as it is laid out, of the one thing it captures.
    Selector(Var, Constructor, u16),
    /// The function, then this many arguments.
    Partial(Var, u8),
    /// A symbol, or a function wider than a call, with one more argument: the application so far,
    /// the argument, the head of it all, and how many arguments there are.
    Link,
    /// The host's number for it.
    Symbol,
    Constructor(Constructor),
    /// The count of limbs times two, plus one if it is negative; then the limbs.
    Integer,
    /// How many places it has, then what each holds.
    Cell,
    /// How many words it has, then their raw bits.
    Packed,
    /// A thunk whose evaluation threw: what was thrown.
    Raised,
    /// The next continuation, then what the branches of this `case` use.
    Branches(ExprId),
    /// The next continuation, the site of the call, then this many arguments.
    Arguments(u8),
}

/// What the collector needs to know to copy and scan an object.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Shape {
    /// With the header. Zero for integers, arrays and selectors, which need a closer look.
    pub words: u32,
    pub pointers: u32,
}

/// Describes all the objects of one kind. Its entries follow it in memory.
///
/// Entry `n` of a function or by-name thunk is the code that applies it to `n` arguments. Entry 0
/// of a thunk evaluates it, and entry 1 reports a black hole.
#[repr(C, align(16))]
pub struct Info {
    pub shape: Shape,
    pub black_hole: Shape,
    pub kind: Kind,
    /// How often it has been interpreted since an entry was last compiled.
    pub heat: Cell<u32>,
}

const _: () = assert!(offset_of!(Info, black_hole) == BLACK_HOLE);

/// An info table. Tables live as long as the engine, and only their entries and heat change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct InfoRef(pub Address);

impl InfoRef {
    /// The table of an object with this header, even a black hole's.
    #[inline]
    pub fn of(header: usize) -> InfoRef {
        InfoRef(Address(header & !BLACK_HOLE))
    }

    #[inline]
    pub fn header(self) -> usize {
        self.0.0
    }

    pub const fn entry_offset(arguments: usize) -> usize {
        size_of::<Info>() + 8 * arguments
    }

    #[inline]
    pub fn entry(self, arguments: usize) -> Address {
        Address((self.0 + InfoRef::entry_offset(arguments)).get(0))
    }

    pub fn set_entry(self, arguments: usize, code: Address) {
        (self.0 + InfoRef::entry_offset(arguments)).set(0, code.0);
    }
}

impl std::ops::Deref for InfoRef {
    type Target = Info;

    #[inline]
    fn deref(&self) -> &Info {
        // SAFETY: an `InfoRef` points at a table that the image wrote and keeps.
        unsafe { &*self.0.pointer() }
    }
}

/// The shape that a header gives, which for a black hole is its table's second.
#[inline(always)]
pub fn shape_of(header: usize) -> Shape {
    // SAFETY: the header of an object that is neither an indirection nor forwarded points at one of
    // the two shapes of an `Info`.
    unsafe { Address(header).pointer::<Shape>().read() }
}
