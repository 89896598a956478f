//! What variables stand for, and what evaluation gives.

use lamella_stg::Constructor;

use crate::integer::Integer;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address(usize);

impl Address {
    pub fn new(index: usize) -> Address {
        Address(index)
    }

    pub fn index(self) -> usize {
        self.0
    }
}

/// A pointer, which is all that the paper has, or a literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Pointer(Address),
    Integer(Integer),
    Int(i64),
    /// As bits.
    Double(u64),
    Cell(Address),
}

impl Value {
    #[inline]
    pub fn address(&self) -> Option<Address> {
        match *self {
            Value::Pointer(address) | Value::Cell(address) => Some(address),
            Value::Integer(_) | Value::Int(_) | Value::Double(_) => None,
        }
    }
}

/// A normal form.
#[derive(Clone, Debug)]
pub enum Normal {
    /// `C p̄`
    Data(Constructor, Vec<Value>),
    /// Any value but a pointer.
    Literal(Value),
    /// `p p̄`, where the function at `p` takes more arguments than these.
    Partial(Address, Vec<Value>),
}

impl Normal {
    /// The fields of a constructor. Anything else has none.
    pub fn fields(&self) -> &[Value] {
        match self {
            Normal::Data(_, fields) => fields,
            Normal::Literal(_) | Normal::Partial(..) => &[],
        }
    }
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Normal(Normal),
    Thrown(Value),
}
