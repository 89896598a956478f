//! Idealized Algol: section 4 of Rodríguez, Fridlender and Pagano, "A Certified Extension of the
//! Krivine Machine for a Call-by-Name Higher-Order Imperative Language".
//!
//! Recursion, pairs and the conditional follow the same authors' "Proving Correctness of a
//! Compiler Using Step-indexed Logical Relations". `print` is in neither paper.

mod agreement;
mod big_step;
mod closure;
mod code;
mod krivine;
mod panels;
mod store;
mod survey;
#[cfg(test)]
mod tests;

use std::cell::LazyCell;
use std::rc::Rc;

use lamella_calculi::typed::{self, Program};

pub use self::code::{Address, Instruction, Strict};

use self::code::Code;
use self::krivine::Krivine;
use crate::figures::with_figures;
use crate::memory::Surveyor;
use crate::{Level, Machine, Rules, Tower};

/// The levels `big-step` and `krivine`, for a command.
pub fn tower(program: &Program) -> Tower<'_> {
    let code = Rc::new(LazyCell::new(move || Rc::new(Code::compile(program))));
    let listing = {
        let code = code.clone();
        move || code.listing()
    };
    let krivine = move || Krivine::new(Rc::clone(&code));
    let surveyed = {
        let krivine = krivine.clone();
        move |surveyor: &mut dyn Surveyor| survey::run(krivine(), surveyor)
    };
    let levels = vec![
        Level::new(
            "big-step",
            big_step::Rule::ALL,
            move || typed::print(program),
            move |observer| big_step::evaluate(program, observer),
        ),
        Level::machine("krivine", listing, krivine.clone())
            .surveyed(surveyed)
            .refining(move |trial| agreement::test(krivine(), trial, &mut Machine::step)),
    ];
    with_figures(levels, include_str!("figures.txt"))
}

/// `⟦t⟧`, which the machine runs from [`Address::START`].
pub fn compile(program: &Program) -> Vec<Instruction> {
    Code::compile(program).instructions
}

/// Why a run is stuck. Types rule out all but the first.
#[derive(Debug, thiserror::Error)]
enum Reason {
    #[error("division by zero")]
    ZeroDivisor,
    #[error("the environment has no entry {0}")]
    Unbound(u32),
    #[error("the variable is used outside its block")]
    DanglingLocation,
    #[error("expected {0}")]
    IllTyped(&'static str),
}
