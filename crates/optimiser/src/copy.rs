//! Copies a small binding, with new variables for all that it binds.

use lamella_stg::{Alternative, Atom, Binding, Expr, ExprId, Pattern, Program, Var};
use rustc_hash::FxHashMap;

pub fn copy(program: &mut Program, binding: &Binding) -> Binding {
    let renamed = FxHashMap::default();
    let (mut copier, mut binding) = (Copier { program, renamed }, binding.clone());
    copier.closure(&mut binding);
    binding
}

struct Copier<'p> {
    program: &'p mut Program,
    renamed: FxHashMap<Var, Var>,
}

impl Copier<'_> {
    fn bind(&mut self, var: &mut Var) {
        let fresh = self.program.var(self.program[*var]);
        self.renamed.insert(std::mem::replace(var, fresh), fresh);
    }

    fn mention(&self, var: &mut Var) {
        *var = *self.renamed.get(var).unwrap_or(var);
    }

    fn atoms(&self, atoms: &mut [Atom]) {
        for atom in atoms {
            if let Atom::Var(var) = atom {
                self.mention(var);
            }
        }
    }

    fn closure(&mut self, binding: &mut Binding) {
        binding.parameters.iter_mut().for_each(|it| self.bind(it));
        self.expr(&mut binding.body);
    }

    fn expr(&mut self, id: &mut ExprId) {
        let mut expr = self.program[*id].clone();
        match &mut expr {
            Expr::Apply {
                function,
                arguments,
            } => {
                self.atoms(std::slice::from_mut(function));
                self.atoms(arguments);
            }
            Expr::Construct { fields, .. } => self.atoms(fields),
            Expr::Primitive { operands, .. } => self.atoms(operands),
            Expr::Let { bindings, body, .. } => {
                bindings.iter_mut().for_each(|it| self.bind(&mut it.var));
                bindings.iter_mut().for_each(|it| self.closure(it));
                self.expr(body);
            }
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                self.expr(scrutinee);
                self.bind(binder);
                for Alternative { pattern, body } in alternatives {
                    if let Pattern::Constructor(_, fields) = pattern {
                        fields.iter_mut().for_each(|it| self.bind(it));
                    }
                    self.expr(body);
                }
                default.iter_mut().for_each(|it| self.expr(it));
            }
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => {
                self.bind(label);
                parameters.iter_mut().for_each(|it| self.bind(it));
                self.expr(target);
                self.expr(body);
            }
            Expr::Jump { label, arguments } => {
                self.mention(label);
                self.atoms(arguments);
            }
        }
        *id = self.program.add(expr, self.program.span(*id));
    }
}
