//! The denotation of a program, as the limit of its semantic chain `⟦t⟧₀ ⊑ ⟦t⟧₁ ⊑ …` (Figure 3).
//!
//! The integers are flat, so the limit is the first element that is not ⊥; the indices tried are
//! 1, 2, 4 and so on. An element of a domain is worked out only when the result depends on it, and
//! an argument at most once. Every construct is strict in what it asks for, so the first ⊥ that is
//! met is the result.

use std::cell::{Cell, OnceCell};

use lamella_calculi::typed::{NodeId, Program, show};
use lamella_source::{Span, deeper};

use super::term::{Reason, Term, environment_panel, operate, print_result};
use crate::integer::Integer;
use crate::list::{List, live_bytes};
use crate::{Cost, Observer, Panel, Rules, State, Stop, rules};

rules! {
    pub enum Rule {
        Bottom: "The index is 0, so this element of the chain is undefined and a later one is tried.",
        Lambda: "The term is a function, which gives the meaning of its body for each argument.",
        Apply: "The term is an application, so the function's meaning is applied to the argument's.",
        Var: "The term is a variable, so its meaning is in the environment.",
        Rec: "The term is a fixed point, so its function is applied to the previous approximation.",
        Const: "The term is an integer, which means itself.",
        Operate: "The term is an operation, which needs the meanings of all its operands.",
        Pair: "The term is a pair, which means the pair of the meanings of its halves.",
        Fst: "The term is a first projection, so it means the first half of its pair.",
        Snd: "The term is a second projection, so it means the second half of its pair.",
        Ifz: "The term is a conditional, so its test chooses a half of its pair.",
    }
}

/// Roughly how much of Rust's stack a nested [`Chain::meaning`] takes.
const FRAME_BYTES: usize = 400;

/// `⟦t⟧ᵢ γ`
#[derive(Clone)]
struct Element {
    term: NodeId,
    index: u64,
    environment: List<Argument>,
}

impl Element {
    /// The same index and environment, with another term.
    fn with(&self, term: NodeId) -> Element {
        Element {
            term,
            ..self.clone()
        }
    }
}

/// An element of a domain, other than ⊥.
#[derive(Clone)]
enum Value {
    Integer(Integer),
    /// `λa. ⟦t⟧ᵢ (a, γ)`
    Function(Element),
    /// `(⟦t⟧ᵢ γ, ⟦t'⟧ᵢ γ)`
    Pair(Element, NodeId),
}

struct Argument {
    term: NodeId,
    index: u64,
    /// Given up when the value is sought, so that it keeps nothing alive.
    environment: Cell<List<Argument>>,
    value: OnceCell<Value>,
}

impl Argument {
    fn take(&self) -> Element {
        Element {
            term: self.term,
            index: self.index,
            environment: self.environment.take(),
        }
    }
}

/// Sees the chain being worked out.
pub trait Witness {
    /// Whether an argument is worked out once, and not at each use as the machine does.
    const SHARES: bool;

    /// Sees the left side of a clause.
    fn clause(&mut self, rule: Rule, judgement: &Judgement) -> Result<(), Stop>;

    /// Sees what the operator in `judgement` gives.
    fn operated(&mut self, _result: &Integer, _judgement: &Judgement) -> Result<(), Stop> {
        Ok(())
    }
}

impl Witness for dyn Observer + '_ {
    const SHARES: bool = true;

    fn clause(&mut self, rule: Rule, judgement: &Judgement) -> Result<(), Stop> {
        self.step(rule.rule(), judgement)
    }
}

enum Undefined {
    Bottom,
    Stop(Stop),
}

/// Prints the limit of the chain. If that is ⊥, only the observer ends the search.
pub fn run(program: &Program, observer: &mut dyn Observer) -> Result<(), Stop> {
    let mut index = 1;
    observer.start(&Judgement {
        program,
        element: &whole(program, index),
        cost: Cost::default(),
    })?;
    let mut chain = Chain::new(program, observer);
    loop {
        match chain.element(index)? {
            Some(result) => return print_result(&result, observer),
            None => index = index.saturating_mul(2),
        }
    }
}

/// `⟦t⟧ᵢ ()` for the whole program, or nothing if that is ⊥.
pub fn approximation(
    program: &Program,
    index: u64,
    observer: &mut dyn Observer,
) -> Result<Option<Integer>, Stop> {
    Chain::new(program, observer).element(index)
}

