//! The level `stored-program`: the machine of the paper's Figure 4, which holds addresses in a
//! [`ProgramStore`] where the level above holds trees. A step is one whole fetch and execute cycle.

use lamella_source::Span;

use super::assembler::{CodeAddress, Opcode, ProgramStore};
use super::compiler::Bytecode;
use super::fault::{Fault, operate};
use super::store::{Address, Cell, Store};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub(super) enum Rule {
        Const: "The word after the opcode is an integer, which is pushed.",
        Fetch: "The static links lead to the variable's frame, and its slot there is pushed.",
        Operate: "The top two cells are integers, so their result replaces them.",
        Brz: "The top cell is popped: zero goes on to the next instruction, and all else jumps.",
        Close: "The address of a procedure is pushed together with `up`, its static link.",
        Jsr: "A procedure and its argument become a frame, with the caller's registers above.",
        Rts: "The body gave an integer, which replaces the frame at `kp`.",
        SaveCont: "A frame is pushed whose variable points to the registers saved in it.",
        Throw: "An integer replaces the continuation's frame, and all that is above it.",
        Goto: "A branch has ended, and the code that follows it is stored elsewhere.",
    }
}

pub(super) struct StoredMachine<'c> {
    /// Only for names and spans.
    pub bytecode: &'c Bytecode<'c>,
    pub memory: &'c ProgramStore,
    pub ip: CodeAddress,
    pub up: Address,
    pub kp: Address,
    pub store: Store<Cell<CodeAddress>>,
    frames: u64,
}

