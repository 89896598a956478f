//! The D-CPS machine (Figure 9): the environment semantics with its continuations as data.
//!
//! E⟨e, σ, q̄, S⟩ evaluates an expression, and A⟨w, S⟩ gives a result to the stack. The heap is left
//! unwritten. Nothing is ever freed, so an address means the same object throughout a run.

use lamella_source::Span;
use lamella_stg::{Expr, ExprId, Primitive};

use super::code::Code;
use super::configuration::{Configuration, Continuation};
use super::heap::{Callee, Closure};
use super::show::{Detail, Subject};
use super::value::{Normal, Value};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Con: "The expression is a constructor and no argument waits, so it is a result.",
        Lit: "The expression is a literal and no argument waits, so it is a result.",
        Accum: "The application's arguments go into the accumulator.",
        App1: "The function has too few arguments, so it is a result.",
        App25: "The accumulator holds enough arguments, so the closure's body is evaluated.",
        App45: "The closure is a thunk, so its body is evaluated under an update.",
        App4: "The thunk has given a constructor or a literal, which overwrites it.",
        App5: "The thunk has given a partial application, which overwrites it and is applied.",
        Letrec: "Each binding is allocated, with the values of its free variables.",
        Case: "The alternatives go on the stack while the scrutinee is evaluated.",
        Match: "The scrutinee has given a result, which selects a branch.",
        Prim: "The primitive is performed, and what it gives is evaluated.",
        Raise: "`raise#` drops the arguments, and gives an exception to the stack.",
        Catch: "The handler goes on the stack while the first operand of `catch#` is evaluated.",
        CatchCon: "A constructor or a literal has reached the handler, which is dropped.",
        CatchApp: "A partial application has reached the handler, which is dropped.",
        Handle: "An exception has reached the handler, which is applied to it.",
        UpdateRaise: "The thunk has raised, so it is overwritten with code that raises again.",
        CaseRaise: "The scrutinee has raised, so the alternatives are dropped.",
        Halt: "The stack is empty, so the result is printed.",
    }
}

pub enum Control {
    /// E⟨e, σ, …⟩
    Evaluate(ExprId),
    /// E⟨x, σ, …⟩, with σx looked up
    Variable(Value),
    /// A⟨w, …⟩
    Apply(Normal),
    /// A⟨raise v, …⟩
    Thrown(Value),
    Halted,
}

pub struct Dcps<'c> {
    pub control: Control,
    pub state: Configuration<'c>,
}

type Transition = Result<(Rule, Control), Stop>;

impl<'c> Dcps<'c> {
    pub fn new(code: &'c Code<'c>) -> Dcps<'c> {
        Dcps {
            control: Control::Variable(code.start().0),
            state: Configuration::new(code),
        }
    }
}

fn evaluate(state: &mut Configuration, expr: ExprId, world: &mut dyn World) -> Transition {
    let (code, environment) = (state.code, &mut state.environment);
    code.visit(&mut state.site, expr);
    Ok(match &code.program[expr] {
        Expr::Apply {
            function,
            arguments,
        } => {
            let function = environment.value(*function);
            if arguments.is_empty() {
                return variable(state, &function);
            }
            // E⟨x x1..xm, σ, q̄, S⟩ ⇒ E⟨x, σ, σx1..σxm q̄, S⟩   if m > 0
            state.arguments.push(environment.values(arguments), expr);
            (Rule::Accum, Control::Variable(function))
        }
        // E⟨C x̄, σ, ε, S⟩ ⇒ A⟨C σx̄, S⟩
        Expr::Construct {
            constructor,
            fields,
        } => {
            let normal = Normal::Data(*constructor, environment.values(fields).collect());
            state.arguments.refuse(&state.heap, &normal)?;
            (Rule::Con, Control::Apply(normal))
        }
        // E⟨letrec x̄ = lf in e, σ, q̄, S⟩ ⇒ E⟨e, σ[x̄/p̄], q̄, S⟩
        //   allocating p̄ ↦ (lf, σ[x̄/p̄] ↾ FV(lf))
        Expr::Let { bindings, body, .. } => {
            environment.letrec(&mut state.heap, bindings);
            (Rule::Letrec, Control::Evaluate(*body))
        }
        // E⟨case e of alts, σ, q̄, S⟩ ⇒ E⟨e, σ, ε, ALT(alts, σ, q̄) : S⟩
        Expr::Case { scrutinee, .. } => {
            let saved = environment.trim(code.live(expr));
            state.push(Continuation::Alternatives(expr, saved));
            (Rule::Case, Control::Evaluate(*scrutinee))
        }
        Expr::Primitive {
            primitive,
            operands,
        } => match primitive {
            // E⟨raise# x, σ, q̄, S⟩ ⇒ A⟨raise σx, S⟩
            Primitive::Raise => {
                state.arguments.clear();
                (Rule::Raise, Control::Thrown(environment.value(operands[0])))
            }
            // E⟨catch# x h, σ, q̄, S⟩ ⇒ E⟨x, σ, ε, CATCH(σh, q̄) : S⟩
            Primitive::Catch => {
                let [guarded, handler] = [0, 1].map(|index| environment.value(operands[index]));
                state.push(Continuation::Handler(expr, handler));
                (Rule::Catch, Control::Variable(guarded))
            }
            // E⟨op x̄, σ, q̄, S⟩ ⇒ E⟨v, ∅, q̄, S⟩   if δ(op, σx̄) gives v
            _ => {
                let operands = environment.values(operands);
                let result = state.heap.primitive(*primitive, operands, expr, world)?;
                (Rule::Prim, Control::Variable(result))
            }
        },
        Expr::Join { .. } | Expr::Jump { .. } => unreachable!("join points have become functions"),
    })
}

