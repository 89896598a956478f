//! The level `stack`: the paper's concrete machine ⟨π, up, sp, kp, σ⟩ (Figure 3). The display, the
//! local stack and the continuation are threaded through one [`Store`]; programs are still trees.

use lamella_source::Span;

use super::compiler::{Bytecode, Code, Instruction};
use super::fault::{Fault, operate};
use super::store::{Address, Cell, Store};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub(super) enum Rule {
        Const: "The instruction holds an integer, which is pushed.",
        Fetch: "The static links lead to the variable's frame, and its slot there is pushed.",
        Operate: "The top two cells are integers, so their result replaces them.",
        Brz: "The top cell is popped and chooses a branch: one for zero, and one for all else.",
        Close: "The body of a procedure is pushed together with `up`, its static link.",
        Jsr: "A procedure and its argument become a frame, with the caller's registers above.",
        Rts: "The body gave an integer, which replaces the frame at `kp`.",
        SaveCont: "A frame is pushed whose variable points to the registers saved in it.",
        Throw: "An integer replaces the continuation's frame, and all that is above it.",
    }
}

pub(super) struct StackMachine<'c> {
    pub bytecode: &'c Bytecode<'c>,
    pub code: Code,
    pub up: Address,
    pub kp: Address,
    pub store: Store<Cell<Code>>,
    frames: u64,
}

