//! The big-step semantics, `e ⊢σ t ⇒ v` (Definition 38).
//!
//! There is one store, changed in place: a command's value `σ'` is what the command leaves there.
//! A last premise whose value is the conclusion's is derived by a loop, so that a long run of
//! commands needs no depth.

use lamella_calculi::typed::{self, Node, NodeId, Program};
use lamella_source::{Span, deeper};

use super::Reason;
use super::closure::{Body, Closure, Environment, close, environment_panel};
use super::store::{Location, Store};
use crate::integer::Integer;
use crate::list::live_bytes;
use crate::{Cost, Observer, Panel, Rules, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Abs: "A function is its own value, with its environment.",
        Var: "A variable has the value of its closure, which is evaluated anew.",
        App: "The function is evaluated, and then its body, with the argument unevaluated.",
        Const: "An integer is its own value.",
        Bop: "Both operands are evaluated, the left first, and the operator combines them.",
        Loc: "A location in the store is its own value.",
        Deref: "The operand gives a location, and the value is what the store holds there.",
        Skip: "The command does nothing, so it leaves the store as it is.",
        Newvar: "The body runs with a new cell that holds 0, which is freed afterwards.",
        Assign: "The left gives a location and the right an integer, which is stored there.",
        Comp: "The first command runs, and then the second, in the store that the first leaves.",
        Print: "The operand gives an integer, which is written out.",
        Rec: "The function is evaluated, and then its body, with this very term as argument.",
        Pair: "A pair is its own value, with its environment and its halves unevaluated.",
        Fst: "The pair is evaluated, and then its first half.",
        Snd: "The pair is evaluated, and then its second half.",
        Ifz: "The branches and the test are evaluated, then the first branch if that gives zero.",
    }
}

/// Roughly how much of Rust's stack an unfinished judgement takes.
const JUDGEMENT_BYTES: usize = 512;

pub enum Value {
    /// `(λt)[e]`, as `t` and `e`.
    Function(NodeId, Environment<NodeId>),
    Pair(NodeId, NodeId, Environment<NodeId>),
    Integer(Integer),
    Location(Location),
    /// `σ`, the store as it is now.
    Store,
}

/// Follows a derivation as it is built, from the root and from left to right.
pub trait Witness: World {
    /// `rule` is about to derive the judgement.
    fn goal(&mut self, rule: Rule, judgement: &Judgement) -> Result<(), Stop>;

    /// `rule` has derived the judgement, and does not just pass on the value of a premise.
    fn conclusion(&mut self, _: Rule, _: &Judgement, _: &Value) -> Result<(), Stop> {
        Ok(())
    }
}

impl Witness for dyn Observer + '_ {
    fn goal(&mut self, rule: Rule, judgement: &Judgement) -> Result<(), Stop> {
        self.step(rule.rule(), judgement)
    }
}

/// Derives `[] ⊢[] t ⇒ σ` for the whole program.
pub fn evaluate<W: Witness + ?Sized>(program: &Program, witness: &mut W) -> Result<(), Stop> {
    let mut semantics = Semantics {
        context: Context {
            program,
            store: Store::default(),
            depth: 0,
            allocations: 0,
        },
        witness,
    };
    semantics.command(program.root(), &Environment::default())
}

/// What a judgement has besides its term and its environment.
pub struct Context<'p> {
    program: &'p Program,
    pub store: Store,
    /// How many judgements are waiting for the value of a premise.
    pub depth: usize,
    allocations: u64,
}

pub struct Judgement<'a> {
    pub context: &'a Context<'a>,
    pub closure: &'a Closure<NodeId>,
}

struct Semantics<'a, W: ?Sized> {
    context: Context<'a>,
    witness: &'a mut W,
}

/// How a rule ends.
enum Outcome {
    Value(Value),
    /// With a premise that has the value of the conclusion.
    Premise(Closure<NodeId>),
}

type Derived<T> = Result<T, Stop>;

