//! Has callers evaluate a function's strict integer arguments, and take apart its strict records.
//!
//! ```text
//! f = \p -> e   ⇒   worker = \x:double -> let p = \ -> D# x in e
//! f a           ⇒   case a of { D# x -> worker x }
//! ```
//!
//! `f` stays as a wrapper for its other uses. A join point is treated as a function is. A record is
//! known by a `case` with one branch, and is left alone if the function would have to build it again.
//! What a loop captures is opened before the loop in the same way.

use lamella_stg::{
    Atom, Binding, Constructor, DICTIONARY, Expr, ExprId, Pattern, Program, Rep, Var,
};
use rustc_hash::FxHashMap;

use crate::edit::{add_binding, binding_mut, function, precede};
use crate::strictness::Strictness;
use crate::usage::Census;
use crate::values::Values;

const MAX_FIELDS: usize = 7;
/// More arguments than this cost more to pass than their record does to allocate.
const MAX_ARITY: usize = 10;
/// How many nodes of a loop are searched for what it captures.
const MAX_SEARCH: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Passing {
    AsItIs,
    Evaluated,
    Fields(Constructor),
}

/// What the code does with a variable, under any of the names that `case` gives its value.
#[derive(Clone, Copy, Default)]
struct Use {
    record: Option<Constructor>,
    is_operand: bool,
    /// Whether it is stored, or passed anywhere but back to the parameter that it is.
    is_kept: bool,
    /// For a function: whether some call runs its body and does no more.
    is_called: bool,
}

struct Splitter<'p> {
    program: &'p mut Program,
    uses: Vec<Use>,
    /// The place in the census of the node in hand, and of the one that binds each local variable.
    position: usize,
    bound_at: Vec<usize>,
    values: Values,
    strictness: Strictness,
    /// For a function or a label: its worker, and how that takes each argument.
    plans: FxHashMap<Var, (Var, Vec<Passing>)>,
}

pub fn split(program: &mut Program, root: ExprId) -> bool {
    let census = Census::new(program, root);
    let mut it = Splitter {
        uses: uses(program, &census),
        position: 0,
        bound_at: vec![usize::MAX; program.var_count()],
        values: Values::new(program, &census),
        strictness: Strictness::new(program, root),
        plans: FxHashMap::default(),
        program,
    };
    let mut changed = false;
    let mut calls = Vec::new();
    for (position, &id) in census.exprs.iter().enumerate() {
        it.position = position;
        for var in it.program[id].binders().filter(|_| id != root) {
            it.bound_at[var.index()] = position;
        }
        for parameter in it.program[id]
            .bindings()
            .iter()
            .flat_map(|it| &it.parameters)
        {
            it.bound_at[parameter.index()] = position;
        }
        match it.program[id] {
            Expr::Apply { .. } | Expr::Jump { .. } => calls.push(id),
            Expr::Let { .. } => {
                let invariants = it.invariants(id, id != root);
                calls.extend(
                    (0..it.program[id].bindings().len()).filter_map(|at| it.function(id, at)),
                );
                changed |= !invariants.is_empty();
                (invariants.into_iter()).for_each(|(var, passing)| {
                    _ = it.open(id, var.into(), passing, &mut Vec::new())
                });
            }
            Expr::Join { .. } => it.join_point(id),
            Expr::Case { .. } => changed |= it.expect_number(id),
            _ => {}
        }
    }
    calls.into_iter().for_each(|id| it.call(id));
    changed || !it.plans.is_empty()
}

fn uses(program: &Program, census: &Census) -> Vec<Use> {
    let mut uses = vec![Use::default(); program.var_count()];
    let mut origins: Vec<Var> = program.vars().collect();
    let mut parameters: Vec<&[Var]> = vec![&[]; program.var_count()];
    for expr in census.exprs.iter().map(|&id| &program[id]) {
        for binding in expr.bindings() {
            parameters[binding.var.index()] = &binding.parameters;
        }
        let mut own: &[Var] = &[];
        match expr {
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                if let Some(Atom::Var(var)) = program[*scrutinee].as_atom() {
                    origins[binder.index()] = origins[var.index()];
                }
                let it = &mut uses[origins[binder.index()].index()];
                match (
                    alternatives.first().map(|it| &it.pattern),
                    alternatives.len(),
                    default,
                ) {
                    (Some(&Pattern::Constructor(record, _)), 1, None) => it.record = Some(record),
                    (Some(Pattern::Literal(_)), ..) => it.is_operand = true,
                    _ => {}
                }
            }
            Expr::Apply {
                function: Atom::Var(function),
                arguments,
            } => {
                own = parameters[function.index()];
                uses[function.index()].is_called |= own.len() == arguments.len();
            }
            _ => {}
        }
        let skipped = usize::from(matches!(expr, Expr::Apply { .. }));
        for (at, atom) in expr.atoms().skip(skipped).enumerate() {
            if let Some(var) = atom.var().map(|it| origins[it.index()]) {
                let it = &mut uses[var.index()];
                it.is_kept |= own.get(at) != Some(&var);
                it.is_operand |=
                    matches!(expr, Expr::Primitive { primitive, .. } if primitive.is_pure());
            }
        }
    }
    uses
}

