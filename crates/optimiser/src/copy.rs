//! Copies a binding, with new variables for all that it binds.

use lamella_source::deeper;
use lamella_stg::{Binding, ExprId, Program, Renaming, Var};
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

impl Renaming for Copier<'_> {
    fn binder(&mut self, var: &mut Var) {
        let fresh = self.program.var(self.program[*var]);
        self.renamed.insert(std::mem::replace(var, fresh), fresh);
    }

    fn mention(&mut self, var: &mut Var) {
        *var = *self.renamed.get(var).unwrap_or(var);
    }

    fn child(&mut self, id: &mut ExprId) {
        let mut expr = self.program[*id].clone();
        deeper(|| self.node(&mut expr));
        *id = self.program.add(expr, self.program.span(*id));
    }
}
