//! The explicit environment semantics (Figure 7), with judgements ⟨Γ, e, σ, p̄⟩ ⇓ r.
//!
//! Nothing is substituted: σ gives the pointers, and a closure keeps the part of σ that it needs.
//! A result `r` holds values in place of the paper's variables and environment.

use lamella_stg::{Expr, ExprId, Primitive};

pub use super::accumulator::Rule;
use super::arguments::Arguments;
use super::closure::{Enclosed, Environment};
use super::code::Code;
use super::derivation::{Derivation, Derived, Focus, Rest};
use super::heap::{Callee, Closure};
use super::show::Subject;
use super::value::{Normal, Outcome, Value};
use crate::{Observer, Stop};

type Enclosing<'c, 'o> = Derivation<'c, 'o, Enclosed<'c>>;
type Applied = Result<Rest<Focus<ExprId>>, Stop>;

/// The σ and the p̄ of the judgement that is being derived.
struct Context<'c> {
    environment: Environment<'c>,
    arguments: Arguments,
}

pub fn run(code: &Code, observer: &mut dyn Observer) -> Result<(), Stop> {
    let mut context = Context {
        environment: Environment::new(code),
        arguments: Arguments::default(),
    };
    Enclosing::run(code, observer, |this, value| {
        context.evaluate(this, Focus::Value(value))
    })
}

impl<'c> Context<'c> {
    fn evaluate(&mut self, this: &mut Enclosing<'c, '_>, mut focus: Focus<ExprId>) -> Derived {
        loop {
            let rest = match focus {
                Focus::Expr(expr) => self.expr(this, expr)?,
                Focus::Value(value) => self.value(this, value)?,
            };
            match rest {
                Rest::Conclusion(outcome) => return self.arguments.conclude(&this.heap, outcome),
                Rest::LastPremise(next) => focus = next,
            }
        }
    }

    /// ⟨Γ, focus, σ, ε⟩ ⇓ …, after which σ is lost.
    fn premise(&mut self, this: &mut Enclosing<'c, '_>, focus: Focus<ExprId>) -> Derived {
        let saved = self.arguments.save();
        let outcome = this.premise(|this| self.evaluate(this, focus));
        self.arguments.restore(saved);
        outcome
    }

    fn report(&self, this: &mut Enclosing<'c, '_>, rule: Rule, expr: ExprId) -> Result<(), Stop> {
        let subject = Subject::Open(expr, &self.environment);
        this.report(rule, subject, Some(&self.arguments))
    }

