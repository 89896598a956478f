//! Replaces the indices in a node, which is all that copying code takes, within a program or out
//! of one.

use crate::syntax::*;

/// What to do with each kind of index. A variable's binder is met before its uses.
pub trait Renaming: Sized {
    fn binder(&mut self, var: &mut Var);
    fn mention(&mut self, var: &mut Var);
    fn child(&mut self, id: &mut ExprId);
    fn constructor(&mut self, _constructor: &mut Constructor) {}
    fn literal(&mut self, _literal: &mut Literal) {}

    /// Renames a binding's parameters and body, but not its variable.
    fn closure(&mut self, binding: &mut Binding) {
        binding.parameters.iter_mut().for_each(|it| self.binder(it));
        self.child(&mut binding.body);
    }

    fn atoms(&mut self, atoms: &mut [Atom]) {
        for atom in atoms {
            match atom {
                Atom::Var(var) => self.mention(var),
                Atom::Literal(literal) => self.literal(literal),
            }
        }
    }

    fn node(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Apply {
                function,
                arguments,
            } => {
                self.atoms(std::slice::from_mut(function));
                self.atoms(arguments);
            }
            Expr::Construct {
                constructor,
                fields,
            } => {
                self.constructor(constructor);
                self.atoms(fields);
            }
            Expr::Primitive { operands, .. } => self.atoms(operands),
            Expr::Let { bindings, body, .. } => {
                bindings.iter_mut().for_each(|it| self.binder(&mut it.var));
                bindings.iter_mut().for_each(|it| self.closure(it));
                self.child(body);
            }
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                self.child(scrutinee);
                self.binder(binder);
                for Alternative { pattern, body } in alternatives {
                    match pattern {
                        Pattern::Constructor(constructor, fields) => {
                            self.constructor(constructor);
                            fields.iter_mut().for_each(|it| self.binder(it));
                        }
                        Pattern::Literal(literal) => self.literal(literal),
                    }
                    self.child(body);
                }
                default.iter_mut().for_each(|it| self.child(it));
            }
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => {
                self.binder(label);
                parameters.iter_mut().for_each(|it| self.binder(it));
                self.child(target);
                self.child(body);
            }
            Expr::Jump { label, arguments } => {
                self.mention(label);
                self.atoms(arguments);
            }
        }
    }
}
