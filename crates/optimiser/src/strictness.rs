//! Evaluates a thunk where it would be allocated, if it is sure to be needed.
//!
//! A backward analysis finds what each expression is sure to evaluate before it has any effect. It
//! starts by supposing that every function is strict in all its parameters, and goes round until it
//! has taken back all that is wrong. An error counts as evaluating everything, so this is for pure
//! programs only.

use lamella_source::deeper;
use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Primitive, Program, Var};
use rustc_hash::FxHashMap;

use crate::values::evaluate_at_once;

/// A demand forgets variables beyond this many, which keeps the analysis linear.
const MAX_DEMANDED: usize = 24;

/// What an expression is sure to evaluate.
#[derive(Clone, Default)]
struct Demand {
    vars: Vec<Var>,
    /// It has no effect and no value.
    fails: bool,
    /// It may have an effect, so what follows it is not sure to run.
    acts: bool,
}

impl Demand {
    fn has(&self, var: Var) -> bool {
        self.fails || self.vars.contains(&var)
    }

    fn add(&mut self, var: Var) {
        if self.vars.len() < MAX_DEMANDED && !self.vars.contains(&var) {
            self.vars.push(var);
        }
    }

    /// This, and `next` after it.
    fn then(mut self, next: Demand) -> Demand {
        if !self.acts && !self.fails {
            next.vars.into_iter().for_each(|var| self.add(var));
            (self.fails, self.acts) = (next.fails, next.acts);
        }
        self
    }

    /// This or `other`.
    fn or(mut self, other: Demand) -> Demand {
        if self.fails {
            return other;
        }
        self.vars.retain(|&var| other.has(var));
        self.acts |= other.acts;
        self
    }

    fn without(mut self, bound: &[Var]) -> Demand {
        self.vars
            .retain(|var| !bound.iter().take(4 * MAX_DEMANDED).any(|it| it == var));
        self
    }
}

/// What a closure or a join point is sure to do once it has its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Signature {
    arity: u32,
    /// Bit `n` is for parameter `n`.
    strict: u32,
    fails: bool,
}

/// What the analysis finds.
pub struct Strictness {
    signatures: Vec<Option<Signature>>,
    /// The `let`s whose one thunk is sure to be needed.
    early: Vec<ExprId>,
    /// For a recursive `let`, what it is sure to evaluate.
    loops: FxHashMap<ExprId, Vec<Var>>,
}

struct Analysis<'p> {
    program: &'p Program,
    found: Strictness,
    /// Whether a signature has been used, and so must hold.
    trusted: Vec<bool>,
    /// For a label or a closure, what its code demands of the variables around it.
    captured: FxHashMap<Var, Demand>,
    is_wrong: bool,
}

pub fn evaluate_early(program: &mut Program, root: ExprId) -> bool {
    let early = Strictness::new(program, root).early;
    early.iter().for_each(|&id| evaluate_at_once(program, id));
    !early.is_empty()
}

impl Strictness {
    pub fn new(program: &Program, root: ExprId) -> Strictness {
        let mut analysis = Analysis {
            program,
            found: Strictness {
                signatures: vec![None; program.var_count()],
                early: Vec::new(),
                loops: FxHashMap::default(),
            },
            trusted: vec![false; program.var_count()],
            captured: FxHashMap::default(),
            is_wrong: true,
        };
        while std::mem::take(&mut analysis.is_wrong) {
            analysis.found.early.clear();
            analysis.captured.clear();
            analysis.trusted.fill(false);
            analysis.expr(root);
        }
        analysis.found
    }

    /// Whether a function or a label is sure to evaluate this parameter. One that only fails does
    /// not count, since it gains nothing.
    pub fn of_parameter(&self, var: Var, at: usize) -> bool {
        let signature = self.signatures[var.index()];
        signature.is_some_and(|it| !it.fails && it.strict.unbounded_shr(at as u32) & 1 == 1)
    }

    pub fn of_let(&self, id: ExprId) -> &[Var] {
        self.loops.get(&id).map_or(&[], |it| it)
    }
}

fn is_effect(primitive: Primitive) -> bool {
    use Primitive::*;
    matches!(
        primitive,
        WriteCell | WriteArray | Catch | ReadByte | WriteByte | WriteDecimal | System
    ) || matches!(primitive.element(), Some((_, true)))
}

