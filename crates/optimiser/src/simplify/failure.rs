//! Code that is sure to throw. It is left where it is, so that it stays out of the usual path, and
//! it needs no context.

use lamella_stg::{Atom, Binding, Expr, ExprId, Primitive};

use super::Simplifier;
use crate::Promise;

/// How many nodes may come before the throw.
const MAX_SEARCH: usize = 24;

impl Simplifier<'_> {
    /// Notes which of these bindings fail. Each must come after those that it uses.
    pub(super) fn find_failures(&mut self, bindings: &[Binding]) {
        for binding in bindings {
            let fails = self.fails(binding.body);
            self.facts[binding.var].fails_after = fails.then_some(binding.parameters.len() as u32);
        }
    }

    pub(super) fn fails(&self, mut id: ExprId) -> bool {
        for _ in (0..MAX_SEARCH).filter(|_| self.promise == Promise::Pure) {
            id = match &self.program[id] {
                Expr::Let { body, .. } => *body,
                Expr::Case { scrutinee, .. } if self.throws(*scrutinee) => return true,
                case @ Expr::Case { .. } => {
                    match (case.branches().next(), case.branches().nth(1)) {
                        (Some(only), None) => only,
                        _ => return false,
                    }
                }
                _ => return self.throws(id),
            };
        }
        false
    }

    fn throws(&self, id: ExprId) -> bool {
        match &self.program[id] {
            Expr::Primitive { primitive, .. } => *primitive == Primitive::Raise,
            Expr::Apply {
                function,
                arguments,
            } => self.call_fails(*function, arguments.len()),
            Expr::Jump { label, .. } => self.facts[*label].fails_after.is_some(),
            _ => false,
        }
    }

    pub(super) fn call_fails(&self, function: Atom, arguments: usize) -> bool {
        let function = self.facts.resolve(function).var();
        let arity = function.and_then(|it| self.facts[it].fails_after);
        arity.is_some_and(|it| it as usize <= arguments)
    }
}
