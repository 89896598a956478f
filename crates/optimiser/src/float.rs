//! Moves `let`s out of a thunk that only builds a function, which leaves the thunk an alias of it.
//!
//! ```text
//! let t = \ => (let a = ... in let f = \x -> ... in f) in e
//!     ⇒   let a = ... in let f = \x -> ... in let t = \ => f in e
//! ```

use lamella_stg::{Binding, Expr, ExprId, Form, Program};

use crate::usage::{Spine, binding_mut};

/// What floats is allocated even if the thunk is never needed, so little may.
const MAX_FLOATED: usize = 4;
/// A recursive thunk is nearly always needed.
const MAX_FLOATED_RECURSIVE: usize = 64;

pub fn expose_functions(program: &mut Program, root: ExprId) -> bool {
    let exprs: Vec<_> = program.walk(root).collect();
    let mut changed = false;
    for id in exprs.into_iter().rev() {
        changed |= match program[id] {
            Expr::Let { recursive, .. } if recursive => into_group(program, id),
            Expr::Let { .. } => in_front(program, id),
            _ => false,
        };
    }
    changed
}

/// The `let`s that may leave a binding, and the expression that remains.
fn floatable(program: &Program, binding: &Binding, limit: usize) -> Option<(Vec<ExprId>, ExprId)> {
    let form = program.form(binding);
    if form != Form::Thunk && form != Form::ByName {
        return None;
    }
    let spine = Spine::of(program, binding.body, limit)?;
    // A by-name thunk makes its own thunks afresh at each use.
    (form == Form::Thunk || spine.thunks().next().is_none()).then_some((spine.lets, spine.tail))
}

fn in_front(program: &mut Program, id: ExprId) -> bool {
    let [binding] = program[id].bindings() else {
        return false;
    };
    let Some((lets, tail)) = floatable(program, binding, MAX_FLOATED) else {
        return false;
    };
    // The outer `let` takes the place of the tail, which takes that of the first inner `let`.
    let (first, result) = (program.take(lets[0]), program.take(tail));
    program[lets[0]] = result;
    program[tail] = std::mem::replace(&mut program[id], first);
    true
}

fn into_group(program: &mut Program, id: ExprId) -> bool {
    let mut floated = Vec::new();
    for index in 0..program[id].bindings().len() {
        let binding = &program[id].bindings()[index];
        if let Some((lets, tail)) = floatable(program, binding, MAX_FLOATED_RECURSIVE) {
            floated.extend(lets.iter().flat_map(|&it| program[it].bindings()).cloned());
            binding_mut(program, id, index).body = tail;
        }
    }
    if let (Expr::Let { bindings, .. }, false) = (&mut program[id], floated.is_empty()) {
        *bindings = [&**bindings, &floated].concat().into();
    }
    !floated.is_empty()
}
