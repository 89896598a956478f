//! Gives a function that returns a function the parameters of both.
//!
//! ```text
//! f = \x -> e   ⇒   f = \x y -> let t = \ => e in t y
//! ```
//!
//! The simplifier then moves `y` to where `e` makes its function. That repeats the rest of `e` at
//! each call of a shared `f x`, so it is done only where
//! - `e` does nothing but allocate functions, or
//! - every call gives `f` that many arguments, or
//! - the new parameter is an action's world: as GHC does, take it that `f x` is performed once.

use std::cmp::max_by_key;

use lamella_source::Span;
use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Program, Rep, Var};

use crate::Promise;
use crate::edit::binding_mut;
use crate::usage::Census;

/// A wider call is no faster than two.
const MAX_ARITY: usize = 12;
/// How many nodes of a body are searched for the functions that it returns.
const MAX_SEARCH: usize = 200;

pub fn raise(program: &mut Program, root: ExprId, promise: Promise) -> bool {
    let census = Census::new(program, root);
    let mut parameters: Vec<Box<[Var]>> = vec![Box::default(); program.var_count()];
    for binding in census.exprs.iter().flat_map(|&id| program[id].bindings()) {
        parameters[binding.var.index()] = binding.parameters.clone();
    }
    let mut changed = false;
    // Inner functions come first, and so do those that the root's others use.
    for &id in census.exprs.iter().rev() {
        for index in 0..program[id].bindings().len() {
            let binding = &program[id].bindings()[index];
            let (var, body) = (binding.var, binding.body);
            let wanted = gain(program, binding, &parameters, &census, promise);
            if wanted.is_empty() {
                continue;
            }
            let added: Vec<Var> = wanted.iter().map(|&it| program.var(program[it])).collect();
            let (thunk, span) = (program.word("f", Span::NONE), program.span(body));
            let arguments: Box<[Atom]> = added.iter().copied().map(Atom::Var).collect();
            let call = program.add(Expr::apply(thunk, arguments), span);
            let result = Binding {
                var: thunk,
                parameters: Box::default(),
                updatable: true,
                body,
            };
            let body = program.add_let(false, result, call);
            let binding = binding_mut(program, id, index);
            (binding.parameters, binding.body) =
                ([&*binding.parameters, &added].concat().into(), body);
            parameters[var.index()] = binding.parameters.clone();
            changed = true;
        }
    }
    changed
}

/// The parameters for a binding to take over from a function that it returns.
fn gain<'a>(
    program: &Program,
    binding: &Binding,
    parameters: &'a [Box<[Var]>],
    census: &Census,
    promise: Promise,
) -> &'a [Var] {
    let arity = binding.parameters.len();
    if !matches!(program.form(binding), Form::Function | Form::ByName)
        || binding
            .parameters
            .iter()
            .any(|&it| program[it].rep != Rep::Word)
    {
        return &[];
    }
    let is_world = |&var: &Var| program.var_name(var) == "world" && program[var].span == Span::NONE;
    let (mut returned, mut does_work, mut own_tail_calls): (&[Var], _, _) = (&[], false, 0);
    let (mut pending, mut budget) = (vec![binding.body], MAX_SEARCH);
    while let Some(id) = pending.pop().filter(|_| budget > 0) {
        budget -= 1;
        match &program[id] {
            Expr::Let { bindings, body, .. } => {
                does_work |= bindings
                    .iter()
                    .take(MAX_SEARCH)
                    .any(|it| program.form(it) == Form::Thunk);
                pending.push(*body);
            }
            Expr::Apply {
                function: Atom::Var(function),
                arguments,
            } => {
                own_tail_calls += u32::from(*function == binding.var && arguments.len() == arity);
                let all = parameters.get(function.index()).map_or(&[][..], |it| it);
                let missing = all.get(arguments.len()..).unwrap_or_default();
                returned = max_by_key(returned, missing, |it| {
                    (it.len(), it.last().is_some_and(is_world))
                });
            }
            Expr::Join { target, body, .. } => pending.extend([target, body]),
            other => {
                does_work = true;
                pending.extend(other.branches().take(MAX_SEARCH));
            }
        }
    }
    let usage = census.of(binding.var);
    let limit = if !does_work
        || (promise == Promise::Pure && arity > 0 && matches!(returned, [only] if is_world(only)))
    {
        MAX_ARITY
    } else if usage.fewest.arguments as usize == arity && usage.fewest.calls == own_tail_calls {
        // Its own tail calls will get the new arguments too.
        usage.next_fewest_arguments as usize
    } else {
        usage.fewest.arguments as usize
    };
    &returned[..returned
        .len()
        .min(limit.min(MAX_ARITY).saturating_sub(arity))]
}