impl Splitter<'_> {
    /// Whether a constructor only holds a raw number, and so is cheap to build again.
    fn is_number(&self, constructor: Constructor) -> bool {
        matches!(*self.program[constructor].fields, [rep] if rep != Rep::Word)
    }

    /// The best way to hand over a variable that may be evaluated first if it `is_strict`.
    fn passing(&self, var: Var, is_strict: bool, may_rebuild: bool) -> Passing {
        let (it, is_value) = (self.uses[var.index()], self.values.has(var));
        match it.record {
            Some(record)
                if (is_strict || is_value)
                    && (self.is_number(record) || may_rebuild || !it.is_kept)
                    && (1..=MAX_FIELDS).contains(&self.program[record].fields.len())
                    && !self
                        .program
                        .constructor_name(record)
                        .starts_with(DICTIONARY) =>
            {
                Passing::Fields(record)
            }
            _ if is_strict && it.is_operand && !is_value => Passing::Evaluated,
            _ => Passing::AsItIs,
        }
    }

    /// Plans a worker for a function or a label. Gives its parameters, and adapts `body` to them.
    fn plan(
        &mut self,
        var: Var,
        worker: Var,
        parameters: &[Var],
        body: ExprId,
    ) -> Option<(Vec<Var>, ExprId)> {
        let mut room = MAX_ARITY.checked_sub(parameters.len())?;
        let plan = parameters.iter().enumerate().map(|(at, &parameter)| {
            let passing = self.passing(parameter, self.strictness.of_parameter(var, at), false);
            if let Passing::Fields(record) = passing {
                let Some(left) = room.checked_sub(self.program[record].fields.len() - 1) else {
                    return Passing::AsItIs;
                };
                room = left;
            }
            passing
        });
        let plan: Vec<_> = plan.collect();
        plan.iter().find(|&&it| it != Passing::AsItIs)?;
        let (mut own, mut body) = (Vec::new(), body);
        for (&parameter, &passing) in parameters.iter().zip(&plan) {
            let Passing::Fields(constructor) = passing else {
                own.push(parameter);
                continue;
            };
            let fields = self.fields(parameter, constructor);
            own.extend(&fields);
            let record = Expr::Construct {
                constructor,
                fields: fields.into_iter().map(Atom::Var).collect(),
            };
            let record = self.program.add(record, self.program.span(body));
            body = (self.program).add_let(false, function(parameter, [], record), body);
        }
        self.plans.insert(var, (worker, plan));
        Some((own, body))
    }

    fn fields(&mut self, model: Var, constructor: Constructor) -> Vec<Var> {
        let (model, reps) = (
            self.program[model],
            self.program[constructor].fields.clone(),
        );
        let field = |rep| self.program.var(lamella_stg::VarInfo { rep, ..model });
        reps.into_iter().map(field).collect()
    }

    /// Splits a binding if that helps, and gives the wrapper's call, which is still to be changed.
    fn function(&mut self, id: ExprId, at: usize) -> Option<ExprId> {
        let Binding {
            var,
            parameters,
            body,
            ..
        } = self.program[id].bindings()[at].clone();
        if !self.uses[var.index()].is_called {
            return None;
        }
        let (own, body) = self.plan(var, var, &parameters, body)?;
        let worker = self.program.var(self.program[var]);
        self.plans.entry(var).and_modify(|it| it.0 = worker);
        let fresh = parameters
            .iter()
            .map(|&it| self.program.var(self.program[it]));
        let fresh: Vec<_> = fresh.collect();
        let arguments: Vec<_> = fresh.iter().copied().map(Atom::Var).collect();
        let call = (self.program).add(Expr::apply(var, arguments), self.program.span(body));
        *binding_mut(self.program, id, at) = function(var, fresh, call);
        add_binding(self.program, id, function(worker, own, body));
        Some(call)
    }

    fn join_point(&mut self, id: ExprId) {
        if let Expr::Join {
            label,
            parameters,
            target,
            body,
        } = self.program[id].clone()
            && let Some((parameters, target)) = self.plan(label, label, &parameters, target)
        {
            self.program[id] = Expr::Join {
                label,
                parameters: parameters.into(),
                target,
                body,
            };
        }
    }

    /// Gives a `case` the pattern that its value is taken apart by later, so that no branch of its
    /// scrutinee need box a number.
    fn expect_number(&mut self, id: ExprId) -> bool {
        let Expr::Case {
            scrutinee,
            binder,
            ref alternatives,
            default: Some(body),
        } = self.program[id]
        else {
            return false;
        };
        let record = self.uses[binder.index()].record;
        let Some(record) = record.filter(|&it| alternatives.is_empty() && self.is_number(it))
        else {
            return false;
        };
        let pattern = Pattern::Constructor(record, self.fields(binder, record).into());
        self.program[id] = Expr::Case {
            scrutinee,
            binder,
            alternatives: [lamella_stg::Alternative { pattern, body }].into(),
            default: None,
        };
        true
    }

    /// What a local loop evaluates or takes apart at each turn, and can be opened before it.
    fn invariants(&self, id: ExprId, is_local: bool) -> Vec<(Var, Passing)> {
        let program = &*self.program;
        let Expr::Let {
            recursive: true,
            bindings,
            ..
        } = &program[id]
        else {
            return Vec::new();
        };
        let loops = bindings
            .iter()
            .filter(|it| is_local && !it.parameters.is_empty());
        let exprs = loops.flat_map(|it| program.walk(it.body)).take(MAX_SEARCH);
        let mut found: Vec<(Var, Passing)> = Vec::new();
        for expr in exprs.map(|it| &program[it]) {
            if let Expr::Case { scrutinee, .. } = expr
                && let Some(Atom::Var(var)) = program[*scrutinee].as_atom()
                && self.bound_at[var.index()] < self.position
                && found.iter().all(|it| it.0 != var)
            {
                let is_strict = self.strictness.of_let(id).contains(&var);
                found.push((var, self.passing(var, is_strict, true)));
            }
        }
        found.retain(|it| it.1 != Passing::AsItIs);
        found
    }

    /// Puts a `case` of `atom` before the code at `id`. Adds what that gives to `arguments`, and
    /// gives the code's new place.
    fn open(
        &mut self,
        id: ExprId,
        atom: Atom,
        passing: Passing,
        arguments: &mut Vec<Atom>,
    ) -> ExprId {
        let (Atom::Var(var), Passing::Evaluated | Passing::Fields(_)) = (atom, passing) else {
            arguments.push(atom);
            return id;
        };
        let binder = self.program.var(self.program[var]);
        let pattern = match passing {
            Passing::Fields(record) => Some(Pattern::Constructor(
                record,
                self.fields(var, record).into(),
            )),
            _ => None,
        };
        let given = pattern
            .as_ref()
            .map_or(&[binder][..], Pattern::variables)
            .to_vec();
        arguments.extend(given.into_iter().map(Atom::Var));
        precede(self.program, id, Expr::atom(var), binder, pattern)
    }

    fn call(&mut self, mut id: ExprId) {
        let (Expr::Apply {
            function: Atom::Var(callee),
            arguments: given,
        }
        | Expr::Jump {
            label: callee,
            arguments: given,
        }) = &self.program[id]
        else {
            return;
        };
        let Some((worker, plan)) = self
            .plans
            .get(callee)
            .filter(|it| it.1.len() == given.len())
        else {
            return;
        };
        let (label, is_jump, mut arguments) = (*worker, worker == callee, Vec::new());
        for (mut atom, passing) in given.clone().into_iter().zip(plan.clone()) {
            if let (Atom::Literal(_), Passing::Fields(_)) = (atom, passing) {
                // Only code that cannot be reached passes an integer for a record.
                let var = self.program.word("unreached", self.program.span(id));
                id = precede(self.program, id, Expr::atom(atom), var, None);
                atom = var.into();
            }
            id = self.open(id, atom, passing, &mut arguments);
        }
        let arguments = arguments.into();
        self.program[id] = match is_jump {
            true => Expr::Jump { label, arguments },
            false => Expr::apply(label, arguments),
        };
    }
}
