//! The level `bytecode`: the abstract machine of the paper's Figure 1, whose four registers
//! ⟨π, u, ζ, κ⟩ hold trees.

use lamella_source::Span;

use super::compiler::{Bytecode, Code, Instruction, Location};
use super::fault::{Fault, Kind, operate};
use crate::integer::Integer;
use crate::list::{List, live_bytes};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub(super) enum Rule {
        Const: "The instruction holds an integer, which goes on the local stack.",
        Fetch: "The instruction names a slot of the display, whose value goes on the local stack.",
        Operate: "Two integers are on the local stack, so they are combined.",
        Brz: "The value on the local stack chooses a branch: one for zero, and one for all else.",
        Close: "The body of a procedure is paired with the display, on the local stack.",
        Jsr: "A procedure and its argument extend its display, and the caller's state is saved.",
        Rts: "The body gave an integer, which goes to the state that the continuation saved.",
        SaveCont: "The state is saved as a continuation, which extends the display.",
        Throw: "An integer goes to the state that a continuation saved, and the rest is dropped.",
    }
}

/// u, the innermost extension first.
pub(super) type Display = List<Extension>;

/// ζ
pub(super) type Locals = List<Value>;

/// κ. The empty list is `initcont`.
pub(super) type Continuation = List<Saved>;

#[derive(Clone)]
pub(super) enum Value {
    Integer(Integer),
    Closure(Display, Code),
    Continuation(Continuation),
}

/// The two slots that `jsr` adds to a display, or the one that `save-cont` adds.
pub(super) struct Extension(pub Value, pub Option<Value>);

/// `(cont π u ζ κ)`, without its κ.
pub(super) struct Saved {
    pub code: Code,
    pub display: Display,
    pub locals: Locals,
    /// How long the continuation is from here on.
    depth: usize,
}

pub(super) struct BytecodeMachine<'c> {
    pub bytecode: &'c Bytecode<'c>,
    pub code: Code,
    pub display: Display,
    pub locals: Locals,
    pub continuation: Continuation,
    frames: u64,
}

