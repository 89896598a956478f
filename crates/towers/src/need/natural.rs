//! The natural semantics (Figure 2), with judgements Γ : e ↓ Δ : w.
//!
//! Here `l` is a literal, and `w` may also be `raise v`. A thunk is a black hole while its body is
//! evaluated, which the rules below leave unwritten.

use lamella_stg::{Expr, ExprId, Primitive};

use super::code::Code;
use super::derivation::{Derivation, Derived, Rest};
use super::heap::{Callee, Closure};
use super::show::Subject;
use super::term::{Substituted, Term};
use super::value::{Normal, Outcome, Value};
use crate::{Observer, Stop, rules};

rules! {
    pub enum Rule {
        Con: "A constructor is a normal form.",
        Lit: "A literal is a normal form.",
        App1: "A function with too few arguments is a normal form.",
        App2: "The closure has exactly its arguments, so they are substituted in its body.",
        App3: "The closure has too many arguments, so its result is applied to the rest.",
        App4: "The thunk has given a constructor or a literal, which overwrites it.",
        App5: "The thunk has given a partial application, which overwrites it and is applied.",
        Letrec: "Each binding is allocated, and its pointer is substituted for its name.",
        Case: "The scrutinee is evaluated, and then the branch that it selects.",
        Prim: "The primitive is performed, and what it gives is evaluated.",
        Raise: "`raise#` gives an exception in place of a normal form.",
        Catch: "The first operand of `catch#` is evaluated, and a normal form is the result.",
        Handle: "The first operand of `catch#` has raised, so the handler is applied.",
        App3Raise: "The closure's body has raised, so the other arguments are dropped.",
        UpdateRaise: "The thunk has raised, so it is overwritten with code that raises again.",
        CaseRaise: "The scrutinee has raised, so no branch is taken.",
    }
}

type Natural<'c, 'o> = Derivation<'c, 'o, Substituted<'c>>;

enum Expression {
    Term(Term),
    /// `p p̄` with the arguments reversed, and the application that supplied the last of them.
    Call(Value, Vec<Value>, ExprId),
}

pub fn run(code: &Code, observer: &mut dyn Observer) -> Result<(), Stop> {
    Natural::run(code, observer, |this, value| {
        evaluate(this, Expression::Call(value, Vec::new(), this.site))
    })
}

fn evaluate(this: &mut Natural, mut expression: Expression) -> Derived {
    loop {
        let rest = match expression {
            Expression::Term(it) => term(this, it)?,
            Expression::Call(function, arguments, site) => call(this, function, arguments, site)?,
        };
        match rest {
            Rest::Conclusion(outcome) => return Ok(outcome),
            Rest::LastPremise(next) => expression = next,
        }
    }
}

fn premise(this: &mut Natural, expression: Expression) -> Derived {
    this.premise(|this| evaluate(this, expression))
}

fn term(this: &mut Natural, term: Term) -> Result<Rest<Expression>, Stop> {
    let (code, site, subject) = (this.heap.code, term.expr, Subject::Term(&term));
    code.visit(&mut this.site, site);
    let mut values: Vec<_> = term.values(code).collect();
    Ok(Rest::LastPremise(match code.program[site] {
        Expr::Apply { .. } => {
            values[1..].reverse();
            Expression::Call(values.remove(0), values, site)
        }
        // Γ : C p̄ ↓ Γ : C p̄
        Expr::Construct { constructor, .. } => {
            this.report(Rule::Con, subject, None)?;
            let normal = Normal::Data(constructor, values);
            return Ok(Rest::Conclusion(Outcome::Normal(normal)));
        }
        // Γ : letrec x̄ = lf in e ↓ Δ : w   if Γ ⊕ [p̄ ↦ lf[x̄/p̄]] : e[x̄/p̄] ↓ Δ : w
        Expr::Let { .. } => {
            this.report(Rule::Letrec, subject, None)?;
            Expression::Term(this.heap.letrec(&term))
        }
        Expr::Case { .. } => {
            this.report(Rule::Case, subject, None)?;
            match premise(this, Expression::Term(term.child(code, 0)))? {
                // Γ : case e of alts ↓ Θ : w   if Γ : e ↓ Δ : Ck p̄ and Δ : ek[x̄k/p̄] ↓ Θ : w
                Outcome::Normal(normal) => Expression::Term(this.heap.branch(&term, &normal)?),
                // Γ : case e of alts ↓ Δ : raise v   if Γ : e ↓ Δ : raise v
                thrown => {
                    this.report(Rule::CaseRaise, subject, None)?;
                    return Ok(Rest::Conclusion(thrown));
                }
            }
        }
        Expr::Primitive { primitive, .. } => match primitive {
            // Γ : raise# v ↓ Γ : raise v
            Primitive::Raise => {
                this.report(Rule::Raise, subject, None)?;
                return Ok(Rest::Conclusion(Outcome::Thrown(values.remove(0))));
            }
            Primitive::Catch => {
                this.report(Rule::Catch, subject, None)?;
                match premise(this, Expression::Call(values.remove(0), Vec::new(), site))? {
                    // Γ : catch# p h ↓ Θ : w   if Γ : p ↓ Δ : raise v and Δ : h v ↓ Θ : w
                    Outcome::Thrown(thrown) => {
                        this.report(Rule::Handle, subject, None)?;
                        Expression::Call(values.remove(0), vec![thrown], site)
                    }
                    // Γ : catch# p h ↓ Δ : w   if Γ : p ↓ Δ : w, a normal form
                    normal => return Ok(Rest::Conclusion(normal)),
                }
            }
            // Γ : op p̄ ↓ Θ : w   if δ(op, p̄, Γ) = (v, Δ) and Δ : v ↓ Θ : w
            _ => {
                this.report(Rule::Prim, subject, None)?;
                let result = this.primitive(primitive, values.into_iter())?;
                Expression::Call(result, Vec::new(), site)
            }
        },
        Expr::Join { .. } | Expr::Jump { .. } => unreachable!("join points have become functions"),
    }))
}

