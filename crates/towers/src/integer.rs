//! Unbounded integers, as the machines hold them: cheap to copy, and counted as memory.
//!
//! An integer that fits 64 bits is always held inline, so equal integers are held alike.

use std::fmt;
use std::rc::Rc;

use lamella_stg::{IBig, Primitive};

use crate::list::LIVE_BYTES;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Integer(Form);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Form {
    Small(i64),
    Large(Rc<Large>),
}

/// Counts towards [`live_bytes`](crate::list::live_bytes) for as long as it lives.
#[derive(Debug, PartialEq, Eq)]
struct Large(IBig);

impl Large {
    fn bytes(&self) -> usize {
        size_of::<Large>() + size_of_val(self.0.as_sign_words().1)
    }
}

impl Drop for Large {
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - self.bytes());
    }
}

impl Integer {
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Form::Small(value) => Some(value),
            Form::Large(_) => None,
        }
    }

    /// The low 64 bits, in two's complement.
    pub fn wrap(&self) -> i64 {
        (self.to_i64()).unwrap_or_else(|| self.widen(lamella_stg::wrap))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    /// `self ⊕ right`, as [`Primitive::arithmetic`] defines it.
    #[inline]
    pub fn arithmetic(&self, primitive: Primitive, right: &Integer) -> Option<Integer> {
        let pair = self.to_i64().zip(right.to_i64());
        match pair.and_then(|(left, right)| primitive.narrow_arithmetic(left, right)) {
            Some(result) => Some(result.into()),
            None => self.large_arithmetic(primitive, right),
        }
    }

    #[cold]
    fn large_arithmetic(&self, primitive: Primitive, right: &Integer) -> Option<Integer> {
        let result = self.widen(|left| right.widen(|right| primitive.arithmetic(left, right)));
        result.map(Integer::from)
    }

    fn widen<R>(&self, body: impl FnOnce(&IBig) -> R) -> R {
        match &self.0 {
            Form::Small(value) => body(&IBig::from(*value)),
            Form::Large(large) => body(&large.0),
        }
    }

    /// The integer for a panel or a message: in decimal, or only its size if that is long.
    pub fn excerpt(&self) -> String {
        match &self.0 {
            Form::Large(large) if large.bytes() > 64 => {
                format!("… (an integer of about {} bytes)", large.bytes())
            }
            _ => self.to_string(),
        }
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Integer {
        Integer(Form::Small(value))
    }
}

impl From<IBig> for Integer {
    fn from(value: IBig) -> Integer {
        if let Ok(small) = i64::try_from(&value) {
            return small.into();
        }
        let large = Large(value);
        LIVE_BYTES.set(LIVE_BYTES.get() + large.bytes());
        Integer(Form::Large(Rc::new(large)))
    }
}

impl From<&IBig> for Integer {
    #[inline]
    fn from(value: &IBig) -> Integer {
        i64::try_from(value).map_or_else(|_| value.clone().into(), Integer::from)
    }
}

impl From<&Integer> for IBig {
    fn from(integer: &Integer) -> IBig {
        integer.widen(IBig::clone)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.widen(|value| value.fmt(out))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::list::live_bytes;

    #[test]
    fn arithmetic_is_that_of_the_primitives() {
        let edges = [0, 1, 2, 7, 1 << 32, (1 << 63) - 1, 1 << 63, 1i128 << 70];
        let values = || edges.iter().flat_map(|&it| [it, -it]).map(IBig::from);
        for &primitive in Primitive::ALL {
            for (left, right) in values().flat_map(|a| values().map(move |b| (a.clone(), b))) {
                assert_eq!(
                    Integer::from(&left).arithmetic(primitive, &Integer::from(&right)),
                    primitive.arithmetic(&left, &right).map(Integer::from),
                    "{left} {primitive:?} {right}"
                );
            }
        }
    }

    #[test]
    fn a_large_integer_counts_once_while_it_lives() {
        let large = Integer::from(IBig::ONE << 80_000);
        let copy = large.clone();
        assert!((10_000..11_000).contains(&live_bytes()));
        assert!(copy.excerpt().starts_with('…'));
        drop((large, copy));
        assert_eq!(live_bytes(), 0);
    }
}
