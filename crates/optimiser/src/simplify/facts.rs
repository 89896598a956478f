//! What the simplifier knows of each variable.
//!
//! The invariant that makes inlining safe: every way in which code that is still to be simplified
//! can reach a `let`-bound variable is counted in its `remaining`. A count may be too high.

use lamella_stg::{Atom, Binding, Form, Pattern, Program, Var};

use super::GroupId;
use crate::usage::Census;
use crate::values::Values;

/// Where in the output the simplifier is.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// How many closures around it may run more than once.
    pub lambdas: u32,
    /// How many copies of copies this code is.
    pub generation: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// The body is input.
    Waiting,
    /// The body is being simplified.
    Working,
    /// The body is output.
    Done,
}

/// A binding that is in scope.
pub struct Bound {
    pub binding: Binding,
    pub form: Form,
    pub stage: Stage,
    /// Whether it was met while its own body was being simplified. Every cycle has such a binding.
    pub breaks_loop: bool,
    pub group: GroupId,
    pub place: Place,
    scope: Scope,
}

/// Which refinements hold, by the time at which they were made. A binding may be simplified from
/// deep inside a branch that it lies outside of, and must not see what that branch knows.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// Those between these two,
    earlier: (u32, u32),
    /// and those from this on.
    since: u32,
    /// When the scope was noted.
    now: u32,
}

/// That a variable has been evaluated, and that its value is the binder of that `case`.
#[derive(Clone, Copy)]
pub struct Refinement {
    binder: Var,
    time: u32,
}

#[derive(Default)]
pub struct Fact {
    alias: Option<Atom>,
    refinement: Option<Refinement>,
    pub remaining: u32,
    /// Whether the output mentions it.
    pub emitted: bool,
    pub evaluated: bool,
    /// How many arguments make it sure to throw.
    pub fails_after: Option<u32>,
    pub bound: Option<Box<Bound>>,
    /// For the binder of a `case`, the pattern of the current branch.
    pub shape: Option<Box<Pattern>>,
}

pub struct Facts {
    facts: Vec<Fact>,
    scope: Scope,
    clock: u32,
    /// The time of the newest refinement that is still in force.
    newest: u32,
}

impl std::ops::Index<Var> for Facts {
    type Output = Fact;

    fn index(&self, var: Var) -> &Fact {
        &self.facts[var.index()]
    }
}

impl std::ops::IndexMut<Var> for Facts {
    fn index_mut(&mut self, var: Var) -> &mut Fact {
        &mut self.facts[var.index()]
    }
}

impl Facts {
    pub fn new(program: &Program, census: &Census, values: Option<&Values>) -> Facts {
        let fact = |var| Fact {
            remaining: census.of(var).count,
            evaluated: values.is_some_and(|it| it.has(var)),
            ..Fact::default()
        };
        Facts {
            facts: program.vars().map(fact).collect(),
            scope: Scope::default(),
            clock: 0,
            newest: 0,
        }
    }

    /// Makes room for the variables that have been added to the program.
    pub fn extend(&mut self, program: &Program) {
        self.facts.resize_with(program.var_count(), Fact::default);
    }

    /// The atom that a use of this one becomes here.
    pub fn resolve(&self, mut atom: Atom) -> Atom {
        let Scope { earlier, since, .. } = self.scope;
        while let Atom::Var(var) = atom {
            let holds =
                |it: &Refinement| it.time >= since || (earlier.0..=earlier.1).contains(&it.time);
            match (self[var].alias, self[var].refinement.filter(holds)) {
                (Some(other), _) => atom = other,
                (None, Some(refinement)) => atom = refinement.binder.into(),
                (None, None) => break,
            }
        }
        atom
    }

    /// Counts a use in new code.
    pub fn mention(&mut self, mut atom: Atom) {
        while let Some(other) = atom.var().and_then(|var| self[var].alias) {
            atom = other;
        }
        if let Atom::Var(var) = atom {
            self[var].remaining += 1;
        }
    }