impl<'c> StackMachine<'c> {
    pub fn new(bytecode: &'c Bytecode<'c>) -> StackMachine<'c> {
        StackMachine {
            bytecode,
            code: bytecode.start(),
            up: Address::EMPTY_DISPLAY,
            kp: Address::INITIAL_CONTINUATION,
            store: Store::new(),
            frames: 0,
        }
    }

    fn push(&mut self, cell: Cell<Code>, next: Code) {
        self.store.push(cell);
        self.code = next;
    }

    /// Finishes the frame whose two slots are on top, and goes to `body`.
    fn enter(&mut self, body: Code, next: Code) {
        let sp = self.store.sp();
        self.store.push_continuation(next, self.up, self.kp);
        (self.code, self.up, self.kp) = (body, sp, sp + 3);
        self.frames += 1;
    }

    /// Goes to ⟨σ(k), σ(k-1), k-4, σ(k-2), σ[value/k-4]⟩.
    fn resume(&mut self, k: Address, value: Cell<Code>) -> Result<(), Fault> {
        (self.code, self.up, self.kp) = self.store.saved(k)?;
        self.store.put(k - 4, value)
    }

    fn transition(&mut self) -> Result<Option<Rule>, Fault> {
        let (store, sp) = (&self.store, self.store.sp());
        Ok(Some(match self.bytecode[self.code] {
            // ⟨(const n π), up, sp, kp, σ⟩ ⟹ ⟨π, up, sp+1, kp, σ[⟨int, n⟩/sp+1]⟩
            Instruction::Const(ref integer, next) => {
                self.push(Cell::Integer(integer.clone()), next);
                Rule::Const
            }
            // ⟨(fetch l π), up, sp, kp, σ⟩ ⟹ ⟨π, up, sp+1, kp, σ[lookup l up σ/sp+1]⟩
            Instruction::Fetch(location, next) => {
                self.push(store.lookup(location, self.up)?.clone(), next);
                Rule::Fetch
            }
            // ⟨(⊕ π), up, sp, kp, σ⟩ ⟹ ⟨π, up, sp-1, kp, σ[σ(sp-1) ⊕ σ(sp)/sp-1]⟩
            Instruction::Operate(operator, next) => {
                let left = store.read(sp - 1)?.integer(Fault::NonIntegerOperand)?;
                let right = store.read(sp)?.integer(Fault::NonIntegerOperand)?;
                let result = operate(operator, left, right)?;
                self.store.put(sp - 1, Cell::Integer(result))?;
                self.code = next;
                Rule::Operate
            }
            // ⟨(brz π' π), up, sp, kp, σ⟩ ⟹ ⟨σ(sp) = ⟨int, 0⟩ → π, π', up, sp-1, kp, σ⟩
            Instruction::Brz { nonzero, zero, .. } => {
                self.code = if store.read(sp)?.value()?.is_zero() {
                    zero
                } else {
                    nonzero
                };
                self.store.cut(sp - 1)?;
                Rule::Brz
            }
            // ⟨(close π' π), up, sp, kp, σ⟩ ⟹ ⟨π, up, sp+1, kp, σ[⟨proc, closure up π'⟩/sp+1]⟩
            Instruction::Close { body, next } => {
                self.push(Cell::Closure(self.up, body), next);
                Rule::Close
            }
            // ⟨(jsr π), up, sp, kp, σ⟩ ⟹ ⟨σ(sp-1).π, sp, sp+3, sp+3, push-cont π up sp kp σ⟩
            Instruction::Jsr(next) => {
                match store.read(sp - 1)? {
                    &Cell::Closure(_, body) => self.enter(body, next),
                    other => return Err(other.refuse(Fault::NotAProcedure)),
                }
                Rule::Jsr
            }
            // ⟨rts, up, sp, kp, σ⟩ ⟹ ⟨σ(kp), σ(kp-1), kp-4, σ(kp-2), σ[σ(sp)/kp-4]⟩
            Instruction::Rts => {
                let result = store.read(sp)?.integer(Fault::NonIntegerResult)?;
                if self.kp == Address::INITIAL_CONTINUATION {
                    return Ok(None);
                }
                self.resume(self.kp, Cell::Integer(result.clone()))?;
                Rule::Rts
            }
            // ⟨(save-cont π' π), up, sp, kp, σ⟩ ⟹ ⟨π, sp+2, sp+5, sp+5, σ'⟩
            // where σ' = push-cont π' up (sp+2) kp σ[up/sp+1, ⟨cont, sp+5⟩/sp+2]
            Instruction::SaveCont { next, body } => {
                self.store.push(Cell::Pointer(self.up));
                self.store.push(Cell::Continuation(sp + 5));
                self.enter(body, next);
                Rule::SaveCont
            }
            // ⟨throw, up, sp, kp, σ⟩ ⟹ ⟨σ(k), σ(k-1), k-4, σ(k-2), σ[σ(sp-1)/k-4]⟩
            // where σ(sp) = ⟨cont, k⟩
            Instruction::Throw => {
                let target = store.read(sp)?;
                let Cell::Continuation(k) = *target else {
                    return Err(target.refuse(Fault::NotAContinuation));
                };
                let thrown = store.read(sp - 1)?.integer(Fault::NonIntegerThrown)?;
                self.resume(k, Cell::Integer(thrown.clone()))?;
                Rule::Throw
            }
        }))
    }
}

impl Machine for StackMachine<'_> {
    type Rule = Rule;

    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        (self.transition()).map_err(|fault| Stop::stuck(fault, self.focus()))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        super::print_result(self.store.result(), world)
    }
}

impl State for StackMachine<'_> {
    fn focus(&self) -> Span {
        self.bytecode.span(self.code)
    }

    fn panels(&self) -> Vec<Panel> {
        let bytecode = self.bytecode;
        let name = |body| bytecode.procedure_name(body).to_owned();
        let show = |cell: &Cell<Code>| cell.show(name, |next| bytecode.excerpt(next));
        let lookup = |location| self.store.lookup(location, self.up).ok().map(show);
        let [registers, stack] = self.store.panels(self.up, self.kp, show);
        let display = bytecode.display_panel(self.code, lookup);
        vec![bytecode.code_panel(self.code), registers, display, stack]
    }

    fn cost(&self) -> Cost {
        self.store.cost(self.frames)
    }

    fn nesting(&self) -> usize {
        self.kp.0.try_into().unwrap_or_default()
    }
}
