//! The STG machine (Figure 10), with Peyton Jones's number for each of his rules as its label.
//!
//! A state is ⟨instruction, σ, q̄, S⟩, with the heap left unwritten. As in his machine, `enter` and
//! `return` hold values, so only `eval` has an environment. Garbage is collected just before a
//! closure is entered, which every loop does.

use lamella_source::Span;
use lamella_stg::{Expr, ExprId, Primitive};

use super::code::Code;
use super::collect::Collector;
use super::configuration::{Configuration, Continuation};
use super::heap::{Callee, Closure};
use super::show::Subject;
use super::value::{Address, Normal, Value};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Accum ["1"]: "The application's arguments are pushed, and its function is entered.",
        App25 ["2"]: "Enough arguments wait, so the closure's body is evaluated.",
        Letrec ["3"]: "Each binding is allocated, with the values of its free variables.",
        Case ["4"]: "The alternatives go on the stack while the scrutinee is evaluated.",
        Con ["5"]: "The expression is a constructor and no argument waits, so it is returned.",
        Match ["6"]: "A constructor or a literal is returned to alternatives, and selects one.",
        App45 ["15"]: "The closure is a thunk, so its body is evaluated under an update.",
        App4Con ["16"]: "A constructor or a literal is returned to an update, and overwrites the thunk.",
        App1App5 ["17"]: "The function lacks arguments at an update, so the thunk becomes that partial application.",
        App1Match: "The function lacks arguments at alternatives, so it takes the default.",
        App1Catch: "The function lacks arguments at a handler, which is dropped.",
        App1Halt: "The function lacks arguments and the stack is empty, so it is printed.",
        HaltCon: "A constructor or a literal is returned to an empty stack, so it is printed.",
        Lit: "A literal is entered and no argument waits, so it is returned.",
        Prim: "The primitive is performed, and what it gives is entered.",
        Raise: "`raise#` drops the arguments, and starts to unwind the stack.",
        Catch: "The handler goes on the stack while the first operand of `catch#` is entered.",
        CatchCon: "A constructor or a literal is returned to a handler, which is dropped.",
        Handle: "The stack is unwound as far as a handler, which is applied to the exception.",
        UpdateRaise: "The thunk has raised, so it is overwritten with code that raises again.",
        CaseRaise: "The scrutinee has raised, so the alternatives are dropped.",
    }
}

pub enum Instruction {
    Eval(ExprId),
    Enter(Value),
    /// Of a constructor or a literal.
    Return(Normal),
    Unwind(Value),
    Halted,
}

pub struct Stg<'c> {
    pub instruction: Instruction,
    pub state: Configuration<'c>,
    pub collector: Collector,
}

/// The rule, and the next instruction unless that stays as it is.
type Transition = Result<(Rule, Option<Instruction>), Stop>;

impl<'c> Stg<'c> {
    pub fn new(code: &'c Code<'c>) -> Stg<'c> {
        Stg {
            instruction: Instruction::Enter(code.start().0),
            state: Configuration::new(code),
            collector: Collector::default(),
        }
    }
}

#[inline]
fn eval(state: &mut Configuration, expr: ExprId, world: &mut dyn World) -> Transition {
    let (code, environment) = (state.code, &mut state.environment);
    code.visit(&mut state.site, expr);
    let (rule, next) = match &code.program[expr] {
        // ⟨eval x x̄, σ, q̄, S⟩ → ⟨enter σx, σx̄ q̄, S⟩
        Expr::Apply {
            function,
            arguments,
        } => {
            state.arguments.push(environment.values(arguments), expr);
            (
                Rule::Accum,
                Instruction::Enter(environment.value(*function)),
            )
        }
        // ⟨eval letrec x̄ = lf in e, σ, q̄, S⟩ → ⟨eval e, σ[x̄/p̄], q̄, S⟩
        //   allocating p̄ ↦ (lf, σ[x̄/p̄] ↾ FV(lf))
        Expr::Let { bindings, body, .. } => {
            environment.letrec(&mut state.heap, bindings);
            (Rule::Letrec, Instruction::Eval(*body))
        }
        // ⟨eval case e of alts, σ, q̄, S⟩ → ⟨eval e, σ, ε, ALT(alts, σ, q̄) : S⟩
        Expr::Case { scrutinee, .. } => {
            let saved = environment.trim(code.live(expr));
            state.push(Continuation::Alternatives(expr, saved));
            (Rule::Case, Instruction::Eval(*scrutinee))
        }
        // ⟨eval C x̄, σ, ε, S⟩ → ⟨return C σx̄, S⟩
        Expr::Construct {
            constructor,
            fields,
        } => {
            let normal = Normal::Data(*constructor, environment.values(fields).collect());
            state.arguments.refuse(&state.heap, &normal)?;
            (Rule::Con, Instruction::Return(normal))
        }
        Expr::Primitive {
            primitive,
            operands,
        } => match primitive {
            // ⟨eval raise# x, σ, q̄, S⟩ → ⟨unwind σx, S⟩
            Primitive::Raise => {
                state.arguments.clear();
                (
                    Rule::Raise,
                    Instruction::Unwind(environment.value(operands[0])),
                )
            }
            // ⟨eval catch# x h, σ, q̄, S⟩ → ⟨enter σx, ε, CATCH(σh, q̄) : S⟩
            Primitive::Catch => {
                let [guarded, handler] = [0, 1].map(|index| environment.value(operands[index]));
                state.push(Continuation::Handler(expr, handler));
                (Rule::Catch, Instruction::Enter(guarded))
            }
            // ⟨eval op x̄, σ, q̄, S⟩ → ⟨enter v, q̄, S⟩   if δ(op, σx̄) gives v
            _ => {
                let operands = environment.values(operands);
                let result = state.heap.primitive(*primitive, operands, expr, world)?;
                (Rule::Prim, Instruction::Enter(result))
            }
        },
        Expr::Join { .. } | Expr::Jump { .. } => unreachable!("join points have become functions"),
    };
    Ok((rule, Some(next)))
}