impl<'c> StoredMachine<'c> {
    pub fn new(bytecode: &'c Bytecode<'c>, memory: &'c ProgramStore) -> StoredMachine<'c> {
        StoredMachine {
            bytecode,
            memory,
            ip: CodeAddress(0),
            up: Address::EMPTY_DISPLAY,
            kp: Address::INITIAL_CONTINUATION,
            store: Store::new(),
            frames: 0,
        }
    }

    pub fn show(&self, cell: &Cell<CodeAddress>) -> String {
        let name = |body: CodeAddress| {
            let name = self
                .memory
                .origin(body)
                .map(|it| self.bytecode.procedure_name(it));
            format!("{} at {}", name.unwrap_or_default(), body.0)
        };
        cell.show(name, |next| next.0.to_string())
    }

    /// Pushes `cell`, and steps over an instruction of two words.
    fn push(&mut self, cell: Cell<CodeAddress>) {
        self.store.push(cell);
        self.ip = self.ip + 2;
    }

    /// Finishes the frame whose two slots are on top, and goes to `body`.
    fn enter(&mut self, body: CodeAddress, next: CodeAddress) {
        let sp = self.store.sp();
        self.store.push_continuation(next, self.up, self.kp);
        (self.ip, self.up, self.kp) = (body, sp, sp + 3);
        self.frames += 1;
    }

    /// Goes to F(σ(k), σ(k-1), k-4, σ(k-2), σ[value/k-4]).
    fn resume(&mut self, k: Address, value: Cell<CodeAddress>) -> Result<(), Fault> {
        (self.ip, self.up, self.kp) = self.store.saved(k)?;
        self.store.put(k - 4, value)
    }

    fn transition(&mut self) -> Result<Option<Rule>, Fault> {
        let (memory, ip, store, sp) = (self.memory, self.ip, &self.store, self.store.sp());
        // F(ip, up, sp, kp, σ) ⟹ E(ip, M(ip), up, sp, kp, σ)
        Ok(Some(match memory.opcode(ip)? {
            // ⟹ F(ip+2, up, sp+1, kp, σ[⟨int, M(ip+1)⟩/sp+1])
            Opcode::Const => {
                self.push(Cell::Integer(memory.integer(ip + 1)?.clone()));
                Rule::Const
            }
            // ⟹ F(ip+2, up, sp+1, kp, σ[lookup M(ip+1) up σ/sp+1])
            Opcode::Fetch => {
                self.push(store.lookup(memory.location(ip + 1)?, self.up)?.clone());
                Rule::Fetch
            }
            // ⟹ F(ip+1, up, sp-1, kp, σ[σ(sp-1) ⊕ σ(sp)/sp-1])
            Opcode::Operate(operator) => {
                let left = store.read(sp - 1)?.integer(Fault::NonIntegerOperand)?;
                let right = store.read(sp)?.integer(Fault::NonIntegerOperand)?;
                let result = operate(operator, left, right)?;
                self.store.put(sp - 1, Cell::Integer(result))?;
                self.ip = ip + 1;
                Rule::Operate
            }
            // ⟹ F(σ(sp) = ⟨int, 0⟩ → ip+2, M(ip+1), up, sp-1, kp, σ)
            Opcode::Brz => {
                let nonzero = memory.target(ip + 1)?;
                self.ip = if store.read(sp)?.value()?.is_zero() {
                    ip + 2
                } else {
                    nonzero
                };
                self.store.cut(sp - 1)?;
                Rule::Brz
            }
            // ⟹ F(ip+2, up, sp+1, kp, σ[⟨proc, closure up M(ip+1)⟩/sp+1])
            Opcode::Close => {
                self.push(Cell::Closure(self.up, memory.target(ip + 1)?));
                Rule::Close
            }
            // ⟹ F(σ(sp-1).ip, sp, sp+3, sp+3, push-cont (ip+1) up sp kp σ)
            Opcode::Jsr => {
                match store.read(sp - 1)? {
                    &Cell::Closure(_, body) => self.enter(body, ip + 1),
                    other => return Err(other.refuse(Fault::NotAProcedure)),
                }
                Rule::Jsr
            }
            // ⟹ F(σ(kp), σ(kp-1), kp-4, σ(kp-2), σ[σ(sp)/kp-4])
            Opcode::Rts => {
                let result = store.read(sp)?.integer(Fault::NonIntegerResult)?;
                if self.kp == Address::INITIAL_CONTINUATION {
                    return Ok(None);
                }
                self.resume(self.kp, Cell::Integer(result.clone()))?;
                Rule::Rts
            }
            // ⟹ F(ip+2, sp+2, sp+5, sp+5, push-cont M(ip+1) up (sp+2) kp σ')
            // where σ' = σ[up/sp+1, ⟨cont, sp+5⟩/sp+2]
            Opcode::SaveCont => {
                let next = memory.target(ip + 1)?;
                self.store.push(Cell::Pointer(self.up));
                self.store.push(Cell::Continuation(sp + 5));
                self.enter(ip + 2, next);
                Rule::SaveCont
            }
            // ⟹ F(σ(k), σ(k-1), k-4, σ(k-2), σ[σ(sp-1)/k-4]) where σ(sp) = ⟨cont, k⟩
            Opcode::Throw => {
                let target = store.read(sp)?;
                let Cell::Continuation(k) = *target else {
                    return Err(target.refuse(Fault::NotAContinuation));
                };
                let thrown = store.read(sp - 1)?.integer(Fault::NonIntegerThrown)?;
                self.resume(k, Cell::Integer(thrown.clone()))?;
                Rule::Throw
            }
            // ⟹ F(M(ip+1), up, sp, kp, σ)
            Opcode::Goto => {
                self.ip = memory.target(ip + 1)?;
                Rule::Goto
            }
        }))
    }
}

impl Machine for StoredMachine<'_> {
    type Rule = Rule;

    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        (self.transition()).map_err(|fault| Stop::stuck(fault, self.focus()))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        super::print_result(self.store.result(), world)
    }
}

impl State for StoredMachine<'_> {
    fn focus(&self) -> Span {
        (self.memory.origin(self.ip)).map_or(Span::NONE, |code| self.bytecode.span(code))
    }

    fn panels(&self) -> Vec<Panel> {
        let (bytecode, memory) = (self.bytecode, self.memory);
        let show = |cell: &Cell<CodeAddress>| self.show(cell);
        let lookup = |location| self.store.lookup(location, self.up).ok().map(show);
        let [registers, stack] = self.store.panels(self.up, self.kp, show);
        let mut panels = vec![memory.code_panel(self.ip, bytecode), registers];
        panels.extend((memory.origin(self.ip)).map(|code| bytecode.display_panel(code, lookup)));
        panels.push(stack);
        panels
    }

    fn cost(&self) -> Cost {
        self.store.cost(self.frames)
    }

    fn nesting(&self) -> usize {
        self.kp.0.try_into().unwrap_or_default()
    }
}
