//! What the pure primitives compute. The towers, the optimiser and the engine all ask here.

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig, Word};
use unicode_general_category::get_general_category;

use crate::Primitive;

const MAX_SHIFT: usize = 1 << 24;

/// The abbreviations of the general categories, in Unicode's order.
const CATEGORIES: &str = "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So \
    Zs Zl Zp Cc Cf Cs Co Cn";

impl Primitive {
    /// The result of an operation on unbounded integers. `right` is ignored if there is one
    /// operand. There is none for a zero divisor, or if it is not [arithmetic](Self::is_arithmetic).
    pub fn arithmetic(self, left: &IBig, right: &IBig) -> Option<IBig> {
        let divisor = || Some(right).filter(|it| !it.is_zero());
        let count = || usize::try_from(right.max(&IBig::ZERO)).unwrap_or(usize::MAX);
        Some(match self {
            Primitive::Add => left + right,
            Primitive::Subtract => left - right,
            Primitive::Multiply => left * right,
            Primitive::Divide => floor_divide(left, divisor()?).0,
            Primitive::Modulo => floor_divide(left, divisor()?).1,
            Primitive::Less => (left < right).into(),
            Primitive::LessOrEqual => (left <= right).into(),
            Primitive::Equal => (left == right).into(),
            Primitive::NotEqual => (left != right).into(),
            Primitive::GreaterOrEqual => (left >= right).into(),
            Primitive::Greater => (left > right).into(),
            Primitive::Quotient => left / divisor()?,
            Primitive::Remainder => left % divisor()?,
            Primitive::Gcd => gcd(left.unsigned_abs(), right.unsigned_abs()).into(),
            Primitive::WrappingAdd => wrap(left).wrapping_add(wrap(right)).into(),
            Primitive::WrappingSubtract => wrap(left).wrapping_sub(wrap(right)).into(),
            Primitive::WrappingMultiply => wrap(left).wrapping_mul(wrap(right)).into(),
            Primitive::WrapInt => wrap(left).into(),
            Primitive::And => left & right,
            Primitive::Or => left | right,
            Primitive::Xor => left ^ right,
            Primitive::ShiftLeft => left << count().min(MAX_SHIFT),
            Primitive::ShiftRight => left >> count().min(left.bit_len() + 1),
            Primitive::BitLength => left.unsigned_abs().bit_len().into(),
            Primitive::ByteAt => byte_at(left.as_sign_words().1, right.try_into().ok()).into(),
            Primitive::ToUpper => map_case(left, upper_case),
            Primitive::ToLower => map_case(left, |it| it.to_lowercase().next()),
            Primitive::ToTitle => map_case(left, title_case),
            Primitive::GeneralCategory => category(left).into(),
            _ => return None,
        })
    }

    /// The common cases of [`arithmetic`](Self::arithmetic) that need no more than 64 bits.
    #[inline]
    pub fn narrow_arithmetic(self, left: i64, right: i64) -> Option<i64> {
        Some(match self {
            Primitive::Add => left.checked_add(right)?,
            Primitive::Subtract => left.checked_sub(right)?,
            Primitive::Multiply => left.checked_mul(right)?,
            Primitive::Divide if right > 0 => left.div_euclid(right),
            Primitive::Modulo if right > 0 => left.rem_euclid(right),
            Primitive::Quotient => left.checked_div(right)?,
            Primitive::Remainder => left.checked_rem(right)?,
            Primitive::Less => (left < right).into(),
            Primitive::LessOrEqual => (left <= right).into(),
            Primitive::Equal => (left == right).into(),
            Primitive::NotEqual => (left != right).into(),
            Primitive::GreaterOrEqual => (left >= right).into(),
            Primitive::Greater => (left > right).into(),
            Primitive::WrappingAdd => left.wrapping_add(right),
            Primitive::WrappingSubtract => left.wrapping_sub(right),
            Primitive::WrappingMultiply => left.wrapping_mul(right),
            Primitive::WrapInt => left,
            Primitive::And => left & right,
            Primitive::Or => left | right,
            Primitive::Xor => left ^ right,
            Primitive::ShiftLeft if (0..64).contains(&right) => {
                (i128::from(left) << right).try_into().ok()?
            }
            Primitive::ShiftRight => left >> right.clamp(0, 63),
            Primitive::BitLength => (u64::BITS - left.unsigned_abs().leading_zeros()).into(),
            Primitive::Gcd if left != 0 => left
                .unsigned_abs()
                .gcd(right.unsigned_abs())
                .try_into()
                .ok()?,
            Primitive::ToUpper if left < 128 => {
                u8::try_from(left).ok()?.to_ascii_uppercase().into()
            }
            Primitive::ToLower if left < 128 => {
                u8::try_from(left).ok()?.to_ascii_lowercase().into()
            }
            _ => return None,
        })
    }

