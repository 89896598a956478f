//! The stub for integers that fit 64 bits but not a tagged word, such as hashes and `maxBound`.
//! Going to Rust for those would save every register.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use lamella_stg::Primitive::{self, *};

use super::arithmetic::{checked_tagged, integer_condition};
use super::emit::Emitter;
use crate::memory::object::{InfoRef, tag};
use crate::memory::{Address, Register};

/// What the stub does. It is told which by the position, in place of a third operand.
pub const OPERATIONS: [Primitive; 15] = [
    IntToInteger,
    IntegerToInt,
    WrapInt,
    WrappingAdd,
    WrappingSubtract,
    WrappingMultiply,
    And,
    Or,
    Xor,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
];

/// Takes and gives what `general` does, and leaves to that all other cases.
pub fn stub(mut e: Emitter, integer: InfoRef, general: Address) {
    let arguments = e.begin_preserving(4);
    let (other, to_box, done) = (e.block(), e.block(), e.block());
    let (left, operation) = (arguments[1], arguments[3]);
    let is_raw = e.compare(IntCC::Equal, operation, 0);
    let mut blocks = vec![e.fork(is_raw)];
    let [x, y] = [left, arguments[2]].map(|word| unboxed(&mut e, word, integer, other));
    blocks.extend(OPERATIONS[1..].iter().map(|_| e.block()));
    let table = [&[other], &blocks[1..]].concat();
    e.select_block(operation, &table, other);
    for (primitive, block) in OPERATIONS.into_iter().zip(blocks) {
        e.switch_to(block);
        let result = match primitive {
            IntToInteger => left,
            WrappingAdd => e.ins().iadd(x, y),
            WrappingSubtract => e.ins().isub(x, y),
            WrappingMultiply => e.ins().imul(x, y),
            And => e.ins().band(x, y),
            Or => e.ins().bor(x, y),
            Xor => e.ins().bxor(x, y),
            _ if let Some(condition) = integer_condition(primitive) => {
                let holds = e.ins().icmp(condition, x, y);
                e.ins().uextend(I64, holds)
            }
            _ => x,
        };
        e.jump(
            if primitive == IntegerToInt {
                done
            } else {
                to_box
            },
            &[result],
        );
    }

    e.switch_to(to_box);
    let (value, large) = (e.parameter(to_box), e.block());
    let small = checked_tagged(&mut e, value, large);
    e.jump(done, &[small]);
    e.switch_to(large);
    e.check_heap(other);
    let word = boxed(&mut e, value, integer);
    e.jump(done, &[word]);

    e.switch_to(other);
    let result = e.call_preserving(general, &arguments);
    e.jump(done, &[result]);

    e.switch_to(done);
    let (result, heap) = (e.parameter(done), e.heap_pointer());
    e.set(Register::HeapPointer, heap);
    e.set_argument(0, result);
    e.ins().return_(&[]);
}

/// The value of a word. Goes to `other` unless it is an integer that fits.
fn unboxed(e: &mut Emitter, word: Value, integer: InfoRef, other: Block) -> Value {
    let (done, is_big) = (e.block(), e.lacks_tag(word, tag::SMALL));
    let big = e.fork(is_big);
    let small = e.ins().sshr_imm_u(word, 3);
    e.jump(done, &[small]);

    e.switch_to(big);
    let wrong = e.lacks_tag(word, tag::BOXED);
    e.branch(wrong, other);
    let object = e.offset(word, -(tag::BOXED as isize));
    let header = e.load(object, 0);
    let wrong = e.compare(IntCC::NotEqual, header, integer.header());
    e.branch(wrong, other);
    let (size, limb) = (e.load(object, 8), e.load(object, 16));
    // One limb makes this 0, or all ones if the integer is negative.
    let two = e.constant(2);
    let sign = e.ins().isub(two, size);
    let flipped = e.ins().bxor(limb, sign);
    let value = e.ins().isub(flipped, sign);
    let found = e.ins().sshr_imm_u(value, 63);
    let wrong = e.ins().bxor(found, sign);
    e.branch(wrong, other);
    e.jump(done, &[value]);
    e.switch_to(done);
    e.parameter(done)
}

fn boxed(e: &mut Emitter, value: Value, integer: InfoRef) -> Value {
    let (object, is_negative) = (e.heap_pointer(), e.ins().ushr_imm_u(value, 63));
    let (size, limb) = (e.offset(is_negative, 2), e.ins().iabs(value));
    e.store_constant(object, 0, integer.header());
    e.store(object, 8, size);
    e.store(object, 16, limb);
    let next = e.offset(object, 24);
    e.set_heap_pointer(next);
    e.offset(object, tag::BOXED as isize)
}
