//! Turns fixed-point combinators into `letrec`, so that recursive calls are known calls.
//!
//! Three small rules cover Curry's Y, the strict Z, Turing's Θ and hand-made self-application:
//!
//! ```text
//! let w = \x ys -> ... x x ... in ... w w ...   ⇒   letrec w = \ys -> ... w ... in ... w ...
//! letrec w = \f -> ... w f ...                  ⇒   let w = \f -> letrec r = \ -> ... r ... in r
//! letrec w = \ -> let g = \y -> ... in g        ⇒   letrec w = \ => let g = \y -> ... in g
//! ```
//!
//! The first two make a thunk that is evaluated at each use, as the self-application was. The third
//! shares it only where that shares no work, so no program holds on to more than it did.

use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Program, Var};
use rustc_hash::FxHashMap;

use crate::edit::binding_mut;
use crate::usage::Census;

/// How large a body is searched for Turing's form, and how many `let`s may precede a function.
const MAX_SEARCH: usize = 64;

/// A `let`, and which of its bindings.
type Site = (ExprId, usize);

pub fn recognise(program: &mut Program, root: ExprId) -> bool {
    let census = Census::new(program, root);
    // Calls of these drop their first argument, and go to another variable.
    let mut shortened = FxHashMap::default();
    let mut changed = false;
    for &id in &census.exprs {
        for index in 0..program[id].bindings().len() {
            changed |= self_application(program, (id, index), &census, &mut shortened)
                || static_argument(program, (id, index))
                || tie_knot(program, (id, index));
        }
        if let Expr::Apply {
            function: Atom::Var(function),
            arguments,
        } = &mut program[id]
            && let Some(&target) = shortened.get(function)
        {
            (*function, *arguments) = (target, arguments[1..].into());
        }
    }
    changed
}

fn self_application(
    program: &mut Program,
    (id, index): Site,
    census: &Census,
    shortened: &mut FxHashMap<Var, Var>,
) -> bool {
    let is_only_self_applied = |var| census.of(var).count == 2 * census.of(var).self_applications;
    if let Expr::Let {
        recursive,
        bindings,
        ..
    } = &mut program[id]
        && let binding = &mut bindings[index]
        && let [itself, ref rest @ ..] = *binding.parameters
        && census.of(binding.var).count > 0
        && is_only_self_applied(binding.var)
        && is_only_self_applied(itself)
    {
        shortened.extend([(binding.var, binding.var), (itself, binding.var)]);
        (*recursive, binding.parameters) = (true, rest.into());
        return true;
    }
    false
}

fn static_argument(program: &mut Program, (id, index): Site) -> bool {
    let (
        Expr::Let {
            recursive: true, ..
        },
        binding,
    ) = (&program[id], &program[id].bindings()[index])
    else {
        return false;
    };
    let (var, body, &[parameter]) = (binding.var, binding.body, &*binding.parameters) else {
        return false;
    };
    let inside: Vec<_> = program.walk(body).take(MAX_SEARCH).collect();
    let first_argument = |id: ExprId, callee: Var| match &program[id] {
        Expr::Apply {
            function,
            arguments,
        } if *function == callee.into() => arguments.first().copied(),
        _ => None,
    };
    let passes_it_on = |&id: &ExprId| first_argument(id, var) == Some(parameter.into());
    let recursive_calls: Vec<_> = inside.iter().copied().filter(passes_it_on).collect();
    let mentions = inside.iter().flat_map(|&id| program[id].atoms());
    if inside.len() == MAX_SEARCH
        || recursive_calls.is_empty()
        || !inside
            .iter()
            .any(|&id| first_argument(id, parameter).is_some())
        || mentions.filter(|&atom| atom == var.into()).count() != recursive_calls.len()
    {
        return false;
    }
    let result = program.var(program[var]);
    for call in recursive_calls {
        let rest: Box<[Atom]> = program[call].atoms().skip(2).collect();
        program[call] = Expr::apply(result, rest);
    }
    let knot = Binding {
        var: result,
        parameters: Box::default(),
        updatable: false,
        body,
    };
    let tail = program.add(Expr::atom(result), program.span(body));
    binding_mut(program, id, index).body = program.add_let(true, knot, tail);
    true
}

fn tie_knot(program: &mut Program, (id, index): Site) -> bool {
    let (
        Expr::Let {
            recursive: true, ..
        },
        binding,
    ) = (&program[id], &program[id].bindings()[index])
    else {
        return false;
    };
    let inside = |&id: &ExprId| match program[id] {
        Expr::Let { body, .. } => Some(body),
        _ => None,
    };
    let spine = || std::iter::successors(Some(binding.body), inside).take(MAX_SEARCH);
    let allocated = || spine().flat_map(|id| program[id].bindings());
    let is = |body: Option<ExprId>, var: Var| {
        body.and_then(|it| program[it].as_atom()) == Some(var.into())
    };
    let shares_no_work = program.form(binding) == Form::ByName
        && allocated().any(|it| program.form(it) == Form::Function && is(spine().last(), it.var))
        && allocated().all(|it| program.form(it) != Form::Thunk || is(Some(it.body), binding.var));
    binding_mut(program, id, index).updatable |= shares_no_work;
    shares_no_work
}