    fn expr(&mut self, this: &mut Enclosing<'c, '_>, expr: ExprId) -> Applied {
        let code = this.heap.code;
        code.visit(&mut this.site, expr);
        Ok(Rest::LastPremise(match &code.program[expr] {
            // ⟨Γ, x x1..xm, σ, q̄⟩ ⇓ r   if m > 0 and ⟨Γ, x, σ, σx1..σxm q̄⟩ ⇓ r
            Expr::Apply {
                function,
                arguments,
            } => {
                if !arguments.is_empty() {
                    self.report(this, Rule::Accum, expr)?;
                    (self.arguments).push(self.environment.values(arguments), expr);
                }
                Focus::Value(self.environment.value(*function))
            }
            // ⟨Γ, C x̄, σ, ε⟩ ⇓ ⟨Γ, C σx̄, ε⟩
            Expr::Construct {
                constructor,
                fields,
            } => {
                let normal = Normal::Data(*constructor, self.environment.values(fields).collect());
                self.arguments.refuse(&this.heap, &normal)?;
                self.report(this, Rule::Con, expr)?;
                return Ok(Rest::Conclusion(Outcome::Normal(normal)));
            }
            // ⟨Γ, letrec x̄ = lf in e, σ, q̄⟩ ⇓ r
            //   if ⟨Γ ⊕ [p̄ ↦ (lf, σ[x̄/p̄] ↾ FV(lf))], e, σ[x̄/p̄], q̄⟩ ⇓ r
            Expr::Let { bindings, body, .. } => {
                self.report(this, Rule::Letrec, expr)?;
                self.environment.letrec(&mut this.heap, bindings);
                Focus::Expr(*body)
            }
            Expr::Case { scrutinee, .. } => {
                self.report(this, Rule::Case, expr)?;
                let saved = self.environment.trim(code.live(expr));
                match self.premise(this, Focus::Expr(*scrutinee))? {
                    // ⟨Γ, case e of alts, σ, q̄⟩ ⇓ r
                    //   if ⟨Γ, e, σ, ε⟩ ⇓ ⟨Δ, Ck p̄, ε⟩ and ⟨Δ, ek, σ[x̄k/p̄], q̄⟩ ⇓ r
                    Outcome::Normal(normal) => {
                        let heap = &mut this.heap;
                        Focus::Expr(self.environment.branch(heap, expr, &saved, &normal)?)
                    }
                    // ⟨Γ, case e of alts, σ, q̄⟩ ⇓ ⟨Δ, raise v⟩   if ⟨Γ, e, σ, ε⟩ ⇓ ⟨Δ, raise v⟩
                    Outcome::Thrown(thrown) => {
                        let subject = Subject::Thrown(&thrown);
                        this.report(Rule::CaseRaise, subject, Some(&self.arguments))?;
                        return Ok(Rest::Conclusion(Outcome::Thrown(thrown)));
                    }
                }
            }
            Expr::Primitive {
                primitive,
                operands,
            } => match primitive {
                // ⟨Γ, raise# x, σ, q̄⟩ ⇓ ⟨Γ, raise σx⟩
                Primitive::Raise => {
                    self.report(this, Rule::Raise, expr)?;
                    let thrown = self.environment.value(operands[0]);
                    return Ok(Rest::Conclusion(Outcome::Thrown(thrown)));
                }
                Primitive::Catch => {
                    self.report(this, Rule::Catch, expr)?;
                    let [guarded, handler] = [0, 1].map(|n| self.environment.value(operands[n]));
                    return self.catch(this, guarded, handler, expr);
                }
                // ⟨Γ, op x̄, σ, q̄⟩ ⇓ r   if δ(op, σx̄, Γ) = (v, Δ) and ⟨Δ, v, ∅, q̄⟩ ⇓ r
                _ => {
                    self.report(this, Rule::Prim, expr)?;
                    Focus::Value(this.primitive(*primitive, self.environment.values(operands))?)
                }
            },
            Expr::Join { .. } | Expr::Jump { .. } => {
                unreachable!("join points have become functions")
            }
        }))
    }

    fn catch(
        &mut self,
        this: &mut Enclosing<'c, '_>,
        guarded: Value,
        handler: Value,
        site: ExprId,
    ) -> Applied {
        let (rule, function, given) = match self.premise(this, Focus::Value(guarded))? {
            // ⟨Γ, catch# x h, σ, q̄⟩ ⇓ r   if ⟨Γ, x, σ, ε⟩ ⇓ ⟨Δ, raise v⟩ and ⟨Δ, h, σ, v q̄⟩ ⇓ r
            Outcome::Thrown(thrown) => (Rule::Handle, handler, vec![thrown]),
            // ⟨Γ, catch# x h, σ, q̄⟩ ⇓ r   if ⟨Γ, x, σ, ε⟩ ⇓ ⟨Δ, q, p̄⟩ and ⟨Δ, q, ∅, p̄ q̄⟩ ⇓ r
            Outcome::Normal(Normal::Partial(function, given)) => {
                (Rule::CatchApp, Value::Pointer(function), given)
            }
            // ⟨Γ, catch# x h, σ, ε⟩ ⇓ r   if ⟨Γ, x, σ, ε⟩ ⇓ r, a constructor or a literal
            normal => return Ok(Rest::Conclusion(normal)),
        };
        self.arguments.push(given.into_iter(), site);
        this.report(rule, Subject::Call(&function, &[]), Some(&self.arguments))?;
        Ok(Rest::LastPremise(Focus::Value(function)))
    }