fn variable(state: &mut Configuration, value: &Value) -> Transition {
    let (environment, arguments) = (&mut state.environment, &mut state.arguments);
    Ok(match state.heap.callee(value, state.site)? {
        // E⟨x, σ, ε, S⟩ ⇒ A⟨l, S⟩   if σx is l
        Callee::Literal(literal) => {
            let normal = Normal::Literal(literal.clone());
            arguments.refuse(&state.heap, &normal)?;
            (Rule::Lit, Control::Apply(normal))
        }
        // E⟨x, σ, p1..pn, S⟩ ⇒ A⟨σx p1..pn, S⟩   if σx ↦ (λN x1..xm. e, τ) and n < m
        Callee::Lambda(address, closure) if arguments.count() < closure.parameters().len() => {
            let normal = Normal::Partial(address, arguments.take().collect());
            (Rule::App1, Control::Apply(normal))
        }
        // E⟨x, σ, p1..pn, S⟩ ⇒ E⟨e, τ[x̄/p1..pm], p(m+1)..pn, S⟩
        //   if σx ↦ (λN x1..xm. e, τ) and m ≤ n
        Callee::Lambda(_, closure) => {
            let body = environment.enter(closure, arguments.take());
            (Rule::App25, Control::Evaluate(body))
        }
        // E⟨x, σ, q̄, S⟩ ⇒ E⟨e, τ, ε, UPD(σx, q̄) : S⟩   if σx ↦ (λU. e, τ), leaving a black hole
        Callee::Thunk(thunk) => {
            let body = environment.enter(&state.heap.claim(thunk), std::iter::empty());
            state.push(Continuation::Update(thunk));
            (Rule::App45, Control::Evaluate(body))
        }
    })
}

