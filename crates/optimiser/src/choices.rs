//! Moves a call into a choice between constants, so that each copy is a constant too.
//!
//! ```text
//! case (case c of A -> a; B -> b) of x -> case f x of …   ⇒   case (case c of A -> f a; B -> f b) of …
//! ```

use lamella_stg::{Atom, Expr, ExprId, Program, Var};

use crate::edit::{collapse, displace};
use crate::usage::Census;

const MAX_CHOICES: usize = 4;

pub fn distribute(program: &mut Program, root: ExprId) {
    let census = Census::new(program, root);
    let mut is_global = vec![false; program.var_count()];
    (program[root].bindings().iter()).for_each(|it| is_global[it.var.index()] = true);
    let is_constant = |atom: Atom| atom.var().is_none_or(|it| is_global[it.index()]);
    for &id in &census.exprs {
        let Expr::Case {
            scrutinee: choice, ..
        } = program[id]
        else {
            continue;
        };
        let branches: Vec<_> = program[choice].branches().take(MAX_CHOICES + 1).collect();
        let is_call = |&id: &ExprId| {
            matches!(program[id], Expr::Apply { .. }) && program[id].atoms().all(is_constant)
        };
        if !(2..=MAX_CHOICES).contains(&branches.len()) || !branches.iter().all(is_call) {
            continue;
        }
        while let Some((chosen, next, call)) = next_call(program, id)
            && census.of(chosen).count == 1
            && let Expr::Apply {
                function,
                arguments,
            } = program[call].clone()
            && arguments.contains(&chosen.into())
            && program[call]
                .atoms()
                .all(|it| it == chosen.into() || is_constant(it))
        {
            for &branch in &branches {
                let own = program.var(program[chosen]);
                let renamed = arguments
                    .iter()
                    .map(|&it| if it == chosen.into() { own.into() } else { it });
                let copy = Expr::apply(function, renamed.collect::<Vec<_>>());
                let copy = program.add(copy, program.span(call));
                program[branch] = Expr::sequence(displace(program, branch), own, copy);
            }
            collapse(program, id, next);
            if let Expr::Case { scrutinee, .. } = &mut program[id] {
                *scrutinee = choice;
            }
        }
    }
}

/// For `case _ of x -> case e of …`: `x`, the second `case`, and `e`.
fn next_call(program: &Program, id: ExprId) -> Option<(Var, ExprId, ExprId)> {
    match program[id] {
        Expr::Case {
            binder,
            ref alternatives,
            default: Some(next),
            ..
        } if alternatives.is_empty()
            && let Expr::Case { scrutinee, .. } = program[next] =>
        {
            Some((binder, next, scrutinee))
        }
        _ => None,
    }
}
