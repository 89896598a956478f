//! Copies code, with new variables for all that it binds.

use lamella_source::deeper;
use lamella_stg::{Atom, Binding, ExprId, Program, Renaming, Var};
use rustc_hash::FxHashMap;

pub fn copy(program: &mut Program, binding: &Binding) -> Binding {
    let mut binding = binding.clone();
    Copier::new(program).closure(&mut binding);
    binding
}

pub struct Copier<'p> {
    program: &'p mut Program,
    /// What stands for each of these variables in the copy.
    pub renamed: FxHashMap<Var, Atom>,
    /// An expression, and another to copy in its place.
    pub shortcut: Option<(ExprId, ExprId)>,
}

impl<'p> Copier<'p> {
    pub fn new(program: &'p mut Program) -> Self {
        let (renamed, shortcut) = Default::default();
        Copier {
            program,
            renamed,
            shortcut,
        }
    }
}

impl Renaming for Copier<'_> {
    fn binder(&mut self, var: &mut Var) {
        let fresh = self.program.var(self.program[*var]);
        (self.renamed).insert(std::mem::replace(var, fresh), fresh.into());
    }

    fn mention(&mut self, label: &mut Var) {
        let renamed = self.renamed.get(label).and_then(|it| it.var());
        *label = renamed.unwrap_or(*label);
    }

    fn atoms(&mut self, atoms: &mut [Atom]) {
        for atom in atoms {
            *atom = *atom
                .var()
                .and_then(|it| self.renamed.get(&it))
                .unwrap_or(atom);
        }
    }

    fn child(&mut self, id: &mut ExprId) {
        let original = (self.shortcut.filter(|it| it.0 == *id)).map_or(*id, |it| it.1);
        let mut expr = self.program[original].clone();
        deeper(|| self.node(&mut expr));
        *id = self.program.add(expr, self.program.span(original));
    }
}
