//! What variables stand for, what evaluation gives, and the ways in which it gets stuck.

use lamella_source::Span;
use lamella_stg::Constructor;

use crate::Stop;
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

/// Why no rule applies. A `String` describes a value, unless it is called `name`.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("cannot apply {0}: it is not a function")]
    NotAFunction(String),
    #[error("expected an integer, found {0}")]
    NotAnInteger(String),
    #[error("expected a constructor, found {0}")]
    NotAConstructor(String),
    #[error("expected a cell, found {0}")]
    NotACell(String),
    #[error("expected a byte, from 0 to 255, found {0}")]
    NotAByte(String),
    #[error("a cell has no place for {0}")]
    OutOfBounds(String),
    #[error("division by zero")]
    DivisionByZero,
    #[error("no alternative matches {0}")]
    NoMatch(String),
    #[error("wrong number of fields: the pattern for `{name}` has {pattern}, the value {value}")]
    FieldCount {
        name: String,
        pattern: usize,
        value: usize,
    },
    #[error("the pattern for `{name}` and the value differ in which fields are raw")]
    FieldReps { name: String },
    #[error("infinite loop: the thunk `{name}` needs its own value")]
    BlackHole { name: String },
    #[error("uncaught exception: {0}")]
    Uncaught(String),
    #[error("{0}")]
    TooLarge(Box<str>),
}

impl Fault {
    pub fn at(self, span: Span) -> Stop {
        Stop::stuck(self, span)
    }
}
