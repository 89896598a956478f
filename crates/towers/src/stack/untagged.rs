//! The level `untagged`: the stored-program machine with bare words for cells (section 9).
//!
//! A word is an integer. A pointer, a continuation and a return address are their own numbers, and
//! a closure packs two of them. No value but the integer 0 is the word 0, so `brz` needs no tag.
//! Where a tagged level is stuck, this one takes a word for what it is not: it may give a wrong
//! answer, loop, or stop at an address that does not exist.

use lamella_source::Span;

use super::assembler::{CodeAddress, Opcode, ProgramStore};
use super::compiler::{Bytecode, Location};
use super::fault::{Fault, operate};
use super::store::{Address, Store};
use crate::integer::Integer;
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub(super) enum Rule {
        Const: "The word after the opcode is pushed.",
        Fetch: "The static links lead to the variable's frame, and its slot there is pushed.",
        Operate: "The top two words are taken as integers, and their result replaces them.",
        Brz: "The top word is popped: zero goes on to the next instruction, and all else jumps.",
        Close: "The address of a procedure and `up`, its static link, are pushed as one word.",
        Jsr: "The word under the top is taken as a procedure, and the two become a frame.",
        Rts: "The top word replaces the frame at `kp`.",
        SaveCont: "A frame is pushed whose variable points to the registers saved in it.",
        Throw: "The top word is taken as a frame's address, and the one under it replaces that frame.",
        Goto: "A branch has ended, and the code that follows it is stored elsewhere.",
    }
}

pub(super) struct UntaggedMachine<'c> {
    /// Only for names and spans.
    bytecode: &'c Bytecode<'c>,
    memory: &'c ProgramStore,
    pub ip: CodeAddress,
    pub up: Address,
    pub kp: Address,
    pub store: Store<Integer>,
    frames: u64,
}