/// Shows `witness` an element that is so late in the chain that no run reaches index 0.
pub fn unfold(program: &Program, witness: &mut impl Witness) -> Result<(), Stop> {
    Chain::new(program, witness).element(u64::MAX).map(drop)
}

fn whole(program: &Program, index: u64) -> Element {
    Element {
        term: program.root(),
        index,
        environment: List::default(),
    }
}

struct Chain<'a, W: ?Sized> {
    program: &'a Program,
    witness: &'a mut W,
    cost: Cost,
}

impl<'a, W: Witness + ?Sized> Chain<'a, W> {
    fn new(program: &'a Program, witness: &'a mut W) -> Self {
        Chain {
            program,
            witness,
            cost: Cost::default(),
        }
    }

    fn element(&mut self, index: u64) -> Result<Option<Integer>, Stop> {
        match self.integer(whole(self.program, index)) {
            Ok(result) => Ok(Some(result)),
            Err(Undefined::Bottom) => Ok(None),
            Err(Undefined::Stop(stop)) => Err(stop),
        }
    }

    fn meaning(&mut self, element: Element) -> Result<Value, Undefined> {
        self.cost.depth += 1;
        let value = deeper(|| self.clauses(element));
        self.cost.depth -= 1;
        value
    }

    fn clauses(&mut self, mut element: Element) -> Result<Value, Undefined> {
        loop {
            // ⟦t⟧₀ γ = ⊥
            if element.index == 0 {
                self.descend(Rule::Bottom, &mut element)?;
                return Err(Undefined::Bottom);
            }
            element = match Term::of(self.program, element.term) {
                // ⟦λt⟧ᵢ₊₁ γ = λa. ⟦t⟧ᵢ (a, γ)
                Term::Lambda(body) => {
                    self.descend(Rule::Lambda, &mut element)?;
                    return Ok(Value::Function(element.with(body)));
                }
                // ⟦t t'⟧ᵢ₊₁ γ = ⟦t⟧ᵢ γ (⟦t'⟧ᵢ γ)
                Term::Apply(function, argument) => {
                    self.descend(Rule::Apply, &mut element)?;
                    self.apply(element.with(function), element.with(argument))?
                }
                // ⟦n⟧ᵢ₊₁ γ = γ.n
                Term::Var(index) => {
                    self.descend(Rule::Var, &mut element)?;
                    let Some(argument) = element.environment.get(index as usize) else {
                        return Err(self.stuck(Reason::IllTyped("a bound variable"), element.term));
                    };
                    if W::SHARES {
                        return self.shared(argument);
                    }
                    let sought = argument.take();
                    argument.environment.set(sought.environment.clone());
                    sought
                }
                // ⟦rec t⟧ᵢ₊₁ γ = ⟦t⟧ᵢ γ (⟦rec t⟧ᵢ γ)
                Term::Rec(function) => {
                    self.descend(Rule::Rec, &mut element)?;
                    self.apply(element.with(function), element)?
                }
                // ⟦m⟧ᵢ₊₁ γ = m
                Term::Const(constant) => {
                    self.descend(Rule::Const, &mut element)?;
                    return Ok(Value::Integer(constant.into()));
                }
                // ⟦⊖(t₁, …, tₙ)⟧ᵢ₊₁ γ = ⊖(⟦t₁⟧ᵢ γ, …, ⟦tₙ⟧ᵢ γ)
                Term::Operate(operator, operands) => {
                    self.descend(Rule::Operate, &mut element)?;
                    let mut values = Vec::with_capacity(operands.len());
                    for operand in operands {
                        values.push(self.integer(element.with(operand))?);
                    }
                    let result = operate(operator, &values);
                    let result = result.map_err(|reason| self.stuck(reason, element.term))?;
                    self.show(&element, |witness, it| witness.operated(&result, it))?;
                    return Ok(Value::Integer(result));
                }
                // ⟦(t, t')⟧ᵢ₊₁ γ = (⟦t⟧ᵢ γ, ⟦t'⟧ᵢ γ)
                Term::Pair(first, second) => {
                    self.descend(Rule::Pair, &mut element)?;
                    return Ok(Value::Pair(element.with(first), second));
                }
                // ⟦fst t⟧ᵢ₊₁ γ = d₀    where (d₀, d₁) = ⟦t⟧ᵢ γ
                Term::Fst(pair) => {
                    self.descend(Rule::Fst, &mut element)?;
                    self.pair(element.with(pair))?.0
                }
                // ⟦snd t⟧ᵢ₊₁ γ = d₁    where (d₀, d₁) = ⟦t⟧ᵢ γ
                Term::Snd(pair) => {
                    self.descend(Rule::Snd, &mut element)?;
                    self.pair(element.with(pair))?.1
                }
                // ⟦ifz t . t'⟧ᵢ₊₁ γ = d₀ if ⟦t⟧ᵢ γ = 0, else d₁    where (d₀, d₁) = ⟦t'⟧ᵢ γ
                Term::Ifz(test, pair) => {
                    self.descend(Rule::Ifz, &mut element)?;
                    let (zero, other) = self.pair(element.with(pair))?;
                    match self.integer(element.with(test))?.is_zero() {
                        true => zero,
                        false => other,
                    }
                }
            };
        }
    }

