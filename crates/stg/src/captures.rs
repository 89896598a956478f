//! Free variables: what each closure captures, and what stays live across each `case`.
//!
//! Top-level variables are never counted. The work is linear in the size of the program plus the
//! size of the answer: a use adds its variable to each open scope that lacks it, from the inside
//! out, and stops at the first that has it.

use std::ops::Range;

use lamella_source::{Diagnostic, deeper};

use crate::Program;
use crate::syntax::*;

/// The sum of all sets can be quadratic in the program. Past this it is refused.
const MAX_CAPTURES: usize = 100_000_000;

/// The free variables of a checked program, with the tagged words first in each set.
pub struct Captures {
    pool: Vec<Var>,
    /// By the variable of a binding, the label of a join point, or the binder of a `case`.
    sets: Vec<Range<u32>>,
}

impl Captures {
    pub fn new(program: &Program) -> Result<Captures, Diagnostic> {
        let mut analysis = Analysis {
            program,
            captures: Captures {
                pool: Vec::new(),
                sets: vec![0..0; program.var_count()],
            },
            scopes: Vec::new(),
            reach: vec![u32::MAX; program.var_count()],
            total: 0,
        };
        (program.globals.iter()).for_each(|binding| analysis.closure(binding));
        if analysis.total > MAX_CAPTURES {
            return Err(Diagnostic::new(format!(
                "the program is too large: its closures capture more than {MAX_CAPTURES} variables"
            )));
        }
        Ok(analysis.captures)
    }

    /// For the variable of a binding, what its closure captures, apart from itself. For a label,
    /// what its target uses. For the binder of a `case` that [suspends](Self::suspends), what its
    /// branches use.
    #[inline]
    pub fn of(&self, var: Var) -> &[Var] {
        let Range { start, end } = self.sets[var.index()];
        &self.pool[start as usize..end as usize]
    }

    /// The sum of the sizes of all sets.
    pub fn total(&self) -> usize {
        self.pool.len()
    }

    /// Whether other code may run while this scrutinee is evaluated.
    #[inline]
    pub fn suspends(scrutinee: &Expr) -> bool {
        !matches!(scrutinee, Expr::Primitive { primitive, .. } if !primitive.evaluates())
    }
}

struct Analysis<'p> {
    program: &'p Program,
    captures: Captures,
    /// What each open scope has been seen to use, the innermost last.
    scopes: Vec<Vec<Var>>,
    /// For each variable, how many of the open scopes already have it or lie outside its binder.
    reach: Vec<u32>,
    total: usize,
}

impl Analysis<'_> {
    fn bind(&mut self, vars: &[Var]) {
        for var in vars {
            self.reach[var.index()] = self.scopes.len() as u32;
        }
    }

    fn mention(&mut self, var: Var) {
        let reach = self.reach[var.index()] as usize;
        if reach < self.scopes.len() && self.total <= MAX_CAPTURES {
            self.total += self.scopes.len() - reach;
            self.scopes[reach..].iter_mut().for_each(|s| s.push(var));
            self.bind(&[var]);
        }
    }

    /// Records, under `key`, what `inside` uses from outside.
    fn scope(&mut self, key: Var, inside: impl FnOnce(&mut Self)) {
        self.scopes.push(Vec::new());
        inside(self);
        let mut used = self.scopes.pop().unwrap_or_default();
        used.sort_by_key(|&var| self.program[var].rep != Rep::Word);
        self.bind(&used);
        let pool = &mut self.captures.pool;
        let start = pool.len() as u32;
        pool.extend(used.into_iter().filter(|&var| var != key));
        self.captures.sets[key.index()] = start..pool.len() as u32;
    }

    fn closure(&mut self, binding: &Binding) {
        self.scope(binding.var, |this| {
            this.bind(&binding.parameters);
            this.expr(binding.body);
        });
    }

    fn expr(&mut self, id: ExprId) {
        deeper(|| self.node(&self.program[id]));
    }

    fn node(&mut self, expr: &Expr) {
        (expr.atoms().filter_map(Atom::var)).for_each(|var| self.mention(var));
        match expr {
            Expr::Apply { .. } | Expr::Construct { .. } | Expr::Primitive { .. } => {}
            Expr::Let { bindings, body, .. } => {
                bindings.iter().for_each(|each| self.bind(&[each.var]));
                bindings.iter().for_each(|each| self.closure(each));
                self.expr(*body);
            }
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                ..
            } => {
                self.expr(*scrutinee);
                let branches = |this: &mut Self| {
                    this.bind(&[*binder]);
                    (alternatives.iter()).for_each(|each| this.bind(each.pattern.variables()));
                    expr.branches().for_each(|branch| this.expr(branch));
                };
                if Captures::suspends(&self.program[*scrutinee]) {
                    self.scope(*binder, branches);
                } else {
                    branches(self);
                }
            }
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => {
                self.scope(*label, |this| {
                    this.bind(parameters);
                    this.expr(*target);
                });
                self.expr(*body);
            }
            Expr::Jump { label, .. } => {
                for index in self.captures.sets[label.index()].clone() {
                    self.mention(self.captures.pool[index as usize]);
                }
            }
        }
    }
}
