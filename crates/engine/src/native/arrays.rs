//! Inline code that reads and writes arrays. Each goes to `slow` if an operand is wrong.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Type, Value};
use lamella_stg::Primitive;

use super::arithmetic::{Operand, require_small, tagged};
use super::emit::Emitter;
use crate::image::Image;
use crate::memory::object::{InfoRef, Word, tag};
use crate::memory::{Address, PLACE};

/// The offsets, from an array's word, of its header, its length and its first place.
const HEADER: isize = -(tag::BOXED as isize);
const LENGTH: isize = HEADER + 8;
const FIRST: isize = HEADER + 16;

/// The common case of a primitive, if it reads or writes an array. Writing may allocate.
pub fn access(
    e: &mut Emitter,
    primitive: Primitive,
    [array, second, third]: [Operand; 3],
    image: &Image,
    young: Address,
    slow: Block,
) -> Option<Value> {
    let (index, content) = match primitive {
        // The third operand is missing, so it is 0.
        Primitive::ReadCell => (third, None),
        Primitive::WriteCell => (third, Some(second)),
        Primitive::ReadArray => (second, None),
        Primitive::WriteArray => (second, Some(third)),
        Primitive::ByteAt => return Some(byte_at(e, array, second, image.integer, slow)),
        _ => {
            let (width, is_store) = primitive.element()?;
            let length = length(e, array.value, image.packed, slow);
            let count = match width {
                64 => length,
                _ => e.ins().ishl_imm_u(length, i64::from((64 / width).ilog2())),
            };
            require_below(e, second.value, count, slow);
            let content = is_store.then_some(third.value);
            return element(e, array.value, second.value, width, content);
        }
    };
    let length = length(e, array.value, image.cell, slow);
    require_small(e, &[index], slow);
    let position = index.untagged(e);
    require_below(e, position, length, slow);
    let place = e.ins().iadd(array.value, index.value);
    let place = e.offset(place, FIRST - tag::SMALL as isize);
    let Some(content) = content else {
        return Some(e.load(place, 0));
    };
    if content.literal.is_none() {
        barrier(e, place, content.value, young);
    }
    e.store(place, 0, content.value);
    Some(e.constant(Word::ZERO.0))
}

/// A string literal is an integer, which is small if the string is short.
fn byte_at(
    e: &mut Emitter,
    number: Operand,
    index: Operand,
    integer: InfoRef,
    slow: Block,
) -> Value {
    require_small(e, &[index], slow);
    let (index, done) = (index.untagged(e), e.block());
    let is_big = e.lacks_tag(number.value, tag::SMALL);
    let big = e.fork(is_big);
    let (value, eight) = (number.untagged(e), e.constant(8));
    require_below(e, index, eight, slow);
    let (magnitude, shift) = (e.ins().iabs(value), e.ins().ishl_imm_u(index, 3));
    let shifted = e.ins().ushr(magnitude, shift);
    e.jump(done, &[shifted]);

    e.switch_to(big);
    let size = length(e, number.value, integer, slow);
    let twice_limbs = e.mask(size, !1);
    let count = e.ins().ishl_imm_u(twice_limbs, 2);
    require_below(e, index, count, slow);
    let byte = element(e, number.value, index, 8, None).expect("a byte has a type");
    e.jump(done, &[byte]);

    e.switch_to(done);
    let bits = e.parameter(done);
    let byte = e.mask(bits, 0xff);
    tagged(e, byte)
}

fn length(e: &mut Emitter, array: Value, info: InfoRef, slow: Block) -> Value {
    let other = e.lacks_tag(array, tag::BOXED);
    e.branch(other, slow);
    let header = e.load(array, HEADER);
    let other = e.compare(IntCC::NotEqual, header, info.header());
    e.branch(other, slow);
    e.load(array, LENGTH)
}

fn require_below(e: &mut Emitter, index: Value, bound: Value, slow: Block) {
    let outside = e
        .ins()
        .icmp(IntCC::UnsignedGreaterThanOrEqual, index, bound);
    e.branch(outside, slow);
}

fn element(
    e: &mut Emitter,
    array: Value,
    index: Value,
    width: u32,
    content: Option<Value>,
) -> Option<Value> {
    let bytes = e.ins().ishl_imm_u(index, i64::from((width / 8).ilog2()));
    let (place, element) = (e.ins().iadd(array, bytes), Type::int(width as u16)?);
    let (flags, first) = (MemFlagsData::trusted(), FIRST as i32);
    let Some(mut content) = content else {
        let value = e.ins().load(element, flags, place, first);
        return Some(match width {
            64 => value,
            _ => e.ins().uextend(I64, value),
        });
    };
    if width < 64 {
        content = e.ins().ireduce(element, content);
    }
    e.ins().store(flags, content, place, first);
    Some(e.constant(Word::ZERO.0))
}

/// Remembers an old place that is about to get a young word, unless it holds one already.
fn barrier(e: &mut Emitter, place: Value, content: Value, young: Address) {
    let (done, note) = (e.block(), e.block());
    let unless_young = |e: &mut Emitter, word: Value, block: Block| {
        let bits = e.lacks_tag(word, tag::SMALL);
        let is_small = e.compare(IntCC::Equal, bits, 0);
        e.branch(is_small, block);
        let is_old = e.compare(IntCC::UnsignedLessThan, word, young.0);
        e.branch(is_old, block);
    };
    unless_young(e, content, done);
    let is_young = e.compare(IntCC::UnsignedGreaterThanOrEqual, place, young.0);
    e.branch(is_young, done);
    let before = e.load(place, 0);
    unless_young(e, before, note);
    e.jump(done, &[]);
    e.switch_to(note);
    let entry = e.offset(place, PLACE as isize);
    e.remember(entry);
    // This bounds the set by the size of the nursery.
    let heap = e.heap_pointer();
    let heap = e.offset(heap, 8);
    e.set_heap_pointer(heap);
    e.jump(done, &[]);
    e.switch_to(done);
}
