//! Gives a function that returns a function the parameters of both.
//!
//! ```text
//! f = \x -> let g = \y -> e in g   ⇒   f = \x z -> let g = \y -> e in g z
//! ```
//!
//! The simplifier then inlines `g`. If `f` makes a thunk before it returns, the calls of `g` share
//! that work, so `f` takes only as many arguments as all its callers give it.

use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Program, Rep, Var};

use crate::usage::{Census, Spine, binding_mut};

/// A wider call is no faster than two.
const MAX_ARITY: usize = 12;
const MAX_LETS: usize = 32;

pub fn raise(program: &mut Program, root: ExprId) -> bool {
    let census = Census::new(program, root);
    let mut changed = false;
    for &id in census.exprs.iter().rev() {
        for index in 0..program[id].bindings().len() {
            let Some((tail, function, wanted)) =
                gain(program, &program[id].bindings()[index], &census)
            else {
                continue;
            };
            let added: Vec<Var> = wanted.iter().map(|&it| program.var(program[it])).collect();
            let arguments: Box<[Atom]> = added.iter().copied().map(Atom::Var).collect();
            program[tail] = Expr::apply(function, arguments);
            let parameters = &mut binding_mut(program, id, index).parameters;
            *parameters = [&**parameters, &added].concat().into();
            changed = true;
        }
    }
    changed
}

/// Where a binding returns a function, which function, and the parameters to take over from it.
fn gain(program: &Program, binding: &Binding, census: &Census) -> Option<(ExprId, Var, Vec<Var>)> {
    let is_tagged = |&var: &Var| program[var].rep == Rep::Word;
    if !matches!(program.form(binding), Form::Function | Form::ByName)
        || !binding.parameters.iter().all(is_tagged)
    {
        return None;
    }
    let spine = Spine::of(program, binding.body, MAX_LETS)?;
    let limit = match spine.thunks().next() {
        Some(_) => MAX_ARITY.min(census.of(binding.var).fewest_arguments as usize),
        None => MAX_ARITY,
    };
    let wanted = spine.function.parameters.iter().copied();
    let wanted: Vec<_> = wanted
        .take(limit.saturating_sub(binding.parameters.len()))
        .collect();
    let is_only_returned = census.of(spine.function.var).count == 1;
    (is_only_returned && !wanted.is_empty()).then_some((spine.tail, spine.function.var, wanted))
}
