//! Call by need, after Piróg and Biernacki, "A Systematic Derivation of the STG Machine Verified
//! in Coq": from the natural semantics of STG to its machine, in five levels.
//!
//! Every level is extended in the same way to all of [`lamella_stg`], and takes its primitives and
//! its choice of a branch from `operations`.

mod accumulator;
mod answer;
mod arguments;
mod cell;
mod closure;
mod code;
mod collect;
mod configuration;
mod dcps;
mod derivation;
mod environment;
mod heap;
mod natural;
mod operations;
mod show;
mod similarity;
mod stg;
mod term;
#[cfg(test)]
mod tests;
mod value;

use std::cell::LazyCell;
use std::rc::Rc;

use lamella_source::Span;
use lamella_stg::Program;

pub use answer::{Answer, Node};
use code::Code;
use dcps::Dcps;
use similarity::Similarity;
use stg::Stg;

use crate::{Level, Observer, Rules, Stop, Tower, Verdict, level, lockstep};

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct TooLarge(Box<str>);

type Run = fn(&Code, &mut dyn Observer) -> Result<(), Stop>;

/// The levels `natural`, `accumulator`, `environment`, `dcps` and `stg`, for a checked program.
pub fn tower<'p>(program: &'p Program, answer: Answer<'p>) -> Tower<'p> {
    let code = Rc::new(LazyCell::new(move || Code::new(program, answer)));
    let level = |name, rules, run: Run| {
        let (code, text) = (code.clone(), || lamella_stg::print(program));
        Level::new(name, rules, text, move |observer| match &**code {
            Ok(code) => run(code, observer),
            Err(refusal) => Err(Stop::stuck(TooLarge(refusal.message.clone()), Span::NONE)),
        })
    };
    let run_dcps: Run = |code, observer| level::run(Dcps::new(code), observer);
    let run_stg: Run = |code, observer| level::run(Stg::new(code), observer);
    vec![
        level("natural", natural::Rule::ALL, natural::run),
        level("accumulator", accumulator::Rule::ALL, accumulator::run),
        level("environment", environment::Rule::ALL, environment::run),
        level("dcps", dcps::Rule::ALL, run_dcps),
        level("stg", stg::Rule::ALL, run_stg).refining(move |input, limits| {
            let Ok(code) = &**code else {
                return Verdict::Unfinished;
            };
            let (upper, lower) = (Dcps::new(code), Stg::new(code));
            lockstep(Similarity::new(code), upper, lower, input, limits)
        }),
    ]
}
