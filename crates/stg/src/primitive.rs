//! The one list of primitives, and the arithmetic that every machine shares.
//!
//! A primitive does not evaluate its operands: an operand that should be an integer or a cell must
//! already have been evaluated. Effects happen in the order in which `case` forces them.

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use crate::Rep::{self, Double, Int, Word};

macro_rules! primitives {
    ($($(#[$doc:meta])* $variant:ident $name:literal ($($operand:ident),*) -> $result:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive {
            $($(#[$doc])* $variant,)*
        }

        impl Primitive {
            pub const ALL: &[Primitive] = &[$(Primitive::$variant),*];

            /// How it is written in STG.
            pub fn name(self) -> &'static str {
                match self {
                    $(Primitive::$variant => $name,)*
                }
            }

            pub fn operands(self) -> &'static [Rep] {
                match self {
                    $(Primitive::$variant => &[$($operand),*],)*
                }
            }

            pub fn result(self) -> Rep {
                match self {
                    $(Primitive::$variant => $result,)*
                }
            }
        }
    };
}

primitives! {
    Add "+#" (Word, Word) -> Word;
    Subtract "-#" (Word, Word) -> Word;
    Multiply "*#" (Word, Word) -> Word;
    /// Rounds down.
    Divide "/#" (Word, Word) -> Word;
    /// Has the sign of the divisor.
    Modulo "%#" (Word, Word) -> Word;
    Less "<#" (Word, Word) -> Word;
    LessOrEqual "<=#" (Word, Word) -> Word;
    Equal "==#" (Word, Word) -> Word;
    NotEqual "/=#" (Word, Word) -> Word;
    GreaterOrEqual ">=#" (Word, Word) -> Word;
    Greater ">#" (Word, Word) -> Word;

    /// 1 for an integer, and 0 for any other value.
    IsInteger "isInteger#" (Word) -> Word;

    /// Raw integer arithmetic wraps.
    AddInt "addInt#" (Int, Int) -> Int;
    SubtractInt "subtractInt#" (Int, Int) -> Int;
    MultiplyInt "multiplyInt#" (Int, Int) -> Int;
    LessInt "lessInt#" (Int, Int) -> Int;
    AddDouble "addDouble#" (Double, Double) -> Double;
    SubtractDouble "subtractDouble#" (Double, Double) -> Double;
    MultiplyDouble "multiplyDouble#" (Double, Double) -> Double;
    DivideDouble "divideDouble#" (Double, Double) -> Double;
    LessDouble "lessDouble#" (Double, Double) -> Int;
    IntToDouble "intToDouble#" (Int) -> Double;
    /// Rounds towards zero, and saturates. Not-a-number gives 0.
    DoubleToInt "doubleToInt#" (Double) -> Int;
    /// Keeps the low 64 bits.
    IntegerToInt "integerToInt#" (Word) -> Int;
    IntToInteger "intToInteger#" (Int) -> Word;

    /// A mutable cell that holds its operand, unevaluated.
    NewCell "newCell#" (Word) -> Word;
    /// Evaluates what the cell holds.
    ReadCell "readCell#" (Word) -> Word;
    /// Stores the second operand, unevaluated, in the first. Gives 0.
    WriteCell "writeCell#" (Word, Word) -> Word;
    /// Throws its operand, unevaluated, to the nearest `catch#`. A thunk whose evaluation is
    /// abandoned throws the same operand when it is next evaluated.
    Raise "raise#" (Word) -> Word;
    /// Evaluates the first operand. If that throws, applies the second to what was thrown.
    Catch "catch#" (Word, Word) -> Word;
    /// The next byte of input, or -1 at its end.
    ReadByte "readByte#" () -> Word;
    /// Writes an integer from 0 to 255. Gives 0.
    WriteByte "writeByte#" (Word) -> Word;
    /// Writes an integer in decimal. Gives 0.
    WriteDecimal "writeDecimal#" (Word) -> Word;
}

impl Primitive {
    /// Whether it goes on to evaluate something, as a call does.
    pub fn evaluates(self) -> bool {
        matches!(self, Primitive::ReadCell | Primitive::Catch)
    }

    /// Whether it is one of the operations on two unbounded integers.
    pub fn is_arithmetic(self) -> bool {
        self as u8 <= Primitive::Greater as u8
    }

    /// The result of an operation on unbounded integers. There is none for a zero divisor, or for
    /// a primitive that is not [arithmetic](Self::is_arithmetic).
    pub fn arithmetic(self, left: &IBig, right: &IBig) -> Option<IBig> {
        Some(match self {
            Primitive::Add => left + right,
            Primitive::Subtract => left - right,
            Primitive::Multiply => left * right,
            Primitive::Divide => floor_divide(left, right)?.0,
            Primitive::Modulo => floor_divide(left, right)?.1,
            Primitive::Less => (left < right).into(),
            Primitive::LessOrEqual => (left <= right).into(),
            Primitive::Equal => (left == right).into(),
            Primitive::NotEqual => (left != right).into(),
            Primitive::GreaterOrEqual => (left >= right).into(),
            Primitive::Greater => (left > right).into(),
            _ => return None,
        })
    }

    /// The result of a primitive whose operands and result are all raw, as bits. `right` is
    /// ignored if there is one operand. There is none for any other primitive.
    pub fn raw(self, left: u64, right: u64) -> Option<u64> {
        let (x, y) = (f64::from_bits(left), f64::from_bits(right));
        Some(match self {
            Primitive::AddInt => left.wrapping_add(right),
            Primitive::SubtractInt => left.wrapping_sub(right),
            Primitive::MultiplyInt => left.wrapping_mul(right),
            Primitive::LessInt => ((left as i64) < right as i64).into(),
            Primitive::AddDouble => (x + y).to_bits(),
            Primitive::SubtractDouble => (x - y).to_bits(),
            Primitive::MultiplyDouble => (x * y).to_bits(),
            Primitive::DivideDouble => (x / y).to_bits(),
            Primitive::LessDouble => (x < y).into(),
            Primitive::IntToDouble => (left as i64 as f64).to_bits(),
            Primitive::DoubleToInt => x as i64 as u64,
            _ => return None,
        })
    }
}

fn floor_divide(dividend: &IBig, divisor: &IBig) -> Option<(IBig, IBig)> {
    if divisor.is_zero() {
        return None;
    }
    let (quotient, remainder) = dividend.div_rem(divisor);
    if remainder.is_zero() || remainder.sign() == divisor.sign() {
        return Some((quotient, remainder));
    }
    Some((quotient - 1, remainder + divisor))
}