impl Value {
    fn kind(&self) -> Kind {
        match self {
            Value::Integer(_) => Kind::Integer,
            Value::Closure(..) => Kind::Procedure,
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
    continuation.split().map_or(0, |(saved, _)| saved.depth)
}

impl<'c> BytecodeMachine<'c> {
    pub fn new(bytecode: &'c Bytecode<'c>) -> BytecodeMachine<'c> {
        BytecodeMachine {
            bytecode,
            code: bytecode.start(),
            display: List::default(),
            locals: List::default(),
            continuation: List::default(),
            frames: 0,
        }
    }

    /// u(l)
    fn lookup(&self, location: Location) -> Option<&Value> {
        let Extension(first, second) = self.display.get(location.links as usize)?;
        [Some(first), second.as_ref()]
            .get(location.slot as usize)
            .copied()?
    }

    fn push(&mut self, value: Value, next: Code) {
        self.locals = std::mem::take(&mut self.locals).cons(value);
        self.code = next;
    }

    fn pop(&mut self) -> Result<Value, Fault> {
        let (top, rest) = self.locals.split().ok_or(Fault::MissingOperand)?;
        let top = top.clone();
        self.locals = rest.clone();
        Ok(top)
    }

    /// Makes the continuation `(cont next u ζ κ)`, and empties the local stack.
    fn save(&mut self, next: Code) {
        let saved = Saved {
            code: next,
            display: self.display.clone(),
            locals: std::mem::take(&mut self.locals),
            depth: depth(&self.continuation) + 1,
        };
        self.continuation = std::mem::take(&mut self.continuation).cons(saved);
        self.frames += 1;
    }

    /// Goes to ⟨π', u', v :: ζ', κ'⟩, where `continuation` is `(cont π' u' ζ' κ')`.
    fn resume(&mut self, continuation: &Continuation, value: Value) -> Result<(), Fault> {
        let (saved, rest) = continuation.split().ok_or(Fault::MissingOperand)?;
        (self.display, self.locals) = (saved.display.clone(), saved.locals.clone());
        self.continuation = rest.clone();
        self.push(value, saved.code);
        Ok(())
    }

    fn transition(&mut self) -> Result<Option<Rule>, Fault> {
        Ok(Some(match self.bytecode[self.code] {
            // ⟨(const n π), u, ζ, κ⟩ ⟹ ⟨π, u, ⟨int, n⟩ :: ζ, κ⟩
            Instruction::Const(ref integer, next) => {
                self.push(Value::Integer(integer.clone()), next);
                Rule::Const
            }
            // ⟨(fetch l π), u, ζ, κ⟩ ⟹ ⟨π, u, u(l) :: ζ, κ⟩
            Instruction::Fetch(location, next) => {
                let value = self.lookup(location).ok_or(Fault::Unbound)?;
                self.push(value.clone(), next);
                Rule::Fetch
            }
            // ⟨(⊕ π), u, ⟨int, n₂⟩ :: ⟨int, n₁⟩ :: ζ, κ⟩ ⟹ ⟨π, u, ⟨int, n₁ ⊕ n₂⟩ :: ζ, κ⟩
            Instruction::Operate(operator, next) => {
                let (right, left) = (self.pop()?, self.pop()?);
                let [left, right] = [&left, &right].map(|it| it.integer(Fault::NonIntegerOperand));
                self.push(Value::Integer(operate(operator, left?, right?)?), next);
                Rule::Operate
            }
            // ⟨(brz π' π), u, v :: ζ, κ⟩ ⟹ ⟨v = ⟨int, 0⟩ → π, π', u, ζ, κ⟩
            Instruction::Brz { nonzero, zero, .. } => {
                let is_zero = matches!(self.pop()?, Value::Integer(it) if it.is_zero());
                self.code = if is_zero { zero } else { nonzero };
                Rule::Brz
            }
            // ⟨(close π' π), u, ζ, κ⟩ ⟹ ⟨π, u, ⟨proc, closure u π'⟩ :: ζ, κ⟩
            Instruction::Close { body, next } => {
                self.push(Value::Closure(self.display.clone(), body), next);
                Rule::Close
            }
            // ⟨(jsr π), u, v :: p :: ζ, κ⟩ ⟹ ⟨π', ext ⟨v, p⟩ u', ⟨⟩, (cont π u ζ κ)⟩
            // where p = ⟨proc, closure u' π'⟩
            Instruction::Jsr(next) => {
                let (argument, callee) = (self.pop()?, self.pop()?);
                let Value::Closure(display, body) = callee.clone() else {
                    return Err(Fault::NotAProcedure(callee.kind()));
                };
                self.save(next);
                self.display = display.cons(Extension(argument, Some(callee)));
                self.code = body;
                Rule::Jsr
            }
            // ⟨rts, u, ⟨int, n⟩ :: ζ, (cont π' u' ζ' κ')⟩ ⟹ ⟨π', u', ⟨int, n⟩ :: ζ', κ'⟩
            Instruction::Rts => {
                let result = self.locals.get(0).ok_or(Fault::MissingOperand)?;
                result.integer(Fault::NonIntegerResult)?;
                if self.continuation.is_empty() {
                    return Ok(None);
                }
                self.resume(&self.continuation.clone(), result.clone())?;
                Rule::Rts
            }
            // ⟨(save-cont π' π), u, ζ, κ⟩ ⟹ ⟨π, ext ⟨⟨cont, κ'⟩⟩ u, ⟨⟩, κ'⟩
            // where κ' = (cont π' u ζ κ)
            Instruction::SaveCont { next, body } => {
                self.save(next);
                let named = Extension(Value::Continuation(self.continuation.clone()), None);
                self.display = std::mem::take(&mut self.display).cons(named);
                self.code = body;
                Rule::SaveCont
            }
            // ⟨throw, u, ⟨cont, (cont π' u' ζ' κ')⟩ :: ⟨int, n⟩ :: ζ, κ⟩
            // ⟹ ⟨π', u', ⟨int, n⟩ :: ζ', κ'⟩
            Instruction::Throw => {
                let (target, thrown) = (self.pop()?, self.pop()?);
                let Value::Continuation(continuation) = target else {
                    return Err(Fault::NotAContinuation(target.kind()));
                };
                thrown.integer(Fault::NonIntegerThrown)?;
                self.resume(&continuation, thrown)?;
                Rule::Throw
            }
        }))
    }

    fn show(&self, value: &Value) -> String {
        match value {
            Value::Integer(integer) => integer.excerpt(),
            Value::Closure(_, body) => format!("procedure {}", self.bytecode.procedure_name(*body)),
            Value::Continuation(it) => format!("continuation at depth {}", depth(it)),
        }
    }
}

impl Machine for BytecodeMachine<'_> {
    type Rule = Rule;

    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        (self.transition()).map_err(|fault| Stop::stuck(fault, self.focus()))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        let top = self.locals.get(0);
        super::print_result(
            top.and_then(|it| it.integer(Fault::NonIntegerResult).ok()),
            world,
        )
    }
}

impl State for BytecodeMachine<'_> {
    fn focus(&self) -> Span {
        self.bytecode.span(self.code)
    }

    fn panels(&self) -> Vec<Panel> {
        let lookup = |location| self.lookup(location).map(|value| self.show(value));
        let saved = |it: &Saved| format!("{}: {}", it.depth, self.bytecode.excerpt(it.code));
        vec![
            self.bytecode.code_panel(self.code),
            self.bytecode.display_panel(self.code, lookup),
            Panel::new("local stack", self.locals.iter().map(|it| self.show(it))),
            Panel::new("continuation", self.continuation.iter().map(saved)),
        ]
    }

    fn cost(&self) -> Cost {
        Cost {
            depth: depth(&self.continuation),
            allocations: self.frames,
            memory: live_bytes(),
        }
    }
}
