//! The primitives that are worth doing inline: raw arithmetic, and that of small integers.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use lamella_stg::Primitive;

use super::emit::Emitter;
use crate::memory::object::tag;

/// A primitive on raw values, if this is one. Doubles travel as their bits.
pub fn raw(e: &mut Emitter, primitive: Primitive, left: Value, right: Value) -> Option<Value> {
    let cast = |e: &mut Emitter, to, value| e.ins().bitcast(to, MemFlagsData::new(), value);
    let double = match primitive {
        Primitive::AddInt => return Some(e.ins().iadd(left, right)),
        Primitive::SubtractInt => return Some(e.ins().isub(left, right)),
        Primitive::MultiplyInt => return Some(e.ins().imul(left, right)),
        Primitive::LessInt => {
            let less = e.ins().icmp(IntCC::SignedLessThan, left, right);
            return Some(e.ins().uextend(I64, less));
        }
        Primitive::IntToDouble => e.ins().fcvt_from_sint(F64, left),
        _ if primitive.operands().first() != Some(&lamella_stg::Rep::Double) => return None,
        _ => {
            let (x, y) = (cast(e, F64, left), cast(e, F64, right));
            match primitive {
                Primitive::AddDouble => e.ins().fadd(x, y),
                Primitive::SubtractDouble => e.ins().fsub(x, y),
                Primitive::MultiplyDouble => e.ins().fmul(x, y),
                Primitive::DivideDouble => e.ins().fdiv(x, y),
                Primitive::LessDouble => {
                    let less = e.ins().fcmp(FloatCC::LessThan, x, y);
                    return Some(e.ins().uextend(I64, less));
                }
                Primitive::DoubleToInt => return Some(e.ins().fcvt_to_sint_sat(I64, x)),
                _ => return None,
            }
        }
    };
    Some(cast(e, I64, double))
}

pub fn has_small_case(primitive: Primitive) -> bool {
    primitive as u8 <= Primitive::Greater as u8 || primitive == Primitive::IsInteger
}

/// A primitive that [has a small case](has_small_case). Goes to `slow` unless the operands and the
/// result are all small.
pub fn small(e: &mut Emitter, primitive: Primitive, x: Value, y: Value, slow: Block) -> Value {
    let both = e.ins().band(x, y);
    let other = e.lacks_tag(both, tag::SMALL);
    e.branch(other, slow);
    let untagged = |e: &mut Emitter, word| e.offset(word, -(tag::SMALL as isize));
    let tagged = |e: &mut Emitter, value| {
        let shifted = e.ins().ishl_imm_u(value, 3);
        e.offset(shifted, tag::SMALL as isize)
    };
    let checked = |e: &mut Emitter, (result, overflow)| {
        e.branch(overflow, slow);
        result
    };
    let condition = match primitive {
        Primitive::Add | Primitive::Subtract => {
            let y = untagged(e, y);
            let result = match primitive {
                Primitive::Add => e.ins().sadd_overflow(x, y),
                _ => e.ins().ssub_overflow(x, y),
            };
            return checked(e, result);
        }
        Primitive::Multiply => {
            let (x, y) = (untagged(e, x), e.ins().sshr_imm_u(y, 3));
            let product = e.ins().smul_overflow(x, y);
            let product = checked(e, product);
            return e.offset(product, tag::SMALL as isize);
        }
        Primitive::Divide | Primitive::Modulo => {
            let (x, y) = (e.ins().sshr_imm_u(x, 3), e.ins().sshr_imm_u(y, 3));
            // The machine rounds towards zero, which is down only if nothing is negative.
            let below = e.offset(y, -1);
            let signs = e.ins().bor(x, below);
            let awkward = e.compare(IntCC::SignedLessThan, signs, 0);
            e.branch(awkward, slow);
            let result = match primitive {
                Primitive::Divide => e.ins().udiv(x, y),
                _ => e.ins().urem(x, y),
            };
            return tagged(e, result);
        }
        Primitive::Less => IntCC::SignedLessThan,
        Primitive::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Primitive::Equal => IntCC::Equal,
        Primitive::NotEqual => IntCC::NotEqual,
        Primitive::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
        Primitive::Greater => IntCC::SignedGreaterThan,
        _ => {
            let one = e.constant(1);
            return tagged(e, one);
        }
    };
    let holds = e.ins().icmp(condition, x, y);
    let holds = e.ins().uextend(I64, holds);
    tagged(e, holds)
}
