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
use super::show::{Detail, Subject};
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

#[derive(Clone, Copy)]
pub enum Instruction {
    Eval(ExprId),
    Enter,
    /// Of a constructor or a literal.
    Return,
    Unwind,
    Halted,
}

pub struct Stg<'c> {
    pub instruction: Instruction,
    /// What `enter` and `unwind` act on.
    pub value: Value,
    /// What `return` acts on.
    pub result: Normal,
    pub state: Configuration<'c>,
    pub collector: Collector,
}

type Transition = Result<(Rule, Instruction), Stop>;

impl<'c> Stg<'c> {
    pub fn new(code: &'c Code<'c>) -> Stg<'c> {
        Stg {
            instruction: Instruction::Enter,
            value: code.start().0,
            result: Normal::Literal(Value::Int(0)),
            state: Configuration::new(code),
            collector: Collector::default(),
        }
    }

    #[inline]
    fn eval(&mut self, expr: ExprId, world: &mut dyn World) -> Transition {
        let state = &mut self.state;
        let (code, environment) = (state.code, &mut state.environment);
        code.visit(&mut state.site, expr);
        Ok(match &code.program[expr] {
            // ⟨eval x x̄, σ, q̄, S⟩ → ⟨enter σx, σx̄ q̄, S⟩
            Expr::Apply {
                function,
                arguments,
            } => {
                state.arguments.push(environment.values(arguments), expr);
                self.value = environment.value(*function);
                (Rule::Accum, Instruction::Enter)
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
                self.result = Normal::Data(*constructor, environment.values(fields).collect());
                state.arguments.refuse(&state.heap, &self.result)?;
                (Rule::Con, Instruction::Return)
            }
            Expr::Primitive {
                primitive,
                operands,
            } => match primitive {
                // ⟨eval raise# x, σ, q̄, S⟩ → ⟨unwind σx, S⟩
                Primitive::Raise => {
                    state.arguments.clear();
                    self.value = environment.value(operands[0]);
                    (Rule::Raise, Instruction::Unwind)
                }
                // ⟨eval catch# x h, σ, q̄, S⟩ → ⟨enter σx, ε, CATCH(σh, q̄) : S⟩
                Primitive::Catch => {
                    self.value = environment.value(operands[0]);
                    let handler = environment.value(operands[1]);
                    state.push(Continuation::Handler(expr, handler));
                    (Rule::Catch, Instruction::Enter)
                }
                // ⟨eval op x̄, σ, q̄, S⟩ → ⟨enter v, q̄, S⟩   if δ(op, σx̄) gives v
                _ => {
                    let operands = environment.values(operands);
                    self.value = state.heap.primitive(*primitive, operands, expr, world)?;
                    (Rule::Prim, Instruction::Enter)
                }
            },
            Expr::Join { .. } | Expr::Jump { .. } => {
                unreachable!("join points have become functions")
            }
        })
    }

    #[inline]
    fn enter(&mut self, world: &mut dyn World) -> Transition {
        let state = &mut self.state;
        if let Value::Pointer(entered) = self.value {
            self.collector.poll(state, entered);
        }
        let (environment, arguments) = (&mut state.environment, &mut state.arguments);
        Ok(match state.heap.callee(&self.value, state.site)? {
            // ⟨enter l, ε, S⟩ → ⟨return l, S⟩
            Callee::Literal(literal) => {
                self.result = Normal::Literal(literal.clone());
                arguments.refuse(&state.heap, &self.result)?;
                (Rule::Lit, Instruction::Return)
            }
            Callee::Lambda(function, closure) if arguments.count() < closure.parameters().len() => {
                return self.enter_partial(function, world);
            }
            // ⟨enter p, p1..pn, S⟩ → ⟨eval e, τ[x̄/p1..pm], p(m+1)..pn, S⟩
            //   if p ↦ (λN x1..xm. e, τ) and m ≤ n
            Callee::Lambda(_, closure) => {
                let body = environment.enter(closure, arguments.take());
                (Rule::App25, Instruction::Eval(body))
            }
            // ⟨enter p, q̄, S⟩ → ⟨eval e, τ, ε, UPD(p, q̄) : S⟩
            //   if p ↦ (λU. e, τ), leaving a black hole
            Callee::Thunk(thunk) => {
                let body = environment.enter(&state.heap.claim(thunk), std::iter::empty());
                state.push(Continuation::Update(thunk));
                (Rule::App45, Instruction::Eval(body))
            }
        })
    }

    /// The rules for ⟨enter q, q̄, S⟩ where q ↦ (λN x̄ ȳ. f, μ), with q̄ for x̄ and nothing for ȳ.
    /// Popping a frame puts its arguments after q̄.
    fn enter_partial(&mut self, function: Address, world: &mut dyn World) -> Transition {
        let state = &mut self.state;
        self.result = Normal::Partial(function, state.arguments.iter().cloned().collect());
        if let None | Some((Continuation::Alternatives(..), _)) = state.stack.last() {
            state.arguments.clear();
        }
        Ok(match state.pop() {
            // ⟨enter q, q̄, UPD(p, p̄) : S⟩ → ⟨enter q, q̄ p̄, S⟩   writing p ↦ (λN ȳ. f, μ[x̄/q̄])
            Some(Continuation::Update(thunk)) => {
                state.heap.update(thunk, &self.result);
                (Rule::App1App5, Instruction::Enter)
            }
            // ⟨enter q, q̄, ALT(z -> e, σ, p̄) : S⟩ → ⟨eval e, σ[z/p], p̄, S⟩
            //   allocating p ↦ (λN ȳ. f, μ[x̄/q̄])
            Some(Continuation::Alternatives(case, saved)) => {
                let body =
                    (state.environment).branch(&mut state.heap, case, &saved, &self.result)?;
                (Rule::App1Match, Instruction::Eval(body))
            }
            // ⟨enter q, q̄, CATCH(h, p̄) : S⟩ → ⟨enter q, q̄ p̄, S⟩
            Some(Continuation::Handler(..)) => (Rule::App1Catch, Instruction::Enter),
            // ⟨enter q, q̄, ε⟩ → q q̄
            None => (Rule::App1Halt, self.halt(world)?),
        })
    }

    #[inline]
    fn give(&mut self, world: &mut dyn World) -> Transition {
        let (state, result) = (&mut self.state, &self.result);
        Ok(match state.pop() {
            // ⟨return Ck p̄, ALT(alts, σ, q̄) : S⟩ → ⟨eval ek, σ[x̄k/p̄], q̄, S⟩, and so for a literal
            Some(Continuation::Alternatives(case, saved)) => {
                let body = (state.environment).branch(&mut state.heap, case, &saved, result)?;
                (Rule::Match, Instruction::Eval(body))
            }
            // ⟨return C q̄, UPD(p, ε) : S⟩ → ⟨return C q̄, S⟩   writing p ↦ (λN. C x̄, [x̄/q̄])
            // ⟨return l, UPD(p, ε) : S⟩ → ⟨return l, S⟩   writing p ↦ l
            Some(Continuation::Update(thunk)) => {
                state.arguments.refuse(&state.heap, result)?;
                state.heap.update(thunk, result);
                (Rule::App4Con, Instruction::Return)
            }
            // ⟨return w, CATCH(h, ε) : S⟩ → ⟨return w, S⟩
            Some(Continuation::Handler(..)) => {
                state.arguments.refuse(&state.heap, result)?;
                (Rule::CatchCon, Instruction::Return)
            }
            // ⟨return w, ε⟩ → w
            None => (Rule::HaltCon, self.halt(world)?),
        })
    }

    /// Prints the result, and starts again on the next field if there is one.
    fn halt(&mut self, world: &mut dyn World) -> Result<Instruction, Stop> {
        let Some(field) = self.state.print(&self.result, world)? else {
            return Ok(Instruction::Halted);
        };
        self.value = field;
        Ok(Instruction::Enter)
    }

    fn unwind(&mut self) -> Transition {
        let state = &mut self.state;
        let rule = match state.pop() {
            None => return Err(state.heap.uncaught(&self.value, state.site)),
            // ⟨unwind v, CATCH(h, q̄) : S⟩ → ⟨enter h, v q̄, S⟩
            Some(Continuation::Handler(catch, handler)) => {
                let thrown = std::mem::replace(&mut self.value, handler);
                state.arguments.push([thrown].into_iter(), catch);
                return Ok((Rule::Handle, Instruction::Enter));
            }
            // ⟨unwind v, UPD(p, q̄) : S⟩ → ⟨unwind v, S⟩   writing p ↦ (λN. raise# y, [y/v])
            Some(Continuation::Update(thunk)) => {
                state.heap.abandon(thunk, &self.value);
                Rule::UpdateRaise
            }
            // ⟨unwind v, ALT(alts, σ, q̄) : S⟩ → ⟨unwind v, S⟩
            Some(Continuation::Alternatives(..)) => Rule::CaseRaise,
        };
        state.arguments.clear();
        Ok((rule, Instruction::Unwind))
    }
}

