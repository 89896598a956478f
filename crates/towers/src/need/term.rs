//! Expressions with values substituted for variables, for the two levels that substitute.
//!
//! A substitution copies only the paths to the variables that it replaces, and shares the rest, so
//! a long chain of `let`s takes linear time.

use std::ops::Range;

use lamella_source::deeper;
use lamella_stg::{Atom, ExprId, Var};

use super::code::{Code, LambdaForm};
use super::heap::{Closure, Heap, Object};
use super::value::{Normal, Value};
use crate::Stop;
use crate::list::List;

/// The expression `expr` of the program, changed as the lists say. Empty lists change nothing.
#[derive(Clone)]
pub struct Term {
    pub expr: ExprId,
    values: List<Option<Value>>,
    children: List<Term>,
}

/// Numbers the atoms of a program from left to right.
pub struct Occurrences {
    /// By expression, the atoms inside it.
    inside: Vec<Range<usize>>,
    /// By variable, the atoms that are that variable.
    of: Vec<Vec<usize>>,
}

impl Occurrences {
    pub fn new(code: &Code) -> Occurrences {
        let mut occurrences = Occurrences {
            inside: vec![0..0; code.program.expr_count()],
            of: vec![Vec::new(); code.program.var_count()],
        };
        (code.roots()).fold(0, |next, root| occurrences.number(code, root, next));
        occurrences
    }

    fn number(&mut self, code: &Code, expr: ExprId, start: usize) -> usize {
        let mut next = start;
        for atom in code.program[expr].atoms() {
            if let Atom::Var(var) = atom {
                self.of[var.index()].push(next);
            }
            next += 1;
        }
        for child in code.program[expr].children() {
            next = deeper(|| self.number(code, child, next));
        }
        self.inside[expr.index()] = start..next;
        next
    }
}

fn list<T>(items: Vec<T>) -> List<T> {
    items.into_iter().rfold(List::default(), List::cons)
}

impl Term {
    pub fn new(expr: ExprId) -> Term {
        let (values, children) = Default::default();
        Term {
            expr,
            values,
            children,
        }
    }

    /// The atoms of this node, each with the value that has been substituted for it.
    pub fn atoms<'a>(&'a self, code: &'a Code) -> impl Iterator<Item = (Atom, Option<&'a Value>)> {
        let mut values = self.values.iter();
        (code.program[self.expr].atoms())
            .map(move |atom| (atom, values.next().and_then(Option::as_ref)))
    }

    /// The atoms of this node, which must be closed.
    pub fn values<'a>(&'a self, code: &'a Code) -> impl Iterator<Item = Value> {
        let value = |(atom, value): (_, Option<&'a Value>)| {
            value.unwrap_or_else(|| code.value(atom, &code.globals))
        };
        self.atoms(code).map(value).cloned()
    }

    /// In the order of [`Expr::children`](lamella_stg::Expr::children).
    pub fn children<'a>(&'a self, code: &'a Code) -> impl Iterator<Item = Term> {
        let mut changed = self.children.iter();
        let child = move |expr| changed.next().cloned().unwrap_or_else(|| Term::new(expr));
        code.program[self.expr].children().map(child)
    }

    pub fn child(&self, code: &Code, index: usize) -> Term {
        let child = self.children(code).nth(index);
        child.expect("the node has that child")
    }

    /// `self[x̄/p̄]`
    pub fn substitute(&self, code: &Code, variables: &[Var], values: &[Value]) -> Term {
        let occurrences = code.occurrences();
        let inside = &occurrences.inside[self.expr.index()];
        let mut edits = Vec::new();
        for (var, value) in variables.iter().zip(values) {
            let all = &occurrences.of[var.index()];
            let [from, to] = [inside.start, inside.end].map(|n| all.partition_point(|&it| it < n));
            edits.extend(all[from..to].iter().map(|&atom| (atom, value)));
        }
        edits.sort_unstable_by_key(|&(atom, _)| atom);
        self.edit(code, &edits)
    }

    /// `edits` are in order, and all inside this term.
    fn edit(&self, code: &Code, mut edits: &[(usize, &Value)]) -> Term {
        if edits.is_empty() {
            return self.clone();
        }
        let inside = &code.occurrences().inside;
        let mut before = |end: usize| {
            let (these, rest) = edits.split_at(edits.partition_point(|&(atom, _)| atom < end));
            edits = rest;
            these
        };
        let values = (self.atoms(code).zip(inside[self.expr.index()].clone()))
            .map(|((_, old), atom)| before(atom + 1).first().map(|it| it.1).or(old).cloned())
            .collect();
        let children = (self.children(code))
            .map(|child| deeper(|| child.edit(code, before(inside[child.expr.index()].end))))
            .collect();
        Term {
            expr: self.expr,
            values: list(values),
            children: list(children),
        }
    }

    /// Every variable that has been replaced in this term, with its value.
    pub fn substituted(&self, code: &Code) -> Vec<(Var, Value)> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(term) = pending.pop() {
            let pair = |(atom, value): (Atom, Option<&Value>)| atom.var().zip(value.cloned());
            found.extend(term.atoms(code).filter_map(pair));
            pending.extend(term.children.iter());
        }
        found
    }
}

