//! The Krivine machine with a store (Definitions 41 and 42).
//!
//! An arithmetic operator gives its result in the step that delivers its last operand, as in
//! Definition 23. `Op` is left for the operators that touch the store or the output.

use std::mem::take;
use std::rc::Rc;

use super::Reason;
use super::closure::{Body, Closure, Environment, close};
use super::code::{Address, Code, Instruction, Strict};
use super::store::{Location, Store};
use crate::integer::Integer;
use crate::{Machine, Stop, World, rules};

rules! {
    pub enum Rule {
        Grab ["β"]: "The code is a function, so it takes the closure on top of the stack.",
        Push: "Some code is needed later, so its closure goes on the stack.",
        Access: "The code is a variable, so its closure from the environment runs.",
        Frame: "A strict operator takes its operands into a frame, and the first one runs.",
        Operand: "An operand has its value, which goes into the frame, and the next one runs.",
        Operate: "The last operand has its value, so the operator gives its result.",
        Ready: "The last operand has its value, so the frame is ready for its operation.",
        OpDeref: "The frame holds a location, and the store has its integer.",
        OpAssign: "The frame holds a location and an integer, which is stored there.",
        OpPrint: "The frame holds an integer, which is written out.",
        Alloc: "A block begins, so the store gets a new cell that holds 0.",
        Dealloc: "A block ends, so its cell, which is the last, is freed.",
        Cont: "A command has finished, so the closure on top of the stack runs.",
        Fix: "The code is recursive, so it becomes the argument of its own function.",
        Pair: "The halves of a pair wait on the stack, and the closure that picks one runs.",
        Fst: "The first of the waiting halves runs.",
        Snd: "The second of the waiting halves runs.",
        Choose: "The test has its value: zero runs the first waiting half, any other the second.",
    }
}

/// `ν ::= k | ℓ`
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Integer(Integer),
    Location(Location),
}

/// An instruction that a rule has made, and that is nowhere in the compiled code.
pub enum Made {
    Const(Operand),
    Op(Strict),
    Cont,
}

/// `[⊖ ν̄ • γ̄]`, for operators of one and of two operands.
pub struct Frame {
    pub operator: Strict,
    pub values: [Option<Operand>; 2],
    pub waiting: Option<Closure<Address>>,
    /// The instruction that made it, for the position of an error.
    pub site: Address,
}

pub enum Slot {
    Closure(Closure<Address>),
    Frame(Frame),
    /// `⟨(i₀, η), (i₁, η)⟩`
    Halves([Address; 2], Environment<Address>),
}

/// `(i, η) | σ | s`
pub struct Krivine<'p> {
    pub code: Rc<Code<'p>>,
    /// `i`, unless there is a `made` instruction. Then it is the last code that ran.
    pub address: Address,
    pub made: Option<Made>,
    pub environment: Environment<Address>,
    pub store: Store,
    pub stack: Vec<Slot>,
    pub allocations: u64,
}

type Transition = Result<Option<Rule>, Stop>;

impl Machine for Krivine<'_> {
    type Rule = Rule;

    #[inline]
    fn step(&mut self, world: &mut dyn World) -> Transition {
        match &self.made {
            None => self.compiled(),
            Some(Made::Const(operand)) => self.constant(operand.clone()),
            Some(Made::Op(_)) => self.operation(world),
            Some(Made::Cont) => self.continuation(),
        }
    }

    /// A command has no result but its output.
    fn answer(&self, _: &mut dyn World) -> Result<(), Stop> {
        Ok(())
    }
}

