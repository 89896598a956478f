//! What the simplifier knows of each variable.
//!
//! The invariant that makes inlining safe: every way in which code that is still to be simplified
//! can reach a variable is counted in its `remaining`. Dead code may leave the count too high.

use lamella_stg::{Atom, Binding, Form, Program, Var};

use crate::usage::Census;

/// Where in the output the simplifier is.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// How many closures around it may run more than once.
    lambdas: u32,
    /// How many copies of copies this code is.
    pub generation: u32,
}

impl Place {
    pub fn under_lambda(self) -> Place {
        let lambdas = self.lambdas + 1;
        Place { lambdas, ..self }
    }
}

/// A binding that has not been simplified yet.
pub struct Waiting {
    pub binding: Binding,
    pub form: Form,
    pub recursive: bool,
    pub place: Place,
}

#[derive(Default)]
struct Fact {
    alias: Option<Atom>,
    remaining: u32,
    /// Whether the output mentions it.
    emitted: bool,
    evaluated: bool,
    form: Option<Form>,
    waiting: Option<Box<Waiting>>,
}

pub struct Facts(Vec<Fact>);

impl Facts {
    pub fn new(program: &Program, census: &Census) -> Facts {
        let fact = |var| Fact {
            remaining: census.of(var).count,
            ..Fact::default()
        };
        Facts(program.vars().map(fact).collect())
    }

    /// Makes room for the variables that have been added to the program.
    pub fn extend(&mut self, program: &Program) {
        self.0.resize_with(program.var_count(), Fact::default);
    }

    pub fn resolve(&self, mut atom: Atom) -> Atom {
        while let Some(other) = atom.var().and_then(|var| self.0[var.index()].alias) {
            atom = other;
        }
        atom
    }

    /// Counts a use in new code.
    pub fn mention(&mut self, atom: Atom) {
        if let Atom::Var(var) = self.resolve(atom) {
            self.0[var.index()].remaining += 1;
        }
    }

    /// Forgets a use.
    pub fn release(&mut self, var: Var) {
        self.0[var.index()].remaining -= 1;
    }

    /// Moves a use to the output.
    pub fn emit(&mut self, var: Var) {
        self.release(var);
        self.demand(var);
    }

    pub fn demand(&mut self, var: Var) {
        self.0[var.index()].emitted = true;
    }

    /// Replaces `var` by a resolved atom, in return for one use of that.
    pub fn alias(&mut self, var: Var, atom: Atom) {
        let fact = &mut self.0[var.index()];
        (fact.alias, fact.waiting) = (Some(atom), None);
        let uses = fact.remaining;
        if let Atom::Var(other) = atom {
            self.0[other.index()].remaining += uses;
            self.release(other);
        }
    }

    pub fn wait(&mut self, binding: Binding, form: Form, recursive: bool, place: Place) {
        let fact = &mut self.0[binding.var.index()];
        fact.form = Some(form);
        fact.evaluated = matches!(form, Form::Function | Form::Constructor);
        fact.waiting = Some(Box::new(Waiting {
            binding,
            form,
            recursive,
            place,
        }));
    }

    pub fn waiting(&self, var: Var) -> Option<&Waiting> {
        self.0[var.index()].waiting.as_deref()
    }

    /// Takes a binding in order to simplify it. A recursive one stays known to the rest of its
    /// group, but only by its parameters.
    pub fn claim(&mut self, var: Var) -> Option<Waiting> {
        let slot = &mut self.0[var.index()].waiting;
        let waiting = *slot.take()?;
        if waiting.recursive {
            let binding = waiting.binding.clone();
            *slot = Some(Box::new(Waiting { binding, ..waiting }));
        }
        Some(waiting)
    }

    pub fn note_evaluated(&mut self, var: Var) {
        self.0[var.index()].evaluated = true;
    }

    pub fn is_value(&self, atom: Atom) -> bool {
        atom.var().is_none_or(|var| self.0[var.index()].evaluated)
    }

    pub fn form(&self, var: Var) -> Option<Form> {
        self.0[var.index()].form
    }

    pub fn is_emitted(&self, var: Var) -> bool {
        self.0[var.index()].emitted
    }

    /// Whether the use in hand is the only one of a binding that is not recursive.
    pub fn is_last_use(&self, var: Var) -> bool {
        let fact = &self.0[var.index()];
        fact.remaining == 1 && !fact.emitted && self.waiting(var).is_some_and(|it| !it.recursive)
    }

    /// Whether that binding would also be allocated no more often at `place`.
    pub fn may_move(&self, var: Var, place: Place) -> bool {
        self.is_last_use(var)
            && (self.waiting(var)).is_some_and(|it| it.place.lambdas == place.lambdas)
    }
}