    /// The result of a primitive whose operands and result are all raw, as bits. `right` is
    /// ignored if there is one operand. There is none for any other primitive.
    pub fn raw(self, left: u64, right: u64) -> Option<u64> {
        let (x, y) = (f64::from_bits(left), f64::from_bits(right));
        let (i, j) = (left as i64, right as i64);
        // Whether rounding down differs from rounding towards zero.
        let differs = || i.wrapping_rem(j) != 0 && (i < 0) != (j < 0);
        let double = match self {
            Primitive::DivideInt
            | Primitive::ModuloInt
            | Primitive::QuotientInt
            | Primitive::RemainderInt
                if j == 0 =>
            {
                return Some(0);
            }
            Primitive::DivideInt => return Some((i.wrapping_div(j) - i64::from(differs())) as u64),
            Primitive::ModuloInt => {
                return Some((i.wrapping_rem(j) + j * i64::from(differs())) as u64);
            }
            Primitive::QuotientInt => return Some(i.wrapping_div(j) as u64),
            Primitive::RemainderInt => return Some(i.wrapping_rem(j) as u64),
            Primitive::AndInt => return Some(left & right),
            Primitive::OrInt => return Some(left | right),
            Primitive::XorInt => return Some(left ^ right),
            Primitive::ShiftLeftInt => return Some(left << (right % 64)),
            Primitive::ShiftRightInt => return Some((i >> (right % 64)) as u64),
            Primitive::LessOrEqualInt => return Some((i <= j).into()),
            Primitive::EqualInt => return Some((i == j).into()),
            Primitive::AddInt => return Some(left.wrapping_add(right)),
            Primitive::SubtractInt => return Some(left.wrapping_sub(right)),
            Primitive::MultiplyInt => return Some(left.wrapping_mul(right)),
            Primitive::LessInt => return Some((i < j).into()),
            Primitive::LessDouble => return Some((x < y).into()),
            Primitive::LessOrEqualDouble => return Some((x <= y).into()),
            Primitive::EqualDouble => return Some((x == y).into()),
            Primitive::DoubleToInt => return Some(x as i64 as u64),
            Primitive::DoubleBits | Primitive::BitsDouble => return Some(left),
            Primitive::IntToDouble => i as f64,
            Primitive::RoundToFloat => f64::from(x as f32),
            Primitive::AddDouble => x + y,
            Primitive::SubtractDouble => x - y,
            Primitive::MultiplyDouble => x * y,
            Primitive::DivideDouble => x / y,
            Primitive::PowerDouble => x.powf(y),
            Primitive::NegateDouble => -x,
            Primitive::SqrtDouble => x.sqrt(),
            Primitive::ExpDouble => x.exp(),
            Primitive::LogDouble => x.ln(),
            Primitive::SinDouble => x.sin(),
            Primitive::CosDouble => x.cos(),
            Primitive::TanDouble => x.tan(),
            Primitive::AsinDouble => x.asin(),
            Primitive::AcosDouble => x.acos(),
            Primitive::AtanDouble => x.atan(),
            Primitive::SinhDouble => x.sinh(),
            Primitive::CoshDouble => x.cosh(),
            Primitive::TanhDouble => x.tanh(),
            Primitive::Log1pDouble => x.ln_1p(),
            Primitive::Expm1Double => x.exp_m1(),
            Primitive::AddFloat => (x as f32 + y as f32).into(),
            Primitive::SubtractFloat => (x as f32 - y as f32).into(),
            Primitive::MultiplyFloat => (x as f32 * y as f32).into(),
            Primitive::DivideFloat => (x as f32 / y as f32).into(),
            Primitive::PowerFloat => (x as f32).powf(y as f32).into(),
            Primitive::ExpFloat => (x as f32).exp().into(),
            Primitive::LogFloat => (x as f32).ln().into(),
            Primitive::SinFloat => (x as f32).sin().into(),
            Primitive::CosFloat => (x as f32).cos().into(),
            Primitive::TanFloat => (x as f32).tan().into(),
            Primitive::AsinFloat => (x as f32).asin().into(),
            Primitive::AcosFloat => (x as f32).acos().into(),
            Primitive::AtanFloat => (x as f32).atan().into(),
            Primitive::SinhFloat => (x as f32).sinh().into(),
            Primitive::CoshFloat => (x as f32).cosh().into(),
            Primitive::TanhFloat => (x as f32).tanh().into(),
            Primitive::Log1pFloat => (x as f32).ln_1p().into(),
            Primitive::Expm1Float => (x as f32).exp_m1().into(),
            _ => return None,
        };
        Some(double.to_bits())
    }
}