    fn show(
        &mut self,
        element: &Element,
        show: impl FnOnce(&mut W, &Judgement) -> Result<(), Stop>,
    ) -> Result<(), Undefined> {
        let judgement = Judgement {
            program: self.program,
            element,
            cost: self.cost,
        };
        show(self.witness, &judgement).map_err(Undefined::Stop)
    }

    /// Shows the left side of a clause, and moves to the index of its right side.
    fn descend(&mut self, rule: Rule, element: &mut Element) -> Result<(), Undefined> {
        self.show(element, |witness, it| witness.clause(rule, it))?;
        element.index = element.index.saturating_sub(1);
        Ok(())
    }

    fn stuck(&self, reason: Reason, term: NodeId) -> Undefined {
        Undefined::Stop(Stop::stuck(reason, self.program.span(term)))
    }

    fn integer(&mut self, element: Element) -> Result<Integer, Undefined> {
        let term = element.term;
        match self.meaning(element)? {
            Value::Integer(integer) => Ok(integer),
            _ => Err(self.stuck(Reason::IllTyped("an integer"), term)),
        }
    }

    fn pair(&mut self, element: Element) -> Result<(Element, Element), Undefined> {
        let term = element.term;
        match self.meaning(element)? {
            Value::Pair(first, second) => Ok((first.clone(), first.with(second))),
            _ => Err(self.stuck(Reason::IllTyped("a pair"), term)),
        }
    }

    fn apply(&mut self, function: Element, argument: Element) -> Result<Element, Undefined> {
        let term = function.term;
        let Value::Function(mut body) = self.meaning(function)? else {
            return Err(self.stuck(Reason::IllTyped("a function"), term));
        };
        self.cost.allocations += 1;
        body.environment = body.environment.cons(Argument {
            term: argument.term,
            index: argument.index,
            environment: argument.environment.into(),
            value: OnceCell::new(),
        });
        Ok(body)
    }

    fn shared(&mut self, argument: &Argument) -> Result<Value, Undefined> {
        if let Some(value) = argument.value.get() {
            return Ok(value.clone());
        }
        // No argument is in its own environment, so none is sought while it is being worked out.
        let value = self.meaning(argument.take())?;
        Ok(argument.value.get_or_init(|| value).clone())
    }
}

pub struct Judgement<'a> {
    program: &'a Program,
    element: &'a Element,
    cost: Cost,
}

impl Judgement<'_> {
    pub fn term(&self) -> NodeId {
        self.element.term
    }

    /// The term of each entry of the environment, the newest first.
    pub fn arguments(&self) -> impl Iterator<Item = NodeId> {
        self.element.environment.iter().map(|it| it.term)
    }
}

impl State for Judgement<'_> {
    fn focus(&self) -> Span {
        self.program.span(self.element.term)
    }

    fn panels(&self) -> Vec<Panel> {
        let (program, element) = (self.program, self.element);
        // Only `unfold` starts so late in the chain.
        let index = |index: u64| match index > u64::MAX / 2 {
            true => "∞".to_owned(),
            false => index.to_string(),
        };
        let argument = |argument: &Argument| match argument.value.get() {
            Some(Value::Integer(integer)) => integer.excerpt(),
            _ => format!(
                "⟦{}⟧ at {}",
                show(program, argument.term),
                index(argument.index)
            ),
        };
        vec![
            Panel::new("term", [show(program, element.term)]),
            Panel::new("index", [index(element.index)]),
            environment_panel(program, element.term, &element.environment, argument),
        ]
    }

    fn cost(&self) -> Cost {
        Cost {
            memory: live_bytes() + self.cost.depth * FRAME_BYTES,
            ..self.cost
        }
    }
}