impl<W: Witness + ?Sized> Semantics<'_, W> {
    fn derive(&mut self, mut closure: Closure<NodeId>) -> Derived<Value> {
        loop {
            let rule = self.context.rule(closure.body);
            self.witness.goal(rule, &self.context.judge(&closure))?;
            match self.premises(&closure)? {
                Outcome::Premise(last) => closure = last,
                Outcome::Value(value) => {
                    let judgement = self.context.judge(&closure);
                    self.witness.conclusion(rule, &judgement, &value)?;
                    return Ok(value);
                }
            }
        }
    }

    fn premises(&mut self, closure: &Closure<NodeId>) -> Derived<Outcome> {
        let (program, e) = (self.context.program, &closure.environment);
        let stuck = |reason| Stop::stuck(reason, program.span(closure.body.part()));
        let dangling = || stuck(Reason::DanglingLocation);
        let node = match closure.body {
            Body::Program(node) => node,
            // e ⊢σ ℓ ⇒ ℓ    if ℓ < |σ|
            Body::Location(_, location) => {
                self.context.store.cell(location).ok_or_else(dangling)?;
                return Ok(Outcome::Value(Value::Location(location)));
            }
        };
        Ok(match program[node] {
            // e ⊢σ λt ⇒ (λt)[e]
            Node::Lambda(_, body) => Outcome::Value(Value::Function(body, e.clone())),
            // e ⊢σ n ⇒ v    if e.n = t'[e'] and e' ⊢σ t' ⇒ v
            Node::Var(_, index) => {
                let entry = e.get(index as usize);
                Outcome::Premise(entry.ok_or_else(|| stuck(Reason::Unbound(index)))?.clone())
            }
            // e ⊢σ t₁ t₂ ⇒ v    if e ⊢σ t₁ ⇒ (λt)[e'] and t₂[e] :: e' ⊢σ t ⇒ v
            Node::Apply(function, argument) => self.call(function, argument, e)?,
            // e ⊢σ k ⇒ k
            Node::Const(constant) => Outcome::Value(Value::Integer((&program[constant]).into())),
            // e ⊢σ t₁ ⊕ t₂ ⇒ k ⊕ k'    if e ⊢σ t₁ ⇒ k and e ⊢σ t₂ ⇒ k'
            Node::Operate(operator, left, right) => {
                let (left, right) = (self.integer(left, e)?, self.integer(right, e)?);
                let result = left.arithmetic(operator.primitive(), &right);
                let result = result.ok_or_else(|| stuck(Reason::ZeroDivisor))?;
                Outcome::Value(Value::Integer(result))
            }
            // e ⊢σ !t ⇒ σ(ℓ)    if e ⊢σ t ⇒ ℓ
            Node::Deref(variable) => {
                let location = self.location(variable, e)?;
                let cell = self.context.store.cell(location).ok_or_else(dangling)?;
                Outcome::Value(Value::Integer(cell.clone()))
            }
            // e ⊢σ skip ⇒ σ
            Node::Skip => Outcome::Value(Value::Store),
            // e ⊢σ newvar t ⇒ σ'    if ℓ[e] :: e ⊢(σ ▷ 0) t ⇒ σ' ▷ k, where ℓ = |σ|
            Node::NewVar(_, body) => {
                let location = Closure {
                    body: Body::Location(node, self.context.store.allocate()),
                    environment: e.clone(),
                };
                self.context.allocations += 1;
                self.command(body, &e.clone().cons(location))?;
                self.context.store.deallocate().ok_or_else(dangling)?;
                Outcome::Value(Value::Store)
            }
            // e ⊢σ t := t' ⇒ σ[ℓ ↦ k]    if e ⊢σ t ⇒ ℓ and e ⊢σ t' ⇒ k
            Node::Assign(variable, value) => {
                let (location, value) = (self.location(variable, e)?, self.integer(value, e)?);
                *self.context.store.cell(location).ok_or_else(dangling)? = value;
                Outcome::Value(Value::Store)
            }
            // e ⊢σ t; t' ⇒ σ''    if e ⊢σ t ⇒ σ' and e ⊢σ' t' ⇒ σ''
            Node::Sequence(first, second) => {
                self.command(first, e)?;
                Outcome::Premise(close(second, e.clone()))
            }
            // e ⊢σ print t ⇒ σ, writing k    if e ⊢σ t ⇒ k
            Node::Print(operand) => {
                let line = format!("{}\n", self.integer(operand, e)?);
                self.witness.write(line.as_bytes())?;
                Outcome::Value(Value::Store)
            }
            // e ⊢σ rec t₁ ⇒ v    if e ⊢σ t₁ ⇒ (λt)[e'] and (rec t₁)[e] :: e' ⊢σ t ⇒ v
            Node::Rec(function) => self.call(function, node, e)?,
            // e ⊢σ (t₀, t₁) ⇒ (t₀, t₁)[e]
            Node::Pair(first, second) => Outcome::Value(Value::Pair(first, second, e.clone())),
            // e ⊢σ fst t ⇒ v    if e ⊢σ t ⇒ (t₀, t₁)[e'] and e' ⊢σ t₀ ⇒ v
            Node::Fst(pair) => {
                let (first, _, environment) = self.pair(pair, e)?;
                Outcome::Premise(close(first, environment))
            }
            // e ⊢σ snd t ⇒ v    if e ⊢σ t ⇒ (t₀, t₁)[e'] and e' ⊢σ t₁ ⇒ v
            Node::Snd(pair) => {
                let (_, second, environment) = self.pair(pair, e)?;
                Outcome::Premise(close(second, environment))
            }
            // e ⊢σ ifz t . t' ⇒ v    if e ⊢σ t' ⇒ (t₀, t₁)[e'], e ⊢σ t ⇒ k,
            //                        and e' ⊢σ t₀ ⇒ v for k = 0, or else e' ⊢σ t₁ ⇒ v
            Node::Ifz(test, pair) => {
                let (first, second, environment) = self.pair(pair, e)?;
                let is_zero = self.integer(test, e)?.is_zero();
                Outcome::Premise(close(if is_zero { first } else { second }, environment))
            }
        })
    }

    /// Derives a premise, whose value `accept` takes if it is the `expected` kind.
    fn premise<T>(
        &mut self,
        (node, e): (NodeId, &Environment<NodeId>),
        expected: &'static str,
        accept: impl FnOnce(Value) -> Option<T>,
    ) -> Derived<T> {
        self.context.depth += 1;
        let value = deeper(|| self.derive(close(node, e.clone())))?;
        self.context.depth -= 1;
        let span = self.context.program.span(node);
        accept(value).ok_or_else(|| Stop::stuck(Reason::IllTyped(expected), span))
    }

    fn call(
        &mut self,
        node: NodeId,
        argument: NodeId,
        e: &Environment<NodeId>,
    ) -> Derived<Outcome> {
        self.context.allocations += 1;
        self.premise((node, e), "a function", |value| match value {
            Value::Function(body, outer) => {
                let inner = outer.cons(close(argument, e.clone()));
                Some(Outcome::Premise(close(body, inner)))
            }
            _ => None,
        })
    }

    fn pair(
        &mut self,
        node: NodeId,
        e: &Environment<NodeId>,
    ) -> Derived<(NodeId, NodeId, Environment<NodeId>)> {
        self.premise((node, e), "a pair", |value| match value {
            Value::Pair(first, second, environment) => Some((first, second, environment)),
            _ => None,
        })
    }

    fn integer(&mut self, node: NodeId, e: &Environment<NodeId>) -> Derived<Integer> {
        self.premise((node, e), "an integer", |value| match value {
            Value::Integer(integer) => Some(integer),
            _ => None,
        })
    }

    fn location(&mut self, node: NodeId, e: &Environment<NodeId>) -> Derived<Location> {
        self.premise((node, e), "a variable", |value| match value {
            Value::Location(location) => Some(location),
            _ => None,
        })
    }

    fn command(&mut self, node: NodeId, e: &Environment<NodeId>) -> Derived<()> {
        let accept = |value| matches!(value, Value::Store).then_some(());
        self.premise((node, e), "a command", accept)
    }
}

