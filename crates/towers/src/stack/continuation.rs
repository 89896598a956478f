//! The level `continuation`: the semantics of the paper's section 3.
//!
//! Each continuation `λv. …` in the semantic equations is a [`Frame`] here, so that a step unfolds
//! one equation or applies one continuation.

use lamella_calculi::catch::{Binder, Node, NodeId, Operator, Program};
use lamella_source::Span;

use super::fault::{Fault, Kind, operate};
use crate::integer::Integer;
use crate::list::{List, live_bytes};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub(super) enum Rule {
        Constant: "The expression is an integer, which goes to the continuation.",
        Lookup: "The expression is a variable, so its value goes to the continuation.",
        Procedure: "The expression is a `rec`, which makes a procedure in this environment.",
        Capture: "The expression is a `catch`, so its body runs with the continuation named.",
        EvalLeft: "The expression is arithmetic, which starts with the left operand.",
        EvalRight: "The left operand has a value, so the right one is next.",
        Operate: "Both operands are integers, so they are combined.",
        EvalTest: "The expression is an `if`, which starts with the test.",
        Choose: "The test has a value: zero chooses the second branch, and all else the first.",
        EvalOperator: "The expression is a call, which starts with the procedure.",
        EvalOperand: "What is to be called has a value, so the argument is next.",
        Call: "A procedure has its argument, so its body runs.",
        Return: "The body of a procedure or `catch` gave an integer, so that may leave it.",
        EvalThrown: "The expression is a `throw`, which starts with the value.",
        EvalTarget: "The value to throw is known, so the continuation's name is next.",
        Resume: "An integer is thrown to a continuation, which replaces the current one.",
    }
}

/// ρ
pub(super) type Environment = List<(Binder, Value)>;

/// κ, the innermost frame first.
pub(super) type Continuation = List<Frame>;

#[derive(Clone)]
pub(super) enum Value {
    Integer(Integer),
    Procedure(Procedure),
    Continuation(Continuation),
}

/// `(rec itself (parameter) body)`, made in `environment`.
#[derive(Clone)]
pub(super) struct Procedure {
    itself: Binder,
    parameter: Binder,
    pub body: NodeId,
    pub environment: Environment,
}

#[derive(Clone)]
pub(super) struct Frame {
    /// The expression that this frame finishes.
    pub node: NodeId,
    pub awaits: Awaits,
    /// How long the continuation is from this frame on.
    depth: usize,
}

/// Which value a frame waits for, with what it needs to go on.
#[derive(Clone)]
pub(super) enum Awaits {
    Left(Operator, NodeId, Environment),
    Right(Operator, Value),
    Test(NodeId, NodeId, Environment),
    Operator(NodeId, Environment),
    Operand(Value),
    /// `λv. return κ v`
    Result,
    Thrown(NodeId, Environment),
    Target(Value),
}

#[derive(Clone)]
pub(super) enum Control {
    /// `E[e] ρ κ`
    Eval(NodeId, Environment),
    /// `κ v`
    Give(Value),
}

pub(super) struct Semantics<'p> {
    program: &'p Program,
    pub control: Control,
    pub continuation: Continuation,
    calls: u64,
}

impl Value {
    fn kind(&self) -> Kind {
        match self {
            Value::Integer(_) => Kind::Integer,
            Value::Procedure(_) => Kind::Procedure,
            Value::Continuation(_) => Kind::Continuation,
        }
    }

    fn integer(&self, fault: fn(Kind) -> Fault) -> Result<&Integer, Fault> {
        match self {
            Value::Integer(integer) => Ok(integer),
            other => Err(fault(other.kind())),
        }
    }
}

fn depth(continuation: &Continuation) -> usize {
    continuation.split().map_or(0, |(frame, _)| frame.depth)
}

fn push(continuation: &Continuation, node: NodeId, awaits: Awaits) -> Continuation {
    continuation.clone().cons(Frame {
        node,
        awaits,
        depth: depth(continuation) + 1,
    })
}

type Transition = (Rule, Control, Continuation);

