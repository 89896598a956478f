//! The optimiser: STG to STG, with a file for each pass.
//!
//! A pass keeps results, termination and the order of effects, repeats no work, and keeps a lambda
//! term's normal form. It does not keep the fuel that a run uses.
//!
//! This crate is internal to Lamella and promises no stable interface.

mod arity;
mod copy;
mod dependencies;
mod fixpoints;
mod float;
mod hoist;
mod simplify;
mod usage;

use lamella_source::Span;
use lamella_stg::{Binding, Expr, ExprId, Program};

const MAX_ROUNDS: usize = 12;
/// How many expressions all the rounds together may visit. A larger program gets fewer rounds.
const MAX_WORK: usize = 4_000_000;

pub fn optimise(program: &mut Program) {
    optimise_observed(program, |_, _| {});
}

/// Optimises a checked program, and shows it to `observe` after each pass, with the pass's name.
pub fn optimise_observed(program: &mut Program, mut observe: impl FnMut(&str, &Program)) {
    let size = program.expr_count();
    let mut growth = 2 * size + 1000;
    nest(program);
    let mut run = |name, pass: &mut dyn FnMut(&mut Program, ExprId) -> bool| {
        let changed = pass(program, program.globals[0].body);
        observe(name, program);
        changed
    };
    for _ in 0..MAX_ROUNDS.min(MAX_WORK / size) {
        let changed = run("dependencies", &mut dependencies::split)
            | run("fixpoints", &mut fixpoints::recognise)
            | run("float", &mut float::expose_functions)
            | run("arity", &mut arity::raise)
            | run("simplify", &mut |it, root| {
                simplify::run(it, root, &mut growth)
            });
        if !changed {
            break;
        }
    }
    // A function in a recursive group is seen to be closed only once the group has moved.
    run("hoist", &mut hoist::closed_bindings);
    run("hoist", &mut hoist::closed_bindings);
}

/// Makes the program one expression, so that no pass has to treat the top level apart.
fn nest(program: &mut Program) {
    let body = program.add(Expr::atom(program.main), Span::NONE);
    let all = Expr::Let {
        recursive: true,
        bindings: std::mem::take(&mut program.globals).into(),
        body,
    };
    program.main = program.var(program[program.main]);
    let main = Binding {
        var: program.main,
        parameters: Box::default(),
        updatable: true,
        body: program.add(all, Span::NONE),
    };
    program.globals.push(main);
}
