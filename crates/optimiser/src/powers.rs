//! Which top-level bindings may have effects, for the passes that share a call's result.

use lamella_stg::{Atom, Binding, Expr, Primitive, Program, Var};

use crate::usage::Census;

/// The most that some code, with all that it mentions, can do.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Power {
    #[default]
    Nothing,
    Calls,
    UsesArrays,
    Acts,
}

pub fn own_power(expr: &Expr) -> Power {
    use Primitive::*;
    match expr {
        Expr::Apply { arguments, .. } if !arguments.is_empty() => Power::Calls,
        Expr::Primitive { primitive, .. } if !primitive.is_pure() => match primitive {
            Raise => Power::Nothing,
            NewCell | ReadCell | WriteCell | Catch | ReadByte | WriteByte | WriteDecimal
            | System => Power::Acts,
            _ => Power::UsesArrays,
        },
        _ => Power::Nothing,
    }
}

/// By variable. Calls do not count, since mentioning a closure is no call.
pub fn powers(program: &Program, globals: &[Binding], census: &Census) -> Vec<Power> {
    let mut users: Vec<Vec<Var>> = vec![Vec::new(); program.var_count()];
    let mut pending = Vec::new();
    for global in globals {
        let mut power = Power::Nothing;
        for expr in program.walk(global.body).map(|id| &program[id]) {
            power = power.max(own_power(expr));
            (expr.atoms().filter_map(Atom::var)).for_each(|it| users[it.index()].push(global.var));
        }
        pending.extend((power > Power::Calls).then_some((global.var, power)));
    }
    let mut powers = vec![Power::Nothing; program.var_count()];
    while let Some((var, power)) = pending.pop() {
        if powers[var.index()] < power {
            powers[var.index()] = power;
            pending.extend(users[var.index()].iter().map(|&user| (user, power)));
        }
    }
    // What `catch#` evaluates is an action, though it is a thunk.
    for expr in census.exprs.iter().map(|&id| &program[id]) {
        if let Expr::Primitive {
            primitive: Primitive::Catch,
            operands,
        } = expr
            && let Atom::Var(attempt) = operands[0]
        {
            powers[attempt.index()] = Power::Acts;
        }
    }
    powers
}
