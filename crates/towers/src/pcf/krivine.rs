//! The Krivine machine with recursion, pairs and frames (Definition 3.2 and Figure 4).
//!
//! A frame `[⊖ⁿ m̄ • ᾱ]` on the stack holds only counts. The integers and closures of all frames lie
//! in two stacks of their own, those of the topmost frame on top.

use lamella_calculi::typed::Operator;
use lamella_source::Span;

use super::code::{Address, Code, Instruction};
use super::term::{Reason, environment_panel, operate, print_result};
use crate::integer::Integer;
use crate::list::{List, live_bytes};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Grab ["β"]: "The code is a function, so it takes the closure on top of the stack.",
        Push: "The code starts with Push, so a closure goes on the stack, unevaluated.",
        Access: "The code is a variable, so its closure from the environment runs.",
        Fix: "The code is a fixed point, so it becomes the argument of its own function.",
        Pair: "The code is a pair, so it changes places with the closure that will choose a half.",
        Fst: "A pair is on top of the stack, and its first half runs.",
        Snd: "A pair is on top of the stack, and its second half runs.",
        Frame: "The code is an operator, so its first operand runs and the others wait in a frame.",
        Operand: "An operand has become an integer, so the frame keeps it and the next one runs.",
        Operate: "The last operand has become an integer, so the operator gives its result.",
        Choose: "A test has become an integer: zero runs the pair's first half, any other the second.",
    }
}

/// `(c, η)`
#[derive(Clone)]
pub struct Closure {
    pub code: Address,
    pub environment: List<Closure>,
}

pub enum Item {
    Closure(Closure),
    Frame(Frame),
    /// `⟨α₀, α₁⟩`, which have one environment.
    Pair([Address; 2], List<Closure>),
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub operator: Operator,
    /// `|m̄|`
    pub computed: u32,
    /// `|ᾱ|`
    pub waiting: u32,
    /// The instruction that made the frame.
    pub origin: Address,
}

/// `α | s`
pub struct Krivine<'p> {
    pub(super) code: Code<'p>,
    pub(super) current: Closure,
    /// After `Operate` the code is `Const m`, which has no address: this is `m`, with the
    /// instruction that made its frame.
    pub(super) result: Option<(Integer, Address)>,
    pub(super) stack: Vec<Item>,
    pub(super) computed: Vec<Integer>,
    pub(super) waiting: Vec<Closure>,
    allocations: u64,
}

