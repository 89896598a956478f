//! The ways in which an STG program gets stuck, on any machine.

/// Why a program is stuck. A `String` describes a value, unless it is called `name`.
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
    #[error("expected a packed array, found {0}")]
    NotPacked(String),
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
    #[error("infinite loop: a thunk needs its own value, in the evaluation of `{name}`")]
    BlackHole { name: String },
    #[error("uncaught exception: {0}")]
    Uncaught(String),
}
