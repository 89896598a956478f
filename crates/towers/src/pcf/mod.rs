//! Call by name with recursion, pairs and strict operators: Rodríguez, Pagano and Fridlender,
//! "Proving Correctness of a Compiler Using Step-indexed Logical Relations".

mod agreement;
mod code;
mod denotation;
mod krivine;
mod term;
#[cfg(test)]
mod tests;

use lamella_calculi::typed::{self, Program};

pub use self::code::{Address, Code, Instruction};
pub use self::denotation::approximation;
use self::krivine::Krivine;
pub use self::term::Term;
use crate::{Level, Machine, Rules, Tower};

/// The levels `denotation` and `krivine`. The program is one of PCF.
pub fn tower(program: &Program) -> Tower<'_> {
    vec![
        Level::new(
            "denotation",
            denotation::Rule::ALL,
            || typed::print(program),
            |observer| denotation::run(program, observer),
        ),
        Level::machine(
            "krivine",
            || Code::compile(program).listing(),
            || Krivine::new(Code::compile(program)),
        )
        .refining(|_, limits| agreement::test(program, limits, &mut Machine::step)),
    ]
}
