//! A module as it is written. Names are unresolved, and operators stand in flat chains, since
//! their fixities are not known yet.

use dashu_int::IBig;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Literal {
    Integer(IBig),
    /// `mantissa × 10^exponent`. The exponent may be far too large to compute with.
    Fractional {
        mantissa: IBig,
        exponent: i64,
    },
    /// A code point, which may be a surrogate.
    Char(u32),
    String(Box<[u32]>),
}
