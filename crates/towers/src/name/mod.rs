//! Call by name for the pure lambda calculus: section 2 of Rodríguez, Fridlender and Pagano,
//! "A Certified Extension of the Krivine Machine for a Call-by-Name Higher-Order Imperative
//! Language".

mod calculus;
pub(crate) mod closure;
mod code;
mod decompilation;
mod krivine;
mod survey;
#[cfg(test)]
mod tests;

use std::cell::LazyCell;
use std::rc::Rc;

use lamella_calculi::lambda::{self, Format, Term};

pub use self::code::{Address, Instruction};

use self::calculus::Calculus;
use self::closure::Program;
use self::code::Code;
use self::decompilation::Decompilation;
use self::krivine::Krivine;
use crate::figures::with_figures;
use crate::memory::Surveyor;
use crate::{Level, Tower, lockstep};

/// The levels `calculus` and `krivine`. The term is closed, and its fixed points are expanded.
/// Each level prints the weak head normal form in `format`.
pub fn tower(term: &Term, format: Format) -> Tower<'_> {
    let program = Rc::new(Program::new(term, format));
    let code = Rc::new(LazyCell::new({
        let program = program.clone();
        move || Rc::new(Code::compile(program))
    }));
    let calculus = move || Calculus::new(program.clone());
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
        Level::machine("calculus", || de_bruijn(term), calculus.clone()),
        Level::machine("krivine", listing, krivine.clone())
            .surveyed(surveyed)
            .refining(move |trial| {
                let relation = Decompilation::default();
                lockstep(relation, calculus(), krivine(), trial)
            }),
    ];
    with_figures(levels, include_str!("figures.txt"))
}

/// `⟦t⟧`, which the machine runs from [`Address::START`].
pub fn compile(term: &Term) -> Vec<Instruction> {
    Code::compile(Rc::new(Program::new(term, Format::Term))).instructions
}

fn de_bruijn(term: &Term) -> String {
    let mut text = Vec::new();
    lambda::print(term, Format::DeBruijn, &mut text).expect("every term has a de Bruijn form");
    String::from_utf8_lossy(&text).into_owned()
}
