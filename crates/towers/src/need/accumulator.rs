//! The argument-accumulating semantics (Figure 6), with judgements ⟨Γ, e, p̄⟩ ⇓ ⟨Δ, w, q̄⟩.
//!
//! An application leaves its arguments in the accumulator, and a closure takes what it needs from
//! there. The `q̄` of a result is held in its normal form, so a derivation ends with ε.

use lamella_stg::{Expr, Primitive};

use super::arguments::Arguments;
use super::code::Code;
use super::derivation::{Derivation, Derived, Focus, Rest};
use super::heap::{Callee, Closure};
use super::show::Subject;
use super::term::{Substituted, Term};
use super::value::{Normal, Outcome, Value};
use crate::{Observer, Stop, rules};

rules! {
    /// The environment semantics has the same rules.
    pub enum Rule {
        Con: "A constructor for which no argument waits is a normal form.",
        Lit: "A literal for which no argument waits is a normal form.",
        Accum: "The application's arguments go into the accumulator.",
        App1: "A function with too few arguments in the accumulator is a normal form.",
        App25: "The accumulator holds enough arguments, so the closure's body is evaluated.",
        App4: "The thunk has given a constructor or a literal, which overwrites it.",
        App5: "The thunk has given a partial application, which overwrites it and is applied.",
        Letrec: "Each binding is allocated, and its name stands for its pointer.",
        Case: "The scrutinee is evaluated with no arguments, and then the branch that it selects.",
        Prim: "The primitive is performed, and what it gives is evaluated.",
        Raise: "`raise#` drops the arguments, and gives an exception in place of a normal form.",
        Catch: "The first operand of `catch#` is evaluated with no arguments.",
        CatchApp: "The first operand of `catch#` has given a partial application, which is applied.",
        Handle: "The first operand of `catch#` has raised, so the handler is applied.",
        UpdateRaise: "The thunk has raised, so it is overwritten with code that raises again.",
        CaseRaise: "The scrutinee has raised, so no branch is taken.",
    }
}

type Accumulating<'c, 'o> = Derivation<'c, 'o, Substituted<'c>>;

pub fn run(code: &Code, observer: &mut dyn Observer) -> Result<(), Stop> {
    let mut arguments = Arguments::default();
    Accumulating::run(code, observer, |this, value| {
        evaluate(this, Focus::Value(value), &mut arguments)
    })
}

fn evaluate(this: &mut Accumulating, mut focus: Focus<Term>, arguments: &mut Arguments) -> Derived {
    loop {
        let rest = match focus {
            Focus::Expr(it) => term(this, it, arguments)?,
            Focus::Value(it) => value(this, it, arguments)?,
        };
        match rest {
            Rest::Conclusion(outcome) => return arguments.conclude(&this.heap, outcome),
            Rest::LastPremise(next) => focus = next,
        }
    }
}

/// ⟨Γ, focus, ε⟩ ⇓ …
fn premise(this: &mut Accumulating, focus: Focus<Term>, arguments: &mut Arguments) -> Derived {
    let saved = arguments.save();
    let outcome = this.premise(|this| evaluate(this, focus, arguments));
    arguments.restore(saved);
    outcome
}

fn term(
    this: &mut Accumulating,
    term: Term,
    arguments: &mut Arguments,
) -> Result<Rest<Focus<Term>>, Stop> {
    let (code, site, subject) = (this.heap.code, term.expr, Subject::Term(&term));
    code.visit(&mut this.site, site);
    let mut values: Vec<_> = term.values(code).collect();
    Ok(Rest::LastPremise(match code.program[site] {
        Expr::Apply { .. } if values.len() == 1 => Focus::Value(values.remove(0)),
        // ⟨Γ, p p1..pm, q̄⟩ ⇓ r   if m > 0 and ⟨Γ, p, p1..pm q̄⟩ ⇓ r
        Expr::Apply { .. } => {
            this.report(Rule::Accum, subject, Some(arguments))?;
            arguments.push(values.drain(1..), site);
            Focus::Value(values.remove(0))
        }
        // ⟨Γ, C p̄, ε⟩ ⇓ ⟨Γ, C p̄, ε⟩
        Expr::Construct { constructor, .. } => {
            let normal = Normal::Data(constructor, values);
            arguments.refuse(&this.heap, &normal)?;
            this.report(Rule::Con, subject, Some(arguments))?;
            return Ok(Rest::Conclusion(Outcome::Normal(normal)));
        }
        // ⟨Γ, letrec x̄ = lf in e, q̄⟩ ⇓ r   if ⟨Γ ⊕ [p̄ ↦ lf[x̄/p̄]], e[x̄/p̄], q̄⟩ ⇓ r
        Expr::Let { .. } => {
            this.report(Rule::Letrec, subject, Some(arguments))?;
            Focus::Expr(this.heap.letrec(&term))
        }
        Expr::Case { .. } => {
            this.report(Rule::Case, subject, Some(arguments))?;
            match premise(this, Focus::Expr(term.child(code, 0)), arguments)? {
                // ⟨Γ, case e of alts, q̄⟩ ⇓ r   if ⟨Γ, e, ε⟩ ⇓ ⟨Δ, Ck p̄, ε⟩ and ⟨Δ, ek[x̄k/p̄], q̄⟩ ⇓ r
                Outcome::Normal(normal) => Focus::Expr(this.heap.branch(&term, &normal)?),
                // ⟨Γ, case e of alts, q̄⟩ ⇓ ⟨Δ, raise v⟩   if ⟨Γ, e, ε⟩ ⇓ ⟨Δ, raise v⟩
                thrown => {
                    this.report(Rule::CaseRaise, subject, Some(arguments))?;
                    return Ok(Rest::Conclusion(thrown));
                }
            }
        }
        Expr::Primitive { primitive, .. } => match primitive {
            // ⟨Γ, raise# v, q̄⟩ ⇓ ⟨Γ, raise v⟩
            Primitive::Raise => {
                this.report(Rule::Raise, subject, Some(arguments))?;
                return Ok(Rest::Conclusion(Outcome::Thrown(values.remove(0))));
            }
            Primitive::Catch => {
                this.report(Rule::Catch, subject, Some(arguments))?;
                match premise(this, Focus::Value(values.remove(0)), arguments)? {
                    // ⟨Γ, catch# p h, q̄⟩ ⇓ r   if ⟨Γ, p, ε⟩ ⇓ ⟨Δ, raise v⟩ and ⟨Δ, h, v q̄⟩ ⇓ r
                    Outcome::Thrown(thrown) => {
                        this.report(Rule::Handle, subject, Some(arguments))?;
                        arguments.push([thrown].into_iter(), site);
                        Focus::Value(values.remove(0))
                    }
                    // ⟨Γ, catch# p h, q̄⟩ ⇓ r   if ⟨Γ, p, ε⟩ ⇓ ⟨Δ, q, p̄⟩ and ⟨Δ, q, p̄ q̄⟩ ⇓ r
                    Outcome::Normal(Normal::Partial(function, given)) => {
                        this.report(Rule::CatchApp, subject, Some(arguments))?;
                        arguments.push(given.into_iter(), site);
                        Focus::Value(Value::Pointer(function))
                    }
                    // ⟨Γ, catch# p h, ε⟩ ⇓ r   if ⟨Γ, p, ε⟩ ⇓ r, a constructor or a literal
                    normal => return Ok(Rest::Conclusion(normal)),
                }
            }
            // ⟨Γ, op p̄, q̄⟩ ⇓ r   if δ(op, p̄, Γ) = (v, Δ) and ⟨Δ, v, q̄⟩ ⇓ r
            _ => {
                this.report(Rule::Prim, subject, Some(arguments))?;
                Focus::Value(this.primitive(primitive, values.into_iter())?)
            }
        },
        Expr::Join { .. } | Expr::Jump { .. } => unreachable!("join points have become functions"),
    }))
}