/// The low 64 bits of an integer, signed.
pub fn wrap(value: &IBig) -> i64 {
    let (sign, limbs) = value.as_sign_words();
    let low = limbs.first().map_or(0, |&limb| limb as i64);
    if bool::from(sign) {
        low.wrapping_neg()
    } else {
        low
    }
}

/// What `byteAt#` gives for a magnitude, so that a long one need not be copied.
pub fn byte_at(limbs: &[Word], index: Option<usize>) -> u8 {
    let byte = |index: usize| Some(limbs.get(index / 8)?.to_le_bytes()[index % 8]);
    index.and_then(byte).unwrap_or(0)
}

fn floor_divide(dividend: &IBig, divisor: &IBig) -> (IBig, IBig) {
    let (quotient, remainder) = dividend.div_rem(divisor);
    if remainder.is_zero() || remainder.sign() == divisor.sign() {
        return (quotient, remainder);
    }
    (quotient - 1, remainder + divisor)
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    (characters.len() == 1).then(|| characters.next())?
}

fn upper_case(character: char) -> Option<char> {
    // A Greek vowel with an iota below it has a simple mapping, though its full one is two letters.
    match u32::from(character) {
        code @ 0x1F80..=0x1FAF => char::from_u32(code | 8),
        code @ (0x1FB3 | 0x1FC3 | 0x1FF3) => char::from_u32(code + 9),
        _ => only(character.to_uppercase()),
    }
}

fn title_case(character: char) -> Option<char> {
    match character {
        'Ǆ'..='ǆ' => Some('ǅ'),
        'Ǉ'..='ǉ' => Some('ǈ'),
        'Ǌ'..='ǌ' => Some('ǋ'),
        'Ǳ'..='ǳ' => Some('ǲ'),
        _ => upper_case(character),
    }
}

/// Factors of two are taken out first, which is far quicker than finding them.
fn gcd(left: UBig, right: UBig) -> UBig {
    match (left.trailing_zeros(), right.trailing_zeros()) {
        (Some(x), Some(y)) => (left >> x).gcd(right >> y) << x.min(y),
        _ => left | right,
    }
}

fn map_case(code: &IBig, map: fn(char) -> Option<char>) -> IBig {
    let mapped = u32::try_from(code)
        .ok()
        .and_then(char::from_u32)
        .and_then(map);
    mapped.map_or_else(|| code.clone(), |it| u32::from(it).into())
}

fn category(code: &IBig) -> usize {
    let name = match u32::try_from(code) {
        Ok(0xD800..=0xDFFF) => "Cs",
        Ok(code) if let Some(it) = char::from_u32(code) => get_general_category(it).abbreviation(),
        _ => "Cn",
    };
    CATEGORIES.find(name).unwrap_or_default() / 3
}