#[inline]
fn enter(state: &mut Configuration, value: &Value, world: &mut dyn World) -> Transition {
    let (environment, arguments) = (&mut state.environment, &mut state.arguments);
    let (rule, next) = match state.heap.callee(value, state.site)? {
        // ⟨enter l, ε, S⟩ → ⟨return l, S⟩
        Callee::Literal(literal) => {
            let normal = Normal::Literal(literal.clone());
            arguments.refuse(&state.heap, &normal)?;
            (Rule::Lit, Instruction::Return(normal))
        }
        Callee::Lambda(function, closure) if arguments.count() < closure.parameters().len() => {
            return enter_partial(state, function, world);
        }
        // ⟨enter p, p1..pn, S⟩ → ⟨eval e, τ[x̄/p1..pm], p(m+1)..pn, S⟩
        //   if p ↦ (λN x1..xm. e, τ) and m ≤ n
        Callee::Lambda(_, closure) => {
            let body = environment.enter(closure, arguments.take());
            (Rule::App25, Instruction::Eval(body))
        }
        // ⟨enter p, q̄, S⟩ → ⟨eval e, τ, ε, UPD(p, q̄) : S⟩   if p ↦ (λU. e, τ), leaving a black hole
        Callee::Thunk(thunk) => {
            let body = environment.enter(&state.heap.claim(thunk), std::iter::empty());
            state.push(Continuation::Update(thunk));
            (Rule::App45, Instruction::Eval(body))
        }
    };
    Ok((rule, Some(next)))
}

/// The rules for ⟨enter q, q̄, S⟩ where q ↦ (λN x̄ ȳ. f, μ), with q̄ for x̄ and nothing for ȳ.
/// Popping a frame puts its arguments after q̄.
fn enter_partial(
    state: &mut Configuration,
    function: Address,
    world: &mut dyn World,
) -> Transition {
    let given = state.arguments.iter().cloned().collect();
    let normal = Normal::Partial(function, given);
    if let None | Some((Continuation::Alternatives(..), _)) = state.stack.last() {
        state.arguments.clear();
    }
    Ok(match state.pop() {
        // ⟨enter q, q̄, UPD(p, p̄) : S⟩ → ⟨enter q, q̄ p̄, S⟩   writing p ↦ (λN ȳ. f, μ[x̄/q̄])
        Some(Continuation::Update(thunk)) => {
            state.heap.update(thunk, &normal);
            (Rule::App1App5, None)
        }
        // ⟨enter q, q̄, ALT(z -> e, σ, p̄) : S⟩ → ⟨eval e, σ[z/p], p̄, S⟩
        //   allocating p ↦ (λN ȳ. f, μ[x̄/q̄])
        Some(Continuation::Alternatives(case, saved)) => {
            let body = (state.environment).branch(&mut state.heap, case, &saved, &normal)?;
            (Rule::App1Match, Some(Instruction::Eval(body)))
        }
        // ⟨enter q, q̄, CATCH(h, p̄) : S⟩ → ⟨enter q, q̄ p̄, S⟩
        Some(Continuation::Handler(..)) => (Rule::App1Catch, None),
        // ⟨enter q, q̄, ε⟩ → q q̄
        None => (Rule::App1Halt, halt(state, &normal, world)?),
    })
}