    /// Forgets a use. One of a `case` binder may have been counted for its scrutinee.
    pub fn release(&mut self, atom: Atom) {
        if let Atom::Var(var) = atom {
            self[var].remaining = self[var].remaining.saturating_sub(1);
        }
    }

    /// Replaces `var` by a resolved atom, in return for one use of that.
    pub fn alias(&mut self, var: Var, atom: Atom) {
        self[var].alias = Some(atom);
        if let Atom::Var(other) = atom {
            self[other].remaining += self[var].remaining;
        }
        self.release(atom);
    }

    /// Notes that `var` is `binder`, until the result is given to [`unrefine`](Self::unrefine).
    pub fn refine(&mut self, var: Var, binder: Var) -> (Var, Option<Refinement>, u32) {
        self.clock += 1;
        let time = self.clock;
        let previous = self[var].refinement.replace(Refinement { binder, time });
        (var, previous, std::mem::replace(&mut self.newest, time))
    }

    pub fn unrefine(&mut self, (var, previous, newest): (Var, Option<Refinement>, u32)) {
        (self[var].refinement, self.newest) = (previous, newest);
    }

    fn here(&self) -> Scope {
        let now = self.clock;
        Scope { now, ..self.scope }
    }

    /// Goes to the scope of a binding. Gives the scope to come back to.
    pub fn enter(&mut self, var: Var) -> Scope {
        let mut scope = self.bound(var).map_or(self.scope, |it| it.scope);
        if self.newest > scope.now {
            (scope.earlier, scope.since) = ((scope.since, scope.now), self.clock + 1);
        }
        std::mem::replace(&mut self.scope, scope)
    }

    pub fn leave(&mut self, scope: Scope) {
        self.scope = scope;
    }

    pub fn wait(&mut self, binding: Binding, form: Form, group: GroupId, place: Place) {
        let scope = self.here();
        let fact = &mut self[binding.var];
        fact.evaluated = matches!(form, Form::Function | Form::Constructor);
        fact.bound = Some(Box::new(Bound {
            binding,
            form,
            stage: Stage::Waiting,
            breaks_loop: false,
            group,
            place,
            scope,
        }));
    }

    /// Like [`wait`](Self::wait), for a binding that stands beside `other`.
    pub fn wait_beside(&mut self, binding: Binding, form: Form, other: Var, generation: u32) {
        let (
            var,
            Some(&Bound {
                group,
                place,
                scope,
                ..
            }),
        ) = (binding.var, self.bound(other))
        else {
            unreachable!("the neighbour is bound");
        };
        self.wait(
            binding,
            form,
            group,
            Place {
                generation,
                ..place
            },
        );
        self.bound_mut(var).scope = scope;
    }

    pub fn bound(&self, var: Var) -> Option<&Bound> {
        self[var].bound.as_deref()
    }

    pub fn bound_mut(&mut self, var: Var) -> &mut Bound {
        self[var]
            .bound
            .as_mut()
            .expect("the caller has seen the binding")
    }

    pub fn form(&self, atom: Atom) -> Option<Form> {
        Some(self.bound(atom.var()?)?.form)
    }

    pub fn is_value(&self, atom: Atom) -> bool {
        atom.var().is_none_or(|var| self[var].evaluated)
    }

    /// Whether the use in hand is the only one of a binding that still waits.
    pub fn is_last_use(&self, var: Var) -> bool {
        let is_waiting = self.bound(var).is_some_and(|it| it.stage == Stage::Waiting);
        is_waiting && self[var].remaining == 1 && !self[var].emitted
    }

    /// Whether that binding would also be allocated no more often at `place`.
    pub fn may_move(&self, var: Var, place: Place) -> bool {
        self.is_last_use(var)
            && self
                .bound(var)
                .is_some_and(|it| it.place.lambdas == place.lambdas)
    }
}
