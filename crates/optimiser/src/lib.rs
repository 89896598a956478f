//! The optimiser: STG to STG, with a file for each pass.
//!
//! A pass keeps results, termination and the order of effects, and a lambda term's normal form. It
//! does not keep the fuel that a run uses.
//!
//! While the passes run, the program is one expression: a `letrec` of its top-level bindings, which
//! is the *root*, around the code of `main`.
//!
//! This crate is internal to Lamella and promises no stable interface.

mod arity;
mod copy;
mod dependencies;
mod fixpoints;
mod hoist;
mod simplify;
mod strictness;
mod usage;

use lamella_source::Span;
use lamella_stg::{Binding, Expr, ExprId, Program};

/// What the front end promises of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Promise {
    Nothing,
    /// As in Haskell: it is well typed; of two errors it may raise either; and only an action has
    /// effects, which takes a library's parameter `world` and gives its value in `Result`.
    Pure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Dependencies,
    Fixpoints,
    Arity,
    Strictness,
    Simplify,
    Hoist,
}

impl Pass {
    /// The passes that can be left out, by name.
    pub const OPTIONAL: [(&str, Pass); 5] = [
        ("fixpoints", Pass::Fixpoints),
        ("arity", Pass::Arity),
        ("strictness", Pass::Strictness),
        ("simplify", Pass::Simplify),
        ("hoist", Pass::Hoist),
    ];
}

const MAX_ROUNDS: usize = 5;
/// How many expressions all the rounds together may visit. A larger program gets fewer rounds.
const MAX_WORK: usize = 4_000_000;

pub fn optimise(program: &mut Program, promise: Promise, without: &[Pass]) {
    optimise_observed(program, promise, without, |_, _| {});
}

/// Optimises a checked program, and shows it to `observe` after each pass.
pub fn optimise_observed(
    program: &mut Program,
    promise: Promise,
    without: &[Pass],
    mut observe: impl FnMut(Pass, &Program),
) {
    let size = program.expr_count();
    let mut growth = 8 * size + 5000;
    nest(program);
    let mut run = |pass| {
        let root = program.globals[0].body;
        let changed = match (pass, promise) {
            _ if without.contains(&pass) => return false,
            (Pass::Fixpoints, Promise::Pure) | (Pass::Strictness, Promise::Nothing) => {
                return false;
            }
            (Pass::Dependencies, _) => dependencies::split(program, root),
            (Pass::Fixpoints, _) => fixpoints::recognise(program, root),
            (Pass::Arity, _) => arity::raise(program, root, promise),
            (Pass::Strictness, _) => strictness::evaluate_early(program, root),
            (Pass::Simplify, _) => simplify::run(program, root, promise, &mut growth),
            (Pass::Hoist, _) => hoist::closed_bindings(program, root),
        };
        observe(pass, program);
        changed
    };
    run(Pass::Dependencies);
    for round in 0..MAX_ROUNDS.min(MAX_WORK / size) {
        let mut changed = run(Pass::Fixpoints);
        // Until dictionaries and small functions are gone, there is little to see.
        if round > 0 {
            changed |= run(Pass::Arity) | run(Pass::Strictness);
        }
        changed |= run(Pass::Simplify);
        run(Pass::Dependencies);
        if !changed && round > 0 {
            break;
        }
    }
    // A function inside a recursive group is seen to be closed only once the group has moved.
    run(Pass::Hoist);
    run(Pass::Hoist);
    unnest(program);
}

fn nest(program: &mut Program) {
    let body = program.add(Expr::atom(program.main), Span::NONE);
    let root = Expr::Let {
        recursive: true,
        bindings: std::mem::take(&mut program.globals).into(),
        body,
    };
    program.main = program.var(program[program.main]);
    let main = Binding {
        var: program.main,
        parameters: Box::default(),
        updatable: true,
        body: program.add(root, Span::NONE),
    };
    program.globals.push(main);
}

fn unnest(program: &mut Program) {
    let (bindings, body) = take_root(program, program.globals[0].body);
    program.globals[0].body = body;
    program.globals.extend(bindings);
}

/// The top-level bindings and the code of `main`. The root must be filled again.
fn take_root(program: &mut Program, root: ExprId) -> (Vec<Binding>, ExprId) {
    match program.take(root) {
        Expr::Let { bindings, body, .. } => (bindings.into(), body),
        _ => unreachable!("every pass leaves the root a letrec"),
    }
}

fn put_root(program: &mut Program, root: ExprId, bindings: Vec<Binding>, body: ExprId) {
    program[root] = Expr::Let {
        recursive: true,
        bindings: bindings.into(),
        body,
    };
}