impl Analysis<'_> {
    fn suppose(&mut self, var: Var, arity: usize) {
        let (arity, strict, fails) = (arity as u32, u32::MAX, true);
        self.found.signatures[var.index()].get_or_insert(Signature {
            arity,
            strict,
            fails,
        });
    }

    /// Analyses a closure or a join point, and notes its signature.
    fn define(&mut self, var: Var, parameters: &[Var], body: ExprId) {
        self.suppose(var, parameters.len());
        let mut demand = self.expr(body);
        // `throwIO` is an effect, and no error may overtake it. The simplifier never inlines it.
        if let (Expr::Primitive { .. }, Some(&last)) = (&self.program[body], parameters.last()) {
            demand.fails &= self.program.var_name(last) != "world";
        }
        let bits = parameters.iter().zip(0..u32::BITS);
        let strict = bits
            .map(|(&it, bit)| u32::from(demand.has(it)) << bit)
            .sum::<u32>();
        if let Some(signature) = &mut self.found.signatures[var.index()] {
            let before = *signature;
            signature.strict &= strict;
            signature.fails &= demand.fails;
            self.is_wrong |= self.trusted[var.index()] && *signature != before;
        }
        self.captured.insert(var, demand.without(parameters));
    }

    fn call(&mut self, function: Var, arguments: &[Atom], mut demand: Demand) -> Demand {
        let signature = self.found.signatures[function.index()];
        if let Some(it) = signature.filter(|it| it.arity as usize <= arguments.len()) {
            self.trusted[function.index()] = true;
            let captured = self.captured.get(&function).map_or(&[][..], |it| &it.vars);
            let strict = arguments
                .iter()
                .zip(0..it.arity.min(u32::BITS))
                .filter(|&(_, bit)| it.strict >> bit & 1 == 1);
            strict
                .filter_map(|(atom, _)| atom.var())
                .flat_map(|var| {
                    // Evaluating a thunk evaluates what that is sure to.
                    let is_thunk =
                        self.found.signatures[var.index()].is_some_and(|it| it.arity == 0);
                    let inside = self.captured.get(&var).filter(|_| is_thunk);
                    [var]
                        .into_iter()
                        .chain(inside.into_iter().flat_map(|it| &it.vars).copied())
                })
                .for_each(|var| demand.add(var));
            captured.iter().for_each(|&var| demand.add(var));
            demand.fails = it.fails;
        }
        demand
    }

    fn expr(&mut self, id: ExprId) -> Demand {
        deeper(|| self.node(id))
    }

    fn node(&mut self, id: ExprId) -> Demand {
        let (program, mut demand) = (self.program, Demand::default());
        match &program[id] {
            Expr::Apply {
                function: Atom::Var(function),
                arguments,
            } => {
                demand.add(*function);
                return self.call(*function, arguments, demand);
            }
            Expr::Apply { .. } | Expr::Construct { .. } => {}
            Expr::Primitive { primitive, .. } => {
                (demand.fails, demand.acts) =
                    (*primitive == Primitive::Raise, is_effect(*primitive));
            }
            Expr::Let {
                recursive,
                bindings,
                body,
            } => return self.allocation(id, *recursive, bindings, *body),
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                let mut first = self.expr(*scrutinee);
                first.acts |=
                    (alternatives.first()).is_some_and(|it| crate::is_result(program, &it.pattern));
                demand.fails = true;
                for alternative in alternatives {
                    demand = demand.or(self
                        .expr(alternative.body)
                        .without(alternative.pattern.variables()));
                }
                if let Some(body) = default {
                    demand = demand.or(self.expr(*body));
                }
                return first.then(demand.without(&[*binder]));
            }
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => {
                self.define(*label, parameters, *target);
                return self.expr(*body);
            }
            Expr::Jump { label, arguments } => {
                demand.acts = self.captured[label].acts;
                return self.call(*label, arguments, demand);
            }
        }
        demand
    }

    fn allocation(
        &mut self,
        id: ExprId,
        recursive: bool,
        bindings: &[Binding],
        body: ExprId,
    ) -> Demand {
        bindings
            .iter()
            .for_each(|it| self.suppose(it.var, it.parameters.len()));
        for binding in bindings {
            self.define(binding.var, &binding.parameters, binding.body);
        }
        let mut demand = self.expr(body);
        if let ([thunk], false) = (bindings, recursive)
            && self.program.form(thunk) == Form::Thunk
            && demand.vars.contains(&thunk.var)
        {
            self.found.early.push(id);
        }
        demand
            .vars
            .retain(|&var| bindings.first().is_none_or(|it| it.var != var));
        if recursive {
            self.found.loops.insert(id, demand.vars.clone());
        }
        demand
    }
}