impl Context<'_> {
    /// The one rule whose conclusion is about this term.
    fn rule(&self, body: Body<NodeId>) -> Rule {
        let Body::Program(node) = body else {
            return Rule::Loc;
        };
        match self.program[node] {
            Node::Lambda(..) => Rule::Abs,
            Node::Var(..) => Rule::Var,
            Node::Apply(..) => Rule::App,
            Node::Const(_) => Rule::Const,
            Node::Operate(..) => Rule::Bop,
            Node::Deref(_) => Rule::Deref,
            Node::Skip => Rule::Skip,
            Node::NewVar(..) => Rule::Newvar,
            Node::Assign(..) => Rule::Assign,
            Node::Sequence(..) => Rule::Comp,
            Node::Print(_) => Rule::Print,
            Node::Rec(_) => Rule::Rec,
            Node::Pair(..) => Rule::Pair,
            Node::Fst(_) => Rule::Fst,
            Node::Snd(_) => Rule::Snd,
            Node::Ifz(..) => Rule::Ifz,
        }
    }

    fn judge<'a>(&'a self, closure: &'a Closure<NodeId>) -> Judgement<'a> {
        let context = self;
        Judgement { context, closure }
    }
}

impl State for Judgement<'_> {
    fn focus(&self) -> Span {
        self.context.program.span(self.closure.body.part())
    }

    fn panels(&self) -> Vec<Panel> {
        let (program, Closure { body, environment }) = (self.context.program, self.closure);
        let show = |node| typed::show(program, node);
        let term = match *body {
            Body::Program(node) => show(node),
            Body::Location(_, location) => location.to_string(),
        };
        vec![
            Panel::new("term", [term]),
            environment_panel(program, body.part(), environment, show),
            self.context.store.panel(),
        ]
    }

    fn cost(&self) -> Cost {
        let context = self.context;
        Cost {
            depth: context.depth,
            allocations: context.allocations,
            memory: live_bytes() + context.store.memory() + context.depth * JUDGEMENT_BYTES,
        }
    }
}
