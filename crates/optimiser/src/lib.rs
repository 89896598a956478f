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
mod caches;
mod choices;
mod copy;
mod dependencies;
mod edit;
mod fixpoints;
mod fusion;
mod hoist;
mod integers;
mod invariants;
mod powers;
mod simplify;
mod strictness;
mod usage;
mod values;
mod workers;

use lamella_source::Span;
use lamella_stg::{Binding, Expr, ExprId, Pattern, Program};

/// What the front end promises of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Promise {
    Nothing,
    /// As in Haskell: it is well typed; of two errors it may raise either; and only an action has
    /// effects, which takes a library's parameter `world` and gives its value in `Result`. The
    /// operands of wrapping arithmetic fit 64 bits, and no divisor is 0.
    Pure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Dependencies,
    Fixpoints,
    Arity,
    Fusion,
    Strictness,
    Speculation,
    Workers,
    Simplify,
    Integers,
    Hoist,
    Caches,
    Invariants,
}

impl Pass {
    /// The passes that can be left out, by name.
    pub const OPTIONAL: [(&str, Pass); 11] = [
        ("fixpoints", Pass::Fixpoints),
        ("arity", Pass::Arity),
        ("fusion", Pass::Fusion),
        ("strictness", Pass::Strictness),
        ("speculation", Pass::Speculation),
        ("workers", Pass::Workers),
        ("simplify", Pass::Simplify),
        ("integers", Pass::Integers),
        ("hoist", Pass::Hoist),
        ("caches", Pass::Caches),
        ("invariants", Pass::Invariants),
    ];

    fn applies(self, promise: Promise) -> bool {
        match self {
            Pass::Dependencies | Pass::Arity | Pass::Simplify | Pass::Hoist => true,
            Pass::Fixpoints => promise == Promise::Nothing,
            _ => promise == Promise::Pure,
        }
    }
}

/// Workers start in the third round, and each level of a nested record takes one more.
const MAX_ROUNDS: [usize; 2] = [5, 7];
/// How many stages of a pipeline one round fuses.
const MAX_STAGES: usize = 4;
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
        let changed = match pass {
            _ if without.contains(&pass) || !pass.applies(promise) => return false,
            Pass::Dependencies => dependencies::split(program, root),
            Pass::Fixpoints => fixpoints::recognise(program, root),
            Pass::Arity => arity::raise(program, root, promise),
            Pass::Fusion => fusion::fuse(program, root, &mut growth),
            Pass::Strictness => strictness::evaluate_early(program, root),
            Pass::Speculation => values::speculate(program, root),
            Pass::Workers => workers::split(program, root),
            Pass::Simplify => simplify::run(program, root, promise, &mut growth),
            Pass::Integers => integers::keep_raw(program, root),
            Pass::Hoist => hoist::closed_bindings(program, root),
            Pass::Caches => caches::share_constants(program, root),
            Pass::Invariants => invariants::share(program, root),
        };
        observe(pass, program);
        changed
    };
    run(Pass::Dependencies);
    for round in 0..MAX_ROUNDS[promise as usize].min(MAX_WORK / size) {
        let mut changed = run(Pass::Fixpoints);
        // Until dictionaries and small functions are gone, there is little to see.
        if round > 0 {
            for _ in 0..MAX_STAGES {
                if !run(Pass::Fusion) {
                    break;
                }
                changed = true;
                run(Pass::Dependencies);
            }
            changed |= run(Pass::Arity) | run(Pass::Strictness) | run(Pass::Speculation);
        }
        // A function with raw parameters can no longer gain arity.
        if round > 1 {
            changed |= run(Pass::Workers);
        }
        changed |= run(Pass::Simplify);
        run(Pass::Dependencies);
        if !changed && round > promise as usize {
            break;
        }
    }
    run(Pass::Integers);
    // A function inside a recursive group is seen to be closed only once the group has moved.
    run(Pass::Hoist);
    run(Pass::Hoist);
    run(Pass::Caches);
    run(Pass::Invariants);
    unnest(program);
    program.is_well_typed = promise == Promise::Pure;
}

/// Whether a `case` with this pattern performs an action.
fn is_result(program: &Program, pattern: &Pattern) -> bool {
    matches!(*pattern, Pattern::Constructor(it, _) if program.constructor_name(it) == "Result")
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
