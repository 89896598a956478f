//! Call by name with recursion, pairs and strict operators: Rodríguez, Pagano and Fridlender,
//! "Proving Correctness of a Compiler Using Step-indexed Logical Relations".

mod agreement;
mod code;
mod denotation;
mod krivine;
mod survey;
mod term;
#[cfg(test)]
mod tests;

use lamella_calculi::typed::{self, Program};

pub use self::code::{Address, Code, Instruction};
pub use self::denotation::approximation;
use self::krivine::Krivine;
pub use self::term::Term;
use crate::figures::with_figures;
use crate::{Level, Machine, Rules, Tower};

/// The levels `denotation` and `krivine`. The program is one of PCF.
pub fn tower(program: &Program) -> Tower<'_> {
    let levels = vec![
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
        .surveyed(|surveyor| survey::run(Krivine::new(Code::compile(program)), surveyor))
        .refining(|trial| agreement::test(program, trial, &mut Machine::step)),
    ];
    with_figures(levels, include_str!("figures.txt"))
}
