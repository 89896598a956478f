//! The primitives that are worth doing inline: raw arithmetic, and the common cases of the others.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use lamella_stg::Primitive::{self, *};

use super::emit::Emitter;
use crate::memory::object::{Word, tag};

/// An operand, and the small integer that it is if it is a literal.
#[derive(Clone, Copy)]
pub struct Operand {
    pub value: Value,
    pub literal: Option<i64>,
}

fn double(e: &mut Emitter, bits: Value) -> Value {
    e.ins().bitcast(F64, MemFlagsData::new(), bits)
}

/// A primitive on raw values that is not a comparison, if it is one of those that have an
/// instruction. Doubles travel as their bits.
pub fn raw(e: &mut Emitter, primitive: Primitive, left: Value, right: Value) -> Option<Value> {
    let result = match primitive {
        AddInt => return Some(e.ins().iadd(left, right)),
        SubtractInt => return Some(e.ins().isub(left, right)),
        MultiplyInt => return Some(e.ins().imul(left, right)),
        DoubleBits | BitsDouble => return Some(left),
        IntToDouble => e.ins().fcvt_from_sint(F64, left),
        AddDouble | SubtractDouble | MultiplyDouble | DivideDouble => {
            let (x, y) = (double(e, left), double(e, right));
            match primitive {
                AddDouble => e.ins().fadd(x, y),
                SubtractDouble => e.ins().fsub(x, y),
                MultiplyDouble => e.ins().fmul(x, y),
                _ => e.ins().fdiv(x, y),
            }
        }
        NegateDouble | SqrtDouble | RoundToFloat | DoubleToInt => {
            let x = double(e, left);
            match primitive {
                NegateDouble => e.ins().fneg(x),
                SqrtDouble => e.ins().sqrt(x),
                DoubleToInt => return Some(e.ins().fcvt_to_sint_sat(I64, x)),
                _ => {
                    let single = e.ins().fdemote(F32, x);
                    e.ins().fpromote(F64, single)
                }
            }
        }
        _ => return None,
    };
    Some(e.ins().bitcast(I64, MemFlagsData::new(), result))
}

/// Goes to `slow` unless the operands are small integers.
fn require_small(e: &mut Emitter, operands: &[Operand], slow: Block) {
    let unknown = operands
        .iter()
        .filter(|it| it.literal.is_none())
        .map(|it| it.value);
    if let Some(all) = unknown.reduce(|x, y| e.ins().band(x, y)) {
        let other = e.lacks_tag(all, tag::SMALL);
        e.branch(other, slow);
    }
}

/// Whether a comparison holds, if this is one. Goes to `slow` if it is of integers that are not small.
pub fn comparison(
    e: &mut Emitter,
    primitive: Primitive,
    [x, y]: [Operand; 2],
    slow: Block,
) -> Option<Value> {
    let mut floating = |condition| {
        let (x, y) = (double(e, x.value), double(e, y.value));
        Some(e.ins().fcmp(condition, x, y))
    };
    let condition = match primitive {
        LessDouble => return floating(FloatCC::LessThan),
        LessOrEqualDouble => return floating(FloatCC::LessThanOrEqual),
        EqualDouble => return floating(FloatCC::Equal),
        Less | LessInt => IntCC::SignedLessThan,
        LessOrEqual => IntCC::SignedLessThanOrEqual,
        Equal => IntCC::Equal,
        NotEqual => IntCC::NotEqual,
        GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
        Greater => IntCC::SignedGreaterThan,
        _ => return None,
    };
    if primitive != LessInt {
        require_small(e, &[x, y], slow);
    }
    Some(e.ins().icmp(condition, x.value, y.value))
}

fn untagged(e: &mut Emitter, operand: Operand) -> Value {
    match operand.literal {
        Some(value) => e.constant(value as usize),
        None => e.ins().sshr_imm_u(operand.value, 3),
    }
}

/// The operand times eight.
fn scaled(e: &mut Emitter, operand: Operand) -> Value {
    match operand.literal {
        Some(value) => e.constant((value << 3) as usize),
        None => e.offset(operand.value, -(tag::SMALL as isize)),
    }
}

fn tagged(e: &mut Emitter, value: Value) -> Value {
    let shifted = e.ins().ishl_imm_u(value, 3);
    e.offset(shifted, tag::SMALL as isize)
}

/// The word for a raw integer. Goes to `slow` if that is not small.
fn checked_tagged(e: &mut Emitter, value: Value, slow: Block) -> Value {
    let word = tagged(e, value);
    let back = e.ins().sshr_imm_u(word, 3);
    let is_large = e.ins().icmp(IntCC::NotEqual, back, value);
    e.branch(is_large, slow);
    word
}

