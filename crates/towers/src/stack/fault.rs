//! The reasons for which a level of this tower gets stuck.

use std::fmt;

use lamella_calculi::catch::Operator;

use crate::integer::Integer;

/// The summands of the paper's domain of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Integer,
    Procedure,
    Continuation,
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Kind::Integer => "an integer",
            Kind::Procedure => "a procedure",
            Kind::Continuation => "a continuation",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Fault {
    #[error("arithmetic needs two integers, but an operand is {0}")]
    NonIntegerOperand(Kind),
    #[error("division by zero")]
    ZeroDivisor,
    #[error("only a procedure can be called, but this calls {0}")]
    NotAProcedure(Kind),
    #[error("`throw` needs a continuation, but its target is {0}")]
    NotAContinuation(Kind),
    #[error("only an integer can be thrown, but this throws {0}")]
    NonIntegerThrown(Kind),
    #[error("a procedure, a `catch` or the program must give an integer, but this gives {0}")]
    NonIntegerResult(Kind),

    // A tagged level never meets the rest in compiled code.
    #[error("the variable is not in the environment")]
    Unbound,
    #[error("the local stack has too few values")]
    MissingOperand,
    #[error("the cell does not hold what the instruction expects")]
    WrongCell,
    #[error("a word was used as an address, and is not one: run a tagged level to see the cause")]
    WildPointer,
    #[error("a jump went to no instruction: run a tagged level to see the cause")]
    WildJump,
}

/// `left ⊕ right`
#[inline]
pub(super) fn operate(
    operator: Operator,
    left: &Integer,
    right: &Integer,
) -> Result<Integer, Fault> {
    (left.arithmetic(operator.primitive(), right)).ok_or(Fault::ZeroDivisor)
}
