//! Moves a consumer into the code that makes its list.

use lamella_stg::{Atom, Binding, Constructor, Expr, ExprId, Pattern, Program, Renaming, Var};
use rustc_hash::FxHashMap;

use super::Index;
use super::consumer::Consumer;
use crate::copy::{Copier, copy};
use crate::edit::{add_binding, collapse, displace, function};

/// How many nodes one fusion may look at, and how many it may add.
const MAX_VISITS: usize = 400;
const MAX_GROWTH: usize = 600;
/// A wider function would pass its arguments through memory.
const MAX_ARITY: usize = 10;

pub struct Fusion<'a> {
    pub program: &'a mut Program,
    pub index: &'a mut Index,
    pub consumer: &'a Consumer,
    /// The functions around the call, which are being changed and cannot be copied.
    pub enclosing: &'a [Var],
    /// For each producer, the function that is the consumer applied to its result.
    pub fused: FxHashMap<Var, Var>,
    /// The `let` of each variable that the producers bind on their way to a result.
    pub homes: FxHashMap<Var, ExprId>,
}

/// What lies on the way to the results of some code.
#[derive(Default)]
struct Survey {
    visits: usize,
    /// How many nodes fusion would copy.
    growth: usize,
    /// How many results are a cell whose tail can be fused too.
    cells: usize,
    /// The functions that it ends by calling, and whether one is called twice over.
    functions: Vec<Var>,
    loops: bool,
    /// The calls of those functions that fusion would reach.
    calls: Vec<ExprId>,
}

