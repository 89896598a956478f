//! The one list of primitives.
//!
//! A primitive does not evaluate its operands: an operand that should be an integer or a cell must
//! already have been evaluated. Effects happen in the order in which `case` forces them.

use crate::Rep::{self, Double, Int, Word};

macro_rules! primitives {
    ($($(#[$doc:meta])* $variant:ident $name:literal ($($operand:ident),*) -> $result:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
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
    /// Rounds towards zero.
    Quotient "quotient#" (Word, Word) -> Word;
    /// Has the sign of the dividend.
    Remainder "remainder#" (Word, Word) -> Word;
    /// Is never negative.
    Gcd "gcd#" (Word, Word) -> Word;
    /// Like `wrapInt#` of the sum.
    WrappingAdd "wrappingAdd#" (Word, Word) -> Word;
    WrappingSubtract "wrappingSubtract#" (Word, Word) -> Word;
    WrappingMultiply "wrappingMultiply#" (Word, Word) -> Word;
    /// The integer of 64 signed bits that has the same low bits.
    WrapInt "wrapInt#" (Word) -> Word;
    /// Bitwise operations see two's complement.
    And "and#" (Word, Word) -> Word;
    Or "or#" (Word, Word) -> Word;
    Xor "xor#" (Word, Word) -> Word;
    /// Shifts by at least 0 and at most 2^24 places, so that one step has a bounded cost.
    ShiftLeft "shiftLeft#" (Word, Word) -> Word;
    /// Shifts by at least 0 places, and rounds down.
    ShiftRight "shiftRight#" (Word, Word) -> Word;
    /// How many bits the magnitude has.
    BitLength "bitLength#" (Word) -> Word;
    /// A byte of the magnitude, the lowest being byte 0. There are zeros on both sides.
    ByteAt "byteAt#" (Word, Word) -> Word;
    /// Unicode's simple case mappings. Any other integer stays as it is.
    ToUpper "toUpper#" (Word) -> Word;
    ToLower "toLower#" (Word) -> Word;
    ToTitle "toTitle#" (Word) -> Word;
    /// From 0 for an upper-case letter to 29 for what is not assigned, in Unicode's order.
    GeneralCategory "generalCategory#" (Word) -> Word;

    /// 1 for an integer, and 0 for any other value.
    IsInteger "isInteger#" (Word) -> Word;

    /// Raw integer arithmetic wraps.
    AddInt "addInt#" (Int, Int) -> Int;
    SubtractInt "subtractInt#" (Int, Int) -> Int;
    MultiplyInt "multiplyInt#" (Int, Int) -> Int;
    /// The four divisions round as those of integers do. A zero divisor gives 0.
    DivideInt "divideInt#" (Int, Int) -> Int;
    ModuloInt "moduloInt#" (Int, Int) -> Int;
    QuotientInt "quotientInt#" (Int, Int) -> Int;
    RemainderInt "remainderInt#" (Int, Int) -> Int;
    AndInt "andInt#" (Int, Int) -> Int;
    OrInt "orInt#" (Int, Int) -> Int;
    XorInt "xorInt#" (Int, Int) -> Int;
    /// Shifts take the count modulo 64.
    ShiftLeftInt "shiftLeftInt#" (Int, Int) -> Int;
    ShiftRightInt "shiftRightInt#" (Int, Int) -> Int;
    LessInt "lessInt#" (Int, Int) -> Int;
    LessOrEqualInt "lessOrEqualInt#" (Int, Int) -> Int;
    EqualInt "equalInt#" (Int, Int) -> Int;
    AddDouble "addDouble#" (Double, Double) -> Double;
    SubtractDouble "subtractDouble#" (Double, Double) -> Double;
    MultiplyDouble "multiplyDouble#" (Double, Double) -> Double;
    DivideDouble "divideDouble#" (Double, Double) -> Double;
    LessDouble "lessDouble#" (Double, Double) -> Int;
    LessOrEqualDouble "lessOrEqualDouble#" (Double, Double) -> Int;
    EqualDouble "equalDouble#" (Double, Double) -> Int;
    PowerDouble "powerDouble#" (Double, Double) -> Double;
    NegateDouble "negateDouble#" (Double) -> Double;
    SqrtDouble "sqrtDouble#" (Double) -> Double;
    ExpDouble "expDouble#" (Double) -> Double;
    LogDouble "logDouble#" (Double) -> Double;
    SinDouble "sinDouble#" (Double) -> Double;
    CosDouble "cosDouble#" (Double) -> Double;
    TanDouble "tanDouble#" (Double) -> Double;
    AsinDouble "asinDouble#" (Double) -> Double;
    AcosDouble "acosDouble#" (Double) -> Double;
    AtanDouble "atanDouble#" (Double) -> Double;
    SinhDouble "sinhDouble#" (Double) -> Double;
    CoshDouble "coshDouble#" (Double) -> Double;
    TanhDouble "tanhDouble#" (Double) -> Double;
    Log1pDouble "log1pDouble#" (Double) -> Double;
    Expm1Double "expm1Double#" (Double) -> Double;
    /// These work in single precision, which is not always the double result rounded.
    AddFloat "addFloat#" (Double, Double) -> Double;
    SubtractFloat "subtractFloat#" (Double, Double) -> Double;
    MultiplyFloat "multiplyFloat#" (Double, Double) -> Double;
    DivideFloat "divideFloat#" (Double, Double) -> Double;
    PowerFloat "powerFloat#" (Double, Double) -> Double;
    ExpFloat "expFloat#" (Double) -> Double;
    LogFloat "logFloat#" (Double) -> Double;
    SinFloat "sinFloat#" (Double) -> Double;
    CosFloat "cosFloat#" (Double) -> Double;
    TanFloat "tanFloat#" (Double) -> Double;
    AsinFloat "asinFloat#" (Double) -> Double;
    AcosFloat "acosFloat#" (Double) -> Double;
    AtanFloat "atanFloat#" (Double) -> Double;
    SinhFloat "sinhFloat#" (Double) -> Double;
    CoshFloat "coshFloat#" (Double) -> Double;
    TanhFloat "tanhFloat#" (Double) -> Double;
    Log1pFloat "log1pFloat#" (Double) -> Double;
    Expm1Float "expm1Float#" (Double) -> Double;
    /// The nearest value of single precision.
    RoundToFloat "roundToFloat#" (Double) -> Double;
    DoubleBits "doubleBits#" (Double) -> Int;
    BitsDouble "bitsDouble#" (Int) -> Double;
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
    /// A cell with this many places, which all hold the second operand. The three primitives above
    /// use place 0.
    NewArray "newArray#" (Word, Word) -> Word;
    /// Evaluates what a place holds.
    ReadArray "readArray#" (Word, Word) -> Word;
    /// Stores the third operand, unevaluated, in a place. Gives 0.
    WriteArray "writeArray#" (Word, Word, Word) -> Word;
    CopyArray "copyArray#" (Word) -> Word;
    ArrayLength "arrayLength#" (Word) -> Word;
    /// A packed array of this many times 64 bits, all zero. It is no cell, and holds no pointers.
    NewPacked "newPacked#" (Word) -> Word;
    CopyPacked "copyPacked#" (Word) -> Word;
    /// Reads a packed array as one of unsigned elements of this many bits, the lowest bits first.
    Load8 "load8#" (Word, Int) -> Int;
    Load16 "load16#" (Word, Int) -> Int;
    Load32 "load32#" (Word, Int) -> Int;
    Load64 "load64#" (Word, Int) -> Int;
    /// Stores the low bits of the third operand in an element. Gives 0.
    Store8 "store8#" (Word, Int, Int) -> Word;
    Store16 "store16#" (Word, Int, Int) -> Word;
    Store32 "store32#" (Word, Int, Int) -> Word;
    Store64 "store64#" (Word, Int, Int) -> Word;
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
    /// Asks the host for a service, by two integers of 64 bits. Gives -1 if it offers none.
    System "system#" (Word, Word) -> Word;
}

impl Primitive {
    /// Whether it goes on to evaluate something, as a call does.
    pub fn evaluates(self) -> bool {
        matches!(
            self,
            Primitive::ReadCell | Primitive::ReadArray | Primitive::Catch
        )
    }

    /// Whether it compares two numbers, and gives 1 or 0.
    pub fn is_comparison(self) -> bool {
        use Primitive::*;
        (Less as u8..=Greater as u8).contains(&(self as u8))
            || matches!(self, LessInt | LessOrEqualInt | EqualInt)
            || matches!(self, LessDouble | LessOrEqualDouble | EqualDouble)
    }

    /// For a load or a store: the bits of an element, and whether it is a store.
    pub fn element(self) -> Option<(u32, bool)> {
        let position = (self as u32).checked_sub(Primitive::Load8 as u32)?;
        (position < 8).then_some((8 << (position % 4), position >= 4))
    }

    /// Whether its result depends on its operands alone, and it changes nothing. It may be stuck.
    pub fn is_pure(self) -> bool {
        (self as u8) < Primitive::NewCell as u8
    }

    /// Whether it is a pure function from one or two unbounded integers to another.
    pub fn is_arithmetic(self) -> bool {
        self as u8 <= Primitive::GeneralCategory as u8
    }
}