    /// The rules for a variable `x`, where σx is `value`.
    fn value(&mut self, this: &mut Enclosing<'c, '_>, value: Value) -> Applied {
        let subject = Subject::Call(&value, &[]);
        let (rule, normal) = match this.heap.callee(&value, this.site)? {
            // ⟨Γ, x, σ, ε⟩ ⇓ ⟨Γ, l, ε⟩   if σx is l
            Callee::Literal(literal) => (Rule::Lit, Normal::Literal(literal.clone())),
            // ⟨Γ{σx ↦ (λN x1..xm. e, τ)}, x, σ, p1..pn⟩ ⇓ ⟨Γ, σx, p1..pn⟩   if n < m
            Callee::Lambda(address, it) if self.arguments.count() < it.parameters().len() => {
                this.report(Rule::App1, subject, Some(&self.arguments))?;
                let normal = Normal::Partial(address, self.arguments.take().collect());
                return Ok(Rest::Conclusion(Outcome::Normal(normal)));
            }
            // ⟨Γ{σx ↦ (λN x1..xm. e, τ)}, x, σ, p1..pn⟩ ⇓ r
            //   if m ≤ n and ⟨Γ, e, τ[x̄/p1..pm], p(m+1)..pn⟩ ⇓ r
            Callee::Lambda(address, _) => {
                this.report(Rule::App25, subject, Some(&self.arguments))?;
                let closure = this.heap.lambda(address);
                let body = self.environment.enter(closure, self.arguments.take());
                return Ok(Rest::LastPremise(Focus::Expr(body)));
            }
            Callee::Thunk(thunk) => {
                let body = (self.environment).enter(&this.heap.claim(thunk), std::iter::empty());
                let outcome = self.premise(this, Focus::Expr(body))?;
                match &outcome {
                    Outcome::Normal(normal) => this.heap.update(thunk, normal),
                    Outcome::Thrown(thrown) => this.heap.abandon(thunk, thrown),
                }
                match outcome {
                    // ⟨Γ{σx ↦ (λU. e, τ)}, x, σ, p̄⟩ ⇓ r
                    //   if ⟨Γ, e, τ, ε⟩ ⇓ ⟨Δ{q ↦ (λN x̄ ȳ. f, μ)}, q, q̄⟩ and
                    //   ⟨Δ ⊕ [σx ↦ (λN ȳ. f, μ[x̄/q̄])], q, ∅, q̄ p̄⟩ ⇓ r
                    Outcome::Normal(Normal::Partial(function, given)) => {
                        this.report(Rule::App5, subject, Some(&self.arguments))?;
                        self.arguments.push(given.into_iter(), this.site);
                        return Ok(Rest::LastPremise(Focus::Value(Value::Pointer(function))));
                    }
                    // ⟨Γ{σx ↦ (λU. e, τ)}, x, σ, ε⟩ ⇓ ⟨Δ ⊕ [σx ↦ (λN. C x̄, [x̄/q̄])], C q̄, ε⟩
                    //   if ⟨Γ, e, τ, ε⟩ ⇓ ⟨Δ, C q̄, ε⟩
                    Outcome::Normal(normal) => (Rule::App4, normal),
                    // ⟨Γ{σx ↦ (λU. e, τ)}, x, σ, p̄⟩ ⇓ ⟨Δ ⊕ [σx ↦ (λN. raise# y, [y/v])], raise v⟩
                    //   if ⟨Γ, e, τ, ε⟩ ⇓ ⟨Δ, raise v⟩
                    Outcome::Thrown(_) => {
                        this.report(Rule::UpdateRaise, subject, Some(&self.arguments))?;
                        return Ok(Rest::Conclusion(outcome));
                    }
                }
            }
        };
        self.arguments.refuse(&this.heap, &normal)?;
        this.report(rule, subject, Some(&self.arguments))?;
        Ok(Rest::Conclusion(Outcome::Normal(normal)))
    }
}
