//! Changes to the tree that several passes make. Each leaves an expression's parent as it is.

use lamella_stg::{Alternative, Binding, Expr, ExprId, Pattern, Program, Var};

/// One of the bindings of the `let` at `id`.
pub fn binding_mut(program: &mut Program, id: ExprId, index: usize) -> &mut Binding {
    match &mut program[id] {
        Expr::Let { bindings, .. } => &mut bindings[index],
        _ => unreachable!("the caller has seen the binding"),
    }
}

/// Adds a binding to the `let` at `id`, which becomes recursive.
pub fn add_binding(program: &mut Program, id: ExprId, binding: Binding) {
    let (mut bindings, body) = crate::take_root(program, id);
    bindings.push(binding);
    crate::put_root(program, id, bindings, body);
}

pub fn function(var: Var, parameters: impl Into<Box<[Var]>>, body: ExprId) -> Binding {
    Binding {
        var,
        parameters: parameters.into(),
        updatable: false,
        body,
    }
}

/// Moves an expression to a new place, which it gives. The old one must be filled again.
pub fn displace(program: &mut Program, id: ExprId) -> ExprId {
    let (expr, span) = (program.take(id), program.span(id));
    program.add(expr, span)
}

/// Puts the expression at `from` in the place of the one at `id`.
pub fn collapse(program: &mut Program, id: ExprId, from: ExprId) {
    let (expr, span) = (program.take(from), program.span(from));
    program.replace(id, expr, span);
}

/// Puts `case first of binder { pattern -> … }` around an expression, and gives its new place.
pub fn precede(
    program: &mut Program,
    id: ExprId,
    first: Expr,
    binder: Var,
    pattern: Option<Pattern>,
) -> ExprId {
    let body = displace(program, id);
    program[id] = Expr::Case {
        scrutinee: program.add(first, program.span(id)),
        binder,
        default: pattern.is_none().then_some(body),
        alternatives: (pattern.into_iter())
            .map(|pattern| Alternative { pattern, body })
            .collect(),
    };
    body
}