#[inline]
fn give(state: &mut Configuration, normal: &Normal, world: &mut dyn World) -> Transition {
    Ok(match state.pop() {
        // ⟨return Ck p̄, ALT(alts, σ, q̄) : S⟩ → ⟨eval ek, σ[x̄k/p̄], q̄, S⟩, and so for a literal
        Some(Continuation::Alternatives(case, saved)) => {
            let body = (state.environment).branch(&mut state.heap, case, &saved, normal)?;
            (Rule::Match, Some(Instruction::Eval(body)))
        }
        // ⟨return C q̄, UPD(p, ε) : S⟩ → ⟨return C q̄, S⟩   writing p ↦ (λN. C x̄, [x̄/q̄])
        // ⟨return l, UPD(p, ε) : S⟩ → ⟨return l, S⟩   writing p ↦ l
        Some(Continuation::Update(thunk)) => {
            state.arguments.refuse(&state.heap, normal)?;
            state.heap.update(thunk, normal);
            (Rule::App4Con, None)
        }
        // ⟨return w, CATCH(h, ε) : S⟩ → ⟨return w, S⟩
        Some(Continuation::Handler(..)) => {
            state.arguments.refuse(&state.heap, normal)?;
            (Rule::CatchCon, None)
        }
        // ⟨return w, ε⟩ → w
        None => (Rule::HaltCon, halt(state, normal, world)?),
    })
}

/// Prints a result, and starts again on the next field if there is one.
fn halt(
    state: &mut Configuration,
    normal: &Normal,
    world: &mut dyn World,
) -> Result<Option<Instruction>, Stop> {
    let next = state.print(normal, world)?;
    Ok(Some(next.map_or(Instruction::Halted, Instruction::Enter)))
}

fn unwind(state: &mut Configuration, thrown: &Value) -> Transition {
    let rule = match state.pop() {
        None => return Err(state.heap.uncaught(thrown, state.site)),
        // ⟨unwind v, CATCH(h, q̄) : S⟩ → ⟨enter h, v q̄, S⟩
        Some(Continuation::Handler(catch, handler)) => {
            state.arguments.push([thrown.clone()].into_iter(), catch);
            return Ok((Rule::Handle, Some(Instruction::Enter(handler))));
        }
        // ⟨unwind v, UPD(p, q̄) : S⟩ → ⟨unwind v, S⟩   writing p ↦ (λN. raise# y, [y/v])
        Some(Continuation::Update(thunk)) => {
            state.heap.abandon(thunk, thrown);
            Rule::UpdateRaise
        }
        // ⟨unwind v, ALT(alts, σ, q̄) : S⟩ → ⟨unwind v, S⟩
        Some(Continuation::Alternatives(..)) => Rule::CaseRaise,
    };
    state.arguments.clear();
    Ok((rule, None))
}

impl Machine for Stg<'_> {
    type Rule = Rule;

    #[inline]
    fn step(&mut self, world: &mut dyn World) -> Result<Option<Rule>, Stop> {
        let (rule, next) = match &self.instruction {
            Instruction::Eval(expr) => eval(&mut self.state, *expr, world)?,
            Instruction::Enter(value) => {
                if let Value::Pointer(entered) = *value {
                    self.collector.poll(&mut self.state, entered);
                }
                enter(&mut self.state, value, world)?
            }
            Instruction::Return(normal) => give(&mut self.state, normal, world)?,
            Instruction::Unwind(thrown) => unwind(&mut self.state, thrown)?,
            Instruction::Halted => return Ok(None),
        };
        if let Some(next) = next {
            self.instruction = next;
        }
        Ok(Some(rule))
    }

    /// The rules `HaltCon` and `App1Halt` have printed it.
    fn answer(&self, _: &mut dyn World) -> Result<(), Stop> {
        Ok(())
    }
}

impl State for Stg<'_> {
    fn focus(&self) -> Span {
        self.state.focus(match self.instruction {
            Instruction::Eval(expr) => Some(expr),
            _ => None,
        })
    }

    fn panels(&self) -> Vec<Panel> {
        let (name, subject) = match &self.instruction {
            Instruction::Eval(expr) => ("eval", Subject::Open(*expr, &self.state.environment)),
            Instruction::Enter(value) => ("enter", Subject::Call(value, &[])),
            Instruction::Return(normal) => ("return", Subject::Normal(normal)),
            Instruction::Unwind(thrown) => ("unwind", Subject::Thrown(thrown)),
            Instruction::Halted => ("halted", Subject::Nothing),
        };
        self.state.panels(name, subject)
    }

    fn cost(&self) -> Cost {
        self.state.cost()
    }
}
