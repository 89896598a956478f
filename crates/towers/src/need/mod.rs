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
mod pace;
mod show;
mod similarity;
mod stg;
mod survey;
mod term;
#[cfg(test)]
mod tests;
mod value;

use std::cell::LazyCell;
use std::rc::Rc;

use lamella_source::{Diagnostic, Span};
use lamella_stg::Program;

pub use answer::{Answer, Node};
use code::Code;
use dcps::Dcps;
use similarity::Similarity;
use stg::Stg;

use crate::figures::with_figures;
use crate::{Abreast, Level, Observer, Rules, Stop, Tower, Trial, Verdict, level, lockstep};

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct TooLarge(Box<str>);

type Run = fn(&Code, &mut dyn Observer) -> Result<(), Stop>;

fn loaded<'a, 'p>(code: &'a Result<Code<'p>, Diagnostic>) -> Result<&'a Code<'p>, Stop> {
    let refuse = |it: &Diagnostic| Stop::stuck(TooLarge(it.message.clone()), Span::NONE);
    code.as_ref().map_err(refuse)
}

/// The levels `natural`, `accumulator`, `environment`, `dcps` and `stg`, for a checked program.
pub fn tower<'p>(program: &'p Program, answer: Answer<'p>) -> Tower<'p> {
    let code = Rc::new(LazyCell::new(move || Code::new(program, answer)));
    let level = |name, rules, run: Run| {
        let (code, text) = (code.clone(), || lamella_stg::print(program));
        Level::new(name, rules, text, move |observer| {
            run(loaded(&code)?, observer)
        })
    };
    let run_dcps: Run = |code, observer| level::run(Dcps::new(code), observer);
    let run_stg: Run = |code, observer| level::run(Stg::new(code), observer);
    let big_step = |name, rules, run: Run| {
        let code = code.clone();
        let pace = move |trial: Trial| match &**code {
            Ok(code) => pace::pace(code, run, trial),
            Err(_) => Verdict::Unfinished,
        };
        let pace: Option<Box<Abreast>> = Some(Box::new(pace));
        Level {
            pace,
            ..level(name, rules, run)
        }
    };
    let (surveyed, refined) = (code.clone(), code.clone());
    let levels = vec![
        big_step("natural", natural::Rule::ALL, natural::run),
        big_step("accumulator", accumulator::Rule::ALL, accumulator::run),
        big_step("environment", environment::Rule::ALL, environment::run),
        level("dcps", dcps::Rule::ALL, run_dcps),
        level("stg", stg::Rule::ALL, run_stg)
            .surveyed(move |surveyor| survey::run(loaded(&surveyed)?, surveyor))
            .refining(move |trial| {
                let Ok(code) = &**refined else {
                    return Verdict::Unfinished;
                };
                let (upper, lower) = (Dcps::new(code), Stg::new(code));
                lockstep(Similarity::new(code), upper, lower, trial)
            }),
    ];
    with_figures(levels, include_str!("figures.txt"))
}