impl<'p> Krivine<'p> {
    /// `(⟦t⟧, []) | [] | []`
    pub fn new(code: Rc<Code<'p>>) -> Krivine<'p> {
        Krivine {
            code,
            address: Address::START,
            made: None,
            environment: Environment::default(),
            store: Store::default(),
            stack: Vec::new(),
            allocations: 0,
        }
    }

    #[inline]
    fn compiled(&mut self) -> Transition {
        let here = self.address;
        let rule = match self.code[here] {
            // (Grab ▷ i, η) | σ | γ :: s  ↦  (i, γ :: η) | σ | s
            Instruction::Grab => {
                let argument = self.pop_closure()?;
                self.bind(argument);
                Rule::Grab
            }
            // (Push i ▷ i', η) | σ | s  ↦  (i', η) | σ | (i, η) :: s
            Instruction::Push(later) => {
                self.push(later);
                Rule::Push
            }
            // (Access n, η) | σ | s  ↦  η.n | σ | s    if n < |η|
            Instruction::Access(index) => {
                let entry = self.environment.get(index as usize).cloned();
                self.enter(entry.ok_or_else(|| self.stuck(Reason::Unbound(index)))?);
                Rule::Access
            }
            // (Frame ⊖ⁿ, η) | σ | γ₁ :: γ̄ :: s  ↦  γ₁ | σ | [⊖ⁿ • γ̄] :: s    if |γ̄| = n - 1
            Instruction::Frame(operator) => {
                let first = self.pop_closure()?;
                let waiting = operator.is_binary().then(|| self.pop_closure());
                self.stack.push(Slot::Frame(Frame {
                    operator,
                    values: [None, None],
                    waiting: waiting.transpose()?,
                    site: here,
                }));
                self.enter(first);
                Rule::Frame
            }
            // (Alloc ▷ i, η) | σ | s  ↦  (i, (Const |σ|, η) :: η) | σ ▷ 0 | s
            Instruction::Alloc => {
                let body = Body::Location(here, self.store.allocate());
                let environment = self.environment.clone();
                self.bind(Closure { body, environment });
                self.allocations += 1;
                Rule::Alloc
            }
            // (Dealloc, η) | σ ▷ k | s  ↦  (Cont, η) | σ | s
            Instruction::Dealloc => {
                let freed = self.store.deallocate();
                freed.ok_or_else(|| self.stuck(Reason::DanglingLocation))?;
                self.made = Some(Made::Cont);
                Rule::Dealloc
            }
            // (Fix ▷ i, η) | σ | s  ↦  (i, η) | σ | (Fix ▷ i, η) :: s
            Instruction::Fix => {
                self.push(here);
                Rule::Fix
            }
            // (Pair (i₀, i₁), η) | σ | γ :: s  ↦  γ | σ | ⟨(i₀, η), (i₁, η)⟩ :: s
            Instruction::Pair(first, second) => {
                let selector = self.pop_closure()?;
                let environment = take(&mut self.environment);
                self.stack.push(Slot::Halves([first, second], environment));
                self.enter(selector);
                Rule::Pair
            }
            // (Fst, η) | σ | ⟨γ₀, γ₁⟩ :: s  ↦  γ₀ | σ | s
            Instruction::Fst => return self.select(0, Rule::Fst),
            // (Snd, η) | σ | ⟨γ₀, γ₁⟩ :: s  ↦  γ₁ | σ | s
            Instruction::Snd => return self.select(1, Rule::Snd),
            Instruction::Const(ref integer) => {
                return self.constant(Operand::Integer(integer.clone()));
            }
            Instruction::Cont => return self.continuation(),
        };
        Ok(Some(rule))
    }

    /// The rules for `Const ν`.
    #[inline]
    fn constant(&mut self, operand: Operand) -> Transition {
        let frame = match (self.stack.last_mut(), &operand) {
            (Some(Slot::Frame(frame)), _) => frame,
            // (Const k, η) | σ | ⟨γ₀, γ₁⟩ :: s  ↦  γ₀ | σ | s    if k = 0, and else γ₁ | σ | s
            (_, Operand::Integer(k)) => return self.select((!k.is_zero()).into(), Rule::Choose),
            (_, Operand::Location(_)) => return Err(self.ill_typed("a frame")),
        };
        let rule = match (frame.waiting.take(), frame.operator, &mut frame.values) {
            // (Const ν, η) | σ | [⊖ ν̄ • γ, γ̄] :: s  ↦  γ | σ | [⊖ ν̄, ν • γ̄] :: s
            (Some(next), _, [first, _]) => {
                *first = Some(operand);
                self.enter(next);
                Rule::Operand
            }
            // (Const k', η) | σ | [⊕ k •] :: s  ↦  (Const (k ⊕ k'), η) | σ | s
            (None, Strict::Arithmetic(operator), [first, _]) => {
                let (Some(Operand::Integer(left)), Operand::Integer(right)) = (first, operand)
                else {
                    return Err(self.ill_typed("two integers"));
                };
                let Some(result) = left.arithmetic(operator.primitive(), &right) else {
                    let span = self.code.span(frame.site);
                    return Err(Stop::stuck(Reason::ZeroDivisor, span));
                };
                self.stack.pop();
                self.made = Some(Made::Const(Operand::Integer(result)));
                Rule::Operate
            }
            // (Const ν, η) | σ | [⊖ ν̄ •] :: s  ↦  (Op ⊖, η) | σ | [⊖ ν̄, ν •] :: s
            (None, operator, [last @ None, _] | [_, last]) => {
                *last = Some(operand);
                self.made = Some(Made::Op(operator));
                Rule::Ready
            }
        };
        Ok(Some(rule))
    }

    /// The rules for `Op ⊖`.
    fn operation(&mut self, world: &mut dyn World) -> Transition {
        use Operand::{Integer, Location};

        let Some(Slot::Frame(frame)) = self.stack.pop() else {
            return Err(self.ill_typed("a frame"));
        };
        let dangling = || Stop::stuck(Reason::DanglingLocation, self.code.span(frame.site));
        let (made, rule) = match (frame.operator, frame.values) {
            // (Op !, η) | σ | [! ℓ •] :: s  ↦  (Const σ(ℓ), η) | σ | s
            (Strict::Deref, [Some(Location(location)), None]) => {
                let cell = self.store.cell(location).ok_or_else(dangling)?;
                (Made::Const(Integer(cell.clone())), Rule::OpDeref)
            }
            // (Op :=, η) | σ | [:= ℓ, k •] :: s  ↦  (Cont, η) | σ[ℓ ↦ k] | s
            (Strict::Assign, [Some(Location(location)), Some(Integer(k))]) => {
                *self.store.cell(location).ok_or_else(dangling)? = k;
                (Made::Cont, Rule::OpAssign)
            }
            // (Op print, η) | σ | [print k •] :: s  ↦  (Cont, η) | σ | s, writing k
            (Strict::Print, [Some(Integer(k)), None]) => {
                world.write(format!("{k}\n").as_bytes())?;
                (Made::Cont, Rule::OpPrint)
            }
            _ => return Err(self.ill_typed("operands that suit the operator")),
        };
        self.made = Some(made);
        Ok(Some(rule))
    }

    /// `(Cont, η) | σ | γ :: s  ↦  γ | σ | s`. On an empty stack, the program has finished.
    #[inline]
    fn continuation(&mut self) -> Transition {
        if self.stack.is_empty() {
            return Ok(None);
        }
        let next = self.pop_closure()?;
        self.enter(next);
        Ok(Some(Rule::Cont))
    }

    #[inline]
    fn select(&mut self, half: usize, rule: Rule) -> Transition {
        let Some(Slot::Halves(halves, environment)) = self.stack.pop() else {
            return Err(self.ill_typed("the halves of a pair"));
        };
        self.enter(close(halves[half], environment));
        Ok(Some(rule))
    }

    #[inline]
    fn enter(&mut self, closure: Closure<Address>) {
        self.environment = closure.environment;
        (self.address, self.made) = match closure.body {
            Body::Program(address) => (address, None),
            Body::Location(alloc, location) => {
                (alloc, Some(Made::Const(Operand::Location(location))))
            }
        };
    }

    /// Pushes the closure of `code`, and goes past the `▷`.
    #[inline]
    fn push(&mut self, code: Address) {
        let closure = close(code, self.environment.clone());
        self.stack.push(Slot::Closure(closure));
        self.address = self.address.next();
        self.allocations += 1;
    }

    /// Extends the environment, and goes past the `▷`.
    #[inline]
    fn bind(&mut self, closure: Closure<Address>) {
        self.environment = take(&mut self.environment).cons(closure);
        self.address = self.address.next();
    }

    #[inline]
    fn pop_closure(&mut self) -> Result<Closure<Address>, Stop> {
        match self.stack.pop() {
            Some(Slot::Closure(closure)) => Ok(closure),
            _ => Err(self.ill_typed("a closure on the stack")),
        }
    }

    #[cold]
    fn stuck(&self, reason: Reason) -> Stop {
        Stop::stuck(reason, self.code.span(self.address))
    }

    #[cold]
    fn ill_typed(&self, expected: &'static str) -> Stop {
        self.stuck(Reason::IllTyped(expected))
    }
}