fn call(
    this: &mut Natural,
    function: Value,
    mut arguments: Vec<Value>,
    site: ExprId,
) -> Result<Rest<Expression>, Stop> {
    let (code, subject) = (this.heap.code, Subject::Call(&function, &arguments));
    let (rule, outcome) = match this.heap.callee(&function, this.site)? {
        // Γ : l ↓ Γ : l
        Callee::Literal(literal) => (Rule::Lit, Outcome::Normal(Normal::Literal(literal.clone()))),
        // Γ{p ↦ λN x1..xm. e} : p p1..pn ↓ Γ : p p1..pn   if n < m
        Callee::Lambda(address, closure) if arguments.len() < closure.parameters().len() => {
            this.report(Rule::App1, subject, None)?;
            arguments.reverse();
            let normal = Normal::Partial(address, arguments);
            return Ok(Rest::Conclusion(Outcome::Normal(normal)));
        }
        // Γ{p ↦ λN x1..xm. e} : p p1..pm ↓ Δ : w   if Γ : e[x̄/p̄] ↓ Δ : w
        Callee::Lambda(_, closure) if arguments.len() == closure.parameters().len() => {
            let body = instantiate(code, closure, &arguments);
            this.report(Rule::App2, subject, None)?;
            return Ok(Rest::LastPremise(Expression::Term(body)));
        }
        Callee::Lambda(_, closure) => {
            let others = arguments.len() - closure.parameters().len();
            let body = instantiate(code, closure, &arguments[others..]);
            this.report(Rule::App3, subject, None)?;
            match premise(this, Expression::Term(body))? {
                // Γ{p ↦ λN x1..xm. e} : p p1..pn ↓ Θ : w   if m < n,
                //   Γ : e[x1/p1..xm/pm] ↓ Δ : q q̄ and Δ : q q̄ p(m+1)..pn ↓ Θ : w
                Outcome::Normal(Normal::Partial(function, given)) => {
                    arguments.splice(others.., given.into_iter().rev());
                    let call = Expression::Call(Value::Pointer(function), arguments, site);
                    return Ok(Rest::LastPremise(call));
                }
                Outcome::Normal(normal) => return Err(this.heap.not_a_function(&normal, site)),
                // … ↓ Δ : raise v   if Γ : e[x1/p1..xm/pm] ↓ Δ : raise v
                thrown => (Rule::App3Raise, thrown),
            }
        }
        Callee::Thunk(thunk) => {
            let body = this.heap.claim(thunk).body;
            let outcome = premise(this, Expression::Term(body))?;
            match &outcome {
                Outcome::Normal(normal) => this.heap.update(thunk, normal),
                Outcome::Thrown(thrown) => this.heap.abandon(thunk, thrown),
            }
            match outcome {
                // Γ{p ↦ λU. e} : p p̄ ↓ Θ : w   if Γ : e ↓ Δ{q ↦ λN x̄ ȳ. f} : q q̄ and
                //   Δ ⊕ [p ↦ λN ȳ. f[x̄/q̄]] : q q̄ p̄ ↓ Θ : w
                Outcome::Normal(Normal::Partial(function, given)) => {
                    this.report(Rule::App5, subject, None)?;
                    arguments.extend(given.into_iter().rev());
                    let call = Expression::Call(Value::Pointer(function), arguments, site);
                    return Ok(Rest::LastPremise(call));
                }
                // Γ{p ↦ λU. e} : p ↓ Δ ⊕ [p ↦ λN. C q̄] : C q̄   if Γ : e ↓ Δ : C q̄; so too for l
                Outcome::Normal(_) => (Rule::App4, outcome),
                // Γ{p ↦ λU. e} : p p̄ ↓ Δ ⊕ [p ↦ λN. raise# v] : raise v   if Γ : e ↓ Δ : raise v
                Outcome::Thrown(_) => (Rule::UpdateRaise, outcome),
            }
        }
    };
    if let (Outcome::Normal(normal), [_, ..]) = (&outcome, &*arguments) {
        return Err(this.heap.not_a_function(normal, site));
    }
    this.report(rule, subject, None)?;
    Ok(Rest::Conclusion(outcome))
}

/// `e[x̄/p̄]`, for `λN x̄. e`
fn instantiate(code: &Code, closure: &Substituted, reversed: &[Value]) -> Term {
    let arguments: Vec<_> = reversed.iter().rev().cloned().collect();
    closure.supply(code, &arguments).body
}