/// The closure of the levels that substitute: a lambda-form whose body is closed but for its
/// parameters.
pub struct Substituted<'c> {
    form: &'c LambdaForm,
    parameters: &'c [Var],
    pub body: Term,
}

impl<'c> Substituted<'c> {
    fn new(form: &'c LambdaForm, body: Term) -> Substituted<'c> {
        Substituted {
            form,
            parameters: &form.variables[form.free..],
            body,
        }
    }
}

impl<'c> Closure<'c> for Substituted<'c> {
    fn closed(form: &'c LambdaForm) -> Self {
        Substituted::new(form, Term::new(form.body))
    }

    fn supply(&self, code: &Code, arguments: &[Value]) -> Self {
        Substituted {
            form: self.form,
            parameters: &self.parameters[arguments.len()..],
            body: self.body.substitute(code, self.parameters, arguments),
        }
    }

    fn form(&self) -> &'c LambdaForm {
        self.form
    }

    fn parameters(&self) -> &'c [Var] {
        self.parameters
    }

    fn contents(&self) -> (Term, &[Value]) {
        (self.body.clone(), &[])
    }
}

impl<'c> Heap<'c, Substituted<'c>> {
    /// For `letrec x̄ = lf in e`, makes this heap Γ ⊕ [p̄ ↦ lf[x̄/p̄]], and gives `e[x̄/p̄]`.
    pub fn letrec(&mut self, letrec: &Term) -> Term {
        let (code, bindings) = (self.code, self.code.program[letrec.expr].bindings());
        let variables: Vec<_> = bindings.iter().map(|binding| binding.var).collect();
        let fresh = variables
            .iter()
            .map(|&var| self.allocate(var, Object::Hole));
        let fresh: Vec<_> = fresh.collect();
        let pointers: Vec<_> = fresh.iter().copied().map(Value::Pointer).collect();
        let letrec = letrec.substitute(code, &variables, &pointers);
        for ((binding, address), body) in bindings.iter().zip(fresh).zip(letrec.children(code)) {
            self.define(address, Substituted::new(code.form(binding), body));
        }
        letrec.child(code, bindings.len())
    }

    /// `ek[x̄k/p̄]`: the branch of `case` that a normal form takes.
    pub fn branch(&mut self, case: &Term, normal: &Normal) -> Result<Term, Stop> {
        let (code, branch) = (self.code, self.select(case.expr, normal)?);
        let body = case.child(code, 1 + branch.index);
        let body = body.substitute(code, branch.fields, normal.fields());
        Ok(match branch.binder {
            Some(binder) => body.substitute(code, &[binder], &[self.reify(binder, normal)]),
            None => body,
        })
    }
}