impl<'c> UntaggedMachine<'c> {
    pub fn new(bytecode: &'c Bytecode<'c>, memory: &'c ProgramStore) -> UntaggedMachine<'c> {
        UntaggedMachine {
            bytecode,
            memory,
            ip: CodeAddress(0),
            up: Address::EMPTY_DISPLAY,
            kp: Address::INITIAL_CONTINUATION,
            store: Store::new(),
            frames: 0,
        }
    }

    /// A word has two fields, its digits in this base: `up` above, and `ip + 1` below.
    fn radix(&self) -> i64 {
        self.memory.words().len() as i64 + 1
    }

    /// The word whose `up` field is `up`, and whose lower field is `low`.
    pub fn pack(&self, up: Address, low: usize) -> Integer {
        (up.0.saturating_mul(self.radix()).saturating_add(low as i64)).into()
    }

    #[inline]
    fn number(&self, at: Address) -> Result<i64, Fault> {
        self.store.read(at)?.to_i64().ok_or(Fault::WildPointer)
    }

    /// σ(at).up
    fn up_field(&self, at: Address) -> Result<Address, Fault> {
        Ok(Address(self.number(at)?.div_euclid(self.radix())))
    }

    /// σ(at).ip
    fn ip_field(&self, at: Address) -> Result<CodeAddress, Fault> {
        code_address(self.number(at)?.rem_euclid(self.radix()) - 1)
    }

    fn lookup(&self, location: Location) -> Result<&Integer, Fault> {
        let frame = (0..location.links).try_fold(self.up, |up, _| self.up_field(up - 1))?;
        self.store.read(frame - location.slot.into())
    }

    /// Pushes `word`, and steps over an instruction of two words.
    #[inline]
    fn push(&mut self, word: Integer) {
        self.store.push(word);
        self.ip = self.ip + 2;
    }

    /// Finishes the frame whose two slots are on top, and goes to `body`.
    fn enter(&mut self, body: CodeAddress, next: CodeAddress) {
        let sp = self.store.sp();
        self.store.push(self.pack(self.kp, 0));
        self.store.push(self.pack(self.up, 0));
        self.store.push((next.0 as i64).into());
        (self.ip, self.up, self.kp) = (body, sp, sp + 3);
        self.frames += 1;
    }

    /// Goes to F(σ(k), σ(k-1).up, k-4, σ(k-2).up, σ[σ(value)/k-4]).
    fn resume(&mut self, k: Address, value: Address) -> Result<(), Fault> {
        let ip = code_address(self.number(k)?)?;
        let (up, kp) = (self.up_field(k - 1)?, self.up_field(k - 2)?);
        self.store.put(k - 4, self.store.read(value)?.clone())?;
        (self.ip, self.up, self.kp) = (ip, up, kp);
        Ok(())
    }

    #[inline]
    fn transition(&mut self) -> Result<Option<Rule>, Fault> {
        let (memory, ip, sp) = (self.memory, self.ip, self.store.sp());
        Ok(Some(match memory.opcode(ip)? {
            // ⟹ F(ip+2, up, sp+1, kp, σ[M(ip+1)/sp+1])
            Opcode::Const => {
                self.push(memory.integer(ip + 1)?.clone());
                Rule::Const
            }
            // ⟹ F(ip+2, up, sp+1, kp, σ[lookup M(ip+1) up σ/sp+1])
            Opcode::Fetch => {
                self.push(self.lookup(memory.location(ip + 1)?)?.clone());
                Rule::Fetch
            }
            // ⟹ F(ip+1, up, sp-1, kp, σ[σ(sp-1) ⊕ σ(sp)/sp-1])
            Opcode::Operate(operator) => {
                let result = operate(operator, self.store.read(sp - 1)?, self.store.read(sp)?)?;
                self.store.put(sp - 1, result)?;
                self.ip = ip + 1;
                Rule::Operate
            }
            // ⟹ F(σ(sp) = 0 → ip+2, M(ip+1), up, sp-1, kp, σ)
            Opcode::Brz => {
                let nonzero = memory.target(ip + 1)?;
                self.ip = if self.store.read(sp)?.is_zero() {
                    ip + 2
                } else {
                    nonzero
                };
                self.store.cut(sp - 1)?;
                Rule::Brz
            }
            // ⟹ F(ip+2, up, sp+1, kp, σ[closure up M(ip+1)/sp+1])
            Opcode::Close => {
                self.push(self.pack(self.up, memory.target(ip + 1)?.0 + 1));
                Rule::Close
            }
            // ⟹ F(σ(sp-1).ip, sp, sp+3, sp+3, push-cont (ip+1) up sp kp σ)
            Opcode::Jsr => {
                self.enter(self.ip_field(sp - 1)?, ip + 1);
                Rule::Jsr
            }
            // ⟹ F(σ(kp), σ(kp-1), kp-4, σ(kp-2), σ[σ(sp)/kp-4])
            Opcode::Rts => {
                if self.kp == Address::INITIAL_CONTINUATION {
                    return self.store.read(sp).map(|_| None);
                }
                self.resume(self.kp, sp)?;
                Rule::Rts
            }
            // ⟹ F(ip+2, sp+2, sp+5, sp+5, push-cont M(ip+1) up (sp+2) kp σ[up/sp+1, sp+5/sp+2])
            Opcode::SaveCont => {
                let next = memory.target(ip + 1)?;
                self.store.push(self.pack(self.up, 0));
                self.store.push((sp + 5).0.into());
                self.enter(ip + 2, next);
                Rule::SaveCont
            }
            // ⟹ F(σ(k), σ(k-1), k-4, σ(k-2), σ[σ(sp-1)/k-4]) where k = σ(sp)
            Opcode::Throw => {
                self.resume(Address(self.number(sp)?), sp - 1)?;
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

fn code_address(number: i64) -> Result<CodeAddress, Fault> {
    (usize::try_from(number).map(CodeAddress)).map_err(|_| Fault::WildJump)
}

impl Machine for UntaggedMachine<'_> {
    type Rule = Rule;

    #[inline]
    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        (self.transition()).map_err(|fault| Stop::stuck(fault, self.focus()))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        super::print_result(self.store.read(self.store.sp()).ok(), world)
    }
}

impl State for UntaggedMachine<'_> {
    fn focus(&self) -> Span {
        (self.memory.origin(self.ip)).map_or(Span::NONE, |code| self.bytecode.span(code))
    }

    fn panels(&self) -> Vec<Panel> {
        let (bytecode, memory) = (self.bytecode, self.memory);
        let lookup = |location| self.lookup(location).ok().map(Integer::excerpt);
        let [registers, stack] = self.store.panels(self.up, self.kp, Integer::excerpt);
        let mut panels = vec![memory.code_panel(self.ip, bytecode), registers];
        panels.extend((memory.origin(self.ip)).map(|code| bytecode.display_panel(code, lookup)));
        panels.push(stack);
        panels
    }

    #[inline]
    fn cost(&self) -> Cost {
        self.store.cost(self.frames)
    }

    fn nesting(&self) -> usize {
        self.kp.0.try_into().unwrap_or_default()
    }
}