impl Fusion<'_> {
    /// What it would cost to fuse with this code, if that makes a loop or removes a literal list.
    pub fn cost(&self, source: ExprId) -> Option<usize> {
        let survey = self.survey(source);
        let is_good = survey.cells > 0 && (survey.loops || survey.functions.is_empty());
        let is_small = survey.visits <= MAX_VISITS && survey.growth <= MAX_GROWTH;
        (is_good && is_small && !self.only_unrolls(&survey)).then_some(survey.growth)
    }

    /// Whether a producer also calls itself where the consumer cannot follow.
    fn only_unrolls(&self, survey: &Survey) -> bool {
        survey.functions.iter().any(|&var| {
            self.program
                .walk(self.index.functions[&var].body)
                .any(|id| {
                    self.program[id].atoms().any(|it| it == var.into())
                        && !survey.calls.contains(&id)
                })
        })
    }

    fn survey(&self, id: ExprId) -> Survey {
        let mut survey = Survey::default();
        self.visit(id, &mut Vec::new(), &mut survey);
        survey
    }

    /// `own` holds the bindings that are made once for each run of this code.
    fn visit(&self, id: ExprId, own: &mut Vec<Binding>, survey: &mut Survey) {
        survey.visits += 1;
        if survey.visits > MAX_VISITS {
            return;
        }
        let size = |id| self.program.walk(id).take(MAX_GROWTH + 1).count();
        match &self.program[id] {
            Expr::Construct {
                constructor,
                fields,
            } => {
                let (variables, branch) = self.branch(*constructor);
                survey.growth += branch.map_or(0, size);
                if let Some(tail) = self.tail(variables, fields, own) {
                    survey.cells += 1;
                    self.visit(tail.body, own, survey);
                }
            }
            call if let Some(producer) = self.producer(call) => {
                survey.calls.push(id);
                if survey.functions.contains(&producer.var) {
                    survey.loops = true;
                    return;
                }
                let before = (survey.cells, survey.growth, survey.loops);
                let known = survey.functions.len();
                survey.functions.push(producer.var);
                survey.growth += size(producer.body);
                self.visit(producer.body, &mut Vec::new(), survey);
                if survey.cells == 0 {
                    (survey.cells, survey.growth, survey.loops) = before;
                    survey.functions.truncate(known);
                }
            }
            other => {
                own.extend(other.bindings().iter().take(MAX_VISITS).cloned());
                let results = results(other).take(MAX_VISITS);
                results.for_each(|it| self.visit(it, own, survey));
            }
        }
    }

    /// The function of a call, if a fused copy of it can be made.
    fn producer(&self, call: &Expr) -> Option<&Binding> {
        let Expr::Apply {
            function: Atom::Var(var),
            arguments,
        } = call
        else {
            return None;
        };
        let consumer = &self.consumer.binding;
        self.index.functions.get(var).filter(|it| {
            it.parameters.len() == arguments.len()
                && arguments.len() + consumer.parameters.len() <= MAX_ARITY
                && !self.enclosing.contains(var)
        })
    }

    /// The consumer's variables and branch for a constructor.
    fn branch(&self, constructor: Constructor) -> (&[Var], Option<ExprId>) {
        let Expr::Case {
            alternatives,
            default,
            ..
        } = &self.program[self.consumer.case]
        else {
            unreachable!("a consumer has its case");
        };
        let found = alternatives.iter().find(
            |it| matches!(it.pattern, Pattern::Constructor(expected, _) if expected == constructor),
        );
        found.map_or((&[], *default), |it| {
            (it.pattern.variables(), Some(it.body))
        })
    }

    /// The binding of a cell's tail, if only that cell holds it.
    fn tail(&self, variables: &[Var], fields: &[Atom], own: &[Binding]) -> Option<Binding> {
        let is_tail = |it: &Var| self.consumer.tails.contains(it);
        let at = variables.iter().position(is_tail)?;
        let field = fields[at].var().filter(|&it| self.index.uses(it) == 1)?;
        let binding = own.iter().find(|it| it.var == field)?;
        (binding.parameters.is_empty()).then(|| binding.clone())
    }

    /// Puts in place of the consumer's call at `site` the code at `source`, which made its list.
    pub fn replace(&mut self, site: ExprId, source: ExprId) {
        let arguments: Vec<_> = self.program[site].atoms().skip(1).collect();
        let body = self.detach(source);
        crate::put_root(self.program, site, Vec::new(), body);
        self.push(body, &arguments, site, &mut Vec::new());
    }

    /// Moves code away, and leaves a constant that nothing will use.
    fn detach(&mut self, id: ExprId) -> ExprId {
        let moved = displace(self.program, id);
        self.program[id] = Expr::atom(self.nothing());
        moved
    }

    fn nothing(&mut self) -> Atom {
        Atom::Literal((self.program).literal(lamella_stg::Constant::Integer(0.into())))
    }

    fn fresh_parameters(&mut self) -> Vec<Var> {
        let models = self.consumer.binding.parameters.iter();
        let fresh = models.map(|&it| self.program.var(self.program[it]));
        fresh.collect()
    }

    /// Makes the code at `id` give what the consumer gives for it. One of `arguments` only holds
    /// the list's place. New functions go to the `let` of their originals, or to that at `site`.
    fn push(&mut self, id: ExprId, arguments: &[Atom], site: ExprId, own: &mut Vec<Binding>) {
        let expr = self.program[id].clone();
        match &expr {
            Expr::Construct {
                constructor,
                fields,
            } if let (variables, Some(branch)) = self.branch(*constructor) => {
                let (variables, tail) = (variables.to_vec(), self.tail(variables, fields, own));
                let (mut copier, mut code) =
                    (Copier::new(self.program), self.consumer.binding.body);
                let parameters = self.consumer.binding.parameters.iter().zip(arguments);
                let bound = parameters.chain(variables.iter().zip(fields));
                copier
                    .renamed
                    .extend(bound.map(|(&var, &atom)| (var, atom)));
                copier.shortcut = Some((self.consumer.case, branch));
                copier.child(&mut code);
                self.index.add(self.program, code);
                if let Some(tail) = tail {
                    code = self.with_next(code, &tail, site, own);
                }
                collapse(self.program, id, code);
            }
            call if let Some(producer) = self.producer(call).cloned()
                && (self.fused.contains_key(&producer.var)
                    || self.survey(producer.body).cells > 0) =>
            {
                let fused = self.fuse(&producer, site);
                let mut all = arguments.to_vec();
                all.remove(self.consumer.position);
                all.iter().for_each(|&atom| self.index.mention(atom));
                all.extend(call.atoms().skip(1));
                self.program[id] = Expr::apply(fused, all);
            }
            Expr::Apply { .. } | Expr::Construct { .. } | Expr::Primitive { .. } => {
                let (list, span) = (
                    self.fresh_parameters()[self.consumer.position],
                    self.program.span(id),
                );
                let mut all = arguments.to_vec();
                all[self.consumer.position] = list.into();
                let call = (self.program).add(Expr::apply(self.consumer.binding.var, all), span);
                self.index.add(self.program, call);
                self.program[id] = Expr::sequence(displace(self.program, id), list, call);
            }
            _ => {
                own.extend_from_slice(expr.bindings());
                self.homes
                    .extend(expr.bindings().iter().map(|it| (it.var, id)));
                results(&expr).for_each(|it| self.push(it, arguments, site, own));
            }
        }
    }

    /// Makes a branch of the consumer go on with the code of `tail`, where it passed that on.
    fn with_next(
        &mut self,
        code: ExprId,
        tail: &Binding,
        site: ExprId,
        own: &mut Vec<Binding>,
    ) -> ExprId {
        let (next, nothing) = (
            self.program.word("next", self.program.span(code)),
            self.nothing(),
        );
        for id in self.program.walk(code).collect::<Vec<_>>() {
            if self.consumer.passes_on(&self.program[id], tail.var.into())
                && let Expr::Apply {
                    function,
                    arguments,
                } = &mut self.program[id]
            {
                (*function, arguments[self.consumer.position]) = (next.into(), nothing);
            }
        }
        let (parameters, body) = (self.fresh_parameters(), self.detach(tail.body));
        let arguments: Vec<_> = parameters.iter().copied().map(Atom::Var).collect();
        self.push(body, &arguments, site, own);
        (self.program).add_let(false, function(next, parameters, body), code)
    }

    /// The function of the consumer's other arguments and of the producer's.
    fn fuse(&mut self, producer: &Binding, site: ExprId) -> Var {
        if let Some(&var) = self.fused.get(&producer.var) {
            return var;
        }
        let var = self.program.var(self.program[self.consumer.binding.var]);
        self.fused.insert(producer.var, var);
        let (copy, mut parameters) = (copy(self.program, producer), self.fresh_parameters());
        self.index.add(self.program, copy.body);
        let arguments: Vec<_> = parameters.iter().copied().map(Atom::Var).collect();
        self.push(copy.body, &arguments, site, &mut Vec::new());
        parameters.remove(self.consumer.position);
        parameters.extend(copy.parameters);
        let home = *self.homes.get(&producer.var).unwrap_or(&site);
        add_binding(self.program, home, function(var, parameters, copy.body));
        var
    }
}

/// The expressions directly inside this one whose value is its own.
fn results(expr: &Expr) -> impl Iterator<Item = ExprId> {
    let own = match *expr {
        Expr::Let { body, .. } => [Some(body), None],
        Expr::Join { target, body, .. } => [Some(target), Some(body)],
        _ => [None, None],
    };
    own.into_iter().flatten().chain(expr.branches())
}