/// Division where it cannot overflow. The machine rounds towards zero.
fn division(e: &mut Emitter, primitive: Primitive, [x, y]: [Operand; 2], slow: Block) -> Value {
    let dividend = untagged(e, x);
    let rounds_down = matches!(primitive, Divide | Modulo);
    let power = y.literal.filter(|&it| it > 0 && it.count_ones() == 1);
    let is_quotient = matches!(primitive, Divide | Quotient);
    if !(rounds_down && power.is_some()) {
        let negative = e.compare(IntCC::SignedLessThan, dividend, 0);
        e.branch(negative, slow);
    }
    let result = match (power, is_quotient) {
        (Some(power), true) => e
            .ins()
            .sshr_imm_u(dividend, i64::from(power.trailing_zeros())),
        (Some(power), false) => e.mask(dividend, power as usize - 1),
        (None, _) => {
            let divisor = untagged(e, y);
            let awkward = e.compare(IntCC::SignedLessThanOrEqual, divisor, 0);
            e.branch(awkward, slow);
            match is_quotient {
                true => e.ins().udiv(dividend, divisor),
                false => e.ins().urem(dividend, divisor),
            }
        }
    };
    tagged(e, result)
}

/// What a place of a cell holds. `cell` is the header of cells.
fn read(e: &mut Emitter, [array, index]: [Operand; 2], cell: usize, slow: Block) -> Value {
    let (start, other) = (-(tag::BOXED as isize), e.lacks_tag(array.value, tag::BOXED));
    e.branch(other, slow);
    let header = e.load(array.value, start);
    let other = e.compare(IntCC::NotEqual, header, cell);
    e.branch(other, slow);
    require_small(e, &[index], slow);
    let (position, length) = (untagged(e, index), e.load(array.value, start + 8));
    let outside = e
        .ins()
        .icmp(IntCC::UnsignedGreaterThanOrEqual, position, length);
    e.branch(outside, slow);
    let place = e.ins().iadd(array.value, index.value);
    e.load(place, start + 16 - tag::SMALL as isize)
}

/// The common case of a primitive, if it has one that is inline. Goes to `slow` in any other case.
/// A missing operand is the literal 0.
pub fn common_case(
    e: &mut Emitter,
    primitive: Primitive,
    [x, y]: [Operand; 2],
    cell: usize,
    slow: Block,
) -> Option<Value> {
    if let Some(holds) = comparison(e, primitive, [x, y], slow) {
        let holds = e.ins().uextend(I64, holds);
        return Some(if primitive.is_arithmetic() {
            tagged(e, holds)
        } else {
            holds
        });
    }
    let checked = |e: &mut Emitter, (result, overflow)| {
        e.branch(overflow, slow);
        result
    };
    match primitive {
        ReadCell | ReadArray => return Some(read(e, [x, y], cell, slow)),
        IntToInteger => return Some(checked_tagged(e, x.value, slow)),
        Add | WrappingAdd | Subtract | WrappingSubtract | Multiply | WrappingMultiply | Divide
        | Modulo | Quotient | Remainder | And | Or | Xor | ShiftRight | WrapInt | IntegerToInt
        | IsInteger => {}
        _ => return None,
    }
    require_small(e, &[x, y], slow);
    Some(match primitive {
        Add | WrappingAdd | Subtract | WrappingSubtract => {
            let y = scaled(e, y);
            let result = match primitive {
                Add | WrappingAdd => e.ins().sadd_overflow(x.value, y),
                _ => e.ins().ssub_overflow(x.value, y),
            };
            checked(e, result)
        }
        Multiply | WrappingMultiply => {
            let (x, y) = (scaled(e, x), untagged(e, y));
            let product = e.ins().smul_overflow(x, y);
            let product = checked(e, product);
            e.offset(product, tag::SMALL as isize)
        }
        Divide | Modulo | Quotient | Remainder => division(e, primitive, [x, y], slow),
        And => e.ins().band(x.value, y.value),
        Or => e.ins().bor(x.value, y.value),
        Xor => {
            let y = scaled(e, y);
            e.ins().bxor(x.value, y)
        }
        ShiftRight => {
            let count = untagged(e, y);
            let far = e.compare(IntCC::UnsignedGreaterThan, count, 60);
            e.branch(far, slow);
            let shifted = e.ins().sshr(x.value, count);
            e.ins().bor_imm_u(shifted, tag::SMALL as i64)
        }
        WrapInt => x.value,
        IntegerToInt => untagged(e, x),
        _ => e.constant(Word::small(1).0),
    })
}
