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

use crate::usage::{Census, Spine, binding_mut};

/// How large a body is searched for Turing's form, and how many `let`s may precede a function.
const MAX_SEARCH: usize = 64;

pub fn recognise(program: &mut Program, root: ExprId) -> bool {
    let census = Census::new(program, root);
    // Calls of these drop their first argument, and go to another variable.
    let mut shortened = FxHashMap::default();
    let mut changed = false;
    for &id in &census.exprs {
        match &mut program[id] {
            Expr::Let { recursive, .. } => {
                changed |= match *recursive {
                    false => self_application(program, id, &census, &mut shortened),
                    true => static_argument(program, id) || tie_knot(program, id),
                }
            }
            Expr::Apply {
                function: Atom::Var(function),
                arguments,
            } => {
                if let Some(&target) = shortened.get(function) {
                    (*function, *arguments) = (target, arguments[1..].into());
                }
            }
            _ => {}
        }
    }
    changed
}

fn self_application(
    program: &mut Program,
    id: ExprId,
    census: &Census,
    shortened: &mut FxHashMap<Var, Var>,
) -> bool {
    let is_only_self_applied = |var| census.of(var).count == 2 * census.of(var).self_applications;
    if let Expr::Let {
        recursive,
        bindings,
        ..
    } = &mut program[id]
        && let [binding] = &mut **bindings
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

fn static_argument(program: &mut Program, id: ExprId) -> bool {
    let [binding] = program[id].bindings() else {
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
    binding_mut(program, id, 0).body = program.add_let(true, knot, tail);
    true
}

fn tie_knot(program: &mut Program, id: ExprId) -> bool {
    let [binding] = program[id].bindings() else {
        return false;
    };
    let is_itself = |thunk: &Binding| program[thunk.body].as_atom() == Some(binding.var.into());
    let shares_no_work = program.form(binding) == Form::ByName
        && Spine::of(program, binding.body, MAX_SEARCH)
            .is_some_and(|it| it.thunks().all(is_itself));
    binding_mut(program, id, 0).updatable |= shares_no_work;
    shares_no_work
}
