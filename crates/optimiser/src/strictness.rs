//! Evaluates a thunk where it would be allocated, if it is sure to be needed or costs next to
//! nothing.
//!
//! A backward analysis finds what each expression is sure to evaluate before it has any effect. It
//! starts by supposing that every function is strict in all its parameters, and goes round until it
//! has taken back all that is wrong. An error counts as evaluating everything, so this is for pure
//! programs only.

use lamella_source::deeper;
use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Pattern, Primitive, Program, Var};

/// A demand forgets variables beyond this many, which keeps the analysis linear.
const MAX_DEMANDED: usize = 24;
/// How many primitives a thunk may perform and still be cheaper to run than to allocate.
const MAX_SPECULATED: usize = 3;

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

struct Analysis<'p> {
    program: &'p Program,
    signatures: Vec<Option<Signature>>,
    /// Whether a signature has been used, and so must hold.
    trusted: Vec<bool>,
    /// For a label, what its target demands.
    targets: rustc_hash::FxHashMap<Var, Demand>,
    is_wrong: bool,
    /// The `let`s to turn into `case`s.
    early: Vec<ExprId>,
}

pub fn evaluate_early(program: &mut Program, root: ExprId) -> bool {
    let mut analysis = Analysis {
        program,
        signatures: vec![None; program.var_count()],
        trusted: vec![false; program.var_count()],
        targets: Default::default(),
        is_wrong: true,
        early: Vec::new(),
    };
    while std::mem::take(&mut analysis.is_wrong) {
        analysis.early.clear();
        analysis.trusted.fill(false);
        analysis.expr(root);
    }
    let early = analysis.early;
    for &id in &early {
        if let Expr::Let { bindings, body, .. } = &program[id] {
            program[id] = Expr::sequence(bindings[0].body, bindings[0].var, *body);
        }
    }
    !early.is_empty()
}

fn is_effect(primitive: Primitive) -> bool {
    use Primitive::*;
    matches!(
        primitive,
        NewCell | WriteCell | WriteArray | Catch | ReadByte | WriteByte | WriteDecimal | System
    )
}

impl Analysis<'_> {
    fn suppose(&mut self, var: Var, arity: usize) {
        let (arity, strict, fails) = (arity as u32, u32::MAX, true);
        self.signatures[var.index()].get_or_insert(Signature {
            arity,
            strict,
            fails,
        });
    }

    /// Analyses a closure or a join point, and notes its signature.
    fn define(&mut self, var: Var, parameters: &[Var], body: ExprId) -> Demand {
        self.suppose(var, parameters.len());
        let demand = self.expr(body);
        let bits = parameters.iter().zip(0..u32::BITS);
        let strict = bits
            .map(|(&it, bit)| u32::from(demand.has(it)) << bit)
            .sum::<u32>();
        if let Some(signature) = &mut self.signatures[var.index()] {
            let before = *signature;
            signature.strict &= strict;
            signature.fails &= demand.fails;
            self.is_wrong |= self.trusted[var.index()] && *signature != before;
        }
        demand.without(parameters)
    }

    fn call(&mut self, function: Var, arguments: &[Atom], mut demand: Demand) -> Demand {
        let signature = self.signatures[function.index()];
        if let Some(it) = signature.filter(|it| it.arity as usize <= arguments.len()) {
            self.trusted[function.index()] = true;
            let strict = arguments
                .iter()
                .zip(0..it.arity.min(u32::BITS))
                .filter(|&(_, bit)| it.strict >> bit & 1 == 1);
            strict
                .filter_map(|(atom, _)| atom.var())
                .for_each(|var| demand.add(var));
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
                first.acts |= alternatives.first().is_some_and(|it| {
                    matches!(it.pattern, Pattern::Constructor(it, _) if program.constructor_name(it) == "Result")
                });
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
                let target = self.define(*label, parameters, *target);
                self.targets.insert(*label, target);
                return self.expr(*body);
            }
            Expr::Jump { label, arguments } => {
                return self.call(*label, arguments, self.targets[label].clone());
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
        let mut own = Demand::default();
        for binding in bindings {
            own = self.define(binding.var, &binding.parameters, binding.body);
        }
        let mut demand = self.expr(body);
        if let ([thunk], false) = (bindings, recursive)
            && self.program.form(thunk) == Form::Thunk
        {
            let is_needed = demand.vars.contains(&thunk.var);
            if is_needed || self.is_cheap(thunk.body, MAX_SPECULATED) {
                self.early.push(id);
            }
            if is_needed {
                own.vars.into_iter().for_each(|var| demand.add(var));
            }
        }
        demand
            .vars
            .retain(|&var| bindings.first().is_none_or(|it| it.var != var));
        demand
    }

    /// Whether an expression is a few primitives that cannot fail. Their operands are evaluated.
    fn is_cheap(&self, id: ExprId, budget: usize) -> bool {
        use Primitive::*;
        match &self.program[id] {
            Expr::Construct { .. } => true,
            Expr::Primitive { primitive, .. } => matches!(
                primitive,
                Add | Subtract
                    | WrappingAdd
                    | WrappingSubtract
                    | WrappingMultiply
                    | WrapInt
                    | AddDouble
                    | SubtractDouble
                    | MultiplyDouble
                    | DivideDouble
                    | NegateDouble
                    | IntToDouble
                    | IntegerToInt
            ),
            Expr::Case {
                scrutinee,
                alternatives,
                default: Some(body),
                ..
            } if budget > 0 => {
                alternatives.is_empty()
                    && self.is_cheap(*scrutinee, 0)
                    && self.is_cheap(*body, budget - 1)
            }
            _ => false,
        }
    }
}
