//! Integers past 61 bits. The commonest operations work on the limbs where they lie, since copying
//! them to `dashu` and back costs more than the sum or product of short ones.

use std::cmp::Ordering;

use dashu_int::IBig;
use lamella_stg::{ExprId, Fault, Primitive};

use super::machine::Machine;
use crate::error::{Error, Locate};
use crate::image::{integer_word, with_limbs, word_integer};
use crate::memory::object::{Word, tag};

/// With both factors longer than this, `dashu` knows a better way to multiply.
const LONGEST_FACTOR: usize = 24;

/// A sign, and a magnitude without leading zeros.
#[derive(Clone, Copy)]
struct Signed<'l> {
    is_negative: bool,
    limbs: &'l [u64],
}

fn compare_magnitudes(x: &[u64], y: &[u64]) -> Ordering {
    (x.len().cmp(&y.len())).then_with(|| x.iter().rev().cmp(y.iter().rev()))
}

impl Signed<'_> {
    fn compare(self, other: Signed) -> Ordering {
        match (self.is_negative, other.is_negative) {
            (false, false) => compare_magnitudes(self.limbs, other.limbs),
            (true, true) => compare_magnitudes(other.limbs, self.limbs),
            (own, others) => others.cmp(&own),
        }
    }

    /// Writes the magnitude of the sum, and gives its sign and length.
    fn add(self, other: Signed, out: &mut [u64]) -> (bool, usize) {
        let (long, short) = match compare_magnitudes(self.limbs, other.limbs) {
            Ordering::Less => (other, self),
            _ => (self, other),
        };
        let top = match long.is_negative == short.is_negative {
            true => ripple(long.limbs, short.limbs, out, u64::carrying_add),
            false => ripple(long.limbs, short.limbs, out, u64::borrowing_sub),
        };
        out[long.limbs.len()] = top.into();
        (long.is_negative, long.limbs.len() + 1)
    }

    fn multiply(self, other: Signed, out: &mut [u64]) -> (bool, usize) {
        let (long, short) = match self.limbs.len() < other.limbs.len() {
            true => (other.limbs, self.limbs),
            false => (self.limbs, other.limbs),
        };
        // The first row has nothing to be added to, and is often the only one.
        let (factor, mut carry) = (short.first().copied().unwrap_or(0), 0);
        for (product, &limb) in out.iter_mut().zip(long) {
            (*product, carry) = limb.carrying_mul(factor, carry);
        }
        out[long.len()] = carry;
        for (at, &factor) in short.iter().enumerate().skip(1) {
            let mut carry = 0;
            for (sum, &limb) in out[at..].iter_mut().zip(long) {
                (*sum, carry) = limb.carrying_mul_add(factor, *sum, carry);
            }
            out[at + long.len()] = carry;
        }
        (
            self.is_negative != other.is_negative,
            long.len() + short.len(),
        )
    }

    /// Writes the magnitude of the quotient by one limb, and gives that of the remainder.
    fn divide(self, divisor: u64, out: &mut [u64]) -> u64 {
        let places = out.iter_mut().zip(self.limbs).rev();
        places.fold(0, |rest, (quotient, &limb)| {
            let part = u128::from(rest) << 64 | u128::from(limb);
            *quotient = (part / u128::from(divisor)) as u64;
            limb.wrapping_sub(quotient.wrapping_mul(divisor))
        })
    }
}