impl<'p> Krivine<'p> {
    /// `(⟦t⟧, []) | []`
    pub(super) fn new(code: Code<'p>) -> Krivine<'p> {
        Krivine {
            code,
            current: Closure {
                code: Address::START,
                environment: List::default(),
            },
            result: None,
            stack: Vec::new(),
            computed: Vec::new(),
            waiting: Vec::new(),
            allocations: 0,
        }
    }

    #[cold]
    fn ill_typed(&self, expected: &'static str) -> Stop {
        Stop::stuck(Reason::IllTyped(expected), self.focus())
    }

    /// Pushes `(code, η)`, and goes on to the next instruction.
    #[inline]
    fn push(&mut self, code: Address) {
        let environment = self.current.environment.clone();
        (self.stack).push(Item::Closure(Closure { code, environment }));
        self.current.code = self.current.code.next();
        self.allocations += 1;
    }

    #[inline]
    fn pop_closure(&mut self) -> Result<Closure, Stop> {
        match self.stack.pop() {
            Some(Item::Closure(closure)) => Ok(closure),
            _ => Err(self.ill_typed("a closure on the stack")),
        }
    }

    /// Runs a half of the pair on top of the stack.
    #[inline]
    fn project(&mut self, half: usize) -> Result<(), Stop> {
        let Some(Item::Pair(halves, environment)) = self.stack.pop() else {
            return Err(self.ill_typed("a pair on the stack"));
        };
        let code = halves[half];
        self.current = Closure { code, environment };
        Ok(())
    }

    /// The rules for `Const m`, when the stack is not empty.
    #[inline]
    fn constant(&mut self, constant: Integer) -> Result<Rule, Stop> {
        match self.stack.last_mut() {
            // (Const m, η) | [⊖ m̄ • α, ᾱ] :: s  ↦  α | [⊖ m̄, m • ᾱ] :: s
            Some(Item::Frame(frame)) if frame.waiting > 0 => {
                frame.waiting -= 1;
                frame.computed += 1;
                self.computed.push(constant);
                self.current = self.waiting.pop().expect("the frame counted it");
                Ok(Rule::Operand)
            }
            // (Const m, η) | [⊖ m̄ •] :: s  ↦  (Const ⊖(m̄, m), η) | s
            Some(&mut Item::Frame(frame)) => {
                let first = self.computed.len() - frame.computed as usize;
                self.computed.push(constant);
                let result = operate(frame.operator, &self.computed[first..]);
                let result = result.map_err(|why| Stop::stuck(why, self.span(frame.origin)))?;
                self.result = Some((result, frame.origin));
                self.computed.truncate(first);
                self.stack.pop();
                Ok(Rule::Operate)
            }
            // (Const m, η) | ⟨α₀, α₁⟩ :: s  ↦  αᵢ | s    where i = 0 if m = 0, and else 1
            Some(Item::Pair(..)) => {
                self.project(usize::from(!constant.is_zero()))?;
                Ok(Rule::Choose)
            }
            _ => Err(self.ill_typed("a frame or a pair on the stack")),
        }
    }

    /// `m`, if the code is `Const m`.
    #[inline]
    fn integer(&self) -> Option<&Integer> {
        match (&self.result, &self.code[self.current.code]) {
            (Some((integer, _)), _) | (None, Instruction::Const(integer)) => Some(integer),
            _ => None,
        }
    }

    pub(super) fn span(&self, address: Address) -> Span {
        self.code.program.span(self.code.origin(address))
    }
}

impl Machine for Krivine<'_> {
    type Rule = Rule;

    #[inline]
    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        let here = self.current.code;
        let rule = match self.code[here] {
            // (Grab ▷ c, η) | α :: s  ↦  (c, α :: η) | s
            Instruction::Grab => {
                let argument = self.pop_closure()?;
                let environment = std::mem::take(&mut self.current.environment).cons(argument);
                self.current = Closure {
                    code: here.next(),
                    environment,
                };
                Rule::Grab
            }
            // (Push c ▷ c', η) | s  ↦  (c', η) | (c, η) :: s
            Instruction::Push(argument) => {
                self.push(argument);
                Rule::Push
            }
            // (Access n, η) | s  ↦  η.n | s
            Instruction::Access(index) => {
                let entry = self.current.environment.get(index as usize);
                self.current = (entry.ok_or_else(|| self.ill_typed("a bound variable"))?).clone();
                Rule::Access
            }
            // (Fix ▷ c, η) | s  ↦  (c, η) | (Fix ▷ c, η) :: s
            Instruction::Fix => {
                self.push(here);
                Rule::Fix
            }
            // (Pair (c₀, c₁), η) | α :: s  ↦  α | ⟨(c₀, η), (c₁, η)⟩ :: s
            Instruction::Pair(second) => {
                let chooser = self.pop_closure()?;
                let pair = std::mem::replace(&mut self.current, chooser);
                (self.stack).push(Item::Pair([here.next(), second], pair.environment));
                self.allocations += 2;
                Rule::Pair
            }
            // (Fst, η) | ⟨α₀, α₁⟩ :: s  ↦  α₀ | s
            Instruction::Fst => {
                self.project(0)?;
                Rule::Fst
            }
            // (Snd, η) | ⟨α₀, α₁⟩ :: s  ↦  α₁ | s
            Instruction::Snd => {
                self.project(1)?;
                Rule::Snd
            }
            // (Frame ⊖ⁿ, η) | α :: ᾱ :: s  ↦  α | [⊖ⁿ • ᾱ] :: s    where |ᾱ| = n - 1
            Instruction::Frame(operator, arity) => {
                let (first, base) = (self.pop_closure()?, self.waiting.len());
                for _ in 1..arity {
                    let operand = self.pop_closure()?;
                    self.waiting.push(operand);
                }
                self.waiting[base..].reverse();
                self.stack.push(Item::Frame(Frame {
                    operator,
                    computed: 0,
                    waiting: arity - 1,
                    origin: here,
                }));
                self.current = first;
                self.allocations += 1;
                Rule::Frame
            }
            // (Const m, η) | []  is final.
            Instruction::Const(_) if self.stack.is_empty() => return Ok(None),
            // `Operate` leaves the address at its last operand's `Const`.
            Instruction::Const(ref written) => {
                let constant = (self.result.take()).map_or_else(|| written.clone(), |it| it.0);
                self.constant(constant)?
            }
        };
        Ok(Some(rule))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        let result = self.integer().ok_or_else(|| self.ill_typed("an integer"))?;
        print_result(result, world)
    }
}