fn apply(state: &mut Configuration, normal: &Normal, world: &mut dyn World) -> Transition {
    Ok(match (normal, state.pop()) {
        // A⟨w, ε⟩ ⇒ w
        (_, None) => {
            let next = state.print(normal, world)?;
            (Rule::Halt, next.map_or(Control::Halted, Control::Variable))
        }
        // A⟨Ck p̄, ALT(alts, σ, q̄) : S⟩ ⇒ E⟨ek, σ[x̄k/p̄], q̄, S⟩, and so for any other w
        (_, Some(Continuation::Alternatives(case, saved))) => {
            let body = (state.environment).branch(&mut state.heap, case, &saved, normal)?;
            (Rule::Match, Control::Evaluate(body))
        }
        // A⟨C q̄, UPD(p, ε) : S⟩ ⇒ E⟨C x̄, [x̄/q̄], ε, S⟩   writing p ↦ (λN. C x̄, [x̄/q̄])
        (Normal::Data(..), Some(Continuation::Update(thunk))) => {
            state.arguments.refuse(&state.heap, normal)?;
            state.heap.update(thunk, normal);
            let body = (state.environment).enter(state.heap.lambda(thunk), std::iter::empty());
            (Rule::App4, Control::Evaluate(body))
        }
        // A⟨l, UPD(p, ε) : S⟩ ⇒ E⟨l, ∅, ε, S⟩   writing p ↦ l
        (Normal::Literal(literal), Some(Continuation::Update(thunk))) => {
            state.arguments.refuse(&state.heap, normal)?;
            state.heap.update(thunk, normal);
            (Rule::App4, Control::Variable(literal.clone()))
        }
        // A⟨q q̄, UPD(p, p̄) : S⟩ ⇒ E⟨q, ∅, q̄ p̄, S⟩
        //   if q ↦ (λN x̄ ȳ. f, μ), writing p ↦ (λN ȳ. f, μ[x̄/q̄])
        (Normal::Partial(function, given), Some(Continuation::Update(thunk))) => {
            state.heap.update(thunk, normal);
            state.arguments.push(given.iter().cloned(), state.site);
            (Rule::App5, Control::Variable(Value::Pointer(*function)))
        }
        // A⟨q q̄, CATCH(h, p̄) : S⟩ ⇒ E⟨q, ∅, q̄ p̄, S⟩
        (Normal::Partial(function, given), Some(Continuation::Handler(..))) => {
            state.arguments.push(given.iter().cloned(), state.site);
            (Rule::CatchApp, Control::Variable(Value::Pointer(*function)))
        }
        // A⟨w, CATCH(h, ε) : S⟩ ⇒ A⟨w, S⟩   if w is a constructor or a literal
        (_, Some(Continuation::Handler(..))) => {
            state.arguments.refuse(&state.heap, normal)?;
            (Rule::CatchCon, Control::Apply(normal.clone()))
        }
    })
}

fn throw(state: &mut Configuration, thrown: &Value) -> Transition {
    let rule = match state.pop() {
        None => return Err(state.heap.uncaught(thrown, state.site)),
        // A⟨raise v, CATCH(h, q̄) : S⟩ ⇒ E⟨h, ∅, v q̄, S⟩
        Some(Continuation::Handler(catch, handler)) => {
            state.arguments.push([thrown.clone()].into_iter(), catch);
            return Ok((Rule::Handle, Control::Variable(handler)));
        }
        // A⟨raise v, UPD(p, q̄) : S⟩ ⇒ A⟨raise v, S⟩   writing p ↦ (λN. raise# y, [y/v])
        Some(Continuation::Update(thunk)) => {
            state.heap.abandon(thunk, thrown);
            Rule::UpdateRaise
        }
        // A⟨raise v, ALT(alts, σ, q̄) : S⟩ ⇒ A⟨raise v, S⟩
        Some(Continuation::Alternatives(..)) => Rule::CaseRaise,
    };
    state.arguments.clear();
    Ok((rule, Control::Thrown(thrown.clone())))
}

impl Machine for Dcps<'_> {
    type Rule = Rule;

    fn step(&mut self, world: &mut dyn World) -> Result<Option<Rule>, Stop> {
        let (rule, next) = match &self.control {
            Control::Evaluate(expr) => evaluate(&mut self.state, *expr, world)?,
            Control::Variable(value) => variable(&mut self.state, value)?,
            Control::Apply(normal) => apply(&mut self.state, normal, world)?,
            Control::Thrown(thrown) => throw(&mut self.state, thrown)?,
            Control::Halted => return Ok(None),
        };
        self.control = next;
        Ok(Some(rule))
    }

    /// The rule `Halt` has printed it.
    fn answer(&self, _: &mut dyn World) -> Result<(), Stop> {
        Ok(())
    }
}

impl Dcps<'_> {
    fn show(&self, detail: Detail) -> Vec<Panel> {
        let (name, subject) = match &self.control {
            Control::Evaluate(expr) => ("eval", Subject::Open(*expr, &self.state.environment)),
            Control::Variable(value) => ("eval", Subject::Call(value, &[])),
            Control::Apply(normal) => ("apply", Subject::Normal(normal)),
            Control::Thrown(thrown) => ("apply", Subject::Thrown(thrown)),
            Control::Halted => ("halted", Subject::Nothing),
        };
        self.state.panels(name, subject, detail)
    }
}

impl State for Dcps<'_> {
    fn focus(&self) -> Span {
        self.state.focus(match self.control {
            Control::Evaluate(expr) => Some(expr),
            _ => None,
        })
    }

    fn panels(&self) -> Vec<Panel> {
        self.show(Detail::Full)
    }

    fn brief(&self) -> Vec<Panel> {
        self.show(Detail::Brief)
    }

    fn cost(&self) -> Cost {
        self.state.cost()
    }
}