/// Adds or subtracts, a limb at a time. Gives the last carry.
#[inline(always)]
fn ripple(
    long: &[u64],
    short: &[u64],
    out: &mut [u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> bool {
    let mut carry = false;
    let (low, high) = out.split_at_mut(short.len());
    for ((out, &x), &y) in low.iter_mut().zip(long).zip(short) {
        (*out, carry) = step(x, y, carry);
    }
    for (out, &x) in high.iter_mut().zip(&long[short.len()..]) {
        (*out, carry) = step(x, 0, carry);
    }
    carry
}

/// The sign and the length of a result whose magnitude is put in `out`, if this is one of the
/// operations done here.
#[inline(always)]
fn in_place(primitive: Primitive, x: Signed, y: Signed, out: &mut [u64]) -> Option<(bool, usize)> {
    use Primitive::*;
    let mut one_limb = |is_negative, limb| {
        out[0] = limb;
        Some((is_negative, 1))
    };
    let mut truth = |holds: fn(Ordering) -> bool| one_limb(false, holds(x.compare(y)).into());
    let is_exact = matches!(primitive, Quotient | Remainder) || x.is_negative == y.is_negative;
    match (primitive, y.limbs) {
        (Less, _) => truth(Ordering::is_lt),
        (LessOrEqual, _) => truth(Ordering::is_le),
        (Equal, _) => truth(Ordering::is_eq),
        (NotEqual, _) => truth(Ordering::is_ne),
        (GreaterOrEqual, _) => truth(Ordering::is_ge),
        (Greater, _) => truth(Ordering::is_gt),
        (And, &[mask]) if !x.is_negative && !y.is_negative => {
            one_limb(false, x.limbs.first().unwrap_or(&0) & mask)
        }
        (Add, _) => Some(x.add(y, out)),
        (Subtract, limbs) => {
            let is_negative = !y.is_negative;
            Some(x.add(Signed { is_negative, limbs }, out))
        }
        (Multiply, _) if x.limbs.len().min(y.limbs.len()) <= LONGEST_FACTOR => {
            Some(x.multiply(y, out))
        }
        (Quotient | Divide, &[divisor]) if is_exact => {
            x.divide(divisor, out);
            Some((x.is_negative != y.is_negative, x.limbs.len()))
        }
        (Remainder | Modulo, &[divisor]) if is_exact => {
            out[0] = x.divide(divisor, out);
            Some((x.is_negative, 1))
        }
        _ => None,
    }
}

impl Machine<'_> {
    /// Lends the sign and the limbs of a word, if it is an integer.
    #[inline(always)]
    fn with_signed<R>(&self, word: Word, body: impl FnOnce(Signed) -> R) -> Option<R> {
        if let Some(small) = word.as_small() {
            let limbs = &[small.unsigned_abs()][..usize::from(small != 0)];
            let is_negative = small < 0;
            return Some(body(Signed { is_negative, limbs }));
        }
        let is_big = word.tag() == tag::BOXED && word.header() == self.image.integer.header();
        is_big.then(|| {
            let is_negative = word.field(0).0 % 2 == 1;
            with_limbs(word, |limbs| body(Signed { is_negative, limbs }))
        })
    }

    /// The value of a word, if it is an integer that fits 64 bits.
    #[inline]
    pub(super) fn narrow(&self, word: Word) -> Option<i64> {
        self.with_signed(word, |it| match (it.is_negative, it.limbs) {
            (_, []) => Some(0),
            (false, &[limb]) => limb.try_into().ok(),
            (true, &[limb]) => 0i64.checked_sub_unsigned(limb),
            _ => None,
        })?
    }

    /// The word for an integer of 64 bits.
    #[inline]
    pub(super) fn allocate_narrow(&self, value: i64) -> Result<Word, Error> {
        if let Some(small) = Word::try_small(value) {
            return Ok(small);
        }
        // Code that does nothing else between returns does not poll.
        if !self.heap.has_room_for(0) {
            return Err(Error::Memory);
        }
        let object = self.registers.allocate(3);
        object.set(0, self.image.integer.header());
        object.set(1, 2 + usize::from(value < 0));
        object.set(2, value.unsigned_abs() as usize);
        Ok(Word::tagged(object, tag::BOXED))
    }

    pub(super) fn integer(&self, word: Word, id: ExprId) -> Result<IBig, Error> {
        word_integer(word.resolved()).ok_or_else(|| self.wrong(Fault::NotAnInteger, word, id))
    }

    /// Computes at the end of the nursery, which has room for `room` limbs and a header.
    #[inline(always)]
    fn at_heap_end(&self, primitive: Primitive, x: Signed, y: Signed, room: usize) -> Option<Word> {
        let object = self.registers.allocate(0);
        // SAFETY: the caller has seen that there is room, and nothing points at free space.
        let out = unsafe { std::slice::from_raw_parts_mut(object.word(2).pointer(), room) };
        let (is_negative, length) = in_place(primitive, x, y, out)?;
        let length = (out[..length].iter().rposition(|&it| it != 0)).map_or(0, |it| it + 1);
        let magnitude = match out[..length] {
            [] => Some(0),
            [limb] => i64::try_from(limb).ok(),
            _ => None,
        };
        let small = magnitude.and_then(|it| Word::try_small(if is_negative { -it } else { it }));
        Some(small.unwrap_or_else(|| {
            self.registers.allocate(2 + length);
            object.set(0, self.image.integer.header());
            object.set(1, 2 * length + usize::from(is_negative));
            Word::tagged(object, tag::BOXED)
        }))
    }

    /// Applies a primitive that is [arithmetic](Primitive::is_arithmetic).
    #[inline]
    pub(super) fn arithmetic(
        &mut self,
        primitive: Primitive,
        id: ExprId,
        left: Word,
        right: Word,
    ) -> Result<Word, Error> {
        let (left, right) = (left.resolved(), right.resolved());
        if let (Some(x), Some(y)) = (self.narrow(left), self.narrow(right))
            && let Some(result) = primitive.narrow_arithmetic(x, y)
        {
            return self.allocate_narrow(result);
        }
        let length = |word| self.with_signed(word, |it| it.limbs.len()).unwrap_or(0);
        let limbs = length(left) + length(right);
        // Repeated squaring would otherwise take for ever on little fuel. The operands, the result
        // and the work space may all be in Rust's memory for a moment.
        self.burn(if limbs > 2 { limbs } else { 0 })?;
        if !self.heap.has_room_for(4 * 8 * (limbs + 1)) {
            return Err(Error::Memory);
        }
        let quick = self.with_signed(left, |x| {
            self.with_signed(right, |y| self.at_heap_end(primitive, x, y, limbs + 1))?
        });
        match quick.flatten() {
            Some(result) => Ok(result),
            None => self.general_arithmetic(primitive, id, left, right),
        }
    }

    #[inline(never)]
    fn general_arithmetic(
        &self,
        primitive: Primitive,
        id: ExprId,
        left: Word,
        right: Word,
    ) -> Result<Word, Error> {
        let result = primitive.arithmetic(&self.integer(left, id)?, &self.integer(right, id)?);
        let result = result.ok_or_else(|| Fault::DivisionByZero.at(self.image.program.span(id)))?;
        // A shift makes a large integer of two small ones.
        if !self.heap.has_room_for(8 * result.as_sign_words().1.len()) {
            return Err(Error::Memory);
        }
        let allocate = |words| self.registers.allocate(words);
        Ok(integer_word(&result, self.image.integer, allocate))
    }
}