impl<'p> Semantics<'p> {
    pub fn new(program: &'p Program) -> Semantics<'p> {
        Semantics {
            program,
            control: Control::Eval(program.root(), List::default()),
            continuation: List::default(),
            calls: 0,
        }
    }

    /// Unfolds `E[node] ρ κ`.
    fn eval(&self, node: NodeId, environment: &Environment) -> Result<Transition, Fault> {
        let continuation = &self.continuation;
        let give = |rule, value| (rule, Control::Give(value), continuation.clone());
        let start = |rule, part, awaits| {
            let control = Control::Eval(part, environment.clone());
            (rule, control, push(continuation, node, awaits))
        };
        Ok(match self.program[node] {
            // E[n] ρ κ = κ ⟨int, n⟩
            Node::Literal(ref value) => give(Rule::Constant, Value::Integer(value.into())),
            // E[x] ρ κ = κ (ρ x)
            Node::Variable(binder) => {
                let found = environment.iter().find(|(name, _)| *name == binder);
                give(Rule::Lookup, found.ok_or(Fault::Unbound)?.1.clone())
            }
            // E[(rec f (x) e)] ρ κ = κ ⟨proc, fix (λp v κ. …)⟩
            Node::Rec(itself, parameter, body) => {
                let procedure = Procedure {
                    itself,
                    parameter,
                    body,
                    environment: environment.clone(),
                };
                give(Rule::Procedure, Value::Procedure(procedure))
            }
            // E[(catch k e)] ρ κ = E[e] ρ[⟨cont, κ⟩/k] (λv. return κ v)
            Node::Catch(binder, body) => {
                let named = (binder, Value::Continuation(continuation.clone()));
                let control = Control::Eval(body, environment.clone().cons(named));
                (
                    Rule::Capture,
                    control,
                    push(continuation, body, Awaits::Result),
                )
            }
            // E[(a ⊕ b)] ρ κ = E[a] ρ (λv₁. E[b] ρ (λv₂. ⊕ v₁ v₂ κ))
            Node::Arithmetic(operator, left, right) => {
                let awaits = Awaits::Left(operator, right, environment.clone());
                start(Rule::EvalLeft, left, awaits)
            }
            // E[(if t a b)] ρ κ = E[t] ρ (λv. v = ⟨int, 0⟩ → E[b] ρ κ, E[a] ρ κ)
            Node::If(test, nonzero, zero) => {
                let awaits = Awaits::Test(nonzero, zero, environment.clone());
                start(Rule::EvalTest, test, awaits)
            }
            // E[(f a)] ρ κ = E[f] ρ (λv₁. E[a] ρ (λv₂. applyₚ v₁ v₂ κ))
            Node::Apply(procedure, argument) => {
                let awaits = Awaits::Operator(argument, environment.clone());
                start(Rule::EvalOperator, procedure, awaits)
            }
            // E[(throw k e)] ρ κ = E[e] ρ (λv₁. E[k] ρ (λv₂. applyₖ v₁ v₂))
            Node::Throw(target, value) => {
                let awaits = Awaits::Thrown(target, environment.clone());
                start(Rule::EvalThrown, value, awaits)
            }
        })
    }

    /// Applies the continuation to `value`.
    fn give(&self, value: &Value) -> Result<Option<Transition>, Fault> {
        let Some((frame, rest)) = self.continuation.split() else {
            return value.integer(Fault::NonIntegerResult).map(|_| None);
        };
        let next = |rule, part, environment: &Environment, awaits| {
            let control = Control::Eval(part, environment.clone());
            (rule, control, push(rest, frame.node, awaits))
        };
        Ok(Some(match &frame.awaits {
            // (λv₁. E[b] ρ (λv₂. ⊕ v₁ v₂ κ)) v
            Awaits::Left(operator, right, environment) => {
                let awaits = Awaits::Right(*operator, value.clone());
                next(Rule::EvalRight, *right, environment, awaits)
            }
            // ⊕ ⟨int, n₁⟩ ⟨int, n₂⟩ κ = κ ⟨int, n₁ ⊕ n₂⟩
            Awaits::Right(operator, left) => {
                let [left, right] = [left, value].map(|it| it.integer(Fault::NonIntegerOperand));
                let result = Value::Integer(operate(*operator, left?, right?)?);
                (Rule::Operate, Control::Give(result), rest.clone())
            }
            // (λv. v = ⟨int, 0⟩ → E[b] ρ κ, E[a] ρ κ) v
            Awaits::Test(nonzero, zero, environment) => {
                let is_zero = matches!(value, Value::Integer(it) if it.is_zero());
                let branch = if is_zero { *zero } else { *nonzero };
                (
                    Rule::Choose,
                    Control::Eval(branch, environment.clone()),
                    rest.clone(),
                )
            }
            // (λv₁. E[a] ρ (λv₂. applyₚ v₁ v₂ κ)) v
            Awaits::Operator(argument, environment) => {
                let awaits = Awaits::Operand(value.clone());
                next(Rule::EvalOperand, *argument, environment, awaits)
            }
            // applyₚ ⟨proc, p⟩ v κ = E[e] ρ[⟨proc, p⟩/f, v/x] (λv. return κ v)
            Awaits::Operand(callee) => {
                let Value::Procedure(procedure) = callee else {
                    return Err(Fault::NotAProcedure(callee.kind()));
                };
                let environment = (procedure.environment.clone())
                    .cons((procedure.itself, callee.clone()))
                    .cons((procedure.parameter, value.clone()));
                let control = Control::Eval(procedure.body, environment);
                (
                    Rule::Call,
                    control,
                    push(rest, procedure.body, Awaits::Result),
                )
            }
            // return κ ⟨int, n⟩ = κ ⟨int, n⟩
            Awaits::Result => {
                value.integer(Fault::NonIntegerResult)?;
                (Rule::Return, Control::Give(value.clone()), rest.clone())
            }
            // (λv₁. E[k] ρ (λv₂. applyₖ v₁ v₂)) v
            Awaits::Thrown(target, environment) => {
                let awaits = Awaits::Target(value.clone());
                next(Rule::EvalTarget, *target, environment, awaits)
            }
            // applyₖ ⟨int, n⟩ ⟨cont, κ⟩ = κ ⟨int, n⟩
            Awaits::Target(thrown) => {
                let Value::Continuation(target) = value else {
                    return Err(Fault::NotAContinuation(value.kind()));
                };
                thrown.integer(Fault::NonIntegerThrown)?;
                (Rule::Resume, Control::Give(thrown.clone()), target.clone())
            }
        }))
    }

    fn show(&self, value: &Value) -> String {
        match value {
            Value::Integer(integer) => integer.excerpt(),
            Value::Procedure(it) => format!("procedure {}", self.program.name(it.itself)),
            Value::Continuation(it) => format!("continuation at depth {}", depth(it)),
        }
    }

    /// A frame as an expression with a hole.
    fn show_frame(&self, frame: &Frame) -> String {
        let text = |node: &NodeId| self.program.excerpt(*node);
        match &frame.awaits {
            Awaits::Left(operator, right, _) => {
                format!("(□ {} {})", operator.symbol(), text(right))
            }
            Awaits::Right(operator, left) => {
                format!("({} {} □)", self.show(left), operator.symbol())
            }
            Awaits::Test(nonzero, zero, _) => format!("(if □ {} {})", text(nonzero), text(zero)),
            Awaits::Operator(argument, _) => format!("(□ {})", text(argument)),
            Awaits::Operand(callee) => format!("({} □)", self.show(callee)),
            Awaits::Result => "return □".to_owned(),
            Awaits::Thrown(target, _) => format!("(throw {} □)", text(target)),
            Awaits::Target(thrown) => format!("(throw □ {})", self.show(thrown)),
        }
    }
}

impl Machine for Semantics<'_> {
    type Rule = Rule;

    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        let transition = match &self.control {
            Control::Eval(node, environment) => self.eval(*node, environment).map(Some),
            Control::Give(value) => self.give(value),
        };
        let transition = transition.map_err(|fault| Stop::stuck(fault, self.focus()))?;
        Ok(transition.map(|(rule, control, continuation)| {
            (self.control, self.continuation) = (control, continuation);
            self.calls += u64::from(matches!(rule, Rule::Call | Rule::Capture));
            rule
        }))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        let result = match &self.control {
            Control::Give(Value::Integer(result)) => Some(result),
            _ => None,
        };
        super::print_result(result, world)
    }
}

impl State for Semantics<'_> {
    fn focus(&self) -> Span {
        self.program
            .span(match (&self.control, self.continuation.split()) {
                (Control::Eval(node, _), _) => *node,
                (Control::Give(_), Some((frame, _))) => frame.node,
                (Control::Give(_), None) => self.program.root(),
            })
    }

    fn panels(&self) -> Vec<Panel> {
        let mut panels = match &self.control {
            Control::Eval(node, environment) => {
                let entry = |(binder, value): &(Binder, Value)| {
                    format!("{} = {}", self.program.name(*binder), self.show(value))
                };
                vec![
                    Panel::new("expression", [self.program.excerpt(*node)]),
                    Panel::new("environment", environment.iter().map(entry)),
                ]
            }
            Control::Give(value) => vec![Panel::new("value", [self.show(value)])],
        };
        let frames = self.continuation.iter().map(|frame| self.show_frame(frame));
        panels.push(Panel::new("continuation", frames));
        panels
    }

    fn cost(&self) -> Cost {
        Cost {
            depth: depth(&self.continuation),
            allocations: self.calls,
            memory: live_bytes(),
        }
    }
}