fn value(
    this: &mut Accumulating,
    value: Value,
    arguments: &mut Arguments,
) -> Result<Rest<Focus<Term>>, Stop> {
    let (code, subject) = (this.heap.code, Subject::Call(&value, &[]));
    let (rule, normal) = match this.heap.callee(&value, this.site)? {
        // ⟨Γ, l, ε⟩ ⇓ ⟨Γ, l, ε⟩
        Callee::Literal(literal) => (Rule::Lit, Normal::Literal(literal.clone())),
        // ⟨Γ{p ↦ λN x1..xm. e}, p, p1..pn⟩ ⇓ ⟨Γ, p, p1..pn⟩   if n < m
        Callee::Lambda(address, closure) if arguments.count() < closure.parameters().len() => {
            this.report(Rule::App1, subject, Some(arguments))?;
            let normal = Normal::Partial(address, arguments.take().collect());
            return Ok(Rest::Conclusion(Outcome::Normal(normal)));
        }
        // ⟨Γ{p ↦ λN x1..xm. e}, p, p1..pn⟩ ⇓ r   if m ≤ n and ⟨Γ, e[x̄/p1..pm], p(m+1)..pn⟩ ⇓ r
        Callee::Lambda(address, _) => {
            this.report(Rule::App25, subject, Some(arguments))?;
            let closure = this.heap.lambda(address);
            let first: Vec<_> = arguments.take().take(closure.parameters().len()).collect();
            return Ok(Rest::LastPremise(Focus::Expr(
                closure.supply(code, &first).body,
            )));
        }
        Callee::Thunk(thunk) => {
            let body = this.heap.claim(thunk).body;
            let outcome = premise(this, Focus::Expr(body), arguments)?;
            match &outcome {
                Outcome::Normal(normal) => this.heap.update(thunk, normal),
                Outcome::Thrown(thrown) => this.heap.abandon(thunk, thrown),
            }
            match outcome {
                // ⟨Γ{p ↦ λU. e}, p, p̄⟩ ⇓ r   if ⟨Γ, e, ε⟩ ⇓ ⟨Δ{q ↦ λN x̄ ȳ. f}, q, q̄⟩ and
                //   ⟨Δ ⊕ [p ↦ λN ȳ. f[x̄/q̄]], q, q̄ p̄⟩ ⇓ r
                Outcome::Normal(Normal::Partial(function, given)) => {
                    this.report(Rule::App5, subject, Some(arguments))?;
                    arguments.push(given.into_iter(), this.site);
                    return Ok(Rest::LastPremise(Focus::Value(Value::Pointer(function))));
                }
                // ⟨Γ{p ↦ λU. e}, p, ε⟩ ⇓ ⟨Δ ⊕ [p ↦ λN. C q̄], C q̄, ε⟩   if ⟨Γ, e, ε⟩ ⇓ ⟨Δ, C q̄, ε⟩
                Outcome::Normal(normal) => (Rule::App4, normal),
                // ⟨Γ{p ↦ λU. e}, p, p̄⟩ ⇓ ⟨Δ ⊕ [p ↦ λN. raise# v], raise v⟩
                //   if ⟨Γ, e, ε⟩ ⇓ ⟨Δ, raise v⟩
                Outcome::Thrown(_) => {
                    this.report(Rule::UpdateRaise, subject, Some(arguments))?;
                    return Ok(Rest::Conclusion(outcome));
                }
            }
        }
    };
    arguments.refuse(&this.heap, &normal)?;
    this.report(rule, subject, Some(arguments))?;
    Ok(Rest::Conclusion(Outcome::Normal(normal)))
}
