//! Environments, and the closures that hold them, for the three levels that do not substitute.
//!
//! Every variable is bound once in a program, so the current environment σ is one table with a
//! slot for each. Only the slots of the current expression's free variables mean anything. What is
//! needed later is copied out, trimmed to those variables.

use lamella_stg::{Atom, Binding, ExprId, Var};

use super::code::{Code, LambdaForm};
use super::heap::{Closure, Heap, Object};
use super::term::Term;
use super::value::{Normal, Value};
use crate::Stop;
use crate::list::LIVE_BYTES;

/// σ ↾ x̄: the values of some variables, in their order. They count as memory while they live.
pub struct Trimmed(Box<[Value]>);

impl FromIterator<Value> for Trimmed {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Trimmed {
        let values: Box<[Value]> = values.into_iter().collect();
        LIVE_BYTES.set(LIVE_BYTES.get() + size_of_val(&*values));
        Trimmed(values)
    }
}

impl Drop for Trimmed {
    #[inline]
    fn drop(&mut self) {
        if !self.0.is_empty() {
            LIVE_BYTES.set(LIVE_BYTES.get() - size_of_val(&*self.0));
        }
    }
}

impl std::ops::Deref for Trimmed {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0
    }
}

/// `(lf, τ)`, where τ gives the first of the form's variables.
pub struct Enclosed<'c> {
    pub form: &'c LambdaForm,
    pub values: Trimmed,
}

impl<'c> Closure<'c> for Enclosed<'c> {
    #[inline]
    fn closed(form: &'c LambdaForm) -> Self {
        let values = Trimmed(Box::default());
        Enclosed { form, values }
    }

    #[inline]
    fn supply(&self, _: &Code, arguments: &[Value]) -> Self {
        Enclosed {
            form: self.form,
            values: self.values.iter().chain(arguments).cloned().collect(),
        }
    }

    fn form(&self) -> &'c LambdaForm {
        self.form
    }

    #[inline]
    fn parameters(&self) -> &'c [Var] {
        &self.form.variables[self.values.len()..]
    }

    fn contents(&self) -> (Term, &[Value]) {
        (Term::new(self.form.body), &self.values)
    }
}

pub struct Environment<'c> {
    code: &'c Code<'c>,
    slots: Vec<Value>,
}

impl<'c> Environment<'c> {
    pub fn new(code: &'c Code<'c>) -> Environment<'c> {
        let slots = code.globals.clone();
        Environment { code, slots }
    }

    /// σx
    #[inline]
    pub fn value(&self, atom: Atom) -> Value {
        self.code.value(atom, &self.slots).clone()
    }

    pub fn slot(&self, var: Var) -> &Value {
        &self.slots[var.index()]
    }

    /// σx̄
    #[inline]
    pub fn values(&self, atoms: &[Atom]) -> impl DoubleEndedIterator<Item = Value> {
        atoms.iter().map(|&atom| self.value(atom))
    }

    /// σ[x̄/p̄]
    #[inline]
    pub fn bind(&mut self, variables: &[Var], values: impl IntoIterator<Item = Value>) {
        for (var, value) in variables.iter().zip(values) {
            self.slots[var.index()] = value;
        }
    }

    /// σ ↾ x̄
    #[inline]
    pub fn trim(&self, variables: &[Var]) -> Trimmed {
        if variables.is_empty() {
            return Trimmed(Box::default());
        }
        (variables.iter().map(|&var| self.value(var.into()))).collect()
    }

    /// For `(λ x̄. e, τ)`, becomes τ[x̄/p̄] and gives `e`. Takes only as many arguments as it needs.
    #[inline]
    pub fn enter(&mut self, closure: &Enclosed, arguments: impl Iterator<Item = Value>) -> ExprId {
        self.bind(&closure.form.variables, closure.values.iter().cloned());
        self.bind(closure.parameters(), arguments);
        closure.form.body
    }

    /// Becomes σ' = σ[x̄/p̄], and makes the heap Γ ⊕ [p̄ ↦ (lf, σ' ↾ FV(lf))].
    #[inline]
    pub fn letrec(&mut self, heap: &mut Heap<'c, Enclosed<'c>>, bindings: &[Binding]) {
        for binding in bindings {
            let fresh = heap.allocate(binding.var, Object::Hole);
            self.slots[binding.var.index()] = Value::Pointer(fresh);
        }
        for binding in bindings {
            let form = self.code.form(binding);
            let values = self.trim(&form.variables[..form.free]);
            let fresh = self.slots[binding.var.index()].address();
            heap.define(fresh.expect("it is bound above"), Enclosed { form, values });
        }
    }

    /// Becomes σ[x̄k/p̄], for the σ that `case` has `saved`, and gives the branch `ek`.
    #[inline]
    pub fn branch(
        &mut self,
        heap: &mut Heap<'c, Enclosed<'c>>,
        case: ExprId,
        saved: &Trimmed,
        normal: &Normal,
    ) -> Result<ExprId, Stop> {
        let branch = heap.select(case, normal)?;
        self.bind(self.code.live(case), saved.iter().cloned());
        self.bind(branch.fields, normal.fields().iter().cloned());
        if let Some(binder) = branch.binder {
            self.slots[binder.index()] = heap.reify(binder, normal);
        }
        Ok(branch.body)
    }
}