impl Machine for Stg<'_> {
    type Rule = Rule;

    #[inline]
    fn step(&mut self, world: &mut dyn World) -> Result<Option<Rule>, Stop> {
        let (rule, next) = match self.instruction {
            Instruction::Eval(expr) => self.eval(expr, world)?,
            Instruction::Enter => self.enter(world)?,
            Instruction::Return => self.give(world)?,
            Instruction::Unwind => self.unwind()?,
            Instruction::Halted => return Ok(None),
        };
        self.instruction = next;
        Ok(Some(rule))
    }

    /// The rules `HaltCon` and `App1Halt` have printed it.
    fn answer(&self, _: &mut dyn World) -> Result<(), Stop> {
        Ok(())
    }
}

impl Stg<'_> {
    fn show(&self, detail: Detail) -> Vec<Panel> {
        let (name, subject) = match &self.instruction {
            Instruction::Eval(expr) => ("eval", Subject::Open(*expr, &self.state.environment)),
            Instruction::Enter => ("enter", Subject::Call(&self.value, &[])),
            Instruction::Return => ("return", Subject::Normal(&self.result)),
            Instruction::Unwind => ("unwind", Subject::Thrown(&self.value)),
            Instruction::Halted => ("halted", Subject::Nothing),
        };
        self.state.panels(name, subject, detail)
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
        self.show(Detail::Full)
    }

    fn brief(&self) -> Vec<Panel> {
        self.show(Detail::Brief)
    }

    fn cost(&self) -> Cost {
        self.state.cost()
    }
}