/// How many integers, and how many closures, of one frame are shown.
const MAX_OPERANDS: usize = 4;

impl Krivine<'_> {
    fn show(&self, code: Address, environment: &List<Closure>) -> String {
        let rest = if environment.is_empty() { "" } else { " […]" };
        self.code.excerpt(code) + rest
    }

    fn show_closure(&self, closure: &Closure) -> String {
        self.show(closure.code, &closure.environment)
    }

    fn show_frame(&self, frame: Frame, computed: &[Integer], waiting: &[Closure]) -> String {
        let hidden = computed.len().saturating_sub(MAX_OPERANDS);
        let mut parts = vec![frame.operator.symbol().to_owned()];
        parts.extend((hidden > 0).then(|| "…".to_owned()));
        parts.extend(computed[hidden..].iter().map(Integer::excerpt));
        parts.push("•".to_owned());
        let next = waiting.iter().rev().take(MAX_OPERANDS);
        parts.extend(next.map(|closure| format!("({})", self.show_closure(closure))));
        parts.extend((waiting.len() > MAX_OPERANDS).then(|| "…".to_owned()));
        format!("[{}]", parts.join(" "))
    }

    /// The stack from the top, each frame with its own integers and closures.
    pub(super) fn items(&self) -> impl Iterator<Item = (&Item, &[Integer], &[Closure])> {
        let (mut computed, mut waiting) = (&self.computed[..], &self.waiting[..]);
        self.stack.iter().rev().map(move |item| {
            let Item::Frame(frame) = item else {
                return (item, &[][..], &[][..]);
            };
            let (own_computed, own_waiting);
            (computed, own_computed) = computed.split_at(computed.len() - frame.computed as usize);
            (waiting, own_waiting) = waiting.split_at(waiting.len() - frame.waiting as usize);
            (item, own_computed, own_waiting)
        })
    }

    pub(super) fn show_item(
        &self,
        item: &Item,
        computed: &[Integer],
        waiting: &[Closure],
    ) -> String {
        match item {
            Item::Closure(closure) => self.show_closure(closure),
            Item::Pair(halves, environment) => {
                let [first, second] = halves.map(|half| self.show(half, environment));
                format!("⟨{first}, {second}⟩")
            }
            Item::Frame(frame) => self.show_frame(*frame, computed, waiting),
        }
    }

    fn stack_panel(&self) -> Panel {
        let line = |(item, computed, waiting)| self.show_item(item, computed, waiting);
        Panel::new("stack", self.items().map(line))
    }
}

impl State for Krivine<'_> {
    fn focus(&self) -> Span {
        self.span(self.result.as_ref().map_or(self.current.code, |it| it.1))
    }

    fn panels(&self) -> Vec<Panel> {
        let Krivine { code, current, .. } = self;
        let control = match self.integer() {
            Some(integer) => format!("Const {}", integer.excerpt()),
            None => code.excerpt(current.code),
        };
        let (node, show) = (code.origin(current.code), |it: &_| self.show_closure(it));
        vec![
            Panel::new("code", [control]),
            environment_panel(code.program, node, &current.environment, show),
            self.stack_panel(),
        ]
    }

    #[inline]
    fn cost(&self) -> Cost {
        let frames = size_of_val(&self.computed[..]) + size_of_val(&self.waiting[..]);
        Cost {
            depth: self.stack.len(),
            allocations: self.allocations,
            memory: live_bytes() + size_of_val(&self.stack[..]) + frames,
        }
    }
}
