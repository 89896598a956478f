//! The primitives that are worth doing inline: raw arithmetic, and the common cases of the others.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use lamella_stg::Primitive::{self, *};

use super::emit::Emitter;
use crate::memory::object::{Word, tag};

/// An operand, and its value if it is a small or raw integer literal.
#[derive(Clone, Copy)]
pub struct Operand {
    pub value: Value,
    pub literal: Option<i64>,
    /// Whether it is sure to be an integer, where the primitive takes one.
    pub is_integer: bool,
    /// Its word if that is known, so that a slow path need not keep `value` in a register.
    pub constant: Option<Word>,
}

impl Operand {
    /// The raw integer, if the operand is small.
    pub fn untagged(self, e: &mut Emitter) -> Value {
        match self.literal {
            Some(value) => e.constant(value as usize),
            None => e.ins().sshr_imm_u(self.value, 3),
        }
    }
}

/// A primitive on raw values that is not a comparison, if it is one of those that have an
/// instruction. Doubles travel as their bits.
pub fn raw(e: &mut Emitter, primitive: Primitive, left: Value, right: Value) -> Option<Value> {
    let result = match primitive {
        AddInt => return Some(e.ins().iadd(left, right)),
        SubtractInt => return Some(e.ins().isub(left, right)),
        MultiplyInt => return Some(e.ins().imul(left, right)),
        AndInt => return Some(e.ins().band(left, right)),
        OrInt => return Some(e.ins().bor(left, right)),
        XorInt => return Some(e.ins().bxor(left, right)),
        ShiftLeftInt => return Some(e.ins().ishl(left, right)),
        ShiftRightInt => return Some(e.ins().sshr(left, right)),
        DoubleBits | BitsDouble => return Some(left),
        IntToDouble => e.ins().fcvt_from_sint(F64, left),
        AddDouble | SubtractDouble | MultiplyDouble | DivideDouble => {
            let operands = [e.double(left), e.double(right)];
            floating(e, primitive, operands)
        }
        AddFloat | SubtractFloat | MultiplyFloat | DivideFloat => {
            let operands = [e.single(left), e.single(right)];
            let single = floating(e, primitive, operands);
            e.ins().fpromote(F64, single)
        }
        NegateDouble | SqrtDouble | RoundToFloat | DoubleToInt => {
            let x = e.double(left);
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

fn floating(e: &mut Emitter, primitive: Primitive, [x, y]: [Value; 2]) -> Value {
    match primitive {
        AddDouble | AddFloat => e.ins().fadd(x, y),
        SubtractDouble | SubtractFloat => e.ins().fsub(x, y),
        MultiplyDouble | MultiplyFloat => e.ins().fmul(x, y),
        _ => e.ins().fdiv(x, y),
    }
}

/// Goes to `slow` unless the operands are small integers.
pub fn require_small(e: &mut Emitter, operands: &[Operand], slow: Block) {
    let unknown = operands
        .iter()
        .filter(|it| it.literal.is_none())
        .map(|it| it.value);
    if let Some(all) = unknown.reduce(|x, y| e.ins().band(x, y)) {
        let other = e.lacks_tag(all, tag::SMALL);
        e.branch(other, slow);
    }
}

pub fn integer_condition(primitive: Primitive) -> Option<IntCC> {
    Some(match primitive {
        Less | LessInt => IntCC::SignedLessThan,
        LessOrEqual | LessOrEqualInt => IntCC::SignedLessThanOrEqual,
        Equal | EqualInt => IntCC::Equal,
        NotEqual => IntCC::NotEqual,
        GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
        Greater => IntCC::SignedGreaterThan,
        _ => return None,
    })
}

/// Whether a comparison holds, if this is one. Goes to `slow` if the words alone cannot tell.
pub fn comparison(
    e: &mut Emitter,
    primitive: Primitive,
    [x, y]: [Operand; 2],
    slow: Block,
) -> Option<Value> {
    let condition = match primitive {
        LessDouble => FloatCC::LessThan,
        LessOrEqualDouble => FloatCC::LessThanOrEqual,
        EqualDouble => FloatCC::Equal,
        _ => {
            let condition = integer_condition(primitive)?;
            match primitive {
                // A small integer equals no large one.
                Equal | NotEqual if x.is_integer && y.literal.is_some() => {}
                Equal | NotEqual if y.is_integer => require_small(e, &[x], slow),
                _ if primitive.is_arithmetic() => require_small(e, &[x, y], slow),
                _ => {}
            }
            return Some(e.ins().icmp(condition, x.value, y.value));
        }
    };
    let (x, y) = (e.double(x.value), e.double(y.value));
    Some(e.ins().fcmp(condition, x, y))
}

/// The operand times eight.
fn scaled(e: &mut Emitter, operand: Operand) -> Value {
    match operand.literal {
        Some(value) => e.constant((value << 3) as usize),
        None => e.offset(operand.value, -(tag::SMALL as isize)),
    }
}

pub fn tagged(e: &mut Emitter, value: Value) -> Value {
    let shifted = e.ins().ishl_imm_u(value, 3);
    e.offset(shifted, tag::SMALL as isize)
}

/// The word for a raw integer. Goes to `slow` if that is not small.
pub fn checked_tagged(e: &mut Emitter, value: Value, slow: Block) -> Value {
    let word = tagged(e, value);
    let back = e.ins().sshr_imm_u(word, 3);
    let is_large = e.ins().icmp(IntCC::NotEqual, back, value);
    e.branch(is_large, slow);
    word
}

/// Divides raw integers. Goes to `slow` unless the divisor is positive. `power` is its logarithm,
/// if it is known to be a power of two.
fn division(
    e: &mut Emitter,
    primitive: Primitive,
    [x, y]: [Value; 2],
    power: Option<u32>,
    slow: Block,
) -> Value {
    let rounds_down = matches!(primitive, Divide | Modulo | DivideInt | ModuloInt);
    let is_quotient = matches!(primitive, Divide | Quotient | DivideInt | QuotientInt);
    if let Some(power) = power {
        // Adding this to a negative dividend makes a shift round towards zero.
        let bias = (!rounds_down).then(|| {
            let sign = e.ins().sshr_imm_u(x, 63);
            e.mask(sign, (1 << power) - 1)
        });
        let biased = bias.map_or(x, |bias| e.ins().iadd(x, bias));
        if is_quotient {
            return e.ins().sshr_imm_u(biased, i64::from(power));
        }
        let low = e.mask(biased, (1 << power) - 1);
        return bias.map_or(low, |bias| e.ins().isub(low, bias));
    }
    let awkward = e.compare(IntCC::SignedLessThanOrEqual, y, 0);
    e.branch(awkward, slow);
    // The complement of a negative dividend divides without a sign, and so does its negation.
    let sign = e.ins().sshr_imm_u(x, 63);
    let mut dividend = e.ins().bxor(x, sign);
    if !rounds_down {
        dividend = e.ins().isub(dividend, sign);
    }
    let result = match is_quotient {
        true => e.ins().udiv(dividend, y),
        false => e.ins().urem(dividend, y),
    };
    let result = e.ins().bxor(result, sign);
    match (rounds_down, is_quotient) {
        (true, true) => result,
        (true, false) => {
            let divisor = e.ins().band(y, sign);
            e.ins().iadd(result, divisor)
        }
        (false, _) => e.ins().isub(result, sign),
    }
}

/// The common case of a primitive, if it has one that is inline. Goes to `slow` in any other case.
/// A missing operand is the literal 0.
pub fn common_case(
    e: &mut Emitter,
    primitive: Primitive,
    [x, y]: [Operand; 2],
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
    let power = y.literal.filter(|&it| it > 0 && it.count_ones() == 1);
    let power = power.map(i64::trailing_zeros);
    match primitive {
        DivideInt | ModuloInt | QuotientInt | RemainderInt => {
            return Some(division(e, primitive, [x.value, y.value], power, slow));
        }
        IntToInteger => return Some(checked_tagged(e, x.value, slow)),
        Add | WrappingAdd | Subtract | WrappingSubtract | Multiply | WrappingMultiply | Divide
        | Modulo | Quotient | Remainder | And | Or | Xor | ShiftLeft | ShiftRight | WrapInt
        | IntegerToInt | IsInteger => {}
        _ => return None,
    }
    require_small(e, &[x, y], slow);
    Some(match primitive {
        // Cranelift branches on a comparison more cheaply than on an overflow.
        Add | WrappingAdd | Subtract | WrappingSubtract if let Some(step) = y.literal => {
            let step = if matches!(primitive, Add | WrappingAdd) {
                step
            } else {
                -step
            };
            let result = e.offset(x.value, step.wrapping_mul(8) as isize);
            let wrong_way = if step < 0 {
                IntCC::SignedGreaterThan
            } else {
                IntCC::SignedLessThan
            };
            let overflow = e.ins().icmp(wrong_way, result, x.value);
            checked(e, (result, overflow))
        }
        Add | WrappingAdd | Subtract | WrappingSubtract => {
            let y = scaled(e, y);
            let result = match primitive {
                Add | WrappingAdd => e.ins().sadd_overflow(x.value, y),
                _ => e.ins().ssub_overflow(x.value, y),
            };
            checked(e, result)
        }
        Multiply | WrappingMultiply => {
            let (x, y) = (scaled(e, x), y.untagged(e));
            let product = e.ins().smul_overflow(x, y);
            let product = checked(e, product);
            e.offset(product, tag::SMALL as isize)
        }
        Divide | Modulo | Quotient | Remainder => {
            let operands = [x.untagged(e), y.untagged(e)];
            let result = division(e, primitive, operands, power, slow);
            tagged(e, result)
        }
        And => e.ins().band(x.value, y.value),
        Or => e.ins().bor(x.value, y.value),
        Xor => {
            let y = scaled(e, y);
            e.ins().bxor(x.value, y)
        }
        ShiftLeft | ShiftRight => {
            let count = y.untagged(e);
            if !matches!(y.literal, Some(0..=60)) {
                let far = e.compare(IntCC::UnsignedGreaterThan, count, 60);
                e.branch(far, slow);
            }
            let shifted = if primitive == ShiftRight {
                e.ins().sshr(x.value, count)
            } else {
                let x = scaled(e, x);
                let shifted = e.ins().ishl(x, count);
                let back = e.ins().sshr(shifted, count);
                let is_large = e.ins().icmp(IntCC::NotEqual, back, x);
                checked(e, (shifted, is_large))
            };
            e.ins().bor_imm_u(shifted, tag::SMALL as i64)
        }
        WrapInt => x.value,
        IntegerToInt => x.untagged(e),
        _ => e.constant(Word::small(1).0),
    })
}
